#include "core/simulate/sampler.h"

#include <algorithm>
#include <new>
#include <optional>

#include "core/model/kernel.h"
#include "core/numeric/variates.h"
#include "core/simulate/readings.h"

namespace accelife {
namespace {

// Up to this many, each failure has a draw of its own. Changing it changes seeded results.
constexpr double kMostDrawnSingly = 10000;

// The levels of the streams for causes, batches and rules, beyond those of any history or cohort.
constexpr std::uint64_t kFirstLevelOfCauses = std::uint64_t{1} << 40U;
constexpr std::uint64_t kLevelOfEffects = std::uint64_t{1} << 41U;
constexpr std::uint64_t kFirstLevelOfRules = std::uint64_t{1} << 42U;

// Asks for the memory that the rows will have taken after doubling their room, and gives it back
// untouched. Finding the lack by filling it would take most of a minute.
void check_room_for(double rows) {
  constexpr double kBytesPerRow = 48;
  if (rows < 1e6) return;
  const double bytes = kBytesPerRow * std::exp2(std::ceil(std::log2(rows)));
  void* volatile memory = ::operator new(static_cast<std::size_t>(std::min(bytes, 1e18)));
  ::operator delete(memory);
}

// Takes exponentials from a stream in runs, whose logarithms need not wait for each other. What was
// drawn ahead and not used stays in the stream.
class Waits {
 public:
  Waits(Stream& stream, const Kernel& kernel) : stream_(stream), ahead_(stream), kernel_(kernel) {}
  Waits(const Waits&) = delete;
  Waits& operator=(const Waits&) = delete;
  ~Waits() {
    if (next_ == drawn_) {
      stream_ = ahead_;
    } else {
      stream_.skip(earlier_ + next_);
    }
  }

  // At most `wanted` more will be asked for.
  double next(double wanted) {
    if (next_ == drawn_) draw(static_cast<std::size_t>(std::min<double>(wanted, kRun)));
    return -logs_[next_++];
  }

 private:
  static constexpr std::size_t kRun = 3 * kWidestPack;

  void draw(std::size_t count) {
    earlier_ += drawn_;
    next_ = 0;
    drawn_ = std::max<std::size_t>(count, 1);
    std::array<double, kRun> uniforms;
    for (std::size_t i = 0; i < padded(drawn_); ++i)
      uniforms[i] = i < drawn_ ? ahead_.uniform() : 1;
    kernel_.scale_times(uniforms.data(), logs_.data(), padded(drawn_), 1);
  }

  Stream& stream_;
  Stream ahead_;
  const Kernel& kernel_;
  std::size_t earlier_ = 0;  // in the runs before this one
  std::size_t drawn_ = 0;
  std::size_t next_ = 0;
  std::array<double, kRun> logs_ = {};
};

// The groups that leave by chance at each failure. A group leaves at a geometric failure, which is
// drawn for each unless they are so many that counting them off is quicker.
void draw_scheme(const StoppingRule& rule, double units, StreamKey key, const Kernel& kernel,
                 std::vector<double>& removed) {
  constexpr double kGroupsPerCount = 30;
  Stream stream(key);
  removed.assign(rule.removed.size(), 0);
  double spare = rule.spare_groups(units);
  std::size_t failure = 0;
  const auto later = [&] { return static_cast<double>(removed.size() - 1 - failure); };
  for (; later() > 0 && spare > kGroupsPerCount * later(); ++failure) {
    spare -= removed[failure] = binomial_variate(spare, rule.leave_chance, stream);
  }
  const double mean_stay = -1 / std::log1p(-rule.leave_chance);
  const double longest = later();
  Waits waits(stream, kernel);
  for (; longest > 0 && spare > 0; --spare) {
    ++removed[failure + static_cast<int>(std::min(waits.next(spare) * mean_stay, longest))];
  }
}

}  // namespace

Sampler::Window Sampler::window_of(const Cohort& cohort, const UnitLife& life) {
  const StoppingRule& rule = cohort.stop;
  return {life.cumhaz(cohort.entry), life.cumhaz(rule.end),
          rule.least_time > 0 ? life.cumhaz(rule.least_time) : -kInfinity,
          rule.adapt_after < kInfinity ? life.cumhaz(rule.adapt_after) : kInfinity};
}

double Sampler::expected_failures(const Cohort& cohort, Window window) {
  const auto by = [&](double cumhaz) {
    return cohort.units * -std::expm1(window.at_entry - cumhaz);
  };
  if (!cohort.stop.awaits_failures()) return by(window.at_end);
  const auto awaited = static_cast<double>(cohort.stop.removed.size());
  return std::max(std::min(awaited, by(window.at_end)), by(window.at_least_time));
}

bool Sampler::is_counted(const Source& source) {
  const Cohort& cohort = source.cohort;
  return cohort.inspections >= 0 && cohort.units > kMostDrawnSingly && source.causes == nullptr &&
         expected_failures(cohort, source.window) > kMostDrawnSingly;
}

Sampler::Sampler(const Model& model, const Design& design, Streams streams)
    : model_(model), design_(design), streams_(streams) {
  for (const Mode& mode : model.layout().modes()) {
    if (mode.traits().mass_at_zero) earliest_ = 0;
  }
  for (std::size_t history = 0; history < design.stresses.histories; ++history) {
    lives_.emplace_back(model, design.stresses, history);
  }
  if (!valid()) return;
  for (const Cohort& cohort : design.cohorts) {
    windows_.push_back(window_of(cohort, lives_[cohort.history]));
    if (cohort.inspections < 0 || model.layout().modes().size() > 1)
      expected_rows_ += expected_failures(cohort, windows_.back());
  }
}

bool Sampler::valid() const {
  return std::all_of(lives_.begin(), lives_.end(),
                     [](const UnitLife& life) { return life.valid(); });
}

inline Observation Sampler::as_seen(const Cohort& cohort, double time, double end) const {
  const Observation exact = {time, kFailed, 1, cohort.history, time, cohort.entry};
  if (cohort.inspections < 0) return exact;
  const auto& [times, period] = design_.inspections[cohort.inspections];
  const auto next = std::lower_bound(times.begin(), times.end(), time);
  if (next == times.end() && period == 0) return exact;
  double lower = next == times.begin() ? 0 : *(next - 1);
  if (next == times.end()) lower += (std::ceil((time - lower) / period) - 1) * period;
  const double upper = std::min(next == times.end() ? lower + period : *next, end);
  lower = std::max(lower, cohort.entry);
  return {lower > 0 ? lower : upper,
          lower > 0 ? kFailedBetween : kFailedBefore,
          1,
          cohort.history,
          upper,
          cohort.entry};
}

inline Observation Sampler::failure_at(const Source& source, double time, double end) const {
  Observation row = as_seen(source.cohort, time, end);
  if (source.causes == nullptr) return row;
  const std::size_t mode = source.life.mode_failing_at(time, source.causes->uniform());
  const double lost = design_.unknown_causes.empty() ? 0 : design_.unknown_causes[row.history];
  if (source.causes->uniform() >= lost) row.cause = cause_for(mode);
  return row;
}

// On the scale of the cumulative hazard, the wait for the next of n units is exponential over n.
// So the work grows with the failures, however many units survive. Returns the time by which the
// test ends.
double Sampler::draw_cumhazes(const Source& source, Draw& memory) const {
  const StoppingRule& rule = source.cohort.stop;
  const Window window = source.window;
  const std::size_t awaited = rule.removed.size();
  const bool by_chance = rule.leave_chance > 0;
  const Kernel& kernel = model_.layout().modes()[0].family->kernel();
  if (by_chance) draw_scheme(rule, source.cohort.units, source.of_rule, kernel, memory.scheme);
  const double* removed = by_chance ? memory.scheme.data() : rule.removed.data();
  memory.failures.clear();
  memory.leaving.clear();
  Life::Passed end = {rule.end, window.at_end};
  double cumhaz = window.at_entry;
  Waits waits(source.stream, kernel);
  for (double left = source.cohort.units; left > 0;) {
    cumhaz += waits.next(left) / left;
    if (cumhaz > end.cumhaz) break;
    const std::size_t failure = memory.failures.size();
    double leaving = 0;
    if (failure + 1 < awaited) {
      leaving = rule.group * (cumhaz > window.at_adapting ? 1 : removed[failure] + 1) - 1;
    } else if (failure + 1 == awaited && cumhaz < window.at_least_time) {
      end = {rule.least_time, window.at_least_time};
    } else if (failure + 1 == awaited) {
      leaving = left - 1;
    }
    left -= 1 + leaving;
    memory.failures.push_back(cumhaz);
    if (awaited > 0) memory.leaving.push_back(leaving);
  }
  return end.time;
}

// The times are in order. Those that one inspection finds share a row, unless they have causes.
void Sampler::add_failures(const Source& source, const double* times, std::size_t count, double end,
                           SampleStore& store) const {
  const Cohort& cohort = source.cohort;
  if (cohort.inspections < 0 && source.causes == nullptr) {
    return store.add_failures(times, count, cohort.history, cohort.entry);
  }
  for (std::size_t i = 0; i < count; ++i) {
    Observation row = failure_at(source, times[i], end);
    const bool merges = row.status != kFailed && source.causes == nullptr;
    for (; merges && i + 1 < count && times[i + 1] <= row.upper; ++i) ++row.count;
    store.add(row);
  }
}

void Sampler::draw_in_order(const Source& source, Draw& memory) const {
  const Cohort& cohort = source.cohort;
  double end = draw_cumhazes(source, memory);
  std::vector<double>& times = memory.failures;
  source.life.times_at(times.data(), times.size());

  double last = cohort.entry;
  std::size_t failures = 0;
  for (double least = std::max(last, earliest_);
       failures < times.size() && times[failures] < kInfinity; ++failures) {
    least = last = times[failures] = std::max(std::min(times[failures], end), least);
  }
  double left = cohort.units - static_cast<double>(failures);
  std::size_t added = 0;
  for (std::size_t i = 0; i < std::min(failures, memory.leaving.size()); ++i) {
    if (memory.leaving[i] <= 0) continue;
    add_failures(source, &times[added], i + 1 - added, end, memory.store);
    added = i + 1;
    memory.store.add(
        {times[i], kSurvived, memory.leaving[i], cohort.history, times[i], cohort.entry});
    left -= memory.leaving[i];
  }
  add_failures(source, times.data() + added, failures - added, end, memory.store);
  if (end == kInfinity) end = std::max(last, cohort.stop.least_time);
  if (left > 0) memory.store.add({end, kSurvived, left, cohort.history, end, cohort.entry});
}

// The rule gets the lives in a random order, so that a unit's place says nothing of its life.
void Sampler::draw_for_users_rule(const Source& source, Draw& memory) const {
  draw_cumhazes(source, memory);
  std::vector<double>& times = memory.failures;
  source.life.times_at(times.data(), times.size());
  for (double& time : times) time = std::max(time, earliest_);
  times.resize(static_cast<std::size_t>(source.cohort.units), kInfinity);
  Stream choices(source.of_rule);
  for (std::size_t left = times.size(); left > 1; --left) {
    const auto chosen = static_cast<std::size_t>(choices.uniform() * static_cast<double>(left));
    std::swap(times[left - 1], times[std::min(chosen, left - 1)]);
  }
  std::vector<int> failed(times.size());
  source.cohort.stop.users(times, failed, std::floor(choices.uniform() * 0x1p31));

  std::vector<std::pair<double, bool>> seen(times.size());
  for (std::size_t i = 0; i < seen.size(); ++i) seen[i] = {times[i], failed[i] == 0};
  std::sort(seen.begin(), seen.end());
  for (const auto& [time, survived] : seen) {
    memory.store.add(survived ? Observation{time, kSurvived, 1, source.cohort.history, time}
                              : failure_at(source, time, kInfinity));
  }
}

// What is left of the wait at an inspection carries over to the units that stay.
void Sampler::draw_between_withdrawals(const Source& source, Draw& memory) const {
  const Cohort& cohort = source.cohort;
  const std::vector<double>& times = design_.inspections[cohort.inspections].times;
  const bool counted = is_counted(source);
  double left = cohort.units;
  double cumhaz = 0;
  double wait = source.stream.exponential();
  for (std::size_t k = 0; k < times.size() && left > 0; ++k) {
    const double reached = std::max(source.life.cumhaz(times[k]), cumhaz);
    Observation row = as_seen(cohort, times[k], times[k]);
    row.count = counted ? binomial_variate(left, -std::expm1(cumhaz - reached), source.stream) : 0;
    left -= row.count;
    while (!counted && left > 0 && wait <= (reached - cumhaz) * left) {
      cumhaz += wait / left--;
      wait = source.stream.exponential();
      if (source.causes == nullptr) {
        ++row.count;
        continue;
      }
      const double time = source.life.time_at(Probability::from_cumhaz(cumhaz));
      const double opened = k > 0 ? std::nextafter(times[k - 1], kInfinity) : earliest_;
      memory.store.add(failure_at(source, std::clamp(time, opened, times[k]), times[k]));
    }
    if (row.count > 0) memory.store.add(row);
    wait -= (reached - cumhaz) * left;
    cumhaz = reached;
    const double leaving =
        k + 1 < times.size() ? std::min(cohort.stop.at_inspections[k], left) : left;
    if (leaving > 0) memory.store.add({times[k], kSurvived, leaving, cohort.history, times[k]});
    left -= leaving;
  }
}

void Sampler::draw_with_ends(const Source& source, Draw& memory) const {
  const auto& [cohort, life, window, stream, causes, of_rule] = source;
  const EndDistribution& ends = design_.end_distributions[cohort.end_distribution];
  const auto first = ends.cumhaz.begin() + static_cast<std::ptrdiff_t>(cohort.first_end);
  const double passed = cohort.first_end > 0 ? *(first - 1) : 0;
  for (std::int64_t unit = 0; static_cast<double>(unit) < cohort.units; ++unit) {
    const double time =
        life.time_at(Probability::from_cumhaz(window.at_entry + stream.exponential()));
    const auto drawn = std::lower_bound(first, ends.cumhaz.end(), passed + stream.exponential());
    double end = drawn == ends.cumhaz.end() ? kInfinity : ends.times[drawn - ends.cumhaz.begin()];
    if (time == kInfinity) end = std::min(end, ends.times.back());
    memory.store.add(time <= end
                         ? failure_at(source, time, end)
                         : Observation{end, kSurvived, 1, cohort.history, end, cohort.entry});
  }
}

// The next failure shows the next interval that has any, and the other units fail in what is left
// of it with a binomial count. So the work grows with the rows, however many units they hold.
void Sampler::draw_counts(const Source& source, double units, double end, Draw& memory) const {
  const auto& [cohort, life, window, stream, causes, of_rule] = source;
  double last = cohort.entry;
  double cumhaz = life.cumhaz(last);
  while (units > 0) {
    cumhaz += stream.exponential() / units;
    const double time = life.time_at(Probability::from_cumhaz(cumhaz));
    if (time > end || time == kInfinity) break;
    Observation row = as_seen(cohort, std::max(time, std::nextafter(last, end)), end);
    last = row.upper;
    if (row.status != kFailed) {
      const double reached = std::max(life.cumhaz(last), cumhaz);
      row.count += binomial_variate(units - 1, -std::expm1(cumhaz - reached), stream);
      cumhaz = reached;
    }
    memory.store.add(row);
    units -= row.count;
  }
  if (end < kInfinity) last = end;
  if (units > 0) memory.store.add({last, kSurvived, units, cohort.history, last, cohort.entry});
}

void Sampler::draw_counts_with_ends(const Source& source, Draw& memory) const {
  const auto& [cohort, life, window, stream, causes, of_rule] = source;
  const EndDistribution& ends = design_.end_distributions[cohort.end_distribution];
  double units = cohort.units;
  for (std::size_t k = cohort.first_end; k < ends.times.size() && units > 0; ++k) {
    const double passed = k > 0 ? ends.cumhaz[k - 1] : 0;
    const double ending = binomial_variate(units, -std::expm1(passed - ends.cumhaz[k]), stream);
    draw_counts(source, ending, ends.times[k], memory);
    units -= ending;
  }
  draw_counts(source, units, kInfinity, memory);
}

void Sampler::draw_cohort(const Source& source, Draw& memory) const {
  const Cohort& cohort = source.cohort;
  const bool counted = is_counted(source);
  if (cohort.stop.users != nullptr) {
    draw_for_users_rule(source, memory);
  } else if (!cohort.stop.at_inspections.empty()) {
    draw_between_withdrawals(source, memory);
  } else if (counted && cohort.end_distribution < 0) {
    draw_counts(source, cohort.units, cohort.stop.end, memory);
  } else if (counted) {
    draw_counts_with_ends(source, memory);
  } else if (cohort.end_distribution < 0) {
    draw_in_order(source, memory);
  } else {
    draw_with_ends(source, memory);
  }
}

void Sampler::draw_effects(StreamKey key, Draw& memory) const {
  key.level = kLevelOfEffects;
  Stream stream(key);
  const double deviation = std::sqrt(model_.working[model_.layout().batch_variance()]);
  memory.effects.resize(design_.stresses.batches);
  for (double& effect : memory.effects) effect = deviation * normal_variate(stream);
}

Sample Sampler::draw(StreamKey key, Draw& memory) const {
  if (design_.schedule.rows > 0)
    return draw_readings(model_, design_.schedule, key, memory.readings);
  if (memory.store.view(design_.stresses).rows == 0) check_room_for(expected_rows_);
  memory.store.clear();
  const std::vector<Cohort>& cohorts = design_.cohorts;
  const auto owner_of = [&](std::size_t cohort) {
    return streams_ == Streams::kByCohort ? cohort : cohorts[cohort].history;
  };
  const bool batches = model_.layout().has_batches();
  if (batches) draw_effects(key, memory);
  for (std::size_t i = 0; i < cohorts.size();) {
    const std::size_t owner = owner_of(i);
    Stream stream({key.seed, key.replicate, key.outer, owner});
    std::optional<Stream> of_causes;
    Stream* causes = nullptr;
    if (model_.layout().modes().size() > 1) {
      key.level = kFirstLevelOfCauses + owner;
      causes = &of_causes.emplace(key);
    }
    for (; i < cohorts.size() && owner_of(i) == owner; ++i) {
      const Cohort& cohort = cohorts[i];
      key.level = kFirstLevelOfRules + i;
      if (!batches) {
        draw_cohort({cohort, lives_[cohort.history], windows_[i], stream, causes, key}, memory);
        continue;
      }
      UnitLife& life = memory.in_batch;
      life.assign(model_.in_batch(memory.effects[design_.stresses.batch_of(cohort.history)]),
                  design_.stresses, cohort.history);
      draw_cohort({cohort, life, window_of(cohort, life), stream, causes, key}, memory);
    }
  }
  return memory.store.view(design_.stresses);
}

}  // namespace accelife

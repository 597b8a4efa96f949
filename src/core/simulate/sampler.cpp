#include "core/simulate/sampler.h"

#include <algorithm>
#include <new>
#include <optional>

#include "core/numeric/variates.h"

namespace accelife {
namespace {

// Up to this many, each failure has a draw of its own. Changing it changes seeded results.
constexpr double kMostDrawnSingly = 10000;

// The levels of the streams for causes and for batches, beyond those of any history or cohort.
constexpr std::uint64_t kFirstLevelOfCauses = std::uint64_t{1} << 40U;
constexpr std::uint64_t kLevelOfEffects = std::uint64_t{1} << 41U;

// Asks for the memory that the rows will have taken after doubling their room, and gives it back
// untouched. Finding the lack by filling it would take most of a minute.
void check_room_for(double rows) {
  constexpr double kBytesPerRow = 48;
  if (rows < 1e6) return;
  const double bytes = kBytesPerRow * std::exp2(std::ceil(std::log2(rows)));
  void* volatile memory = ::operator new(static_cast<std::size_t>(std::min(bytes, 1e18)));
  ::operator delete(memory);
}

}  // namespace

double Sampler::expected_failures(const Cohort& cohort, Window window) {
  if (!cohort.removed.empty()) return static_cast<double>(cohort.removed.size());
  return cohort.units * -std::expm1(window.at_entry - window.at_end);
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
// So the work grows with the failures, however many units survive.
void Sampler::draw_in_order(const Source& source, Draw& memory) const {
  const Cohort& cohort = source.cohort;
  const Window window = source.window;
  const auto withdrawn = [&](std::size_t failure) {
    return cohort.removed.empty() ? 0 : cohort.group * (cohort.removed[failure] + 1) - 1;
  };
  std::vector<double>& times = memory.failures;
  times.clear();
  double cumhaz = window.at_entry;
  for (double left = cohort.units; left > 0;) {
    if (!cohort.removed.empty() && times.size() == cohort.removed.size()) break;
    cumhaz += source.stream.exponential() / left;
    if (cumhaz > window.at_end) break;
    left -= 1 + withdrawn(times.size());
    times.push_back(cumhaz);
  }
  source.life.times_at(times.data(), times.size());

  double left = cohort.units;
  double last = cohort.entry;
  for (std::size_t i = 0; i < times.size() && times[i] < kInfinity; ++i) {
    last = std::clamp(times[i], std::max(last, earliest_), cohort.end);
    Observation row = failure_at(source, last, cohort.end);
    const bool merges = row.status != kFailed && source.causes == nullptr;
    for (; merges && i + 1 < times.size() && times[i + 1] <= row.upper; ++i) {
      ++row.count;
    }
    memory.store.add(row);
    const double leaving = withdrawn(i);
    if (leaving > 0)
      memory.store.add({last, kSurvived, leaving, cohort.history, last, cohort.entry});
    left -= row.count + leaving;
  }
  const double end = cohort.end < kInfinity ? cohort.end : last;
  if (left > 0) memory.store.add({end, kSurvived, left, cohort.history, end, cohort.entry});
}

void Sampler::draw_with_ends(const Source& source, Draw& memory) const {
  const auto& [cohort, life, window, stream, causes] = source;
  const EndDistribution& ends = design_.end_distributions[cohort.end_distribution];
  const auto first = ends.cumhaz.begin() + static_cast<std::ptrdiff_t>(cohort.first_end);
  const double passed = cohort.first_end > 0 ? *(first - 1) : 0;
  for (long unit = 0; static_cast<double>(unit) < cohort.units; ++unit) {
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
  const auto& [cohort, life, window, stream, causes] = source;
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
  const auto& [cohort, life, window, stream, causes] = source;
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
  if (counted && cohort.end_distribution < 0) {
    draw_counts(source, cohort.units, cohort.end, memory);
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
      if (!batches) {
        draw_cohort({cohort, lives_[cohort.history], windows_[i], stream, causes}, memory);
        continue;
      }
      UnitLife& life = memory.in_batch;
      life.assign(model_.in_batch(memory.effects[design_.stresses.batch_of(cohort.history)]),
                  design_.stresses, cohort.history);
      draw_cohort({cohort, life, window_of(cohort, life), stream, causes}, memory);
    }
  }
  return memory.store.view(design_.stresses);
}

}  // namespace accelife

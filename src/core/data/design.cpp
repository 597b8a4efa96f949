#include "core/data/design.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace accelife {
namespace {

using Rows = std::vector<Observation>;

bool inspected(const Observation& row) { return row.status > kFailed; }
bool exact(const Observation& row) { return row.status == kFailed; }
double lower_of(const Observation& row) { return row.status == kFailedBefore ? 0 : row.time; }

bool any(const Rows& rows, bool (*test)(const Observation&)) {
  return std::any_of(rows.begin(), rows.end(), test);
}

// `rows` are in order of the time last seen, failures first.
EndDistribution end_distribution_of(const Rows& rows) {
  double later = 0;
  for (const Observation& row : rows) later += row.count;
  EndDistribution ends;
  double cumhaz = 0;
  for (const Observation& row : rows) {
    if (row.status == kSurvived) {
      cumhaz -= std::log1p(-std::min(row.count / later, 1.0));
      if (ends.times.empty() || ends.times.back() != row.time) {
        ends.times.push_back(row.time);
        ends.cumhaz.push_back(0);
      }
      ends.cumhaz.back() = cumhaz;
    }
    later -= row.count;
  }
  return ends;
}

// One schedule of inspections that accounts for all these rows, or none (no times).
Inspections common_schedule(const Rows& rows) {
  std::vector<double> times;
  for (const Observation& row : rows) {
    if (!inspected(row)) continue;
    if (lower_of(row) > 0) times.push_back(row.time);
    times.push_back(row.upper);
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (times.empty()) return {};
  for (const Observation& row : rows) {
    if (exact(row) && row.time < times.back()) return {};
    if (inspected(row) &&
        *std::upper_bound(times.begin(), times.end(), lower_of(row)) < row.upper) {
      return {};
    }
  }
  const double last_gap = times.back() - (times.size() > 1 ? times[times.size() - 2] : 0);
  return {times, any(rows, exact) ? 0 : last_gap};
}

// The removals of a test that stopped at a failure, or none.
std::vector<double> type_two_scheme(const Rows& level) {
  double failures = 0;
  double survivors = 0;
  double last_failure = 0;
  for (const Observation& row : level) {
    if (inspected(row) || row.entry > 0) return {};
    if (exact(row)) last_failure = row.time;
    if (!exact(row) && (row.time != last_failure || row.time != level.back().time)) return {};
    (exact(row) ? failures : survivors) += row.count;
  }
  if (failures == 0 || survivors == 0 || failures > 1e7) return {};
  std::vector<double> removed(static_cast<std::size_t>(failures), 0);
  removed.back() = survivors;
  return removed;
}

// Were all survivors last seen together, after every failure? A level without any had that end too.
bool stopped_at_once(const Rows& rows) {
  return std::all_of(rows.begin(), rows.end(), [&](const Observation& row) {
    return row.status != kSurvived || row.time == rows.back().upper;
  });
}

class DesignReader {
 public:
  explicit DesignReader(const Sample& sample) {
    design_.stresses = *sample.stresses;
    for (std::size_t i = 0; i < sample.rows; ++i) {
      if (sample.count_of(i) > 0) all_.push_back(observation_of(sample, i));
    }
    const auto key = [](const Observation& row) {
      return std::make_tuple(row.upper, row.status == kSurvived, row.status, row.time, row.entry);
    };
    std::sort(all_.begin(), all_.end(),
              [&](const auto& x, const auto& y) { return key(x) < key(y); });
    any_exact_ = any(all_, exact);
    any_interval_ = any(all_, [](const Observation& row) { return row.status == kFailedBetween; });
  }

  Design read() {
    std::vector<Rows> levels(design_.stresses.histories);
    double units = 0;
    for (const Observation& row : all_) {
      levels[row.history].push_back(row);
      units += row.count;
    }
    // With a stress of its own for nearly every unit, a level cannot show how it was censored.
    const int pooled_ends =
        units < 3.0 * levels.size() || stopped_at_once(all_) ? add_ends(all_) : -1;
    const int pooled_schedule = add_common_schedule(all_);
    for (const Rows& level : levels) {
      if (level.empty()) continue;
      if (std::vector<double> removed = type_two_scheme(level); !removed.empty()) {
        const double size = static_cast<double>(removed.size()) + removed.back();
        design_.cohorts.push_back({level[0].history, size, 0, {kInfinity, std::move(removed)}});
      } else {
        read_level(level, pooled_ends >= 0 ? pooled_ends : add_ends(level),
                   pooled_schedule >= 0 ? pooled_schedule : add_common_schedule(level));
      }
    }
    return std::move(design_);
  }

 private:
  int add_ends(const Rows& rows) {
    design_.end_distributions.push_back(end_distribution_of(rows));
    return static_cast<int>(design_.end_distributions.size()) - 1;
  }

  int add_schedule(const Inspections& schedule) {
    if (schedule.times.empty()) return -1;
    const auto [place, fresh] = schedules_.try_emplace(
        {schedule.times, schedule.period}, static_cast<int>(design_.inspections.size()));
    if (fresh) design_.inspections.push_back(schedule);
    return place->second;
  }

  // Was each unit looked at once only, and found failed or not?
  bool seen_once() const { return !any_exact_ && !any_interval_; }

  int add_common_schedule(const Rows& rows) {
    return seen_once() ? -1 : add_schedule(common_schedule(rows));
  }

  // Without a common schedule, a unit is taken to be inspected as often as its own row shows.
  Inspections own_schedule(const Observation& row) const {
    if (exact(row) || (row.status == kSurvived && any_exact_)) return {};
    if (row.status != kFailedBetween) return {{row.time}, any_exact_ ? 0 : row.time};
    const double width = row.upper - row.time;
    const double phase = std::fmod(row.time, width);
    return {{phase > 1e-9 * width ? phase : width}, width};
  }

  void set_end(const Observation& row, int ends_index, Cohort& cohort) const {
    if (row.status == kSurvived || seen_once()) {
      cohort.stop.end = row.time;
      return;
    }
    const EndDistribution& ends = design_.end_distributions[ends_index];
    const std::size_t first =
        std::lower_bound(ends.times.begin(), ends.times.end(), row.upper) - ends.times.begin();
    if (first == ends.times.size()) return;
    if (ends.cumhaz[first] == kInfinity) {
      cohort.stop.end = ends.times[first];
    } else {
      cohort.end_distribution = ends_index;
      cohort.first_end = first;
    }
  }

  void read_level(const Rows& level, int ends, int schedule) {
    std::map<std::tuple<double, double, int, int, std::size_t>, Cohort> cohorts;
    for (const Observation& row : level) {
      Cohort cohort;
      cohort.history = row.history;
      cohort.entry = row.entry;
      cohort.inspections = schedule >= 0 ? schedule : add_schedule(own_schedule(row));
      set_end(row, ends, cohort);
      const auto key = std::make_tuple(cohort.entry, cohort.stop.end, cohort.inspections,
                                       cohort.end_distribution, cohort.first_end);
      cohorts.try_emplace(key, cohort).first->second.units += row.count;
    }
    for (const auto& entry : cohorts) design_.cohorts.push_back(entry.second);
  }

  Rows all_;
  bool any_exact_ = false;
  bool any_interval_ = false;
  std::map<std::pair<std::vector<double>, double>, int> schedules_;
  Design design_;
};

}  // namespace

Design design_of(const Sample& sample) {
  if (sample.reading == nullptr) return DesignReader(sample).read();
  Design design;
  design.stresses = *sample.stresses;
  design.schedule = sample;
  return design;
}

std::vector<double> shares_of_unknown_causes(const Sample& sample) {
  std::vector<double> shares(sample.stresses->histories);
  std::vector<double> failures(shares.size());
  for (std::size_t i = 0; i < sample.rows; ++i) {
    if (sample.status_of(i) == kSurvived) continue;
    failures[sample.history_of(i)] += sample.count_of(i);
    if (sample.cause_of(i) == kUnknownCause) shares[sample.history_of(i)] += sample.count_of(i);
  }
  const double unknown = std::accumulate(shares.begin(), shares.end(), 0.0);
  if (unknown == 0) return {};
  const double overall = unknown / sample.failures();
  for (std::size_t h = 0; h < shares.size(); ++h)
    shares[h] = failures[h] > 0 ? shares[h] / failures[h] : overall;
  return shares;
}

}  // namespace accelife

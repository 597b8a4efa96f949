#include "core/fit/supports.h"

#include <algorithm>

#include "core/objective/rank_regression.h"

namespace accelife {
namespace {

struct Combination {
  const Layout& layout;
  const Mode& mode;
  std::size_t index;  // of the mode
  const KnownData& data;
  const Estimator& estimator;
};

using Feature = bool (*)(const Combination&);

template <class Test>
bool any_row(const Sample* sample, Test test) {
  for (std::size_t i = 0; sample != nullptr && i < sample->rows; ++i) {
    if (test(*sample, i)) return true;
  }
  return false;
}

bool has_status(const Sample* sample, Status wanted) {
  if (sample == nullptr || sample->status == nullptr) return false;
  const int* end = sample->status + sample->rows;
  return std::find(sample->status, end, wanted) != end;
}

bool ranks(const Combination& x) { return x.estimator.ranks(); }
bool logs_positions(const Combination& x) { return x.estimator.method == Method::kPce; }
bool regresses(const Combination& x) { return x.estimator.method == Method::kRank; }
bool other_family(const Combination& x) { return !is_log_location_scale(*x.mode.family); }

// Where a share has failed by time 0, log F is finite there.
bool logs_empty_tail(const Combination& x) {
  return x.estimator.method == Method::kAde && !x.mode.traits().mass_at_zero;
}

bool intervals(const Combination& x) {
  return has_status(x.data.sample, kFailedBetween) ||
         (x.data.design != nullptr && !x.data.design->inspections.empty());
}

bool left_censoring(const Combination& x) { return has_status(x.data.sample, kFailedBefore); }

bool late_entry(const Combination& x) {
  return x.data.sample != nullptr && x.data.sample->entry != nullptr &&
         any_row(x.data.sample,
                 [](const Sample& rows, std::size_t i) { return rows.entry[i] > 0; });
}

bool failure_at_zero(const Combination& x) {
  return any_row(x.data.sample, [&](const Sample& rows, std::size_t i) {
    return rows.time[i] == 0 && rows.reading == nullptr && rows.may_have_failed_by(i, x.index) &&
           rows.count_of(i) > 0;
  });
}

bool no_density_at_zero(const Combination& x) { return !x.mode.traits().fails_at_zero; }
bool on_time(const Combination& x) { return x.mode.on_time; }
bool linear_rate(const Combination& x) { return x.mode.rate().linear; }
bool shape_law(const Combination& x) { return x.mode.has_shape_slopes(); }

bool scales_shape(const Combination& x) {
  return x.mode.on_time && !x.mode.traits().rate_scales_time();
}

// Walls keep a logged shape within its bounds. Any other has only its sign kept.
bool bounded_signed_shape(const Combination& x) {
  return std::any_of(x.mode.shapes().begin(), x.mode.shapes().end(), [](const Predictor& shape) {
    return shape.has_slopes() && !shape.parameter->logged() &&
           !is_sign_only(shape.parameter->domain);
  });
}

bool linear_shape(const Combination& x) {
  return std::any_of(x.mode.shapes().begin(), x.mode.shapes().end(),
                     [](const Predictor& shape) { return shape.linear; });
}

bool changes_within_history(const double* column, const Stresses& stresses) {
  for (std::size_t history = 0; history < stresses.histories; ++history) {
    const double* end = column + stresses.end(history);
    if (std::adjacent_find(column + stresses.begin(history), end, std::not_equal_to<>()) != end) {
      return true;
    }
  }
  return false;
}

bool stepped_shape(const Combination& x) {
  const Stresses* stresses = x.data.stresses;
  if (stresses == nullptr || !stresses->stepped()) return false;
  for (const Predictor& shape : x.mode.shapes()) {
    for (const Slope slope : shape.slopes) {
      if (changes_within_history(stresses->columns[slope.column], *stresses)) return true;
    }
  }
  return false;
}

bool threshold_on_rate(const Combination& x) {
  return !x.mode.on_time && x.mode.traits().threshold >= 0;
}

const Stresses* stresses_in(const KnownData& data) {
  if (data.sample != nullptr) return data.sample->stresses;
  return data.design != nullptr ? &data.design->stresses : data.stresses;
}

bool in_cycles(const Combination& x) {
  const Stresses* stresses = stresses_in(x.data);
  if (stresses == nullptr || stresses->period == nullptr) return false;
  const auto is_cycle = [](double period) { return period > 0 && period < kInfinity; };
  return std::any_of(stresses->period, stresses->period + stresses->histories, is_cycle);
}

// Quadrature over time would miss the start of the hazard. A mission has none.
bool ramps_or_cycles(const Combination& x) {
  return in_cycles(x) || (x.data.stresses != nullptr && x.data.stresses->node != nullptr);
}

bool on_rate(const Combination& x) { return !x.mode.on_time; }

// Each time adds the cycles since the time before, or a sample of them. In a mission it adds one.
bool long_cycles(const Combination& x) {
  constexpr double kSampledCycles = 16;
  constexpr double kMostRows = 1e7;
  const Sample* sample = x.data.sample;
  if (sample == nullptr || sample->stresses->period == nullptr) return false;
  const Stresses& stresses = *sample->stresses;
  std::vector<double> times(stresses.histories), cycles(stresses.histories);
  for (std::size_t i = 0; i < sample->rows; ++i) {
    const std::size_t history = sample->history_of(i);
    const double period = stresses.period[history];
    ++times[history];
    cycles[history] =
        period > 0 ? std::max(cycles[history], sample->last_seen(i) / period) : times[history];
  }
  return sum_over(stresses.histories, [&](std::size_t h) {
           const auto rows = static_cast<double>(stresses.end(h) - stresses.begin(h));
           return rows * std::min(cycles[h], kSampledCycles * (times[h] + 50));
         }) > kMostRows;
}

bool several_modes(const Combination& x) { return x.layout.modes().size() > 1; }
bool batches(const Combination& x) { return x.layout.has_batches(); }

// The threshold then moves with the effect, and quadrature would miss where the hazard starts.
bool threshold_on_time(const Combination& x) {
  return x.mode.on_time && x.mode.traits().threshold >= 0;
}

bool threshold_among_modes(const Combination& x) {
  return several_modes(x) && x.mode.traits().threshold >= 0;
}

bool untimed_failures(const Combination& x) { return intervals(x) || left_censoring(x); }

bool degradation(const Combination& x) { return x.layout.degradation() != nullptr; }

bool of_lives(const Combination& x) {
  return (x.data.sample != nullptr && x.data.sample->reading == nullptr) ||
         (x.data.design != nullptr && x.data.design->schedule.rows == 0);
}

struct Conflict {
  const char* name;
  Feature one;  // the cheaper to ask about
  Feature other;
};

constexpr std::array<Conflict, 20> kConflicts = {{
    {"ranks_intervals", ranks, intervals},
    {"ranks_left_censoring", ranks, left_censoring},
    {"ranks_late_entry", ranks, late_entry},
    {"family_failure_at_zero", no_density_at_zero, failure_at_zero},
    {"percentiles_failure_at_zero", logs_positions, failure_at_zero},
    {"linear_on_time", linear_rate, scales_shape},
    {"linear_shape", shape_law, linear_shape},
    {"bounded_signed_shape", shape_law, bounded_signed_shape},
    {"exposure_stepped_shape", on_time, stepped_shape},
    {"threshold_rate_profile", threshold_on_rate, ramps_or_cycles},
    {"rate_long_cycles", on_rate, long_cycles},
    {"ranks_modes", ranks, several_modes},
    {"ranks_batches", ranks, batches},
    {"threshold_time_batches", batches, threshold_on_time},
    {"threshold_modes_intervals", threshold_among_modes, untimed_failures},
    {"anderson_failure_at_zero", logs_empty_tail, failure_at_zero},
    {"regression_family", regresses, other_family},
    {"regression_failure_at_zero", regresses, failure_at_zero},
    {"regression_cycles", regresses, in_cycles},
    {"degradation_lives", degradation, of_lives},
}};

}  // namespace

Support supports(const Layout& layout, const KnownData& data, const Estimator& estimator) {
  for (std::size_t m = 0; m < layout.modes().size(); ++m) {
    const Combination combination = {layout, layout.modes()[m], m, data, estimator};
    for (const Conflict& conflict : kConflicts) {
      if (conflict.one(combination) && conflict.other(combination)) return {conflict.name, m};
    }
  }
  return {};
}

std::vector<const char*> conflict_names() {
  std::vector<const char*> names(kConflicts.size());
  std::transform(kConflicts.begin(), kConflicts.end(), names.begin(),
                 [](const Conflict& conflict) { return conflict.name; });
  return names;
}

}  // namespace accelife

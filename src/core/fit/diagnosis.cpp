#include "core/fit/diagnosis.h"

#include "core/fit/drift.h"
#include "core/model/unit_life.h"

namespace accelife {
namespace {

// Has the fitted distribution shrunk to a point at some failure's stress? With common
// shapes it does so everywhere, and a few failures tell.
bool has_no_scatter(const Vector& working, const Coding& coding, const Sample& sample) {
  const Mode& mode = coding.layout->mode();
  const Family& family = *mode.family;
  const std::size_t most = mode.has_shape_slopes() ? sample.rows : 20;
  for (std::size_t i = 0, tried = 0; i < sample.rows && tried < most; ++i) {
    if (sample.status_of(i) == kSurvived) continue;
    ++tried;
    const std::size_t row =
        History(*sample.stresses, sample.history_of(i)).row_near(sample.time[i]);
    const Parameters parameters = coding.parameters(mode, working, *sample.stresses, row);
    const double early = family.quantile(parameters, Probability::from_cumhaz(0.3));
    const double late = family.quantile(parameters, Probability::from_cumhaz(1.4));
    if (late - early < 1e-5 * late) return true;
  }
  return false;
}

// Rounding in a sum of exposures can dent a ridge, and so end a search that was creeping along it.
bool may_be_dent(const Minimum& minimum, const Sample& sample) {
  constexpr int kCreeping = 100;  // iterations
  return sample.stresses->stepped() && minimum.iterations > kCreeping;
}

// The slope that does most to a shape at a row, or else its intercept.
int steepest_slope(const Predictor& shape, const Vector& working, const Coding& coding,
                   const Stresses& stresses, std::size_t row) {
  int steepest = shape.intercept;
  double most = 0;
  for (const auto [j, column] : shape.slopes) {
    const double effect = std::abs(working[j] * coding.coded(stresses, row, column));
    if (effect > most) steepest = j;
    most = std::max(most, effect);
  }
  return steepest;
}

// What a search's end says of a shape with a free slope, by its values at the tested stresses.
Diagnosis diagnose_shape(const Predictor& shape, const Minimum& minimum, const Coding& coding,
                         const Stresses& stresses) {
  // A search that has not settled, with a shape this many times larger at one stress than at
  // another, is taking it to 0 or infinity there.
  const double far_apart = std::log(1e4);
  const Vector& working = minimum.at;
  const double intercept = working[shape.intercept];
  const bool logged = shape.parameter->logged();
  if (!logged && intercept == 0) return {Problem::kShapeAtZero, shape.slopes[0].coefficient};

  std::array<std::size_t, 2> rows = {};  // where it is least, and greatest
  Range factor = {kInfinity, -kInfinity};
  for (std::size_t row = 0; row < stresses.rows; ++row) {
    const double own = coding.combination(shape, working, stresses, row);
    if (own < factor.lower) rows[0] = row;
    if (own > factor.upper) rows[1] = row;
    factor = {std::min(factor.lower, own), std::max(factor.upper, own)};
  }
  const Range plausible = shape.parameter->plausible_links();
  int side = 0;
  if (logged && intercept + factor.lower < plausible.lower) side = -1;
  if (logged && intercept + factor.upper > plausible.upper) side = 1;
  if (side == 0 && !minimum.converged() && factor.upper - factor.lower > far_apart) {
    // On the working scale a shape is near 1 in size, so the end that is further from that has run.
    const double level = logged ? intercept : std::log(std::abs(intercept));
    side = level + factor.upper > -(level + factor.lower) ? 1 : -1;
  }
  if (side == 0) return {};
  const std::size_t row = rows[side > 0 ? 1 : 0];
  return {Problem::kShapeRunaway, steepest_slope(shape, working, coding, stresses, row), side,
          static_cast<long>(row)};
}

}  // namespace

// A rate's intercept follows any other coefficient, so it is the last resort.
Diagnosis blame(Problem problem, const Minimum& minimum, const Layout& layout) {
  Diagnosis result = {problem, layout.modes()[0].rate().intercept, 0};
  double most = -1;
  for (int i = 0; i < minimum.drift.size(); ++i) {
    const bool follows = layout[i].is_intercept() && layout[i].predictor->is_rate();
    const double motion =
        std::abs(minimum.drift[i]) / (1 + std::abs(minimum.at[i])) * (follows ? 0.01 : 1);
    if (motion > most) {
      most = motion;
      result = {problem, i, minimum.drift[i] > 0 ? 1 : -1};
    }
  }
  return result;
}

bool threshold_reaches_failure(const Vector& working, const Coding& coding, const Sample& sample) {
  constexpr double kJustBefore = 1 - 1e-5;
  if (coding.layout->mode().traits().threshold < 0) return false;
  const Model model = {coding, working};
  UnitLife life;
  for (const std::size_t i : rows_by_history(sample)) {
    if (sample.status_of(i) != kFailed || sample.count_of(i) == 0) continue;
    life.assign(model, *sample.stresses, sample.history_of(i));
    if (life.valid() && life.log_cumhaz(kJustBefore * sample.time[i]) == -kInfinity) return true;
  }
  return false;
}

// With more levels than it can afford to follow, it takes the first that it meets.
Diagnosis find_flaw(const Vector& working, const Coding& coding, const Sample& sample,
                    double beyond) {
  constexpr std::size_t kMostLevels = 50;
  if (coding.layout->mode().family->is_proven()) return {};
  std::vector<std::pair<std::size_t, double>> levels;  // a history and its last time
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const std::size_t history = sample.history_of(i);
    const auto level = std::find_if(levels.begin(), levels.end(), [&](const auto& known) {
      return sample.stresses->are_alike(known.first, history);
    });
    if (level != levels.end()) {
      level->second = std::max(level->second, sample.last_seen(i));
    } else if (levels.size() < kMostLevels) {
      levels.emplace_back(history, sample.last_seen(i));
    }
  }
  const Model model = {coding, working};
  for (const auto& [history, last] : levels) {
    if (const Flaw flaw = UnitLife(model, *sample.stresses, history).first_flaw(beyond * last)) {
      return {Problem::kNoDistribution, -1, 0, -1, flaw};
    }
  }
  return {};
}

Diagnosis diagnose(const Minimum& minimum, const Coding& coding, const Sample& sample,
                   const Box& bounds) {
  if (minimum.stop == Stop::kNotFinite) return {Problem::kNotFinite};
  const Layout& layout = *coding.layout;
  if (!minimum.converged() && threshold_reaches_failure(minimum.at, coding, sample)) {
    const Mode& mode = layout.mode();
    const int threshold = mode.predictors[mode.traits().threshold].intercept;
    if (!bounds.fixed(threshold)) return {Problem::kThresholdAtFailure, threshold, 1};
  }
  for (const Predictor& shape : layout.mode().shapes()) {
    if (!has_free_slope(shape, bounds)) continue;
    const Diagnosis own = diagnose_shape(shape, minimum, coding, *sample.stresses);
    if (own.problem != Problem::kNone) return own;
  }
  if (const Degradation* own = layout.degradation()) {
    if (has_lost_scatter(minimum, *own, bounds)) return {Problem::kNoScatter, own->sigma, -1};
  } else if ((!minimum.converged() || may_be_dent(minimum, sample)) &&
             has_no_scatter(minimum.at, coding, sample)) {
    return blame(Problem::kNoScatter, minimum, layout);
  }
  if (minimum.converged()) return {};
  if (minimum.stop == Stop::kRunaway) return blame(Problem::kRunaway, minimum, layout);
  if (minimum.stop == Stop::kFlat) return blame(Problem::kFlat, minimum, layout);
  return {Problem::kNotConverged};
}

const char* name_of(Problem problem) {
  constexpr std::array<const char*, 19> kNames = {"none",
                                                  "not_converged",
                                                  "no_failures",
                                                  "collinear",
                                                  "failures_collinear",
                                                  "one_sided",
                                                  "too_few_points",
                                                  "no_scatter",
                                                  "runaway",
                                                  "flat",
                                                  "only_limit",
                                                  "rate_lost",
                                                  "not_finite",
                                                  "shape_unseen",
                                                  "shape_runaway",
                                                  "shape_at_zero",
                                                  "threshold_at_failure",
                                                  "no_distribution",
                                                  "batches_absorbed"};
  return kNames[static_cast<std::size_t>(problem)];
}

}  // namespace accelife

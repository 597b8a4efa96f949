#include "core/inference/goodness.h"

#include <algorithm>
#include <atomic>

#include "core/inference/refit.h"

namespace accelife {
namespace {

// Distances this close are equal but for the optimiser's error, and count as ties.
constexpr double kSameDistance = 1e-8;

// The Kaplan-Meier survival after a tie, given that before it.
double survival_after(const Tie& tie, double before) {
  return before * (tie.at_risk - tie.failures) / tie.at_risk;
}

// The larger gap between a survival probability and the two ends of a step.
double gap_at_step(double survival, double before, double after) {
  return std::max(std::abs(survival - before), std::abs(survival - after));
}

// A probability u, with the logarithms that keep both of its tails.
struct Position {
  explicit Position(double log_cumhaz)
      : cumhaz(std::exp(log_cumhaz)),
        u(-std::expm1(-cumhaz)),
        log_u(log_cdf_from_log_cumhaz(log_cumhaz)) {}

  double cumhaz;  // -log(1 - u)
  double u;
  double log_u;
};

// The integrals of D^2 and D^2 / (u (1 - u)), where D is the Kaplan-Meier curve minus u.
struct Integrals {
  double plain = 0;
  double weighted = 0;

  void add_flat(const Position& from, const Position& to, double survival) {
    const double height = 1 - survival;
    const double left = from.u - height;
    const double right = to.u - height;
    plain += (to.u - from.u) * (left * left + left * right + right * right) / 3;
    weighted -= to.u - from.u;
    if (height > 0 && to.log_u > from.log_u) weighted += square(height) * (to.log_u - from.log_u);
    if (survival > 0 && to.cumhaz > from.cumhaz) {
      weighted += square(survival) * (to.cumhaz - from.cumhaz);
    }
  }
};

// Ranks the units as one level, by log H in place of time. False if a rate is not positive.
bool rank_pooled(const Model& model, const Sample& sample, Ranks& ranks) {
  std::vector<double> log_cumhaz(sample.rows);
  const ModelInBatches tested(model, sample);
  UnitLife life;
  std::size_t history = sample.stresses->histories;
  for (const std::size_t i : rows_by_history(sample)) {
    if (std::exchange(history, sample.history_of(i)) != sample.history_of(i)) {
      life.assign(tested.at(history), *sample.stresses, history);
    }
    if (!life.valid()) return false;
    log_cumhaz[i] = sample.time[i] > 0 ? life.log_cumhaz(sample.time[i]) : -kInfinity;
    if (std::isnan(log_cumhaz[i])) return false;
  }
  const std::vector<int> one_level(sample.rows);
  Sample pooled = sample;
  pooled.time = log_cumhaz.data();
  pooled.history = one_level.data();
  ranks.load(pooled);
  return !ranks.levels().empty();
}

}  // namespace

std::vector<double> level_distances(const Model& model, const Sample& sample) {
  std::vector<double> distances(sample.stresses->histories, kNaN);
  Ranks ranks;
  ranks.load(sample);
  const ModelInBatches tested(model, sample);
  UnitLife life;
  for (const RankedLevel& level : ranks.levels()) {
    life.assign(tested.at(level.history), *sample.stresses, level.history);
    double& largest = distances[level.history];
    double survival = 1;
    for (std::size_t i = level.begin; life.valid() && i < level.end; ++i) {
      const Tie& tie = ranks.ties()[i];
      if (tie.failures == 0) continue;
      const double after = survival_after(tie, survival);
      largest = std::fmax(largest, gap_at_step(std::exp(-life.cumhaz(tie.time)), survival, after));
      survival = after;
    }
  }
  return distances;
}

std::vector<double> pooled_distances(const Model& model, const Sample& sample) {
  Ranks ranks;
  if (!rank_pooled(model, sample, ranks)) return {kNaN, kNaN, kNaN};
  Integrals integrals;
  Position from(-kInfinity);
  double survival = 1;
  double largest = 0;
  for (const Tie& tie : ranks.ties()) {
    const Position to(tie.time);
    const double after = survival_after(tie, survival);
    integrals.add_flat(from, to, survival);
    largest = std::max(largest, gap_at_step(1 - to.u, survival, after));
    survival = after;
    from = to;
  }
  if (survival == 0) integrals.add_flat(from, Position(kInfinity), 0);
  const double units = ranks.levels()[0].units;
  return {largest, units * integrals.plain, units * integrals.weighted};
}

DistanceTests test_distances(const Fitted& fitted, Distances distances, std::size_t reps,
                             StreamKey key, Executor& executor) {
  const std::vector<double> observed = distances(fitted.model, *fitted.sample);
  // Counts do not depend on the order of the replicates, and take no memory for each.
  std::vector<std::atomic<std::size_t>> defined(observed.size()), as_far(observed.size());
  std::atomic<std::size_t> refitted = 0;
  const auto measure = [&](std::size_t place, const Sample& sample, Fitter& fitter) {
    fitter.load(fitted.model.layout(), sample, fitted.bounds);
    const Estimate estimate = refit(fitter, fitted.options, key.after(place));
    if (!estimate.converged()) return;
    ++refitted;
    const std::vector<double> drawn = distances(fitter.model(estimate), sample);
    for (std::size_t k = 0; k < drawn.size(); ++k) {
      if (!std::isnan(drawn[k])) ++defined[k];
      if (drawn[k] >= observed[k] * (1 - kSameDistance)) ++as_far[k];
    }
  };
  if (reps > 0) {
    const Sampler sampler(fitted.model, *fitted.design);
    if (sampler.valid()) for_each_replicate(sampler, key, reps, executor, measure);
  }

  DistanceTests tests = {std::vector<DistanceTest>(observed.size()), reps - refitted};
  for (std::size_t k = 0; k < observed.size(); ++k) {
    tests.of[k].statistic = observed[k];
    if (std::isnan(observed[k]) || defined[k] == 0) continue;
    tests.of[k].replicates = defined[k];
    tests.of[k].p_value = static_cast<double>(as_far[k] + 1) / static_cast<double>(defined[k] + 1);
  }
  return tests;
}

}  // namespace accelife

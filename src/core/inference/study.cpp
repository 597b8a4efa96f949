#include "core/inference/study.h"

#include "core/inference/refit.h"

namespace accelife {
namespace {

// One replicate of one analysis. Its results go to row `place` of `rows`.
struct Trial {
  const Analysis& analysis;
  const Sample& sample;
  std::size_t place;
  std::size_t rows;

  // intervals() gives the same numbers, but its setting up would cost as much as the fit.
  void write_points(const Model& model, const Replicates& results) const {
    Evaluator evaluator(analysis.conditions);
    std::size_t cell = place;
    for (const Quantity& quantity : analysis.quantities) {
      results.estimate[cell] = evaluator.value(model, analysis.bounds, quantity);
      cell += rows;
    }
  }

  void write_intervals(const StudyMethod& method, Fitter& fitter, const Estimate& estimate,
                       StreamKey bootstrap_key, Executor& executor) const {
    Fitted fitted = {fitter.model(estimate), analysis.bounds, method.options, {}, &sample,
                     &analysis.design};
    if (!method.options.estimator.ranks()) fitted.covariance = fitter.covariance(estimate);
    IntervalRequest request = method.request;
    request.key = bootstrap_key;
    NestedExecutor nested(executor);
    const Intervals found =
        intervals(fitted, analysis.conditions, analysis.quantities, request, nested);
    std::size_t cell = place;
    for (const Interval& interval : found.of) {
      method.results.estimate[cell] = interval.estimate;
      method.results.se[cell] = interval.se;
      method.results.lower[cell] = interval.lower;
      method.results.upper[cell] = interval.upper;
      cell += rows;
    }
  }
};

}  // namespace

void run_study(const Sampler& sampler, const std::vector<Analysis>& analyses, StreamKey key,
               std::size_t count, Executor& executor) {
  const auto analyse = [&](std::size_t place, const Sample& drawn, Fitter& fitter) {
    for (const Analysis& analysis : analyses) {
      Sample sample = drawn;
      sample.stresses = &analysis.design.stresses;
      fitter.load(analysis.form, sample, analysis.bounds);
      const Trial trial = {analysis, sample, place, count};
      for (const StudyMethod& method : analysis.methods) {
        const Estimate estimate = fitter.fit(method.options);
        method.results.outcome[place] = {estimate.diagnosis.problem,
                                         estimate.converged() && estimate.at_edge()};
        if (!estimate.converged()) continue;
        if (method.request.method == IntervalMethod::kNone) {
          trial.write_points(fitter.model(estimate), method.results);
        } else {
          trial.write_intervals(method, fitter, estimate, {key.seed, 0, 1 + key.replicate + place},
                                executor);
        }
      }
    }
  };
  for_each_replicate(sampler, key, count, executor, analyse);
}

}  // namespace accelife

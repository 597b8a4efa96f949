#include "core/inference/study.h"

#include <memory>

#include "core/inference/refit.h"

namespace accelife {
namespace {

Bootstrap::Keep what_to_keep(const StudyMethod& method) {
  Bootstrap::Keep keep = Bootstrap::Keep::kEstimates;
  for (const StudyInterval& interval : method.intervals) {
    keep = std::max(keep, interval.request.keeps());
  }
  return keep;
}

// One replicate of one analysis. Its results go to row `place` of `rows`.
struct Trial {
  const Analysis& analysis;
  const Sample& sample;
  std::size_t place;
  std::size_t rows;
  StreamKey key;
  Evaluator evaluator;

  StreamKey bootstrap_key() const { return {key.seed, 0, 1 + key.replicate}; }

  // intervals() gives the same numbers, but its setting up would cost as much as the fit.
  void write_points(const Model& model, const Replicates& results) {
    std::size_t cell = place;
    for (const Quantity& quantity : analysis.quantities) {
      results.estimate[cell] = evaluator.value(model, analysis.bounds, quantity);
      cell += rows;
    }
  }

  void write_intervals(const Intervals& found, const Replicates& results) const {
    std::size_t cell = place;
    for (const Interval& interval : found.of) {
      results.estimate[cell] = interval.estimate;
      if (results.se != nullptr) {
        results.se[cell] = interval.se;
        results.lower[cell] = interval.lower;
        results.upper[cell] = interval.upper;
      }
      cell += rows;
    }
  }

  Fitted fitted_by(const StudyMethod& method, const Estimate& estimate, const Draws* posterior,
                   Fitter& fitter) const {
    Fitted fitted = {fitter.model(estimate), analysis.bounds, method.options, {}, &sample,
                     &analysis.design,       posterior};
    if (method.options.maximises_likelihood()) fitted.covariance = fitter.covariance(estimate);
    return fitted;
  }

  void record(const StudyMethod& method, const Estimate& estimate, const Draws* posterior,
              Fitter& fitter, Executor& executor) {
    NestedExecutor nested(executor);
    // Made for the first interval that needs them, and shared by the rest.
    std::unique_ptr<Fitted> fitted;
    std::unique_ptr<Bootstrap> bootstrap;
    for (const auto& [request, results] : method.intervals) {
      results.outcome[place] = {estimate.diagnosis.problem,
                                estimate.converged() && estimate.at_edge()};
      if (!estimate.converged()) continue;
      if (request.method == IntervalMethod::kNone && posterior == nullptr) {
        write_points(fitter.model(estimate), results);
        continue;
      }
      if (!fitted)
        fitted = std::make_unique<Fitted>(fitted_by(method, estimate, posterior, fitter));
      if (request.resamples() && !bootstrap) {
        bootstrap = std::make_unique<Bootstrap>(*fitted, request.reps, bootstrap_key(), nested,
                                                what_to_keep(method));
      }
      const Resampled resampled =
          bootstrap ? Resampled{&bootstrap->draws(), bootstrap.get()} : Resampled{};
      IntervalRequest own = request;
      own.key = bootstrap_key();
      write_intervals(
          intervals(*fitted, analysis.conditions, analysis.quantities, own, nested, resampled),
          results);
    }
  }

  void run(const StudyMethod& method, Fitter& fitter, Executor& executor) {
    if (!method.options.is_bayesian()) {
      return record(method, fitter.fit(method.options), nullptr, fitter, executor);
    }
    const Posterior posterior = sample_posterior(fitter, method.options, key);
    record(method, posterior.estimate, &posterior.draws, fitter, executor);
  }
};

}  // namespace

void run_study(const Sampler& sampler, const std::vector<Analysis>& analyses, StreamKey key,
               std::size_t count, Executor& executor) {
  const auto analyse = [&](std::size_t place, const Sample& drawn, Fitter& fitter) {
    for (const Analysis& analysis : analyses) {
      Sample sample = drawn;
      sample.stresses = &analysis.design.stresses;
      if (analysis.layout->modes().size() == 1) sample.cause = nullptr;
      fitter.load(*analysis.layout, sample, analysis.bounds);
      Trial trial = {analysis, sample,           place,
                     count,    key.after(place), Evaluator(analysis.conditions)};
      for (const StudyMethod& method : analysis.methods) trial.run(method, fitter, executor);
    }
  };
  for_each_replicate(sampler, key, count, executor, analyse);
}

}  // namespace accelife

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

  void run(const StudyMethod& method, Fitter& fitter, Executor& executor) {
    // An empty std::optional of any of these three would be filled with zeros.
    std::unique_ptr<Posterior> posterior;
    if (method.options.is_bayesian()) posterior = std::make_unique<Posterior>(sample_posterior(fitter, method.options, key));
    const Estimate estimate = posterior ? posterior->estimate : fitter.fit(method.options);
    NestedExecutor nested(executor);
    Fitted fitted;
    std::unique_ptr<Bootstrap> bootstrap;
    for (const auto& [request, results] : method.intervals) {
      results.outcome[place] = {estimate.diagnosis.problem,
                                estimate.converged() && estimate.at_edge()};
      if (!estimate.converged()) continue;
      if (request.method == IntervalMethod::kNone && !posterior) {
        write_points(fitter.model(estimate), results);
        continue;
      }
      if (fitted.sample == nullptr) {
        fitted = {fitter.model(estimate),
                  analysis.bounds,
                  method.options,
                  {},
                  &sample,
                  &analysis.design,
                  posterior ? &posterior->draws : nullptr};
        if (method.options.maximises_likelihood()) fitted.covariance = fitter.covariance(estimate);
      }
      if (request.resamples() && !bootstrap) {
        bootstrap = std::make_unique<Bootstrap>(fitted, request.reps, bootstrap_key(), nested, what_to_keep(method));
      }
      const Resampled resampled =
          bootstrap ? Resampled{&bootstrap->draws(), &*bootstrap} : Resampled{};
      IntervalRequest own = request;
      own.key = bootstrap_key();
      write_intervals(
          intervals(fitted, analysis.conditions, analysis.quantities, own, nested, resampled),
          results);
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
      if (analysis.layout->modes().size() == 1) sample.cause = nullptr;
      fitter.load(*analysis.layout, sample, analysis.bounds);
      Trial trial = {analysis, sample, place, count, key.after(place), Evaluator(analysis.conditions)};
      for (const StudyMethod& method : analysis.methods) trial.run(method, fitter, executor);
    }
  };
  for_each_replicate(sampler, key, count, executor, analyse);
}

}  // namespace accelife

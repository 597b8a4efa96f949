#include "core/inference/bootstrap.h"

#include "core/inference/refit.h"

namespace accelife {

Coding coding_of_replicates(const Fitted& fitted) {
  Coding coding = fitted.model.coding;
  coding.centre_on(fitted.design->stresses);
  return coding;
}

Bootstrap::Bootstrap(const Fitted& fitted, std::size_t reps, StreamKey key, Executor& executor,
                     Keep keep)
    : draws_(coding_of_replicates(fitted), reps), outcomes_(reps) {
  const Layout& layout = fitted.model.layout();
  const std::size_t entries = static_cast<std::size_t>(layout.size()) * layout.size();
  if (keep == Keep::kCovariances) covariances_.resize(reps * entries);
  const Sampler sampler(fitted.model, *fitted.design);
  if (!sampler.valid()) return;
  const auto visit = [&](std::size_t i, const Sample& sample, Fitter& fitter) {
    fitter.load(layout, sample, fitted.bounds);
    const Estimate estimate = refit(fitter, fitted.options, key.after(i));
    outcomes_[i] = {estimate.diagnosis.problem, estimate.at_edge()};
    if (!estimate.converged()) return;
    draws_.set(i, fitter.coding().time_scale, estimate.working);
    if (keep == Keep::kEstimates) return;
    const Covariance covariance = fitter.covariance(estimate);
    outcomes_[i].unknown = covariance.unknown;
    std::copy(covariance.working.begin(), covariance.working.end(), &covariances_[i * entries]);
  };
  for_each_replicate(sampler, key, reps, executor, visit);
}

Covariance Bootstrap::covariance(std::size_t i) const {
  const std::size_t entries = covariances_.size() / size();
  Covariance result = {Matrix(draws_.blank().working.size()), outcomes_[i].unknown};
  std::copy_n(&covariances_[i * entries], entries, result.working.begin());
  return result;
}

}  // namespace accelife

#include "core/inference/bootstrap.h"

#include "core/inference/refit.h"

namespace accelife {

Bootstrap::Bootstrap(const Fitted& fitted, std::size_t reps)
    : coding_(fitted.model.coding), outcomes_(reps), working_(reps * coding_.layout->size()) {
  coding_.centre_on(fitted.design->stresses);  // as every refit will
}

Bootstrap::Bootstrap(const Fitted& fitted, std::size_t reps, StreamKey key, Executor& executor,
                     Keep keep)
    : Bootstrap(fitted, reps) {
  if (keep == Keep::kCovariances) covariances_.resize(working_.size() * coding_.layout->size());
  const Sampler sampler(fitted.model, *fitted.design);
  if (!sampler.valid()) return;
  const auto refit = [&](std::size_t i, const Sample& sample, Fitter& fitter) {
    fitter.load(*coding_.layout, sample, fitted.bounds);
    const Estimate estimate = fitter.fit(fitted.options);
    outcomes_[i] = {estimate.diagnosis.problem, estimate.at_edge(), fitter.coding().time_scale};
    std::copy(estimate.working.begin(), estimate.working.end(),
              &working_[i * coding_.layout->size()]);
    if (keep == Keep::kEstimates || !estimate.converged()) return;
    const Covariance covariance = fitter.covariance(estimate);
    outcomes_[i].unknown = covariance.unknown;
    std::copy(covariance.working.begin(), covariance.working.end(),
              &covariances_[i * (covariances_.size() / reps)]);
  };
  for_each_replicate(sampler, key, reps, executor, refit);
}

Bootstrap::Bootstrap(const Fitted& fitted, std::size_t reps, const double* saved)
    : Bootstrap(fitted, reps) {
  const std::size_t each = coding_.layout->size();
  for (std::size_t i = 0; i < reps; ++i, saved += 1 + each) {
    if (!std::isnan(saved[0])) outcomes_[i] = {Problem::kNone, false, saved[0]};
    std::copy_n(saved + 1, each, &working_[i * each]);
  }
}

std::vector<double> Bootstrap::saved() const {
  std::vector<double> values;
  Model model = blank();
  for (std::size_t i = 0; i < size(); ++i) {
    values.push_back(load(i, model) ? model.coding.time_scale : kNaN);
    values.insert(values.end(), model.working.begin(), model.working.end());
  }
  return values;
}

std::size_t Bootstrap::failures() const {
  return std::count_if(outcomes_.begin(), outcomes_.end(),
                       [](const Outcome& outcome) { return outcome.problem != Problem::kNone; });
}

bool Bootstrap::load(std::size_t i, Model& model) const {
  model.coding.time_scale = outcomes_[i].time_scale;
  std::copy_n(&working_[i * model.working.size()], model.working.size(), model.working.begin());
  return problem(i) == Problem::kNone;
}

Covariance Bootstrap::covariance(std::size_t i) const {
  const std::size_t entries = covariances_.size() / size();
  Covariance result = {Matrix(coding_.layout->size()), outcomes_[i].unknown};
  std::copy_n(&covariances_[i * entries], entries, result.working.begin());
  return result;
}

double percentile(std::vector<double>& values, double probability) {
  if (values.empty()) return kNaN;
  const double place = probability * static_cast<double>(values.size() - 1);
  const double fraction = place - std::floor(place);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(place);
  std::nth_element(values.begin(), below, values.end());
  if (fraction == 0) return *below;
  const double above = *std::min_element(below + 1, values.end());
  return above == *below ? above : (1 - fraction) * *below + fraction * above;
}

}  // namespace accelife

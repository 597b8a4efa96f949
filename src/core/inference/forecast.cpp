#include "core/inference/forecast.h"

#include "core/inference/forecast_models.h"
#include "core/numeric/statistics.h"

namespace accelife {
namespace {

// The least count, up to `most`, with at least this chance at or below it.
double mixture_quantile(const Draws& models, const Counts& counts, double chance, double most) {
  if (models.missing() == models.size()) return kNaN;
  double low = -1;
  double high = most;
  while (high - low > 1) {
    const double middle = std::floor((low + high) / 2);
    double excess = 0;
    for (std::size_t i = 0; i < models.size(); ++i) {
      if (models.has(i)) excess += models.weight(i) * (counts.distribution[i].cdf(middle) - chance);
    }
    (excess < 0 ? low : high) = middle;
  }
  return high;
}

// A few groups that stand for all, drawn evenly by their importance and counted in inverse
// proportion. They only have to show which way the count's error lies, and every constrained fit
// evaluates them many times. A group matters by its part of the failures that are expected, and of
// those at the groups' upper Wald bounds.
std::vector<Survivors> few_of(const Fitted& fitted, const Fleet& fleet, double horizon,
                              Executor& executor) {
  const std::vector<Survivors>& units = fleet.units;
  constexpr std::size_t kMostGroups = 16;
  if (units.size() <= kMostGroups) return units;
  std::vector<Quantity> shares;
  shares.reserve(units.size());
  for (const Survivors& group : units) {
    shares.push_back({Kind::kCdf, group.history, group.age + horizon, group.age});
    shares.back().scope.modes = fleet.acting;
  }
  const Intervals wald =
      intervals(fitted, fleet.stresses, shares, {IntervalMethod::kWald, 0, 0.005, 0, {}}, executor);
  std::vector<double> importance(units.size());
  for (const auto part : {&Interval::estimate, &Interval::upper}) {
    const auto failures = [&](std::size_t i) {
      return units[i].count * std::fmax(wald.of[i].*part, 1e-200);
    };
    const double total = sum_over(units.size(), failures);
    for (std::size_t i = 0; i < units.size(); ++i)
      importance[i] += failures(i) / total * kMostGroups / 2;
  }
  std::vector<Survivors> few;
  double passed = 0.5;
  for (std::size_t i = 0; i < units.size(); ++i) {
    const double draws = std::floor(passed += importance[i]);
    const double weight = importance[i] < 1 ? draws / importance[i] : 1;
    if (draws > 0) few.push_back({units[i].history, units[i].age, units[i].count * weight});
    passed -= draws;
  }
  return few;
}

class Forecaster {
 public:
  Forecaster(const Fitted& fitted, const Fleet& fleet, const IntervalRequest& request,
             Executor& executor)
      : fitted_(fitted), fleet_(fleet), request_(request), executor_(executor) {
    for (const Survivors& group : fleet.units) total_ += group.count;
    if (fitted.posterior != nullptr) drawn_ = {*fitted.posterior};
    if (is_likelihood() && calibration_basis(fitted) == CalibrationBasis::kRateAlone) {
      for (const double side : {-1.0, 1.0})
        by_rate_.push_back(rate_models(fitted, request, side, executor));
    }
  }

  std::size_t failed_replicates() const { return failed_; }
  const std::vector<double>& resampled() const { return resampled_; }

  Interval within(double horizon) {
    const FailuresToCome count(fleet_, fitted_.sample, horizon);
    const double expected = count.expected_under(fitted_.model);
    if (std::isnan(expected)) return {};
    Interval result = {0, kNaN, 0, total_};
    if (horizon == 0 || total_ == 0) return {0, kNaN, 0, request_.above > 0 ? 0 : total_};
    const Mixture& low = by_rate_.empty() ? models_for(horizon) : by_rate_[0];
    const Mixture& high = by_rate_.empty() ? low : by_rate_[1];
    failed_ = std::max(failed_, low.failed_replicates);
    Counts counts = count.counts_under(low.models, request_.key, executor_);
    // Under a posterior, a unit's chance of failing is its mean over the draws.
    result.estimate = fitted_.posterior != nullptr ? mean_of(counts.mean) : expected;
    if (request_.below > 0)
      result.lower = mixture_quantile(low.models, counts, request_.below, total_);
    if (&high != &low) counts = count.counts_under(high.models, request_.key, executor_);
    if (request_.above > 0)
      result.upper = mixture_quantile(high.models, counts, 1 - request_.above, total_);
    return result;
  }

 private:
  bool is_likelihood() const { return fitted_.options.maximises_likelihood(); }

  const Mixture& models_for(double horizon) {
    // No one quantity shows which way the count's error lies, where batches have their own.
    if (is_likelihood() && !fitted_.model.layout().has_batches()) {
      const std::vector<Survivors> few = few_of(fitted_, fleet_, horizon, executor_);
      const Quantity share = {Kind::kShareToFail, 0, horizon, 0, 0, &few, 0, {fleet_.acting}};
      calibrated_ = calibrated_models(fitted_, fleet_.stresses, share, request_, executor_);
    }
    if (calibrated_) return *calibrated_;
    if (fitted_.posterior == nullptr) resampled_.push_back(horizon);
    return drawn_ ? *drawn_ : drawn_.emplace(bootstrap_models(fitted_, request_, executor_));
  }

  const Fitted& fitted_;
  const Fleet& fleet_;
  const IntervalRequest& request_;
  Executor& executor_;
  double total_ = 0;
  std::size_t failed_ = 0;
  std::vector<double> resampled_;
  std::vector<Mixture> by_rate_;  // for each side, or empty
  std::optional<Mixture> calibrated_;
  std::optional<Mixture> drawn_;  // the posterior, or the bootstrap
};

}  // namespace

Forecast forecast(const Fitted& fitted, const Fleet& fleet, const std::vector<double>& horizons,
                  const IntervalRequest& request, Executor& executor) {
  Forecaster forecaster(fitted, fleet, request, executor);
  Intervals result = {std::vector<Interval>(horizons.size())};
  executor.run_in_turn(horizons.size(),
                       [&](std::size_t k) { result.of[k] = forecaster.within(horizons[k]); });
  result.failed_replicates = forecaster.failed_replicates();
  return {result, forecaster.resampled()};
}

}  // namespace accelife

#include "core/inference/forecast.h"

#include "core/inference/forecast_models.h"
#include "core/numeric/count_distribution.h"
#include "core/numeric/statistics.h"

namespace accelife {
namespace {

double expected_count(const std::vector<Binomial>& parts) {
  double sum = 0;
  for (const auto& [trials, chance] : parts) sum += trials * chance;
  return sum;
}

// The count under each of several models.
struct Counts {
  std::vector<CountDistribution> distribution;
  std::vector<double> mean;
};

// The count of failures among the units within a horizon.
class FailuresToCome {
 public:
  FailuresToCome(const Stresses& stresses, const std::vector<Survivors>& units, double horizon)
      : stresses_(stresses), units_(units), horizon_(horizon) {}

  // A part for each group. False if the model gives some no life: without a rate they cannot fail.
  bool under(const Model& model, std::vector<Binomial>& parts) const {
    parts.clear();
    bool valid = true;
    UnitLife life;
    for (std::size_t i = 0; i < units_.size() && !model.lacks_failures(); ++i) {
      const Survivors& group = units_[i];
      if (i == 0 || group.history != units_[i - 1].history) {
        life.assign(model, stresses_, group.history);
      }
      valid = valid && life.valid() && model.shapes_in_domain(stresses_, group.history);
      const double ahead = life.valid() ? cumhaz_ahead(life, group.age, horizon_) : 0;
      parts.push_back({group.count, -std::expm1(-ahead)});
    }
    return valid;
  }

  Counts counts_under(const Draws& models, Executor& executor) const {
    Counts counts = {std::vector<CountDistribution>(models.size()),
                     std::vector<double>(models.size())};
    executor.run(models.size(), [&](std::size_t begin, std::size_t end) {
      Model model = models.blank();
      std::vector<Binomial> parts;
      for (std::size_t i = begin; i < end; ++i) {
        if (!models.load(i, model)) continue;
        under(model, parts);
        counts.distribution[i] = CountDistribution(parts);
        counts.mean[i] = expected_count(parts);
      }
    });
    return counts;
  }

 private:
  const Stresses& stresses_;
  const std::vector<Survivors>& units_;
  double horizon_;
};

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
std::vector<Survivors> few_of(const Fitted& fitted, const Stresses& stresses,
                              const std::vector<Survivors>& units, double horizon,
                              Executor& executor) {
  constexpr std::size_t kMostGroups = 16;
  if (units.size() <= kMostGroups) return units;
  std::vector<Quantity> shares;
  shares.reserve(units.size());
  for (const Survivors& group : units) {
    shares.push_back({Kind::kCdf, group.history, group.age + horizon, group.age});
  }
  const Intervals wald =
      intervals(fitted, stresses, shares, {IntervalMethod::kWald, 0, 0.005, 0, {}}, executor);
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
  Forecaster(const Fitted& fitted, const Stresses& stresses, const std::vector<Survivors>& units,
             const IntervalRequest& request, Executor& executor)
      : fitted_(fitted),
        stresses_(stresses),
        units_(units),
        request_(request),
        executor_(executor) {
    for (const Survivors& group : units) total_ += group.count;
    if (fitted.posterior != nullptr) drawn_ = {*fitted.posterior};
    if (is_likelihood() && calibration_basis(fitted) == CalibrationBasis::kRateAlone) {
      for (const double side : {-1.0, 1.0})
        by_rate_.push_back(rate_models(fitted, request, side, executor));
    }
  }

  std::size_t failed_replicates() const { return failed_; }
  const std::vector<double>& resampled() const { return resampled_; }

  Interval within(double horizon) {
    const FailuresToCome count(stresses_, units_, horizon);
    std::vector<Binomial> parts;
    if (!count.under(fitted_.model, parts)) return {};
    Interval result = {0, kNaN, 0, total_};
    if (horizon == 0 || total_ == 0) return {0, kNaN, 0, request_.above > 0 ? 0 : total_};
    const Mixture& low = by_rate_.empty() ? models_for(horizon) : by_rate_[0];
    const Mixture& high = by_rate_.empty() ? low : by_rate_[1];
    failed_ = std::max(failed_, low.failed_replicates);
    Counts counts = count.counts_under(low.models, executor_);
    // Under a posterior, a unit's chance of failing is its mean over the draws.
    result.estimate = fitted_.posterior != nullptr ? mean_of(counts.mean) : expected_count(parts);
    if (request_.below > 0)
      result.lower = mixture_quantile(low.models, counts, request_.below, total_);
    if (&high != &low) counts = count.counts_under(high.models, executor_);
    if (request_.above > 0)
      result.upper = mixture_quantile(high.models, counts, 1 - request_.above, total_);
    return result;
  }

 private:
  bool is_likelihood() const { return fitted_.options.maximises_likelihood(); }

  const Mixture& models_for(double horizon) {
    if (is_likelihood()) {
      const std::vector<Survivors> few = few_of(fitted_, stresses_, units_, horizon, executor_);
      const Quantity share = {Kind::kShareToFail, 0, horizon, 0, 0, &few};
      calibrated_ = calibrated_models(fitted_, stresses_, share, request_, executor_);
    }
    if (calibrated_) return *calibrated_;
    if (fitted_.posterior == nullptr) resampled_.push_back(horizon);
    return drawn_ ? *drawn_ : drawn_.emplace(bootstrap_models(fitted_, request_, executor_));
  }

  const Fitted& fitted_;
  const Stresses& stresses_;
  const std::vector<Survivors>& units_;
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

Forecast forecast(const Fitted& fitted, const Stresses& stresses,
                  const std::vector<Survivors>& units, const std::vector<double>& horizons,
                  const IntervalRequest& request, Executor& executor) {
  Forecaster forecaster(fitted, stresses, units, request, executor);
  Intervals result = {std::vector<Interval>(horizons.size())};
  executor.run_in_turn(horizons.size(),
                       [&](std::size_t k) { result.of[k] = forecaster.within(horizons[k]); });
  result.failed_replicates = forecaster.failed_replicates();
  return {result, forecaster.resampled()};
}

}  // namespace accelife

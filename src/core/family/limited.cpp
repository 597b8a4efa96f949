// A limited failure population: only a fraction of the units can fail.
#include <algorithm>
#include <vector>

#include "core/family/wrapper.h"

namespace accelife {
namespace {

constexpr Parameter kFraction = {"fraction", LinkFunction::kLog, 0, {0, 1}, {0, 1}, {1e-30, 2}};

// log S, from the base's.
double mixed(double log_fraction, double log_survival) {
  const double failed = -std::exp(log_fraction) * std::expm1(log_survival);
  if (failed < 0.5) return std::log1p(-failed);
  if (log_fraction >= 0) return log_survival;
  return std::log(std::exp(log_fraction + log_survival) - std::expm1(log_fraction));
}

// weight * x, where a weight of zero hides an infinity or a NaN.
double weighed(double weight, double x) { return weight == 0 ? 0 : weight * x; }

class Limited final : public Wrapper {
 public:
  explicit Limited(SharedFamily base) : Wrapper(std::move(base), "Limited", kFraction) {
    traits_.starts = 2 * base_->traits().starts + kMiddleStarts;
  }

  // log h is log fraction plus the base's log density, less log S.
  void fill(const FamilyBlock& block) const override {
    FamilyBlock survival = for_base(block, 0);
    double* ones = spare_row(block, 0);
    std::fill_n(ones, block.count, 1);
    survival.survival_weight = ones;
    survival.hazard_weight = nullptr;
    base_->fill(survival);
    FamilyBlock density = for_base(block, 1);
    density.survival_weight = block.hazard_weight;
    if (block.hazard_weight != nullptr) {
      base_->fill(density);
    } else {
      std::fill_n(density.result,
                  kRow * jet_parts(own_ + static_cast<int>(block.by_clock), block.order), 0);
    }
    for (std::size_t i = 0; i < block.count; ++i) combine(block, survival, density, i);
  }

  LogTails tails(const Parameters& parameters, double time) const override {
    const LogTails base = base_->tails(parameters, time);
    const double log_fraction = std::log(own_value(parameters));
    if (log_fraction >= 0) return base;
    const double log_survival = mixed(log_fraction, base.log_survival);
    if (base.log_survival == -kInfinity) return {log_survival, -kInfinity};
    return {log_survival, log_fraction + base.log_survival + base.log_hazard - log_survival};
  }

  double log_cdf(const Parameters& parameters, double time) const override {
    return std::log(own_value(parameters)) + base_->log_cdf(parameters, time);
  }

  double quantile(const Parameters& parameters, Probability probability) const override {
    return base_->quantile(parameters, within_base(parameters, probability));
  }

  void quantiles(const Parameters& parameters, double* values, std::size_t count) const override {
    // A base takes finite cumulative hazards, so the lives that never end are set apart.
    std::vector<bool> never(count);
    for (std::size_t i = 0; i < count; ++i) {
      const double cumhaz = within_base(parameters, Probability::from_cumhaz(values[i])).cumhaz();
      never[i] = cumhaz == kInfinity;
      values[i] = never[i] ? 1 : cumhaz;
    }
    base_->quantiles(parameters, values, count);
    for (std::size_t i = 0; i < count; ++i) {
      if (never[i]) values[i] = kInfinity;
    }
  }

  // The base's starts as if nearly all that can fail have done so, then as if all units can fail,
  // then some in between.
  Parameters start(const Sketch& sketch, int variant) const override {
    constexpr double kLogCumhazAtMean = -0.577;  // of a Weibull's log life
    const int starts = base_->traits().starts;
    const double least = std::clamp(1.05 * sketch.failed, 1e-20, 0.97);
    const int middle = variant - 2 * starts;
    const double nearness = middle >= 0        ? (middle + 1.0) / (kMiddleStarts + 1)
                            : variant < starts ? 1
                                               : 0;
    Sketch own = sketch;
    own.log_cumhaz += nearness * (kLogCumhazAtMean - sketch.log_cumhaz);
    Parameters parameters = base_->start(own, middle >= 0 ? 0 : variant % starts);
    parameters.shape[own_ - 1] = std::pow(least, nearness);
    return parameters;
  }

  Flaw first_flaw(const Parameters& parameters, double until) const override {
    return base_->first_flaw(parameters, until);
  }

 private:
  static constexpr int kMiddleStarts = 2;

  Probability within_base(const Parameters& parameters, Probability probability) const {
    const double log_fraction = std::log(own_value(parameters));
    if (log_fraction >= 0) return probability;
    return Probability::from_log_cdf(std::min(probability.log_cdf() - log_fraction, 0.0));
  }

  void combine(const FamilyBlock& block, const FamilyBlock& survival, const FamilyBlock& density,
               std::size_t i) const {
    const double on_hazard = block.hazard_weight != nullptr ? block.hazard_weight[i] : 0;
    const double weight = block.survival_weight[i] - on_hazard;
    const double log_fraction = own_link(block, i);
    const double base = part(survival, 0, i);
    double log_survival = 0;
    double by_base = 0;  // the derivatives of log S
    double by_fraction = 0;
    if (weight != 0) log_survival = mixed(log_fraction, base);
    part(block, 0, i) = weight * log_survival + on_hazard * log_fraction + part(density, 0, i);
    if (block.order == Order::kValue) return;
    if (weight != 0) {
      by_base = std::exp(log_fraction + base - log_survival);
      by_fraction = -std::expm1(-log_survival);
    }
    const int size = own_ + static_cast<int>(block.by_clock);
    const bool second = block.order == Order::kHessian;
    part(block, gradient_part(own_), i) = weight * by_fraction + on_hazard;
    if (second) {
      part(block, hessian_part(size + 1, own_, own_), i) = weight * by_fraction * (1 - by_fraction);
    }
    for (int j = 0; j < size; ++j) {
      const double slope = weighed(weight * by_base, part(survival, gradient_part(j), i));
      part(block, gradient_part(outer(j)), i) = slope + part(density, gradient_part(j), i);
      if (!second) continue;
      part(block, hessian_part(size + 1, outer(j), own_), i) = slope * (1 - by_fraction);
      for (int k = 0; k <= j; ++k) {
        const int both = hessian_part(size, j, k);
        part(block, hessian_part(size + 1, outer(j), outer(k)), i) =
            weighed(weight * by_base, part(survival, both, i)) +
            weighed(slope * (1 - by_base), part(survival, gradient_part(k), i)) +
            part(density, both, i);
      }
    }
  }
};

}  // namespace

SharedFamily limited(SharedFamily base) { return std::make_shared<Limited>(std::move(base)); }

}  // namespace accelife

// A threshold, before which nothing fails.
#include <algorithm>

#include "core/family/wrapper.h"

namespace accelife {
namespace {

constexpr Parameter kThreshold = {"threshold", LinkFunction::kIdentity, 1, kPositive, kPositive,
                                  kAnyNumber};

// Starting thresholds, as shares of the first failure's time.
constexpr std::array<double, 6> kShares = {0.5, 0, 0.8, 0.93, 0.98, 0.997};

class Shifted final : public Wrapper {
 public:
  explicit Shifted(SharedFamily base) : Wrapper(std::move(base), "Shifted", kThreshold) {
    traits_.starts = base_->traits().starts - 1 + static_cast<int>(kShares.size());
    traits_.fails_at_zero = traits_.mass_at_zero = false;
    traits_.limit = {-1, -1, "",
                     traits_.limit.uncharted};  // the way to it may end at the first failure
    traits_.threshold = own_;
  }

  void fill(const FamilyBlock& block) const override {
    double* age = spare_row(block, 0);
    double* log_age = spare_row(block, 1);
    for (std::size_t i = 0; i < block.count; ++i) {
      const double own = block.time[i] - own_link(block, i);
      age[i] = own > 0 ? own : 1;
      log_age[i] = std::log(age[i]);
    }
    FamilyBlock base = for_base(block, 0);
    base.time = age;
    base.log_time = log_age;
    base.by_clock = traits_.has_clock;
    base_->fill(base);
    const int parts = jet_parts(own_ + 1 + static_cast<int>(block.by_clock), block.order);
    for (std::size_t i = 0; i < block.count; ++i) {
      const double on_hazard = block.hazard_weight != nullptr ? block.hazard_weight[i] : 0;
      if (block.time[i] > own_link(block, i)) {
        carry_over(block, base, on_hazard, i);
        continue;
      }
      for (int index = 0; index < parts; ++index) part(block, index, i) = 0;
      if (on_hazard != 0) part(block, 0, i) = -on_hazard * kInfinity;
    }
  }

  LogTails tails(const Parameters& parameters, double time) const override {
    const double age = time - own_value(parameters);
    return age < 0 ? LogTails{0, -kInfinity} : base_->tails(parameters, age);
  }

  double log_cdf(const Parameters& parameters, double time) const override {
    const double age = time - own_value(parameters);
    return age > 0 ? base_->log_cdf(parameters, age) : -kInfinity;
  }

  double quantile(const Parameters& parameters, Probability probability) const override {
    return own_value(parameters) + base_->quantile(parameters, probability);
  }

  void quantiles(const Parameters& parameters, double* values, std::size_t count) const override {
    base_->quantiles(parameters, values, count);
    for (std::size_t i = 0; i < count; ++i) values[i] += own_value(parameters);
  }

  // The base is started in units of what is left of the typical life.
  Parameters start(const Sketch& sketch, int variant) const override {
    const int later = variant + 1 - static_cast<int>(kShares.size());
    const double threshold = kShares[later > 0 ? 0 : variant] * std::min(sketch.earliest, 0.999);
    const double left = 1 - threshold;
    Sketch own = sketch;
    own.slope = std::max(sketch.slope * left, std::min(sketch.slope, 1.0));
    own.longest = std::max((sketch.longest - threshold) / left, 1.0);
    own.log_clock += std::log(left);
    Parameters parameters = base_->start(own, std::max(later, 0));
    parameters.log_rate += traits_.parameters[0].time_power * std::log(left);
    for (int k = 1; k < own_; ++k) {
      parameters.shape[k - 1] *= std::pow(left, traits_.parameters[k].time_power);
    }
    parameters.log_clock = sketch.log_clock;
    parameters.shape[own_ - 1] = threshold;
    return parameters;
  }

  Flaw first_flaw(const Parameters& parameters, double until) const override {
    Flaw flaw = base_->first_flaw(parameters, until - own_value(parameters));
    flaw.time += own_value(parameters);
    return flaw;
  }

 private:
  // The derivative in the log speed of time, and its own in each of the base's variables and in
  // that speed.
  struct Speed {
    double first = 0;
    std::array<double, kMostParameters> with = {};
    double second = 0;
  };

  // Without a clock, faster time is the same as a change in each parameter that has a unit.
  Speed speed_at(const FamilyBlock& base, std::size_t i) const {
    const int size = own_ + static_cast<int>(base.by_clock);
    std::array<double, kMostParameters> change = {};
    if (base.by_clock) change[own_] = 1;
    for (int k = 0; !base.by_clock && k < own_; ++k) {
      const Parameter& parameter = traits_.parameters[k];
      const ParameterRow& row = base.parameter[k];
      change[k] = -parameter.time_power * (parameter.logged() ? 1 : row.link[i & row.mask]);
    }
    Speed speed;
    for (int j = 0; j < size; ++j) {
      const double slope = part(base, gradient_part(j), i);
      speed.first += change[j] * slope;
      if (base.order != Order::kHessian) continue;
      for (int k = 0; k < size; ++k)
        speed.with[j] += change[k] * part(base, hessian_part(size, j, k), i);
      if (!base.by_clock && !traits_.parameters[j].logged()) {
        speed.with[j] -= traits_.parameters[j].time_power * slope;
      }
      speed.second += change[j] * speed.with[j];
    }
    return speed;
  }

  // A change in the log age is one in the speed, but that it leaves the hazard's unit alone.
  void carry_over(const FamilyBlock& block, const FamilyBlock& base, double on_hazard,
                  std::size_t i) const {
    part(block, 0, i) = part(base, 0, i);
    if (block.order == Order::kValue) return;
    const Speed speed = speed_at(base, i);
    const double by_log_age = speed.first - on_hazard;
    const double slope = -1 / base.time[i];  // of the log age in the threshold
    const int inner = own_ + static_cast<int>(base.by_clock);
    const int size = own_ + 1 + static_cast<int>(block.by_clock);
    const bool second = block.order == Order::kHessian;
    part(block, gradient_part(own_), i) = by_log_age * slope;
    if (second) {
      part(block, hessian_part(size, own_, own_), i) = (speed.second - by_log_age) * square(slope);
    }
    for (int j = 0; j < size - 1; ++j) {
      part(block, gradient_part(outer(j)), i) = part(base, gradient_part(j), i);
      if (!second) continue;
      part(block, hessian_part(size, outer(j), own_), i) = speed.with[j] * slope;
      for (int k = 0; k <= j; ++k) {
        part(block, hessian_part(size, outer(j), outer(k)), i) =
            part(base, hessian_part(inner, j, k), i);
      }
    }
  }
};

}  // namespace

SharedFamily shifted(SharedFamily base) { return std::make_shared<Shifted>(std::move(base)); }

}  // namespace accelife

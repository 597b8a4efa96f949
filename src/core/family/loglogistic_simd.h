// The log-logistic: the odds of failure are (eta t)^shape.
#pragma once

#include "core/family/adapter_simd.h"

namespace accelife::ACCELIFE_ISA {

struct Loglogistic {
  static constexpr Traits kTraits = {"loglogistic",
                                     "Log-logistic",
                                     "R(t) = 1 / (1 + (eta * t)^shape)",
                                     {kRate, scale_shape("shape", {1e-3, 1e9}, -1)},
                                     false,
                                     3};

  template <int K>
  ACCELIFE_INLINE static Tails<K> tails(const Point<K>& p) {
    const Jet<K> log_age = p.log_rate + p.log_time;
    const Jet<K> log_odds = p.shape[0] * log_age;
    const Jet<K> cumhaz = log1pexp(log_odds);
    return {-cumhaz, (log_odds - log_age) - cumhaz + p.log_shape[0] + p.log_rate};
  }

  static double quantile(const Parameters& p, Probability probability) {
    return std::exp((probability.log_cdf() + probability.cumhaz()) / p.shape[0] - p.log_rate);
  }

  static double log_cdf(const Parameters& p, double time) {
    return p.shape[0] * (p.log_rate + std::log(time));
  }

  static Parameters start(const Sketch& sketch, int variant) {
    Parameters p = {0, {1.3 * sketch.slope * kSlopeVariants[variant]}};
    p.log_rate = std::log(quantile(p, Probability::from_log_cumhaz(sketch.log_cumhaz)));
    return p;
  }
};

}  // namespace accelife::ACCELIFE_ISA

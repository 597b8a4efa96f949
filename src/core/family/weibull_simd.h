// The Weibull: H = (eta t)^shape.
#pragma once

#include "core/family/adapter_simd.h"

namespace accelife::ACCELIFE_ISA {

struct Weibull {
  static constexpr Traits kTraits = {"weibull",
                                     "Weibull",
                                     "R(t) = exp(-(eta * t)^shape)",
                                     {kRate, scale_shape("shape", {1e-3, 1e9}, -1)},
                                     false,
                                     3,
                                     {},
                                     true};

  template <int K>
  ACCELIFE_INLINE static Tails<K> tails(const Point<K>& p) {
    const Jet<K> log_age = p.log_rate + p.log_time;
    const Jet<K> log_cumhaz = p.shape[0] * log_age;
    return {-exp(log_cumhaz), (log_cumhaz - log_age) + p.log_shape[0] + p.log_rate};
  }

  static double quantile(const Parameters& p, Probability probability) {
    return std::exp(probability.log_cumhaz() / p.shape[0] - p.log_rate);
  }

  ACCELIFE_INLINE static Pack time_at(const Parameters& p, Pack cumhaz) {
    return exp(log(cumhaz) * (1 / p.shape[0]) - p.log_rate);
  }

  static double log_cdf(const Parameters& p, double time) {
    return p.shape[0] * (p.log_rate + std::log(time));
  }

  static Parameters start(const Sketch& sketch, int variant) {
    const double shape = sketch.slope * kSlopeVariants[variant];
    return {sketch.log_cumhaz / shape, {shape}};
  }
};

}  // namespace accelife::ACCELIFE_ISA

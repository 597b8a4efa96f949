// The lognormal: log(eta t) / sigma is standard normal.
#pragma once

#include "core/family/adapter_simd.h"

namespace accelife::ACCELIFE_ISA {

struct Lognormal {
  static constexpr Traits kTraits = {"lognormal",
                                     "Lognormal",
                                     "R(t) = 1 - pnorm(log(eta * t) / sigma)",
                                     {kRate, scale_shape("sigma", {1e-9, 1e3}, 1)},
                                     false,
                                     3};

  template <int K>
  ACCELIFE_INLINE static Tails<K> tails(const Point<K>& p) {
    const Jet<K> z = (p.log_rate + p.log_time) * reciprocal(p.shape[0]);
    const NormalTails normal = normal_tails(z.value());
    const Pack hazard = normal.hazard;
    const Pack excess = normal.excess;
    return {chain(z, normal.log_survival, -hazard, -hazard * excess),
            chain(z, normal.log_hazard, excess, hazard * excess - 1) - p.log_shape[0] - p.log_time};
  }

  static double quantile(const Parameters& p, Probability probability) {
    const double z = probability.cumhaz() > kLog2 ? normal_upper_quantile(-probability.cumhaz())
                                                  : -normal_upper_quantile(probability.log_cdf());
    return std::exp(z * p.shape[0] - p.log_rate);
  }

  static double log_cdf(const Parameters& p, double time) {
    return normal_tail(-(p.log_rate + std::log(time)) / p.shape[0]).log_survival;
  }

  static Parameters start(const Sketch& sketch, int variant) {
    Parameters p = {0, {1.28 / (sketch.slope * kSlopeVariants[variant])}};
    p.log_rate = std::log(quantile(p, Probability::from_log_cumhaz(sketch.log_cumhaz)));
    return p;
  }
};

}  // namespace accelife::ACCELIFE_ISA

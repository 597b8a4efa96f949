// The exponential: a constant hazard.
#pragma once

#include "core/family/adapter_simd.h"

namespace accelife::ACCELIFE_ISA {

struct Exponential {
  static constexpr Traits kTraits = {
      "exponential", "Exponential", "R(t) = exp(-eta * t)", {kRate}, true, 1, {}, true, true};

  template <int K>
  ACCELIFE_INLINE static Tails<K> tails(const Point<K>& p) {
    return {-exp(p.log_rate + p.log_time), p.log_rate};
  }

  static double quantile(const Parameters& p, Probability probability) {
    return std::exp(probability.log_cumhaz() - p.log_rate);
  }

  ACCELIFE_INLINE static Pack time_at(const Parameters& p, Pack cumhaz) {
    return cumhaz * exp(broadcast(-p.log_rate));
  }

  static double log_cdf(const Parameters& p, double time) { return p.log_rate + std::log(time); }

  static Parameters start(const Sketch& sketch, int /*variant*/) { return {sketch.log_cumhaz, {}}; }
};

}  // namespace accelife::ACCELIFE_ISA

// The Gompertz: the hazard is eta exp(b t). With b < 0 a share exp(eta / b) never fails.
#pragma once

#include "core/family/adapter_simd.h"

namespace accelife::ACCELIFE_ISA {

struct Gompertz {
  // The shape b, with the least value that a family built on this one allows.
  static constexpr Parameter kGrowth = {
      "b", LinkFunction::kIdentity, -1, kPositive, kPositive, kAnyNumber, kFallsAway};
  static constexpr Parameter kGrowthOrDecay = {
      "b", LinkFunction::kIdentity, -1, kAnyNumber, kPositive, kAnyNumber, kFallsAway};

  static constexpr Traits kTraits = {
      "gompertz", "Gompertz", "hazard(t) = eta * exp(b * t)", {kRate, kGrowthOrDecay}, true, 3, {},
      false,      true};

  template <int K>
  ACCELIFE_INLINE static Tails<K> tails(const Point<K>& p) {
    const Jet<K> growth = p.shape[0] * p.time;
    // H is eta t exprel(b t), here with its derivatives in b t.
    const ScaledExprel mean = scaled_exprel<(K > 0)>(growth.value());
    const Pack scale = -exp(p.log_rate.value() + (p.log_time + mean.shift));
    const Pack timed = scale * p.time;
    return {Jet<K>::proportional(scale * mean.value, timed * mean.slope,
                                 timed * (p.time * mean.curvature)),
            p.log_rate + growth};
  }

  static double quantile(const Parameters& p, Probability probability) {
    const double b = p.shape[0];
    if (std::abs(p.log_rate) < 300 && probability.cumhaz() > 1e-100) {
      const double flat = probability.cumhaz() * std::exp(-p.log_rate);  // the answer for b = 0
      const double x = b * flat;
      if (x <= -1) return kInfinity;
      if (x < kInfinity) return std::abs(x) < 1e-17 ? flat : std::log1p(x) / b;
    }
    const double log_flat = probability.log_cumhaz() - p.log_rate;
    const double log_x = log_flat + std::log(std::abs(b));
    if (log_x < -40) return std::exp(log_flat);
    if (b > 0) return accelife::log1pexp(log_x) / b;
    return log_x < 0 ? log1mexp(log_x) / b : kInfinity;
  }

  ACCELIFE_INLINE static Pack time_at(const Parameters& p, Pack cumhaz) {
    const Pack flat = cumhaz * exp(broadcast(-p.log_rate));
    const Pack x = p.shape[0] * flat;
    return select(magnitude(x) < 1e-17, flat, log1p(x) * (1 / p.shape[0]));
  }

  static double log_cumhaz(const Parameters& p, double time) {
    const double growth = p.shape[0] * time;
    return p.log_rate + std::log(time) + std::max(growth, 0.0) +
           std::log(exprel(-std::abs(growth)));
  }

  static double log_cdf(const Parameters& p, double time) { return log_cumhaz(p, time); }

  // The member whose log H has this value and about this slope against log t at time 1.
  static Parameters matching(double log_cumhaz_at_one, double slope, double longest) {
    const double wanted = std::max(slope - std::exp(1 - slope), 0.05);
    Parameters p = {0, {std::min(wanted, (wanted + 4) / longest)}};
    p.log_rate = log_cumhaz_at_one - log_cumhaz(p, 1);
    return p;
  }

  static Parameters start(const Sketch& sketch, int variant) {
    return matching(sketch.log_cumhaz, sketch.slope * kSlopeVariants[variant], sketch.longest);
  }
};

}  // namespace accelife::ACCELIFE_ISA

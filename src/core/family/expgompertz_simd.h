// The exponentiated Gompertz: F = G^theta, where G is the Gompertz distribution function.
#pragma once

#include "core/family/gompertz_simd.h"

namespace accelife::ACCELIFE_ISA {

struct Expgompertz {
  static constexpr std::array<double, 5> kStartingThetas = {1, 0.35, 3, 0.12, 20};

  // As theta falls to 0 with theta b fixed, F tends to exp(-theta b (T - t)) below an end point T.
  static constexpr Traits kTraits = {
      "expgompertz",
      "Exponentiated Gompertz",
      "R(t) = 1 - (1 - exp(-eta * (exp(b * t) - 1) / b))^theta",
      {kRate, Gompertz::kGrowth, positive_shape("theta", {1e-4, 1e100})},
      false,
      kStartingThetas.size(),
      {2, 1, "gompertz"}};

  template <int K>
  ACCELIFE_INLINE static Tails<K> tails(const Point<K>& p) {
    constexpr double kFar = 37;  // beyond this H, -log G is exp(-H) to the last digit
    const Jet<K> growth = p.shape[0] * p.time;
    const ScaledExprel mean = scaled_exprel<(K > 0)>(growth.value());
    const Jet<K> scaled = chain(growth, mean.value, mean.slope, mean.curvature);
    const Jet<K> log_base_cumhaz = p.log_rate + log(scaled) + (p.log_time + mean.shift);
    const Jet<K> base_cumhaz = exp(log_base_cumhaz);
    const Jet<K> log_base_cdf = log_cdf_from_log_cumhaz(log_base_cumhaz);
    const Mask far = base_cumhaz.value() > kFar;

    // S = 1 - exp(-exp(x)), where x = log(-log F), has the form of a cdf.
    const Jet<K> x = p.log_shape[1] + select(far, -base_cumhaz, log(-log_base_cdf));
    const Jet<K> log_survival = log_cdf_from_log_cumhaz(x);
    const Jet<K> log_hazard_ratio =
        (p.shape[1] - 1.0) * log_base_cdf + ((p.log_shape[1] - base_cumhaz) - log_survival);
    const Jet<K> log_base_hazard = p.log_rate + growth;
    return {log_survival,
            select(far & (x.value() < -40), log_base_hazard, log_base_hazard + log_hazard_ratio)};
  }

  // The Gompertz probability G at which F has the given one.
  static Probability base_probability(Probability probability, double theta) {
    const double log_minus_log_cdf =
        probability.cumhaz() > 40 ? -probability.cumhaz() : std::log(-probability.log_cdf());
    const double x = log_minus_log_cdf - std::log(theta);
    return x < -40 ? Probability::from_cumhaz(-x)
                   : Probability::from_log_cdf(
                         probability.cumhaz() > 40 ? -std::exp(x) : probability.log_cdf() / theta);
  }

  static double quantile(const Parameters& p, Probability probability) {
    return Gompertz::quantile(p, base_probability(probability, p.shape[1]));
  }

  static double log_cdf(const Parameters& p, double time) {
    return p.shape[1] * accelife::log_cdf_from_log_cumhaz(Gompertz::log_cumhaz(p, time));
  }

  static Parameters start(const Sketch& sketch, int variant) {
    const double theta = kStartingThetas[variant];
    const Probability base =
        base_probability(Probability::from_log_cumhaz(sketch.log_cumhaz), theta);
    const double slope = sketch.slope / std::pow(theta, 0.8);
    Parameters p = Gompertz::matching(base.log_cumhaz(), slope, sketch.longest);
    p.shape[1] = theta;
    return p;
  }
};

}  // namespace accelife::ACCELIFE_ISA

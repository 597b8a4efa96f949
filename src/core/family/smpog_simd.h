// The sine-modified power Gompertz of Du and Gui (2025): F = sin(pi/2 V), V = G alpha^(G - 1),
// where G is the Gompertz distribution function.
//
// With s = 1 - G and L = log(alpha), the upper tail is S = 2 sin^2(pi/4 s Q), Q = (1 - V) / s.
// Everything there is computed from s: at alpha = 1/e, Q itself vanishes like s / 2.
#pragma once

#include "core/family/gompertz_simd.h"

namespace accelife::ACCELIFE_ISA {

struct Smpog {
  static constexpr double kLeastAlpha = 0.36787944117144233;  // 1/e; below it F is not monotone
  static constexpr Parameter kAlpha = {
      "alpha",           LinkFunction::kLog, 0,         {kLeastAlpha, 1e12},
      {kLeastAlpha, 20}, kPositive,          kFallsAway};
  static constexpr std::array<double, 5> kStartingAlphas = {1.5, kLeastAlpha, 0.6, 5, 20};

  static constexpr Traits kTraits = {
      "smpog",
      "Sine-modified power Gompertz",
      "R(t) = 1 - sin(pi/2 * G * alpha^(G - 1)), G = 1 - exp(-eta * (exp(b * t) - 1) / b)",
      {kRate, Gompertz::kGrowth, kAlpha},
      true,
      kStartingAlphas.size()};

  // Beyond this H, s is held, so that the squares of 1 / Q stay finite.
  static constexpr double kFar = 300;

  // 1 + log(alpha), with all its digits near alpha = 1/e, and 0 at the double nearest to that.
  ACCELIFE_INLINE static Pack exact_margin(Pack alpha, Pack rounded) {
    constexpr double kExcessOfLeast = 1.2428753672788363e-17;
    const Pack x = ((alpha - kLeastAlpha) + kExcessOfLeast) * 2.718281828459045;
    const Pack series = x * (1 - x * (0.5 - x * (1.0 / 3 - x * 0.25)));
    return select(x < 1e-15, Pack{}, select(x < 1e-3, series, rounded));
  }

  template <int K>
  ACCELIFE_INLINE static Tails<K> tails(const Point<K>& p) {
    const Tails<K> base = Gompertz::tails(p);
    const Mask far = base.log_survival.value() < -kFar;
    const Jet<K> outer_log_s = select(far, Jet<K>::constant(broadcast(-kFar)), base.log_survival);

    // The rest depends on log s and log alpha alone.
    using Inner = Jet<K == 0 ? 0 : 2>;
    const Inner log_s = Inner::variable(0, outer_log_s.value());
    const Inner log_alpha = Inner::variable(1, p.log_shape[1].value());
    const SplitExp split = split_exp(log_s.value());
    const Inner s = chain(log_s, split.value, split.value, split.value);
    const Inner g = chain(log_s, -expm1(split), -split.value, -split.value);

    Inner margin = log_alpha + 1.0;
    margin.part[0] = exact_margin(p.shape[1].value(), margin.value());
    const Inner y = -(log_alpha * s);

    // Q = (1 + L) + y ((1 + L) m0(y) - L m1(y)), in the moments of exp_moments().
    constexpr int kHighest = K == 0 ? 1 : 3;
    const ExpMoments<kHighest> m = exp_moments<kHighest>(y.value());
    const Pack unshift = select(m.shift > 0, 1 / (1 - y.value() * m.moment[0]), broadcast(1));
    const Inner m0 = chain(y, m.moment[0], m.moment[1], m.moment[kHighest - 1]);
    const Inner m1 = chain(y, m.moment[1], m.moment[kHighest - 1], m.moment[kHighest]);
    const Inner q = margin + y * (margin * m0 - log_alpha * m1) * unshift;
    const Pack power = m.exponential * unshift;
    const Inner v = g * chain(y, power, power, power);

    // The upper tail's angle pi/4 (1 - V) serves the hazard everywhere.
    const Inner upper_angle = s * q * (kPi / 4);
    const Inner upper_square = upper_angle * upper_angle;
    const Inner sine_over_s = q * sinc_from_square(upper_square);
    const Inner log_hazard_ratio =
        y + kLog2 + log((margin + y) * cos_from_square(upper_square) * reciprocal(sine_over_s));

    const Inner lower_angle = v * (kPi / 2);
    const Inner cdf = lower_angle * sinc_from_square(lower_angle * lower_angle);
    const Mask lower = v.value() < 0.25;
    // One logarithm serves both tails: of 1 - F below, and of the sine above.
    Inner logarithm = log(select(lower, -cdf + 1.0, sine_over_s));
    logarithm.part[0] += select(lower, ((1 - (1 - cdf.value())) - cdf.value()), Pack{}) /
                         select(lower, 1 - cdf.value(), broadcast(1));

    const Jet<K> outer = compose<K>(logarithm, outer_log_s);
    const Pack held = select(far & (margin.value() == 0), base.log_survival.value() + kFar, Pack{});
    constexpr double kLogOfPiSquaredOverEight = 0.21001823001896431;
    const Jet<K> upper = (base.log_survival + outer + held) * 2.0 + kLogOfPiSquaredOverEight;
    return {select(lower, outer, upper),
            base.log_hazard + compose<K>(log_hazard_ratio, outer_log_s)};
  }

  // log G from log V <= log(1/2). This is Lambert's W, log G = log V + L - W(L V alpha), by
  // Newton's method in a form that is continuous through alpha = 1.
  static double solve_lower(double log_v, double log_alpha) {
    double x = std::min(log_v + log_alpha, 0.0);
    for (int iteration = 0; iteration < 100; ++iteration) {
      const double g = std::exp(x);
      const double step = (x + log_alpha * (g - 1) - log_v) / (1 + log_alpha * g);
      x -= step;
      if (!(std::abs(step) > 1e-9)) break;
    }
    return x;
  }

  // log s from log(1 - V) <= log(1/2), by Newton's method on log(s Q).
  static double solve_upper(double log_u, double log_alpha) {
    const double margin = log_alpha + 1 < 1e-15 ? 0 : log_alpha + 1;
    double x = (log_u + kLog2) / 2;  // the root for margin 0 and small s
    if (margin == 0 && x < -40) return x;
    if (margin > 0) x = std::min(x, log_u - std::log(margin));
    for (int iteration = 0; iteration < 100; ++iteration) {
      const Pack y = broadcast(-log_alpha * std::exp(x));
      const ExpMoments<1> m = exp_moments<1>(y);
      const double q = margin + y[0] * (margin * m.moment[0][0] - log_alpha * m.moment[1][0]) *
                                    std::exp(m.shift[0]);
      const double step = (x + std::log(q) - log_u) * q / ((margin + y[0]) * std::exp(y[0]));
      x = std::min(x - step, x / 2);
      if (!(std::abs(step) > 1e-9)) break;
    }
    return x;
  }

  // The Gompertz probability G at which F has the given one.
  static Probability base_probability(Probability probability, double alpha) {
    const double log_cdf = probability.log_cdf();
    if (log_cdf < -kLog2 / 2) {
      const double log_angle = log_cdf < -40 ? log_cdf : std::log(std::asin(std::exp(log_cdf)));
      return Probability::from_log_cdf(solve_lower(log_angle - std::log(kPi / 2), std::log(alpha)));
    }
    const double log_sine = -(probability.cumhaz() + kLog2) / 2;
    const double log_angle = log_sine < -40 ? log_sine : std::log(std::asin(std::exp(log_sine)));
    return Probability::from_cumhaz(-solve_upper(log_angle - std::log(kPi / 4), std::log(alpha)));
  }

  static double quantile(const Parameters& p, Probability probability) {
    return Gompertz::quantile(p, base_probability(probability, p.shape[1]));
  }

  static double log_cdf(const Parameters& p, double time) {
    return std::log(kPi / 2 / p.shape[1]) + Gompertz::log_cumhaz(p, time);
  }

  static Parameters start(const Sketch& sketch, int variant) {
    const double alpha = kStartingAlphas[variant];
    const Probability base =
        base_probability(Probability::from_log_cumhaz(sketch.log_cumhaz), alpha);
    const double slope = sketch.slope / std::pow(alpha / kLeastAlpha, 0.12);
    Parameters p = Gompertz::matching(base.log_cumhaz(), slope, sketch.longest);
    p.shape[1] = alpha;
    return p;
  }
};

}  // namespace accelife::ACCELIFE_ISA

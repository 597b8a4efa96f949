// Special functions of jets that stay accurate where the plain formula cancels or overflows.
#pragma once

#include "core/numeric/jet_simd.h"

namespace accelife::ACCELIFE_ISA {

// Moment k is the integral of s^k exp(x s) over [0, 1], divided by exp(shift). Moment 0 is
// (exp(x) - 1) / x, and each moment is the derivative of the one before.
template <int Highest>
struct ExpMoments {
  Pack moment[Highest + 1];
  Pack shift;        // x where that is well above 0, otherwise 0
  Pack exponential;  // exp(x - shift)
};

template <int Highest>
ACCELIFE_INLINE ExpMoments<Highest> exp_moments(Pack x) {
  static_assert(Highest >= 1 && Highest <= 3);
  // Within this, x is its own rest, and the exponential's series gives the moments too.
  constexpr double kSeriesReach = 0.34;
  const Mask large = x > kSeriesReach;
  const Mask small = magnitude(x) <= kSeriesReach;
  const Pack inverse = 1 / x;
  const Reduced reduced = reduce_by_log2(select(large, -x, x));
  const Pack r = reduced.rest;
  // Tail k is exp(r) less its terms below r^k, over r^k.
  const Pack tail4 = polynomial(r, series::kExpTail<4>);
  const Pack tail3 = 1.0 / 6 + r * tail4;
  const Pack tail2 = Highest == 1 ? polynomial(r, series::kExpTail<2>) : 0.5 + r * tail3;
  const Pack tail1 = 1 + r * tail2;
  const Pack decay = exp_from(reduced, r + r * r * tail2);
  const Pack in_series[] = {tail1, tail1 - tail2, tail1 - 2 * (tail2 - tail3),
                            (tail1 - 3 * tail2) + 6 * (tail3 - tail4)};

  ExpMoments<Highest> result;
  result.shift = select(large, x, Pack{});
  result.exponential = select(large, broadcast(1), decay);
  // The recurrence is stable far from 0.
  Pack recurring = (result.exponential - select(large, decay, broadcast(1))) * inverse;
  ACCELIFE_UNROLL
  for (int k = 0; k <= Highest; ++k) {
    result.moment[k] = select(small, in_series[k], recurring);
    recurring = (result.exponential - recurring * (k + 1.0)) * inverse;
  }
  return result;
}

// (exp(x) - 1) / x and its two derivatives, each divided by exp(shift).
struct ScaledExprel {
  Pack value;
  Pack slope;
  Pack curvature;
  Pack shift;
};

template <bool Derivatives>
ACCELIFE_INLINE ScaledExprel scaled_exprel(Pack x) {
  if constexpr (Derivatives) {
    const ExpMoments<2> m = exp_moments<2>(x);
    return {m.moment[0], m.moment[1], m.moment[2], m.shift};
  } else {
    const Pack down = -magnitude(x);
    return {select(down == 0, broadcast(1), expm1(split_exp(down)) / down), Pack{}, Pack{},
            at_least(x, 0)};
  }
}

// log(1 + exp(x))
template <int K>
ACCELIFE_INLINE Jet<K> log1pexp(const Jet<K>& x) {
  const Pack decay = exp(-magnitude(x.value()));
  const Pack share = 1 / (1 + decay);
  return chain(x, at_least(x.value(), 0) + log1p(decay),
               select(x.value() > 0, share, decay * share), decay * share * share);
}

// log(1 - exp(-exp(x))): the log cdf from the log cumulative hazard.
template <int K>
ACCELIFE_INLINE Jet<K> log_cdf_from_log_cumhaz(const Jet<K>& x) {
  const Pack cumhaz = exp(at_most(x.value(), 300));
  const Complement cdf = complement_of_exp(-cumhaz);
  const Mask tiny = x.value() < -40;
  const Pack first = select(tiny, broadcast(1), cumhaz * cdf.odds);
  return chain(x, select(tiny, x.value(), cdf.logarithm()), first, first * ((1 - first) - cumhaz));
}

// Of the standard normal at z.
struct NormalTails {
  Pack log_survival;
  Pack log_hazard;
  Pack hazard;
  Pack excess;  // hazard - z
  Pack log_density;
  Pack outer_hazard;  // at |z|
};

ACCELIFE_INLINE NormalTails normal_tails(Pack z) {
  const Pack distance = magnitude(z);
  const Pack inverse = 1 / (distance + 4);
  const Pack outer_excess = polynomial(1 - 8 * inverse, series::kNormalExcess) * inverse;
  const Pack outer_hazard = distance + outer_excess;
  const Pack log_density = -0.5 * distance * distance - kLogRootTwoPi;
  const Pack density = exp(log_density);
  const Pack tail = density / outer_hazard;

  // One logarithm serves both sides: of the hazard above the median, and of S below it.
  const Mask above = z > 0;
  const Pack survival = 1 - tail;
  const Pack logarithm = log(select(above, outer_hazard, survival)) +
                         select(above, Pack{}, ((1 - survival) - tail) / survival);
  const Pack hazard = select(above, outer_hazard, density / survival);
  return {select(above, log_density - logarithm, logarithm),
          select(above, logarithm, log_density - logarithm),
          hazard,
          select(above, outer_excess, hazard + distance),
          log_density,
          outer_hazard};
}

template <std::size_t Shift, int K>
ACCELIFE_INLINE Jet<K> circular_series(const Jet<K>& squared) {
  const Pack x2 = squared.value();
  return chain(squared, polynomial(x2, series::kCircular<Shift, 0>),
               polynomial(x2, series::kCircular<Shift, 1>),
               polynomial(x2, series::kCircular<Shift, 2>));
}

// cos(x) and sin(x) / x from the square of x, for |x| <= pi / 4.
template <int K>
ACCELIFE_INLINE Jet<K> cos_from_square(const Jet<K>& squared) {
  return circular_series<0>(squared);
}

template <int K>
ACCELIFE_INLINE Jet<K> sinc_from_square(const Jet<K>& squared) {
  return circular_series<1>(squared);
}

}  // namespace accelife::ACCELIFE_ISA

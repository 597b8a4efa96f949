// The functions of graph.h on packs, for all arguments up to infinity.
#pragma once

#include "core/numeric/special_simd.h"

namespace accelife::ACCELIFE_ISA::primitive {

ACCELIFE_INLINE Pack negate(Pack x) { return -x; }
ACCELIFE_INLINE Pack reciprocal(Pack x) { return 1 / x; }
ACCELIFE_INLINE Pack exp_minus_one(Pack x) { return expm1(split_exp(x)); }

// Rounding may take a difference of probabilities just below 0.
ACCELIFE_INLINE Pack lenient_log(Pack x) { return log(select(x > -1e-14, at_least(x, 0), x)); }

ACCELIFE_INLINE Pack log_one_plus(Pack x) {
  const Pack sum = 1 + x;
  const Mask inside = (sum > 0) & (sum < kInfinity);
  return lenient_log(sum) + select(inside, (x - (sum - 1)) / sum, Pack{});
}

ACCELIFE_INLINE Pack log_one_plus_exp(Pack x) { return log1pexp(Jet<0>::constant(x)).value(); }

ACCELIFE_INLINE Pack log_log_one_plus_exp(Pack x) {
  return select(x < -37, x, log(log_one_plus_exp(x)));
}

ACCELIFE_INLINE Pack log_cdf(Pack log_cumhaz, Pack cumhaz) {
  return select(log_cumhaz < -40, log_cumhaz, complement_of_exp(-cumhaz).logarithm());
}

ACCELIFE_INLINE Pack log_expm1_exp(Pack x) {
  const Pack inner = exp(x);
  return inner + log_cdf(x, inner);
}

ACCELIFE_INLINE Pack other_tail(Pack x) {
  const Pack cumhaz = exp(x);
  return select(cumhaz > 37, -cumhaz, log(-log_cdf(x, cumhaz)));
}

ACCELIFE_INLINE Pack normal_log_cumhaz(Pack z) {
  const NormalTails tails = normal_tails(z);
  const Mask far = z < -9;  // H is F there, which may underflow
  const Pack logarithm = log(select(far, tails.outer_hazard, -tails.log_survival));
  return select(far, tails.log_density - logarithm, logarithm);
}

template <double (*Function)(double)>
ACCELIFE_INLINE Pack by_lanes(Pack x) {
  for (int lane = 0; lane < kLanes; ++lane) x[lane] = Function(x[lane]);
  return x;
}

ACCELIFE_INLINE Pack add(Pack x, Pack y, Pack /*z*/) { return x + y; }
ACCELIFE_INLINE Pack subtract(Pack x, Pack y, Pack /*z*/) { return x - y; }
ACCELIFE_INLINE Pack multiply(Pack x, Pack y, Pack /*z*/) { return x * y; }
ACCELIFE_INLINE Pack weighed(Pack x, Pack y, Pack /*z*/) { return weigh(x, y); }
ACCELIFE_INLINE Pack weigh_and_add(Pack x, Pack y, Pack z) { return select(x != 0, x * y + z, z); }
ACCELIFE_INLINE Pack choose(Pack x, Pack y, Pack z) { return select(x < 0, y, z); }

ACCELIFE_INLINE Pack log_add_exp(Pack x, Pack y, Pack /*z*/) {
  return select(x > y, x, y) + log1p(exp(select(x == y, Pack{}, -magnitude(x - y))));
}

// A function's value and derivatives.
struct Orders {
  Pack of[kHighestOrder + 1];
};

// The derivatives are the cumulants of a share s in [0, 1] with a density proportional to exp(x s).
template <int Highest>
ACCELIFE_INLINE Orders log_exprel(Pack x, Pack /*y*/) {
  if constexpr (Highest == 0) {
    const ScaledExprel exprel = scaled_exprel<false>(x);
    return {{log(exprel.value) + exprel.shift}};
  } else {
    const ExpMoments<Highest> m = exp_moments<Highest>(x);
    const Pack inverse = 1 / m.moment[0];
    const Pack mean = m.moment[1] * inverse;
    const Pack variance = m.moment[2] * inverse - mean * mean;
    return {{log(m.moment[0]) + m.shift, mean, variance,
             m.moment[Highest] * inverse - mean * (3 * variance + mean * mean)}};
  }
}

ACCELIFE_INLINE Orders normal_log_hazard(Pack z, Pack /*y*/) {
  const NormalTails tails = normal_tails(z);
  const Pack curvature = tails.hazard * tails.excess - 1;
  return {{tails.log_hazard, tails.excess, curvature,
           tails.hazard * (tails.excess * tails.excess + curvature)}};
}

template <Derivatives (*Function)(double)>
ACCELIFE_INLINE Orders orders_by_lanes(Pack x, Pack /*y*/) {
  Orders result = {};
  Derivatives own = {};
  for (int lane = 0; lane < kLanes; ++lane) {
    if (lane == 0 || x[lane] != x[lane - 1]) own = Function(x[lane]);
    for (int k = 0; k <= kHighestOrder; ++k) result.of[k][lane] = own[k];
  }
  return result;
}

ACCELIFE_INLINE Orders log_gamma_by_lanes(Pack q, Pack w) {
  Orders result = {};
  Derivatives own = {};
  for (int lane = 0; lane < kLanes; ++lane) {
    if (lane == 0 || q[lane] != q[lane - 1] || w[lane] != w[lane - 1]) {
      own = log_gamma_log_cumhaz(q[lane], w[lane]);
    }
    for (int k = 0; k <= kHighestOrder; ++k) result.of[k][lane] = own[k];
  }
  return result;
}

}  // namespace accelife::ACCELIFE_ISA::primitive

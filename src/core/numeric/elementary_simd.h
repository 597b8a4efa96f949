// exp and log on packs, right to a few units in the last place over all doubles. A call to libm
// for each lane would cost more than the rest of a fit.
#pragma once

#include "core/numeric/pack_simd.h"

namespace accelife::ACCELIFE_ISA {

// log(2) in two parts; the first has so few bits that its product with an exponent is exact.
constexpr double kLog2High = 0x1.62e42feep-1;
constexpr double kLog2Low = 0x1.a39ef35793c76p-33;
// Adding this rounds to an integer, which lands in the low bits with two exponents' biases.
constexpr double kRounder = 0x1.8p52 + 2 * 1023;

// x = exponent log(2) + rest, where |rest| <= log(2) / 2.
struct Reduced {
  Pack rounded;  // exponent + kRounder
  Pack exponent;
  Pack rest;
};

ACCELIFE_INLINE Reduced reduce_by_log2(Pack x) {
  x = at_least(at_most(x, 710), -746);
  const Pack rounded = x * (1 / kLog2) + kRounder;
  const Pack exponent = rounded - kRounder;
  return {rounded, exponent, (x - exponent * kLog2High) - exponent * kLog2Low};
}

// exp(x), given exp(rest) - 1.
ACCELIFE_INLINE Pack exp_from(const Reduced& x, Pack growth) {
#if defined(ACCELIFE_INTRINSICS) && ACCELIFE_LANES == 8
  return _mm512_maskz_scalef_pd(0xFF, 1 + growth, x.exponent);
#else  // In two factors, so that overflow and gradual underflow come out right.
  const Bits half = bits_of(x.rounded) >> 1;
  const Pack first = from_bits(half << 52);
  return (first + first * growth) * from_bits((bits_of(x.rounded) - half) << 52);
#endif
}

// exp(x) = 2^exponent (1 + rest)
struct SplitExp {
  Pack exponent;
  Pack rest;
  Pack value;
};

ACCELIFE_INLINE SplitExp split_exp(Pack x) {
  const Reduced reduced = reduce_by_log2(x);
  const Pack r = reduced.rest;
  const Pack growth = r + r * r * polynomial(r, series::kExpTail<2>);
  return {reduced.exponent, growth, exp_from(reduced, growth)};
}

ACCELIFE_INLINE Pack exp(Pack x) { return split_exp(x).value; }

ACCELIFE_INLINE Pack expm1(const SplitExp& split) {
  return select(split.exponent == 0, split.rest, split.value - 1);
}

// log(2^exponent mantissa), for a mantissa between 0.7 and 1.5.
ACCELIFE_INLINE Pack log_of_parts(Pack exponent, Pack mantissa) {
  const Pack s = (mantissa - 1) / (mantissa + 1);
  const Pack s2 = s * s;
  const Pack series = 2 * s + 2 * s * s2 * polynomial(s2, series::kAtanh);
  return exponent * kLog2High + (exponent * kLog2Low + series);
}

ACCELIFE_INLINE Pack log(Pack x) {
#if defined(ACCELIFE_INTRINSICS) && ACCELIFE_LANES == 8
  // These know of 0, infinity and negative numbers. Adding 0 turns -0 into 0.
  const Pack mantissa =
      _mm512_maskz_getmant_pd(0xFF, x + 0.0, _MM_MANT_NORM_p75_1p5, _MM_MANT_SIGN_nan);
  return log_of_parts(_mm512_maskz_getexp_pd(0xFF, x) - _mm512_maskz_getexp_pd(0xFF, mantissa),
                      mantissa);
#else
  constexpr std::uint64_t kOne = 0x3FF0000000000000ULL;
  constexpr std::uint64_t kRootHalf = 0x3FE6A09E667F3BCDULL;
  const Mask tiny = x < 0x1p-1000;
  // The shift splits x into a power of two and a mantissa between sqrt(1/2) and sqrt(2).
  const Bits shifted = bits_of(select(tiny, x * 0x1p100, x)) + (kOne - kRootHalf);
  const Pack mantissa = from_bits((shifted & 0x000FFFFFFFFFFFFFULL) + kRootHalf);
  const Pack exponent = from_bits((shifted >> 52) | 0x4330000000000000ULL) -
                        select(tiny, broadcast(0x1p52 + 1123), broadcast(0x1p52 + 1023));
  const Pack not_positive = select(x == 0, broadcast(-kInfinity), broadcast(kNaN));
  return select(x > 0, select(x < kInfinity, log_of_parts(exponent, mantissa), x), not_positive);
#endif
}

// log(sum), where sum is 1 + x rounded. For finite x > -1.
ACCELIFE_INLINE Pack log1p_given_sum(Pack x, Pack sum) { return log(sum) + (x - (sum - 1)) / sum; }

ACCELIFE_INLINE Pack log1p(Pack x) { return log1p_given_sum(x, 1 + x); }

// 1 - exp(x) for x <= 0, with the odds exp(x) / (1 - exp(x)) that its logarithm's derivatives need.
struct Complement {
  Pack value;
  Pack rounding;  // what the logarithm of that value lacks
  Pack odds;

  ACCELIFE_INLINE Pack logarithm() const { return log(value) + rounding; }
};

ACCELIFE_INLINE Complement complement_of_exp(Pack x) {
  const SplitExp split = split_exp(x);
  const Pack rest = 0 - expm1(split);
  const Pack inverse = 1 / rest;
  return {rest, select(x < -kLog2, ((1 - rest) - split.value) * inverse, Pack{}),
          split.value * inverse};
}

}  // namespace accelife::ACCELIFE_ISA

// A jet is a value with its first and second derivatives in K variables, for a pack of points.
// Arithmetic on jets applies the chain rule, so a formula is written once and differentiates
// itself. Jet<0> is the value alone. The order of the parts is that of jet_parts().
#pragma once

#include "core/numeric/elementary_simd.h"

namespace accelife::ACCELIFE_ISA {

template <int K>
struct Jet {
  static constexpr int kParts = jet_parts(K);
  Pack part[kParts];  // std::array drops the vector attribute

  ACCELIFE_INLINE Pack value() const { return part[0]; }

  ACCELIFE_INLINE static Jet constant(Pack value) {
    Jet result;
    result.part[0] = value;
    ACCELIFE_UNROLL
    for (int i = 1; i < kParts; ++i) result.part[i] = Pack{};
    return result;
  }

  ACCELIFE_INLINE static Jet variable(int index, Pack value) {
    Jet result = constant(value);
    if (index < K) result.part[gradient_part(index)] = broadcast(1);
    return result;
  }

  // The exponential of variable `index`, where it has this value.
  ACCELIFE_INLINE static Jet exponential(int index, Pack value) {
    Jet result = constant(value);
    if (index < K) {
      result.part[gradient_part(index)] = value;
      result.part[hessian_part(K, index, index)] = value;
    }
    return result;
  }

  // exp(variable 0) f(variable 1), given that and its two derivatives in variable 1. Arithmetic on
  // jets would spend most of its work on zeros.
  ACCELIFE_INLINE static Jet proportional(Pack value, Pack first, Pack second) {
    Jet result = exponential(0, value);
    if constexpr (K > 1) {
      result.part[gradient_part(1)] = result.part[hessian_part(K, 1, 0)] = first;
      result.part[hessian_part(K, 1, 1)] = second;
    }
    return result;
  }
};

// f(x), given f and its two derivatives at the value of x.
template <int K>
ACCELIFE_INLINE Jet<K> chain(const Jet<K>& x, Pack value, Pack first, Pack second) {
  Jet<K> result;
  result.part[0] = value;
  ACCELIFE_UNROLL
  for (int i = 0; i < K; ++i) {
    result.part[gradient_part(i)] = first * x.part[gradient_part(i)];
    const Pack curvature = second * x.part[gradient_part(i)];
    ACCELIFE_UNROLL
    for (int j = 0; j <= i; ++j) {
      const int both = hessian_part(K, i, j);
      result.part[both] = first * x.part[both] + curvature * x.part[gradient_part(j)];
    }
  }
  return result;
}

// f(x, y), where y is the last variable and x is free of it, given f as a jet in those two. A long
// formula costs less in them.
template <int K>
ACCELIFE_INLINE Jet<K> compose(const Jet<K == 0 ? 0 : 2>& f, const Jet<K>& x) {
  if constexpr (K == 0) {
    return f;
  } else {
    constexpr int kLast = K - 1;
    Jet<K> result = chain(x, f.value(), f.part[gradient_part(0)], f.part[hessian_part(2, 0, 0)]);
    result.part[gradient_part(kLast)] = f.part[gradient_part(1)];
    result.part[hessian_part(K, kLast, kLast)] = f.part[hessian_part(2, 1, 1)];
    ACCELIFE_UNROLL
    for (int i = 0; i < kLast; ++i) {
      result.part[hessian_part(K, kLast, i)] =
          f.part[hessian_part(2, 1, 0)] * x.part[gradient_part(i)];
    }
    return result;
  }
}

template <int K>
ACCELIFE_INLINE Jet<K> operator*(const Jet<K>& x, const Jet<K>& y) {
  Jet<K> result;
  result.part[0] = x.value() * y.value();
  ACCELIFE_UNROLL
  for (int i = 0; i < K; ++i) {
    const int di = gradient_part(i);
    result.part[di] = x.value() * y.part[di] + y.value() * x.part[di];
    ACCELIFE_UNROLL
    for (int j = 0; j <= i; ++j) {
      const int dj = gradient_part(j);
      const int both = hessian_part(K, i, j);
      result.part[both] = x.value() * y.part[both] + y.value() * x.part[both] +
                          x.part[di] * y.part[dj] + x.part[dj] * y.part[di];
    }
  }
  return result;
}

template <int K>
ACCELIFE_INLINE Jet<K> operator+(Jet<K> x, const Jet<K>& y) {
  ACCELIFE_UNROLL
  for (int i = 0; i < Jet<K>::kParts; ++i) x.part[i] += y.part[i];
  return x;
}

template <int K>
ACCELIFE_INLINE Jet<K> operator-(Jet<K> x, const Jet<K>& y) {
  ACCELIFE_UNROLL
  for (int i = 0; i < Jet<K>::kParts; ++i) x.part[i] -= y.part[i];
  return x;
}

template <int K>
ACCELIFE_INLINE Jet<K> select(Mask mask, Jet<K> yes, const Jet<K>& no) {
  ACCELIFE_UNROLL
  for (int i = 0; i < Jet<K>::kParts; ++i) yes.part[i] = select(mask, yes.part[i], no.part[i]);
  return yes;
}

// A constant, which stands on the right, is a Pack or a double.
template <int K, class Constant>
ACCELIFE_INLINE Jet<K> operator*(Jet<K> x, Constant factor) {
  ACCELIFE_UNROLL
  for (int i = 0; i < Jet<K>::kParts; ++i) x.part[i] *= factor;
  return x;
}

template <int K, class Constant>
ACCELIFE_INLINE Jet<K> operator+(Jet<K> x, Constant term) {
  x.part[0] += term;
  return x;
}

template <int K, class Constant>
ACCELIFE_INLINE Jet<K> operator-(Jet<K> x, Constant term) {
  x.part[0] -= term;
  return x;
}

template <int K>
ACCELIFE_INLINE Jet<K> operator-(const Jet<K>& x) {
  return x * -1.0;
}

template <int K>
ACCELIFE_INLINE Jet<K> exp(const Jet<K>& x) {
  const Pack value = exp(x.value());
  return chain(x, value, value, value);
}

template <int K>
ACCELIFE_INLINE Jet<K> expm1(const Jet<K>& x) {
  const SplitExp split = split_exp(x.value());
  return chain(x, expm1(split), split.value, split.value);
}

template <int K>
ACCELIFE_INLINE Jet<K> reciprocal(const Jet<K>& x) {
  const Pack inverse = 1 / x.value();
  return chain(x, inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
}

// Through the relative derivatives of x, whose squares stay in range however small x is.
template <int K>
ACCELIFE_INLINE Jet<K> log(const Jet<K>& x) {
  return chain(x * (1 / x.value()), log(x.value()), broadcast(1), broadcast(-1));
}

template <int K>
ACCELIFE_INLINE Jet<K> log1p(const Jet<K>& x) {
  return chain(x * (1 / (1 + x.value())), log1p(x.value()), broadcast(1), broadcast(-1));
}

}  // namespace accelife::ACCELIFE_ISA

#include "core/numeric/special.h"

#include "core/numeric/quadrature.h"
#include "core/numeric/scalar.h"
#include "core/numeric/series.h"

namespace accelife {
namespace {

// From here on, Stirling's series has all the digits.
constexpr double kStirlingFrom = 15;
// Its coefficients, of 1 / x, 1 / x^3 and so on.
constexpr std::array<double, 7> kStirling = {1.0 / 12,   -1.0 / 360,      1.0 / 1260, -1.0 / 1680,
                                             1.0 / 1188, -691.0 / 360360, 1.0 / 156};

// A number with two derivatives in one variable.
struct Dual {
  double value;
  double first = 0;
  double second = 0;
};

Dual operator+(Dual x, Dual y) {
  return {x.value + y.value, x.first + y.first, x.second + y.second};
}
Dual operator+(Dual x, double y) { return {x.value + y, x.first, x.second}; }
Dual operator*(Dual x, double y) { return {x.value * y, x.first * y, x.second * y}; }
Dual operator-(Dual x) { return x * -1; }
Dual operator-(Dual x, Dual y) { return x + -y; }
Dual operator*(Dual x, Dual y) {
  return {x.value * y.value, x.first * y.value + x.value * y.first,
          x.second * y.value + 2 * x.first * y.first + x.value * y.second};
}

Dual chain(Dual x, const Derivatives& f) {
  return {f[0], f[1] * x.first, f[1] * x.second + f[2] * x.first * x.first};
}

Dual exp_of(Dual x) {
  const double value = std::exp(x.value);
  return value == 0 ? Dual{0} : chain(x, {value, value, value});
}

Dual log_of(Dual x) { return chain(x * (1 / x.value), {std::log(x.value), 1, -1}); }

Dual inverse_of(Dual x) {
  const double inverse = 1 / x.value;
  return chain(x * inverse, {1, -1, 2}) * inverse;
}

Derivatives parts_of(Dual x) { return {x.value, x.first, x.second, kNaN}; }

// A polynomial with these coefficients, lowest first, by Horner's rule.
template <std::size_t N>
Derivatives polynomial_at(double x, const std::array<double, N>& coefficients) {
  Derivatives sum = {};
  for (std::size_t i = N; i-- > 0;) {
    sum = {sum[0] * x + coefficients[i], sum[1] * x + sum[0], sum[2] * x + 2 * sum[1],
           sum[3] * x + 3 * sum[2]};
  }
  return sum;
}

Dual log_density(Dual q, double w) {
  // A block of points has one q.
  thread_local double last_q = kNaN;
  thread_local Derivatives last_error;
  if (q.value != last_q) last_error = stirling_error(last_q = q.value);
  return -(chain(q * w, exp_remainder(q.value * w)) * (w * w) + chain(q, last_error) +
           kLogRootTwoPi);
}

// The two expansions of the incomplete gamma function, each over x^a exp(-x) / gamma(a). They need
// more terms the larger a is.
constexpr int kMostTerms = 500;

Dual lower_series(Dual a, Dual x) {
  Dual term = inverse_of(a);
  Dual sum = term;
  for (int n = 1; n < kMostTerms && term.value > 1e-17 * sum.value; ++n) {
    term = term * (x * inverse_of(a + n));
    sum = sum + term;
  }
  return sum;
}

// Legendre's continued fraction, as the sum of the changes in its convergents (Steed's method).
Dual upper_fraction(Dual a, Dual x) {
  Dual denominator = x - a + 1;
  Dual ratio = inverse_of(denominator);
  Dual change = ratio;
  Dual sum = change;
  // The fraction ends where a is a whole number, but its derivatives go on.
  const auto matters = [&] {
    return std::abs(change.value) + 1e-3 * (std::abs(change.first) + std::abs(change.second)) >
           1e-16 * sum.value;
  };
  for (int n = 1; n < kMostTerms && matters(); ++n) {
    denominator = denominator + 2;
    const Dual part = (a + -n) * ratio * n;
    ratio = inverse_of(denominator + part);
    change = -(change * (part * ratio));
    sum = sum + change;
  }
  return sum;
}

// The survival over the density, for w >= 0 and a small q, where the density is nearly normal.
Dual mills_ratio(Dual q, double w) {
  constexpr double kNegligible = 42;  // a fall in the log density
  constexpr int kPanels = 3;
  const Dual growth = exp_of(q * w);
  const Dual slope = (q * w * chain(q * w, exp_remainder(q.value * w)) + 1) * w;
  const auto fall = [&](double s) {
    return growth * chain(q * s, exp_remainder(q.value * s)) * (s * s) + slope * s;
  };
  double reach = 2 * kNegligible /
                 (slope.value + std::hypot(slope.value, std::sqrt(2 * kNegligible * growth.value)));
  if (!(reach > 0)) return inverse_of(slope);
  if (q.value < 0) reach *= kNegligible / fall(reach).value;
  Dual sum = {0};
  for (int panel = 0; panel < kPanels; ++panel) {
    for_each_gauss_node(reach * panel / kPanels, reach * (panel + 1) / kPanels,
                        [&](double s, double weight) { sum = sum + exp_of(-fall(s)) * weight; });
  }
  return sum;
}

struct OuterTail {
  Dual log_share;
  bool upper;
};

// The tail beyond w that holds less than about half.
OuterTail outer_tail(Dual q, double w) {
  constexpr double kNearlyNormal = 0.1;
  const Dual density = log_density(q, w);
  if (density.value < -1e18) return {density, w > 0};
  if (std::abs(q.value) < kNearlyNormal) {
    return {density + log_of(w > 0 ? mills_ratio(q, w) : mills_ratio(-q, -w)), w > 0};
  }
  const Dual a = inverse_of(q * q);
  const Dual x = a * exp_of(q * w);
  const bool below = x.value < a.value + 2;
  const Dual sum = below ? lower_series(a, x) : upper_fraction(a, x);
  return {density + log_of(sum * inverse_of(q.value < 0 ? -q : q)), below == (q.value < 0)};
}

}  // namespace

Derivatives log1p_relative(double x) {
  static constexpr auto kSeries = series::tabulate<26>(
      [](std::size_t i) { return (i % 2 == 0 ? 1 : -1) / static_cast<double>(i + 1); });
  if (std::abs(x) < 0.15) return polynomial_at(x, kSeries);
  const double slope = 1 / (1 + x);
  const double value = std::log1p(x) / x;
  const double first = (slope - value) / x;
  const double second = (-square(slope) - 2 * first) / x;
  return {value, first, second, (2 * slope * square(slope) - 3 * second) / x};
}

Derivatives exp_remainder(double x) {
  static constexpr auto kSeries =
      series::tabulate<16>([](std::size_t i) { return 1 / series::factorial(i + 2); });
  if (std::abs(x) < 0.5) return polynomial_at(x, kSeries);
  const double growth = std::exp(x);
  const double inverse = 1 / x;
  if (growth == kInfinity) return {growth, growth, growth, kNaN};
  const double value = (growth - 1 - x) * inverse * inverse;
  const double first = ((growth - 1) * inverse - 2 * value) * inverse;
  return {value, first, ((growth - 2 * value) * inverse - 4 * first) * inverse, kNaN};
}

Derivatives log_gamma_function(double x) {
  if (!(x > 0)) return {kNaN, kNaN, kNaN, kNaN};
  Derivatives sum = {};
  double product = 1;
  while (x < kStirlingFrom) {
    const double inverse = 1 / x;
    product *= x;
    sum = {0, sum[1] - inverse, sum[2] + square(inverse), sum[3] - 2 * inverse * square(inverse)};
    x += 1;
  }
  const double inverse = 1 / x;
  const double log_x = std::log(x);
  sum = {(x - 0.5) * log_x - x + kLogRootTwoPi - std::log(product), sum[1] + log_x - inverse / 2,
         sum[2] + inverse * (1 + inverse / 2), sum[3] - square(inverse) * (1 + inverse)};
  double power = inverse;
  for (std::size_t i = 0; i < kStirling.size(); ++i) {
    double term = kStirling[i] * power;
    for (std::size_t k = 0; k < sum.size(); ++k) {
      sum[k] += term;
      term *= -static_cast<double>(2 * i + 1 + k) * inverse;
    }
    power *= square(inverse);
  }
  return sum;
}

Derivatives stirling_error(double q) {
  const Dual inverse = Dual{q, 1} * Dual{q, 1};
  if (inverse.value < 1 / kStirlingFrom) {
    return parts_of(inverse *
                    chain(inverse * inverse, polynomial_at(square(inverse.value), kStirling)));
  }
  const Dual a = inverse_of(inverse);
  return parts_of(chain(a, log_gamma_function(a.value)) - (a + -0.5) * log_of(a) + a +
                  -kLogRootTwoPi);
}

Derivatives log_gamma_log_cumhaz(double q, double w) {
  if (!std::isfinite(q) || std::isnan(w)) return {kNaN, kNaN, kNaN, kNaN};
  if (std::isinf(w)) return {w, 0, 0, kNaN};
  const auto [log_share, upper] = outer_tail({q, 1}, w);
  if (upper) return parts_of(log_of(-log_share));
  if (log_share.value < -37) return parts_of(log_share);
  const double odds = 1 / std::expm1(-log_share.value);
  return parts_of(log_of(chain(log_share, {-log1mexp(log_share.value), odds, odds * (1 + odds)})));
}

}  // namespace accelife

// Constants and stable primitives on single numbers.
#pragma once

#include <cmath>
#include <limits>

namespace accelife {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kPi = 3.14159265358979323846;
constexpr double kLog2 = 0.69314718055994530942;
constexpr double kLogRootTwoPi = 0.91893853320467274178;

struct Range {
  double lower;
  double upper;
};

constexpr double square(double x) { return x * x; }

// log(1 - exp(x)) for x <= 0, with the switch point of Maechler (2012).
inline double log1mexp(double x) {
  return x > -kLog2 ? std::log(-std::expm1(x)) : std::log1p(-std::exp(x));
}

// log(1 + exp(x)) for any x.
inline double log1pexp(double x) {
  return x > 0 ? x + std::log1p(std::exp(-x)) : std::log1p(std::exp(x));
}

// log(exp(x) + exp(y)).
inline double log_sum_exp(double x, double y) {
  const double larger = x > y ? x : y;
  return std::isinf(larger) ? larger : larger + log1pexp(-std::abs(x - y));
}

// (exp(x) - 1) / x, continuous through 0.
inline double exprel(double x) { return x == 0 ? 1 : std::expm1(x) / x; }

// log F from log H, where F = 1 - exp(-H). Holds where H itself underflows.
inline double log_cdf_from_log_cumhaz(double log_cumhaz) {
  return log_cumhaz < -40 ? log_cumhaz : log1mexp(-std::exp(log_cumhaz));
}

// The inverse of the above, for log F <= 0.
inline double log_cumhaz_from_log_cdf(double log_cdf) {
  return log_cdf < -40 ? log_cdf : std::log(-log1mexp(log_cdf));
}

}  // namespace accelife

#include "core/objective/prior.h"

#include <algorithm>

namespace accelife {

Range Prior::support(Scale scale) const {
  Range values = {0, kInfinity};
  if (kind == Kind::kFlat || kind == Kind::kNormal) values.lower = -kInfinity;
  if (kind == Kind::kBeta) values.upper = 1;
  if (kind == Kind::kUniform) values = {first, second};
  if (scale == Scale::kPlain) return values;
  if (scale == Scale::kSquared)
    return {square(std::max(values.lower, 0.0)), square(std::max(values.upper, 0.0))};
  return {std::log(std::max(values.lower, 0.0)), std::log(std::max(values.upper, 0.0))};
}

double Prior::centre(Scale scale) const {
  if (scale == Scale::kSquared) return std::exp(2 * centre(Scale::kLogged));
  const bool logged = scale == Scale::kLogged;
  if (kind == Kind::kLognormal) return logged ? first : std::exp(first);
  double value = logged ? std::max(first, second / 2) : first;
  if (kind == Kind::kGamma) value = first / second;
  if (kind == Kind::kBeta) value = first / (first + second);
  if (kind == Kind::kUniform) value = (logged ? std::max(first, 0.0) : first) / 2 + second / 2;
  return logged ? std::log(value) : value;
}

double Prior::order_at_zero() const {
  if (kind == Kind::kGamma || kind == Kind::kBeta) return first;
  if (kind == Kind::kLognormal) return kInfinity;
  // A normal that is cut so far out leaves nothing near 0.
  if (kind == Kind::kNormal && first > 6 * second) return kInfinity;
  return is_flat() ? 0 : 1;
}

double Prior::log_density(double link, Scale scale, double& slope) const {
  if (scale == Scale::kSquared) {
    const double root = std::sqrt(link);
    const double of_root = log_density(root, Scale::kPlain, slope);
    slope = (slope - 1 / root) / (2 * root);
    return of_root - std::log(root);
  }
  const bool logged = scale == Scale::kLogged;
  const auto value = [&] { return logged ? std::exp(link) : link; };
  const auto log_value = [&] { return logged ? link : std::log(link); };
  // The density is the value to this power, times exp(rest).
  double power = logged && !is_flat() ? 1 : 0;
  double rest = 0;
  slope = 0;
  if (kind == Kind::kNormal) {
    const double x = value();
    const double z = (x - first) / second;
    rest = -z * z / 2;
    slope = -z * ((logged ? x : 1) / second);
  } else if (kind == Kind::kLognormal) {
    const double z = (log_value() - first) / second;
    power -= 1;
    rest = -z * z / 2;
    slope = -z / (logged ? second : second * link);
  } else if (kind == Kind::kGamma) {
    power += first - 1;
    rest = -second * value();
    slope = logged ? rest : -second;
  } else if (kind == Kind::kBeta) {
    const double left = logged ? -std::expm1(link) : 1 - link;
    power += first - 1;
    rest = (second - 1) * std::log(left);
    slope = (1 - second) * (logged ? value() : 1) / left;
  }
  if (power == 0) return rest;
  slope += logged ? power : power / link;
  return rest + power * log_value();
}

}  // namespace accelife

#include "core/bayes/coordinates.h"

namespace accelife {
namespace {

// How far inside its range a link is brought: a share of the width, or of the unit.
constexpr double kInside = 0.02;

// The logistic function with its complement, and log(1 + exp(x)), from one exponential.
struct Logistic {
  explicit Logistic(double x) {
    const double odds = std::exp(-std::abs(x));
    const double most = 1 / (1 + odds);
    const double rest = std::log1p(odds);
    value = x > 0 ? most : odds * most;
    complement = x > 0 ? odds * most : most;
    softplus = std::max(x, 0.0) + rest;
    log_value = std::min(x, 0.0) - rest;
  }

  double value, complement, softplus, log_value;
};

}  // namespace

Range Coordinates::range_of(int k) {
  Range range = {-kInfinity, kInfinity};
  Slopes& slopes = slopes_[k];
  const auto tighten = [&](const std::vector<End>& ends, double side, double& value,
                           const End*& nearest) {
    for (const End& end : ends) {
      const double here = end.at(link_);
      if (&end != ends.data() && !(side * here < side * value)) continue;
      value = here;
      nearest = &end;
    }
  };
  tighten(axes_[k].floors, -1, range.lower, slopes.floor);
  tighten(axes_[k].ceilings, 1, range.upper, slopes.ceiling);
  return range;
}

// Returns the logarithm of the link's derivative.
double Coordinates::place(int k, double x) {
  const Axis& axis = axes_[k];
  Slopes& slopes = slopes_[k];
  double& link = link_[axis.coefficient];
  if (axis.sides() == 0) {
    const double log_unit = axis.log_unit.at(link_);
    slopes.by_own = std::exp(log_unit);
    slopes.by_log_unit = slopes.by_own * x;
    link = axis.origin.at(link_) + slopes.by_log_unit;
    return log_unit;
  }
  const Range range = range_of(k);
  const Logistic curve(x);
  if (axis.sides() == 1) {
    const double log_unit = axis.log_unit.at(link_);
    const double unit = (axis.floors.empty() ? -1 : 1) * std::exp(log_unit);
    slopes.by_own = unit * curve.value;
    slopes.jacobian_by_own = curve.complement;
    slopes.by_log_unit = unit * curve.softplus;
    link = (axis.floors.empty() ? range.upper : range.lower) + slopes.by_log_unit;
    return log_unit + curve.log_value;
  }
  slopes.width = range.upper - range.lower;
  slopes.share = curve.value;
  slopes.by_own = slopes.width * curve.value * curve.complement;
  slopes.jacobian_by_own = curve.complement - curve.value;
  link = x > 0 ? range.upper - slopes.width * curve.complement
               : range.lower + slopes.width * curve.value;
  return std::log(slopes.width) + curve.log_value - curve.softplus;
}

double Coordinates::move_to(const Vector& x) {
  double log_jacobian = 0;
  for (int k = 0; k < size(); ++k) log_jacobian += place(k, x[k]);
  return log_jacobian;
}

void Coordinates::pull_back(Vector& by_link, Vector& gradient) const {
  gradient.assign(size());
  for (int k = size() - 1; k >= 0; --k) {
    const Axis& axis = axes_[k];
    const Slopes& slopes = slopes_[k];
    const double pull = by_link[axis.coefficient];
    gradient[k] = pull * slopes.by_own - slopes.jacobian_by_own;
    if (axis.sides() == 2) {
      slopes.floor->add_gradient(pull * (1 - slopes.share) + 1 / slopes.width, link_, by_link);
      slopes.ceiling->add_gradient(pull * slopes.share - 1 / slopes.width, link_, by_link);
      continue;
    }
    axis.log_unit.add_gradient(pull * slopes.by_log_unit - 1, link_, by_link);
    if (axis.sides() == 0) {
      axis.origin.add_gradient(pull, link_, by_link);
    } else {
      (axis.floors.empty() ? slopes.ceiling : slopes.floor)->add_gradient(pull, link_, by_link);
    }
  }
}

Vector Coordinates::of_link(const Vector& link) {
  Vector x(size());
  for (int k = 0; k < size(); ++k) {
    const Axis& axis = axes_[k];
    const double wanted = link[axis.coefficient];
    const Range range = range_of(k);
    const double above = wanted - range.lower;
    const double below = range.upper - wanted;
    const double unit = axis.sides() == 2 ? above + below : std::exp(axis.log_unit.at(link_));
    const double room = std::min(above, below) / unit;
    const double inside = room > 1e-12 ? room : kInside;
    if (axis.sides() == 0) x[k] = (wanted - axis.origin.at(link_)) / unit;
    if (axis.sides() == 1) x[k] = inside + log1mexp(-inside);
    if (axis.sides() == 2) x[k] = (above < below ? 1 : -1) * std::log(inside / (1 - inside));
    place(k, x[k]);
  }
  return x;
}

void Coordinates::bend_to(const Gaussian& guess) {
  for (int k = 0; k < size(); ++k) {
    if (axes_[k].sides() != 1) continue;
    const double spread = std::sqrt(guess.covariance(k, k)) * Logistic(guess.centre[k]).value;
    if (spread > 0 && spread < kInfinity) axes_[k].log_unit.add_constant(std::log(spread));
  }
}

}  // namespace accelife

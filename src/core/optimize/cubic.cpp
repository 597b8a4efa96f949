#include "core/optimize/cubic.h"

namespace accelife {

Cubic::Cubic(Function& function, const Vector& centre, const Box& box)
    : centre_(centre), free_(box.free()) {
  constexpr double kStep = 1e-6;
  function.expand(centre, at_centre_);
  Expansion beside;
  for (const int k : free_) {
    Vector x = centre;
    const double step = x[k] + kStep <= box.upper[k] ? kStep : -kStep;
    x[k] += step;
    function.expand(x, beside);
    Matrix& slope = third_.emplace_back(centre.size());
    for (const int i : free_) {
      for (const int j : free_)
        slope(i, j) = (beside.hessian(i, j) - at_centre_.hessian(i, j)) / step;
    }
  }
}

Vector Cubic::step_to(const Vector& x) const {
  Vector step(x.size());
  for (const int i : free_) step[i] = x[i] - centre_[i];
  return step;
}

Matrix Cubic::hessian_change(const Vector& step) const {
  Matrix change(step.size());
  for (int k = 0; k < free_.size(); ++k) {
    for (const int i : free_) {
      for (const int j : free_) change(i, j) += third_[k](i, j) * step[free_[k]];
    }
  }
  return change;
}

double Cubic::value(const Vector& x) {
  Expansion there;
  expand(x, there);
  return there.value;
}

void Cubic::expand(const Vector& x, Expansion& result) {
  const Vector step = step_to(x);
  const Matrix change = hessian_change(step);
  const Matrix& hessian = at_centre_.hessian;
  result.reset(x.size());
  for (const int i : free_) {
    result.gradient[i] = at_centre_.gradient[i];
    result.value += at_centre_.gradient[i] * step[i];
    for (const int j : free_) {
      result.hessian(i, j) = hessian(i, j) + change(i, j);
      result.gradient[i] += (hessian(i, j) + change(i, j) / 2) * step[j];
      result.value += step[i] * (hessian(i, j) / 2 + change(i, j) / 6) * step[j];
    }
  }
}

// Each term of the series is smaller than the last by about the share by which the curvature has
// changed. In case that vanishes by symmetry, the share is taken to be at least the step.
bool Cubic::holds_at(const Vector& x, double tolerance) const {
  const Vector step = step_to(x);
  const Matrix change = hessian_change(step);
  const Matrix& hessian = at_centre_.hessian;
  double length = 0;
  for (const int i : free_) length = std::max(length, std::abs(step[i]));
  const double allowed = std::sqrt(tolerance / length);
  for (const int i : free_) {
    for (const int j : free_) {
      const double size = std::sqrt(std::abs(hessian(i, i) * hessian(j, j)));
      if (!(std::abs(change(i, j)) <= allowed * size)) return false;
    }
  }
  return length <= allowed;
}

}  // namespace accelife

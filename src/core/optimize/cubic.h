// A function near one point, by its Taylor series to the third order.
#pragma once

#include <vector>

#include "core/optimize/function.h"

namespace accelife {

class Cubic final : public Function {
 public:
  // The third derivatives are differences of Hessians, taken within the box.
  Cubic(Function& function, const Vector& centre, const Box& box);

  // Both leave out the function's value at the centre, whose rounding would hide small changes.
  double value(const Vector& x) override;
  void expand(const Vector& x, Expansion& result) override;

  // Is the series's slope right at x, so nearly that a minimum there is within `tolerance`?
  bool holds_at(const Vector& x, double tolerance) const;

 private:
  Vector step_to(const Vector& x) const;
  Matrix hessian_change(const Vector& step) const;

  Vector centre_;
  Expansion at_centre_;
  Subset free_;
  std::vector<Matrix> third_;  // for each free coordinate
};

}  // namespace accelife

// Keeps a search from wandering along a direction in which the function is level.
#pragma once

#include "core/optimize/function.h"

namespace accelife {

// A function plus a slight pull towards a point: `stiffness` over a distance of 1 + |x|.
class Anchored final : public Function {
 public:
  Anchored(Function& inner, const Vector& anchor, double stiffness)
      : inner_(inner), anchor_(anchor), stiffness_(stiffness) {}

  double value(const Vector& x) override { return inner_.value(x) + pull(x); }

  void expand(const Vector& x, Expansion& result) override {
    inner_.expand(x, result);
    result.value += pull(x);
    for (int i = 0; i < x.size(); ++i) {
      result.gradient[i] += curvature(i) * (x[i] - anchor_[i]);
      result.hessian(i, i) += curvature(i);
    }
  }

  double pull(const Vector& x) const {
    double sum = 0;
    for (int i = 0; i < x.size(); ++i) sum += curvature(i) * square(x[i] - anchor_[i]) / 2;
    return sum;
  }

 private:
  double curvature(int i) const { return stiffness_ / square(1 + std::abs(anchor_[i])); }

  Function& inner_;
  Vector anchor_;
  double stiffness_;
};

}  // namespace accelife

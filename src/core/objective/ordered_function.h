// A function whose value, gradient and Hessian come from one routine, taken to the order wanted.
#pragma once

#include "core/family/family.h"
#include "core/optimize/function.h"

namespace accelife {

class OrderedFunction : public Function {
 public:
  double value(const Vector& working) final {
    Expansion total;
    evaluate(working, Order::kValue, total);
    return total.value;
  }

  void expand(const Vector& working, Expansion& result) final {
    evaluate(working, Order::kHessian, result);
  }

  double value_and_gradient(const Vector& working, Vector& gradient) final {
    Expansion total;
    evaluate(working, Order::kGradient, total);
    gradient = total.gradient;
    return total.value;
  }

 private:
  virtual void evaluate(const Vector& working, Order order, Expansion& total) = 0;
};

}  // namespace accelife

// A constant plus multiples of some link coefficients.
#pragma once

#include <vector>

#include "core/model/layout.h"

namespace accelife {

class Affine {
 public:
  Affine() = default;
  explicit Affine(double constant) : constant_(constant) {}

  // The logarithm of all that multiplies a predictor's intercept, or what a linear law adds to it,
  // where `value_of` gives the value of a column.
  template <class ValueOf>
  static Affine factor_of(const Predictor& predictor, ValueOf value_of) {
    Affine result;
    predictor.for_each_factor([&](const Predictor& factor, double power) {
      if (factor.offset >= 0) result.constant_ += power * value_of(factor.offset);
      for (const auto [j, column] : factor.slopes) result.add_term(j, power * value_of(column));
    });
    return result;
  }

  Affine& add_constant(double constant) {
    constant_ += constant;
    return *this;
  }
  Affine& add_term(int coefficient, double weight) {
    if (weight != 0) terms_.push_back({coefficient, weight});
    return *this;
  }
  Affine& add(const Affine& other, double weight) {
    for (const Term term : other.terms_) add_term(term.coefficient, weight * term.weight);
    return add_constant(weight * other.constant_);
  }

  double at(const Vector& link) const {
    double sum = constant_;
    for (const Term term : terms_) sum += term.weight * link[term.coefficient];
    return sum;
  }
  void add_gradient(double weight, Vector& gradient) const {
    for (const Term term : terms_) gradient[term.coefficient] += weight * term.weight;
  }

 private:
  struct Term {
    int coefficient;
    double weight;
  };

  double constant_ = 0;
  std::vector<Term> terms_;
};

}  // namespace accelife

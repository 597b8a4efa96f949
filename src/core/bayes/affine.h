// Functions of the link coefficients, with their gradients: affine ones, and those nearly so.
#pragma once

#include <vector>

#include "core/data/sample.h"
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

inline Affine factor_at(const Predictor& predictor, const Stresses& stresses, std::size_t row) {
  return Affine::factor_of(predictor, [&](int column) { return stresses.columns[column][row]; });
}

inline Affine factor_at(const Predictor& predictor, const Vector& columns) {
  return Affine::factor_of(predictor, [&](int column) { return columns[column]; });
}

// An affine function, plus multiples of exp(f) and of log(exp(f) + exp(g) + ...) for some others.
class Curved : private Affine {
 public:
  Curved() = default;
  explicit Curved(Affine plain) : Affine(std::move(plain)) {}

  using Affine::add;
  using Affine::add_constant;
  void add_exponential(Affine power, double weight) {
    exponentials_.push_back({std::move(power), weight});
  }
  void add_log_sum(std::vector<Affine> parts, double weight) {
    sums_.push_back({std::move(parts), weight});
  }

  double at(const Vector& link) const {
    double value = Affine::at(link);
    for (const LogSum& sum : sums_) value += sum.weight * sum.at(link);
    for (const auto& [power, own] : exponentials_) value += own * std::exp(power.at(link));
    return value;
  }
  void add_gradient(double weight, const Vector& link, Vector& gradient) const {
    Affine::add_gradient(weight, gradient);
    for (const auto& [power, own] : exponentials_)
      power.add_gradient(weight * own * std::exp(power.at(link)), gradient);
    for (const LogSum& sum : sums_) {
      const double whole = sum.at(link);
      for (const Affine& part : sum.parts)
        part.add_gradient(weight * sum.weight * std::exp(part.at(link) - whole), gradient);
    }
  }

 private:
  struct LogSum {
    std::vector<Affine> parts;
    double weight;

    double at(const Vector& link) const {
      double most = -kInfinity;
      for (const Affine& part : parts) most = std::max(most, part.at(link));
      double sum = 0;
      for (const Affine& part : parts) sum += std::exp(part.at(link) - most);
      return most + std::log(sum);
    }
  };

  std::vector<LogSum> sums_;
  std::vector<std::pair<Affine, double>> exponentials_;
};

}  // namespace accelife

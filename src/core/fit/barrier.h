// Keeps a search where a linear law's rate is positive.
#pragma once

#include <vector>

#include "core/model/coding.h"

namespace accelife {

// A function less `height` times the mean of log r over some rows. It is infinite where a linear
// law's rate is not positive at one of them, even at height 0.
class BehindBarrier final : public Function {
 public:
  BehindBarrier(Function& inner, const Coding& coding, const Stresses& stresses,
                const std::vector<std::size_t>& rows, double height)
      : inner_(inner),
        coding_(coding),
        rate_(coding.layout->rate()),
        stresses_(stresses),
        rows_(rows),
        weight_(height / static_cast<double>(rows.size())) {}

  double value(const Vector& working) override {
    const double wall = barrier(working);
    return wall < kInfinity ? wall + inner_.value(working) : wall;
  }

  void expand(const Vector& working, Expansion& result) override {
    const double wall = barrier(working);
    if (wall < kInfinity) {
      inner_.expand(working, result);
    } else {
      result.reset(working.size());
    }
    result.value += wall;
    if (weight_ == 0) return;
    for (const std::size_t row : rows_) {
      const double inverse = 1 / (1 + coding_.combination(rate_, working, stresses_, row));
      for (const auto [j, column] : rate_.slopes) {
        const double pull = weight_ * inverse * coding_.coded(stresses_, row, column);
        result.gradient[j] -= pull;
        for (const auto [k, other] : rate_.slopes) {
          result.hessian(j, k) += pull * inverse * coding_.coded(stresses_, row, other);
        }
      }
    }
  }

 private:
  double barrier(const Vector& working) const {
    double sum = 0;
    for (const std::size_t row : rows_) {
      const double excess = coding_.combination(rate_, working, stresses_, row);
      if (!(excess > -1)) return kInfinity;
      if (weight_ > 0) sum -= weight_ * std::log1p(excess);
    }
    return sum;
  }

  Function& inner_;
  const Coding& coding_;
  const Predictor& rate_;
  const Stresses& stresses_;
  const std::vector<std::size_t>& rows_;
  double weight_;
};

}  // namespace accelife

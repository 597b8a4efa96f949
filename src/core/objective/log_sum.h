// The loss -log(sum of w exp(-x)), where each x is a loss itself. It serves an unknown cause, a
// cause within an interval, and the nodes of a batch's effect.
//
// If each term has the share p of the sum, the gradient is the mean of the terms' gradients under
// p, and the Hessian is the mean of theirs less the covariance of those gradients.
#pragma once

#include "core/family/family.h"
#include "core/optimize/function.h"

namespace accelife {

// Gives an expansion zeros for the parts of this order, and no others.
inline void clear_to(Order order, int size, Expansion& expansion) {
  expansion.value = 0;
  expansion.gradient.assign(order >= Order::kGradient ? size : 0);
  expansion.hessian.assign(order == Order::kHessian ? size : 0);
}

// The derivatives of that loss.
class LogSum {
 public:
  void clear(Order order, int size) {
    clear_to(order, size, mean_);
    origin_.assign(0);
    shares_ = 0;
  }

  void add(double share, const Expansion& term) {
    // Measured from one of them, the gradients lose no digits in their covariance.
    if (origin_.size() == 0) origin_ = term.gradient;
    shares_ += share;
    Vector deviation = term.gradient;
    for (int i = 0; i < deviation.size(); ++i) {
      mean_.gradient[i] += share * (deviation[i] -= origin_[i]);
    }
    for (int i = 0; i < mean_.hessian.size(); ++i) {
      for (int j = 0; j <= i; ++j) {
        mean_.hessian(i, j) += share * (term.hessian(i, j) - deviation[i] * deviation[j]);
      }
    }
  }

  void add_to(Expansion& total, double weight) const {
    const double per_share = weight / shares_;
    for (int i = 0; i < origin_.size(); ++i) {
      const double shift = mean_.gradient[i] / shares_;
      total.gradient[i] += weight * (origin_[i] + shift);
      if (mean_.hessian.size() == 0) continue;
      for (int j = 0; j <= i; ++j) {
        const double entry = per_share * (mean_.hessian(i, j) + shift * mean_.gradient[j]);
        total.hessian(i, j) += entry;
        if (j < i) total.hessian(j, i) += entry;
      }
    }
  }

 private:
  Vector origin_;
  Expansion mean_;
  double shares_ = 0;
};

}  // namespace accelife

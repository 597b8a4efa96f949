// The sums that summarise a study's replicates.
#pragma once

#include "core/inference/interval.h"

namespace accelife {

// Running sums of some numbers, NaN left out. They are taken about the first number, which keeps
// the digits of a small variance.
class Moments {
 public:
  void add(double value) {
    if (std::isnan(value)) return;
    if (count_ == 0 && std::isfinite(value)) origin_ = value;
    ++count_;
    sum_ += value - origin_;
    squares_ += square(value - origin_);
  }

  double count() const { return count_; }
  double sum() const { return sum_ + count_ * origin_; }
  // Of the deviations from the mean.
  double squares() const { return count_ > 0 ? std::max(squares_ - sum_ * sum_ / count_, 0.0) : 0; }

 private:
  double origin_ = 0;
  double count_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

// What a summary needs of one term's replicates.
struct Tally {
  Moments estimate, squared_error, variance, covered, lower, upper, at_bound;

  void add(double value, double truth, bool on_bound) {
    estimate.add(value);
    squared_error.add(square(value - truth));
    at_bound.add(on_bound ? 1 : 0);
  }

  void add_interval(const Interval& interval, double truth) {
    variance.add(square(interval.se));
    if (std::isnan(interval.lower) || std::isnan(interval.upper)) return;
    lower.add(interval.lower);
    upper.add(interval.upper);
    // A coefficient held at its true value comes back from its link a rounding error away.
    const double slack = std::isfinite(truth) ? 1e-14 * std::abs(truth) : 0;
    if (std::isnan(truth)) return;
    covered.add(interval.lower <= truth + slack && truth - slack <= interval.upper ? 1 : 0);
  }
};

}  // namespace accelife

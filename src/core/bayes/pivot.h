// The middle of a test's failures. A fitted line passes there whatever its slopes, so an intercept
// that is measured from there hardly depends on them.
#pragma once

#include "core/bayes/affine.h"
#include "core/model/coding.h"

namespace accelife {

class Pivot {
 public:
  // Of the failures that may be one mode's.
  Pivot(const Coding& coding, const Sample& sample, std::size_t mode);

  // The failures' mean stress and mean log time.
  const Vector& columns() const { return columns_; }
  double log_time() const { return log_time_; }

  // The logarithm of the intercept that makes a log-linear predictor 1 there, where the unit of
  // time is the failures' age.
  Curved log_size(const Predictor& predictor) const;

 private:
  struct Stretch {
    double duration;
    Vector columns;  // their mean over it
  };
  using Past = std::vector<Stretch>;

  static Past past_of(const History& history, double time);

  Vector columns_;
  double log_time_;
  std::vector<Past> pasts_;  // under steps, those of a few typical failures
};

}  // namespace accelife

// The number of failures so far in a cohort that stops at a set number of them. On the scale of the
// cumulative hazard it is a birth process whose rates are the units at risk, whatever the model.
#pragma once

#include <vector>

#include "core/data/design.h"
#include "core/numeric/executor.h"

namespace accelife {

// The units at risk just before each failure. Empty unless the cohort stops at a failure.
std::vector<double> units_at_risk(const Cohort& cohort);

// The expectation of values[j], where j is the number of failures so far, and of 0 once the test
// has stopped. The closed form alternates in sign and is useless beyond a few dozen failures;
// every sum here has positive terms.
class CountMean {
 public:
  CountMean(std::vector<double> at_risk, std::vector<double> values, Executor& executor);

  double at(double cumhaz) const;

 private:
  // From `start` on, the mean is a Poisson mixture of these terms (Jensen's uniformisation).
  struct Stretch {
    double start;
    double rate;
    std::vector<double> terms;
  };

  void uniformise(Executor& executor);
  double binomial_mean(double cumhaz) const;

  std::vector<double> at_risk_, values_;
  std::vector<double> log_choose_;  // if no unit leaves before the end, so the count is binomial
  std::vector<Stretch> stretches_;
};

}  // namespace accelife

// Expectations over the state of a cohort that awaits failures, as the cumulative hazard grows.
// The closed form alternates in sign and is useless beyond a few dozen failures; every sum here has
// positive terms.
#pragma once

#include <functional>
#include <vector>

#include "core/inference/failure_chain.h"
#include "core/numeric/executor.h"

namespace accelife {

// The expectation of the state's value, and of 0 once the test has stopped.
class CountMean {
 public:
  CountMean(const FailureChain& chain, std::vector<double> values, Executor& executor);

  double at(double cumhaz) const;

 private:
  // From `start` on, the mean is a Poisson mixture of these terms (Jensen's uniformisation).
  struct Stretch {
    double start;
    double rate;
    std::vector<double> terms;
  };

  void uniformise(const FailureChain& chain, Executor& executor);
  double binomial_mean(double cumhaz) const;

  std::vector<double> at_risk_, values_;
  std::vector<double> log_choose_;  // if no unit leaves before the end, so the count is binomial
  std::vector<Stretch> stretches_;
};

// The same under a cohort's rule, which may adapt. The caller sees to `end` and `least_time`.
class StateMean {
 public:
  using Value = std::function<double(double at_risk, double to_come)>;

  // `adapts_at` is the cumulative hazard at the rule's `adapt_after`.
  StateMean(const Cohort& cohort, double adapts_at, const Value& value, Executor& executor);

  double at(double cumhaz) const;

 private:
  // What follows one state in which the rule may find the cohort when it adapts.
  struct Branch {
    double chance;
    CountMean mean;  // along the cumulative hazard of a group
  };

  StateMean(const FailureChain& chain, const Value& value, Executor& executor, double group,
            double adapts_at);

  CountMean planned_;
  double group_;
  double adapts_at_;
  std::vector<Branch> branches_;
};

}  // namespace accelife

// A cohort's expected units at risk, as a function of the cumulative hazard.
#pragma once

#include <vector>

#include "core/inference/failure_count.h"
#include "core/model/life.h"

namespace accelife {

class RiskSet {
 public:
  // The life only places the rule's times, so cohorts at other stresses reuse the costly part.
  void assign(const Cohort& cohort, const Life& life, Executor& executor);

  double at(double cumhaz) const {
    return counted_ != nullptr && cumhaz > whole_until_ ? counted_->at(cumhaz)
                                                        : units_ * std::exp(-cumhaz);
  }
  // Nothing happens later than the horizon, and the set is still whole well before the onset.
  double horizon() const { return horizon_; }
  double onset() const { return failures_at_.empty() ? 1 : failures_at_[0]; }
  // The set may have a jump or a kink here.
  double turn() const { return turn_; }
  // The widest panel in log H that resolves the set up to here.
  double resolution(double cumhaz) const;

 private:
  struct Counted {
    Cohort cohort;
    double adapts_at;
    StateMean mean;
  };

  const StateMean& mean_of(const Cohort& cohort, double adapts_at, Executor& executor);

  std::vector<Counted> recent_;
  double units_ = 0;
  const StateMean* counted_ = nullptr;  // one of those, if the rule awaits failures
  double turn_ = 0;
  double whole_until_ = 0;           // only failures have left by then
  std::vector<double> failures_at_;  // the mean cumulative hazard at each
  double horizon_ = 0;
};

}  // namespace accelife

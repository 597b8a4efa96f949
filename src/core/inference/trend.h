// Under a stress that swings, a quantile is a staircase in the coefficients, and its slope says
// only where in a swing it landed. Its error is then measured on the *trend*: the life under the
// mission of all the stresses that were met on the way.
#pragma once

#include "core/data/history.h"
#include "core/model/unit_life.h"

namespace accelife {

class Trend {
 public:
  // At a time above 0, under a history that swings().
  Trend(const Model& model, const History& history, double time);
  Trend(const Trend&) = delete;
  Trend& operator=(const Trend&) = delete;
  ~Trend() = default;

  // The logarithm of the slope of log H against log t.
  double log_slope() const;
  // What log H gains from that time to another.
  double log_growth_to(double later) const {
    return life_.log_cumhaz(later) - life_.log_cumhaz(time_);
  }

 private:
  double time_;
  std::vector<std::vector<double>> columns_;
  std::vector<double> start_;
  std::array<int, 2> first_ = {};
  double period_ = 0;
  Stresses mission_;
  UnitLife life_;
};

}  // namespace accelife

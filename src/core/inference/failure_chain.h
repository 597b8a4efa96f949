// The states of a cohort that awaits failures. On the scale of the cumulative hazard it leaves each
// at the rate of its units at risk, whatever the model.
#pragma once

#include <vector>

#include "core/data/design.h"
#include "core/numeric/band.h"

namespace accelife {

// A failure leads to a later state, or ends the test.
struct FailureChain {
  std::vector<double> at_risk;
  std::vector<double> to_come;  // the failures that are still awaited
  std::vector<Band> moves;      // where a failure leads. If there are none, to the next state
  Band start = {0, {1}};

  // One event of a Poisson process at this rate, which is a failure or nothing.
  void jump(Band& band, double rate) const;
};

// The chain while so many other groups leave at each failure. The units may be fractional.
FailureChain chain_of_scheme(double units, double group, const std::vector<double>& removed);

// A cohort's own chain, up to any time at which its rule adapts.
FailureChain chain_of(const Cohort& cohort);

// Would following the cohort's states take more than about a second?
bool has_too_many_states(const Cohort& cohort);

}  // namespace accelife

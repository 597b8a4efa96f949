// Leave-one-out cross-validation.
#pragma once

#include <vector>

#include "core/inference/fitted.h"
#include "core/numeric/executor.h"

namespace accelife {

// What the fit to all other units says of one unit. Without an answer, the numbers are NaN.
struct Fold {
  Problem problem = Problem::kNone;
  bool out_of_range = false;  // a linear law leaves the unit no positive rate
  double median = kNaN;
  double log_likelihood = kNaN;
};

// For each row of the fit's sample, the fold that leaves out one of its units. Every row must have
// one. Identical rows share a refit. A long sample's likelihood is refitted only without the units
// that move it far.
std::vector<Fold> leave_one_out(const Fitted& fitted, Executor& executor);

}  // namespace accelife

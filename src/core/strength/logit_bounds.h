// Bounds on logit R that treat the comparison's fits as one likelihood.
#pragma once

#include "core/strength/comparison.h"

namespace accelife {

// Puts profile, calibrated or studentised bounds in place of the Wald bounds on the sides that the
// request closes. Returns the number of replicates that they had to do without.
std::size_t refine_logit(const Comparison& comparison, const IntervalRequest& request,
                         Executor& executor, Interval& logit);

}  // namespace accelife

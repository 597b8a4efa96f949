// The failures that a test is expected to yield. Cohorts are as in information.h.
#pragma once

#include "core/data/design.h"
#include "core/model/coding.h"
#include "core/numeric/executor.h"

namespace accelife {

struct Yield {
  double failures;  // expected
  double chance_of_none;
};

// A cohort's failures after time `from`, up to time `to`.
Yield expected_yield(const Model& model, const Design& design, const Cohort& cohort, double from,
                     double to, Executor& executor);

}  // namespace accelife

// The Fisher information that a test is expected to give.
// Cohorts here start at time 0, have no distribution of ends, and end at their last inspection if
// any.
#pragma once

#include "core/data/design.h"
#include "core/inference/risk_set.h"
#include "core/model/coding.h"
#include "core/numeric/executor.h"

namespace accelife {

// The same model, coded on these stresses and on a typical life under the first history, where its
// information is well conditioned. Not finite if a linear law's rate is not positive among them.
Model recoded(const Model& model, const Stresses& stresses);

// A cohort's expected information about the working coefficients. The units may be fractional.
// It is integrated, unless the cohort is_simulated(). Cohorts may share `risk`, to save work.
// NaN if a linear law's rate is not positive, or if lives lie beyond the range of a double.
Matrix expected_information(const Model& model, const Design& design, const Cohort& cohort,
                            RiskSet& risk, Executor& executor);

}  // namespace accelife

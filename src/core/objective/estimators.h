// The terms of each estimator. All are to be minimised.
#pragma once

#include "core/objective/estimator.h"
#include "core/objective/ranks.h"
#include "core/objective/terms.h"

namespace accelife {

// Minus the log-likelihood of the rows from `begin` up to `end`. In a family with mass at
// time 0, a failure there has that probability in place of a density.
void likelihood_terms(const Sample& sample, std::size_t begin, std::size_t end, bool mass_at_zero,
                      Terms& terms);

// The same for one row, which takes up to two sums and two gaps.
void add_likelihood(const Observation& row, bool mass_at_zero, Terms& terms);

void spacing_terms(const Ranks& ranks, Spacings spacings, bool mass_at_zero, Terms& terms);

void distance_terms(const Ranks& ranks, const Estimator& estimator, Terms& terms);

// Anderson and Darling's sum, or its right-tail form.
void anderson_darling_terms(const Ranks& ranks, const Estimator& estimator, bool mass_at_zero,
                            Terms& terms);

// How far a distance is above that of a perfect fit, as a multiple of about what is usual when the
// model is true. It is 0 for rank regression, whose sum has the scale of the data.
double misfit_of(double distance, const Ranks& ranks, const Estimator& estimator);

}  // namespace accelife

// The signed root of the likelihood-ratio statistic, r = sign(value - estimate) sqrt(2 drop), for
// the hypothesis that a quantity has a value.
#pragma once

#include "core/inference/constrained_fit.h"
#include "core/inference/quantity.h"

namespace accelife {

struct Hypothesis {
  JointLink link;
  double value = kNaN;  // of the link
  Models models;        // the best fit to the observed tests that has this value
  double root = kNaN;   // in those tests
};

// A quantity of one test, times `sign`. It keeps a pointer to the stresses.
JointLink link_of(const Quantity& quantity, const Stresses& stresses, double sign = 1);

// That the quantity is as under this model. The root is left to the caller.
Hypothesis hypothesis_of_model(const Quantity& quantity, const Stresses& stresses,
                               const Model& model);

inline double signed_root(double drop, double way) {
  return std::copysign(std::sqrt(2 * std::max(drop, 0.0)), way);
}

// r times `side` (1 or -1), in the tests that the likelihood holds. `link` is this thread's copy of
// the hypothesis's. Most replicates lie far from the critical value, so below `floor` the result is
// only an upper limit, though a close one where r is positive.
double root_in(JointLikelihood& likelihood, const JointLink& link, const Hypothesis& hypothesis,
               double side, double floor);

// The hypothesis that the link has this value, in resumed fits. Its root is NaN if no constrained
// fit is found. It follows one ridge from the estimate, where ProfileBounds tries every lobe.
Hypothesis hypothesis_of_value(JointLikelihood& observed, const JointLink& link, double value);

// Likewise, the hypothesis whose r is `root`. Its value is infinite if r falls short of that
// within `reach` of 0.
Hypothesis hypothesis_of_root(JointLikelihood& observed, const JointLink& link, double root,
                              double reach);

}  // namespace accelife

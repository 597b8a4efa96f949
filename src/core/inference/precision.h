// What a plan is judged by: the size of its information, and the variances that follow from it.
#pragma once

#include <vector>

#include "core/numeric/dense.h"

namespace accelife {

struct Precision {
  double log_determinant;  // of the information; minus infinity if that is singular
  double variance;         // summed over the targets; infinite if one cannot be estimated
};

// Each target is the gradient of a quantity. It may be estimable though the information is
// singular, as life at use conditions is from a test that never accelerates.
Precision precision_of(const Matrix& information, std::vector<Vector> targets);

}  // namespace accelife

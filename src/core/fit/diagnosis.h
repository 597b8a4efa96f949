// What the end of a search says about the estimate.
#pragma once

#include "core/fit/estimate.h"
#include "core/model/coding.h"

namespace accelife {

// `bounds` is on the link scale.
Diagnosis diagnose(const Minimum& minimum, const Coding& coding, const Sample& sample,
                   const Box& bounds);

// Lays a problem on the coefficient that drifts most for its size.
Diagnosis blame(Problem problem, const Minimum& minimum, const Layout& layout);

// Has a family's threshold come up to a failure?
bool threshold_reaches_failure(const Vector& working, const Coding& coding, const Sample& sample);

// Where a user's formula is no distribution, up to `beyond` times each level's last time.
Diagnosis find_flaw(const Vector& working, const Coding& coding, const Sample& sample,
                    double beyond);

}  // namespace accelife

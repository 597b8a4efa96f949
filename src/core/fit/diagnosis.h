// What the end of a search says about the estimate.
#pragma once

#include "core/fit/estimate.h"
#include "core/model/coding.h"

namespace accelife {

// `bounds` is on the link scale.
Diagnosis diagnose(const Minimum& minimum, const Coding& coding, const Sample& sample,
                   const Box& bounds);

}  // namespace accelife

// Whether a test can show how much its batches differ.
#pragma once

#include "core/fit/estimate.h"
#include "core/model/coding.h"

namespace accelife {

// It cannot if the stress laws can give each batch a rate of its own, as `a` does for a single
// batch. `bounds` is on the link scale.
Diagnosis examine_batches(const Coding& coding, const Sample& sample, const Box& bounds);

}  // namespace accelife

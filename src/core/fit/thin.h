// A few rows that stand for a huge sample.
#pragma once

#include "core/data/sample.h"

namespace accelife {

// About `rows` rows, half of them failures, with counts that stand for the others.
void thin(const Sample& sample, std::size_t rows, SampleStore& result);

}  // namespace accelife

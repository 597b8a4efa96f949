// What readings show, and what they cannot.
#pragma once

#include "core/fit/estimate.h"
#include "core/model/coding.h"

namespace accelife {

// The readings' trend in time over its standard error, within series wherever those have several
// times. It is that of their mean if they are increments. The sample needs no stresses.
double drift_score(const Sample& sample);

// As examine() is for lives.
Diagnosis examine_readings(const Coding& coding, const Sample& sample, const Box& bounds);

// Did a search end on its way to a model that passes through every reading?
bool has_lost_scatter(const Minimum& minimum, const Degradation& degradation, const Box& bounds);

}  // namespace accelife

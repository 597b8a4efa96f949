// A group of units with a shape of its own, whose life shows no scatter. The stress law can pass
// through its failures, and the fit then improves without end as the group's scatter goes to 0,
// though a search may stop at a local optimum.
#pragma once

#include "core/fit/directions.h"

namespace accelife {

// `shape` is of a shape whose slopes the failures identify.
Diagnosis find_level_without_scatter(const Directions& shape, const Coding& coding,
                                     const Sample& sample, const Box& bounds);

}  // namespace accelife

// The ridge of an objective that leads to a family's limit (see family.h).
#pragma once

#include <vector>

#include "core/fit/region.h"

namespace accelife {

// The best fits with the limit's shape held at ever smaller values, from a point on. It stops once
// they rise far above the objective `worthwhile`. Empty if the bounds shut the limit out.
std::vector<Minimum> follow_ridge(const Form& form, Function& objective, const Region& region,
                                  Vector at, double worthwhile);

}  // namespace accelife

// The ridge of an objective that leads to a family's limit (see family.h).
#pragma once

#include <vector>

#include "core/fit/region.h"

namespace accelife {

// The coefficient that goes to 0 on the way to the limit, or -1 if the family has none.
inline int vanishing_shape(const Mode& mode) {
  const int parameter = mode.traits().limit.vanishing;
  return parameter < 0 ? -1 : mode.predictors[parameter].intercept;
}

// The best fits with the limit's shape held at ever smaller values, from a point on. It stops once
// they rise far above the objective `worthwhile`. Empty if the bounds shut the limit out.
std::vector<Minimum> follow_ridge(const Mode& mode, Function& objective, const Region& region,
                                  Vector at, double worthwhile);

}  // namespace accelife

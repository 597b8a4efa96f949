// Starting values for a family that has only rough shapes to go by.
#pragma once

#include "core/family/taped.h"

namespace accelife {

// The best guess, the rough shapes as they are, and each shape moved down and up: by two distances
// if other shapes can make up for it.
constexpr int starts_for(int shapes) {
  return shapes == 0 ? 1 : 2 + (shapes == 1 ? 2 : 4) * shapes;
}

// Leaves nothing of the hazard that eta drives.
inline Parameters with_weak_rate(Parameters parameters, bool rate_hastens) {
  parameters.log_rate += rate_hastens ? -100 : 100;
  return parameters;
}

Parameters start_from_rough(const Curves& curves, const RoughShapes& rough, const Sketch& sketch,
                            int variant);

}  // namespace accelife

// Newton's method on the positions and the shares of some levels at once. The shares keep their
// sum. It does not use optimize/newton.h, as a plan may have more variables than a Vector holds.
#pragma once

#include "core/plan/levels.h"

namespace accelife {

struct Descent {
  double tolerance = 1e-12;  // on the gain that a step promises
  // Near the end of a search, where only the criterion's fading term tells equal plans apart: a
  // stress at the end of its range stays there, and flat directions are not followed.
  bool cautious = false;
};

// Takes one step from a plan whose criterion is finite. False if another would gain nothing.
bool descend_once(const PlanSpace& space, const Criterion& criterion, Descent descent,
                  PlanLevels& levels);

}  // namespace accelife

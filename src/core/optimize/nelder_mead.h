// The simplex method of Nelder and Mead (1965) within a box.
#pragma once

#include "core/optimize/function.h"

namespace accelife {

// Starts with edges of length `size`. Stops when the values at the vertices agree to the square of
// the tolerance, and are no lower than when the simplex was last made afresh. Each iteration of the
// convergence allows a step for each vertex.
Minimum nelder_mead(Function& function, const Vector& start, double size, const Box& box,
                    Convergence convergence);

}  // namespace accelife

// Newton's method within a box, with an active set and a line search.
#pragma once

#include "core/optimize/function.h"

namespace accelife {

// Gives up with kRunaway when a free coordinate leaves `plausible`.
Minimum newton(Function& function, const Vector& start, const Box& box, const Box& plausible,
               Convergence convergence);

}  // namespace accelife

// Searches of an objective that is smooth only in pieces. Newton's method cannot stop on a corner
// between two of them, and a corner that points upwards parts two minima that lie close together.
#pragma once

#include "core/fit/region.h"

namespace accelife {

// Newton's method, or else a simplex on the corner that holds it up.
Minimum minimise_among_corners(Function& objective, const Region& region, const Vector& start,
                               Convergence convergence);

// The points below a minimum that brief searches reach from starts around it.
std::vector<Vector> lower_across_corners(Function& objective, const Region& region,
                                         const Minimum& minimum);

}  // namespace accelife

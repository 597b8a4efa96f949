// Algorithm 1 of Du and Gui (2025): a simplex search at each value of one coefficient.
#pragma once

#include "core/fit/region.h"
#include "core/objective/objective.h"

namespace accelife {

// Returns the best node's minimum, and gives `estimate` the objective at every node and a mark if
// the best is at an end of the grid.
Minimum search_grid(Objective& objective, const Layout& layout, std::size_t rows,
                    const Region& region, const Vector& start, const Options& options,
                    Executor& executor, Estimate& estimate);

}  // namespace accelife

// A starting point under a linear law, where the user's bounds and positive rates both apply.
#pragma once

#include <vector>

#include "core/model/coding.h"

namespace accelife {

// Link coefficients within `bounds` whose rates at these rows are positive, and as near to those of
// `working` as can be. If the bounds allow no such rates, some rate of the result is not positive.
Vector with_positive_rates(const Coding& coding, const Stresses& stresses,
                           const std::vector<std::size_t>& rows, const Box& bounds,
                           const Vector& working);

}  // namespace accelife

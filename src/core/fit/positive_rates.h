// A starting point under a linear law, where the user's bounds and positive rates both apply.
#pragma once

#include <vector>

#include "core/model/coding.h"

namespace accelife {

// Gives one rate link coefficients within `bounds` under which it is positive at all the stresses,
// and as near to `working` as can be. If the bounds allow no such rates, one is not positive.
void mend_rates(const Predictor& rate, const Coding& coding, const Stresses& stresses,
                const Box& bounds, const Vector& working, Vector& link);

}  // namespace accelife

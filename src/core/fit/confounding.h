// Stress can vary within every history and still not show a slope. Under one mission only the mean
// of r is seen. Under one ramp from 0 a power law makes age a power of time, which a Weibull's
// shape can do as well.
#pragma once

#include "core/model/coding.h"

namespace accelife {

// A free slope of the rate whose effect on the sample the other free coefficients can undo, or -1.
// `bounds` is on the link scale.
int confounded_slope(const Coding& coding, const Sample& sample, const Box& bounds);

}  // namespace accelife

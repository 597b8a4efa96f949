// Random variates from a stream. The standard library's differ from one compiler to the next.
#pragma once

#include "core/numeric/stream.h"

namespace accelife {

double normal_variate(Stream& stream);

// The logarithm of a gamma variate with a scale of 1 and a shape of at least 1.
double log_gamma_variate(double shape, Stream& stream);

// The successes among a whole number of trials, in time that grows with its logarithm.
double binomial_variate(double trials, double chance, Stream& stream);

}  // namespace accelife

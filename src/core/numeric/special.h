// Special functions of single numbers, with their derivatives. They keep no state, as std::lgamma
// does, and so run on any thread.
#pragma once

#include <array>

namespace accelife {

// A value and its first three derivatives. One that a function does not give is NaN.
using Derivatives = std::array<double, 4>;

// log(1 + x) / x
Derivatives log1p_relative(double x);

// (exp(x) - 1 - x) / x^2, with two derivatives.
Derivatives exp_remainder(double x);

// For x > 0.
Derivatives log_gamma_function(double x);

// What Stirling's formula leaves out of the log gamma function at 1 / q^2, with two derivatives.
Derivatives stirling_error(double q);

// log H at w, with two derivatives in q, where exp(q w) / q^2 is gamma with shape 1 / q^2. This is
// the incomplete gamma function in the form of Prentice (1974), which is the normal at q = 0.
Derivatives log_gamma_log_cumhaz(double q, double w);

}  // namespace accelife

// Confidence limits on a Poisson mean.
#pragma once

namespace accelife {

// The mean at which a count of at most `count`, a whole number, has these odds, which keep the
// digits of both tails. It is half the chi-squared quantile with those odds above it and
// 2 count + 2 degrees of freedom; 0 for a negative count.
double poisson_mean(double count, double odds);

}  // namespace accelife

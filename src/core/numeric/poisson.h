// Confidence limits on a Poisson mean.
#pragma once

namespace accelife {

// The mean at which a count of at most `count`, a whole number, has this chance. It is half the
// chi-squared quantile with that chance above it and 2 count + 2 degrees of freedom; 0 for a
// negative count.
double poisson_mean(double count, double chance);

}  // namespace accelife

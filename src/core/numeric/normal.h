// The standard normal's upper tail on the log scale, out to where erfc underflows and beyond.
#pragma once

namespace accelife {

struct NormalTail {
  double log_survival;
  double log_hazard;
  double hazard;
  double excess;  // hazard - z, without cancellation
};

NormalTail normal_tail(double z);

// The z whose log survival is `log_survival`, for a survival of at most one half.
double normal_upper_quantile(double log_survival);

// The standard normal quantile with this chance above it.
double normal_deviate(double above);

}  // namespace accelife

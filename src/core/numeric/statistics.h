// Summaries of a list of numbers.
#pragma once

#include <vector>

#include "core/numeric/scalar.h"

namespace accelife {

double mean_of(const std::vector<double>& values);
double standard_deviation(const std::vector<double>& values);

// The quantile of type 7 in Hyndman and Fan (1996). Reorders the values.
double percentile(std::vector<double>& values, double probability);

// The shortest interval between two of the values that holds this share of them, as in Chen and
// Shao (1999). Reorders the values.
Range shortest_interval(std::vector<double>& values, double share);

}  // namespace accelife

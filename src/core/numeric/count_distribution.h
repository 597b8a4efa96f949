// The distribution of a sum of independent binomial counts.
#pragma once

#include <vector>

namespace accelife {

struct Binomial {
  double trials;  // a whole number
  double chance;
};

// Exact while the variance is small. Beyond that it is the normal with a correction for skewness
// (Volkova, 1996), whose chances are right to within 0.001.
class CountDistribution {
 public:
  CountDistribution() = default;
  explicit CountDistribution(const std::vector<Binomial>& parts);

  // The chance of at most this whole number.
  double cdf(double count) const;

 private:
  void convolve(const std::vector<Binomial>& parts);

  double mean_ = 0;
  double variance_ = 0;
  double third_cumulant_ = 0;
  double least_ = 0;
  std::vector<double> cumulative_;  // from `least_` on, if exact
};

}  // namespace accelife

// The distribution of logit R = shift + log(G2 / G1), for independent gamma variables G1 and G2 and
// a shift that may itself be random. It is the posterior of R, and the pivot of the F intervals.
#pragma once

#include <vector>

#include "core/strength/time_on_test.h"

namespace accelife {

struct Shift {
  double value;
  double weight;  // in any unit
};

// The means of R and of 1 - R, each with its own digits.
struct PosteriorMoments {
  double mean = kNaN;
  double complement = kNaN;
  double sd = kNaN;
};

// Of logits with weights that sum to 1.
PosteriorMoments moments_of(const std::vector<Shift>& logits);

// About the standard deviation of log(G2 / G1).
inline double logit_spread(const Both& shapes) { return std::sqrt(1 / shapes[0] + 1 / shapes[1]); }

class LogitDistribution {
 public:
  // The gamma shapes are at least 1. Neighbouring shifts lie well within logit_spread().
  LogitDistribution(const Both& shapes, std::vector<Shift> shifts);

  double density(double logit) const;
  double quantile(double probability) const;
  // The logits at the ends of the shortest interval of R with this probability.
  Both shortest(double probability) const;
  PosteriorMoments moments() const { return moments_of(nodes_); }

 private:
  double log_kernel(double u) const;
  double mass_between(double from, double to) const;
  double edge(std::size_t i) const { return from_ + static_cast<double>(i) * width_; }

  Both shapes_;
  std::vector<Shift> shifts_;  // in order
  double mode_;
  Both reach_ = {};  // of the kernel
  double from_ = 0;
  double width_;
  double total_ = 1;
  std::vector<double> cdf_;  // at the panels' edges
  std::vector<Shift> nodes_;
};

// The length of an interval of R, from the logits at its ends.
double length_between(const Both& logits);

}  // namespace accelife

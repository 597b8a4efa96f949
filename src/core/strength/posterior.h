// The posterior of two Gompertz rates under gamma priors, with b known or flat above 0.
#pragma once

#include <vector>

#include "core/strength/logit_distribution.h"

namespace accelife {

// Zeros give the Jeffreys prior.
struct RatePrior {
  Both shape = {};
  Both rate = {};
  bool empirical = false;  // Gamma(1, B / r), in place of the above
};

// Given b, each rate is gamma with shape shapes().
struct Conditional {
  double b;
  double log_density;  // of b, up to a constant
  double shift;        // the log of the strength's gamma rate over the stress's
};

class RatePosterior {
 public:
  // Unless `known`, b is where the search for its posterior starts.
  RatePosterior(const TimeOnTest& exposure, const RatePrior& prior, double b, bool known);

  // False if the posterior of b is too wide to integrate. Nothing else may be asked then.
  bool valid() const { return !shifts_.empty(); }

  const Both& shapes() const { return shapes_; }
  Conditional given(double b) const;
  // At the nodes of b's quadrature.
  const std::vector<Shift>& shifts() const { return shifts_; }
  double b_mean() const { return b_mean_; }
  double b_sd() const { return b_sd_; }

  // Lindley's (1980) approximation to the means, for a known b. It may leave [0, 1].
  PosteriorMoments lindley() const;

 private:
  bool walk(double direction, std::vector<Conditional>& nodes) const;
  void integrate_b();

  const TimeOnTest& exposure_;
  RatePrior prior_;
  Both shapes_ = {};
  Both log_prior_rate_ = {};
  double b_mean_;
  double b_sd_ = 0;
  std::vector<Shift> shifts_;
};

}  // namespace accelife

// Minus the log posterior density of the sampler's coordinates.
#pragma once

#include "core/bayes/coordinates.h"
#include "core/fit/walls.h"
#include "core/mcmc/chains.h"
#include "core/objective/objective.h"

namespace accelife {

// It keeps pointers to its arguments but the coordinates. A copy may run on another thread.
class PosteriorDensity final : public Target {
 public:
  PosteriorDensity(const Coding& coding, const Sample& sample, const std::vector<Prior>& priors,
                   Coordinates coordinates, Executor& executor);

  Coordinates& coordinates() { return coordinates_; }
  Vector link_at(const Vector& x);

  double value(const Vector& x) override;
  double value_and_gradient(const Vector& x, Vector& gradient) override;
  // The Hessian comes from differences. It only guides the search for a mode, and the metric.
  void expand(const Vector& x, Expansion& result) override;

  // The free coefficients' links, in the order of the coordinates.
  Vector variables(const Vector& x) override;
  // On the user's scale, as a multiple of its value at this link so that it cannot overflow.
  double judged(int variable, double link) const override;
  void judge_about(const Vector& link) { typical_ = link; }

 private:
  double log_prior(const Vector& link, Vector& by_link) const;

  const Coding& coding_;
  const std::vector<Prior>& priors_;
  Coordinates coordinates_;
  Objective likelihood_;
  Walls walls_;
  Affine log_flat_density_;
  Affine linear_rate_;   // at the centre
  int flat_linear_ = 0;  // free coefficients of a linear law without a prior
  Vector typical_;
};

}  // namespace accelife

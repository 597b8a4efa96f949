// A fit, with all that it takes to go on from it.
#pragma once

#include "core/data/design.h"
#include "core/fit/estimate.h"
#include "core/model/draws.h"

namespace accelife {

struct Fitted {
  Model model;
  Box bounds;  // on the link scale
  Options options;
  Covariance covariance;             // for Wald and profile intervals
  const Sample* sample = nullptr;    // for profile intervals
  const Design* design = nullptr;    // for the bootstrap
  const Draws* posterior = nullptr;  // of a Bayesian fit
};

}  // namespace accelife

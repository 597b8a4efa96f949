// Samples a model's posterior, or says why there is none.
#pragma once

#include "core/fit/fitter.h"
#include "core/mcmc/chains.h"
#include "core/model/draws.h"

namespace accelife {

struct Posterior {
  // The mean on the link scale, with kNotConverged if the chains have not mixed. Under any other
  // problem but kNotFinite and kNoDistribution, the culprit needs a proper prior.
  Estimate estimate;
  Draws draws;                 // one chain after another
  std::vector<Mixing> mixing;  // of each coefficient; NaN for one that is fixed
  std::size_t divergences = 0;
  std::size_t thinning = 1;
  bool by_medians = false;  // has the estimate these in place of a mean that fits no data?
};

// For the sample that the fitter holds, under its coding and bounds.
Posterior sample_posterior(Fitter& fitter, const Options& options, StreamKey key);

}  // namespace accelife

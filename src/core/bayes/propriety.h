// Whether flat priors give a proper posterior. They do not where the likelihood levels off. Each
// diagnosis blames a coefficient whose prior is flat.
#pragma once

#include "core/bayes/density.h"
#include "core/fit/fitter.h"

namespace accelife {

// Whatever the data are.
bool needs_prior(const Coefficient& coefficient);

// From the data alone. `support` is on the link scale, and `near` is a link within it.
Diagnosis examine_flat_priors(const Fitter& fitter, const Box& support,
                              const std::vector<Prior>& priors, const Vector& near);

// From the end of the search for the mode, and from the density far beyond it.
Diagnosis examine_mode(PosteriorDensity& density, const std::vector<Prior>& priors,
                       const Minimum& mode);

}  // namespace accelife

// The search for a posterior's modes, from which its chains start.
#pragma once

#include "core/bayes/density.h"
#include "core/fit/fitter.h"

namespace accelife {

// Links within the support, from the data and from the priors. There is at least one.
std::vector<Vector> starting_links(const Fitter& fitter, const Options& options,
                                   const Estimate& likeliest, const Box& support);

// The normal with the density's curvature at a point.
Gaussian laplace(Function& density, const Vector& x);

struct Peak {
  Minimum mode;
  Gaussian guess;
  double log_mass;  // by Laplace's approximation
};

// The highest peak, and then any others that hold more than a trace of its mass.
std::vector<Peak> find_peaks(PosteriorDensity& density, const std::vector<Vector>& starting_links);

}  // namespace accelife

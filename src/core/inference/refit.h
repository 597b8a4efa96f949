// The loop behind the bootstrap, the tests of fit and simulation studies.
#pragma once

#include <functional>

#include "core/bayes/posterior.h"
#include "core/simulate/sampler.h"

namespace accelife {

// The estimate for the sample that a fitter holds. Only a Bayesian one needs the replicate's key.
inline Estimate refit(Fitter& fitter, const Options& options, StreamKey key) {
  return options.is_bayesian() ? sample_posterior(fitter, options, key).estimate
                               : fitter.fit(options);
}

// Called on any thread with a replicate's place (from 0), its sample, and that thread's fitter,
// not yet loaded. It may write only to what belongs to the replicate.
using Visit = std::function<void(std::size_t place, const Sample& sample, Fitter& fitter)>;

// Draws `count` replicates, from key.replicate on.
inline void for_each_replicate(const Sampler& sampler, StreamKey key, std::size_t count,
                               Executor& executor, const Visit& visit) {
  executor.run(count, [&](std::size_t begin, std::size_t end) {
    NestedExecutor nested(executor);
    Fitter fitter(nested);
    Draw memory;
    for (std::size_t place = begin; place < end; ++place) {
      visit(place, sampler.draw(key.after(place), memory), fitter);
    }
  });
}

}  // namespace accelife

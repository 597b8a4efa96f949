// Random draws of logit R from its posterior.
#pragma once

#include <vector>

#include "core/numeric/stream.h"
#include "core/strength/posterior.h"

namespace accelife {

struct LogitDraws {
  std::vector<double> logits;
  double acceptance = kNaN;
  double effective_size = kNaN;  // for the mean of R
};

// Independent draws. An unknown b comes from the nodes of its quadrature.
LogitDraws monte_carlo(const RatePosterior& posterior, std::size_t count, StreamKey key,
                       Executor& executor);

// A random-walk Metropolis-Hastings chain, after its burn-in.
LogitDraws metropolis(const RatePosterior& posterior, std::size_t count, StreamKey key,
                      Executor& executor);

// The logits at the ends of the shortest interval of R that holds this share of the draws (Chen
// and Shao, 1999).
Both shortest_among(std::vector<double> logits, double share);

}  // namespace accelife

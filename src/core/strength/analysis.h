// One route from fits to an estimate of R with bounds, for users' data and for studies alike.
#pragma once

#include <cstdint>
#include <optional>

#include "core/strength/comparison.h"
#include "core/strength/draws.h"

namespace accelife {

enum class Compute : std::uint8_t { kExact, kLindley, kMonteCarlo, kMetropolis };

// Bounds that only two samples with proportional hazards have.
enum class Exact : std::uint8_t { kNone, kF, kFPaper, kEqualTailed, kHpd };

struct StrengthAnalysis {
  bool bayes = false;
  RatePrior prior;
  Compute compute = Compute::kExact;
  std::size_t draws = 0;
  StreamKey key;  // of the draws

  IntervalRequest request;  // its method is kNone beside an exact one
  Exact exact = Exact::kNone;
  bool of_failure = false;  // is it 1 - R that is wanted?

  bool needs_sample() const { return bayes || exact != Exact::kNone; }
};

struct Findings {
  Intervals intervals;  // R and then, unless it is Bayesian, the terms

  // Only for Bayes, and without a distribution if the posterior cannot be integrated.
  std::optional<LogitDistribution> distribution;
  PosteriorMoments moments;
  LogitDraws draws;
};

// If needs_sample(), there is one source: a Gompertz or exponential fit whose sample has only
// failures and survivors, with failures in both of its histories.
Findings analyse(const Comparison& comparison, StrengthAnalysis analysis, Executor& executor);

}  // namespace accelife

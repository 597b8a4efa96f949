// Estimates with bounds: one routine for coefficients and predictions, and for every method.
#pragma once

#include <vector>

#include "core/bayes/loss.h"
#include "core/inference/bootstrap.h"
#include "core/inference/quantity.h"
#include "core/numeric/executor.h"
#include "core/numeric/stream.h"

namespace accelife {

enum class IntervalMethod : std::uint8_t {
  kNone,
  kWald,
  kWaldPlain,
  kProfile,
  kBootstrap,
  kBootstrapT,
  kCalibrated,
  kEqualTailed,
  kHighestDensity
};

struct IntervalRequest {
  IntervalMethod method = IntervalMethod::kNone;
  // The chance to be left below and above. With 0, that end is the limit of the quantity's range.
  double below = 0.025;
  double above = 0.025;
  std::size_t reps = 0;
  StreamKey key;
  BayesLoss loss = {};  // for a posterior's estimates

  bool resamples() const {
    return method == IntervalMethod::kBootstrap || method == IntervalMethod::kBootstrapT;
  }
  Bootstrap::Keep keeps() const {
    return method == IntervalMethod::kBootstrapT ? Bootstrap::Keep::kCovariances
                                                 : Bootstrap::Keep::kEstimates;
  }
};

// How a fit's calibrated bounds are found: see calibration.h and rate_bounds.h.
enum class CalibrationBasis : std::uint8_t { kSimulation, kRateAlone, kProfile };

// The fit needs its sample.
CalibrationBasis calibration_basis(const Fitted& fitted);

// On the user's scale. What cannot be had is NaN.
struct Interval {
  double estimate = kNaN;
  double se = kNaN;  // from the covariance if there is one, or from the bootstrap
  double lower = kNaN;
  double upper = kNaN;
  double link = kNaN;     // the estimate on its link scale, where it does not underflow
  bool unsteady = false;  // is it a posterior mean that a few draws dominate?
};

struct Intervals {
  std::vector<Interval> of;
  std::size_t failed_replicates = 0;
};

// A bootstrap that is at hand. Percentiles need only its draws.
struct Resampled {
  const Draws* draws = nullptr;
  const Bootstrap* bootstrap = nullptr;
};

// The quantities' histories are those of `stresses`. A posterior has its own two methods, and only
// the percentile bootstrap suits the estimators that rank. A bootstrap is run unless it is given.
Intervals intervals(const Fitted& fitted, const Stresses& stresses,
                    const std::vector<Quantity>& quantities, const IntervalRequest& request,
                    Executor& executor, Resampled resampled = {});

}  // namespace accelife

// Estimates with bounds: one routine for coefficients and predictions, and for every method.
#pragma once

#include <vector>

#include "core/inference/fitted.h"
#include "core/inference/quantity.h"
#include "core/numeric/executor.h"
#include "core/numeric/stream.h"

namespace accelife {

class Bootstrap;

enum class IntervalMethod : std::uint8_t { kNone, kWald, kWaldPlain, kProfile, kBootstrap };

struct IntervalRequest {
  IntervalMethod method = IntervalMethod::kNone;
  // The chance to be left below and above. With 0, that end is the limit of the quantity's range.
  double below = 0.025;
  double above = 0.025;
  std::size_t reps = 0;
  StreamKey key;
};

// On the user's scale. What cannot be had is NaN.
struct Interval {
  double estimate = kNaN;
  double se = kNaN;  // from the covariance if there is one, or from the bootstrap
  double lower = kNaN;
  double upper = kNaN;
  double link = kNaN;  // the estimate on its link scale, where it does not underflow
};

struct Intervals {
  std::vector<Interval> of;
  std::size_t failed_replicates = 0;
};

// The quantities' histories are those of `stresses`. Only the bootstrap suits an estimator other
// than maximum likelihood; it is run unless it is given.
Intervals intervals(const Fitted& fitted, const Stresses& stresses,
                    const std::vector<Quantity>& quantities, const IntervalRequest& request,
                    Executor& executor, const Bootstrap* bootstrap = nullptr);

}  // namespace accelife

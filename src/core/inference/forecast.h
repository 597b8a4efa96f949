// Failures to come among units that are still working. The bounds allow for chance and for the
// error of the fit: they are quantiles of the count's distribution, mixed over models.
#pragma once

#include <vector>

#include "core/inference/failures_to_come.h"
#include "core/inference/interval.h"

namespace accelife {

struct Forecast {
  // One for each horizon, without a standard error; NaN where a linear law has no positive rate.
  Intervals intervals;
  std::vector<double> resampled;  // the horizons whose bounds come from the bootstrap
};

// The request's method is ignored. The fit needs its posterior, or its sample and its design.
Forecast forecast(const Fitted& fitted, const Fleet& fleet, const std::vector<double>& horizons,
                  const IntervalRequest& request, Executor& executor);

}  // namespace accelife

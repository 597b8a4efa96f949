// The models that a forecast mixes over, to allow for the error of the fit.
#pragma once

#include <optional>
#include <vector>

#include "core/inference/interval.h"

namespace accelife {

struct Mixture {
  Draws models;
  std::size_t failed_replicates = 0;
};

// The replicates of the bootstrap. They repeat the bias of a small test.
Mixture bootstrap_models(const Fitted& fitted, const IntervalRequest& request, Executor& executor);

// Where RateBounds applies: its models for this side (1 or -1), at every confidence.
Mixture rate_models(const Fitted& fitted, const IntervalRequest& request, double side,
                    Executor& executor);

// For maximum likelihood: the models at the quantity's profile bounds of every confidence, with
// their roots stretched to pass through its calibrated bounds. Empty if those are not found.
std::optional<Mixture> calibrated_models(const Fitted& fitted, const Stresses& stresses,
                                         const Quantity& quantity, const IntervalRequest& request,
                                         Executor& executor);

}  // namespace accelife

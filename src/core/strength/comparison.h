// R = P(strength > stress) from fitted or known models, with its bounds.
#pragma once

#include <vector>

#include "core/inference/calibration.h"
#include "core/inference/interval.h"

namespace accelife {

// A fit, or a known model, which has neither a covariance nor a design.
struct Source {
  Fitted fitted;
  bool known = false;
  Stresses conditions;
  std::vector<Quantity> terms;  // reported after R
};

// Two independent sources with a history each, or one with two: the strength's, then the stress's.
using Comparison = std::vector<Source>;

inline double logistic(double logit) { return std::exp(-log1pexp(-logit)); }

// The position of the b that two samples with proportional hazards share, or -1 without a shape.
inline int common_shape_at(const Layout& layout) {
  const ShapePredictors shapes = layout.mode().shapes();
  return shapes.size() > 0 ? shapes.begin()->intercept : -1;
}

// NaN where a linear law's rate is not positive, or the integral cannot be had.
double logit_of(const Comparison& comparison);

// The same at other models, one for each source that is a fit. It keeps a pointer to the
// comparison.
JointLink logit_link(const Comparison& comparison);

// With its standard error and, if the request has a method, Wald bounds.
Interval wald_logit(const Comparison& comparison, const IntervalRequest& request);

// The covariance of logit R and the terms, row after row, by the delta method.
std::vector<double> covariance_of(const Comparison& comparison);

// A column for logit R and for each term, over the replicates in which every fit has an estimate.
std::vector<std::vector<double>> bootstrap_of(const Comparison& comparison,
                                              const IntervalRequest& request, Executor& executor);

// Logit R and then the terms. Plain Wald bounds on R are left to as_chance().
Intervals intervals_of(const Comparison& comparison, const IntervalRequest& request,
                       Executor& executor);

// From the logit's scale to that of the chance.
Interval as_chance(const Interval& logit, const IntervalRequest& request);

}  // namespace accelife

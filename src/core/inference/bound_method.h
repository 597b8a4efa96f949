// The methods of finding a bound, behind one interface.
#pragma once

#include <memory>

#include "core/inference/interval.h"

namespace accelife {

// A quantity at the estimate.
struct Estimated {
  Quantity quantity;
  double link;
  double link_se;  // NaN if the information does not give it
  double value;    // these two on the user's scale
  double se;
  double effect_error = 0;  // of the link, from a tested batch's effect; `se` includes it
};

// One to a thread.
class BoundMethod {
 public:
  virtual ~BoundMethod() = default;

  // Turns to a quantity, which no limit fixes. It may give its own estimate and standard error.
  virtual void begin(const Estimated& /*estimated*/, Interval& /*result*/) {}

  // The bound on the user's scale, on this side (1 or -1), with this chance beyond it.
  virtual double bound(const Estimated& estimated, double side, double beyond) = 0;

  // The most replicates that any bound so far had to do without.
  virtual std::size_t failed_replicates() const { return 0; }
};

// What a method keeps pointers to. The bootstrap is there if the request needs one.
struct BoundContext {
  const Fitted& fitted;
  const Stresses& stresses;
  const IntervalRequest& request;
  Resampled resampled;
  Executor& executor;
};

// Null for IntervalMethod::kNone, unless the estimates come from a posterior.
std::unique_ptr<BoundMethod> make_bound_method(const BoundContext& context);

}  // namespace accelife

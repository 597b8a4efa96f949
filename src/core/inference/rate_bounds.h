// Bounds where only `a` is free and the failures can be taken as a Poisson count, whose mean is the
// test's *exposure*: the sum of its units' cumulative hazards. That is so in any family if nothing
// failed, and if the cumulative hazard is a power of `a` it gives the chi-squared bounds.
#pragma once

#include "core/inference/fitted.h"
#include "core/inference/quantity.h"

namespace accelife {

// It keeps a pointer to the fit, which needs its sample.
class RateBounds {
 public:
  explicit RateBounds(const Fitted& fitted);

  bool applies() const;

  // The model with `a` at its bound on this side (1 or -1), with this chance beyond it.
  Model model_at(double side, double beyond) const;

  // The same for any quantity's link.
  double link_bound(Evaluator& evaluator, const Quantity& quantity, double side,
                    double beyond) const;

 private:
  struct TotalHazard {
    double total = 0;
    double unseen = 0;  // within the intervals at whose ends failures were found
  };

  TotalHazard exposure_under(const Model& model) const;

  const Fitted& fitted_;
  int a_;  // its position
  double failures_;
};

}  // namespace accelife

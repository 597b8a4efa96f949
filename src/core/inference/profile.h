// The curve of the profile likelihood of any quantity.
#pragma once

#include <vector>

#include "core/inference/constrained_fit.h"

namespace accelife {

// One to a thread. It keeps pointers to the fit and the link.
class Profiler {
 public:
  Profiler(const Fitted& fitted, const JointLink& link, Executor& executor);

  // Points of the profile near these links, which must lead away from the estimate in order.
  std::vector<ProfilePoint> trace(const std::vector<double>& targets);

 private:
  double spread(const Vector& working);
  ProfilePoint approach(double aim, const ProfilePoint& from);
  void find_higher_ridge(ProfilePoint& point);

  const Fitted& fitted_;
  JointLikelihood likelihood_;
  ConstrainedFit constrained_;
  ProfilePoint peak_;
};

}  // namespace accelife

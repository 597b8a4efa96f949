// The curve of the profile likelihood of any quantity q. Whatever minimises the objective plus
// K (q - target)^2 / 2 lies on the profile, so no quantity has to be made a coefficient.
#pragma once

#include <vector>

#include "core/fit/fitter.h"
#include "core/inference/fitted.h"
#include "core/inference/link.h"

namespace accelife {

struct ProfilePoint {
  double link = kNaN;
  double drop = kNaN;  // in the log-likelihood, from the estimate
  double slope = 0;    // of the drop
  Vector working;
  bool converged = false;
};

// One to a thread.
class Profiler {
 public:
  Profiler(const Fitted& fitted, Executor& executor);

  // Points of the profile near these links, which must lead away from the estimate in order.
  std::vector<ProfilePoint> trace(const Link& link, const std::vector<double>& targets);

 private:
  ProfilePoint peak(const Link& link) const;
  double spread(const Link& link, const Vector& working);
  ProfilePoint solve(const Link& link, double aim, double slope, double stiffness,
                     const Vector& start);
  ProfilePoint approach(const Link& link, double aim, const ProfilePoint& from);
  void find_higher_ridge(const Link& link, ProfilePoint& point);

  const Fitted& fitted_;
  Fitter fitter_;
  Model model_;
  double least_;
};

}  // namespace accelife

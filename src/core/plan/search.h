// The best levels for several stresses.
#pragma once

#include "core/plan/levels.h"

namespace accelife {

struct PlanAim {
  std::vector<Vector> targets;  // gradients, whose variances are summed; none for the D criterion
  // If above 0, the criterion keeps this much of its second term (criterion.h), and the plan can
  // estimate every coefficient that any plan can.
  double spread = 0;
};

struct FoundLevels {
  PlanLevels levels;  // empty if no plan can estimate the targets
  bool converged = true;
};

// Any number of levels, where information is proportional to the units. The problem is convex, so a
// plan is the best of all once no stress would repay a few units: the equivalence theorem.
// If that plan is singular, it gains levels with a share of next to nothing.
FoundLevels best_free_levels(const PlanSpace& space, const PlanAim& aim);

// The given levels, each with its rule and the limits of its share. No theorem vouches for the
// result, which is the best of exchanges on a grid from many starts. If that is singular, a plan
// nearby takes its place, which is worse by about 1% at most.
FoundLevels best_given_levels(const PlanSpace& space, const PlanAim& aim, const PlanLevels& given);

}  // namespace accelife

// From a plan near a minimum to the minimum itself.
#pragma once

#include "core/plan/descent.h"

namespace accelife {

// Descends until nothing is gained. Levels without a least share go when they are empty, and join
// when they meet. False if the steps ran out first.
bool settle_levels(const PlanSpace& space, const Criterion& criterion, Descent descent,
                   PlanLevels& levels);

// Lets the criterion's second term fade away. If that leads to a singular plan, which Newton's
// method can only approach, the plan is put there exactly.
void finish_levels(const PlanSpace& space, Criterion criterion, PlanLevels& levels);

}  // namespace accelife

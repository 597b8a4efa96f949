// From a plan near a minimum to the minimum itself.
#pragma once

#include "core/plan/descent.h"

namespace accelife {

// Descends until nothing is gained. Levels without a least share go when they are empty, and join
// when they meet. False if the steps ran out first.
bool settle_levels(const PlanSpace& space, const Criterion& criterion, Descent descent,
                   PlanLevels& levels);

// Lets the criterion's second term fade away. False if that leads to a singular plan, to which the
// model could not be fitted. `sound` is the information of a plan that is not singular.
bool finish_levels(const PlanSpace& space, Criterion criterion, const Information& sound,
                   PlanLevels& levels);

}  // namespace accelife

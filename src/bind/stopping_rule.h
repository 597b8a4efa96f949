// A cohort's rule, from the list that core_cohort() makes in R.
#pragma once

#include "bind/r.h"
#include "core/data/stopping_rule.h"

namespace accelife {

// A user's rule points into the list, and keeps all work on R's thread for as long as it lasts.
StoppingRule stopping_rule_of(SEXP cohort);

}  // namespace accelife

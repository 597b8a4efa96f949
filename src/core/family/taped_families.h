// The built-in families that run on tapes.
#pragma once

#include "core/family/taped.h"

namespace accelife {

struct BuiltInFormula {
  Traits traits;
  Definition (*define)(const Variables&);
  RoughShapes rough;

  SharedFamily on(Host host) const {
    return std::make_shared<TapedFamily>(host, traits, define, rough);
  }
};

const std::vector<BuiltInFormula>& built_in_formulas();

// The life of an age that is inverse Gaussian with mean 1. The pace is that of the log age in time.
Definition inverse_gaussian_at(Expr log_age, Expr log_shape, Expr log_pace);

}  // namespace accelife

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

}  // namespace accelife

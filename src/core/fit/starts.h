// Where the searches of a fit begin.
#pragma once

#include "core/numeric/dense.h"

namespace accelife {

class Starts {
 public:
  virtual ~Starts() = default;

  virtual int variants() const = 0;
  // Those that come first, and give no shape a slope.
  virtual int common_variants() const { return variants(); }
  // Working coefficients. Variant 0 is the best guess; the others lie in other basins.
  virtual Vector start(int variant) const = 0;
};

}  // namespace accelife

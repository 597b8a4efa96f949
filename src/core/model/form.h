// A model without its coefficients. These come in the order a, slopes, shapes, accel, on the
// user's scale and on the working one alike.
#pragma once

#include "core/family/family.h"

namespace accelife {

class Kernel;

struct Form {
  const Kernel* kernel = nullptr;
  const Family* family = nullptr;
  int slopes = 0;
  int shapes = 0;
  bool linear = false;       // eta = a + c S, in place of a product of factors
  bool on_time = false;      // stress divides life, in place of multiplying the rate alone
  bool accelerated = false;  // the last stress column is 0 or 1, and its slope is log(accel)

  const Traits& traits() const { return family->traits(); }
  int columns() const { return slopes + (accelerated ? 1 : 0); }
  int size() const { return 1 + columns() + shapes; }
  int shape_at(int k) const { return 1 + slopes + k; }
  int slope_at(int column) const { return column < slopes ? 1 + column : size() - 1; }

  // The position of the shape in 1 / time, or -1.
  int per_time_at() const { return traits().has_timed_shape() ? shape_at(0) : -1; }
  // Does stress multiply that shape too?
  bool scales_shape() const { return on_time && columns() > 0 && traits().has_timed_shape(); }

  // Is the coefficient positive, with its logarithm for a link?
  bool logged(int i) const { return i == 0 ? !linear : i > slopes && i != per_time_at(); }
};

}  // namespace accelife

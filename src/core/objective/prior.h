// One coefficient's prior. It is stated on the user's scale, and used on the link scale.
#pragma once

#include <cstdint>

#include "core/model/layout.h"
#include "core/numeric/scalar.h"

namespace accelife {

struct Prior {
  enum class Kind : std::uint8_t { kFlat, kNormal, kLognormal, kGamma, kBeta, kUniform };
  Kind kind = Kind::kFlat;
  double first = 0;  // its two parameters, in R's order
  double second = 0;

  bool is_flat() const { return kind == Kind::kFlat; }

  // How a coefficient's link follows from it.
  enum class Scale : std::uint8_t { kPlain, kLogged, kSquared };

  Range support(Scale scale) const;
  // A link that it favours.
  double centre(Scale scale) const;
  // The power of x with which a positive coefficient's chance of lying below a small x vanishes.
  double order_at_zero() const;
  // Of the link, up to a constant, with the derivative.
  double log_density(double link, Scale scale, double& slope) const;
};

inline Prior::Scale scale_of(const Coefficient& coefficient) {
  if (coefficient.squared()) return Prior::Scale::kSquared;
  return coefficient.logged ? Prior::Scale::kLogged : Prior::Scale::kPlain;
}

}  // namespace accelife

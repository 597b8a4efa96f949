// One coefficient's prior. It is stated on the user's scale, and used on the link scale.
#pragma once

#include <cstdint>

#include "core/numeric/scalar.h"

namespace accelife {

struct Prior {
  enum class Kind : std::uint8_t { kFlat, kNormal, kLognormal, kGamma, kBeta, kUniform };
  Kind kind = Kind::kFlat;
  double first = 0;  // its two parameters, in R's order
  double second = 0;

  bool is_flat() const { return kind == Kind::kFlat; }

  // In these, `logged` says whether the link is the logarithm.
  Range support(bool logged) const;
  // A link that it favours.
  double centre(bool logged) const;
  // The power of x with which a positive coefficient's chance of lying below a small x vanishes.
  double order_at_zero() const;
  // Of the link, up to a constant, with the derivative.
  double log_density(double link, bool logged, double& slope) const;
};

}  // namespace accelife

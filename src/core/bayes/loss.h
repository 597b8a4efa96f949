// Point estimates from a posterior's draws.
#pragma once

#include <cstdint>
#include <vector>

namespace accelife {

struct BayesLoss {
  // The usual estimate is the median, but for a coefficient, which has the fit's own.
  enum class Kind : std::uint8_t { kUsual, kSquared, kAbsolute, kLinex, kEntropy };
  Kind kind = Kind::kUsual;
  double k = 0;  // of the last two, and never 0
};

struct BayesEstimate {
  double value;  // NaN under entropy loss if a value is negative
  bool unsteady =
      false;  // is it a mean that a few draws dominate, as where the true one is infinite?
};

// Reorders the values.
BayesEstimate minimise_loss(std::vector<double>& values, BayesLoss loss);

}  // namespace accelife

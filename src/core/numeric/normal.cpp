#include "core/numeric/normal.h"

#include <algorithm>

#include "core/numeric/scalar.h"

namespace accelife {

NormalTail normal_tail(double z) {
  constexpr double kRootHalf = 0.70710678118654752440;
  const double log_density = -0.5 * z * z - kLogRootTwoPi;
  if (z > 12) {
    double excess = 0;  // Laplace's continued fraction
    for (int k = 14; k > 0; --k) excess = k / (z + excess);
    const double log_hazard = std::log(z + excess);
    return {log_density - log_hazard, log_hazard, z + excess, excess};
  }
  const double tail = 0.5 * std::erfc(std::abs(z) * kRootHalf);
  const double log_survival = z > 0 ? std::log(tail) : std::log1p(-tail);
  const double hazard = std::exp(log_density - log_survival);
  return {log_survival, log_density - log_survival, hazard, hazard - z};
}

double normal_upper_quantile(double log_survival) {
  if (log_survival == -kInfinity) return kInfinity;
  // Hastings' approximation (Abramowitz and Stegun 26.2.22), then Halley's method.
  const double root = std::sqrt(-2 * log_survival);
  double z = root - (2.30753 + 0.27061 * root) / (1 + root * (0.99229 + 0.04481 * root));
  for (int iteration = 0; iteration < 8; ++iteration) {
    const NormalTail tail = normal_tail(z);
    const double newton = (tail.log_survival - log_survival) / tail.hazard;
    z += newton / (1 + 0.5 * newton * tail.excess);
    if (std::abs(newton) < 1e-6 * std::max(1.0, z)) break;
  }
  return z;
}

double normal_deviate(double above) {
  if (above == 0.5) return 0;
  return above < 0.5 ? normal_upper_quantile(std::log(above))
                     : -normal_upper_quantile(std::log1p(-above));
}

}  // namespace accelife

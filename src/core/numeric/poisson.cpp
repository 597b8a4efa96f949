#include "core/numeric/poisson.h"

#include <algorithm>

#include "core/numeric/normal.h"
#include "core/numeric/scalar.h"

namespace accelife {
namespace {

// From here on the cube of Wilson and Hilferty (1931) has ten digits.
constexpr double kHugeCount = 1e6;

// The odds of at most `count`. Terms are taken against the one at `count`, so no factorial is
// needed.
double odds_of_at_most(double count, double mean) {
  double below = 1;
  for (double k = count, term = 1; k > 0 && term > 1e-18 * below; --k) below += term *= k / mean;
  double above = 0;
  for (double k = count + 1, term = 1; term > 1e-18 * above; ++k) above += term *= mean / k;
  return below / above;
}

}  // namespace

double poisson_mean(double count, double odds) {
  if (count < 0) return 0;
  if (count == 0) return std::log1p(1 / odds);
  const double shape = count + 1;
  if (count >= kHugeCount) {
    return shape *
           std::pow(1 - 1 / (9 * shape) + normal_deviate(odds / (1 + odds)) / std::sqrt(9 * shape),
                    3);
  }
  // These hold every chance that a confidence level can leave.
  const double reach = 10 * std::sqrt(shape) + 40;
  double low = std::max(shape - reach, 1e-12);
  double high = shape + reach;
  while (high - low > 1e-14 * high) {
    const double middle = std::sqrt(low * high);
    (odds_of_at_most(count, middle) > odds ? low : high) = middle;
  }
  return high;
}

}  // namespace accelife

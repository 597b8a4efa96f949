#include "core/numeric/quadrature.h"

#include <utility>

#include "core/numeric/scalar.h"

namespace accelife {
namespace {

// Root k of the Legendre polynomial of degree n, by Newton's method from its usual estimate.
GaussNode gauss_node(int n, int k) {
  double x = -std::cos(kPi * (k + 0.75) / (n + 0.5));
  double slope = 1;
  for (int trial = 0; trial < 8; ++trial) {
    double value = 1;
    double lower = 0;
    for (int j = 1; j <= n; ++j) {
      lower = std::exchange(value, ((2 * j - 1) * x * value - (j - 1) * lower) / j);
    }
    slope = n * (lower - x * value) / (1 - x * x);
    x -= value / slope;
  }
  return {(1 + x) / 2, 1 / ((1 - x * x) * square(slope))};
}

}  // namespace

const std::vector<GaussNode>& gauss_rule(int nodes) {
  static const auto rules = [] {
    std::array<std::vector<GaussNode>, kGaussNodes + 1> all;
    for (int n = 1; n <= kGaussNodes; ++n) {
      for (int k = 0; k < n; ++k) all[n].push_back(gauss_node(n, k));
    }
    return all;
  }();
  return rules[nodes];
}

}  // namespace accelife

#include "core/data/ramp.h"

#include "core/numeric/scalar.h"

namespace accelife {
namespace {

constexpr int kDegree = kRampNodes - 1;

constexpr double halved_at_ends(int k) { return k == 0 || k == kDegree ? 0.5 : 1; }

constexpr AtRampNodes barycentric_weights() {
  AtRampNodes weights = {};
  for (int k = 0; k < kRampNodes; ++k) weights[k] = (k % 2 == 0 ? 1 : -1) * halved_at_ends(k);
  return weights;
}

}  // namespace

const AtRampNodes& ramp_nodes() {
  static const AtRampNodes nodes = [] {
    AtRampNodes all = {};
    for (int k = 0; k < kRampNodes; ++k) all[k] = square(std::sin(kPi * k / (2 * kDegree)));
    return all;
  }();
  return nodes;
}

AtRampNodes ramp_row_starts() {
  AtRampNodes starts = {};
  for (int k = 0; k < kDegree; ++k) {
    double weight = 1;
    for (int j = 1; 2 * j < kDegree; ++j) {
      weight -= 2 * std::cos(2 * kPi * j * k / kDegree) / (4 * j * j - 1);
    }
    starts[k + 1] = starts[k] + weight * halved_at_ends(k) / kDegree;
  }
  return starts;
}

// By the barycentric formula, on differences so that a constant column stays exact.
void interpolate(const Stresses& stresses, std::size_t row, double fraction, Vector& values) {
  constexpr AtRampNodes kWeights = barycentric_weights();
  // Beside a node, its weight then outweighs the others and stays finite.
  constexpr double kNudge = 1e-200;
  const AtRampNodes& nodes = ramp_nodes();
  AtRampNodes weights;
  for (int k = 0; k < kRampNodes; ++k) weights[k] = kWeights[k] / ((fraction - nodes[k]) + kNudge);
  double total = 0;
  for (const double weight : weights) total += weight;
  values.assign(static_cast<int>(stresses.columns.size()));
  for (int j = 0; j < values.size(); ++j) {
    const double* x = stresses.columns[j] + row;
    double sum = 0;
    for (int k = 1; k < kRampNodes; ++k) sum += weights[k] * (x[k] - x[0]);
    values[j] = x[0] + sum / total;
  }
}

// The sizes of the last two Chebyshev coefficients, since symmetry can remove either.
double interpolation_error(const double* values) {
  constexpr AtRampNodes kWeights = barycentric_weights();
  const AtRampNodes& nodes = ramp_nodes();
  double last = 0;
  double before = 0;
  for (int k = 0; k < kRampNodes; ++k) {
    const double term = kWeights[k] * (values[k] - values[0]);
    last += term;
    before += 2 * term * (1 - 2 * nodes[k]);
  }
  return (std::abs(last) + std::abs(before)) / kDegree;
}

}  // namespace accelife

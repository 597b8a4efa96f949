// A law may compute its columns with any R function, and the core needs them at any time. So R
// halves a ramp until each column is a polynomial on each piece, and gives its values at that
// piece's Chebyshev points, both ends among them.
#pragma once

#include <array>

#include "core/data/stresses.h"

namespace accelife {

constexpr int kRampNodes = 14;

using AtRampNodes = std::array<double, kRampNodes>;

// Where the nodes lie, from 0 to 1.
const AtRampNodes& ramp_nodes();
// Where each node's row starts. Its length is then the node's weight in Clenshaw-Curtis quadrature.
AtRampNodes ramp_row_starts();

// The columns at a fraction of the piece whose nodes begin at this row.
void interpolate(const Stresses& stresses, std::size_t row, double fraction, Vector& values);

// About how far the polynomial through values at the nodes may be from their function.
double interpolation_error(const double* values);

}  // namespace accelife

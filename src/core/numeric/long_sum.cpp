#include "core/numeric/long_sum.h"

#include "core/numeric/scalar.h"

namespace accelife {

// A count is the sum of that node's Lagrange polynomial over all the indices. The mean of a
// polynomial there is the first entry of its value at the Jacobi matrix of Gram's polynomials.
std::array<SampledTerm, kGaussNodes> sampled_terms(double from, double to) {
  constexpr int kRows = kGaussNodes / 2;
  const double size = to - from;
  std::array<SampledTerm, kGaussNodes> terms = {};
  std::array<double, kGaussNodes> x = {};  // from -1 to 1
  int next = 0;
  for_each_gauss_node(-0.5, size - 0.5, [&](double node, double /*weight*/) {
    terms[next].index = from + std::round(node);
    x[next++] = (2 * std::round(node) + 1) / size - 1;
  });
  std::array<double, kRows + 1> beside = {};  // the matrix's off-diagonal, between two zeros
  for (int j = 1; j < kRows; ++j)
    beside[j] = j * std::sqrt((1 - square(j / size)) / (4 * j * j - 1));

  for (int k = 0; k < kGaussNodes; ++k) {
    std::array<double, kRows + 1> column = {1};
    for (int other = 0; other < kGaussNodes; ++other) {
      if (other == k) continue;
      const double scale = 1 / (x[k] - x[other]);
      double above = 0;
      for (int j = 0; j < kRows; ++j) {
        const double own = column[j];
        column[j] = (beside[j] * above - x[other] * own + beside[j + 1] * column[j + 1]) * scale;
        above = own;
      }
    }
    terms[k].count = size * column[0];
  }
  return terms;
}

}  // namespace accelife

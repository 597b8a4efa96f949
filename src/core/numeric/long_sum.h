// A long sum of a smooth function, from a few of its terms.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/numeric/quadrature.h"

namespace accelife {

struct SampledTerm {
  double index;
  double count;  // of the terms that it stands for
};

// The whole numbers nearest to Gauss's nodes, with the counts that make the sum from `from` up to
// `to` exact for polynomials of degree 11. Those numbers are distinct if there are over 32 terms.
std::array<SampledTerm, kGaussNodes> sampled_terms(double from, double to);

// Calls visit(index, count) in increasing order, for whole numbers from `from` up to `to`. The
// function must be smooth in the logarithm of its index, and the work grows with that logarithm.
template <class Visit>
void for_each_sampled_term(double from, double to, Visit visit) {
  constexpr double kMostWrittenOut = 32;
  while (from < to) {
    const double end = std::min(std::floor(1.25 * from), to);
    if (end - from > kMostWrittenOut) {
      for (const auto [index, count] : sampled_terms(from, end)) visit(index, count);
      from = end;
    } else {
      visit(from++, 1.0);
    }
  }
}

}  // namespace accelife

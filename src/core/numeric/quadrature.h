// Gauss-Legendre quadrature. With its usual twelve nodes it is exact up to degree 23.
#pragma once

#include <array>
#include <vector>

namespace accelife {

constexpr int kGaussNodes = 12;

// Calls visit(x, weight) at each node between the limits, in increasing order.
template <class Visit>
void for_each_gauss_node(double from, double to, Visit visit) {
  constexpr int kHalf = kGaussNodes / 2;
  constexpr std::array<double, kHalf> kNodes = {0.1252334085114689, 0.3678314989981802,
                                                0.5873179542866175, 0.7699026741943047,
                                                0.9041172563704749, 0.9815606342467192};
  constexpr std::array<double, kHalf> kWeights = {0.2491470458134028, 0.2334925365383548,
                                                  0.2031674267230659, 0.1600783285433462,
                                                  0.1069393259953184, 0.0471753363865118};
  const double half = (to - from) / 2;
  const double middle = from + half;
  for (int i = kHalf - 1; i >= 0; --i) visit(middle - half * kNodes[i], half * kWeights[i]);
  for (int i = 0; i < kHalf; ++i) visit(middle + half * kNodes[i], half * kWeights[i]);
}

struct GaussNode {
  double at;  // from 0 to 1
  double weight;
};

// The rule with from 1 to kGaussNodes nodes, in increasing order.
const std::vector<GaussNode>& gauss_rule(int nodes);

}  // namespace accelife

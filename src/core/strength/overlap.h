// The chance that one life exceeds another, for any two families, by adaptive quadrature.
#pragma once

#include <vector>

#include "core/model/life.h"

namespace accelife {

// The integrals of one life's survival and distribution functions under another's distribution.
// Each keeps its relative accuracy however small it is. Of two units that never fail, neither
// exceeds.
class Overlap {
 public:
  struct Node {
    double time;
    double share;  // of above()
  };

  Overlap(const Life& life, const Life& other);

  // P(life > other) and its complement. NaN if they depend on times that no double can hold.
  double above() const { return above_; }
  double below() const { return below_; }
  const std::vector<Node>& nodes() const { return nodes_; }

 private:
  double above_ = 0;
  double below_ = 0;
  std::vector<Node> nodes_;
};

}  // namespace accelife

// The working coefficients that the user's bounds and a linear law allow, and searches among them.
//
// Most bounds are a box on the working scale. Centring mixes the slopes into `a`, and into `b`
// when stress acts on time; a bound on those is left out at first, and if it is crossed the search
// moves to the link scale.
#pragma once

#include <vector>

#include "core/fit/estimate.h"
#include "core/model/coding.h"

namespace accelife {

constexpr double kWideSimplex = 0.2;
// Below this share of the rate at the centre, a linear law's rate is taken to be 0.
constexpr double kVanishingRate = 1e-6;

struct Search {
  double simplex = 0;  // its first size; 0 for Newton's method
  Convergence convergence;
};

// Is `a` the one free coefficient, and a factor of the rate?
inline bool only_rate_is_free(const Layout& layout, const Box& bounds) {
  return !layout.rate().linear && !bounds.fixed(layout.rate().intercept) &&
         bounds.free().size() == 1;
}

class Region {
 public:
  // Keeps pointers to the coding and the stresses. `bounds` is on the link scale.
  void set(const Coding& coding, const Stresses& stresses, const Box& bounds);

  // The same region with one coefficient fixed at a link value.
  Region pinned(int i, double link) const;

  const Box& bounds() const { return bounds_; }
  const Box& box() const { return box_; }
  const Subset& mixed() const { return mixed_; }
  bool has_mixed_bounds() const { return mixed_.size() > 0; }

  Minimum minimise(Function& function, const Vector& start, const Search& search = {}) const;

  // Is a point of the box within the other bounds too, but for rounding?
  bool allows(const Vector& working) const;

  // Moves a point as little as it can to give these coefficients these link values (NaN: any).
  void move_to(const Vector& link, Vector& working) const;

  // Records the bounds that an estimate lies on.
  void mark_edges(Estimate& estimate) const;

  // From minus the log-likelihood, expanded at the estimate.
  Covariance covariance(Expansion there, const Estimate& estimate) const;

 private:
  // Under a linear law: the least rate at a tested stress, over that at the centre.
  struct LeastRate {
    double ratio;
    std::size_t row;
  };

  LeastRate least_rate(const Vector& working) const;
  Minimum within_bounds(Function& function, const Vector& start, const Search& search) const;
  Vector enter(Function& function, Vector working) const;
  Minimum on_link_scale(Function& function, const Vector& start, const Search& search) const;
  bool crosses_bounds(const Vector& working) const;
  void find_corners();

  const Coding* coding_ = nullptr;
  const Stresses* stresses_ = nullptr;
  Box bounds_;
  Box box_;
  Box plausible_;
  Subset mixed_;  // the coefficients with a bound that the box leaves out
  bool mixed_and_fixed_ = false;
  std::vector<std::size_t> corners_;  // the rows where a linear law's rate may be least
};

}  // namespace accelife

// The working coefficients that the user's bounds and the walls allow, and searches among them.
//
// Most bounds are a box on the working scale. Centring mixes the slopes into the intercepts
// that they multiply; a bound on those is left out at first, and if it is crossed the search moves
// to the link scale.
#pragma once

#include "core/fit/estimate.h"
#include "core/fit/walls.h"

namespace accelife {

constexpr double kWideSimplex = 0.2;
// Below this share of the rate at the centre, a linear law's rate is taken to be 0. As near to
// a wall, a shape is on it.
constexpr double kVanishingRate = 1e-6;

struct Search {
  double simplex = 0;  // its first size; 0 for Newton's method
  Convergence convergence;
};

// Is `a` the one free coefficient, and a factor of a rate that hastens failure?
inline bool only_rate_is_free(const Layout& layout, const Box& bounds) {
  return layout.is_plain() && !layout.rate().linear && layout.mode().traits().rate_hastens &&
         !bounds.fixed(layout.rate().intercept) && bounds.free().size() == 1;
}

class Region {
 public:
  // Keeps pointers to the coding and the stresses. `bounds` is on the link scale.
  void set(const Coding& coding, const Stresses& stresses, const Box& bounds);

  // The same region with one coefficient fixed at a link value.
  Region pinned(int i, double link) const;
  // The same at a working value, for a shape without a unit: it is held at the centre.
  Region pinned_at_centre(int i, double working) const;

  // Keeps a working coefficient within a range too.
  void narrow(int i, Range range) { box_.narrow(i, range.lower, range.upper); }

  Walls& walls() { return walls_; }
  const Walls& walls() const { return walls_; }
  const Box& bounds() const { return bounds_; }
  const Box& box() const { return box_; }
  const Subset& mixed() const { return mixed_; }
  bool has_mixed_bounds() const { return mixed_.size() > 0; }

  Minimum minimise(Function& function, const Vector& start, const Search& search = {}) const;

  // Is a point of the box within the walls and the other bounds too, but for rounding?
  bool allows(const Vector& working) const;

  // Moves a point as little as it can to give these coefficients these link values (NaN: any).
  void move_to(const Vector& link, Vector& working) const;

  // Records the bounds that an estimate lies on.
  void mark_edges(Estimate& estimate) const;

  // From minus the log-likelihood, expanded at the estimate.
  Covariance covariance(Expansion there, const Estimate& estimate) const;

 private:
  Minimum towards_walls(Function& function, const Vector& start, const Search& search,
                        double height) const;
  Minimum within_bounds(Function& function, const Vector& start, const Search& search) const;
  Vector enter(Function& function, Vector working) const;
  Minimum on_link_scale(Function& function, const Vector& start, const Search& search) const;
  void mark_walls(Estimate& estimate) const;
  bool crosses_bounds(const Vector& working) const;

  const Coding* coding_ = nullptr;
  const Stresses* stresses_ = nullptr;
  Box bounds_;
  Box box_;
  Box plausible_;
  Subset mixed_;  // the coefficients with a bound that the box leaves out
  bool mixed_and_fixed_ = false;
  Walls walls_;
};

}  // namespace accelife

// What a search among plans minimises, with its derivatives in the information.
#pragma once

#include <valarray>
#include <vector>

#include "core/numeric/dense.h"

namespace accelife {

// A symmetric matrix, entry by entry. A search holds thousands, so each takes only its own room.
using Information = std::valarray<double>;

double inner_product(const Information& x, const Information& y);

// The first two derivatives of a criterion at one plan, along changes of its information.
class Tangent {
 public:
  Tangent(int size, Information inverse, Information pull, double spread);

  double slope(const Information& change) const { return inner_product(gradient_, change); }
  // The second derivative along `change` and another is the inner product of this with the other.
  Information bend(const Information& change) const;

 private:
  int size_;
  Information inverse_, pull_, gradient_;
  double spread_;
};

// The log of the targets' summed variance, less `spread` times the mean log pivot of the
// information. Without targets it is the second term alone, which is the D criterion.
//
// A variance may be least at many plans, some of them singular. The second term keeps a search away
// from those, and as it fades it leaves the one that tells most about all the coefficients.
class Criterion {
 public:
  // `widest` is the information of units spread over every stress. What it cannot tell, no plan
  // can, so those directions are left out.
  Criterion(const Information& widest, std::vector<Vector> targets);

  bool attainable() const { return attainable_; }
  bool has_targets() const { return !targets_.empty(); }
  int rank() const { return part_.size(); }
  double spread() const { return has_targets() ? spread_ : 1; }
  void set_spread(double spread) { spread_ = spread; }

  // Infinite if the information is singular.
  double value(const Information& information) const;
  // Is there a direction in which it has next to nothing, beside a plan that is not singular?
  bool is_singular(const Information& information, const Information& sound) const;
  // The value must be finite.
  Tangent tangent(const Information& information) const;

 private:
  Matrix as_matrix(const Information& information) const;

  int size_;
  std::vector<Vector> targets_;
  Subset part_;
  double spread_ = 1;
  bool attainable_ = false;
};

}  // namespace accelife

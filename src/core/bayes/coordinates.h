// The sampler's coordinates, one for each axis. They have no bounds.
//
// Without an end, a link is its origin plus so many units. With one, it is so many units of the
// softplus function away, which is exponential near the end and straight beyond. With two, the
// logistic function gives its share of the way between them.
#pragma once

#include "core/bayes/axes.h"
#include "core/mcmc/nuts.h"

namespace accelife {

// One to a thread.
class Coordinates {
 public:
  // `fixed` has the links of the coefficients without an axis.
  Coordinates(std::vector<Axis> axes, const Vector& fixed)
      : axes_(std::move(axes)), link_(fixed), slopes_(axes_.size()) {}

  int size() const { return static_cast<int>(axes_.size()); }
  int coefficient(int k) const { return axes_[k].coefficient; }

  // Returns the logarithm of the Jacobian, which is not finite if a range is empty there.
  double move_to(const Vector& x);
  // These three are about the point last moved to.
  const Vector& link() const { return link_; }
  double unit(int k) const { return slopes_[k].by_own; }
  // From a function's gradient in the links, to that of it less the log Jacobian in x.
  void pull_back(Vector& by_link, Vector& gradient) const;

  // A link that is on an end or beyond it is brought a little inside.
  Vector of_link(const Vector& link);

  // Makes each softplus bend within about a standard deviation of its end.
  void bend_to(const Gaussian& guess);

 private:
  // What an axis depends on where it was placed, and the derivatives of its link and its log
  // Jacobian there.
  struct Slopes {
    const End* floor = nullptr;
    const End* ceiling = nullptr;
    double by_own = 0;
    double jacobian_by_own = 0;
    double by_log_unit = 0;
    double share = 0;  // of the way between two ends
    double width = 0;
  };

  Range range_of(int k);
  double place(int k, double x);

  std::vector<Axis> axes_;
  Vector link_;
  std::vector<Slopes> slopes_;
};

}  // namespace accelife

// A quantity as the profile likelihood sees it: a function of the working coefficients.
#pragma once

#include <functional>

#include "core/model/coding.h"

namespace accelife {

// A quantity's link at a model, and its gradient if one is asked for.
using Link = std::function<double(const Model&, Vector* gradient)>;

// A link about a point. Its curvature only speeds a search, so that comes from differences, and is
// kept while the point and the gradient stay much as they were.
class LinkExpansion : public Expansion {
 public:
  // `link` takes working coefficients and a place for the gradient, and is the same at every call.
  template <class AtWorking>
  void move_to(const AtWorking& link, const Vector& working) {
    value = link(working, &gradient);
    if (is_near(working)) return;
    measure_curvature(link, working);
    measured_at_ = std::isfinite(value) ? working : Vector();
    measured_gradient_ = gradient;
  }

 private:
  bool is_near(const Vector& working) const {
    constexpr double kNear = 0.02;
    if (measured_at_.size() == 0 || !std::isfinite(value)) return false;
    double change = 0;
    for (int i = 0; i < working.size(); ++i) {
      if (!(std::abs(working[i] - measured_at_[i]) < kNear)) return false;
      change += square(gradient[i] - measured_gradient_[i]);
    }
    return change < square(kNear) * dot(gradient, gradient);
  }

  template <class AtWorking>
  void measure_curvature(const AtWorking& link, const Vector& working) {
    hessian.assign(working.size());
    if (!std::isfinite(value)) return;
    Vector moved = working;
    for (int i = 0; i < working.size(); ++i) {
      // At a late time a Gompertz link turns within a tiny change of b.
      const double sharp = 1e-4 * (1 + std::abs(value)) / std::abs(gradient[i]);
      const double size = std::abs(working[i]);
      const double step = std::clamp(sharp, 1e-12 * size, 1e-7 * (1 + size));
      Vector beside;
      moved[i] += step;
      const bool defined = std::isfinite(link(moved, &beside));
      moved[i] = working[i];
      for (int j = 0; defined && j < working.size(); ++j) {
        const double half = (beside[j] - gradient[j]) / step / 2;
        hessian(i, j) += half;
        hessian(j, i) += half;
      }
    }
  }

  Vector measured_at_;
  Vector measured_gradient_;
};

}  // namespace accelife

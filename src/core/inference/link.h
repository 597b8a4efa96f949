// A quantity as the profile likelihood sees it: a function of the working coefficients.
#pragma once

#include <functional>

#include "core/model/coding.h"

namespace accelife {

// A quantity's link at a model, and its gradient if one is asked for.
using Link = std::function<double(const Model&, Vector* gradient)>;

// A link about `working`, where `link` takes working coefficients and a place for the gradient. Its
// curvature only speeds a search, so that comes from differences.
template <class AtWorking>
void expand_link(const AtWorking& link, const Vector& working, Expansion& result) {
  result.value = link(working, &result.gradient);
  result.hessian.assign(working.size());
  if (!std::isfinite(result.value)) return;
  Vector moved = working;
  for (int i = 0; i < working.size(); ++i) {
    // At a late time a Gompertz link turns within a tiny change of b.
    const double sharp = 1e-4 * (1 + std::abs(result.value)) / std::abs(result.gradient[i]);
    const double size = std::abs(working[i]);
    const double step = std::clamp(sharp, 1e-12 * size, 1e-7 * (1 + size));
    Vector beside;
    moved[i] += step;
    const bool defined = std::isfinite(link(moved, &beside));
    moved[i] = working[i];
    for (int j = 0; defined && j < working.size(); ++j) {
      const double half = (beside[j] - result.gradient[j]) / step / 2;
      result.hessian(i, j) += half;
      result.hessian(j, i) += half;
    }
  }
}

}  // namespace accelife

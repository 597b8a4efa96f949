#include "core/inference/constrained_fit.h"

namespace accelife {

double ConstrainedFit::value(const Vector& working) {
  return likelihood_.value(working) + stiffness_ / 2 * square(link_at(working) - target_);
}

void ConstrainedFit::expand(const Vector& working, Expansion& result) {
  likelihood_.expand(working, result);
  own_.move_to([this](const Vector& x, Vector* gradient) { return link_at(x, gradient); }, working);
  const double miss = own_.value - target_;
  result.value += stiffness_ / 2 * square(miss);
  for (int i = 0; i < working.size(); ++i) {
    result.gradient[i] += stiffness_ * miss * own_.gradient[i];
    for (int j = 0; j < working.size(); ++j) {
      result.hessian(i, j) +=
          stiffness_ * (miss * own_.hessian(i, j) + own_.gradient[i] * own_.gradient[j]);
    }
  }
}

// The target lies beyond the aim by as much as the expected slope will pull the solution back.
ProfilePoint ConstrainedFit::near(double aim, double slope, double stiffness, const Vector& start) {
  target_ = aim + slope / stiffness;
  stiffness_ = stiffness;
  const Minimum minimum = likelihood_.minimise(*this, start, {0, {1e-4, 100}});
  if (minimum.stop == Stop::kNotFinite) return {};
  const double reached = link_at(minimum.at);
  return {reached, likelihood_.value(minimum.at) - likelihood_.least(),
          stiffness * (target_ - reached), minimum.at,
          minimum.converged() || minimum.stop == Stop::kFlat};
}

ProfilePoint ConstrainedFit::at(double aim, double slope, double scale, Vector start) {
  constexpr int kMostRounds = 6;
  double stiffness = kStiffness / square(scale);
  for (int round = 0; round < kMostRounds; ++round, stiffness *= 3) {
    ProfilePoint point = near(aim, slope, stiffness, start);
    const double miss = aim - point.link;
    if (!std::isfinite(miss + point.drop)) break;
    if (std::abs(miss) < 3e-3 * scale) {
      // Short of convergence the slope is not the profile's, and the drop is only an upper limit.
      if (point.converged) point.drop += point.slope * miss;
      point.link = aim;
      return point;
    }
    if (point.converged) slope = point.slope;
    start = point.working;
  }
  return {};
}

}  // namespace accelife

#include "core/inference/profile.h"

namespace accelife {

Profiler::Profiler(const Fitted& fitted, const JointLink& link, Executor& executor)
    : fitted_(fitted), likelihood_(1, executor), constrained_(likelihood_, link) {
  likelihood_.resume(0, fitted);
  peak_ = {constrained_.link_at(fitted.model.working), 0, 0, fitted.model.working, true};
}

// About the quantity's standard error, were the estimate here. 0 if no free coefficient moves it.
double Profiler::spread(const Vector& working) {
  Vector gradient;
  constrained_.link_at(working, &gradient);
  return fitted_.covariance.rough_error(gradient);
}

ProfilePoint Profiler::approach(double aim, const ProfilePoint& from) {
  // A coefficient that its bound holds can make the spread far too wide.
  const double widest = std::abs(aim - peak_.link);
  const double scale =
      std::max(std::min(spread(from.working), widest), std::abs(aim - from.link) / 3);
  return constrained_.near(aim, from.slope, kStiffness / square(scale), from.working);
}

// The ridge that was followed from the estimate may no longer be the highest.
void Profiler::find_higher_ridge(ProfilePoint& point) {
  if (!likelihood_.rugged()) return;
  const double widest = std::abs(point.link - peak_.link);
  const double stiffness = kStiffness / square(std::min(spread(point.working), widest));
  const auto penalised = [&](const ProfilePoint& x) {
    return x.drop + square(x.slope) / stiffness / 2;
  };
  const ProfilePoint followed = point;
  const Fitter& fitter = likelihood_.fitter(0);
  for (int variant = 0; variant < fitter.variants(); ++variant) {
    const ProfilePoint other =
        constrained_.near(followed.link, followed.slope, stiffness, fitter.start(variant));
    if (other.converged && penalised(other) < penalised(point) - 1e-5) point = other;
  }
}

std::vector<ProfilePoint> Profiler::trace(const std::vector<double>& targets) {
  std::vector<ProfilePoint> points;
  ProfilePoint from = peak_;
  for (const double target : targets) {
    points.push_back(approach(target, from));
    if (!points.back().converged) continue;
    find_higher_ridge(points.back());
    from = points.back();
  }
  return points;
}

}  // namespace accelife

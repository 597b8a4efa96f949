#include "core/inference/profile.h"

namespace accelife {
namespace {

// How much stiffer the penalty is than the likelihood.
constexpr double kStiffness = 200;

class Penalised final : public Function {
 public:
  Penalised(Function& inner, const Link& link, Model& model, double target, double stiffness)
      : inner_(inner), link_(link), model_(model), target_(target), stiffness_(stiffness) {}

  double value(const Vector& working) override {
    model_.working = working;
    return inner_.value(working) + stiffness_ / 2 * square(link_(model_, nullptr) - target_);
  }

  void expand(const Vector& working, Expansion& result) override {
    inner_.expand(working, result);
    expand_link(link_, model_, working, own_);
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

 private:
  Function& inner_;
  const Link& link_;
  Model& model_;
  Expansion own_;
  double target_;
  double stiffness_;
};

}  // namespace

Profiler::Profiler(const Fitted& fitted, Executor& executor)
    : fitted_(fitted), fitter_(executor), model_(fitted.model) {
  fitter_.reload(fitted.model.coding, *fitted.sample, fitted.bounds);
  least_ = fitter_.likelihood().value(fitted.model.working);
}

ProfilePoint Profiler::peak(const Link& link) const {
  return {link(fitted_.model, nullptr), 0, 0, fitted_.model.working, true};
}

// About the quantity's standard error, were the estimate here. 0 if no free coefficient moves it.
double Profiler::spread(const Link& link, const Vector& working) {
  model_.working = working;
  Vector gradient;
  link(model_, &gradient);
  return fitted_.covariance.rough_error(gradient);
}

// The target lies beyond the aim by as much as the expected slope will pull the solution back.
ProfilePoint Profiler::solve(const Link& link, double aim, double slope, double stiffness,
                             const Vector& start) {
  const double target = aim + slope / stiffness;
  Penalised penalised(fitter_.likelihood(), link, model_, target, stiffness);
  const Minimum minimum = fitter_.region().minimise(penalised, start, {0, {1e-6, 100}});
  if (minimum.stop == Stop::kNotFinite) return {};
  model_.working = minimum.at;
  const double reached = link(model_, nullptr);
  return {reached, fitter_.likelihood().value(minimum.at) - least_, stiffness * (target - reached),
          minimum.at, minimum.converged() || minimum.stop == Stop::kFlat};
}

ProfilePoint Profiler::approach(const Link& link, double aim, const ProfilePoint& from) {
  // A coefficient that its bound holds can make the spread far too wide.
  const double widest = std::abs(aim - link(fitted_.model, nullptr));
  const double scale =
      std::max(std::min(spread(link, from.working), widest), std::abs(aim - from.link) / 3);
  return solve(link, aim, from.slope, kStiffness / square(scale), from.working);
}

// The ridge that was followed from the estimate may no longer be the highest.
void Profiler::find_higher_ridge(const Link& link, ProfilePoint& point) {
  if (!fitter_.rugged({})) return;
  const double widest = std::abs(point.link - link(fitted_.model, nullptr));
  const double stiffness = kStiffness / square(std::min(spread(link, point.working), widest));
  const auto penalised = [&](const ProfilePoint& x) {
    return x.drop + square(x.slope) / stiffness / 2;
  };
  const ProfilePoint followed = point;
  for (int variant = 0; variant < fitter_.starter().variants(); ++variant) {
    const ProfilePoint other =
        solve(link, followed.link, followed.slope, stiffness, fitter_.starter().start(variant));
    if (other.converged && penalised(other) < penalised(point) - 1e-5) point = other;
  }
}

std::vector<ProfilePoint> Profiler::trace(const Link& link, const std::vector<double>& targets) {
  std::vector<ProfilePoint> points;
  ProfilePoint from = peak(link);
  for (const double target : targets) {
    points.push_back(approach(link, target, from));
    if (!points.back().converged) continue;
    find_higher_ridge(link, points.back());
    from = points.back();
  }
  return points;
}

}  // namespace accelife

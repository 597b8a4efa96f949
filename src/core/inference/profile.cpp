#include "core/inference/profile.h"

#include <utility>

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
    model_.working = working;
    Vector gradient;
    const double miss = link_(model_, &gradient) - target_;
    result.value += stiffness_ / 2 * square(miss);
    for (int i = 0; i < working.size(); ++i) {
      result.gradient[i] += stiffness_ * miss * gradient[i];
      // The quantity's own curvature only speeds convergence, so differences will do.
      const double step = 1e-7 * (1 + std::abs(working[i]));
      Vector beside;
      model_.working[i] += step;
      const bool defined = std::isfinite(link_(model_, &beside));
      model_.working[i] = working[i];
      for (int j = 0; j < working.size(); ++j) {
        const double half = defined ? stiffness_ * miss * (beside[j] - gradient[j]) / step / 2 : 0;
        result.hessian(i, j) += half + stiffness_ * gradient[i] * gradient[j];
        result.hessian(j, i) += half;
      }
    }
  }

 private:
  Function& inner_;
  const Link& link_;
  Model& model_;
  double target_;
  double stiffness_;
};

double root_of(const ProfilePoint& point) { return std::sqrt(2 * std::max(point.drop, 0.0)); }

// What is known of where the root of twice the drop reaches |z|. A point inside is sure to be so;
// a point outside may have been on a lower ridge.
class Bracket {
 public:
  Bracket(const ProfilePoint& top, double z, double error)
      : side_(z < 0 ? -1 : 1),
        goal_(std::abs(z)),
        error_(error),
        estimate_(top.link),
        inside_(top),
        latest_(top),
        outside_(side_ * kInfinity),
        stride_(goal_ * error) {}

  const ProfilePoint& inside() const { return inside_; }
  bool is_open() const { return std::isinf(outside_); }
  double width() const { return std::abs(outside_ - inside_.link); }
  double distance() const { return std::abs(inside_.link - estimate_); }
  bool is_beyond(const ProfilePoint& point) const { return root_of(point) > goal_; }
  bool is_limit(const ProfilePoint& point) const { return std::abs(root_of(point) - goal_) < 1e-7; }

  // Far out, and so flat that a thousand times the distance would not be enough.
  bool levels_off() const {
    return distance() > 2 * goal_ * error_ && inside_.converged &&
           inside_.drop + 1e3 * distance() * std::abs(inside_.slope) < square(goal_) / 2;
  }

  // A link to aim at, by Newton's method on the root if that stays within the bracket, and the
  // point to start from.
  std::pair<double, const ProfilePoint*> next(bool from_inside) const {
    const ProfilePoint& from = from_inside ? inside_ : latest_;
    const double newton = from.link + (goal_ - root_of(from)) * root_of(from) / from.slope;
    const double far = is_open() ? inside_.link + side_ * stride_ : outside_;
    if ((newton - inside_.link) * side_ > 0 && (far - newton) * side_ > 0) return {newton, &from};
    return {is_open() ? far : (inside_.link + far) / 2, &inside_};
  }

  // True if the point is inside, and got no further than the last although it was aimed further.
  bool add(const ProfilePoint& point, double aim) {
    const double wanted = std::abs(aim - inside_.link);
    const double gain = (point.link - inside_.link) * side_;
    latest_ = point;
    if (is_beyond(point)) {
      outside_ = point.link;
    } else if (gain > 0) {
      inside_ = point;
      if (point.converged) stride_ = std::max(stride_, std::min(2 * distance(), 4 * stride_));
    }
    const bool pinched = (outside_ - inside_.link) * side_ < 1e-4 * error_;
    if (pinched && root_of(inside_) < goal_ - 0.01 && root_of(point) < goal_ - 0.01) reopen();
    return !is_beyond(point) && gain < 1e-7 * wanted;
  }

  void reopen() { outside_ = side_ * kInfinity; }

  void retreat(double aim) {
    stride_ = std::abs(aim - inside_.link) / 4;
    latest_ = inside_;
    reopen();
  }

 private:
  double side_;
  double goal_;
  double error_;
  double estimate_;
  ProfilePoint inside_;
  ProfilePoint latest_;
  double outside_;
  double stride_;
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
  double variance = quadratic_form(fitted_.covariance.working, gradient);
  for (int i = 0; i < gradient.size(); ++i) {
    if (fitted_.covariance.lacks(i)) variance += square(gradient[i]);
  }
  return std::sqrt(std::max(variance, 0.0));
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

ProfilePoint Profiler::approach(const Link& link, double aim, const ProfilePoint& from,
                                double widest) {
  // A coefficient that its bound holds can make the spread far too wide.
  widest = std::min(widest, std::abs(aim - link(fitted_.model, nullptr)));
  const double scale =
      std::max(std::min(spread(link, from.working), widest), std::abs(aim - from.link) / 3);
  return solve(link, aim, from.slope, kStiffness / square(scale), from.working);
}

// The ridge that was followed from the estimate may no longer be the highest.
bool Profiler::find_higher_ridge(const Link& link, ProfilePoint& point) {
  if (!fitter_.rugged({})) return false;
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
  return point.drop != followed.drop;
}

bool Profiler::held_by_bounds(const ProfilePoint& point) const {
  Estimate there;
  there.working = point.working;
  fitter_.region().mark_edges(there);
  return point.converged && there.at_edge();
}

double Profiler::limit(const Link& link, double z) {
  const ProfilePoint top = peak(link);
  const double error = spread(link, top.working);
  if (!(error > 0) || z == 0) return error == 0 || z == 0 ? top.link : kNaN;

  Bracket bracket(top, z, error);
  for (int iteration = 0, setbacks = 0; iteration < 100 && setbacks < 6; ++iteration) {
    // Where two ridges cross, only a stiff penalty reaches the crossing.
    const bool hard = iteration >= 10;
    const auto [aim, from] = bracket.next(hard);
    ProfilePoint point = approach(link, aim, *from, hard ? 10 * bracket.width() : kInfinity);
    if (!point.converged) ++setbacks;
    if (!std::isfinite(point.drop) || (!point.converged && bracket.is_beyond(point))) {
      bracket.retreat(aim);  // a search that stopped early overstates the drop
      continue;
    }
    if (point.converged && bracket.is_limit(point)) {
      if (!find_higher_ridge(link, point)) return point.link;
      bracket.reopen();
    }
    const bool stalled = bracket.add(point, aim);
    if (stalled && held_by_bounds(point)) return bracket.inside().link;
    if (bracket.is_open() && (stalled || bracket.levels_off())) return z * kInfinity;
  }
  return bracket.is_open() && bracket.distance() > std::abs(z) * error ? z * kInfinity : kNaN;
}

std::vector<ProfilePoint> Profiler::trace(const Link& link, const std::vector<double>& targets) {
  std::vector<ProfilePoint> points;
  ProfilePoint from = peak(link);
  for (const double target : targets) {
    points.push_back(approach(link, target, from, kInfinity));
    if (!points.back().converged) continue;
    find_higher_ridge(link, points.back());
    from = points.back();
  }
  return points;
}

}  // namespace accelife

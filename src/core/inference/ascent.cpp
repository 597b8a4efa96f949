#include "core/inference/ascent.h"

#include <utility>

namespace accelife {
namespace {

constexpr double kOpenMargin = 0.25;  // of the goal
constexpr int kOpenRounds = 8;
constexpr int kMostRounds = 40;
constexpr int kMostSetbacks = 8;
// Extrapolating over this share of the way leaves an error of about its square.
constexpr double kNearness = 3e-4;

}  // namespace

Ascent::Ascent(const Likelihood& likelihood, const Link& link, double z, Range range)
    : likelihood_(likelihood),
      link_(link),
      model_(likelihood.fitted.model),
      side_(z < 0 ? -1 : 1),
      goal_(square(z) / 2),
      end_(z < 0 ? range.lower : range.upper),
      near_(kNearness * goal_ + 1e-14 * std::abs(likelihood.least)) {}

double Ascent::link_at(const Vector& working, Vector* gradient) {
  model_.working = working;
  return link_(model_, gradient);
}

// Once a point at the end is known, no other is worth a look, and the search soon stops.
double Ascent::value(const Vector& working) {
  const double drop = at_end_ ? kNaN : drop_at(working);
  return drop < goal_ + margin_ ? combine(link_at(working), drop, working) : kNaN;
}

void Ascent::expand(const Vector& working, Expansion& result) {
  likelihood_.objective.expand(working, result);
  const double drop = result.value - likelihood_.least;
  const double slack = goal_ + margin_ - drop;
  result.value = kNaN;
  if (at_end_ || !(slack > 0)) return;
  link_expansion_.move_to(
      [this](const Vector& x, Vector* gradient) { return link_at(x, gradient); }, working);
  result.value = combine(link_expansion_.value, drop, working);
  const double pull = side_ / weight_;
  for (double& entry : result.gradient) entry /= slack;
  for (int i = 0; i < working.size(); ++i) {
    for (int j = 0; j < working.size(); ++j) {
      result.hessian(i, j) = result.hessian(i, j) / slack - pull * link_expansion_.hessian(i, j) +
                             result.gradient[i] * result.gradient[j];
    }
  }
  for (int i = 0; i < working.size(); ++i) result.gradient[i] -= pull * link_expansion_.gradient[i];
}

double Ascent::combine(double link, double drop, const Vector& working) {
  if (is_further(link, end_)) {
    if (drop < goal_ + near_ && likelihood_.region.allows(working)) at_end_ = working;
    return kNaN;
  }
  // Newton's method judges rounding by the size of the value, and the drop's is the likelihood's.
  const double size = (1 + std::abs(likelihood_.least)) / (kOpenMargin * goal_);
  return size - side_ * (link - origin_) / weight_ - std::log(goal_ + margin_ - drop);
}

Minimum Ascent::solve(const Region& region, const Vector& start) {
  return region.minimise(*this, start, {0, {1e-4, 50}});
}

// Where a quadratic likelihood would have the extreme, or as far towards it as the region goes.
Vector Ascent::wald_point(const Vector& gradient, double error) {
  const Fitted& fitted = likelihood_.fitted;
  double length = side_ * std::sqrt(2 * goal_) / error;
  for (int trial = 0; trial < 4 && !likelihood_.region.has_mixed_bounds(); ++trial, length *= 0.7) {
    Vector point = fitted.model.working;
    for (int i = 0; i < point.size(); ++i) {
      for (int j = 0; j < point.size(); ++j) {
        point[i] += length * fitted.covariance.working(i, j) * gradient[j];
      }
    }
    likelihood_.region.box().clamp(point);
    const bool inside = likelihood_.region.allows(point) && drop_at(point) < goal_ + margin_ / 2;
    const double link = inside ? link_at(point) : kNaN;
    if (is_further(link, origin_) && is_further(end_, link)) return point;
  }
  return fitted.model.working;
}

Extreme Ascent::begin(const Vector* hint) {
  const Vector& estimate = likelihood_.fitted.model.working;
  const bool hinted = hint != nullptr && !is_further(link_at(estimate), link_at(*hint));
  const Vector& start = hinted ? *hint : estimate;
  Vector gradient;
  origin_ = link_at(start, &gradient);
  if (is_further(origin_, end_)) return {side_ * kInfinity, start, true};
  double error = likelihood_.fitted.covariance.rough_error(gradient);
  if (!(error > 0) || std::isinf(origin_)) return {origin_, start, !std::isnan(error)};
  // A hint is near the extreme, and a heavy barrier would push the search back from it.
  if (hinted) error = std::min(error, 1.0);
  resolution_ = 1e-6 * std::min(error, 1 + std::abs(origin_));
  slope_ = std::sqrt(2 * goal_) / error;
  margin_ = kOpenMargin * goal_ + near_;
  weight_ = margin_ / slope_;
  return climb(likelihood_.region, hinted ? start : wald_point(gradient, error), kNaN);
}

Extreme Ascent::resume(const Vector& start, int held, double best) {
  margin_ = near_;
  weight_ = 0.03 * goal_ / slope_;
  const Region& region = likelihood_.region;
  if (held < 0) return climb(region, start, best);
  const Region pinned = region.pinned_at_centre(held, start[held]);
  if (start[held] < region.box().lower[held]) return climb(pinned, start, best);
  return climb(region, solve(pinned, start).at, best);
}

// Is the link still on its way where only the edge of a shape's plausible range holds it? The slope
// that the edge resists is the link's in that shape, along the profile.
bool Ascent::runs_away_at(const Vector& working, double link) {
  const Box& plausible = likelihood_.region.box();
  const Box& allowed = likelihood_.fitted.bounds;
  for (int i = 0; i < working.size(); ++i) {
    const bool low = working[i] <= plausible.lower[i] && std::isinf(allowed.lower[i]);
    const bool high = working[i] >= plausible.upper[i] && std::isinf(allowed.upper[i]);
    // A shape with ends is held by its family, and does not run away.
    const Coefficient& coefficient = model_.layout()[i];
    if ((!low && !high) ||
        (coefficient.is_intercept() && coefficient.predictor->parameter->has_ends()))
      continue;
    Expansion there;
    expand(working, there);
    const double way = std::abs(link - link_at(likelihood_.fitted.model.working));
    if (std::abs(there.gradient[i]) * weight_ > kStillMoving * way) return true;
  }
  return false;
}

Extreme Ascent::climb(const Region& region, const Vector& start, double best) {
  Vector inside = drop_at(start) < goal_ + near_ ? start : likelihood_.fitted.model.working;
  Vector from = start;
  double previous = kNaN;
  for (int round = 0, setbacks = 0; round < kMostRounds && setbacks < kMostSetbacks; ++round) {
    const Minimum minimum = solve(region, from);
    if (at_end_) return {side_ * kInfinity, *at_end_, true};
    if (minimum.stop == Stop::kNotFinite) break;
    const double drop = drop_at(minimum.at);
    const double link = link_at(minimum.at);
    const double slack = goal_ + margin_ - drop;
    const bool solved = (minimum.converged() || minimum.stop == Stop::kFlat) && slack > 0;
    const bool open = margin_ > near_;

    // The root of the drop is nearly straight in the link, which gives the rest of the way.
    const double steeper = std::sqrt(goal_ / std::max(drop, 1e-3 * goal_));
    const double rest = 2 / (1 + steeper) * (goal_ - drop) * weight_ / slack;
    // Where bounds hold the link short of the goal, a lighter barrier does not move it.
    const bool held = std::abs(link - std::exchange(previous, link)) < 1e-3 * resolution_;
    if (solved && drop < goal_ - near_ && rest < (held ? 1 : 1e-3) * resolution_) {
      return {link, minimum.at, true};
    }
    const bool short_way = std::abs(rest) < kNearness * std::abs(link - origin_) + resolution_;
    if (solved && std::abs(drop - goal_) < near_ && (short_way || (!open && slack < margin_ / 2))) {
      slope_ = slack / weight_;
      if (runs_away_at(minimum.at, link)) return {side_ * kInfinity, minimum.at, true};
      return {link + side_ * rest, minimum.at, true};
    }
    if (solved && slack < goal_ / 10 && is_further(best, link + side_ * 0.98 * rest)) return {};

    from = minimum.at;
    if (drop < goal_ + near_ && !std::isnan(link)) inside = from;
    setbacks += solved ? 0 : 1;
    if (open && solved && slack > margin_ / 2 && round < kOpenRounds) {
      weight_ *= margin_ / slack / steeper;
    } else if (open || !(slack > 0)) {
      margin_ = near_;
      from = inside;
    } else if (minimum.stop == Stop::kOutOfIterations) {
      // Close to the barrier, steps are short.
      weight_ *= std::clamp(goal_ / 50 / slack, 1.0, 10.0);
    } else {
      weight_ *= std::clamp(margin_ / slack, 0.1, solved ? 2 : 0.1) / steeper;
    }
  }
  return {link_at(inside), inside, false};
}

}  // namespace accelife

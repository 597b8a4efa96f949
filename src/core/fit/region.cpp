#include "core/fit/region.h"

#include "core/fit/link_scale.h"
#include "core/fit/positive_rates.h"
#include "core/numeric/cholesky.h"
#include "core/optimize/nelder_mead.h"
#include "core/optimize/newton.h"

namespace accelife {
namespace {

// Beyond this a working coefficient has no digits left for the data.
constexpr double kPlausible = 1e10;

// The change in each link coefficient that is about 1 on the working scale.
Vector link_units(const Coding& coding, const Vector& working) {
  Vector unit(working.size());
  for (int i = 0; i < working.size(); ++i) {
    Vector gradient;
    coding.link(i, working, &gradient);
    unit[i] = gradient[i];
  }
  for (const Mode& mode : coding.layout->modes()) {
    const Predictor& rate = mode.rate();
    if (rate.linear) unit[rate.intercept] = coding.rate_at_centre(rate, working);
  }
  return unit;
}

// What a link coefficient may lose on its way to the working scale and back.
double rounding_of(const Coding& coding, int i, const Vector& working) {
  return 1e-11 * (std::abs(coding.link(i, working)) + link_units(coding, working)[i]);
}

Minimum descend(Function& function, const Vector& start, const Box& box, const Box& plausible,
                const Search& search) {
  return search.simplex > 0 ? nelder_mead(function, start, search.simplex, box, search.convergence)
                            : newton(function, start, box, plausible, search.convergence);
}

}  // namespace

void Region::set(const Coding& coding, const Stresses& stresses, const Box& bounds) {
  const int size = coding.layout->size();
  coding_ = &coding;
  stresses_ = &stresses;
  bounds_ = bounds;
  box_ = Box(size);
  mixed_ = {};
  mixed_and_fixed_ = false;
  for (int i = 0; i < size; ++i) {
    const double lower = coding.working_alone(i, bounds.lower[i]);
    const double upper = coding.working_alone(i, bounds.upper[i]);
    if (!std::isnan(lower)) box_.lower[i] = lower;
    if (!std::isnan(upper)) box_.upper[i] = upper;
    if (std::isnan(lower) || std::isnan(upper)) {
      mixed_.add(i);
      mixed_and_fixed_ = mixed_and_fixed_ || bounds.fixed(i);
    }
  }
  plausible_ = Box(size, kPlausible);
  for (const Predictor* shape : coding.layout->shapes()) {
    const auto [least, most] = shape->parameter->plausible_links();
    plausible_.narrow(shape->intercept, least, most);
  }
  walls_.set(coding, stresses);
  if (!walls_.empty()) walls_.narrow(box_);
}

Region Region::pinned(int i, double link) const {
  Box bounds = bounds_;
  bounds.fix(i, link);
  Region region;
  region.set(*coding_, *stresses_, bounds);
  return region;
}

Region Region::pinned_at_centre(int i, double working) const {
  if (!(*coding_->layout)[i].predictor->centred)
    return pinned(i, coding_->layout->unscaled(i, working));
  Region region = *this;
  region.box_.fix(i, working);
  return region;
}

bool Region::crosses_bounds(const Vector& working) const {
  return std::any_of(mixed_.begin(), mixed_.end(), [&](int i) {
    const double link = coding_->link(i, working);
    return link < bounds_.lower[i] || link > bounds_.upper[i];
  });
}

bool Region::allows(const Vector& working) const {
  if (!walls_.enclose(working)) return false;
  return std::all_of(mixed_.begin(), mixed_.end(), [&](int i) {
    const double link = coding_->link(i, working);
    return std::abs(link - bounds_.clamp(i, link)) <= rounding_of(*coding_, i, working);
  });
}

// Projects on each target in turn (Kaczmarz's method).
void Region::move_to(const Vector& link, Vector& working) const {
  for (int sweep = 0; sweep < 30; ++sweep) {
    for (int i = 0; i < link.size(); ++i) {
      if (std::isnan(link[i])) continue;
      Vector gradient;
      const double now = coding_->link(i, working, &gradient);
      for (int j = 0; j < link.size(); ++j) {
        if (j != i && box_.fixed(j)) gradient[j] = 0;
      }
      // An intercept without a logarithm moves with the exponential of the slopes that multiply it.
      const Coefficient& coefficient = (*coding_->layout)[i];
      const Predictor& predictor = *coefficient.predictor;
      const bool geometric = coefficient.is_intercept() && !predictor.parameter->logged() &&
                             predictor.varies() && link[i] * now > 0;
      const double gap = geometric ? now * std::log(link[i] / now) : link[i] - now;
      const double length = std::sqrt(dot(gradient, gradient));
      const bool linear = predictor.rate != nullptr && predictor.rate->linear;
      const double most = linear || geometric ? 1 + std::abs(working[i]) : kInfinity;
      const double distance = std::clamp(gap / length, -most, most);
      if (!std::isfinite(distance)) continue;
      for (int j = 0; j < link.size(); ++j) working[j] += distance * (gradient[j] / length);
    }
  }
}

// Link coefficients within the bounds, near a point that may cross those that the box leaves out.
Vector Region::enter(Function& function, Vector working) const {
  box_.clamp(working);
  Vector clamped = coding_->to_link(working);
  Vector target(working.size(), kNaN);
  bool crosses = false;
  for (const int i : mixed_) {
    const double allowed = bounds_.clamp(i, clamped[i]);
    crosses = crosses || std::abs(allowed - clamped[i]) > 1e-10 * std::abs(allowed);
    if (bounds_.fixed(i) || allowed != clamped[i]) target[i] = allowed;
  }
  bounds_.clamp(clamped);
  // A move that only kept to the bounds could leave a rate negative.
  bool mended = false;
  for (const Mode& mode : coding_->layout->modes()) {
    const Predictor& rate = mode.rate();
    if (!rate.linear || (!crosses && walls_.least_slack(rate, working).room > 0)) continue;
    mend_rates(rate, *coding_, *stresses_, bounds_, working, clamped);
    mended = true;
  }
  if (mended) return clamped;
  move_to(target, working);
  Vector moved = coding_->to_link(working);
  bounds_.clamp(moved);
  const double at_moved = function.value(coding_->to_working(moved));
  const bool better =
      !std::isfinite(at_moved) || function.value(coding_->to_working(clamped)) < at_moved;
  return better ? clamped : moved;
}

Minimum Region::on_link_scale(Function& function, const Vector& start, const Search& search) const {
  const int size = start.size();
  Vector x = enter(function, start);
  const Vector entry = coding_->to_working(x);
  const std::vector<Mode>& modes = coding_->layout->modes();
  const auto has_rate = [&](const Mode& mode) {
    return std::isfinite(entry[mode.rate().intercept]);
  };
  const Vector unit =
      link_units(*coding_, std::all_of(modes.begin(), modes.end(), has_rate) ? entry : start);
  OnLinkScale scaled(function, *coding_, unit);
  Box box = bounds_;
  Box plausible(size);
  for (const Predictor* shape : coding_->layout->shapes()) {
    if (shape->centred) continue;
    const int i = shape->intercept;
    const auto [least, most] = shape->parameter->plausible_links();
    plausible.narrow(i, coding_->layout->unscaled(i, least), coding_->layout->unscaled(i, most));
  }
  for (int i = 0; i < size; ++i) {
    for (Vector* each : {&box.lower, &box.upper, &x}) (*each)[i] /= unit[i];
  }
  Minimum minimum = descend(scaled, x, box, plausible, search);
  minimum.at = coding_->to_working(scaled.link(minimum.at));
  return minimum;
}

Minimum Region::within_bounds(Function& function, const Vector& start, const Search& search) const {
  if (mixed_and_fixed_) return on_link_scale(function, start, search);
  Minimum unbounded = descend(function, start, box_, plausible_, search);
  if (!crosses_bounds(unbounded.at)) return unbounded;
  // A search that left the bounds may have passed the best point, or led away from it.
  Minimum from_end = on_link_scale(function, unbounded.at, search);
  Minimum from_start = on_link_scale(function, start, search);
  if (clearly_below(from_start.value, from_end.value)) return from_start;
  return from_end.converged() || clearly_below(from_end.value, from_start.value) ? from_end
                                                                                 : from_start;
}

// Follows a falling barrier, which leads to an optimum on a wall too.
Minimum Region::towards_walls(Function& function, const Vector& start, const Search& search,
                              double height) const {
  Minimum edge;
  // A start that hugs a wall leaves it slowly, but the function's own domain may be narrow.
  for (double margin = height;; margin /= 30) {
    edge.at = start;
    walls_.step_inside(edge.at, box_, margin > 1e-10 ? margin : 0);
    if (margin <= 1e-10 || std::equal(start.begin(), start.end(), edge.at.begin()) ||
        std::isfinite(function.value(edge.at)))
      break;
  }
  while (height > 1e-11) {
    BehindBarrier barred(function, walls_, height);
    Search finer = search;
    finer.convergence.tolerance = std::min(search.convergence.tolerance, 10 * height);
    const Minimum next = within_bounds(barred, edge.at, finer);
    const bool inside = walls_.enclose(next.at);
    if (!(inside && next.converged()) && height < 1e-7) break;  // rounding sets the limit
    if (inside) edge = next;
    if (!next.converged() && height < 1e-3) break;
    height /= 100;
  }
  edge.value = walls_.enclose(edge.at) ? function.value(edge.at) : kInfinity;
  return edge;
}

Minimum Region::minimise(Function& function, const Vector& start, const Search& search) const {
  if (walls_.empty()) return within_bounds(function, start, search);
  Vector entry = start;
  walls_.step_inside(entry, box_, 0);
  BehindBarrier enclosed(function, walls_, 0);
  Minimum inside = within_bounds(enclosed, entry, search);
  // Newton's last step is taken unseen, and may cross a wall.
  if ((inside.converged() && walls_.enclose(inside.at)) || inside.stop == Stop::kNotFinite) {
    return inside;
  }
  const auto will_do = [&](const Minimum& edge) {
    return inside.converged() || edge.value <= inside.value + 1e-6 * (1 + std::abs(inside.value));
  };
  Minimum edge = towards_walls(function, entry, search, 1e-2);
  if (will_do(edge)) return edge;
  // A basin on a wall may be so narrow that a high barrier pushes the search out of it.
  const Minimum near = towards_walls(function, inside.at, search, 1e-6);
  return near.converged() && will_do(near) ? near : inside;
}

void Region::mark_walls(Estimate& estimate) const {
  for (const Predictor* each : coding_->layout->predictors()) {
    const Predictor& predictor = *each;
    const Walls::Slack least = walls_.least_slack(predictor, estimate.working);
    if (!(least.room < kVanishingRate)) continue;
    if (predictor.is_rate()) {
      estimate.vanishing_row = static_cast<long>(least.row);
    } else {
      estimate.shape_on_wall = {predictor.intercept, least.side, static_cast<long>(least.row)};
    }
  }
}

void Region::mark_edges(Estimate& estimate) const {
  const Vector& working = estimate.working;
  const auto mark = [&](int i, bool lower, bool upper) {
    estimate.on_lower |= std::uint64_t{lower && !bounds_.fixed(i)} << i;
    estimate.on_upper |= std::uint64_t{upper && !bounds_.fixed(i)} << i;
  };
  if (!walls_.empty()) mark_walls(estimate);
  for (int i = 0; i < working.size(); ++i) {
    if (i == estimate.shape_on_wall.coefficient) continue;  // the box may hold its walls
    mark(i, working[i] <= box_.lower[i] + 1e-14 * std::abs(working[i]),
         working[i] >= box_.upper[i] - 1e-14 * std::abs(working[i]));
  }
  for (const int i : mixed_) {
    const double link = coding_->link(i, working);
    const double close = rounding_of(*coding_, i, working);
    mark(i, link <= bounds_.lower[i] + close, link >= bounds_.upper[i] - close);
  }
}

Covariance Region::covariance(Expansion there, const Estimate& estimate) const {
  const int size = estimate.working.size();
  const bool by_link = mixed_and_fixed_ || std::any_of(mixed_.begin(), mixed_.end(),
                                                       [&](int i) { return estimate.is_held(i); });
  const Vector link = by_link ? coding_->to_link(estimate.working) : Vector();
  if (by_link) coding_->pull_back(link, Expansion(there), there);

  // Batches that do not differ leave the rest as a fit without batches has it.
  Covariance result;
  Box open = bounds_;
  if (const int i = coding_->layout->batch_variance();
      i >= 0 && estimate.is_held(i) && estimate.working[i] == 0) {
    open.fix(i, 0);
    result.unknown = std::uint64_t{1} << i;
  }

  Subset inside;
  for (const int i : open.free()) {
    if (!estimate.is_held(i)) {
      inside.add(i);
    } else if ((*coding_->layout)[i].logged) {
      // Where the slope is not zero the curvature depends on the scale: take the user's.
      there.hessian(i, i) -= there.gradient[i];
    }
  }
  Cholesky factors;
  if (!factors.factor(there.hessian, open.free())) {
    result.unknown = estimate.held();
    if (!factors.factor(there.hessian, inside)) {
      for (const int i : inside) result.unknown |= std::uint64_t{1} << i;
      result.working.assign(size);
      return result;
    }
  }
  factors.invert(size, result.working);
  if (by_link) {
    coding_->jacobian(link, there.hessian);
    sandwich(there.hessian, Matrix(result.working), result.working);
  }
  return result;
}

}  // namespace accelife

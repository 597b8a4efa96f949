#include "core/inference/profile_bounds.h"

namespace accelife {
namespace {

// Within this, a search can follow the slope of log H.
constexpr Range kTameLogCumhaz = {-100, 3};

}  // namespace

// Has every acting mode a linear law whose rate at a constant stress has come to 0?
bool ProfileBounds::lacks_rate(const Model& model, std::size_t history, ModeSet acting) const {
  const std::size_t row = stresses_.begin(history);
  const std::vector<Mode>& modes = model.layout().modes();
  for (std::size_t m = 0; m < modes.size(); ++m) {
    const Predictor& rate = modes[m].rate();
    if (!has_mode(acting, m)) continue;
    if (!rate.linear || row + 1 != stresses_.end(history) ||
        !(1 + model.coding.combination(rate, model.working, stresses_, row) < kVanishingRate)) {
      return false;
    }
  }
  return true;
}

// Does that take the quantity to infinity on the side of z?
bool ProfileBounds::ends_without_rate(const Quantity& quantity, const Model& model,
                                      double z) const {
  const Kind kind = quantity.kind;
  if (!has_history(quantity) || quantity.parameter > 0) return false;
  if (kind == Kind::kAcceleration) {
    return lacks_rate(model, z > 0 ? quantity.reference : quantity.index, quantity.scope.modes);
  }
  const bool is_life = kind == Kind::kQuantile || kind == Kind::kMean;
  return is_life == (z > 0) && lacks_rate(model, quantity.index, quantity.scope.modes);
}

Range ProfileBounds::range_of_parameter(const Predictor& predictor) const {
  if (predictor.is_rate()) return kRangeOfLogarithms;
  if (!predictor.varies()) return region_.range_of(predictor.intercept);
  const Range plausible = predictor.parameter->plausible_links();
  return {std::max(plausible.lower, kRangeOfLogarithms.lower),
          std::min(plausible.upper, kRangeOfLogarithms.upper)};
}

Range ProfileBounds::range_of(const Quantity& quantity) const {
  const double lowest = kRangeOfLogarithms.lower;
  switch (quantity.kind) {
    case Kind::kCoefficient:
      return region_.range_of(static_cast<int>(quantity.index));
    case Kind::kParameter:
      return range_of_parameter(predictor_of(quantity, fitted_.model.layout()));
    case Kind::kReliability:
    case Kind::kCdf:
    case Kind::kShareToFail:
    case Kind::kIncidence:
      return {lowest, std::log(-lowest)};
    case Kind::kQuantile:
    case Kind::kMean:
      return {lowest, std::log(kEndOfTime) + std::log(fitted_.model.coding.time_scale)};
    default:
      return kRangeOfLogarithms;
  }
}

// Only models that give a life at the quantity's stress have a say on it.
void ProfileBounds::keep_defined(const Quantity& quantity) {
  if (!has_history(quantity)) return region_.walls().extend_to(stresses_, {});
  const bool compares = quantity.kind == Kind::kAcceleration;
  region_.walls().extend_to(stresses_,
                            {quantity.index, compares ? quantity.reference : quantity.index});
}

Extreme ProfileBounds::extreme_of(const Quantity& quantity, double z, const Vector* hint) {
  keep_defined(quantity);
  if (is_signed(quantity, fitted_.model.layout())) return extreme_of_signed(quantity, z);
  if (evaluator_.is_staircase(quantity) && z != 0) return extreme_of_staircase(quantity, z);
  const Link link = [&](const Model& model, Vector* gradient) {
    const double value = evaluator_.link(model, quantity, gradient);
    return ends_without_rate(quantity, model, z) ? z * kInfinity : value;
  };
  return region_.extreme(link, z, range_of(quantity), hint);
}

// The cumulative hazard at a time is smooth. The model at its opposite extreme has a further
// quantile, whose time is tried next, and these times soon settle.
Extreme ProfileBounds::extreme_of_staircase(const Quantity& quantile, double z) {
  constexpr int kMostTurns = 20;
  const double goal = std::log(-std::log1p(-quantile.at));
  Model model = fitted_.model;
  Extreme found = {evaluator_.link(model, quantile), model.working, std::isinf(goal)};
  for (int turn = 0; turn < kMostTurns && !found.settled && std::isfinite(found.link); ++turn) {
    const Quantity cumhaz = quantile.as(Kind::kCumhaz, std::exp(found.link));
    const Extreme opposite = extreme_of(cumhaz, -z, turn > 0 ? &found.working : nullptr);
    if (!opposite.settled || !std::isfinite(opposite.link)) break;
    model.working = opposite.working;
    // An extreme lies a little beyond its model.
    Quantity moved = quantile;
    moved.at = -std::expm1(-std::exp(goal + evaluator_.link(model, cumhaz) - opposite.link));
    found = {evaluator_.link(model, moved), model.working, std::abs(opposite.link - goal) < 1e-5};
  }
  return found;
}

// The standard errors from its estimate beyond which a signed quantity has no bound.
Range ProfileBounds::endless_errors(const Quantity& quantity, double estimate, double error) const {
  const double vast = std::sinh(kRangeOfLogarithms.upper);
  if (quantity.kind == Kind::kLevel) return {-vast, vast};
  const Predictor& predictor = predictor_of(quantity, fitted_.model.layout());
  const int i =
      quantity.kind == Kind::kCoefficient ? static_cast<int>(quantity.index) : predictor.intercept;
  // What a factor or a rate multiplies grows exponentially.
  const bool multiplied = predictor.linear || (i == predictor.intercept && predictor.varies());
  const double far = multiplied ? vast : 1e5;
  const Range own = region_.range_of(i);
  return {std::max(-far, (own.lower - estimate) / error),
          std::min(far, (own.upper - estimate) / error)};
}

// A quantity of either sign, as the inverse hyperbolic sine of its distance in standard errors.
// That is a logarithm far out, where one that is multiplied by a rate grows exponentially.
Extreme ProfileBounds::extreme_of_signed(const Quantity& quantity, double z) {
  const Model& fitted = fitted_.model;
  Vector slope;
  const double estimate = evaluator_.link(fitted, quantity, &slope);
  const double error = fitted_.covariance.rough_error(slope);
  if (!(error > 0 && error < kInfinity)) return {estimate, fitted.working, error == 0};
  const Link link = [&](const Model& model, Vector* gradient) {
    const double errors = (evaluator_.link(model, quantity, gradient) - estimate) / error;
    if (gradient != nullptr) {
      for (double& entry : *gradient) entry /= error * std::hypot(1.0, errors);
    }
    return std::asinh(errors);
  };
  const Range far = endless_errors(quantity, estimate, error);
  Extreme found = region_.extreme(link, z, {std::asinh(far.lower), std::asinh(far.upper)});
  // On one of its bounds, the model gives the coefficient without rounding.
  const double at_model = evaluator_.link({fitted.coding, found.working}, quantity);
  const bool exact = found.link == link({fitted.coding, found.working}, nullptr);
  found.link = exact ? at_model : estimate + error * std::sinh(found.link);
  return found;
}

// Far in a tail the link of a quantity at a time overflows, or has no slope left to follow, and a
// lobe of the region that lies there cannot be searched. A quantile's link stays tame. So the model
// with the most extreme quantile, at the share that has failed so far, serves as a hint, until that
// finds nothing further. A bound on the share and one on its quantile then invert each other.
Extreme ProfileBounds::extreme_at_time(const Quantity& quantity, double z) {
  constexpr int kMostTurns = 5;
  const Range tame = {quantity.age > 0 ? -20.0 : kTameLogCumhaz.lower, kTameLogCumhaz.upper};
  const Quantity cumhaz = quantity.as(Kind::kCumhaz, quantity.at);
  Model model = fitted_.model;
  const double at_estimate = evaluator_.link(model, cumhaz);
  const bool in_tail = !(at_estimate > tame.lower && at_estimate < tame.upper);
  const bool follows_share = quantity.kind != Kind::kDensity && quantity.kind != Kind::kHazard;
  Extreme best = in_tail ? Extreme{kNaN, model.working} : extreme_of(quantity, z);
  if (!in_tail && !(follows_share && region_.may_have_lobes())) return best;

  // The others are only led back from the tail.
  const double towards = follows_share ? -z : std::copysign(z, at_estimate);
  for (int turn = 0; turn < (follows_share ? kMostTurns : 1); ++turn) {
    if (best.link == z * kInfinity) break;
    model.working = best.working;
    const double log_cumhaz = std::clamp(evaluator_.link(model, cumhaz), tame.lower, tame.upper);
    const double share = -std::expm1(-std::exp(log_cumhaz));
    model.working = extreme_of(quantity.as(Kind::kQuantile, share), towards).working;
    const double hinted = evaluator_.link(model, quantity);
    // An extreme's model may lie a little beyond it.
    const double before = best.link;
    if (hinted == before || z * (hinted - before) < 1e-3 * std::abs(z)) break;
    keep_further(best, extreme_of(quantity, z, &model.working), z);
    if (best.link == before) break;
  }
  return best;
}

// The share of several groups that fails has a local maximum for each group that can come to
// outweigh the rest, and has no slope far in a tail. Each group's own extreme serves as a hint.
Extreme ProfileBounds::extreme_of_share(const Quantity& share, double z) {
  Model model = fitted_.model;
  const double at_estimate = evaluator_.link(model, share);
  const bool in_tail = !(at_estimate > kTameLogCumhaz.lower && at_estimate < kTameLogCumhaz.upper);
  if (z == 0) return {at_estimate, model.working, true};
  Extreme best = in_tail ? Extreme{kNaN, model.working} : extreme_of(share, z);
  if (!in_tail && (z < 0 || share.units->size() == 1)) return best;
  for (const Survivors& group : *share.units) {
    if (best.link == z * kInfinity) break;
    Quantity cdf = {Kind::kCdf, group.history, group.age + share.at, group.age};
    cdf.scope = share.scope;
    const Extreme own = bound(cdf, z);
    if (std::isnan(own.link)) continue;
    model.working = own.working;
    if (z * (evaluator_.link(model, share) - best.link) <= 0) continue;
    keep_further(best, extreme_of(share, z, &own.working), z);
  }
  return best;
}

// The least mean, where the estimate's is infinite. The first shape decides whether a mean is, so
// if any in the region is finite, that at one of the shape's extremes is.
Extreme ProfileBounds::least_mean(const Quantity& mean, double z) {
  Quantity shape = {Kind::kParameter, mean.index};
  shape.parameter = 1;
  Extreme least = {kInfinity, fitted_.model.working, true};
  const std::vector<Mode>& modes = fitted_.model.layout().modes();
  for (std::size_t m = 0; m < modes.size(); ++m) {
    if (!has_mode(mean.scope.modes, m) || modes[m].shapes().size() == 0) continue;
    shape.scope.modes = only_mode(m);
    for (const double side : {-z, z}) {
      const Extreme tip = extreme_of(shape, side);
      if (evaluator_.link({fitted_.model.coding, tip.working}, mean) < kInfinity) {
        return extreme_of(mean, z, &tip.working);
      }
      least.settled = least.settled && tip.settled;
    }
  }
  return least;
}

// A product's life has an extreme for each mode that can come to limit it, even one that hardly
// acts at the estimate. The model at each mode's shortest life serves as a hint.
void ProfileBounds::try_each_mode(const Quantity& quantity, double z, Extreme& best) {
  const std::size_t modes = fitted_.model.layout().modes().size();
  const ModeSet acting = quantity.kind == Kind::kIncidence ? kAllModes : quantity.scope.modes;
  if (modes == 1 || (acting & (acting - 1)) == 0 || z == 0) return;
  if (!has_history(quantity) || quantity.kind == Kind::kParameter) return;
  const bool is_life = grows_with_life(quantity);
  const bool either_side = quantity.kind == Kind::kAcceleration ||
                           quantity.kind == Kind::kIncidence || quantity.kind == Kind::kDensity;
  if (!either_side && is_life != (z < 0)) return;

  Quantity own = quantity.as(is_life ? Kind::kQuantile : Kind::kCumhaz,
                             quantity.kind == Kind::kMean ? 0.5 : quantity.at);
  if (quantity.kind == Kind::kAcceleration && z < 0) own.index = quantity.reference;
  if (own.at == kInfinity) own = own.as(Kind::kQuantile, 0.5);
  for (std::size_t m = 0; m < modes && best.link != z * kInfinity; ++m) {
    if (!has_mode(acting, m)) continue;
    own.scope.modes = only_mode(m);
    const Extreme shortest = bound(own, own.kind == Kind::kQuantile ? -std::abs(z) : std::abs(z));
    if (!std::isnan(shortest.link))
      keep_further(best, extreme_of(quantity, z, &shortest.working), z);
  }
}

Extreme ProfileBounds::bound(const Quantity& quantity, double z) {
  if (std::abs(z) < 1e-4) z = 0;  // its drop would be lost in rounding
  const bool is_quantile = quantity.kind == Kind::kQuantile;
  const bool is_life = is_quantile || quantity.kind == Kind::kMean;
  Extreme found;
  if (quantity.kind == Kind::kShareToFail) {
    found = extreme_of_share(quantity, z);
  } else if (!is_life || evaluator_.link(fitted_.model, quantity) != kInfinity) {
    found =
        is_at_a_time(quantity) && z != 0 ? extreme_at_time(quantity, z) : extreme_of(quantity, z);
  } else if (!is_quantile && z < 0) {
    found = least_mean(quantity, z);
  }
  try_each_mode(quantity, z, found);
  if (found.settled) return found;
  return is_quantile ? invert_share(quantity, z) : Extreme{};
}

// The logarithm of the time at which the opposite bound on F reaches the quantile's probability.
// This is slow, but needs no slope of the quantile, which may be infinite or all but 0.
Extreme ProfileBounds::invert_share(const Quantity& quantile, double z) {
  const double goal = std::log(-std::log1p(-quantile.at));
  const auto time_at = [&](double log_wait) {
    return quantile.age + fitted_.model.coding.time_scale * std::exp(log_wait);
  };
  constexpr double kFar = 60;
  double early = -kFar;
  double late = kFar;
  Extreme found;
  for (double log_wait = 0; late - early > 1e-8;) {
    found = bound(quantile.as(Kind::kCumhaz, time_at(log_wait)), -z);
    if (std::isnan(found.link)) return {};
    (found.link < goal ? early : late) = log_wait;
    // Outwards by doubling, since far times are the hardest to profile.
    log_wait =
        std::clamp((early + late) / 2, -2 * std::abs(log_wait) - 1, 2 * std::abs(log_wait) + 1);
  }
  found.link = late == kFar ? kInfinity : early == -kFar ? -kInfinity : std::log(time_at(late));
  return found;
}

}  // namespace accelife

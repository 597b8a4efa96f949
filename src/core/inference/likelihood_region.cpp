#include "core/inference/likelihood_region.h"

#include <utility>

#include "core/fit/ridge.h"

namespace accelife {
namespace {

// A shape's working slope that is this much steeper than its estimate has run away: the shape then
// differs between tested stresses by a further factor of 3,000 or more.
constexpr double kFarSlope = 4;

// The working values within which a shape's coefficient has not run away, on the sides that the
// user left open. A family's limit is only approached.
Range plausible_range(const Fitted& fitted, int i) {
  const Coefficient& coefficient = fitted.model.layout()[i];
  const Parameter& parameter = *coefficient.predictor->parameter;
  const double estimate = fitted.model.working[i];
  if (coefficient.predictor->is_rate()) return kAnyNumber;
  Range range = {-std::abs(estimate) - kFarSlope, std::abs(estimate) + kFarSlope};
  if (coefficient.is_intercept()) {
    range = parameter.plausible_links();
    range = {std::min(range.lower, estimate - 1), std::max(range.upper, estimate + 1)};
  }
  return {std::isinf(fitted.bounds.lower[i]) ? range.lower : -kInfinity,
          std::isinf(fitted.bounds.upper[i]) ? range.upper : kInfinity};
}

// The user's bounds with those ranges, where the link scale can hold them.
Box plausible_bounds(const Fitted& fitted) {
  const Coding& coding = fitted.model.coding;
  Box bounds = fitted.bounds;
  for (int i = 0; i < coding.layout->size(); ++i) {
    const Coefficient& coefficient = (*coding.layout)[i];
    if (coefficient.is_intercept() && coefficient.predictor->centred) continue;
    const double scale = coefficient.is_intercept() ? 1 : coding.scale[coefficient.column];
    const Range range = plausible_range(fitted, i);
    bounds.narrow(i, coding.layout->unscaled(i, range.lower / scale),
                  coding.layout->unscaled(i, range.upper / scale));
  }
  return bounds;
}

}  // namespace

LikelihoodRegion::LikelihoodRegion(const Fitted& fitted, Executor& executor)
    : fitter_(executor), likelihood_{fitted, fitter_.likelihood(), region_, 0} {
  fitter_.reload(fitted.model.coding, *fitted.sample, plausible_bounds(fitted));
  region_ = fitter_.region();
  for (const Predictor* each : fitted.model.layout().shapes()) {
    const Predictor& shape = *each;
    region_.narrow(shape.intercept, plausible_range(fitted, shape.intercept));
  }
  likelihood_.least = fitter_.likelihood().value(fitted.model.working);
}

Range LikelihoodRegion::range_of(int coefficient) const {
  constexpr double kJustWithin = 1 - 1e-9;
  const Fitted& fitted = likelihood_.fitted;
  const Box& plausible = region_.bounds();
  Range range = fitted.model.layout()[coefficient].logged ? kRangeOfLogarithms : kAnyNumber;
  if (std::isinf(fitted.bounds.lower[coefficient])) {
    range.lower = std::max(range.lower, plausible.lower[coefficient] * kJustWithin);
  }
  if (std::isinf(fitted.bounds.upper[coefficient])) {
    range.upper = std::min(range.upper, plausible.upper[coefficient] * kJustWithin);
  }
  return range;
}

void LikelihoodRegion::add_seed(const Vector& working, int held) {
  const auto same = [&](const Seed& seed) { return are_near(seed.working, working); };
  if (std::any_of(seeds_.begin(), seeds_.end(), same)) return;
  if (held < 0 && are_near(working, likelihood_.fitted.model.working)) return;
  if (likelihood_.objective.value(working) - likelihood_.least < seeded_goal_) {
    seeds_.push_back({working, held});
  }
}

// The likelihood's other maxima, and its best with a second shape held at each starting value.
void LikelihoodRegion::seed_from_starts() {
  const Region& region = likelihood_.region;
  const Search search = {0, {1e-4, 100}};
  for (int variant = 0; variant < fitter_.variants(); ++variant) {
    const Vector start = fitter_.start(variant);
    add_seed(region.minimise(likelihood_.objective, start, search).at);
    for (const Mode& mode : fitter_.coding().layout->modes()) {
      const int last = mode.predictors.back().intercept;
      if (mode.shapes().size() < 2 || region.bounds().fixed(last)) continue;
      const Region held = region.pinned_at_centre(last, region.box().clamp(last, start[last]));
      add_seed(held.minimise(likelihood_.objective, start, search).at, last);
    }
  }
}

// The likelihood may rise again on the way to the family's limit.
void LikelihoodRegion::seed_from_limit(const Mode& mode) {
  const Fitted& fitted = likelihood_.fitted;
  const int shape = vanishing_shape(mode);
  if (shape < 0) return;
  Region unclipped;
  unclipped.set(fitter_.coding(), *fitted.sample->stresses, fitted.bounds);
  const std::vector<Minimum> ridge =
      follow_ridge(mode, likelihood_.objective, unclipped, fitted.model.working,
                   likelihood_.least + seeded_goal_);
  const auto inside = [&](const Minimum& point) {
    return point.value - likelihood_.least < seeded_goal_;
  };
  const auto beyond = std::find_if(ridge.begin(), ridge.end(), [&](const Minimum& point) {
    return point.at[shape] < region_.box().lower[shape];
  });
  const auto last = std::find_if(std::make_reverse_iterator(beyond), ridge.rend(), inside);
  if (last != ridge.rend()) add_seed(last->at);
  // A free search only crawls towards the limit, so the first point beyond its reach stands for it.
  if (beyond != ridge.end()) add_seed(beyond->at, shape);
  if (ridge.end() - beyond >= 2 && inside(ridge.back())) {
    near_limit_ = {ridge[ridge.size() - 2].at, ridge.back().at};
  }
}

// Does the region hold the family's limit, and the link go on without end on the way there?
bool LikelihoodRegion::runs_to_limit(const Link& link, double z) const {
  if (near_limit_.empty()) return false;
  const Model& estimate = likelihood_.fitted.model;
  Vector gradient;
  const double at_estimate = link(estimate, &gradient);
  if (likelihood_.fitted.covariance.rough_error(gradient) == 0) return false;
  const double earlier = link({estimate.coding, near_limit_[0]}, nullptr);
  const double later = link({estimate.coding, near_limit_[1]}, nullptr);
  const double way = z * (later - at_estimate);
  return way > 0 && std::isfinite(way) && z * (later - earlier) > kStillMoving * way;
}

// A long, bent region is known by its tips: the extremes of the working coefficients.
void LikelihoodRegion::seed_from_tips() {
  constexpr double kFar = 1e3;
  for (const int i : likelihood_.region.box().free()) {
    const Link link = [i](const Model& model, Vector* gradient) {
      if (gradient != nullptr) {
        gradient->assign(model.working.size());
        (*gradient)[i] = 1;
      }
      return model.working[i];
    };
    const double estimate = likelihood_.fitted.model.working[i];
    for (const double side : {-1.0, 1.0}) {
      const double z = side * std::sqrt(2 * 0.9 * seeded_goal_);
      add_seed(Ascent(likelihood_, link, z, {estimate - kFar, estimate + kFar}).begin().working);
    }
  }
}

// Steps bend the region, as does a shape with a unit of time among a handful of failures. A linear
// law bends the quantities, which mix its rate with its slopes.
bool LikelihoodRegion::is_bent() const {
  const Layout& layout = *fitter_.coding().layout;
  const auto bends = [&](const Mode& mode) {
    return (mode.rate().linear && mode.shapes().size() > 0) ||
           (!mode.traits().rate_scales_time() && fitter_.failures() <= 2 * layout.size());
  };
  return likelihood_.fitted.sample->stresses->stepped() ||
         std::any_of(layout.modes().begin(), layout.modes().end(), bends);
}

void LikelihoodRegion::find_seeds(double goal) {
  if (goal == seeded_goal_) return;
  seeded_goal_ = goal;
  seeds_.clear();
  near_limit_.clear();
  // The seeds serve every quantity, so they know only the walls of the test.
  const Walls extended = std::exchange(region_.walls(), fitter_.region().walls());
  seed_from_starts();
  for (const Mode& mode : fitter_.coding().layout->modes()) seed_from_limit(mode);
  if (is_bent()) seed_from_tips();
  region_.walls() = extended;
}

Extreme LikelihoodRegion::extreme(const Link& link, double z, Range range, const Vector* hint) {
  const Model& estimate = likelihood_.fitted.model;
  if (z == 0) return {link(estimate, nullptr), estimate.working, true};
  Ascent ascent(likelihood_, link, z, range);
  if (may_have_lobes()) find_seeds(ascent.goal());
  if (runs_to_limit(link, z)) return {z * kInfinity, near_limit_.back(), true};
  Extreme best = ascent.begin(hint);
  if (!ascent.has_begun()) return best;
  for (const Seed& seed : seeds_) {
    if (std::isinf(best.link)) break;
    keep_further(best, ascent.resume(seed.working, seed.held, best.link), z);
  }
  return best;
}

}  // namespace accelife

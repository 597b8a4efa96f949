#include "core/fit/minima.h"

#include <utility>

#include "core/fit/ridge.h"

namespace accelife {

bool Minima::is_on_ridge(const Minimum& lost) const {
  if (lost.stop == Stop::kNotFinite) return false;
  const auto nears_limit = [&](const Mode& mode) {
    const int shape = vanishing_shape(mode);
    return shape >= 0 && lost.at[shape] < -2;
  };
  const std::vector<Mode>& modes = fitter_.coding().layout->modes();
  return std::any_of(modes.begin(), modes.end(), nears_limit) || fitter_.reaches_failure(lost);
}

void Minima::add(const Minimum& minimum) {
  Minimum& best = minimum.converged() ? found_ : is_on_ridge(minimum) ? on_ridge_ : lost_;
  if (best.at.size() == 0 || minimum.value < best.value) best = minimum;
}

const Minimum& Minima::best() const {
  if (!found_.converged()) return on_ridge_.value < lost_.value ? on_ridge_ : lost_;
  return clearly_below(lost_.value, found_.value) ? lost_ : found_;
}

void Minima::go_on(Function& objective, const Search& search) {
  if (search.convergence.iterations <= 0 || &best() != &lost_) return;
  const Minimum before = std::exchange(lost_, {});
  Minimum after = fitter_.region().minimise(objective, before.at, search);
  after.iterations += before.iterations;
  add(after.stop == Stop::kNotFinite ? before : after);
}

// Returns the lowest objective on the way to the limit, and keeps any lower minimum that it passes.
double Minima::lowest_on_ridge(const Mode& mode, Function& objective, const Vector& from) {
  const Region& region = fitter_.region();
  const std::vector<Minimum> ridge = follow_ridge(mode, objective, region, from, found_.value);
  if (ridge.empty()) return kInfinity;
  const Minimum& lowest = *std::min_element(
      ridge.begin(), ridge.end(), [](const auto& x, const auto& y) { return x.value < y.value; });
  if (clearly_below(lowest.value, std::min(ridge.back().value, found_.value))) {
    const Minimum freed = region.minimise(objective, lowest.at);
    if (freed.converged() && freed.value < found_.value) found_ = freed;
  }
  return lowest.value;
}

// Did a search pass the best minimum by, and go on to shapes far from its own?
bool Minima::is_lost_towards_limit(const Mode& mode) const {
  constexpr double kFar = 3;
  if (!found_.converged() || &best() != &lost_) return false;
  const Problem problem = fitter_.diagnosis_of(lost_).problem;
  if (problem != Problem::kRunaway && problem != Problem::kFlat &&
      problem != Problem::kNotConverged) {
    return false;
  }
  return std::any_of(mode.shapes().begin(), mode.shapes().end(), [&](const Predictor& shape) {
    return std::abs(lost_.at[shape.intercept] - found_.at[shape.intercept]) > kFar;
  });
}

Verdict Minima::compare_with_limit(const Mode& mode, Function& objective) {
  if (mode.traits().limit.uncharted && is_lost_towards_limit(mode)) {
    lost_ = {};
    return Verdict::kLimitIsBetter;
  }
  if (vanishing_shape(mode) < 0) return Verdict::kMemberIsBest;
  const bool interior = found_.converged();
  const bool ridge = on_ridge_.at.size() > 0;
  double limit = ridge ? lowest_on_ridge(mode, objective, on_ridge_.at) : kInfinity;
  if (interior || !ridge) {
    limit =
        std::min(limit, lowest_on_ridge(mode, objective, interior ? found_.at : fitter_.start(0)));
  }
  if (found_.converged()) {
    return clearly_below(limit, found_.value) ? Verdict::kLimitIsBetter : Verdict::kMemberIsBest;
  }
  const bool lowest = limit < kInfinity && !clearly_below(best().value, limit);
  return lowest ? Verdict::kOnlyLimit : Verdict::kMemberIsBest;
}

}  // namespace accelife

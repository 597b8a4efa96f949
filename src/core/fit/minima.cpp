#include "core/fit/minima.h"

#include <utility>

#include "core/fit/ridge.h"

namespace accelife {
namespace {

void keep_lower(const Minimum& minimum, Minimum& best) {
  if (best.at.size() == 0 || minimum.value < best.value) best = minimum;
}

}  // namespace

// Infinite if the mode has no shape that is free to vanish.
double Minima::log_vanishing_shape(const Mode& mode, const Minimum& lost) const {
  const int shape = vanishing_shape(mode);
  return shape < 0 || fitter_.region().bounds().fixed(shape) ? kInfinity : lost.at[shape];
}

// The mode that has no estimate where a search ended, or else the one nearest to its limit.
std::size_t Minima::blamed_mode(const Minimum& lost) const {
  if (modes().size() == 1) return 0;
  const Diagnosis diagnosis = fitter_.diagnosis_of(lost);
  if (diagnosis.mode >= 0 && diagnosis.problem > Problem::kNotConverged) return diagnosis.mode;
  const auto is_nearer = [&](const Mode& x, const Mode& y) {
    return log_vanishing_shape(x, lost) < log_vanishing_shape(y, lost);
  };
  return std::min_element(modes().begin(), modes().end(), is_nearer) - modes().begin();
}

void Minima::add(const Minimum& minimum) {
  if (minimum.converged()) return keep_lower(minimum, found_);
  if (minimum.stop == Stop::kNotFinite) return keep_lower(minimum, lost_);
  if (fitter_.reaches_failure(minimum)) return keep_lower(minimum, on_ridge_);
  const std::size_t m = blamed_mode(minimum);
  const bool near_limit = log_vanishing_shape(modes()[m], minimum) < -2;
  keep_lower(minimum, near_limit ? on_ridge_ : lost_);
  if (near_limit) keep_lower(minimum, towards_limit_[m]);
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
  std::vector<Minimum> ridge = follow_ridge(mode, objective, region, from, found_.value);
  // Another mode's threshold may leap to a failure on the way, which says nothing of this limit.
  const auto has_leapt = [&](const Minimum& held) { return fitter_.reaches_failure(held); };
  ridge.erase(std::find_if(ridge.begin(), ridge.end(), has_leapt), ridge.end());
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

Verdict Minima::compare_with_limit(std::size_t m, Function& objective) {
  const Mode& mode = modes()[m];
  if (mode.traits().limit.uncharted && is_lost_towards_limit(mode)) {
    lost_ = {};
    return Verdict::kLimitIsBetter;
  }
  if (vanishing_shape(mode) < 0) return Verdict::kMemberIsBest;
  const bool interior = found_.converged();
  const bool ridge = towards_limit_.count(m) > 0;
  double limit = ridge ? lowest_on_ridge(mode, objective, towards_limit_[m].at) : kInfinity;
  if (interior || !ridge) {
    limit =
        std::min(limit, lowest_on_ridge(mode, objective, interior ? found_.at : fitter_.start(0)));
  }
  if (found_.converged()) {
    return clearly_below(limit, found_.value) ? Verdict::kLimitIsBetter : Verdict::kMemberIsBest;
  }
  const bool lowest = limit < kInfinity && !clearly_below(best().value, limit);
  // A ridge also leads downhill where another mode runs away.
  return lowest && blamed_mode(best()) == m ? Verdict::kOnlyLimit : Verdict::kMemberIsBest;
}

}  // namespace accelife

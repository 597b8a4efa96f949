#include "core/fit/minima.h"

#include <utility>

namespace accelife {
namespace {

bool clearly_below(double value, double other) {
  return value < other - 1e-7 * (1 + std::abs(value));
}

}  // namespace

void Minima::add(const Minimum& minimum) {
  const int shape = form_.traits().limit.shape;
  const bool nears_limit = shape >= 0 && minimum.at[form_.shape_at(shape)] < -2;
  Minimum& best = minimum.converged()                               ? found_
                  : nears_limit && minimum.stop != Stop::kNotFinite ? on_ridge_
                                                                    : lost_;
  if (best.at.size() == 0 || minimum.value < best.value) best = minimum;
}

const Minimum& Minima::best() const {
  if (!found_.converged()) return on_ridge_.value < lost_.value ? on_ridge_ : lost_;
  return clearly_below(lost_.value, found_.value) ? lost_ : found_;
}

void Minima::go_on(Function& objective, const Region& region, const Search& search) {
  if (search.patience.iterations <= 0 || &best() != &lost_) return;
  const Minimum before = std::exchange(lost_, {});
  Minimum after = region.minimise(objective, before.at, search);
  after.iterations += before.iterations;
  add(after.stop == Stop::kNotFinite ? before : after);
}

// Holds the shape at ever smaller values, each fit starting from the last one stretched, since a
// free search crawls along the narrow, curved ridge. Returns the objective where the ridge ends,
// and keeps any lower minimum that it passes.
double Minima::follow_ridge(Function& objective, const Region& region, Vector at) {
  constexpr double kLastLogShape = -14;
  constexpr double kStride = 1.2;
  constexpr double kHopeless = 8;  // in log-likelihood, above the best
  const int shape = form_.shape_at(form_.traits().limit.shape);
  const int per_time = form_.per_time_at();
  const Box& bounds = region.bounds();
  if (bounds.lower[shape] > -kInfinity || bounds.upper[per_time] < kInfinity) return kInfinity;

  double last = kInfinity;
  Minimum lowest;
  int setbacks = 0;
  while (at[shape] > kLastLogShape) {
    Vector shifted = at;
    shifted[shape] = std::min(at[shape] - kStride, 0.0);
    Vector stretched = shifted;
    for (int i = 0; i < form_.size(); ++i) {
      const bool grows = i == 0 || i == per_time || (i != shape && !form_.on_time && !form_.linear);
      if (grows) stretched[i] *= std::exp(kStride);
    }
    const bool stretch = objective.value(stretched) < objective.value(shifted);
    const Minimum held = region.pinned(shape, shifted[shape])
                             .minimise(objective, stretch ? stretched : shifted, {0, {1e-5, 200}});
    if (!std::isfinite(held.value)) break;
    const double rise = held.value - last;
    at = held.at;
    last = held.value;
    if (held.value < lowest.value) lowest = held;
    if (held.value > found_.value + kHopeless && rise > 0) break;
    setbacks = held.converged() || held.stop == Stop::kFlat ? 0 : setbacks + 1;
    if (setbacks == 3) break;
  }
  if (clearly_below(lowest.value, std::min(last, found_.value))) {
    const Minimum freed = region.minimise(objective, lowest.at);
    if (freed.converged() && freed.value < found_.value) found_ = freed;
  }
  return last;
}

Verdict Minima::compare_with_limit(Function& objective, const Region& region,
                                   const Starter& starter) {
  if (form_.traits().limit.shape < 0) return Verdict::kMemberIsBest;
  const bool interior = found_.converged();
  const bool ridge = on_ridge_.at.size() > 0;
  double limit = ridge ? follow_ridge(objective, region, on_ridge_.at) : kInfinity;
  if (interior || !ridge) {
    limit =
        std::min(limit, follow_ridge(objective, region, interior ? found_.at : starter.start(0)));
  }
  if (found_.converged()) {
    return clearly_below(limit, found_.value) ? Verdict::kLimitIsBetter : Verdict::kMemberIsBest;
  }
  const bool lowest = limit < kInfinity && !clearly_below(best().value, limit);
  return lowest ? Verdict::kOnlyLimit : Verdict::kMemberIsBest;
}

}  // namespace accelife

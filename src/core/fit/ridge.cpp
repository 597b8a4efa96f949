#include "core/fit/ridge.h"

#include "core/optimize/anchored.h"

namespace accelife {

// Each fit starts from the last one stretched, since a free search crawls along the narrow, curved
// ridge. Near the limit the data often leave a slope free, where rounding would steer the search,
// so each is anchored to its start.
std::vector<Minimum> follow_ridge(const Mode& mode, Function& objective, const Region& region,
                                  Vector at, double worthwhile) {
  constexpr double kLastLogShape = -14;
  constexpr double kStride = 1.2;
  constexpr double kHopeless = 8;  // in log-likelihood
  constexpr double kAnchor = 1e-4;
  const int shape = vanishing_shape(mode);
  const int growing = mode.predictors[mode.traits().limit.growing].intercept;
  const Predictor& rate = mode.rate();
  const Box& bounds = region.bounds();
  std::vector<Minimum> ridge;
  if (bounds.lower[shape] > -kInfinity || bounds.upper[growing] < kInfinity) return ridge;

  for (int setbacks = 0; at[shape] > kLastLogShape && setbacks < 3;) {
    Vector shifted = at;
    shifted[shape] = std::min(at[shape] - kStride, 0.0);
    Vector stretched = shifted;
    for (const int i : {rate.intercept, growing}) stretched[i] *= std::exp(kStride);
    for (const Slope slope : rate.slopes) {
      if (!mode.on_time && !rate.linear) stretched[slope.coefficient] *= std::exp(kStride);
    }
    const Vector& start =
        objective.value(stretched) < objective.value(shifted) ? stretched : shifted;
    Anchored anchored(objective, start, kAnchor);
    Minimum held =
        region.pinned_at_centre(shape, shifted[shape]).minimise(anchored, start, {0, {1e-5, 200}});
    held.value -= anchored.pull(held.at);
    if (!std::isfinite(held.value)) break;
    const bool rises = !ridge.empty() && held.value > ridge.back().value;
    ridge.push_back(held);
    if (rises && held.value > worthwhile + kHopeless) break;
    at = held.at;
    setbacks = held.converged() || held.stop == Stop::kFlat ? 0 : setbacks + 1;
  }
  return ridge;
}

}  // namespace accelife

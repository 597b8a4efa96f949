#include "core/strength/draws.h"

#include "core/numeric/variates.h"
#include "core/strength/comparison.h"

namespace accelife {
namespace {

constexpr std::size_t kBurnIn = 1000;
constexpr std::size_t kDrawsToPoll = 1 << 16;

// By the initial positive sequence of Geyer (1992), and at most the number of draws.
double effective_size(const std::vector<double>& logits, Executor& executor) {
  const std::size_t count = logits.size();
  const auto size = static_cast<double>(count);
  const double sign = logits[0] > 0 ? -1 : 1;  // the smaller chance has the digits
  std::vector<double> centred(count);
  double mean = 0;
  for (std::size_t i = 0; i < count; ++i) mean += centred[i] = logistic(sign * logits[i]);
  for (double& value : centred) value -= mean / size;
  const auto at_lag = [&](std::size_t lag) {
    executor.poll();
    double sum = 0;
    for (std::size_t i = lag; i < count; ++i) sum += centred[i] * centred[i - lag];
    return sum;
  };
  const double variance = at_lag(0);
  double sum = -variance;
  for (std::size_t lag = 0; lag + 1 < count; lag += 2) {
    const double pair = at_lag(lag) + at_lag(lag + 1);
    if (pair <= 0) break;
    sum += 2 * pair;
  }
  return variance > 0 ? size * variance / std::max(sum, variance) : 1;
}

// Each rate is measured against its conditional mean given b, which frees it of b. In the rates
// themselves the posterior is a narrow, bent ridge.
struct State {
  Both log_rates;
  Conditional at;

  double log_density(const Both& shapes) const {
    return at.log_density + shapes[0] * (log_rates[0] - std::expm1(log_rates[0])) +
           shapes[1] * (log_rates[1] - std::expm1(log_rates[1]));
  }
};

}  // namespace

LogitDraws monte_carlo(const RatePosterior& posterior, std::size_t count, StreamKey key,
                       Executor& executor) {
  const std::vector<Shift>& shifts = posterior.shifts();
  std::vector<double> cumulative(shifts.size());
  double total = 0;
  for (std::size_t k = 0; k < shifts.size(); ++k) cumulative[k] = total += shifts[k].weight;
  Stream stream(key);
  LogitDraws draws = {std::vector<double>(count), kNaN, static_cast<double>(count)};
  for (std::size_t i = 0; i < count; ++i) {
    if (i % kDrawsToPoll == 0) executor.poll();
    const auto node =
        std::lower_bound(cumulative.begin(), cumulative.end() - 1, total * stream.uniform());
    const double strength = log_gamma_variate(posterior.shapes()[0], stream);
    const double stress = log_gamma_variate(posterior.shapes()[1], stream);
    draws.logits[i] = shifts[node - cumulative.begin()].value + stress - strength;
  }
  return draws;
}

LogitDraws metropolis(const RatePosterior& posterior, std::size_t count, StreamKey key,
                      Executor& executor) {
  const Both& shapes = posterior.shapes();
  const bool moves_b = posterior.b_sd() > 0;
  const double stride = 2.38 / std::sqrt(moves_b ? 3 : 2);  // Gelman, Roberts and Gilks (1996)
  const double centre = std::log(shapes[1] / shapes[0]);
  Stream stream(key);
  State state = {{0, 0}, posterior.given(posterior.b_mean())};
  double log_density = state.log_density(shapes);
  LogitDraws draws = {std::vector<double>(count), 0};
  for (std::size_t i = 0; i < kBurnIn + count; ++i) {
    if (i % kDrawsToPoll == 0) executor.poll();
    State next = state;
    for (std::size_t side = 0; side < 2; ++side) {
      next.log_rates[side] += stride * normal_variate(stream) / std::sqrt(shapes[side]);
    }
    // Reflection at 0 keeps the proposal symmetric.
    if (moves_b) {
      next.at = posterior.given(
          std::abs(state.at.b + stride * posterior.b_sd() * normal_variate(stream)));
    }
    const double proposed = next.log_density(shapes);
    const bool accepted = -stream.exponential() < proposed - log_density;
    if (accepted) {
      state = next;
      log_density = proposed;
    }
    if (i < kBurnIn) continue;
    if (accepted) ++draws.acceptance;
    draws.logits[i - kBurnIn] = centre + state.at.shift + state.log_rates[1] - state.log_rates[0];
  }
  draws.acceptance /= static_cast<double>(count);
  draws.effective_size = effective_size(draws.logits, executor);
  return draws;
}

Both shortest_among(std::vector<double> logits, double share) {
  std::sort(logits.begin(), logits.end());
  const auto held = static_cast<std::size_t>(std::ceil(share * static_cast<double>(logits.size())));
  const std::size_t gap = std::clamp<std::size_t>(held, 1, logits.size()) - 1;
  Both best = {logits.front(), logits[gap]};
  for (std::size_t i = 1; i + gap < logits.size(); ++i) {
    const Both ends = {logits[i], logits[i + gap]};
    if (length_between(ends) < length_between(best)) best = ends;
  }
  return best;
}

}  // namespace accelife

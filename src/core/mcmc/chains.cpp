#include "core/mcmc/chains.h"

#include <numeric>

namespace accelife {
namespace {

struct Effort {
  std::size_t warm_up;
  double acceptance;
  std::size_t thinning;

  double iterations(std::size_t length) const {
    return static_cast<double>(warm_up + thinning * length);
  }
};

// A short warm-up is enough where the guess is good.
constexpr std::array<Effort, 3> kEfforts = {{{150, 0.85, 1}, {500, 0.95, 2}, {1500, 0.99, 5}}};
// Chains that would need more for each draw are lost in the posterior, and the user should hear of
// that now. Fewer draws than usual have the allowance of the usual number.
constexpr double kMostEvaluationsPerDraw = 500;
constexpr std::size_t kUsualDraws = 4000;
// The chains pause so often, for the progress bar.
constexpr std::size_t kLegs = 5;
// Far above the levels of any simulated test, whose streams have the same replicate.
constexpr std::uint64_t kFirstStream = std::uint64_t{1} << 62U;

Chains run_once(const std::vector<ChainStart>& starts, std::size_t length, const Effort& effort,
                StreamKey key, Executor& executor) {
  const int size = starts[0].guess->centre.size();
  Chains result;
  result.thinning = effort.thinning;
  result.variables.assign(size, std::vector<double>(starts.size() * length));
  std::vector<Chain> chains;
  chains.reserve(starts.size());
  for (const ChainStart& start : starts) {
    chains.emplace_back(*start.target, *start.guess, key);
    ++key.level;
  }
  std::vector<std::size_t> divergences(chains.size());
  const auto run_leg = [&](std::size_t k, std::size_t leg) {
    if (leg == 0) chains[k].warm_up(effort.warm_up, effort.acceptance);
    for (std::size_t i = length * leg / kLegs; i < length * (leg + 1) / kLegs; ++i) {
      bool sound = true;
      for (std::size_t step = 0; step < effort.thinning; ++step) sound &= chains[k].advance();
      if (!sound) ++divergences[k];
      const Vector kept = starts[k].target->variables(chains[k].position());
      for (int j = 0; j < size; ++j) result.variables[j][k * length + i] = kept[j];
    }
  };
  executor.run_in_turn(kLegs, [&](std::size_t leg) {
    executor.run_side_by_side(chains.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) run_leg(k, leg);
    });
  });
  for (const Chain& chain : chains) result.evaluations += chain.evaluations();
  result.divergences = std::accumulate(divergences.begin(), divergences.end(), std::size_t{0});
  return result;
}

void judge(Chains& chains, const Target& target, MixingGauge& gauge, Executor& executor) {
  const MixingStandard standard(chains.variables[0].size());
  chains.mixed = chains.divergences <= standard.most_divergences;
  for (std::size_t j = 0; j < chains.variables.size(); ++j) {
    executor.poll();
    std::vector<double> values = chains.variables[j];
    for (double& value : values) value = target.judged(static_cast<int>(j), value);
    const Mixing& found = chains.mixing.emplace_back(gauge.measure(values.data()));
    chains.mixed = chains.mixed && found.rhat <= standard.most_rhat &&
                   found.bulk_size >= standard.least_size && found.tail_size >= standard.least_size;
  }
}

}  // namespace

Chains run_chains(const std::vector<ChainStart>& starts, std::size_t length, StreamKey key,
                  Executor& executor) {
  MixingGauge gauge(starts.size(), length);
  Chains chains;
  key.level = kFirstStream;
  const double allowance =
      kMostEvaluationsPerDraw * static_cast<double>(std::max(starts.size() * length, kUsualDraws));
  double per_iteration = 0;  // of all the chains together
  for (const Effort& effort : kEfforts) {
    if (per_iteration * effort.iterations(length) > allowance) break;
    chains = run_once(starts, length, effort, key, executor);
    per_iteration = static_cast<double>(chains.evaluations) / effort.iterations(length);
    judge(chains, *starts[0].target, gauge, executor);
    if (chains.mixed) break;
    key.level += starts.size();
  }
  return chains;
}

}  // namespace accelife

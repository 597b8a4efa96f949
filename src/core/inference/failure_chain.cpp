#include "core/inference/failure_chain.h"

#include <algorithm>
#include <utility>

namespace accelife {
namespace {

// A state is the failures so far and the groups that can still be spared. Each of those has stayed
// at every failure with the same chance, so their likely numbers are a binomial's.
FailureChain chain_of_chance(const Cohort& cohort) {
  const StoppingRule& rule = cohort.stop;
  const std::size_t failures = rule.removed.size();
  FailureChain chain;
  Band spare = band_around(std::max(rule.spare_groups(cohort.units), 0.0));
  chain.start = {0, spare.chance};
  for (std::size_t j = 0; j < failures; ++j) {
    const std::size_t begin = chain.moves.size();
    const auto to_come = static_cast<double>(failures - j);
    Band next;
    for (std::size_t s = spare.first; s < spare.end(); ++s) {
      chain.at_risk.push_back(rule.group * (to_come + static_cast<double>(s)));
      chain.to_come.push_back(to_come);
      chain.moves.push_back(j + 1 < failures ? binomial_band(s, 1 - rule.leave_chance) : Band{});
      next.add(chain.moves.back(), spare.chance[s - spare.first]);
    }
    next.trim();
    // From counts of groups to states, without those that the cohort all but never reaches.
    for (std::size_t state = begin; state < chain.moves.size(); ++state) {
      Band& move = chain.moves[state];
      const std::size_t from = std::max(move.first, next.first);
      const std::size_t to = std::max(std::min(move.end(), next.end()), from);
      std::vector<double> kept(to - from);
      for (std::size_t s = from; s < to; ++s) kept[s - from] = move.chance[s - move.first];
      move = {chain.moves.size() + from - next.first, std::move(kept)};
    }
    spare = std::move(next);
  }
  return chain;
}

}  // namespace

void FailureChain::jump(Band& band, double rate) const {
  const double per_unit = 1 / rate;
  const auto take_from = [&](std::size_t j) {
    const double leaving = band.chance[j] * std::min(at_risk[band.first + j] * per_unit, 1.0);
    band.chance[j] -= leaving;
    return leaving;
  };
  if (!moves.empty()) {
    for (std::size_t j = band.chance.size(); j-- > 0;) {
      const double leaving = take_from(j);
      if (leaving > kNegligibleChance) band.add(moves[band.first + j], leaving);
    }
    return;
  }
  double arriving = 0;
  for (std::size_t j = 0; j < band.chance.size(); ++j) {
    const double leaving = take_from(j);
    band.chance[j] += std::exchange(arriving, leaving);
  }
  if (arriving > square(kNegligibleChance) && band.end() < at_risk.size()) {
    band.chance.push_back(arriving);
  }
}

FailureChain chain_of_scheme(double units, double group, const std::vector<double>& removed) {
  FailureChain chain;
  for (std::size_t j = 0; j < removed.size() && units > 0; ++j) {
    chain.at_risk.push_back(units);
    units -= group * (removed[j] + 1);
  }
  for (std::size_t left = chain.at_risk.size(); left > 0; --left) {
    chain.to_come.push_back(static_cast<double>(left));
  }
  return chain;
}

FailureChain chain_of(const Cohort& cohort) {
  const StoppingRule& rule = cohort.stop;
  return rule.leave_chance > 0 ? chain_of_chance(cohort)
                               : chain_of_scheme(cohort.units, rule.group, rule.removed);
}

bool has_too_many_states(const Cohort& cohort) {
  constexpr double kMostAdapted = 1000;
  constexpr double kMostGroupsByChance = 500;
  const StoppingRule& rule = cohort.stop;
  if (rule.leave_chance > 0) return cohort.units / rule.group > kMostGroupsByChance;
  return rule.adapt_after<kInfinity&& static_cast<double>(rule.removed.size())> kMostAdapted;
}

}  // namespace accelife

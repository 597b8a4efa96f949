#include "core/inference/risk_set.h"

#include <algorithm>
#include <tuple>

namespace accelife {
namespace {

// No unit outlasts this cumulative hazard.
constexpr double kLongestLife = 45;

double horizon_of(const FailureChain& chain) {
  double mean = 0;
  double variance = 0;
  for (const double rate : chain.at_risk) {
    mean += 1 / rate;
    variance += 1 / square(rate);
  }
  return mean + 10 * std::sqrt(variance) + kLongestLife / chain.at_risk.back();
}

}  // namespace

const StateMean& RiskSet::mean_of(const Cohort& cohort, double adapts_at, Executor& executor) {
  constexpr std::size_t kMostRecent = 16;
  const auto chain_key = [](const Cohort& one) {
    return std::tie(one.units, one.stop.group, one.stop.leave_chance, one.stop.removed);
  };
  for (const Counted& known : recent_) {
    if (known.adapts_at == adapts_at && chain_key(known.cohort) == chain_key(cohort)) {
      return known.mean;
    }
  }
  // A long scheme takes much memory, and is kept only until the next.
  if (recent_.size() == kMostRecent || cohort.stop.removed.size() > 1000) recent_.clear();
  const auto units = [](double at_risk, double /*to_come*/) { return at_risk; };
  recent_.push_back({cohort, adapts_at, StateMean(cohort, adapts_at, units, executor)});
  return recent_.back().mean;
}

void RiskSet::assign(const Cohort& cohort, const Life& life, Executor& executor) {
  const StoppingRule& rule = cohort.stop;
  units_ = cohort.units;
  counted_ = nullptr;
  turn_ = 0;
  failures_at_.clear();
  horizon_ = kLongestLife;
  if (!rule.awaits_failures() || !(units_ > 0)) return;
  const bool adapts = rule.adapt_after < kInfinity;
  turn_ = life.cumhaz(adapts ? rule.adapt_after : rule.least_time);
  whole_until_ = adapts ? 0 : turn_;
  counted_ = &mean_of(cohort, adapts ? turn_ : kInfinity, executor);

  // Failures come soonest if no other group leaves, and latest if all leave that may.
  const std::vector<double> none(rule.removed.size());
  const bool by_chance = rule.leave_chance > 0;
  double mean = 0;
  for (const double rate :
       chain_of_scheme(units_, rule.group, adapts || by_chance ? none : rule.removed).at_risk) {
    failures_at_.push_back(mean += 1 / rate);
  }
  const double staying = by_chance ? rule.group * static_cast<double>(none.size()) : units_;
  horizon_ = std::max(horizon_of(chain_of_scheme(staying, rule.group, rule.removed)),
                      std::min(whole_until_, kLongestLife));
}

// Withdrawals at failure j are spread over at least 1 / sqrt(j).
double RiskSet::resolution(double cumhaz) const {
  const auto failures =
      std::upper_bound(failures_at_.begin(), failures_at_.end(), cumhaz) - failures_at_.begin();
  return failures > 0 ? 8 / std::sqrt(static_cast<double>(failures)) : kInfinity;
}

}  // namespace accelife

#include "core/inference/yield.h"

#include "core/inference/failure_count.h"
#include "core/inference/survivor_count.h"
#include "core/model/unit_life.h"

namespace accelife {
namespace {

// In these, `span` is of the cumulative hazard.

Yield yield_of_units(double units, Range span) {
  const auto [first, last] = span;
  if (!(last > first)) return {0, 1};
  const double log_share = log1mexp(first - last) - first;
  const double log_none = first == 0 ? -last : log1mexp(log_share);
  return {units * std::exp(log_share), std::exp(units * log_none)};
}

Yield yield_of_awaited(const Cohort& cohort, const Life& life, Range span, Executor& executor) {
  if (!(span.upper > span.lower)) return {0, 1};
  const double after = cohort.stop.adapt_after;
  const double adapts_at = after < kInfinity ? life.cumhaz(after) : kInfinity;
  const StateMean remaining(
      cohort, adapts_at, [](double /*at_risk*/, double to_come) { return to_come; }, executor);
  const auto chance_of_any = [&](double at_risk, double /*to_come*/) {
    return -std::expm1(at_risk * (span.lower - span.upper));
  };
  return {std::max(remaining.at(span.lower) - remaining.at(span.upper), 0.0),
          std::max(1 - StateMean(cohort, adapts_at, chance_of_any, executor).at(span.lower), 0.0)};
}

// Stopping at the later of two moments is stopping at each, less stopping at the earlier.
Yield yield_until_later(const Cohort& cohort, const Life& life, Range span, Executor& executor) {
  const Range early = {span.lower, std::min(span.upper, life.cumhaz(cohort.stop.least_time))};
  const Yield timed = yield_of_units(cohort.units, early);
  const Yield awaited = yield_of_awaited(cohort, life, span, executor);
  const Yield earlier = yield_of_awaited(cohort, life, early, executor);
  return {timed.failures + awaited.failures - earlier.failures,
          std::max(timed.chance_of_none + awaited.chance_of_none - earlier.chance_of_none, 0.0)};
}

Yield yield_between_withdrawals(const Cohort& cohort, const Life& life,
                                const std::vector<double>& times, Range span) {
  SurvivorCount survivors(cohort);
  SurvivorCount unfailed(cohort);
  double failures = 0;
  double before = 0;
  for (std::size_t k = 0; k < times.size() && before < span.upper; ++k) {
    const double reached = std::min(life.cumhaz(times[k]), span.upper);
    const double opens = std::clamp(span.lower, before, std::max(reached, before));
    failures += yield_of_units(survivors.mean(), {opens - before, reached - before}).failures;
    survivors.age_by(reached - before);
    if (opens > before) unfailed.age_by(opens - before);
    unfailed.age_without_failure(reached - opens);
    survivors.withdraw_at(k);
    unfailed.withdraw_at(k);
    before = reached;
  }
  return {failures, unfailed.chance_kept()};
}

}  // namespace

Yield expected_yield(const Model& model, const Design& design, const Cohort& cohort, double from,
                     double to, Executor& executor) {
  const UnitLife life(model, design.stresses, cohort.history);
  const StoppingRule& rule = cohort.stop;
  // No quadrature follows a user's rule, so a plan takes none.
  if (!life.valid() || rule.users != nullptr) return {kNaN, kNaN};
  const Range span = {life.cumhaz(std::min(from, rule.end)), life.cumhaz(std::min(to, rule.end))};
  if (!(span.upper > span.lower) || cohort.units == 0) return {0, 1};
  if (!rule.at_inspections.empty()) {
    return yield_between_withdrawals(cohort, life, design.inspections[cohort.inspections].times,
                                     span);
  }
  if (!rule.awaits_failures()) return yield_of_units(cohort.units, span);
  return rule.least_time > 0 ? yield_until_later(cohort, life, span, executor)
                             : yield_of_awaited(cohort, life, span, executor);
}

}  // namespace accelife

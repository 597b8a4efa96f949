#include "core/inference/yield.h"

#include "core/inference/failure_count.h"
#include "core/model/unit_life.h"

namespace accelife {

Yield expected_yield(const Model& model, const Design& design, const Cohort& cohort, double from,
                     double to, Executor& executor) {
  const UnitLife life(model, design.stresses, cohort.history);
  if (!life.valid()) return {kNaN, kNaN};
  const double first = life.cumhaz(std::min(from, cohort.end));
  const double last = life.cumhaz(std::min(to, cohort.end));
  if (!(last > first) || cohort.units == 0) return {0, 1};
  const std::vector<double> at_risk = units_at_risk(cohort);
  if (at_risk.empty()) {
    const double log_share = log1mexp(first - last) - first;
    const double log_none = first == 0 ? -last : log1mexp(log_share);
    return {cohort.units * std::exp(log_share), std::exp(cohort.units * log_none)};
  }
  std::vector<double> to_come, any;
  for (const double units : at_risk) {
    to_come.push_back(static_cast<double>(at_risk.size() - to_come.size()));
    any.push_back(-std::expm1(units * (first - last)));
  }
  const CountMean remaining(at_risk, to_come, executor);
  return {std::max(remaining.at(first) - remaining.at(last), 0.0),
          std::max(1 - CountMean(at_risk, any, executor).at(first), 0.0)};
}

}  // namespace accelife

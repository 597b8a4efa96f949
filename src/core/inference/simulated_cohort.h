// Expectations that no quadrature gives, as means over seeded runs of one cohort.
#pragma once

#include <algorithm>

#include "core/inference/failure_chain.h"
#include "core/numeric/executor.h"
#include "core/simulate/sampler.h"

namespace accelife {

inline bool is_simulated(const Cohort& cohort) {
  return cohort.stop.users != nullptr || has_too_many_states(cohort);
}

inline std::size_t simulated_runs(const Cohort& cohort) {
  constexpr double kFailures = 1e6;
  const std::vector<double>& removed = cohort.stop.removed;
  const double most = removed.empty() ? cohort.units : static_cast<double>(removed.size());
  return static_cast<std::size_t>(std::clamp(kFailures / most, 100.0, 10000.0));
}

// Calls visit(sample, weight) for each run, with weights that add up to 1. Fractional units are
// rounded to whole groups. Every cohort has the same seed, so a comparison has little noise.
template <class Visit>
void for_each_simulated_run(const Model& model, const Design& design, const Cohort& cohort,
                            Executor& executor, Visit visit) {
  Design alone;
  alone.stresses = design.stresses;
  Cohort& whole = alone.cohorts.emplace_back(cohort);
  whole.units = cohort.stop.group * std::round(cohort.units / cohort.stop.group);
  if (whole.units == 0) return;
  const Sampler sampler(model, alone, Streams::kByCohort);
  const std::size_t runs = simulated_runs(whole);
  Draw memory;
  for (std::size_t run = 0; run < runs; ++run) {
    executor.poll();
    visit(sampler.draw({1, run}, memory), 1 / static_cast<double>(runs));
  }
}

}  // namespace accelife

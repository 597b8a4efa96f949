// When working units leave a test. Every scheme of censoring is some setting of this one type.
#pragma once

#include <functional>
#include <vector>

#include "core/numeric/scalar.h"

namespace accelife {

// Replaces each life with the time last seen, and says whether that was a failure. It takes its
// random numbers from the seed. Whoever supplies one chooses an executor on which it may run.
using UsersRule =
    std::function<void(std::vector<double>& times, std::vector<int>& failed, double seed)>;

struct StoppingRule {
  double end = kInfinity;  // no unit is watched for longer

  // If not empty, the test stops after this many failures. At each, its group of `group` units
  // leaves with so many other groups; at the last, all do. Type II censoring removes no others.
  std::vector<double> removed = {};
  double group = 1;
  // At most one of these three changes that scheme.
  double least_time = 0;           // the test goes on until then, however many fail
  double adapt_after = kInfinity;  // no other group leaves after this time, until the last failure
  double leave_chance = 0;         // if not 0, each group that can be spared leaves with it

  // If not empty, the survivors that leave at each of the cohort's inspections, while any are left.
  std::vector<double> at_inspections = {};

  UsersRule users = nullptr;  // if not null, it alone decides

  bool awaits_failures() const { return !removed.empty(); }
  bool always_ends_at_failure() const {
    return end == kInfinity && least_time == 0 && users == nullptr;
  }
  // The groups that need not stay for the awaited failures.
  double spare_groups(double units) const {
    return units / group - static_cast<double>(removed.size());
  }
};

}  // namespace accelife

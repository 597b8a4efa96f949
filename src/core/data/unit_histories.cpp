#include "core/data/unit_histories.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace accelife {
namespace {

using Event = std::pair<double, int>;  // a time, and the stress from then on

constexpr int kLeaves = -1;  // before any change at the same time

Event event_of(const UnitSteps& steps, std::size_t unit, int k) {
  const int row = steps.first[unit] + k;
  if (row == steps.first[unit + 1]) return {steps.end[unit], kLeaves};
  return {steps.start[row], steps.stress[row]};
}

// The first events in which two units differ, unless both leave together.
std::pair<Event, Event> first_difference(const UnitSteps& steps, std::size_t one,
                                         std::size_t other) {
  for (int k = 0; true; ++k) {
    const Event own = event_of(steps, one, k);
    const Event others = event_of(steps, other, k);
    if (own != others || own.second == kLeaves) return {own, others};
  }
}

}  // namespace

// In the order of their events, a unit that leaves comes just before those that go on from it.
std::vector<std::size_t> longest_continuations(const UnitSteps& steps) {
  std::vector<std::size_t> order(steps.units);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t one, std::size_t other) {
    const auto [own, others] = first_difference(steps, one, other);
    return own < others;
  });
  std::vector<std::size_t> longest(steps.units);
  for (std::size_t k = steps.units; k-- > 0;) {
    const bool goes_on = k + 1 < steps.units &&
                         first_difference(steps, order[k], order[k + 1]).first.second == kLeaves;
    longest[order[k]] = goes_on ? longest[order[k + 1]] : order[k];
  }
  return longest;
}

}  // namespace accelife

#include "core/data/unit_histories.h"

#include <algorithm>
#include <cmath>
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
    const std::size_t* later = order.data() + k + 1;
    const std::size_t* end =
        std::partition_point(later, later + (steps.units - k - 1), [&](std::size_t other) {
          return first_difference(steps, order[k], other).first.second == kLeaves;
        });
    // Multiples of the golden ratio spread evenly over any run of units.
    const double turn = std::fmod(0.6180339887498949 * static_cast<double>(k), 1);
    const auto chosen = static_cast<std::size_t>(turn * static_cast<double>(end - later));
    longest[order[k]] = end > later ? longest[later[chosen]] : order[k];
  }
  return longest;
}

}  // namespace accelife

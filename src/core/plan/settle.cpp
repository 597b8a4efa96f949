#include "core/plan/settle.h"

#include <algorithm>
#include <cmath>

namespace accelife {
namespace {

void drop_levels(double negligible, PlanLevels& levels) {
  const auto idle = [&](const PlanLevel& one) { return one.least == 0 && one.share <= negligible; };
  double lost = 0;
  for (const PlanLevel& level : levels) lost += idle(level) ? level.share : 0;
  levels.erase(std::remove_if(levels.begin(), levels.end(), idle), levels.end());
  for (PlanLevel& level : levels) level.share /= 1 - lost;
}

// Two levels as one at their centre. An end of a range that either has reached is kept.
PlanLevels with_pair_joined(const PlanSpace& space, PlanLevels levels, std::size_t i,
                            std::size_t j) {
  PlanLevel& one = levels[i];
  const PlanLevel& other = levels[j];
  one.share += other.share;
  for (int axis = 0; axis < space.stresses; ++axis) {
    double& x = one.position[axis];
    const double y = other.position[axis];
    if (x > 0 && x < 1) x = y > 0 && y < 1 ? x + (y - x) * other.share / one.share : y;
  }
  levels.erase(levels.begin() + static_cast<std::ptrdiff_t>(j));
  space.evaluate(levels);
  return levels;
}

// Joins the first two levels within `reach` that `accept` agrees to.
template <class Accept>
bool join_a_pair(const PlanSpace& space, double reach, PlanLevels& levels, Accept accept) {
  for (std::size_t j = 1; j < levels.size(); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      if (levels[i].least + levels[j].least > 0) continue;
      if (distance_between(levels[i], levels[j]) > reach) continue;
      PlanLevels fewer = with_pair_joined(space, levels, i, j);
      if (!accept(total_information(fewer))) continue;
      levels = std::move(fewer);
      return true;
    }
  }
  return false;
}

}  // namespace

bool settle_levels(const PlanSpace& space, const Criterion& criterion, Descent descent,
                   PlanLevels& levels) {
  for (int step = 0; step < 300; ++step) {
    const bool gaining = descend_once(space, criterion, descent, levels);
    drop_levels(0, levels);
    const double allowed = criterion.value(total_information(levels)) + descent.tolerance;
    const bool joined = join_a_pair(space, 0.03, levels, [&](const Information& total) {
      return criterion.value(total) <= allowed;
    });
    if (!gaining && !joined) return true;
  }
  return false;
}

bool finish_levels(const PlanSpace& space, Criterion criterion, const Information& sound,
                   PlanLevels& levels) {
  for (const double spread : {1e-6, 1e-8}) {
    criterion.set_spread(spread);
    settle_levels(space, criterion, {1e-12, true}, levels);
  }
  // What only the second term kept apart, or kept at all, has dwindled by now.
  drop_levels(1e-5, levels);
  const auto always = [](const Information& /*total*/) { return true; };
  while (join_a_pair(space, 2e-3, levels, always)) continue;
  return !criterion.is_singular(total_information(levels), sound);
}

}  // namespace accelife

#include "core/plan/settle.h"

#include <algorithm>
#include <cmath>

namespace accelife {
namespace {

constexpr double kClose = 0.03;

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

// Joins the first two close levels that `accept` agrees to.
template <class Accept>
bool join_a_pair(const PlanSpace& space, PlanLevels& levels, Accept accept) {
  for (std::size_t j = 1; j < levels.size(); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      if (levels[i].least + levels[j].least > 0) continue;
      if (distance_between(levels[i], levels[j]) > kClose) continue;
      PlanLevels fewer = with_pair_joined(space, levels, i, j);
      if (!accept(total_information(fewer))) continue;
      levels = std::move(fewer);
      return true;
    }
  }
  return false;
}

// A singular plan can estimate life at use conditions only if it is exactly in line with them.
void align_with_use(const PlanSpace& space, PlanLevels& levels) {
  for (PlanLevel& level : levels) {
    for (int axis = 0; axis < space.stresses; ++axis) {
      double& x = level.position[axis];
      if (std::abs(x - space.use[axis]) < kClose) x = space.use[axis];
    }
  }
  space.evaluate(levels);
}

}  // namespace

bool settle_levels(const PlanSpace& space, const Criterion& criterion, Descent descent,
                   PlanLevels& levels) {
  for (int step = 0; step < 300; ++step) {
    const bool gaining = descend_once(space, criterion, descent, levels);
    drop_levels(0, levels);
    const double allowed = criterion.value(total_information(levels)) + descent.tolerance;
    const bool joined = join_a_pair(
        space, levels, [&](const Information& total) { return criterion.value(total) <= allowed; });
    if (!gaining && !joined) return true;
  }
  return false;
}

void finish_levels(const PlanSpace& space, Criterion criterion, PlanLevels& levels) {
  if (!criterion.has_targets()) return;
  for (const double spread : {1e-6, 1e-8}) {
    criterion.set_spread(spread);
    settle_levels(space, criterion, {1e-12, true}, levels);
  }
  const double allowed = criterion.plain_value(total_information(levels)) + 1e-7;
  const auto as_good = [&](const Information& total) {
    return criterion.plain_value(total) <= allowed;
  };
  for (const bool aligned : {true, false}) {
    PlanLevels simpler = levels;
    drop_levels(1e-3, simpler);
    if (aligned) align_with_use(space, simpler);
    if (!as_good(total_information(simpler))) continue;
    levels = std::move(simpler);
    break;
  }
  while (join_a_pair(space, levels, as_good)) continue;
}

}  // namespace accelife

#include "core/plan/levels.h"

#include <cmath>

namespace accelife {
namespace {

// Odd, so that the grid has the centre.
int grid_side(int stresses) {
  if (stresses <= 2) return 21;
  return std::max(15 - 2 * stresses, 3);
}

}  // namespace

Information total_information(const PlanLevels& levels) {
  Information total(levels.front().unit.size());
  for (const PlanLevel& level : levels) total += level.share * level.unit;
  return total;
}

double distance_between(const PlanLevel& one, const PlanLevel& other) {
  double distance = 0;
  for (std::size_t j = 0; j < one.position.size(); ++j) {
    distance = std::max(distance, std::abs(one.position[j] - other.position[j]));
  }
  return distance;
}

LevelGrid::LevelGrid(const PlanSpace& space, const PlanLevel& pattern)
    : side(grid_side(space.stresses)),
      points(static_cast<std::size_t>(std::lround(std::pow(side, space.stresses))), pattern) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i].position.resize(space.stresses);
    std::size_t rest = i;
    for (double& x : points[i].position) {
      x = static_cast<double>(rest % side) / (side - 1);
      rest /= side;
    }
  }
  space.evaluate(points);
  mean = total_information(points) / (pattern.share * static_cast<double>(points.size()));
}

}  // namespace accelife

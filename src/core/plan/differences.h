// How a level's information changes with its position and its share, from differences.
#pragma once

#include "core/plan/levels.h"

namespace accelife {

// A level's axes are its stresses and then its share.
inline double& along_axis(PlanLevel& level, int axis) {
  return axis < static_cast<int>(level.position.size()) ? level.position[axis] : level.share;
}

struct LevelSlopes {
  std::vector<int> axes;  // those along which the level may move
  std::vector<Information> first;
  std::vector<std::vector<Information>> second;
};

// Fills in the derivatives of `share * unit` along each level's axes. No point outside the cube,
// or below a least share, is looked at.
void find_level_slopes(const PlanSpace& space, const PlanLevels& levels,
                       std::vector<LevelSlopes>& slopes);

}  // namespace accelife

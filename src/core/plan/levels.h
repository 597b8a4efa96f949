// The levels of a plan, as points of the unit cube. What lies at a point is the caller's to say, so
// the searches know nothing of laws, lifetimes or censoring.
#pragma once

#include <functional>
#include <vector>

#include "core/plan/criterion.h"

namespace accelife {

struct PlanLevel {
  std::vector<double> position;
  double share = 1;  // of the units
  double least = 0;  // the share's limits
  double most = 1;
  int rule = 0;
  bool pinned = false;  // to its position
  Information unit;     // the level's information over its share
};

using PlanLevels = std::vector<PlanLevel>;

struct PlanSpace {
  int stresses = 0;
  bool proportional = true;  // is `unit` the same at any share?
  // Sets `unit` of each level. A call costs as much as many levels, so searches gather them.
  std::function<void(PlanLevels&)> evaluate;
};

Information total_information(const PlanLevels& levels);

// The greatest difference in any stress.
double distance_between(const PlanLevel& one, const PlanLevel& other);

// Copies of a level at evenly spaced positions. The first stress changes fastest.
struct LevelGrid {
  LevelGrid(const PlanSpace& space, const PlanLevel& pattern);

  int side;
  PlanLevels points;
  Information mean;
};

}  // namespace accelife

// Start-stop rows: which units can be taken to have followed one history.
#pragma once

#include <cstddef>
#include <vector>

namespace accelife {

// Unit u's steps are the rows from first[u] up to first[u + 1], and it left the test at end[u].
struct UnitSteps {
  std::size_t units;
  const int* first;
  const double* start;
  const int* stress;  // a number for each distinct stress
  const double* end;
};

// For each unit, one whose history goes on from all of its own, and is continued by no other.
// Where histories branch, the units that left before are shared out as those that went on were.
// Any other rule would make a history's units a choice by their outcome.
std::vector<std::size_t> longest_continuations(const UnitSteps& steps);

}  // namespace accelife

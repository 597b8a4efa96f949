// What some points have lived through, as sums over nodes. It is laid out once, whatever the
// coefficients are, and Exposure then adds it up at each evaluation.
//
// The nodes run along each history, and a *mark* takes the sum so far. Points in one step share the
// mark at its start, and a point on a ramp has its own. So the work grows with the points plus the
// pieces that they reach.
#pragma once

#include <cstdint>
#include <vector>

#include "core/data/history.h"
#include "core/numeric/buffer.h"

namespace accelife {

struct CodedStresses;
struct Points;

struct Pasts {
  enum class Sum : std::uint8_t {
    kGoesOn,       // from the mark before
    kStarts,       // at 0
    kMixedHazard,  // starts at 0, and is the hazard of a mixed history
  };
  struct Mark {
    std::size_t nodes;  // in all, up to here
    Sum sum;
  };
  // Under cumulative exposure, the sum at one mark plus a multiple of that over a whole cycle.
  // These are numbered after the marks.
  struct Repeat {
    int within;
    int whole;
    double cycles;
  };
  // The mark that a point needs.
  struct Wanted {
    int history;
    int point;
    Place place;
  };

  static constexpr std::size_t kNodesInBlock = 1024;

  // Blocks of nodes, each at a constant stress. Under cumulative exposure a node's hazard weight is
  // its length. Otherwise a node adds its weighted log survival, or takes away its weighted hazard.
  std::vector<Points> blocks;
  std::size_t nodes = 0;
  std::vector<Mark> marks;  // the first has no nodes
  std::vector<Repeat> repeats;

  // Of each point.
  BufferOf<int> mark;
  BufferOf<int> hazard_mark;  // only if `has_mixed_hazard`
  Buffer held;                // the time since its mark, in the user's unit as lengths are
  Buffer elapsed;             // the length of all its nodes, and that time
  // The weights of its log survival and log hazard at its own stress. Its nodes give the rest.
  Buffer own_survival;
  Buffer own_hazard;
  bool has_mixed_hazard = false;

  bool empty() const { return marks.empty(); }

  // Working memory.
  std::vector<Wanted> wanted;
  std::vector<double> columns;
};

// Gives padded points, still in the user's time, their `pasts` and their own `stress`.
void lay_out_pasts(const CodedStresses& coded, Points& points);

}  // namespace accelife

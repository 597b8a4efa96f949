// Expressions as a list of instructions, each of which works on a whole row of points. That spreads
// the cost of interpreting it, and lets the loops use vectors.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "core/tape/graph.h"

namespace accelife {

// Point i is at entry `i & mask`, so a row that is the same at all points has a mask of 0 and fills
// a single pack.
struct TapeRow {
  const double* values;
  std::size_t mask;
};

constexpr std::size_t kEachPoint = ~std::size_t{0};
constexpr int kMostTapeInputs = 24;

struct Instruction {
  Op op = Op::kConstant;
  int highest = 0;                                           // order
  std::array<int, 3> from = {-1, -1, -1};                    // slots
  std::array<int, kHighestOrder + 1> to = {-1, -1, -1, -1};  // the slot of each order
  double number = 0;
};

// A slot holds one value after another, so that the rows stay in the nearest cache. The first slots
// are the inputs, and the outputs follow.
class Tape {
 public:
  Tape() = default;
  // An input is any node whose values the caller has.
  Tape(const std::vector<Expr>& inputs, const std::vector<Expr>& outputs);

  const std::vector<Instruction>& instructions() const { return instructions_; }
  int inputs() const { return inputs_; }
  int outputs() const { return static_cast<int>(sources_.size()); }
  int slots() const { return slots_; }
  // The slot in which an output is left. It is the output's own, unless two share a value.
  int source_of(int output) const { return sources_[output]; }

  // How many doubles a run needs for its work, when rows lie this far apart.
  std::size_t workspace(std::size_t stride) const {
    return (slots_ - inputs_ - outputs()) * stride + slots_ * sizeof(TapeRow) / sizeof(double);
  }

 private:
  std::vector<Instruction> instructions_;
  std::vector<int> sources_;
  int inputs_ = 0;
  int slots_ = 0;
};

struct TapeRun {
  const TapeRow* inputs;
  std::size_t count;   // of points; rows are padded to whole packs
  std::size_t stride;  // between rows, of the outputs and of the workspace
  double* outputs;
  double* workspace;
};

class TapeRunner {
 public:
  virtual ~TapeRunner() = default;
  virtual void run(const Tape& tape, const TapeRun& run) const = 0;
};

}  // namespace accelife

// A right-censored sample in order of level and time, with Johnson's adjusted ranks.
#pragma once

#include <cmath>
#include <vector>

#include "core/data/sample.h"
#include "core/numeric/buffer.h"

namespace accelife {

// The units of a level that share a time. Failures come before survivors.
struct Tie {
  double time;
  double failures;
  double survivors;
  double at_risk;      // these units and all later ones
  double rank_before;  // failure k of the tie, from 1, has rank_before + k rank_step
  double rank_step;
};

struct RankedLevel {
  std::size_t history;
  double units;
  std::size_t begin;  // its ties
  std::size_t end;
};

class Ranks {
 public:
  // The sample must have only exact and right-censored times.
  void load(const Sample& sample);

  const std::vector<RankedLevel>& levels() const { return levels_; }
  const BufferOf<Tie>& ties() const { return ties_; }

 private:
  struct Row {
    double time;
    double count;  // negative for survivors

    double failures() const { return (std::abs(count) + count) / 2; }
    double survivors() const { return (std::abs(count) - count) / 2; }
  };

  void add_level(std::size_t history, Row* begin, Row* end);

  std::vector<RankedLevel> levels_;
  BufferOf<Tie> ties_;
  BufferOf<Row> rows_, spare_;
  std::vector<std::size_t> ends_;
};

struct RowRank {
  double mean;   // over the row's units; NaN for survivors
  double units;  // at its level
};

// Tied rows take their ranks in the order given.
std::vector<RowRank> rank_rows(const Sample& sample);

}  // namespace accelife

// The stresses that units live under, as a view of memory that R owns.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/numeric/dense.h"

namespace accelife {

// At constant stress each row is a history. Otherwise history h is the rows from first[h] up to
// first[h + 1], and each row holds from its `start` until the next one's. History (history.h) reads
// the rest, for which those steps are a rough picture.
struct Stresses {
  std::size_t rows = 0;
  std::vector<const double*> columns;  // transformed by the law, as log(S) or -1 / (k T)
  std::size_t histories = 0;
  const int* first = nullptr;
  const double* start = nullptr;
  // Of each row: 0 in a step, and from 1 along a ramp's nodes (ramp.h). Null if there is no ramp.
  const int* node = nullptr;
  // Of each history: infinite if it does not repeat. A mission's is 0, and its rows start at the
  // sum of the earlier shares. Null if none repeats.
  const double* period = nullptr;
  // Of each history that starts where a column is singular, as a logarithm is at 0: the time from
  // which its pieces halve towards time 0. Otherwise 0. Null if there is no ramp.
  const double* faded = nullptr;
  // Of each history: how far its units got, where a sample shows that. It only guides the coding.
  const double* reached = nullptr;
  // Of each history: the batch that its units come from, counted from 1. Null if there are none.
  const int* batch = nullptr;
  std::size_t batches = 0;

  std::size_t batch_of(std::size_t history) const { return batch[history] - 1; }
  bool stepped() const { return first != nullptr; }
  bool has_ramps_or_cycles() const { return node != nullptr || period != nullptr; }
  std::size_t begin(std::size_t history) const { return stepped() ? first[history] : history; }
  std::size_t end(std::size_t history) const { return begin(history + 1); }

  // Are two histories the same? Where rows are not grouped into levels, each has one of its own.
  bool are_alike(std::size_t one, std::size_t other) const {
    if (one == other || stepped()) return one == other;
    return std::all_of(columns.begin(), columns.end(),
                       [&](const double* x) { return x[one] == x[other]; });
  }

  void read_row(std::size_t row, Vector& values) const {
    values.assign(static_cast<int>(columns.size()));
    for (int j = 0; j < values.size(); ++j) values[j] = columns[j][row];
  }
};

}  // namespace accelife

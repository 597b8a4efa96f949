// The data, as views of memory that R or a SampleStore owns.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/numeric/scalar.h"
#include "core/numeric/sum.h"

namespace accelife {

// Stress histories. At constant stress each row is a history. Under steps, history h is the rows
// from first[h] up to first[h + 1], and each row holds from its `start` until the next one's.
struct Stresses {
  std::size_t rows = 0;
  std::vector<const double*> columns;  // transformed by the law, as log(S) or -1 / (k T)
  std::size_t histories = 0;
  const int* first = nullptr;
  const double* start = nullptr;

  bool stepped() const { return first != nullptr; }
  std::size_t begin(std::size_t history) const { return stepped() ? first[history] : history; }
  std::size_t end(std::size_t history) const { return begin(history + 1); }

  // Are two histories the same? Where rows are not grouped into levels, each has one of its own.
  bool are_alike(std::size_t one, std::size_t other) const {
    if (one == other || stepped()) return one == other;
    return std::all_of(columns.begin(), columns.end(),
                       [&](const double* x) { return x[one] == x[other]; });
  }

  // The row in force at a time. A change time belongs to the earlier step.
  std::size_t row_at(std::size_t history, double time) const {
    if (!stepped()) return history;
    return std::lower_bound(start + begin(history) + 1, start + end(history), time) - start - 1;
  }
};

// The codes of survival::Surv(). `time` is the bound of a one-sided observation.
enum Status : std::uint8_t { kSurvived = 0, kFailed = 1, kFailedBefore = 2, kFailedBetween = 3 };

// Only `time` and `stresses` are required.
struct Sample {
  std::size_t rows = 0;
  const double* time = nullptr;
  const int* status = nullptr;
  const double* upper = nullptr;
  const double* entry = nullptr;
  const double* count = nullptr;  // may be fractional; a row with 0 is ignored
  const int* history = nullptr;   // also the level, where ranks or resampling need one
  const Stresses* stresses = nullptr;

  int status_of(std::size_t i) const { return status != nullptr ? status[i] : int{kFailed}; }
  double entry_of(std::size_t i) const { return entry != nullptr ? entry[i] : 0; }
  double count_of(std::size_t i) const { return count != nullptr ? count[i] : 1; }
  std::size_t history_of(std::size_t i) const { return history != nullptr ? history[i] : i; }
  // The last time at which the row's units were looked at.
  double last_seen(std::size_t i) const {
    return status_of(i) == kFailedBetween ? upper[i] : time[i];
  }
  double failures() const {
    return sum_over(rows,
                    [&](std::size_t i) { return status_of(i) == kSurvived ? 0 : count_of(i); });
  }
  // Was every unit watched from time 0, until it failed or was last seen working?
  bool has_only_outcomes() const {
    int codes = 0;
    if (status != nullptr)
      in_four_lanes(rows, [&](std::size_t i, int /*lane*/) { codes |= status[i]; });
    return entry == nullptr && codes <= kFailed;
  }
};

struct Observation {
  double time;
  int status;
  double count;
  std::size_t history;
  double upper = kNaN;
  double entry = 0;
};

inline Observation observation_of(const Sample& sample, std::size_t i) {
  return {sample.time[i],       sample.status_of(i), sample.count_of(i),
          sample.history_of(i), sample.last_seen(i), sample.entry_of(i)};
}

// Owns a sample, and keeps its memory from one replicate to the next.
class SampleStore {
 public:
  void clear() {
    rows_ = 0;
    late_entry_ = false;
  }

  void add(const Observation& row) {
    if (rows_ == time_.size()) enlarge();
    time_[rows_] = row.time;
    status_[rows_] = row.status;
    count_[rows_] = row.count;
    history_[rows_] = static_cast<int>(row.history);
    upper_[rows_] = row.upper;
    entry_[rows_++] = row.entry;
    late_entry_ = late_entry_ || row.entry > 0;
  }

  Sample view(const Stresses& stresses) const {
    return {rows_,
            time_.data(),
            status_.data(),
            upper_.data(),
            late_entry_ ? entry_.data() : nullptr,
            count_.data(),
            history_.data(),
            &stresses};
  }

 private:
  void enlarge() {
    const std::size_t room = 2 * rows_ + 64;
    for (std::vector<double>* column : {&time_, &upper_, &entry_, &count_}) column->resize(room);
    status_.resize(room);
    history_.resize(room);
  }

  std::size_t rows_ = 0;
  bool late_entry_ = false;
  std::vector<double> time_, upper_, entry_, count_;
  std::vector<int> status_, history_;
};

}  // namespace accelife

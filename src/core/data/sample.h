// The data, as views of memory that R or a SampleStore owns.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "core/data/stresses.h"
#include "core/numeric/scalar.h"
#include "core/numeric/sum.h"

namespace accelife {

// The codes of survival::Surv(). `time` is the bound of a one-sided observation.
enum Status : std::uint8_t { kSurvived = 0, kFailed = 1, kFailedBefore = 2, kFailedBetween = 3 };

constexpr int kUnknownCause = 0;
constexpr int cause_for(std::size_t mode) { return static_cast<int>(mode) + 1; }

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
  const int* cause = nullptr;  // a failure's mode, counted from 1, or kUnknownCause
  // A sample of degradation has a reading in each row, or its change since the time `entry`. A
  // *series* is a run of rows with one history and one `unit`, in order of time.
  const double* reading = nullptr;
  const int* unit = nullptr;

  int status_of(std::size_t i) const { return status != nullptr ? status[i] : int{kFailed}; }
  int cause_of(std::size_t i) const { return cause != nullptr ? cause[i] : kUnknownCause; }
  double entry_of(std::size_t i) const { return entry != nullptr ? entry[i] : 0; }
  double count_of(std::size_t i) const { return count != nullptr ? count[i] : 1; }
  std::size_t history_of(std::size_t i) const { return history != nullptr ? history[i] : i; }
  bool may_have_failed_by(std::size_t i, std::size_t mode) const {
    return status_of(i) != kSurvived &&
           (cause_of(i) == kUnknownCause || cause_of(i) == cause_for(mode));
  }

  // Calls `visit(begin, end)`.
  template <class Visit>
  void for_each_series(Visit visit) const {
    for (std::size_t begin = 0, end = 1; end <= rows; ++end) {
      const bool goes_on = end < rows && history_of(end) == history_of(begin) &&
                           (unit == nullptr || unit[end] == unit[begin]);
      if (!goes_on) visit(std::exchange(begin, end), end);
    }
  }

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

// An order of the rows in which a life under changing stress is built once for each history.
inline std::vector<std::size_t> rows_by_history(const Sample& sample) {
  std::vector<std::size_t> rows(sample.rows);
  std::iota(rows.begin(), rows.end(), 0);
  if (sample.stresses->stepped()) {
    std::stable_sort(rows.begin(), rows.end(), [&](std::size_t i, std::size_t j) {
      return sample.history_of(i) < sample.history_of(j);
    });
  }
  return rows;
}

struct Observation {
  double time;
  int status;
  double count;
  std::size_t history;
  double upper = kNaN;
  double entry = 0;
  int cause = kUnknownCause;

  double last_working() const { return status == kFailedBefore ? entry : time; }
  // Of the times at which it may have failed.
  double middle() const { return last_working() + (upper - last_working()) / 2; }
};

inline Observation observation_of(const Sample& sample, std::size_t i) {
  return {sample.time[i],      sample.status_of(i), sample.count_of(i), sample.history_of(i),
          sample.last_seen(i), sample.entry_of(i),  sample.cause_of(i)};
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
    cause_[rows_] = row.cause;
    entry_[rows_++] = row.entry;
    late_entry_ = late_entry_ || row.entry > 0;
  }

  // One unit at each of these times.
  void add_failures(const double* times, std::size_t count, std::size_t history, double entry) {
    while (rows_ + count > time_.size()) enlarge();
    for (std::size_t i = 0, row = rows_; i < count; ++i, ++row) {
      time_[row] = upper_[row] = times[i];
      status_[row] = kFailed;
      count_[row] = 1;
      history_[row] = static_cast<int>(history);
      cause_[row] = kUnknownCause;
      entry_[row] = entry;
    }
    rows_ += count;
    late_entry_ = late_entry_ || (count > 0 && entry > 0);
  }

  Sample view(const Stresses& stresses) const { return view(stresses, 0, rows_); }

  // The rows from `begin` up to `end`.
  Sample view(const Stresses& stresses, std::size_t begin, std::size_t end) const {
    return {end - begin,
            time_.data() + begin,
            status_.data() + begin,
            upper_.data() + begin,
            late_entry_ ? entry_.data() + begin : nullptr,
            count_.data() + begin,
            history_.data() + begin,
            &stresses,
            cause_.data() + begin};
  }

 private:
  [[gnu::noinline]] void enlarge() {
    const std::size_t room = 2 * time_.size() + 64;
    for (std::vector<double>* column : {&time_, &upper_, &entry_, &count_}) column->resize(room);
    for (std::vector<int>* column : {&status_, &history_, &cause_}) column->resize(room);
  }

  std::size_t rows_ = 0;
  bool late_entry_ = false;
  std::vector<double> time_, upper_, entry_, count_;
  std::vector<int> status_, history_, cause_;
};

}  // namespace accelife

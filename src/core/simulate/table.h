// A drawn sample as the rows of a user's table.
#pragma once

#include <algorithm>
#include <cstdint>

#include "core/data/sample.h"

namespace accelife {

// What the two columns of the response hold.
enum class ResponseColumns : std::uint8_t {
  kStatus,       // a row for each unit: time and status
  kProgressive,  // a row for each failure: time, and the units that leave with it, itself too
  kInterval      // a row for each unit: lower and upper, NaN where that side is open
};

struct Table {
  ResponseColumns columns = ResponseColumns::kStatus;
  int* level = nullptr;  // from 1
  double* first = nullptr;
  double* second = nullptr;
  double* entry = nullptr;  // these two may be null
  int* cause = nullptr;

  // Fills the rows from `begin` up to `end`, or fewer if a progressive test ran out of failures.
  void write(const Sample& sample, std::size_t begin, std::size_t end) const {
    std::size_t at = begin;
    for (std::size_t i = 0; i < sample.rows; ++i) {
      const Observation row = observation_of(sample, i);
      const int own_level = static_cast<int>(row.history) + 1;
      if (columns == ResponseColumns::kProgressive && row.status == kSurvived) {
        if (at > begin && level[at - 1] == own_level) second[at - 1] += row.count;
        continue;
      }
      const std::size_t last = std::min(at + static_cast<std::size_t>(row.count), end);
      for (; at < last; ++at) {
        level[at] = own_level;
        first[at] = row.status == kFailedBefore ? kNaN : row.time;
        second[at] = columns != ResponseColumns::kInterval ? row.status
                     : row.status == kSurvived             ? kNaN
                                                           : row.upper;
        if (entry != nullptr) entry[at] = row.entry;
        if (cause != nullptr) cause[at] = row.cause;
      }
    }
  }
};

}  // namespace accelife

// The rows of a sample that are alike in all but their counts.
#pragma once

#include "core/data/sample.h"

namespace accelife {

struct DistinctRows {
  std::vector<std::size_t> first;  // row of each kind
  std::vector<std::size_t> kind;   // of each row
};

DistinctRows distinct_rows(const Sample& sample);

// A row for each kind that has any units.
SampleStore merged_rows(const Sample& sample);

}  // namespace accelife

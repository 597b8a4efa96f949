#include "core/fit/thin.h"

#include <array>
#include <vector>

namespace accelife {
namespace {

using ByKind = std::array<std::size_t, 2>;  // survivors, failures

std::size_t kind_of(const Sample& sample, std::size_t i) {
  return static_cast<std::size_t>(sample.status_of(i) != kSurvived);
}

std::size_t failed_rows(const Sample& sample) {
  if (sample.status == nullptr) return sample.rows;
  int failures = 0;
  in_vectors(sample.rows, [&](std::size_t i) { failures += int{sample.status[i] != kSurvived}; });
  return failures;
}

// One row from each stride, at a place that follows no period that the data might have.
std::vector<std::size_t> choose_rows(const Sample& sample, const ByKind& stride) {
  std::vector<std::size_t> chosen;
  ByKind next = {stride[0] / 2, stride[1] / 2};
  ByKind taken = {};
  std::size_t failures = 0;
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const std::size_t kind = kind_of(sample, i);
    const std::size_t place = kind * failures + (1 - kind) * (i - failures);  // without a branch
    failures += kind;
    if (place != next[kind]) continue;
    chosen.push_back(i);
    ++taken[kind];
    next[kind] =
        taken[kind] * stride[kind] + (taken[kind] * 0x9E3779B97F4A7C15ULL >> 33) % stride[kind];
  }
  return chosen;
}

}  // namespace

void thin(const Sample& sample, std::size_t rows, SampleStore& result) {
  const std::size_t failures = failed_rows(sample);
  const ByKind stride = {2 * (sample.rows - failures) / rows + 1, 2 * failures / rows + 1};
  result.clear();
  // The rows are chosen first, so that the waits for their scattered memory overlap.
  for (const std::size_t i : choose_rows(sample, stride)) {
    Observation row = observation_of(sample, i);
    row.count *= static_cast<double>(stride[kind_of(sample, i)]);
    result.add(row);
  }
}

}  // namespace accelife

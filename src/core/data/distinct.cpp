#include "core/data/distinct.h"

#include <map>
#include <tuple>

namespace accelife {

DistinctRows distinct_rows(const Sample& sample) {
  std::map<std::tuple<std::size_t, double, int, double, double, int>, std::size_t> kinds;
  DistinctRows rows;
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const Observation row = observation_of(sample, i);
    const auto [place, fresh] = kinds.try_emplace(
        {row.history, row.time, row.status, row.upper, row.entry, row.cause}, kinds.size());
    if (fresh) rows.first.push_back(i);
    rows.kind.push_back(place->second);
  }
  return rows;
}

SampleStore merged_rows(const Sample& sample) {
  const DistinctRows rows = distinct_rows(sample);
  std::vector<double> counts(rows.first.size());
  for (std::size_t i = 0; i < sample.rows; ++i) counts[rows.kind[i]] += sample.count_of(i);
  SampleStore merged;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    Observation row = observation_of(sample, rows.first[k]);
    row.count = counts[k];
    if (row.count > 0) merged.add(row);
  }
  return merged;
}

}  // namespace accelife

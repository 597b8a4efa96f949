#include "core/objective/ranks.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/numeric/sort.h"

namespace accelife {

void Ranks::add_level(std::size_t history, Row* begin, Row* end) {
  double units = 0;
  bool in_order = true;
  double before = -kInfinity;
  for (const Row* row = begin; row != end; ++row) {
    units += std::abs(row->count);
    in_order &= std::exchange(before, row->time) <= row->time;
  }
  if (units == 0) return;
  if (!in_order) {
    grow(spare_, end - begin);
    sort_by_time(begin, spare_.data(), end - begin);
  }
  const std::size_t first = levels_.empty() ? 0 : levels_.back().end;
  Tie* tie = &ties_[first];
  double at_risk = units;
  double rank = 0;
  double step = 1;
  for (const Row* row = begin; row != end;) {
    const double time = row->time;
    double failures = row->failures();
    double survivors = row->survivors();
    while (++row != end && !(row->time > time)) {
      failures += row->failures();
      survivors += row->survivors();
    }
    if (failures + survivors <= 0) continue;
    *tie++ = {time, failures, survivors, at_risk, rank, step};
    rank += failures * step;
    at_risk -= failures + survivors;
    if (survivors > 0) step = (units + 1 - rank) / (at_risk + 1);
  }
  levels_.push_back({history, units, first, static_cast<std::size_t>(tie - ties_.data())});
}

void Ranks::load(const Sample& sample) {
  ends_.assign(sample.stresses->histories + 1, 0);
  sample.for_each_series([&](std::size_t begin, std::size_t end) {
    ends_[sample.history_of(begin) + 1] += end - begin;
  });
  std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
  grow(rows_, sample.rows);
  sample.for_each_series([&](std::size_t begin, std::size_t end) {
    std::size_t& filled = ends_[sample.history_of(begin)];
    Row* row = &rows_[std::exchange(filled, filled + (end - begin))];
    for (std::size_t i = begin; i < end; ++i) {
      *row++ = {sample.time[i], sample.count_of(i) * (2 * sample.status_of(i) - 1)};
    }
  });
  levels_.clear();
  ties_.resize(sample.rows);
  for (std::size_t level = 0, begin = 0; begin < sample.rows; begin = ends_[level++]) {
    add_level(level, &rows_[begin], rows_.data() + ends_[level]);
  }
  ties_.resize(levels_.empty() ? 0 : levels_.back().end);
}

std::vector<RowRank> rank_rows(const Sample& sample) {
  Ranks ranks;
  ranks.load(sample);
  BufferOf<Tie> ties = ranks.ties();
  std::vector<RankedLevel> levels(sample.stresses->histories);
  for (const RankedLevel& level : ranks.levels()) levels[level.history] = level;

  std::vector<RowRank> result;
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const RankedLevel& level = levels[sample.history_of(i)];
    result.push_back({kNaN, level.units});
    if (sample.status_of(i) != kFailed || sample.count_of(i) == 0) continue;
    Tie& tie = *std::partition_point(ties.data() + level.begin, ties.data() + level.end,
                                     [&](const Tie& x) { return x.time < sample.time[i]; });
    result.back().mean = tie.rank_before + (sample.count_of(i) + 1) / 2 * tie.rank_step;
    tie.rank_before += sample.count_of(i) * tie.rank_step;
  }
  return result;
}

}  // namespace accelife

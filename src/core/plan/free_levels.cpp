#include <algorithm>
#include <cmath>

#include "core/numeric/scalar.h"
#include "core/plan/search.h"
#include "core/plan/settle.h"

namespace accelife {
namespace {

// The rate at which the criterion falls as units move from a plan to a point.
class Worth {
 public:
  Worth(const Criterion& criterion, const Information& total)
      : tangent_(criterion.tangent(total)), own_(tangent_.slope(total)) {}

  double operator()(const PlanLevel& point) const { return own_ - tangent_.slope(point.unit); }

  // The first of those that tie, so that rounding does not choose between mirror images.
  const PlanLevel& best_of(const PlanLevels& points) const {
    const PlanLevel* best = &points.front();
    double most = (*this)(*best);
    for (const PlanLevel& point : points) {
      const double worth = (*this)(point);
      if (worth <= most + 1e-9 * (1 + std::abs(most))) continue;
      most = worth;
      best = &point;
    }
    return *best;
  }

 private:
  Tangent tangent_;
  double own_;
};

// Points of the grid, each the most telling beside those before it, until they tell everything.
PlanLevels first_levels(const LevelGrid& grid, const Criterion& criterion) {
  PlanLevels levels;
  Information total = 1e-4 * grid.mean;
  const auto enough = [&] {
    return criterion.value(total_information(levels)) < criterion.value(grid.mean) + 1;
  };
  do {
    levels.push_back(Worth(criterion, total).best_of(grid.points));
    total += levels.back().unit;
  } while (!enough() && static_cast<int>(levels.size()) < 2 * criterion.rank());
  for (PlanLevel& level : levels) level.share = 1 / static_cast<double>(levels.size());
  return levels;
}

// The points of the grid that are worth most among their neighbours, the best first.
PlanLevels grid_peaks(const LevelGrid& grid, const Worth& worth) {
  constexpr std::size_t kMostPeaks = 24;
  std::vector<double> heights(grid.points.size());
  std::transform(grid.points.begin(), grid.points.end(), heights.begin(), std::cref(worth));
  PlanLevels peaks;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    const std::vector<double>& position = grid.points[i].position;
    bool highest = true;
    std::size_t stride = 1;
    for (const double x : position) {
      // Of a plateau, only the first point counts.
      if (x > 0) highest &= heights[i] > heights[i - stride] + 1e-9;
      if (x < 1) highest &= heights[i] >= heights[i + stride] - 1e-9;
      stride *= grid.side;
    }
    if (highest) peaks.push_back(grid.points[i]);
  }
  std::stable_sort(peaks.begin(), peaks.end(), [&](const PlanLevel& x, const PlanLevel& y) {
    return std::round(worth(x) * 1e8) > std::round(worth(y) * 1e8);
  });
  peaks.resize(std::min(peaks.size(), kMostPeaks));
  return peaks;
}

// The point of most worth between those of the grid: a compass search from each of its peaks.
PlanLevel best_off_grid(const PlanSpace& space, const LevelGrid& grid, const Worth& worth) {
  PlanLevels peaks = grid_peaks(grid, worth);
  if (peaks.empty()) return worth.best_of(grid.points);
  double step = 0.5 / (grid.side - 1);
  while (step > 5e-4) {
    PlanLevels probes;
    std::vector<std::size_t> owners;
    for (std::size_t i = 0; i < peaks.size(); ++i) {
      for (int way = 0; way < 2 * space.stresses; ++way) {
        const double x = peaks[i].position[way / 2];
        const double moved = std::clamp(x + (way % 2 == 0 ? step : -step), 0.0, 1.0);
        if (moved == x) continue;
        probes.emplace_back(peaks[i]).position[way / 2] = moved;
        owners.push_back(i);
      }
    }
    space.evaluate(probes);
    for (std::size_t k = 0; k < probes.size(); ++k) {
      if (worth(probes[k]) > worth(peaks[owners[k]]) + 1e-9) peaks[owners[k]] = probes[k];
    }
    step *= 0.6;
  }
  return worth.best_of(peaks);
}

// Gives a new level the share that does most good. False if none does any.
bool admit_level(const Criterion& criterion, PlanLevel point, PlanLevels& levels) {
  const Information total = total_information(levels);
  double least = criterion.value(total) - 1e-13;
  point.share = 0;
  for (int halvings = 1; halvings < 30; ++halvings) {
    const double share = std::ldexp(1.0, -halvings);
    const double value = criterion.value((1 - share) * total + share * point.unit);
    if (value >= least) continue;
    least = value;
    point.share = share;
  }
  if (point.share == 0) return false;
  for (PlanLevel& level : levels) level.share *= 1 - point.share;
  levels.push_back(std::move(point));
  return true;
}

// Settles the levels and adds another, until no point is worth one. False if that never happens.
bool complete_levels(const PlanSpace& space, const LevelGrid& grid, const Criterion& criterion,
                     bool last, PlanLevels& levels) {
  const double negligible = last ? 1e-6 : 0.02 * criterion.spread();
  const Descent descent = {last ? 1e-12 : 1e-4 * criterion.spread()};
  for (int round = 0; round < 200; ++round) {
    settle_levels(space, criterion, descent, levels);
    const Worth worth(criterion, total_information(levels));
    PlanLevel point = worth.best_of(grid.points);
    if (last && worth(point) <= negligible) point = best_off_grid(space, grid, worth);
    if (worth(point) <= negligible || !admit_level(criterion, point, levels)) return true;
  }
  return false;
}

// Adds the levels that a singular plan lacks to estimate every coefficient, with a token share.
void add_token_levels(const PlanSpace& space, const LevelGrid& grid, Criterion criterion,
                      const Information& sound, PlanLevels& levels) {
  constexpr double kToken = 1e-7;
  Information total = total_information(levels);
  const Criterion everything(grid.mean, {});
  for (int added = 0; added < criterion.rank() && criterion.is_singular(total, sound); ++added) {
    PlanLevel token = Worth(everything, total + 1e-6 * sound).best_of(grid.points);
    total += token.unit;
    token.share = token.least = token.most = kToken;
    token.pinned = true;
    for (PlanLevel& level : levels) level.share *= level.pinned ? 1 : 1 - kToken;
    levels.push_back(std::move(token));
  }
  criterion.set_spread(1e-10);
  settle_levels(space, criterion, {1e-12, true}, levels);
}

}  // namespace

FoundLevels best_free_levels(const PlanSpace& space, const PlanAim& aim) {
  const LevelGrid grid(space, {});
  Criterion criterion(grid.mean, aim.targets);
  if (!criterion.attainable()) return {};
  FoundLevels found = {first_levels(grid, criterion)};
  const Information sound = total_information(found.levels);
  if (criterion.value(sound) == kInfinity) return {};
  // Each plan starts the search for the next, whose valleys are ten times as flat.
  const double last = std::max(aim.spread, 1e-4);
  while (criterion.has_targets() && criterion.spread() > 1.5 * last) {
    complete_levels(space, grid, criterion, false, found.levels);
    criterion.set_spread(std::max(criterion.spread() / 10, last));
  }
  found.converged = complete_levels(space, grid, criterion, true, found.levels);
  if (aim.spread > 0 || !criterion.has_targets()) return found;
  if (!finish_levels(space, criterion, sound, found.levels)) {
    add_token_levels(space, grid, criterion, sound, found.levels);
  }
  return found;
}

}  // namespace accelife

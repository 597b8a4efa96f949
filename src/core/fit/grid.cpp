#include "core/fit/grid.h"

namespace accelife {
namespace {

// Within a run each node starts from its neighbours. Runs are independent, so threads do not
// matter. A small sample's are longer, since the first few nodes of a run cost the most.
std::size_t length_of_runs(std::size_t rows) { return rows < 1000 ? 48 : 12; }

// Where Newton's method ends at a minimum of a smooth objective, a simplex would only stay there.
Minimum search_node(Objective& objective, const Region& region, const Vector& guess,
                    const Vector& start, Convergence convergence) {
  // A node's value needs half as many digits of its position as the estimate does.
  const Convergence rough = {std::sqrt(convergence.tolerance),
                             std::min(convergence.iterations, 100)};
  Minimum near = region.minimise(objective, guess, {0, rough});
  if (!near.converged()) near = region.minimise(objective, start, {0, rough});
  if (near.converged() && !objective.has_corners()) {
    near.value = objective.value(near.at);  // its last step was taken unseen
    if (std::isfinite(near.value)) return near;
  }
  convergence.tolerance *= 10;
  const double size = near.converged() ? convergence.tolerance / 10 : kWideSimplex;
  return region.minimise(objective, near.at, {size, convergence});
}

// The polynomial through the last few nodes' solutions, at node i. It goes back only as far as the
// grid is about even.
Vector extrapolate(const std::vector<Minimum>& nodes, const std::vector<double>& grid,
                   std::size_t run_begin, std::size_t i) {
  constexpr std::size_t kMostNodes = 4;
  const auto is_even_at = [&](std::size_t k) {
    const double ratio = (grid[k + 1] - grid[k]) / (grid[k] - grid[k - 1]);
    return ratio > 0 && ratio < 2;
  };
  std::size_t first = i - 1;
  while (first > run_begin && i - first < kMostNodes && is_even_at(first)) --first;
  Vector guess = nodes[i - 1].at;
  for (std::size_t k = first; k + 1 < i; ++k) {
    double weight = 1;
    for (std::size_t l = first; l < i; ++l) {
      if (l != k) weight *= (grid[i] - grid[l]) / (grid[k] - grid[l]);
    }
    for (int j = 0; j < guess.size(); ++j)
      guess[j] += weight * (nodes[k].at[j] - nodes[i - 1].at[j]);
  }
  return guess;
}

// Where a threshold passes a failure the objective has a corner, and may have a minimum each side.
bool has_threshold(const Layout& layout) {
  return std::any_of(layout.modes().begin(), layout.modes().end(),
                     [](const Mode& mode) { return mode.traits().threshold >= 0; });
}

}  // namespace

Minimum search_grid(Objective& objective, const Layout& layout, std::size_t rows,
                    const Region& region, const Vector& start, const Options& options,
                    Executor& executor, Estimate& estimate) {
  const std::vector<double>& grid = options.grid;
  const std::size_t run = length_of_runs(rows);
  std::vector<Minimum> nodes(grid.size());
  const auto search = [&](Objective& own, std::size_t i, const Vector& guess) {
    Minimum found = search_node(own, region.pinned(options.gridded, grid[i]), guess, start,
                                options.convergence);
    if (nodes[i].at.size() == 0 || found.value < nodes[i].value) nodes[i] = found;
  };
  executor.run((grid.size() + run - 1) / run, [&](std::size_t begin, std::size_t end) {
    Objective own = objective;
    for (std::size_t i = begin * run; i < std::min(end * run, grid.size()); ++i) {
      search(own, i, i % run > 0 ? extrapolate(nodes, grid, i - i % run, i) : start);
    }
  });
  // Among corners, each node also tries the minimum that either neighbour found.
  if (objective.has_corners() || has_threshold(layout)) {
    for (std::size_t i = 1; i < grid.size(); ++i) search(objective, i, nodes[i - 1].at);
    for (std::size_t i = grid.size() - 1; i > 0; --i) search(objective, i - 1, nodes[i].at);
  }
  std::size_t best = 0;
  estimate.grid_objective.clear();
  for (std::size_t i = 0; i < grid.size(); ++i) {
    estimate.grid_objective.push_back(nodes[i].value);
    if (nodes[i].value < nodes[best].value) best = i;
  }
  // Newton's method gives the last digits, and tells a runaway from a minimum.
  Minimum minimum = region.pinned(options.gridded, grid[best])
                        .minimise(objective, nodes[best].at, {0, options.convergence});
  estimate.grid_objective[best] = minimum.value;
  const auto [least, most] = std::minmax_element(grid.begin(), grid.end());
  estimate.on_grid_end = std::uint64_t{grid[best] == *least || grid[best] == *most}
                         << options.gridded;
  return minimum;
}

}  // namespace accelife

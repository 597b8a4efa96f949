#include "core/plan/descent.h"

#include <algorithm>
#include <cmath>

#include "core/numeric/scalar.h"
#include "core/plan/differences.h"

namespace accelife {
namespace {

using Rows = std::vector<std::vector<double>>;

// Solves A x = b in place. False unless A is positive definite.
bool solve_definite(Rows a, std::vector<double>& b) {
  const std::size_t size = b.size();
  for (std::size_t k = 0; k < size; ++k) {
    if (!(a[k][k] > 0)) return false;
    for (std::size_t i = k + 1; i < size; ++i) {
      const double factor = a[i][k] / a[k][k];
      for (std::size_t j = k + 1; j < size; ++j) a[i][j] -= factor * a[k][j];
      b[i] -= factor * b[k];
    }
  }
  for (std::size_t k = size; k-- > 0;) {
    for (std::size_t j = k + 1; j < size; ++j) b[k] -= a[k][j] * b[j];
    b[k] /= a[k][k];
  }
  return true;
}

std::vector<int> open_axes(const PlanLevel& level, bool cautious) {
  std::vector<int> axes;
  const int stresses = static_cast<int>(level.position.size());
  for (int axis = 0; axis < stresses && !level.pinned; ++axis) {
    const double x = level.position[axis];
    if (!cautious || (x > 0 && x < 1)) axes.push_back(axis);
  }
  if (level.least < level.most) axes.push_back(stresses);
  return axes;
}

// The criterion to second order. The share with most to spare balances the changes in the others.
class LocalModel {
 public:
  LocalModel(const PlanSpace& space, const Tangent& tangent, PlanLevels levels, bool cautious)
      : levels_(std::move(levels)), share_axis_(space.stresses) {
    std::vector<LevelSlopes> slopes(levels_.size());
    for (std::size_t i = 0; i < levels_.size(); ++i)
      slopes[i].axes = open_axes(levels_[i], cautious);
    find_level_slopes(space, levels_, slopes);
    expand(tangent, slopes);
    balance_shares();
  }

  // Newton's step among the variables that no limit stops, damped until it leads downhill.
  std::vector<double> direction(double damping) const {
    std::vector<std::size_t> moving;
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      if (is_share(v) && (v == balance_ || room(balance_, -1) < 1e-12)) continue;
      if (!blocked(v, -gradient_[v])) moving.push_back(v);
    }
    for (;;) {
      std::vector<double> step = damped_step(moving, damping);
      const auto stopped = std::remove_if(moving.begin(), moving.end(),
                                          [&](std::size_t v) { return blocked(v, step[v]); });
      if (stopped == moving.end()) return step;
      moving.erase(stopped, moving.end());
    }
  }

  double gain(const std::vector<double>& step) const {
    double sum = 0;
    for (std::size_t v = 0; v < step.size(); ++v) sum -= gradient_[v] * step[v];
    return sum;
  }

  // The part of a step that stays within the limits, and is short enough for the model to hold.
  double reach(const std::vector<double>& step) const {
    double part = 1;
    for (std::size_t v = 0; v < step.size(); ++v) {
      if (step[v] != 0) part = std::min(part, std::min(room(v, step[v]), 0.25) / std::abs(step[v]));
    }
    return part;
  }

  PlanLevels moved(const std::vector<double>& step, double part) const {
    PlanLevels levels = levels_;
    for (std::size_t v = 0; v < step.size(); ++v) {
      const Variable& one = variables_[v];
      const double change = part * step[v];
      const double limit = change > 0 ? one.upper : one.lower;
      const bool arrives = change != 0 && std::abs(change) >= room(v, change) * (1 - 1e-6);
      along_axis(levels[one.level], one.axis) = arrives ? limit : one.at + change;
    }
    return levels;
  }

 private:
  struct Variable {
    std::size_t level;
    int axis;
    double at, lower, upper;
  };

  bool is_share(std::size_t v) const { return variables_[v].axis == share_axis_; }
  double room(std::size_t v, double way) const {
    const Variable& one = variables_[v];
    return way > 0 ? one.upper - one.at : one.at - one.lower;
  }
  bool blocked(std::size_t v, double way) const { return room(v, way) <= 0; }

  void expand(const Tangent& tangent, const std::vector<LevelSlopes>& slopes) {
    std::vector<const Information*> changes;
    for (std::size_t i = 0; i < levels_.size(); ++i) {
      PlanLevel& level = levels_[i];
      for (std::size_t a = 0; a < slopes[i].axes.size(); ++a) {
        const int axis = slopes[i].axes[a];
        const bool share = axis == share_axis_;
        variables_.push_back(
            {i, axis, along_axis(level, axis), share ? level.least : 0, share ? level.most : 1});
        changes.push_back(&slopes[i].first[a]);
      }
    }
    for (const Information* change : changes) {
      gradient_.push_back(tangent.slope(*change));
      const Information bend = tangent.bend(*change);
      std::vector<double>& row = hessian_.emplace_back();
      for (const Information* other : changes) row.push_back(inner_product(bend, *other));
    }
    std::size_t first = 0;
    for (const LevelSlopes& own : slopes) {
      for (std::size_t a = 0; a < own.axes.size(); ++a) {
        for (std::size_t b = 0; b < own.axes.size(); ++b) {
          hessian_[first + a][first + b] += tangent.slope(own.second[a][b]);
        }
      }
      first += own.axes.size();
    }
  }

  void balance_shares() {
    const std::size_t size = variables_.size();
    balance_ = size;
    for (std::size_t v = 0; v < size; ++v) {
      if (!is_share(v)) continue;
      if (balance_ == size || room(v, -1) > 1.001 * room(balance_, -1)) balance_ = v;
    }
    for (std::size_t v = 0; v < size; ++v) {
      if (!is_share(v) || v == balance_) continue;
      gradient_[v] -= gradient_[balance_];
      for (std::size_t w = 0; w < size; ++w) hessian_[v][w] -= hessian_[balance_][w];
      for (std::size_t w = 0; w < size; ++w) hessian_[w][v] -= hessian_[w][balance_];
    }
    if (balance_ < size) gradient_[balance_] = 0;
  }

  bool solve(const std::vector<std::size_t>& moving, double damping, std::vector<double>& x) const {
    Rows part(moving.size());
    x.clear();
    for (std::size_t i = 0; i < moving.size(); ++i) {
      const std::size_t v = moving[i];
      for (const std::size_t w : moving) part[i].push_back(hessian_[v][w]);
      // A position matters in proportion to the level's share.
      part[i][i] += damping * (is_share(v) ? 1 : levels_[variables_[v].level].share);
      x.push_back(-gradient_[v]);
    }
    return solve_definite(std::move(part), x);
  }

  std::vector<double> damped_step(const std::vector<std::size_t>& moving, double damping) const {
    std::vector<double> step(variables_.size());
    std::vector<double> x;
    while (!solve(moving, damping / 2, x)) {
      damping *= 4;
      if (damping > 1e20) return step;
    }
    solve(moving, damping, x);
    for (std::size_t i = 0; i < moving.size(); ++i) {
      step[moving[i]] = x[i];
      if (is_share(moving[i])) step[balance_] -= x[i];
    }
    return step;
  }

  PlanLevels levels_;
  int share_axis_;
  std::vector<Variable> variables_;
  std::vector<double> gradient_;
  Rows hessian_;
  std::size_t balance_ = 0;
};

}  // namespace

bool descend_once(const PlanSpace& space, const Criterion& criterion, Descent descent,
                  PlanLevels& levels) {
  constexpr double kRounding = 1e-13;
  const Information total = total_information(levels);
  const double value = criterion.value(total);
  if (value == kInfinity) return false;
  const LocalModel model(space, criterion.tangent(total), levels, descent.cautious);
  const std::vector<double> step =
      model.direction(descent.cautious ? 1e-3 : 1e-3 * criterion.spread());
  const double gain = model.gain(step);
  double part = model.reach(step);
  for (int trial = 0; trial < 12 && gain > 0; ++trial) {
    PlanLevels next = model.moved(step, part);
    space.evaluate(next);
    if (criterion.value(total_information(next)) <= value - 0.01 * part * gain + kRounding) {
      levels = std::move(next);
      return (trial == 0 ? gain : part * gain) > descent.tolerance;
    }
    part *= 0.3;
  }
  return false;
}

}  // namespace accelife

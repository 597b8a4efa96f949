#include "core/optimize/newton.h"

#include <utility>

#include "core/numeric/cholesky.h"
#include "core/numeric/spectrum.h"

namespace accelife {
namespace {

// Changes in the value below this share of it may be rounding error.
constexpr double kRounding = 1e-11;
// Below this pivot, a minimum must show that it is not a point on a ridge.
constexpr double kSoundPivot = 1e-4;
// With less curvature than this, for the sizes of the value and the position, a minimum is a dent
// that rounding made in a plateau or a ridge.
constexpr double kLeastCurvature = 1e-8;
constexpr int kFlatIterations = 8;

struct Direction {
  Vector step;
  Subset moving;
  double decrement = 0;  // the fall that the slope promises over the whole step
  double size = 0;
  double pivot = 0;      // 0 unless the Hessian is positive definite
  double curvature = 0;  // the least, over a distance of 1 + |x|; likewise
};

bool leaves(const Box& box, const Vector& x, int i, double motion) {
  return (x[i] <= box.lower[i] && motion < 0) || (x[i] >= box.upper[i] && motion > 0);
}

void choose_direction(const Expansion& here, const Vector& x, const Box& box, Direction& result) {
  Vector downhill(x.size());
  Subset& moving = result.moving;
  moving.clear();
  bool on_edge = false;
  for (int i = 0; i < x.size(); ++i) {
    downhill[i] = -here.gradient[i];
    const bool inside = x[i] > box.lower[i] && x[i] < box.upper[i];
    if (!inside && (box.fixed(i) || leaves(box, x, i, downhill[i]))) continue;
    moving.add(i);
    on_edge |= !inside;
  }
  Cholesky factors;
  bool definite = false;
  for (;;) {
    definite = factors.factor(here.hessian, moving);
    if (definite) {
      factors.solve(downhill, result.step);
    } else {
      result.step = solve_as_convex(here.hessian, moving, downhill);
    }
    if (!on_edge) break;
    Subset kept;
    for (const int i : moving) {
      if (!leaves(box, x, i, result.step[i])) kept.add(i);
    }
    if (kept.size() == moving.size()) break;
    moving = kept;
  }
  double curvature = definite ? kInfinity : 0;
  double size = 0;
  for (int k = 0; k < moving.size(); ++k) {
    const double unit = 1 + std::abs(x[moving[k]]);
    if (definite) curvature = std::min(curvature, factors.pivot(k) * square(unit));
    size = std::max(size, std::abs(result.step[moving[k]]) / unit);
  }
  result.decrement = dot(downhill, result.step);
  result.size = size;
  result.pivot = definite ? factors.least_pivot() : 0;
  result.curvature = curvature;
}

// The points along a direction, as far as the box and a prudent length allow.
class Line {
 public:
  Line(const Vector& x, const Vector& step, const Box& box) : x_(x), step_(step), box_(box) {
    for (int i = 0; i < x.size(); ++i) {
      const double end = x[i] + step[i];
      is_clear_ &= (std::abs(step[i]) < kPrudent && end > box.lower[i] && end < box.upper[i]) ||
                   step[i] == 0;
    }
  }

  double longest() const {
    double most = kInfinity;
    for (int i = 0; i < x_.size(); ++i) {
      if (step_[i] == 0) continue;
      most = std::min({most, (kPrudent + std::abs(x_[i])) / std::abs(step_[i]), to_bound(i)});
    }
    return most;
  }

  // As much of one step as is allowed.
  double first_length() const { return is_clear_ ? 1 : std::min(1.0, longest()); }

  Vector at(double length) const {
    Vector point = x_;
    for (int i = 0; i < point.size(); ++i) point[i] += length * step_[i];
    if (is_clear_ && length <= 1) return point;
    for (int i = 0; i < point.size(); ++i) {
      if (step_[i] != 0) point[i] = length >= to_bound(i) ? bound(i) : box_.clamp(i, point[i]);
    }
    return point;
  }

 private:
  static constexpr double kPrudent = 3;

  double bound(int i) const { return step_[i] > 0 ? box_.upper[i] : box_.lower[i]; }
  double to_bound(int i) const { return (bound(i) - x_[i]) / step_[i]; }

  const Vector& x_;
  const Vector& step_;
  const Box& box_;
  bool is_clear_ = true;  // for a whole step, as it mostly is; then no division holds up the search
};

// Down an exponential wall a Newton step gains only a factor e, so longer ones are tried.
double lengthen(Function& function, const Line& line, double length, double value) {
  const double longest = line.longest();
  while (length < longest) {
    const double longer = std::min(2 * length, longest);
    const double further = function.value(line.at(longer));
    if (!(further < value)) break;
    length = longer;
    value = further;
  }
  return length;
}

// Moves x downhill and expands the function there. False if no length will do.
bool search_line(Function& function, const Direction& direction, const Box& box, double value,
                 Vector& x, Expansion& there) {
  const Line line(x, direction.step, box);
  const double slack = kRounding * (1 + std::abs(value));
  double length = line.first_length();
  for (int trial = 0; trial < 60; ++trial) {
    const double promised = length * direction.decrement;
    const double acceptable = value - 1e-4 * promised + slack;
    Vector point = line.at(length);
    if (trial == 0) function.expand(point, there);
    const double found = trial == 0 ? there.value : function.value(point);
    if (found <= acceptable) {
      const bool steep = trial == 0 && value - found > 0.6 * promised &&
                         (promised > 1 || (direction.pivot == 0 && promised > slack));
      const double longer = steep ? lengthen(function, line, length, found) : length;
      if (longer > length) point = line.at(longer);
      if (trial > 0 || longer > length) function.expand(point, there);
      if (there.finite()) {
        x = point;
        return true;
      }
    }
    const double parabola = promised / (2 * (found - value + promised));
    length *= parabola > 0.1 ? std::min(parabola, 0.5) : 0.1;
    if (length * direction.size < 1e-15 && length * direction.decrement < slack) break;
  }
  return false;
}

int outside(const Vector& x, const Box& plausible, const Subset& moving) {
  for (const int i : moving) {
    if (x[i] < plausible.lower[i] || x[i] > plausible.upper[i]) return i;
  }
  return -1;
}

}  // namespace

Minimum newton(Function& function, const Vector& start, const Box& box, const Box& plausible,
               Convergence convergence) {
  Minimum result;
  Vector& x = result.at = start;
  box.clamp(x);
  std::array<Expansion, 2> expansions;
  Expansion* here = expansions.data();
  Expansion* there = here + 1;
  function.expand(x, *here);
  if (!here->finite()) return result;

  Direction direction;
  double settled_pivot = 0;
  int flat = 0;
  const auto finish = [&](Stop stop) {
    result.stop = stop;
    result.value = here->value;
    if (stop == Stop::kFlat && direction.pivot < kSoundPivot && direction.size < 1e-3) {
      result.drift = flattest_direction(here->hessian, direction.moving);
      // That has no sign of its own, so it takes that of the way that the search came.
      if (dot(result.drift, x) < dot(result.drift, start)) {
        for (double& entry : result.drift) entry = -entry;
      }
    } else if (result.drift.size() == 0) {
      result.drift = direction.step;
    }
    return result;
  };

  while (result.iterations < convergence.iterations) {
    ++result.iterations;
    choose_direction(*here, x, box, direction);
    const double scale = 1 + std::abs(here->value);
    const bool settled = direction.pivot > 0 && direction.size < convergence.tolerance &&
                         direction.decrement < 0.01 * convergence.tolerance + 5e-13 * scale;
    const bool sound = direction.pivot > kSoundPivot ||
                       std::abs(direction.pivot - settled_pivot) < 0.1 * direction.pivot;
    const bool curved =
        direction.curvature > kLeastCurvature * std::min(std::abs(here->value), 1.0);
    if (settled && sound && curved && Line(x, direction.step, box).first_length() == 1) {
      for (const int i : direction.moving) x[i] = box.clamp(i, x[i] + direction.step[i]);
      here->value -= direction.decrement / 2;
      return finish(Stop::kConverged);
    }
    settled_pivot = settled ? direction.pivot : 0;
    flat = direction.decrement < 1e-12 * scale ? flat + 1 : 0;
    if (flat == kFlatIterations) return finish(Stop::kFlat);

    if (!search_line(function, direction, box, here->value, x, *there)) {
      if (direction.decrement > 1e-7 * scale) return finish(Stop::kStuck);
      const bool near = curved && direction.size < 100 * convergence.tolerance;
      return finish(near ? Stop::kConverged : Stop::kFlat);
    }
    std::swap(here, there);
    if (const int i = outside(x, plausible, direction.moving); i >= 0) {
      result.drift.assign(x.size());
      result.drift[i] = x[i] > plausible.upper[i] ? 1 : -1;
      return finish(Stop::kRunaway);
    }
  }
  return finish(Stop::kOutOfIterations);
}

}  // namespace accelife

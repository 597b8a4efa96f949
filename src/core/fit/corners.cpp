#include "core/fit/corners.h"

#include "core/numeric/spectrum.h"

namespace accelife {
namespace {

// Newton steps. On a corner they would go to and fro for as long as they are let.
constexpr int kPatience = 20;

Vector moved_along(Vector point, const Vector& direction, double length, const Box& box) {
  for (int i = 0; i < point.size(); ++i) point[i] += length * direction[i];
  box.clamp(point);
  return point;
}

// A simplex also comes to rest on a ridge, along which the data do not identify the coefficients.
bool rises_both_ways(Function& objective, const Region& region, const Minimum& rest) {
  Expansion there;
  objective.expand(rest.at, there);
  const Vector flattest = flattest_direction(there.hessian, region.box().free());
  const auto rises = [&](double length) {
    const Vector beside = moved_along(rest.at, flattest, length, region.box());
    return beside == rest.at || !region.allows(beside) ||
           clearly_below(rest.value, objective.value(beside));
  };
  return rises(-0.1) && rises(0.1);
}

// Each moves one coefficient, with the others following as the curvature has them, so far that a
// smooth objective would rise by some share of its value.
std::vector<Vector> starts_around(Function& objective, const Region& region,
                                  const Vector& minimum) {
  Expansion there;
  objective.expand(minimum, there);
  const Subset free = region.box().free();
  std::vector<Vector> starts;
  for (const int i : free) {
    Vector axis(minimum.size());
    axis[i] = 1;
    const Vector direction = solve_as_convex(there.hessian, free, axis);
    for (const double rise : {0.02, 0.2, 2.0, 20.0}) {
      const double length = std::sqrt(2 * rise * there.value / direction[i]);
      if (!std::isfinite(length)) continue;
      for (const double side : {-length, length})
        starts.push_back(moved_along(minimum, direction, side, region.box()));
    }
  }
  return starts;
}

}  // namespace

Minimum minimise_among_corners(Function& objective, const Region& region, const Vector& start,
                               Convergence convergence) {
  const auto is_held_up = [](const Minimum& minimum) {
    return minimum.stop == Stop::kStuck || minimum.stop == Stop::kOutOfIterations ||
           minimum.stop == Stop::kFlat;
  };
  const Search newton = {0, {convergence.tolerance, std::min(convergence.iterations, kPatience)}};
  Minimum end = region.minimise(objective, start, newton);
  if (!is_held_up(end)) return end;
  const Convergence closely = {convergence.tolerance / 100, 10 * convergence.iterations};
  const Minimum rest = region.minimise(objective, end.at, {kWideSimplex / 10, closely});
  if (!rest.converged()) return end;
  Minimum beyond = region.minimise(objective, rest.at, newton);
  const bool on_corner = is_held_up(beyond) && !clearly_below(beyond.value, rest.value) &&
                         rises_both_ways(objective, region, rest);
  return on_corner ? rest : beyond;
}

std::vector<Vector> lower_across_corners(Function& objective, const Region& region,
                                         const Minimum& minimum) {
  std::vector<Vector> lower;
  double least = minimum.value;
  for (const Vector& start : starts_around(objective, region, minimum.at)) {
    const Minimum found = region.minimise(objective, start, {0, {1e-2, kPatience / 2}});
    if (!clearly_below(found.value, least)) continue;
    least = found.value;
    lower.push_back(found.at);
  }
  return lower;
}

}  // namespace accelife

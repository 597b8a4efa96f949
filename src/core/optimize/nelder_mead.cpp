#include "core/optimize/nelder_mead.h"

#include <utility>

namespace accelife {
namespace {

class Simplex {
 public:
  Simplex(Function& function, const Box& box) : function_(function), box_(box), free_(box.free()) {}

  void surround(const Vector& centre, double size) {
    place(0, centre, measure(centre));
    const Vector& start = vertex_[0];  // the centre may be a vertex that is about to be replaced
    for (int k = 0; k < free_.size(); ++k) {
      Vector vertex = start;
      const int i = free_[k];
      const double step = std::min(size, (box_.upper[i] - box_.lower[i]) / 2);
      vertex[i] += vertex[i] + step <= box_.upper[i] ? step : -step;
      place(k + 1, vertex, measure(vertex));
    }
  }

  int vertices() const { return free_.size() + 1; }
  const Vector& best() const { return vertex_[order_[0]]; }
  double best_value() const { return value_[order_[0]]; }
  double worst_value() const { return value_[order_[free_.size()]]; }

  // How far any vertex lies from the best, in any coefficient.
  double width() const {
    double most = 0;
    for (int k = 0; k < vertices(); ++k) {
      for (const int i : free_) most = std::max(most, std::abs(vertex_[k][i] - best()[i]));
    }
    return most;
  }

  void step() {
    const int last = free_.size();
    Vector centroid = best();
    for (const int i : free_) {
      for (int k = 1; k < last; ++k) centroid[i] += vertex_[order_[k]][i];
      centroid[i] /= last;
    }
    const Vector reflected = beyond(centroid, vertex_[order_[last]], 1);
    const double at_reflected = measure(reflected);
    if (at_reflected < best_value()) {
      const Vector expanded = beyond(centroid, vertex_[order_[last]], 2);
      const double at_expanded = measure(expanded);
      if (at_expanded < at_reflected) return replace_worst(expanded, at_expanded);
    }
    if (at_reflected < value_[order_[last - 1]]) return replace_worst(reflected, at_reflected);
    const double side = at_reflected < worst_value() ? 0.5 : -0.5;
    const Vector contracted = beyond(centroid, vertex_[order_[last]], side);
    const double at_contracted = measure(contracted);
    if (at_contracted < std::min(at_reflected, worst_value())) {
      return replace_worst(contracted, at_contracted);
    }
    shrink();
  }

 private:
  double measure(const Vector& x) {
    const double value = function_.value(x);
    return std::isfinite(value) ? value : kInfinity;
  }

  Vector beyond(const Vector& pivot, const Vector& from, double factor) const {
    Vector x = pivot;
    for (const int i : free_) x[i] = box_.clamp(i, pivot[i] + factor * (pivot[i] - from[i]));
    return x;
  }

  void sift(int rank) {
    for (; rank > 0 && value_[order_[rank]] < value_[order_[rank - 1]]; --rank) {
      std::swap(order_[rank], order_[rank - 1]);
    }
  }

  void place(int k, const Vector& x, double value) {
    vertex_[k] = x;
    value_[k] = value;
    order_[k] = k;
    sift(k);
  }

  void replace_worst(const Vector& x, double value) {
    vertex_[order_[free_.size()]] = x;
    value_[order_[free_.size()]] = value;
    sift(free_.size());
  }

  void shrink() {
    const Vector centre = best();
    for (int k = 0; k < vertices(); ++k) {
      const Vector x = beyond(centre, vertex_[k], -0.5);
      place(k, x, measure(x));
    }
  }

  Function& function_;
  const Box& box_;
  Subset free_;
  std::array<Vector, kMostCoefficients + 1> vertex_;
  std::array<double, kMostCoefficients + 1> value_{};
  std::array<int, kMostCoefficients + 1> order_{};
};

}  // namespace

Minimum nelder_mead(Function& function, const Vector& start, double size, const Box& box,
                    Convergence convergence) {
  Minimum result;
  result.at = start;
  box.clamp(result.at);
  Simplex simplex(function, box);
  simplex.surround(result.at, size);
  if (simplex.best_value() == kInfinity) return result;

  result.stop = Stop::kOutOfIterations;
  result.value = simplex.best_value();
  const std::int64_t most_steps = std::int64_t{convergence.iterations} * simplex.vertices();
  for (std::int64_t steps = 0; steps < most_steps; ++steps) {
    const double close = square(convergence.tolerance) * (std::abs(simplex.best_value()) + 0.01);
    // Rounding may keep the values apart, as a narrow spacing does, however small the simplex.
    if (simplex.worst_value() - simplex.best_value() > close &&
        simplex.width() > convergence.tolerance / 100) {
      simplex.step();
      ++result.iterations;
    } else if (result.value - simplex.best_value() <= 10 * close) {
      result.stop = Stop::kConverged;
      break;
    } else {  // a simplex can collapse away from the minimum, above all against a bound
      result.value = simplex.best_value();
      simplex.surround(simplex.best(), 10 * convergence.tolerance);
    }
  }
  result.at = simplex.best();
  result.value = simplex.best_value();
  return result;
}

}  // namespace accelife

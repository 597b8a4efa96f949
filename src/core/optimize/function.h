// What the optimisers work on. They know nothing of lifetimes.
#pragma once

#include <cmath>
#include <cstdint>

#include "core/numeric/dense.h"
#include "core/numeric/scalar.h"

namespace accelife {

struct Expansion {
  double value = 0;
  Vector gradient;
  Matrix hessian;

  void reset(int size) {
    value = 0;
    gradient.assign(size);
    hessian.assign(size);
  }

  bool finite() const {
    double sum = value;
    for (const double entry : gradient) sum += entry;
    for (const double entry : hessian) sum += entry;
    return std::isfinite(sum);
  }
};

// A function to minimise. Outside its domain the value is infinite or NaN.
class Function {
 public:
  virtual ~Function() = default;
  virtual double value(const Vector& x) = 0;
  virtual void expand(const Vector& x, Expansion& result) = 0;
  // Worth overriding where the Hessian is the greater part of the work.
  virtual double value_and_gradient(const Vector& x, Vector& gradient) {
    Expansion there;
    expand(x, there);
    gradient = there.gradient;
    return there.value;
  }
};

// A coordinate whose bounds are equal is fixed.
struct Box {
  Vector lower;
  Vector upper;

  Box() = default;
  explicit Box(int size, double reach = kInfinity) : lower(size, -reach), upper(size, reach) {}

  bool fixed(int i) const { return lower[i] == upper[i]; }
  void fix(int i, double value) { lower[i] = upper[i] = value; }
  void narrow(int i, double least, double most) {
    lower[i] = std::max(lower[i], least);
    upper[i] = std::min(upper[i], most);
  }
  double clamp(int i, double x) const { return std::min(std::max(x, lower[i]), upper[i]); }

  void clamp(Vector& x) const {
    for (int i = 0; i < x.size(); ++i) x[i] = clamp(i, x[i]);
  }

  Subset free() const {
    Subset part;
    for (int i = 0; i < lower.size(); ++i) {
      if (!fixed(i)) part.add(i);
    }
    return part;
  }
};

enum class Stop : std::uint8_t {
  kConverged,
  kOutOfIterations,
  kStuck,     // no step along the chosen direction goes down
  kFlat,      // the value has settled and the position has not
  kRunaway,   // a coordinate left its plausible range
  kNotFinite  // at the start
};

struct Minimum {
  Vector at;
  double value = kInfinity;
  Stop stop = Stop::kNotFinite;
  int iterations = 0;
  Vector drift;  // after kFlat or kRunaway, the direction that does not settle

  bool converged() const { return stop == Stop::kConverged; }
};

// By more than two searches of one minimum would differ?
inline bool clearly_below(double value, double other) {
  return value < other - 1e-7 * (1 + std::abs(value));
}

// As the ends of two searches of one minimum would be?
inline bool are_near(const Vector& x, const Vector& y) {
  for (int i = 0; i < x.size(); ++i) {
    if (std::abs(x[i] - y[i]) > 1e-4 * (1 + std::abs(x[i]))) return false;
  }
  return true;
}

struct Convergence {
  double tolerance = 1e-5;  // on a step, relative to 1 + |x|
  int iterations = 2000;
};

}  // namespace accelife

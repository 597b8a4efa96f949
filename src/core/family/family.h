// What the engine knows of a lifetime family. A family's own file (weibull_simd.h is a short one)
// holds its formulas; adapter_simd.h turns them into this interface.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "core/numeric/scalar.h"

namespace accelife {

constexpr int kMostShapes = 2;

// The points that one virtual call handles, and the distance between rows of its results.
constexpr std::size_t kBlock = 128;
constexpr std::size_t kRow = kBlock + 8;

// Stands for log(0): a product with it is 0 or huge, as the limit is, and never NaN.
constexpr double kLogOfZero = -1e100;

// Stands for an infinite time, where a formula must be evaluated there.
constexpr double kEndOfTime = 1e140;

struct Range {
  double lower;
  double upper;
};

enum class ShapeScale : std::uint8_t {
  kPositive,  // without a unit, fitted on the log scale
  kPerTime    // of either sign, in 1 / time; only the first shape may be
};

struct Shape {
  const char* name;
  ShapeScale scale;
  Range domain;     // the widest bounds that a user may set
  Range bounds;     // the default ones
  Range plausible;  // an estimate that leaves this range is running away
};

// A shape above 0 with no other bound.
constexpr Shape positive_shape(const char* name, Range plausible) {
  return {name, ShapeScale::kPositive, {0, kInfinity}, {0, kInfinity}, plausible};
}

// A limit that the family approaches as one shape falls to 0 while the log rate and the per-time
// shape grow in proportion. It may fit better than any member does.
struct Limit {
  int shape = -1;  // none if negative
  const char* simpler = "";
};

struct Traits {
  const char* name;
  const char* label;
  const char* formula;  // in terms of eta, t and the shapes
  int shapes;
  std::array<Shape, kMostShapes> shape;
  bool fails_at_zero;  // is the density at time 0 always positive and finite?
  int starts;          // how many starting values `start` offers
  Limit limit = {};
  bool power_hazard = false;  // is the cumulative hazard a power of eta t?

  bool per_time() const { return shapes > 0 && shape[0].scale == ShapeScale::kPerTime; }
};

struct Parameters {
  double log_rate = 0;
  std::array<double, kMostShapes> shape = {};
};

// A rough Weibull view of the data, in units of a typical life.
struct Sketch {
  double log_cumhaz;  // at time 1
  double slope;       // of log H against log t
  double longest;     // the last time that the family will be asked about
};

// A probability by its cumulative hazard, which keeps the digits of both tails.
class Probability {
 public:
  static Probability from_cumhaz(double cumhaz) { return {cumhaz, kNaN}; }
  static Probability from_log_cdf(double log_cdf) {
    return {-log1mexp(log_cdf), log_cumhaz_from_log_cdf(log_cdf)};
  }
  static Probability from_log_cumhaz(double log_cumhaz) {
    return {std::exp(log_cumhaz), log_cumhaz};
  }

  double cumhaz() const { return cumhaz_; }
  double log_cumhaz() const { return std::isnan(log_cumhaz_) ? std::log(cumhaz_) : log_cumhaz_; }
  double log_cdf() const { return cumhaz_ < 1e-20 ? log_cumhaz() : log1mexp(-cumhaz_); }

 private:
  Probability(double cumhaz, double log_cumhaz) : cumhaz_(cumhaz), log_cumhaz_(log_cumhaz) {}

  double cumhaz_;
  double log_cumhaz_;  // NaN where the logarithm of the above will do
};

struct LogTails {
  double log_survival;
  double log_hazard;
};

// Points with a rate each. The result is survival_weight log S + hazard_weight log h, as the rows
// of a jet in the log rate, the per-time shape and the logs of the other shapes.
struct FamilyBlock {
  std::size_t count;
  const double* time;
  const double* log_time;
  const double* survival_weight;
  const double* hazard_weight;  // null if no hazard is wanted
  const double* log_rate;
  const double* per_time;  // the first shape at each point; null if it is the same at all
  std::array<double, kMostShapes> shape;
  std::array<double, kMostShapes> log_shape;
  double* result;
};

class Family {
 public:
  virtual ~Family() = default;

  virtual const Traits& traits() const = 0;
  virtual void fill_values(const FamilyBlock& block) const = 0;
  virtual void fill_jets(const FamilyBlock& block) const = 0;

  // For any time from 0 to infinity.
  virtual LogTails tails(const Parameters& parameters, double time) const = 0;
  // Right also where F underflows.
  virtual double log_cdf(const Parameters& parameters, double time) const = 0;
  virtual double quantile(const Parameters& parameters, Probability probability) const = 0;
  // Turns cumulative hazards into times, in place.
  virtual void quantiles(const Parameters& parameters, double* values, std::size_t count) const = 0;

  // Variant 0 is the best guess; the others lie in other basins.
  virtual Parameters start(const Sketch& sketch, int variant) const = 0;
};

}  // namespace accelife

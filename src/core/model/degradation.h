// What a layout knows of readings: their process, and their working scale.
//
// A working reading counts from the threshold, in a `unit` that is about the wear seen in the test.
// That unit also enters sigma, and the rate as unit^(1 / power). Without it the rate and the power
// would lie on a ridge that bends more, the further the readings are from 1 in size.
// *Unscaled* coefficients are working ones in all but this.
#pragma once

#include "core/family/passage.h"
#include "core/numeric/dense.h"

namespace accelife {

struct Degradation {
  Process process = Process::kDestructive;
  double sign = 1;       // of the wear's effect on a reading
  double threshold = 0;  // like the readings, on the scale of the formula's left side
  double unit = 1;
  SharedFamily exponential = {};  // whose cumulative hazard is a unit's age

  // The positions of coefficients, which the layout sets. Only a path has `spread`.
  int rate = 0, initial = 0, power = 0, sigma = 0, spread = -1;

  // Is each row of a sample the change since the unit's last reading?
  bool has_increments() const { return process >= Process::kWiener; }

  // A row's reading on the working scale, turned so that wear raises it; and back.
  double rise_of(double reading) const { return sign * (reading - origin()) / unit; }
  double reading_at(double rise) const { return origin() + sign * unit * rise; }

  // What unscaling adds to the log rate.
  double rate_shift(const Vector& working) const {
    return std::log(unit) * std::exp(-working[power]);
  }

  // Of any coefficient but the rate's intercept.
  double unscaled(int i, double working) const {
    return i == initial ? threshold + unit * working : working + log_shift(i);
  }
  double scaled(int i, double value) const {
    return i == initial ? (value - threshold) / unit : value - log_shift(i);
  }

  Vector unscaled(Vector working) const {
    working[rate] += rate_shift(working);
    for (const int i : {initial, sigma}) working[i] = unscaled(i, working[i]);
    return working;
  }
  Vector scaled(Vector values) const {
    values[rate] -= rate_shift(values);
    for (const int i : {initial, sigma}) values[i] = scaled(i, values[i]);
    return values;
  }

  // From a gradient in the unscaled coefficients to that in the working ones.
  void pull_back(const Vector& working, Vector& gradient) const {
    gradient[power] -= gradient[rate] * rate_shift(working);
    gradient[initial] *= unit;
  }

 private:
  double origin() const { return has_increments() ? 0 : threshold; }
  // The variance of an increment is sigma^2 times its mean.
  double log_shift(int i) const {
    return i == sigma ? std::log(unit) / (has_increments() ? 2 : 1) : 0;
  }
};

}  // namespace accelife

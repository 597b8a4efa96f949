// Inverts an integral from its lower limit, without its derivative, which may be 0 or jump about.
#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "core/numeric/scalar.h"

namespace accelife {

// The wait, up to `longest`, at which a rising function that starts from 0 reaches a goal. `gained`
// is its value at some `wait`. The secant runs on logarithms, where it is near a line of slope 1.
template <class Gain>
double wait_to_gain(double goal, double longest, double wait, double gained, Gain gain) {
  constexpr double kLogOfLongest = 709;
  if (!(goal > 0)) return 0;
  Range bracket = {-kLogOfLongest - 36, std::min(std::log(longest), kLogOfLongest)};
  double x = std::log(wait);
  double miss = std::log(gained / goal);
  double slope = 1;
  std::array<double, 2> steps = {kInfinity, kInfinity};  // the last, and the one before
  for (int trial = 0; trial < 200 && miss != 0; ++trial) {
    (miss < 0 ? bracket.lower : bracket.upper) = x;
    double step = -miss / slope;
    if (std::abs(miss) < 1e-11 && std::abs(step) < 1e-9) return std::exp(x + step);
    if (!(x + step > bracket.lower && x + step < bracket.upper && std::abs(step) < steps[1] / 2)) {
      step = (bracket.lower + bracket.upper) / 2 - x;
    }
    if (std::abs(step) < 1e-15 * std::max(std::abs(x), 1.0)) break;
    steps = {std::abs(step), steps[0]};
    const double before = std::exchange(miss, std::log(gain(std::exp(x += step)) / goal));
    slope = std::isfinite(miss - before) && miss != before ? (miss - before) / step : 1;
  }
  return x < kLogOfLongest - 1e-9 ? std::min(std::exp(x), longest) : kInfinity;
}

}  // namespace accelife

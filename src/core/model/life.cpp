#include "core/model/life.h"

#include <algorithm>

namespace accelife {

// Newton's method on log H against log t, which is near a line, kept within a bracket.
double Life::search_from(double guess, Probability probability) const {
  constexpr double kLogOfLongest = 709;
  const double goal = probability.log_cumhaz();
  if (goal == -kInfinity) return 0;
  if (probability.cumhaz() >= cumhaz(kInfinity)) return kInfinity;
  Range bracket = {-kLogOfLongest - 36, kLogOfLongest};
  double log_time = guess > 0 && guess < 1e300 ? std::log(guess) : 0;
  double last_step = kInfinity;
  for (int trial = 0; trial < 200; ++trial) {
    const double time = std::exp(log_time);
    const double reached = log_cumhaz(time);
    (reached < goal ? bracket.lower : bracket.upper) = log_time;
    double step = (goal - reached) * std::exp(reached - log_hazard(time) - log_time);
    if (std::abs(goal - reached) < 1e-9 && std::abs(step) < 1e-9) return time * std::exp(step);
    const bool inside = log_time + step > bracket.lower && log_time + step < bracket.upper;
    if (!inside || std::abs(step) > last_step / 2) {
      step = (bracket.lower + bracket.upper) / 2 - log_time;
    }
    if (log_time + step == log_time) break;
    log_time += step;
    last_step = std::abs(step);
  }
  return log_time < kLogOfLongest - 1e-9 ? std::exp(log_time) : kInfinity;
}

void Life::times_at(double* values, std::size_t count) const {
  std::transform(values, values + count, values,
                 [this](double value) { return time_at(Probability::from_cumhaz(value)); });
}

}  // namespace accelife

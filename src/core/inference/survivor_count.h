// The number of working units in a cohort that loses some at its inspections. Withdrawals cannot
// take more than are left, so the mean depends on the whole distribution.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/data/design.h"
#include "core/numeric/band.h"

namespace accelife {

class SurvivorCount {
 public:
  explicit SurvivorCount(const Cohort& cohort)
      : withdrawn_(cohort.stop.at_inspections),
        band_(is_counted(cohort) ? band_around(cohort.units) : Band{0, {1}}),
        beyond_band_(is_counted(cohort) ? 0 : cohort.units) {}

  double mean() const {
    double sum = 0;
    for (std::size_t i = 0; i < band_.chance.size(); ++i) sum += band_.chance[i] * units_at(i);
    return sum;
  }

  void age_by(double cumhaz) {
    const double survival = std::exp(-cumhaz);
    beyond_band_ *= survival;
    Band later;
    for (std::size_t i = 0; i < band_.chance.size(); ++i) {
      later.add(binomial_band(band_.first + i, survival), band_.chance[i]);
    }
    later.trim();
    band_ = std::move(later);
  }

  // Ages the runs in which nothing fails meanwhile, and drops the others from chance_kept().
  void age_without_failure(double cumhaz) {
    for (std::size_t i = 0; i < band_.chance.size(); ++i) {
      if (units_at(i) > 0) band_.chance[i] *= std::exp(-cumhaz * units_at(i));
    }
  }
  double chance_kept() const {
    return std::accumulate(band_.chance.begin(), band_.chance.end(), 0.0);
  }

  void withdraw_at(std::size_t inspection) {
    if (withdrawn_.empty()) return;
    beyond_band_ = std::max(beyond_band_ - withdrawn_[inspection], 0.0);
    const auto leaving = static_cast<std::size_t>(std::min(withdrawn_[inspection], kMostCounted));
    const auto after = [&](std::size_t units) { return units - std::min(units, leaving); };
    Band later = {after(band_.first), std::vector<double>(band_.chance.size())};
    for (std::size_t i = 0; i < band_.chance.size(); ++i) {
      later.chance[after(band_.first + i) - later.first] += band_.chance[i];
    }
    band_ = std::move(later);
  }

 private:
  // More are followed by their mean. That errs only where a withdrawal about empties the cohort,
  // and then by less than 0.15% of its units.
  static constexpr double kMostCounted = 20000;

  static bool is_counted(const Cohort& cohort) {
    return !cohort.stop.at_inspections.empty() && cohort.units <= kMostCounted;
  }
  double units_at(std::size_t i) const {
    return static_cast<double>(band_.first + i) + beyond_band_;
  }

  const std::vector<double>& withdrawn_;
  Band band_;
  double beyond_band_;  // the mean, if the units are not counted
};

}  // namespace accelife

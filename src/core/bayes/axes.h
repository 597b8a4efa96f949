// How each free coefficient is to be placed from a coordinate without bounds.
//
// A sampler is quick where the posterior is about normal, and is stopped by a sudden edge. So a
// coefficient's range, origin and unit may all depend on the coefficients that were placed before
// it: the walls become ends of an intercept's range, and the rate is measured in units of the
// scatter, which straightens the funnel of a test with few failures.
#pragma once

#include "core/bayes/affine.h"
#include "core/fit/estimate.h"
#include "core/model/coding.h"

namespace accelife {

// One end of a link's range.
struct End {
  Affine plain;
  std::vector<Affine> logs;  // whose exponentials are added to that

  double at(const Vector& link) const {
    double sum = plain.at(link);
    for (const Affine& part : logs) sum += std::exp(part.at(link));
    return sum;
  }
  void add_gradient(double weight, const Vector& link, Vector& gradient) const {
    plain.add_gradient(weight, gradient);
    for (const Affine& part : logs) part.add_gradient(weight * std::exp(part.at(link)), gradient);
  }
};

struct Axis {
  int coefficient;
  Curved origin = {};            // where there is no end
  Curved log_unit = {};          // where there is at most one
  std::vector<End> floors = {};  // the link lies above all of these
  std::vector<End> ceilings = {};

  int sides() const {
    return static_cast<int>(!floors.empty()) + static_cast<int>(!ceilings.empty());
  }
};

// In the order of placing. `support` is on the link scale, and `near` a link that fits the data.
std::vector<Axis> axes_of(const Coding& coding, const Sample& sample, const Box& support,
                          const std::vector<Prior>& priors, const Vector& near);

}  // namespace accelife

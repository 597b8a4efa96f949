// The distribution of a life, on plain numbers in the user's time.
#pragma once

#include "core/family/family.h"

namespace accelife {

class Life {
 public:
  virtual ~Life() = default;

  // False if the model gives no life here, as where a linear law's rate is not positive. Nothing
  // else may be asked then.
  virtual bool valid() const = 0;

  virtual double cumhaz(double time) const = 0;
  // Right also where H underflows.
  virtual double log_cumhaz(double time) const = 0;
  virtual double log_hazard(double time) const = 0;

  // By search, unless a life has a formula.
  virtual double time_at(Probability probability) const;
  // Turns cumulative hazards into times, in place.
  virtual void times_at(double* values, std::size_t count) const;

  // The hazard is smooth within each of these stretches of time.
  virtual std::size_t steps() const = 0;
  virtual double start_of(std::size_t step) const = 0;
};

}  // namespace accelife

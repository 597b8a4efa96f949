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

  // It is 0 at time 0, which stands for a new unit, even if a share fails at once.
  virtual double cumhaz(double time) const = 0;
  // The same, where knowing it at an earlier time may save work.
  struct Passed {
    double time;
    double cumhaz;
  };
  virtual double cumhaz_beyond(Passed /*earlier*/, double time) const { return cumhaz(time); }
  // Right also where H underflows, and for that share.
  virtual double log_cumhaz(double time) const = 0;
  double cumhaz_at_zero() const { return std::exp(log_cumhaz(0)); }
  virtual double log_hazard(double time) const = 0;

  // By search, unless a life has a formula.
  virtual double time_at(Probability probability) const { return search_from(1, probability); }
  // Turns cumulative hazards into times, in place.
  virtual void times_at(double* values, std::size_t count) const;

  // Where a user's formula is no distribution, up to this time.
  virtual Flaw first_flaw(double until) const = 0;

 protected:
  // A guess that is 0 or infinite is passed over.
  double search_from(double guess, Probability probability) const;
};

}  // namespace accelife

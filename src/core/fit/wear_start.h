// Starting values for degradation, from a plane through the logarithms of the wear.
#pragma once

#include "core/fit/starts.h"
#include "core/objective/readings.h"

namespace accelife {

// It keeps pointers to the coding and to the sample's memory.
class WearStarter final : public Starts {
 public:
  // Also sets the coding's time scale, to the time in which the wear at the centre of the stresses
  // reaches the readings' unit. `bounds` is on the link scale.
  void load(Coding& coding, const Sample& sample, const Box& bounds);

  // The others have a lower power, a higher one, and no slopes.
  int variants() const override { return 4; }
  Vector start(int variant) const override;

  // Does the wear stand out so little from the noise that the likelihood may have several maxima?
  bool is_faint() const { return faint_; }

 private:
  // These work in the user's time.
  double rough_start() const;
  void collect();
  Vector on_plane(double power, bool with_slopes) const;
  double match_readings(Vector& working) const;
  double match_increments(Vector& working) const;
  double match(Vector& working) const;

  Coding coding_;  // with a time scale of 1
  const Coding* final_coding_ = nullptr;
  const Degradation* degradation_ = nullptr;
  Readings readings_;
  Vector known_;  // the working values of fixed coefficients that need no other, and NaN
  double start_ = 0;
  double log_middle_ = 0;  // of the times
  Matrix gram_;            // with the log time in the power's place, and the log wear in sigma's
  Vector best_;
  bool faint_ = false;
};

}  // namespace accelife

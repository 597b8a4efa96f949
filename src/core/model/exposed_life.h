// The life that one failure mode would give under cumulative exposure: where stress changes and
// acts on time.
#pragma once

#include <vector>

#include "core/data/history.h"
#include "core/model/coding.h"
#include "core/model/life.h"

namespace accelife {

class ExposedLife final : public Life {
 public:
  ExposedLife(const Model& model, const Mode& mode, const History& history);

  bool valid() const override { return valid_; }
  double cumhaz(double time) const override { return time > 0 ? cumhaz_of(age_at(time)) : 0; }
  double log_cumhaz(double time) const override;
  double log_hazard(double time) const override;
  double time_at(Probability probability) const override;
  Flaw first_flaw(double until) const override;

 private:
  // An integral of r, as a time at the greatest r in it, so that nothing overflows.
  struct Age {
    double log_factor = -kInfinity;
    double time = 0;

    void add(Age more);
    double time_under(double other_log_factor) const;
  };

  // A stretch of the first cycle: a piece, or the many tiny ones that start a ramp from 0.
  struct Stage {
    Place from;
    double length;
    bool one_step;
    Age age;                // at its start
    double cumhaz;          // there too
    double log_factor;      // a step's own, or else one that its lives are reckoned at
    Parameters parameters;  // at the greater of that and the age's
  };

  void add_stage(std::size_t row, std::size_t next);
  double log_factor_at(const Vector& columns) const;
  Parameters parameters_of(Age age) const;
  double cumhaz_of(Age age) const;
  Age gain(const Stage& stage, Place to) const;
  Age age_at(double time) const;
  double time_of(Age age) const;
  double time_in(const Stage& stage, Age age) const;

  Model model_;
  const Mode& mode_;
  History history_;
  Vector columns_;  // of the first row, whose shapes hold throughout
  bool valid_;
  std::vector<Stage> stages_;
  Age whole_;  // of a cycle
};

}  // namespace accelife

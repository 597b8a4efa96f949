// The life that one failure mode would give, under one stress history.
#pragma once

#include <vector>

#include "core/model/coding.h"
#include "core/model/life.h"

namespace accelife {

class ModeLife final : public Life {
 public:
  void assign(const Model& model, const Mode& mode, const Stresses& stresses, std::size_t history);

  bool valid() const override { return valid_; }
  double cumhaz(double time) const override;
  double log_cumhaz(double time) const override;
  double log_hazard(double time) const override;
  double time_at(Probability probability) const override;
  void times_at(double* values, std::size_t count) const override;

  Flaw first_flaw(double until) const;

  std::size_t steps() const override { return steps_.size(); }
  double start_of(std::size_t step) const override { return steps_[step].start; }

 private:
  // Within a step a unit ages as one at constant stress does, but for what Exposure carries in.
  struct Step {
    Parameters parameters;
    double start = 0;
    double cumhaz_at_start = 0;
    double age_at_start = 0;
    double cumhaz_shift = 0;
  };

  void carry_exposure(const Model& model, const Mode& mode, const Stresses& stresses,
                      std::size_t history);
  const Step& step_at(double time) const;
  double age_at(const Step& step, double time) const {
    return step.age_at_start + (time - step.start) / time_scale_;
  }
  double cumhaz_in(const Step& step, double time) const {
    return step.cumhaz_shift - family_->tails(step.parameters, age_at(step, time)).log_survival;
  }

  const Family* family_ = nullptr;
  double time_scale_ = 1;
  bool valid_ = false;
  std::vector<Step> steps_;
};

}  // namespace accelife

// The life of a unit under a model and one stress history. Its modes act independently, so their
// hazards add.
#pragma once

#include <vector>

#include "core/model/mode_life.h"

namespace accelife {

class UnitLife final : public Life {
 public:
  UnitLife() = default;
  UnitLife(const Model& model, const Stresses& stresses, std::size_t history) {
    assign(model, stresses, history);
  }
  void assign(const Model& model, const Stresses& stresses, std::size_t history);

  bool valid() const override { return valid_; }
  double cumhaz(double time) const override;
  double log_cumhaz(double time) const override;
  double log_hazard(double time) const override;
  double time_at(Probability probability) const override;
  void times_at(double* values, std::size_t count) const override;

  // Where a user's formula is no distribution, up to this time.
  Flaw first_flaw(double until) const;

  std::size_t steps() const override { return modes_.front().steps(); }
  double start_of(std::size_t step) const override { return modes_.front().start_of(step); }

 private:
  double log_sum(double (ModeLife::*logarithm)(double) const, double time) const;

  std::vector<ModeLife> modes_;
  bool valid_ = false;
};

}  // namespace accelife

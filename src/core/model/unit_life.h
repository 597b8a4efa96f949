// The life of a unit under a model and one stress history. Its modes act independently, so their
// hazards add. It knows nothing of batches: a model that has them stands for its median batch.
#pragma once

#include <memory>
#include <vector>

#include "core/model/steady_life.h"

namespace accelife {

// Where stress changes, it keeps a pointer to the stresses.
class UnitLife final : public Life {
 public:
  UnitLife() = default;
  UnitLife(const Model& model, const Stresses& stresses, std::size_t history,
           ModeSet acting = kAllModes) {
    assign(model, stresses, history, acting);
  }
  // It does nothing if it has this model and a changing history already.
  void assign(const Model& model, const Stresses& stresses, std::size_t history,
              ModeSet acting = kAllModes);

  bool valid() const override { return valid_; }
  double cumhaz(double time) const override;
  double cumhaz_beyond(Passed earlier, double time) const override {
    return steady_.size() == 1 ? mode(0).cumhaz_beyond(earlier, time) : cumhaz(time);
  }
  double log_cumhaz(double time) const override;
  double log_hazard(double time) const override;
  double time_at(Probability probability) const override;
  void times_at(double* values, std::size_t count) const override;
  Flaw first_flaw(double until) const override;

  // The acting mode that caused a failure at a time, given a uniform variate.
  std::size_t mode_failing_at(double time, double uniform) const;

 private:
  struct Changing {
    Model model;
    const Stresses* stresses;
    std::size_t history;
    ModeSet acting;
    std::vector<std::unique_ptr<const Life>> modes;
  };

  const Life& mode(std::size_t m) const { return changing_ ? *changing_->modes[m] : steady_[m]; }
  double log_sum(double (Life::*logarithm)(double) const, double time) const;

  std::vector<SteadyLife> steady_;  // one for each acting mode, even where they are not used
  std::shared_ptr<const Changing> changing_;
  bool valid_ = false;
};

}  // namespace accelife

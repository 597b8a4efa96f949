// The life that a prediction is about: under some of the modes, and in one batch or in any.
#pragma once

#include <optional>

#include "core/model/unit_life.h"
#include "core/objective/compound.h"

namespace accelife {

struct Population {
  ModeSet acting = kAllModes;
  // Is the unit's batch a new one, whose effect is integrated out? If not, the model's rates are
  // those of its batch.
  bool new_batch = false;
};

// One to a thread. It keeps a pointer to the stresses.
class ProductLife final : public Life {
 public:
  void assign(const Model& model, const Stresses& stresses, std::size_t history,
              Population population);

  bool acts(std::size_t mode) const {
    return mode < model_.layout().modes().size() && has_mode(population_.acting, mode);
  }

  bool valid() const override { return within_.valid(); }
  double cumhaz(double time) const override;
  double cumhaz_beyond(Passed earlier, double time) const override {
    return population_.new_batch ? cumhaz(time) : within_.cumhaz_beyond(earlier, time);
  }
  double log_cumhaz(double time) const override;
  double log_hazard(double time) const override;
  double time_at(Probability probability) const override;
  Flaw first_flaw(double until) const override { return within_.first_flaw(until); }

  // Adds the gradient of some points' weighted log survivals and log hazards. They must be under
  // its history if the batch is new, and are left coded.
  void add_gradient(Points& points, Vector& gradient);

  // The logarithm of the chance of failing from one acting mode between two times, with its
  // gradient if one is asked for.
  double log_incidence(std::size_t mode, double from, double to, Vector* gradient) const;

 private:
  double log_chance(const Observation& row, Vector* gradient) const;
  double mixed_log_cumhaz(double time, Vector* of_cumhaz) const;

  Model model_;
  const Stresses* stresses_ = nullptr;
  std::size_t history_ = 0;
  Population population_;
  UnitLife within_;  // a new batch's is the median one's
  Scratch scratch_;
  ModeView view_;
  Points own_points_;

  mutable SampleStore row_;
  mutable std::optional<CompoundLikelihood> likelihood_;
  mutable double last_time_ = kNaN;  // a hazard is mostly asked for where H just was
  mutable double last_log_cumhaz_ = kNaN;
};

}  // namespace accelife

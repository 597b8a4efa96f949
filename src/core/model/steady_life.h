// The life that one failure mode would give at a constant stress.
#pragma once

#include "core/model/coding.h"
#include "core/model/life.h"

namespace accelife {

class SteadyLife final : public Life {
 public:
  void assign(const Model& model, const Mode& mode, const Stresses& stresses, std::size_t row);

  bool valid() const override { return std::isfinite(parameters_.log_rate); }
  double cumhaz(double time) const override;
  double log_cumhaz(double time) const override;
  double log_hazard(double time) const override;
  double time_at(Probability probability) const override;
  void times_at(double* values, std::size_t count) const override;
  Flaw first_flaw(double until) const override;

 private:
  const Family* family_ = nullptr;
  double time_scale_ = 1;
  Parameters parameters_;
};

// The logarithm of a cumulative hazard, right also where that underflows.
double log_cumhaz_of(const Family& family, const Parameters& parameters, double age);

}  // namespace accelife

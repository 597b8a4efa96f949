#include "core/model/steady_life.h"

namespace accelife {

double log_cumhaz_of(const Family& family, const Parameters& parameters, double age) {
  const double plain = age > 0 ? -family.tails(parameters, age).log_survival : 0;
  return plain > 1e-280 ? std::log(plain)
                        : log_cumhaz_from_log_cdf(family.log_cdf(parameters, age));
}

void SteadyLife::assign(const Model& model, const Mode& mode, const Stresses& stresses,
                        std::size_t row) {
  family_ = mode.family.get();
  time_scale_ = model.coding.time_scale;
  parameters_ = model.coding.parameters(mode, model.working, stresses, row);
}

double SteadyLife::cumhaz(double time) const {
  return time > 0 ? 0 - family_->tails(parameters_, time / time_scale_).log_survival : 0;
}

double SteadyLife::log_cumhaz(double time) const {
  return log_cumhaz_of(*family_, parameters_, time / time_scale_);
}

double SteadyLife::log_hazard(double time) const {
  return family_->tails(parameters_, time / time_scale_).log_hazard - std::log(time_scale_);
}

double SteadyLife::time_at(Probability probability) const {
  return std::max(family_->quantile(parameters_, probability), 0.0) * time_scale_;
}

void SteadyLife::times_at(double* values, std::size_t count) const {
  family_->quantiles(parameters_, values, count);
  for (std::size_t i = 0; i < count; ++i) values[i] *= time_scale_;
}

Flaw SteadyLife::first_flaw(double until) const {
  if (!(until > 0)) return {};
  Flaw flaw = family_->first_flaw(parameters_, until / time_scale_);
  flaw.time *= time_scale_;
  return flaw;
}

}  // namespace accelife

#include "core/model/unit_life.h"

namespace accelife {

void UnitLife::assign(const Model& model, const Stresses& stresses, std::size_t history) {
  const std::vector<Mode>& modes = model.layout().modes();
  modes_.resize(modes.size());
  valid_ = true;
  for (std::size_t m = 0; m < modes.size(); ++m) {
    modes_[m].assign(model, modes[m], stresses, history);
    valid_ = valid_ && modes_[m].valid();
  }
}

double UnitLife::cumhaz(double time) const {
  double sum = 0;
  for (const ModeLife& mode : modes_) sum += mode.cumhaz(time);
  return sum;
}

double UnitLife::log_sum(double (ModeLife::*logarithm)(double) const, double time) const {
  double sum = (modes_.front().*logarithm)(time);
  for (std::size_t m = 1; m < modes_.size(); ++m) {
    const double own = (modes_[m].*logarithm)(time);
    const double larger = std::max(sum, own);
    sum = std::isinf(larger) ? larger : larger + log1pexp(-std::abs(sum - own));
  }
  return sum;
}

double UnitLife::log_cumhaz(double time) const { return log_sum(&ModeLife::log_cumhaz, time); }

double UnitLife::log_hazard(double time) const { return log_sum(&ModeLife::log_hazard, time); }

Flaw UnitLife::first_flaw(double until) const {
  for (const ModeLife& mode : modes_) {
    if (const Flaw flaw = valid_ ? mode.first_flaw(until) : Flaw()) return flaw;
  }
  return {};
}

double UnitLife::time_at(Probability probability) const {
  return modes_.size() == 1 ? modes_.front().time_at(probability) : Life::time_at(probability);
}

void UnitLife::times_at(double* values, std::size_t count) const {
  if (modes_.size() == 1) return modes_.front().times_at(values, count);
  Life::times_at(values, count);
}

}  // namespace accelife

#include "core/model/life.h"

namespace accelife {

void Life::assign(const Model& model, const Stresses& stresses, std::size_t history) {
  const Coding& coding = model.coding;
  const Mode& mode = model.layout().mode();
  family_ = mode.family;
  time_scale_ = coding.time_scale;
  steps_.clear();
  double earlier_factor = 0;
  for (std::size_t row = stresses.begin(history); row < stresses.end(history); ++row) {
    const double log_factor = coding.log_factor(mode.rate(), model.working, stresses, row);
    valid_ = std::isfinite(log_factor);
    if (!valid_) return;
    Step step = {0, 0, coding.parameters(mode, model.working, stresses, row), 0, 0};
    if (!steps_.empty()) {
      step.start = stresses.start[row];
      step.cumhaz_at_start = cumhaz_in(steps_.back(), step.start);
      step.age_at_start = age_at(steps_.back(), step.start);
      if (mode.on_time) {
        step.age_at_start *= std::exp(earlier_factor - log_factor);
      } else {
        step.cumhaz_shift = step.cumhaz_at_start - cumhaz_in(step, step.start);
      }
    }
    steps_.push_back(step);
    earlier_factor = log_factor;
  }
}

const Life::Step& Life::step_at(double time) const {
  return *(std::partition_point(steps_.begin() + 1, steps_.end(),
                                [&](const Step& step) { return step.start < time; }) -
           1);
}

double Life::cumhaz(double time) const { return time > 0 ? cumhaz_in(step_at(time), time) : 0; }

double Life::log_cumhaz(double time) const {
  const double plain = cumhaz(time);
  const Step& step = step_at(time);
  if (plain > 1e-280 || step.cumhaz_shift != 0) return std::log(plain);
  return family_->log_cdf(step.parameters, age_at(step, time));
}

double Life::log_hazard(double time) const {
  const Step& step = step_at(time);
  return family_->tails(step.parameters, age_at(step, time)).log_hazard - std::log(time_scale_);
}

double Life::time_at(Probability probability) const {
  const Step& step = *(std::partition_point(steps_.begin() + 1, steps_.end(),
                                            [&](const Step& later) {
                                              return later.cumhaz_at_start < probability.cumhaz();
                                            }) -
                       1);
  if (step.cumhaz_shift != 0) {
    probability = Probability::from_cumhaz(probability.cumhaz() - step.cumhaz_shift);
  }
  const double age = family_->quantile(step.parameters, probability);
  return step.start + std::max(age - step.age_at_start, 0.0) * time_scale_;
}

void Life::times_at(double* values, std::size_t count) const {
  if (steps_.size() > 1) {
    for (std::size_t i = 0; i < count; ++i)
      values[i] = time_at(Probability::from_cumhaz(values[i]));
    return;
  }
  family_->quantiles(steps_[0].parameters, values, count);
  for (std::size_t i = 0; i < count; ++i) values[i] *= time_scale_;
}

}  // namespace accelife

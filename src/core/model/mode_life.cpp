#include "core/model/mode_life.h"

#include "core/model/kernel.h"

namespace accelife {

void ModeLife::assign(const Model& model, const Mode& mode, const Stresses& stresses,
                      std::size_t history) {
  family_ = mode.family.get();
  time_scale_ = model.coding.time_scale;
  steps_.clear();
  for (std::size_t row = stresses.begin(history); row < stresses.end(history); ++row) {
    steps_.push_back({model.coding.parameters(mode, model.working, stresses, row)});
    valid_ = std::isfinite(steps_.back().parameters.log_rate);
    if (!valid_) return;
  }
  if (steps_.size() > 1) carry_exposure(model, mode, stresses, history);
}

void ModeLife::carry_exposure(const Model& model, const Mode& mode, const Stresses& stresses,
                              std::size_t history) {
  std::vector<Piece> pieces;
  pieces.reserve(steps_.size());
  add_pieces(stresses, history, stresses.end(history) - 1, pieces);
  Scratch scratch;
  scratch.exposure.accumulate({&model.coding, &stresses, &mode}, pieces, model.working,
                              Order::kValue, scratch);
  for (std::size_t k = 1; k < steps_.size(); ++k) {
    Step& step = steps_[k];
    const double carried = *scratch.exposure.carried(k);
    step.start = pieces[k].start;
    step.cumhaz_at_start = cumhaz_in(steps_[k - 1], step.start);
    step.age_at_start = mode.on_time ? carried : step.start / time_scale_;
    step.cumhaz_shift = mode.on_time ? 0 : -carried;
  }
}

const ModeLife::Step& ModeLife::step_at(double time) const {
  return *(std::partition_point(steps_.begin() + 1, steps_.end(),
                                [&](const Step& step) { return step.start < time; }) -
           1);
}

double ModeLife::cumhaz(double time) const { return time > 0 ? cumhaz_in(step_at(time), time) : 0; }

double ModeLife::log_cumhaz(double time) const {
  const double plain = cumhaz(time);
  const Step& step = step_at(time);
  if (plain > 1e-280 || step.cumhaz_shift != 0) return std::log(plain);
  return log_cumhaz_from_log_cdf(family_->log_cdf(step.parameters, age_at(step, time)));
}

Flaw ModeLife::first_flaw(double until) const {
  for (std::size_t k = 0; k < steps_.size() && steps_[k].start < until; ++k) {
    const Step& step = steps_[k];
    const double end = k + 1 < steps_.size() ? std::min(steps_[k + 1].start, until) : until;
    Flaw flaw = family_->first_flaw(step.parameters, age_at(step, end));
    flaw.time = step.start + std::max(flaw.time - step.age_at_start, 0.0) * time_scale_;
    if (flaw) return flaw;
  }
  return {};
}

double ModeLife::log_hazard(double time) const {
  const Step& step = step_at(time);
  return family_->tails(step.parameters, age_at(step, time)).log_hazard - std::log(time_scale_);
}

double ModeLife::time_at(Probability probability) const {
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

void ModeLife::times_at(double* values, std::size_t count) const {
  if (steps_.size() > 1) return Life::times_at(values, count);
  family_->quantiles(steps_[0].parameters, values, count);
  for (std::size_t i = 0; i < count; ++i) values[i] *= time_scale_;
}

}  // namespace accelife

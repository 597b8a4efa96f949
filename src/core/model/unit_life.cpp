#include "core/model/unit_life.h"

#include "core/model/exposed_life.h"
#include "core/model/tampered_life.h"

namespace accelife {
namespace {

bool are_equal(const Vector& x, const Vector& y) {
  return std::equal(x.begin(), x.end(), y.begin(), y.end());
}

bool are_equal(const Model& x, const Model& y) {
  return are_equal(x.working, y.working) && x.coding.layout == y.coding.layout &&
         x.coding.time_scale == y.coding.time_scale &&
         are_equal(x.coding.centre, y.coding.centre) && are_equal(x.coding.scale, y.coding.scale);
}

std::unique_ptr<const Life> changing_life(const Model& model, const Mode& mode,
                                          const History& history) {
  if (mode.on_time) return std::make_unique<ExposedLife>(model, mode, history);
  return std::make_unique<TamperedLife>(model, mode, history);
}

}  // namespace

void UnitLife::assign(const Model& model, const Stresses& stresses, std::size_t history) {
  const std::vector<Mode>& modes = model.layout().modes();
  const std::size_t row = stresses.begin(history);
  steady_.resize(modes.size());
  if (row + 1 == stresses.end(history)) {
    changing_.reset();
    for (std::size_t m = 0; m < modes.size(); ++m)
      steady_[m].assign(model, modes[m], stresses, row);
  } else if (!changing_ || changing_->stresses != &stresses || changing_->history != history ||
             !are_equal(changing_->model, model)) {
    auto made = std::make_shared<Changing>(Changing{model, &stresses, history, {}});
    for (const Mode& one : modes)
      made->modes.push_back(changing_life(model, one, {stresses, history}));
    changing_ = std::move(made);
  }
  valid_ = true;
  for (std::size_t m = 0; m < modes.size(); ++m) valid_ = valid_ && mode(m).valid();
}

double UnitLife::cumhaz(double time) const {
  double sum = 0;
  for (std::size_t m = 0; m < steady_.size(); ++m) sum += mode(m).cumhaz(time);
  return sum;
}

double UnitLife::log_sum(double (Life::*logarithm)(double) const, double time) const {
  double sum = (mode(0).*logarithm)(time);
  for (std::size_t m = 1; m < steady_.size(); ++m)
    sum = log_sum_exp(sum, (mode(m).*logarithm)(time));
  return sum;
}

double UnitLife::log_cumhaz(double time) const { return log_sum(&Life::log_cumhaz, time); }

double UnitLife::log_hazard(double time) const { return log_sum(&Life::log_hazard, time); }

Flaw UnitLife::first_flaw(double until) const {
  for (std::size_t m = 0; valid_ && m < steady_.size(); ++m) {
    if (const Flaw flaw = mode(m).first_flaw(until)) return flaw;
  }
  return {};
}

double UnitLife::time_at(Probability probability) const {
  return steady_.size() == 1 ? mode(0).time_at(probability) : Life::time_at(probability);
}

void UnitLife::times_at(double* values, std::size_t count) const {
  if (steady_.size() == 1) return mode(0).times_at(values, count);
  Life::times_at(values, count);
}

}  // namespace accelife

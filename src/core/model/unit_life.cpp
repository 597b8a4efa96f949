#include "core/model/unit_life.h"

#include "core/model/exposed_life.h"
#include "core/model/tampered_life.h"

namespace accelife {
namespace {

std::unique_ptr<const Life> changing_life(const Model& model, const Mode& mode,
                                          const History& history) {
  if (mode.on_time) return std::make_unique<ExposedLife>(model, mode, history);
  return std::make_unique<TamperedLife>(model, mode, history);
}

}  // namespace

void UnitLife::assign(const Model& model, const Stresses& stresses, std::size_t history,
                      ModeSet acting) {
  const std::vector<Mode>& modes = model.layout().modes();
  const std::size_t row = stresses.begin(history);
  const auto for_each_acting = [&](auto visit) {
    for (std::size_t m = 0; m < modes.size(); ++m) {
      if (has_mode(acting, m)) visit(modes[m]);
    }
  };
  std::size_t count = 0;
  for_each_acting([&](const Mode& /*mode*/) { ++count; });
  steady_.resize(count);
  if (row + 1 == stresses.end(history)) {
    changing_.reset();
    SteadyLife* next = steady_.data();
    for_each_acting([&](const Mode& one) { next++->assign(model, one, stresses, row); });
  } else if (!changing_ || changing_->stresses != &stresses || changing_->history != history ||
             changing_->acting != acting || !(changing_->model == model)) {
    auto made = std::make_shared<Changing>(Changing{model, &stresses, history, acting, {}});
    for_each_acting([&](const Mode& one) {
      made->modes.push_back(changing_life(model, one, {stresses, history}));
    });
    changing_ = std::move(made);
  }
  valid_ = count > 0;
  for (std::size_t m = 0; m < count; ++m) valid_ = valid_ && mode(m).valid();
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

// The product fails a little before its weakest mode would.
double UnitLife::time_at(Probability probability) const {
  double weakest = mode(0).time_at(probability);
  for (std::size_t m = 1; m < steady_.size(); ++m)
    weakest = std::min(weakest, mode(m).time_at(probability));
  if (steady_.size() == 1 || weakest == 0) return weakest;
  return log_cumhaz(0) >= probability.log_cumhaz() ? 0 : search_from(weakest, probability);
}

std::size_t UnitLife::mode_failing_at(double time, double uniform) const {
  const auto strength = time > 0 ? &Life::log_hazard : &Life::log_cumhaz;
  const double total = log_sum(strength, time);
  for (std::size_t m = 0; m + 1 < steady_.size(); ++m) {
    uniform -= std::exp((mode(m).*strength)(time)-total);
    if (uniform < 0) return m;
  }
  return steady_.size() - 1;
}

void UnitLife::times_at(double* values, std::size_t count) const {
  if (steady_.size() == 1) return mode(0).times_at(values, count);
  Life::times_at(values, count);
}

}  // namespace accelife

#include "core/inference/product_life.h"

namespace accelife {

void ProductLife::assign(const Model& model, const Stresses& stresses, std::size_t history,
                         Population population) {
  model_ = model;
  stresses_ = &stresses;
  history_ = history;
  population_ = population;
  last_time_ = kNaN;
  within_.assign(model, stresses, history, population.acting);
}

// Every chance is the likelihood of a test of one unit.
double ProductLife::log_chance(const Observation& row, Vector* gradient) const {
  row_.clear();
  row_.add(row);
  if (!likelihood_) likelihood_.emplace();
  likelihood_->load_batch(model_.coding, row_.view(*stresses_), population_.acting,
                          population_.new_batch);
  if (gradient == nullptr) return -likelihood_->value(model_.working);
  const double loss = likelihood_->value_and_gradient(model_.working, *gradient);
  for (double& entry : *gradient) entry = -entry;
  return -loss;
}

// From F or from S, whichever is the smaller and so keeps its digits. The gradient is that of H.
double ProductLife::mixed_log_cumhaz(double time, Vector* of_cumhaz) const {
  const bool early = within_.cumhaz(time) < kLog2;
  time = std::clamp(time, kFirstInstant, kEndOfTime);
  const double log_share = std::min(
      log_chance({time, early ? kFailedBefore : kSurvived, 1, history_, time}, of_cumhaz), 0.0);
  if (of_cumhaz != nullptr) {
    const double slope = early ? 1 / std::expm1(-log_share) : -1;
    for (double& entry : *of_cumhaz) entry = slope == 0 ? 0 : entry * slope;
  }
  return early ? log_cumhaz_from_log_cdf(log_share) : std::log(-log_share);
}

double ProductLife::log_cumhaz(double time) const {
  if (!population_.new_batch) return within_.log_cumhaz(time);
  if (time == 0 || time == kInfinity) {
    if (const double end = within_.log_cumhaz(time); std::isinf(end)) return end;
  }
  if (std::exchange(last_time_, time) != time) last_log_cumhaz_ = mixed_log_cumhaz(time, nullptr);
  return last_log_cumhaz_;
}

double ProductLife::cumhaz(double time) const {
  if (!population_.new_batch) return within_.cumhaz(time);
  return time > 0 ? std::exp(log_cumhaz(time)) : 0;
}

// In the end only the best batches are left, and their hazard has no floor.
double ProductLife::log_hazard(double time) const {
  const double own = within_.log_hazard(time);
  if (!population_.new_batch || (time == 0 && std::isinf(own))) return own;
  if (time == kInfinity) return model_.working[model_.layout().batch_variance()] > 0 ? -time : own;
  return log_chance({time, kFailed, 1, history_, time}, nullptr) + cumhaz(time);
}

double ProductLife::time_at(Probability probability) const {
  const double own = within_.time_at(probability);
  if (!population_.new_batch) return own;
  return log_cumhaz(0) >= probability.log_cumhaz() ? 0 : search_from(own, probability);
}

void ProductLife::add_gradient(Points& points, Vector& gradient) {
  const auto add = [&](double weight, const Vector& own) {
    for (int i = 0; weight != 0 && i < own.size(); ++i) gradient[i] += weight * own[i];
  };
  Vector own;
  if (population_.new_batch) {
    for (std::size_t i = 0; i < points.count; ++i) {
      const double time = points.time[i];
      const double on_hazard = points.hazard_weight[i];
      if (time > 0) mixed_log_cumhaz(time, &own);
      if (time > 0) add(on_hazard - points.survival_weight[i], own);
      if (on_hazard != 0) log_chance({time, kFailed, 1, history_, time}, &own);
      add(on_hazard, own);
    }
    return;
  }
  const auto add_mode = [&](const CodedStresses& coded, Points& at, const Vector& working,
                            Vector& sum) {
    at.code(coded);
    coded.kernel().loss_adding_gradient(coded, at, {}, working, scratch_, sum);
  };
  if (model_.layout().is_plain()) {
    return add_mode(coded_stresses(model_.coding, *stresses_), points, model_.working, gradient);
  }
  for (std::size_t m = 0; m < model_.layout().modes().size(); ++m) {
    if (!has_mode(population_.acting, m)) continue;
    // The product's log hazard moves by each mode's share of the change in its own.
    const UnitLife alone =
        points.has_hazard ? UnitLife(model_, *stresses_, history_, only_mode(m)) : UnitLife();
    own_points_.clear();
    own_points_.reserve(points.count);
    for (std::size_t i = 0; i < points.count; ++i) {
      const double time = points.time[i];
      double on_hazard = points.hazard_weight[i];
      if (on_hazard != 0) on_hazard *= std::exp(alone.log_hazard(time) - within_.log_hazard(time));
      own_points_.add(time, points.history[i], points.survival_weight[i], on_hazard);
    }
    view_.set(model_.coding, *stresses_, m);
    own.assign(view_.size());
    add_mode(view_.coded(), own_points_, view_.own(model_.working), own);
    view_.add(own, gradient);
  }
}

double ProductLife::log_incidence(std::size_t mode, double from, double to,
                                  Vector* gradient) const {
  return log_chance({from > 0 ? from : to, from > 0 ? kFailedBetween : kFailedBefore, 1, history_,
                     to, 0, cause_for(mode)},
                    gradient);
}

}  // namespace accelife

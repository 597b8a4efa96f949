#include "core/model/layout.h"

#include <algorithm>
#include <stdexcept>

namespace accelife {

bool Mode::has_shape_slopes() const {
  return std::any_of(shapes().begin(), shapes().end(),
                     [](const Predictor& shape) { return shape.has_slopes(); });
}

// An intercept with slopes is the parameter at a stress of 0, which may be far from any that
// matters. So only its sign is bounded.
Range Coefficient::domain() const {
  if (!is_intercept() || predictor->linear) return logged ? kPositive : kAnyNumber;
  return logged && predictor->has_slopes() ? kPositive : predictor->parameter->domain;
}

Range Coefficient::bounds() const {
  const bool own = is_intercept() && !predictor->linear && !(logged && predictor->has_slopes());
  return own ? predictor->parameter->bounds : domain();
}

Layout::Layout(const std::vector<ModeTerms>& modes, bool batches) : modes_(modes.size()) {
  static constexpr Parameter kVariance = {"sd",    LinkFunction::kIdentity, 0, kPositive, kPositive,
                                          {0, 1e4}};
  for (std::size_t m = 0; m < modes.size(); ++m) add_mode(modes[m], modes_[m]);
  if (batches) {
    batches_.parameter = &kVariance;
    batches_.intercept = size();
    coefficients_.push_back({&batches_});
    predictors_.push_back(&batches_);
  }
  std::copy_if(predictors_.begin(), predictors_.end(), std::back_inserter(shapes_),
               [](const Predictor* predictor) { return !predictor->is_rate(); });
  if (modes.size() == 1 && !batches) {
    add_degradation(modes[0]);
    return;
  }
  for (const ModeTerms& terms : modes)
    alone_.push_back(std::make_unique<Layout>(std::vector{terms}));
}

void Layout::add_degradation(const ModeTerms& terms) {
  if (!terms.degradation) return;
  Degradation& own = degradation_.emplace(*terms.degradation);
  std::vector<Predictor>& predictors = modes_[0].predictors;
  predictors[0].centred = true;
  own.rate = predictors[0].intercept;
  own.initial = predictors[1].intercept;
  own.power = predictors[2].intercept;
  own.sigma = predictors[3].intercept;
  if (own.process == Process::kPath) own.spread = predictors[4].intercept;
  ageing_ = std::make_unique<Layout>(std::vector{ModeTerms{own.exponential, true, terms.laws}});
}

int Layout::mode_of(int coefficient) const {
  const Predictor* rate = coefficients_[coefficient].predictor->rate;
  for (std::size_t m = 0; m < modes_.size(); ++m) {
    if (&modes_[m].rate() == rate) return static_cast<int>(m);
  }
  return -1;
}

void Layout::refuse_compound() { throw std::logic_error("This needs one mode and no batches."); }

int Layout::add_columns(int count, Role role) {
  columns_.insert(columns_.end(), count, role);
  return columns() - count;
}

void Layout::add_slope(Predictor& predictor, Role role, int column) {
  predictor.slopes.push_back({size(), column});
  coefficients_.push_back({&predictor, role, column, role == Role::kAcceleration});
}

void Layout::add_mode(const ModeTerms& terms, Mode& mode) {
  const ParameterTable& parameters = terms.family->traits().parameters;
  mode = {terms.family, terms.on_time, terms.family->traits().has_clock,
          std::vector<Predictor>(parameters.size()), columns()};
  Predictor& rate = mode.predictors.front();
  const bool scales_time = terms.on_time && (terms.laws[0].slopes > 0 || terms.laws[0].accelerated);
  int accel_column = -1;
  for (int k = 0; k < parameters.size(); ++k) {
    const LawTerms& law = terms.laws[k];
    Predictor& predictor = mode.predictors[k];
    predictor.parameter = &parameters[k];
    predictor.intercept = size();
    predictor.linear = law.linear;
    predictor.rate = &rate;
    predictor.rate_power = k > 0 && scales_time ? -parameters[k].time_power : 0;
    predictor.batch_power = terms.on_time ? -parameters[k].time_power : 0;
    if (k == 0) predictor.batch_power = terms.on_time && mode.has_clock ? 0 : 1;
    predictors_.push_back(&predictor);
    predictor.on_clock = k == 0 && scales_time && mode.has_clock;
    predictor.centred =
        (law.slopes > 0 && !predictor.on_clock) || (predictor.rate_power != 0 && rate.centred);
    coefficients_.push_back(
        {&predictor, Role::kIntercept, -1, parameters[k].logged() && !law.linear});

    const int first = add_columns(law.slopes, Role::kSlope);
    for (int j = 0; j < law.slopes; ++j) add_slope(predictor, Role::kSlope, first + j);
    if (law.accelerated) {
      const int column = add_columns(1, Role::kAcceleration);
      if (k == 0) accel_column = column;
      if (k > 0) add_slope(predictor, Role::kAcceleration, column);
    }
    if (law.offset) predictor.offset = add_columns(1, Role::kOffset);
  }
  if (accel_column >= 0) add_slope(rate, Role::kAcceleration, accel_column);
}

}  // namespace accelife

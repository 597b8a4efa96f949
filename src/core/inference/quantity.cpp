#include "core/inference/quantity.h"

#include "core/inference/trend.h"
#include "core/numeric/quadrature.h"

namespace accelife {
namespace {

bool is_share_failed(const Quantity& quantity) {
  return quantity.kind == Kind::kCdf || quantity.kind == Kind::kShareToFail ||
         quantity.kind == Kind::kIncidence;
}

// The next knot, in log H, of the integral for the mean.
double next_knot(double knot) { return knot + (knot < -8 ? 4 : knot < -1 ? 1 : 0.5); }

// The links that a parameter can take at a stress.
double within_domain(const Predictor& predictor, const Box& bounds, double link) {
  if (predictor.is_rate()) return link;
  const int i = predictor.intercept;
  if (!predictor.varies()) return bounds.clamp(i, link);
  const Range domain = predictor.parameter->domain;
  if (predictor.parameter->logged()) {
    return std::clamp(link, std::log(domain.lower), std::log(domain.upper));
  }
  // A factor keeps the sign of its intercept.
  return std::clamp(link, bounds.lower[i] >= 0 ? 0 : -kInfinity,
                    bounds.upper[i] <= 0 ? 0 : kInfinity);
}

}  // namespace

bool is_signed(const Quantity& quantity, const Layout& layout) {
  if (quantity.kind == Kind::kCoefficient) return !layout[static_cast<int>(quantity.index)].logged;
  if (quantity.kind == Kind::kLevel) return true;
  return quantity.kind == Kind::kParameter && !predictor_of(quantity, layout).parameter->logged();
}

double standard_error(const Quantity& quantity, const Layout& layout, const Covariance& covariance,
                      const Vector& gradient) {
  for (int i = 0; i < gradient.size(); ++i) {
    const bool matters = quantity.kind == Kind::kCoefficient
                             ? i == static_cast<int>(quantity.index)
                             : gradient[i] != 0 && i != layout.batch_variance();
    if (matters && covariance.lacks(i)) return kNaN;
  }
  return std::sqrt(covariance.variance(gradient));
}

double from_link(const Quantity& quantity, const Layout& layout, double link) {
  if (is_squared(quantity, layout)) return std::sqrt(link);
  if (is_signed(quantity, layout)) return link;
  if (quantity.kind == Kind::kReliability) return std::exp(-std::exp(link));
  if (is_share_failed(quantity)) return -std::expm1(-std::exp(link));
  return std::exp(link);
}

double link_slope(const Quantity& quantity, const Layout& layout, double link) {
  if (is_squared(quantity, layout)) return 0.5 / std::sqrt(link);
  if (is_signed(quantity, layout)) return 1;
  if (quantity.kind == Kind::kReliability) return -std::exp(link - std::exp(link));
  if (is_share_failed(quantity)) return std::exp(link - std::exp(link));
  return std::exp(link);
}

double within_range(const Quantity& quantity, const Layout& layout, const Box& bounds,
                    double link) {
  if (quantity.kind == Kind::kCoefficient)
    link = bounds.clamp(static_cast<int>(quantity.index), link);
  if (quantity.kind == Kind::kParameter) {
    link = within_domain(predictor_of(quantity, layout), bounds, link);
  }
  const double value = from_link(quantity, layout, link);
  const bool is_life = quantity.kind == Kind::kQuantile || quantity.kind == Kind::kMean;
  return is_life ? std::max(value, quantity.age) : value;
}

void Evaluator::add_point(double time, double on_survival, double on_hazard) {
  if (!wants_gradient_ || (time == 0 && on_hazard == 0)) return;
  if (points_.count + kWidestPack >= points_.time.size()) points_.reserve(2 * points_.count + 16);
  points_.add(time < kInfinity ? time : kEndOfTime, history_, on_survival, on_hazard);
}

void Evaluator::divide_weights(double divisor) {
  for (std::size_t i = 0; i < points_.count; ++i) {
    points_.survival_weight[i] /= divisor;
    points_.hazard_weight[i] /= divisor;
  }
}

// In a forecast the share only shows which way the count's error lies, and the median batch will
// do.
void Evaluator::choose_population(const Model& model, const Quantity& quantity) {
  population_ = {quantity.kind == Kind::kIncidence ? kAllModes : quantity.scope.modes,
                 model.layout().has_batches() && quantity.scope.batch_rows == nullptr &&
                     quantity.kind != Kind::kShareToFail};
}

// A mode whose linear law has no positive rate there does not act.
bool Evaluator::turn_to(const Model& model, std::size_t history) {
  history_ = history;
  Population population = population_;
  if (model.layout().modes().size() > 1)
    population.acting = model.with_rates(population.acting, {stresses_, history});
  life_.assign(model, stresses_, history, population);
  return life_.valid();
}

double Evaluator::log_quantile(const Model& model, const Quantity& quantity, double sign) {
  const double cumhaz = life_.cumhaz(quantity.age) - std::log1p(-quantity.at);
  const double time = std::max(life_.time_at(Probability::from_cumhaz(cumhaz)), quantity.age);
  const double log_time = std::log(time);
  if (wants_gradient_ && std::isfinite(log_time)) {
    const History history(stresses_, history_);
    const double weight =
        sign * (on_trend_ && history.swings()
                    ? std::exp(-TrendLife(model, history, time, population_).log_slope()) / cumhaz
                    : std::exp(-life_.log_hazard(time) - log_time));
    add_point(time, weight);
    add_point(quantity.age, -weight);
  }
  return sign * log_time;
}

double Evaluator::log_cumhaz(const Quantity& quantity) {
  const double link =
      quantity.age > 0
          ? std::log(std::max(life_.cumhaz(quantity.at) - life_.cumhaz(quantity.age), 0.0))
          : life_.log_cumhaz(quantity.at);
  if (std::abs(link) < 700) {
    add_point(std::max(quantity.at, kFirstInstant), -std::exp(-link));
    add_point(quantity.age, std::exp(-link));
  }
  return link;
}

double Evaluator::log_hazard(const Quantity& quantity) {
  add_point(quantity.at, 0, 1);
  return life_.log_hazard(quantity.at);
}

// The integral of S over log(t - age), in panels that end at quantiles and at change times.
double Evaluator::log_mean(const Quantity& quantity) {
  const double age = quantity.age;
  const double spent = life_.cumhaz(age);
  if (life_.cumhaz(kInfinity) < kInfinity) return kInfinity;
  const auto wait_for = [&](double knot) {
    return life_.time_at(Probability::from_cumhaz(spent + std::exp(knot))) - age;
  };
  // A new batch's life is not followed beyond the end of time.
  const double longest = population_.new_batch ? kEndOfTime / 2 : 1e280;
  double knot = -32;
  // The mean is at least a fifteenth of the wait for the knot 1, so what lies below this is
  // rounding.
  const double negligible = 1e-16 * std::min(wait_for(1), longest);
  double from = std::max({wait_for(knot), negligible, 1e-14 * age, 1e-300});
  double total = from;
  double last_panel = total;
  const History history(stresses_, history_);
  Life::Passed passed = {age, spent};
  // Waits are measured from a span's start, so that a short one far out keeps its digits.
  const auto integrate = [&](double start, double length, double count) {
    for_each_gauss_node(0, std::log1p(length / start), [&](double log_growth, double weight) {
      const double wait = start * std::exp(log_growth);
      passed = {age + wait, life_.cumhaz_beyond(passed, age + wait)};
      const double share = count * weight * wait * std::exp(spent - passed.cumhaz);
      add_point(age + wait, share);
      last_panel += share;
    });
  };
  while (knot < 6.5 && from < longest && (knot < 2 || last_panel > 1e-17 * total)) {
    const double end = std::min(wait_for(knot = next_knot(knot)), longest);
    last_panel = 0;
    while (from < end) {
      const double to = std::min(end, 20 * from);
      history.for_each_smooth_span(age + from, age + to,
                                   [&](double lower, double upper, double count) {
                                     integrate(std::max(lower - age, from), upper - lower, count);
                                   });
      from = to;
    }
    total += last_panel;
  }
  if (last_panel > 1e-17 * total) {  // a tail that falls as a power of time
    const double time = age + from;
    const double power = std::exp(life_.log_hazard(time) + std::log(time));
    if (!(power > 1 + 1e-9)) return kInfinity;
    const double rest = std::exp(std::log(time) + spent - life_.cumhaz(time)) / (power - 1);
    add_point(time, rest, -rest * power / (power - 1));
    total += rest;
  }
  add_point(age, -total);
  divide_weights(age + total);
  return std::log(age + total);
}

// Its link is that of a distribution function. Units without a positive rate cannot fail.
double Evaluator::share_to_fail(const Model& model, const Quantity& quantity) {
  double failing = 0;
  double lasting = 0;
  for (const Survivors& group : *quantity.units) {
    const bool same = &group != quantity.units->data() && group.history == history_;
    const bool valid = same ? life_.valid() : turn_to(model, group.history);
    const double ahead = valid ? cumhaz_ahead(life_, group.age, quantity.at) : 0;
    const double left = group.count * std::exp(-ahead);
    failing -= group.count * std::expm1(-ahead);
    lasting += left;
    if (!valid || left == 0) continue;
    add_point(group.age + quantity.at, -left);
    add_point(group.age, left);
  }
  const double cumhaz = std::log1p(failing / lasting);
  divide_weights(lasting * cumhaz);
  return std::log(cumhaz);
}

// Its link is that of a distribution function. What comes after nearly all have failed is left out.
double Evaluator::incidence(const Quantity& quantity, Vector* gradient) {
  const double spent = life_.cumhaz(quantity.age);
  const double nearly_all = std::min(spent + 36, life_.cumhaz(kInfinity) * (1 - 1e-12));
  const double until =
      std::min({quantity.at, life_.time_at(Probability::from_cumhaz(nearly_all)), kEndOfTime});
  double chance = 0;
  for (std::size_t m = 0; m < kMostModes && (until > quantity.age || until == 0); ++m) {
    if (!has_mode(quantity.scope.modes, m) || !life_.acts(m)) continue;
    Vector own;
    const double part =
        std::exp(spent + life_.log_incidence(m, quantity.age, std::max(until, kFirstInstant),
                                             gradient != nullptr ? &own : nullptr));
    chance += part;
    for (int i = 0; part > 0 && i < own.size(); ++i) (*gradient)[i] += part * own[i];
  }
  chance = std::min(chance, 1 - 1e-16);
  const double cumhaz = -std::log1p(-chance);
  if (gradient != nullptr && chance > 0) {
    add_point(quantity.age, -chance);
    divide_weights((1 - chance) * cumhaz);
    for (double& entry : *gradient) entry /= (1 - chance) * cumhaz;
  }
  return std::log(cumhaz);
}

// Over units, the mean of a path's factor exp(power u) is exp((power sd)^2 / 2). Without a positive
// rate there is no wear.
double Evaluator::level(const Model& model, const Quantity& quantity, Vector* gradient) {
  const Degradation& own = *model.layout().degradation();
  const Vector& working = model.working;
  const Subset of_rate = model.layout().rate().coefficients();
  Model ageing = {model.coding, Vector(of_rate.size())};
  ageing.coding.layout = &model.layout().ageing();
  for (int k = 0; k < of_rate.size(); ++k) ageing.working[k] = working[of_rate[k]];
  Vector of_age;
  const double log_age = link(ageing, {Kind::kCumhaz, quantity.index, quantity.at},
                              gradient != nullptr ? &of_age : nullptr);

  const double power = std::exp(working[own.power]);
  const double spread = own.spread >= 0 ? power * working[own.spread] : 0;
  const double wear = std::isnan(log_age)
                          ? 0
                          : own.sign * own.unit * std::exp(power * log_age + square(spread) / 2);
  if (gradient != nullptr) {
    gradient->assign(working.size());
    (*gradient)[own.initial] = own.unit;
  }
  if (gradient != nullptr && wear != 0 && std::isfinite(wear)) {
    for (int k = 0; k < of_rate.size(); ++k) (*gradient)[of_rate[k]] = wear * power * of_age[k];
    (*gradient)[own.power] = wear * (power * log_age + square(spread));
    if (own.spread >= 0) (*gradient)[own.spread] = wear * power * spread;
  }
  return own.unscaled(own.initial, working[own.initial]) + wear;
}

double Evaluator::prediction(const Model& model, const Quantity& quantity, Vector* gradient) {
  if (quantity.kind == Kind::kShareToFail) return share_to_fail(model, quantity);
  if (!turn_to(model, quantity.index)) return kNaN;
  switch (quantity.kind) {
    case Kind::kQuantile:
      return log_quantile(model, quantity, 1);
    case Kind::kAcceleration: {
      const double under_test = log_quantile(model, quantity, -1);
      if (population_.new_batch && gradient != nullptr) take_gradient(*gradient);
      return turn_to(model, quantity.reference) ? log_quantile(model, quantity, 1) + under_test
                                                : kNaN;
    }
    case Kind::kIncidence:
      return incidence(quantity, gradient);
    case Kind::kMean:
      return log_mean(quantity);
    case Kind::kHazard:
      return log_hazard(quantity);
    case Kind::kDensity:
      if (quantity.at == kInfinity) return -kInfinity;
      add_point(quantity.at, 1);
      add_point(quantity.age, -1);
      return log_hazard(quantity) + life_.cumhaz(quantity.age) - life_.cumhaz(quantity.at);
    case Kind::kAverageHazard:
      if (quantity.at == quantity.age || quantity.at == kInfinity) return log_hazard(quantity);
      return log_cumhaz(quantity) - std::log(quantity.at - quantity.age);
    default:
      return log_cumhaz(quantity);
  }
}

// Where `a` is 0 no unit fails, and an acceleration factor is known only if no rate changes it.
double Evaluator::link_without_failures(const Model& model, const Quantity& quantity) {
  if (quantity.kind == Kind::kQuantile && quantity.at == 0) return std::log(quantity.age);
  if (quantity.kind != Kind::kAcceleration) return or_without_rate(quantity, kNaN);
  Model failing = model;
  double& rate = failing.working[model.layout().rate().intercept];
  rate = 0;
  const double ratio = link(failing, quantity);
  rate = -20;
  return std::abs(link(failing, quantity) - ratio) < 1e-9 ? ratio : kNaN;
}

double Evaluator::link_on_trend(const Model& model, const Quantity& quantity, Vector* gradient) {
  on_trend_ = true;
  const double value = link(model, quantity, gradient);
  on_trend_ = false;
  return value;
}

double Evaluator::from_trend(const Model& model, const Quantity& quantity, double link,
                             double moved) {
  if (!is_staircase(quantity) || !std::isfinite(link + moved) || moved == link) return moved;
  const Model within = in_own_batch(model, quantity.scope);
  choose_population(model, quantity);
  turn_to(within, quantity.index);
  const double time = std::exp(link);
  const double growth =
      TrendLife(within, {stresses_, history_}, time, population_).log_growth_to(std::exp(moved));
  return std::log(life_.time_at(Probability::from_log_cumhaz(life_.log_cumhaz(time) + growth)));
}

double Evaluator::estimate(const Model& model, const Quantity& quantity, Vector* gradient) {
  const double value = link_on_trend(model, quantity, gradient);
  if (!has_history(quantity)) return value;
  const ModeSet acting = quantity.kind == Kind::kIncidence ? kAllModes : quantity.scope.modes;
  const auto is_defined = [&](std::size_t history) {
    return model.shapes_in_domain(stresses_, history, acting) &&
           ((model.layout().is_plain() && quantity.kind != Kind::kLevel) ||
            quantity.kind == Kind::kParameter ||
            model.with_rates(acting, {stresses_, history}) == acting);
  };
  const bool defined = is_defined(quantity.index) &&
                       (quantity.kind != Kind::kAcceleration || is_defined(quantity.reference));
  return defined ? value : kNaN;
}

void Evaluator::take_gradient(Vector& gradient) {
  life_.add_gradient(points_, gradient);
  points_.clear();
}

BatchEffect Evaluator::effect_in(const Model& model, const Scope& scope, Vector* gradient) {
  if (!(model == of_effects_)) effects_.clear();
  of_effects_ = model;
  const auto [known, fresh] = effects_.try_emplace(scope.batch_rows);
  if (!fresh && gradient == nullptr) return known->second;
  if (!tested_batch_) tested_batch_.emplace();
  tested_batch_->load_batch(model.coding, *scope.batch_rows, kAllModes, true);
  return known->second = tested_batch_->effect_of(0, model.working, gradient);
}

Model Evaluator::in_own_batch(const Model& model, const Scope& scope) {
  return scope.batch_rows != nullptr ? model.in_batch(effect_in(model, scope).mean) : model;
}

// The effect is estimated from the batch's own units, so it moves with the coefficients.
double Evaluator::link_in_tested_batch(const Model& model, const Quantity& quantity,
                                       Vector* gradient) {
  constexpr double kNudge = 1e-4;
  Vector of_effect;
  const auto [mean, deviation] =
      effect_in(model, quantity.scope, gradient != nullptr ? &of_effect : nullptr);
  const double effect = mean + quantity.scope.deviate * deviation;
  if (quantity.kind == Kind::kBatchFactor) {
    if (gradient != nullptr) *gradient = of_effect;
    return effect;
  }
  const double value = link_given_effect(model.in_batch(effect), quantity, gradient);
  if (gradient == nullptr || !std::isfinite(value)) return value;
  Matrix none;
  pull_out_of_batch(model.layout(), effect, *gradient, none);
  const double slope = (link_given_effect(model.in_batch(effect + kNudge), quantity, nullptr) -
                        link_given_effect(model.in_batch(effect - kNudge), quantity, nullptr)) /
                       (2 * kNudge);
  for (int i = 0; std::abs(slope) > 1e-9 && i < gradient->size(); ++i)
    (*gradient)[i] += slope * of_effect[i];
  return value;
}

double Evaluator::effect_error(const Model& model, Quantity quantity) {
  if (quantity.scope.batch_rows == nullptr) return 0;
  quantity.scope.deviate = 1;
  const double above = link(model, quantity);
  quantity.scope.deviate = -1;
  const double below = link(model, quantity);
  return above == below ? 0 : std::abs(above - below) / 2;
}

double Evaluator::link(const Model& model, const Quantity& quantity, Vector* gradient) {
  if (quantity.kind == Kind::kCoefficient) {
    return model.coding.link(static_cast<int>(quantity.index), model.working, gradient);
  }
  return quantity.scope.batch_rows != nullptr ? link_in_tested_batch(model, quantity, gradient)
                                              : link_given_effect(model, quantity, gradient);
}

double Evaluator::link_given_effect(const Model& model, const Quantity& quantity,
                                    Vector* gradient) {
  if (quantity.kind == Kind::kParameter) {
    return model.coding.parameter_link(predictor_of(quantity, model.layout()), model.working,
                                       stresses_, stresses_.begin(quantity.index), gradient);
  }
  if (quantity.kind == Kind::kLevel) return level(model, quantity, gradient);
  if (model.lacks_failures()) {
    if (gradient != nullptr) gradient->assign(model.working.size(), kNaN);
    return link_without_failures(model, quantity);
  }
  wants_gradient_ = gradient != nullptr;
  points_.clear();
  choose_population(model, quantity);
  if (gradient == nullptr) return prediction(model, quantity, nullptr);

  gradient->assign(model.working.size());
  const double link = prediction(model, quantity, gradient);
  if (std::isfinite(link)) take_gradient(*gradient);
  // A coefficient that scales both lives cancels from their ratio, all but its rounding.
  for (double& entry : *gradient) {
    if (quantity.kind == Kind::kAcceleration && std::abs(entry) < 1e-11) entry = 0;
  }
  return link;
}

}  // namespace accelife

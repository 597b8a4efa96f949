#include "core/model/coding.h"

#include "core/numeric/sum.h"

namespace accelife {
namespace {

struct Spread {
  double centre;
  double scale;
};

// The mean and the mean absolute deviation. A constant column is coded as exactly 0.
template <class Weight>
Spread spread_of(const double* x, std::size_t count, double total, Weight weight) {
  const double sum = sum_over(count, [&](std::size_t i) { return weight(i) * (x[i] - x[0]); });
  const double centre = x[0] + sum / total;
  const double deviation =
      sum_over(count, [&](std::size_t i) { return weight(i) * std::abs(x[i] - centre); });
  if (deviation > 1e-14 * std::abs(centre) * total) return {centre, deviation / total};
  return {x[0], x[0] != 0 ? std::abs(x[0]) : 1};
}

// Each row's share of the time in its history. A ramp has most of its rows where it spends least.
std::vector<double> shares_of_time(const Stresses& stresses) {
  std::vector<double> shares(stresses.rows);
  for (std::size_t h = 0; h < stresses.histories; ++h) {
    const History history(stresses, h);
    double until = stresses.reached != nullptr ? stresses.reached[h] : 0;
    if (history.repeats() &&
        (until == 0 || until > history.length() || history.mixed_from() == 0)) {
      until = history.length();
    }
    if (until == 0) until = std::max(1.25 * history.start_of(history.end() - 1), kFirstInstant);
    for (std::size_t row = history.begin(); row < history.end(); ++row) {
      shares[row] =
          std::max(std::min(history.start_of(row + 1), until) - history.start_of(row), 0.0) / until;
    }
  }
  return shares;
}

template <class Column>
double combine(const Coding& coding, const Predictor& predictor, const Vector& working,
               Column column) {
  const auto coded = [&](int j) { return (column(j) - coding.centre[j]) / coding.scale[j]; };
  double sum = predictor.offset >= 0 ? coded(predictor.offset) : 0;
  for (const Slope slope : predictor.slopes)
    sum += working[slope.coefficient] * coded(slope.column);
  return sum;
}

double as_log_factor(const Predictor& predictor, double combination) {
  return predictor.linear ? std::log1p(combination) : combination;
}

// x exp(y), which is 0 for x = 0 however large y is.
double times_exp(double x, double y) { return x == 0 ? 0 : x * std::exp(y); }

void multiply_intercept(const Predictor& predictor, double log_factor, Vector& working) {
  if (log_factor == 0) return;
  double& own = working[predictor.intercept];
  own = predictor.parameter->logged() ? own + log_factor : times_exp(own, log_factor);
}

double times_unit(const Coding& coding, double x, int power) {
  for (; power > 0; --power) x *= coding.time_scale;
  for (; power < 0; ++power) x /= coding.time_scale;
  return x;
}

// x times T to a parameter's time power, or to minus that.
double to_users_time(const Coding& coding, const Predictor& predictor, double x) {
  return times_unit(coding, x, predictor.parameter->time_power);
}

double to_working_time(const Coding& coding, const Predictor& predictor, double x) {
  return times_unit(coding, x, -predictor.parameter->time_power);
}

// What the first of these adds to a logarithm.
double log_time_unit(const Coding& coding, const Predictor& predictor) {
  const int power = predictor.parameter->time_power;
  return power == 0 ? 0 : power * std::log(coding.time_scale);
}

// What the columns' centres add to a predictor, where `slope_of` gives a slope on the link scale.
template <class SlopeOf>
double centre_shift(const Coding& coding, const Predictor& predictor, SlopeOf slope_of) {
  double shift = 0;
  predictor.for_each_factor([&](const Predictor& factor, double power) {
    double sum = factor.offset >= 0 ? coding.centre[factor.offset] : 0;
    for (const Slope slope : factor.slopes) {
      if (coding.centre[slope.column] != 0) sum += slope_of(slope) * coding.centre[slope.column];
    }
    shift += power * sum;
  });
  return shift;
}

double at_centre(const Coding& coding, const Predictor& predictor, const Vector& link) {
  return centre_shift(coding, predictor, [&](Slope slope) { return link[slope.coefficient]; });
}

// The logarithm of all that multiplies a parameter at a stress.
double log_factors(const Coding& coding, const Predictor& predictor, const Vector& working,
                   const Stresses& stresses, std::size_t row) {
  double sum = 0;
  predictor.for_each_factor([&](const Predictor& factor, double power) {
    sum += power * coding.log_factor(factor, working, stresses, row);
  });
  return sum;
}

double linear_link(const Coding& coding, int i, const Vector& working, Vector* gradient) {
  const Predictor& predictor = *(*coding.layout)[i].predictor;
  const bool is_intercept = i == predictor.intercept;
  const double rate = to_users_time(coding, predictor, std::exp(working[predictor.intercept]));
  double value = is_intercept ? rate : 0;
  for (const auto [j, column] : predictor.slopes) {
    if (!is_intercept && i != j) continue;
    const double derivative =
        rate * (is_intercept ? -coding.centre[column] : 1) / coding.scale[column];
    value += derivative * working[j];
    if (gradient != nullptr) (*gradient)[j] = derivative;
  }
  if (gradient != nullptr) (*gradient)[predictor.intercept] = value;
  return value;
}

double link_at_stress(const Coding& coding, const Predictor& predictor, const Vector& working,
                      const Stresses& stresses, std::size_t row, Vector* gradient) {
  const double own = working[predictor.intercept];
  const double more = log_factors(coding, predictor, working, stresses, row);
  const bool logged = predictor.parameter->logged();
  const double value = logged ? own + more + log_time_unit(coding, predictor)
                              : to_users_time(coding, predictor, times_exp(own, more));
  if (gradient != nullptr) {
    gradient->assign(coding.layout->size());
    (*gradient)[predictor.intercept] =
        logged ? 1 : to_users_time(coding, predictor, std::exp(more));
    const double by_factor = predictor.linear ? std::exp(-more) : logged ? 1 : value;
    predictor.for_each_slope([&](Slope slope, double power) {
      (*gradient)[slope.coefficient] =
          by_factor * power * coding.coded(stresses, row, slope.column);
    });
  }
  return std::isfinite(more) ? value : kNaN;
}

double coefficient_link(const Coding& coding, int i, const Vector& working, Vector* gradient) {
  if (gradient != nullptr) gradient->assign(coding.layout->size());
  const Coefficient& coefficient = (*coding.layout)[i];
  const Predictor& predictor = *coefficient.predictor;
  if (predictor.linear) return linear_link(coding, i, working, gradient);
  if (!coefficient.is_intercept()) {
    const double own = 1 / coding.scale[coefficient.column];
    if (gradient != nullptr) (*gradient)[i] = own;
    return working[i] == 0 ? 0 : working[i] * own;
  }

  const double shift = centre_shift(coding, predictor, [&](Slope slope) {
    return working[slope.coefficient] / coding.scale[slope.column];
  });
  const bool logged = coefficient.logged;
  const double own = logged ? 1 : to_users_time(coding, predictor, std::exp(-shift));
  const double value = logged            ? working[i] - (shift - log_time_unit(coding, predictor))
                       : working[i] == 0 ? 0
                                         : working[i] * own;
  if (gradient == nullptr) return value;
  (*gradient)[i] = own;
  predictor.for_each_slope([&](Slope slope, double power) {
    if (coding.centre[slope.column] == 0) return;
    (*gradient)[slope.coefficient] =
        -(logged ? 1 : value) * power * coding.centre[slope.column] / coding.scale[slope.column];
  });
  return value;
}

// A function of the unscaled coefficients (degradation.h), with its gradient in the working ones.
template <class Of>
double of_unscaled(const Layout& layout, const Vector& working, Vector* gradient, Of of) {
  const Degradation* degradation = layout.degradation();
  if (degradation == nullptr) return of(working);
  const double value = of(degradation->unscaled(working));
  if (gradient != nullptr) degradation->pull_back(working, *gradient);
  return value;
}

// The gradient of the log of a linear law's rate at the centre, in the link coefficients.
Vector relative_rates(const Coding& coding, const Predictor& predictor, double rate) {
  Vector relative(coding.layout->size());
  relative[predictor.intercept] = 1 / rate;
  for (const auto [j, column] : predictor.slopes) relative[j] = coding.centre[column] / rate;
  return relative;
}

void linear_jacobian(const Coding& coding, const Predictor& predictor, const Vector& link,
                     Matrix& result) {
  const double rate = link[predictor.intercept] + at_centre(coding, predictor, link);
  const Vector relative = relative_rates(coding, predictor, rate);
  for (int i = 0; i < link.size(); ++i) result(predictor.intercept, i) = relative[i];
  for (const auto [j, column] : predictor.slopes) {
    const double own = result(j, j) = coding.scale[column] / rate;
    for (int i = 0; i < link.size(); ++i) {
      if (relative[i] != 0) result(j, i) -= link[j] * own * relative[i];
    }
  }
}

// These two add the working gradient times the second derivatives of the working coefficients.

void add_linear_curvature(const Coding& coding, const Predictor& predictor, const Vector& link,
                          const Vector& gradient, Matrix& hessian) {
  const double rate = link[predictor.intercept] + at_centre(coding, predictor, link);
  const Vector relative = relative_rates(coding, predictor, rate);
  Vector own(link.size());
  for (const auto [j, column] : predictor.slopes)
    own[j] = gradient[j] * coding.scale[column] / rate;
  const double common = 2 * dot(own, link) - gradient[predictor.intercept];
  for (int i = 0; i < link.size(); ++i) {
    for (int j = 0; j < link.size(); ++j) {
      hessian(i, j) +=
          common * relative[i] * relative[j] - own[i] * relative[j] - own[j] * relative[i];
    }
  }
}

// For an intercept without a logarithm, which the slopes multiply.
void add_product_curvature(const Coding& coding, const Predictor& predictor, const Vector& link,
                           const Vector& gradient, Matrix& hessian) {
  const int i = predictor.intercept;
  const double pull = times_exp(to_working_time(coding, predictor, gradient[i]),
                                at_centre(coding, predictor, link));
  predictor.for_each_slope([&](Slope one, double power) {
    const double mixed = pull * power * coding.centre[one.column];
    hessian(i, one.coefficient) += mixed;
    hessian(one.coefficient, i) += mixed;
    predictor.for_each_slope([&](Slope other, double other_power) {
      hessian(one.coefficient, other.coefficient) +=
          mixed * link[i] * other_power * coding.centre[other.column];
    });
  });
}

}  // namespace

void Coding::centre_on(const Stresses& stresses) {
  centre.assign(layout->columns(), 0);
  scale.assign(layout->columns(), 1);
  std::vector<double> shares;
  if (stresses.has_ramps_or_cycles()) shares = shares_of_time(stresses);
  for (int j = 0; j < layout->columns(); ++j) {
    if (layout->role_of(j) == Role::kAcceleration) continue;
    const double* x = stresses.columns[j];
    const Spread spread = shares.empty()
                              ? spread_of(x, stresses.rows, static_cast<double>(stresses.rows),
                                          [](std::size_t /*row*/) { return 1.0; })
                              : spread_of(x, stresses.rows, static_cast<double>(stresses.histories),
                                          [&](std::size_t row) { return shares[row]; });
    centre[j] = spread.centre;
    if (layout->role_of(j) == Role::kSlope) scale[j] = spread.scale;
  }
  // No coefficient could take up the centres' factor on a clock.
  for (const Mode& mode : layout->modes()) {
    if (!mode.rate().on_clock) continue;
    for (const Slope slope : mode.rate().slopes) centre[slope.column] = 0;
    if (mode.rate().offset >= 0) centre[mode.rate().offset] = 0;
  }
}

double Coding::combination(const Predictor& predictor, const Vector& working,
                           const Stresses& stresses, std::size_t row) const {
  return combine(*this, predictor, working, [&](int j) { return stresses.columns[j][row]; });
}

double Coding::log_factor(const Predictor& predictor, const Vector& working,
                          const Stresses& stresses, std::size_t row) const {
  return as_log_factor(predictor, combination(predictor, working, stresses, row));
}

double Coding::log_factor(const Predictor& predictor, const Vector& working,
                          const Vector& columns) const {
  return as_log_factor(predictor,
                       combine(*this, predictor, working, [&](int j) { return columns[j]; }));
}

Parameters Coding::parameters(const Mode& mode, const Vector& working, const Stresses& stresses,
                              std::size_t row) const {
  Vector columns;
  stresses.read_row(row, columns);
  return parameters(mode, working, columns, log_factor(mode.rate(), working, columns));
}

Parameters Coding::parameters(const Mode& mode, const Vector& working, const Vector& columns,
                              double rate_log_factor) const {
  const Predictor& rate = mode.rate();
  Parameters result = {working[rate.intercept], {}, mode.has_clock ? log_clock(mode) : 0};
  (rate.on_clock ? result.log_clock : result.log_rate) += rate_log_factor;
  double* value = result.shape.data();
  for (const Predictor& shape : mode.shapes()) {
    const double own = working[shape.intercept];
    double more = shape.varies() ? log_factor(shape, working, columns) : 0;
    if (shape.rate_power != 0) more += shape.rate_power * rate_log_factor;
    const Parameter& about = *shape.parameter;
    if (!about.logged()) {
      *value++ = more == 0 ? own : times_exp(own, more);
    } else if (shape.varies() && about.has_ends()) {
      *value++ = std::clamp(std::exp(own + more), about.domain.lower, about.domain.upper);
    } else {
      *value++ = std::exp(own + more);
    }
  }
  return result;
}

double Coding::parameter_link(const Predictor& predictor, const Vector& working,
                              const Stresses& stresses, std::size_t row, Vector* gradient) const {
  return of_unscaled(*layout, working, gradient, [&](const Vector& unscaled) {
    return link_at_stress(*this, predictor, unscaled, stresses, row, gradient);
  });
}

double Coding::link(int i, const Vector& working, Vector* gradient) const {
  return of_unscaled(*layout, working, gradient, [&](const Vector& unscaled) {
    return coefficient_link(*this, i, unscaled, gradient);
  });
}

double Coding::rate_at_centre(const Predictor& rate, const Vector& working) const {
  return of_unscaled(*layout, working, nullptr, [&](const Vector& unscaled) {
    return to_users_time(*this, rate, std::exp(unscaled[rate.intercept]));
  });
}

Vector Coding::to_link(const Vector& working) const {
  Vector result(working.size());
  for (int i = 0; i < result.size(); ++i) result[i] = link(i, working);
  return result;
}

Vector Coding::to_working(const Vector& link) const {
  Vector working = link;
  for (const Mode& mode : layout->modes()) {
    for (const Predictor& predictor : mode.predictors) {
      const int i = predictor.intercept;
      const double shift = at_centre(*this, predictor, link);
      const double divisor = predictor.linear ? link[i] + shift : 1;
      if (predictor.parameter->logged()) {
        working[i] = (predictor.linear ? std::log(divisor) : link[i] + shift) -
                     log_time_unit(*this, predictor);
      } else {
        working[i] = times_exp(to_working_time(*this, predictor, link[i]), shift);
      }
      for (const auto [j, column] : predictor.slopes) working[j] *= scale[column] / divisor;
    }
  }
  const Degradation* degradation = layout->degradation();
  return degradation != nullptr ? degradation->scaled(working) : working;
}

Vector Coding::working_of(const Model& model) const {
  const Coding& other = model.coding;
  if (!(centre == other.centre && scale == other.scale)) {
    return to_working(other.to_link(model.working));
  }
  Vector working = model.working;
  for (const Predictor* predictor : layout->predictors()) {
    const double log_factor =
        predictor->parameter->time_power * std::log(other.time_scale / time_scale);
    multiply_intercept(*predictor, log_factor, working);
  }
  return working;
}

double Coding::working_alone(int i, double link) const {
  const Coefficient& coefficient = (*layout)[i];
  const Predictor& predictor = *coefficient.predictor;
  if (std::isinf(link)) return link;
  if (!coefficient.is_intercept()) {
    return link == 0 ? 0 : predictor.linear ? kNaN : link * scale[coefficient.column];
  }
  if (layout->degradation() != nullptr && !predictor.is_rate()) {
    return layout->degradation()->scaled(i, link);
  }
  if (predictor.parameter->logged()) {
    return predictor.centred ? kNaN : link - log_time_unit(*this, predictor);
  }
  return link == 0 ? 0 : predictor.centred ? kNaN : to_working_time(*this, predictor, link);
}

void Coding::jacobian(const Vector& link, Matrix& result) const {
  result.assign(layout->size());
  if (const int i = layout->batch_variance(); i >= 0) result(i, i) = 1;
  for (const Mode& mode : layout->modes()) {
    for (const Predictor& predictor : mode.predictors) {
      if (predictor.linear) {
        linear_jacobian(*this, predictor, link, result);
        continue;
      }
      const int i = predictor.intercept;
      const bool logged = predictor.parameter->logged();
      result(i, i) =
          logged ? 1
                 : to_working_time(*this, predictor, std::exp(at_centre(*this, predictor, link)));
      const double by_shift = logged ? 1 : result(i, i) * link[i];
      predictor.for_each_slope([&](Slope slope, double power) {
        if (centre[slope.column] == 0) return;
        result(i, slope.coefficient) = by_shift * power * centre[slope.column];
      });
      for (const auto [j, column] : predictor.slopes) result(j, j) = scale[column];
    }
  }
  if (const Degradation* own = layout->degradation()) {
    result(own->rate, own->power) = own->rate_shift(link);
    result(own->initial, own->initial) /= own->unit;
  }
}

void Coding::pull_back(const Vector& link, const Expansion& working, Expansion& result) const {
  const int size = layout->size();
  Matrix derivative;
  jacobian(link, derivative);
  result.reset(size);
  result.value = working.value;
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) result.gradient[j] += working.gradient[i] * derivative(i, j);
  }
  sandwich(transposed(derivative), working.hessian, result.hessian);
  for (const Mode& mode : layout->modes()) {
    for (const Predictor& predictor : mode.predictors) {
      if (predictor.linear) {
        add_linear_curvature(*this, predictor, link, working.gradient, result.hessian);
      } else if (!predictor.parameter->logged() && predictor.centred) {
        add_product_curvature(*this, predictor, link, working.gradient, result.hessian);
      }
    }
  }
  if (const Degradation* own = layout->degradation()) {
    result.hessian(own->power, own->power) -= working.gradient[own->rate] * own->rate_shift(link);
  }
}

bool Model::has_rates(const Mode& mode, const History& history) const {
  for (std::size_t row = history.begin(); row < history.end(); ++row) {
    const double log_factor = coding.log_factor(mode.rate(), working, history.stresses(), row);
    if (!std::isfinite(working[mode.rate().intercept] + log_factor)) return false;
  }
  return true;
}

ModeSet Model::with_rates(ModeSet modes, const History& history) const {
  for (std::size_t m = 0; m < layout().modes().size(); ++m) {
    const Mode& mode = layout().modes()[m];
    if (mode.rate().linear && !has_rates(mode, history)) modes &= ~only_mode(m);
  }
  return modes;
}

void move_into_batch(const Layout& layout, double effect, Vector& working) {
  for (const Predictor* predictor : layout.predictors()) {
    multiply_intercept(*predictor, predictor->batch_power * effect, working);
  }
}

void pull_out_of_batch(const Layout& layout, double effect, Vector& gradient, Matrix& hessian) {
  for (const Predictor* predictor : layout.predictors()) {
    if (predictor->batch_power == 0 || predictor->parameter->logged()) continue;
    const int i = predictor->intercept;
    const double factor = std::exp(predictor->batch_power * effect);
    gradient[i] *= factor;
    for (int j = 0; j < hessian.size(); ++j) {
      hessian(i, j) *= factor;
      hessian(j, i) *= factor;
    }
  }
}

Model Model::in_batch(double effect) const {
  Model within = *this;
  within.coding.batch_effect += effect;
  move_into_batch(layout(), effect, within.working);
  return within;
}

bool Model::shapes_in_domain(const Stresses& stresses, std::size_t history, ModeSet modes) const {
  for (std::size_t m = 0; m < layout().modes().size(); ++m) {
    for (const Predictor& shape : layout().modes()[m].shapes()) {
      if (!shape.has_walls() || !has_mode(modes, m)) continue;
      const Range domain = shape.parameter->domain;
      for (std::size_t row = stresses.begin(history); row < stresses.end(history); ++row) {
        const double link = coding.parameter_link(shape, working, stresses, row);
        if (link < std::log(domain.lower) - kEndSlack ||
            link > std::log(domain.upper) + kEndSlack) {
          return false;
        }
      }
    }
  }
  return true;
}

Model model_from_link(const Layout& layout, const Vector& link) {
  Model model = {{&layout, 1, Vector(layout.columns(), 0), Vector(layout.columns(), 1)}, {}};
  // A linear law's centre must have a positive rate.
  for (const Mode& mode : layout.modes()) {
    const double a = link[mode.rate().intercept];
    if (!mode.rate().linear || a > 0) continue;
    for (const auto [j, column] : mode.rate().slopes) {
      if (link[j] == 0) continue;
      model.coding.centre[column] = a < 0 ? -2 * a / link[j] : std::copysign(1, link[j]);
      break;
    }
  }
  model.working = model.coding.to_working(link);
  return model;
}

}  // namespace accelife

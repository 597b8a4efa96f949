#include "core/objective/readings.h"

namespace accelife {
namespace {

// A node's expansion where its effect u = spread z moves with the spread, and z stays.
void hold_deviate(double z, Expansion& node) {
  node.gradient[kUnitSpread] = z * node.gradient[kLogRate];
  for (int i = 0; i < node.hessian.size(); ++i)
    node.hessian(kUnitSpread, i) = z * node.hessian(i, kLogRate);
  if (node.hessian.size() > 0)
    node.hessian(kUnitSpread, kUnitSpread) = square(z) * node.hessian(kLogRate, kLogRate);
}

// The same where the unit's own rate stays, so that only its normal density knows the law.
void hold_own_rate(double z, double spread, Expansion& node) {
  node.gradient[kLogRate] = -z / spread;
  node.gradient[kUnitSpread] = (1 - square(z)) / spread;
  if (node.hessian.size() == 0) return;
  for (int i = 0; i < kSeriesVariables; ++i) node.hessian(i, kLogRate) = 0;
  node.hessian(kLogRate, kLogRate) = 1 / square(spread);
  node.hessian(kUnitSpread, kLogRate) = 2 * z / square(spread);
  node.hessian(kUnitSpread, kUnitSpread) = (3 * square(z) - 1) / square(spread);
}

}  // namespace

void Readings::load(const Degradation& degradation, const Sample& sample) {
  sample_ = sample;
  for (std::vector<double>* column : {&rise_, &log_time_, &log_span_}) column->resize(sample.rows);
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const double time = sample.time[i];
    rise_[i] = degradation.rise_of(sample.reading[i]);
    log_time_[i] = i > 0 && time == sample.time[i - 1] ? log_time_[i - 1] : std::log(time);
    log_span_[i] = log_span_of(sample, i);
  }
}

WearLaw wear_law(const Coding& coding, const Vector& working, const Stresses& stresses,
                 std::size_t row) {
  const Degradation& own = *coding.layout->degradation();
  return {working[own.rate] - std::log(coding.time_scale) +
              coding.log_factor(coding.layout->rate(), working, stresses, row),
          own.sign * working[own.initial], std::exp(working[own.power]), working[own.sigma]};
}

void ReadingsLikelihood::load(const Coding& coding, const Sample& sample, Executor* executor) {
  coding_ = &coding;
  executor_ = executor;
  readings_.load(*coding.layout->degradation(), sample);
}

double ReadingsLikelihood::integrate(double spread) {
  return -quadrature_.integrate([this](double effect) { return path_.value(effect); },
                                square(spread));
}

// Derivatives are a difference between means over the nodes. That keeps its digits if what is held
// is what the readings leave as it was: the unit's own rate if they show it well, or else z.
void ReadingsLikelihood::expand_unit(double spread, Order order, Expansion& result) {
  clear_to(order, kSeriesVariables, result);
  result.value = integrate(spread);
  if (order == Order::kValue || !std::isfinite(result.value)) return;
  double mean = 0;
  double variance = 0;
  for (const auto [at, share] : quadrature_.nodes()) mean += share * at;
  for (const auto [at, share] : quadrature_.nodes()) variance += share * square(at - mean);
  const bool shown = variance < square(spread) / 2;

  LogSum sum;
  sum.clear(order, kSeriesVariables);
  Expansion node;
  for (const auto [at, share] : quadrature_.nodes()) {
    if (share < quadrature_.least_share()) continue;
    path_.expand(at, order, node);
    if (shown) {
      hold_own_rate(at / spread, spread, node);
    } else {
      hold_deviate(at / spread, node);
    }
    sum.add(share, node);
  }
  sum.add_to(result, 1);
}

// The chain rule, from a series' variables to the coefficients.
void ReadingsLikelihood::add_series(const Expansion& own, const Vector& working, std::size_t row,
                                    Expansion& total) const {
  struct Route {
    int coefficient;
    int variable;
    double slope;
  };
  const Degradation& degradation = *coding_->layout->degradation();
  const Predictor& rate = coding_->layout->rate();
  const Stresses& stresses = *readings_.sample().stresses;
  const double factor = rate.linear ? 1 + coding_->combination(rate, working, stresses, row) : 1;
  std::array<Route, kMostCoefficients> routes;
  std::size_t count = 0;
  for (const auto [j, column] : rate.slopes)
    routes[count++] = {j, kLogRate, coding_->coded(stresses, row, column) / factor};
  const std::size_t slopes = count;
  routes[count++] = {degradation.rate, kLogRate, 1};
  routes[count++] = {degradation.initial, kStart, degradation.sign};
  routes[count++] = {degradation.power, kLogPower, 1};
  routes[count++] = {degradation.sigma, kLogSigma, 1};
  if (degradation.spread >= 0) routes[count++] = {degradation.spread, kUnitSpread, 1};

  for (std::size_t a = 0; a < count; ++a) {
    const Route& one = routes[a];
    total.gradient[one.coefficient] += one.slope * own.gradient[one.variable];
    for (std::size_t b = 0; b < count && own.hessian.size() > 0; ++b) {
      const Route& other = routes[b];
      const bool bends = rate.linear && a < slopes && b < slopes;
      total.hessian(one.coefficient, other.coefficient) +=
          one.slope * other.slope *
          (own.hessian(one.variable, other.variable) - (bends ? own.gradient[kLogRate] : 0));
    }
  }
}

void ReadingsLikelihood::evaluate(const Vector& working, Order order, Expansion& total) {
  const Degradation& degradation = *coding_->layout->degradation();
  const Sample& sample = readings_.sample();
  clear_to(order, working.size(), total);
  total.value = static_cast<double>(sample.rows) * (kLogRootTwoPi + std::log(degradation.unit));
  Expansion own;
  sample.for_each_series([&](std::size_t begin, std::size_t end) {
    const std::size_t row = sample.history_of(begin);
    const WearLaw law = wear_law(*coding_, working, *sample.stresses, row);
    if (!std::isfinite(law.log_rate + total.value)) {
      total.value = kInfinity;
      return;
    }
    const Series series = readings_.series(begin, end);
    if (degradation.has_increments()) {
      expand_increments(series, law, degradation.process == Process::kGamma, order, own);
    } else if (degradation.spread < 0) {
      path_.load(series, law, false);
      path_.expand(0, order, own);
    } else {
      path_.load(series, law, true);
      expand_unit(effective_spread(working[degradation.spread]), order, own);
    }
    total.value += own.value;
    if (order != Order::kValue) add_series(own, working, row, total);
    work_since_poll_ += series.count + 30;
    if (executor_ != nullptr && work_since_poll_ > 200000) {
      work_since_poll_ = 0;
      executor_->poll();
    }
  });
}

std::vector<ReadingsLikelihood::Expected> ReadingsLikelihood::expected(const Vector& working) {
  const Degradation& degradation = *coding_->layout->degradation();
  const Sample& sample = readings_.sample();
  std::vector<Expected> rows;
  sample.for_each_series([&](std::size_t begin, std::size_t end) {
    const Series series = readings_.series(begin, end);
    const WearLaw law = wear_law(*coding_, working, *sample.stresses, sample.history_of(begin));
    double effect = 0;
    double factor = 1;
    if (degradation.spread >= 0 && working[degradation.spread] > 0) {
      path_.load(series, law, true);
      factor = std::isfinite(integrate(effective_spread(working[degradation.spread]))) ? 0 : kNaN;
      for (const auto [at, share] : quadrature_.nodes()) {
        effect += share * at;
        factor += share * std::exp(law.power * at);
      }
    }
    const double start = degradation.has_increments() ? 0 : law.start;
    for (std::size_t i = 0; i < series.count; ++i) {
      const double rise =
          start + factor * std::exp(log_wear_within(law, series.log_time[i], series.log_span[i]));
      rows.push_back({degradation.reading_at(rise), effect});
    }
  });
  return rows;
}

}  // namespace accelife

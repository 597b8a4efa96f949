#include "core/fit/start.h"

#include <utility>

#include "core/numeric/cholesky.h"
#include "core/numeric/sum.h"

namespace accelife {
namespace {

// A tilted start changes a shape's logarithm by at most this.
constexpr double kTilt = 1.5;

double greatest_of(const double* x, std::size_t count) {
  std::array<double, 4> most = {-kInfinity, -kInfinity, -kInfinity, -kInfinity};
  in_four_lanes(count, [&](std::size_t i, int lane) { most[lane] = std::max(most[lane], x[i]); });
  return std::max({most[0], most[1], most[2], most[3]});
}

using Weighted = std::vector<std::pair<double, double>>;  // values and their weights

double weighted_median(Weighted& values, double total) {
  std::sort(values.begin(), values.end());
  double passed = 0;
  for (const auto& [value, weight] : values) {
    passed += weight;
    if (passed >= total / 2) return value;
  }
  return 0;
}

}  // namespace

void Starter::collect(const Sample& sample) {
  points_.reserve(sample.rows);
  points_.clear();
  double failures = 0;
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const int status = sample.status_of(i);
    const double count = sample.count_of(i);
    const double failed = count * static_cast<int>(status != kSurvived);
    const double time = status > kFailed ? observation_of(sample, i).middle() : sample.time[i];
    failures += failed;
    if (time > 0 && count > 0) points_.add(time, sample.history_of(i), count, failed);
  }
  failures_ = failures;
}

// By least squares with `weight_`. Leaves the residuals in `residual_`.
void Starter::fit_line(Guess& guess) {
  const std::size_t count = points_.count;
  const double* weight = weight_.data();
  double* y = residual_.data();
  std::copy_n(points_.log_time.data(), count, y);
  const int offset = mode_->rate().offset;
  for (std::size_t i = 0; has_offset_ && i < count; ++i) y[i] += points_.column(offset)[i];

  Matrix gram(1 + columns_);
  Vector moment(1 + columns_);
  Subset all;
  all.add(0);
  gram(0, 0) = sum_over(count, [&](std::size_t i) { return weight[i]; });
  moment[0] = sum_over(count, [&](std::size_t i) { return weight[i] * y[i]; });
  for (int j = 0; j < columns_; ++j) {
    const double* z = column(j);
    all.add(1 + j);
    gram(1 + j, 0) = sum_over(count, [&](std::size_t i) { return weight[i] * z[i]; });
    moment[1 + j] = sum_over(count, [&](std::size_t i) { return weight[i] * z[i] * y[i]; });
    for (int k = 0; k <= j; ++k) {
      const double* other = column(k);
      gram(1 + j, 1 + k) =
          sum_over(count, [&](std::size_t i) { return weight[i] * z[i] * other[i]; });
    }
    gram(1 + j, 1 + j) += 1e-11 * gram(0, 0);
  }
  Cholesky factors;
  const Vector line = factors.factor(gram, all) ? factors.solve(moment) : Vector(1 + columns_);
  guess.log_life = std::clamp(line[0], -690.0, 690.0);
  guess.slopes.assign(static_cast<int>(mode_->rate().slopes.size()));
  in_vectors(count, [y, log_life = guess.log_life](std::size_t i) { y[i] -= log_life; });
  for (int j = 0; j < columns_; ++j) {
    const double slope = guess.slopes[j] = -line[1 + j];
    const double* z = column(j);
    in_vectors(count, [=](std::size_t i) { y[i] += slope * z[i]; });
  }
}

// The Weibull with the residuals' standard deviation, which is 1.28 over its shape, and with as
// many failures expected as were seen.
void Starter::measure_scatter(Guess& guess) {
  const std::size_t count = points_.count;
  double* residual = residual_.data();
  const double* failed = points_.hazard_weight.data();
  const double scatter =
      sum_over(count, [&](std::size_t i) { return failed[i] * square(residual[i]); });
  const double largest = greatest_of(residual, count);
  const double last = greatest_of(points_.log_time.data(), count);
  const double spare = failures_ - 1 - columns_;
  const double usual = scatter > 1e-8 && spare > 0 ? 1.28 * std::sqrt(spare / scatter) : 1;
  const double slope = std::min(std::clamp(usual, 0.02, 200.0), 6 / std::max(largest, 1e-3));

  in_vectors(count, [=](std::size_t i) { residual[i] *= slope; });
  for (std::size_t i = count; i < padded(count); ++i) residual[i] = 0;
  mode_->family->kernel().exponentiate(residual, padded(count));
  const double* units = points_.survival_weight.data();
  const double exposure = sum_over(count, [&](std::size_t i) { return units[i] * residual[i]; });
  guess.sketch = {std::log(std::max(failures_, 1e-9) / exposure), slope,
                  std::exp(mode_->on_time ? largest : last - guess.log_life)};
}

// What only some families ask of a sketch, from the line's residuals.
void Starter::measure_extent(const Guess& guess) {
  double units = 0;
  double first = kInfinity;
  for (std::size_t i = 0; i < points_.count; ++i) {
    units += points_.survival_weight[i];
    if (points_.hazard_weight[i] == 0) continue;
    first = std::min(first, mode_->on_time ? residual_[i] : points_.log_time[i] - guess.log_life);
  }
  earliest_ = std::exp(first);
  failed_share_ = failures_ / std::max(units, failures_);
}

// The Weibull with the failures' median residual and median deviation, 0.77 over its shape.
void Starter::measure_middle(Guess& guess) {
  Weighted residuals;
  double units = 0;
  for (std::size_t i = 0; i < points_.count; ++i) {
    units += points_.survival_weight[i];
    if (points_.hazard_weight[i] > 0)
      residuals.emplace_back(residual_[i], points_.hazard_weight[i]);
  }
  const double middle = weighted_median(residuals, failures_);
  for (auto& residual : residuals) residual.first = std::abs(residual.first - middle);
  const double deviation = weighted_median(residuals, 1.2 * failures_);
  guess.log_life += middle;
  guess.sketch = {std::log(-std::log1p(-failures_ / std::max(units, failures_) / 2)),
                  deviation > 1e-3 ? 0.77 / deviation : 2, 1};
}

// The largest size of a coded column.
double Starter::reach_of(int column, const Stresses& stresses) const {
  double reach = 0;
  for (std::size_t row = 0; row < stresses.rows; ++row) {
    reach = std::max(reach, std::abs(coding_->coded(stresses, row, column)));
  }
  return reach;
}

void Starter::load(Coding& coding, const Sample& sample) {
  coding_ = &coding;
  mode_ = &coding.layout->mode();
  const Predictor& rate = mode_->rate();
  const int slopes = static_cast<int>(rate.slopes.size());
  const Stresses& stresses = *sample.stresses;
  stepped_ = stresses.stepped();
  has_offset_ = rate.offset >= 0 && !stepped_;
  columns_ = stepped_ ? 0 : slopes;
  reach_.assign(rate.linear ? columns_ : 0);
  for (int j = 0; j < reach_.size(); ++j) reach_[j] = reach_of(rate.slopes[j].column, stresses);
  tilts_.clear();
  for (const Predictor& shape : mode_->shapes()) {
    for (const auto [j, column] : shape.slopes) {
      tilts_.push_back({j, kTilt / std::max(reach_of(column, stresses), 1.0)});
    }
  }
  least_squares_ = {Vector(slopes)};
  coding.time_scale = 1;
  collect(sample);
  if (points_.count == 0) return;
  points_.code_at_rows(coded_stresses(coding, stresses));  // under steps no column is used
  grow(weight_, padded(points_.count));
  grow(residual_, padded(points_.count));
  // Survivors count only where the failures leave a slope open.
  const double least = 1e-3 * std::min(1.0, failures_ / static_cast<double>(points_.count)) + 1e-30;
  in_vectors(points_.count, [&](std::size_t i) { weight_[i] = points_.hazard_weight[i] + least; });
  fit_line(least_squares_);
  if (mode_->traits().landscape == Landscape::kRugged) measure_extent(least_squares_);
  measure_scatter(least_squares_);
  coding.time_scale = std::exp(least_squares_.log_life);
}

Vector Starter::start(int variant) const {
  const int kinds = mode_->traits().starts;
  if (variant < kinds) return working_of(least_squares_, variant);
  if (const int tilted = variant - common_variants(); tilted >= 0) {
    const Tilt& tilt = tilts_[tilted / 2];
    Vector working = start(0);
    working[tilt.coefficient] = tilted % 2 == 0 ? tilt.size : -tilt.size;
    return working;
  }
  // Rising steps bunch the failures, and so hide how scattered life is at one stress.
  Guess scattered = least_squares_;
  scattered.sketch.log_cumhaz = std::min(scattered.sketch.log_cumhaz, 0.0);
  scattered.sketch.slope = 1;
  return working_of(scattered, variant - kinds);
}

Vector Starter::resistant_start(int variant) {
  if (points_.count == 0 || failures_ == 0) return start(0);
  Guess guess;
  const auto failed = [&](std::size_t i) { return points_.hazard_weight[i] + 1e-9; };
  for (std::size_t i = 0; i < points_.count; ++i) {
    // A high power of a number that is as good as random, and the same in any order of rows.
    const double turn = (points_.log_time[i] - least_squares_.log_life + 1) * 977.31 * variant;
    weight_[i] = failed(i) * (variant == 0 ? 1 : std::pow(turn - std::floor(turn), 12) + 1e-9);
  }
  fit_line(guess);
  for (int sweep = 0; variant == 0 && sweep < 12; ++sweep) {
    for (std::size_t i = 0; i < points_.count; ++i)
      weight_[i] = failed(i) / (std::abs(residual_[i]) + 0.01);
    fit_line(guess);
  }
  const double through_few = guess.log_life;
  measure_middle(guess);
  if (variant % 2 == 1) guess.log_life = through_few;
  return working_of(guess, variant % mode_->traits().starts);
}

Vector Starter::working_of(const Guess& guess, int variant) const {
  const Predictor& rate = mode_->rate();
  const double log_life = guess.log_life - least_squares_.log_life;
  Sketch sketch = guess.sketch;
  sketch.earliest = log_life == 0 ? earliest_ : earliest_ * std::exp(-log_life);
  sketch.failed = failed_share_;
  sketch.log_clock = guess.log_life;
  const Parameters parameters = mode_->family->start(sketch, variant);
  Vector working(coding_->layout->size());
  working[rate.intercept] = parameters.log_rate + rate.parameter->time_power * log_life;
  const double* value = parameters.shape.data();
  for (const Predictor& shape : mode_->shapes()) {
    const double log_unit = shape.parameter->time_power * log_life;
    working[shape.intercept] =
        shape.parameter->logged() ? std::log(*value) + log_unit : *value * std::exp(log_unit);
    ++value;
  }
  double gain = !mode_->on_time && columns_ > 0 ? mode_->family->rate_gain(parameters) : 1;
  double swing = 0;
  for (int j = 0; j < reach_.size(); ++j) swing += std::abs(gain * guess.slopes[j]) * reach_[j];
  if (swing > 0) gain *= std::min(std::tanh(swing), 0.9) / swing;  // keeps 1 + g z positive
  for (int j = 0; j < guess.slopes.size(); ++j) {
    working[rate.slopes[j].coefficient] = gain * guess.slopes[j];
  }
  return working;
}

}  // namespace accelife

#include "core/fit/wear_start.h"

#include "core/numeric/cholesky.h"

namespace accelife {
namespace {

constexpr Range kUsualPowers = {0.15, 4};
// In units of the readings, or as a factor on the wear. Less is taken for noise.
constexpr double kLeastWear = 0.02;
constexpr double kLeastSigma = 1e-7;
// Of the wear's sum of squares over the variance, for each coefficient.
constexpr double kClearSignal = 60;

// The sums for a regression of readings y on their wear w.
struct WearSums {
  double count = 0, w = 0, ww = 0, y = 0, wy = 0, yy = 0;

  void add(double wear, double rise) {
    ++count;
    w += wear;
    ww += square(wear);
    y += rise;
    wy += wear * rise;
    yy += square(rise);
  }
  double factor(double start) const { return ww > 0 ? (wy - start * w) / ww : 0; }
  double squares(double start) const {
    return yy - start * (2 * y - start * count) - square(factor(start)) * ww;
  }
};

// The intercept that several such regressions share.
double common_start(const std::vector<WearSums>& groups) {
  double above = 0;
  double below = 0;
  for (const WearSums& sums : groups) {
    const double share = sums.ww > 0 ? sums.w / sums.ww : 0;
    above += sums.y - share * sums.wy;
    below += sums.count - share * sums.w;
  }
  return below > 1e-3 ? above / below : kNaN;
}

}  // namespace

// The mean at time 0, or else a little above the lowest reading.
double WearStarter::rough_start() const {
  if (degradation_->has_increments()) return 0;
  const double known = degradation_->sign * known_[degradation_->initial];
  if (!std::isnan(known)) return known;
  const Series all = readings_.series(0, readings_.sample().rows);
  const auto mean_where = [&](auto chosen) {
    return sum_over(all.count, [&](std::size_t i) { return chosen(i) ? all.rise[i] : 0; }) /
           sum_over(all.count, [&](std::size_t i) { return chosen(i) ? 1.0 : 0; });
  };
  const double at_zero = mean_where([&](std::size_t i) { return std::isinf(all.log_time[i]); });
  if (!std::isnan(at_zero)) return at_zero;
  const double mean = mean_where([](std::size_t /*row*/) { return true; });
  const double lower_half = mean_where([&](std::size_t i) { return all.rise[i] <= mean; });
  return (lower_half + *std::min_element(all.rise, all.rise + all.count)) / 2;
}

// The error of a log wear is about sigma over the wear, or over its root for increments.
void WearStarter::collect() {
  const Sample& sample = readings_.sample();
  const Predictor& rate = coding_.layout->rate();
  const int size = coding_.layout->size();
  Vector fixed_slopes(size);
  for (const auto [j, column] : rate.slopes)
    fixed_slopes[j] = std::isnan(known_[j]) ? 0 : known_[j];
  Subset columns = rate.coefficients();
  columns.add(degradation_->power);
  columns.add(degradation_->sigma);
  const bool adds_up = degradation_->has_increments();
  gram_.assign(size);
  Vector x(size, 1);
  sample.for_each_series([&](std::size_t begin, std::size_t end) {
    const std::size_t row = sample.history_of(begin);
    for (const auto [j, column] : rate.slopes) x[j] = coding_.coded(*sample.stresses, row, column);
    const double shift = coding_.combination(rate, fixed_slopes, *sample.stresses, row);
    const Series series = readings_.series(begin, end);
    double wear = 0;
    for (std::size_t i = 0; i < series.count; ++i) {
      wear = series.rise[i] + (adds_up ? wear : -start_);
      if (std::isinf(series.log_time[i])) continue;
      const double seen = std::max(wear, kLeastWear);
      x[degradation_->power] = series.log_time[i] + shift - log_middle_;
      x[degradation_->sigma] = std::log(seen);
      const double weight = adds_up ? seen : square(seen);
      for (const int a : columns) {
        for (const int b : columns) gram_(a, b) += weight * x[a] * x[b];
      }
    }
  });
}

// The plane's own power is taken if that given is NaN.
Vector WearStarter::on_plane(double power, bool with_slopes) const {
  const Predictor& rate = coding_.layout->rate();
  const int time = degradation_->power;
  Subset free;
  free.add(rate.intercept);
  for (const auto [j, column] : rate.slopes) {
    if (with_slopes && std::isnan(known_[j])) free.add(j);
  }
  if (std::isnan(power)) free.add(time);
  Matrix gram = gram_;
  Vector right(gram.size());
  for (const int i : free) {
    gram(i, i) += 1e-6 * gram_(rate.intercept, rate.intercept);
    right[i] = gram_(i, degradation_->sigma) - (std::isnan(power) ? 0 : power * gram_(i, time));
  }
  Cholesky factors;
  Vector working = factors.factor(gram, free) ? factors.solve(right) : Vector(gram.size());
  if (std::isnan(power)) {
    return on_plane(std::clamp(working[time], kUsualPowers.lower, kUsualPowers.upper), with_slopes);
  }
  for (double& entry : working) entry /= power;
  working[rate.intercept] -= log_middle_;
  working[time] = std::log(power);
  for (const auto [j, column] : rate.slopes) {
    if (!std::isnan(known_[j])) working[j] = known_[j];
  }
  // A linear law's rates must stay positive.
  const Stresses& stresses = *readings_.sample().stresses;
  double fall = 0.8;
  for (std::size_t row = 0; rate.linear && row < stresses.rows; ++row)
    fall = std::max(fall, -coding_.combination(rate, working, stresses, row));
  for (const auto [j, column] : rate.slopes) working[j] *= 0.8 / fall;
  return working;
}

// These two set all but the slopes and the power, by least squares. They return the signal.

double WearStarter::match_readings(Vector& working) const {
  const Sample& sample = readings_.sample();
  const Degradation& own = *degradation_;
  std::vector<WearSums> groups;
  sample.for_each_series([&](std::size_t begin, std::size_t end) {
    if (groups.empty() || own.spread >= 0) groups.emplace_back();
    const WearLaw law = wear_law(coding_, working, *sample.stresses, sample.history_of(begin));
    const Series series = readings_.series(begin, end);
    for (std::size_t i = 0; i < series.count; ++i) {
      groups.back().add(std::exp(law.power * (law.log_rate + series.log_time[i])),
                        series.rise[i] - start_);
    }
  });
  double start = std::isnan(known_[own.initial]) ? common_start(groups) : 0;
  if (!(std::abs(start) < 3)) start = 0;
  double squares = 0;
  for (const WearSums& sums : groups) squares += sums.squares(start);
  const double spare = std::max(static_cast<double>(sample.rows - groups.size()), 1.0);
  const double variance = std::max(squares / spare, square(kLeastSigma));

  // Each group's log factor counts as far as its readings show it.
  WearSums effects;
  double signal = 0;
  for (const WearSums& sums : groups) {
    const double factor = std::max(sums.factor(start), kLeastWear);
    const double information = square(factor) * sums.ww / variance;
    const double root_weight = std::sqrt(information / (information + 20) + 1e-9);
    effects.add(root_weight, root_weight * std::log(factor));
    signal += information * (1 - square(sums.w) / std::max(sums.count * sums.ww, 1e-300));
  }
  const double power = std::exp(working[own.power]);
  working[own.rate] += effects.factor(0) / power;
  working[own.initial] = own.sign * (start_ + start);
  working[own.sigma] = std::log(variance) / 2;
  if (own.spread >= 0)
    working[own.spread] = std::sqrt(std::max(effects.squares(0) / effects.ww, 1e-4)) / power;
  return signal;
}

double WearStarter::match_increments(Vector& working) const {
  const Sample& sample = readings_.sample();
  WearSums sums;  // over the root of dw, which evens their variances
  sample.for_each_series([&](std::size_t begin, std::size_t end) {
    const WearLaw law = wear_law(coding_, working, *sample.stresses, sample.history_of(begin));
    const Series series = readings_.series(begin, end);
    for (std::size_t i = 0; i < series.count; ++i) {
      const double root =
          std::exp(log_wear_within(law, series.log_time[i], series.log_span[i]) / 2);
      sums.add(root, series.rise[i] / root);
    }
  });
  const double factor = std::max(sums.factor(0), kLeastWear);
  const double variance = std::max(sums.squares(0) / sums.count / factor, square(kLeastSigma));
  working[degradation_->rate] += std::log(factor) * std::exp(-working[degradation_->power]);
  working[degradation_->initial] = known_[degradation_->initial];
  working[degradation_->sigma] = std::log(variance) / 2;
  return factor * sums.ww / variance;
}

double WearStarter::match(Vector& working) const {
  return degradation_->has_increments() ? match_increments(working) : match_readings(working);
}

void WearStarter::load(Coding& coding, const Sample& sample, const Box& bounds) {
  final_coding_ = &coding;
  coding_ = coding;
  coding_.time_scale = 1;
  degradation_ = coding.layout->degradation();
  readings_.load(*degradation_, sample);
  known_.assign(coding.layout->size(), kNaN);
  for (int i = 0; i < known_.size(); ++i) {
    if (bounds.fixed(i)) known_[i] = coding_.working_alone(i, bounds.lower[i]);
  }
  const double mean_time = sum_over(sample.rows, [&](std::size_t i) { return sample.time[i]; }) /
                           static_cast<double>(sample.rows);
  log_middle_ = mean_time > 0 ? std::log(mean_time) : 0;
  start_ = rough_start();
  collect();
  best_ = on_plane(std::exp(known_[degradation_->power]), true);
  faint_ = !(match(best_) > kClearSignal * known_.size());
  const double log_life = -best_[degradation_->rate];
  coding.time_scale = std::exp(std::abs(log_life - log_middle_) < 10 ? log_life : log_middle_);
}

Vector WearStarter::start(int variant) const {
  constexpr std::array<double, 4> kPowerFactors = {1, 0.4, 2.5, 1};
  Vector working = best_;
  if (variant > 0) {
    const int i = degradation_->power;
    const double power = std::exp(best_[i]) * kPowerFactors[variant];
    working = on_plane(power, variant < 3);
    // With a known power, these variants differ in their slopes alone.
    if (!std::isnan(known_[i])) {
      working[degradation_->rate] = best_[degradation_->rate];
      working[i] = known_[i];
    }
    match(working);
  }
  working[degradation_->rate] += std::log(final_coding_->time_scale);
  return working;
}

}  // namespace accelife

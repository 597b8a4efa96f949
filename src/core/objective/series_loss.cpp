#include "core/objective/series_loss.h"

#include "core/numeric/special.h"

namespace accelife {
namespace {

// Turns sums of x^k into those of (x + shift)^k, times a factor.
std::array<double, 3> shifted_moments(const std::array<double, 3>& sums, double shift,
                                      double factor) {
  const double first = sums[1] + shift * sums[0];
  return {factor * sums[0], factor * first, factor * (sums[2] + shift * (sums[1] + first))};
}

void set_both(Matrix& matrix, int i, int j, double entry) { matrix(i, j) = matrix(j, i) = entry; }

// One increment's loss, and its derivatives in log dw and in log sigma.
struct IncrementLoss {
  double value, by_wear, by_sigma, by_wear_twice, by_both, by_sigma_twice;
};

IncrementLoss normal_increment(double rise, double log_wear, double log_sigma, double precision) {
  const double wear = std::exp(log_wear);
  const double ratio = rise / wear;
  const double misfit = precision * wear * square(ratio - 1) / 2;
  const double slope = precision * wear * (1 - ratio) * (1 + ratio) / 2;
  return {log_sigma + log_wear / 2 + misfit,          0.5 + slope, 1 - 2 * misfit,
          precision * wear * (1 + square(ratio)) / 2, -2 * slope,  4 * misfit};
}

// With Stirling's formula taken out of the gamma function, a large shape loses no digits.
IncrementLoss gamma_increment(double rise, double log_wear, double log_sigma) {
  const double log_shape = log_wear - 2 * log_sigma;
  const double q = std::exp(-log_shape / 2);
  const double shape = 1 / square(q);
  const double log_rise = std::log(rise);
  const double excess = log_rise - log_wear;
  const double misfit = shape * (std::expm1(excess) - excess);
  const Derivatives error = stirling_error(q);
  const double slope = -(1 + q * error[1]) / 2;  // of the rest, in the log shape
  const double curvature = q * (error[1] + q * error[2]) / 4;
  return {error[0] - log_shape / 2 + misfit + log_rise,
          slope - shape * excess,
          -2 * (slope + misfit),
          curvature + shape * (1 - excess),
          2 * (shape * excess - curvature),
          4 * (curvature + misfit)};
}

}  // namespace

void PathLoss::load(const Series& series, const WearLaw& law, bool effects) {
  law_ = law;
  count_ = static_cast<double>(series.count);
  precision_ = std::exp(-2 * law.log_sigma);
  const auto log_wear = [&](std::size_t i) {
    return law.power * (law.log_rate + series.log_time[i]);
  };
  wear_.resize(series.count);
  double along = 0;
  double length = 0;
  for (std::size_t i = 0; i < series.count; ++i) {
    const bool repeats = i > 0 && series.log_time[i] == series.log_time[i - 1];
    wear_[i] = repeats ? wear_[i - 1] : std::exp(log_wear(i));
    along += wear_[i] * (series.rise[i] - law.start);
    length += square(wear_[i]);
  }
  best_factor_ = effects && length > 1e-200 ? along / length : 1;

  residuals_ = squared_residuals_ = 0;
  by_one_ = by_wear_ = by_residual_ = {};
  for (std::size_t i = 0; i < series.count; ++i) {
    const double residual = series.rise[i] - law.start - best_factor_ * wear_[i];
    residuals_ += residual;
    squared_residuals_ += square(residual);
    double term = wear_[i];
    for (std::size_t k = 0; k < 3 && wear_[i] != 0; ++k, term *= log_wear(i)) {
      by_one_[k] += term;
      by_wear_[k] += term * wear_[i];
      by_residual_[k] += term * residual;
    }
  }
}

double PathLoss::squares(double factor) const {
  const double gap = best_factor_ - factor;
  return by_wear_[0] == 0 ? squared_residuals_
                          : squared_residuals_ + gap * (2 * by_residual_[0] + gap * by_wear_[0]);
}

double PathLoss::value(double effect) const {
  return count_ * law_.log_sigma + precision_ * squares(std::exp(law_.power * effect)) / 2;
}

void PathLoss::expand(double effect, Order order, Expansion& result) const {
  const double power = law_.power;
  const double shift = power * effect;
  const double factor = std::exp(shift);
  const double misfit = precision_ * squares(factor) / 2;
  clear_to(order, kSeriesVariables, result);
  result.value = count_ * law_.log_sigma + misfit;
  if (order == Order::kValue) return;

  const double gap = best_factor_ - factor;
  std::array<double, 3> residual = by_residual_;
  for (std::size_t k = 0; k < 3; ++k) residual[k] += gap * by_wear_[k];
  residual = shifted_moments(residual, shift, precision_ * factor);
  Vector& gradient = result.gradient;
  gradient[kLogRate] = -power * residual[0];
  gradient[kStart] = -precision_ * (residuals_ + gap * by_one_[0]);
  gradient[kLogPower] = -residual[1];
  gradient[kLogSigma] = count_ - 2 * misfit;
  if (order == Order::kGradient) return;

  const auto one = shifted_moments(by_one_, shift, precision_ * factor);
  const auto wear = shifted_moments(by_wear_, shift, precision_ * square(factor));
  Matrix& hessian = result.hessian;
  hessian(kLogRate, kLogRate) = square(power) * (wear[0] - residual[0]);
  hessian(kStart, kStart) = precision_ * count_;
  hessian(kLogPower, kLogPower) = wear[2] - residual[1] - residual[2];
  hessian(kLogSigma, kLogSigma) = 4 * misfit;
  set_both(hessian, kLogRate, kStart, power * one[0]);
  set_both(hessian, kLogRate, kLogPower, power * (wear[1] - residual[0] - residual[1]));
  set_both(hessian, kStart, kLogPower, one[1]);
  for (const int i : {kLogRate, kStart, kLogPower})
    set_both(hessian, i, kLogSigma, -2 * gradient[i]);
}

void expand_increments(const Series& series, const WearLaw& law, bool gamma, Order order,
                       Expansion& result) {
  clear_to(order, kSeriesVariables, result);
  Vector& gradient = result.gradient;
  Matrix& hessian = result.hessian;
  const double power = law.power;
  const double precision = std::exp(-2 * law.log_sigma);
  for (std::size_t i = 0; i < series.count; ++i) {
    // dw is the wear at the later time, times the share of it that is new.
    const double log_total = power * (law.log_rate + series.log_time[i]);
    const double span = std::min(power * series.log_span[i], 700.0);
    const double fresh = -std::expm1(-span);
    const double log_wear = log_total + std::log(fresh);
    const IncrementLoss loss =
        gamma ? gamma_increment(series.rise[i], log_wear, law.log_sigma)
              : normal_increment(series.rise[i], log_wear, law.log_sigma, precision);
    result.value += loss.value;
    if (order == Order::kValue) continue;

    const double of_share = span * (1 - fresh) / fresh;
    const double by_power = log_total + of_share;  // of log dw
    gradient[kLogRate] += loss.by_wear * power;
    gradient[kLogPower] += loss.by_wear * by_power;
    gradient[kLogSigma] += loss.by_sigma;
    if (order == Order::kGradient) continue;

    hessian(kLogRate, kLogRate) += loss.by_wear_twice * square(power);
    hessian(kLogPower, kLogRate) += power * (loss.by_wear_twice * by_power + loss.by_wear);
    hessian(kLogPower, kLogPower) += loss.by_wear_twice * square(by_power) +
                                     loss.by_wear * (by_power - of_share * (of_share + span));
    hessian(kLogSigma, kLogRate) += loss.by_both * power;
    hessian(kLogSigma, kLogPower) += loss.by_both * by_power;
    hessian(kLogSigma, kLogSigma) += loss.by_sigma_twice;
  }
  for (int i = 0; i < hessian.size(); ++i) {
    for (int j = 0; j < i; ++j) hessian(j, i) = hessian(i, j);
  }
}

}  // namespace accelife

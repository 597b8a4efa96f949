#include "core/bayes/loss.h"

#include <algorithm>

#include "core/numeric/statistics.h"

namespace accelife {
namespace {

// A mean of fewer equal terms has a Monte Carlo error of a fifth or more.
constexpr double kFewTerms = 25;

// Kish's effective number of terms, from their sizes beside the largest.
class Dominance {
 public:
  void add(double size) {
    sum_ += size;
    squares_ += square(size);
  }
  bool is_marked() const { return square(sum_) < kFewTerms * squares_; }

 private:
  double sum_ = 0;
  double squares_ = 0;
};

BayesEstimate plain_mean(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  Dominance dominance;
  for (const double value : values) dominance.add(std::abs(value) / largest);
  return {mean_of(values), dominance.is_marked()};
}

// -log(mean(exp(-k x))) / k, about the value whose term is the largest so that nothing overflows.
BayesEstimate exponential_mean(const std::vector<double>& values, double k) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const double pivot = k > 0 ? *least : *most;
  if (std::isinf(pivot)) return {pivot};
  Dominance dominance;
  double excess = 0;
  for (const double value : values) {
    const double term = std::expm1(-k * (value - pivot));
    excess += term;
    dominance.add(1 + term);
  }
  return {pivot - std::log1p(excess / static_cast<double>(values.size())) / k,
          dominance.is_marked()};
}

BayesEstimate power_mean(std::vector<double> values, double k) {
  if (*std::min_element(values.begin(), values.end()) < 0) return {kNaN};
  for (double& value : values) value = std::log(value);
  const BayesEstimate of_logs = exponential_mean(values, k);
  return {std::exp(of_logs.value), of_logs.unsteady};
}

}  // namespace

BayesEstimate minimise_loss(std::vector<double>& values, BayesLoss loss) {
  if (values.empty()) return {kNaN};
  switch (loss.kind) {
    case BayesLoss::Kind::kSquared:
      return plain_mean(values);
    case BayesLoss::Kind::kLinex:
      return exponential_mean(values, loss.k);
    case BayesLoss::Kind::kEntropy:
      return power_mean(values, loss.k);
    default:
      return {percentile(values, 0.5)};
  }
}

}  // namespace accelife

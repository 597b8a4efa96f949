#include "core/numeric/count_distribution.h"

#include <algorithm>
#include <numeric>

#include "core/numeric/band.h"
#include "core/numeric/scalar.h"

namespace accelife {
namespace {

constexpr double kMostExactVariance = 50;
constexpr double kNegligible = 1e-15;

}  // namespace

CountDistribution::CountDistribution(const std::vector<Binomial>& parts) {
  for (const auto& [trials, chance] : parts) {
    mean_ += trials * chance;
    variance_ += trials * chance * (1 - chance);
    third_cumulant_ += trials * chance * (1 - chance) * (1 - 2 * chance);
  }
  if (variance_ <= kMostExactVariance) convolve(parts);
}

void CountDistribution::convolve(const std::vector<Binomial>& parts) {
  std::vector<double> sum = {1};
  std::vector<double> next;
  Band own;
  const auto matters = [](double chance) { return chance > kNegligible; };
  for (const Binomial part : parts) {
    if (part.chance == 0) continue;
    const auto trials = static_cast<std::size_t>(part.trials);
    own = binomial_band(trials, part.chance, kNegligible, std::move(own));
    least_ += static_cast<double>(own.first);
    next.assign(sum.size() + own.chance.size() - 1, 0);
    for (std::size_t j = 0; j < own.chance.size(); ++j) {
      for (std::size_t i = 0; i < sum.size(); ++i) next[i + j] += sum[i] * own.chance[j];
    }
    const auto first = std::find_if(next.begin(), next.end(), matters);
    least_ += static_cast<double>(first - next.begin());
    sum.assign(first, std::find_if(next.rbegin(), next.rend(), matters).base());
  }
  cumulative_.resize(sum.size());
  std::partial_sum(sum.begin(), sum.end(), cumulative_.begin());
}

double CountDistribution::cdf(double count) const {
  if (!cumulative_.empty()) {
    if (count - least_ >= static_cast<double>(cumulative_.size() - 1)) return 1;
    return count < least_ ? 0 : cumulative_[static_cast<std::size_t>(count - least_)];
  }
  const double sd = std::sqrt(variance_);
  const double z = (count + 0.5 - mean_) / sd;
  const double density = std::exp(-z * z / 2 - kLogRootTwoPi);
  const double skew = third_cumulant_ / (variance_ * sd) * (1 - z * z) * density / 6;
  return std::clamp(std::erfc(-z / std::sqrt(2.0)) / 2 + skew, 0.0, 1.0);
}

}  // namespace accelife

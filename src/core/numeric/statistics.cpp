#include "core/numeric/statistics.h"

#include <algorithm>

namespace accelife {

double mean_of(const std::vector<double>& values) {
  double mean = 0;
  for (const double value : values) mean += value / static_cast<double>(values.size());
  return mean;
}

double standard_deviation(const std::vector<double>& values) {
  const double mean = mean_of(values);
  double sum = 0;
  for (const double value : values) sum += square(value - mean);
  return values.size() > 1 ? std::sqrt(sum / static_cast<double>(values.size() - 1)) : kNaN;
}

double percentile(std::vector<double>& values, double probability) {
  if (values.empty()) return kNaN;
  const double place = probability * static_cast<double>(values.size() - 1);
  const double fraction = place - std::floor(place);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(place);
  std::nth_element(values.begin(), below, values.end());
  if (fraction == 0) return *below;
  const double above = *std::min_element(below + 1, values.end());
  return above == *below ? above : (1 - fraction) * *below + fraction * above;
}

Range shortest_interval(std::vector<double>& values, double share) {
  if (values.empty()) return {kNaN, kNaN};
  const auto count = static_cast<std::ptrdiff_t>(values.size());
  const auto held =
      static_cast<std::ptrdiff_t>(std::ceil(share * static_cast<double>(count) - 1e-9));
  const std::ptrdiff_t span = std::min(held, count - 1);
  const std::ptrdiff_t starts = count - span;
  // Only the two tails need to be in order.
  if (starts < span) {
    std::nth_element(values.begin(), values.begin() + starts, values.end());
    std::nth_element(values.begin() + starts, values.begin() + span, values.end());
    std::sort(values.begin() + span, values.end());
  }
  std::sort(values.begin(), starts < span ? values.begin() + starts : values.end());
  Range best = {values[0], values[span]};
  for (std::ptrdiff_t i = 1; i < starts; ++i) {
    if (values[i + span] - values[i] < best.upper - best.lower)
      best = {values[i], values[i + span]};
  }
  return best;
}

}  // namespace accelife

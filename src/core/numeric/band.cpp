#include "core/numeric/band.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace accelife {

void Band::add(const Band& other, double weight) {
  if (other.chance.empty()) return;
  if (chance.empty()) first = other.first;
  if (other.first < first) {
    chance.insert(chance.begin(), first - other.first, 0);
    first = other.first;
  }
  if (other.end() > end()) chance.resize(other.end() - first);
  double* own = &chance[other.first - first];
  for (std::size_t i = 0; i < other.chance.size(); ++i) own[i] += weight * other.chance[i];
}

void Band::trim() {
  const auto matters = [](double x) { return x > kNegligibleChance; };
  chance.erase(std::find_if(chance.rbegin(), chance.rend(), matters).base(), chance.end());
  const auto kept = std::find_if(chance.begin(), chance.end(), matters);
  first += kept - chance.begin();
  chance.erase(chance.begin(), kept);
}

// Outwards from the likeliest count, by ratios.
Band binomial_band(std::size_t trials, double chance, double negligible, Band band) {
  if (!(chance > 0 && chance < 1)) return {chance > 0 ? trials : 0, {1}};
  const auto ratio_after = [&, odds = chance / (1 - chance)](std::size_t count) {
    return odds * static_cast<double>(trials - count) / static_cast<double>(count + 1);
  };
  const auto peak = static_cast<std::size_t>(chance * static_cast<double>(trials + 1));
  band.first = std::min(peak, trials);
  band.chance.assign(1, 1);
  while (band.first > 0 && band.chance.back() > negligible) {
    band.chance.push_back(band.chance.back() / ratio_after(--band.first));
  }
  std::reverse(band.chance.begin(), band.chance.end());
  while (band.end() <= trials && band.chance.back() > negligible) {
    band.chance.push_back(band.chance.back() * ratio_after(band.end() - 1));
  }
  const double total = std::accumulate(band.chance.begin(), band.chance.end(), 0.0);
  for (double& each : band.chance) each /= total;
  return band;
}

Band band_around(double count) {
  const double whole = std::floor(count);
  Band band = {static_cast<std::size_t>(whole), {1 - (count - whole), count - whole}};
  band.trim();
  return band;
}

}  // namespace accelife

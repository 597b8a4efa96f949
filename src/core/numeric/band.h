// The chances of consecutive counts, without the tails that do not matter.
#pragma once

#include <cstddef>
#include <vector>

namespace accelife {

constexpr double kNegligibleChance = 1e-20;

struct Band {
  std::size_t first = 0;  // the count of chance[0]
  std::vector<double> chance = {};

  std::size_t end() const { return first + chance.size(); }
  // Adds another's chances times a weight, and widens to hold them.
  void add(const Band& other, double weight);
  void trim();
};

// The successes among some trials. A loop may hand in its last band, to save allocating.
Band binomial_band(std::size_t trials, double chance, double negligible = kNegligibleChance,
                   Band band = {});

// The two whole numbers around a count, with the chances that give it as their mean.
Band band_around(double count);

}  // namespace accelife

// The lives that degradation gives: the time at which the wear w = (eta t)^power has covered the
// distance from `initial` to the threshold. On the working scale that threshold is 0.
#pragma once

#include <algorithm>

#include "core/family/taped_families.h"

namespace accelife {

enum class Process : std::uint8_t { kDestructive, kPath, kWiener, kGamma };

// Where `sd_unit` is 0, life has no density and the likelihood has no slope to leave that bound by.
// So within a thousandth of it the units are taken to differ by up to a millionth more.
constexpr double kLeastSpread = 1e-6;
constexpr double kSlopeNearLeastSpread = 0.999;
constexpr double effective_spread(double sd) {
  return std::max(sd, kLeastSpread + kSlopeNearLeastSpread * sd);
}

// The parameters are eta, initial, power, sigma and, for a path, sd_unit.
BuiltInFormula passage_formula(Process process, bool rising);

}  // namespace accelife

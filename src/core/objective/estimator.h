// The estimators and their variants.
#pragma once

#include <cstdint>

namespace accelife {

enum class Method : std::uint8_t { kMle, kLse, kWls, kMps, kCvm, kPce, kAde, kRtade, kRank };
enum class Spacings : std::uint8_t { kStandard, kWeighted, kNoTail };
enum class Positions : std::uint8_t { kMean, kBlom, kHazen };

// The probability that belongs to a rank among `units`.
inline double plotting_position(double rank, double units, double a) {
  return (rank - a) / (units + (1 - 2 * a));
}

struct Estimator {
  Method method = Method::kMle;
  Spacings spacings = Spacings::kStandard;  // of kMps
  Positions positions = Positions::kMean;   // of kPce

  bool ranks() const { return method != Method::kMle; }
  // Such a method sees survivors only through the failures' ranks.
  bool distance() const { return ranks() && method != Method::kMps; }
  bool anderson_darling() const { return method == Method::kAde || method == Method::kRtade; }

  // The a of its plotting positions.
  double rank_offset() const {
    const bool chosen = method == Method::kPce;
    if (method == Method::kCvm || anderson_darling() ||
        (chosen && positions == Positions::kHazen)) {
      return 0.5;
    }
    if (method == Method::kRank) return 0.3;
    return chosen && positions == Positions::kBlom ? 0.375 : 0;
  }
  double position(double rank, double units) const {
    return plotting_position(rank, units, rank_offset());
  }
};

}  // namespace accelife

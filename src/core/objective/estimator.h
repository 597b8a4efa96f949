// The estimators and their variants.
#pragma once

#include <cstdint>

namespace accelife {

enum class Method : std::uint8_t { kMle, kLse, kWls, kMps, kCvm, kPce, kAde, kRtade, kRank };
enum class Spacings : std::uint8_t { kStandard, kWeighted, kNoTail };
enum class Positions : std::uint8_t { kMean, kBlom, kHazen };

struct Estimator {
  Method method = Method::kMle;
  Spacings spacings = Spacings::kStandard;  // of kMps
  Positions positions = Positions::kMean;   // of kPce

  bool ranks() const { return method != Method::kMle; }
  // Such a method sees survivors only through the failures' ranks.
  bool distance() const { return ranks() && method != Method::kMps; }
  bool anderson_darling() const { return method == Method::kAde || method == Method::kRtade; }

  // The probability that belongs to a rank among `units`.
  double position(double rank, double units) const {
    const bool chosen = method == Method::kPce;
    if (method == Method::kCvm || anderson_darling() ||
        (chosen && positions == Positions::kHazen)) {
      return (rank - 0.5) / units;
    }
    if (method == Method::kRank) return (rank - 0.3) / (units + 0.4);
    if (chosen && positions == Positions::kBlom) return (rank - 0.375) / (units + 0.25);
    return rank / (units + 1);
  }
};

}  // namespace accelife

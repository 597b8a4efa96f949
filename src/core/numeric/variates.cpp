#include "core/numeric/variates.h"

#include "core/numeric/normal.h"

namespace accelife {

double normal_variate(Stream& stream) { return normal_deviate(stream.uniform()); }

// Marsaglia and Tsang (2000).
double log_gamma_variate(double shape, Stream& stream) {
  const double d = shape - 1.0 / 3;
  while (true) {
    const double z = normal_variate(stream);
    const double x = z / std::sqrt(9 * d);
    if (x <= -1) continue;
    const double log_v = 3 * std::log1p(x);
    if (-stream.exponential() < z * z / 2 + d * (log_v - std::expm1(log_v))) {
      return std::log(d) + log_v;
    }
  }
}

// A trial succeeds if its uniform is below the chance. The median of the uniforms is a beta
// variate, and settles half of the trials (Devroye, 1986, chapter X).
double binomial_variate(double trials, double chance, Stream& stream) {
  constexpr double kFewTrials = 32;
  double successes = 0;
  while (trials > kFewTrials && chance > 0 && chance < 1) {
    const double rank = std::ceil(trials / 2);
    const double below = log_gamma_variate(rank, stream);
    const double median = 1 / (1 + std::exp(log_gamma_variate(trials + 1 - rank, stream) - below));
    if (median < chance) {
      successes += rank;
      trials -= rank;
      chance = (chance - median) / (1 - median);
    } else {
      trials = rank - 1;
      chance /= median;
    }
  }
  if (!(chance > 0 && chance < 1)) return chance >= 1 ? successes + trials : successes;
  for (int trial = 0; trial < static_cast<int>(trials); ++trial) {
    successes += stream.uniform() < chance ? 1 : 0;
  }
  return successes;
}

}  // namespace accelife

// How well chains have mixed, as in Vehtari, Gelman, Simpson, Carpenter and Buerkner (2021).
#pragma once

#include <cstddef>
#include <vector>

#include "core/numeric/scalar.h"

namespace accelife {

// Each is NaN if the chains are too short to tell, or never moved.
struct Mixing {
  double rhat = kNaN;  // split and rank-normalised: the greater of the bulk's and the tails'
  double bulk_size = kNaN;
  double tail_size = kNaN;  // the lesser effective size of the 5% and the 95% quantiles
};

class MixingGauge {
 public:
  MixingGauge(std::size_t chains, std::size_t length);

  // Of one variable, whose draws come one chain after another.
  Mixing measure(const double* draws);

 private:
  struct Ranked {
    double time;  // the value, by the name that sort_by_time() knows
    std::size_t place;
  };

  void sort_halves(const double* draws);
  void fold();
  void write_scores();
  void write_indicators(double probability);
  struct Variances {
    double within;
    double total;
  };
  Variances centre_series();
  double effective_size(Variances variances) const;

  std::size_t chains_;
  std::size_t length_;
  std::size_t half_;
  std::vector<double> scores_;  // the normal score of each rank
  std::vector<Ranked> ranked_, spare_;
  std::vector<double> series_;  // one half of a chain after another
};

}  // namespace accelife

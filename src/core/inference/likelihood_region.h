// A profile bound is the extreme of a quantity over the region where the log-likelihood has dropped
// by at most z^2 / 2. In a small test that region may have several lobes.
#pragma once

#include <vector>

#include "core/fit/fitter.h"
#include "core/inference/ascent.h"

namespace accelife {

// A little within the range of a double, where derivatives can still be had.
constexpr Range kRangeOfLogarithms = {-690, 690};

// One to a thread.
class LikelihoodRegion {
 public:
  LikelihoodRegion(const Fitted& fitted, Executor& executor);

  // See Ascent for the arguments.
  Extreme extreme(const Link& link, double z, Range range, const Vector* hint = nullptr);

  // The links of a coefficient beyond which it has run away.
  Range range_of(int coefficient) const;

  double drop_at(const Vector& working) {
    return likelihood_.objective.value(working) - likelihood_.least;
  }

  Walls& walls() { return region_.walls(); }

  bool may_have_lobes() const { return fitter_.rugged({}) || is_bent(); }

 private:
  // A point from which another lobe may be reached, perhaps by holding a shape as it is there.
  struct Seed {
    Vector working;
    int held;
  };

  bool is_bent() const;
  void find_seeds(double goal);
  void add_seed(const Vector& working, int held = -1);
  void seed_from_starts();
  void seed_from_limit(const Mode& mode);
  void seed_from_tips();
  bool runs_to_limit(const Link& link, double z) const;

  Fitter fitter_;
  Region region_;
  Likelihood likelihood_;
  std::vector<Seed> seeds_;
  std::vector<Vector> near_limit_;  // the ridge's last two points, if the region holds them
  double seeded_goal_ = 0;
};

}  // namespace accelife

// Starting values, from lines through the log failure times.
#pragma once

#include <vector>

#include "core/fit/starts.h"
#include "core/model/kernel.h"

namespace accelife {

class Starter final : public Starts {
 public:
  // Also sets the coding's time scale, to the typical life at the centre of the stresses.
  void load(Coding& coding, const Sample& sample);

  double failures() const { return failures_; }

  // The first variants have common shapes. Each later one tilts one slope of a shape.
  int common_variants() const override { return mode_->traits().starts * (stepped_ ? 2 : 1); }
  int variants() const override { return common_variants() + 2 * static_cast<int>(tilts_.size()); }
  // From the least-squares line.
  Vector start(int variant) const override;

  // Working coefficients that outliers do not move, for the distance methods, which can ignore
  // them. Variant 0 follows the line of least absolute deviations, and each other one a line
  // through a few failures.
  Vector resistant_start(int variant);

 private:
  // Log life is `log_life` less the slopes times the coded stresses, in the user's time.
  struct Guess {
    Vector slopes;
    double log_life = 0;
    Sketch sketch = {0, 1, 1};
  };

  struct Tilt {
    int coefficient;
    double size;
  };

  double reach_of(int column, const Stresses& stresses) const;
  void collect(const Sample& sample);
  void fit_line(Guess& guess);
  void measure_scatter(Guess& guess);
  void measure_extent(const Guess& guess);
  void measure_middle(Guess& guess);
  Vector working_of(const Guess& guess, int variant) const;

  const double* column(int slope) const {
    return points_.column(mode_->rate().slopes[slope].column);
  }

  const Coding* coding_ = nullptr;
  const Mode* mode_ = nullptr;
  bool stepped_ = false;
  bool has_offset_ = false;
  int columns_ = 0;  // that the line has: under steps, late failures say nothing of their stress
  Points points_;    // weighted by their counts, and on the hazard by their failures
  Buffer weight_, residual_;
  Vector reach_;  // under a linear law, the largest size of each coded column
  std::vector<Tilt> tilts_;
  double failures_ = 0;
  double failed_share_ = 1;
  double earliest_ = 0;  // failure, over the typical life
  Guess least_squares_;
};

}  // namespace accelife

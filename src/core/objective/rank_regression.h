// Median-rank regression: the sum of squares of each failure's log time about the log quantile at
// its plotting position. The points are at those quantiles, so they move with the coefficients.
#pragma once

#include "core/model/kernel.h"
#include "core/model/unit_life.h"
#include "core/numeric/executor.h"
#include "core/objective/estimator.h"
#include "core/objective/ranks.h"

namespace accelife {

// Is log life a standard variate, shifted by the rate and scaled by the one shape, if any?
bool is_log_location_scale(const Family& family);

// It keeps pointers to the coding, to the stresses and to the executor.
class RankRegression final : public Function {
 public:
  // The family must be log-location-scale.
  void load(const CodedStresses& coded, const Ranks& ranks, const Estimator& estimator,
            Executor& executor);

  double value(const Vector& working) override;
  void expand(const Vector& working, Expansion& result) override;

  // Where the hazard jumps, so does the slope of a quantile that passes that time.
  bool has_corners() const { return has_corners_; }

 private:
  struct Term {
    std::size_t history;
    double weight;
    double log_time;
    double cumhaz;  // of its position
  };
  struct Quantile {
    double time;
    double bend;  // the slope of log(t h) in log t, under a changing stress
  };

  bool is_steady(std::size_t history) const;
  void condense_from(std::size_t first);
  double find_quantiles(const Model& model, std::size_t begin, bool with_bends);
  void add_derivatives(const Vector& working, std::size_t begin, Expansion& total);

  CodedStresses coded_{};
  Executor* executor_ = nullptr;
  std::vector<Term> terms_;
  double constant_ = 0;
  bool has_corners_ = false;

  std::vector<double> variates_;
  UnitLife life_;
  std::vector<Quantile> quantiles_;  // of the piece of the terms at hand
  Points points_;
  Buffer jets_;
  Scratch scratch_;
};

}  // namespace accelife

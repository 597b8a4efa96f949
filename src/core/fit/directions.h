// The directions in which one predictor's coefficients can move, and which units would notice. A
// failure holds the rate at its stress; a survivor would have it fall, and a left-censored unit
// would have it rise.
#pragma once

#include <utility>
#include <vector>

#include "core/fit/estimate.h"
#include "core/model/coding.h"

namespace accelife {

// It keeps pointers to its arguments. `bounds` is on the link scale.
class Directions {
 public:
  Directions(const Predictor& predictor, const Coding& coding, const Sample& sample,
             const Box& bounds);

  // Failures with a lower bound above 0; all failures; and survivors too.
  enum class Units : std::uint8_t { kTimedFailures, kFailures, kAll };

  // The directions that leave the fixed coefficients and these units' parameter as they are.
  std::vector<Vector> unseen_by(Units units) const;

  // Does every censored unit gain, or stay as it is, along a direction of the rate?
  bool only_gains(const Vector& direction) const;

  // The last slope that a direction moves, or else the intercept.
  Diagnosis blame(Problem problem, const Vector& direction) const;

  const Predictor& predictor() const { return predictor_; }
  const Subset& coefficients() const { return own_; }

  // The predictor's gradient at a row of the stresses.
  Vector design_row(std::size_t row) const;
  // The sum of x x' over the gradients of the fixed coefficients, and a way to add to it.
  Matrix gram_of_fixed() const;
  void add_outer(Matrix& gram, const Vector& x) const;

 private:
  bool reaches_full_rank(Units units, std::size_t stride, Matrix& gram) const;
  bool failed_early(std::size_t i) const;
  bool is_among(std::size_t i, Units units) const;
  std::pair<std::size_t, std::size_t> rows_of(std::size_t i, Units units) const;
  Vector held_by_fixing(int i) const;

  const Predictor& predictor_;
  const Coding& coding_;
  const Sample& sample_;
  const Box& bounds_;
  Subset own_;
};

}  // namespace accelife

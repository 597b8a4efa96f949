// The working scale, on which every fit and prediction is computed, since `a` may be 1e-200.
//
// Time is in units of a typical life T, and z = (x - centre) / scale for each stress column x. A
// predictor's working intercept w is its parameter's link at the centre, in those units, and its
// working slopes g belong to z. For the rate,
//
//   eta T = exp(w) r,   r = exp(g z + offset - its centre), or 1 + g z under a linear law.
//
// The *link* scale is the user's, with logarithms taken of the positive coefficients.
#pragma once

#include "core/data/history.h"
#include "core/data/sample.h"
#include "core/model/layout.h"
#include "core/optimize/function.h"

namespace accelife {

struct Coding {
  const Layout* layout = nullptr;
  double time_scale = 1;
  Vector centre;  // of each column
  Vector scale;

  // Centres and scales the columns of these stresses.
  void centre_on(const Stresses& stresses);

  double coded(const Stresses& stresses, std::size_t row, int column) const {
    return (stresses.columns[column][row] - centre[column]) / scale[column];
  }
  // g z + offset. It is a predictor's factor less 1 under a linear law, and otherwise its
  // logarithm.
  double combination(const Predictor& predictor, const Vector& working, const Stresses& stresses,
                     std::size_t row) const;
  // NaN or minus infinity where a linear law's rate is not positive.
  double log_factor(const Predictor& predictor, const Vector& working, const Stresses& stresses,
                    std::size_t row) const;
  double log_factor(const Predictor& predictor, const Vector& working, const Vector& columns) const;
  // A mode's parameters at a stress, in units of T. A shape that its law takes out of the family's
  // domain is held at the end of it, which is the nearest model for a replicate or a profile.
  Parameters parameters(const Mode& mode, const Vector& working, const Stresses& stresses,
                        std::size_t row) const;
  // The same at some columns, but with the rate's log factor as it is given.
  Parameters parameters(const Mode& mode, const Vector& working, const Vector& columns,
                        double rate_log_factor) const;
  // One parameter's link at a stress, in the user's time, and its gradient if one is asked for.
  double parameter_link(const Predictor& predictor, const Vector& working, const Stresses& stresses,
                        std::size_t row, Vector* gradient = nullptr) const;

  // Coefficient i on the link scale, and its gradient if one is asked for.
  double link(int i, const Vector& working, Vector* gradient = nullptr) const;
  Vector to_link(const Vector& working) const;
  Vector to_working(const Vector& link) const;
  // A link value of coefficient i on the working scale, or NaN if other coefficients enter.
  double working_alone(int i, double link) const;
  // Entry (i, j) is the derivative of working coefficient i in link coefficient j.
  void jacobian(const Vector& link, Matrix& result) const;
  // Re-expresses an expansion in the working coefficients as one in the link coefficients.
  void pull_back(const Vector& link, const Expansion& working, Expansion& result) const;
};

inline bool has_free_slope(const Predictor& predictor, const Box& bounds) {
  return std::any_of(predictor.slopes.begin(), predictor.slopes.end(),
                     [&](Slope slope) { return !bounds.fixed(slope.coefficient); });
}

struct Model {
  Coding coding;
  Vector working;

  const Layout& layout() const { return *coding.layout; }

  // Is a mode's rate positive and finite throughout a history?
  bool has_rates(const Mode& mode, const History& history) const;

  // Does every shape's law keep it within its family's domain, throughout a history?
  bool shapes_in_domain(const Stresses& stresses, std::size_t history) const;

  // Is `a` 0, as it is estimated to be from a test without failures? Life cannot take such a model.
  bool lacks_failures() const {
    return working[layout().modes()[0].rate().intercept] == -kInfinity;
  }
};

// The model with these link coefficients, coded so that nothing overflows.
Model model_from_link(const Layout& layout, const Vector& link);

}  // namespace accelife

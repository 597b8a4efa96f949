// The working scale, on which every fit and prediction is computed, since `a` may be 1e-200.
//
// Time is in units of a typical life T, and z = (x - centre) / scale for each stress column x. A
// predictor's working intercept w is its parameter's link at the centre, in those units, and its
// working slopes g belong to z. For the rate,
//
//   eta T = exp(w) r,   r = exp(g z + offset - its centre), or 1 + g z under a linear law.
//
// The *link* scale is the user's, with logarithms taken of the positive coefficients. Readings have
// a working scale too: see degradation.h.
#pragma once

#include "core/data/history.h"
#include "core/data/sample.h"
#include "core/model/layout.h"
#include "core/optimize/function.h"

namespace accelife {

struct Model;

struct Coding {
  const Layout* layout = nullptr;
  double time_scale = 1;
  Vector centre;  // of each column
  Vector scale;
  double batch_effect = 0;  // as far as no coefficient can hold it: see Model::in_batch()

  // What a mode's clock shows at the working time 1, as a logarithm.
  double log_clock(const Mode& mode) const {
    return std::log(time_scale) + (mode.on_time ? batch_effect : 0);
  }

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

  // In the user's time.
  double rate_at_centre(const Predictor& rate, const Vector& working) const;

  // Coefficient i on the link scale, and its gradient if one is asked for.
  double link(int i, const Vector& working, Vector* gradient = nullptr) const;
  Vector to_link(const Vector& working) const;
  Vector to_working(const Vector& link) const;
  // The working coefficients of a model that may be coded otherwise.
  Vector working_of(const Model& model) const;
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

  // The model within a batch that adds this to log r. The effect moves intercepts, or a clock.
  Model in_batch(double effect) const;
  // Is a mode's rate positive and finite throughout a history?
  bool has_rates(const Mode& mode, const History& history) const;

  // Of these modes, those for which that holds.
  ModeSet with_rates(ModeSet modes, const History& history) const;
  // Does every shape's law keep it within its family's domain, throughout a history?
  bool shapes_in_domain(const Stresses& stresses, std::size_t history,
                        ModeSet modes = kAllModes) const;

  // Is `a` 0, as it is estimated to be from a test without failures? Life cannot take such a model.
  bool lacks_failures() const {
    return working[layout().modes()[0].rate().intercept] == -kInfinity;
  }
};

inline bool operator==(const Model& x, const Model& y) {
  return x.working == y.working && x.coding.layout == y.coding.layout &&
         x.coding.time_scale == y.coding.time_scale && x.coding.centre == y.coding.centre &&
         x.coding.scale == y.coding.scale && x.coding.batch_effect == y.coding.batch_effect;
}

// Moves working coefficients as a batch's effect does.
void move_into_batch(const Layout& layout, double effect, Vector& working);
// Turns derivatives in the moved coefficients into those in the original ones. A Hessian of size 0
// is left alone.
void pull_out_of_batch(const Layout& layout, double effect, Vector& gradient, Matrix& hessian);

// The model with these link coefficients, coded so that nothing overflows.
Model model_from_link(const Layout& layout, const Vector& link);

}  // namespace accelife

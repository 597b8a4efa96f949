// The working scale, on which every fit and prediction is computed, since `a` may be 1e-200.
//
// Time is in units of a typical life T, and z = (x - centre) / scale for each stress column x.
// The working coefficients are w0, slopes g and the shapes, with
//
//   eta T = exp(w0) r,   r = exp(g z + offset - its centre), or 1 + g z under a linear law.
//
// A per-time shape is in units of 1 / T at the centre; other shapes are logged. The *link* scale
// is the user's, with logarithms taken of the positive coefficients.
#pragma once

#include "core/data/sample.h"
#include "core/model/form.h"
#include "core/optimize/function.h"

namespace accelife {

struct Coding {
  Form form;
  double time_scale = 1;
  Vector centre;
  Vector scale;
  double offset_centre = 0;

  // Centres and scales the columns of these stresses.
  void centre_on(const Stresses& stresses);

  double coded(const Stresses& stresses, std::size_t row, int column) const {
    return (stresses.columns[column][row] - centre[column]) / scale[column];
  }
  // r - 1 under a linear law, otherwise log r.
  double predictor(const Vector& working, const Stresses& stresses, std::size_t row) const;
  // NaN or minus infinity where a linear law's rate is not positive.
  double log_factor(const Vector& working, const Stresses& stresses, std::size_t row) const;
  // The family's parameters where log r has this value.
  Parameters parameters(const Vector& working, double log_factor) const;

  // Coefficient i on the link scale, and its gradient if one is asked for.
  double link(int i, const Vector& working, Vector* gradient = nullptr) const;
  Vector to_link(const Vector& working) const;
  Vector to_working(const Vector& link) const;
  // Entry (i, j) is the derivative of working coefficient i in link coefficient j.
  void jacobian(const Vector& link, Matrix& result) const;
  // Re-expresses an expansion in the working coefficients as one in the link coefficients.
  void pull_back(const Vector& link, const Expansion& working, Expansion& result) const;
};

struct Model {
  Coding coding;
  Vector working;

  // Is `a` 0, as it is estimated to be from a test without failures? Life cannot take such a model.
  bool lacks_failures() const { return working[0] == -kInfinity; }
};

// The model with these link coefficients, coded so that nothing overflows.
Model model_from_link(const Form& form, const Vector& link);

}  // namespace accelife

// The lists that R/bridge.R makes, as the core's types, and back. Stored objects may be damaged,
// so every length and index is checked. Views point into R's memory: keep the list alive.
#pragma once

#include <cmath>
#include <initializer_list>
#include <memory>
#include <string_view>
#include <vector>

#include "bind/r.h"
#include "core/fit/supports.h"
#include "core/inference/fitted.h"
#include "core/inference/interval.h"
#include "core/mcmc/mixing.h"

namespace accelife {

Rcpp::Function package_function(const char* name);

// Raises the package's error for a damaged object, unless the condition holds.
void require(bool condition, const char* what);

inline std::size_t length_of(SEXP x) { return static_cast<std::size_t>(Rf_xlength(x)); }
std::string_view string_of(SEXP x, const char* what);

// A list's element, or NULL.
SEXP field(SEXP list, const char* name);
double number_field(SEXP list, const char* name);
bool flag_field(SEXP list, const char* name);
// The position of a string among the choices.
int choice_field(SEXP list, const char* name, std::initializer_list<std::string_view> choices);
// Null if the element is NULL.
const double* numbers_field(SEXP list, const char* name, std::size_t length);
const int* integers_field(SEXP list, const char* name, std::size_t length, int least, int most);
std::vector<double> numbers_of(SEXP numbers);

Vector vector_of(SEXP numbers, int size);
Rcpp::NumericVector to_r(const Vector& vector);
Rcpp::NumericMatrix to_r(const Matrix& matrix);
// R prints the core's "no value" as NaN unless it is NA.
inline double or_missing(double value) { return std::isnan(value) ? NA_REAL : value; }

// One member of each row, as a column.
template <class Row, class Value>
Rcpp::NumericVector column_of(const std::vector<Row>& rows, Value Row::*part) {
  Rcpp::NumericVector values(rows.size());
  std::transform(rows.begin(), rows.end(), values.begin(),
                 [&](const Row& row) { return or_missing(static_cast<double>(row.*part)); });
  return values;
}

// Raises the package's error for a combination without a definition.
void require_support(const Layout& layout, const KnownData& data = {}, SEXP options = R_NilValue);

using OwnedLayout = std::unique_ptr<const Layout>;
OwnedLayout layout_of(SEXP form);

// A model with the layout that it points to.
class ModelFromR {
 public:
  explicit ModelFromR(SEXP model);

  const Model& get() const { return model_; }

 private:
  OwnedLayout layout_;
  Model model_;
};

Rcpp::List to_r(const Model& model);
// What R needs to word a fit without an estimate.
Rcpp::List to_r(const Diagnosis& diagnosis);
Rcpp::List to_r(const std::vector<Mixing>& mixing);
Box bounds_of(SEXP bounds, const Layout& layout);
Options options_of(SEXP options, const Layout& layout);
Stresses stresses_of(SEXP stresses, const Layout& layout);
// From their positions. NULL stands for all.
ModeSet modes_of(SEXP modes, const Layout& layout);
// `batches` has the rows of each batch that was tested.
std::vector<Quantity> quantities_of(SEXP quantities, const Layout& layout, const Stresses& stresses,
                                    const std::vector<Sample>& batches = {});
IntervalRequest request_of(SEXP request);
// Requires that a fit came with all that the request's method needs.
void require_for(const IntervalRequest& request, const Fitted& fitted);
StreamKey key_of(double seed);
// That of a replicate, which R counts from 1.
StreamKey key_from(double seed, double first);

// A sample with the stresses that it points to.
class SampleFromR {
 public:
  SampleFromR(SEXP sample, const Layout& layout);
  SampleFromR(const SampleFromR&) = delete;
  SampleFromR& operator=(const SampleFromR&) = delete;
  ~SampleFromR() = default;

  const Sample& get() const { return sample_; }

 private:
  Stresses stresses_;
  std::vector<int> history_;
  Sample sample_;
};

Design design_from(SEXP design, const Layout& layout);

// A model or a fit. The sample and the design are there if R sent them.
class FittedFromR {
 public:
  explicit FittedFromR(SEXP fitted);

  const Fitted& get() const { return fitted_; }
  const Layout& layout() const { return fitted_.model.layout(); }
  // They last as long as this does.
  std::vector<Quantity> quantities(SEXP groups, const Stresses& stresses) const {
    return quantities_of(groups, layout(), stresses, batches_);
  }

 private:
  ModelFromR model_;
  Fitted fitted_;
  std::unique_ptr<SampleFromR> sample_;
  BatchRows batch_rows_;
  std::vector<Sample> batches_;
  std::unique_ptr<Design> design_;
  std::unique_ptr<Draws> posterior_;
};

}  // namespace accelife

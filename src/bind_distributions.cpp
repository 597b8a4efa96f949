// The d, p, q, h and H functions.
#include "bind/convert.h"
#include "bind/families.h"
#include "core/family/distribution.h"

using namespace accelife;

// `arguments` holds x, eta and the shapes, which are recycled.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_distribution(SEXP request, Rcpp::List arguments, double length) {
  const SharedFamily owned = family_from(field(request, "dist"));
  const Family& family = *owned;
  const auto curve = static_cast<Curve>(
      choice_field(request, "curve", {"density", "cdf", "quantile", "hazard", "cumhaz"}));
  const Tail tail = {flag_field(request, "lower"), flag_field(request, "log")};
  require(arguments.size() == 1 + family.traits().parameters.size(), "arguments");
  const std::vector<Rcpp::NumericVector> columns(arguments.begin(), arguments.end());

  Rcpp::NumericVector result(static_cast<R_xlen_t>(length));
  for (R_xlen_t i = 0; i < result.size(); ++i) {
    std::array<double, 1 + kMostParameters> row = {};
    double missing = 0;  // the sum keeps NA apart from NaN, as base R does
    for (std::size_t j = 0; j < columns.size(); ++j) {
      row[j] = columns[j][i % columns[j].size()];
      if (std::isnan(row[j])) missing += row[j];
    }
    Parameters parameters = {std::log(row[1]), {}};
    std::copy(row.begin() + 2, row.end(), parameters.shape.begin());
    result[i] =
        std::isnan(missing) ? missing : distribution(family, curve, row[0], parameters, tail);
    if (i % 1000000 == 999999) Rcpp::checkUserInterrupt();
  }
  return result;
}

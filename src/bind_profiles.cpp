// What R needs to turn ramps and start-stop rows into histories.
#include <climits>

#include "bind/convert.h"
#include "core/data/ramp.h"
#include "core/data/unit_histories.h"

using namespace accelife;

// Where a ramp's nodes lie within a piece, and where their rows start, from 0 to 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_ramp_nodes() {
  return Rcpp::List::create(Rcpp::Named("at") = Rcpp::wrap(ramp_nodes()),
                            Rcpp::Named("start") = Rcpp::wrap(ramp_row_starts()));
}

// For each piece of a column at the nodes, the error of its polynomial and the range of its values.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_ramp_fit(SEXP column) {
  require(TYPEOF(column) == REALSXP && length_of(column) % kRampNodes == 0, "stresses");
  const auto pieces = static_cast<R_xlen_t>(length_of(column) / kRampNodes);
  Rcpp::NumericVector error(pieces), least(pieces), most(pieces);
  for (R_xlen_t k = 0; k < pieces; ++k) {
    const double* values = REAL_RO(column) + k * kRampNodes;
    const auto [low, high] = std::minmax_element(values, values + kRampNodes);
    error[k] = interpolation_error(values);
    least[k] = *low;
    most[k] = *high;
  }
  return Rcpp::List::create(Rcpp::Named("error") = error, Rcpp::Named("least") = least,
                            Rcpp::Named("most") = most);
}

// For each unit, the number of the one whose history it shares.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector core_shared_histories(SEXP steps) {
  const std::size_t units = length_of(field(steps, "end"));
  const std::size_t rows = length_of(field(steps, "start"));
  const int most = static_cast<int>(rows);
  const UnitSteps given = {units, integers_field(steps, "first", units + 1, 0, most),
                           numbers_field(steps, "start", rows),
                           integers_field(steps, "stress", rows, 1, INT_MAX),
                           numbers_field(steps, "end", units)};
  require(given.first != nullptr && given.stress != nullptr &&
              std::is_sorted(given.first, given.first + units + 1),
          "steps");
  const std::vector<std::size_t> longest = longest_continuations(given);
  Rcpp::IntegerVector numbers(longest.size());
  std::transform(longest.begin(), longest.end(), numbers.begin(),
                 [](std::size_t unit) { return static_cast<int>(unit) + 1; });
  return numbers;
}

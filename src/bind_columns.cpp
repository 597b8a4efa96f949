// Passes over long columns, which in R would cost as much as the fit.
#include <cstring>
#include <unordered_set>

#include "bind/convert.h"
#include "bind/families.h"
#include "core/numeric/sum.h"

using namespace accelife;

// The least and the greatest of some doubles or integers; NaN if one is missing.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_range(SEXP x) {
  require(TYPEOF(x) == REALSXP || TYPEOF(x) == INTSXP, "data");
  const R_xlen_t count = Rf_xlength(x);
  const auto scan = [count](const auto* values, auto is_missing) -> Rcpp::NumericVector {
    if (count == 0) return {kInfinity, -kInfinity};
    std::array least = {values[0], values[0], values[0], values[0]};
    std::array most = least;
    bool missing = false;
    in_four_lanes(count, [&](std::size_t i, int lane) {
      least[lane] = std::min(least[lane], values[i]);
      most[lane] = std::max(most[lane], values[i]);
      missing |= is_missing(values[i]);
    });
    if (missing) return {kNaN, kNaN};
    return {static_cast<double>(std::min({least[0], least[1], least[2], least[3]})),
            static_cast<double>(std::max({most[0], most[1], most[2], most[3]}))};
  };
  if (TYPEOF(x) == REALSXP) return scan(REAL_RO(x), [](double value) { return std::isnan(value); });
  return scan(INTEGER_RO(x), [missing = NA_INTEGER](int value) { return value == missing; });
}

// The position of the first entry that may differ from the first one; 0 if none does.
// [[Rcpp::export(rng = false)]]
double core_first_change(SEXP x) {
  const auto scan = [count = Rf_xlength(x)](const auto* values) -> double {
    const auto* change = std::adjacent_find(values, values + count, std::not_equal_to<>());
    return change == values + count ? 0 : static_cast<double>(change - values + 2);
  };
  switch (TYPEOF(x)) {
    case LGLSXP:
      return scan(LOGICAL_RO(x));
    case INTSXP:
      return scan(INTEGER_RO(x));
    case REALSXP:
      return scan(REAL_RO(x));
    case STRSXP:
      return scan(STRING_PTR_RO(x));
    default:
      return 1;
  }
}

// A logical vector, or one of 0 and 1, as integers. NULL for any other.
// [[Rcpp::export(rng = false)]]
SEXP core_indicator(SEXP x) {
  const int type = TYPEOF(x);
  if (Rf_isObject(x) == TRUE || (type != LGLSXP && type != INTSXP && type != REALSXP)) {
    return R_NilValue;
  }
  const R_xlen_t count = Rf_xlength(x);
  Rcpp::IntegerVector result = Rcpp::no_init(count);
  prefer_large_pages(result.begin(), count * sizeof(int));
  const auto copy = [count, to = result.begin()](const auto* from) {
    int others = 0;
    in_vectors(count, [&](std::size_t i) {
      to[i] = int{from[i] == 1};
      others |= int{from[i] != to[i]};
    });
    return others == 0;
  };
  const bool binary =
      type == REALSXP ? copy(REAL_RO(x)) : copy(type == INTSXP ? INTEGER_RO(x) : LOGICAL_RO(x));
  return binary ? SEXP(result) : R_NilValue;
}

// Each entry's rank among the distinct ones. NULL unless those are a few numbers, none missing.
// [[Rcpp::export(rng = false)]]
SEXP core_few_ranks(SEXP x) {
  const R_xlen_t count = Rf_xlength(x);
  const auto rank = [count](const auto* values, auto is_missing) -> SEXP {
    constexpr std::size_t kMostValues = 64;
    std::vector<std::decay_t<decltype(*values)>> seen;
    const auto place = [&](R_xlen_t i) {
      return std::lower_bound(seen.begin(), seen.end(), values[i]);
    };
    for (R_xlen_t i = 0; i < count; ++i) {
      if (is_missing(values[i]) || seen.size() > kMostValues) return R_NilValue;
      const auto at = place(i);
      if (at == seen.end() || *at != values[i]) seen.insert(at, values[i]);
    }
    Rcpp::IntegerVector ranks = Rcpp::no_init(count);
    for (R_xlen_t i = 0; i < count; ++i) ranks[i] = static_cast<int>(place(i) - seen.begin()) + 1;
    return ranks;
  };
  if (Rf_isObject(x) == TRUE && Rf_isFactor(x) == FALSE) return R_NilValue;
  if (TYPEOF(x) == REALSXP) return rank(REAL_RO(x), [](double value) { return std::isnan(value); });
  if (TYPEOF(x) != INTSXP) return R_NilValue;
  return rank(INTEGER_RO(x), [missing = NA_INTEGER](int value) { return value == missing; });
}

// The distinct strings that are neither missing nor blank, in the order of their bytes, which is
// the same in every locale.
// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector core_distinct_names(SEXP x) {
  require(TYPEOF(x) == STRSXP, "data");
  std::unordered_set<SEXP> seen = {NA_STRING};
  std::vector<SEXP> names;
  std::copy_if(STRING_PTR_RO(x), STRING_PTR_RO(x) + Rf_xlength(x), std::back_inserter(names),
               [&](SEXP name) {
                 return seen.insert(name).second &&
                        CHAR(name)[std::strspn(CHAR(name), " \t\n\v\f\r")] != '\0';
               });
  std::sort(names.begin(), names.end(),
            [](SEXP a, SEXP b) { return std::strcmp(CHAR(a), CHAR(b)) < 0; });
  return {names.begin(), names.end()};
}

// The logarithms of positive numbers.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_log(Rcpp::NumericVector x) {
  const Kernel& kernel = chosen_kernel();
  const auto count = static_cast<std::size_t>(x.size());
  Rcpp::NumericVector result = Rcpp::no_init(x.size());
  prefer_large_pages(result.begin(), count * sizeof(double));
  std::array<double, kBlock> block = {};
  for (std::size_t begin = 0; begin < count; begin += kBlock) {
    const std::size_t length = std::min(kBlock, count - begin);
    std::copy_n(x.begin() + begin, length, block.data());
    kernel.scale_times(block.data(), block.data(), padded(length), 1);
    std::copy_n(block.data(), length, result.begin() + begin);
  }
  return result;
}

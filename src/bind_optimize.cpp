// The optimisers on any function, so that they can be tested by themselves.
#include "bind/convert.h"
#include "core/optimize/nelder_mead.h"
#include "core/optimize/newton.h"

using namespace accelife;
using Rcpp::Named;

namespace {

// An R function whose value has the attributes `gradient` and `hessian`, as deriv() makes them.
class FunctionFromR final : public Function {
 public:
  explicit FunctionFromR(SEXP function) : function_(function) {}

  double value(const Vector& x) override { return Rcpp::as<double>(function_(to_r(x))); }

  void expand(const Vector& x, Expansion& result) override {
    const Rcpp::NumericVector found = function_(to_r(x));
    const std::vector<double> hessian = numbers_of(found.attr("hessian"));
    result.reset(x.size());
    require(static_cast<int>(hessian.size()) == x.size() * x.size(), "hessian");
    result.value = Rcpp::as<double>(found);
    result.gradient = vector_of(found.attr("gradient"), x.size());
    std::copy(hessian.begin(), hessian.end(), result.hessian.begin());
  }

 private:
  Rcpp::Function function_;
};

}  // namespace

// `settings` has `optimizer`, `lower`, `upper`, `plausible` (a reach), `tol` and `max_iter`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_minimise(SEXP objective, SEXP start, SEXP settings) {
  require(Rf_xlength(start) <= kMostCoefficients, "start");
  const int size = static_cast<int>(Rf_xlength(start));
  Box box;
  box.lower = vector_of(field(settings, "lower"), size);
  box.upper = vector_of(field(settings, "upper"), size);
  const Convergence convergence = {number_field(settings, "tol"),
                                   static_cast<int>(number_field(settings, "max_iter"))};
  FunctionFromR function(objective);
  const Box plausible(size, number_field(settings, "plausible"));
  const Minimum minimum =
      choice_field(settings, "optimizer", {"newton", "nelder-mead"}) == 0
          ? newton(function, vector_of(start, size), box, plausible, convergence)
          : nelder_mead(function, vector_of(start, size), 0.2, box, convergence);
  constexpr std::array<const char*, 6> kStops = {"converged", "out of iterations", "stuck",
                                                 "flat",      "runaway",           "not finite"};
  return Rcpp::List::create(Named("at") = to_r(minimum.at), Named("value") = minimum.value,
                            Named("stop") = kStops[static_cast<std::size_t>(minimum.stop)],
                            Named("iterations") = minimum.iterations,
                            Named("drift") = to_r(minimum.drift));
}

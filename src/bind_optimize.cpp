// The optimisers and the sampler on any function, so that they can be tested by themselves.
#include "bind/convert.h"
#include "core/mcmc/chains.h"
#include "core/optimize/nelder_mead.h"
#include "core/optimize/newton.h"

using namespace accelife;
using Rcpp::Named;

namespace {

// An R function whose value has the attributes `gradient` and `hessian`, as deriv() makes them.
class FunctionFromR final : public Target {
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

  double value_and_gradient(const Vector& x, Vector& gradient) override {
    const Rcpp::NumericVector found = function_(to_r(x));
    gradient = vector_of(found.attr("gradient"), x.size());
    return Rcpp::as<double>(found);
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

// The objective is minus a log density. There is a chain for each of `centres`, and its first guess
// is the standard normal about that.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_sample_density(SEXP objective, Rcpp::List centres, int length, double seed) {
  const auto size = static_cast<int>(centres.size() > 0 ? Rf_xlength(centres[0]) : 0);
  require(size > 0 && size <= kMostCoefficients && length > 0, "centres");
  FunctionFromR target(objective);
  std::vector<Gaussian> guesses(centres.size());
  std::vector<ChainStart> starts;
  for (Gaussian& guess : guesses) {
    guess = {vector_of(centres[static_cast<R_xlen_t>(starts.size())], size), Matrix(size)};
    for (int i = 0; i < size; ++i) guess.covariance(i, i) = 1;
    starts.push_back({&target, &guess});
  }
  Executor on_this_thread;
  const Chains chains = run_chains(starts, length, key_of(seed), on_this_thread);
  return Rcpp::List::create(Named("draws") = chains.variables, Named("mixed") = chains.mixed,
                            Named("mixing") = to_r(chains.mixing),
                            Named("divergences") = static_cast<double>(chains.divergences));
}

// Of one variable, with a column for each chain.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_mixing(Rcpp::NumericMatrix draws) {
  require(std::none_of(draws.begin(), draws.end(), [](double x) { return std::isnan(x); }) &&
              draws.size() > 0,
          "draws");
  return to_r(std::vector{MixingGauge(draws.ncol(), draws.nrow()).measure(draws.begin())});
}

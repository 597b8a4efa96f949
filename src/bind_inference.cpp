// Estimates with bounds, profiles and the bootstrap.
#include <optional>

#include "bind/convert.h"
#include "bind/families.h"
#include "bind/threads.h"
#include "core/inference/calibration.h"
#include "core/inference/percentiles.h"
#include "core/inference/profile.h"

using namespace accelife;
using Rcpp::Named;

namespace {

// Coefficients need no stresses.
Stresses stresses_or_none(SEXP stresses, const Layout& layout) {
  return Rf_isNull(stresses) ? Stresses() : stresses_of(stresses, layout);
}

// The bootstrap that a fit carries, if it is the one that is asked for.
std::optional<Draws> kept_bootstrap(SEXP kept, const Fitted& fitted,
                                    const IntervalRequest& request) {
  if (request.method != IntervalMethod::kBootstrap || Rf_isNull(kept)) return {};
  const IntervalRequest made = request_of(field(kept, "request"));
  if (made.reps != request.reps || made.key.seed != request.key.seed) return {};
  const double* saved = numbers_field(kept, "saved", made.reps * (1 + fitted.model.working.size()));
  require(saved != nullptr, "bootstrap");
  return Draws(coding_of_replicates(fitted), saved, made.reps);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_intervals(SEXP fitted_list, SEXP stresses_list, SEXP quantities_list,
                          SEXP request_list) {
  const FittedFromR fit(fitted_list);
  const Fitted& fitted = fit.get();
  const Stresses stresses = stresses_or_none(stresses_list, fit.layout());
  const IntervalRequest request = request_of(request_list);
  require_for(request, fitted);
  const std::vector<Quantity> quantities = fit.quantities(quantities_list, stresses);
  require_distribution(fitted.model, stresses, quantities);
  Threads threads;
  const auto kept = kept_bootstrap(field(fitted_list, "bootstrap"), fitted, request);
  const Intervals found =
      intervals(fitted, stresses, quantities, request, threads, {kept ? &*kept : nullptr});
  const auto column = [&](double Interval::*part) { return column_of(found.of, part); };
  return Rcpp::List::create(
      Named("estimate") = column(&Interval::estimate), Named("se") = column(&Interval::se),
      Named("lower") = column(&Interval::lower), Named("upper") = column(&Interval::upper),
      Named("link") = column(&Interval::link),
      Named("unsteady") = column_of(found.of, &Interval::unsteady),
      Named("failed") = static_cast<double>(found.failed_replicates));
}

// A row for each of a posterior's draws, and a column for each quantity or for its link.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_posterior_values(SEXP fitted_list, SEXP stresses_list,
                                          SEXP quantities_list, bool links) {
  const FittedFromR fit(fitted_list);
  const Draws* posterior = fit.get().posterior;
  require(posterior != nullptr && posterior->missing() == 0, "posterior");
  if (posterior == nullptr) return {};  // not reached, which an analyser cannot see
  const Stresses stresses = stresses_or_none(stresses_list, fit.layout());
  const std::vector<Quantity> quantities = fit.quantities(quantities_list, stresses);
  Rcpp::NumericMatrix values(static_cast<int>(posterior->size()),
                             static_cast<int>(quantities.size()));
  double* cell = values.begin();
  Evaluator evaluator(stresses);
  for (const Quantity& quantity : quantities) {
    Rcpp::checkUserInterrupt();
    for_each_link(*posterior, quantity, evaluator, [&](double link) {
      *cell++ = links ? link : within_range(quantity, fit.layout(), fit.get().bounds, link);
    });
  }
  return values;
}

// [[Rcpp::export(rng = false)]]
std::string core_calibration_basis(SEXP fitted_list) {
  const FittedFromR fit(fitted_list);
  require(fit.get().sample != nullptr, "data");
  constexpr std::array kNames = {"simulation", "rate", "profile"};
  return kNames[static_cast<std::size_t>(calibration_basis(fit.get()))];
}

// The test that calibrated bounds invert, of each quantity at a value of its link: the signed root,
// and the simulated chance of one as far out on that side.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_calibrated_test(SEXP fitted_list, SEXP stresses_list, SEXP quantities_list,
                                SEXP request_list, std::vector<double> links) {
  const FittedFromR fit(fitted_list);
  const Stresses stresses = stresses_or_none(stresses_list, fit.layout());
  const std::vector<Quantity> quantities = fit.quantities(quantities_list, stresses);
  const IntervalRequest request = request_of(request_list);
  require_for(request, fit.get());
  require(request.method == IntervalMethod::kCalibrated && fit.get().design != nullptr &&
              links.size() == quantities.size(),
          "request");
  Threads threads;
  JointLikelihood observed(1, threads);
  observed.resume(0, fit.get());
  Calibration calibration({&fit.get()}, request.reps, request.key, threads);
  std::vector<double> root, p_value;
  for (std::size_t i = 0; i < links.size(); ++i) {
    const Hypothesis found =
        hypothesis_of_value(observed, link_of(quantities[i], stresses), links[i]);
    root.push_back(or_missing(found.root));
    p_value.push_back(std::isnan(found.root) ? NA_REAL : calibration.p_value(found));
  }
  return Rcpp::List::create(Named("root") = root, Named("p_value") = p_value);
}

// The profile of one quantity near links that lead away from its estimate.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_profile(SEXP fitted_list, SEXP stresses_list, SEXP quantities_list, SEXP links) {
  const FittedFromR fit(fitted_list);
  const Stresses stresses = stresses_or_none(stresses_list, fit.layout());
  const std::vector<Quantity> quantities = fit.quantities(quantities_list, stresses);
  require(fit.get().sample != nullptr && fit.get().covariance.working.size() > 0, "data");
  require(quantities.size() == 1, "quantities");
  Threads threads;
  const JointLink link = link_of(quantities[0], stresses);
  std::vector<double> value, drop;
  for (const ProfilePoint& point : Profiler(fit.get(), link, threads).trace(numbers_of(links))) {
    value.push_back(point.converged ? from_link(quantities[0], fit.layout(), point.link) : NA_REAL);
    drop.push_back(point.converged ? point.drop : NA_REAL);
  }
  return Rcpp::List::create(Named("value") = value, Named("drop") = drop);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_bootstrap(SEXP fitted_list, int reps, double seed) {
  const FittedFromR fit(fitted_list);
  require(fit.get().design != nullptr && reps > 0, "design");
  Threads threads;
  const Bootstrap bootstrap(fit.get(), reps, key_of(seed), threads);
  Rcpp::NumericMatrix link(reps, fit.layout().size());
  Rcpp::CharacterVector problem(reps);
  Rcpp::LogicalVector at_edge(reps);
  Model model = bootstrap.draws().blank();
  for (int i = 0; i < reps; ++i) {
    const bool found = bootstrap.draws().load(i, model);
    for (int j = 0; j < link.ncol(); ++j) {
      link(i, j) = found ? fit.get().bounds.clamp(j, model.coding.link(j, model.working)) : NA_REAL;
    }
    problem[i] = name_of(bootstrap.problem(i));
    at_edge[i] = static_cast<int>(found && bootstrap.at_edge(i));
  }
  return Rcpp::List::create(Named("link") = link, Named("problem") = problem,
                            Named("at_bound") = at_edge);
}

// The replicates as core_intervals() takes them up again.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_saved_bootstrap(SEXP fitted_list, int reps, double seed) {
  const FittedFromR fit(fitted_list);
  require(fit.get().design != nullptr && reps > 0, "design");
  Threads threads;
  return Bootstrap(fit.get(), reps, key_of(seed), threads).draws().saved();
}

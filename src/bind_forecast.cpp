// Failures to come.
#include "bind/convert.h"
#include "bind/families.h"
#include "bind/threads.h"
#include "core/inference/forecast.h"

using namespace accelife;
using Rcpp::Named;

// `units` has the `history` (from 1), `age` and `count` of each group, and perhaps the `modes` that
// act.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_forecast(SEXP fitted_list, SEXP stresses_list, SEXP units_list,
                         const std::vector<double>& horizons, SEXP request_list) {
  const FittedFromR fit(fitted_list);
  const Stresses stresses = stresses_of(stresses_list, fit.layout());
  const IntervalRequest request = request_of(request_list);
  const bool repeatable = fit.get().sample != nullptr && fit.get().design != nullptr;
  require(fit.get().posterior != nullptr || (repeatable && request.reps > 0), "design");
  const std::vector<double> history = numbers_of(field(units_list, "history"));
  const std::vector<double> age = numbers_of(field(units_list, "age"));
  const std::vector<double> count = numbers_of(field(units_list, "count"));
  require(age.size() == history.size() && count.size() == history.size(), "units");
  std::vector<Survivors> units;
  for (std::size_t i = 0; i < history.size(); ++i) {
    require(history[i] >= 1 && history[i] <= static_cast<double>(stresses.histories) &&
                count[i] >= 0 && count[i] <= 1e15,
            "units");
    if (count[i] > 0) units.push_back({static_cast<std::size_t>(history[i]) - 1, age[i], count[i]});
  }
  require(!fit.get().options.maximises_likelihood() || fit.get().covariance.working.size() > 0,
          "covariance");
  const double furthest =
      horizons.empty() ? 0 : *std::max_element(horizons.begin(), horizons.end());
  for (const Survivors& group : units) {
    require_distribution(fit.get().model, stresses, group.history, group.age + furthest);
  }
  require(!fit.layout().has_batches() || (stresses.batch != nullptr && fit.get().sample != nullptr),
          "batch");
  const Fleet fleet = {stresses, units, modes_of(field(units_list, "modes"), fit.layout())};
  Threads threads;
  const Forecast found = forecast(fit.get(), fleet, horizons, request, threads);
  const auto column = [&](double Interval::*part) { return column_of(found.intervals.of, part); };
  return Rcpp::List::create(
      Named("estimate") = column(&Interval::estimate), Named("lower") = column(&Interval::lower),
      Named("upper") = column(&Interval::upper),
      Named("failed") = static_cast<double>(found.intervals.failed_replicates),
      Named("resampled") = found.resampled);
}

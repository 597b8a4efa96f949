// Fitting, and a fit's objective.
#include "bind/convert.h"
#include "bind/families.h"
#include "bind/threads.h"
#include "core/bayes/posterior.h"
#include "core/fit/link_scale.h"
#include "core/fit/walls.h"

using namespace accelife;
using Rcpp::Named;

namespace {

Rcpp::LogicalVector bits_to_r(std::uint64_t bits, int size) {
  Rcpp::LogicalVector flags(size);
  for (int i = 0; i < size; ++i) flags[i] = static_cast<int>(has_bit(bits, i));
  return flags;
}

// The margin takes in an estimate on a wall that has been rounded on its way through R.
bool is_beyond_wall(const Coding& coding, const Stresses& stresses, const Vector& link) {
  Walls walls;
  walls.set(coding, stresses);
  const Vector working = coding.to_working(link);
  const auto& predictors = coding.layout->predictors();
  return std::any_of(predictors.begin(), predictors.end(), [&](const Predictor* predictor) {
    return walls.least_slack(*predictor, working).room < -1e-9;
  });
}

Rcpp::List covariance_to_r(const Covariance& covariance, const Model& model) {
  const int size = model.working.size();
  Matrix derivative(size);
  for (int i = 0; i < size; ++i) {
    Vector gradient;
    model.coding.link(i, model.working, &gradient);
    for (int j = 0; j < size; ++j) derivative(i, j) = gradient[j];
  }
  Matrix link;
  sandwich(derivative, covariance.working, link);
  return Rcpp::List::create(Named("working") = to_r(covariance.working), Named("link") = to_r(link),
                            Named("unknown") = bits_to_r(covariance.unknown, size));
}

Rcpp::RObject wall_to_r(const ShapeOnWall& wall) {
  if (wall.coefficient < 0) return R_NilValue;
  return Rcpp::List::create(Named("coefficient") = wall.coefficient + 1, Named("side") = wall.side,
                            Named("row") = static_cast<double>(wall.row + 1));
}

Rcpp::List posterior_to_r(const Posterior& posterior) {
  const MixingStandard standard(posterior.draws.size());
  return Rcpp::List::create(
      Named("saved") = posterior.draws.saved(), Named("mixing") = to_r(posterior.mixing),
      Named("divergences") = static_cast<double>(posterior.divergences),
      Named("thinning") = static_cast<double>(posterior.thinning),
      Named("by_medians") = posterior.by_medians,
      Named("standard") = Rcpp::List::create(
          Named("rhat") = standard.most_rhat, Named("ess") = standard.least_size,
          Named("divergences") = static_cast<double>(standard.most_divergences)));
}

// The greatest share that has failed by time 0, under any of these histories.
double failed_at_zero(const Model& model, const Stresses& stresses) {
  const std::vector<Mode>& modes = model.layout().modes();
  const auto has_mass = [](const Mode& mode) { return mode.traits().mass_at_zero; };
  if (std::none_of(modes.begin(), modes.end(), has_mass) || model.lacks_failures()) return 0;
  double most = 0;
  UnitLife life;
  for (std::size_t history = 0; history < stresses.histories; ++history) {
    life.assign(model, stresses, history);
    if (life.valid()) most = std::max(most, life.cumhaz_at_zero());
  }
  return -std::expm1(-most);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit(SEXP form_list, SEXP sample_list, SEXP bounds_list, SEXP options_list) {
  const OwnedLayout owned = layout_of(form_list);
  const Layout& layout = *owned;
  const SampleFromR sample(sample_list, layout);
  const Options options = options_of(options_list, layout);
  // R words this one, since it can name the rows.
  if (const Support support = supports(layout, {nullptr, &sample.get()}, options.estimator);
      !support) {
    return Rcpp::List::create(Named("conflict") = support.conflict,
                              Named("mode") = static_cast<int>(support.mode) + 1);
  }
  Threads threads;
  Fitter fitter(threads);
  fitter.load(layout, sample.get(), bounds_of(bounds_list, layout));
  std::optional<Posterior> posterior;
  if (options.is_bayesian()) posterior = sample_posterior(fitter, options, {options.seed});
  Estimate estimate = posterior ? posterior->estimate : fitter.fit(options);
  const bool likelihood = options.maximises_likelihood();
  if (likelihood) fitter.allow_no_failures(estimate);
  const Diagnosis& diagnosis = estimate.diagnosis;
  if (!estimate.exists()) {
    Rcpp::List reason = to_r(diagnosis);
    reason["objective"] = estimate.objective;  // where the search ended, if there was one
    return reason;
  }
  const Model model = fitter.model(estimate);
  const Rcpp::RObject covariance =
      likelihood ? SEXP(covariance_to_r(fitter.covariance(estimate), model)) : R_NilValue;
  const Rcpp::RObject draws = posterior ? SEXP(posterior_to_r(*posterior)) : R_NilValue;
  return Rcpp::List::create(
      Named("problem") = name_of(diagnosis.problem), Named("coded") = to_r(model),
      Named("link") = to_r(model.coding.to_link(model.working)),
      Named("objective") = estimate.objective,
      Named("loglik") =
          0 - (likelihood ? estimate.objective : fitter.likelihood().value(model.working)),
      Named("covariance") = covariance, Named("iterations") = estimate.iterations,
      Named("on_lower") = bits_to_r(estimate.on_lower, layout.size()),
      Named("on_upper") = bits_to_r(estimate.on_upper, layout.size()),
      Named("on_grid_end") = estimate.on_grid_end != 0, Named("at_edge") = estimate.at_edge(),
      Named("vanishing_row") = static_cast<double>(estimate.vanishing_row + 1),
      Named("shape_on_wall") = wall_to_r(estimate.shape_on_wall),
      Named("limit_fits_better") = estimate.limit_fits_better,
      Named("limited_mode") = static_cast<int>(estimate.limited_mode) + 1,
      Named("failed_at_zero") = failed_at_zero(model, *sample.get().stresses),
      Named("grid_objective") = estimate.grid_objective, Named("posterior") = draws);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_code_model(SEXP form_list, SEXP link) {
  const OwnedLayout owned = layout_of(form_list);
  const Layout& layout = *owned;
  return to_r(model_from_link(layout, vector_of(link, layout.size())));
}

// The objective and its derivatives in the link coefficients.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_objective(SEXP fitted_list, SEXP link) {
  const FittedFromR fit(fitted_list);
  const Fitted& fitted = fit.get();
  require(fitted.sample != nullptr, "data");
  Threads threads;
  Fitter fitter(threads);
  fitter.reload(fitted.model.coding, *fitted.sample, fitted.bounds);
  const int size = fit.layout().size();
  OnLinkScale objective(fitter.objective(fitted.options.estimator), fitter.coding(),
                        Vector(size, 1));
  const Vector at = vector_of(link, size);
  Expansion there = {kInfinity, Vector(size, kNaN), Matrix(size, kNaN)};
  if (!is_beyond_wall(fitter.coding(), *fitted.sample->stresses, at)) objective.expand(at, there);
  return Rcpp::List::create(Named("value") = there.value, Named("gradient") = to_r(there.gradient),
                            Named("hessian") = to_r(there.hessian));
}

// Each row's mean adjusted rank, the units at its level and its plotting position. Rows tied with
// earlier ones take the later ranks; a survivor has none.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_ranks(SEXP fitted_list) {
  const FittedFromR fit(fitted_list);
  require(fit.get().sample != nullptr, "data");
  const std::vector<RowRank> ranks = rank_rows(*fit.get().sample);
  const auto rows = static_cast<R_xlen_t>(ranks.size());
  Rcpp::NumericVector rank(rows, NA_REAL), position(rows, NA_REAL), units(rows);
  for (R_xlen_t i = 0; i < rows; ++i) {
    units[i] = ranks[i].units;
    if (std::isnan(ranks[i].mean)) continue;
    rank[i] = ranks[i].mean;
    position[i] = fit.get().options.estimator.position(ranks[i].mean, ranks[i].units);
  }
  return Rcpp::List::create(Named("rank") = rank, Named("units") = units,
                            Named("position") = position);
}

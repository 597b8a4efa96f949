// Expected information, what a plan is judged by, and the search for several stresses.
#include "bind/convert.h"
#include "bind/families.h"
#include "bind/threads.h"
#include "core/inference/information.h"
#include "core/inference/precision.h"
#include "core/inference/quantity.h"
#include "core/inference/yield.h"
#include "core/plan/search.h"

using namespace accelife;
using Rcpp::Named;

namespace {

std::vector<Vector> target_columns(const Rcpp::NumericMatrix& targets) {
  const int size = targets.nrow();
  require(size <= kMostCoefficients, "coefficients");
  std::vector<Vector> columns(targets.ncol(), Vector(size));
  for (int j = 0; j < targets.ncol(); ++j) std::copy_n(&targets(0, j), size, columns[j].begin());
  return columns;
}

Rcpp::List plan_levels_to_r(const PlanLevels& levels, int stresses) {
  const int count = static_cast<int>(levels.size());
  Rcpp::NumericMatrix position(count, stresses);
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < stresses; ++j) position(i, j) = levels[i].position[j];
  }
  return Rcpp::List::create(Named("position") = position,
                            Named("share") = column_of(levels, &PlanLevel::share),
                            Named("rule") = column_of(levels, &PlanLevel::rule));
}

PlanLevels plan_levels_of(SEXP list, int stresses) {
  const std::size_t count = length_of(field(list, "share"));
  const auto column = [&](const char* name, std::size_t width = 1) {
    const double* values = numbers_field(list, name, count * width);
    require(values != nullptr, name);
    return values;
  };
  PlanLevels levels(count);
  for (std::size_t i = 0; i < count; ++i) {
    PlanLevel& level = levels[i];
    for (int j = 0; j < stresses; ++j) {
      const double x = column("position", stresses)[i + j * count];
      level.pinned = !std::isnan(x);
      level.position.push_back(level.pinned ? x : 0.5);
    }
    level.share = column("share")[i];
    level.least = column("least")[i];
    level.most = column("most")[i];
    level.rule = static_cast<int>(column("rule")[i]);
  }
  return levels;
}

}  // namespace

// The model coded on these stresses, with the derivatives between its working and link scales.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_recode(SEXP model_list, SEXP stresses_list) {
  const ModelFromR owned(model_list);
  const Model& given = owned.get();
  const Stresses stresses = stresses_of(stresses_list, given.layout());
  require(stresses.histories > 0, "stresses");
  const Model model = recoded(given, stresses);
  const Vector link = given.coding.to_link(given.working);
  Matrix jacobian;
  model.coding.jacobian(link, jacobian);
  Rcpp::NumericMatrix gradients(link.size(), link.size());
  for (int i = 0; i < link.size(); ++i) {
    Vector gradient;
    model.coding.link(i, model.working, &gradient);
    gradients.column(i) = to_r(gradient);
  }
  return Rcpp::List::create(Named("coded") = to_r(model), Named("link") = to_r(link),
                            Named("jacobian") = to_r(jacobian), Named("gradients") = gradients);
}

// The working information, as a column for each cohort or one for them all.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_information(SEXP model_list, SEXP design_list, bool each) {
  const ModelFromR owned(model_list);
  const Model& model = owned.get();
  const Design design = design_from(design_list, model.layout());
  require_distribution(model, design);
  const int size = model.working.size();
  Rcpp::NumericMatrix result(size * size, each ? static_cast<int>(design.cohorts.size()) : 1);
  Threads threads;
  RiskSet risk;
  double* column = result.begin();
  for (const Cohort& cohort : design.cohorts) {
    threads.poll();
    const Matrix own = expected_information(model, design, cohort, risk, threads);
    std::transform(own.begin(), own.end(), column, column, std::plus<>());
    if (each) column += result.nrow();
  }
  return result;
}

// Each cohort's failures between two times.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_yield(SEXP model_list, SEXP design_list, double from, double to) {
  const ModelFromR owned(model_list);
  const Model& model = owned.get();
  const Design design = design_from(design_list, model.layout());
  Threads threads;
  std::vector<double> failures, none;
  for (const Cohort& cohort : design.cohorts) {
    const Yield yield = expected_yield(model, design, cohort, from, to, threads);
    failures.push_back(yield.failures);
    none.push_back(yield.chance_of_none);
  }
  return Rcpp::List::create(Named("expected_failures") = failures, Named("p_no_failure") = none);
}

// One quantity on its link scale, with its working gradient.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_link(SEXP model_list, SEXP stresses_list, SEXP quantities_list) {
  const ModelFromR owned(model_list);
  const Model& model = owned.get();
  const Stresses stresses = stresses_of(stresses_list, model.layout());
  const std::vector<Quantity> wanted = quantities_of(quantities_list, model.layout(), stresses);
  require(wanted.size() == 1, "quantities");
  require_distribution(model, stresses, wanted);
  Vector gradient;
  const double link = Evaluator(stresses).estimate(model, wanted[0], &gradient);
  return Rcpp::List::create(Named("link") = link, Named("gradient") = to_r(gradient));
}

// The log determinant of the information, and the summed variance of the targets' columns.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_precision(Rcpp::NumericVector information, Rcpp::NumericMatrix targets) {
  const int size = targets.nrow();
  require(size <= kMostCoefficients && information.size() == R_xlen_t{size} * size, "coefficients");
  Matrix matrix(size);
  std::copy(information.begin(), information.end(), matrix.begin());
  const Precision precision = precision_of(matrix, target_columns(targets));
  return {precision.log_determinant, precision.variance};
}

// The best levels in a cube of stresses. Only R can turn a stress into a law's columns, so `inform`
// gives the information of levels, a column for each. `given` is NULL for any number of levels;
// those of its levels that have a position keep it.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_best_levels(Rcpp::Function inform, SEXP aim_list, SEXP given) {
  const Rcpp::NumericMatrix targets(field(aim_list, "targets"));
  const PlanAim aim = {target_columns(targets), number_field(aim_list, "spread")};
  const std::size_t entries = static_cast<std::size_t>(targets.nrow()) * targets.nrow();
  PlanSpace space;
  space.stresses = static_cast<int>(number_field(aim_list, "stresses"));
  space.proportional = flag_field(aim_list, "proportional");
  space.evaluate = [&](PlanLevels& levels) {
    const Rcpp::NumericVector found = inform(plan_levels_to_r(levels, space.stresses));
    require(length_of(found) == entries * levels.size(), "information");
    for (std::size_t i = 0; i < levels.size(); ++i) {
      levels[i].unit = Information(found.begin() + i * entries, entries);
    }
  };
  const FoundLevels found =
      Rf_isNull(given) ? best_free_levels(space, aim)
                       : best_given_levels(space, aim, plan_levels_of(given, space.stresses));
  Rcpp::List result = plan_levels_to_r(found.levels, space.stresses);
  result["converged"] = found.converged;
  return result;
}

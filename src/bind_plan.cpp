// Expected information, and what a plan is judged by.
#include "bind/convert.h"
#include "bind/families.h"
#include "bind/threads.h"
#include "core/inference/information.h"
#include "core/inference/precision.h"
#include "core/inference/quantity.h"
#include "core/inference/yield.h"

using namespace accelife;
using Rcpp::Named;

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
  double* column = result.begin();
  for (const Cohort& cohort : design.cohorts) {
    threads.poll();
    const Matrix own = expected_information(model, design, cohort, threads);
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
  std::vector<Vector> gradients(targets.ncol(), Vector(size));
  for (int j = 0; j < targets.ncol(); ++j) std::copy_n(&targets(0, j), size, gradients[j].begin());
  const Precision precision = precision_of(matrix, std::move(gradients));
  return {precision.log_determinant, precision.variance};
}

// What R reads from the core about the kernels, the families and a model's coefficients.
#include "bind/convert.h"

using namespace accelife;
using Rcpp::Named;

namespace {

// A coefficient's name, but for the label of its column.
std::string stem_of(const Coefficient& coefficient) {
  const Predictor& predictor = *coefficient.predictor;
  const std::string parameter = predictor.parameter->name;
  if (coefficient.is_intercept()) return predictor.is_rate() ? "a" : parameter;
  const char* own = coefficient.role == Role::kSlope ? "c" : "accel";
  return predictor.is_rate() ? own : parameter + "_" + own;
}

bool has_several_slopes(const Layout& layout, const Predictor& predictor) {
  return predictor.slopes.size() > 1 && layout.role_of(predictor.slopes[1].column) == Role::kSlope;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector core_kernels() {
  Rcpp::CharacterVector names;
  for (const Kernel* kernel : runnable_kernels()) names.push_back(kernel->name());
  return names;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_families() {
  Rcpp::List families;
  for (const Family* family : runnable_kernels()[0]->families()) {
    const Traits& traits = family->traits();
    Rcpp::CharacterVector shapes, timed;
    Rcpp::NumericVector lower, upper, least, most;
    for (int k = 1; k < traits.parameters.size(); ++k) {
      const Parameter& shape = traits.parameters[k];
      shapes.push_back(shape.name);
      if (shape.time_power != 0) timed.push_back(shape.name);
      lower.push_back(shape.bounds.lower);
      upper.push_back(shape.bounds.upper);
      least.push_back(shape.domain.lower);
      most.push_back(shape.domain.upper);
    }
    const Limit& limit = traits.limit;
    families[traits.name] = Rcpp::List::create(
        Named("name") = traits.name, Named("label") = traits.label,
        Named("formula") = traits.formula, Named("shapes") = shapes, Named("lower") = lower,
        Named("upper") = upper, Named("least") = least, Named("most") = most,
        Named("per_time") = traits.has_timed_shape(), Named("timed_shapes") = timed,
        Named("limit_shape") = limit.vanishing > 0 ? traits.parameters[limit.vanishing].name : "",
        Named("simpler") = limit.simpler);
  }
  return families;
}

// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector core_conflicts() {
  const std::vector<const char*> names = conflict_names();
  return {names.begin(), names.end()};
}

// The table of a form's coefficients: see about_coefficients() in R. Each slope has a label.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_coefficients(SEXP form, SEXP labels) {
  const OwnedLayout layout = layout_of(form);
  const int size = layout->size();
  Rcpp::CharacterVector names(size), full(size), parameter(size), role(size);
  Rcpp::LogicalVector logged(size);
  Rcpp::NumericVector lower(size), upper(size), least(size), most(size);
  constexpr std::array kRoles = {"intercept", "slope", "accel"};
  for (int i = 0, labelled = 0; i < size; ++i) {
    const Coefficient& coefficient = (*layout)[i];
    const std::string stem = stem_of(coefficient);
    names[i] = stem;
    full[i] = stem;
    if (coefficient.role == Role::kSlope) {
      require(TYPEOF(labels) == STRSXP && labelled < Rf_xlength(labels), "law");
      SEXP label = STRING_ELT(labels, labelled++);
      full[i] = Rf_mkCharCE((stem + "_" + CHAR(label)).c_str(), Rf_getCharCE(label));
      if (has_several_slopes(*layout, *coefficient.predictor)) names[i] = full[i];
    }
    parameter[i] = coefficient.predictor->parameter->name;
    role[i] = kRoles[static_cast<std::size_t>(coefficient.role)];
    logged[i] = static_cast<int>(coefficient.logged);
    lower[i] = coefficient.bounds().lower;
    upper[i] = coefficient.bounds().upper;
    least[i] = coefficient.domain().lower;
    most[i] = coefficient.domain().upper;
  }
  return Rcpp::List::create(Named("names") = names, Named("full") = full,
                            Named("parameter") = parameter, Named("role") = role,
                            Named("logged") = logged, Named("lower") = lower,
                            Named("upper") = upper, Named("least") = least, Named("most") = most);
}

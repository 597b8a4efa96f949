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

// The table of a form's coefficients: see about_coefficients() in R.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_coefficients(SEXP form) {
  const OwnedLayout layout = layout_of(form);
  const int size = layout->size();
  Rcpp::CharacterVector stem(size), parameter(size), role(size);
  Rcpp::LogicalVector logged(size), lone(size);
  Rcpp::NumericVector lower(size), upper(size), least(size), most(size);
  constexpr std::array kRoles = {"intercept", "slope", "accel"};
  for (int i = 0; i < size; ++i) {
    const Coefficient& coefficient = (*layout)[i];
    const std::vector<Slope>& slopes = coefficient.predictor->slopes;
    const auto alike = [&](Slope other) {
      return layout->role_of(other.column) == coefficient.role;
    };
    stem[i] = stem_of(coefficient);
    parameter[i] = coefficient.predictor->parameter->name;
    role[i] = kRoles[static_cast<std::size_t>(coefficient.role)];
    logged[i] = static_cast<int>(coefficient.logged);
    lone[i] = static_cast<int>(std::count_if(slopes.begin(), slopes.end(), alike) <= 1);
    lower[i] = coefficient.bounds().lower;
    upper[i] = coefficient.bounds().upper;
    least[i] = coefficient.domain().lower;
    most[i] = coefficient.domain().upper;
  }
  return Rcpp::List::create(Named("names") = stem, Named("parameter") = parameter,
                            Named("role") = role, Named("lone") = lone, Named("logged") = logged,
                            Named("lower") = lower, Named("upper") = upper, Named("least") = least,
                            Named("most") = most);
}

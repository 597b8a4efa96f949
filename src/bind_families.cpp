// What R reads from the core about the kernels, the families and a model's coefficients.
#include "bind/convert.h"
#include "bind/families.h"
#include "core/bayes/propriety.h"
#include "core/family/taped_families.h"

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

// See R/family.R.
Rcpp::List traits_to_r(const Traits& traits, bool compiled) {
  Rcpp::CharacterVector shapes, timed;
  Rcpp::IntegerVector time_powers;
  Rcpp::NumericVector lower, upper, least, most;
  for (int k = 1; k < traits.parameters.size(); ++k) {
    const Parameter& shape = traits.parameters[k];
    shapes.push_back(shape.name);
    if (shape.time_power != 0) {
      timed.push_back(shape.name);
      time_powers.push_back(shape.time_power);
    }
    lower.push_back(shape.bounds.lower);
    upper.push_back(shape.bounds.upper);
    least.push_back(shape.domain.lower);
    most.push_back(shape.domain.upper);
  }
  const Limit& limit = traits.limit;
  return Rcpp::List::create(
      Named("name") = traits.name, Named("label") = Rcpp::String(traits.label, CE_UTF8),
      Named("formula") = traits.formula, Named("shapes") = shapes, Named("lower") = lower,
      Named("upper") = upper, Named("least") = least, Named("most") = most,
      Named("per_time") = !traits.rate_scales_time(), Named("timed_shapes") = timed,
      Named("time_powers") = time_powers, Named("has_clock") = traits.has_clock,
      Named("mass_at_zero") = traits.mass_at_zero, Named("compiled") = compiled,
      Named("limit_shape") = limit.vanishing > 0 ? traits.parameters[limit.vanishing].name : "",
      Named("simpler") = limit.simpler);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector core_kernels() {
  Rcpp::CharacterVector names;
  for (const Kernel* kernel : runnable_kernels()) names.push_back(kernel->name());
  return names;
}

// The built-in families, by name.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_families() {
  Rcpp::List families;
  for (const Family* family : runnable_kernels()[0]->families()) {
    families[family->traits().name] = traits_to_r(family->traits(), true);
  }
  for (const BuiltInFormula& formula : built_in_formulas()) {
    families[formula.traits.name] = traits_to_r(formula.traits, false);
  }
  return families;
}

// Likewise the lives that the processes of degradation give.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_passages() {
  Rcpp::List families;
  for (const Process process :
       {Process::kDestructive, Process::kPath, Process::kWiener, Process::kGamma}) {
    const Traits traits = passage_formula(process, true).traits;
    families[traits.name] = traits_to_r(traits, false);
  }
  return families;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_family(SEXP recipe) { return traits_to_r(family_from(recipe)->traits(), false); }

// What a recipe for a formula still lacks, and the `flaw` of one that is nowhere a distribution.
// The plain kernel is the same on every processor.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_try_formula(SEXP recipe) {
  const UsersFormula given = users_formula_of(recipe);
  const Kernel& kernel = *runnable_kernels().back();
  const auto [habits, flaw] = try_formula({kernel, kernel}, given);
  const int* powers = habits.time_powers.data();
  return Rcpp::List::create(
      Named("flaw") = to_r(Flaw{flaw}),
      Named("habits") = Rcpp::List::create(
          Named("has_clock") = habits.has_clock,
          Named("time_powers") = Rcpp::IntegerVector(powers, powers + given.shapes.size()),
          Named("fails_at_zero") = habits.fails_at_zero,
          Named("mass_at_zero") = habits.mass_at_zero, Named("rate_hastens") = habits.rate_hastens,
          Named("has_background") = habits.has_background));
}

// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector core_conflicts() {
  const std::vector<const char*> names = conflict_names();
  return {names.begin(), names.end()};
}

// For each of a form's coefficients: whatever the data, would a flat prior give no posterior?
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector core_needs_prior(SEXP form) {
  const OwnedLayout layout = layout_of(form);
  Rcpp::LogicalVector needs(layout->size());
  for (int i = 0; i < layout->size(); ++i) needs[i] = static_cast<int>(needs_prior((*layout)[i]));
  return needs;
}

// The table of a form's coefficients: see about_coefficients() in R. Each slope has a label.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_coefficients(SEXP form, SEXP labels) {
  const OwnedLayout layout = layout_of(form);
  const int size = layout->size();
  Rcpp::CharacterVector names(size), full(size), parameter(size), role(size);
  Rcpp::LogicalVector logged(size), squared(size), deviation(size);
  Rcpp::IntegerVector mode(size);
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
    squared[i] = static_cast<int>(coefficient.squared());
    const Quantity quantity = {Kind::kCoefficient, static_cast<std::size_t>(i)};
    deviation[i] = static_cast<int>(is_deviation(quantity, *layout));
    mode[i] = layout->mode_of(i) + 1;
    lower[i] = coefficient.bounds().lower;
    upper[i] = coefficient.bounds().upper;
    least[i] = coefficient.domain().lower;
    most[i] = coefficient.domain().upper;
  }
  return Rcpp::List::create(
      Named("names") = names, Named("full") = full, Named("parameter") = parameter,
      Named("role") = role, Named("logged") = logged, Named("lower") = lower,
      Named("upper") = upper, Named("least") = least, Named("most") = most,
      Named("squared") = squared, Named("deviation") = deviation, Named("mode") = mode);
}

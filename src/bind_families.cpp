// What R reads from the core about the kernels and the families.
#include "bind/convert.h"

using namespace accelife;
using Rcpp::Named;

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
        Named("fails_at_zero") = traits.fails_at_zero,
        Named("limit_shape") = limit.vanishing > 0 ? traits.parameters[limit.vanishing].name : "",
        Named("simpler") = limit.simpler);
  }
  return families;
}

// Families from R's names and recipes: see R/family.R.
#pragma once

#include <string_view>

#include "bind/r.h"
#include "core/data/design.h"
#include "core/family/users.h"
#include "core/inference/quantity.h"
#include "core/model/kernel.h"

namespace accelife {

// The kernel that options(accelife.kernel) names, or else the fastest.
const Kernel& chosen_kernel();

// From a built-in family's name, or from a recipe.
SharedFamily family_from(SEXP recipe);

SharedFamily built_in(std::string_view name);
SharedFamily passage_family(Process process, bool rising);

UsersFormula users_formula_of(SEXP recipe);

Rcpp::List to_r(const Flaw& flaw);

// These raise the package's error if a user's formula is no distribution where it is to be used.
void require_distribution(const Model& model, const Stresses& stresses, std::size_t history,
                          double until);
void require_distribution(const Model& model, const Design& design);
void require_distribution(const Model& model, const Stresses& stresses,
                          const std::vector<Quantity>& quantities);

}  // namespace accelife

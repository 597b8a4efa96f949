#' Tests of fit with all levels pooled
#'
#' Each unit's time becomes `u = F(t)` under its own stress, which is uniform if the model holds.
#' `D(u)` is the Kaplan-Meier distribution function of all `N` units, minus `u`. It is followed up
#' to the largest `u`, or to 1 if no unit survived that.
#'
#' | `test` | Statistic |
#' |---|---|
#' | `"ks"` | Kolmogorov-Smirnov: the largest absolute `D` |
#' | `"cvm"` | Cramer-von Mises: `N` times the integral of `D^2` |
#' | `"ad"` | Anderson-Darling: the same, weighted by `1 / (u (1 - u))`, which stresses the tails |
#'
#' The p-values allow for the estimated coefficients: the test is repeated as in [alt_boot()], and
#' each replicate is measured against its own refit. Left censoring, intervals and late entry are
#' refused.
#'
#' @inheritParams alt_ks
#' @return A `data.frame` of `test`, `statistic`, `p_boot` and `n_boot`, the number of replicates
#'   that have an estimate. For stress and strength, a first column names the `sample`: each one
#'   that has its own fit, or `"both"` if they share one.
#' @seealso [alt_ks()] for each level, and [anova.alt_fit()] for the shape and the stress law.
#' @examples
#' alt_gof(alt_fit(time ~ power(density), pump_motor, dist = "gompertz"))
#' @export
alt_gof <- function(fit, reps = 999, seed = 1, ...) UseMethod("alt_gof")

#' @export
alt_gof.default <- function(fit, reps = 999, seed = 1, ...) abort_not_fit()

#' @export
alt_gof.alt_fit <- function(fit, reps = 999, seed = 1, ...) {
  check_no_dots(...)
  fit <- lives_to_check(fit, "`alt_gof()`")
  found <- test_distances(fit, test_levels(fit$test), pooled = TRUE, reps, seed)
  new_table(c(list(test = c("ks", "cvm", "ad")), found[c("statistic", "p_boot", "n_boot")]))
}

#' A fit's distances from its data, with their bootstrap p-values
#' @param fit An `alt_fit`.
#' @param levels The result of [test_levels()].
#' @param pooled `logical(1)`: the three pooled distances, or one for each level?
#' @param reps,seed The user's choices.
#' @noRd
test_distances <- function(fit, levels, pooled, reps, seed) {
  if (!is.null(censoring <- unranked_censoring(fit$test$response))) {
    abort_input(
      "This test has no definition under ", censoring, ". ",
      "Check the model with `anova()` and `alt_compare()`."
    )
  }
  reps <- check_count(reps, "reps", least = 0)
  check_limit(reps, "replicates", "Use fewer `reps`.")
  if (reps > 0) {
    failures <- count_failures(fit$test$response)
    check_limit(failures, "failures to simulate", "`reps = 0` gives the statistics alone.")
  }
  seed <- resolve_seed(seed)
  if (!fit$converged) {
    warn("accelife_not_converged", "The fit did not converge, so its tests cannot be trusted.")
  }
  sampled <- with_sample(fit, levels, design = reps > 0)
  found <- within_memory(core_test_distances(sampled, pooled, reps, seed))
  report_failed_replicates(found$failed, reps)
  found
}

#' Refuse to check what is not a fit
#' @noRd
abort_not_fit <- function() abort_input("`fit` must come from `alt_fit()`.")

#' Check a fit whose lives are to be held against it, and drop the rows that have none
#' @param fit Any object.
#' @inheritParams check_of_lives
#' @noRd
lives_to_check <- function(fit, what) {
  remedy <- "Use `anova()`, `AIC()` and `plot(fit, \"residuals\")`."
  without_empty_rows(check_checkable(check_of_lives(check_fit(fit), what, remedy)))
}

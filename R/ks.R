#' Kolmogorov-Smirnov test at each stress level
#'
#' Measures the largest gap between the fitted distribution and each level's own. Where a level has
#' survivors, the gap is to its Kaplan-Meier curve, up to its last failure. Under steps a level is a
#' profile, and with batches each batch has its own. Left censoring, intervals and late entry are
#' refused.
#'
#' Judge the fit by `p_boot`. The classical p-values take the fitted distribution as known in
#' advance, so they are too large: on exponential samples of 20 they reject about 1% at the 5%
#' level. `p_boot` repeats the test as [alt_boot()] does, and measures each replicate against its
#' own refit. Random withdrawals make it a little cautious: with a third of each level's 20 units
#' withdrawn, it rejects about 4%.
#'
#' @param fit An `alt_fit`, or a [stress_strength()] that was fitted to samples.
#' @param reps `numeric(1)`: the number of replicates. With 0, `p_boot` is `NA`.
#' @param seed `numeric(1)`, or `NULL` to take one from R's generator.
#' @param ... Unused.
#' @return A `data.frame` with a row for each level:
#' * the stresses, or for stress and strength the `sample`;
#' * the numbers of units (`n`) and `failures`;
#' * `statistic`, which is `NA` for a level without failures;
#' * `p_value` and `p_asymptotic`, from Kolmogorov's exact distribution and from its limit, with
#'   ties kept. Both are `NA` for a level with survivors. Above 10,000 units, `p_value` comes from
#'   expansions that are within 1e-9 of the exact value;
#' * `p_boot`, which is `(1 + k) / (1 + n_boot)` if `k` replicates lie as far from their fits;
#' * `n_boot`, the replicates that have an estimate and a failure at this level.
#' @seealso [alt_gof()] pools the levels, which suits small ones.
#' @examples
#' alt_ks(alt_fit(time ~ power(density), pump_motor, dist = "gompertz"))
#' @export
alt_ks <- function(fit, reps = 999, seed = 1, ...) UseMethod("alt_ks")

#' @export
alt_ks.default <- function(fit, reps = 999, seed = 1, ...) abort_not_fit()

#' @export
alt_ks.alt_fit <- function(fit, reps = 999, seed = 1, ...) {
  check_no_dots(...)
  fit <- lives_to_check(fit, "`alt_ks()`")
  levels <- test_levels(fit$test)
  found <- test_distances(fit, levels, pooled = FALSE, reps, seed)
  counts <- level_counts(fit$test, levels)
  complete <- counts$failures == counts$units
  beside_stresses(levels$table, c(
    list(n = counts$units, failures = counts$failures, statistic = found$statistic),
    core_kolmogorov(counts$units, replace(found$statistic, !complete, NA)),
    found[c("p_boot", "n_boot")]
  ))
}

#' The parametric bootstrap
#'
#' Runs the test again many times under the fitted model, and refits each replicate with the same
#' estimator, settings and bounds, on all threads.
#'
#' The test's censoring is repeated. Data cannot show a hybrid, adaptive or binomial scheme, nor
#' withdrawals at inspections, so declare those as `design` in [alt_fit()]. That replays the rule on
#' each level's failures, and refuses it unless the survivors left as it says. Of a [censor_by()]
#' rule, or of levels that the data do not tell apart, only the totals and times can be checked.
#' Stresses need agree only to the four digits that a plan prints. A rule that ran across several
#' batches, or values of another variable of the model, cannot be declared.
#'
#' Without a `design`, a progressive scheme is kept as it was, and so is a level that stopped at a
#' failure. Otherwise a survivor keeps its censoring time, and a failed unit draws a later one from
#' those seen at its level. It draws from all levels if these average under three units, or if the
#' whole test stopped at one time. Inspections are read from the intervals, so one that found
#' nothing at any level is not known; if the units share no schedule, each is inspected as often as
#' its own interval shows. Where inspections are expected to find over 10,000 failures among like
#' units, their counts are drawn at once, so the time grows with the rows and not with the units.
#'
#' @param fit An `alt_fit`.
#' @param reps `numeric(1)`: the number of replicates.
#' @param seed `numeric(1)`, or `NULL` to take one from R's generator.
#' @return An object of class `alt_boot`: a `list` with `coefficients`, a `matrix` with a row for
#'   each replicate (`NA` if it has no estimate); `problem`, `NA` or the reason; `at_bound`;
#'   `estimate`; and `seed`. `summary()` is a `data.frame` with each coefficient's `estimate`,
#'   `bias`, `se`, `lower`, `upper`, `n_ok`, `n_bound` and `n_failed`. `confint()` gives
#'   percentiles, and `coef()` and `as.data.frame()` the replicates.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' boot <- alt_boot(fit, seed = 1)
#' summary(boot)
#' confint(boot, "c", level = 0.9)
#' @export
alt_boot <- function(fit, reps = 2000, seed = NULL) {
  fit <- check_has_failures(check_fit(fit), "no rate to simulate from")
  reps <- check_reps(reps, length(fit$coefficients))
  seed <- resolve_seed(seed)
  found <- within_memory(core_bootstrap(with_sample(fit, design = TRUE), reps, seed))
  about <- about_coefficients(fit)
  draws <- found$link
  draws[] <- from_link(draws, scales_at(about, col(draws)))
  draws[] <- within_limits(draws, fit$limits, col(draws))
  colnames(draws) <- about$names
  failed <- found$problem != "none"
  report_failed_replicates(sum(failed), reps)
  if (is_bayes(fit)) {
    inform(
      "accelife_posterior", "The replicates show how the estimate varies between tests, and leave ",
      "out the doubt that a prior states. For bounds, use `confint()` of the fit."
    )
  }
  sealed(structure(
    list(
      format = format_version, coefficients = draws, problem = replace(found$problem, !failed, NA),
      at_bound = found$at_bound, estimate = fit$coefficients, method = fit$method, seed = seed,
      about = about[c("names", "full")], limits = fit$limits
    ),
    class = "alt_boot"
  ))
}

#' @rdname alt_boot
#' @param object An `alt_boot`.
#' @inheritParams confint.alt_fit
#' @export
confint.alt_boot <- function(object, parm, level = 0.95, side = "two", ...) {
  object <- check_stored(object, "alt_boot", "object")
  check_no_dots(...)
  tails <- interval_tails(level, side)
  chosen <- choose_coefficients(if (!missing(parm)) parm, object$about)
  percentile <- function(p) {
    apply(object$coefficients[, chosen, drop = FALSE], 2L, stats::quantile, p, na.rm = TRUE)
  }
  interval_matrix(
    if (tails$below > 0) percentile(tails$below) else object$limits$lower[chosen],
    if (tails$above > 0) percentile(1 - tails$above) else object$limits$upper[chosen],
    object$about$names[chosen], tails
  )
}

#' @rdname alt_boot
#' @export
summary.alt_boot <- function(object, level = 0.95, ...) {
  object <- check_stored(object, "alt_boot", "object")
  ends <- confint(object, level = level, ...)
  draws <- object$coefficients
  data.frame(
    term = colnames(draws), estimate = object$estimate,
    bias = colMeans(draws, na.rm = TRUE) - object$estimate,
    se = apply(draws, 2L, stats::sd, na.rm = TRUE), lower = ends[, 1L], upper = ends[, 2L],
    n_ok = sum(is.na(object$problem)), n_bound = sum(object$at_bound),
    n_failed = sum(!is.na(object$problem)), row.names = NULL
  )
}

#' @export
print.alt_boot <- function(x, digits = 4L, ...) {
  x <- check_stored(x, "alt_boot", "x")
  warn_of_dots(..., .harmless = printing_arguments)
  table <- summary(x)
  cat(
    "Parametric bootstrap by ", estimators[[x$method]], ": ",
    count_of(length(x$problem), "replicate"), ", ", table$n_bound[1L], " on a bound, ",
    table$n_failed[1L], " failed\n\n",
    sep = ""
  )
  print(format_estimates(table[c("term", "estimate", "bias", "se", "lower", "upper")], digits))
  reasons <- base::table(x$problem)
  if (length(reasons) > 0L) {
    cat("\nFailed: ", toString(paste(reasons, chartr("_", " ", names(reasons)))), "\n", sep = "")
  }
  invisible(x)
}

#' @export
as.data.frame.alt_boot <- function(x, ...) {
  x <- check_stored(x, "alt_boot", "x")
  as_users_table(data.frame(x$coefficients, problem = x$problem, check.names = FALSE), ...)
}

#' A fit that carries any percentile bootstrap that its bounds need, so that they share its refits
#' @param fit An `alt_fit`.
#' @param request The result of [interval_request()].
#' @noRd
with_bootstrap <- function(fit, request) {
  if (request$method == "bootstrap" && is.null(fit[["bootstrap"]])) {
    repeatable <- with_sample(fit, design = TRUE)
    saved <- within_memory(core_saved_bootstrap(repeatable, request$reps, request$seed))
    fit$bootstrap <- list(request = request, saved = saved)
  }
  fit
}

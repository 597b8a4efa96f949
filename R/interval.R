# Estimates with bounds. Coefficients and predictions all pass through estimate_quantities().

#' Bounds on a fit's coefficients
#'
#' Confidence intervals, or one-sided bounds, by the methods that [predict()][predict.alt_model]
#' also takes. In a small test only `"calibrated"` holds its level: see [accelife-coverage].
#'
#' @section Methods:
#' * `"wald"` works on a scale without bounds: the logarithm for positive coefficients, quantiles,
#'   means, densities, hazards and acceleration factors, a batch's `sd`, and `log H` for
#'   probabilities. It is cut at a coefficient's bounds.
#' * `"wald-plain"` is the estimate plus or minus `z` standard errors, and may leave the range.
#' * `"profile"` inverts the likelihood-ratio test: the bounds are the extremes over all models that
#'   the test does not reject. So a bound on a quantile and one on the reliability there agree. A
#'   side is the end of its range only if such a model reaches it, and a bound that cannot be found
#'   is `NA`, with a warning. With a handful of failures, above all under steps or with two shapes,
#'   those models can form separate groups, and the search may miss one.
#' * `"calibrated"` inverts the same test, with its critical value found by simulation.
#' * `"bootstrap"` gives percentiles of the parametric bootstrap of [alt_boot()].
#' * `"bootstrap-t"` is `"wald"` with `z` taken from that bootstrap: from each replicate's error
#'   over its own standard error. A side is `NA`, with a warning, if a coefficient's limit cuts off
#'   the errors that it needs.
#'
#' A Bayesian fit has only `"equal-tailed"`, its default, and `"hpd"`: see [accelife-bayes]. Fits by
#' the estimators that rank always use `"bootstrap"`, and say so in a message. Maximum likelihood
#' for a test without failures always uses `"calibrated"`. In these cases the result names the
#' method in its attribute `interval`.
#'
#' @section Calibrated bounds:
#' A value is rejected if the signed root of its likelihood-ratio statistic is more extreme than all
#' but `1 - level` of those in `reps` tests simulated from *the best fit that has this value*. The
#' bound is where rejection begins; each end of a two-sided interval takes half of `1 - level`. The
#' tests repeat the censoring as [alt_boot()] does, and every value sees the same random numbers.
#' A tie counts as extreme. Replicates without an estimate are left out and counted, so the level
#' holds among tests that have one.
#'
#' The same `seed` gives the same bound on any number of threads. Another moves a 95% bound by about
#' 3% of its distance from the estimate; four times the `reps` halves that.
#'
#' Three cases need no simulation.
#' * **Only `a` is free, in an exponential or Weibull model.** The bounds are the chi-squared ones,
#'   pooled over all lots and stresses. With `f` failures, the upper bound on `a` is where the
#'   units' cumulative hazards sum to `qchisq(level, 2 f + 2) / 2`. The lower bound has `2 f`
#'   degrees of freedom, as has the upper one for `progressive()` data and where a design always
#'   ends at a failure. Under a hybrid rule or [censor_by()] it keeps `2 f + 2`, which errs on the
#'   safe side. A failure found at a read-out counts its time up to that read-out. That credits time
#'   which was never lived, so simulation takes over before the bound would claim too much: at a
#'   single read-out, beyond 5 failures in 77 or 11 in 231. Other families are always simulated, and
#'   their upper bounds are lower, since the chi-squared one errs on the safe side.
#' * **Only `a` is free and nothing failed,** in any family. The bound is where the chance of no
#'   failure is `1 - level`.
#' * **Over 1,000 failures.** The profile bound stands in, unless a mode has at most 100 of them, or
#'   they are in at most 100 batches.
#'
#' @param object An `alt_fit`.
#' @param parm `character` or `integer`: the coefficients. By default, all.
#' @param level `numeric(1)`: the confidence.
#' @param method `character(1)`: see Methods.
#' @param side `character(1)`: `"two"`, or `"lower"` or `"upper"` for one bound, which leaves the
#'   other end at the limit of its range.
#' @param reps,seed `numeric(1)`: the number of simulated tests, and their seed.
#' @param ... Unused.
#' @return A `matrix` with a row for each coefficient, and the two ends as columns.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' confint(fit)
#' confint(fit, "c", method = "calibrated", side = "lower")
#' @export
confint.alt_fit <- function(object, parm, level = 0.95, method = "wald", side = "two",
                            reps = 2000, seed = 1, ...) {
  object <- check_fit(object, "object")
  check_no_dots(...)
  if (missing(method)) method <- usual_interval(object, method)
  check_choice(method, interval_methods, "method")
  request <- interval_request(object, method, level, side, reps, seed)
  chosen <- choose_coefficients(if (!missing(parm)) parm, about_coefficients(object))
  table <- coefficient_table(object, request, chosen)
  ends <- interval_matrix(table$lower, table$upper, table$term, request)
  label_method(ends, object, method, request)
}

#' Coefficients with their standard errors and bounds
#' @param fit An `alt_fit`.
#' @param request The result of [interval_request()].
#' @param chosen `numeric`: their positions.
#' @noRd
coefficient_table <- function(fit, request, chosen = seq_along(fit$coefficients)) {
  found <- estimate_quantities(fit, NULL, list(quantities("coefficient", chosen)), request)
  estimate <- fit$coefficients[chosen]
  new_table(c(
    list(term = names(estimate), estimate = unname(estimate), se = found$se),
    lapply(found[c("lower", "upper")], within_limits, fit$limits, chosen)
  ))
}

interval_names <- c(
  wald = "Wald", "wald-plain" = "plain Wald", profile = "profile-likelihood",
  bootstrap = "bootstrap", "bootstrap-t" = "studentised bootstrap", calibrated = "calibrated",
  "equal-tailed" = "equal-tailed posterior", hpd = "highest-density posterior"
)
interval_methods <- names(interval_names)
posterior_intervals <- c("equal-tailed", "hpd")

#' The interval of a model, where the user chose none
#' @param object An `alt_model`.
#' @param default `character(1)`: that of the argument.
#' @noRd
usual_interval <- function(object, default) {
  if (!inherits(object, "alt_fit")) "none" else if (is_bayes(object)) "equal-tailed" else default
}

#' The interval of a posterior that stands for the one asked for
#' @param interval `character(1)`.
#' @noRd
posterior_interval <- function(interval) if (interval == "hpd") "hpd" else "equal-tailed"

#' The interval that a model has, in place of the one asked for
#' @inheritParams interval_request
#' @noRd
available_interval <- function(object, interval) {
  if (is.null(object$method)) {
    abort_input("A model with known coefficients has no intervals. Use `interval = \"none\"`.")
  }
  if (is_bayes(object)) {
    if (!interval %in% posterior_intervals) {
      inform(
        "accelife_posterior", "A Bayesian fit has equal-tailed posterior bounds in place of ",
        interval_names[[interval]], " ones."
      )
    }
    return(posterior_interval(interval))
  }
  check_no_posterior_interval(interval)
  if (lacks_failures(object)) {
    return("calibrated")
  }
  if (object$method == "mle") interval else "bootstrap"
}

#' Refuse a posterior's intervals, where there is none
#' @param intervals `character`.
#' @noRd
check_no_posterior_interval <- function(intervals) {
  refused <- intervals[intervals %in% posterior_intervals]
  if (length(refused) > 0L) {
    abort_input(
      "The interval ", quoted(refused[1L]), " needs a fit by `method = \"bayes\"`. Use one, or ",
      "another interval such as \"calibrated\"."
    )
  }
}

#' The positions of the coefficients that `parm` names
#' @param parm The user's choice, or `NULL` for all.
#' @param about The result of [about_coefficients()].
#' @noRd
choose_coefficients <- function(parm, about) {
  all <- seq_along(about$names)
  if (is.character(parm)) {
    return(match_coefficients(parm, about, "parm"))
  }
  check_numbers(parm %||% all, "parm", function(x) x %in% all, "of coefficients, or names", FALSE)
}

#' Lay out intervals as `confint()` does
#' @param lower,upper `numeric`.
#' @param names `character`.
#' @param tails A `list` with the chances `below` and `above`.
#' @noRd
interval_matrix <- function(lower, upper, names, tails) {
  percent <- 100 * c(tails$below, 1 - tails$above)
  columns <- paste(format(percent, trim = TRUE, scientific = FALSE, digits = 3L), "%")
  matrix(c(lower, upper), ncol = 2L, dimnames = list(names, columns))
}

#' The chances that an interval leaves below and above it
#' @param level,side The user's choices.
#' @noRd
interval_tails <- function(level, side) {
  left <- 1 - check_probability(level, "level")
  switch(check_choice(side, c("two", "lower", "upper"), "side"),
    two = list(below = left / 2, above = left / 2),
    lower = list(below = left, above = 0),
    upper = list(below = 0, above = left)
  )
}

#' Check the arguments of an interval, and put them as the core takes them
#' @param object An `alt_model`, or a `list` with the estimator as `method`.
#' @param interval,level,side,reps,seed The user's choices.
#' @noRd
interval_request <- function(object, interval, level = 0.95, side = "two", reps = 2000, seed = 1) {
  check_choice(interval, c(interval_methods, "none"), "interval")
  if (interval != "none") interval <- available_interval(object, interval)
  size <- length(object$coefficients)
  kept <- switch(interval, bootstrap = size, "bootstrap-t" = size * (1 + size), calibrated = 1)
  resampling <- if (!is.null(kept)) list(reps = check_reps(reps, kept), seed = resolve_seed(seed))
  c(list(method = interval), interval_tails(level, side), resampling %||% list(reps = 0, seed = 0))
}

#' Check a number of replicates
#' @param reps Any object.
#' @param each `numeric(1)`: the estimates kept from each.
#' @noRd
check_reps <- function(reps, each = 1) {
  reps <- check_count(reps, "reps")
  check_limit(reps * max(each, 1), "estimates to keep", "Use fewer `reps`.")
  reps
}

#' Estimate quantities, with bounds
#' @param object An `alt_model`.
#' @param stresses The result of [stress_histories()], or `NULL` for coefficients.
#' @param groups A `list` of results of [quantities()].
#' @param request The result of [interval_request()].
#' @return A `list` of `estimate`, `se`, `lower` and `upper`.
#' @noRd
estimate_quantities <- function(object, stresses, groups, request) {
  method <- request$method
  object <- with_inputs(object, request)
  in_own_batch <- !is.null(groups[[1L]][["batch"]])
  if (in_own_batch && is.null(object[["sample"]])) object <- with_sample(object)
  found <- within_memory(core_intervals(object, stresses, groups, request))
  report_failed_replicates(found$failed, request$reps, method)
  if (is_bayes(object)) {
    warn_if_unmixed(object)
    warn_of_loss(found, request)
    warn_of_thin_tail(object, request)
  } else if (method != "none" && !isTRUE(object$converged)) {
    warn("accelife_not_converged", "The fit did not converge, so its bounds cannot be trusted.")
  } else if (method != "none" && anyNA(c(found$lower, found$upper)[!is.na(found$estimate)])) {
    warn_missing_bounds(method)
  }
  if (startsWith(method, "wald") && is_degradation(object)) {
    warn_of_narrow_life(object, stresses, groups[[1L]])
  }
  found
}

#' Say why some bounds are `NA`
#' @param method `character(1)`: the interval's method.
#' @noRd
warn_missing_bounds <- function(method) {
  if (method %in% c("profile", "calibrated")) {
    warn(
      "accelife_not_converged", "A ", method, " bound could not be found, and is NA. Try the ",
      "bootstrap."
    )
  } else if (method == "bootstrap-t") {
    warn(
      "accelife_at_bound", "Some studentised bounds are NA: the estimate is infinite, or it or ",
      "many of its replicates are on a bound. Use \"calibrated\" bounds."
    )
  } else if (method != "bootstrap") {
    warn(
      "accelife_at_bound", "Some Wald bounds are NA: the estimate is infinite, or it is on a ",
      "bound where the information gives no variance. Use \"profile\" or \"bootstrap\" bounds."
    )
  }
}

#' Estimate quantities without bounds
#' @inheritParams estimate_quantities
#' @param ... Results of [quantities()].
#' @param scale `character(1)`: `"estimate"`, or `"link"` for a scale without underflow.
#' @param sample The result of [core_sample()], for quantities in tested batches.
#' @noRd
point_estimates <- function(object, stresses, ..., scale = "estimate", sample = NULL) {
  request <- list(method = "none", below = 0, above = 0, reps = 0, seed = 0)
  model <- c(object[c("form", "coded")], list(sample = sample))
  core_intervals(model, stresses, list(...), request)[[scale]]
}

#' Say how many replicates have no estimate: in a warning, once they could move a bound
#' @param failed,reps `numeric(1)`.
#' @param method `character(1)`: the interval's method.
#' @noRd
report_failed_replicates <- function(failed, reps, method = "bootstrap") {
  if (failed == 0) {
    return(invisible())
  }
  calibrated <- method == "calibrated"
  text <- paste0(
    format_count(failed), " of ", format_count(reps), " replicates have no estimate and are left ",
    "out", if (calibrated) ", at the bound with the most", "."
  )
  many <- failed > 0.01 * reps
  more <- if (!many) {
    "\n"
  } else if (calibrated) {
    " The level holds among tests that have an estimate, and one like this may well have none."
  } else {
    paste(
      " They tend to be the extreme ones, so the result may look surer than it is. `alt_boot()`",
      "shows the reasons."
    )
  }
  kind <- if (many) "warning" else "message"
  condition <- new_condition("accelife_failed_replicates", kind, paste0(text, more))
  condition$failed <- failed
  if (many) warning(condition) else message(condition)
}

#' Label bounds whose method the fit decided: a posterior's, the bootstrap for an estimator that
#' ranks, and calibrated bounds for a test without failures, whose own warning says so
#' @param result Any object.
#' @param object An `alt_model`.
#' @param asked `character(1)`: the method that the user gave.
#' @param request The result of [interval_request()].
#' @noRd
label_method <- function(result, object, asked, request) {
  if (request$method == "none" || (object$method == "mle" && !lacks_failures(object))) {
    return(result)
  }
  if (request$method == "bootstrap" && asked != "bootstrap") {
    announce_bootstrap(object$method, request$reps)
  }
  structure(result, interval = request$method)
}

#' Say that an estimator's bounds come from the bootstrap
#' @param method `character(1)`: the estimator.
#' @param reps `numeric(1)`.
#' @noRd
announce_bootstrap <- function(method, reps) {
  inform(
    "accelife_bootstrap", "Bounds for ", estimators[[method]], " come from a bootstrap of ",
    format_count(reps), " replicates."
  )
}

# Estimates with bounds. Coefficients and predictions all pass through estimate_quantities().

#' Bounds on a fit's coefficients
#'
#' Confidence intervals, or one-sided bounds, by the methods that [predict()][predict.alt_model]
#' also takes. [accelife-coverage] says how well each does in a small test.
#'
#' @section Methods:
#' * `"wald"` works on a scale without bounds: the logarithm for positive coefficients, quantiles,
#'   means, densities, hazards and acceleration factors, and `log H` for probabilities. It is cut at
#'   a coefficient's bounds.
#' * `"wald-plain"` is the estimate plus or minus `z` standard errors, and may leave the range.
#' * `"profile"` inverts the likelihood-ratio test: the bounds are the extremes over all models that
#'   the test does not reject. So a bound on a quantile and one on the reliability there agree. A
#'   side is the end of its range only if such a model reaches it, and a bound that cannot be found
#'   is `NA`, with a warning. With a handful of failures, above all under steps or with two shapes,
#'   those models can form separate groups, and the search may miss one.
#' * `"bootstrap"` gives percentiles of the parametric bootstrap of [alt_boot()].
#'
#' Fits by an estimator other than maximum likelihood always use the bootstrap. They say so in a
#' message, and the result has the attribute `interval = "bootstrap"`.
#'
#' @param object An `alt_fit`.
#' @param parm `character` or `integer`: the coefficients. By default, all.
#' @param level `numeric(1)`: the confidence.
#' @param method `character(1)`: see Methods.
#' @param side `character(1)`: `"two"`, or `"lower"` or `"upper"` for one bound, which leaves the
#'   other end at the limit of its range.
#' @param reps,seed `numeric(1)`: the bootstrap's size and seed.
#' @param ... Unused.
#' @return A `matrix` with a row for each coefficient, and the two ends as columns.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' confint(fit)
#' confint(fit, "c", method = "profile", side = "lower")
#' @export
confint.alt_fit <- function(object, parm, level = 0.95, method = "wald", side = "two",
                            reps = 2000, seed = 1, ...) {
  object <- check_fit(object, "object")
  check_no_dots(...)
  check_choice(method, interval_methods, "method")
  request <- interval_request(object, method, level, side, reps, seed)
  chosen <- choose_coefficients(if (!missing(parm)) parm, about_coefficients(object))
  table <- coefficient_table(object, request, chosen)
  ends <- interval_matrix(table$lower, table$upper, table$term, request)
  label_bootstrap(ends, object, method, request)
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
  bootstrap = "bootstrap"
)
interval_methods <- names(interval_names)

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
  if (interval != "none") {
    if (is.null(object$method)) {
      abort_input("A model with known coefficients has no intervals. Use `interval = \"none\"`.")
    }
    if (object$method != "mle") interval <- "bootstrap"
  }
  resampling <- if (interval == "bootstrap") {
    list(reps = check_reps(reps, length(object$coefficients)), seed = resolve_seed(seed))
  }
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
  if (method == "profile" || method == "bootstrap") {
    object <- with_sample(object, design = method == "bootstrap")
  }
  found <- within_memory(core_intervals(object, stresses, groups, request))
  report_failed_replicates(found$failed, request$reps)
  if (method != "none" && !isTRUE(object$converged)) {
    warn("accelife_not_converged", "The fit did not converge, so its bounds cannot be trusted.")
  } else if (method != "none" && anyNA(c(found$lower, found$upper)[!is.na(found$estimate)])) {
    warn_missing_bounds(method)
  }
  found
}

#' Say why some bounds are `NA`
#' @param method `character(1)`: the interval's method.
#' @noRd
warn_missing_bounds <- function(method) {
  if (method == "profile") {
    warn(
      "accelife_not_converged", "A profile bound could not be found, and is NA. Try the bootstrap."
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
#' @noRd
point_estimates <- function(object, stresses, ..., scale = "estimate") {
  request <- list(method = "none", below = 0, above = 0, reps = 0, seed = 0)
  core_intervals(object[c("form", "coded")], stresses, list(...), request)[[scale]]
}

#' Say how many replicates have no estimate: in a warning, once they could move a bound
#' @param failed,reps `numeric(1)`.
#' @noRd
report_failed_replicates <- function(failed, reps) {
  if (failed == 0) {
    return(invisible())
  }
  text <- paste0(
    format_count(failed), " of ", format_count(reps),
    " replicates have no estimate and are left out."
  )
  if (failed > 0.01 * reps) {
    warn(
      "accelife_failed_replicates", text, " They tend to be the extreme ones, so the result may ",
      "look surer than it is. `alt_boot()` shows the reasons."
    )
  } else {
    inform("accelife_failed_replicates", text)
  }
}

#' Label bounds that come from the bootstrap because of the estimator
#' @param result Any object.
#' @param object An `alt_model`.
#' @param asked `character(1)`: the method that the user gave.
#' @param request The result of [interval_request()].
#' @noRd
label_bootstrap <- function(result, object, asked, request) {
  if (request$method != "bootstrap" || object$method == "mle") {
    return(result)
  }
  if (asked != "bootstrap") {
    inform(
      "accelife_bootstrap", "Bounds for ", estimators[[object$method]],
      " come from a bootstrap of ", format_count(request$reps), " replicates."
    )
  }
  structure(result, interval = "bootstrap")
}

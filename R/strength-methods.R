#' What a stress-strength estimate answers
#'
#' `coef()` starts with `R`. Under maximum likelihood the fitted coefficients follow, with the
#' suffix 1 for the strength's and 2 for the stress's. `vcov()` comes from the delta method, from a
#' bootstrap if a fit is not by maximum likelihood, or for Bayes from the posterior.
#'
#' For an estimate from samples, `logLik()`, [alt_ks()] and [alt_gof()] judge their fit by maximum
#' likelihood, even if `R` is a posterior mean. A `b` that was plugged in counts as estimated.
#' `AIC()` then compares families.
#'
#' @section Intervals:
#' | `method` | Bounds on `R` |
#' |---|---|
#' | `"wald"` | on the logit scale; the default |
#' | `"wald-plain"` | the estimate plus or minus `z` standard errors; it may leave the range |
#' | `"profile"` | from the likelihood-ratio test |
#' | `"calibrated"` | the same, made to hold its level in small samples: see [confint.alt_fit()] |
#' | `"bootstrap"` | percentiles of [alt_boot()]'s refits; a Bayesian side gives its draws |
#' | `"bootstrap-t"` | the studentised bootstrap, on the logit scale |
#' | `"f"` | from the F distribution, with `2 r` degrees of freedom for `r` failures |
#' | `"f-paper"` | the same without each sample's first spacing, so with `2 r - 2` |
#' | `"equal-tailed"` | quantiles of the posterior; the default for Bayes, and for Bayesian fits |
#' | `"hpd"` | the shortest interval of the posterior |
#'
#' The F intervals bound only `R` and `p_fail`, and need two Gompertz or two exponential samples
#' without left or interval censoring. They are exact if `b` is known and each sample is complete,
#' stopped at a failure or progressively censored. Under other right censoring they are
#' approximate. They treat an estimated `b` as known, and then cover too little: see
#' [stress_strength_study()].
#'
#' @param object,x The result of [stress_strength()].
#' @param parm `character` or `integer`: coefficients, or `"p_fail"` for `1 - R` with all its
#'   digits. By default, every coefficient that the method bounds.
#' @param method,interval,conf.method `character(1)`, or `NULL` for the default: see Intervals.
#' @param conf.int `logical(1)`: are bounds wanted?
#' @param conf.level `numeric(1)`: their confidence.
#' @inheritParams confint.alt_fit
#' @return `confint()` and `vcov()` give a `matrix`. `tidy()` gives a `data.frame` of `term`,
#'   `estimate`, `std.error` and, if asked, `conf.low` and `conf.high`. `summary()` gives a `list`
#'   whose `coefficients` is a `data.frame` of `term`, `estimate`, `se`, `lower` and `upper`, with a
#'   row for `p_fail` too.
#' @examples
#' fit <- stress_strength(time ~ stress_amplitude, steel, strength = 35.5, dist = "gompertz")
#' confint(fit, "R", method = "f")
#' confint(fit, "p_fail", method = "calibrated", side = "upper")
#' tidy(fit, conf.int = TRUE)
#'
#' alt_gof(fit)
#' AIC(fit, stress_strength(time ~ stress_amplitude, steel, strength = 35.5, dist = "lognormal"))
#' @name stress_strength-methods
NULL

strength_intervals <- c(interval_names, f = "F", "f-paper" = "F (without first spacings)")

#' The intervals that a method offers, its default first
#' @param settings The result of [strength_settings()].
#' @noRd
strength_intervals_for <- function(settings) {
  names <- names(strength_intervals)
  names[(names %in% posterior_intervals) == (settings$method == "bayes")]
}

#' Check a stress-strength estimate
#' @inheritParams check_stored
#' @noRd
check_strength <- function(object, name = "object") check_stored(object, "stress_strength", name)

#' The estimators of the sides that are fits
#' @param x A `stress_strength`.
#' @noRd
side_estimators <- function(x) unlist(lapply(x$models, `[[`, "method"), use.names = FALSE)

#' Does all the doubt about an estimate come from the draws of Bayesian fits?
#' @inheritParams side_estimators
#' @noRd
rests_on_draws <- function(x) identical(unique(side_estimators(x)), "bayes")

#' Check the arguments of an interval, and put them as the core takes them
#' @param settings The result of [strength_settings()].
#' @param interval,level,side,reps,seed The user's choices.
#' @param name `character(1)`: the argument that gave `interval`.
#' @param first `character(1)` or `NULL`: a further interval, which is then the default.
#' @noRd
strength_request <- function(settings, interval, level = 0.95, side = "two", reps = 2000, seed = 1,
                             name = "interval", first = NULL) {
  offered <- c(first, strength_intervals_for(settings))
  interval <- force_choice(interval, offered, name) %||% offered[1L]
  if (!identical(interval, "none") || name != "interval") check_choice(interval, offered, name)
  exact <- interval %in% c("f", "f-paper", posterior_intervals)
  request <- interval_request(
    list(method = "mle", coefficients = numeric(8L)), if (exact) "none" else interval, level, side,
    reps, seed
  )
  c(request, list(exact = if (exact) interval else "none", of_failure = FALSE, label = interval))
}

#' Refuse an interval that an estimate does not have, or turn to refits or draws where it must
#' @param x A `stress_strength`.
#' @param interval,... The arguments of [strength_request()].
#' @noRd
request_for_estimate <- function(x, interval, ...) {
  drawn <- if (rests_on_draws(x)) "equal-tailed"
  request <- strength_request(x$settings, interval, ..., first = drawn)
  if (request$label != "none" && length(side_estimators(x)) == 0L) {
    abort_input("Models with known coefficients give `R` exactly, so it has no interval.")
  }
  if (request$exact %in% c("f", "f-paper")) check_f_applies(x, request$exact)
  if (!is.null(drawn) && request$label != "none") {
    inform(c("accelife_posterior", "accelife_bootstrap"), "The bounds are from the posterior.")
    # The core takes percentiles of a fit's draws as it does of its refits.
    return(replace(strength_request(x$settings, "bootstrap", ...), "label", drawn))
  }
  if (request$method %in% c("none", "bootstrap") || all(side_estimators(x) == "mle")) {
    check_reps_resolve(request)
    return(request)
  }
  inform(
    "accelife_bootstrap",
    "A fit is not by maximum likelihood, so the bounds come from a bootstrap.",
    if ("bayes" %in% side_estimators(x)) " A posterior's draws stand in for its refits."
  )
  strength_request(x$settings, "bootstrap", ...)
}

#' Refuse an F interval that has no definition
#' @param x A `stress_strength`.
#' @param method `character(1)`: `"f"` or `"f-paper"`.
#' @noRd
check_f_applies <- function(x, method) {
  what <- paste("The", quoted(method), "interval")
  check_proportional(x$settings, what, min(x$coefficients["b"], 0, na.rm = TRUE))
  test <- x$models$strength$test
  check_conjugate(list(test), what)
  failed <- row_units(test$response)$failures > 0
  times <- split(test$response$time[failed], test$stress$stress[failed])
  if (method == "f-paper" && any(lengths(lapply(times, unique)) < 2L)) {
    abort_input(what, " needs failures at two different times in each sample. Use \"f\".")
  }
}

#' The coefficients and `p_fail`, with standard errors and bounds
#' @param x A `stress_strength`.
#' @param request The result of [request_for_estimate()].
#' @param terms `character`: the rows wanted.
#' @noRd
strength_table <- function(x, request, terms) {
  exact <- request$exact != "none" || x$settings$method == "bayes"
  sources <- strength_sources(x, exact || request$method == "profile", request$reps > 0)
  if (request$method %in% c("profile", "calibrated")) check_joint_size(sources)
  table <- NULL
  for (of_failure in unique(terms == "p_fail")) {
    request$of_failure <- of_failure
    # Each calibrated bound costs a simulation of its own.
    alone <- request$method == "calibrated" && (of_failure || all(terms %in% c("R", "p_fail")))
    asked <- if (alone) lapply(sources, replace, "terms", list(list())) else sources
    found <- within_memory(core_strength(asked, x$settings, request))
    estimate <- if (of_failure) c(p_fail = x$p_fail) else x$coefficients
    columns <- lapply(found[c("se", "lower", "upper")], `[`, seq_along(estimate))
    own <- new_table(c(list(term = names(estimate), estimate = unname(estimate)), columns))
    table <- rbind(table, own)
  }
  table <- new_table(lapply(table, `[`, match(terms, table$term)))
  report_failed_replicates(found$failed, request$reps, request$method)
  warn_of_strength_bounds(x, request$method, anyNA(c(table$lower, table$upper)))
  table
}

#' Refuse fits with more coefficients than one likelihood can hold
#' @param sources The result of [strength_sources()].
#' @noRd
check_joint_size <- function(sources) {
  sizes <- vapply(sources, function(source) if (source$known) 0 else length(source$coefficients), 0)
  check_limit(sum(sizes), "coefficients in both fits", "Use \"bootstrap-t\" bounds.", limit = 50)
}

#' Warn of bounds that cannot be trusted, or are `NA`
#' @param x A `stress_strength`.
#' @param method `character(1)`: the interval's method.
#' @param lacking `logical(1)`: is any bound `NA`?
#' @noRd
warn_of_strength_bounds <- function(x, method, lacking) {
  if (any(unlist(lapply(x$models, `[[`, "converged")) == FALSE)) {
    warn("accelife_not_converged", "A fit did not converge, so the bounds cannot be trusted.")
  } else if (lacking && startsWith(method, "wald")) {
    warn(
      "accelife_at_bound", "Some Wald bounds are NA: an estimate is on a bound where the ",
      "information gives no variance, or `R` is 0 or 1 to 300 digits. Use \"bootstrap\" bounds."
    )
  } else if (lacking && method != "none") {
    warn_missing_bounds(method)
  }
}

#' @rdname stress_strength-methods
#' @export
confint.stress_strength <- function(object, parm, level = 0.95, method = NULL, side = "two",
                                    reps = 2000, seed = 1, ...) {
  object <- check_strength(object)
  check_no_dots(...)
  request <- request_for_estimate(object, method, level, side, reps, seed, "method")
  bounded <- if (request$exact == "none") names(object$coefficients) else "R"
  if (missing(parm)) parm <- bounded
  if (is.numeric(parm) && all(parm %in% seq_along(bounded))) parm <- bounded[parm]
  if (!is.character(parm) || length(parm) == 0L || !all(parm %in% c(bounded, "p_fail"))) {
    abort_input(
      "`parm` must be among ", enumerate(quoted(c(bounded, "p_fail")), most = 50L), " for ",
      quoted(request$label), " bounds."
    )
  }
  table <- strength_table(object, request, parm)
  interval_matrix(table$lower, table$upper, parm, request)
}

#' @rdname stress_strength-methods
#' @export
coef.stress_strength <- function(object, ...) {
  warn_of_dots(..., .harmless = "complete")
  check_strength(object)$coefficients
}

#' @rdname stress_strength-methods
#' @export
vcov.stress_strength <- function(object, reps = 2000, seed = 1, ...) {
  object <- check_strength(object)
  warn_of_dots(..., .harmless = "complete")
  names <- names(object$coefficients)
  shaped <- function(values) matrix(values, length(names), dimnames = list(names, names))
  if (object$settings$method == "bayes") {
    return(shaped(object$posterior$sd^2))
  }
  if (all(side_estimators(object) == "mle")) {
    slope <- c(object$coefficients[["R"]] * object$p_fail, rep(1, length(names) - 1L))
    covariance <- shaped(core_strength_covariance(strength_sources(object))) * outer(slope, slope)
    return(replace(covariance, is.nan(covariance), NA))
  }
  request <- strength_request(object$settings, "bootstrap", reps = reps, seed = seed)
  sources <- strength_sources(object, design = TRUE)
  draws <- do.call(cbind, within_memory(core_strength_bootstrap(sources, request)))
  report_failed_replicates(request$reps - nrow(draws), request$reps)
  logit <- draws[, 1L]
  draws[, 1L] <- if (object$p_fail < 0.5) -stats::plogis(-logit) else stats::plogis(logit)
  structure(shaped(stats::cov(draws)), interval = if (!rests_on_draws(object)) "bootstrap")
}

#' [strength_table()] with the standard errors of `vcov()` where the delta method has none
#' @inheritParams strength_table
#' @param reps,seed The user's choices.
#' @noRd
strength_estimates <- function(x, request, terms, reps, seed) {
  table <- strength_table(x, request, terms)
  if (!all(side_estimators(x) == "mle")) {
    se <- sqrt(diag(vcov(x, reps, seed)))
    table$se <- unname(se[replace(terms, terms == "p_fail", "R")])
  }
  table
}

#' @rdname stress_strength-methods
#' @method tidy stress_strength
#' @export
tidy.stress_strength <- function(x,
                                 conf.int = FALSE, # nolint: object_name_linter. As in broom.
                                 conf.level = 0.95, # nolint: object_name_linter. As in broom.
                                 conf.method = NULL, # nolint: object_name_linter. As in broom.
                                 reps = 2000, seed = 1, ...) {
  x <- check_strength(x, "x")
  warn_of_dots(...)
  check_flag(conf.int, "conf.int")
  level <- check_probability(conf.level, "conf.level")
  idle <- c(conf.level = !missing(conf.level) && !conf.int)
  warn_of_idle_arguments(idle, list(conf.int = FALSE))
  request <- request_for_estimate(
    x, if (conf.int) conf.method else "none", level, "two", reps, seed
  )
  table <- strength_estimates(x, request, names(x$coefficients), reps, seed)
  names(table) <- c("term", "estimate", "std.error", "conf.low", "conf.high")
  if (conf.int) table else table[1:3]
}

#' Summarise a fit
#'
#' The equation with its units, the units and failures at each level, the coefficients with bounds,
#' the parameters that engineers quote, the information criteria, and every warning that the fit
#' gave.
#'
#' @section The parameters that engineers quote:
#' | Family | `1 / eta` is the | Also given |
#' |---|---|---|
#' | Weibull | characteristic life, by which 63.2% fail | slope, which is `shape` |
#' | lognormal | median life | sigma |
#' | log-logistic | median life | slope, which is `shape` |
#' | exponential | mean life | failure rate, which is `eta` |
#' | Birnbaum-Saunders | median life | `shape` |
#' | inverse Gaussian | mean life | `shape` |
#' | normal | mean life | standard deviation, which is `sigma` |
#' | gamma, generalised gamma | scale | median life, and the shapes |
#' | any other | | median life, `eta` (the Gompertz's initial hazard), and the shapes |
#' | degradation | | median life, and B10 life or for `"path"` the sigma of log life |
#'
#' Each is given at the values of the stresses that it depends on, in use and as tested. Of more
#' than ten tested conditions, the extremes and a few between are given. Steps, the ends of ramps
#' and the two sides of a change time count as constant stresses, held from the start: for life
#' under a whole profile, use [predict()][predict.alt_model]. With [modes][accelife-modes], each has
#' its own, as if it alone acted.
#'
#' With a threshold, a limited family or [batches][accelife-batches], `eta` is not that of the whole
#' population, and the name says so: "characteristic life past the threshold", "of those that can
#' fail" or "in the median batch". The bounds are by `interval`, but `"wald"` stands in for
#' `"wald-plain"` and `"equal-tailed"` for `"hpd"`, which would not hold for a reciprocal. Each
#' calibrated bound takes simulations of its own, so the time grows with the rows of this table:
#' [confint()][confint.alt_fit] bounds the coefficients alone.
#'
#' @param object An `alt_fit`.
#' @param use A `data.frame` of up to 100 use conditions, an [alt_profile()] or `NULL`: where to
#'   give the parameters, besides the tested conditions.
#' @inheritParams predict.alt_model
#' @return An object of class `summary.alt_fit`: a `list` with `levels`, a `data.frame` of the
#'   stresses, `units` and `failures`, or for degradation `readings`;
#'   `coefficients`, a `data.frame` of `term`, `estimate`, `se`,
#'   `lower` and `upper`; `parameters`, a `data.frame` of any `mode`, `parameter`, `condition`
#'   (`"use"`, `"tested"` or `"all"`), the stresses (`NA` where they do not matter), `estimate`,
#'   `lower` and `upper`; `criteria`, a named vector of `logLik`, `AIC`, `AICc`, `BIC` and `HQIC`;
#'   `notes`; and `advice`, a sentence if there are under 100 failures and the bounds could be
#'   calibrated but are not. For a Bayesian fit, `coefficients` also has `rhat`, `ess_bulk` and
#'   `ess_tail`; `priors` is a `data.frame` of `term`, `prior` and `default`; and `divergences`
#'   counts the draws that had one. A fit with [modes][accelife-modes] has `modes`, a `data.frame`
#'   of `mode`, `dist`, `failures` and their `share`. One with [batches][accelife-batches] has
#'   `batches`, a `data.frame` of each one's `units`, `failures` and `factor` on the rate, with Wald
#'   or posterior bounds; and by maximum likelihood `batch_test`, as [anova.alt_fit()] gives it.
#' @examples
#' summary(alt_fit(time ~ power(density), pump_motor, dist = "gompertz"), interval = "calibrated")
#'
#' fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor, dist = "weibull")
#' summary(fit, use = data.frame(temp = 130))$parameters
#' @export
summary.alt_fit <- function(object, level = 0.95, interval = "wald", reps = 2000, seed = 1, ...,
                            use = NULL) {
  object <- check_fit(object, "object")
  check_no_dots(...)
  if (missing(interval)) interval <- usual_interval(object, interval)
  request <- interval_request(object, interval, level, "two", reps, seed)
  if (!is.null(use)) use <- check_summary_use(object, use)
  levels <- test_levels(pooled_test(object))
  raised <- list()
  keep_note <- function(condition) {
    raised <<- c(raised, list(condition))
    muffle(condition)
  }
  invariant <- invariant_request(request)
  withCallingHandlers(accelife_condition = keep_note, {
    resampled <- with_bootstrap(object, request)
    table <- coefficient_table(resampled, request)
    parameters <- parameter_table(resampled, invariant, levels, use)
  })
  summary <- structure(
    list(
      heading = fit_heading(object), equation = describe_model(object),
      levels = response_parts(object)$count(levels),
      steps = object$test$steps, coefficients = table,
      fixed = table$term[!is_free(object)], interval = request$method, reps = request$reps,
      level = level, criteria = information_criteria(object),
      notes = unique(c(unname(object$notes), notes_of(raised), standing_notes(object))),
      bounds = if (request$method != "none") describe_bounds(object, request),
      advice = if (claims_too_much(object, request$method)) {
        "In a test this small, ask for `interval = \"calibrated\"`: its bounds hold their level."
      }
    ),
    class = "summary.alt_fit"
  )
  if (has_modes(object)) summary$modes <- mode_table(object)
  if (has_batches(object)) {
    summary$batches <- batch_table(object, level)
    tested <- object$method == "mle" && is.null(object$options$gridded) && object$converged
    if (tested) summary$batch_test <- new_table(test_batches(object))
  }
  if (is_bayes(object)) summary <- with_sampling(summary, object)
  summary[c("parameters", "parameter_interval", "parameter_notes")] <-
    list(parameters$table, invariant$method, parameters$notes)
  summary
}

#' The texts of conditions. Of the counts of failed replicates, only the worst is kept.
#' @param conditions A `list`.
#' @noRd
notes_of <- function(conditions) {
  failed <- vapply(conditions, function(condition) condition[["failed"]] %||% NA_real_, 0)
  kept <- is.na(failed) | failed == max(failed, 0, na.rm = TRUE)
  trimws(vapply(conditions[kept], conditionMessage, ""))
}

#' Check the use conditions of a summary, and warn of those at which the model gives no life
#' @param fit An `alt_fit`.
#' @param use Any object.
#' @noRd
check_summary_use <- function(fit, use) {
  checked <- check_few_uses(fit$law, use)
  warn_of_idle_stresses(use, list(fit$law))
  conditions <- read_conditions(fit, checked, name = "use")
  warn_of_lifeless(fit, conditions$table, conditions$stresses)
  checked
}

#' Check use conditions that are each to have rows in a table
#' @param law A law.
#' @inheritParams check_summary_use
#' @noRd
check_few_uses <- function(law, use) {
  use <- check_use(use, law$variables)
  if (!is_profile(use)) check_stresses(law, use, NULL)
  check_limit(
    nrow(use_table(use)), "rows of `use`", "Use `predict()` for a long table.", limit = 100
  )
  use
}

#' Add a Bayesian fit's priors and diagnostics to its summary
#' @param summary A `summary.alt_fit`.
#' @param fit An `alt_bayes`.
#' @noRd
with_sampling <- function(summary, fit) {
  summary$coefficients <- new_table(c(summary$coefficients, fit$posterior$mixing))
  summary[c("priors", "chains", "divergences")] <-
    list(prior_table(fit), describe_chains(fit), fit$posterior$divergences)
  summary
}

#' Each criterion with its name
#' @param criteria A named `numeric`.
#' @noRd
describe_criteria <- function(criteria) {
  paste(names(criteria), sprintf("%.2f", round(criteria, 2L) + 0)) # the sum turns -0 into 0
}

#' Print priors, one to a line
#' @param priors The result of [prior_table()].
#' @noRd
print_priors <- function(priors) {
  lines <- paste0("  ", format(priors$term), "  ", describe_priors(priors))
  if (nrow(priors) > 0L) writeLines(c("", "Priors:", lines))
}

#' Is the test so small that bounds by this method may fall short, where calibrated ones would not?
#' @param fit An `alt_fit`.
#' @param method `character(1)`: the interval's method.
#' @noRd
claims_too_much <- function(fit, method) {
  !method %in% c("none", "calibrated") && fit$method == "mle" && any(is_free(fit)) &&
    response_parts(fit)$informants() < 100
}

#' The first lines about a fit
#' @param fit An `alt_fit`.
#' @noRd
fit_heading <- function(fit) {
  omitted <- length(fit$test$omitted)
  c(
    paste0(model_title(fit), ", fitted by ", estimators[[fit$method]]),
    formula_text(fit$formula, fit$law),
    paste0(
      response_parts(fit)$describe(),
      if (omitted > 0L) paste0("; rows left out for missing values: ", format_count(omitted))
    ),
    if (!is.null(fit$test[["design"]])) strwrap(describe_design(fit$test))
  )
}

#' The units, batches and failures of a fit, in words
#' @inheritParams fit_heading
#' @noRd
describe_lives <- function(fit) {
  batches <- if (has_batches(fit)) length(tested_batches(fit)) else 0L
  paste0(
    count_of(fit$units, "unit"),
    if (batches > 0L) paste0(" in ", format_count(batches), " batch", if (batches > 1L) "es"),
    ", ", count_of(count_failures(fit$test$response), "failure")
  )
}

#' What a reader should know of a fit, though it is no fault
#' @param fit An `alt_fit`.
#' @noRd
standing_notes <- function(fit) {
  about <- about_coefficients(fit)
  lost <- about$parameter == "eta" & about$role == "intercept" & about$logged &
    fit$coefficients %in% c(0, Inf) & !lacks_failures(fit)
  c(survivors_note(fit), sprintf(
    "`%s`, the rate at a stress of 0, is beyond the range of a number. Predictions do not need it.",
    about$names[lost]
  ))
}

#' The note that some units never fail, or else `NULL`
#' @inheritParams standing_notes
#' @noRd
survivors_note <- function(fit) {
  falls <- all(unlist(each_mode(fit, function(mode) {
    family <- family_in(mode)
    family$compiled && any(mode$coefficients[family$timed_shapes] < 0)
  })))
  built <- any(vapply(each_mode(fit, family_in), is.object, NA))
  lasting <- if (falls || (built && !lacks_failures(fit))) {
    attempt(range(row_values(fit, "reliability", Inf)))$value
  }
  if (falls || isTRUE(lasting[2L] > 0)) {
    paste0(
      if (falls) "The hazard falls, so " else "Under this model ",
      paste0(unique(format_number(100 * lasting)), "%", collapse = " to "), " of the units ",
      "under test never fail. That is why the mean and the high quantiles are infinite."
    )
  }
}

#' @export
print.alt_fit <- function(x, digits = 4L, ...) {
  x <- check_fit(x, "x")
  warn_of_dots(..., .harmless = printing_arguments)
  writeLines(c(fit_heading(x), "", describe_model(x, digits), ""))
  print_numbers(x$coefficients, digits)
  cat("Log-likelihood ", format(x$loglik, digits = digits + 2L), "\n", sep = "")
  if (is_bayes(x)) print_priors(prior_table(x))
  print_notes(x$notes)
  invisible(x)
}

#' @export
print.summary.alt_fit <- function(x, digits = 4L, ...) {
  warn_of_dots(..., .harmless = printing_arguments)
  most <- 20L
  writeLines(c(x$heading, "", x$equation, ""))
  print_first_rows(x$levels, most, "levels")
  if (!is.null(x[["modes"]])) print_modes(x$modes)
  if (!is.null(x$steps)) {
    cat("\n")
    print_profile(profile_of(x$steps), most)
  }
  if (!is.null(x[["priors"]])) print_priors(x$priors)
  bounds <- x$bounds %||% if (x$interval != "none") paste(interval_names[[x$interval]], "bounds")
  cat("\nEstimates", sprintf(" with %s%% %s", format(100 * x$level), bounds), ":\n", sep = "")
  shown <- format_estimates(x$coefficients, digits)
  if (!is.null(x[["chains"]])) {
    decimals <- c(rhat = 3L, ess_bulk = 0L, ess_tail = 0L)
    shown[names(decimals)] <- Map(format_decimals, x$coefficients[names(decimals)], decimals)
  }
  shown[x$fixed, -1L] <- ""
  shown$se[rownames(shown) %in% x$fixed] <- "fixed"
  print(shown[setdiff(names(shown), if (x$interval == "none") c("lower", "upper"))])
  writeLines(c(character(), x[["chains"]]))
  if (!is.null(x[["parameters"]])) print_parameters(x, digits)
  writeLines(c(character(), x$advice))
  if (!is.null(x[["batches"]])) print_batches(x, digits, most)
  cat("\n", paste(describe_criteria(x$criteria), collapse = "   "), "\n", sep = "")
  print_notes(x$notes)
  invisible(x)
}

#' Print the parameters that engineers quote
#' @param summary A `summary.alt_fit`.
#' @param digits `integer(1)`: those of the coefficients. A life takes one more, as in a report.
#' @noRd
print_parameters <- function(summary, digits) {
  table <- summary$parameters
  method <- summary$parameter_interval
  bounded <- method != "none"
  words <- parameter_words(table)
  words <- Map(function(name, x) format(c(name, x)), names(words), words)
  figures <- lapply(c("estimate", if (bounded) c("lower", "upper")), function(name) {
    format(c(name, format_figure(table[[name]], digits + 1L)), justify = "right")
  })
  bounds <- if (bounded) paste(" with", format_percent(summary$level), interval_names[[method]])
  writeLines(c(
    "", paste0("Parameters of life", bounds, if (bounded) " bounds", ":"),
    do.call(paste, c(unname(words), figures, sep = "  ")), summary$parameter_notes
  ))
}

#' Print the start of a table, and say how much is left
#' @param table A `data.frame`.
#' @param most `integer(1)`: the rows to show.
#' @param noun `character(1)`: what they are.
#' @noRd
print_first_rows <- function(table, most, noun) {
  print(utils::head(table, most), row.names = FALSE)
  if (nrow(table) > most) cat("and", format_count(nrow(table) - most), "more", paste0(noun, "\n"))
}

#' Print the failures of each mode
#' @param modes The result of [mode_table()].
#' @noRd
print_modes <- function(modes) {
  cat("\n")
  print(row.names = FALSE, new_table(list(
    mode = replace(modes$mode, is.na(modes$mode), "(unknown)"), failures = modes$failures,
    share = format_percent(round(modes$share, 3L))
  )))
}

#' Print the batches' factors, and the test of whether they differ
#' @param summary A `summary.alt_fit` with `batches`.
#' @param digits `integer(1)`.
#' @inheritParams print_first_rows
#' @noRd
print_batches <- function(summary, digits, most) {
  table <- summary$batches
  figures <- length(table) - 0:2
  table[figures] <- lapply(table[figures], format_number, digits)
  cat("\nEach batch's factor on the rate (above 1, it fails sooner):\n")
  print_first_rows(table, most, "batches")
  test <- summary[["batch_test"]]
  if (isTRUE(test$p_value >= 0)) {
    cat(
      "Test that they do not differ: likelihood ratio ", format_number(test$statistic, digits),
      ", p-value ", format_number(test$p_value, 2L), "\n",
      sep = ""
    )
  }
}

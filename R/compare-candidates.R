# One candidate of a comparison: its fit, and its rows of the table.

#' Fit one candidate
#' @param row A `list` of `formula`, `family`, `method` and `acts_on`.
#' @param read A `list` of `law` and `test`.
#' @inheritParams check_readings
#' @noRd
fit_candidate <- function(row, read, settings) {
  model <- new_model(row$formula, read$law, row$family, row$acts_on)
  about <- about_coefficients(model)
  given <- lapply(settings[names(settings) %in% coefficient_settings], own_values, about)
  limits <- coefficient_limits(about, given$fixed, given$lower, given$upper)
  options <- fit_options(row$method, settings$control, about, limits, given$start)
  if (is_bayes(row)) {
    statements <- own_statements(settings$statements, about)
    options <- with_priors(options, statements, model, about, limits, read$test)
  }
  sealed(fit_test(model, read$test, limits, options, about))
}

#' One candidate's rows of the table
#' @param row As for [fit_candidate()], with `NA` for the default `acts_on`.
#' @inheritParams check_readings
#' @param reading The [attempt()] to read its law and test.
#' @param target The result of [life_target()].
#' @param fit Its `alt_fit`, if that is at hand.
#' @param more `NULL`, or a `function` from its fit, or from `NULL` if it has none, and its
#'   `target` to a `list` of further figures. It shares the target's bootstrap.
#' @noRd
assess_candidate <- function(row, reading, settings, target, fit = NULL, more = NULL) {
  problems <- reading$problems
  if (!is.null(reading$value)) {
    if (is.na(row$acts_on)) {
      row$acts_on <- resolve_acts_on(NULL, reading$value$law, row$family)
    }
    found <- attempt(fit %||% fit_candidate(row, reading$value, settings))
    problems <- c(problems, found$problems, found$value$notes)
    # Where a search happened to stop must not be ranked among estimates.
    fit <- if (isTRUE(found$value$converged)) found$value
  }
  if (!is.null(more) && !is.null(fit)) {
    # If the refits are refused, the prediction below says why.
    fit <- attempt(with_bootstrap(
      fit, interval_request(fit, target$interval, reps = target$reps, seed = target$seed)
    ))$value %||% fit
  }
  life <- if (!is.null(target) && !is.null(fit)) attempt(do.call(predict, c(list(fit), target)))
  problems <- unique(c(problems, life$problems))
  criteria <- c(logLik = NA_real_, AIC = NA, AICc = NA, BIC = NA, HQIC = NA)
  own <- c(
    list(formula = deparse1(row$formula), dist = row$family$name, method = row$method),
    list(acts_on = as.character(row$acts_on)),
    list(df = if (is.null(fit)) NA_integer_ else sum(is_free(fit))),
    if (is.null(fit)) criteria else information_criteria(fit),
    if (!is.null(more)) more(fit, target),
    list(
      delta_AICc = NA_real_,
      problem = if (length(problems) > 0L) paste(problems, collapse = " ") else NA_character_
    )
  )
  if (is.null(target)) new_table(own) else beside_life(own, life$value, target)
}

#' Repeat a candidate's columns beside its lives at use conditions
#' @param own A `list` of single values.
#' @param life The result of `predict()`, or `NULL`.
#' @inheritParams assess_candidate
#' @noRd
beside_life <- function(own, life, target) {
  index <- rep(seq_len(nrow(use_table(target$newdata))), each = length(target$p))
  interval <- if (is.null(life)) NA_character_ else attr(life, "interval") %||% target$interval
  life <- life %||% list(estimate = NA_real_, lower = NA_real_, upper = NA_real_)
  results <- c(own, target["p"], life[c("estimate", "lower", "upper")], list(interval = interval))
  stress <- lapply(use_table(target$newdata), `[`, index)
  table <- beside_stresses(stress, lapply(results, rep_len, length(index)))
  table[union(names(own), names(table))]
}

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' A fit as tidy tables
#'
#' Methods for the generics of the broom package, with its names for arguments and columns.
#'
#' @param x An `alt_fit`.
#' @param conf.int `logical(1)`: add bounds?
#' @param conf.level `numeric(1)`: their confidence.
#' @param conf.method `character(1)`: a method of [confint.alt_fit()].
#' @param data The `data.frame` that was fitted, or `NULL` for the model frame. Rows that the fit
#'   left out get `NA`.
#' @param newdata A `data.frame` of stresses to predict at, or `NULL`.
#' @param type.residuals `character(1)`: a type of [residuals.alt_fit()].
#' @param ... Other arguments, such as `exponentiate`, have no effect and give a warning.
#' @inheritParams confint.alt_fit
#' @return A `data.frame`.
#' * `tidy()` has a row for each coefficient: `term`, `estimate`, `std.error`, `statistic`,
#'   `p.value` and, if asked for, `conf.low` and `conf.high`. The test is Wald's, that the
#'   coefficient is 0. It is `NA` for one that is fixed or must be positive, and in a Bayesian
#'   fit.
#' * `glance()` has one row: `dist`, `method`, `df`, `logLik`, `AIC`, `AICc`, `BIC`, `HQIC`, `nobs`,
#'   `failures`, `converged` and `at_bound`.
#' * `augment()` adds `.fitted`, the median life under test, and `.resid` to the data. To `newdata`
#'   it adds only `.fitted`, the median life at constant stress, and in a new batch.
#'
#' In a fit of [alt_degradation()], `failures` is `NA`, and for the data `.fitted` and `.resid` are
#' [the expected reading and the difference from it][alt_degradation-methods].
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' head(augment(fit))
#' @name alt_fit-tidiers
NULL

# nolint start: object_name_linter. The arguments' names are broom's.

#' @rdname alt_fit-tidiers
#' @method tidy alt_fit
#' @export
tidy.alt_fit <- function(x, conf.int = FALSE, conf.level = 0.95, conf.method = "wald",
                         reps = 2000, seed = 1, ...) {
  x <- check_fit(x, "x")
  warn_of_dots(...)
  check_flag(conf.int, "conf.int")
  if (missing(conf.method)) conf.method <- usual_interval(x, conf.method)
  check_choice(conf.method, interval_methods, "conf.method")
  level <- check_probability(conf.level, "conf.level")
  idle <- c(conf.level = !missing(conf.level) && !conf.int)
  warn_of_idle_arguments(idle, list(conf.int = FALSE))
  request <- interval_request(x, conf.method, level, "two", reps, seed)
  found <- coefficient_table(x, request)
  about <- about_coefficients(x)
  tested <- is_free(x) & !about$logged & !about$deviation & !is_bayes(x)
  statistic <- ifelse(tested, found$estimate / found$se, NA_real_)
  table <- new_table(c(
    list(
      term = found$term, estimate = found$estimate, std.error = found$se, statistic = statistic,
      p.value = 2 * stats::pnorm(-abs(statistic))
    ),
    if (conf.int) list(conf.low = found$lower, conf.high = found$upper)
  ))
  label_method(table, x, conf.method, request)
}

#' @rdname alt_fit-tidiers
#' @method glance alt_fit
#' @export
glance.alt_fit <- function(x, ...) {
  x <- check_fit(x, "x")
  warn_of_dots(...)
  new_table(c(
    list(dist = by_mode_text(x), method = x$method, df = sum(is_free(x))), information_criteria(x),
    list(
      nobs = x$units,
      failures = if (is_degradation(x)) NA_real_ else count_failures(x$test$response),
      converged = x$converged, at_bound = x$at_bound
    )
  ))
}

#' @rdname alt_fit-tidiers
#' @method augment alt_fit
#' @export
augment.alt_fit <- function(x, data = NULL, newdata = NULL, type.residuals = "cox-snell", ...) {
  x <- check_fit(x, "x")
  warn_of_dots(...)
  if (!is.null(newdata)) {
    if (!is.data.frame(newdata)) abort_input("`newdata` must be a data frame.")
    if (!is.null(data)) {
      warn("accelife_suspect_input", "`data` is ignored, since there is `newdata`. Give one.")
    }
    medians <- predict(x, newdata, interval = "none")$estimate
    newdata$.fitted <- rep_len(medians, nrow(newdata))
    return(newdata)
  }
  if (missing(type.residuals) && is_degradation(x)) type.residuals <- "response"
  x$test$omitted <- NULL # so that nothing is padded
  x <- sealed(x)
  rows <- if (is.null(data)) TRUE else fitted_rows(as_given(x$test), data)
  data <- data %||% model.frame(x)
  data$.fitted <- fitted(x)[rows]
  data$.resid <- residuals(x, type.residuals)[rows]
  data
}

# nolint end

#' For each row of the user's data, its position in a test, or `NA`
#' @param test A test.
#' @param data Any object.
#' @noRd
fitted_rows <- function(test, data) {
  if (!is.data.frame(data)) abort_input("`data` must be the data frame that was fitted.")
  size <- length(test$response$time)
  rows <- row_numbers(test)
  if (nrow(data) == size && max(rows) > size) rows <- seq_len(size)
  sized <- if (is.null(test$rows)) nrow(data) == size else nrow(data) >= max(rows)
  agrees <- function(name) identical(data[[name]][rows], test$stress[[name]])
  if (!sized || !all(vapply(intersect(names(test$stress), names(data)), agrees, NA))) {
    abort_input("`data` is not the data frame that was fitted. Give other stresses as `newdata`.")
  }
  match(seq_len(nrow(data)), rows)
}

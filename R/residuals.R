#' Residuals of a fit
#'
#' Each unit's time on a scale that is the same at every stress, so that all levels can be checked
#' together. `plot(fit, "residuals")` draws them with the survivors marked.
#'
#' @section Devices that are tested once:
#' A row of `one_shot()` holds failures and survivors together, so its residuals are about their
#' count. `"probability"` is the fitted `F` minus the share that failed. `"quantile"` is the normal
#' score of the count, at the middle of its binomial chance, and is positive where few failed.
#' `"cox-snell"` is the mean of the units' expected values, a survivor's too, and averages 1 if the
#' model holds. With modes, the rows of one stress and time share the residual of their summed
#' counts. The plot always sums such rows.
#'
#' @param object An `alt_fit`.
#' @param type `character(1)`.
#'   * `"cox-snell"`: the fitted cumulative hazard at the unit's time, since its entry. If the model
#'     holds, these are a sample of standard exponentials, censored as the data are. A failure
#'     within an interval gets its expected value there.
#'   * `"quantile"`: the same as standard normal quantiles.
#'   * `"probability"`: the fitted `F` minus the estimator's plotting position, which is
#'     `i / (n + 1)` for `"mle"` and `"mps"`. A survivor has `NA`, and a row of several units their
#'     mean. It needs data with only failures and survivors.
#' @param ... Unused.
#' @return A `numeric` vector with a value for each row of the data.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' qqnorm(residuals(fit, "quantile"))
#' @export
residuals.alt_fit <- function(object, type = "cox-snell", ...) {
  object <- check_has_failures(check_fit(object, "object"), "no residual")
  check_no_dots(...)
  check_choice(type, c("cox-snell", "quantile", "probability"), "type")
  if (!is.null(object$test[["shots"]])) {
    return(stats::naresid(object$test$omitted, shot_residuals(object, type)))
  }
  values <- switch(type,
    "cox-snell" = cox_snell(object),
    quantile = normal_scores(object),
    probability = row_values(object, "cdf", object$test$response$time) - row_ranks(object)$position
  )
  stats::naresid(object$test$omitted, values)
}

#' Cox-Snell residuals of the rows fitted
#' @param fit An `alt_fit`.
#' @noRd
cox_snell <- function(fit) {
  response <- fit$test$response
  values <- row_values(fit, "cumhaz", response$time)
  if (!is.null(response$entry)) values <- values - row_values(fit, "cumhaz", response$entry)
  inside <- which(response$status > 1L)
  if (length(inside) > 0L) {
    lower <- ifelse(response$status == 2L, 0, values)[inside]
    width <- row_values(fit, "cumhaz", response$upper %||% response$time)[inside] - lower
    values[inside] <- lower + mean_below(width)
  }
  values
}

#' The mean of a standard exponential that is known to be below some width
#' @param width `numeric`.
#' @noRd
mean_below <- function(width) ifelse(width < 1e-6, width / 2, 1 - pmin(width, 700) / expm1(width))

#' Cox-Snell residuals as standard normal quantiles
#' @param fit An `alt_fit`.
#' @noRd
normal_scores <- function(fit) {
  cumhaz <- cox_snell(fit)
  scores <- stats::qnorm(-cumhaz, lower.tail = FALSE, log.p = TRUE)
  underflows <- cumhaz < 1e-300
  if (any(underflows)) {
    log_cumhaz <- row_values(fit, "cumhaz", fit$test$response$time, scale = "link")
    scores[underflows] <- stats::qnorm(log_cumhaz[underflows], log.p = TRUE)
  }
  scores
}

#' Each row's adjusted `rank`, the `units` at its level and its plotting `position`
#' @param fit An `alt_fit`.
#' @noRd
row_ranks <- function(fit) {
  if (!is.null(censoring <- unranked_censoring(fit$test$response))) {
    abort_input("Units have no ranks under ", censoring, ". Use Cox-Snell or quantile residuals.")
  }
  ranks <- within_memory(core_ranks(with_sample(fit, test_levels(fit$test))))
  lapply(ranks, `[`, seq_along(fit$test$response$time))
}

#' What a fit answers
#'
#' The standard methods for the result of [alt_fit()].
#'
#' * `vcov()` is the inverse observed information for maximum likelihood. If an estimate on a bound
#'   makes that indefinite, its row and column are `NA`. For the other estimators it comes from a
#'   bootstrap, and has the attribute `interval = "bootstrap"`.
#' * `logLik()` is the log-likelihood at the estimate, whatever the estimator, on the time scale and
#'   without combinatorial constants. `AIC()` and `BIC()` follow from it.
#' * `nobs()` counts units, not rows.
#' * `fitted()` is each row's median life under test.
#' * `update()` keeps the fit's settings and looks its data up again. It warns if they have changed.
#' * `model.frame()` holds the response, the stress variables and the counts of the rows fitted.
#'
#' @param object,formula An `alt_fit`.
#' @param formula. A `formula` that changes the fit's, as in [update.formula()].
#' @param reps,seed `numeric(1)`: the bootstrap's size and seed.
#' @param evaluate `logical(1)`: `FALSE` returns the new call.
#' @param ... For `update()`, arguments of [alt_fit()] to change. The other methods name any
#'   that they are given in a warning or an error.
#' @return What the generic returns for other models.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' vcov(fit)
#' AIC(fit, update(fit, dist = "weibull"))
#' @name alt_fit-methods
#' @importFrom stats coef confint fitted formula logLik model.frame nobs predict residuals
#' @importFrom stats update vcov
NULL

#' @rdname alt_fit-methods
#' @export
vcov.alt_fit <- function(object, reps = 2000, seed = 1, ...) {
  object <- check_fit(object, "object")
  warn_of_dots(..., .harmless = "complete")
  free <- is_free(object)
  if (object$method == "mle") {
    slope <- ifelse(about_coefficients(object)$logged, object$coefficients, 1)
    covariance <- object$covariance$link * outer(slope, slope)
    covariance[object$covariance$unknown, ] <- covariance[, object$covariance$unknown] <- NA
  } else {
    draws <- alt_boot(object, reps, seed)$coefficients
    covariance <- structure(stats::cov(stats::na.omit(draws)), interval = "bootstrap")
  }
  covariance[!free, ] <- covariance[, !free] <- 0
  dimnames(covariance) <- rep(list(names(object$coefficients)), 2L)
  covariance
}

#' Which coefficients were estimated?
#' @param fit An `alt_fit`.
#' @noRd
is_free <- function(fit) fit$bounds$lower < fit$bounds$upper

#' @rdname alt_fit-methods
#' @export
logLik.alt_fit <- function(object, ...) {
  object <- check_fit(object, "object")
  warn_of_dots(...)
  structure(object$loglik, df = sum(is_free(object)), nobs = object$units, class = "logLik")
}

#' @rdname alt_fit-methods
#' @export
nobs.alt_fit <- function(object, ...) {
  warn_of_dots(..., .harmless = "use.fallback")
  check_fit(object, "object")$units
}

#' The log-likelihood and the criteria made of it
#' @param fit An `alt_fit`.
#' @noRd
information_criteria <- function(fit) {
  k <- sum(is_free(fit))
  n <- fit$units
  deviance <- -2 * fit$loglik
  c(
    logLik = fit$loglik, AIC = deviance + 2 * k,
    AICc = if (n > k + 1 || k == 0L) deviance + 2 * k * n / max(n - k - 1, 1) else Inf,
    BIC = deviance + k * log(n), HQIC = if (n > 1) deviance + 2 * k * log(log(n)) else NA
  )
}

#' @rdname alt_fit-methods
#' @export
fitted.alt_fit <- function(object, ...) {
  object <- check_fit(object, "object")
  check_no_dots(...)
  stats::napredict(object$test$omitted, row_values(object, "quantile", 0.5))
}

#' A prediction for each row of a fit's data, under that row's stress history
#' @param fit An `alt_fit`.
#' @param type `character(1)`: a type of `predict()`.
#' @param at `numeric`: a probability or a time, or one for each row.
#' @param ... Passed to [point_estimates()].
#' @noRd
row_values <- function(fit, type, at, ...) {
  sample <- core_sample(fit$law, fit$test)
  rows <- seq_along(fit$test$response$time)
  point_estimates(fit, sample$stresses, quantities(type, sample$level[rows] %||% rows, at), ...)
}

#' @rdname alt_fit-methods
#' @export
model.frame.alt_fit <- function(formula, ...) {
  fit <- check_fit(formula, "formula")
  warn_of_dots(...)
  test <- fit$test
  life <- stats::setNames(list(response_column(test$response)), deparse1(fit$formula[[2L]]))
  counts <- if (!is.null(test$response$count)) list("(weights)" = test$response$count)
  frame <- new_table(c(life, test$stress, counts), length(test$response$time))
  if (!is.null(test$rows) && anyDuplicated(test$rows) == 0L) row.names(frame) <- test$rows
  structure(frame, na.action = test$omitted)
}

#' A response as one column of a model frame
#' @param response A response.
#' @noRd
response_column <- function(response) {
  if (!is.null(response$removed)) {
    cbind(time = response$time, removed = response$removed)
  } else if (!is.null(response$entry)) {
    survival::Surv(response$entry, response$time, response$status)
  } else if (any(response$status > 1L)) {
    upper <- response$upper %||% response$time
    survival::Surv(response$time, upper, response$status, type = "interval")
  } else if (!is.null(response$status)) {
    survival::Surv(response$time, response$status)
  } else {
    response$time
  }
}

#' @rdname alt_fit-methods
#' @export
update.alt_fit <- function(object,
                           formula., # nolint: object_name_linter. The name is base R's.
                           ..., evaluate = TRUE) {
  object <- check_fit(object, "object")
  call <- object[["call"]]
  if (!is.call(call)) {
    abort_input("This fit has no `call`, which `update()` repeats. Use `alt_fit()` instead.")
  }
  formula <- settled_formula(object)
  if (!missing(formula.)) {
    formula <- as_input_error("`formula.` cannot be used", stats::update.formula(formula, formula.))
  }
  call <- plain_call(call, formula)
  changes <- match.call(expand.dots = FALSE)$...
  if (length(changes) > sum(nzchar(names(changes)))) {
    abort_input("Name each argument that `update()` is to change.")
  }
  for (name in names(changes)) call[name] <- list(changes[[name]])
  if (!evaluate) {
    return(call)
  }
  caller <- parent.frame()
  fit <- as_input_error("`update()` cannot repeat the call from here", eval(call, caller))
  if (!any(c("data", "weights", "subset") %in% names(changes))) warn_if_data_changed(object, fit)
  fit
}

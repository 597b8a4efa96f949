#' What a fit answers
#'
#' The standard methods for the result of [alt_fit()].
#'
#' * `vcov()` is the inverse observed information for maximum likelihood. If an estimate on a bound
#'   makes that indefinite, its row and column are `NA`. For a Bayesian fit it is the posterior's.
#'   For the other estimators it comes from a bootstrap, with the attribute `interval`.
#' * `logLik()` is the log-likelihood at the estimate, whatever the estimator, on the time scale and
#'   without combinatorial constants. `AIC()` and `BIC()` follow from it.
#' * `nobs()` counts units, not rows; but readings for [alt_degradation()].
#' * `sigma()` is the coefficient `sigma`, where the model has one that holds at every stress. It
#'   takes an [alt_model()] too.
#' * `fitted()` is each row's median life under test.
#' * `model.frame()` holds the response, the stress variables, and any batches, counts and modes of
#' the rows fitted.
#' * `terms()` and `formula()` have `.` written out. With a formula for each mode, `formula()` is
#'   their list.
#' * `model.matrix()` has the law's columns, such as `log(S)` for `power(S)` and `-1 / (k T)` for
#'   `arrhenius()`, so that `log(eta)` is its product with `log(a)`, the slopes and `log(accel)`.
#'   For `eyring()`, add its attribute `offset`; for `linear()` the product with `a` and the slopes
#'   is `eta`. Under steps a row has no single stress, so `data` is needed.
#'
#' @param object,formula,x An `alt_fit`.
#' @param reps,seed `numeric(1)`: the bootstrap's size and seed.
#' @param data A `data.frame` of constant stresses, or `NULL` for those of the rows fitted.
#' @param ... Unused, and named in a warning or an error.
#' @return What the generic returns for other models.
#' @seealso [update.alt_fit()], and [drop1.alt_fit()] for choosing terms.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' vcov(fit)
#' AIC(fit, update(fit, dist = "weibull"))
#' @name alt_fit-methods
#' @importFrom stats coef confint fitted formula logLik model.frame nobs predict residuals
#' @importFrom stats add1 drop1 extractAIC model.matrix sigma terms update vcov
NULL

#' @rdname alt_fit-methods
#' @export
vcov.alt_fit <- function(object, reps = 2000, seed = 1, ...) {
  object <- check_fit(object, "object")
  warn_of_dots(..., .harmless = "complete")
  free <- is_free(object)
  if (object$method == "mle") {
    slope <- link_slopes(object$coefficients, about_coefficients(object))
    covariance <- object$covariance$link * outer(slope, slope)
    covariance[object$covariance$unknown, ] <- covariance[, object$covariance$unknown] <- NA
  } else if (is_bayes(object)) {
    warn_if_unmixed(object)
    covariance <- stats::cov(coefficient_draws(object))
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

#' @rdname alt_fit-methods
#' @export
sigma.alt_model <- function(object, ...) {
  object <- check_model(object)
  warn_of_dots(..., .harmless = "use.fallback")
  about <- about_coefficients(object)
  constant <- about$names == "sigma" & !are_multiplied(object, about)
  if (!any(constant)) {
    abort_input("This model has no single `sigma`. Use `coef()`, or `predict()` for a shape.")
  }
  object$coefficients[[which(constant)]]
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
  medians <- by_given_row(row_values(object, "quantile", 0.5), object$test)
  stats::napredict(object$test$omitted, medians)
}

#' A prediction for each row of a fit's data, under that row's stress history and in its batch
#' @param fit An `alt_fit`.
#' @param type `character(1)`: a type of `predict()`.
#' @param at `numeric`: a probability or a time, or one for each row.
#' @param ... Passed to [point_estimates()].
#' @noRd
row_values <- function(fit, type, at, ...) {
  sample <- core_sample(fit$law, fit$test)
  rows <- seq_along(fit$test$response$time)
  index <- sample$level[rows] %||% rows
  batch <- sample$stresses[["batch"]][index]
  wanted <- quantities(type, index, at, batch = batch)
  point_estimates(fit, sample$stresses, wanted, ..., sample = if (!is.null(batch)) sample)
}

#' @rdname alt_fit-methods
#' @export
model.frame.alt_fit <- function(formula, ...) {
  fit <- check_fit(formula, "formula")
  warn_of_dots(...)
  test <- as_given(fit$test)
  life <- stats::setNames(list(response_column(test$response)), deparse1(fit$formula[[2L]]))
  counts <- if (!is.null(test$response$count)) list("(weights)" = test$response$count)
  causes <- if (has_modes(fit)) list("(mode)" = c(NA, test$modes)[test$response$cause + 1L])
  read <- if (is_degradation(fit)) list("(time)" = test$response$time)
  read[["(unit)"]] <- test$response[["unit"]]
  frame <- new_table(c(life, test$stress, counts, causes, read), length(test$response$time))
  if (!is.null(test$rows) && anyDuplicated(test$rows) == 0L) row.names(frame) <- test$rows
  structure(frame, na.action = test$omitted)
}

#' A response as one column of a model frame
#' @param response A response.
#' @noRd
response_column <- function(response) {
  if (!is.null(response[["reading"]])) {
    response$reading
  } else if (!is.null(response$removed)) {
    cbind(time = response$time, removed = response$removed)
  } else if (!is.null(response[["tested"]])) {
    cbind(time = response$time, failed = response$failed, tested = response$tested)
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

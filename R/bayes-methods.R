# What only a Bayesian fit answers: estimates under a loss, and its draws.

#' @rdname accelife-bayes
#' @export
coef.alt_bayes <- function(object, loss = NULL, k = NULL, ...) {
  object <- check_fit(object, "object")
  warn_of_dots(..., .harmless = "complete")
  request <- with_loss(interval_request(object, "none"), object, loss, k)
  estimates <- object$coefficients
  if (!is.null(loss)) {
    free <- which(is_free(object))
    wanted <- list(quantities("coefficient", free))
    estimates[free] <- estimate_quantities(object, NULL, wanted, request)$estimate
  }
  estimates
}

losses <- c("squared", "absolute", "linex", "entropy")

#' Add a loss to a request
#' @param request The result of [interval_request()].
#' @param object An `alt_model`, or a `list` with the estimator as `method`.
#' @param loss,k The user's choices.
#' @noRd
with_loss <- function(request, object, loss, k) {
  if (is.null(force_choice(loss, losses, "loss")) && is.null(k)) {
    return(request)
  }
  check_needs_bayes(list(loss = loss, k = k), object[["method"]])
  takes_k <- !is.null(loss) && check_choice(loss, losses, "loss") %in% c("linex", "entropy")
  if (takes_k == is.null(k)) {
    abort_input(
      "`k` goes with `loss = \"linex\"` or `\"entropy\"`, and each needs one, such as `k = 1`."
    )
  }
  if (takes_k) k <- check_numbers(k, "k", function(x) is.finite(x) & x != 0, "other than 0")
  c(request, list(loss = list(kind = loss, k = k %||% 0)))
}

#' Warn of a posterior's estimates that its draws do not give
#' @param found The core's intervals.
#' @inheritParams with_loss
#' @noRd
warn_of_loss <- function(found, request) {
  if (identical(request$loss$kind, "entropy") && any(is.na(found$estimate) & !is.na(found$link))) {
    warn(
      "accelife_out_of_range", "Entropy loss has no estimate of what can be negative, so that is ",
      "NA. Use another `loss`, or a prior that keeps it above 0."
    )
  }
  if (any(found$unsteady > 0)) {
    warn(
      "accelife_not_converged", "Under this loss an estimate rests on a few extreme draws, and ",
      "its true value may be 0 or infinite. Use `loss = \"absolute\"`",
      if (request$loss$k != 0) ", or a `k` nearer to 0", "."
    )
  }
}

#' Warn of bounds with hardly any draws beyond them
#' @param fit An `alt_bayes`.
#' @inheritParams with_loss
#' @noRd
warn_of_thin_tail <- function(fit, request) {
  needed <- round(5 / max(request$below, request$above))
  if (request$method != "none" && fit$options$sampler$draws < needed) {
    warn(
      "accelife_not_converged", "At this level a bound rests on a few extreme draws, and may be ",
      "too narrow. Lower `level`, or raise `draws` in `alt_control()` to at least ",
      format_count(needed), "."
    )
  }
}

#' The draws of a fit's coefficients
#' @param fit An `alt_bayes`.
#' @param links `logical(1)`: on the link scale, where they cannot underflow?
#' @return A `matrix` with a named column for each.
#' @noRd
coefficient_draws <- function(fit, links = FALSE) {
  wanted <- list(quantities("coefficient", seq_along(fit$coefficients)))
  draws <- within_memory(core_posterior_values(fit, NULL, wanted, links))
  if (!links) draws[] <- within_limits(draws, fit$limits, col(draws))
  colnames(draws) <- names(fit$coefficients)
  draws
}

#' The chain, the iteration and the number of each draw
#' @inheritParams coefficient_draws
#' @noRd
draw_numbers <- function(fit) {
  sampler <- fit$options$sampler
  each <- sampler$draws / sampler$chains
  list(
    .chain = rep(seq_len(sampler$chains), each = each),
    .iteration = rep.int(seq_len(each), sampler$chains), .draw = seq_len(sampler$draws)
  )
}

#' @rdname accelife-bayes
#' @export
as.data.frame.alt_bayes <- function(x, ...) {
  x <- check_fit(x, "x")
  as_users_table(data.frame(coefficient_draws(x), draw_numbers(x), check.names = FALSE), ...)
}

#' The method of `posterior::as_draws()`
#' @param x An `alt_bayes`.
#' @param ... Unused.
#' @rawNamespace S3method(posterior::as_draws, alt_bayes, as_draws_of_fit)
#' @noRd
as_draws_of_fit <- function(x, ...) {
  x <- check_fit(x, "x")
  warn_of_dots(...)
  draws <- coefficient_draws(x)
  chains <- x$options$sampler$chains
  posterior::as_draws_array(
    array(draws, c(nrow(draws) / chains, chains, ncol(draws)), list(NULL, NULL, colnames(draws)))
  )
}

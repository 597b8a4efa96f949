# A test without failures has a fit if only `a` is free. Its estimate is 0, and only bounds tell.

#' Is this the fit of a test without failures?
#' @param object An `alt_model`, or any `list`.
#' @noRd
lacks_failures <- function(object) {
  isTRUE(.subset2(object, "at_bound")) && count_failures(.subset2(object, "test")$response) == 0
}

#' Refuse such a fit
#' @param object An `alt_model`.
#' @param what `character(1)`: completes "so there is ...".
#' @param none `logical(1)`: is it one?
#' @noRd
check_has_failures <- function(object, what, none = lacks_failures(object)) {
  if (none) {
    abort_no_estimate(
      "The test had no failures, so there is ", what, ". `predict()`, `alt_forecast()` and ",
      "`alt_report()` give the bounds that it does show."
    )
  }
  object
}

#' Refuse to check any fit to a test without failures
#' @param fit An `alt_fit`.
#' @noRd
check_checkable <- function(fit) {
  none <- count_failures(fit$test$response) == 0
  check_has_failures(fit, "nothing to check the fit by", none)
}

#' The warning that such a fit gives
#' @param fit An `alt_fit`, all but its class and notes.
#' @noRd
no_failures_note <- function(fit) {
  c(accelife_at_bound = paste0(
    "There are no failures, so `a` is on its lower bound, ", format(fit$coefficients[[1L]]), ". ",
    "Quote bounds, not estimates: they come from the chance of no failure, whatever `interval` is."
  ))
}

#' Such a fit with `a` at its one-sided upper bound, which has curves to draw
#' @param fit An `alt_fit`.
#' @param request The result of [interval_request()], with an upper side.
#' @noRd
at_upper_rate <- function(fit, request) {
  stresses <- core_sample(fit$law, fit$test)$stresses
  # `a` itself may be beyond the range of a number, and a tested rate is not.
  wanted <- list(quantities("eta", 1), quantities("coefficient", 1))
  upper <- estimate_quantities(fit, stresses, wanted, request)$upper
  fit$coefficients[[1L]] <- upper[2L]
  fit <- with_working_rate(fit, 0)
  at_zero <- point_estimates(fit, stresses, wanted[[1L]], scale = "link")
  with_working_rate(fit, log(upper[1L]) - at_zero)
}

#' Such a fit with another logarithm of its rate, on the working scale
#' @param fit An `alt_fit`.
#' @param value `numeric(1)`.
#' @noRd
with_working_rate <- function(fit, value) {
  fit$coded$working[1L] <- value
  fit
}

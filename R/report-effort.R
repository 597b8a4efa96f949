# Where a report spends the time that calibrated bounds take.

#' About how many rows a simulated test has. Survivors that were last seen together share one.
#' @param fit An `alt_fit`.
#' @noRd
replicate_rows <- function(fit) {
  response <- fit$test$response
  max(length(unique(response$time)), min(count_failures(response), 1000))
}

#' A request whose replicates suit the test and the level, as far as the user left them open
#' @inheritParams with_inputs
#' @param left_open `logical`, named `interval` and `reps`.
#' @noRd
affordable_request <- function(fit, request, left_open) {
  if (request$method != "calibrated") {
    return(request)
  }
  if (left_open[["reps"]]) {
    request$reps <- min(request$reps, max(round(2e6 / replicate_rows(fit)), 199))
  }
  if (any(left_open)) request$reps <- max(request$reps, least_reps(request))
  request
}

#' The method in place of calibrated bounds, where no verdict rests on them
#' @inheritParams replicate_rows
#' @noRd
quicker_method <- function(fit) if (count_failures(fit$test$response) > 1000) "wald" else "profile"

#' The method of a band, which takes hundreds of bounds
#' @inheritParams replicate_rows
#' @param method `character(1)`: that of the answer.
#' @noRd
band_method <- function(fit, method) {
  exact <- method == "calibrated" && replicate_rows(fit) <= 1000 && calibration_basis(fit) == "rate"
  if (method != "calibrated" || exact) method else quicker_method(fit)
}

#' The brief for the coefficients, the acceleration factors and the other families
#' @inheritParams report_answer
#' @noRd
supporting_brief <- function(fit, brief) {
  if (brief$bounds$interval == "calibrated" && replicate_rows(fit) > 100 && !lacks_failures(fit)) {
    brief$bounds$interval <- quicker_method(fit)
  }
  brief
}

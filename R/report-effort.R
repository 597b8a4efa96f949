# Where a report spends the time that calibrated bounds take.

#' The work of refitting a simulated test, in rows of a plain fit. The factors were measured.
#' @param fit An `alt_fit`.
#' @noRd
replicate_work <- function(fit) {
  batches <- if (!has_batches(fit)) 1 else if (is_stepped(fit$law, fit$test)) 240 else 6
  response_parts(fit)$rows() * length(fit$form) * batches
}

#' The replicates that each of some calibrated bounds can have. Only with modes or batches are they
#' so dear that the bounds must share them.
#' @inheritParams replicate_work
#' @param bounds `numeric(1)`: how many there are.
#' @noRd
affordable_reps <- function(fit, bounds) {
  round(2e6 / replicate_work(fit) / if (is_compound(fit)) bounds else 1)
}

#' The bounds of an answer that are to be calibrated
#' @inheritParams report_answer
#' @return A `list` of their `count`; whether they are only those of the `verdict`, which are the
#'   one-sided ones on the requirement or else on life; and whether even those are `too_slow`.
#' @noRd
calibrated_bounds <- function(fit, brief) {
  uses <- length(brief$names)
  all <- 3 * uses * (length(brief$p) + length(brief$times) + !is.null(brief$requirement))
  verdict <- is_compound(fit) && !lacks_failures(fit) && affordable_reps(fit, all) < 399
  lead <- uses * if (is.null(brief$requirement)) length(brief$p) else 1
  list(
    count = if (verdict) lead else all, verdict = verdict,
    too_slow = verdict && affordable_reps(fit, lead) < 100
  )
}

#' A request whose replicates suit the test and the level, as far as the user left them open
#' @inheritParams with_inputs
#' @inheritParams affordable_reps
#' @param left_open `logical`, named `interval` and `reps`.
#' @noRd
affordable_request <- function(fit, request, left_open, bounds) {
  if (request$method != "calibrated") {
    return(request)
  }
  if (left_open[["reps"]]) request$reps <- min(request$reps, max(affordable_reps(fit, bounds), 199))
  if (any(left_open)) request$reps <- max(request$reps, least_reps(request))
  request
}

#' The method in place of calibrated bounds, where no verdict rests on them
#' @inheritParams replicate_work
#' @noRd
quicker_method <- function(fit) if (response_parts(fit)$measured() > 1000) "wald" else "profile"

#' Wald's method in place of the profile likelihood, if modes or batches make that slow too
#' @inheritParams replicate_work
#' @param method `character(1)`.
#' @param most `numeric(1)`: the most [replicate_work()] for which it is kept.
#' @noRd
unless_slow <- function(fit, method, most) {
  if (method == "profile" && is_compound(fit) && replicate_work(fit) > most) "wald" else method
}

#' The method of a band, which takes hundreds of bounds
#' @inheritParams replicate_work
#' @param method `character(1)`: that of the answer.
#' @noRd
band_method <- function(fit, method) {
  exact <- method == "calibrated" && response_parts(fit)$rows() <= 1000 &&
    calibration_basis(fit) == "rate"
  unless_slow(fit, if (method != "calibrated" || exact) method else quicker_method(fit), 1000)
}

#' The brief for the sections that support the answer
#' @inheritParams report_answer
#' @inheritParams unless_slow
#' @noRd
supporting_brief <- function(fit, brief, most = 1e4) {
  method <- brief$bounds$interval
  dear <- is_compound(fit) || response_parts(fit)$rows() > 100
  if (method == "calibrated" && dear && !lacks_failures(fit)) method <- quicker_method(fit)
  brief$bounds$interval <- unless_slow(fit, method, most)
  brief
}

#' The usual families that are left out, since a posterior with two shapes would take minutes
#' @inheritParams replicate_work
#' @noRd
spared_dists <- function(fit) {
  slow <- is_bayes(fit) && is_compound(fit) && replicate_work(fit) > 300
  others <- setdiff(usual_dists(), by_mode_text(fit))
  Filter(function(dist) slow && length(family_of(dist)$shapes) > 1L, others)
}

#' The replicates of the tests of fit, or 0 if too few can be afforded
#' @inheritParams replicate_work
#' @noRd
checking_reps <- function(fit) {
  failures <- count_failures(fit$test$response)
  reps <- if (is_bayes(fit)) min(199, floor(5e4 / failures)) else min(999, floor(2e7 / failures))
  if (is_compound(fit)) reps <- min(reps, max(floor(4e5 / replicate_work(fit)), 100))
  if (reps < 100) 0 else reps
}

#' The sentences that say which bounds are by which method
#' @inheritParams report_answer
#' @noRd
describe_effort <- function(brief) {
  quicker <- paste(interval_names[[brief$supporting]], "bounds, which are quicker")
  if (brief$verdict_only) {
    lead <- if (is.null(brief$requirement)) "life" else "the requirement"
    return(c(
      paste0("The one-sided bounds on ", lead, " are ", brief$method, "."), brief$left_out,
      paste0("Unless they say otherwise, all others are ", quicker, " and may be too narrow."),
      "`predict()` can calibrate any of them."
    ))
  }
  c(
    paste0("These are ", brief$method, "."), brief$left_out,
    if (brief$too_slow && brief$bounds$interval != "calibrated") {
      "Calibrated bounds are safer, but would take minutes: ask for `interval = \"calibrated\"`."
    },
    if (brief$supporting != brief$bounds$interval) paste0("The other sections have ", quicker, ".")
  )
}

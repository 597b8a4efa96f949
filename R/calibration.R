# What calibrated bounds need of a fit, and how they are found.

#' How a fit's calibrated bounds are found
#' @param fit An `alt_fit` by maximum likelihood.
#' @return `"simulation"`; `"rate"`, where only `a` is free and has exact bounds; or `"profile"`,
#'   where there are so many failures that it stands in.
#' @noRd
calibration_basis <- function(fit) core_calibration_basis(with_sample(fit))

#' A fit with all that a method of bounds needs
#' @param fit An `alt_model`.
#' @param request The result of [interval_request()].
#' @param design `logical(1)`: is the design wanted whatever the method?
#' @noRd
with_inputs <- function(fit, request, design = FALSE) {
  method <- request$method
  simulated <- request$reps > 0
  if (method == "calibrated") {
    simulated <- calibration_basis(fit) == "simulation"
    if (simulated) check_reps_resolve(request)
    # Chi-squared bounds go by whether a test is declared to end at a failure.
    design <- design || !is.null(fit$test[["design"]] %||% fit$test$response$removed)
  }
  design <- design || simulated
  if (design || method %in% c("profile", "calibrated")) with_sample(fit, design = design) else fit
}

#' The fewest replicates that leave one beyond a calibrated bound, or 0 for another method
#' @inheritParams with_inputs
#' @noRd
least_reps <- function(request) {
  tail <- max(request$below, request$above)
  if (request$method == "calibrated") ceiling((1 - 1e-9) / tail) - 1 else 0
}

#' Refuse fewer
#' @inheritParams with_inputs
#' @param name `character(1)`: the argument that gave their number.
#' @noRd
check_reps_resolve <- function(request, name = "reps") {
  tail <- max(request$below, request$above)
  least <- least_reps(request)
  if (request$reps < least) {
    abort_input(
      "A calibrated bound with ", format_percent(tail), " beyond it takes at least ",
      format_count(least), " replicates, and ten times as many to be steady. Raise ", code(name),
      ", or lower `level`."
    )
  }
}

#' Say what a fit's bounds are
#' @inheritParams with_inputs
#' @return `character(1)`, such as `"calibrated bounds (2,000 replicates)"`.
#' @noRd
describe_bounds <- function(fit, request) {
  basis <- if (request$method == "calibrated") calibration_basis(fit) else "simulation"
  detail <- switch(basis,
    simulation = if (request$reps > 0) paste(format_count(request$reps), "replicates"),
    rate = if (lacks_failures(fit)) "from the chance of no failure" else "chi-squared",
    profile = paste0(
      "with so many ", if (is_degradation(fit)) "readings" else "failures",
      ", those of the profile likelihood"
    )
  )
  paste0(interval_names[[request$method]], " bounds", sub("(.+)", " (\\1)", detail))
}

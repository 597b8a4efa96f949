#' @rdname stress_strength-methods
#' @export
summary.stress_strength <- function(object, level = 0.95, interval = NULL, reps = 2000, seed = 1,
                                    ...) {
  object <- check_strength(object)
  check_no_dots(...)
  if (length(side_estimators(object)) == 0L) interval <- interval %||% "none"
  request <- request_for_estimate(object, interval, level, "two", reps, seed)
  terms <- append(names(object$coefficients), "p_fail", 1L)
  structure(
    list(
      heading = strength_heading(object),
      coefficients = strength_estimates(object, request, terms, reps, seed),
      fixed = if (!is.null(object$settings$b)) intersect("b", terms), interval = request$label,
      level = level, sampling = describe_sampling(object$posterior),
      notes = c(
        strength_notes(object), f_note(object, request$label),
        if (request$label == "bootstrap" && "bayes" %in% side_estimators(object)) {
          "The Bayesian side is not refitted: the bounds take its posterior's draws."
        }
      )
    ),
    class = "summary.stress_strength"
  )
}

#' The first lines about an estimate
#' @param x A `stress_strength`.
#' @param digits `integer(1)`.
#' @noRd
strength_heading <- function(x, digits = 4L) {
  settings <- x$settings
  c(
    "Stress-strength reliability, R = P(strength > stress)",
    paste(c("Strength:", "Stress:  "), vapply(side_names, describe_side, "", x)),
    if (length(x$omitted) > 0L) {
      paste("Rows left out for missing values:", format_count(length(x$omitted)))
    },
    if (settings$joint && settings$families[1L] == "gompertz") describe_common_b(x, digits),
    if (settings$method == "bayes") {
      paste0(
        "Posterior mean by ", bayes_computations[[settings$compute]], ", under ",
        describe_prior(settings$prior)
      )
    }
  )
}

#' Describe the strength or the stress
#' @param name `character(1)`: which of the two.
#' @inheritParams strength_heading
#' @noRd
describe_side <- function(name, x) {
  model <- x$models[[name]]
  joint <- x$settings$joint
  origin <- "known coefficients"
  if (inherits(model, "alt_fit")) {
    own <- if (joint) model$test$stress$stress == x$at[[name]]$stress else TRUE
    counts <- vapply(row_units(model$test$response), function(n) format_count(sum(n[own])), "")
    origin <- paste0(counts[["units"]], " units, ", counts[["failures"]], " failures")
  }
  where <- if (!joint && length(x$at[[name]]) > 0L) describe_stresses(x$at[[name]])
  group <- x$groups[names(x$groups) == name]
  paste(c(family_in(model)$label, group, where, origin), collapse = "; ")
}

#' Say how the common `b` is treated
#' @inheritParams strength_heading
#' @noRd
describe_common_b <- function(x, digits) {
  settings <- x$settings
  value <- format_number(x$models$strength$coefficients[["b"]], digits)
  paste("The samples share b,", if (settings$plug_in) {
    paste("estimated as", value, "and then treated as known")
  } else if (!is.null(settings$b)) {
    paste("known to be", value)
  } else if (settings$method == "bayes") {
    "integrated out under a flat prior above 0"
  } else {
    "estimated with its uncertainty carried"
  })
}

#' Name a prior
#' @param prior The result of [read_prior()].
#' @noRd
describe_prior <- function(prior) {
  gammas <- sprintf("Gamma(%s, %s)", format_number(prior$shape), format_number(prior$rate))
  switch(prior$kind,
    jeffreys = "the Jeffreys prior",
    empirical = "the empirical prior",
    paste(enumerate(unique(gammas)), "priors")
  )
}

#' The line about a posterior's draws, if it has any
#' @param posterior A `list` from [with_posterior()], or `NULL`.
#' @noRd
describe_sampling <- function(posterior) {
  if (!is.null(posterior$draws)) {
    paste0(
      format_count(length(posterior$draws)), " draws; ",
      if (!is.na(posterior$acceptance)) sprintf("acceptance rate %.2f; ", posterior$acceptance),
      "effective sample size ", format_count(round(posterior$ess)), "; Monte Carlo error ",
      format_number(posterior$mcse, 2L)
    )
  }
}

#' An estimate's warnings, and a word on values that are infinite on both sides
#' @inheritParams strength_heading
#' @noRd
strength_notes <- function(x) {
  lasting <- vapply(side_names, function(name) {
    model <- x$models[[name]]
    stresses <- stress_histories(model$law, x$at[[name]], 1L)
    point_estimates(model, stresses, quantities("reliability", 1, Inf))
  }, 0)
  c(unname(x$notes), if (prod(lasting) > 0) {
    paste0(
      "Both hazards fall, so with chance ", format_number(prod(lasting)), " the strength and the ",
      "stress are both infinite. That counts in p_fail."
    )
  })
}

#' The caution that goes with an F interval when `b` is estimated
#' @inheritParams strength_heading
#' @param interval `character(1)`.
#' @noRd
f_note <- function(x, interval) {
  if (startsWith(interval, "f") && "b" %in% names(x$coefficients) && !is.numeric(x$settings$b)) {
    "The F interval treats the estimated b as known, so it covers less than its level."
  }
}

#' @export
print.stress_strength <- function(x, digits = 4L, ...) {
  x <- check_strength(x, "x")
  warn_of_dots(..., .harmless = printing_arguments)
  writeLines(c(strength_heading(x, digits), describe_sampling(x$posterior), ""))
  print_numbers(append(x$coefficients, c(p_fail = x$p_fail), 1L), digits)
  print_notes(strength_notes(x))
  invisible(x)
}

#' @export
print.summary.stress_strength <- function(x, digits = 4L, ...) {
  warn_of_dots(..., .harmless = printing_arguments)
  bounded <- x$interval != "none"
  bounds <- if (bounded) {
    paste0(" with ", format(100 * x$level), "% ", strength_intervals[[x$interval]], " bounds")
  }
  writeLines(c(x$heading, x$sampling, "", paste0("Estimates", bounds, ":")))
  shown <- format_estimates(x$coefficients[if (bounded) 1:5 else 1:3], digits)
  shown[is.na(x$coefficients[names(shown)])] <- ""
  shown[x$fixed, -1L] <- ""
  shown[x$fixed, "se"] <- "fixed"
  print(shown)
  print_notes(x$notes)
  invisible(x)
}

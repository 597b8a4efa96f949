# Where readings start. Every process takes all units to start from one `initial`.

#' Give a test its `initial` reading, if that is known, and whether it is only `assumed`
#' @param test A test of degradation.
#' @param fixed The user's.
#' @noRd
with_initial <- function(test, fixed) {
  if (any(names(fixed) == "initial")) {
    initial <- fixed[["initial"]]
    test$degradation$initial <- check_numbers(initial, "fixed", is.finite, "for `initial`")
  } else if (has_increments(test)) {
    first <- test$response$reading[test$response$time == 0]
    test$degradation$initial <- if (length(first) > 0L) mean(first) else 0
    test$degradation$assumed <- length(first) == 0L
  }
  test
}

#' Did [with_initial()] settle `initial` from the data or as 0, and not from `fixed`?
#' @param test A test.
#' @noRd
holds_own_initial <- function(test) !is.null(test[["degradation"]][["assumed"]])

#' Refuse a prior on an `initial` that is not estimated
#' @param statements The result of [read_statements()].
#' @inheritParams with_initial
#' @noRd
check_initial_has_no_prior <- function(statements, test) {
  if (has_increments(test) && "initial" %in% stated_names(statements)) {
    abort_input(
      "`process = ", quoted(test$degradation$process), "` does not estimate `initial`, so it ",
      "takes no prior. Leave that out, or give a value with `fixed`."
    )
  }
}

#' The warnings that units do not start as the model has it
#' @param fit An `alt_degradation`, as a `list`.
#' @param sample The result of [readings_sample()].
#' @noRd
start_notes <- function(fit, sample) {
  test <- fit$test
  if (any(test$degradation[["assumed"]])) {
    return(if (belies_zero_start(fit, sample)) {
      paste(
        "No reading is at time 0, so the formula's left side is taken to start from 0, and the",
        "first readings do not agree with that. Add those at time 0, or give their level on that",
        "scale as `fixed = c(initial = )`."
      )
    })
  }
  new <- test$response$time == 0
  first <- test$response$reading[new]
  if (length(first) < 3L) {
    NULL
  } else if (all(first == first[1L])) {
    # With fewer, sigma is under 5% too small.
    if (!has_increments(test) && length(first) > 0.1 * length(new)) exact_start_note(test, new)
  } else if (test$degradation$process != "destructive" && starts_differ(fit, sample, new)) {
    paste(
      "The units start from different readings, and life is that of one which starts from",
      "`initial`, so early failures are understated. If a unit fails by its change, fit each",
      "reading's difference from the unit's first, or its ratio, with `threshold` on that scale."
    )
  }
}

#' The warning that readings at time 0 are no measurements
#' @param test A test of degradation.
#' @param new `logical`: is each row at time 0?
#' @noRd
exact_start_note <- function(test, new) {
  paste0(
    "All ", sum(new), " readings at time 0 are ", format(test$response$value[new][1L]), ". If ",
    "they are so by definition they have no error, and then `sigma` is too small and bounds are ",
    "too narrow. Leave them out with `subset`, and give `fixed = c(initial = ",
    format(test$response$reading[new][1L]), ")`."
  )
}

#' Do the increments between readings, which need no start, reject a fit that starts from 0?
#' @inheritParams start_notes
#' @noRd
belies_zero_start <- function(fit, sample) {
  later <- sample$entry > 0
  readings <- fit$test$response$reading
  far <- min(abs(readings)) > 2 * diff(range(readings))
  if (!any(later)) {
    return(far)
  }
  rows <- names(sample) != "stresses"
  sample[rows] <- lapply(sample[rows], `[`, later)
  about <- about_coefficients(fit)
  alone <- search_likelihood(fit, sample, fit$limits, about)
  if (alone$problem != "none") {
    return(far)
  }
  fit[c("sample", "options")] <- list(sample, mle_options(about, fit$limits))
  loss <- core_objective(fit, to_link(fit$coefficients, about))$value - alone$objective
  isTRUE(2 * loss > stats::qchisq(1 - 1e-4, sum(is_free(fit))))
}

#' Does the scatter at time 0 last, and add to that of life?
#' @inheritParams start_notes
#' @inheritParams exact_start_note
#' @noRd
starts_differ <- function(fit, sample, new) {
  own <- fit$test$degradation
  response <- fit$test$response
  if (has_increments(fit$test)) {
    at_threshold <- fit$coefficients[["sigma"]]^2 * abs(own$limit - own$initial)
    return(stats::var(response$reading[new]) > at_threshold / 4)
  }
  # A meter's noise at time 0 says nothing of the unit's next residual.
  later <- which(!new)[order(response$time[!new], method = "radix")]
  following <- later[match(response$unit[new], response$unit[later])]
  residuals <- response$reading - expected_readings(fit, sample)$fitted
  pairs <- stats::na.omit(cbind(residuals[new], residuals[following]))
  spare <- nrow(pairs) - 2L
  r <- if (spare > 0L) suppressWarnings(stats::cor(pairs[, 1L], pairs[, 2L]))
  isTRUE(r * sqrt(spare) > stats::qt(0.999, max(spare, 1L)) * sqrt(max(1 - r^2, 0)))
}

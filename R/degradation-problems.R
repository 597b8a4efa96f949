# Which way readings drift, and the words for what is wrong with a fit of them.

# A drift of so many standard errors is no accident.
clear_drift <- 3

#' Which way a test's wear goes: that of a clear drift, or else towards the threshold
#' @param test A test of degradation.
#' @param sample The result of [readings_sample()].
#' @return A `list` of `rising`, and of the `drift` that way in standard errors.
#' @noRd
find_direction <- function(test, sample) {
  own <- test$degradation
  response <- test$response
  measured <- sample
  if (any(own[["assumed"]]) && any(sample$entry > 0)) {
    measured <- lapply(sample[c("time", "entry", "reading")], `[`, sample$entry > 0)
  }
  drift <- core_drift(measured)
  initial <- own[["initial"]]
  one_way <- own$process == "gamma" && abs(sum(sign(sample$reading))) == length(sample$reading)
  rising <- if (one_way) {
    sample$reading[1L] > 0
  } else if (abs(drift) > clear_drift) {
    drift > 0
  } else {
    own$limit > (initial %||% mean(response$reading[response$time == min(response$time)]))
  }
  test$degradation$rising <- rising
  if (!is.null(initial) && !is_short_of_limit(initial, test)) abort_wrong_side(test)
  if (all(response$reading == (initial %||% response$reading[1L]))) abort_no_drift(test)
  if (own$process == "gamma") check_increments_wear(test, sample)
  list(rising = rising, drift = if (rising) drift else -drift)
}

#' Have some readings yet to reach the threshold?
#' @param readings `numeric`, on the scale of the left side.
#' @param test A test of degradation, with its direction.
#' @noRd
is_short_of_limit <- function(readings, test) {
  own <- test$degradation
  if (own$rising) readings < own$limit else readings > own$limit
}

#' The numbers in the user's data of some of a test's rows, in words
#' @param test A test.
#' @param chosen `logical` or `integer`.
#' @noRd
name_test_rows <- function(test, chosen) name_rows(sort(row_numbers(test)[chosen]))

#' Raise an error that is both bad input and the lack of an estimate
#' @param ... Parts of the message.
#' @noRd
abort_no_wear <- function(...) {
  stop(new_condition(c("accelife_no_estimate", "accelife_bad_input"), "error", paste0(...)))
}

#' Refuse a threshold that the readings start beyond
#' @inheritParams is_short_of_limit
#' @noRd
abort_wrong_side <- function(test) {
  own <- test$degradation
  response <- test$response
  first <- response$time == min(response$time)
  if (isTRUE(own[["assumed"]])) {
    abort_no_wear(
      "The threshold, ", format(own$threshold), ", is on the wrong side: no reading is at time 0, ",
      "so the left side is taken to start from 0, and it drifts away from the threshold after the ",
      "first readings, in ", name_test_rows(test, first), ". Add the readings at time 0, give ",
      "their level as `fixed = c(initial = )`, or check `threshold`."
    )
  }
  abort_no_wear(
    "The threshold, ", format(own$threshold), ", is on the wrong side: ",
    code(own$labels[["variable"]]), " starts at or beyond it, near ",
    format_number(mean(response$value[first]), 4L), " in ", name_test_rows(test, first),
    ", and shows no drift towards it. Give `threshold` as the reading at which a unit has failed, ",
    "before the left side's transformation, and not as a change."
  )
}

#' Refuse readings that do not drift towards the threshold
#' @inheritParams is_short_of_limit
#' @noRd
abort_no_drift <- function(test) {
  abort_no_wear(
    "No estimate exists: there is no drift towards the threshold. ", describe_drift(test), " ",
    drift_remedy
  )
}

drift_remedy <- "Test for longer or at a higher stress, and check the side of `threshold`."

#' A sentence on a test's first and last readings
#' @inheritParams is_short_of_limit
#' @noRd
describe_drift <- function(test) {
  response <- test$response
  last <- response$time == max(response$time)
  at <- function(rows) format_number(mean(response$value[rows]), 4L)
  paste0(
    code(test$degradation$labels[["variable"]]), " averages ",
    if (!all(last)) paste(at(response$time == min(response$time)), "at first and "), at(last),
    " at the end, in ", name_test_rows(test, last), "; the threshold is ",
    format(test$degradation$threshold), "."
  )
}

#' Refuse an increment that a gamma process cannot have
#' @inheritParams find_direction
#' @noRd
check_increments_wear <- function(test, sample) {
  back <- if (test$degradation$rising) sample$reading <= 0 else sample$reading >= 0
  rows <- row_numbers(test)[sample$row]
  unread <- back & sample$entry == 0
  if (any(unread)) {
    response <- test$response
    unread <- unread & !response$unit[sample$row] %in% response$unit[response$time == 0]
    refuse_rows(
      unread, rows, paste0(
        "A unit without a reading at time 0 starts from `initial`, ",
        format_number(test$degradation$initial, 4L), ", and under `process = \"gamma\"` it must ",
        "move on from there. It has not"
      ), "Add its reading at time 0, or use \"wiener\" or \"path\"."
    )
  }
  refuse_rows(
    back, rows,
    "Under `process = \"gamma\"` every reading must move on, but it stays or falls back",
    "Use \"wiener\" or \"path\", which allow that, or check those readings."
  )
}

#' Refuse a fit whose `initial` is not short of the threshold
#' @param fit An `alt_degradation`.
#' @noRd
check_starts_short <- function(fit) {
  initial <- .subset2(fit, "coefficients")[["initial"]]
  test <- .subset2(fit, "test")
  if (!is_short_of_limit(initial, test)) abort_wrong_side(test)
}

#' Refuse paths that cannot show how units differ
#' @inheritParams find_direction
#' @inheritParams fit_test
#' @noRd
check_units_shown <- function(test, sample, limits, about) {
  free <- limits$lower < limits$upper
  if (!free[about$names == "sd_unit"]) {
    return(invisible())
  }
  units <- length(unique(sample$unit[sample$time > 0]))
  if (anyDuplicated(sample$unit) == 0L && free[about$names == "sigma"]) {
    abort_no_estimate(
      "No estimate exists: each unit was read once, which cannot tell `sigma` from `sd_unit`. Use ",
      "`process = \"destructive\"`, or give one of them a value with `fixed`."
    )
  }
  if (units <= sum(free[about$parameter == "eta"])) {
    abort_no_estimate(
      "No estimate exists: with ", count_of(units, "unit"), " the stress law can give each its ",
      "own rate, which shows nothing of `sd_unit`. Test more units, or give it in `fixed`."
    )
  }
}

#' Raise `accelife_no_estimate` for a test of degradation
#' @inheritParams explain_no_estimate
#' @noRd
explain_no_wear <- function(found, model, test) {
  about <- about_coefficients(model)
  culprit <- code(about$names[found$culprit])
  fix <- paste0("give ", culprit, " a known value with `fixed`.")
  lost <- found$problem %in% c("runaway", "flat")
  free <- sum(about$parameter %in% wear_parameters)
  if (lost && could_be_noise(test, -found$objective, free)) abort_no_drift(test)
  abort_no_estimate("No estimate exists: ", switch(found$problem,
    collinear = paste0(
      why_unidentified(keep_rows(test, which(test$response$time > 0)), culprit),
      ", drop the term, or ", fix
    ),
    shape_unseen = paste(
      "after time 0 each stress was read at one time, which does not show how wear grows. Read at",
      "more times, or", fix
    ),
    no_scatter = paste(
      "the model can pass through every reading, which leaves no scatter. More readings are",
      "needed, or", fix
    ),
    runaway = ,
    flat = paste0(
      "the fit is as good, or better, as ", culprit, " goes to ", runaway_end(found, about),
      ". That happens where too few levels show wear, or where wear is no power of time. Test for ",
      "longer, transform the reading, or ", fix,
      if (culprit != "`power`") " A known `power` often helps."
    ),
    no_estimate_reason(found, model, test, "mle", NULL)
  ))
}

#' The warnings about a fit of readings
#' @inheritParams fit_notes
#' @noRd
wear_notes <- function(fit, found, sample, about) {
  faint <- could_be_noise(
    fit$test, fit$loglik, sum(is_free(fit)[about$parameter %in% wear_parameters])
  )
  notes_of_class("accelife_suspect_input", c(
    if (faint) {
      paste(
        "Noise alone could explain the drift towards the threshold, so life may be far longer than",
        "this fit says.", describe_drift(fit$test), drift_remedy
      )
    },
    if (found$failed_at_zero > 1e-3) {
      paste0(
        "Under this model ", format_number(100 * found$failed_at_zero, 2L), "% of new units read ",
        "beyond the threshold, and count as failed at time 0. Any shorter quantile of life is 0."
      )
    },
    start_notes(fit, sample)
  ))
}

wear_parameters <- c("eta", "power", "sd_unit")

#' Could noise explain a test's wear, at the 1% level?
#' @param test A test of degradation, with its direction.
#' @param loglik `numeric(1)`: the greatest that was found.
#' @param free `integer(1)`: how many coefficients of the wear were estimated.
#' @noRd
could_be_noise <- function(test, loglik, free) {
  own <- test$degradation
  if (own$drift >= clear_drift || own$process == "gamma" || free == 0L) {
    return(FALSE)
  }
  readings <- test$response$reading
  if (own$process == "wiener") {
    return(own$drift < stats::qt(0.995, max(sum(test$response$time > 0) - 1, 1)))
  }
  start <- own[["initial"]] %||% mean(readings)
  steady <- sum(stats::dnorm(readings, start, sqrt(mean((readings - start)^2)), log = TRUE))
  !isTRUE(2 * (loglik - steady) >= stats::qchisq(0.99, free))
}

#' Warn of Wald bounds at a given time, if life is far less certain than it is scattered
#'
#' Their error is then no longer small on the scale where the chance of failure is nearly straight.
#' @param fit An `alt_degradation`.
#' @param group The result of [quantities()].
#' @inheritParams estimate_quantities
#' @noRd
warn_of_narrow_life <- function(fit, stresses, group) {
  if (!group$type %in% c("reliability", "cdf", "cumhaz", "density", "hazard", "average-hazard")) {
    return(invisible())
  }
  middle <- quantities("quantile", rep(unique(group$index), each = 3L), stats::pnorm(-1:1))
  request <- interval_request(fit, "wald", 2 * stats::pnorm(1) - 1)
  life <- core_intervals(fit, stresses, list(middle), request)
  life <- lapply(life[c("estimate", "lower", "upper")], function(x) matrix(log(x), 3L))
  error <- life$upper[2L, ] - life$lower[2L, ]
  if (any(error > 3 * (life$estimate[3L, ] - life$estimate[1L, ]), na.rm = TRUE)) {
    warn("accelife_suspect_input", paste(
      "The units' lives differ far less than their median is uncertain, and then Wald bounds at a",
      "given time can be much too narrow. Use `interval = \"profile\"`, or bound a quantile."
    ))
  }
}

#' The advice for a coefficient on its bound. The only default one in reach is that of `sd_unit`.
#' @param own_end `logical(1)`: is it the default?
#' @param side `character(1)`: `"lower"` or `"upper"`.
#' @noRd
wear_bound_advice <- function(own_end, side) {
  if (!own_end) {
    return(paste0("Move the bound with ", code(side), "."))
  }
  paste(
    "The units differ no more than noise would make them, so all are estimated to fail at one",
    "time. Use \"calibrated\" bounds, which allow that they may differ."
  )
}

#' Priors to suggest for the coefficients that only readings have
#' @param examples `character`: one for each coefficient.
#' @inheritParams fit_test
#' @noRd
wear_priors <- function(examples, about, test) {
  between <- function(ends) paste0("between(", toString(signif(sort(ends), 3L)), ")")
  readings <- test$response$reading
  own <- c(
    initial = between(range(readings)), power = "between(0.3, 1.5)",
    sigma = between(diff(range(readings)) * c(0.01, 0.5)), sd_unit = "normal(0, 0.5)"
  )
  ifelse(about$parameter %in% names(own), own[about$parameter], examples)
}

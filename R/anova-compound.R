# What anova() makes of fits with failure modes or batches.

#' Test a fit's batches, and each mode's shape and law
#' @inheritParams test_assumptions
#' @noRd
test_compound <- function(fit, name) {
  if (!has_modes(fit)) {
    own <- test_assumptions(fit, name)
    return(new_anova(
      c(tests_of(own), list(batches = test_batches(fit))),
      notes = c(attr(own, "notes"), batch_test_note)
    ))
  }
  tables <- each_mode(fit, test_mode, why_modes_untested(fit), name)
  tests <- Map(function(table, mode) {
    stats::setNames(tests_of(table), paste0(mode, ": ", table$test))
  }, tables, names(tables))
  notes <- Map(
    function(table, mode) sprintf("%s: %s", mode, attr(table, "notes")), tables, names(tables)
  )
  unknown <- utils::tail(failures_by_cause(fit$test), 1L)
  new_anova(
    c(do.call(c, unname(tests)), if (has_batches(fit)) list(batches = test_batches(fit))),
    notes = c(
      unlist(notes, use.names = FALSE), if (has_batches(fit)) batch_test_note,
      if (length(tables) > 1L && unknown > 0 && is.null(why_modes_untested(fit))) {
        paste("These tests count", count_of(unknown, "failure"), "of unknown cause as survivors.")
      }
    )
  )
}

batch_test_note <- "Batches that do not differ are on a bound, and that p-value allows for it."

#' The rows of an `alt_anova`, as [new_anova()] takes them
#' @param table An `alt_anova`.
#' @noRd
tests_of <- function(table) {
  rows <- lapply(seq_along(table$test), function(i) lapply(.subset(table, -1L), `[`, i))
  stats::setNames(rows, table$test)
}

#' Why a fit's modes cannot be tested one at a time, or `NULL` if they can
#' @param fit An `alt_fit` with modes.
#' @noRd
why_modes_untested <- function(fit) {
  reason <- if (has_batches(fit)) {
    "The modes share each batch's effect"
  } else if (length(fit$form) == 1L) {
    NULL
  } else if (any(fit$test$response$status > 1L)) {
    "Some failures have no known time"
  } else if (shift_by_unknown_causes(fit$test) > 0.2) {
    "Too many failures have no known cause"
  }
  if (!is.null(reason)) {
    paste0(reason, ", so no mode can be fitted alone. Fit a larger model, and compare the two.")
  }
}

#' About how much a test's statistic grows if failures of unknown cause count as survivors: the
#' square of those lost at each level, over the variance of its count
#' @param test A test with `modes`.
#' @noRd
shift_by_unknown_causes <- function(test) {
  failures <- row_units(test$response)$failures
  counts <- rowsum(cbind(failures * (test$response$cause == 0L), failures), test_levels(test)$index)
  sum(counts[, 1L]^2 / counts[, 2L], na.rm = TRUE)
}

#' Test one mode's shape and law, with other failures as survivors
#' @param mode The result of [one_mode()].
#' @param obstacle The result of [why_modes_untested()].
#' @inheritParams test_assumptions
#' @noRd
test_mode <- function(mode, obstacle, name) {
  held <- c(about_coefficients(mode)["names"], mode$limits)
  alone <- if (is.null(obstacle)) refit_with_law(mode, mode$formula, mode$law, mode$test, held)
  if (is.null(alone)) {
    none <- no_test(obstacle %||% "The mode has no estimate by itself.")
    return(new_anova(list("common shape" = none, "stress law" = none)))
  }
  test_assumptions(alone, NULL)
}

#' Test a fit's shapes against each level's own, while all levels share their batches
#' @inheritParams test_shapes_by_level
#' @return A `list` of `test` and `notes`.
#' @noRd
test_shapes_in_batches <- function(fit, layout) {
  limits <- level_limits(fit)
  free <- limits$names[limits$lower < limits$upper]
  if (length(free) == 0L || length(layout$fitted) < 2L) {
    return(list(test = no_test("There is no shape to estimate, or only one level shows it.")))
  }
  by_level <- free_rates_law(layout$fitted)
  by_level$side <- by_level$atoms[[1L]]$written
  own <- fit
  own$law$shapes <- stats::setNames(rep(list(by_level), length(free)), free)
  held <- shape_limits(fit)
  parameters <- about_coefficients(fit)$parameter
  kept <- !parameters[parameters != "eta"] %in% free
  larger <- attempt(fit_free_rates(own, layout$test, layout$fitted, lapply(held, `[`, kept)))$value
  maxima <- list(
    maximum_of_free_rates(fit, layout, layout$fitted),
    maximum_of(larger, "too few failures to estimate a shape at every level")
  )
  if (isTRUE(maxima[[2L]]$df <= maxima[[1L]]$df)) {
    return(list(test = no_test("The shapes' laws can give every level its own.")))
  }
  list(test = ratio_test(maxima[[1L]], maxima[[2L]]), notes = bound_caveat(maxima))
}

#' Refuse two fits unless each mode of the first, and its batches, lie within the second's
#' @inheritParams check_nested
#' @inherit check_nested return
#' @noRd
check_modes_nested <- function(small, large) {
  positions <- if (length(large$form) > 1L) match(mode_names(large), mode_names(small)) else 1L
  edges <- Map(function(own, other) {
    check_mode_nested(one_mode(small, own), one_mode(large, other))
  }, positions, seq_along(positions))
  deviation <- function(fit) {
    if (has_batches(fit)) coefficient_ranges(fit)[batch_coefficient(fit), ] else c(0, 0)
  }
  inner <- deviation(small)
  outer <- deviation(large)
  same_batches <- inner[[2L]] == 0 || identical(batch_variable(small), batch_variable(large))
  if (!same_batches || inner[[1L]] < outer[[1L]] || inner[[2L]] > outer[[2L]]) {
    abort_not_nested("the larger one's batches do not hold the smaller one's")
  }
  sum(
    unlist(edges), inner[[1L]] == inner[[2L]] && outer[[1L]] < outer[[2L]] && inner[[1L]] %in% outer
  )
}

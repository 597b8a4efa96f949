# What plots and reports need of a test of degradation, which has readings and no lives.

#' The tested levels of a degradation fit as series
#' @param fit An `alt_degradation`.
#' @return The result of [shown_conditions()] with the `readings`, a `data.frame` of `series`,
#'   `unit` as a number and `time`, and the labels of the series that were `aged`.
#' @noRd
read_series <- function(fit) {
  response <- fit$test$response
  levels <- test_levels(fit$test)
  time <- response$time
  rows <- list(level = levels$index, count = rep.int(1, length(time)))
  shown <- shown_conditions(fit, levels$table, rows)
  if (shown$adjusted) {
    faster <- exp(log_rates(fit, levels$table) - log_rates(fit, shown$table)[shown$index])
    time <- ifelse(time > 0, time * faster[levels$index], 0)
  }
  unit <- response[["unit"]] %||% seq_along(time)
  series <- shown$labels[shown$index[levels$index]]
  readings <- new_table(list(series = series, unit = match(unit, unit), time = time))
  c(shown, list(readings = readings, aged = unique(series[time > 0])))
}

#' The same for a plot of life, which has no data to show
#' @inheritParams read_series
#' @noRd
lifeless_series <- function(fit) {
  shown <- c(read_series(fit), list(lives = no_lives))
  if (!is.null(shown[["heading"]])) {
    shown[c("alias", "heading")] <- list("A tested level", adjusted_heading(shown$labels, FALSE))
  } else if (shown$adjusted) {
    shown$note <- paste(
      "Of the", format_count(length(shown$index)), "tested levels, a spread is drawn."
    )
  }
  shown
}

#' The stresses at which something was read after time 0
#' @inheritParams read_series
#' @noRd
aged_stresses <- function(fit) {
  distinct_stresses(lapply(fit$test$stress, `[`, fit$test$response$time > 0))
}

#' The column that holds the times of the readings, as a `name`, or `NULL` if none is known
#' @param test A test of degradation.
#' @noRd
time_column <- function(test) {
  label <- test$degradation$labels[["time"]]
  if (nzchar(label)) as.name(label)
}

#' When the mean path comes to a reading
#' @inheritParams read_series
#' @param set A set of series.
#' @param reading `numeric`, on the scale of the left side: one for all series, or for each.
#' @param series `integer`: positions in the set.
#' @return `numeric`: a time for each, which is `Inf` if that never happens.
#' @noRd
time_of_reading <- function(fit, set, reading, series = seq_along(set$labels)) {
  sign <- if (fit$test$degradation$rising) 1 else -1
  is_past <- function(log_time) {
    mean <- point_estimates(fit, set$stresses, quantities("level", series, exp(log_time)))
    (sign * (mean - reading) >= 0) %in% TRUE
  }
  # Under a profile there is no closed form, but wear never turns back.
  width <- 256
  short <- rep.int(log(max(fit$test$response$time)) - width / 2, length(series))
  ever <- is_past(short + width)
  for (step in width / 2^(1:40)) short <- short + step * !is_past(short + step)
  ifelse(ever, exp(short), Inf)
}

#' Refuse a plot that the fit's kind of data cannot give
#' @param fit An `alt_fit`.
#' @inheritParams plot.alt_fit
#' @noRd
check_plot_suits <- function(fit, type) {
  if (type == "degradation" && !is_degradation(fit)) {
    abort_input(
      "`type = \"degradation\"` draws readings of wear, and this fit is of lives. Use ",
      "`type = \"probability\"`, or fit readings with `alt_degradation()`."
    )
  }
  if (type == "stress" && is_degradation(fit)) {
    abort_input(
      "Each unit of a degradation test keeps one stress, so there is no profile of stress to ",
      "plot. Use `type = \"degradation\"`."
    )
  }
  alike <- is_degradation(fit) && isTRUE(fit$coefficients["sd_unit"] == 0)
  if (alike && type %in% c("density", "hazard")) {
    abort_input(
      "With `sd_unit` at 0 all units at one stress fail together, so life has no ", type, ". Use ",
      "`type = \"life-stress\"` or \"degradation\"."
    )
  }
}

#' Draw the residuals of readings against normal quantiles, and against their times
#' @param view The result of [plot_view()].
#' @noRd
plot_reading_residuals <- function(view) {
  fit <- view$fit
  tested <- read_series(fit)
  expected <- expected_readings(fit)
  scores <- reading_scores(
    fit, fit$test$response$reading - expected$fitted, abs(expected$increment)
  )
  rows <- which(is.finite(scores))
  panels <- c("Expected normal quantile", time_title(fit))
  normal <- expected_normal(scores[rows])
  series <- tested$readings$series[rows]
  marks <- stack_tables(Map(function(panel, x) {
    shown <- visible_rows(x, scores[rows], match(series, tested$labels), 110)
    list(
      panel = rep.int(panel, length(shown)), x = x[shown], residual = scores[rows][shown],
      series = series[shown]
    )
  }, 1:2, list(normal, fit$test$response$time[rows])))
  marks$panel <- factor(marks$panel, 1:2, make.unique(panels))
  of <- if (has_increments(fit$test)) "increments" else "readings"
  notes <- c(
    residuals_note(of), "They are positive where wear is less than fitted.",
    if (fit$test$degradation$process == "path") {
      "Each is taken about its unit's own path, so they scatter a little less."
    },
    thinning_note(nrow(marks) < 2L * length(rows)),
    if (!is.null(tested[["note"]])) "Colours pool the levels by fitted life."
  )
  plot <- residual_panels(marks, TRUE, notes) +
    ggplot2::geom_point(
      columns(x = "x", y = "residual", colour = "series", shape = "series"),
      size = 0.9 * point_size(length(rows)), alpha = 0.8
    )
  # Residuals are never adjusted, so they have no heading.
  with_series(plot, tested["labels"], wide = TRUE, by = c("colour", "shape"))
}

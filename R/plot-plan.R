#' Plot a test plan
#'
#' It needs the package ggplot2.
#'
#' @param x An `alt_plan`.
#' @param type `character(1)`. `"criterion"` shows what it costs to depart from the plan: the
#'   criterion over its best value, along the share, the change time or the stress that was chosen.
#'   With several stresses, each level moves along each in turn.
#'   `"units"` shows the expected failures and survivors at each level, or in each phase.
#'   `"stresses"`, for a plan that varies several, shows its levels and the use conditions in the
#'   plane of the first two, with contours of the chance of failing unless the test stops at a
#'   failure. Further stresses get a panel for each of their values.
#' @param ... Unused.
#' @return A `ggplot`, whose `data` holds its numbers.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' model <- alt_model(~ arrhenius(temp, "C"), "weibull", coef = c(a = 3e5, c = 0.65, shape = 2.8))
#' plan <- alt_plan(model, 60, censor_time(3000), use = data.frame(temp = 40), range = c(40, 125))
#' plot(plan)
#' plot(plan, "units")
#'
#' coef <- c(a = 800, c_temp = 0.65, c_volt = 2.5, shape = 2)
#' model <- alt_model(~ arrhenius(temp, "C") + power(volt), "weibull", coef)
#' plan <- alt_plan(model, 100, censor_time(2000),
#'   use = data.frame(temp = 40, volt = 4), range = list(temp = c(50, 150), volt = c(5, 10))
#' )
#' plot(plan, "stresses")
#' @rawNamespace S3method(ggplot2::autoplot, alt_plan, autoplot_by_plot)
#' @export
plot.alt_plan <- function(x, type = "criterion", ...) {
  x <- check_stored(x, "alt_plan", "x")
  check_no_dots(...)
  check_choice(type, c("criterion", "units", "stresses"), "type")
  need_ggplot()
  switch(type,
    criterion = if (x$kind == "region") region_criterion_plot(x) else plan_criterion_plot(x),
    units = plan_units_plot(x),
    stresses = region_plot(x)
  )
}

#' Name a plan's criterion on an axis
#' @inheritParams plan_criterion_plot
#' @noRd
criterion_title <- function(plan) {
  switch(plan$criterion,
    quantile = paste("Variance of log", life_name(plan$p), "life"),
    D = "Generalised variance",
    A = "Total variance"
  )
}

#' Name a plan's levels
#' @inheritParams plan_criterion_plot
#' @noRd
plan_level_labels <- function(plan) {
  stress_labels(NULL, plan$levels[seq_along(plan$stress)], "All", 4L)
}

#' Draw the criterion along what a plan chose
#' @param plan An `alt_plan`.
#' @noRd
plan_criterion_plot <- function(plan) {
  curve <- take_rows(plan$curve, is.finite(plan$curve$x) & is.finite(plan$curve$relative))
  top <- min(max(curve$relative, 1.01), max(4, 2 * min(curve$relative)))
  # Keep one point beyond the top at each end, so that the line runs off the panel.
  inside <- range(which(curve$relative <= top)) + c(-1L, 1L)
  curve <- take_rows(curve, max(inside[1L], 1L):min(inside[2L], nrow(curve)))
  best <- take_rows(curve, curve$relative == min(plan$curve$relative, na.rm = TRUE))
  best <- utils::head(best, 1L)
  title <- switch(plan$kind, share = "Share accelerated", change = "Change time", plan$varied)
  notes <- c(
    if (nrow(best) > 0L) {
      paste0("Point: the plan, at ", format_number(best$x), ".")
    } else {
      "The best plan never changes the stress."
    },
    "Dashed: 10% above the best.",
    if (plan$kind == "stress") "The units are shared out anew at each stress."
  )
  new_plot(curve, title, paste0(criterion_title(plan), ",\nrelative to the best"), notes) +
    reference_layer(1.1) +
    ggplot2::geom_line(
      columns(x = "x", y = "relative"), colour = safe_colours[1L], linewidth = 0.7
    ) +
    ggplot2::geom_point(
      columns(x = "x", y = "relative"), best, colour = safe_colours[2L], size = 2.8
    ) +
    even_scale("x", labels = if (plan$kind == "share") format_percent else tick_labels) +
    ggplot2::coord_cartesian(ylim = c(1, max(top, 1.1)))
}

#' Draw what a plan expects of its units
#' @inheritParams plan_criterion_plot
#' @noRd
plan_units_plot <- function(plan) {
  if (is.null(plan$phases)) {
    labels <- plan_level_labels(plan)
    failed <- plan$levels$failures_rounded
    units <- plan$levels$n
  } else {
    labels <- c("Before the change", "After the change")
    failed <- plan$phases$expected_failures
    units <- c(failed[1L], sum(plan$levels$n) - failed[1L])
  }
  outcomes <- c("Expected to survive", "Expected to fail")
  bars <- data.frame(
    level = factor(labels, labels),
    outcome = factor(rep(outcomes, each = length(labels)), outcomes),
    units = c(pmax(units - failed, 0), failed)
  )
  # The names of several stresses are too long to stand side by side.
  flipped <- plan$kind == "region" || length(labels) > 4L
  shown <- shown_labels(
    labels, numbered_aliases("Level", labels), if (flipped) 30L else 80L %/% length(labels),
    max(min(24L %/% length(labels), 3L), 1L)
  )
  new_plot(bars, NULL, "Units", shown$note) +
    ggplot2::geom_col(columns(x = "level", y = "units", fill = "outcome"), width = 0.55) +
    ggplot2::scale_fill_manual(NULL, values = c("grey78", safe_colours[1L])) +
    ggplot2::scale_x_discrete(labels = shown$text) +
    even_scale("y", expand = ggplot2::expansion(c(0, 0.05))) +
    legend_below() +
    list(if (flipped) ggplot2::coord_flip())
}

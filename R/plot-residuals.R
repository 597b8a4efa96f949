# Quantile residuals, which are standard normal at every stress if the model holds.

#' Draw the residuals against normal quantiles, and against fitted life
#' @param view The result of [plot_view()].
#' @noRd
plot_residuals <- function(view) {
  fit <- view$fit
  levels <- test_levels(fit$test)
  stresses <- tested_histories(fit, levels$table)
  sample <- if (has_batches(fit)) core_sample(fit$law, fit$test, levels)
  at_levels <- function(type, index, at) {
    wanted <- quantities(type, index, at, batch = sample$stresses[["batch"]][index])
    point_estimates(fit, stresses, wanted, sample = sample)
  }
  life <- typical_lives(function(p) at_levels("quantile", seq_len(nrow(levels$table)), p))
  panels <- c("Expected normal quantile", paste0("log10 of the fitted ", life$name))
  shown <- if (is.null(fit$test[["shots"]])) life_residuals else count_residuals
  shown <- shown(fit$test, levels, function(level, time) at_levels("cumhaz", level, time), life)

  marks <- shown$expected
  marks$panel <- factor(rep.int(panels[1L], nrow(marks)), panels)
  several <- diff(finite_range(life$log10)) > 0
  if (several) {
    y <- shown$own$residual
    own <- join_intervals(shown$own, y, list(shown$own$x), diff(finite_range(y)), "residual")
    shown$note <- c(shown$note, attr(own, "note"))
    own <- merge_marks(own, own$x, own$residual)
    own$panel <- factor(rep.int(panels[2L], nrow(own)), panels)
    marks <- rbind(marks, own)
  }
  # A unit that left long before it could be expected to fail says nothing.
  survived <- marks$kind == "Survived"
  idle <- survived & marks$residual < min(-4, marks$residual[!survived])
  notes <- c(
    residuals_note(if (several) shown$of), if (any(idle)) "Survivors far below are not shown.",
    shown$note, if (has_rival_modes(fit)) "A failure by any mode counts.",
    if (has_batches(fit)) "Each unit is taken in its own batch."
  )
  marks <- take_rows(marks, !idle)
  residual_panels(marks, several, notes) + mark_layers(marks, "x", "residual")
}

#' The sentence that says how to read residuals
#' @param of `character(1)`: what they are of, or `NULL` if there is no second panel.
#' @noRd
residuals_note <- function(of) {
  second <- if (!is.null(of)) {
    paste(" and show no trend, and 95% of all", of, "lie between the dashed lines")
  }
  paste0("If the model holds, the residuals follow the diagonal", second, ".")
}

#' The panels of residuals with their guides, but without marks
#' @param marks A `data.frame` whose `panel` is a factor of two levels.
#' @param several `logical(1)`: is the second one drawn?
#' @inheritParams new_plot
#' @noRd
residual_panels <- function(marks, several, notes) {
  panels <- levels(marks$panel)
  guides <- new_table(list(
    panel = factor(panels[c(1L, 2L, 2L, 2L)], panels), slope = c(1, 0, 0, 0),
    intercept = c(0, 0, stats::qnorm(c(0.025, 0.975))), line = c("solid", "solid", "42", "42")
  ))
  guides <- take_rows(guides, several | guides$slope == 1)
  new_plot(marks, NULL, "Quantile residual", notes) +
    ggplot2::expand_limits(y = if (several) c(-2, 2) else 0) +
    ggplot2::geom_abline(
      columns(slope = "slope", intercept = "intercept", linetype = "line"), guides,
      colour = "grey40", linewidth = 0.4, show.legend = FALSE
    ) +
    ggplot2::scale_linetype_identity() +
    ggplot2::facet_wrap("panel", scales = "free_x", strip.position = "bottom") +
    even_scale("x", 1 + several)
}

#' The marks of a test's lives
#' @param test A test.
#' @param levels The result of [test_levels()].
#' @param cumhaz A `function` of levels and times: the fitted cumulative hazard.
#' @param life The result of [typical_lives()].
#' @return A `list` of the marks against `expected` quantiles and against their `own` level's life,
#'   what they are `of`, and any `note`.
#' @noRd
life_residuals <- function(test, levels, cumhaz, life) {
  lives <- observed_lives(test, levels)
  level <- lives$level
  lives <- retime_lives(lives, function(time, rows) cumhaz(level[rows], time))
  list(
    expected = expected_marks(lives), own = as_residuals(unit_marks(lives), life$log10[level]),
    of = "lives", note = thinning_note(nrow(lives) > most_points)
  )
}

#' The marks of a one-shot test, whose misfit shows only in its counts
#' @inheritParams life_residuals
#' @inherit life_residuals return
#' @noRd
count_residuals <- function(test, levels, cumhaz, life) {
  counts <- examined_together(test)
  rows <- which(counts$first & counts$tested > 0)
  level <- levels$index[rows]
  scores <- count_scores(
    counts$failed[rows], counts$tested[rows], cumhaz(level, test$response$time[rows])
  )
  marks <- function(x) {
    all <- new_table(list(
      x = x, residual = scores, from = rep.int(NA_real_, length(x)),
      kind = factor(rep.int(mark_kinds[1L], length(x)), mark_kinds), units = rep.int(1, length(x))
    ))
    take_rows(all, is.finite(x) & is.finite(scores))
  }
  expected <- marks(expected_normal(scores))
  list(
    expected = take_rows(expected, visible_rows(expected$x, expected$residual)),
    own = marks(life$log10[level]), of = "counts",
    note = "A point is the count of failures at one stress and time, and is high where few failed."
  )
}

#' Each level's median life, or its 1% life if half the units never fail
#' @param quantiles A `function` from a share failed to each level's quantile.
#' @return A `list` of `log10` and `name`.
#' @noRd
typical_lives <- function(quantiles) {
  median <- log10(quantiles(0.5))
  if (all(is.finite(median))) {
    list(log10 = median, name = "median life")
  } else {
    list(log10 = log10(quantiles(0.01)), name = "1% life")
  }
}

#' The marks of all levels' failures against the quantiles that their ranks lead one to expect
#' @param lives Lives on the clock of the fitted cumulative hazard.
#' @noRd
expected_marks <- function(lives) {
  estimate <- estimate_cdf(lives, identity)
  exact <- rep.int(1, nrow(estimate))
  marks <- unit_marks(list(lower = estimate$time, upper = estimate$time, count = exact))
  marks <- as_residuals(marks, stats::qnorm(estimate$position))
  take_rows(marks, visible_rows(marks$x, marks$residual))
}

#' Turn marks of cumulative hazards into marks of quantile residuals
#' @param marks The result of [unit_marks()].
#' @param x `numeric`: their horizontal positions.
#' @noRd
as_residuals <- function(marks, x) {
  normal <- function(cumhaz) stats::qnorm(-cumhaz, lower.tail = FALSE, log.p = TRUE)
  marks <- new_table(list(
    x = x, residual = normal(marks$time), from = normal(marks$from), kind = marks$kind,
    units = marks$units
  ))
  take_rows(marks, is.finite(marks$x) & is.finite(marks$residual))
}

#' The normal quantile that each value's rank expects
#' @param values `numeric`.
#' @noRd
expected_normal <- function(values) {
  stats::qnorm((rank(values, ties.method = "first") - 0.5) / length(values))
}

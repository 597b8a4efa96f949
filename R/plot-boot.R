#' Plot a bootstrap
#'
#' A histogram of each free coefficient's replicates, with the estimate and the percentile bounds.
#' A positive coefficient that spans more than a factor of 30 is drawn as its logarithm. Without
#' `parm`, the first sixteen are drawn. It needs the package ggplot2.
#'
#' @param x An `alt_boot`.
#' @inheritParams confint.alt_fit
#' @return A `ggplot`, whose `data` holds the bars.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' plot(alt_boot(alt_fit(time ~ power(density), pump_motor, dist = "gompertz"), seed = 1))
#' @rawNamespace S3method(ggplot2::autoplot, alt_boot, autoplot_by_plot)
#' @export
plot.alt_boot <- function(x, parm, level = 0.95, ...) {
  x <- check_stored(x, "alt_boot", "x")
  check_no_dots(...)
  free <- which(x$limits$lower < x$limits$upper)
  picked <- coefficient_panels(if (!missing(parm)) parm, x$about, free)
  chosen <- picked$shown
  kept <- is.na(x$problem)
  if (length(chosen) == 0L || !any(kept)) {
    abort_input(
      "There is nothing to plot: no coefficient is free, or no replicate has an estimate."
    )
  }
  ends <- confint(x, chosen, level)
  need_ggplot()
  panels <- lapply(seq_along(chosen), function(k) {
    j <- chosen[k]
    histogram_panel(x$about$names[j], x$coefficients[kept, j], x$estimate[[j]], ends[k, ])
  })
  histogram_plot(panels, "Replicates", c(
    paste0("Solid: the estimate. Dashed: ", format_percent(level), " percentile bounds."),
    if (!all(kept)) paste0("Without an estimate: ", count_of(sum(!kept), "replicate"), "."),
    picked$note
  ))
}

#' The bars and the marks of one histogram
#' @param term `character(1)`.
#' @param values `numeric`.
#' @param estimate `numeric(1)`.
#' @param ends `numeric(2)`: bounds.
#' @inherit histogram_bars return
#' @noRd
histogram_panel <- function(term, values, estimate, ends) {
  marks <- c(estimate, ends)
  central <- stats::quantile(values, c(0.01, 0.99), names = FALSE)
  if (min(values, marks) > 0 && central[2L] > 30 * central[1L]) {
    return(histogram_bars(paste("log10 of", term), log10(values), log10(marks)))
  }
  histogram_bars(term, values, marks)
}

#' The same, on the scale that the values have
#' @inheritParams histogram_panel
#' @param marks `numeric(3)`: the estimate and the bounds.
#' @return A `list` of `bars`, `marks` and `beyond`, the number of values too far out to draw.
#' @noRd
histogram_bars <- function(term, values, marks) {
  central <- stats::quantile(values, c(0.01, 0.99), names = FALSE)
  reach <- widen(finite_range(c(central, marks)), 0.5)
  shown <- values[values >= reach[1L] & values <= reach[2L]]
  span <- finite_range(shown)
  if (span[1L] == span[2L]) span <- span + c(0, 0.01 * max(abs(span[1L]), 1e-300))
  bins <- min(max(round(sqrt(length(shown))), 5L), 40L)
  edges <- seq(span[1L], span[2L], length.out = bins + 1L)
  count <- tabulate(findInterval(shown, edges, all.inside = TRUE), bins)
  list(
    bars = data.frame(
      term = term, from = edges[-(bins + 1L)], to = edges[-1L], count = count, base = 0
    ),
    marks = data.frame(term = term, value = unname(marks), line = c("solid", "42", "42")),
    beyond = length(values) - length(shown)
  )
}

#' Draw histograms side by side
#' @param panels A `list` of results of [histogram_panel()].
#' @param title `character(1)`: that of the vertical axis.
#' @param notes `character`.
#' @noRd
histogram_plot <- function(panels, title, notes) {
  gather <- function(part) {
    table <- do.call(rbind, lapply(panels, `[[`, part))
    table$term <- factor(table$term, unique(table$term))
    table
  }
  beyond <- sum(vapply(panels, `[[`, 0, "beyond"))
  notes <- c(
    notes, if (beyond > 0) paste0("Values too far out to draw: ", format_count(beyond), ".")
  )
  plot <- new_plot(gather("bars"), NULL, title, notes) +
    ggplot2::geom_rect(
      columns(xmin = "from", xmax = "to", ymin = "base", ymax = "count"),
      fill = safe_colours[6L], colour = "white", linewidth = 0.15
    ) +
    ggplot2::geom_vline(
      columns(xintercept = "value", linetype = "line"), gather("marks"), colour = ink,
      linewidth = 0.4
    ) +
    ggplot2::scale_linetype_identity() +
    rows_scale(length(panels), expand = ggplot2::expansion(c(0, 0.05)))
  with_term_panels(plot, "free")
}

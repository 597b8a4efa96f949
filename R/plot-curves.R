# The distribution function, the reliability, the density and the hazard against time.

#' Draw the share failed or the reliability
#' @param view The result of [plot_view()].
#' @noRd
plot_share <- function(view) {
  fit <- view$fit
  tested <- coloured_series(view)
  axis <- time_axis(view, tested)
  curves <- series_curves(view, tested, view$type, function(set, k) {
    time_grid(fit, set, k, axis, axis$limits)
  })
  failing <- view$type == "cdf"
  points <- series_estimates(fit, tested)
  points$share <- if (failing) points$position else 1 - points$position
  points <- take_rows(points, !axis$log | points$time > 0)
  survivors <- series_survivors(tested)
  ticks <- paste("Ticks at the", if (failing) "top:" else "bottom:", "survivors.")
  notes <- c(estimate_note(tested$lives), if (nrow(survivors) > 0L) ticks)
  title <- if (failing) "Share failed" else "Reliability"
  curve_plot(view, tested, curves, axis, title, c(0, 1), notes) +
    point_layer(points, "share") +
    tick_layer(survivors, if (failing) "t" else "b") +
    ggplot2::scale_y_continuous(breaks = 0:5 / 5, labels = format_percent) +
    ggplot2::coord_cartesian(axis$limits, c(0, 1))
}

#' Draw the hazard, for each series up to the time by which 99% have failed
#' @inheritParams plot_share
#' @noRd
plot_hazard <- function(view) {
  fit <- view$fit
  tested <- coloured_series(view)
  axis <- time_axis(view, tested)
  curves <- series_curves(view, tested, "hazard", function(set, k) {
    own <- point_estimates(fit, set$stresses, quantities("quantile", c(k, k), c(0.001, 0.99)))
    last <- max(min(own[2L], axis$limits[2L], na.rm = TRUE), axis$limits[1L])
    first <- if (axis$log) max(axis$limits[1L], own[1L], na.rm = TRUE) else last / 300
    # Early failures are what shows a falling hazard.
    first <- min(first, last, series_failures(tested)$time)
    time_grid(fit, set, k, axis, c(first, last))
  })
  curves <- take_rows(curves, curves$estimate > 0)
  rates <- positive_range(curves$estimate)
  # A hazard that dies away would flatten the rest.
  peaks <- vapply(split(curves$estimate, curves$series, drop = TRUE), max, 0)
  rates[1L] <- max(rates[1L], 1e-6 * positive_range(peaks)[1L])
  logged <- axis$log || rates[2L] > 1000 * rates[1L]
  rates <- positive_range(c(rates, pmin(curves$upper, 1.25 * rates[2L])))
  rates[1L] <- if (logged) min(rates[1L], pmax(curves$lower, rates[1L] / 3), na.rm = TRUE) else 0
  reach <- c(rates[1L] / 1e3, rates[2L] * if (logged) 1e3 else 2)
  curve_plot(view, tested, curves, axis, "Hazard (failures per unit of time)", reach) +
    (if (logged) log_scale("y") else ggplot2::scale_y_continuous(labels = tick_labels)) +
    ggplot2::coord_cartesian(axis$limits, rates)
}

#' Draw the density, with ticks at the failures and the survivors
#' @inheritParams plot_share
#' @noRd
plot_density <- function(view) {
  tested <- coloured_series(view)
  axis <- time_axis(view, tested)
  curves <- series_curves(view, tested, "density", function(set, k) {
    time_grid(view$fit, set, k, axis, axis$limits)
  })
  drawn <- curves
  values <- c("estimate", "lower", "upper")
  if (axis$log) drawn[values] <- lapply(curves[values], `*`, curves$at)
  top <- density_ceiling(drawn)
  failures <- series_failures(tested)
  survivors <- series_survivors(tested)
  notes <- c(
    if (nrow(failures) > 0L) "Ticks at the bottom: failures that were timed.",
    if (nrow(survivors) > 0L) "Ticks at the top: survivors."
  )
  title <- if (axis$log) "Density of log time" else "Density"
  plot <- curve_plot(view, tested, drawn, axis, title, c(0, 2 * top), notes) +
    tick_layer(failures, "b") +
    tick_layer(survivors, "t") +
    ggplot2::scale_y_continuous(labels = tick_labels) +
    ggplot2::coord_cartesian(axis$limits, c(0, top))
  plot$data[values] <- curves[values]
  plot
}

#' The top of a density's axis. One that is infinite at time 0 must not flatten the rest.
#' @param curves The result of [series_curves()].
#' @noRd
density_ceiling <- function(curves) {
  peaks <- vapply(split(curves, curves$series), function(curve) {
    rises <- which(diff(curve$estimate) > 0)
    later <- curve$at >= min(max(curve$at) / 100, curve$at[rises], stats::quantile(curve$at, 0.2))
    max(curve$estimate[later], min(1.2 * max(curve$estimate[later]), curve$estimate[1L]))
  }, 0)
  top <- finite_range(c(0, peaks))[2L]
  max(top, pmin(curves$upper, 1.5 * top), na.rm = TRUE)
}

#' Fitted curves against time, with their band
#' @inheritParams series_curves
#' @param curves The result of [series_curves()].
#' @param axis The result of [time_axis()].
#' @param title `character(1)`: that of the vertical axis.
#' @param reach `numeric(2)`: the most that the band need cover.
#' @param notes `character`.
#' @noRd
curve_plot <- function(view, tested, curves, axis, title, reach, notes = NULL) {
  names(curves)[names(curves) == "at"] <- "time"
  band <- band_rows(curves, reach)
  changes <- change_marks(view$fit)
  notes <- c(notes, band_note(view, band), changes$note, tested$note, scope_notes(view$fit))
  new_plot(curves, time_title(view$fit), title, notes) +
    changes$layer +
    band_layer(band, columns(x = "time", ymin = "lower", ymax = "upper", group = "series")) +
    curve_layer(curves, "time", "estimate") +
    series_scales(tested$labels, view$use$labels) +
    if (axis$log) log_scale("x") else ggplot2::scale_x_continuous(labels = tick_labels)
}

#' A time axis that shows the data and every series, logarithmic if lives differ widely
#' @inheritParams series_curves
#' @return A `list` of `limits` and `log`.
#' @noRd
time_axis <- function(view, tested) {
  alone <- nrow(tested$lives) == 0L
  life <- function(p) {
    unlist(lapply(Filter(length, list(tested, view$use)), function(set) {
      at <- function(...) point_estimates(view$fit, set$stresses, quantities(...))
      series <- seq_along(set$labels)
      # Without data, the axis is for those units that ever fail.
      at("quantile", series, p * if (alone) at("cdf", series, Inf) else 1)
    }))
  }
  seen <- if (!alone) positive_range(c(tested$lives$lower, tested$lives$upper))
  typical <- positive_range(c(life(0.25), life(0.75)))
  logged <- typical[2L] > 12 * typical[1L]
  last <- life(0.99)
  if (!alone) last <- pmin(last[last < Inf], 10 * max(seen, life(0.5)))
  ends <- positive_range(c(seen, life(0.01), last))
  list(limits = if (logged) ends else c(0, ends[2L]), log = logged)
}

#' The times at which to draw one series: across the axis, across its own lives, and at changes
#' @param fit An `alt_fit`.
#' @param set A set of series.
#' @param k `integer(1)`: a position in it.
#' @param axis The result of [time_axis()].
#' @param ends `numeric(2)`.
#' @noRd
time_grid <- function(fit, set, k, axis, ends) {
  warp <- if (axis$log) log_warp else no_warp
  across <- warp$inverse(seq(warp$forward(ends[1L]), warp$forward(ends[2L]), length.out = 70L))
  shares <- stats::plogis(seq(-5, 5, by = 0.25))
  own <- point_estimates(fit, set$stresses, quantities("quantile", rep(k, length(shares)), shares))
  extra <- c(own, outer(change_times(fit), c(1, 1 + 1e-9)))
  sort(unique(c(across, extra[which(extra > ends[1L] & extra < ends[2L])])))
}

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
  shares <- share_limits(c(curves$estimate, points$share), c(curves$lower, curves$upper), failing)
  curve_plot(view, tested, curves, axis, title, c(0, 1), notes) +
    point_layer(points, "share") +
    tick_layer(survivors, if (failing) "t" else "b") +
    ggplot2::scale_y_continuous(breaks = pretty(shares), labels = format_percent) +
    ggplot2::coord_cartesian(axis$limits, shares)
}

#' The ends of an axis of shares: 0 and 1, unless so few fail that the curves would look flat
#' @param shares,bounds `numeric`: what is drawn.
#' @param failing `logical(1)`: are they shares failed, and not reliabilities?
#' @noRd
share_limits <- function(shares, bounds, failing) {
  failed <- function(x) if (failing) x else 1 - x
  most <- max(failed(shares), 0)
  if (most > 0.25 || most < 1e-9) {
    return(c(0, 1))
  }
  range(failed(c(0, max(most, pmin(failed(bounds), 2 * most), na.rm = TRUE))))
}

#' Draw the hazard, for each series up to the time by which 99% have failed
#' @inheritParams plot_share
#' @noRd
plot_hazard <- function(view) {
  fit <- view$fit
  tested <- coloured_series(view)
  axis <- time_axis(view, tested)
  failures <- series_failures(tested)
  # A series matters once a few have failed. Early failures are what shows a falling hazard.
  span <- function(set, k) {
    own <- acting_estimates(fit, set$stresses, "quantile", c(k, k), c(0.001 * axis$top, 0.99))
    last <- max(min(own[2L], axis$limits[2L], na.rm = TRUE), axis$limits[1L])
    first <- max(axis$limits[1L], own[1L], na.rm = TRUE)
    c(min(first, last, failures$time[failures$series == set$labels[k]]), last)
  }
  curves <- series_curves(view, tested, "hazard", function(set, k) {
    ends <- span(set, k)
    if (!axis$log) ends[1L] <- min(ends[2L] / 300, failures$time[failures$series == set$labels[k]])
    time_grid(fit, set, k, axis, ends)
  })
  curves <- take_rows(curves, curves$estimate > 0)
  starts <- unlist(lapply(list(tested, view$use), function(set) {
    vapply(seq_along(set$labels), function(k) span(set, k)[1L], 0)
  }))
  matters <- curves$at >= starts[match(curves$series, c(tested$labels, view$use$labels))]
  height <- hazard_axis(take_rows(curves, matters | !any(matters)), axis$log)
  curve_plot(view, tested, curves, axis, "Hazard (failures per unit of time)", height$reach) +
    height$scale +
    ggplot2::coord_cartesian(axis$limits, height$limits)
}

#' The axis of hazards
#' @param curves Rows of the result of [series_curves()]: those to make room for.
#' @param logged `logical(1)`: must it be logarithmic?
#' @return A `list` of its `scale` and `limits`, and of a `reach` beyond them.
#' @noRd
hazard_axis <- function(curves, logged) {
  rates <- positive_range(curves$estimate)
  # A hazard that dies away would flatten the rest.
  peaks <- vapply(split(curves$estimate, curves$series, drop = TRUE), max, 0)
  rates[1L] <- max(rates[1L], 1e-6 * positive_range(peaks)[1L])
  logged <- logged || rates[2L] > 1000 * rates[1L]
  rates[2L] <- max(rates[2L], pmin(curves$upper, 1.25 * rates[2L]), na.rm = TRUE)
  rates[1L] <- if (logged) min(rates[1L], pmax(curves$lower, rates[1L] / 3), na.rm = TRUE) else 0
  list(
    scale = if (logged) log_scale("y") else even_scale("y"), limits = rates,
    reach = c(rates[1L] / 1e3, rates[2L] * if (logged) 1e3 else 2)
  )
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
    even_scale("y") +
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
  notes <- c(notes, band_note(view, band), changes$note, tested[["note"]], scope_notes(view$fit))
  plot <- new_plot(curves, time_title(view$fit), title, notes) +
    changes$layer +
    band_layer(band, columns(x = "time", ymin = "lower", ymax = "upper", group = "series")) +
    curve_layer(curves, "time", "estimate") +
    if (axis$log) log_scale("x") else even_scale("x")
  with_series(plot, tested, view$use)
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
  shares <- axis$top * stats::plogis(seq(-5, 5, by = 0.25))
  own <- point_estimates(fit, set$stresses, quantities("quantile", rep(k, length(shares)), shares))
  changes <- c(change_times(fit), history_changes(set$stresses, k, ends[2L]))
  extra <- c(own, outer(changes, c(1, 1 + 1e-9)))
  sort(unique(c(across, extra[which(extra > ends[1L] & extra < ends[2L])])))
}

#' The times at which one history's stress changes, cycle after cycle, if they can be told apart
#' @param stresses Stress histories.
#' @param until `numeric(1)`: the last time.
#' @inheritParams time_grid
#' @noRd
history_changes <- function(stresses, k, until) {
  if (is.null(stresses[["first"]])) {
    return(NULL)
  }
  starts <- unique(stresses$start[(stresses$first[k] + 1L):stresses$first[k + 1L]])
  period <- min(stresses[["period"]][k], until)
  cycles <- ceiling(until / period)
  if (isTRUE(cycles * length(starts) <= 60)) outer(starts, period * (seq_len(cycles) - 1), `+`)
}

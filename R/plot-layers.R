# Layers that several plots share.

#' A band of bounds
#' @param band A `data.frame`.
#' @param mapping The result of [columns()].
#' @param orientation `character(1)`: the axis along which it runs.
#' @noRd
band_layer <- function(band, mapping, orientation = "x") {
  if (nrow(band) > 0L) {
    # Bands may lie on top of each other.
    alpha <- 0.13 / sqrt(max(length(unique(band[["series"]])), 1L))
    ggplot2::geom_ribbon(mapping, band, orientation = orientation, fill = ink, alpha = alpha)
  }
}

#' A fitted line for each series
#' @param curves The result of [series_curves()].
#' @param x,y `character(1)`: the columns to draw.
#' @noRd
curve_layer <- function(curves, x, y) {
  mapping <- columns(x = x, y = y, colour = "series", linetype = "series")
  ggplot2::geom_path(mapping, curves, linewidth = 0.6)
}

#' The points of each series' nonparametric estimate
#' @param points The result of [series_estimates()].
#' @param y `character(1)`: the column to draw.
#' @noRd
point_layer <- function(points, y) {
  mapping <- columns(x = "time", y = y, colour = "series", shape = "series")
  if (nrow(points) > 0L) ggplot2::geom_point(mapping, points, size = point_size(nrow(points)))
}

#' Smaller symbols for more points
#' @param n `integer(1)`.
#' @noRd
point_size <- function(n) if (n > 600L) 0.9 else if (n > 150L) 1.4 else 2

#' Ticks at units' times, end to end where series in a panel share a time
#' @param times The result of [series_times()].
#' @param side `character(1)`: `"t"` or `"b"`.
#' @noRd
tick_layer <- function(times, side) {
  panel <- times[["mode"]] %||% integer(nrow(times))
  depth <- stats::ave(times$time, times$time, panel, FUN = seq_along)
  # The longest come first, and the shorter ones cover their ends.
  lapply(sort(unique(depth), decreasing = TRUE), function(k) {
    ggplot2::geom_rug(
      columns(x = "time", colour = "series"), take_rows(times, depth == k),
      sides = side, length = ggplot2::unit(6 * k, "pt"), linewidth = 0.7, show.legend = FALSE
    )
  })
}

#' A vertical line at each estimate
#' @param marks A `data.frame`.
#' @param x `character(1)`: its column to draw.
#' @noRd
estimate_layer <- function(marks, x) {
  ggplot2::geom_vline(columns(xintercept = x), marks, colour = ink, linewidth = 0.4)
}

#' A dashed line across a plot, to read curves against
#' @param height `numeric(1)`.
#' @noRd
reference_layer <- function(height) {
  ggplot2::geom_hline(yintercept = height, linetype = "42", colour = "grey40", linewidth = 0.4)
}

# Readings against time, with their fitted paths and the threshold.

#' Draw the readings, the mean path of each level and of use, and the threshold
#' @param view The result of [plot_view()].
#' @noRd
plot_degradation <- function(view) {
  fit <- view$fit
  tested <- read_series(fit)
  height <- reading_axis(fit)
  axis <- wear_time_axis(view, tested)
  paths <- wear_paths(view, tested, axis, height)
  band <- band_rows(paths, height$reach)
  band[c("lower", "upper")] <- in_order(height$place(band$lower), height$place(band$upper))
  paths <- take_rows(paths[c("series", "use", "time", "estimate", "beyond")], paths$inside)
  paths$estimate <- height$place(paths$estimate)
  readings <- tested$readings
  readings$reading <- height$values
  shown <- visible_rows(
    axis$warp$forward(readings$time), readings$reading, match(readings$series, tested$labels), 150
  )
  joins <- unit_joins(readings)
  notes <- c(
    readings_note(readings, length(shown), joins), height$note,
    if (any(paths$beyond)) "Dotted: beyond a level's last reading.", band_note(view, band),
    axis$note, tested[["note"]]
  )
  plot <- new_plot(take_rows(readings, shown), time_title(fit), height$title, notes) +
    band_layer(band, columns(x = "time", ymin = "lower", ymax = "upper", group = "series")) +
    reading_layers(joins, length(shown)) +
    path_layers(paths) +
    threshold_layers(fit, height) +
    axis$scale +
    even_scale("y", expand = c(0, 0)) +
    ggplot2::coord_cartesian(c(0, axis$end), range(height$place(height$reach)))
  with_series(plot, tested, view$use)
}

#' The lesser and the greater of each pair, since a left side may fall as its variable rises
#' @param x,y `numeric`.
#' @noRd
in_order <- function(x, y) list(pmin(x, y), pmax(x, y))

#' The vertical axis: the variable itself, or the left side if that has no inverse
#' @param fit An `alt_degradation`.
#' @return A `list` of its `title` and a `note`; the `values` of the readings and the `threshold`
#'   on it; its `reach` on the scale of the left side; and `place`, a `function` from that scale.
#' @noRd
reading_axis <- function(fit) {
  own <- fit$test$degradation
  response <- fit$test$response
  side <- deparse1(fit$formula[[2L]])
  ends <- range(response$reading, own$limit, fit$coefficients[["initial"]])
  # A margin must not cross a pole of the inverse, as it can under `1 / y`.
  reach <- Find(function(reach) {
    steps <- diff(on_own_scale(fit, seq(reach[1L], reach[2L], length.out = 50L)))
    length(steps) > 0L && all(is.finite(steps)) && (all(steps > 0) || all(steps < 0)) &&
      sum(abs(steps)) < 2 * abs(diff(on_own_scale(fit, ends)))
  }, lapply(c(0.08, 0.01, 1e-4), widen, ends = ends))
  lines <- "Lines: the fitted mean"
  if (is.null(reach)) {
    return(list(
      title = side, note = paste0(lines, "."), values = response$reading, threshold = own$limit,
      reach = widen(ends, 0.08), place = identity
    ))
  }
  list(
    title = own$labels[["variable"]], values = response$value, threshold = own$threshold,
    note = paste0(lines, if (is.call(fit$formula[[2L]])) paste(" on the scale of", side), "."),
    reach = reach, place = function(readings) on_own_scale(fit, readings)
  )
}

#' A time axis from 0 until use, or else the harshest level, has reached the threshold. If that
#' would squeeze the readings it is logarithmic, but for a stretch that keeps time 0 on it.
#' @inheritParams series_curves
#' @return A `list` of its `end`, `warp` and `scale`, and perhaps a `note`.
#' @noRd
wear_time_axis <- function(view, tested) {
  fit <- view$fit
  times <- tested$readings$time
  last <- max(times)
  limit <- fit$test$degradation$limit
  reached <- time_of_reading(fit, view$use %||% tested, limit)
  reached <- reached[reached < Inf]
  if (is.null(view$use)) reached <- utils::head(sort(reached), 1L)
  latest <- max(reached, 0)
  soonest <- min(reached, tapply(times, tested$readings$series, max)[tested$aged])
  if (max(latest, last) <= 5 * soonest) {
    return(list(end = max(last, 1.25 * latest), warp = no_warp, scale = even_scale("x")))
  }
  unit <- max(min(times[times > 0], soonest / 4) / 2, soonest / 1e3)
  warp <- list(forward = function(t) asinh(t / unit), inverse = function(x) unit * sinh(x))
  breaks <- function(limits) {
    powers <- 10^seq(ceiling(log10(unit)), ceiling(log10(limits[2L])))
    ticks <- c(0, powers, if (length(powers) < 5L) outer(powers, c(5, 2)))
    spaced_breaks(ticks, limits, warp, tick_room("x", ticks))
  }
  list(
    end = max(last, 3 * latest), warp = warp, note = "The time axis is logarithmic, except near 0.",
    scale = warped_scale("x", warp, breaks = breaks, minor_breaks = NULL, labels = tick_labels)
  )
}

#' The mean paths, on the scale of the left side
#' @inheritParams series_curves
#' @param axis The result of [wear_time_axis()].
#' @param height The result of [reading_axis()].
#' @return The result of [series_curves()] with `time` for `at`, whether each point is `inside` the
#'   plot, and whether it is a level's `beyond` the last of its readings.
#' @noRd
wear_paths <- function(view, tested, axis, height) {
  fit <- view$fit
  edge <- height$reach[1L + fit$test$degradation$rising]
  last <- tapply(tested$readings$time, tested$readings$series, max)
  across <- axis$warp$inverse(seq(0, axis$warp$forward(axis$end), length.out = 40L))
  # Even steps of wear follow a path where it is steep: near time 0, or after a change of stress.
  steps <- seq(fit$coefficients[["initial"]], edge, length.out = 31L)[-1L]
  paths <- series_curves(view, tested, "level", function(set, k) {
    own <- time_of_reading(fit, set, steps, rep.int(k, length(steps)))
    sort(unique(c(across, own[own < axis$end], last[names(last) == set$labels[k]])))
  })
  names(paths)[names(paths) == "at"] <- "time"
  slack <- widen(height$reach, 1e-6)
  paths$inside <- paths$estimate >= slack[1L] & paths$estimate <= slack[2L]
  paths$beyond <- !paths$use & paths$time > last[match(paths$series, names(last))]
  paths
}

#' The readings that lines join: those of every unit that has several, or of a spread of them
#' @param readings Those of [read_series()].
#' @return Its rows, with the attribute `units`: how many could have been joined.
#' @noRd
unit_joins <- function(readings) {
  units <- unique(readings$unit[duplicated(readings$unit)])
  joined <- units[unique(round(seq(1, length(units), length.out = min(length(units), 200L))))]
  rows <- which(readings$unit %in% joined)
  rows <- rows[order(readings$unit[rows], readings$time[rows], method = "radix")]
  structure(take_rows(readings, rows), units = length(units))
}

#' The sentences that say which readings are drawn
#' @inheritParams unit_joins
#' @param shown `integer(1)`: how many have a point.
#' @param joins The result of [unit_joins()].
#' @noRd
readings_note <- function(readings, shown, joins) {
  joined <- length(unique(joins$unit))
  whose <- if (joined < attr(joins, "units")) {
    paste(", joined for", joined, "of the", format_count(attr(joins, "units")), "units")
  } else if (joined > 0L) {
    ", joined for each unit"
  }
  c(paste0("Points: readings", whose, "."), thinning_note(shown < nrow(readings)))
}

#' Draw the readings, which are the plot's own data, faint enough for the paths to show
#' @inheritParams readings_note
#' @noRd
reading_layers <- function(joins, shown) {
  list(
    if (nrow(joins) > 0L) {
      ggplot2::geom_path(
        columns(x = "time", y = "reading", colour = "series", group = "unit"), joins,
        linewidth = 0.25, alpha = if (shown > 600L) 0.2 else 0.4, show.legend = FALSE
      )
    },
    ggplot2::geom_point(
      columns(x = "time", y = "reading", colour = "series", shape = "series"),
      size = 0.8 * point_size(shown), alpha = if (shown > 600L) 0.35 else 0.65
    )
  )
}

#' Draw the mean paths, dotted where a level has no more readings
#' @param paths Rows of the result of [wear_paths()].
#' @noRd
path_layers <- function(paths) {
  mapping <- columns(x = "time", y = "estimate", colour = "series", linetype = "series")
  # The dots start from the last point of the line.
  dotted <- paths$beyond | c(paths$beyond[-1L], FALSE)
  lines <- take_rows(paths, !paths$beyond)
  list(
    ggplot2::geom_path(mapping, lines, linewidth = 0.9),
    if (any(dotted)) {
      ggplot2::geom_path(
        columns(x = "time", y = "estimate", colour = "series"), take_rows(paths, dotted),
        linetype = "12", linewidth = 0.6, show.legend = FALSE
      )
    }
  )
}

#' Draw the threshold. Its label goes on the side away from the first readings, if there is room.
#' @inheritParams reading_axis
#' @inheritParams wear_paths
#' @noRd
threshold_layers <- function(fit, height) {
  own <- fit$test$degradation
  variable <- setdiff(own$labels[["variable"]], height$title)
  label <- paste("Threshold:", paste(c(variable, format(own$threshold)), collapse = " = "))
  ends <- height$place(if (own$rising) height$reach else rev(height$reach))
  roomy <- (ends[2L] - height$threshold) / diff(ends) > 0.06
  above <- roomy == (ends[2L] > ends[1L])
  list(
    ggplot2::geom_hline(
      yintercept = height$threshold, colour = "#B2182B", linetype = "62", linewidth = 0.5
    ),
    ggplot2::annotate(
      "text", x = 0, y = height$threshold, label = label, colour = "#B2182B", size = 3.2,
      hjust = 0, vjust = if (above) -0.5 else 1.5
    )
  )
}

# The probability plot.

#' Draw the probability plot, with a sheet of paper for each mode
#' @param view The result of [plot_view()].
#' @noRd
plot_probability <- function(view) {
  fit <- view$fit
  sheets <- each_acting(fit, function(mode) probability_sheet(replace(view, "fit", list(mode))))
  stacked <- function(part) stack_modes(lapply(sheets, `[[`, part))
  points <- stacked("points")
  survivors <- stacked("survivors")
  curves <- stacked("curves")
  bands <- stacked("band")
  band <- take_rows(bands, !bands$upright)
  upright <- take_rows(bands, bands$upright)
  tested <- sheets[[1L]]$tested
  changes <- change_marks(fit)
  alone <- nrow(tested$lives) == 0L
  notes <- c(
    sheet_notes(sheets),
    if (is_regressed(fit)) {
      "Points: median ranks within each level, as they were regressed."
    } else {
      estimate_note(do.call(rbind, lapply(sheets, function(x) x$tested$lives)))
    },
    if (has_rival_modes(fit) && !alone) rival_notes(sheets),
    if (nrow(survivors) > 0L) "Ticks at the top: survivors.", band_note(view, bands), changes$note,
    tested[["note"]], scope_notes(acting_alone(fit, 1L))
  )
  plot <- new_plot(if (alone) curves else points, time_title(fit), "Share failed", notes) +
    changes$layer +
    band_layer(band, columns(y = "at", xmin = "lower", xmax = "upper", group = "series"), "y") +
    band_layer(upright, columns(x = "estimate", ymin = "lower", ymax = "upper", group = "series")) +
    curve_layer(curves, "estimate", "at") +
    separate_layer(stacked("separate")) +
    point_layer(points, "position") +
    tick_layer(survivors, "t") +
    paper_axes(sheets)
  with_series(plot, tested, view$use, wide = length(sheets) > 1L)
}

#' What is drawn on one mode's paper
#' @param view The result of [plot_view()], in whose fit one mode acts.
#' @return A `list` of the `tested` series, the `paper`, its `notes` and its ranges of `times` and
#'   `shares`, and of the tables `points`, `survivors`, `curves`, `band` and `separate`.
#' @noRd
probability_sheet <- function(view) {
  fit <- view$fit
  tested <- coloured_series(view)
  paper <- if (is_degradation(fit)) passage_paper(fit) else probability_paper(fit, tested)
  points <- if (is_regressed(fit)) regressed_points(fit, tested) else series_estimates(fit, tested)
  points <- take_rows(points, points$time > 0 & is.finite(paper$share$forward(points$position)))
  survivors <- series_survivors(tested)
  reach <- series_reach(view, tested)
  shares <- paper_shares(points$position, reach$top)
  ends <- stats::qlogis(shares) + c(-1, 3)
  grid <- stats::plogis(seq(ends[1L], ends[2L], length.out = 80L))
  own <- if (isTRUE(view$separate)) separate_lines(fit, tested, grid)
  # The lines of tested levels may leave the paper once they have passed the median.
  whole <- seq_along(reach$last) > length(tested$labels) | nrow(tested$lives) == 0L
  highest <- pmin(ifelse(whole, shares[2L], 0.5), 0.99 * reach$top)
  lives <- c(reach$life(shares[1L]), reach$life(highest))
  times <- positive_range(c(points$time, survivors$time, lives))
  around <- function(by) paper$time$inverse(widen(paper$time$forward(times), by))
  lines <- if (reach$ever > shares[2L]) {
    rising_lines(view, tested, grid, around(2))
  } else {
    levelling_lines(view, tested, around(0.06), range(grid))
  }
  c(lines, list(
    tested = tested, paper = paper, notes = c(paper$note, own$note), times = times, shares = shares,
    points = points, survivors = survivors, separate = own$lines
  ))
}

#' Lines on probability paper, as quantiles with their bounds
#' @param shares `numeric`: where to draw them.
#' @inheritParams series_curves
#' @inheritParams band_rows
#' @return A `list` of `curves`, whose `estimate` is the time `at` a share, and of their `band`,
#'   which is `upright` if it bounds the share and not the time.
#' @noRd
rising_lines <- function(view, tested, shares, reach) {
  changes <- change_times(view$fit)
  curves <- series_curves(view, tested, "quantile", function(set, k) {
    kinks <- acting_estimates(view$fit, set$stresses, "cdf", rep(k, length(changes)), changes)
    sort(c(shares, kinks[which(kinks > min(shares) & kinks < max(shares))]))
  })
  curves <- take_rows(curves, curves$estimate > 0)
  band <- band_rows(curves, reach)
  band$upright <- logical(nrow(band))
  list(curves = curves, band = band)
}

#' Lines that level off because some units never fail, where a quantile has no useful bounds
#' @param times `numeric(2)`: from when and until when to draw them.
#' @inheritParams rising_lines
#' @inherit rising_lines return
#' @noRd
levelling_lines <- function(view, tested, times, reach) {
  times <- log(positive_range(times))
  grid <- exp(seq(times[1L], times[2L], length.out = 80L))
  curves <- series_curves(view, tested, "cdf", function(set, k) grid)
  curves[c("at", "estimate")] <- curves[c("estimate", "at")]
  curves <- take_rows(curves, curves$at > 0)
  band <- band_rows(curves, reach)
  band$upright <- !logical(nrow(band))
  curves$lower <- curves$upper <- curves$at * NA
  list(curves = curves, band = band)
}

#' Was a model fitted to the points of its probability plot?
#' @param fit An `alt_model`.
#' @noRd
is_regressed <- function(fit) identical(fit[["method"]], "rank")

#' A point for each failure at its median rank, thinned to what print can show
#' @inheritParams series_estimates
#' @return A `data.frame` like that of [series_estimates()].
#' @noRd
regressed_points <- function(fit, tested) {
  lives <- tested$lives
  failed <- lives$upper < Inf
  # Units that share a row have a rank each. The test is written out in the order of its lives.
  unit <- rep.int(seq_along(failed), ifelse(failed, lives$count, 1))
  fit$test <- keep_rows(written_out(fit$test), unit)
  fit$test$response$count[failed[unit]] <- 1
  position <- row_ranks(fit)$position
  sorted <- order(lives$series[unit], position, method = "radix", na.last = NA)
  time <- lives$lower[unit[sorted]]
  series <- lives$series[unit[sorted]]
  position <- position[sorted]
  points <- list(time = time, cdf = position, position = position, series = tested$labels[series])
  take_rows(new_table(points), visible_rows(log(time), stats::qlogis(position), series))
}

#' The sentences about the sheets, which name the modes that they do not all hold for
#' @param sheets A `list` of results of [probability_sheet()], named by any modes.
#' @noRd
sheet_notes <- function(sheets) {
  notes <- lapply(sheets, `[[`, "notes")
  papers <- unique(paper_names(sheets))
  shared <- Reduce(intersect, notes)
  own <- Map(function(mode, x) sprintf("%s: %s", mode, setdiff(x, shared)), names(notes), notes)
  c(
    if (length(papers) == 1L) paste(capitalised(papers), "paper."),
    if (length(sheets) > 1L) "Each panel shows life if only that mode acted.", shared,
    unlist(own, use.names = FALSE), sheet_titles(sheets)$note
  )
}

#' The name of each sheet's paper
#' @inheritParams sheet_notes
#' @noRd
paper_names <- function(sheets) vapply(sheets, function(x) x$paper$name, "", USE.NAMES = FALSE)

#' The titles of the modes' sheets, which name their papers if these differ
#' @inheritParams sheet_notes
#' @inherit shown_labels return
#' @noRd
sheet_titles <- function(sheets) {
  modes <- as.character(names(sheets))
  papers <- paper_names(sheets)
  titles <- if (length(unique(papers)) > 1L) paste0(modes, " (", papers, " paper)") else modes
  width <- panel_title_width(panel_columns(length(sheets)), 0.85)
  shown_labels(titles, numbered_aliases("Mode", modes), width, 2L)
}

#' The sentences that say what a mode's points make of other failures
#' @inheritParams sheet_notes
#' @noRd
rival_notes <- function(sheets) {
  c(
    "Other failures count as survivors.",
    if (any(sheets[[1L]]$tested$known < 1)) {
      "Each level's points are raised to allow for its failures of unknown cause."
    }
  )
}

#' The axes of one sheet, or a panel for each mode's
#' @inheritParams sheet_notes
#' @noRd
paper_axes <- function(sheets) {
  if (is.null(names(sheets))) {
    sheet <- sheets[[1L]]
    return(list(
      paper_time_scale(sheet$paper$time), share_scale(sheet$paper$share),
      ggplot2::coord_cartesian(sheet$times, sheet$shares)
    ))
  }
  keep <- function(x, range) x
  across <- panel_columns(length(sheets))
  down <- ceiling(length(sheets) / across)
  panels <- mode_panels(
    lapply(sheets, function(x) {
      paper_time_scale(x$paper$time, 0.85 * across, limits = x$times, oob = keep)
    }),
    lapply(sheets, function(x) share_scale(x$paper$share, down, limits = x$shares, oob = keep)),
    sheet_titles(sheets)$text
  )
  # The last tick's label needs room to overhang.
  list(panels, ggplot2::theme(plot.margin = ggplot2::margin(8, 24, 6, 6)))
}

#' The axis of time on probability paper
#' @inheritParams log_scale
#' @noRd
paper_time_scale <- function(warp, crowding = 1, ...) {
  if (identical(warp, no_warp)) {
    even_scale("x", crowding, ...)
  } else {
    log_scale("x", warp, crowding, ...)
  }
}

#' The shares at the bottom and the top of the paper
#' @param positions `numeric`: the points' shares.
#' @param top `numeric(1)`: the most that the lines reach.
#' @noRd
paper_shares <- function(positions, top) {
  highest <- max(positions, 0)
  upper <- if (highest < 0.3) min(0.9, 2 * max(highest, top, 1e-12)) else max(highest, 0.99)
  c(min(positions, 0.01, upper / 50), upper)
}

#' The axis of shares on probability paper
#' @inheritParams log_scale
#' @noRd
share_scale <- function(warp, crowding = 1, ...) {
  candidates <- c(
    0.1, 0.5, 0.9, 0.01, 0.99, 10^-(3:12), 1 - 10^-(3:9), 0.05, 0.02, 0.2, 0.3, 0.7, 0.95,
    outer(c(5, 2), 10^-(3:5))
  )
  breaks <- function(limits) spaced_breaks(candidates, limits, warp, 0.055 * crowding)
  warped_scale("y", warp, breaks = breaks, minor_breaks = NULL, labels = format_percent, ...)
}

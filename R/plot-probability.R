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
  band <- stacked("band")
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
    if (nrow(survivors) > 0L) "Ticks at the top: survivors.", band_note(view, band), changes$note,
    tested$note, scope_notes(acting_alone(fit, 1L))
  )
  new_plot(if (alone) curves else points, time_title(fit), "Share failed", notes) +
    changes$layer +
    band_layer(band, columns(y = "at", xmin = "lower", xmax = "upper", group = "series"), "y") +
    curve_layer(curves, "estimate", "at") +
    separate_layer(stacked("separate")) +
    point_layer(points, "position") +
    tick_layer(survivors, "t") +
    series_scales(tested$labels, view$use$labels) +
    paper_axes(sheets)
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
  shares <- paper_shares(points$position)
  ends <- stats::qlogis(shares) + c(-1, 3)
  grid <- stats::plogis(seq(ends[1L], ends[2L], length.out = 80L))
  own <- if (isTRUE(view$separate)) separate_lines(fit, tested, grid)
  curves <- series_curves(view, tested, "quantile", function(set, k) {
    changes <- change_times(fit)
    kinks <- acting_estimates(fit, set$stresses, "cdf", rep(k, length(changes)), changes)
    sort(c(grid, kinks[which(kinks > min(grid) & kinks < max(grid))]))
  })
  curves <- take_rows(curves, curves$estimate > 0)
  alone <- nrow(tested$lives) == 0L
  inside <- curves$at >= shares[1L] & curves$at <= ifelse(curves$use | alone, shares[2L], 0.5)
  times <- positive_range(c(points$time, survivors$time, curves$estimate[inside]))
  list(
    tested = tested, paper = paper, notes = c(paper$note, own$note), times = times, shares = shares,
    points = points, survivors = survivors, curves = curves, separate = own$lines,
    band = band_rows(curves, paper$time$inverse(widen(paper$time$forward(times), 2)))
  )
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
  shared <- Reduce(intersect, notes)
  own <- Map(function(mode, x) sprintf("%s: %s", mode, setdiff(x, shared)), names(notes), notes)
  c(
    if (is.null(names(sheets))) paste(sheets[[1L]]$paper$name, "paper."),
    if (length(sheets) > 1L) "Each panel shows life if only that mode acted.", shared,
    unlist(own, use.names = FALSE)
  )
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
  crowding <- panel_columns(length(sheets))
  panels <- mode_panels(
    lapply(sheets, function(x) {
      paper_time_scale(x$paper$time, crowding, limits = x$times, oob = keep)
    }),
    lapply(sheets, function(x) share_scale(x$paper$share, limits = x$shares, oob = keep)),
    paste0(names(sheets), " (", vapply(sheets, function(x) x$paper$name, ""), " paper)")
  )
  series <- c(sheets[[1L]]$tested$labels, sheets[[1L]]$curves$series)
  # The panels need the width, and the last tick's label room to overhang.
  list(
    panels, ggplot2::theme(plot.margin = ggplot2::margin(8, 24, 6, 6)),
    if (length(unique(series)) > 1L) legend_below(max(nchar(series)))
  )
}

#' The axis of time on probability paper
#' @param crowding `numeric(1)`: the number of panels side by side.
#' @inheritParams warped_scale
#' @noRd
paper_time_scale <- function(warp, crowding = 1, ...) {
  if (identical(warp, no_warp)) {
    warped_scale("x", warp, labels = tick_labels, ...)
  } else {
    log_scale("x", warp, gap = 0.07 * crowding^1.4, ...)
  }
}

#' The axes on which a fit's distribution is a straight line at every constant stress
#'
#' Stress that acts on time only shifts the logarithm of each quantile, so any family's own
#' quantiles make its paper. A Gompertz rate does the same on the clock `(exp(b t) - 1) / b`.
#' @param fit An `alt_fit`.
#' @return A `list` of `name`, the warps `time` and `share`, and perhaps a `note`.
#' @param tested The result of [coloured_series()].
#' @noRd
probability_paper <- function(fit, tested) {
  mode <- acting_mode(fit)
  family <- family_in(mode)
  typical <- paper_parameters(fit, tested)
  shapes <- typical$values[family$shapes]
  b <- growth_rate(family, shapes)
  if (identical(dist_in(mode), "normal")) {
    return(normal_paper())
  }
  if (b < 0 || (!family$compiled && !has_own_paper(family, shapes))) {
    return(list(name = "Weibull", time = log_warp, share = share_warp("exponential", NULL)))
  }
  paper <- list(name = family$label, time = log_warp, note = typical$note)
  if (b > 0 && mode$acts_on == "time") {
    shapes[[1L]] <- b / typical$values[["eta"]]
    if (!is.finite(shapes[[1L]])) shapes[[1L]] <- 0
  } else if (b > 0) {
    shapes[[1L]] <- 0
    paper$time <- gompertz_warp(b)
    paper$note <- c("The time axis is log(exp(b t) - 1).", paper$note)
  }
  c(paper, list(share = share_warp(dist_in(mode), shapes)))
}

#' The `b` of a Gompertz family, and 0 for any other
#' @inheritParams has_own_paper
#' @noRd
growth_rate <- function(family, shapes) if (family$compiled && family$per_time) shapes[[1L]] else 0

#' Does `eta` alone scale a family's lives, which all lie between 0 and infinity?
#' @param family A family.
#' @inheritParams share_warp
#' @noRd
has_own_paper <- function(family, shapes) {
  if (family$per_time) {
    return(FALSE)
  }
  ends <- attempt(share_warp(as_dist(family), shapes)$inverse(c(-Inf, Inf)))$value
  isTRUE(ends[1L] == 0 && ends[2L] > 1 - 1e-9)
}

#' Normal paper, whose axis of time is even
#' @noRd
normal_paper <- function() {
  share <- list(forward = function(p) stats::qnorm(pmin(pmax(p, 0), 1)), inverse = stats::pnorm)
  list(name = "Normal", time = no_warp, share = share)
}

#' Lognormal paper, for the time that wear takes to reach a threshold
#' @param fit An `alt_degradation`.
#' @noRd
passage_paper <- function(fit) {
  list(
    name = "Lognormal", time = log_warp, share = normal_paper()$share,
    note = if (fit$test$degradation$process != "path") "This process need not be straight on it."
  )
}

#' The parameters that a paper is made for: if shapes follow stress, those of a middle series
#' @inheritParams probability_paper
#' @return A `list` of `values`, named by parameter, and perhaps a `note`.
#' @noRd
paper_parameters <- function(fit, tested) {
  mode <- acting_mode(fit)
  family <- family_in(mode)
  if (is.null(mode$law[["shapes"]])) {
    return(list(values = c(eta = mode$coefficients[["a"]], mode$coefficients[family$shapes])))
  }
  at <- function(name, series) acting_estimates(fit, tested$stresses, name, series)
  defined <- which(!is.na(at("eta", seq_along(tested$labels))))
  if (length(defined) == 0L) abort_input(range_fault(mode)$fault, " at every stress to be drawn.")
  middle <- defined[(length(defined) + 1L) %/% 2L]
  list(
    values = vapply(c("eta", family$shapes), at, 0, middle),
    # In the other families a shape only tilts the line.
    note = if (family$per_time || !family$compiled) {
      paste0("It is straight for the shapes at ", tested$labels[middle], ".")
    }
  )
}

#' The warp from a share failed to the logarithm of a family's quantile
#' @param dist A dist.
#' @param shapes A named `numeric` vector.
#' @noRd
share_warp <- function(dist, shapes) {
  model <- alt_model(~1, dist, c(a = 1, shapes))
  evaluate_at <- function(type, at) {
    known <- which(!is.na(at))
    wanted <- quantities(type, rep.int(1L, length(known)), at[known])
    replace(as.double(at), known, point_estimates(model, law_columns(model$law, NULL, 1L), wanted))
  }
  list(
    forward = function(p) log(evaluate_at("quantile", pmin(pmax(p, 0), 1))),
    inverse = function(y) pmin(evaluate_at("cdf", exp(y)), 1 - 1e-15)
  )
}

#' The warp `log(exp(b t) - 1)`, without overflow
#' @param b `numeric(1)`, above 0.
#' @noRd
gompertz_warp <- function(b) {
  force(b)
  list(
    forward = function(t) b * t + log(-expm1(-b * pmax(t, 0))),
    inverse = function(x) (pmax(x, 0) + log1p(exp(-abs(x)))) / b
  )
}

#' The shares at the bottom and the top of the paper
#' @param positions `numeric`: the points' shares.
#' @noRd
paper_shares <- function(positions) {
  highest <- max(positions, 0)
  c(min(positions, 0.01), if (highest < 0.3) 0.9 else max(highest, 0.99))
}

#' The axis of shares on probability paper
#' @inheritParams warped_scale
#' @noRd
share_scale <- function(warp, ...) {
  candidates <- c(
    0.1, 0.5, 0.9, 0.01, 0.99, 10^-(3:12), 1 - 10^-(3:9), 0.05, 0.02, 0.2, 0.3, 0.7, 0.95,
    outer(c(5, 2), 10^-(3:5))
  )
  breaks <- function(limits) spaced_breaks(candidates, limits, warp, 0.05)
  warped_scale("y", warp, breaks = breaks, minor_breaks = NULL, labels = format_percent, ...)
}

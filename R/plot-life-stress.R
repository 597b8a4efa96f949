# Life against stress.

#' Draw life against stress
#' @param view The result of [plot_view()].
#' @noRd
plot_life_stress <- function(view) {
  fit <- view$fit
  units <- marked_units(view)
  use <- if (!is.null(view$use)) with_phase(fit$law, view$use$met %||% view$use$table, FALSE)
  axis <- stress_axis(fit$law, units$table, use, view$stress)
  profiles <- if (!is.null(view$use$met)) lives_under_profiles(view, axis, use)
  if (!is.null(profiles)) use <- NULL
  units <- arrange_panels(fit, units, use, axis$name, asked = !is.null(view$conditions))
  colours <- if (has_rival_modes(fit)) mode_colours(fit)
  modes <- if (!is.null(colours)) mode_lines(view, axis, units$panels)
  lines <- life_lines(view, axis, units$panels, use)
  at_use <- take_rows(lines, lines$use)
  lines <- take_rows(lines, !lines$use)
  marks <- life_marks(units, axis, names(colours), lines$estimate)
  band <- band_rows(lines, c(0, Inf))
  shapes <- life_densities(fit, axis, units, use)
  times <- positive_range(c(marks$time, marks$from, lines$estimate, profiles$estimate))
  extra <- c(band$lower, at_use$lower, at_use$upper, max(shapes$time, 0), modes$estimate)
  near <- exp(widen(log(times), 0.2))
  times <- range(times, pmin(pmax(extra[which(extra > 0)], near[1L]), near[2L]))
  reach <- exp(widen(log(times), 1))

  notes <- c(
    band_note(view, band, paste(" on the", format_percent(view$p[1L]), "life")),
    if (nrow(at_use) > 0L) "Vertical line: use conditions.",
    if (!is.null(profiles)) "Orange bar: that life in use, across the stresses of the profile.",
    if (!is.null(shapes)) "Shaded curves: the density of log life.", units$note,
    attr(marks, "note"), thinning_note(nrow(units$lives) > most_points),
    if (!is.null(modes)) mode_line_notes(view),
    scope_notes(acting_alone(fit, 1L))
  )
  if (axis$discrete) notes <- sub("^Band: pointwise", "Bars:", notes)
  all <- if (is.null(modes)) lines else rbind(modes, cbind(lines, mode = lines$p * NA))
  plot <- new_plot(all, axis$title, time_title(fit), notes) +
    use_layer(at_use) +
    density_layer(shapes) +
    profile_life_layers(profiles, reach) +
    (if (!is.null(modes)) mode_line_layers(modes, axis, colours, marks$key)) +
    quantile_layers(lines, band_rows(rbind(band, at_use), reach), axis, view$p) +
    (if (nrow(units$lives) > 0L) mark_layers(marks, "place", "time", !is.null(modes))) +
    condition_heading(units[["heading"]]) +
    ggplot2::coord_cartesian(ylim = times) +
    # Up to four legends stand one above another.
    ggplot2::theme(
      legend.key.height = ggplot2::unit(12, "pt"), legend.spacing.y = ggplot2::unit(3, "pt"),
      legend.margin = ggplot2::margin(3, 0, 3, 3)
    )
  in_life_panels(plot, axis, units$panels$labels)
}

#' Give a plot of life against stress its axes, and its panels if it has several
#' @param plot A `ggplot`.
#' @param axis The result of [stress_axis()].
#' @param titles `character`: those of the panels.
#' @noRd
in_life_panels <- function(plot, axis, titles) {
  across <- panels_across(length(titles))
  ticks <- axis$ticks(across)
  plot <- with_notes(plot, ticks$note) + ticks$scale +
    log_scale("y", crowding = ceiling(length(titles) / across)^1.3)
  if (length(titles) == 1L) {
    return(plot)
  }
  with_panels(plot, "panel", numbered_aliases("Panel", titles), room = life_panels_room)
}

#' Quantiles across the axis in each panel, and the first of them at use conditions
#' @param view The result of [plot_view()].
#' @param axis The result of [stress_axis()].
#' @param panels See [arrange_panels()].
#' @inheritParams arrange_panels
#' @noRd
life_lines <- function(view, axis, panels, use) {
  panel <- rep(seq_along(panels$labels), each = length(axis$grid))
  table <- take_rows(panels$table, panel)
  table[[axis$name]] <- rep_len(axis$grid, length(panel))
  size <- nrow(table)
  table <- join_conditions(table, use)
  index <- c(rep(seq_len(size), length(view$p)), size + seq_len(NROW(use)))
  p <- c(rep(view$p, each = size), rep(view$p[1L], NROW(use)))
  banded <- rep_len(axis$discrete | banded_points(view$fit, length(axis$grid)), length(index))
  found <- bounded_estimates(
    view, constant_histories(view$fit$law, table), quantities("quantile", index, p),
    p == p[1L] & (banded | index > size)
  )
  lines <- new_table(c(list(
    panel = factor(panels$labels, panels$labels)[c(panel, as.integer(panels$use))[index]],
    stress = axis$place(table[[axis$name]])[index], p = p, use = index > size
  ), found))
  take_rows(lines, is.finite(lines$estimate) & lines$estimate > 0)
}

#' Each mode's first quantile across the axis, without bounds
#' @inheritParams life_lines
#' @noRd
mode_lines <- function(view, axis, panels) {
  view[c("p", "request")] <- list(view$p[1L], interval_request(view$fit, "none"))
  stack_modes(each_acting(view$fit, function(mode) {
    life_lines(replace(view, "fit", list(mode)), axis, panels, NULL)
  }))
}

#' Draw them, wide enough to show beneath the product's line where one mode decides it
#' @param lines The result of [mode_lines()].
#' @param colours The result of [mode_colours()].
#' @param keys `character`: the names of the marks' colours.
#' @inheritParams life_lines
#' @noRd
mode_line_layers <- function(lines, axis, colours, keys) {
  size <- nlevels(lines$mode)
  shown <- names(colours)[c(rep(TRUE, size + 1L), names(colours)[size + 2L] %in% keys, FALSE)]
  unknown <- seq_along(shown) > size + 1L
  look <- list(
    linetype = as.integer(!unknown), linewidth = ifelse(seq_along(shown) > size, 0.55, 1.5),
    shape = ifelse(unknown, 16, NA), alpha = 1
  )
  list(
    # The product has a key here too, though its line is in another layer.
    life_line_layer(
      lines, axis, list(colour = "mode"), linewidth = 1.5, alpha = 0.7,
      show.legend = c(colour = TRUE, linetype = FALSE, shape = FALSE, size = FALSE)
    ),
    ggplot2::scale_colour_manual(
      "Mode", values = colours, limits = names(colours), breaks = shown,
      labels = c(mode_entries(names(colours)[seq_len(size)])$text, shown[-seq_len(size)]),
      guide = ggplot2::guide_legend(
        order = 1L, ncol = ceiling(size / 10),
        override.aes = look[names(look) != "shape" | length(keys) > 0L]
      )
    )
  )
}

#' The sentences that explain those lines
#' @inheritParams life_lines
#' @noRd
mode_line_notes <- function(view) {
  c(
    paste("Coloured lines: the", format_percent(view$p[1L]), "life if only that mode acted."),
    "The other curves are the product's.", mode_entries(mode_names(view$fit))$note
  )
}

#' The names of modes as a legend shows them, above three more legends
#' @param modes `character`.
#' @inherit shown_labels return
#' @noRd
mode_entries <- function(modes) {
  size <- length(modes)
  width <- if (size > 10L) 10L else 26L
  shown_labels(modes, numbered_aliases("Mode", modes), width, if (size > 5L) 1L else 2L)
}

#' Draw lives as lines, or as dashes at the levels of a factor
#' @param lines Rows of the result of [life_lines()].
#' @param by A named `list`: the column for the aesthetic that tells the lines apart.
#' @param ... Fixed aesthetics.
#' @inheritParams life_lines
#' @noRd
life_line_layer <- function(lines, axis, by, ...) {
  if (!axis$discrete) {
    return(ggplot2::geom_line(do.call(columns, c(x = "stress", y = "estimate", by)), lines, ...))
  }
  lines$from <- lines$stress - 0.25
  lines$to <- lines$stress + 0.25
  mapping <- do.call(columns, c(x = "from", xend = "to", y = "estimate", yend = "estimate", by))
  ggplot2::geom_segment(mapping, lines, ...)
}

#' The first quantile under each profile of use, and the stresses that they span
#' @inheritParams life_lines
#' @noRd
lives_under_profiles <- function(view, axis, use) {
  wanted <- quantities("quantile", seq_along(view$use$names), view$p[1L])
  lives <- new_table(bounded_estimates(view, view$use$stresses, wanted, TRUE))
  span <- range(axis$warp$forward(axis$place(use[[axis$name]])))
  lives[c("from", "stress", "to")] <- as.list(axis$warp$inverse(c(span[1L], mean(span), span[2L])))
  take_rows(lives, is.finite(lives$estimate) & lives$estimate > 0)
}

#' Draw them
#' @param lives The result of [lives_under_profiles()], or `NULL`.
#' @inheritParams band_rows
#' @noRd
profile_life_layers <- function(lives, reach) {
  if (NROW(lives) > 0L) {
    colour <- safe_colours[5L]
    across <- columns(x = "from", xend = "to", y = "estimate", yend = "estimate")
    bounds <- columns(x = "stress", ymin = "lower", ymax = "upper")
    list(
      ggplot2::geom_segment(across, lives, colour = colour, linewidth = 1.1),
      ggplot2::geom_linerange(bounds, band_rows(lives, reach), colour = colour, linewidth = 0.7),
      ggplot2::geom_point(columns(x = "stress", y = "estimate"), lives, colour = colour, shape = 15)
    )
  }
}

#' The outline of the density of log life at each condition, if there are few in a panel
#' @inheritParams arrange_panels
#' @inheritParams life_lines
#' @noRd
life_densities <- function(fit, axis, units, use) {
  if (nrow(units$table) > 50L || length(units$panels$labels) > 2L) {
    return(NULL)
  }
  table <- join_conditions(units$table, use)
  at <- axis$warp$forward(axis$place(table[[axis$name]]))
  places <- sort(unique(at))
  if (!length(places) %in% 2:8) {
    return(NULL)
  }
  shares <- stats::plogis(seq(-6.5, 5.5, length.out = 66L))
  index <- rep(which(!duplicated(table)), each = length(shares))
  stresses <- constant_histories(fit$law, table)
  time <- point_estimates(fit, stresses, quantities("quantile", index, shares))
  shown <- is.finite(time) & time > 0
  index <- index[shown]
  time <- time[shown]
  height <- time * point_estimates(fit, stresses, quantities("density", index, time))
  width <- min(0.07 * diff(range(places)), 0.8 * diff(places)) * if (axis$discrete) 2.5 else 1
  new_table(list(
    panel = c(units$panel, units$panels$use)[index], condition = index, time = time,
    from = axis$warp$inverse(at[index]),
    to = axis$warp$inverse(at[index] + min(width, 0.8 * diff(places)) * height / max(height))
  ))
}

#' Draw the densities
#' @param shapes The result of [life_densities()].
#' @noRd
density_layer <- function(shapes) {
  if (!is.null(shapes)) {
    ggplot2::geom_ribbon(
      columns(y = "time", xmin = "from", xmax = "to", group = "condition"), shapes,
      orientation = "y", fill = safe_colours[6L], alpha = 0.3
    )
  }
}

#' Mark the use conditions
#' @param at_use Rows of the result of [life_lines()].
#' @noRd
use_layer <- function(at_use) {
  if (nrow(at_use) > 0L) {
    ggplot2::geom_vline(columns(xintercept = "stress"), at_use, linetype = "13", colour = "grey40")
  }
}

#' Draw the quantiles and their bounds
#' @param lines,bounds Rows of the result of [life_lines()].
#' @param p `numeric`: the shares failed.
#' @inheritParams life_lines
#' @noRd
quantile_layers <- function(lines, bounds, axis, p) {
  # A share that is never reached has no line.
  labels <- format_percent(sort(if (nrow(lines) > 0L) unique(lines$p) else p, decreasing = TRUE))
  lines$failed <- format_percent(p)[match(lines$p, p)]
  bars <- take_rows(bounds, bounds$use != axis$discrete)
  if (axis$discrete) bars$stress <- bars$stress - 0.15
  spread <- columns(x = "stress", ymin = "lower", ymax = "upper")
  list(
    if (!axis$discrete) band_layer(take_rows(bounds, !bounds$use), spread),
    life_line_layer(lines, axis, list(linetype = "failed"), colour = ink, linewidth = 0.55),
    ggplot2::geom_linerange(spread, bars, colour = ink, linewidth = 0.7),
    ggplot2::geom_point(columns(x = "stress", y = "estimate"), bars, colour = ink, shape = 15),
    ggplot2::scale_linetype_manual(
      "Share failed", limits = labels, guide = ggplot2::guide_legend(order = 1L),
      values = stats::setNames(line_types[seq_along(p)], format_percent(p))
    )
  )
}

#' The marks of the units in a plot of life against stress
#' @param units The result of [arrange_panels()].
#' @param keys `character` or `NULL`: the names of [mode_colours()], to give each mark its `key`.
#' @param times `numeric`: the other times in the plot.
#' @inheritParams life_lines
#' @return The result of [merge_marks()] with each one's `stress`, `panel` and `place` on the axis,
#'   and perhaps the attribute `note`.
#' @noRd
life_marks <- function(units, axis, keys, times) {
  lives <- units$lives
  marks <- unit_marks(lives)
  marks$stress <- axis$place(units$table[[axis$name]])[lives$level]
  marks$panel <- units$panel[lives$level]
  if (!is.null(keys) && nrow(lives) > 0L) {
    marks$key <- keys[ifelse(lives$cause > 0L, lives$cause, length(keys) - (lives$upper < Inf))]
  }
  marks <- take_rows(marks, marks$time > 0 & marks$time < Inf)
  apart <- as.integer(marks$panel)
  if (!is.null(marks[["key"]])) apart <- apart * length(keys) + match(marks$key, keys)
  x <- axis$warp$forward(marks$stress)
  span <- diff(log(positive_range(c(marks$time, times))))
  joined <- join_intervals(marks, log(marks$time), list(x, apart), span, "time")
  marks <- merge_marks(joined, x, log(joined$time), apart)
  marks$place <- side_by_side(marks, axis)
  structure(marks, note = attr(joined, "note"))
}

#' The places of marks, at which the units that one examination found failed and working stand side
#' by side
#' @param marks The result of [merge_marks()], with `stress` and `panel`.
#' @inheritParams life_lines
#' @noRd
side_by_side <- function(marks, axis) {
  spot <- paste(as.integer(marks$panel), marks$stress, marks$time)
  failed <- marks$kind == mark_kinds[3L]
  survived <- marks$kind == mark_kinds[4L]
  side <- (survived & spot %in% spot[failed]) - (failed & spot %in% spot[survived])
  step <- 0.018 * diff(range(axis$warp$forward(axis$place(axis$grid))))
  moved <- axis$warp$inverse(axis$warp$forward(marks$stress) + side * step)
  ifelse(side == 0, marks$stress, moved)
}

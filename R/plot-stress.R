# Stress against time.

#' @rdname alt_profile
#' @rawNamespace S3method(ggplot2::autoplot, alt_profile, autoplot_by_plot)
#' @export
plot.alt_profile <- function(x, ...) {
  x <- check_stored(x, "alt_profile", "x")
  check_no_dots(...)
  variables <- names(Filter(Negate(anyNA), x$table[profile_variables(x$table)]))
  steps <- check_steps(as_steps(x), list(variables = variables), "x")
  need_ggplot()
  draw_profile(steps, stats::setNames(variables, variables), "Time")
}

#' Draw a test's profile, with its failures
#' @param view The result of [plot_view()].
#' @noRd
plot_tested_stress <- function(view) {
  fit <- view$fit
  steps <- fit$test$steps
  if (is.null(steps)) {
    abort_input("This test has no `steps` or `unit`, so there is no profile of stress to plot.")
  }
  levels <- test_levels(fit$test)
  lives <- observed_lives(fit$test, levels)
  units <- unit_marks(lives)
  units$block <- blocks_of(levels$table, nrow(levels$table), steps, profile_blocks(steps))[lives$level]
  variables <- profile_variables(steps)
  titles <- stats::setNames(names(with_units(fit$law, steps[variables])), variables)
  draw_profile(steps, titles, time_title(fit), units)
}

most_cycles_drawn <- 12

#' Draw a profile
#' @param steps A checked profile.
#' @param titles `character`: the title of each stress, named by its variable.
#' @param time_name `character(1)`: the title of the time axis.
#' @param units The result of [unit_marks()] with each one's `block` of the profile, or `NULL`.
#' @noRd
draw_profile <- function(steps, titles, time_name, units = NULL) {
  blocks <- profile_blocks(steps)
  reach <- drawn_reach(steps, blocks, units)
  corners <- profile_corners(steps, blocks, reach$until)
  failures <- if (!is.null(units) && !is_mixed(steps)) take_rows(units, units$kind != "Survived")
  marked <- if (NROW(failures) > 0L) failures_on_profile(steps, blocks, failures, reach$folded)
  told_apart <- length(blocks$name) <= most_series
  labels <- if (told_apart) blocks$name else "all"
  lay_out <- function(points) {
    stack_tables(lapply(names(titles), function(name) {
      rows <- visible_rows(points$time, height_of(points$stress[[name]], steps[[name]]), points$block)
      list(
        time = points$time[rows], stress = height_of(points$stress[[name]], steps[[name]])[rows],
        profile = points$block[rows], series = labels[pmin(points$block[rows], length(labels))],
        variable = rep.int(panel_title(titles[[name]], steps[[name]]), length(rows))
      )
    }))
  }
  lines <- lay_out(corners)
  lines$variable <- factor(lines$variable, unique(lines$variable))
  axis <- if (is_mixed(steps)) "Share of the time" else if (reach$folded) paste(time_name, "within the cycle") else time_name
  plot <- new_plot(lines, axis, NULL, profile_notes(steps, reach$folded, failures)) +
    ggplot2::geom_path(
      columns(x = "time", y = "stress", colour = "series", group = "profile"),
      linewidth = if (told_apart) 0.6 else 0.2, alpha = if (told_apart) 1 else 0.35
    ) +
    ggplot2::facet_wrap("variable", ncol = 1L, scales = "free_y", strip.position = "left") +
    ggplot2::scale_x_continuous(labels = tick_labels) +
    ggplot2::scale_y_continuous(labels = tick_labels) +
    series_scales(labels, title = "Profile")[c(1L, 4L)]
  if (is.null(marked)) {
    return(plot)
  }
  marks <- lay_out(marked)
  marks$variable <- factor(marks$variable, levels(lines$variable))
  plot + ggplot2::geom_point(
    columns(x = "time", y = "stress"), marks, shape = 4, colour = ink, size = point_size(nrow(marks))
  )
}

#' How far to draw
#' @param blocks The result of [profile_blocks()].
#' @inheritParams draw_profile
#' @return A `list` of each block's time `until` which it is drawn, and of whether cycles are so many
#'   that they are `folded` into one.
#' @noRd
drawn_reach <- function(steps, blocks, units) {
  size <- length(blocks$name)
  seen <- if (!is.null(units)) tapply(units$time, factor(units$block, seq_len(size)), max, default = 0)
  if (!is_repeated(steps)) {
    last <- max(steps$start)
    return(list(until = seen %||% rep_len(if (last > 0) 1.2 * last else 1, size), folded = FALSE))
  }
  period <- if (is_mixed(steps)) rep_len(1, size) else block_periods(steps, blocks)
  folded <- is_mixed(steps) || any(seen > most_cycles_drawn * period)
  list(until = if (folded) period else seen %||% (2 * period), folded = folded)
}

#' The corners of each profile's line
#' @param until `numeric`: each block's last time.
#' @inheritParams drawn_reach
#' @return A `list` of `block`, `time` and `stress` (a list).
#' @noRd
profile_corners <- function(steps, blocks, until) {
  ends <- step_ends(steps)
  period <- pmin(ends$time[blocks$first + blocks$count - 1L], .Machine$double.xmax)
  cycles <- pmax(ceiling(until / period), 1)
  block <- rep.int(seq_along(cycles), cycles)
  origin <- rep.int((sequence(cycles) - 1) * period[block], blocks$count[block])
  step <- sequence(blocks$count[block], blocks$first[block])
  block <- rep.int(block, blocks$count[block])
  drawn <- rep(which(origin + steps$start[step] < until[block] & ends$time[step] > steps$start[step]), each = 2L)
  phase <- ifelse(duplicated(drawn), pmin(ends$time[step], until[block] - origin)[drawn], steps$start[step][drawn])
  c(list(block = block[drawn], time = origin[drawn] + phase), stresses_at(steps, step[drawn], phase))
}

#' Where failures lie on their profiles
#' @param failures Rows of `units`.
#' @param folded `logical(1)`: are times taken within their cycles?
#' @inheritParams drawn_reach
#' @inherit profile_corners return
#' @noRd
failures_on_profile <- function(steps, blocks, failures, folded) {
  phase <- failures$time
  if (is_repeated(steps)) {
    period <- block_periods(steps, blocks)[failures$block]
    phase <- phase - pmax(ceiling(phase / period) - 1, 0) * period
  }
  pieces <- list(history = rep.int(seq_along(blocks$first), blocks$count), start = steps$start)
  c(
    list(block = failures$block, time = if (folded) phase else failures$time),
    stresses_at(steps, piece_at(pieces, failures$block, phase), phase)
  )
}

#' A profile's stresses at times within some of its rows
#' @param step `integer`: the rows.
#' @param phase `numeric`: the times, within a cycle.
#' @inheritParams draw_profile
#' @return A `list` of `stress`.
#' @noRd
stresses_at <- function(steps, step, phase) {
  pieces <- list(step = step, stress = lapply(steps[profile_variables(steps)], `[`, step))
  if (has_ramps(steps)) pieces <- along_ramps(pieces, steps, fraction_of_step(steps, step, phase))
  pieces["stress"]
}

#' A stress as a height: its value, or the number of its level
#' @param x,column Atomic vectors: some values, and all those of the profile.
#' @noRd
height_of <- function(x, column) {
  as.double(if (is.numeric(x) || is.logical(x)) x else match(x, levels(factor(column))))
}

#' The title of a stress's panel, which explains the numbers of any levels
#' @param title `character(1)`.
#' @inheritParams height_of
#' @noRd
panel_title <- function(title, column) {
  if (is.numeric(column) || is.logical(column)) {
    return(title)
  }
  levels <- levels(factor(column))
  paste0(title, "\n", enumerate(paste(seq_along(levels), "=", levels)))
}

#' The caption of a profile
#' @inheritParams failures_on_profile
#' @noRd
profile_notes <- function(steps, folded, failures) {
  c(
    if (is_mixed(steps)) {
      "A mission: its stresses alternate quickly, so no failure belongs to one of them."
    } else if (is_repeated(steps)) {
      paste0(profile_heading(profile_of(steps)), ".")
    },
    if (NROW(failures) > 0L) {
      paste0(
        "Crosses: failures", if (any(failures$kind != "Failed")) ", when they were found",
        if (folded) ", from all cycles", "."
      )
    }
  )
}

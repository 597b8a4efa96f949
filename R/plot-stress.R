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
  levels <- test_levels(pooled_test(fit))
  lives <- observed_lives(fit$test, levels)
  units <- unit_marks(lives)
  blocks <- blocks_of(levels$table, nrow(levels$table), steps, profile_blocks(steps))
  units$block <- blocks[lives$level]
  variables <- profile_variables(steps)
  titles <- vapply(variables, stress_title, "", law = fit$law)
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
  failures <- if (!is.null(units) && !is_mixed(steps)) take_rows(units, units$kind != "Survived")
  lines <- in_stress_panels(profile_corners(steps, blocks, reach$until), steps, titles)
  crowded <- length(blocks$name) > most_series
  lines$series <- if (crowded) "" else blocks$name[lines$profile]
  # In the order of a fit's levels, so that each has its colour of the other plots.
  labels <- as.character(distinct_stresses(list(steps[["profile"]] %||% ""))[[1L]])
  if (crowded) labels <- ""
  if (reach$folded) time_name <- paste(time_name, "within the cycle")
  notes <- c(profile_notes(steps, reach$folded, failures), level_notes(steps[names(titles)]))
  plot <- new_plot(lines, if (is_mixed(steps)) "Share of the time" else time_name, NULL, notes) +
    ggplot2::geom_path(
      columns(x = "time", y = "stress", colour = "series", group = "profile"),
      linewidth = if (crowded) 0.25 else 0.6, alpha = if (crowded) 0.5 else 1
    ) +
    (if (NROW(failures) > 0L) {
      marks <- failures_on_profile(steps, blocks, failures, reach$folded)
      ggplot2::geom_point(
        columns(x = "time", y = "stress"), in_stress_panels(marks, steps, titles),
        shape = 4, colour = ink, size = point_size(nrow(failures))
      )
    })
  plot <- in_rows(plot, "variable", if (length(labels) > 1L) 0.7 else 1)
  with_series(plot, list(labels = labels), stem = "Profile", title = "Profile", by = "colour")
}

#' Points of a profile, once for each stress and thinned to what print can show
#' @param points The result of [profile_corners()].
#' @inheritParams draw_profile
#' @return A `data.frame` of `time`, `stress`, `profile` (the block) and `variable`.
#' @noRd
in_stress_panels <- function(points, steps, titles) {
  table <- stack_tables(lapply(names(titles), function(name) {
    height <- height_of(points$stress[[name]], steps[[name]])
    rows <- visible_rows(points$time, height, points$block)
    list(
      time = points$time[rows], stress = height[rows], profile = points$block[rows],
      variable = rep.int(titles[[name]], length(rows))
    )
  }))
  table$variable <- factor(table$variable, unname(titles))
  table
}

#' How far to draw
#' @param blocks The result of [profile_blocks()].
#' @inheritParams draw_profile
#' @return A `list` of each block's time `until` which it is drawn, and of whether cycles are so
#'   many that they are `folded` into one.
#' @noRd
drawn_reach <- function(steps, blocks, units) {
  size <- length(blocks$name)
  seen <- if (!is.null(units)) {
    as.vector(tapply(units$time, factor(units$block, seq_len(size)), max, default = 0))
  }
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
  from <- steps$start[step]
  to <- pmin(ends$time[step], until[block] - origin)
  drawn <- rep(which(to > from), each = 2L)
  phase <- ifelse(duplicated(drawn), to[drawn], from[drawn])
  corners <- list(block = block[drawn], time = origin[drawn] + phase)
  c(corners, stresses_at(steps, step[drawn], phase))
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

#' Sentences that explain the heights of stresses which are not numbers
#' @param stress A `data.frame`.
#' @noRd
level_notes <- function(stress) {
  unlist(lapply(names(Filter(Negate(is.numeric), stress)), function(name) {
    levels <- sort(unique(stress[[name]]))
    paste0(name, ": ", enumerate(paste(height_of(levels, stress[[name]]), "is", levels)), ".")
  }))
}

#' The caption of a profile
#' @inheritParams failures_on_profile
#' @noRd
profile_notes <- function(steps, folded, failures) {
  c(
    if (is_mixed(steps)) {
      "A mission: its stresses alternate quickly, in no order."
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

# Units as symbols that show what is known of each one's life.

mark_kinds <- c("Failed", "Failed in an interval", "Failed by a first inspection", "Survived")

#' A mark for each row of lives
#' @param lives Lives.
#' @return A `data.frame` of `time`, `from` (an interval's start, else `NA`), `kind` and `units`.
#' @noRd
unit_marks <- function(lives) {
  survived <- lives$upper == Inf
  kind <- 1L + (lives$lower < lives$upper) * (1L + (lives$lower == 0))
  kind[survived] <- 4L
  new_table(list(
    time = replace(lives$upper, survived, lives$lower[survived]),
    from = replace(lives$lower, kind != 2L, NA),
    kind = structure(kind, levels = mark_kinds, class = "factor"), units = lives$count
  ))
}

#' Add up the marks that coincide, and thin the rest to what print can show
#' @param marks The result of [unit_marks()].
#' @param x,y `numeric`: their positions, on the scales of the axes.
#' @param panel `integer`: marks that differ in it are kept apart.
#' @noRd
merge_marks <- function(marks, x, y, panel = 1L) {
  kind <- as.integer(marks$kind) + length(mark_kinds) * panel
  keys <- list(kind, x, y, replace(marks$from, is.na(marks$from), 0))
  sorted <- do.call(order, c(keys, method = "radix"))
  last <- Reduce(`|`, lapply(keys, function(key) key[sorted][-1L] != key[sorted][-length(key)]))
  last <- which(c(last, TRUE)[seq_along(sorted)])
  units <- diff(c(0, cumsum(marks$units[sorted])[last]))
  rows <- sorted[last]
  shown <- visible_rows(x[rows], y[rows], kind[rows], cells = 110)
  marks <- take_rows(marks, rows[shown])
  marks$units <- units[shown]
  marks
}

#' Join the intervals at one place that are too close to tell apart, into wider ones
#' @param marks The result of [unit_marks()].
#' @param y `numeric`: the intervals' upper ends, on the scale of the axis.
#' @param place A `list` of what keeps marks apart.
#' @param span `numeric(1)`: the length of the axis.
#' @param end `character(1)`: the column of the upper ends.
#' @return `marks`, in which the intervals that are joined have the same ends.
#' @noRd
join_intervals <- function(marks, y, place, span, end) {
  rows <- which(!is.na(marks$from))
  level <- function(keys) row_groups(keys)$index
  if (length(rows) <= 12L || span == 0) {
    return(marks)
  }
  place <- level(lapply(place, `[`, rows))
  distinct <- !duplicated(level(list(place, y[rows])))
  crowded <- tabulate(place[distinct])[place] > 12L
  if (any(crowded)) {
    rows <- rows[crowded]
    group <- level(list(place[crowded], floor(20 * y[rows] / span)))
    marks$from[rows] <- stats::ave(marks$from[rows], group, FUN = min)
    marks[[end]][rows] <- stats::ave(marks[[end]][rows], group, FUN = max)
    attr(marks, "note") <- "Close intervals are joined."
  }
  marks
}

#' The sentence that says that points may have been thinned
#' @param thinned `logical(1)`.
#' @noRd
thinning_note <- function(thinned) {
  if (thinned) "Crowded points are thinned, so the outliers look more common."
}

#' Draw marks, larger where they stand for more units
#' @param marks The result of [merge_marks()].
#' @param x,y `character(1)`: the columns to draw.
#' @param by_mode `logical(1)`: do they have a `key` among the colours of a scale that is added
#'   elsewhere? Otherwise their kinds colour them.
#' @noRd
mark_layers <- function(marks, x, y, by_mode = FALSE) {
  kinds <- mark_kinds[mark_kinds %in% marks$kind]
  manual <- function(scale, values) {
    keyed_scale(
      scale, values, mark_kinds, limits = kinds, labels = wrap_labels(kinds, 18L),
      guide = if (identical(kinds, "Failed")) "none" else ggplot2::guide_legend(order = 2L)
    )
  }
  size <- 0.9 * point_size(nrow(marks))
  most <- max(marks$units, 1)
  sizes <- if (most > 1) {
    least <- min(marks$units)
    middle <- signif(most / 3, 1L)
    breaks <- unique(c(least, if (middle >= 2 * least) middle, most))
    ggplot2::scale_size(
      "Units", range = c(size, min(size * sqrt(most), 5)), limits = c(1, most),
      breaks = sort(breaks[breaks %% 1 == 0]), labels = format_count,
      guide = ggplot2::guide_legend(order = 3L, override.aes = list(colour = "grey45"))
    )
  } else {
    ggplot2::scale_size(range = c(size, size), guide = "none")
  }
  colour <- if (by_mode) "key" else "kind"
  list(
    ggplot2::geom_linerange(
      columns(x = x, ymin = "from", ymax = y, colour = colour),
      take_rows(marks, !is.na(marks$from)), linewidth = 0.4, show.legend = FALSE
    ),
    ggplot2::geom_point(
      columns(x = x, y = y, shape = "kind", colour = colour, size = "units"), marks, alpha = 0.85
    ),
    manual(ggplot2::scale_shape_manual, c(16, 1, 6, 2)),
    if (!by_mode) manual(ggplot2::scale_colour_manual, safe_colours[c(1L, 1L, 1L, 2L)]),
    sizes
  )
}

most_points <- 2000L

#' The rows that can be told apart in print: one in each cell of a grid, and the extremes
#' @param x,y `numeric`: positions, on the scales of the axes.
#' @param kind `integer`: points of different kinds never stand in for each other.
#' @param cells `numeric(1)`: the grid's size each way.
#' @noRd
visible_rows <- function(x, y, kind = 1L, cells = 400) {
  if (length(x) <= most_points) {
    return(seq_along(x))
  }
  cell <- function(value) {
    ends <- finite_range(value)
    round(pmin(pmax((value - ends[1L]) / max(diff(ends), 1e-300), 0), 1) * (cells - 1))
  }
  kept <- !duplicated((kind * cells + cell(x)) * cells + cell(y))
  kept[c(which.min(x), which.max(x), which.min(y), which.max(y))] <- TRUE
  which(kept)
}

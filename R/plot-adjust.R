# Which conditions a plot shows. If it cannot tell the tested levels apart, the model *adjusts* each
# time to another condition: to the time there with the same chance of failure, or the same wear.

most_series <- 12L

#' The conditions that stand for a fit's levels in a legend
#'
#' They are the levels themselves, if it can hold them. Otherwise one numeric stress is cut into a
#' few groups, and any other test is adjusted to one condition.
#' @param fit An `alt_fit`.
#' @param table A `data.frame` of its levels.
#' @param rows A `list` of the `level` and the `count` of each of the test's rows.
#' @param apart `logical(1)`: does the plot need several series, even under aliases?
#' @return A set of series with their `table`, each level's `index` among them, and whether they
#'   are `adjusted`. One condition has an `alias` and a `heading`, and groups have a `note`.
#' @noRd
shown_conditions <- function(fit, table, rows, apart = FALSE) {
  size <- nrow(table)
  if (size <= most_series && (size <= 4L || fit$units >= 3 * size)) {
    own <- levels_as_series(fit, table, seq_len(size), 7L)
    if (apart || size == 1L || !is.null(legend_width(own$labels))) {
      return(c(own, adjusted = FALSE))
    }
  }
  adjusted_conditions(fit, table, rows, apart)
}

#' The conditions that a test is adjusted to
#' @inheritParams shown_conditions
#' @inherit shown_conditions return
#' @noRd
adjusted_conditions <- function(fit, table, rows, apart) {
  most <- if (apart || isTRUE(are_continuous(fit$law, table))) 4 else 1
  groups <- group_levels(fit, tested_histories(fit, table), nrow(table), rows, most)
  lone <- length(groups$middle) == 1L
  shown <- levels_as_series(fit, take_rows(table, groups$middle), groups$index, 3L + lone)
  words <- if (lone) {
    list(alias = "Adjusted data", heading = adjusted_heading(shown$labels))
  } else {
    list(note = "Units are pooled by fitted life, and the model adjusts each time to its group.")
  }
  c(shown, adjusted = TRUE, words)
}

#' Some levels as a set of series
#' @param index `integer`: the one that stands for each of the test's levels.
#' @inheritParams shown_conditions
#' @inheritParams stress_labels
#' @noRd
levels_as_series <- function(fit, table, index, digits) {
  list(
    labels = stress_labels(fit$law, table, "Under test", digits),
    stresses = tested_histories(fit, table), table = table, index = index
  )
}

#' The heading of a plot whose data are all at one condition
#' @param condition `character(1)`.
#' @param has_data `logical(1)`: does the plot show any?
#' @noRd
adjusted_heading <- function(condition, has_data = TRUE) {
  paste(if (has_data) "Data adjusted by the model to" else "Drawn at", condition)
}

#' Divide levels into groups of like fitted life, with about as many units each
#' @inheritParams shown_conditions
#' @param stresses The levels' histories.
#' @param size,most `numeric(1)`: the number of levels, and the most groups.
#' @return A `list` of `index`, each level's group, and `middle`, a level in the middle of each.
#' @noRd
group_levels <- function(fit, stresses, size, rows, most) {
  life <- point_estimates(fit, stresses, quantities("quantile", seq_len(size), 0.1))
  sorted <- order(life, decreasing = TRUE, method = "radix")
  units <- sum_at(rows$level, rows$count, seq_len(size))[sorted]
  groups <- min(most, max(sum(units) %/% 8, 1))
  group <- floor(groups * pmin((cumsum(units) - units / 2) / sum(units), 1 - 1e-9))
  sizes <- rle(group)$lengths
  list(
    index = rep.int(seq_along(sizes), sizes)[order(sorted)],
    middle = sorted[cumsum(sizes) - sizes %/% 2L]
  )
}

#' Move lives to other stresses, keeping each time's fitted chance of failure
#' @param fit An `alt_fit`.
#' @param lives Lives.
#' @param from,to Stress histories: those of the levels, and the new ones.
#' @param index `integer`: the new history of each row.
#' @noRd
move_lives <- function(fit, lives, from, to, index) {
  retime_lives(lives, function(time, rows) {
    failed <- acting_estimates(fit, from, "cdf", lives$level[rows], time)
    acting_estimates(fit, to, "quantile", index[rows], pmin(failed, 1 - 1e-16))
  })
}

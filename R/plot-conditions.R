# Units at constant stress. A *condition* is a row of constant stresses; under accelerated(after =)
# it has one more column, the phase.

phase_labels <- c("Not accelerated", "Accelerated")

#' Add the phase to stresses, if the law has one
#' @param law A law.
#' @param table A `data.frame` of the law's variables.
#' @param accelerated `logical`: for all rows, or for each.
#' @noRd
with_phase <- function(law, table, accelerated) {
  if (!is.null(law$after)) {
    phase <- phase_labels[1L + rep_len(accelerated, nrow(table))]
    table[[phase_name(law)]] <- factor(phase, phase_labels)
  }
  table
}

#' A name for the phase that no variable has
#' @param law A law.
#' @noRd
phase_name <- function(law) make.unique(c(law$variables, "phase"))[length(law$variables) + 1L]

#' The histories of conditions
#' @param law A law.
#' @param table A `data.frame` of conditions.
#' @noRd
constant_histories <- function(law, table) {
  accelerated <- if (is.null(law$after)) 0 else table[[phase_name(law)]] == phase_labels[2L]
  law_columns(law, table, nrow(table), accelerated = accelerated)
}

#' A fit's lives at constant stress
#' @param fit An `alt_fit`.
#' @return A `list` of `lives`, the `table` of conditions that their levels refer to, and a `note`.
#' @noRd
units_at_conditions <- function(fit) {
  law <- fit$law
  levels <- test_levels(pooled_test(fit))
  lives <- observed_lives(fit$test, levels)
  if (!is_stepped(law, fit$test)) {
    return(list(lives = lives, table = levels$table))
  }
  pieces <- history_pieces(levels$table, nrow(levels$table), fit$test$steps, law$after)
  repeated <- is_repeated(fit$test$steps)
  found <- (if (repeated) harshest_pieces else last_pieces)(fit, pieces, lives)
  pieces <- found$pieces
  table <- new_table(pieces$stress[law$variables], length(pieces$start))
  table <- with_phase(law, table, pieces$start >= (law$after %||% Inf))
  lives <- move_lives(
    fit, lives, tested_histories(fit, levels$table), constant_histories(law, table), found$index
  )
  lives$level <- found$index
  list(lives = lives, table = table, note = paste0(
    "Each unit is at its ", if (repeated) "harshest" else "last",
    " stress, at the equivalent time under that stress alone."
  ))
}

#' The stress at which each unit's test ended
#' @param pieces The result of [history_pieces()].
#' @inheritParams move_lives
#' @return A `list` of `pieces`, and of each unit's `index` among them.
#' @noRd
last_pieces <- function(fit, pieces, lives) {
  steps <- fit$test$steps
  end <- ifelse(lives$upper < Inf, lives$upper, lives$lower)
  last <- piece_at(pieces, lives$level, end)
  if (!has_ramps(steps)) {
    return(list(pieces = pieces, index = last))
  }
  pieces <- take_pieces(pieces, last)
  done <- pmin(pmax(fraction_of_step(steps, pieces$step, end), 1e-3), 1 - 1e-9)
  list(pieces = along_ramps(pieces, steps, done), index = seq_along(last))
}

#' The stress in each unit's cycle or mission at which the rate is highest, or with several modes
#' the B10 life shortest
#' @inheritParams last_pieces
#' @inherit last_pieces return
#' @noRd
harshest_pieces <- function(fit, pieces, lives) {
  pieces <- take_pieces(pieces, rows_in_domain(fit$law, pieces$stress))
  stress <- new_table(pieces$stress, length(pieces$start))
  rates <- if (has_rival_modes(fit)) {
    size <- nrow(stress)
    -acting_estimates(fit, law_columns(fit$law, stress, size), "quantile", seq_len(size), 0.1)
  } else {
    log_rates(fit, stress)
  }
  sorted <- order(pieces$history, -rates)
  pieces <- take_pieces(pieces, sorted[!duplicated(pieces$history[sorted])])
  list(pieces = pieces, index = match(lives$level, pieces$history))
}

life_panels_room <- 0.75

#' Give each combination of the other stresses a panel, or adjust all units to one combination
#' @param fit An `alt_fit`.
#' @param units The result of [units_at_conditions()].
#' @param use A `data.frame` of conditions, or `NULL`.
#' @param name `character(1)`: the stress on the axis.
#' @param asked `logical(1)`: did the user choose the conditions? They then keep their panels for
#'   longer.
#' @return `units` with each condition's `panel`; `panels`: their `table`, their `labels`, and the
#'   panel of each row of `use`; and perhaps a `heading`.
#' @noRd
arrange_panels <- function(fit, units, use, name, asked) {
  others <- setdiff(names(units$table), name)
  size <- nrow(units$table)
  group <- function() {
    both <- join_conditions(units$table[others], use)
    row_groups(both, nrow(both))
  }
  titles <- function(table) stress_labels(fit$law, table, "all", 4L)
  groups <- group()
  count <- nrow(groups$table)
  width <- panel_title_width(panels_across(count), life_panels_room)
  fits <- count <= (if (asked) most_series else 6L) &&
    (asked || count == 1L || labels_fit(titles(groups$table), width, 2L))
  if (!fits) {
    units <- at_one_combination(fit, units, use, others)
    groups <- group()
  }
  labels <- titles(groups$table)
  panel <- factor(labels, labels)[groups$index]
  units$panel <- panel[seq_len(size)]
  units$panels <- list(table = groups$table, labels = labels, use = panel[-seq_len(size)])
  units
}

#' Adjust units to the first use condition's values of some stresses, or else to a middle level's
#' @param others `character`: those stresses.
#' @inheritParams arrange_panels
#' @noRd
at_one_combination <- function(fit, units, use, others) {
  size <- nrow(units$table)
  from <- constant_histories(fit$law, units$table)
  alike <- list(level = seq_len(size), count = rep.int(1, size))
  middle <- group_levels(fit, from, size, alike, 1)$middle
  for (other in others) {
    units$table[[other]] <- rep(use[[other]][1L] %||% units$table[[other]][middle], size)
  }
  to <- constant_histories(fit$law, units$table)
  units$lives <- move_lives(fit, units$lives, from, to, units$lives$level)
  held <- stress_labels(fit$law, take_rows(units$table[others], 1L), "", 4L)
  c(units, list(heading = adjusted_heading(held, nrow(units$lives) > 0L)))
}

#' Append the use conditions to a table of conditions
#' @inheritParams stress_axis
#' @noRd
join_conditions <- function(table, use) {
  joined <- Map(function(values, name) join_values(values, use[[name]]), table, names(table))
  new_table(joined, nrow(table) + NROW(use))
}

#' Join tested and use values of a stress, keeping a factor's order
#' @param tested,use Atomic vectors; `use` may be `NULL`.
#' @noRd
join_values <- function(tested, use) {
  if (is.factor(tested)) c(tested, factor(use)) else c(tested, as.vector(use))
}

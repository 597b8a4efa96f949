#' Plot a comparison
#'
#' Each candidate's life at use conditions with its bounds, best `AICc` at the top. Without `use`,
#' how far each `AICc` lies above the best. It needs the package ggplot2.
#'
#' @param x The result of [alt_compare()].
#' @param ... Unused.
#' @return A `ggplot`, whose `data` holds its numbers.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' plot(alt_compare(time ~ power(density), pump_motor, use = data.frame(density = 0.8)))
#' @rawNamespace S3method(ggplot2::autoplot, alt_compare, autoplot_by_plot)
#' @export
plot.alt_compare <- function(x, ...) {
  check_no_dots(...)
  keys <- c("formula", "dist", "method", "acts_on")
  if (!all(c(keys, "delta_AICc") %in% names(x)) || nrow(x) == 0L) {
    abort_input("`x` lacks rows or columns of `alt_compare()`. Plot it with all its columns.")
  }
  need_ggplot()
  table <- as.data.frame(x)
  named <- candidate_labels(table[keys])
  rows <- data.frame(candidate = named$labels, behind = table$delta_AICc)
  rows$support <- factor(support_labels[2L - (rows$behind <= 2) %in% TRUE], support_labels)
  plot <- if (is.null(table[["estimate"]])) {
    criterion_plot(rows)
  } else {
    life_comparison_plot(rows, table)
  }
  with_notes(plot, named$note) +
    keyed_scale(ggplot2::scale_colour_manual, c(safe_colours[1L], "grey45"), support_labels) +
    keyed_scale(ggplot2::scale_shape_manual, c(16, 1), support_labels) +
    ggplot2::scale_y_discrete(drop = FALSE, labels = function(x) wrap_labels(x, 40L, 3L)) +
    legend_below()
}

support_labels <- c("Within 2 of the best AICc", "Fits worse")

#' Name candidates by their family, and by whatever else tells them apart
#' @param keys A `data.frame` of `formula`, `dist`, `method` and `acts_on`.
#' @return A `list` of `labels`, a `factor` whose last level is the first candidate, and of a `note`
#'   on any laws that are too long for them.
#' @noRd
candidate_labels <- function(keys) {
  parts <- list(family_labels(keys$dist))
  formulas <- unique(keys$formula)
  laws <- if (length(formulas) > 1L) {
    sides <- sub("^.*?~ *", "", formulas, perl = TRUE)
    shown_labels(sides, numbered_aliases("Law", sides), 44L, 1L)
  }
  parts$law <- laws$text[match(keys$formula, formulas)]
  if (length(unique(keys$method)) > 1L) parts$method <- keys$method
  if (nrow(unique(keys)) > nrow(unique(keys[names(keys) != "acts_on"]))) {
    parts$acts_on <- paste("on", keys$acts_on)
  }
  labels <- do.call(paste, c(unname(parts), sep = ", "))
  list(labels = factor(labels, rev(unique(labels))), note = laws$note)
}

#' The temperatures that formulas name with their units, as atoms of a law. A comparison keeps its
#' formulas only as text, which is never evaluated.
#' @param expression A `call`, or any part of one.
#' @noRd
temperature_atoms <- function(expression) {
  if (!is.call(expression)) {
    return(list())
  }
  word <- law_words[[sub("^accelife::", "", deparse1(expression[[1L]]))]]
  given <- if (!is.null(word)) attempt(as.list(match.call(word, expression)))$value
  if (is.character(given[["unit"]]) && given[["unit"]] %in% c("C", "K", "F")) {
    return(list(given))
  }
  do.call(c, lapply(Filter(is.call, as.list(expression)[-1L]), temperature_atoms))
}

#' Name the use conditions of a comparison's rows
#' @param table The comparison as a `data.frame`.
#' @noRd
compared_conditions <- function(table) {
  between <- match(c("problem", "p"), names(table))
  stress <- table[which(seq_along(table) > between[1L] & seq_along(table) < between[2L])]
  if (length(stress) == 0L) {
    return(character())
  }
  atoms <- lapply(unique(table$formula), function(text) {
    temperature_atoms(attempt(str2lang(text))$value)
  })
  levels <- row_groups(stress)
  stress_labels(list(atoms = do.call(c, atoms)), levels$table, "")[levels$index]
}

#' Draw how far each candidate's criterion lies above the best
#' @param rows A `data.frame` of `candidate`, `behind` and `support`.
#' @noRd
criterion_plot <- function(rows) {
  known <- is.finite(rows$behind)
  rows <- take_rows(rows, known)
  rows$best <- numeric(nrow(rows))
  note <- if (!all(known)) "A row without a point has no AICc."
  new_plot(rows, "AICc above the best", NULL, note) +
    ggplot2::geom_linerange(
      columns(y = "candidate", xmin = "best", xmax = "behind", colour = "support")
    ) +
    ggplot2::geom_point(
      columns(x = "behind", y = "candidate", colour = "support", shape = "support"), size = 2.4
    )
}

#' Draw each candidate's life with its bounds
#' @inheritParams criterion_plot
#' @param table The comparison as a `data.frame`.
#' @noRd
life_comparison_plot <- function(rows, table) {
  lives <- life_titles(table$p, compared_conditions(table))
  term <- factor(lives$titles, unique(lives$titles))
  rows <- data.frame(rows, term = term, table[c("estimate", "lower", "upper")])
  first <- match(levels(rows$candidate), rows$candidate)
  levels(rows$candidate) <- paste0(
    levels(rows$candidate),
    ifelse(is.finite(rows$behind[first]), sprintf(" (%.1f)", rows$behind[first]), "")
  )
  known <- is.finite(log(rows$estimate))
  if (!any(known)) abort_input("No candidate has a finite life to plot. See the column `problem`.")
  rows <- take_rows(rows, known)
  # One wild interval must not squeeze all the others.
  reach <- range(rows$estimate) * c(0.01, 100)
  bars <- band_rows(rows, reach)
  cut <- any(bars$lower == reach[1L] | bars$upper == reach[2L])
  notes <- c(
    "Bars: bounds. In brackets: AICc above the best.",
    if (cut) "Bars end at 100 times beyond the estimates; the table has the full bounds.",
    if (!all(known)) "A row without a point has no finite estimate."
  )
  across <- min(nlevels(term), 2L)
  plot <- new_plot(rows, NULL, NULL, notes) +
    ggplot2::geom_linerange(
      columns(y = "candidate", xmin = "lower", xmax = "upper", colour = "support"), bars,
      linewidth = 0.6
    ) +
    ggplot2::geom_point(
      columns(x = "estimate", y = "candidate", colour = "support", shape = "support"), size = 2.4
    ) +
    log_scale("x", crowding = across)
  with_panels(
    plot, "term", lives$aliases[!duplicated(term)], across, 0.7, scales = "free_x",
    strip.position = "bottom"
  )
}

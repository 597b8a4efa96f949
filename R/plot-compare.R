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
  rows <- data.frame(candidate = candidate_labels(table[keys]), behind = table$delta_AICc)
  rows$support <- factor(support_labels[2L - (rows$behind <= 2) %in% TRUE], support_labels)
  plot <- if (is.null(table[["estimate"]])) {
    criterion_plot(rows)
  } else {
    life_comparison_plot(rows, table)
  }
  manual <- function(scale, values) scale(NULL, values = stats::setNames(values, support_labels))
  plot +
    manual(ggplot2::scale_colour_manual, c(safe_colours[1L], "grey45")) +
    manual(ggplot2::scale_shape_manual, c(16, 1)) +
    ggplot2::scale_y_discrete(drop = FALSE) +
    ggplot2::theme(legend.position = "bottom", legend.margin = ggplot2::margin())
}

support_labels <- c("Within 2 of the best AICc", "Fits worse")

#' Name candidates by their family, and by whatever else tells them apart
#' @param keys A `data.frame` of `formula`, `dist`, `method` and `acts_on`.
#' @return A `factor` whose last level is the first candidate.
#' @noRd
candidate_labels <- function(keys) {
  parts <- list(family_labels(keys$dist))
  if (length(unique(keys$formula)) > 1L) parts$law <- sub("^.*?~ *", "", keys$formula, perl = TRUE)
  if (length(unique(keys$method)) > 1L) parts$method <- keys$method
  if (nrow(unique(keys)) > nrow(unique(keys[names(keys) != "acts_on"]))) {
    parts$acts_on <- paste("on", keys$acts_on)
  }
  labels <- do.call(paste, c(unname(parts), sep = ", "))
  factor(labels, rev(unique(labels)))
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
  between <- match(c("problem", "p"), names(table))
  stress <- table[which(seq_along(table) > between[1L] & seq_along(table) < between[2L])]
  term <- paste0(
    life_name(table$p), " life", if (length(stress) > 0L) paste(" at", describe_stresses(stress))
  )
  rows <- data.frame(
    rows, term = factor(term, unique(term)), table[c("estimate", "lower", "upper")]
  )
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
  new_plot(rows, NULL, NULL, notes) +
    ggplot2::geom_linerange(
      columns(y = "candidate", xmin = "lower", xmax = "upper", colour = "support"), bars,
      linewidth = 0.6
    ) +
    ggplot2::geom_point(
      columns(x = "estimate", y = "candidate", colour = "support", shape = "support"), size = 2.4
    ) +
    log_scale("x") +
    ggplot2::facet_wrap("term", scales = "free_x", strip.position = "bottom", ncol = 2L)
}

# The legend of a plot's series, which has a fixed room: about a third of the width, or three rows
# below. Heights are in lines of its text.

legend_height <- 28
# The rest is kept for use conditions.
levels_height <- 22
legend_widths <- c(24L, 30L)

#' The height of labels in a legend
#' @param lines `integer`: the lines of each.
#' @noRd
height_in_legend <- function(lines) sum(lines + 0.4)

#' The least width at which labels fit a legend, or `NULL` if there is none
#' @param labels `character`.
#' @param height `numeric(1)`: the room that they have.
#' @noRd
legend_width <- function(labels, height = levels_height) {
  Find(function(width) {
    lines <- lengths(label_lines(labels, width))
    all(lines <= 3L) && height_in_legend(lines) <= max(height, height_in_legend(lines * 0 + 1))
  }, legend_widths)
}

#' A set of series as a legend shows it
#' @param set A set of series, or `NULL`. If it has an `alias`, that is shown.
#' @param stem `character(1)`: the word for one of them.
#' @inheritParams legend_width
#' @inherit shown_labels return
#' @noRd
legend_entries <- function(set, stem, height) {
  labels <- set[["alias"]] %||% as.character(set$labels)
  width <- legend_width(labels, height)
  if (is.null(width)) {
    return(shown_labels(set[["names"]] %||% labels, numbered_aliases(stem, labels), Inf, 1L, FALSE))
  }
  list(text = wrap_labels(labels, width))
}

#' The names by which a caption refers to coloured series
#' @inheritParams with_series
#' @noRd
legend_names <- function(coloured) {
  labels <- coloured$labels
  if (is.null(legend_width(labels))) numbered_aliases("condition", labels) else labels
}

#' Tell a plot's series apart, with one legend for colour, shape and line type
#' @param plot A `ggplot`.
#' @param coloured A set of series, which get colours and symbols. Only its `labels` are needed.
#' @param use Another or `NULL`, drawn as dark lines.
#' @param stem `character(1)`: the word for a coloured series.
#' @param title `character(1)` or `NULL`: the legend's.
#' @param wide `logical(1)`: do the panels need the width? The legend then goes below, if it fits.
#' @param by `character`: the aesthetics that the series are mapped to.
#' @noRd
with_series <- function(plot, coloured, use = NULL, stem = "Condition", title = NULL, wide = FALSE,
                        by = c("colour", "shape", "linetype")) {
  all <- c(coloured$labels, use$labels)
  own <- legend_entries(coloured, stem, levels_height)
  lines <- function(text) lengths(strsplit(text, "\n", fixed = TRUE))
  dark <- legend_entries(use, "Use", legend_height - height_in_legend(lines(own$text)))
  text <- c(own$text, dark$text)
  across <- 100L %/% (max(nchar(text, "width")) + 8L)
  below <- wide && sum(lines(text)) <= 3L * across
  guide <- ggplot2::guide_legend(ncol = if (below) across else 1L, byrow = TRUE)
  manual <- function(scale, first, others) {
    values <- c(rep_len(first, length(own$text)), rep_len(others, length(dark$text)))
    scale(title, values = stats::setNames(values, all), limits = all, labels = text, guide = guide)
  }
  scales <- list(
    colour = manual(ggplot2::scale_colour_manual, series_colours(length(own$text)), ink),
    shape = manual(ggplot2::scale_shape_manual, point_shapes, 32),
    linetype = manual(ggplot2::scale_linetype_manual, "solid", line_types)
  )
  alone <- length(all) == 1L
  gap <- if (any(lines(text) > 1L)) 6 else 0
  with_notes(plot, if (!alone) c(own$note, dark$note)) +
    unname(scales[by]) +
    condition_heading(coloured[["heading"]]) +
    ggplot2::theme(
      legend.key.height = ggplot2::unit(min(17, 250 / length(all)) - gap, "pt"),
      legend.spacing.y = ggplot2::unit(gap, "pt")
    ) +
    # From ggplot2 3.5 the gap between entries has a name of its own.
    (if ("legend.key.spacing.y" %in% names(ggplot2::get_element_tree())) {
      ggplot2::theme(legend.key.spacing.y = ggplot2::unit(gap, "pt"))
    }) +
    if (alone) ggplot2::theme(legend.position = "none") else if (below) legend_below()
}

#' Put a plot's legends under it
#' @noRd
legend_below <- function() {
  ggplot2::theme(legend.position = "bottom", legend.margin = ggplot2::margin())
}

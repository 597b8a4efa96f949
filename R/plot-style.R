# The look that all plots share. ggplot2 is only ever called by name, so it loads when first used.

ink <- "grey15"
# Okabe and Ito's colours, without the yellow that fades on white and the black of use conditions.
safe_colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F")
# Paul Tol's muted colours.
more_colours <- c(
  "#332288", "#88CCEE", "#44AA99", "#117733", "#999933", "#DDCC77", "#CC6677", "#882255", "#AA4499"
)
point_shapes <- c(16, 17, 15, 18, 1, 2, 0, 5, 4, 3, 6, 8)
line_types <- c("solid", "42", "12", "4212", "82", "22")

#' Start a plot
#' @param data A `data.frame`: the plot's main numbers.
#' @param x,y `character(1)` or `NULL`: the axes' titles.
#' @param notes `character`: the caption's sentences.
#' @noRd
new_plot <- function(data, x, y, notes = NULL) {
  caption <- if (length(notes) > 0L) {
    paste(strwrap(paste(notes, collapse = " "), 112L), collapse = "\n")
  }
  ggplot2::ggplot(data) +
    ggplot2::labs(x = x, y = y, caption = caption) +
    ggplot2::theme_bw(base_size = 11) +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_line(colour = "grey89", linewidth = 0.3),
      panel.grid.minor = ggplot2::element_line(colour = "grey95", linewidth = 0.25),
      strip.background = ggplot2::element_blank(),
      strip.text = ggplot2::element_text(size = ggplot2::rel(0.95)),
      strip.placement = "outside",
      axis.text = ggplot2::element_text(colour = "grey20"),
      legend.title = ggplot2::element_text(size = ggplot2::rel(0.85)),
      legend.key.width = ggplot2::unit(1.6, "lines"),
      panel.spacing = ggplot2::unit(1, "lines"),
      plot.caption = ggplot2::element_text(hjust = 0, colour = "grey35", size = ggplot2::rel(0.75)),
      plot.caption.position = "plot",
      plot.margin = ggplot2::margin(8, 12, 6, 6)
    )
}

#' Map aesthetics to columns by name
#' @param ... `character(1)`: a column for each aesthetic.
#' @noRd
columns <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

#' Colours that colour-blind readers can tell apart
#' @param n `integer(1)`.
#' @noRd
series_colours <- function(n) {
  palettes <- list(safe_colours, more_colours, grDevices::hcl.colors(n + 2L, "viridis"))
  Find(function(palette) length(palette) >= n, palettes)[seq_len(n)]
}

#' Put the legend of the series under the plot, in as many columns as a page has room for
#' @param width `integer(1)`: the characters in the longest label.
#' @noRd
legend_below <- function(width) {
  guide <- ggplot2::guide_legend(ncol = max(100L %/% (width + 8L), 1L), byrow = TRUE)
  list(
    ggplot2::guides(colour = guide, shape = guide, linetype = guide),
    ggplot2::theme(legend.position = "bottom", legend.margin = ggplot2::margin())
  )
}

#' One legend for colour, shape and line type
#' @param labels `character`: the series that have colours and symbols.
#' @param plain `character`: further series, drawn as dark lines.
#' @param title `character(1)` or `NULL`.
#' @noRd
series_scales <- function(labels, plain = NULL, title = NULL) {
  all <- c(labels, plain)
  manual <- function(scale, own, others) {
    values <- c(rep_len(own, length(labels)), rep_len(others, length(plain)))
    scale(title, values = stats::setNames(values, all), limits = all)
  }
  list(
    manual(ggplot2::scale_colour_manual, series_colours(length(labels)), ink),
    manual(ggplot2::scale_shape_manual, point_shapes, 32),
    manual(ggplot2::scale_linetype_manual, "solid", line_types),
    if (length(all) == 1L) ggplot2::theme(legend.position = "none")
  )
}

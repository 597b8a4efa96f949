# The look that all plots share. ggplot2 is only ever called by name, so it loads when first used.

ink <- "grey15"
# Okabe and Ito's colours, without the yellow that fades on white and the black of use conditions.
safe_colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F")
# Paul Tol's muted colours, and three more.
more_colours <- c(
  "#332288", "#88CCEE", "#44AA99", "#117733", "#999933", "#DDCC77", "#CC6677", "#882255",
  "#AA4499", "#6699CC", "#661100", "#888888"
)
point_shapes <- c(16, 17, 15, 18, 1, 2, 0, 5, 4, 3, 6, 8)
line_types <- c("solid", "42", "12", "4212", "82", "22")

#' Start a plot
#' @param data A `data.frame`: the plot's main numbers.
#' @param x,y `character(1)` or `NULL`: the axes' titles.
#' @param notes `character`: the caption's sentences.
#' @noRd
new_plot <- function(data, x, y, notes = NULL) {
  with_notes(ggplot2::ggplot(data), notes) +
    ggplot2::labs(x = x, y = y) +
    ggplot2::theme_bw(base_size = 11) +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_line(colour = "grey89", linewidth = 0.3),
      panel.grid.minor = ggplot2::element_line(colour = "grey95", linewidth = 0.25),
      strip.background = ggplot2::element_blank(),
      strip.text = ggplot2::element_text(size = ggplot2::rel(0.85)),
      strip.placement = "outside",
      strip.clip = "off",
      axis.text = ggplot2::element_text(colour = "grey20"),
      legend.title = ggplot2::element_text(size = ggplot2::rel(0.85)),
      legend.key.width = ggplot2::unit(1.6, "lines"),
      panel.spacing = ggplot2::unit(1, "lines"),
      plot.caption = ggplot2::element_text(hjust = 0, colour = "grey35", size = ggplot2::rel(0.75)),
      plot.subtitle = ggplot2::element_text(size = ggplot2::rel(0.8)),
      plot.title.position = "plot",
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

#' A manual scale without a title
#' @param scale A `function` of ggplot2's.
#' @param values An atomic vector.
#' @param keys `character`: what each value stands for.
#' @param ... Further arguments of the scale.
#' @noRd
keyed_scale <- function(scale, values, keys, ...) {
  scale(NULL, values = stats::setNames(values, keys), ...)
}

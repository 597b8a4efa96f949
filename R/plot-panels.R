# Plots of several panels.

most_panels <- 16L

#' Give each value of a column a panel, under a title that fits it
#' @inheritParams with_notes
#' @param column `character(1)`: a factor in the plot's data.
#' @param aliases `character`: one for each of its levels.
#' @param across `integer(1)`: the panels in a row.
#' @param room `numeric(1)`: the share of the plot's width that they have.
#' @param ... Further arguments of `facet_wrap()`.
#' @noRd
with_panels <- function(plot, column, aliases = titles, across = panels_across(length(titles)),
                        room = 1, ...) {
  titles <- levels(plot$data[[column]])
  shown <- shown_labels(titles, aliases, panel_title_width(across, room), 2L)
  labeller <- function(labels) list(shown$text[match(labels[[1L]], titles)])
  with_notes(plot, shown$note) +
    ggplot2::facet_wrap(column, ncol = across, labeller = labeller, ...) +
    if (length(titles) > 2L * across) {
      ggplot2::theme(
        panel.spacing.y = ggplot2::unit(3, "pt"), strip.switch.pad.wrap = ggplot2::unit(0, "pt"),
        strip.text = ggplot2::element_text(margin = ggplot2::margin(1, 2, 3, 2))
      )
    }
}

#' How many panels stand in a row
#' @param panels `integer(1)`: how many there are.
#' @noRd
panels_across <- function(panels) if (panels <= 3L) panels else ceiling(sqrt(panels))

#' The width of a panel's title
#' @inheritParams with_panels
#' @noRd
panel_title_width <- function(across, room) max(floor(88 * room / across) - 3, 8)

#' Give each `term` of a plot's data a panel, with even axes
#' @inheritParams with_panels
#' @param scales `character(1)`: which axes differ.
#' @param strips `character(1)`: where the terms' names go.
#' @noRd
with_term_panels <- function(plot, scales = "free_x", strips = "bottom", room = 1,
                             aliases = levels(plot$data$term)) {
  across <- panels_across(length(aliases))
  # Each vertical axis takes room from the titles.
  if (scales == "free") room <- room - 0.04 * (across - 1)
  with_panels(plot, "term", aliases, across, room, scales = scales, strip.position = strips) +
    even_scale("x", 0.75 * across / room)
}

#' An even vertical axis for rows of panels
#' @param panels `integer(1)`: how many there are.
#' @inheritParams with_panels
#' @param ... Further arguments of the scale.
#' @noRd
rows_scale <- function(panels, across = panels_across(panels), ...) {
  even_scale("y", ceiling(panels / across)^1.4, ...)
}

#' Stack panels that share their horizontal axis, in more columns once there are many
#' @inheritParams with_panels
#' @noRd
in_rows <- function(plot, column, room) {
  titles <- levels(plot$data[[column]])
  across <- if (length(titles) <= 4L) 1L else ceiling(sqrt(length(titles) / 1.5))
  # A title reads best as that of its axis, but has only the panel's height there.
  beside <- across == 1L && labels_fit(titles, 30L %/% length(titles), 1L)
  with_panels(
    plot, column, across = across, room = room - 0.07 * (across - 1), scales = "free_y",
    strip.position = if (beside) "left" else "top"
  ) +
    even_scale("x", across) +
    rows_scale(length(titles), across)
}

#' The terms that get a panel unless the user chooses
#' @param terms A vector.
#' @param argument `character(1)`: the one that chooses.
#' @param most `integer(1)`: the panels that there is room for.
#' @return A `list` of those that are `shown`, and a `note` if that is not all.
#' @noRd
first_panels <- function(terms, argument, most = most_panels) {
  list(
    shown = utils::head(terms, most),
    note = if (length(terms) > most) {
      sprintf("Only %d of %d are drawn: choose with \"%s\".", most, length(terms), argument)
    }
  )
}

#' The coefficients that get a panel
#' @param parm The user's, or `NULL`.
#' @param about The result of [about_coefficients()].
#' @param free `integer`: the positions of the free ones.
#' @inheritParams first_panels
#' @inherit first_panels return
#' @noRd
coefficient_panels <- function(parm, about, free, most = most_panels) {
  if (is.null(parm)) {
    return(first_panels(free, "parm", most))
  }
  list(shown = unique(choose_coefficients(parm, about)))
}

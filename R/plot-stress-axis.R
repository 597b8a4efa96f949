# The horizontal axis of life against stress.

#' The stress axis
#' @param law A law.
#' @param table,use `data.frame`s of conditions; `use` may be `NULL`.
#' @param name The user's `stress`.
#' @return A `list` of `name`, `title`, `discrete`, `warp`, `grid` (the stresses at which to draw),
#'   and the `function`s `place`, from stresses to coordinates, and `ticks`, from the number of
#'   panels side by side to a `list` of the `scale` and any `note` on it.
#' @noRd
stress_axis <- function(law, table, use, name) {
  continuous <- are_continuous(law, table)
  name <- check_choice(name %||% names(table)[which.max(continuous)], names(table), "stress")
  tested <- sort(unique(table[[name]]), method = "radix")
  if (continuous[[name]]) {
    continuous_axis(law, name, tested, use[[name]])
  } else {
    discrete_axis(law, name, unique(join_values(tested, use[[name]])))
  }
}

#' Which columns of a table are stresses with values between those that were tested?
#' @inheritParams stress_axis
#' @noRd
are_continuous <- function(law, table) {
  atoms <- all_atoms(law)
  # A condition such as `strata(x > 3)` has a value at every x, and leaves it as its other terms do.
  numeric <- unlist(lapply(Filter(Negate(is_discrete), atoms), function(atom) all.vars(atom$x)))
  discrete <- unlist(lapply(Filter(is_discrete, atoms), function(atom) {
    setdiff(all.vars(atom$x), if (identical(atom$levels, c("FALSE", "TRUE"))) numeric)
  }))
  vapply(table, is.numeric, NA) & names(table) %in% setdiff(law$variables, discrete)
}

#' Does an atom have levels, and no values between them?
#' @param atom One of a law's atoms.
#' @noRd
is_discrete <- function(atom) atom$word == "accelerated" || !is.null(atom$levels)

#' The axis of a factor
#' @inheritParams stress_warp
#' @noRd
discrete_axis <- function(law, name, values) {
  labels <- as.character(values)
  list(
    name = name, title = if (name %in% law$variables) name, discrete = TRUE, warp = no_warp,
    grid = values, place = function(x) match(as.character(x), labels),
    ticks = function(across) factor_ticks(labels, across)
  )
}

#' The levels of a factor along an axis: side by side if their words fit, and otherwise aslant
#' @param labels `character`.
#' @inheritParams with_panels
#' @return A `list` of the `scale` and any `note` on it.
#' @noRd
factor_ticks <- function(labels, across) {
  width <- 60 %/% (across * length(labels)) - 1
  words <- unlist(strsplit(valid_text(labels), " ", fixed = TRUE))
  upright <- all(nchar(words, "width") <= width) && labels_fit(labels, width, 3L)
  aliases <- as.character(seq_along(labels))
  shown <- shown_labels(labels, aliases, if (upright) width else 24L, if (upright) 3L else 1L)
  guide <- if (upright || max(nchar(shown$text, "width")) <= max(width, 2L)) {
    sparing_guide()
  } else if (width > 1) {
    ggplot2::guide_axis(angle = 45)
  } else {
    sparing_guide(angle = 90)
  }
  scale <- ggplot2::scale_x_continuous(
    breaks = seq_along(labels), labels = shown$text, minor_breaks = NULL, guide = guide,
    expand = ggplot2::expansion(add = 0.4)
  )
  list(scale = scale, note = shown$note)
}

#' The axis of a numeric stress, with ticks at the use and the tested values
#' @param tested,use `numeric`; `use` may be `NULL`.
#' @inheritParams stress_warp
#' @noRd
continuous_axis <- function(law, name, tested, use) {
  law_axis <- stress_warp(law, name, c(tested, use))
  warp <- law_axis$warp
  ends <- warp$forward(range(tested, use))
  if (ends[1L] == ends[2L]) {
    ends <- range(warp$forward(tested * c(0.95, 1.05) + (tested == 0) * -1:0))
  }
  marked <- as.double(c(use, if (length(tested) <= 8L) tested))
  # A tick's label is rounded, unless that would move it visibly.
  if (diff(range(tested, use)) > 0.1 * max(abs(tested))) marked <- signif(marked, 4L)
  ticks <- function(across) {
    breaks <- function(limits) {
      round <- if (length(tested) > 8L || length(marked) < 4L) {
        c(if (identical(warp, log_warp)) outer(10^(-9:9), c(1, 2, 5)), pretty(limits, 6L))
      }
      all <- c(marked, round)
      spaced_breaks(all, limits, warp, tick_room("x", all, across))
    }
    scale <- warped_scale("x", warp, breaks = breaks, minor_breaks = NULL, labels = tick_labels)
    list(scale = scale)
  }
  list(
    name = name, title = stress_title(law, name, law_axis$name), discrete = FALSE, warp = warp,
    place = identity, grid = warp$inverse(seq(ends[1L], ends[2L], length.out = 40L)), ticks = ticks
  )
}

#' The axis on which a law is straight
#' @param law A law.
#' @param name `character(1)`: a variable.
#' @param values An atomic vector: those to show.
#' @return A `list` of `warp` and its `name`.
#' @noRd
stress_warp <- function(law, name, values) {
  atom <- Find(function(atom) name %in% all.vars(atom$x) && !is_discrete(atom), all_atoms(law))
  if (!is.null(atom$unit) && is.name(atom$x)) {
    return(list(warp = reciprocal_warp(atom$unit), name = "Arrhenius scale"))
  }
  logged <- atom$word == "power" || (is.call(atom$x) && startsWith(deparse1(atom$x), "log"))
  if (logged && all(values > 0)) list(warp = log_warp, name = "log scale") else list(warp = no_warp)
}

#' The warp of minus the reciprocal of absolute temperature
#' @param unit `character(1)`.
#' @noRd
reciprocal_warp <- function(unit) {
  force(unit)
  list(
    forward = function(x) -1000 / kelvin(x, unit),
    inverse = function(x) from_kelvin(-1000 / pmin(x, -1e-3), unit),
    domain = c(from_kelvin(1e-3, unit), Inf)
  )
}

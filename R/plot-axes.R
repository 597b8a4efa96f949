# Axes and their ticks. A *warp* is the increasing transformation that an axis is drawn through.

no_warp <- list(forward = identity, inverse = identity)
log_warp <- list(forward = function(x) log(pmax(x, 0)), inverse = exp)

#' A continuous axis through a transformation
#' @param axis `character(1)`: `"x"` or `"y"`.
#' @param warp A `list` of the `function`s `forward` and `inverse`, and perhaps a `domain`.
#' @param ... Further arguments of the scale.
#' @noRd
warped_scale <- function(axis, warp, ...) {
  scale <- if (axis == "x") ggplot2::scale_x_continuous else ggplot2::scale_y_continuous
  domain <- warp$domain %||% c(-Inf, Inf)
  transformation <- list(scales::trans_new("warp", warp$forward, warp$inverse, domain = domain))
  # ggplot2 3.5 renamed the argument.
  names(transformation) <- if ("transform" %in% names(formals(scale))) "transform" else "trans"
  do.call(scale, c(transformation, list(guide = sparing_guide(), ...)))
}

#' An axis that leaves out the labels that would overlap, on a smaller page than ticks are made for
#' @param ... Further arguments of `guide_axis()`.
#' @noRd
sparing_guide <- function(...) ggplot2::guide_axis(check.overlap = TRUE, ...)

#' An axis without a transformation, with as many round ticks as have room
#' @inheritParams warped_scale
#' @inheritParams tick_room
#' @param labels A `function` from ticks to their labels.
#' @noRd
even_scale <- function(axis, crowding = 1, labels = tick_labels, ...) {
  breaks <- function(limits) {
    for (n in 5:2) {
      ticks <- scales::extended_breaks(n)(limits)
      ticks <- ticks[ticks >= limits[1L] & ticks <= limits[2L]]
      spaced <- spaced_breaks(ticks, limits, no_warp, tick_room(axis, ticks, crowding))
      if (length(ticks) < 2L && n < 5L) break
      best <- spaced
      if (length(spaced) == length(ticks)) break
    }
    best
  }
  scale <- if (axis == "x") ggplot2::scale_x_continuous else ggplot2::scale_y_continuous
  scale(breaks = breaks, labels = labels, guide = sparing_guide(), ...)
}

#' The share of an axis that each tick's label needs, in a panel that stands beside a legend
#' @inheritParams warped_scale
#' @param ticks `numeric`.
#' @param crowding `numeric(1)`: the number of panels that share that length.
#' @noRd
tick_room <- function(axis, ticks, crowding = 1) {
  if (axis == "y") {
    return(0.06 * crowding)
  }
  width <- vapply(ticks, function(tick) {
    label <- tick_labels(tick)
    if (is.character(label)) nchar(label) else if (label[[1L]][[1L]] == "^") 5 else 7
  }, 0)
  crowding * pmax(0.018 * (width + 1), 0.07)
}

#' A logarithmic axis, or one that is logarithmic near 0
#' @inheritParams warped_scale
#' @inheritParams tick_room
#' @noRd
log_scale <- function(axis, warp = log_warp, crowding = 1, ...) {
  breaks <- function(limits) log_breaks(axis, limits, warp, crowding)
  minor <- function(limits) if (length(decades(limits)) < 9L) as.vector(outer(1:9, decades(limits)))
  warped_scale(axis, warp, breaks = breaks, minor_breaks = minor, labels = tick_labels, ...)
}

#' The powers of ten that enclose an axis
#' @inheritParams spaced_breaks
#' @noRd
decades <- function(limits) {
  ends <- log10(pmin(pmax(limits, 1e-300), 1e300))
  10^seq(floor(ends[1L]), ceiling(ends[2L]))
}

#' The ticks of such an axis: evenly spaced powers of ten if it is long, and else round numbers too
#' @inheritParams log_scale
#' @inheritParams spaced_breaks
#' @noRd
log_breaks <- function(axis, limits, warp, crowding) {
  powers <- decades(limits)
  plain <- identical(warp, log_warp)
  span <- diff(log10(pmin(pmax(limits, 1e-300), 1e300)))
  step <- ceiling(span * max(tick_room(axis, utils::head(powers, -1L), crowding), 0.11))
  if (length(powers) > 9L || all(plain, step > 1, span >= 2 * step)) {
    return(powers[round(log10(powers)) %% min(step, span %/% 2) == 0])
  }
  wide <- diff(warp$forward(limits)) > 2 * log(limits[2L] / limits[1L])
  even <- if (wide || span < 1) pretty(limits, 6L)
  multiples <- if (length(powers) < 6L || !plain) outer(powers, c(5, 2))
  ticks <- c(even, powers, multiples, if (wide) pretty(limits, 12L))
  spaced_breaks(ticks, limits, warp, tick_room(axis, ticks, crowding))
}

#' Take ticks in order of preference, leaving out those that would crowd an earlier one
#' @param candidates `numeric`.
#' @param limits `numeric(2)`: the axis's ends.
#' @param room `numeric`: the share of the axis that each needs, or that all do.
#' @inheritParams warped_scale
#' @noRd
spaced_breaks <- function(candidates, limits, warp, room) {
  room <- rep_len(room, length(candidates))
  ends <- warp$forward(limits)
  at <- (warp$forward(candidates) - ends[1L]) / diff(ends)
  kept <- integer()
  for (i in which(at >= 0 & at <= 1)) {
    if (all(abs(at[i] - at[kept]) >= (room[i] + room[kept]) / 2)) kept <- c(kept, i)
  }
  # One tick gives no scale.
  inside <- which(at >= 0 & at <= 1)
  if (length(kept) < 2L) kept <- unique(inside[c(which.min(at[inside]), which.max(at[inside]))])
  sort(candidates[kept])
}

#' Label ticks with plain numbers, or with powers of ten if these would be long
#' @param x `numeric`.
#' @noRd
tick_labels <- function(x) {
  size <- abs(x[is.finite(x) & x != 0])
  if (all(size > 0.99e-4 & size < 1.01e6)) {
    return(vapply(x, format, "", digits = 7L, big.mark = thousands_mark(), scientific = FALSE))
  }
  as.expression(lapply(x, function(value) {
    if (!is.finite(value) || value == 0) {
      return(0)
    }
    power <- floor(log10(abs(value)) + 1e-9)
    lead <- signif(value / 10^power, 6L)
    if (lead == 1) bquote(10^.(power)) else bquote(.(lead) %*% 10^.(power))
  }))
}

#' The range of the finite values, or 0 to 1 if there are none
#' @param x `numeric`.
#' @noRd
finite_range <- function(x) if (any(is.finite(x))) range(x, finite = TRUE) else c(0, 1)

#' The range of the values that a logarithmic axis can show
#' @param x `numeric`.
#' @noRd
positive_range <- function(x) exp(finite_range(log_warp$forward(x)))

#' Extend a range at both ends
#' @param ends `numeric(2)`.
#' @param by `numeric(1)`: a share of its width.
#' @noRd
widen <- function(ends, by) ends + c(-by, by) * diff(ends)

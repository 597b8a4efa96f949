# The pictures of a plan for several stresses.

#' Draw the criterion as each level moves along each stress
#' @inheritParams plan_criterion_plot
#' @noRd
region_criterion_plot <- function(plan) {
  labels <- plan_level_labels(plan)
  curve <- take_rows(plan$curve, is.finite(plan$curve$relative))
  curve$level <- factor(labels[curve$level], labels)
  curve$stress <- factor(curve$stress, plan$varied)
  chosen <- data.frame(
    x = unlist(plan$stress[plan$varied], use.names = FALSE), relative = 1,
    stress = factor(rep(plan$varied, each = length(labels)), plan$varied),
    level = factor(labels, labels)
  )
  lines <- take_rows(curve, stats::ave(curve$x, curve$stress, curve$level, FUN = length) > 1)
  notes <- c(
    "Points: the plan. Dashed: 10% above it.",
    "One level moves at a time, with its units, while the others stay."
  )
  across <- ceiling(sqrt(length(plan$varied)))
  plot <- new_plot(curve, NULL, paste0(criterion_title(plan), ",\nrelative to the plan"), notes) +
    reference_layer(1.1) +
    ggplot2::geom_line(columns(x = "x", y = "relative", colour = "level"), lines, linewidth = 0.7) +
    ggplot2::geom_point(
      columns(x = "x", y = "relative", colour = "level", shape = "level"), chosen, size = 2.8
    ) +
    even_scale("x", across) +
    ggplot2::coord_cartesian(ylim = c(min(curve$relative, 1), 1.5))
  plot <- with_panels(
    plot, "stress", across = across, room = 0.7, scales = "free_x", strip.position = "bottom"
  )
  with_series(plot, list(labels = labels), stem = "Level", wide = TRUE, by = c("colour", "shape"))
}

#' Draw a plan's levels in the plane of its first two stresses
#' @inheritParams plan_criterion_plot
#' @noRd
region_plot <- function(plan) {
  if (plan$kind != "region") {
    abort_input(
      "`type = \"stresses\"` needs a plan that varies two stresses or more. Use `type = \"units\"`."
    )
  }
  region <- in_planes(plan$region[seq_along(plan$varied)], plan$varied)
  region$p_fail <- plan$region$p_fail
  levels <- in_planes(plan$stress[plan$varied], plan$varied, region$plane)
  roles <- c("Level", "Check level", "Use conditions")
  levels$role <- factor(roles[1L + plan$levels$check], roles)
  levels[c("n", "share")] <- list(plan$n, plan$n / sum(plan$n))
  contours <- do.call(rbind, lapply(split(region, region$plane), chance_contours))
  use <- if (is.data.frame(plan$use)) {
    data.frame(x = plan$use[[plan$varied[1L]]], y = plan$use[[plan$varied[2L]]], role = roles[3L])
  }
  notes <- c(
    "Labels: the units at each level, and their share. The white area is the range allowed.",
    if (!is.null(contours)) "Lines: the chance that a unit fails during the test.",
    if (length(plan$varied) > 2L && !is.null(use)) "Use conditions are shown in every panel."
  )
  marks <- columns(x = "x", y = "y", shape = "role", colour = "role")
  plot <- new_plot(levels, plan$varied[1L], plan$varied[2L], notes) +
    ggplot2::annotate("rect",
      xmin = min(region$x), xmax = max(region$x), ymin = min(region$y), ymax = max(region$y),
      fill = "white", colour = "grey55", linewidth = 0.3
    ) +
    contour_layers(contours) +
    list(if (!is.null(use)) ggplot2::geom_point(marks, use, size = 3, stroke = 1)) +
    ggplot2::geom_point(marks, size = 3.4) +
    ggplot2::geom_text(
      columns(x = "x", y = "y", label = "label", vjust = "vjust"), level_captions(levels, region),
      size = 3, colour = ink
    ) +
    keyed_scale(ggplot2::scale_shape_manual, c(16, 17, 4), roles, breaks = roles) +
    keyed_scale(ggplot2::scale_colour_manual, c(safe_colours[1:2], ink), roles, breaks = roles) +
    even_scale("x", expand = ggplot2::expansion(0.14)) +
    even_scale("y", expand = ggplot2::expansion(0.14)) +
    legend_below() +
    ggplot2::theme(panel.background = ggplot2::element_rect(fill = "grey95"))
  if (length(plan$varied) == 2L) {
    return(plot)
  }
  with_panels(plot, "plane", numbered_aliases("Plane", levels(region$plane)))
}

#' Stresses as `x`, `y` and the `plane` that any further ones put them in
#' @param stress A `data.frame` of the stresses that a plan varies.
#' @param names `character`: their names.
#' @param planes A `factor` of the known planes, or `NULL`.
#' @noRd
in_planes <- function(stress, names, planes = NULL) {
  further <- lapply(stats::setNames(stress, names)[-(1:2)], signif, 4L)
  plane <- describe_stresses(further)
  known <- levels(planes) %||% unique(plane[do.call(order, c(unname(further), list(plane)))])
  data.frame(x = stress[[1L]], y = stress[[2L]], plane = factor(plane, known))
}

#' The labels of levels, outside the range where they lie on its lower edge
#' @param levels,region Results of [in_planes()].
#' @noRd
level_captions <- function(levels, region) {
  # Levels with a rule each may share their stresses.
  levels$n <- stats::ave(levels$n, levels$x, levels$y, levels$plane, FUN = sum)
  levels$share <- stats::ave(levels$share, levels$x, levels$y, levels$plane, FUN = sum)
  levels$label <- paste0(format_count(levels$n), " (", format_percent(levels$share, 2L), ")")
  levels$vjust <- ifelse(levels$y == min(region$y), 2.1, -1.1)
  take_rows(levels, !duplicated(levels[c("x", "y", "plane")]))
}

#' Lines of equal chance of failing in one plane, or `NULL` if there are none
#' @param plane A `data.frame` of `x`, `y`, `plane` and `p_fail`, on a grid.
#' @noRd
chance_contours <- function(plane) {
  plane <- take_rows(plane, !duplicated(plane[c("x", "y")]))
  # On this scale the surface is nearly flat between the points of the grid.
  height <- function(chance) log(-log1p(-pmin(pmax(chance, 1e-300), 1 - 1e-15)))
  heights <- height(plane$p_fail)
  if (!isTRUE(diff(range(heights)) > 1e-6)) {
    return(NULL)
  }
  x <- unique(plane$x)
  chances <- c(0.001, 0.01, 0.1, 0.5, 0.99)
  lines <- grDevices::contourLines(
    x, unique(plane$y), matrix(heights, length(x)), levels = height(chances)
  )
  do.call(rbind, Map(function(line, k) {
    data.frame(
      x = line$x, y = line$y, plane = plane$plane[1L], line = k,
      label = format_percent(chances[which.min(abs(height(chances) - line$level))]),
      middle = seq_along(line$x) == (length(line$x) + 1L) %/% 2L
    )
  }, lines, seq_along(lines)))
}

#' Draw contours, with a label halfway along each
#' @param contours The result of [chance_contours()].
#' @noRd
contour_layers <- function(contours) {
  if (is.null(contours)) {
    return(list())
  }
  list(
    ggplot2::geom_path(
      columns(x = "x", y = "y", group = "line"), contours, colour = "grey70", linewidth = 0.4
    ),
    ggplot2::geom_text(
      columns(x = "x", y = "y", label = "label"), take_rows(contours, contours$middle),
      size = 2.7, colour = "grey40", hjust = 1.15, vjust = 1.15
    )
  )
}

#' Plot a stress-strength estimate
#'
#' It needs the package ggplot2.
#'
#' @param x The result of [stress_strength()].
#' @param type `character(1)`. `"density"` shows both distributions. The shaded area is the chance
#'   of failure, `1 - R`: it lies under the density of the stress times the chance that the strength
#'   is no greater. `"posterior"` shows the posterior density of `R` with its equal-tailed interval.
#' @inheritParams confint.alt_fit
#' @return A `ggplot`, whose `data` holds its numbers.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' plot(stress_strength(time ~ stress_amplitude, steel, strength = 35.5, dist = "gompertz"))
#' @rawNamespace S3method(ggplot2::autoplot, stress_strength, autoplot_by_plot)
#' @export
plot.stress_strength <- function(x, type = "density", level = 0.95, ...) {
  x <- check_strength(x, "x")
  check_no_dots(...)
  check_choice(type, c("density", "posterior"), "type")
  check_probability(level, "level")
  need_ggplot()
  if (type == "density") interference_plot(x) else posterior_plot(x, level)
}

#' Draw the densities of the strength and of the stress
#' @inheritParams plot.stress_strength
#' @noRd
interference_plot <- function(x) {
  value_of <- function(k, type, at) {
    model <- check_model(x$models[[k]], side_names[k])
    stresses <- stress_histories(model$law, x$at[[k]], 1L)
    point_estimates(model, stresses, quantities(type, rep.int(1L, length(at)), at))
  }
  both <- function(type, at) c(value_of(1L, type, at), value_of(2L, type, at))
  spread <- positive_range(both("quantile", c(0.5, 0.999)))
  logged <- spread[2L] > 25 * spread[1L]
  warp <- if (logged) log_warp else no_warp
  own <- both("quantile", stats::plogis(seq(-7, 7, by = 0.1)))
  ends <- warp$forward(positive_range(own))
  at <- sort(
    unique(c(own[own > 0 & own < Inf], warp$inverse(seq(ends[1L], ends[2L], length.out = 200L))))
  )
  density <- both("density", at) * if (logged) at else 1
  labels <- paste0(c("Strength", "Stress"), if (!is.null(x$groups)) paste0(": ", x$groups))
  curves <- data.frame(series = rep(labels, each = length(at)), value = at, density = density)
  failing <- data.frame(
    value = at, base = 0, density = density[-seq_along(at)] * value_of(1L, "cdf", at)
  )
  # A density that rises without end near 0 must not flatten the rest.
  top <- max(density[at >= min(both("quantile", 0.05), max(at))])
  notes <- c(
    paste0("R = ", format_reliability(x$coefficients[["R"]]), "."),
    if (x$settings$method == "bayes") {
      c(
        "That is the posterior mean. The curves are the fits by maximum likelihood, and the",
        "shaded area is their chance of failure."
      )
    } else {
      paste0("The shaded area is the chance of failure, 1 - R = ", format_number(x$p_fail, 3L), ".")
    }
  )
  plot <- new_plot(
    curves, "Stress or strength", if (logged) "Density of the logarithm" else "Density", notes
  ) +
    ggplot2::geom_ribbon(
      columns(x = "value", ymin = "base", ymax = "density"), failing, fill = safe_colours[2L],
      alpha = 0.25
    ) +
    curve_layer(curves, "value", "density") +
    (if (logged) log_scale("x") else even_scale("x")) +
    ggplot2::coord_cartesian(ylim = c(0, top))
  with_series(plot, list(labels = labels), wide = TRUE)
}

#' Draw the posterior density of `R`
#' @inheritParams plot.stress_strength
#' @noRd
posterior_plot <- function(x, level) {
  if (is.null(x$posterior)) {
    abort_input("This estimate has no posterior. Make it with `method = \"bayes\"`.")
  }
  curve <- take_rows(x$posterior$density, is.finite(x$posterior$density$density))
  ends <- as.vector(confint(x, "R", level, "equal-tailed"))
  reach <- widen(ends, 0.5)
  curve <- take_rows(curve, curve$R >= reach[1L] & curve$R <= reach[2L])
  if (length(unique(curve$R)) < 2L) {
    abort_input("The posterior is too near 0 or 1 to draw. Use `confint(x, \"p_fail\")`.")
  }
  inside <- c(ends[1L], curve$R[curve$R > ends[1L] & curve$R < ends[2L]], ends[2L])
  height <- stats::approx(curve$R, curve$density, inside, rule = 2L, ties = mean)$y
  note <- paste0(
    "Line: the posterior mean. Shaded: the ", format_percent(level), " equal-tailed interval."
  )
  new_plot(curve, "R, the chance that strength exceeds stress", "Posterior density", note) +
    ggplot2::geom_ribbon(
      columns(x = "R", ymin = "base", ymax = "density"),
      data.frame(R = inside, base = 0, density = height),
      fill = safe_colours[6L], alpha = 0.25
    ) +
    estimate_layer(data.frame(R = x$coefficients[["R"]]), "R") +
    ggplot2::geom_line(columns(x = "R", y = "density"), colour = safe_colours[1L], linewidth = 0.7)
}

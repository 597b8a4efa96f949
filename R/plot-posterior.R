# The plots of a Bayesian fit's draws.

#' The draws of each free coefficient, as logarithms where they span orders of size
#' @param view The result of [plot_view()].
#' @return A `list` with, for each, its `position`, `term`, `values` and `estimate`, and whether
#'   those are `logarithmic`.
#' @noRd
plotted_draws <- function(view) {
  fit <- view$fit
  check_needs_bayes(stats::setNames(list(TRUE), paste("type =", quoted(view$type))), fit$method)
  shown <- free_panels(view)$shown
  if (length(shown) == 0L) abort_input("There is nothing to plot: no coefficient is free.")
  about <- about_coefficients(fit)
  links <- coefficient_draws(fit, links = TRUE)
  all <- quantities("coefficient", seq_along(about$names))
  estimates <- point_estimates(fit, NULL, all, scale = "link")
  lapply(shown, function(i) {
    values <- c(estimates[i], links[, i])
    if (about$squared[i]) values <- sqrt(values)
    positive <- about$logged[i] || (about$role[i] == "intercept" && min(values) > 0)
    logs <- if (about$logged[i]) values else if (positive) log(values)
    central <- if (positive) stats::quantile(logs, if (about$logged[i]) c(0.01, 0.99) else 1:2 / 3)
    wide <- positive && (diff(central) > log(30) || max(abs(central)) > 600)
    values <- if (wide) logs / log(10) else if (about$logged[i]) exp(values) else values
    list(
      position = i, term = paste0(if (wide) "log10 of ", about$names[i]), values = values[-1L],
      estimate = values[1L], logarithmic = wide
    )
  })
}

#' Draw each chain's path
#' @param view The result of [plot_view()].
#' @noRd
plot_trace <- function(view) {
  fit <- view$fit
  panels <- plotted_draws(view)
  numbers <- draw_numbers(fit)
  every <- ceiling(max(numbers$.iteration) / 1000)
  shown <- numbers$.iteration %% every == 0
  paths <- do.call(rbind, lapply(panels, function(panel) {
    data.frame(
      term = panel$term, chain = factor(numbers$.chain[shown]),
      iteration = numbers$.iteration[shown], value = panel$values[shown]
    )
  }))
  paths$term <- factor(paths$term, unique(paths$term))
  chains <- nlevels(paths$chain)
  notes <- c(
    describe_chains(fit), if (every > 1) paste0("One draw in ", format_count(every), " is shown."),
    "Chains that have mixed lie on top of each other, without trends or flat stretches.",
    free_panels(view)$note
  )
  plot <- new_plot(paths, "Draw", NULL, notes) +
    ggplot2::geom_line(
      columns(x = "iteration", y = "value", colour = "chain"), linewidth = 0.2, alpha = 0.7
    ) +
    ggplot2::scale_colour_manual(
      "Chain", values = series_colours(chains),
      guide = if (chains > 8L) "none" else ggplot2::guide_legend(override.aes = list(linewidth = 1))
    )
  in_rows(plot, "term", 0.88)
}

#' Draw each coefficient's posterior, with its prior
#' @inheritParams plot_trace
#' @noRd
plot_posterior <- function(view) {
  fit <- view$fit
  drawn <- plotted_draws(view)
  picked <- free_panels(view)
  ends <- confint(fit, picked$shown, view$level, posterior_interval(view$request$method))
  panels <- lapply(seq_along(drawn), function(k) {
    one <- drawn[[k]]
    marks <- if (one$logarithmic) log10(ends[k, ]) else ends[k, ]
    histogram_bars(one$term, one$values, c(one$estimate, marks))
  })
  priors <- do.call(rbind, Map(prior_curve, drawn, panels, list(fit)))
  flat <- names(fit$coefficients)[are_flat(fit$options$priors, fit$limits)]
  plot <- histogram_plot(panels, "Draws", c(
    paste0(
      "Solid: the estimate. Dashed: ", format_percent(view$level), " ",
      interval_names[[posterior_interval(view$request$method)]], " bounds."
    ),
    if (!is.null(priors)) "Curve: the prior, on the scale of the bars.",
    if (length(flat) > 0L) paste0("The prior is flat for ", enumerate(flat), "."), picked$note
  ))
  if (is.null(priors)) {
    return(plot)
  }
  priors$term <- factor(priors$term, levels(plot$data$term))
  plot + ggplot2::geom_line(
    columns(x = "value", y = "count"), priors, colour = safe_colours[2L], linewidth = 0.7
  )
}

#' A proper prior as the draws that it would put in a bar, or `NULL` for a flat one
#' @param drawn One of the results of [plotted_draws()].
#' @param panel Its result of [histogram_bars()].
#' @param fit An `alt_bayes`.
#' @noRd
prior_curve <- function(drawn, panel, fit) {
  if (fit$options$priors[[drawn$position]]$kind == "flat") {
    return(NULL)
  }
  prior <- bounded_prior(fit, drawn$position)
  bars <- panel$bars
  span <- range(bars$from, bars$to)
  central <- prior$quantile(c(0.01, 0.99))
  if (drawn$logarithmic) central <- log10(pmax(central, 0))
  # A far wider prior must not squeeze the posterior out of sight.
  reach <- widen(span, 1.5)
  span <- range(span, pmin(pmax(central, reach[1L]), reach[2L]))
  edges <- seq(span[1L], span[2L], length.out = 201L)
  share <- diff(prior$cdf(if (drawn$logarithmic) 10^edges else edges))
  count <- length(drawn$values) * share * (bars$to[1L] - bars$from[1L]) / diff(edges)
  count <- pmin(count, 2 * max(bars$count))
  data.frame(term = drawn$term, value = edges[-1L] - diff(edges) / 2, count = count)
}

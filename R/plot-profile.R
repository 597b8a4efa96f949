# Profile likelihoods.

#' Draw the profile of each free coefficient, and of life at use conditions
#' @param view The result of [plot_view()].
#' @noRd
plot_profile <- function(view) {
  fit <- view$fit
  best <- with_sample(likelihood_fit(fit))
  raise_notes(if (fit$method != "mle") best$notes[names(best$notes) == "accelife_not_converged"])
  about <- about_coefficients(fit)
  picked <- free_panels(view, most_panels - length(view$use$names))
  profiles <- lapply(picked$shown, function(j) {
    limits <- c(fit$bounds$lower[j], fit$bounds$upper[j])
    wanted <- quantities("coefficient", j)
    trace_profile(view, best, about$names[j], wanted, about$logged[j], limits, 1 + about$squared[j])
  })
  lives <- life_titles(view$p[1L], view$use$names)
  profiles <- c(profiles, lapply(seq_along(view$use$names), function(k) {
    wanted <- quantities("quantile", k, view$p[1L])
    trace_profile(view, best, c(lives$titles[k], lives$aliases[k]), wanted)
  }))
  curves <- do.call(rbind, lapply(profiles, `[[`, "curve"))
  if (is.null(curves)) {
    abort_input("No free coefficient has a profile to plot. Free one, or give `use`.")
  }
  marks <- do.call(rbind, lapply(profiles, `[[`, "marks"))
  marks$term <- factor(marks$term, unique(curves$term))
  curves$term <- factor(curves$term, unique(curves$term))
  lost <- unlist(lapply(profiles, `[[`, "lost"))
  notes <- c(
    paste0("The ", format_percent(view$level), " bounds lie where a curve meets the dashed line."),
    if (is_bayes(fit)) "They are the likelihood's, without the priors.",
    paste0("Vertical line: the estimate by ", estimators[[fit$method]], "."),
    if (length(lost) > 0L) paste0("No profile could be drawn for ", enumerate(lost), "."),
    picked$note
  )
  cut <- exp(-stats::qchisq(view$level, 1) / 2)
  plot <- new_plot(curves, NULL, "Relative likelihood", notes) +
    ggplot2::geom_area(
      columns(x = "value", y = "likelihood"), take_rows(curves, curves$likelihood >= cut * 0.9999),
      stat = "identity", position = "identity", fill = safe_colours[6L], alpha = 0.25
    ) +
    reference_layer(cut) +
    estimate_layer(marks, "value") +
    ggplot2::geom_line(
      columns(x = "value", y = "likelihood"), colour = safe_colours[1L], linewidth = 0.7
    ) +
    rows_scale(nlevels(curves$term)) +
    ggplot2::expand_limits(y = 0:1)
  with_term_panels(plot, aliases = unlist(lapply(profiles, `[[`, "alias")))
}

#' A fit's counterpart by maximum likelihood
#' @param fit An `alt_fit`.
#' @noRd
likelihood_fit <- function(fit) {
  if (fit$method == "mle") {
    return(fit)
  }
  options <- fit_options("mle", alt_control(), about_coefficients(fit), fit$limits)
  sealed(fit_test(fit, fit$test, fit$limits, options))
}

#' Trace one profile
#' @param view The result of [plot_view()].
#' @param best The result of [likelihood_fit()], with its sample.
#' @param name `character`: the quantity's name, and then any alias.
#' @param wanted The result of [quantities()], for one quantity.
#' @param logged `logical(1)`: is its link the logarithm?
#' @param limits `numeric(2)`: the link's bounds.
#' @param power `numeric(1)`: 2 if its link is its square, in which the profile is far from a
#'   parabola. It is then traced on its own scale.
#' @return A `list` of `curve`, `marks` and `alias`, or of the name as `lost`.
#' @noRd
trace_profile <- function(view, best, name, wanted, logged = TRUE, limits = c(-Inf, Inf),
                          power = 1) {
  limits <- limits^(1 / power)
  stresses <- view$use$stresses
  warp <- if (logged) log_warp else no_warp
  z <- max(stats::qnorm((1 + view$level) / 2) + 0.6, 3)
  peak <- warp$forward(point_estimates(best, stresses, wanted))
  sides <- if (is.finite(peak)) {
    lapply(profile_targets(best, stresses, wanted, warp, peak, z, limits), function(links) {
      if (length(links) > 0L) core_profile(best, stresses, list(wanted), links^power)
    })
  }
  link <- c(peak, warp$forward(as.double(unlist(lapply(sides, `[[`, "value")))))
  root <- sign(link - peak) * sqrt(2 * pmax(c(0, unlist(lapply(sides, `[[`, "drop"))), 0))
  known <- is.finite(link + root) & !duplicated(link)
  if (sum(known) < 2L) {
    return(list(lost = name[1L]))
  }
  curve <- interpolate_root(link[known], root[known])
  value <- warp$inverse(c(warp$forward(point_estimates(view$fit, stresses, wanted)), curve$x))
  if (logged && diff(range(curve$x)) > log(30)) {
    name <- paste("log10 of", name)
    value <- log10(value)
  }
  list(
    curve = data.frame(term = name[1L], value = value[-1L], likelihood = exp(-curve$y^2 / 2)),
    marks = data.frame(term = name[1L], value = value[1L]), alias = name[length(name)]
  )
}

#' Fill in a profile's signed root, which is so nearly straight that a few points fix it
#' @param link,root `numeric`.
#' @return A `list` of `x` and `y`.
#' @noRd
interpolate_root <- function(link, root) {
  x <- sort(unique(c(link, seq(min(link), max(link), length.out = 300L))))
  if (is.unsorted(root[order(link)])) {
    return(stats::approx(link, root, x))
  }
  list(x = x, y = stats::splinefun(link, root, "monoH.FC")(x))
}

#' The links at which to trace each side of a profile
#' @inheritParams trace_profile
#' @param stresses Stress histories, or `NULL`.
#' @param warp From the quantity to its link.
#' @param peak `numeric(1)`: the link at the estimate.
#' @param z `numeric(1)`: the signed root to reach.
#' @noRd
profile_targets <- function(best, stresses, wanted, warp, peak, z, limits) {
  reach <- function(method) {
    tail <- stats::pnorm(-z)
    request <- list(method = method, below = tail, above = tail, reps = 0, seed = 0)
    found <- core_intervals(best, stresses, list(wanted), request)
    abs(warp$forward(c(found$lower, found$upper)) - peak)
  }
  # With many failures in many rows, the profile is nearly a parabola and each point is dear.
  plentiful <- sum(best$sample$status %||% best$sample$time != 0) > 2e4
  wald <- reach("wald")
  found <- if (plentiful && all(is.finite(wald))) wald else reach("profile")
  usual <- max(c(wald, found)[is.finite(c(wald, found))], 0)
  widths <- ifelse(is.finite(found), found, if (usual > 0) 3 * usual else max(abs(peak), 1))
  steps <- if (plentiful) 1:2 / 2 else (1:20 / 20)^1.5
  Map(function(side, width) {
    setdiff(pmin(pmax(peak + side * width * steps, limits[1L]), limits[2L]), peak)
  }, c(-1, 1), widths)
}

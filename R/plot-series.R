# The *series* of a plot against time: the tested levels, and the use conditions. Each set has
# `labels` and `stresses`, with a history for each label.

#' The tested levels as series, with their `lives` and any `known` of [acting_lives()]
#' @inheritParams shown_conditions
#' @noRd
tested_series <- function(fit, apart = FALSE) {
  if (is_degradation(fit)) {
    return(lifeless_series(fit))
  }
  levels <- test_levels(pooled_test(fit))
  lives <- observed_lives(fit$test, levels)
  shown <- shown_conditions(fit, levels$table, lives, apart)
  lives$series <- shown$index[lives$level]
  if (shown$adjusted) {
    from <- tested_histories(fit, levels$table)
    lives <- move_lives(fit, lives, from, shown$stresses, lives$series)
  }
  c(acting_lives(fit, lives, length(shown$labels)), shown)
}

#' Stress histories as the test ran them
#' @param fit An `alt_fit`.
#' @param table A `data.frame` of levels.
#' @noRd
tested_histories <- function(fit, table) {
  stress_histories(fit$law, table, nrow(table), fit$test$steps, fit$law$after)
}

#' The use conditions as series, with their `table` and `names`, and for a profile the constant
#' stresses that it is made of as `met`
#' @param fit An `alt_fit`.
#' @param use The user's stresses, or `NULL`.
#' @return `NULL` if there are none, or if they are all that was tested.
#' @noRd
use_series <- function(fit, use) {
  law <- fit$law
  if (is.null(use) && length(law$variables) > 0L) {
    return(NULL)
  }
  found <- read_conditions(fit, use %||% data.frame(), name = "use")
  if (!has_stress(law)) {
    return(NULL)
  }
  if (!nrow(found$table) %in% seq_len(most_series)) {
    abort_input("`use` must have from 1 to ", most_series, " rows. Plot a few at a time.")
  }
  warn_of_lifeless(fit, found$table, found$stresses)
  found$names <- use_names(law, if (is_profile(use)) use else found$table, "normal stress")
  if (is_profile(use)) found$met <- stresses_in_use(law, use)
  found$labels <- paste("Use:", found$names)
  found
}

#' The title of a time axis: the user's column, unless its name says nothing
#' @param fit An `alt_fit`.
#' @noRd
time_title <- function(fit) {
  unit <- fit$test$life_unit
  side <- if (length(fit$formula) == 3L) fit$formula[[2L]]
  two_times <- has_units(fit) || !is.null(fit$test$response$entry %||% fit$test$response$upper)
  time <- if (is_censored_side(side) && is.null(names(side))) side[[2L]] else side
  if (is_degradation(fit)) time <- time_column(fit$test)
  plain <- two_times || !is.name(time) || tolower(time) %in% c("t", "time")
  title <- if (plain) "Time" else paste(time)
  if (is.null(unit) || tolower(title) == tolower(unit)) title else paste0(title, " (", unit, ")")
}

#' The times at which the test's stress changed
#' @param fit An `alt_fit`.
#' @noRd
change_times <- function(fit) {
  steps <- fit$test$steps
  setdiff(c(numeric(), if (!is_repeated(steps)) steps$start, fit$law$after), 0)
}

#' Mark the change times
#' @param fit An `alt_fit`.
#' @return A `list` of `layer` and `note`, or `NULL` if there are none or too many to tell apart.
#' @noRd
change_marks <- function(fit) {
  times <- change_times(fit)
  if (length(times) %in% seq_len(20L)) {
    list(
      layer = ggplot2::geom_vline(xintercept = times, linetype = "13", colour = "grey40"),
      note = "Dotted: a change of stress."
    )
  }
}

#' Each series' nonparametric estimate, thinned to what print can show
#' @param fit An `alt_fit`.
#' @param tested The result of [tested_series()].
#' @noRd
series_estimates <- function(fit, tested) {
  do.call(rbind, lapply(seq_along(tested$labels), function(k) {
    known <- tested[["known"]][k] %||% 1
    estimate <- estimate_cdf(take_rows(tested$lives, tested$lives$series == k), function(time) {
      known * acting_estimates(fit, tested$stresses, "cumhaz", rep.int(k, length(time)), time)
    })
    estimate[-1L] <- lapply(estimate[-1L], with_hazard_times, 1 / known)
    shown <- visible_rows(log(estimate$time), stats::qlogis(estimate$position))
    estimate <- take_rows(estimate, shown)
    estimate$series <- rep.int(tested$labels[k], length(shown))
    estimate
  }))
}

#' The times at which each series' survivors left, and those of its failures that were timed
#' @inheritParams series_estimates
#' @noRd
series_survivors <- function(tested) series_times(tested, tested$lives$upper == Inf)

#' @rdname series_survivors
#' @noRd
series_failures <- function(tested) series_times(tested, tested$lives$upper == tested$lives$lower)

#' The times of some lives, thinned to what print can show
#' @inheritParams series_estimates
#' @param chosen `logical`: for each of the lives.
#' @noRd
series_times <- function(tested, chosen) {
  lives <- take_rows(tested$lives, chosen & is.finite(log_warp$forward(tested$lives$lower)))
  lives <- take_rows(lives, visible_rows(log(lives$lower), lives$series))
  unique(new_table(list(time = lives$lower, series = tested$labels[lives$series])))
}

#' Fitted curves. Use conditions have bounds, and so has a lone level.
#' @param view The result of [plot_view()].
#' @param type `character(1)`: a type of `predict()`.
#' @param grid A `function` from a set of series and a position in it to probabilities or times.
#' @inheritParams series_estimates
#' @return A `data.frame` of `series`, `use`, `at`, `estimate`, `lower` and `upper`.
#' @noRd
series_curves <- function(view, tested, type, grid) {
  trace <- function(set, use, bounded) {
    at <- lapply(seq_along(set$labels), function(k) grid(set, k))
    index <- rep.int(seq_along(at), lengths(at))
    if (type == "quantile") {
      bounded <- bounded & unlist(lapply(lengths(at), banded_points, model = view$fit))
    }
    found <- bounded_estimates(view, set$stresses, quantities(type, index, unlist(at)), bounded)
    series <- list(series = set$labels[index], use = rep.int(use, length(index)), at = unlist(at))
    take_rows(new_table(c(series, found)), is.finite(found$estimate))
  }
  rbind(
    trace(tested, FALSE, is.null(view$use) && length(tested$labels) == 1L),
    if (!is.null(view$use)) trace(view$use, TRUE, TRUE)
  )
}

#' Estimates, with bounds on those that are finite and wanted
#' @inheritParams series_curves
#' @param stresses Stress histories.
#' @param wanted The result of [quantities()].
#' @param bounded `logical`: for all, or for each.
#' @noRd
bounded_estimates <- function(view, stresses, wanted, bounded) {
  wanted$modes <- view$fit[["acting"]]
  estimate <- point_estimates(view$fit, stresses, wanted)
  found <- list(estimate = estimate, lower = estimate * NA, upper = estimate * NA)
  # A life of 0, as of units that start past a threshold, is off every axis.
  rows <- which(bounded & is.finite(estimate) & (wanted$type != "quantile" | estimate > 0))
  if (length(rows) > 0L && view$request$method != "none") {
    wanted[c("index", "at")] <- lapply(wanted[c("index", "at")], `[`, rows)
    bounds <- estimate_quantities(view$fit, stresses, list(wanted), view$request)
    found$lower[rows] <- bounds$lower
    found$upper[rows] <- bounds$upper
  }
  found
}

#' The rows of curves that have a band, kept within reach of the axis
#' @param curves A `data.frame` with `lower` and `upper`.
#' @param reach `numeric(2)`: finite values beyond the axis's ends.
#' @noRd
band_rows <- function(curves, reach) {
  band <- take_rows(curves, !is.na(curves$lower) & !is.na(curves$upper))
  for (end in c("lower", "upper")) band[[end]] <- pmin(pmax(band[[end]], reach[1L]), reach[2L])
  band
}

#' The sentence that explains a band, if there is one
#' @inheritParams series_curves
#' @param band A `data.frame`.
#' @param of `character(1)`: what is bounded.
#' @noRd
band_note <- function(view, band, of = "") {
  if (nrow(band) > 0L) {
    paste0(
      "Band: pointwise ", format_percent(view$level), " ", interval_names[[view$request$method]],
      " bounds", of, "."
    )
  }
}

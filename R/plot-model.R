#' Plot a model without data
#'
#' Draws the curves of a model with known coefficients, such as the truth of a study or the guess
#' behind a plan. Modes and batches are drawn as in [plot.alt_fit()]. It needs the package ggplot2.
#'
#' @param x An `alt_model` with coefficients.
#' @param type `character(1)`: `"density"`, `"cdf"`, `"reliability"`, `"hazard"`, `"probability"` or
#'   `"life-stress"`, as in [plot.alt_fit()].
#' @param use A `data.frame` of up to twelve conditions or an [alt_profile()], with a curve for
#'   each. It may be `NULL` if the model has no stress variables. Under `accelerated(after =)` a
#'   constant condition gets two: with and without the change. Conditions whose names are too long
#'   for the legend are numbered in their order.
#' @param p `numeric`: up to six shares failed, for `"life-stress"`.
#' @param ... Unused.
#' @inheritParams plot.alt_fit
#' @return A `ggplot`, whose `data` holds its curves.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' model <- alt_model(~ power(s), "gompertz", coef = c(a = 1, c = 2, b = 0.8))
#' plot(model, use = data.frame(s = c(0.5, 0.75, 1)))
#' plot(alt_model(~1, "expgompertz", coef = c(a = 0.1, b = 1, theta = 0.5)), "hazard")
#' @rawNamespace S3method(ggplot2::autoplot, alt_model, autoplot_by_plot)
#' @export
plot.alt_model <- function(x, type = "density", use = NULL, p = c(0.1, 0.5, 0.9), stress = NULL,
                           ...) {
  x <- check_model(x, "x")
  if ("newdata" %in% ...names()) abort_input("`plot()` takes the conditions as `use`.")
  check_no_dots(...)
  check_choice(type, names(model_plots()), "type")
  idle <- c(p = !missing(p), stress = !is.null(stress)) & type != "life-stress"
  warn_of_idle_arguments(idle, list(type = type))
  conditions <- check_use(use, x$law$variables)
  view <- plot_view(x, type, conditions, NULL, p, stress, interval_request(x, "none"))
  warn_of_idle_stresses(use, list(x$law))
  # The conditions take the place of a fit's tested levels, and so get colours.
  view$conditions <- view$use$met %||% view$use$table %||% take_rows(use_table(conditions), 1L)
  if (!is.null(view$use$met)) view$profiles <- view$use
  if (is.null(view$profiles) || type != "life-stress") view["use"] <- list(NULL)
  need_ggplot()
  model_plots()[[type]](view)
}

no_lives <- data.frame(
  lower = numeric(), upper = numeric(), entry = numeric(), count = numeric(), level = integer(),
  series = integer()
)

#' The series that a plot draws in colour: a fit's tested levels, or a model's conditions
#' @param view The result of [plot_view()].
#' @noRd
coloured_series <- function(view) {
  if (is.null(view$conditions)) {
    return(tested_series(view$fit, isTRUE(view$separate)))
  }
  if (!is.null(view$profiles)) {
    return(list(labels = view$profiles$names, stresses = view$profiles$stresses, lives = no_lives))
  }
  law <- view$fit$law
  table <- in_both_phases(law, view$conditions)
  stresses <- stress_histories(law, table, nrow(table), after = law$after)
  labels <- stress_labels(law, view$conditions, "Model")
  if (!is.null(law$after)) {
    # The first copy of each condition has the same two steps, but stays as it was.
    steps <- take_rows(table, rep(seq_len(nrow(table)), each = 2L))
    accelerated <- steps[[phase_name(law)]] == phase_labels[2L] & stresses$start > 0
    stresses$columns <- law_columns(law, steps, nrow(steps), accelerated = accelerated)$columns
    phases <- c(phase_labels[1L], paste("Accelerated after", format_time(law$after)))
    prefix <- if (length(law$variables) > 0L) paste0(labels, ": ")
    labels <- paste0(prefix, rep(phases, each = length(labels)))
  }
  list(labels = labels, stresses = stresses, lives = no_lives)
}

#' The units that a plot of life against stress marks, of which a model has none
#' @inheritParams coloured_series
#' @inherit units_at_conditions return
#' @noRd
marked_units <- function(view) {
  if (!has_stress(view$fit$law)) {
    usual <- quoted(usual_plot(view$fit))
    abort_input("The model has no stress to plot life against. Use `type = ", usual, "`.")
  }
  if (is_degradation(view$fit)) {
    return(list(lives = no_lives, table = aged_stresses(view$fit)))
  }
  if (is.null(view$conditions)) {
    return(units_at_conditions(view$fit))
  }
  list(lives = no_lives, table = in_both_phases(view$fit$law, view$conditions))
}

#' Conditions without acceleration and then with it, if the law has a change time
#' @inheritParams with_phase
#' @noRd
in_both_phases <- function(law, table) {
  accelerated <- rep(c(FALSE, if (!is.null(law$after)) TRUE), each = nrow(table))
  with_phase(law, take_rows(table, rep_len(seq_len(nrow(table)), length(accelerated))), accelerated)
}

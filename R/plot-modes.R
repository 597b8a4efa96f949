# What plots need for failure modes and batches. Curves are the whole product's, in a new batch,
# unless the model has been narrowed to one *acting* mode.

#' A model whose curves are those of one mode. Unlike [one_mode()] it can go to the core, so bounds
#' come from the joint fit.
#' @param model An `alt_model`.
#' @param mode `numeric(1)`: the mode's position.
#' @noRd
acting_alone <- function(model, mode) {
  if (has_rival_modes(model)) model$acting <- mode
  model
}

#' Apply a function to a model with each of its modes acting alone
#' @inheritParams acting_alone
#' @param fun `function`.
#' @param ... Its further arguments.
#' @return A `list`, named by mode if the model has modes.
#' @noRd
each_acting <- function(model, fun, ...) {
  positions <- stats::setNames(seq_along(model$form), mode_names(model))
  lapply(positions, function(mode) fun(acting_alone(model, mode), ...))
}

#' Has a model more than one mode?
#' @inheritParams acting_alone
#' @noRd
has_rival_modes <- function(model) length(model$form) > 1L

#' The acting mode, or the only one, as a plain model
#' @inheritParams acting_alone
#' @noRd
acting_mode <- function(model) one_mode(model, model[["acting"]] %||% 1L)

#' Estimates without bounds, for the modes that act
#' @inheritParams acting_alone
#' @param stresses Stress histories.
#' @param ... The arguments of [quantities()].
#' @inheritParams point_estimates
#' @noRd
acting_estimates <- function(model, stresses, ..., scale = "estimate") {
  point_estimates(model, stresses, quantities(..., modes = model[["acting"]]), scale = scale)
}

#' Lives as the acting mode sees them: any other failure is a survivor. Of those within an interval,
#' half leave at each end, as in an actuarial table. At its middle they would never count as at
#' risk.
#' @param fit An `alt_fit`.
#' @param lives Lives with their `series`.
#' @param size `integer(1)`: the number of series.
#' @return A `list` of `lives` and, for each series, the share of failures whose cause is `known`.
#'   The hazard that the lives show is the mode's times that share.
#' @noRd
acting_lives <- function(fit, lives, size) {
  if (is.null(fit[["acting"]])) {
    return(list(lives = lives))
  }
  failed <- lives$upper < Inf
  total <- function(rows) sum_at(lives$series, lives$count * rows, seq_len(size))
  known <- total(failed & lives$cause > 0L) / total(failed)
  other <- failed & lives$cause != fit$acting
  inside <- other & lives$lower < lives$upper
  lives$count[inside] <- lives$count[inside] / 2
  later <- take_rows(lives, inside)
  later$lower <- later$upper
  lives <- rbind(lives, later)
  lives$upper[c(other, inside[inside])] <- Inf
  lives <- take_rows(lives, lives$upper < Inf | lives$lower > lives$entry)
  list(lives = lives, known = replace(known, is.na(known) | known == 0, 1))
}

#' The share failed when the hazard is multiplied
#' @param share `numeric`.
#' @param by `numeric(1)`, or `NULL` to leave it.
#' @noRd
with_hazard_times <- function(share, by) if (isTRUE(by != 1)) -expm1(by * log1p(-share)) else share

#' Sentences that say whose life a model's curves show
#' @inheritParams acting_alone
#' @noRd
scope_notes <- function(model) {
  c(
    if (has_rival_modes(model) && is.null(model[["acting"]])) "All modes act together.",
    if (is_degradation(model)) "Life is the time to reach the threshold, by the fitted wear.",
    if (has_batches(model)) {
      pooled <- if (!is.null(model[["test"]])) ", and the data pool the batches"
      paste0("Curves are for a new batch", pooled, ".")
    }
  )
}

#' Which points of a line of quantiles get bounds. A new batch's quantile is a search over an
#' integral, too slow to repeat for every draw of a posterior at all of them.
#' @inheritParams acting_alone
#' @param size `integer(1)`: the number of points.
#' @noRd
banded_points <- function(model, size) {
  every <- if (is_bayes(model) && has_batches(model)) 5L else 1L
  (seq_len(size) - 1L) %% every == 0L | seq_len(size) == size
}

#' Stack a table of each mode, with a column `mode` if there are named modes
#' @param tables A `list` of `data.frame`s or `NULL`s, as [each_acting()] gives it.
#' @noRd
stack_modes <- function(tables) {
  stacked <- do.call(rbind, unname(tables))
  if (!is.null(names(tables)) && !is.null(stacked)) {
    stacked$mode <- factor(rep(names(tables), vapply(tables, NROW, 0L)), names(tables))
  }
  stacked
}

#' A panel for each mode, with axes of its own
#'
#' ggplot2 gives all panels one transformation. So the layers keep their real values until they are
#' drawn, and each panel then puts them through its own scales.
#' @param x,y A `list` of scales with fixed limits, one for each mode.
#' @param titles `character`: those of the panels.
#' @noRd
mode_panels <- function(x, y, titles) {
  labeller <- function(labels) list(unname(titles[as.integer(labels$mode)]))
  wrapped <- ggplot2::facet_wrap(
    "mode", ncol = panel_columns(length(titles)), scales = "free", labeller = labeller, drop = FALSE
  )
  ggplot2::ggproto(
    NULL, wrapped,
    init_scales = function(layout, x_scale = NULL, y_scale = NULL, params) {
      scales <- list(x = x, y = y)[c(!is.null(x_scale), !is.null(y_scale))]
      lapply(scales, function(own) lapply(unname(own), function(scale) scale$clone()))
    },
    finish_data = function(data, layout, x_scales, y_scales, params) {
      for (panel in unique(as.integer(data$PANEL))) {
        rows <- as.integer(data$PANEL) == panel
        for (scale in list(x_scales[[panel]], y_scales[[panel]])) {
          for (name in intersect(scale$aesthetics, names(data))) {
            data[[name]][rows] <- scale$transform(data[[name]][rows])
          }
        }
      }
      data
    }
  )
}

#' The number of columns that the modes' panels are set in
#' @param modes `integer(1)`: how many there are.
#' @noRd
panel_columns <- function(modes) if (modes > 6L) 3L else min(modes, 2L)

#' What colours stand for in a plot of several modes
#' @inheritParams acting_alone
#' @return `character`: colours named by each mode, and then by the product, by a failure of unknown
#'   cause and by a survivor.
#' @noRd
mode_colours <- function(model) {
  modes <- mode_names(model)
  stats::setNames(
    c(series_colours(length(modes)), ink, "grey40", "grey60"),
    make.unique(c(modes, "Product (all modes)", "Unknown cause", "Survived"), sep = " #")
  )
}

# From each older format to today's. An object arrives here with its own seal verified.

#' An older object in today's format
#' @param object A stored object, or a checkpoint.
#' @noRd
upgraded <- function(object) {
  steps <- list(from_format_1, from_format_2)
  for (step in steps[object$format:length(steps)]) object <- step(object)
  if (inherits(object, "stress_strength")) {
    object$models <- Map(check_model, object$models, side_names)
  }
  object$format <- format_version
  sealed(object)
}

#' Format 2 has the working scale of format 1 and, but for checkpoints, its layout
#' @inheritParams upgraded
#' @noRd
from_format_1 <- function(object) {
  # The old seal only sampled a long column.
  test <- if (inherits(object, "alt_fit")) object$test
  if (anyNA(test$response, TRUE) || anyNA(test$stress, TRUE)) abort_damaged("test")
  if (inherits(object, "alt_checkpoint")) object$study <- with_several_intervals(object$study)
  object
}

#' In format 1, a study's built-in method had one interval, and a user's had no bounds
#' @param study A checkpoint's identity: see [study_identity()].
#' @noRd
with_several_intervals <- function(study) {
  listed <- function(method) list(options = method$options, requests = list(method$request))
  for (i in seq_along(study$scenarios)) {
    study$scenarios[[i]]$analyses <- lapply(study$scenarios[[i]]$analyses, function(analysis) {
      replace(analysis, "compiled", list(lapply(analysis$compiled, listed)))
    })
  }
  c(study, list(bounds = numeric()))
}

#' Format 3 has the same working scale. Its form is a list of modes, and an offset is a column.
#' @inheritParams upgraded
#' @noRd
from_format_2 <- function(object) {
  if (inherits(object, "alt_model")) {
    object <- with_modes(object, any(vapply(object$law$terms, has_offset, NA, object$law)))
  }
  if (inherits(object, "alt_checkpoint")) {
    object$study$scenarios <- lapply(object$study$scenarios, function(scenario) {
      scenario$source$truth <- with_offset_column(scenario$source$truth)
      scenario$analyses <- lapply(scenario$analyses, function(analysis) {
        with_offset_column(analysis[names(analysis) != "about"])
      })
      scenario
    })
  }
  object
}

#' Convert a `form` and any `coded` beside it
#' @param x A `list` that holds them.
#' @param offset `logical(1)`: has the law an offset?
#' @noRd
with_modes <- function(x, offset) {
  form <- x$form
  laws <- list(eta = c(form$slopes, form$accelerated, offset, form$linear))
  x$form <- list(list(dist = form$dist, on_time = form$on_time, laws = laws))
  coded <- x[["coded"]]
  if (!is.null(coded)) {
    x$coded <- list(
      time_scale = coded$time_scale, centre = c(coded$centre, if (offset) coded$offset_centre),
      scale = c(coded$scale, if (offset) 1), working = coded$working
    )
  }
  x
}

#' Convert the truth or an analysis of a checkpoint's scenario
#' @param x A `list` of `form`, `design` and perhaps `conditions`.
#' @noRd
with_offset_column <- function(x) {
  as_column <- function(stresses) {
    if (!is.null(stresses$offset)) stresses$columns <- c(stresses$columns, list(stresses$offset))
    stresses[names(stresses) != "offset"]
  }
  x <- with_modes(x, !is.null(x$design$stresses$offset))
  x$design$stresses <- as_column(x$design$stresses)
  if (!is.null(x[["conditions"]])) x$conditions <- as_column(x$conditions)
  x
}

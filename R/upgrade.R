# From each older format to today's. An object arrives here with its own seal verified.

#' An older object in today's format
#' @param object A stored object, or a checkpoint.
#' @noRd
upgraded <- function(object) {
  steps <- list(from_format_1)
  for (step in steps[object$format:length(steps)]) object <- step(object)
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
  if (inherits(object, "stress_strength")) {
    object$models <- Map(check_model, object$models, side_names)
  }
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

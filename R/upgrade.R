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

#' Format 2 has the layout and the working scale of format 1, under another seal
#' @inheritParams upgraded
#' @noRd
from_format_1 <- function(object) {
  # The old seal only sampled a long column.
  test <- if (inherits(object, "alt_fit")) object$test
  if (anyNA(test$response, TRUE) || anyNA(test$stress, TRUE)) abort_damaged("test")
  if (inherits(object, "stress_strength")) {
    object$models <- Map(check_model, object$models, side_names)
  }
  object
}

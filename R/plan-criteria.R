# What a test is judged by, for alt_plan() and alt_precision().
#
# Fixed coefficients leave a subspace of the working ones, which a task's `basis` spans. In that
# basis each of its `criteria` has `targets`, the gradients of what it estimates, and `offset`,
# which takes its logarithm to the scale of `coef()` without overflow.

#' Check a model that a test is to be judged by
#' @param model Any object.
#' @param what `character(1)`: what is refused for modes and batches.
#' @noRd
check_guess <- function(model, what) {
  model <- check_plain(check_model(model, "model"), what)
  check_has_failures(model, "no rate to plan with")
  model
}

#' Add the criteria that are about the coefficients
#' @param task A `list` with `recoded`, the result of [recode_model()].
#' @inheritParams alt_plan
#' @noRd
with_coefficient_criteria <- function(task, model) {
  recoded <- task$recoded
  free <- if (inherits(model, "alt_fit")) is_free(model) else !logical(length(recoded$link))
  if (!any(free)) abort_input("Every coefficient of `model` is fixed, so no test is needed.")
  if (!all(free)) {
    across <- qr(recoded$gradients[, !free, drop = FALSE], LAPACK = TRUE)
    task$basis <- qr.Q(across, complete = TRUE)[, -seq_len(sum(!free)), drop = FALSE]
  }
  gradients <- in_basis(task, recoded$gradients[, free, drop = FALSE])
  slope <- recoded$log_slope[free]
  task$criteria <- list(
    D = list(
      targets = gradients[, 0L, drop = FALSE],
      offset = 2 * (sum(slope) + determinant(gradients)$modulus[[1L]])
    ),
    A = list(targets = t(t(gradients) * exp(slope - max(slope))), offset = 2 * max(slope))
  )
  task
}

#' Working gradients in the basis of the free coefficients, as columns
#' @inheritParams with_coefficient_criteria
#' @param gradients `numeric`: a vector or a matrix.
#' @noRd
in_basis <- function(task, gradients) {
  if (is.null(task$basis)) as.matrix(gradients) else crossprod(task$basis, gradients)
}

#' The histories of use conditions
#' @inheritParams with_coefficient_criteria
#' @param use The result of [check_use()].
#' @noRd
use_histories <- function(task, use) {
  if (is_profile(use)) {
    read_profile(task$recoded, use, NULL, "use")$stresses
  } else {
    law_columns(task$recoded$law, use, nrow(use))
  }
}

#' Add a `quantile` at use conditions, and its criterion
#' @inheritParams with_coefficient_criteria
#' @param histories The result of [use_histories()].
#' @param row `integer(1)`: one of them.
#' @param p `numeric(1)`.
#' @param needed `logical(1)`: is it an error if there is no such quantile?
#' @noRd
with_quantile <- function(task, histories, row, p, needed = TRUE) {
  life <- core_link(task$recoded, histories, list(quantities("quantile", as.double(row), p)))
  if (all(is.finite(unlist(life)))) {
    task$quantile <- exp(life$link)
    task$criteria$quantile <- list(targets = in_basis(task, life$gradient), offset = 0)
  } else if (needed) {
    abort_input(if (is.na(life$link) && !is.null(why <- range_fault(task$recoded))) {
      paste(why$fault, "at `use`.", why$remedy)
    } else {
      "The model has no finite life at `use` by which a share `p` has failed. Check both."
    })
  }
  task
}

#' The logarithm of a criterion
#' @inheritParams with_coefficient_criteria
#' @param information `numeric`: the working information of a test.
#' @param criterion `character(1)`.
#' @noRd
log_criterion <- function(task, information, criterion = task$aim$criterion) {
  basis <- task$basis
  if (!is.null(basis)) information <- crossprod(basis, matrix(information, nrow(basis)) %*% basis)
  goal <- task$criteria[[criterion]]
  found <- core_precision(information, goal$targets)
  goal$offset + if (criterion == "D") -found[1L] else log(found[2L])
}

#' The standard error of the log quantile
#' @inheritParams log_criterion
#' @noRd
quantile_error <- function(task, information) exp(log_criterion(task, information, "quantile") / 2)

#' The log of the quantile's upper bound over its estimate
#' @inheritParams log_criterion
#' @noRd
log_precision <- function(task, information) {
  stats::qnorm((1 + task$aim$level) / 2) * quantile_error(task, information)
}

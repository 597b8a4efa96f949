#' The precision that a test would give
#'
#' How closely a design would estimate life at use conditions, if the guessed model is right. It
#' sets a test of your own beside one from [alt_plan()], or shows what a plan gives under another
#' guess, at other conditions or for another quantile.
#'
#' The figures are those of large samples, from the [expected information][alt_information].
#' [alt_study()] checks them at the test's real size. A design that cannot estimate one of the
#' quantiles, such as one that never varies a stress which differs in use, is an
#' `accelife_no_estimate` error.
#'
#' @inheritParams alt_plan
#' @param design An `alt_design` or an `alt_plan`.
#' @param use A `data.frame` with a row for each use condition, or an [alt_profile()]. It may be
#'   left out if the model has no stress but `accelerated()`, which is then off.
#' @param p `numeric`: the shares failed at the quantiles. `0.1` is the B10 life.
#' @param level `numeric(1)`: the confidence of the two-sided interval.
#' @return A `data.frame` with a row for each condition and `p`: the stresses; `p`; the quantile as
#'   the model has it, `estimate`; the standard error of its logarithm, `se`; and `precision`, the
#'   ratio of the upper bound to the estimate, and of the estimate to the lower bound.
#' @examples
#' model <- alt_model(~ arrhenius(temp, "C"), "weibull", coef = c(a = 3e5, c = 0.65, shape = 2.8))
#' design <- alt_design(data.frame(temp = c(65, 95, 125)), n = 20, censor_time(3000))
#' alt_precision(model, design, data.frame(temp = c(40, 55)), p = c(0.01, 0.1))
#' @export
alt_precision <- function(model, design, use, p = 0.1, level = 0.95) {
  model <- check_guess(if (!missing(model)) model, "The precision of a design")
  design <- check_design(if (!missing(design)) design)
  p <- check_probability(p, "p", single = FALSE)
  aim <- list(level = check_probability(level, "level"))
  use <- read_use(model$law, (if (!missing(use)) use) %||% unaccelerated(model$law))
  check_prediction_count(nrow(use_table(use)), length(p))
  run <- core_design(model, design)
  announce_simulation(model, run)
  task <- list(recoded = recode_model(model, run$stresses), aim = aim)
  information <- working_information(task$recoded, run)
  task <- with_coefficient_criteria(task, model)

  histories <- use_histories(task, use)
  rows <- rep(seq_len(nrow(use_table(use))), each = length(p))
  p <- rep_len(p, length(rows))
  found <- stack_tables(Map(function(row, p) {
    task <- with_quantile(task, histories, row, p)
    list(
      estimate = task$quantile, se = quantile_error(task, information),
      precision = exp(log_precision(task, information))
    )
  }, rows, p))
  lost <- match(FALSE, is.finite(found$se))
  if (!is.na(lost)) {
    abort_no_estimate(
      "This design cannot estimate the ", life_name(p[lost]), " life at ",
      use_names(NULL, use, "use conditions")[rows[lost]], ": it has too few levels or inspections ",
      "for the model, does not vary its stresses separately, or ends before anything fails. Add ",
      "levels or inspections, test for longer, or let `alt_plan()` choose."
    )
  }
  raise_notes(c(accelife_suspect_input = never_ending_note(model, run)))
  beside_stresses(lapply(use_table(use), `[`, rows), c(list(p = p), found))
}

#' The use conditions of a law whose only variable is in `accelerated()`, and otherwise `NULL`
#' @param law A law.
#' @noRd
unaccelerated <- function(law) {
  switched <- accelerated_atom(law)$x
  if (is.name(switched) && identical(law$variables, as.character(switched))) {
    new_table(stats::setNames(list(0), law$variables))
  }
}

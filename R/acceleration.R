#' Acceleration factors
#'
#' Life at use conditions over life at other stresses. Where stress acts on time the factor is the
#' same for every quantile; where it acts on a Gompertz rate, or changes slowly, it depends on `p`.
#'
#' @param fit An `alt_fit`, or an `alt_model` with coefficients, which has no intervals.
#' @param use A `data.frame` with one row, or an [alt_profile()]: the use conditions. It may be left
#'   out if the law has no stress variable.
#' @param newdata A `data.frame` of stresses, or an [alt_profile()]. By default, the tested levels
#'   or steps. Under `accelerated(after =)` these count as accelerated from the start, and `use`
#'   does not.
#' @param p `numeric`: the quantiles to compare.
#' @param modes `character` or `NULL`: the [failure modes][accelife-modes] that act, if not all.
#' @inheritParams predict.alt_model
#' @return A `data.frame` with a row for each row of `newdata` and each `p`: the stresses, `p`,
#'   `estimate`, `lower` and `upper`.
#' @examples
#' fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor, dist = "weibull")
#' alt_acceleration(fit, use = data.frame(temp = 130))
#' @export
alt_acceleration <- function(fit, use, newdata, p = 0.5, interval = "wald", level = 0.95,
                             side = "two", reps = 2000, seed = 1, loss = NULL, k = NULL,
                             modes = NULL) {
  fit <- check_model(fit, "fit")
  if (missing(interval)) interval <- usual_interval(fit, interval)
  request <- with_loss(interval_request(fit, interval, level, side, reps, seed), fit, loss, k)
  p <- check_probability(p, "p", single = FALSE)
  law <- fit$law
  given <- if (!missing(use)) use
  use <- read_conditions(fit, check_use(given, law$variables), name = "use")
  warn_of_idle_stresses(given, list(law))
  if (nrow(use$table) != 1L) abort_input("`use` must have one row, or one profile.")
  conditions <- read_conditions(fit, if (!missing(newdata)) newdata)
  check_prediction_count(nrow(conditions$table), length(p))
  table <- take_rows(conditions$table, conditions$known)

  size <- length(conditions$known)
  tested <- if (!missing(newdata) && is_profile(newdata)) {
    read_profile(fit, newdata, NULL, "newdata", if (!is.null(law$after)) 0)$stresses
  } else {
    law_columns(law, table, size, accelerated = 1)
  }
  stresses <- stack_stresses(tested, use$stresses)
  wanted <- quantities(
    "acceleration", rep(seq_len(size), each = length(p)), p, 0, size + 1L, choose_modes(modes, fit)
  )
  found <- estimate_quantities(fit, stresses, list(wanted), request)
  if (identical(names(table), names(use$table))) {
    warn_of_lifeless(fit, Map(c, table, use$table), stresses)
  } else {
    warn_of_lifeless(fit, table, tested)
    warn_of_lifeless(fit, use$table, use$stresses)
  }
  label_method(beside_conditions(conditions, list(p = p), found), fit, interval, request)
}

#' The expected information of a test
#'
#' The Fisher information that a design is expected to give about a model's coefficients, for all
#' its units together. Its inverse is the large-sample covariance of the maximum-likelihood
#' estimates. It is integrated numerically, to about nine digits, and under a rule that counts
#' failures it is exact for the given number of units.
#'
#' A level is simulated in place of that under [censor_by()], under [censor_binomial()] with over
#' 500 groups, and under an adaptive scheme with over 1,000 failures. The mean is over 10,000 runs
#' with a fixed seed, or fewer if they hold a million failures, and has about two digits. The
#' message `accelife_simulated` says so. With withdrawals at inspections, a level of over 20,000
#' units is taken to have its mean number of survivors, which errs by under 0.15% of its units.
#'
#' @param model An `alt_model` with coefficients, or an `alt_fit`.
#' @param design An `alt_design` or an `alt_plan`.
#' @return A symmetric `matrix` on the scale of `coef(model)`, with its names. It is singular if
#'   the design cannot tell all the coefficients apart. It covers a fit's fixed coefficients too:
#'   drop their rows and columns before inverting it. Where `a` is far from 1, as under an
#'   Arrhenius law, scale the matrix to a unit diagonal first, as the example does.
#' @seealso [alt_plan()] chooses a design, and [alt_study()] checks one at its real size.
#' @examples
#' model <- alt_model(~ arrhenius(temp, "C"), "weibull", coef = c(a = 3e5, c = 0.65, shape = 2.8))
#' design <- alt_design(data.frame(temp = c(85, 125)), n = c(40, 20), censor_time(3000))
#' information <- alt_information(model, design)
#' sqrt(diag(solve(cov2cor(information))) / diag(information)) # standard errors
#' @export
alt_information <- function(model, design) {
  model <- check_guess(if (!missing(model)) model, "Expected information")
  design <- check_design(if (!missing(design)) design)
  run <- core_design(model, design)
  announce_simulation(model, run)
  recoded <- recode_model(model, run$stresses)
  working <- matrix(working_information(recoded, run), length(recoded$link))
  on_link <- crossprod(recoded$jacobian, working %*% recoded$jacobian)
  per_unit <- exp(-recoded$log_slope)
  information <- t((on_link + t(on_link)) / 2 * per_unit) * per_unit
  dimnames(information) <- rep(list(names(model$coefficients)), 2L)
  information
}

#' Say where a design's information is simulated
#' @param model An `alt_model`.
#' @param run A design for the core.
#' @noRd
announce_simulation <- function(model, run) {
  runs <- core_simulated_runs(model$form, run)
  if (any(runs > 0)) {
    inform(
      "accelife_simulated", "No quadrature serves this rule of censoring, so its information is ",
      "the mean of ", format_count(min(runs[runs > 0])), " simulated tests with a fixed seed. ",
      "It has about two digits."
    )
  }
}

#' Code a model on some stresses, where its information is well conditioned
#' @param model An `alt_model` with coefficients.
#' @param stresses Histories for the core.
#' @return A `list`: `form` and `coded`, for the core; the `link` coefficients; `jacobian`, of the
#'   working coefficients in those; `gradients`, a column for each the other way round; and
#'   `log_slope`, the log derivative of each coefficient in its link.
#' @noRd
recode_model <- function(model, stresses) {
  recoded <- core_recode(model, stresses)
  recoded$form <- model$form
  recoded[c("dist", "law")] <- model[c("dist", "law")]
  recoded$log_slope <- ifelse(about_coefficients(model)$logged, recoded$link, 0)
  recoded
}

#' The information about the working coefficients
#' @param recoded The result of [recode_model()].
#' @param run A design for the core.
#' @param each `logical(1)`: a column for each level, in place of one for all?
#' @noRd
working_information <- function(recoded, run, each = FALSE) {
  information <- core_information(recoded, run, each)
  if (!all(is.finite(information))) {
    abort_input(
      if (!is.null(why <- range_fault(recoded))) {
        paste(why$fault, "at some stress of the test. ")
      } else if ("threshold" %in% family_in(recoded)$timed_shapes) {
        "A threshold has no expected information unless `F` leaves it as a power above 2.5. "
      } else {
        "At these stresses the model's lives are too short or too long to be computed. "
      },
      "Check the coefficients, and the stresses with their units."
    )
  }
  information
}

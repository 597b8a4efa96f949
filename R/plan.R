#' Plan an accelerated life test
#'
#' Chooses the test that estimates most precisely, if the guessed model is right.
#'
#' What is chosen depends on the model's formula:
#'
#' * under `accelerated(x)`, the share of units to accelerate;
#' * under `accelerated(after =)`, the change time;
#' * otherwise the stress levels within `range`, and the units at each.
#'
#' For one stress, an `"optimum"` plan has two levels, one of them nearly always at the harsher end
#' of `range`. It cannot show that the stress law is wrong, so a `"compromise"` plan adds a level
#' with a fixed share of the units, halfway between them on the law's scale (`log S` for a power
#' law, `1 / T` for Arrhenius and Eyring).
#'
#' Such a plan may lie at an edge: never to accelerate, or to test at use conditions only. It is
#' returned with an `accelife_at_bound` warning, since it leaves a coefficient without an estimate.
#'
#' Variances are those of large samples. A plan is a design, so [alt_study()] can check it at its
#' real size, and [alt_precision()] under other guesses of the model.
#'
#' @section Several stresses:
#' A plan may vary up to five stresses, each within its own range. It also chooses how many levels
#' there are, and adds them until no combination of stresses would repay a few units, which makes it
#' the best of all designs. It can estimate the effect of every stress that it varies:
#'
#' * Without interactions, many plans estimate a quantile equally well, and the simplest has two
#'   levels, which cannot tell the stresses apart. The plan is the one among them that is best by
#'   the D criterion. It splits the milder level into some with the same chance of failing, at the
#'   edges of the range.
#' * Where only a design that cannot be fitted is best, as is common with interactions, the plan
#'   adds the missing levels with one unit each, and a note says so.
#'
#' A `"compromise"` plan adds *check* levels, which share `middle` of the units equally. They are
#' the fewest that let the test show an interaction of any two stresses and a curve in the law of
#' each, which usually makes six levels for two stresses and ten for three. They lie where they show
#' these best, away from stresses at which failures are rarer than at the other levels.
#'
#' Under a rule that waits for failures, each further level would bring more of them. The plan then
#' has the fewest levels that serve, or one for each rule in a `list`, of which the last go to the
#' check levels. It is the best that a search from many starts finds, or within about 1% of that if
#' the best could not be fitted.
#'
#' @param model An `alt_model` with guessed coefficients, or the `alt_fit` of a pilot test, whose
#'   fixed coefficients count as known.
#' @param n `numeric(1)`: the units in all. Leave it out to give `precision`, or if progressive
#'   schemes imply it.
#' @param censoring A rule such as [censor_time()], which holds at each level; a `list` with a rule
#'   for each, which for one stress are in order of increasing stress; or `NULL`, to run until every
#'   unit fails. [censor_progressive()] fixes the units at a level, so the plan chooses only its
#'   stresses, or the change time. A rule whose [information][alt_information] is simulated, such as
#'   [censor_by()], is refused.
#' @param criterion `character(1)`: what is minimised. `"quantile"` is the variance of the log of
#'   the `p` quantile at `use`. `"D"` is the determinant of the coefficients' covariance (the
#'   generalised asymptotic variance), and `"A"` is its trace, which depends on their units.
#' @param use A `data.frame` with one row, or an [alt_profile()]: the use conditions. Under
#'   `accelerated()` they are by default those without acceleration.
#' @param p `numeric(1)`: the share failed at the quantile. `0.1` is the B10 life.
#' @param range `numeric(2)`: the lowest and the highest stress allowed; by default those of a fit's
#'   test. For several stresses, a named `list` with such a pair for each, or one value to hold it.
#' @param type `character(1)`: `"optimum"` or `"compromise"`.
#' @param precision `numeric(1)` or `NULL`: the wanted ratio of the quantile's upper bound to its
#'   estimate, for which `n` is found.
#' @param level `numeric(1)`: the confidence of the two-sided interval that `precision` refers to.
#' @param middle `numeric(1)`: the share of units at the middle level of a compromise plan, or at
#'   its check levels together.
#' @return An object of class `alt_plan`, which is also an [alt_design()], with:
#' * `levels`: a `data.frame` of the stresses, the best `proportion` and its `expected_failures`,
#'   and the whole units `n` with their chance of no failure, `p_no_failure`, and their expected
#'   failures, `failures_rounded`. With several stresses, `check` marks the check levels.
#' * `change_time`, and `phases`: `expected_failures` and `p_no_failure` before and after it.
#' * `value`: the criterion for all the units at the best proportions, and `value_rounded` for the
#'   whole units.
#' * `quantile` and `precision`: life at `use`, and the factor within which it will be estimated.
#' * `curve`: a `data.frame` of the criterion's `value` and its ratio to the best, `relative`, along
#'   `x`. That is the share, the change time or the moving level, as `varied` says. With several
#'   stresses, each `level` moves along each `stress` in turn, and keeps its units.
#' * `region`, with several stresses: a `data.frame` of a unit's chance of failing, `p_fail`, over
#'   the range, for [plot()][plot.alt_plan].
#' * `at_edge`, `notes`, and the arguments `criterion`, `use`, `p` and `level`.
#' @seealso [alt_precision()] and [alt_information()] for any design, and [alt_demonstrate()] for a
#'   test with few or no failures.
#' @examples
#' model <- alt_model(~ arrhenius(temp, "C"), "weibull", coef = c(a = 3e5, c = 0.65, shape = 2.8))
#' use <- data.frame(temp = 40)
#' alt_plan(model, n = 60, censor_time(3000), use = use, range = c(40, 125))
#' alt_plan(model,
#'   censoring = censor_time(3000), use = use, range = c(40, 125), type = "compromise",
#'   precision = 1.5
#' )
#'
#' coef <- c(a = 800, c_temp = 0.65, c_volt = 2.5, shape = 2)
#' both <- alt_model(~ arrhenius(temp, "C") + power(volt), "weibull", coef)
#' alt_plan(both, n = 100, censor_time(2000),
#'   use = data.frame(temp = 40, volt = 4), range = list(temp = c(50, 150), volt = c(5, 10))
#' )
#'
#' stepped <- alt_model(~ accelerated(after = 2), "gompertz", c(a = 0.05, b = 0.5, accel = 2))
#' alt_plan(stepped, n = 100, censor_time(3), criterion = "D")
#' @export
alt_plan <- function(model, n, censoring, criterion = "quantile", use = NULL, p = 0.1, range = NULL,
                     type = "optimum", precision = NULL, level = 0.95, middle = 0.2) {
  model <- check_guess(if (!missing(model)) model, "A plan")
  aim <- list(
    criterion = check_choice(criterion, c("quantile", "D", "A"), "criterion"),
    p = check_probability(p, "p"), level = check_probability(level, "level")
  )
  task <- plan_rules(plan_layout(model, range, type, middle), if (!missing(censoring)) censoring)
  if (!missing(middle)) warn_of_idle_middle(task)
  task$n <- plan_size(task, if (!missing(n)) n, precision)
  task$needs_life <- criterion == "quantile" || !is.null(precision)
  aim["use"] <- list(plan_use(task, use))
  task <- with_criteria(task, model, aim)
  check_integrable(task)

  search <- switch(task$kind,
    share = best_share, change = best_change, stress = best_stress, region = best_region
  )
  best <- search(task)
  if (best$value == Inf) abort_no_plan(task)
  task <- best$task %||% task
  if (is.null(precision)) {
    new_plan(task, best, whole_units(task, best, check_enough_units(task, task$n)))
  } else {
    new_plan(task, best, units_for_precision(task, best, precision))
  }
}

#' Say why no plan will do
#' @param task A plan's task: see [plan_layout()].
#' @noRd
abort_no_plan <- function(task) {
  abort_no_estimate(
    "No such test could estimate ",
    if (task$aim$criterion == "quantile") "life at `use`" else "every coefficient", ": it has too ",
    "few levels or inspections for the model, holds one of its stresses constant, or ends before ",
    "anything fails. Try a longer test, more inspections, `type = \"compromise\"` or a simpler ",
    "model."
  )
}

#' Put a plan together
#' @inheritParams whole_units
#' @param units `numeric`: the whole units at each level.
#' @noRd
new_plan <- function(task, best, units) {
  exact <- allowed_units(task, sum(units) * best$proportion)
  yield <- function(units, from = 0, to = Inf) {
    core_yield(task$recoded, plan_run(task, best$stresses, units), from, to)
  }
  whole <- yield(units)
  several <- task$kind == "region"
  levels <- beside_stresses(best$stress, c(list(
    proportion = best$proportion, n = units, expected_failures = yield(exact)$expected_failures,
    p_no_failure = whole$p_no_failure, failures_rounded = whole$expected_failures
  ), if (several) list(check = task$checks)))
  used <- units > 0
  stress <- new_table(lapply(best$stress, `[`, used), sum(used))
  design <- alt_design(stress, units[used], task$rules[used])
  # Set here, as a plan at an edge changes at time 0 or never.
  design["change_time"] <- list(best$after)
  information <- best$information(units)
  value <- log_criterion(task, best$information(exact))
  relative <- best$curve$value - best$value
  plan <- c(unclass(design), task$aim, list(
    levels = if (task$kind == "stress") new_table(levels[used, ]) else levels,
    phases = if (task$kind == "change") {
      phases <- Map(c, yield(units, to = best$after), yield(units, from = best$after))
      new_table(c(list(phase = c("before", "after")), phases))
    },
    value = exp(value), value_rounded = exp(log_criterion(task, information)),
    quantile = task$quantile,
    precision = if (!is.null(task$quantile)) exp(log_precision(task, information)),
    kind = task$kind, varied = best$varied,
    curve = new_table(c(
      list(x = best$curve$x, value = exp(value + relative), relative = exp(relative)),
      if (several) best$curve[c("stress", "level")]
    ))
  ))
  plan$region <- best$region
  edge <- edge_of_plan(task, best, information)
  plan$at_edge <- length(edge) > 0L
  endless <- never_ending_note(task$recoded, plan_run(task, best$stresses, units))
  plan$notes <- c(edge, endless, best$note, token_note(plan), risk_note(plan))
  class(plan) <- c("alt_plan", "alt_design")
  raise_notes(c(accelife_at_bound = edge, accelife_suspect_input = endless))
  sealed(plan)
}

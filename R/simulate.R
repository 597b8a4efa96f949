#' Simulate life tests
#'
#' Draws tests from a model and a design. A fit needs no design: its own test is repeated, as
#' [alt_boot()] describes.
#'
#' @param object An `alt_model` with coefficients, or an `alt_fit`.
#' @param nsim `numeric(1)`: the number of tests.
#' @param seed `numeric(1)`, or `NULL` to take one from R's generator. Test `i` is replicate `i` of
#'   [alt_study()] or [alt_boot()] with the same seed.
#' @param design An [alt_design()], or `NULL` for a fit's own.
#' @param first `numeric(1)`: the number of the first test, to draw one replicate again without
#'   those before it.
#' @param ... Unused.
#' @return A `data.frame` with the attribute `seed`. It has `sim`, the stresses, and a response:
#' * `time` and `status` (1 for a failure), in a row for each unit.
#' * `time` and `removed`, in a row for each failure, if every level is progressive or binomial
#'   with one `k`, and no time can stop it.
#' * `lower` and `upper` under inspections, `NA` on an open side, as
#'   `Surv(lower, upper, type = "interval2")` takes them.
#' * `time`, `failed` and `tested` for a fit's own `one_shot()` test, in a row for each stress and
#'   time, and for each cause.
#'
#' A model with failure modes adds `mode`, and a fit with late entry `entry`. A falling hazard may
#' let units last for ever. A design that might wait for them is refused; a fit's own test censors
#' them at their level's last failure.
#' @examples
#' model <- alt_model(~ power(s), "weibull", coef = c(a = 0.01, c = 2, shape = 1.5))
#' design <- alt_design(data.frame(s = c(1, 2)), n = 4, censoring = censor_time(80))
#' simulate(model, seed = 1, design = design)
#' @importFrom stats simulate
#' @export
simulate.alt_model <- function(object, nsim = 1, seed = NULL, design = NULL, first = 1, ...) {
  object <- check_has_failures(check_model(object), "no rate to simulate from")
  check_no_dots(...)
  nsim <- check_count(nsim, "nsim")
  first <- check_first_test(first)
  own <- is.null(design) && inherits(object, "alt_fit")
  source <- if (own) source_of_fit(object) else source_of_design(object, check_design(design))
  check_simulated_rows(source, nsim)
  seed <- resolve_seed(seed)
  structure(draw_tests(source, seed, first, nsim), seed = seed)
}

#' Check the number of the first test to draw
#' @param first Any object.
#' @noRd
check_first_test <- function(first) {
  first <- check_count(first, "first")
  check_limit(first, "tests to pass over", "Use a smaller `first`.", limit = 1e15)
  first
}

#' What tests are drawn from
#' @param model An `alt_model` with coefficients.
#' @param design A checked `alt_design`.
#' @return A *source*: a `list` of `truth`, as the core takes it, and of the table's `stress`,
#'   `layout`, `rows` for each test, group size `k`, whether it has an `entry`, and any `modes`.
#' @noRd
source_of_design <- function(model, design) {
  truth <- c(model[c("form", "coded")], list(design = core_design(model, design)))
  rows <- constant_rows(truth$design$stresses)
  if (anyNA(log_rates_of_modes(model, rows, seq_len(rows$rows)))) {
    abort_input(
      range_fault(model)$fault, " at some stress of the design, so no life can be drawn. ",
      "Change the stresses or the coefficients."
    )
  }
  check_test_ends(model, truth$design)
  source <- list(truth = truth, stress = design$stress, entry = FALSE)
  source$modes <- mode_names(model)
  k <- unique(unlist(lapply(design$censoring, `[[`, "k")))
  grouped <- length(k) == 1L && all(lengths(lapply(design$censoring, `[[`, "k")) > 0L)
  c(source, table_layout(truth$design$cohorts, if (grouped) k))
}

#' How simulated tests are laid out
#' @param cohorts A `list` of results of [core_cohort()].
#' @param k `numeric(1)` or `NULL`: the size of a group, if a row for each failure is wanted.
#' @return A `list` of `layout`, the `rows` of each test and perhaps `k`.
#' @noRd
table_layout <- function(cohorts, k) {
  parts <- function(name) lapply(cohorts, `[[`, name)
  if (!is.null(k) && all(vapply(cohorts, ends_at_failure, NA)) && all(unlist(parts("k")) == k)) {
    return(list(layout = "progressive", rows = sum(lengths(parts("removed"))), k = k))
  }
  inspected <- any(lengths(parts("inspections")) > 0L)
  list(layout = if (inspected) "interval" else "status", rows = sum(unlist(parts("units"))))
}

#' Refuse a test that waits for failures which may never come
#' @inheritParams source_of_design
#' @param run The result of [core_design()].
#' @noRd
check_test_ends <- function(model, run) {
  refuse_rows(
    may_never_end(model, run), NULL,
    "Under this model some units never fail, so the test may never end at the design's level",
    never_ending_remedy
  )
}

never_ending_remedy <- "Stop it with `censor_time()` or `censor_hybrid(stop = \"first\")`."

#' The warning that figures are for a test which may never end, or `NULL`
#' @inheritParams check_test_ends
#' @noRd
never_ending_note <- function(model, run) {
  if (any(may_never_end(model, run))) {
    paste(
      "Under this model some units never fail, so the test may never end, and these figures count",
      "on watching it for ever.", never_ending_remedy
    )
  }
}

#' For each level, might it wait for failures that never come?
#' @inheritParams check_test_ends
#' @noRd
may_never_end <- function(model, run) {
  mortal <- point_estimates(model, run$stresses, quantities("cdf", seq_along(run$cohorts), Inf))
  units <- vapply(run$cohorts, `[[`, 0, "units")
  # Withdrawals may take out every unit that would have failed, so all must be mortal.
  awaited <- vapply(run$cohorts, function(cohort) {
    least <- failure_limits(cohort)[1L]
    withdraws <- any(utils::head(cohort$removed, -1L) > 0, cohort$leave_chance > 0, cohort$k > 1)
    if (withdraws && least > 0) cohort$units else least
  }, 0)
  stats::pbinom(awaited - 1, units, mortal) > 1e-9
}

#' The source that repeats a fit's test
#' @param fit An `alt_fit`.
#' @noRd
source_of_fit <- function(fit) {
  response <- fit$test$response
  levels <- test_levels(fit$test)
  source <- list(
    truth = with_sample(fit, levels, design = TRUE), stress = levels$table,
    entry = !is.null(response$entry)
  )
  source$modes <- mode_names(fit)
  cohorts <- if (!is.null(fit$test[["design"]])) source$truth$design$cohorts
  looks <- lengths(lapply(cohorts, `[[`, "inspections"))
  source$one_shot <- !is.null(fit$test[["shots"]]) && all(looks == 1L)
  if (!is.null(cohorts)) {
    return(c(source, table_layout(cohorts, response[["k"]])))
  }
  if (!is.null(response$removed)) {
    failures <- count_failures(response)
    return(c(source, layout = "progressive", rows = failures, k = response$k))
  }
  inspected <- !is.null(response$upper) || any(response$status > 1L)
  c(source, layout = if (inspected) "interval" else "status", rows = count_units(response))
}

#' Refuse a table of simulated tests that is too long
#' @param source A source.
#' @param count `numeric(1)`: the number of tests.
#' @noRd
check_simulated_rows <- function(source, count) {
  check_limit(source$rows * count, "simulated rows", "Draw fewer tests at a time, or fewer units.")
}

#' Draw tests, as the table that users see
#' @inheritParams check_simulated_rows
#' @param seed `numeric(1)`.
#' @param first `numeric(1)`: the number of the first test.
#' @noRd
draw_tests <- function(source, seed, first, count) {
  drawn <- within_memory(core_simulate(source$truth, source, seed, first, count))
  drawn$sim <- rep(seq.int(first, length.out = count), each = source$rows)
  if (min(drawn$level) == 0L) drawn <- lapply(drawn, `[`, drawn$level > 0L)
  if (isTRUE(source$one_shot)) drawn <- tallied_shots(drawn)
  response <- drawn[["shots"]] %||% switch(source$layout,
    status = list(time = drawn$first, status = as.integer(drawn$second)),
    progressive = list(time = drawn$first, removed = drawn$second / source$k - 1),
    interval = list(lower = nan_to_na(drawn$first), upper = nan_to_na(drawn$second))
  )
  if (!is.null(source[["modes"]])) {
    failed <- if (source$layout == "interval") !is.na(drawn$second) else drawn$second > 0
    cause <- if (length(source$modes) > 1L) drawn$cause else as.integer(failed)
    response$mode <- c(NA, source$modes)[cause + 1L]
  }
  results <- c(if (source$entry) drawn["entry"], response, drawn["sim"])
  table <- beside_stresses(lapply(source$stress, `[`, drawn$level), results)
  new_table(.subset(table, c(length(table), seq_len(length(table) - 1L))))
}

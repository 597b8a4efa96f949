#' Forecast failures
#'
#' How many of the units that are still working will fail within a horizon: for spares, warranty
#' reserves, or what a longer test would yield.
#'
#' The estimate is the sum of the units' chances of failing, each given the age that it has reached.
#' A unit that fails is not replaced.
#'
#' The bounds are whole numbers that allow for chance and for the error of the fit: quantiles of the
#' count's distribution, mixed over models. These are the models at the bounds, of every confidence,
#' on the expected count, and they pass through its calibrated bounds (see [confint.alt_fit()]). So
#' in a large fleet, where chance matters little, the two agree. [accelife-coverage] says how often
#' the bounds hold.
#'
#' A Bayesian fit mixes over its draws, for the estimate too. The replicates of [alt_boot()] stand
#' in for the estimators that rank, and, with a warning, where calibrated bounds are not found. From
#' a small test they give bounds that are too narrow.
#'
#' With [batches][accelife-batches], the units of one batch share its effect, which widens the
#' bounds. The fit's survivors are of their own batches. So are those of `newdata`, if it has the
#' batch's column and names one that was tested; any other name is a new batch, as a message says,
#' and without the column all are of one new batch. Maximum likelihood then mixes over the
#' bootstrap.
#'
#' @param fit An `alt_fit`.
#' @param horizon `numeric`: further times in service, counted for each unit from its own age.
#' @param newdata A `data.frame` with a row for each group of like units: their constant stresses,
#'   their `age` (0 if there is no such column) and their `count` (1). They are never accelerated
#'   under `accelerated(after =)`. `NULL` means the fit's own survivors, withdrawn or not, each
#'   going on under its stresses or steps from when it was last seen. Those of a `one_shot()` test
#'   were used up, so they come with a warning.
#' @param steps `NULL`, or the profile that the units of `newdata` have followed since they were new
#'   and go on to follow, as in [predict()][predict.alt_model]: a mission, for example.
#' @param modes `character` or `NULL`: the [failure modes][accelife-modes] that act, if not all.
#' @param level `numeric(1)`: the chance that the bounds hold the count.
#' @inheritParams confint.alt_fit
#' @return A `data.frame` of class `alt_forecast`, with a row for each horizon: `horizon`,
#'   `estimate`, `lower` and `upper`. `plot()` draws it, and needs the package ggplot2.
#' @examples
#' # The 58 fans that were still running, over their next 1,000 to 8,000 hours.
#' fans <- alt_fit(Surv(hours, status) ~ 1, survival::genfan, dist = "weibull")
#' alt_forecast(fans, horizon = c(1000, 2000, 4000, 8000))
#'
#' # Two batches of motors in service, from an accelerated test.
#' motors <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor, dist = "weibull")
#' fleet <- data.frame(temp = c(130, 140), age = c(12000, 3000), count = c(150, 40))
#' alt_forecast(motors, horizon = 8760, fleet, side = "upper")
#' @export
alt_forecast <- function(fit, horizon, newdata = NULL, level = 0.95, side = "two", reps = 2000,
                         seed = 1, steps = NULL, modes = NULL) {
  fit <- check_fit(fit)
  horizon <- check_numbers(
    if (!missing(horizon)) horizon, "horizon", function(x) x >= 0, "of 0 or more", single = FALSE
  )
  check_reps(reps, 100) # A replicate keeps up to about a hundred chances.
  interval <- usual_interval(fit, "calibrated")
  request <- interval_request(fit, interval, level, side, check_count(reps, "reps", 19), seed)
  repeatable <- with_inputs(fit, request, design = TRUE)
  if (is.null(newdata) && !is.null(steps)) {
    abort_input("`steps` is for the units in `newdata`. Give their `age` and `count` there.")
  }
  units <- if (!is.null(newdata)) given_units(fit, newdata, steps)
  if (is.null(units)) {
    check_of_lives(fit, "A forecast of the test's own units", "Give those in service as `newdata`.")
    units <- own_survivors(repeatable$sample)
    warn_of_spent_devices(fit$test)
  }
  check_prediction_count(length(units$count), length(horizon))
  units$modes <- choose_modes(modes, fit)
  found <- within_memory(core_forecast(repeatable, units$stresses, units, horizon, request))
  report_failed_replicates(found$failed, request$reps, request$method)
  announce_resampled(fit, found$resampled, request$reps)
  if (!fit$converged) {
    warn("accelife_not_converged", "The fit did not converge, so its forecast cannot be trusted.")
  }
  structure(
    new_table(c(list(horizon = horizon), found[c("estimate", "lower", "upper")])),
    class = c("alt_forecast", "data.frame"), units = sum(units$count), level = level, side = side,
    time_unit = fit$test$life_unit, horizons = length(horizon)
  )
}

#' Say where a forecast's bounds come from the bootstrap
#' @inheritParams alt_forecast
#' @param horizons `numeric`: those concerned.
#' @noRd
announce_resampled <- function(fit, horizons, reps) {
  if (fit$method %in% ranking_estimators) {
    announce_bootstrap(fit$method, reps)
  } else if (has_batches(fit) && length(horizons) > 0L) {
    inform(
      "accelife_bootstrap", "With batches, a forecast's bounds come from a bootstrap of ",
      format_count(reps), " replicates. From few batches they are too narrow."
    )
  } else if (length(horizons) > 0L) {
    warn(
      "accelife_not_converged", "Calibrated bounds could not be found for the horizon ",
      enumerate(format_time(horizons)), ". The bootstrap stands in, and may be too narrow."
    )
  }
}

#' The units of a test that had not failed
#' @param sample The result of [core_sample()], with levels.
#' @return A `list` of `stresses`, and of each group's `history`, `age` and `count`.
#' @noRd
own_survivors <- function(sample) {
  count <- sample$count %||% rep_len(1, length(sample$time))
  rows <- which(sample$status == 0L & count > 0)
  if (length(rows) == 0L) {
    abort_input(
      "Every unit of the test has failed, so none is left to forecast. Give the units in service ",
      "as `newdata`: their stresses, `age` and `count`."
    )
  }
  merge_units(sample$stresses, sample$level[rows], sample$time[rows], count[rows])
}

#' The units that a user describes
#' @inheritParams alt_forecast
#' @inherit own_survivors return
#' @noRd
given_units <- function(fit, newdata, steps) {
  variables <- history_variables(fit$law, read_steps(fit, steps))
  variables <- union(variables, intersect(batch_variable(fit), names(newdata)))
  own <- c("age", "count")
  if (any(own %in% variables)) {
    abort_input(
      "`newdata` keeps `age` and `count` for the units, and the fit has a stress called ",
      enumerate(code(intersect(own, variables))), ". Fit again with another name for it."
    )
  }
  table <- check_conditions(newdata, union(variables, intersect(own, names(newdata))), "newdata")
  if (nrow(table) == 0L) abort_input("`newdata` has no rows. Give the units in service.")
  warn_of_unread_columns(names(newdata), c(variables, own))
  refuse_rows(
    Reduce(`|`, lapply(table, is.na), FALSE), NULL, "`newdata` has a missing value",
    "Every unit adds to the forecast, so fill it in or leave the row out."
  )
  age <- check_numbers(
    table[["age"]] %||% 0, "newdata$age", function(x) x >= 0 & x < Inf, "of 0 or more", FALSE
  )
  count <- check_count(table[["count"]] %||% 1, "newdata$count", least = 0, single = FALSE)
  check_limit(sum(count), "units", "Forecast a part of them.", limit = 1e15)
  size <- nrow(table)
  check_stresses(fit$law, table[variables], NULL)
  levels <- row_groups(table[variables], size)
  stresses <- read_conditions(fit, levels$table, steps)$stresses
  warn_of_lifeless(fit, levels$table, stresses)
  if (has_batches(fit)) stresses <- c(stresses, fleet_batches(fit, levels$table))
  merge_units(stresses, levels$index, rep_len(age, size), rep_len(count, size))
}

#' Warn of other columns where `age` or `count` is left to its default, as a wrong name leaves it
#' @param given,known `character`: the names of columns.
#' @noRd
warn_of_unread_columns <- function(given, known) {
  defaults <- c(
    age = "its units are new, for lack of `age`", count = "a row is one unit, for lack of `count`"
  )
  assumed <- defaults[!names(defaults) %in% given]
  unread <- setdiff(given, known)
  if (length(assumed) > 0L && length(unread) > 0L) {
    warn(
      "accelife_suspect_input", "`newdata` has ", enumerate(code(unread)), ", which the forecast ",
      "does not use, while ", enumerate(assumed), ". Rename or drop what is not used."
    )
  }
}

#' Merge units of one history and age, in an order that does not depend on that of the rows
#' @param stresses Stress histories.
#' @param history,age,count `numeric`: of each row.
#' @inherit own_survivors return
#' @noRd
merge_units <- function(stresses, history, age, count) {
  groups <- row_groups(list(history = history, age = age))
  c(groups$table, list(stresses = stresses, count = as.vector(rowsum(count, groups$index))))
}

#' @export
print.alt_forecast <- function(x, digits = 4L, ...) {
  warn_of_dots(..., .harmless = printing_arguments)
  writeLines(forecast_note(x))
  print(as.data.frame(x), digits = digits, row.names = FALSE)
  invisible(x)
}

#' Say what a forecast counts and what its bounds are, unless the table has lost that or has grown
#' @param x An `alt_forecast`.
#' @noRd
forecast_note <- function(x) {
  about <- attributes(x)
  if (is.null(about$units) || nrow(x) > about$horizons) {
    return(character())
  }
  level <- format_percent(about$level)
  paste0(
    "Failures to come among ", count_of(about$units, "unit"), ", with ",
    if (about$side == "two") {
      paste(level, "prediction bounds.")
    } else {
      paste("one-sided", level, about$side, "prediction bounds.")
    }
  )
}

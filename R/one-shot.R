# Devices that are tested once. While it is read and checked, a response has the user's rows, with
# `failed` and `tested`. A fit then keeps a row's failures and its survivors apart, as ordinary
# censored rows, and the test's `shots` say how to put them together again.

#' Read `one_shot(time, failed, tested)`
#' @inheritParams read_left_side
#' @noRd
read_one_shot <- function(side, data, env) {
  given <- side_arguments(side, "one_shot")
  if (length(given) < 3L) {
    abort_input(
      "`one_shot()` needs `time`, `failed` and `tested`: when a row's units were examined, how ",
      "many had failed, and how many there were. For a unit to a row, give `tested = 1`."
    )
  }
  parts <- lapply(given, evaluate, data, env)
  parts$time <- as_times(parts$time, deparse1(given$time))
  size <- max(lengths(parts))
  check_row_count(size)
  for (name in names(parts)) {
    part <- parts[[name]]
    if (!(is.numeric(part) || is.logical(part)) || !length(part) %in% c(1L, size)) {
      abort_input(
        code(name), " in `one_shot()` must be numbers: one for each of the ", format_count(size),
        " rows, or one for all."
      )
    }
    parts[[name]] <- rep_len(as.double(part), size)
  }
  c(parts, list(status = 2L * (parts$failed > 0)))
}

#' Refuse the left side of a binomial `glm()`, which says nothing of time
#' @param side A `call` of `cbind()` with two arguments.
#' @noRd
refuse_bound_columns <- function(side) {
  shots <- call("one_shot", quote(time), side[[2L]], call("+", side[[2L]], side[[3L]]))
  abort_input(
    code(deparse1(side)), " is no life. For devices that are tested once, write ",
    "`one_shot(time, failed, tested)` with the time at which they were examined, as in ",
    code(deparse1(shots)), ". For times with a status, write `Surv(time, status)`."
  )
}

#' Check that a one-shot response's whole numbers go together
#' @inheritParams check_response
#' @noRd
check_shots <- function(response, rows) {
  refuse_rows(
    response$failed > response$tested, rows, "`failed` is above `tested`",
    "`tested` counts all of a row's units, whether they failed or not."
  )
  if (!any(response$tested * (response$count %||% 1) > 0)) {
    abort_input("No unit was tested. Check `tested`, `subset` and `weights`.")
  }
}

#' Give a one-shot test a row for each outcome. Any other test stays as it is.
#' @param test A test whose rows have been checked.
#' @noRd
with_shots_split <- function(test) {
  given <- test$response
  if (is.null(given[["tested"]])) {
    return(test)
  }
  shots <- list(failed = given$failed, tested = given$tested, count = given$count, rows = test$rows)
  units <- rbind(given$failed, given$tested - given$failed)
  # Every row leaves at least one, even if it has no units.
  kept <- which(rbind(given$failed > 0, units[2L, ] > 0 | given$failed == 0))
  row <- (kept + 1L) %/% 2L
  failed <- kept %% 2L == 1L
  test <- keep_rows(test, row)
  test$response <- list(
    time = given$time[row], status = 2L * failed, count = units[kept] * (given$count[row] %||% 1)
  )
  if (!is.null(given[["cause"]])) test$response$cause <- given$cause[row] * failed
  test$shots <- c(shots, list(first = which(!duplicated(row))))
  test
}

#' A test with the rows that the user gave. It undoes [with_shots_split()].
#' @param test A test.
#' @noRd
as_given <- function(test) {
  shots <- test[["shots"]]
  if (is.null(shots)) {
    return(test)
  }
  test <- keep_rows(test, shots$first)
  for (name in c("failed", "tested", "count")) test$response[[name]] <- shots[[name]]
  test$rows <- shots$rows
  test
}

#' Of values for each of a test's rows, one for each of the user's
#' @param values A vector that does not depend on the rows' outcomes.
#' @param test A test.
#' @noRd
by_given_row <- function(values, test) {
  if (is.null(test[["shots"]])) values else values[test$shots$first]
}

#' Count drawn devices, of which those with one test, level, time and cause share a row
#' @param drawn The core's table of intervals, with `sim`.
#' @return Its columns for a device of each row, and the rows' response as `shots`.
#' @noRd
tallied_shots <- function(drawn) {
  failed <- !is.na(drawn$second)
  time <- ifelse(failed, drawn$second, drawn$first)
  keys <- c(drawn[c("sim", "level")], list(time = time), Filter(length, drawn["cause"]))
  rows <- row_groups(keys)
  tested <- tabulate(rows$index)
  shots <- list(
    time = time[rows$rows], failed = tabulate(rows$index[failed], length(tested)), tested = tested
  )
  c(lapply(drawn, `[`, rows$rows), list(shots = shots))
}

#' For each row of a one-shot test, the units that share its level and time
#' @param test A test.
#' @return A `list` of `failed` and `tested`, and `first`: is the row the first of those units?
#' @noRd
examined_together <- function(test) {
  cell <- row_groups(c(test$stress, list(test$response$time)))$index
  sums <- lapply(row_units(test$response), function(x) as.vector(rowsum(x, cell))[cell])
  list(failed = sums$failures, tested = sums$units, first = !duplicated(cell))
}

#' The residual of each row of a one-shot test
#' @param fit An `alt_fit`.
#' @param type `character(1)`: a checked type of [residuals.alt_fit()].
#' @noRd
shot_residuals <- function(fit, type) {
  counts <- fit$test$shots
  # A cause's row holds only some of the units that were examined together.
  if (has_modes(fit)) counts <- lapply(examined_together(fit$test), by_given_row, fit$test)
  failed <- counts$failed
  tested <- counts$tested
  cumhaz <- by_given_row(row_values(fit, "cumhaz", fit$test$response$time), fit$test)
  share <- failed / tested
  values <- switch(type,
    "cox-snell" = share * mean_below(cumhaz) + ifelse(share < 1, (1 - share) * (cumhaz + 1), 0),
    quantile = count_scores(failed, tested, cumhaz),
    probability = -expm1(-cumhaz) - share
  )
  replace(values, tested == 0, NA)
}

#' Counts of failures as normal scores, from the middle of their binomial chances. Few failures
#' mean long lives, and so a high score.
#' @param failed,tested,cumhaz `numeric`.
#' @noRd
count_scores <- function(failed, tested, cumhaz) {
  # Each score comes from its smaller tail, in logarithms, which keeps its digits.
  log_tail <- function(count, chance) {
    fewer <- stats::pbinom(count - 1, tested, chance, log.p = TRUE)
    at_most <- stats::pbinom(count, tested, chance, log.p = TRUE)
    at_most + log((1 + exp(pmin(fewer - at_most, 0, na.rm = TRUE))) / 2)
  }
  few <- log_tail(failed, -expm1(-cumhaz))
  many <- log_tail(tested - failed, exp(-cumhaz))
  ifelse(few < many, -1, 1) * stats::qnorm(pmin(few, many), log.p = TRUE)
}

#' Warn that the survivors of a one-shot test are no longer in service
#' @param test A test.
#' @noRd
warn_of_spent_devices <- function(test) {
  if (!is.null(test[["shots"]])) {
    warn(
      "accelife_suspect_input", "A one-shot test uses up its devices, and this forecast takes ",
      "those that passed as still ageing under test. Give the devices in service as `newdata`."
    )
  }
}

# A summary and a report serve both kinds of response: lives, and readings of wear.

#' What a summary and a report need to know of a fit's kind of response
#' @param fit An `alt_fit`.
#' @return A `list` of `function`s:
#' * `describe()` gives the size of the test in words, and `count(levels)` as a table.
#' * `informants()` counts what makes a test large: its failures, its readings or its paths.
#' * `measured()` counts the failures or the readings, which each refit must work through.
#' * `rows()` is about how many rows a simulated test has.
#' * `stresses()` gives those under which units aged, and `report()` the [report_parts()].
#' @noRd
response_parts <- function(fit) if (is_degradation(fit)) parts_of_wear(fit) else parts_of_lives(fit)

#' @rdname response_parts
#' @noRd
parts_of_lives <- function(fit) {
  failures <- function() count_failures(fit$test$response)
  list(
    describe = function() describe_lives(fit),
    count = function(levels) level_counts(fit$test, levels),
    informants = failures, measured = failures,
    # Survivors that were last seen together share a row.
    rows = function() max(length(unique(fit$test$response$time)), min(failures(), 1000)),
    stresses = function() tested_stress(fit$test), report = function() life_parts(fit)
  )
}

#' @rdname response_parts
#' @noRd
parts_of_wear <- function(fit) {
  test <- fit$test
  readings <- function() fit$units
  list(
    describe = function() describe_readings(test),
    count = function(levels) reading_counts(test, levels),
    informants = function() {
      if (test$degradation$process == "path") count_units_read(test) else readings()
    },
    measured = readings, rows = readings,
    stresses = function() aged_stresses(fit), report = function() wear_parts(fit)
  )
}

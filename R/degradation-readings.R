# A test of degradation has a response of `time`, `value` (the variable's own), `reading` (the left
# side's) and any `unit`. Its `degradation` has the `process`; the `threshold`, and as `limit` the
# same on the left side's scale; the `labels` of the variable, the time and the unit; the left
# side's `constants`; and what with_initial() and find_direction() add.

#' Gather and check the readings of a fit
#' @param call The matched `call`, whose `time`, `unit` and `subset` are looked up in the data.
#' @inheritParams read_test
#' @inheritParams alt_degradation
#' @return A `list` of `law` and `test`, and of any `notes`.
#' @noRd
read_readings <- function(formula, data, call, process, threshold, na_action, caller) {
  env <- environment(formula)
  side <- .subset2(formula, 2L)
  law <- parse_law(formula, other_columns(data, call))
  check_wear_law(law)
  held <- attr(data, "held_by")$test
  if (is.null(held)) {
    own <- name_reading(side, call, data, env, caller)
    response <- read_reading_columns(own$labels, call, data, env, caller)
  } else {
    own <- held$degradation[c("labels", "constants")]
    response <- held$response[names(held$response) != "unit" | !is.null(call[["unit"]])]
  }
  check_process_suits(process, response, own$labels)
  size <- length(response$time)
  law <- find_variables(law, data, env, NULL, size)
  check_no_stress_wears(law, own$labels)
  stress <- read_stresses(law$variables, data, env, formula, NULL, size)
  test <- list(response = response, stress = stress)
  test <- usable_rows(test, data, call[["subset"]], na_action, caller)
  if (!is.null(held$rows)) test <- c(test, held[names(held) %in% c("rows", "omitted")])
  test$degradation <- c(own, list(process = process, threshold = threshold))
  test <- with_readings_transformed(test, side, env)
  test$life_unit <- if (is.null(held)) life_unit(call[["time"]], data) else held$life_unit
  if (max(test$response$time) == 0) {
    abort_input("No reading comes after time 0, and wear shows only in later ones. Check `time`.")
  }
  unit <- test$response[["unit"]]
  notes <- if (process != "destructive" && !is.numeric(unit)) {
    twin_names_note(group_names(unique(unit)), "units")
  }
  list(law = learn_law(law, test$stress), test = test, notes = notes)
}

#' The columns that `.` may stand for: all but the time and the unit
#' @inheritParams read_readings
#' @noRd
other_columns <- function(data, call) {
  .subset(data, !names(data) %in% c(all.vars(call[["time"]]), all.vars(call[["unit"]])))
}

#' Refuse the terms that degradation does not take
#' @param law A law.
#' @noRd
check_wear_law <- function(law) {
  if (!is.null(law[["batch"]]) || any(law$words == "strata")) {
    abort_input(
      "A degradation model takes no `strata()` or `(1 | lot)`. For units that differ, give `unit` ",
      "with `process = \"path\"`; for a rate for each lot, write `factor(lot)`."
    )
  }
  if (!is.null(law[["after"]])) {
    abort_input(
      "`accelerated(after =)` changes the stress within each unit, which a degradation test may ",
      "not do. Fit the readings from before the change, with `subset`."
    )
  }
}

#' The `labels` and `constants` of a test of degradation
#' @param side The formula's left side.
#' @param env The formula's `environment`.
#' @inheritParams read_readings
#' @noRd
name_reading <- function(side, call, data, env, caller) {
  if (is.null(call[["time"]])) {
    abort_input("`time` is missing. Name the column with each reading's age: `time = hours`.")
  }
  constants <- list()
  variable <- all.vars(side)
  if (is.call(side) && (length(variable) > 1L || !is_plain_transformation(side))) {
    constants <- borrowed_objects(side, names(data), env, NROW(data[[1L]]))
    variable <- setdiff(variable, names(constants))
  }
  if (length(variable) != 1L) {
    abort_input(
      "The formula's left side must be one variable or a function of it, such as `log(newtons)`, ",
      "since `threshold` is a value of that variable. Make a column of ", code(deparse1(side)), "."
    )
  }
  labels <- c(
    variable = variable, time = column_label(call[["time"]], caller),
    unit = column_label(call[["unit"]], caller)
  )
  list(labels = labels, constants = constants)
}

#' The text of an argument that gives a column, which is empty if it gives the values themselves
#' @param x Any object.
#' @inheritParams read_readings
#' @noRd
column_label <- function(x, caller) {
  if (is_forwarded(x)) x <- as_written(x, caller)$expression
  if (is.name(x)) as.character(x) else if (is.call(x)) deparse1(x) else ""
}

#' Is a left side a variable's logarithm or root, which needs no search for what it borrows?
#' @inheritParams name_reading
#' @noRd
is_plain_transformation <- function(side) {
  length(side) == 2L && is.name(side[[1L]]) && is.name(side[[2L]]) &&
    any(as.character(side[[1L]]) == c("log", "log10", "log2", "log1p", "sqrt"))
}

#' Evaluate the reading, the time and the unit
#' @param labels `character`: those of [name_reading()].
#' @inheritParams name_reading
#' @inheritParams read_readings
#' @noRd
read_reading_columns <- function(labels, call, data, env, caller) {
  value <- evaluate(as.name(labels[["variable"]]), data, env)
  if (!is.numeric(value) || NCOL(value) != 1L) {
    abort_input(code(labels[["variable"]]), " must be numeric, not ", class(value)[1L], ".")
  }
  size <- length(value)
  check_row_count(size)
  time <- evaluate_argument(call[["time"]], data, caller)
  if (inherits(time, "difftime")) time <- as.double(time)
  if (!is.numeric(time)) {
    abort_input(
      "`time` must be each reading's age as a number, not ", class(time)[1L], ". Name its column ",
      "without quotes, and subtract the start of the test from any dates."
    )
  }
  response <- list(time = as.double(check_column(time, "time", size)), value = as.double(value))
  unit <- if (!is.null(call[["unit"]])) evaluate_argument(call[["unit"]], data, caller)
  if (!is.null(unit)) response$unit <- with_blanks_missing(check_column(unit, "unit", size))
  response
}

#' Refuse a process without the `unit` that it needs, and a destructive test that reads a unit twice
#' @param response A response of readings.
#' @inheritParams read_reading_columns
#' @inheritParams alt_degradation
#' @noRd
check_process_suits <- function(process, response, labels) {
  unit <- response[["unit"]]
  if (process != "destructive" && is.null(unit)) {
    abort_input(
      "`process = ", quoted(process), "` follows each unit through time. Give the column that ",
      "names them as `unit`, or use \"destructive\" if each was read once."
    )
  }
  if (process == "destructive" && !is.null(unit)) {
    refuse_rows(
      duplicated(unit, incomparables = NA), NULL,
      paste("A destructive test reads each unit once, and", code(labels[["unit"]]), "repeats"),
      "Choose `process = \"path\"`, \"wiener\" or \"gamma\"."
    )
  }
}

#' Refuse a stress that is the reading or the time
#' @param law A law with `variables`.
#' @inheritParams read_reading_columns
#' @noRd
check_no_stress_wears <- function(law, labels) {
  own <- law$variables[law$variables == labels[["variable"]] | law$variables == labels[["time"]]]
  if (length(own) > 0L) {
    abort_input(
      code(own[1L]), " is the reading or its time, and so no stress. Leave it out of the ",
      "formula's right side: `power` says how wear grows with time."
    )
  }
}

#' Put the readings and the threshold on the scale of the left side
#' @param test A test of degradation.
#' @inheritParams name_reading
#' @noRd
with_readings_transformed <- function(test, side, env) {
  own <- test$degradation
  reading <- test$response$value
  limit <- own$threshold
  if (is.call(side)) {
    both <- transformed_values(c(reading, limit), side, own, env)
    reading <- both[seq_along(reading)]
    limit <- both[length(both)]
  }
  if (!is.finite(limit) || !all(is.finite(reading))) {
    refuse_rows(
      !is.finite(reading), test$rows, paste(code(deparse1(side)), "has no finite value"),
      "Correct those readings, leave them out with `subset`, or use another transformation."
    )
    abort_input(
      code(deparse1(side)), " has no finite value at the `threshold`, ", format(own$threshold),
      ". Give it on the scale of ", code(own$labels[["variable"]]), ", before the transformation."
    )
  }
  test$response$reading <- reading
  test$degradation$limit <- limit
  test
}

#' The left side at some values of its variable, of which the last is the threshold
#' @param values `numeric`.
#' @param own A test's `degradation`.
#' @inheritParams name_reading
#' @noRd
transformed_values <- function(values, side, own, env) {
  at <- function(values) {
    scope <- own$constants
    scope[[own$labels[["variable"]]]] <- values
    # What has no value is refused by its row.
    result <- suppressWarnings(evaluate(side, scope, env))
    if (is.numeric(result) && length(result) == length(values)) as.double(result)
  }
  result <- at(values)
  last <- length(values)
  if (is.null(result) ||
    !(is_plain_transformation(side) || identical(rev(at(rev(values[-last]))), result[-last]))) {
    abort_input(
      code(deparse1(side)), " must give a number for each reading from that reading alone, so ",
      "that it applies to `threshold`. Make a column of it, and give `threshold` on that scale."
    )
  }
  result
}

#' Is each reading of a test taken as the change since the last?
#' @param test A test of degradation.
#' @noRd
has_increments <- function(test) any(test$degradation$process == c("wiener", "gamma"))

#' A test's readings as the core's sample: in order of level, unit and time
#' @inheritParams core_sample
#' @return That sample, with the test's `row` of each of its own.
#' @noRd
readings_sample <- function(law, test, levels) {
  response <- test$response
  level <- levels$index
  unit <- if (test$degradation$process != "destructive") distinct_ranks(response$unit)
  row <- core_series_order(if (is.null(unit)) level else unit, response$time)
  sample <- list(
    time = response$time[row], reading = response$reading[row], level = level[row], row = row
  )
  if (!is.null(unit)) {
    sample$unit <- unit[row]
    check_series(sample, test)
    if (has_increments(test)) sample <- as_increments(sample, test$degradation$initial)
  }
  sample$stresses <- level_histories(law, test, levels)
  sample
}

#' Refuse a unit with two readings at one time, or with two stresses
#' @param sample Readings in order of `unit` and time.
#' @param test Their test.
#' @noRd
check_series <- function(sample, test) {
  later <- seq_along(sample$unit)[-1L]
  same <- sample$unit[later] == sample$unit[later - 1L]
  refuse <- function(bad, fault, remedy) {
    if (any(bad)) {
      rows <- sample$row[c(later[bad] - 1L, later[bad])]
      units <- enumerate(quoted(unique(test$response$unit[rows])), most = 4L)
      abort_input(fault, units, ", in ", name_test_rows(test, unique(rows)), ". ", remedy)
    }
  }
  refuse(
    same & sample$level[later] != sample$level[later - 1L], "The stress changes within the unit ",
    paste(
      "Each unit must keep one stress, which its reading at time 0 has too. If different units",
      "share a name, write `unit = paste(level, name)` with your own columns."
    )
  )
  refuse(
    same & sample$time[later] == sample$time[later - 1L], "A time is repeated within the unit ",
    "Keep one reading, or their mean, for each unit and time."
  )
}

#' Turn readings into their changes since the time `entry`
#' @inheritParams check_series
#' @param initial `numeric(1)`: where a unit starts that was not read at time 0.
#' @noRd
as_increments <- function(sample, initial) {
  size <- length(sample$time)
  first <- !duplicated(sample$unit)
  sample$entry <- replace(c(0, sample$time[-size]), first, 0)
  sample$reading <- sample$reading - replace(c(0, sample$reading[-size]), first, initial)
  lapply(sample, `[`, sample$time > 0)
}

#' The units and readings at each level
#' @inheritParams level_counts
#' @noRd
reading_counts <- function(test, levels = test_levels(test)) {
  count <- function(index) tabulate(index, nrow(levels$table))
  unit <- test$response[["unit"]] %||% seq_along(levels$index)
  beside_stresses(levels$table, list(
    units = count(levels$index[!duplicated(unit)]), readings = count(levels$index)
  ))
}

#' The number of units that were read
#' @inheritParams has_increments
#' @noRd
count_units_read <- function(test) {
  length(unique(test$response[["unit"]] %||% seq_along(test$response$time)))
}

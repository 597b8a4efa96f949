# The left side of a formula as a *response*: a list of `time` and, where they apply, `status`
# (0 survived, 1 failed, 2 failed before `time`, 3 failed between `time` and `upper`), `upper`,
# `entry`, `count`, `cause`, and `removed` with `k`. An absent `status` means that every unit
# failed. For `failed` and `tested`, see one-shot.R.

#' Evaluate the left side of a formula
#' @param side A `call` or a `name`.
#' @param data A `data.frame` or `NULL`.
#' @param env The formula's `environment`.
#' @noRd
read_left_side <- function(side, data, env) {
  word <- if (is.call(side)) side[[1L]]
  if (identical(word, quote(progressive))) {
    return(read_progressive(side, data, env))
  }
  if (identical(word, quote(one_shot))) {
    return(read_one_shot(side, data, env))
  }
  if (identical(word, quote(cbind)) && length(side) == 3L) refuse_bound_columns(side)
  if (identical(word, quote(Surv)) || identical(word, quote(survival::Surv))) {
    return(read_plain_surv(side, data, env) %||% read_surv(side, data, env))
  }
  as_response(evaluate(side, data, env), deparse1(side))
}

#' Make a response of numbers or of a `Surv` object
#' @param value Any object.
#' @param label `character(1)`: its name in a message.
#' @noRd
as_response <- function(value, label) {
  if (!inherits(value, "Surv")) {
    return(list(time = as_times(value, label)))
  }
  check_row_count(nrow(value))
  type <- attr(value, "type")
  value <- unclass(value)
  status <- as.integer(value[, "status"])
  column <- function(k) as.vector(value[, k])
  switch(type,
    right = list(time = column(1L), status = status),
    left = list(time = column(1L), status = 2L - status),
    counting = list(time = column(2L), status = status, entry = column(1L)),
    interval = list(
      time = column(1L), status = status, upper = ifelse(status == 3L, column(2L), column(1L))
    ),
    abort_input(
      code(label), " has several kinds of event. Give the status as 1 or TRUE for a failure, and ",
      "0 or FALSE for a survivor."
    )
  )
}

#' Check that times are numbers
#' @inheritParams as_response
#' @noRd
as_times <- function(value, label) {
  if (inherits(value, "difftime")) value <- as.double(value)
  if (!(is.numeric(value) || all(is.na(value))) || NCOL(value) != 1L) {
    abort_input(
      code(label), " must be numeric times, not ", class(value)[1L], ". ",
      if (is.character(value) || is.factor(value)) {
        "`read_alt()` turns text such as \"5000+\" into a time and a status."
      } else if (is.matrix(value)) {
        "Write `Surv(time, status)`, or `one_shot(time, failed, tested)` for devices tested once."
      } else {
        "Give each unit's time on test, as in `time` or `Surv(time, status)`."
      }
    )
  }
  check_row_count(length(value))
  as.double(value)
}

#' Refuse too many rows
#' @param rows `numeric(1)`.
#' @noRd
check_row_count <- function(rows) {
  check_limit(rows, "rows", "Merge identical rows, and give their counts as `weights`.")
}

#' Read `Surv(time, status)` with a 0/1 status, without loading survival
#' @inheritParams read_left_side
#' @return `NULL` for any other form.
#' @noRd
read_plain_surv <- function(side, data, env) {
  if (length(side) != 3L || !is.null(names(side))) {
    return(NULL)
  }
  time <- as_times(evaluate(side[[2L]], data, env), deparse1(side[[2L]]))
  status <- evaluate(side[[3L]], data, env)
  if (is.character(status) || is.factor(status)) {
    label <- deparse1(side[[3L]])
    abort_input(
      code(label), " must be 1 or TRUE for a failure and 0 or FALSE for a survivor, not ",
      class(status)[1L], ". Compare it with the value that means a failure, as in ",
      code(paste(label, "== \"failed\"")), "."
    )
  }
  status <- if (length(status) == length(time)) core_indicator(status)
  if (!is.null(status)) list(time = time, status = status)
}

interval_remedy <- "For intervals, write `Surv(lower, upper, type = \"interval2\")`."

#' Read any other call of `Surv()`
#' @inheritParams read_left_side
#' @noRd
read_surv <- function(side, data, env) {
  # Surv() would copy every row before the limit was checked.
  for (name in intersect(all.vars(side), as.character(side))) {
    check_row_count(NROW(evaluate(as.name(name), data, env)))
  }
  if (identical(side[["type"]], "interval") && length(side) == 4L) {
    abort_input("`type = \"interval\"` needs a status as well. ", interval_remedy)
  }
  check_time_units(side, data, env)
  call <- side
  call[[1L]] <- quote(survival::Surv)
  complaint <- NULL
  value <- withCallingHandlers(evaluate(call, data, env), warning = function(condition) {
    complaint <<- conditionMessage(condition)
    invokeRestart("muffleWarning")
  })
  response <- as_response(value, deparse1(side))
  # Surv() turns what it rejects into NA, which must not pass for a missing value.
  if (!is.null(complaint)) response$rejected <- as.vector(is.na(value))
  response
}

#' Refuse time differences in several units, which `Surv()` would take for the same
#' @inheritParams read_left_side
#' @noRd
check_time_units <- function(side, data, env) {
  arguments <- Filter(is.language, as.list(side)[-1L])
  units <- unique(unlist(lapply(arguments, function(argument) {
    value <- suppressWarnings(evaluate(argument, data, env))
    if (inherits(value, "difftime")) units(value)
  })))
  if (length(units) > 1L) {
    abort_input(
      code(deparse1(side)), " has times in ", enumerate(units), ". Put them in one unit, as with ",
      "`as.numeric(time, units = \"hours\")`."
    )
  }
}

#' Is a left side a call of `Surv()`, `progressive()` or `one_shot()`?
#' @param side Any language object, or `NULL`.
#' @noRd
is_censored_side <- function(side) {
  is.call(side) && grepl("(Surv|progressive|one_shot)$", deparse1(side[[1L]]))
}

# The package's own words for a formula's left side, with their arguments.
side_words <- list(
  progressive = function(time, removed, k) NULL, one_shot = function(time, failed, tested) NULL
)

#' The arguments of a left side, by name
#' @inheritParams read_left_side
#' @param word `character(1)`: one of `side_words`.
#' @noRd
side_arguments <- function(side, word) {
  as.list(as_input_error(
    paste(code(deparse1(side)), "cannot be read"), match.call(side_words[[word]], side)
  ))[-1L]
}

#' Read `progressive(time, removed, k)`
#' @inheritParams read_left_side
#' @noRd
read_progressive <- function(side, data, env) {
  given <- side_arguments(side, "progressive")
  time <- as_times(evaluate(given[["time"]], data, env), deparse1(given[["time"]]))
  removed <- evaluate(given[["removed"]], data, env)
  if (!is.numeric(removed) || !length(removed) %in% c(1L, length(time))) {
    abort_input(
      "`progressive()` needs `time`, and `removed`: the groups withdrawn at each failure."
    )
  }
  k <- check_count(unique(evaluate(given[["k"]] %||% 1, data, env)), "k")
  list(time = time, removed = rep_len(as.double(removed), length(time)), k = k)
}

#' Check a response without missing values
#' @param response A response.
#' @param rows `integer` or `NULL`: the rows to name in a message.
#' @noRd
check_response <- function(response, rows) {
  time <- response$time
  span <- core_range(time)
  if (span[1L] < 0) refuse_rows(time < 0, rows, "The time is negative", "Count time from 0.")
  if (span[2L] == Inf) {
    refuse_rows(
      time == Inf, rows, "The time is infinite",
      if (is.null(response[["value"]])) {
        "Give a survivor the time at which it was last seen, as in `Surv(time, status)`."
      } else {
        "Give each reading the unit's age."
      }
    )
  }
  for (part in c("count", "removed", "failed", "tested")) {
    x <- response[[part]]
    if (is.null(x)) next
    argument <- code(if (part == "count") "weights" else part)
    refuse_rows(
      x < 0 | x == Inf | x != floor(x), rows,
      paste(argument, "is not a whole number of 0 or more"),
      "It counts units."
    )
  }
  if (!is.null(response[["tested"]])) check_shots(response, rows)
  if (!is.null(response$entry)) {
    refuse_rows(response$entry < 0, rows, "The time of entry is negative", "Count time from 0.")
  }
  if (!is.null(response$status) && core_range(response$status)[2L] > 1) {
    response <- simplify_intervals(response, rows)
  }
  response
}

#' Recode intervals that are one-sided or have no width
#' @inheritParams check_response
#' @noRd
simplify_intervals <- function(response, rows) {
  if (!is.null(response$upper)) {
    between <- response$status == 3L
    before <- between & response$time == 0 & response$upper > 0
    response$status[before] <- 2L
    response$status[between & response$upper == response$time] <- 1L
    response$status[between & response$upper == Inf] <- 0L
    response$time[before & response$upper < Inf] <- response$upper[before & response$upper < Inf]
    response$upper <- ifelse(response$status == 3L, response$upper, response$time)
  }
  refuse_rows(
    response$status == 2L & response$time == 0, rows, "A unit is said to fail before time 0",
    "Give the time at which it was found to have failed."
  )
  response
}

#' The failures and the units in each row of a response
#' @param response A response.
#' @noRd
row_units <- function(response) {
  count <- response$count %||% rep_len(1, length(response$time))
  list(
    failures = if (is.null(response$status)) count else count * (response$status != 0L),
    units = if (is.null(response$removed)) count else count * response$k * (response$removed + 1)
  )
}

#' The number of failures in a response
#' @param response A response.
#' @noRd
count_failures <- function(response) sum(row_units(response)$failures)

#' The number of units in a response
#' @param response A response.
#' @noRd
count_units <- function(response) {
  if (is.null(response$count) && is.null(response$removed)) {
    return(length(response$time))
  }
  sum(row_units(response)$units)
}

#' What keeps a response from being ranked: `NULL` if it has only failures and survivors
#' @param response A response.
#' @noRd
unranked_censoring <- function(response) {
  if (any(response$status == 3L)) {
    "interval censoring"
  } else if (any(response$status == 2L)) {
    "left censoring"
  } else if (any(response$entry > 0)) {
    "late entry"
  }
}

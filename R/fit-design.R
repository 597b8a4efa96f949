# The design that a test was declared to have: which of its levels are which of the test's, and
# whether it could have given the data. A test keeps it as `design`.

# A plan prints its stresses and its change time to four digits, and is run as it prints.
printed_error <- 5e-4

#' Add the user's `design` to a test
#' @param read A `list` of `law` and `test`.
#' @param design Any object.
#' @param data The user's data, or `NULL`.
#' @noRd
with_design <- function(read, design, data) {
  if (is.null(design)) {
    return(read)
  }
  test <- written_out(read$test)
  refuse_rows(
    test$response$entry > 0, test$rows, "`design` starts every unit at time 0, but one enters late",
    "Leave `design` out."
  )
  if (!inherits(design, "alt_design")) design <- design_of_rules(design, test)
  design <- check_design(design)
  check_same_course(design, read)
  absent <- setdiff(names(test$stress), names(design$stress))
  if (length(absent) > 0L) {
    abort_input(
      "`design` does not give ", enumerate(code(absent)), ", which the model uses. A rule is ",
      "repeated for each combination of the model's variables by itself. If it was run so, add ",
      "the variable to `stress` in `alt_design()`, or give the rule alone. If it ran across them, ",
      "use `design = NULL`."
    )
  }
  # What the formula leaves out may still tell the design's levels apart.
  others <- setdiff(intersect(names(design$stress), names(data)), names(test$stress))
  stress <- c(test$stress, lapply(.subset(data, others), `[`, test$rows))
  stress <- Filter(Negate(anyNA), stress)
  for (name in names(stress)) {
    design$stress[[name]] <- as_run(design$stress[[name]], stress[[name]], printed_error)
  }
  check_levels_followed(design, stress, test$response)
  read$test$design <- alt_design(design$stress, design$n, design$censoring)
  read
}

#' The design that has a test's levels and units, and the user's rules
#' @param rules Any object.
#' @param test A test.
#' @noRd
design_of_rules <- function(rules, test) {
  levels <- test_levels(test)
  rules <- tryCatch(rule_for_each(rules, nrow(levels$table)), accelife_bad_input = function(error) {
    abort_input(
      "`design` must come from `alt_design()` or `alt_plan()`. It may also be a rule such as ",
      "`censor_hybrid(1000, 10)`, or a list with a rule for each level, of which there are ",
      nrow(levels$table), "."
    )
  })
  units <- level_counts(test, levels)$units
  tryCatch(alt_design(levels$table, units, rules), accelife_bad_input = function(error) {
    abort_not_followed(paste0(
      "its rules do not suit levels of ", list_values(units), " units, survivors included"
    ))
  })
}

#' Refuse a design whose stress changes otherwise than the test's
#' @param design An `alt_design`.
#' @inheritParams with_design
#' @noRd
check_same_course <- function(design, read) {
  times <- c(design$change_time, read$law$after)
  if (length(times) == 2L && as_run(times[1L], times[2L], printed_error) != times[2L]) {
    abort_not_followed(paste(
      "it raises the stress at time", list_values(times[1L]), "and the formula at",
      list_values(times[2L])
    ))
  }
  steps <- list(design$steps, read$test$steps)
  if (any(lengths(steps) == 0L)) {
    return(invisible())
  }
  shared <- intersect(names(steps[[1L]]), names(steps[[2L]]))
  courses <- lapply(steps, function(x) list(level_keys(.subset(x, shared), 0L), attr(x, "course")))
  if (!isTRUE(all.equal(courses[[1L]], courses[[2L]]))) {
    abort_not_followed("its `steps` are not those of the fit")
  }
}

#' Refuse a design unless each of its levels could have given the rows that have its stresses
#' @inheritParams check_same_course
#' @param stress A named `list`: the rows' values of some of the design's stresses.
#' @param response A response that is [written_out()].
#' @noRd
check_levels_followed <- function(design, stress, response) {
  planned <- level_keys(.subset(design$stress, names(stress)), length(design$n))
  levels <- row_groups(stress, length(response$time))
  found <- level_keys(levels$table, nrow(levels$table))
  place <- function(table, row) {
    values <- lapply(.subset(table, names(stress)), `[`, row)
    if (length(values) > 0L) paste0("at ", describe_stresses(values), ", ")
  }
  stray <- which(!found %in% planned)[1L]
  if (!is.na(stray)) {
    abort_not_followed(
      paste0(place(levels$table, stray), "it has no level"),
      "If only the stresses were changed, give its `$censoring` alone."
    )
  }
  cohorts <- Map(core_cohort, design$n, design$censoring)
  keys <- unique(planned)
  rows <- split(seq_along(levels$index), factor(found, keys)[levels$index])
  own <- split(seq_along(planned), factor(planned, keys))
  for (k in seq_along(keys)) {
    fault <- departure_from(cohorts[own[[k]]], lapply(response, `[`, rows[[k]]))
    if (!is.null(fault)) abort_not_followed(paste0(place(design$stress, own[[k]][1L]), fault))
  }
}

#' Refuse a design
#' @param fault `character(1)`: a clause.
#' @param remedy `character(1)`: a sentence.
#' @noRd
abort_not_followed <- function(fault, remedy = "Give the design as it was run.") {
  abort_input(
    "`design` could not have given these data: ", fault, ". ", remedy,
    " With `design = NULL`, the censoring is read from the data."
  )
}

#' Planned values as the data have them, where the two differ only by rounding
#' @param planned,found Atomic vectors.
#' @param error `numeric(1)`: the relative difference that rounding may explain.
#' @noRd
as_run <- function(planned, found, error) {
  if (!is.numeric(planned) || !is.numeric(found) || length(found) == 0L) {
    return(planned)
  }
  found <- sort(unique(found))
  nearest <- found[1L + findInterval(planned, found[-1L] - diff(found) / 2)]
  ifelse(abs(nearest - planned) <= error * abs(planned), nearest, planned)
}

#' Numbers without the last digits, which arithmetic or a file may have changed
#' @param x `numeric`.
#' @noRd
as_recorded <- function(x) signif(x, 12L)

#' A text for each row, which is the same where the stresses are
#' @param stress A `list` of columns.
#' @param rows `integer(1)`: their length, if there are none.
#' @noRd
level_keys <- function(stress, rows) {
  texts <- lapply(unname(stress), function(x) {
    as.character(if (is.numeric(x) || is.logical(x)) as_recorded(as.double(x)) else x)
  })
  do.call(paste, c(list(character(rows)), texts, sep = "\r"))
}

#' A test's declared design, as the core takes it
#' @inheritParams design_of_test
#' @noRd
declared_design <- function(test, levels, stresses) {
  design <- test$design
  level <- match(
    level_keys(.subset(design$stress, names(levels$table)), length(design$n)),
    level_keys(levels$table, nrow(levels$table))
  )
  cohorts <- Map(core_cohort, design$n, design$censoring)
  list(stresses = stresses, cohorts = cohorts[order(level)], levels = sort(level))
}

#' A test's declared design in a sentence, or `NULL`
#' @param test A test.
#' @noRd
describe_design <- function(test) {
  rules <- unique(vapply(test[["design"]]$censoring, format, ""))
  if (length(rules) == 1L) {
    paste0("The declared rule, which simulated bounds repeat: ", rules, ".")
  } else if (length(rules) > 1L) {
    paste0("The declared rules, which simulated bounds repeat: ", enumerate(quoted(rules)), ".")
  }
}

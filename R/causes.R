# The causes of a test's failures. Its response has `cause`: the position of each row's mode among
# the test's `modes`, or 0 for a survivor and for a failure whose cause is not known.

#' Evaluate `mode`
#' @param size `integer(1)`: the number of rows.
#' @param held The test whose data these are, or `NULL`.
#' @inheritParams read_test
#' @return A `list` of `modes` and `cause`, or `NULL` if that is its value.
#' @noRd
read_causes <- function(mode, data, caller, size, held) {
  if (!is.null(mode) && !is.null(held[["modes"]])) {
    return(list(modes = held$modes, cause = held$response$cause))
  }
  causes <- if (!is.null(mode)) evaluate_argument(mode, data, caller)
  if (is.null(causes)) {
    return(NULL)
  }
  if (is.character(causes) && length(causes) == 1L && size > 1L) {
    abort_input("`mode` must name the column of failure modes, without quotes.")
  }
  check_column(causes, "mode", size)
  numbered_causes(causes)
}

#' Number a column's causes, in the order of their names or of a factor's levels
#' @param causes An atomic vector.
#' @inherit read_causes return
#' @noRd
numbered_causes <- function(causes) {
  if (is.raw(causes) || is.complex(causes)) causes <- as.character(causes)
  if (is.character(causes)) {
    causes <- enc2utf8(causes)
    modes <- core_distinct_names(causes)
    return(list(modes = modes, cause = match(causes, modes, 0L)))
  }
  distinct <- sort(with_blanks_missing(unique(causes)))
  list(modes = group_names(distinct), cause = match(causes, distinct, 0L))
}

#' Check a test's causes, and keep only the modes that occur
#' @param test A test whose rows have been chosen.
#' @param modes `character`: the names that its causes number. `NULL` if it has none.
#' @noRd
with_causes_checked <- function(test, modes) {
  if (is.null(modes)) {
    return(test)
  }
  # A cause that a one-shot table counts 0 times is the cause of nothing.
  if (!is.null(test$response[["failed"]])) test$response$cause[test$response$failed == 0] <- 0L
  cause <- test$response$cause
  survived <- if (!is.null(test$response$status)) cause > 0L & test$response$status == 0L
  refuse_rows(
    survived, test$rows,
    paste(
      "A survivor has the failure mode", enumerate(quoted(modes[unique(cause[survived])]), "or")
    ),
    "Make a survivor's mode `NA`, or correct its status."
  )
  test$modes <- modes
  if (!is.null(test$response$count)) cause <- cause[test$response$count > 0]
  with_modes_in_order(test, modes[seq_along(modes) %in% cause])
}

#' Number a test's causes by some modes
#' @param test A test with `modes`.
#' @param modes `character`.
#' @noRd
with_modes_in_order <- function(test, modes) {
  if (identical(modes, test$modes)) {
    return(test)
  }
  test$response$cause <- c(0L, match(test$modes, modes, 0L))[test$response$cause + 1L]
  test$modes <- modes
  test
}

#' Match the modes of a test with those that the user declared
#' @param read A `list` of `law` and `test`.
#' @param declared The result of [declared_modes()].
#' @inheritParams with_mode_sides
#' @noRd
with_modes_matched <- function(read, declared, formula, formulas = NULL) {
  seen <- read$test[["modes"]]
  if (is.null(seen)) {
    if (!is.null(declared)) {
      abort_input(
        "`dist`, `formula` or `acts_on` is named by failure mode, so give the column of causes as ",
        "`mode`. To compare families or laws, use `alt_compare()`."
      )
    }
    return(read)
  }
  if (!is.null(declared) && !all(seen %in% declared)) {
    abort_input(
      "The data have failures by ", enumerate(quoted(setdiff(seen, declared))), ", and the model ",
      "has only the modes ", enumerate(quoted(declared)), ". Add what is missing, or make those ",
      "failures survivors."
    )
  }
  modes <- declared %||% seen
  if (length(modes) == 0L) {
    abort_no_estimate(
      "No estimate exists: no failure has a known `mode`. Fill some in, or leave `mode` out."
    )
  }
  read$law <- with_mode_sides(read$law, modes, formula, formulas)
  read$test <- with_modes_in_order(read$test, modes)
  read
}

#' A test as one mode sees it: a failure that is not known to be its own is a survivor, up to the
#' middle of any interval. A test with one mode stays as it is.
#' @param test A test.
#' @param mode `numeric(1)`: its position.
#' @noRd
cause_specific <- function(test, mode) {
  if (length(test[["modes"]]) > 1L) {
    if (!is.null(test$response$removed)) test <- written_out(test)
    response <- test$response
    status <- response$status %||% rep.int(1L, length(response$time))
    other <- status != 0L & response$cause != mode
    middle <- (ifelse(status == 2L, response$entry %||% 0, response$time) +
      (response$upper %||% response$time)) / 2
    response$time[other] <- middle[other]
    if (!is.null(response$upper)) response$upper[other] <- middle[other]
    response$status <- replace(status, other, 0L)
    test$response <- response
  }
  test$response$cause <- test$modes <- NULL
  test
}

#' The failures of each mode in a test, and last those of unknown cause
#' @param test A test with `modes`.
#' @noRd
failures_by_cause <- function(test) {
  failures <- row_units(test$response)$failures
  totals <- numeric()
  for (cause in c(seq_along(test$modes), 0L)) {
    totals <- c(totals, sum(failures[test$response$cause == cause]))
  }
  totals
}

#' The warning that some of several modes have fewer failures than coefficients to estimate
#' @param fit An `alt_fit` with modes, all but its class and notes.
#' @inheritParams fit_test
#' @noRd
scarce_modes_note <- function(fit, about) {
  modes <- mode_names(fit)
  failures <- failures_by_cause(fit$test)[seq_along(modes)]
  free <- tabulate(about$mode[is_free(fit)], length(modes))
  scarce <- which(failures < free & length(modes) > 1L)
  if (length(scarce) > 0L) {
    c(accelife_suspect_input = paste0(
      "Too few failures of known cause support ", enumerate(paste0(
        "the mode ", quoted(modes[scarce]), " (", failures[scarce], ", for ", free[scarce],
        " coefficients)"
      )), ", which may yet decide life in use. Give such a mode a simpler law or `fixed` values, ",
      "merge it with another, or count its failures as survivors."
    ))
  }
}

#' A fit's modes, for its summary
#' @param fit An `alt_fit` with modes.
#' @return A `data.frame` of `mode`, `dist`, `failures` and `share`. Any failures of unknown cause
#'   have a last row, whose mode is `NA`.
#' @noRd
mode_table <- function(fit) {
  failures <- failures_by_cause(fit$test)
  table <- new_table(list(
    mode = c(mode_names(fit), NA), dist = c(unname(fit$dist), NA), failures = failures,
    share = failures / sum(failures)
  ))
  take_rows(table, !is.na(table$mode) | failures > 0)
}

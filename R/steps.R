# Stress that changes with time: step profiles, and the change time of accelerated(after =).

#' Check a step profile
#' @param steps Any object.
#' @param law A law with `variables`.
#' @return A `data.frame` of `start`, the law's variables and perhaps `profile`, in blocks by
#'   profile. Its row names are the rows' numbers in `steps`. It is `NULL` if `update()` has removed
#'   the last stress that it sets.
#' @noRd
check_steps <- function(steps, law) {
  if (!is.data.frame(steps) || nrow(steps) == 0L || !is.numeric(steps[["start"]])) {
    abort_input(
      "`steps` must be a data frame with a row for each step: a numeric column `start`, and the ",
      "stresses that hold from then on."
    )
  }
  if (isTRUE(attr(steps, "optional")) && !any(law$variables %in% names(steps))) {
    return(NULL)
  }
  varying <- stepped_variables(steps, law)
  kept <- as.data.frame(steps)[intersect(c("profile", "start", varying), names(steps))]
  refuse_rows(
    !stats::complete.cases(kept) | is.infinite(kept$start), NULL,
    "`steps` has a gap: a value is missing", "Give every step a start and its stresses."
  )
  profile <- if (is.null(kept[["profile"]])) integer(nrow(kept)) else as.character(kept$profile)
  rows <- order(match(profile, profile))
  start <- as.double(kept$start[rows])
  first <- !duplicated(profile[rows])
  refuse_rows(
    !first & c(0, diff(start)) <= 0, rows, "`steps` is not sorted: `start` does not increase",
    "Sort each profile by `start`, with one row for each change."
  )
  refuse_rows(
    first & start != 0, rows, "`steps` has a gap: a profile does not start at time 0",
    "Add the stress that holds from time 0."
  )
  if (is.numeric(steps[["end"]]) && !"end" %in% varying) {
    meets <- steps$end[rows] == c(start[-1L], NA)
    refuse_rows(
      !c(first[-1L], TRUE) & !meets %in% TRUE, rows,
      "`steps` has a gap or an overlap: `end` is not the next `start`",
      "Give the stress for every moment."
    )
  }
  kept$start <- as.double(kept$start)
  structure(new_table(kept[rows, , drop = FALSE]), row.names = rows)
}

#' The variables of a law that a profile sets
#' @param steps A `data.frame`.
#' @inheritParams check_steps
#' @noRd
stepped_variables <- function(steps, law) {
  if ("start" %in% law$variables) {
    abort_input("`start` is the time at which a step begins. Give the stress another name.")
  }
  varying <- intersect(law$variables, names(steps))
  if (length(varying) == 0L && is.null(law$after)) {
    abort_input(
      "`steps` has no stress that the formula uses. ",
      if (length(law$variables) > 0L) paste0("Give it ", enumerate(code(law$variables), "or"), ".")
    )
  }
  varying
}

#' Does stress change during a test?
#' @param law A law.
#' @param test A test, or `NULL`.
#' @noRd
is_stepped <- function(law, test) !is.null(test$steps) || !is.null(law$after)

#' The variables that tell one history from another
#' @param law A law with `variables`.
#' @param steps A checked profile, or `NULL`.
#' @noRd
history_variables <- function(law, steps) {
  if (is.null(steps)) {
    return(law$variables)
  }
  c(if (!is.null(steps[["profile"]])) "profile", setdiff(law$variables, names(steps)))
}

#' Build stress histories for the core
#' @param law A law that has seen data.
#' @param stress A `list` of the [history_variables()], with an entry for each history.
#' @param size `integer(1)`: the number of histories.
#' @param steps A checked profile, or `NULL`.
#' @param after `numeric(1)` or `NULL`: the time from which units are accelerated.
#' @param rows `integer` or `NULL`: the rows to name in a message.
#' @noRd
stress_histories <- function(law, stress, size, steps = NULL, after = NULL, rows = NULL) {
  if (is.null(steps) && is.null(after)) {
    return(law_columns(law, stress, size, rows))
  }
  pieces <- history_pieces(stress, size, steps, after, rows)
  named <- if (is.null(steps)) {
    (rows %||% seq_len(size))[pieces$history]
  } else {
    check_stresses(law, stress, rows)
    structure(attr(steps, "row.names")[pieces$step], where = " of `steps`")
  }
  accelerated <- pieces$start >= (after %||% Inf)
  stresses <- law_columns(law, pieces$stress, length(pieces$start), named, accelerated)
  stresses$first <- c(0L, cumsum(tabulate(pieces$history, size)))
  stresses$start <- pieces$start
  stresses
}

#' Refuse a profile that `steps` lacks
#' @inheritParams stress_histories
#' @noRd
check_profiles <- function(stress, steps, rows) {
  profiles <- unique(as.character(steps[["profile"]]))
  if (length(profiles) > 0L) {
    refuse_rows(
      !as.character(stress[["profile"]]) %in% profiles, rows,
      "`profile` does not match any in `steps`",
      paste0("Use ", enumerate(quoted(profiles), "or"), ".")
    )
  }
}

#' Every step of every history
#' @inheritParams stress_histories
#' @return A `list` of `history`, `step` (the row of `steps`), `start` and `stress` (a list).
#' @noRd
history_pieces <- function(stress, size, steps, after = NULL, rows = NULL) {
  steps <- steps %||% list(start = 0)
  profiles <- as.character(steps[["profile"]] %||% character(length(steps$start)))
  own <- if (is.null(steps[["profile"]])) character(size) else as.character(stress[["profile"]])
  check_profiles(stress, steps, rows)
  first <- match(own, profiles)
  counts <- tabulate(match(profiles, profiles), length(profiles))[first]
  check_limit(sum(as.double(counts)), "steps over all histories", "Use fewer steps or levels.")
  history <- rep.int(seq_len(size), counts)
  step <- sequence(counts, first)
  start <- steps$start[step]
  if (!is.null(after)) {
    ends <- replace(c(start[-1L], Inf), cumsum(counts), Inf)
    piece <- rep.int(seq_along(start), 1L + (start < after & after < ends))
    history <- history[piece]
    step <- step[piece]
    start <- replace(start[piece], duplicated(piece), after)
  }
  varying <- lapply(steps[setdiff(names(steps), c("start", "profile"))], `[`, step)
  stress <- c(lapply(stress, `[`, history), varying)
  list(history = history, step = step, start = start, stress = stress)
}

#' Refuse data whose own stress columns contradict the profile
#' @param test A test: see [read_test()].
#' @param data The user's `data.frame`.
#' @noRd
check_steps_match <- function(test, data) {
  steps <- test$steps
  size <- length(test$response$time)
  rows <- test$rows %||% seq_len(size)
  if (is.null(steps[["profile"]]) && length(unique(data[["profile"]][rows])) > 1L) {
    abort_input("`data` has several values of `profile`, so `steps` needs that column too.")
  }
  check_profiles(test$stress, steps, rows)
  shared <- setdiff(intersect(names(steps), names(data)), c("start", "profile"))
  if (length(shared) == 0L) {
    return(invisible())
  }
  pieces <- history_pieces(test$stress, size, steps, rows = rows)
  ends <- replace(c(pieces$start[-1L], Inf), !duplicated(pieces$history, fromLast = TRUE), Inf)
  earliest <- replace(test$response$time, test$response$status %in% 2L, 0)
  latest <- pmax(test$response$time, test$response$upper %||% 0, na.rm = TRUE)
  possible <- pieces$start <= latest[pieces$history] & ends >= earliest[pieces$history]
  for (name in shared) {
    same <- as.character(data[[name]][rows[pieces$history]]) == as.character(pieces$stress[[name]])
    # The column is only a check, and survivors often have nothing in it.
    refuse_rows(
      tabulate(pieces$history[which(possible & (same | is.na(same)))], size) == 0L, rows,
      paste(code(name), "in `data` does not match the stress that `steps` gives at that time"),
      "Correct the profile, or drop the column from `data`."
    )
  }
}

#' Every step of some histories, as a constant stress of its own
#' @param stresses The result of [stress_histories()].
#' @noRd
constant_rows <- function(stresses) stresses[setdiff(names(stresses), c("first", "start"))]

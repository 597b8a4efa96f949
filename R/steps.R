# Stress that changes with time. A *checked profile* is a `data.frame` of `start`, the stresses and
# perhaps `profile`, in blocks by profile. Unless it is plain steps it has the attribute `course`: a
# list of `ramps` (a flag) and any `period`. A mission has the period 0, and its rows start at the
# sum of the earlier shares.

#' Check a step profile
#' @param steps Any object but an `alt_profile`: see [as_steps()].
#' @param law A law with `variables`.
#' @param name `character(1)`: the argument's name.
#' @return A checked profile, whose row names are the rows' numbers in `steps`. It is `NULL` if
#'   `update()` has removed the last stress that it sets.
#' @noRd
check_steps <- function(steps, law, name = "steps") {
  if (!is.data.frame(steps) || nrow(steps) == 0L || !is.numeric(steps[["start"]])) {
    abort_input(
      "`steps` must be a data frame with a row for each step: a numeric column `start`, and the ",
      "stresses that hold from then on. For a ramp, a cycle or a mission, use `alt_profile()`."
    )
  }
  if (isTRUE(attr(steps, "optional")) && !any(law$variables %in% names(steps))) {
    return(NULL)
  }
  varying <- stepped_variables(steps, law)
  kept <- .subset(steps, intersect(c("profile", "start", varying), names(steps)))
  rows <- check_step_times(steps, name, varying)
  kept$start <- as.double(kept$start)
  if (is.unsorted(rows)) kept <- lapply(kept, `[`, rows)
  structure(new_table(kept), row.names = rows, course = attr(steps, "course"))
}

#' Steps that a refit may drop, if its law has none of their stresses
#' @param steps A `data.frame`, an `alt_profile` or `NULL`.
#' @noRd
optional_steps <- function(steps) if (!is.null(steps)) structure(steps, optional = TRUE)

#' Check that steps give the stress at every moment
#' @param steps A `list` of columns, `start` among them.
#' @param varying `character`: the stresses that must have no missing value.
#' @inheritParams check_steps
#' @return The order that puts the rows in blocks by profile.
#' @noRd
check_step_times <- function(steps, name, varying = NULL) {
  check_step_count(nrow(steps))
  refuse <- function(bad, rows, fault, remedy) {
    refuse_rows(bad, rows, paste(code(name), fault), remedy)
  }
  needed <- .subset(steps, intersect(c("profile", varying), names(steps)))
  missing <- if (anyNA(needed, TRUE)) !stats::complete.cases(needed) else FALSE
  refuse(
    missing | !is.finite(steps$start), NULL, "has a gap: a value is missing",
    "Give every step a start and its stresses."
  )
  profile <- profile_numbers(steps)
  rows <- if (is.unsorted(profile)) order(profile) else seq_along(profile)
  start <- if (is.unsorted(profile)) steps$start[rows] else steps$start
  first <- cumsum(c(1L, tabulate(profile)))[seq_len(max(profile))]
  early <- setdiff(which(diff(start) <= 0) + 1L, first)
  refuse(
    early > 0L, rows[early], "is not sorted: `start` does not increase",
    "Sort each profile by `start`, with one row for each change."
  )
  refuse(
    start[first] != 0, rows[first], "has a gap: a profile does not start at time 0",
    "Add the stress that holds from time 0."
  )
  if (is.numeric(steps[["end"]]) && !"end" %in% varying) {
    meets <- steps$end[rows] == c(start[-1L], NA)
    refuse(
      replace(!meets %in% TRUE, c(first - 1L, length(rows)), FALSE), rows,
      "has a gap or an overlap: `end` is not the next `start`", "Give the stress for every moment."
    )
  }
  rows
}

#' The number of each row's profile, in the order in which they first appear
#' @inheritParams check_step_times
#' @noRd
profile_numbers <- function(steps) {
  profile <- steps[["profile"]]
  if (is.null(profile)) rep.int(1L, length(steps[[1L]])) else match(profile, unique(profile))
}

#' Where each profile lies among steps that are in blocks
#' @inheritParams check_step_times
#' @return A `list` of each one's `name`, `first` row and `count` of rows.
#' @noRd
profile_blocks <- function(steps) {
  first <- which(steps$start == 0)
  name <- if (is.null(steps[["profile"]])) "" else as.character(steps[["profile"]][first])
  list(name = name, first = first, count = diff(c(first, length(steps$start) + 1L)))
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

#' Does a profile ramp, does it repeat, and is it a mission?
#' @param steps A checked profile, or `NULL`.
#' @noRd
has_ramps <- function(steps) isTRUE(attr(steps, "course")$ramps)

#' @rdname has_ramps
#' @noRd
is_repeated <- function(steps) !is.null(attr(steps, "course")$period)

#' @rdname has_ramps
#' @noRd
is_mixed <- function(steps) identical(attr(steps, "course")$period, 0)

#' The period of each of a repeated profile's blocks
#' @param steps A checked profile.
#' @param blocks The result of [profile_blocks()].
#' @noRd
block_periods <- function(steps, blocks) {
  period <- attr(steps, "course")$period
  unname(if (is.null(names(period))) rep_len(period, length(blocks$name)) else period[blocks$name])
}

#' How each row of a profile ends
#' @inheritParams block_periods
#' @return A `list` of the `time`, and of the `row` whose stresses it has then.
#' @noRd
step_ends <- function(steps) {
  blocks <- profile_blocks(steps)
  last <- blocks$first + blocks$count - 1L
  own <- seq_along(steps$start)
  repeated <- is_repeated(steps)
  final <- if (is_mixed(steps)) 1 else if (repeated) block_periods(steps, blocks) else Inf
  following <- replace(own + 1L, last, if (repeated) blocks$first else last)
  list(
    time = replace(c(steps$start[-1L], 0), last, final),
    row = if (has_ramps(steps)) following else own
  )
}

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

#' The variables that tell the levels of a test or a design apart: those, and any batch
#' @inheritParams history_variables
#' @noRd
level_variables <- function(law, steps) {
  own <- history_variables(law, steps)
  if (is.null(law[["batch"]])) own else union(own, law$batch$name)
}

#' Refuse too many steps
#' @param count `numeric(1)`: the rows of a profile, or those of all the histories that follow it.
#' @noRd
check_step_count <- function(count) {
  check_limit(count, "steps over all histories", "Use fewer steps or levels.")
}

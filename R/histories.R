# From profiles, and the change time of accelerated(after =), to the core's stress histories.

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
  pieces <- history_rows(law, stress, size, steps, after, rows)
  named <- if (is.null(steps)) (rows %||% seq_len(size))[pieces$history]
  stresses <- piece_columns(law, pieces, steps, after, named)
  stresses$first <- c(0L, cumsum(tabulate(pieces$history, size)))
  stresses$start <- pieces$start
  if (!is.null(pieces[["node"]])) stresses <- c(stresses, pieces[c("node", "faded", "singular")])
  if (is_repeated(steps)) stresses$period <- history_periods(stress, size, steps)
  stresses
}

#' The period of each history, under a profile that repeats
#' @inheritParams stress_histories
#' @noRd
history_periods <- function(stress, size, steps) {
  blocks <- profile_blocks(steps)
  block_periods(steps, blocks)[blocks_of(stress, size, steps, blocks)]
}

#' The rows of the core's stresses: every step of every history, and the nodes of every ramp
#' @inheritParams stress_histories
#' @inherit history_pieces return
#' @noRd
history_rows <- function(law, stress, size, steps, after = NULL, rows = NULL) {
  if (isTRUE(after > 0) && is_repeated(steps)) {
    abort_input(
      "`accelerated(after =)` changes the stress once, so it takes no cycle or mission. Give the ",
      "profile a logical column, and write `accelerated(x)` with its name."
    )
  }
  pieces <- history_pieces(stress, size, steps, after, rows)
  if (!is.null(steps)) check_stresses(law, stress, rows)
  if (has_ramps(steps) && size > 0L) with_ramp_nodes(law, pieces, steps, after) else pieces
}

#' A law's columns at pieces
#' @param pieces The result of [history_pieces()].
#' @param named `integer` or `NULL`: the rows to name in a message, if not those of `steps`.
#' @inheritParams stress_histories
#' @noRd
piece_columns <- function(law, pieces, steps, after, named = NULL) {
  where <- if (is.null(attr(steps, "course"))) " of `steps`" else " of the profile"
  law_columns(
    law, pieces$stress, length(pieces$start),
    named %||% structure(attr(steps, "row.names")[pieces$step], where = where),
    pieces$start >= (after %||% Inf)
  )
}

#' The block of a profile that each history follows
#' @param blocks The result of [profile_blocks()].
#' @inheritParams stress_histories
#' @noRd
blocks_of <- function(stress, size, steps, blocks, rows = NULL) {
  if (is.null(steps[["profile"]])) {
    return(rep.int(1L, size))
  }
  found <- match(as.character(stress[["profile"]]), blocks$name)
  refuse_rows(
    is.na(found), rows, "`profile` does not match any in `steps`",
    paste0("Use ", enumerate(quoted(blocks$name), "or"), ".")
  )
  found
}

#' The same, unless the histories would have too many steps or ramps
#' @inheritParams stress_histories
#' @inheritParams blocks_of
#' @noRd
checked_blocks_of <- function(stress, size, steps, blocks, rows = NULL) {
  own <- blocks_of(stress, size, steps, blocks, rows)
  in_all <- function(in_each) sum(as.double(in_each) * tabulate(own, length(in_each)))
  check_step_count(in_all(blocks$count))
  if (has_ramps(steps)) {
    ramps <- which(Reduce(`|`, moving_stresses(steps), FALSE))
    check_ramp_parts(in_all(tabulate(findInterval(ramps, blocks$first), length(blocks$first))))
  }
  own
}

#' Every step of every history. A ramp is one, with the stresses at which it starts.
#' @inheritParams stress_histories
#' @return A `list` of `history`, `step` (the row of `steps`), `start` and `stress` (a list).
#' @noRd
history_pieces <- function(stress, size, steps, after = NULL, rows = NULL) {
  steps <- steps %||% list(start = 0)
  blocks <- profile_blocks(steps)
  own <- checked_blocks_of(stress, size, steps, blocks, rows)
  counts <- blocks$count[own]
  history <- rep.int(seq_len(size), counts)
  step <- sequence(counts, blocks$first[own])
  start <- steps$start[step]
  if (!is.null(after)) {
    ends <- replace(c(start[-1L], Inf), cumsum(counts), Inf)
    piece <- rep.int(seq_along(start), 1L + (start < after & after < ends))
    history <- history[piece]
    step <- step[piece]
    start <- replace(start[piece], duplicated(piece), after)
  }
  varying <- lapply(.subset(steps, setdiff(names(steps), c("start", "profile"))), `[`, step)
  stress <- c(lapply(stress, `[`, history), varying)
  list(history = history, step = step, start = start, stress = stress)
}

#' Some of the pieces of histories
#' @inheritParams piece_columns
#' @param chosen `integer`: their positions.
#' @noRd
take_pieces <- function(pieces, chosen) {
  c(
    lapply(pieces[c("history", "step", "start")], `[`, chosen),
    list(stress = lapply(pieces$stress, `[`, chosen))
  )
}

#' The piece in force at each time
#' @param pieces A `list` of `history` and `start`, in order.
#' @param history `integer`: the history of each time.
#' @param time `numeric`.
#' @param earlier `logical(1)`: does a change time belong to the piece before it?
#' @noRd
piece_at <- function(pieces, history, time, earlier = TRUE) {
  starts <- sort(unique(pieces$start))
  key <- function(history, time, ...) {
    history * (length(starts) + 1) + findInterval(time, starts, ...)
  }
  findInterval(
    key(history, pmax(time, .Machine$double.xmin), left.open = earlier),
    key(pieces$history, pieces$start)
  )
}

#' Refuse data whose own stress columns contradict the profile
#' @param test A test: see [read_test()].
#' @param data The user's `data.frame`.
#' @noRd
check_steps_match <- function(test, data) {
  steps <- test$steps
  rows <- row_numbers(test)
  if (is.null(steps[["profile"]]) && length(unique(data[["profile"]][rows])) > 1L) {
    abort_input("`data` has several values of `profile`, so `steps` needs that column too.")
  }
  blocks <- profile_blocks(steps)
  own <- blocks_of(test$stress, length(rows), steps, blocks, rows)
  shared <- setdiff(intersect(names(steps), names(data)), c("start", "profile"))
  if (length(shared) == 0L) {
    return(invisible())
  }
  block <- rep.int(seq_along(blocks$first), blocks$count)
  span <- possible_steps(list(history = block, start = steps$start), own, test)
  for (name in shared) {
    given <- data[[name]][rows]
    found <- if (has_ramps(steps) && is.numeric(given) && is.numeric(steps[[name]])) {
      is_within_ramps(given, steps[[name]], block, own)
    } else {
      occurs_between(given, steps[[name]], span[[1L]], span[[2L]])
    }
    # The column is only a check, and survivors often have nothing in it.
    refuse_rows(
      !found & !is.na(given), rows,
      paste(code(name), "in `data` does not match the stress that `steps` gives at that time"),
      "Correct the profile, or drop the column from `data`."
    )
  }
}

#' The first and the last step at which each row's life may have ended
#' @inheritParams piece_at
#' @inheritParams check_steps_match
#' @noRd
possible_steps <- function(pieces, history, test) {
  response <- test$response
  # A reading on a ramp or in a cycle is not exact in time, so any part of the profile will do.
  exact <- is.null(attr(test$steps, "course"))
  earliest <- if (exact) replace(response$time, response$status %in% 2L, 0) else 0
  latest <- if (exact) pmax(response$time, response$upper %||% 0, na.rm = TRUE) else Inf
  list(piece_at(pieces, history, earliest), piece_at(pieces, history, latest, earlier = FALSE))
}

#' Does each value occur in a column, between two of its rows?
#' @param given,column Atomic vectors, which are compared as text.
#' @param from,to `integer`: the rows, for each of `given`.
#' @noRd
occurs_between <- function(given, column, from, to) {
  values <- unique(as.character(unique(column)))
  key <- function(x, row) match(as.character(x), values) * (length(column) + 1) + row
  keys <- sort(key(column, seq_along(column)))
  (findInterval(key(given, to), keys) > findInterval(key(given, from - 1L), keys)) %in% TRUE
}

#' Is each value within the range of its profile, give or take a twentieth of that?
#' @param given,column `numeric`.
#' @param block,own `integer`: the profile of each of `column`, and of each of `given`.
#' @noRd
is_within_ramps <- function(given, column, block, own) {
  least <- tapply(column, block, min)[own]
  most <- tapply(column, block, max)[own]
  abs(given - (least + most) / 2) <= 0.55 * (most - least) + 1e-9 * abs(most)
}

#' Every row of some histories, as a constant stress of its own
#' @param stresses The result of [stress_histories()].
#' @noRd
constant_rows <- function(stresses) stresses[c("rows", "columns")]

#' The number of histories
#' @inheritParams constant_rows
#' @noRd
count_histories <- function(stresses) {
  if (is.null(stresses$first)) stresses$rows else length(stresses$first) - 1L
}

#' Put histories one below the other
#' @param x,y Results of [stress_histories()] for one law.
#' @noRd
stack_stresses <- function(x, y) {
  both <- list(rows = x$rows + y$rows, columns = Map(c, x$columns, y$columns))
  if (is.null(c(x$first, y$first))) {
    return(both)
  }
  both$first <- c(x$first %||% 0:x$rows, x$rows + (y$first %||% 0:y$rows)[-1L])
  join <- function(part, neutral, size) {
    if (!is.null(c(x[[part]], y[[part]]))) {
      c(x[[part]] %||% rep.int(neutral, size(x)), y[[part]] %||% rep.int(neutral, size(y)))
    }
  }
  rows <- function(stresses) stresses$rows
  both$start <- join("start", 0, rows)
  both$node <- join("node", 0L, rows)
  both$faded <- join("faded", 0, count_histories)
  both$period <- join("period", Inf, count_histories)
  both
}

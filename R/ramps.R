# A ramp as the core takes it (src/core/data/ramp.h): cut into *parts* on which each of the law's
# columns is a polynomial. A part is a `list` of the `piece` of history_pieces() that it lies in,
# and of the fractions of its ramp `from` and `to` which it runs.

# A part this short is held as a step. It lies at a jump, or at a stress of 0 under a logarithm.
shortest_part <- 2^-40

#' Pieces at points along their ramps
#' @param pieces The result of [history_pieces()].
#' @param steps A checked profile with ramps.
#' @param done,left `numeric`: the fractions of each one's ramp before and after the point. Both are
#'   given, so that a stress near 0 keeps its digits at either end.
#' @param ends The result of [step_ends()].
#' @noRd
along_ramps <- function(pieces, steps, done, left = 1 - done, ends = step_ends(steps)) {
  for (name in ramped_variables(steps)) {
    from <- steps[[name]][pieces$step]
    to <- steps[[name]][ends$row[pieces$step]]
    pieces$stress[[name]] <- ifelse(from == to, from, from * left + to * done)
  }
  pieces
}

#' The stresses that can ramp
#' @inheritParams along_ramps
#' @noRd
ramped_variables <- function(steps) {
  setdiff(names(steps)[vapply(steps, is.numeric, NA)], c("start", "profile"))
}

#' For each stress that can ramp, whether it does in each step
#' @param steps A checked profile with ramps.
#' @param ends The result of [step_ends()].
#' @noRd
moving_stresses <- function(steps, ends = step_ends(steps)) {
  lapply(.subset(steps, ramped_variables(steps)), function(x) x != x[ends$row])
}

#' Refuse too many parts
#' @param count `numeric(1)`: those of all histories. A ramp has one at least.
#' @noRd
check_ramp_parts <- function(count) {
  check_limit(count, "parts of ramps", "Use fewer rows or levels, or a smoother law.", 1e6)
}

#' Pieces with a row for each node of each ramp, with `node` and `faded` as in
#' src/core/data/stresses.h, and with the result of [singular_rows()] as `singular`
#' @inheritParams along_ramps
#' @inheritParams stress_histories
#' @noRd
with_ramp_nodes <- function(law, pieces, steps, after) {
  ends <- step_ends(steps)
  origin <- steps$start[pieces$step]
  length <- ends$time[pieces$step] - origin
  moves <- moving_stresses(steps, ends)
  check_can_ramp(law, steps, names(Filter(any, moves)))
  ramp <- Reduce(`|`, moves, logical(nrow(steps)))[pieces$step]
  from <- (pieces$start - origin) / length
  # The change time of accelerated(after =) splits a ramp in two pieces.
  split <- c(diff(pieces$step) == 0L & diff(pieces$history) == 0L, FALSE)
  parts <- list(piece = seq_along(from), from = from, to = ifelse(split, c(from[-1L], 1), 1))
  at_nodes <- function(parts) nodes_of_parts(parts, pieces, steps, ends)
  columns <- function(parts) piece_columns(law, at_nodes(parts), steps, after)$columns
  parts <- stack_tables(list(
    c(take_rows(parts, !ramp & length > 0), list(ramp = logical(sum(!ramp & length > 0)))),
    smooth_parts(take_rows(parts, ramp & length > 0), columns)
  ))
  parts <- take_rows(parts, order(parts$piece, parts$from))
  rows <- at_nodes(parts)
  later <- rows$done > from[rows$piece]
  rows$start[later] <- (origin[rows$piece] + length[rows$piece] * rows$done)[later]
  rows$start <- pmin(rows$start, ends$time[rows$step])
  if (!any(parts$ramp)) {
    return(rows[names(rows) != "node"])
  }
  first <- which(pieces$start == 0)
  faded <- faded_fractions(parts, first) * replace(length[first], !ramp[first], 0)
  c(rows, list(faded = faded, singular = singular_rows(parts)))
}

#' Refuse stresses that have no values between those of two rows
#' @param moving `character`: the stresses that ramp.
#' @inheritParams with_ramp_nodes
#' @noRd
check_can_ramp <- function(law, steps, moving) {
  for (name in moving) {
    refuse_rows(
      is.infinite(steps[[name]]), structure(attr(steps, "row.names"), where = " of the profile"),
      paste("The stress", code(name), "is infinite"), "Give it a value."
    )
  }
  for (atom in all_atoms(law)) {
    stepwise <- atom$word == "accelerated" && is.name(atom$x)
    stepwise <- stepwise || (is.call(atom$x) && only_groups(atom, law))
    if (stepwise && any(all.vars(atom$x) %in% moving)) {
      abort_input(
        code(deparse1(atom$written)), " has no values between its levels, so it cannot ramp. Give ",
        "that column of the profile as text or as TRUE and FALSE, which hold from row to row."
      )
    }
  }
}

#' The rows at the ends of ramps where a column is singular, and rows ten parts further in
#' @inheritParams nodes_of_parts
#' @return A `list` of the rows `at` those ends, and of those `beside` them.
#' @noRd
singular_rows <- function(parts) {
  last <- cumsum(ifelse(parts$ramp, length(core_ramp_nodes()$at), 1L))
  tiny <- which(parts$to - parts$from <= shortest_part & (parts$from == 0 | parts$to == 1))
  list(at = last[tiny], beside = last[tiny + ifelse(parts$from[tiny] == 0, 10L, -10L)])
}

#' Refuse a model whose rate grows so fast towards the end of a ramp that it cannot be integrated
#' @param model An `alt_model`. Without coefficients it passes.
#' @param stresses The result of [stress_histories()].
#' @param abort The `function` that raises the error.
#' @noRd
check_ramp_ends <- function(model, stresses, abort = abort_input) {
  rows <- stresses[["singular"]]
  if (length(rows$at) == 0L || is.null(model[["coded"]])) {
    return(invisible())
  }
  log_rate <- function(rows) log_rates_of_modes(model, constant_rows(stresses), rows)
  if (any(log_rate(rows$at) - log_rate(rows$beside) > 0.4 * 10 * log(2), na.rm = TRUE)) {
    abort(
      "The rate grows without bound where a ramp reaches a stress of 0, as it does under a power ",
      "below -0.4, so it cannot be integrated. Keep the slope above 0, or the ramp away from 0."
    )
  }
}

#' How far the parts of some pieces halve all the way to their start
#' @param first `integer`: the pieces.
#' @inheritParams nodes_of_parts
#' @noRd
faded_fractions <- function(parts, first) {
  singular <- parts$piece[parts$from == 0 & parts$to <= shortest_part]
  parts <- take_rows(parts, parts$from > 0 & (parts$to != 2 * parts$from | !parts$ramp))
  ifelse(first %in% singular, pmin(parts$from[match(first, parts$piece)], 1, na.rm = TRUE), 0)
}

#' The rows of some parts: a ramp's nodes, or a step's middle
#' @param parts A `data.frame` of parts, perhaps with the flag `ramp`.
#' @inheritParams along_ramps
#' @return Pieces, with each one's `piece` and `node`, and as `done` the fraction at which it
#'   starts.
#' @noRd
nodes_of_parts <- function(parts, pieces, steps, ends) {
  nodes <- core_ramp_nodes()
  ramp <- parts[["ramp"]] %||% rep.int(TRUE, nrow(parts))
  counts <- ifelse(ramp, length(nodes$at), 1L)
  check_limit(
    sum(counts), "points along ramps", "Use fewer rows, or `between = \"hold\"`.", limit = 2e7
  )
  node <- sequence(counts, as.integer(ramp))
  parts <- take_rows(parts, rep.int(seq_along(counts), counts))
  width <- parts$to - parts$from
  # The very end of a ramp may be a stress that the law cannot take.
  inside <- function(outer, within) {
    pmax(outer + width * c(0.5, within)[node + 1L], shortest_part / 16)
  }
  rows <- along_ramps(
    take_pieces(pieces, parts$piece), steps, inside(parts$from, nodes$at),
    inside(1 - parts$to, rev(nodes$at)), ends
  )
  done <- parts$from + width * c(0, nodes$start)[node + 1L]
  c(rows, list(piece = parts$piece, node = node, done = done))
}

#' Cut parts until every column is a polynomial on each, and changes little enough to integrate
#' @inheritParams nodes_of_parts
#' @param columns A `function` from parts to the law's columns at their nodes.
#' @return The new parts, with `ramp`.
#' @noRd
smooth_parts <- function(parts, columns) {
  finished <- list(c(take_rows(parts, integer()), list(ramp = logical())))
  spans <- NULL
  count <- 0
  while (nrow(parts) > 0L) {
    fits <- lapply(columns(parts), core_ramp_fit)
    spans <- spans %||% lapply(fits, function(fit) range(fit$least, fit$most))
    width <- parts$to - parts$from
    rough <- steep <- logical(nrow(parts))
    for (j in seq_along(fits)) {
      size <- diff(spans[[j]])
      rounding <- 1e-13 * max(abs(spans[[j]]))
      rough <- rough | fits[[j]]$error > pmax(5e-10, 1e-13 / width) * min(size, 1) + rounding
      steep <- steep | fits[[j]]$most - fits[[j]]$least > 0.3 * size + rounding
    }
    parts$ramp <- !rough & !steep
    done <- parts$ramp | width <= shortest_part
    finished <- c(finished, list(take_rows(parts, done)))
    parts <- cut_parts(take_rows(parts, !done), (rough & width <= 0.25)[!done])
    count <- count + sum(done)
    check_ramp_parts(count + nrow(parts))
  }
  stack_tables(finished)
}

#' Halve parts. One that is still rough at an end of its ramp is halved ten times towards that end.
#' @inheritParams nodes_of_parts
#' @param rough `logical`: for each part.
#' @noRd
cut_parts <- function(parts, rough) {
  cuts <- ifelse(rough & (parts$from == 0 | parts$to == 1), 10L, 1L)
  cuts <- pmin(cuts, ceiling(log2((parts$to - parts$from) / shortest_part)))
  halvings <- sequence(cuts + 1L, cuts, by = -1L)
  innermost <- halvings == rep.int(cuts, cuts + 1L)
  parts <- take_rows(parts, rep.int(seq_along(cuts), cuts + 1L))
  far <- (parts$to - parts$from) * 2^-halvings
  near <- ifelse(innermost, 0, far / 2)
  backwards <- parts$to == 1
  new_table(list(
    piece = parts$piece, from = ifelse(backwards, 1 - far, parts$from + near),
    to = ifelse(backwards, 1 - near, parts$from + far)
  ))
}

#' The rows of some stresses at which a law has a value, as it need not at the end of a ramp
#' @param law A law that has seen data.
#' @param stress A `list` with its variables.
#' @return Their positions. If it has none, those of all rows, which will be refused.
#' @noRd
rows_in_domain <- function(law, stress) {
  usable <- rep.int(TRUE, max(lengths(stress), 0L))
  for (atom in all_atoms(law)) {
    value <- if (!is.null(atom$x) && is.null(atom$levels)) atom_value(atom, law, stress)
    if (is.numeric(value) && !is.matrix(value)) {
      usable <- usable & is.finite(value) & (atom$word != "power" | value > 0)
    }
  }
  which(usable | !any(usable))
}

#' The stresses in those rows
#' @inheritParams rows_in_domain
#' @noRd
within_domain <- function(law, stress) lapply(stress, `[`, rows_in_domain(law, stress))

#' How much of its step has passed at each time
#' @param step `integer`: rows of `steps`.
#' @param phase `numeric`: the times, within a cycle.
#' @inheritParams along_ramps
#' @noRd
fraction_of_step <- function(steps, step, phase) {
  start <- steps$start[step]
  (phase - start) / (step_ends(steps)$time[step] - start)
}

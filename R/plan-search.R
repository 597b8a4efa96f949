# The searches of alt_plan() for one stress, a share or a change time. Each is along one line, or
# one line within another, and works on the logarithm of the criterion.

#' Minimise a function that may have several dips, kinks and infinite stretches
#' @param f `function`: from a number to a number.
#' @param grid `numeric`, increasing: where to look first. Its ends are the limits.
#' @param preferred `numeric`: points of the grid that win a tie, the first of them most.
#' @return A `list` of `x`, `value` and `curve`, the grid with the minimum and their values.
#' @noRd
minimise <- function(f, grid, preferred) {
  values <- vapply(grid, f, 0)
  last <- length(grid)
  best <- list(x = grid[which.min(values)], value = min(values))
  dips <- which(values < c(Inf, values[-last]) - 1e-11 & values <= c(values[-1L], Inf))
  for (i in utils::head(dips[order(values[dips])], 4L)) {
    inwards <- if (i == 1L) 1e-6 else if (i == last) -1e-6
    if (last == 1L || (!is.null(inwards) && f(grid[i] + inwards) >= values[i])) next
    found <- descend(f, grid[max(i - 1L, 1L)], grid[min(i + 1L, last)])
    if (found$value < best$value) best <- found
  }
  tied <- preferred[values[match(preferred, grid)] <= best$value + 1e-11]
  if (length(tied) > 0L) best <- list(x = tied[1L], value = values[match(tied[1L], grid)])
  shown <- which(!duplicated(c(grid, best$x)))
  shown <- shown[order(c(grid, best$x)[shown])]
  c(best, list(curve = list(x = c(grid, best$x)[shown], value = c(values, best$value)[shown])))
}

#' Find the bottom of one dip
#' @inheritParams minimise
#' @param from,to `numeric(1)`: the dip's limits.
#' @noRd
descend <- function(f, from, to) {
  step <- 2e-5
  found <- stats::optimize(function(x) min(f(x), 1e10), c(from, to), tol = step / 2)
  x <- found$minimum
  value <- if (found$objective < 1e10) found$objective else Inf
  if (x - step > from && x + step < to) {
    # Comparing values finds half the digits of x. A Newton step finds most of the rest. It gains
    # less than the integrals' rounding, so only a rise beyond that, as at a kink, undoes it.
    sides <- c(f(x - step), f(x + step))
    move <- -step / 2 * diff(sides) / (sum(sides) - 2 * value)
    if (isTRUE(abs(move) < step) && (moved <- f(x + move)) <= value + 1e-11) {
      return(list(x = x + move, value = moved))
    }
  }
  list(x = x, value = value)
}

#' A plan as the core's design
#' @param task A task: see [plan_layout()].
#' @param stresses The levels' histories.
#' @param units `numeric`: the units at each, which may be fractional.
#' @noRd
plan_run <- function(task, stresses, units) {
  list(stresses = stresses, cohorts = Map(core_cohort, units, task$rules))
}

#' Levels whose units are still to be chosen
#' @inheritParams plan_run
#' @inheritParams plan_stress
#' @param after `numeric(1)` or `NULL`: the change time.
#' @return A `list` of `stress`, `after`, `stresses` and `information`, a function of the units.
#' @noRd
candidate_levels <- function(task, values, after = NULL) {
  stress <- plan_stress(task, values)
  stresses <- stress_histories(task$law, stress, task$size, after = after)
  integral <- function(units, each = FALSE) {
    working_information(task$recoded, plan_run(task, stresses, units), each)
  }
  per_unit <- if (task$proportional) integral(rep.int(1, task$size), each = TRUE)
  information <- function(units) {
    if (is.null(per_unit)) integral(allowed_units(task, units)) else per_unit %*% units
  }
  list(stress = stress, after = after, stresses = stresses, information = information)
}

#' The best division of the units among given levels
#' @inheritParams candidate_levels
#' @param points `integer(1)`: the odd size of the first grid.
#' @return The result of [candidate_levels()], with that of [minimise()] along the last level's
#'   share, and `proportion`.
#' @noRd
best_allocation <- function(task, values, points = 3L) {
  levels <- candidate_levels(task, values)
  set <- set_shares(task)
  outer <- 1 - sum(set[task$checks])
  proportion <- function(x) c(outer - x, set[task$checks], x)
  limits <- c(task$least[task$size] / task$n, outer - task$least[1L] / task$n)
  if (!is.na(set[task$size])) limits[] <- set[task$size]
  if (diff(limits) < 1e-5) points <- 1L
  grid <- seq.int(limits[1L], limits[2L], length.out = points)
  found <- minimise(
    function(x) log_criterion(task, levels$information(task$n * proportion(x))),
    grid, grid[c((points + 1L) / 2L, 1L, points)]
  )
  c(levels, found, list(proportion = proportion(found$x)))
}

#' The best share to accelerate
#' @inheritParams plan_run
#' @noRd
best_share <- function(task) {
  c(best_allocation(task, task$ranges[[1L]], 101L), varied = "share accelerated")
}

#' The best change time
#'
#' The search is along the logit of the chance of failing before the change, among the units that
#' would fail in a test without one. The ends of its grid stand for time 0 and for never.
#' @inheritParams plan_run
#' @noRd
best_change <- function(task) {
  cohort <- core_cohort(task$n, task$rules[[1L]])
  end <- latest_end(cohort)
  at_use <- function(type, at) {
    exp(core_link(task$recoded, task$ends, list(quantities(type, 1, at)))$link)
  }
  reach <- -expm1(-min(at_use("cumhaz", end), last_failure(cohort)))
  edge <- 16
  time_at <- function(x) {
    if (abs(x) < edge) at_use("quantile", reach * stats::plogis(x)) else if (x < 0) 0 else end
  }
  # The criterion has a kink at each inspection.
  kinks <- -expm1(-vapply(cohort[["inspections"]], at_use, 0, type = "cumhaz")) / reach
  inner <- stats::qlogis(c(seq_len(49L) / 50, kinks[which(kinks < 1)]))
  grid <- sort(unique(c(-edge:-4, inner[abs(inner) < edge], 4:edge)))
  levels_at <- function(x) candidate_levels(task, 0, time_at(x))
  found <- minimise(
    function(x) log_criterion(task, levels_at(x)$information(task$n)), grid, c(edge, -edge)
  )
  found$curve$x <- vapply(found$curve$x, time_at, 0)
  c(levels_at(found$x), found, list(proportion = 1, varied = "change time", end = end))
}

#' A cumulative hazard by which a cohort has almost surely stopped at its last failure
#' @param cohort A cohort for the core.
#' @noRd
last_failure <- function(cohort) {
  if (is.null(cohort[["removed"]]) || !is.null(cohort$least_time %||% cohort$leave_chance)) {
    return(Inf)
  }
  leaving <- cohort$k * (cohort$removed + 1)
  waits <- 1 / (cohort$units - cumsum(leaving) + leaving)
  sum(waits) + 10 * sqrt(sum(waits^2))
}

#' The best stress levels
#'
#' One level stays at an end of the range while the other moves. The harsher end is tried first,
#' and keeps its place unless the other does better. Then the levels take turns to move, since
#' both may belong inside: at the harsher end every unit may fail before the first inspection.
#' @inheritParams plan_run
#' @noRd
best_stress <- function(task) {
  log_rate <- function(end) core_link(task$recoded, task$ends, list(quantities("eta", end)))$link
  ends <- task$ranges[[1L]]
  harsh <- if (log_rate(1) > log_rate(2)) 1L else 2L
  first <- best_moving_level(task, ends[harsh], ends[-harsh], 41L)
  second <- best_moving_level(task, ends[-harsh], ends[harsh], 11L)
  best <- if (second$value < first$value - 1e-6) second else first
  for (turn in seq_len(40L)) {
    if (best$moved %in% ends) break
    moved <- best_moving_level(task, best$moved, setdiff(ends, best$far), 21L)
    if (moved$value >= best$value - if (turn == 1L) 1e-6 else 1e-10) break
    best <- moved
  }
  if (all(best$proportion > 0) && all(ends %in% best$stress[[task$variable]])) {
    best$note <- "The levels lie at both ends of `range`, so a wider one may do better."
  }
  best
}

#' The best plan with one level at a given stress
#' @inheritParams plan_run
#' @param anchor `numeric(1)`: that stress.
#' @param far `numeric(1)`: the end of the range towards which the other level may move.
#' @param points `integer(1)`: the size of the first grid.
#' @noRd
best_moving_level <- function(task, anchor, far, points) {
  scale <- stress_scale(task$law, task$variable)
  span <- scale$to(anchor) - scale$to(far)
  # A level may do best at the ends or at use conditions, which are then met exactly.
  marks <- c(far, use_table(task$aim$use)[[task$variable]], anchor)
  places <- (scale$to(marks) - scale$to(far)) / span
  marks <- marks[places >= 0 & places <= 1]
  places <- places[places >= 0 & places <= 1]
  stress_at <- function(x) {
    if (x %in% places) marks[match(x, places)] else scale$from(scale$to(far) + x * span)
  }
  plan_at <- function(x) {
    between <- if (task$size == 3L) stress_at((x + 1) / 2)
    best_allocation(task, sort(c(stress_at(x), between, anchor)))
  }
  if (!task$proportional) points <- points %/% 3L + 2L # each point then takes many integrals
  grid <- seq.int(0, 1, length.out = points)
  grid <- sort(unique(c(places, grid[colSums(abs(outer(places, grid, `-`)) < 1e-4) == 0])))
  found <- minimise(function(x) plan_at(x)$value, grid, places)
  best <- plan_at(found$x)
  best$curve <- list(x = vapply(found$curve$x, stress_at, 0), value = found$curve$value)
  c(best, list(varied = task$variable, moved = stress_at(found$x), far = far))
}

#' The scale on which a law is a straight line in a variable
#' @param law A law.
#' @param variable `character(1)`.
#' @return A `list` of the functions `to` and `from`.
#' @noRd
stress_scale <- function(law, variable) {
  is_own <- function(atom) identical(atom$x, as.name(variable))
  atom <- Find(is_own, all_atoms(law))
  switch(atom$word %||% "",
    power = list(to = log, from = exp),
    arrhenius = ,
    eyring = list(
      to = function(x) 1 / kelvin(x, atom$unit), from = function(y) from_kelvin(1 / y, atom$unit)
    ),
    list(to = identity, from = identity)
  )
}

# Replays a rule of censoring on the failures of a level, to see whether it gives their survivors.
# Each function returns a clause about the first *departure* from the rule, or NULL.

#' How some rows depart from the cohorts that share their stresses
#' @param cohorts A `list` of results of [core_cohort()].
#' @param rows A response that is [written_out()].
#' @noRd
departure_from <- function(cohorts, rows) {
  units <- sum(vapply(cohorts, `[[`, 0, "units"))
  if (units != sum(rows$count)) {
    return(paste("it has", count_of(units, "unit"), "and the data", format_count(sum(rows$count))))
  }
  rows$upper <- as_recorded(rows$upper %||% rows$time)
  rows$time <- as_recorded(rows$time)
  # The data may hold a time of the rule's to the seven digits that R prints.
  looks <- c(rows$time[rows$status != 1L], rows$upper[rows$status != 1L])
  cohorts <- lapply(cohorts, function(cohort) {
    own <- names(cohort) %in% c("end", "least_time", "adapt_after", "inspections")
    replace(cohort, own, lapply(cohort[own], function(x) as_run(as_recorded(x), looks, 5e-7)))
  })
  # The rows of cohorts with the same stresses cannot be told apart.
  departure_in_failures(cohorts, rows) %||% departure_in_leaving(cohorts, rows) %||%
    if (length(cohorts) == 1L) departure_in_survivors(cohorts[[1L]], rows)
}

#' Are the failures too many, too few, too late, or found in another way?
#' @inheritParams departure_from
#' @noRd
departure_in_failures <- function(cohorts, rows) {
  schedules <- lapply(cohorts, `[[`, "inspections")
  intervals <- unlist(lapply(schedules, function(x) paste(c(0, x)[seq_along(x)], x)))
  lower <- (rows$time * (rows$status == 3L))[rows$status > 1L]
  upper <- rows$upper[rows$status > 1L]
  stray <- which(!paste(lower, upper) %in% intervals)[1L]
  exact <- rows$time[rows$status == 1L]
  latest <- max(vapply(cohorts[lengths(schedules) == 0L], latest_end, 0), -Inf)
  failures <- sum(rows$count[rows$status > 0L])
  limits <- rowSums(vapply(cohorts, failure_limits, c(0, 0)))
  if (!is.na(stray)) {
    paste(
      "a failure was found between", list_values(c(lower[stray], upper[stray])),
      "and those are not two inspections in a row"
    )
  } else if (any(exact > latest)) {
    paste0("a unit failed at ", list_values(max(exact)), ", when none was being watched")
  } else if (failures < limits[1L] || failures > limits[2L]) {
    awaited <- count_of(limits[1L + (failures > limits[2L])], "failure")
    paste0("it stops after ", awaited, ", and the data have ", format_count(failures))
  }
}

#' The fewest and the most failures that a cohort can have
#' @inheritParams latest_end
#' @noRd
failure_limits <- function(cohort) {
  awaited <- if (is.null(cohort$removed)) cohort$units else length(cohort$removed)
  open <- latest_end(cohort) == Inf && is.null(cohort$users)
  c(if (open) awaited else 0, if (is.null(cohort$least_time)) awaited else cohort$units)
}

#' Did a survivor leave at a time when none could?
#' @inheritParams departure_from
#' @noRd
departure_in_leaving <- function(cohorts, rows) {
  parts <- function(name) unlist(lapply(cohorts, `[[`, name))
  allowed <- c(
    parts("end"), parts("least_time"), parts("inspections"),
    if (!is.null(parts("removed"))) rows$time[rows$status == 1L]
  )
  stray <- rows$time[rows$status == 0L & !rows$time %in% allowed]
  if (length(stray) > 0L && is.null(parts("users"))) {
    paste0("a survivor left at ", list_values(min(stray)), ", when the rule takes none out")
  }
}

#' Did as many survivors leave at each time as the rule takes out?
#' @inheritParams latest_end
#' @inheritParams departure_from
#' @noRd
departure_in_survivors <- function(cohort, rows) {
  survived <- rows$status == 0L
  due <- if (!is.null(cohort$inspections)) {
    due_at_inspections(cohort, rows$upper[!survived], rows$count[!survived])
  } else if (!is.null(cohort$removed)) {
    due_at_failures(cohort, rows)
  } else {
    return(NULL)
  }
  late <- rows$upper[!survived & rows$upper > max(due$time)]
  if (length(late) > 0L) {
    return(paste0("a unit failed at ", list_values(min(late)), ", after the test had stopped"))
  }
  times <- sort(unique(c(due$time, rows$time[survived])))
  wanted <- counts_at(times, due$time, due$count)
  found <- counts_at(times, rows$time[survived], rows$count[survived])
  wrong <- which(wanted != found)[1L]
  if (!is.na(wrong)) {
    paste0(
      "the rule takes out ", count_of(wanted[wrong], "survivor"), " at time ",
      list_values(times[wrong]), ", and the data have ", format_count(found[wrong])
    )
  }
}

#' Sum counts by their time
#' @param times `numeric`: distinct, and with every one of `time`.
#' @param time,count `numeric`.
#' @noRd
counts_at <- function(times, time, count) {
  place <- match(time, times)
  totals <- c(0, cumsum(count[order(place)]))
  diff(totals[c(0L, cumsum(tabulate(place, length(times)))) + 1L])
}

#' The survivors that leave at each inspection
#' @inheritParams latest_end
#' @param time,count `numeric`: when failures were found, and how many.
#' @return A `list` of `time` and `count`.
#' @noRd
due_at_inspections <- function(cohort, time, count) {
  times <- cohort$inspections
  asked <- replace(cohort$at_inspections %||% numeric(length(times)), length(times), Inf)
  failed <- cumsum(counts_at(times, time, count))
  gone <- cummax(pmin(cumsum(asked), cohort$units - failed))
  list(time = times, count = diff(c(0, gone)))
}

#' The survivors that leave at each failure, and at the end
#' @inheritParams departure_in_survivors
#' @inherit due_at_inspections return
#' @noRd
due_at_failures <- function(cohort, rows) {
  failed <- rows$status == 1L
  awaited <- length(cohort$removed)
  sorted <- which(failed)[order(rows$time[failed])]
  time <- rep.int(rows$time[sorted], diff(c(0, pmin(cumsum(rows$count[sorted]), awaited))))
  end <- if (length(time) < awaited) cohort$end else max(time, cohort$least_time)
  time <- utils::head(time, awaited - 1L)
  groups <- cohort$removed[seq_along(time)] * (time <= (cohort$adapt_after %||% Inf))
  if (isTRUE(cohort$leave_chance > 0)) groups <- groups_left_by_chance(cohort, time, rows)
  count <- cohort$k * (groups + 1) - 1
  list(time = c(time, end), count = c(count, cohort$units - sum(count, rows$count[failed])))
}

#' The nearest to the data that chance allows: the other groups that left at each failure
#' @param time `numeric`: the failures before the last, in order.
#' @inheritParams departure_in_survivors
#' @noRd
groups_left_by_chance <- function(cohort, time, rows) {
  if (cohort$leave_chance == 1) {
    return((seq_along(time) == 1L) * sum(cohort$removed))
  }
  times <- unique(rows$time)
  failures <- counts_at(times, rows$time, rows$count * rows$status)
  others <- pmax(counts_at(times, rows$time, rows$count) %/% cohort$k - failures, 0)
  others[match(time, times)] * !duplicated(time)
}

# The third stage of read_alt(): which columns hold the lives, the status and the counts. *Roles*
# are a named integer of positions among the columns; `level`, `status` and `rejects` may repeat.

role_arguments <- c(
  "time", "lower", "upper", "status", "count", "tested", "rejects", "start", "end", "mode"
)

#' Give columns their roles. A doubt stops the reading, since a wrong role changes every estimate
#' @param columns `list`: from `table_columns()`.
#' @param request `list`: the arguments of `read_alt()`.
#' @return Roles.
#' @noRd
assign_roles <- function(columns, request) {
  for (header in request$text) find_named_column(header, columns, "text")
  roles <- named_roles(columns, request)
  if (!is.null(request$across)) {
    roles <- add_level_roles(roles, columns, request)
  } else if (!is.null(c(request$tested, request$rejects))) {
    roles <- add_readout_roles(roles, columns)
  } else {
    if (!"time" %in% names(roles)) roles <- add_life_roles(roles, columns, request)
    if (is.null(c(request$status, request$failed))) check_lot_table(roles, columns, request)
    if (is.null(request$count)) roles <- add_count_role(roles, columns)
    if (is.null(request$status)) roles <- add_status_role(roles, columns)
  }
  if (!is.null(request$failed) && !any(c("status", "mode") %in% names(roles))) {
    abort_input("`failed` is given, but no column is the status. Name it with `status`.")
  }
  roles
}

#' The roles that the caller gave
#' @inheritParams assign_roles
#' @noRd
named_roles <- function(columns, request) {
  named <- requested_headers(request)
  names <- rep(names(named), lengths(named))
  roles <- as.integer(Map(find_named_column, unlist(named), list(columns), names))
  names(roles) <- names
  # Modes give the status anyway.
  roles <- roles[names != "status" | !roles %in% roles[names == "mode"]]
  if (anyDuplicated(roles)) {
    twice <- names(roles)[roles == roles[anyDuplicated(roles)]]
    abort_input(enumerate(code(twice)), " name the same column. Give each its own.")
  }
  roles
}

#' The position of the column that an argument names
#' @param wanted `character(1)`: its header as written, or else in any case or without its unit.
#' @inheritParams assign_roles
#' @param argument `character(1)`: the argument's name.
#' @noRd
find_named_column <- function(wanted, columns, argument) {
  headers <- column_headers(columns)
  found <- which(headers$header == wanted)
  if (length(found) == 0L) found <- which(snake_case(headers$header) == snake_case(wanted))
  if (length(found) != 1L || !nzchar(snake_case(wanted))) {
    found <- which(is_requested(headers, wanted))
  }
  if (length(found) != 1L) {
    abort_input(
      code(argument), " is ", quoted(wanted), ", which matches ", length(found), " columns. Give ",
      "one of the headers ", enumerate(show_cells(headers$header), "or", most = 20L),
      if (length(found) > 1L) ", and rename any that repeat", "."
    )
  }
  found
}

#' The positions of the columns that have no role yet and whose headers suggest one
#' @param role `character(1)`.
#' @param roles The roles so far.
#' @inheritParams assign_roles
#' @noRd
role_candidates <- function(role, roles, columns) {
  setdiff(which(has_role(column_headers(columns), role)), roles)
}

#' Give a role to its one candidate, if it has any. A column called by the role's own name wins
#' @inheritParams role_candidates
#' @param candidates `integer`: positions in `columns`.
#' @noRd
add_role <- function(role, roles, columns, candidates = role_candidates(role, roles, columns)) {
  headers <- column_headers(columns[candidates])
  if (sum(headers$name == role) == 1L) candidates <- candidates[headers$name == role]
  if (length(candidates) > 1L) {
    abort_input(
      "The columns ", enumerate(show_cells(headers$header)), " could each be the ", role, ". ",
      "Choose one with ", code(role), " or, if they are stress levels side by side, name the ",
      "stress with `across`."
    )
  }
  if (length(candidates) == 1L) roles[role] <- candidates
  roles
}

#' Give the roles that a layout cannot do without
#' @param needed `character`: roles.
#' @inheritParams role_candidates
#' @noRd
add_needed_roles <- function(needed, roles, columns) {
  for (role in setdiff(needed, names(roles))) {
    roles <- add_role(role, roles, columns)
    if (!role %in% names(roles)) {
      abort_input(
        "The table needs ", enumerate(code(needed)), ". Name the missing column with ", code(role), "."
      )
    }
  }
  roles
}

#' Does a column hold some cell of a kind, among its first?
#' @param column A column.
#' @param test A `function` of text.
#' @noRd
holds_any <- function(column, test) {
  any(test(unique(cell_text(column, seq_len(min(length(column$rows), 1000L))))))
}

#' The columns that could be the time. Dates and times of day are none while another has numbers
#' @inheritParams role_candidates
#' @noRd
time_candidates <- function(roles, columns) {
  found <- role_candidates("time", roles, columns)
  if (length(found) == 0L) {
    found <- setdiff(which(may_name_time(column_headers(columns))), roles)
    # Fatigue lives run to thousands of cycles, and counts seldom do.
    counts <- function(x) has_role(x, "count") && !any(rough_numbers(x) >= 1000, na.rm = TRUE)
    found <- found[!vapply(columns[found], counts, NA)]
  }
  numeric <- found[vapply(columns[found], holds_any, NA, looks_like_life)]
  if (length(numeric) > 0L) numeric else found
}

#' Find the time, the two ends of the intervals, or the start and the end of each life
#' @inheritParams role_candidates
#' @inheritParams assign_roles
#' @noRd
add_life_roles <- function(roles, columns, request) {
  interval <- c("lower", "upper")
  log <- c("start", "end")
  found <- lapply(stats::setNames(nm = c(interval, log)), role_candidates, roles, columns)
  times <- time_candidates(roles, columns)
  timed <- Filter(function(i) holds_any(columns[[i]], looks_like_life), setdiff(times, found$upper))
  dated <- any(vapply(columns[found$start], holds_any, NA, looks_like_date))
  if (any(log %in% names(roles))) {
    return(add_needed_roles(log, roles, columns))
  }
  if (!any(interval %in% names(roles))) {
    paired <- function(ends) all(lengths(found[ends]) > 0L)
    elapsed <- any(vapply(columns[times], holds_any, NA, looks_like_duration) &
      !has_word(column_headers(columns[times])$words, "time"))
    if (dated && paired(log) && length(timed) == 0L && !elapsed) {
      return(add_needed_roles(log, roles, columns))
    }
    if (!paired(interval) || dated || !prefers_interval(found, timed, columns, request)) {
      if (length(times) == 0L && paired(log)) abort_two_times(columns[c(found$start[1L], found$end[1L])])
      roles <- add_role("time", roles, columns, times)
      if (!"time" %in% names(roles)) abort_input("No column is left for the time. Give `time`.")
      return(add_last_inspection(roles, columns))
    }
  }
  if (!"upper" %in% names(roles) && length(found$upper) == 0L) {
    roles <- add_role("upper", roles, columns, times)
  }
  add_needed_roles(interval, roles, columns)
}

#' Make intervals of a time and the last inspection before it, as Weibull++ writes them
#' @inheritParams role_candidates
#' @noRd
add_last_inspection <- function(roles, columns) {
  inspected <- Filter(function(i) is_last_inspection(columns[[i]]), role_candidates("lower", roles, columns))
  if (length(inspected) > 0L) names(roles)[names(roles) == "time"] <- "upper"
  add_role("lower", roles, columns, inspected)
}

#' Is a column the last inspection at which units worked?
#' @param column A column.
#' @noRd
is_last_inspection <- function(column) has_word(column$words, "last")

#' Do the headers describe inspection intervals rather than a time?
#' @param found `list`: the candidates for `lower` and `upper`, of which there are some.
#' @param times `integer`: the other candidates for `time` that hold numbers.
#' @inheritParams assign_roles
#' @noRd
prefers_interval <- function(found, times, columns, request) {
  headers <- column_headers(columns)
  # "Start" and "end" may also be when a unit joined the test and left it.
  explicit <- any(grepl("lower|left|inspect|interval", headers$name[found$lower]))
  statuses <- has_role(headers, "status") | is_requested(headers, c(request$status, request$mode))
  kinds <- vapply(columns[statuses], function(x) any(status_key(x$text) %in% inspection_words), NA)
  unclear <- if (length(times) > 0L) explicit else any(statuses) && !any(kinds) && !explicit
  if (unclear) abort_two_times(columns[c(found$lower[1L], found$upper[1L])])
  length(times) == 0L
}

#' What to say of two columns that may be inspections, or readings of a meter
#' @param ends A `list` of two columns.
#' @noRd
two_times_doubt <- function(ends) {
  paste0(
    "It is unclear whether ", show_column(ends[[1L]]), " and ", show_column(ends[[2L]]), " are ",
    "inspections between which units failed. If so, name them with `lower` and `upper`. If life ",
    "is their difference, name them with `start` and `end`."
  )
}

#' Refuse two columns that may be inspections, or readings of a meter
#' @inheritParams two_times_doubt
#' @noRd
abort_two_times <- function(ends) {
  abort_input(two_times_doubt(ends), " If another column is the life, name it with `time`.")
}

#' Find the counts
#' @inheritParams role_candidates
#' @noRd
add_count_role <- function(roles, columns) {
  candidates <- role_candidates("count", roles, columns)
  sure <- Filter(function(i) columns[[i]]$name != "n" || !numbers_rows(columns[[i]]), candidates)
  if (length(sure) == 0L) {
    others <- setdiff(seq_along(columns), roles)
    sure <- Filter(function(i) is_frequency(columns[[i]], "lower" %in% names(roles)), others)
  }
  add_role("count", roles, columns, sure)
}

#' Does a column number the rows, from the top or within each group?
#' @param column A column.
#' @param first `numeric(1)` or `NULL`: the number that it must start from, and never return to.
#' @noRd
numbers_rows <- function(column, first = 1) {
  counts_up <- function(value) {
    step <- diff(value)
    restarts <- is.null(first) & value[-1L] == 1
    isTRUE(value[1L] == (first %||% value[1L]) && all(step == 1 | restarts) && mean(step == 1) > 0.6)
  }
  size <- length(column$rows)
  size > 2L && counts_up(rough_numbers(take_cells(column, seq_len(min(size, 1000L)))))
}

#' Does a column hold counts under the header of JMP and Minitab, which a stress may also have?
#' @param column A column.
#' @param grouped `logical(1)`: are the rows intervals, which mostly come with counts?
#' @noRd
is_frequency <- function(column, grouped) {
  if (!column$name %in% c("freq", "frequency", "weight") || nzchar(column$unit)) {
    return(FALSE)
  }
  value <- whole_numbers(column)
  if (is.null(value) || numbers_rows(column)) {
    return(FALSE)
  }
  # A stress has levels, which several rows share.
  large <- value[value > 3]
  (1 %in% value || grouped && column$name != "weight") && length(unique(value)) > 1L &&
    sum(duplicated(large)) <= length(large) / 3 && (length(large) > 0L || grouped || mean(value == 1) > 0.5)
}

#' Find the status by its header or its words, or else among the failure modes
#' @inheritParams role_candidates
#' @noRd
add_status_role <- function(roles, columns) {
  roles <- add_role("status", roles, columns)
  # Intervals show by themselves which units survived.
  if (any(c("status", "lower", "mode") %in% names(roles))) {
    return(roles)
  }
  others <- setdiff(seq_along(columns), roles)
  worded <- Filter(function(i) holds_status_words(columns[[i]]), others)
  if (length(worded) > 0L) {
    return(add_role("status", roles, columns, worded))
  }
  names_survivors <- function(i) any(is_survivor_mode(columns[[i]]$text, surely = TRUE))
  add_role("mode", roles, columns, Filter(names_survivors, role_candidates("mode", roles, columns)))
}

#' Find the columns of a table of lots or read-outs
#' @inheritParams role_candidates
#' @noRd
add_readout_roles <- function(roles, columns) {
  headers <- column_headers(columns)
  timed <- !is.na(header_numbers(headers$header)) & is_time_unit(header_number_units(headers$header))
  if (!"rejects" %in% names(roles) && any(timed)) {
    roles <- c(roles, stats::setNames(which(timed), rep("rejects", sum(timed))))
  }
  rejects <- roles[names(roles) == "rejects"]
  fractions <- length(rejects) > 0L && all(vapply(columns[rejects], holds_any, NA, is_fraction))
  roles <- add_needed_roles(c(if (!fractions) "tested", "rejects"), roles, columns)
  if (length(rejects) > 1L || "time" %in% names(roles)) {
    return(roles)
  }
  roles <- add_role("time", roles, columns, time_candidates(roles, columns))
  if (!"time" %in% names(roles) && !any(timed[rejects])) {
    # A life table gives both ends of each interval.
    roles <- add_role("time", roles, columns, role_candidates("upper", roles, columns))
    roles <- add_role("lower", add_needed_roles("time", roles, columns), columns)
  }
  roles
}

#' Find the columns of lives that stress levels head, and any column of statuses beside each
#' @inheritParams role_candidates
#' @inheritParams assign_roles
#' @noRd
add_level_roles <- function(roles, columns, request) {
  headers <- column_headers(columns)
  plain <- list(words = snake_case(gsub("[0-9]+.*", "", headers$words)), unit = headers$unit)
  statuses <- which(has_role(plain, "status") | vapply(columns, holds_status_words, NA))
  numbering <- seq_along(columns) == 1L & !grepl("[0-9]", headers$header) & numbers_rows(columns[[1L]])
  levels <- setdiff(which(headers$timed & !numbering), statuses)
  if (length(levels) == 0L) abort_input("No column holds lives. Check `across` and `text`.")
  if (isFALSE(request$status)) statuses <- integer()
  if (length(statuses) > 0L && !identical(statuses, levels + 1L)) {
    abort_input(
      "With `across`, each column of times has its statuses just to its right, or none has: see ",
      show_column(columns[[statuses[1L]]]), ". Mark survivors as in 5000+, or give `status = FALSE`."
    )
  }
  stats::setNames(c(levels, statuses), rep(c("level", "status"), c(length(levels), length(statuses))))
}

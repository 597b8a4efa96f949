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
  roles <- if (!is.null(request$across)) {
    level_roles(columns, request)
  } else if (!is.null(c(request$tested, request$rejects))) {
    add_readout_roles(roles, columns)
  } else {
    add_unit_roles(roles, columns, request)
  }
  if (!is.null(request$failed) && !any(c("status", "mode") %in% names(roles))) {
    abort_input("`failed` is given, but no column is the status. Name it with `status`.")
  }
  roles
}

#' Find the roles of a table with a row for each unit, or each group of identical units
#' @inheritParams role_candidates
#' @inheritParams assign_roles
#' @noRd
add_unit_roles <- function(roles, columns, request) {
  if (is.null(c(request$status, request$failed)) && !isFALSE(request$count)) {
    check_lot_table(roles, columns)
  }
  if (!"time" %in% names(roles)) roles <- add_life_roles(roles, columns, request)
  if (is.null(request$count)) roles <- add_count_role(roles, columns)
  if (is.null(request$status)) roles <- add_status_role(roles, columns)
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
  if (length(found) == 0L) found <- which(is_requested(headers, wanted))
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
      "Choose one with ", code(role),
      if (role == "time") " or, if they are levels side by side, give `across`", "."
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
      abort_input("This table needs ", enumerate(code(needed)), ". Give ", code(role), " too.")
    }
  }
  roles
}

#' Give one role to several columns
#' @param role `character(1)`.
#' @param positions `integer`.
#' @noRd
several_roles <- function(role, positions) stats::setNames(positions, rep(role, length(positions)))

#' Which of some columns hold a cell of a kind?
#' @param positions `integer`.
#' @inheritParams assign_roles
#' @param test A `function` of text.
#' @noRd
holding <- function(positions, columns, test) {
  positions[vapply(columns[positions], holds_any, NA, test)]
}

#' Find the counts
#' @inheritParams role_candidates
#' @noRd
add_count_role <- function(roles, columns) {
  candidates <- role_candidates("count", roles, columns)
  sure <- Filter(function(i) columns[[i]]$name != "n" || !numbers_rows(columns[[i]]), candidates)
  if (length(sure) == 0L) {
    others <- setdiff(seq_along(columns), roles)
    # Beside cycles, a frequency is more likely theirs.
    cyclic <- any(has_word(column_headers(columns[roles])$words, "k?cycles|reversals|2?n_?f?"))
    grouped <- "lower" %in% names(roles)
    sure <- Filter(function(i) (grouped || !cyclic) && is_frequency(columns[[i]], grouped), others)
    if (length(sure) == 0L) lapply(columns[others], check_count_header)
  }
  add_role("count", roles, columns, sure)
}

#' Does a column number the rows, from the top or within each group?
#' @param column A column.
#' @param first `numeric(1)` or `NULL`: the number that it must start from, and never return to.
#' @noRd
numbers_rows <- function(column, first = 1) {
  size <- length(column$rows)
  value <- rough_numbers(take_cells(column, seq_len(min(size, 1000L))))
  onward <- diff(value) == 1
  restarts <- is.null(first) & value[-1L] == 1
  size > 2L && isTRUE(all(value[1L] == first, onward | restarts, mean(onward) > 0.6))
}

#' Does a column hold counts under the header of JMP and Minitab, which a stress may also have?
#' @param column A column.
#' @param grouped `logical(1)`: are the rows intervals, which mostly come with counts?
#' @noRd
is_frequency <- function(column, grouped) {
  named <- column$name %in% c("freq", "frequency", "weight") & !nzchar(column$unit)
  value <- if (named) whole_numbers(column)
  if (length(unique(value)) < 2L || numbers_rows(column)) {
    return(FALSE)
  }
  # A stress has a few levels, which several rows share. Counts are mostly 1, or differ.
  large <- value[value > 3]
  varied <- length(large) > 0L & sum(duplicated(large)) <= length(large) / 3
  ones <- mean(value == 1)
  if (grouped && column$name != "weight") varied | ones > 0 else varied & ones > 0 | ones > 0.5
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

#' Find the columns of lives that stress levels head, and any column of statuses beside each
#' @inheritParams assign_roles
#' @noRd
level_roles <- function(columns, request) {
  headers <- column_headers(columns)
  statuses <- which(names_level_status(headers) | vapply(columns, holds_status_words, NA))
  numbering <- !grepl("[0-9]", headers$header[1L]) && numbers_rows(columns[[1L]])
  levels <- setdiff(which(headers$timed), c(statuses, if (numbering) 1L))
  if (length(levels) == 0L) abort_input("No column holds lives. Check `across` and `text`.")
  if (isFALSE(request$status)) statuses <- integer()
  if (length(statuses) > 0L && !identical(statuses, levels + 1L)) {
    abort_input(
      "With `across`, each column of times has its statuses just to its right, or none has: see ",
      show_column(columns[[statuses[1L]]]), ". Mark survivors as in 5000+ and delete it, or give ",
      "`status = FALSE`."
    )
  }
  c(several_roles("level", levels), several_roles("status", statuses))
}

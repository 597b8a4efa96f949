# Which column is the time, the status and the count. A doubt stops the reading, since a status or
# a count that is passed over changes every estimate.

#' Give columns their roles
#' @param columns `list`: from `grid_columns()`.
#' @param request `list`: the arguments of `read_alt()`.
#' @return A named `integer`: the positions in `columns` of `time`, or `lower` and `upper`, and of
#'   `status` and `count` where there are such.
#' @noRd
assign_roles <- function(columns, request) {
  named <- Filter(is.character, request[c("time", "lower", "upper", "status", "count")])
  roles <- vapply(names(named), function(role) find_named_column(named[[role]], columns, role), 1L)
  if (anyDuplicated(roles)) {
    twice <- names(roles)[roles == roles[anyDuplicated(roles)]]
    abort_input(enumerate(code(twice)), " name the same column. Give each its own.")
  }
  if (!"time" %in% names(roles)) roles <- add_response_roles(roles, columns, request)
  if (is.null(request$count)) roles <- add_count_role(roles, columns)
  if (is.null(request$status)) roles <- add_status_role(roles, columns)
  if (is.null(request$count) && !"count" %in% names(roles)) check_unused_counts(roles, columns)
  if (!is.null(request$failed) && !"status" %in% names(roles)) {
    abort_input("`failed` is given, but no column is the status. Name it with `status`.")
  }
  roles
}

#' The headers of columns, as `parse_headers()` gives them
#' @param columns `list`: from `grid_columns()`.
#' @noRd
column_headers <- function(columns) {
  parts <- c(header = "header", name = "name", unit = "unit")
  lapply(parts, function(part) vapply(columns, `[[`, "", part))
}

#' The position of the column that an argument names
#' @param wanted `character(1)`: its header as written, or else in any case or without its unit.
#' @param columns `list`: from `grid_columns()`.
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
#' @param roles A named `integer`: the roles so far.
#' @param columns `list`: from `grid_columns()`.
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
      "Choose one with ", code(role), " or, if they are groups side by side, stack them in one ",
      "table with a column for the stress."
    )
  }
  if (length(candidates) == 1L) roles[role] <- candidates
  roles
}

#' Find the time, or the two ends of the intervals
#' @inheritParams role_candidates
#' @param request `list`: the arguments of `read_alt()`.
#' @noRd
add_response_roles <- function(roles, columns, request) {
  if (is.null(c(request$lower, request$upper))) {
    # Dates and times of day are no candidates while another column has numbers.
    found <- lapply(c(time = "time", lower = "lower", upper = "upper"), role_candidates,
      roles = roles, columns = columns
    )
    numeric <- function(i) any(looks_like_life(utils::head(columns[[i]]$text, 1000L)))
    times <- Filter(numeric, found$time)
    if (!prefers_interval(found, times, columns, request)) {
      roles <- add_role("time", roles, columns, if (length(times) > 0L) times else found$time)
      if (!"time" %in% names(roles)) abort_input("No column is left for the time. Give `time`.")
      return(roles)
    }
  }
  for (end in setdiff(c("lower", "upper"), names(roles))) {
    roles <- add_role(end, roles, columns)
    if (!end %in% names(roles)) {
      abort_input("An interval needs two columns. Name the other with ", code(end), ".")
    }
  }
  roles
}

#' Do the headers describe inspection intervals rather than a time?
#' @param found `list`: the candidates for `time`, `lower` and `upper`.
#' @param times `integer`: the candidates for `time` that hold numbers.
#' @inheritParams add_response_roles
#' @noRd
prefers_interval <- function(found, times, columns, request) {
  if (length(found$lower) == 0L || length(found$upper) == 0L) {
    return(FALSE)
  }
  headers <- column_headers(columns)
  times <- setdiff(times, found$upper)
  # "Start" and "end" may also be when a unit joined the test and left it.
  explicit <- any(grepl("lower|left|inspect|interval", headers$name[found$lower]))
  has_status <- is.character(request$status) || any(has_role(headers, "status"))
  unclear <- if (length(times) > 0L) explicit else has_status && !explicit
  if (unclear) {
    abort_input(
      "It is unclear whether ", show_column(columns[[found$lower[1L]]]), " and ",
      show_column(columns[[found$upper[1L]]]), " are inspections between which units failed. ",
      "If so, name them with `lower` and `upper`. If not, name the life's column with `time`."
    )
  }
  length(times) == 0L
}

#' Find the counts, and refuse a column that may or may not hold them
#' @inheritParams role_candidates
#' @noRd
add_count_role <- function(roles, columns) {
  numbers_rows <- function(column) {
    length(column$text) > 2L && identical(column$text, as.character(seq_along(column$text)))
  }
  candidates <- role_candidates("count", roles, columns)
  sure <- Filter(function(i) columns[[i]]$name != "n" || !numbers_rows(columns[[i]]), candidates)
  roles <- add_role("count", roles, columns, sure)
  if ("count" %in% names(roles)) {
    return(roles)
  }
  pattern <- paste0(
    "^(freq|frequency|weights?|wt|units|num|number|cnt|failures|tested|multiplicity|",
    "(group|sample)_size|",
    "(n|no|num|number)_?(of_)?(fail[a-z]*|tested))$"
  )
  for (column in columns[-roles]) {
    doubtful <- grepl(pattern, column$name) & !is_stress_unit(column$unit) &
      all(grepl("^[0-9., ]*$", column$text)) & !numbers_rows(column)
    if (doubtful) {
      tallied <- grepl("fail|tested|size", column$name)
      abort_doubtful(column, "counts of identical units", "count", if (tallied) readout_remedy)
    }
  }
  roles
}

readout_remedy <- paste(
  " If the rows give the numbers found failed at each read-out, write them as intervals with",
  "counts, and add the survivors: see \"Read-outs\" in ?read_alt."
)

#' Is the life's header unknown? The others may then be too, as in another language
#' @inheritParams role_candidates
#' @noRd
has_unknown_headers <- function(roles, columns) {
  role <- intersect(c("time", "lower"), names(roles))[1L]
  !has_role(column_headers(columns[roles[[role]]]), role)
}

#' Warn of a column that looks like counts, before every row is taken for one unit
#' @inheritParams role_candidates
#' @noRd
check_unused_counts <- function(roles, columns) {
  least_share <- if (has_unknown_headers(roles, columns)) 0.2 else 0.6
  is_known <- function(column) is_label_name(column$name) || is_stress_unit(column$unit)
  for (column in Filter(Negate(is_known), columns[-roles])) {
    ones <- mean(column$text == "1")
    if (ones > least_share && ones < 1 && all(grepl("^[1-9][0-9]*$", column$text))) {
      warn(
        "accelife_suspect_input", "Every row is read as one unit, but ", show_column(column),
        " could hold counts. If it does, name it with `count`. If not, give `count = FALSE`."
      )
    }
  }
}

#' Find the status by its header or its words, and refuse a column that may hold it
#' @inheritParams role_candidates
#' @noRd
add_status_role <- function(roles, columns) {
  roles <- add_role("status", roles, columns)
  # Intervals show by themselves which units survived.
  if (any(c("status", "lower") %in% names(roles))) {
    return(roles)
  }
  others <- setdiff(seq_along(columns), roles)
  worded <- Filter(function(i) holds_status_words(columns[[i]]), others)
  roles <- add_role("status", roles, columns, worded)
  if (length(worded) == 0L && !any(marks_survivor(columns[[roles[["time"]]]]$text))) {
    unknown <- has_unknown_headers(roles, columns)
    for (column in columns[others]) check_unused_status(column, unknown)
  }
  roles
}

#' Ask whether a column has a role
#' @param column `list`: from `grid_columns()`.
#' @param what `character(1)`: what it may hold.
#' @param role `character(1)`: the argument that settles it.
#' @param remedy `character(1)` or `NULL`: a further sentence.
#' @noRd
abort_doubtful <- function(column, what, role, remedy = NULL) {
  abort_input(
    "It is unclear whether ", show_column(column), " holds ", what, ". If so, name it with ",
    code(role), ". If not, give `", role, " = FALSE`.", remedy
  )
}

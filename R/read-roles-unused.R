# Every column is a role, a stress or a label. A header in another language cannot say which, so a
# column without a role is judged by its cells too: could it be a status, or counts?

#' Speak up about each column without a role that could change the fit
#' @param roles Roles.
#' @param columns `list`: from `table_columns()`.
#' @param request `list`: the arguments of `read_alt()`.
#' @param response `list`: what the layout has read.
#' @noRd
check_unused_columns <- function(roles, columns, request, response) {
  others <- columns[-roles]
  lacks <- function(role) is.null(request[[role]]) && !any(c(role, "rejects") %in% names(roles))
  survivors <- if (is.null(response$upper)) min(response$status) == 0L else max(response$upper) == Inf
  no_status <- lacks("status") && !survivors && !"mode" %in% names(roles)
  # A column that only repeats these says nothing of stress.
  known <- c(columns[roles[names(roles) == "status"]], Filter(names_stress, others))
  for (column in others) {
    if (no_status && could_be_status(column, "lower" %in% names(roles))) {
      warn_of_role(column, "a failure", "be a status", "status")
    } else if (lacks("count") && !"level" %in% names(roles) && could_be_counts(column, known)) {
      warn_of_role(column, "one unit", "hold counts", "count")
    } else if (is.null(request$time) && "time" %in% names(roles)) {
      check_unused_start(column, others)
    }
  }
  if (no_status && !is.null(response$time)) check_tied_end(response)
}

#' Warn that a column could have a role
#' @param column A column.
#' @param reading,could `character(1)`: what a row is read as, and what the column could do.
#' @param role `character(1)`: the argument that settles it.
#' @noRd
warn_of_role <- function(column, reading, could, role) {
  warn(
    "accelife_suspect_input", "Every row is read as ", reading, ", but ", show_column(column),
    " could ", could, ". If so, name it with ", code(role), ". If not, give `", role, " = FALSE`."
  )
}

#' Refuse a column that very likely has a role
#' @inheritParams warn_of_role
#' @param what `character(1)`: what it may hold.
#' @param remedy `character(1)` or `NULL`: a further sentence.
#' @noRd
abort_doubtful <- function(column, what, role, remedy = NULL) {
  abort_input(
    "It is unclear whether ", show_column(column), " holds ", what, ". If so, name it with ",
    code(role), ". If not, give `", role, " = FALSE`.", remedy
  )
}

readout_remedy <- paste(
  " If the rows are lots or read-outs, name the columns of the units `tested` and of their",
  "`rejects`: see \"Read-outs\" in ?read_alt."
)

#' Does a column's header say what it is: a stress, a group of units, a label or another time?
#' @param column A column.
#' @noRd
has_known_header <- function(column) {
  label <- is_label_name(column$words) && !is_note_name(column$name) && !has_role(column, "mode")
  label || names_stress(column) || names_group(column) || is_time_unit(column$unit) ||
    any(vapply(c("time", "start", "end"), has_role, NA, headers = column))
}

#' Could a column be a status? Refuses one whose header or words say that it is
#' @param column A column.
#' @param intervals `logical(1)`: do the rows hold intervals, which need no status?
#' @noRd
could_be_status <- function(column, intervals) {
  if (!is.null(column$number)) {
    return(FALSE)
  }
  text <- column$text
  # Identifiers, numbers and dates have digits. A status has none, unless it is a small code.
  words <- status_key(text[!grepl("[0-9]", text, perl = TRUE) | grepl("\\pL{2} \\pL", text, perl = TRUE)])
  codes <- if (length(text) <= 20L) status_key(text)
  named <- grepl("(^|_)(cens|susp|surviv|status|failed|failures)", column$name)
  worded <- any(words %in% setdiff(survivor_words, c("s", "c", "p", "ok", "right"))) ||
    any(grepl("\\b(censored|suspended|survived|still running|no failure)\\b", words))
  if ((named || worded) && !intervals) abort_doubtful(column, "the status", "status")
  if (named || worded || column$as_text) {
    return(named || worded)
  }
  answers <- length(codes) == 2L && !anyNA(yes_or_no(codes)) || setequal(codes, c("f", "s"))
  if (has_known_header(column)) {
    return(answers && !names_stress(column) && !names_group(column))
  }
  whole <- length(codes) > 0L && all(grepl("^(-?[0-9]|)$", codes)) && !numbers_rows(column, NULL)
  coded <- whole && (any(c("0", "") %in% codes) || all(codes %in% c(-1, 1, 2)) && length(codes) > 1L)
  # Letters that never repeat are labels, and one word throughout tells no rows apart.
  lettered <- length(text) == length(column$rows) && length(text) > 2L && all(nchar(text) == 1L)
  coded || any(nzchar(words)) && length(text) > 1L && !lettered
}

#' A column's values, if all are whole numbers from 0 up; or else `NULL`
#' @param column A column.
#' @noRd
whole_numbers <- function(column) {
  sample <- utils::head(column$number, 100L)
  digits <- "^[0-9]{1,3}([,.' ]?[0-9]{3})*([.,]0{1,2})?$"
  if (any(sample %% 1 != 0, na.rm = TRUE) || !all(grepl(digits, column$text, perl = TRUE))) {
    return(NULL)
  }
  value <- rough_numbers(column)
  if (isTRUE(all(value >= 0 & value == round(value)))) value
}

#' Could a column hold counts? Refuses one whose header says that it may
#' @param column A column.
#' @param known A `list` of columns: the status and the stresses.
#' @noRd
could_be_counts <- function(column, known) {
  named <- grepl(paste0(
    "^(freq|frequency|weights?|wt|units|num|number|cnt|failures|tested|multiplicity|",
    "(group|sample)_size|(n|no|num|number)_?(of_)?(fail[a-z]*|tested))$"
  ), column$name) && !is_stress_unit(column$unit)
  if (named && all(grepl("^[0-9., ]*$", column$text)) && !numbers_rows(column)) {
    tallied <- grepl("fail|tested|size", column$name)
    abort_doubtful(column, "counts of identical units", "count", if (tallied) readout_remedy)
  }
  if (column$as_text || has_known_header(column) || has_role(column, "mode")) {
    return(FALSE)
  }
  # Some labs leave the count empty where it is 1.
  value <- whole_numbers(with_text(column, replace(column$text, is_blank(column$text), "1")))
  if (is.null(value) || max(value) <= 1) {
    return(FALSE)
  }
  numbering <- (column$position == 1L || length(value) > 4L) && numbers_rows(column, NULL)
  !numbering && !has_stress_levels(value, known)
}

#' Do whole numbers look like the set points of a stress that no other column gives?
#' @param value `numeric`.
#' @inheritParams could_be_counts
#' @noRd
has_stress_levels <- function(value, known) {
  levels <- unique(value)
  shared <- all(tabulate(match(value, levels)) > 1L)
  follows <- function(column) {
    !is.null(column$index) && length(column$text) < length(value) &&
      all(value == value[match(column$index, column$index)])
  }
  min(levels) > 2 && length(levels) > 1L && (shared || all(levels %% 5 == 0)) &&
    !any(vapply(known, follows, NA))
}

#' Warn of a lone column that says when units joined the test, or were last seen working
#' @param column A column.
#' @param others `list`: all the columns without a role.
#' @noRd
check_unused_start <- function(column, others) {
  starts <- has_role(column, "lower") && !any(vapply(others, has_role, NA, "upper"))
  if (starts && !holds_any(column, looks_like_duration) && any(rough_numbers(column) > 0, na.rm = TRUE)) {
    warn(
      "accelife_suspect_input", "Lives are counted from 0, and ", show_column(column), " is not ",
      "used. If that is right, name the column of lives with `time`. If not, give `start` and ",
      "`end`, or `lower` and `upper`."
    )
  }
}

#' Warn if nothing marks a survivor, yet several units share the longest time, as survivors do
#' @param response `list`: times that are all read as failures.
#' @noRd
check_tied_end <- function(response) {
  last <- response$time == max(response$time)
  units <- if (is.null(response$count)) sum(last) else sum(response$count[last])
  if (units > 2L) {
    warn(
      "accelife_suspect_input", "Every row is read as a failure, but ", format_count(units),
      " units share the longest time. If they survived, name a column with `status` or write + ",
      "after their time. If they failed, give `status = FALSE`."
    )
  }
}

#' Speak up about a table that may give the units tested and their rejects, and not a status
#' @inheritParams check_unused_columns
#' @noRd
check_lot_table <- function(roles, columns, request) {
  found <- lapply(c(tested = "tested", rejects = "rejects"), function(role) {
    candidates <- c(if (role == "tested") roles[names(roles) == "count"], role_candidates(role, roles, columns))
    Filter(function(i) !is.null(whole_numbers(columns[[i]])), candidates)[1L]
  })
  if (anyNA(found) || isFALSE(request$count)) {
    return(invisible())
  }
  tested <- columns[[found$tested]]
  rejects <- columns[[found$rejects]]
  size <- whole_numbers(tested)
  failed <- whole_numbers(rejects)
  # Units that fail at the very same time are few, beside those that survive together.
  most <- max(size[failed > 0], 0)
  crowded <- most > 1 && (most >= max(size) / 2 || most >= 5 && tested$name != "count")
  statuses <- role_candidates("status", roles, columns)
  as_status <- found$rejects %in% statuses && max(failed) <= 1
  if (any(failed > size) || numbers_rows(tested) || as_status && !crowded) {
    return(invisible())
  }
  doubt <- paste0(
    "The rows may be lots or read-outs, in which ", show_column(rejects), " counts the failures ",
    "among the units of ", show_column(tested), ". If so, give `tested = ", show_cells(tested$header),
    ", rejects = ", show_cells(rejects$header), "`: see \"Read-outs\" in ?read_alt. If all the ",
    "units of a row share one fate, name the columns with `status` and `count`."
  )
  readable <- has_role(tested, "count") && (as_status || length(setdiff(statuses, found$rejects)) > 0L)
  if (readable) warn("accelife_suspect_input", doubt) else abort_input(doubt)
}

#' Warn of a start and an end that are read as inspections, and could be readings of a meter
#' @param ends A `list` of the two columns.
#' @param response `list`: the intervals.
#' @noRd
check_meter_readings <- function(ends, response) {
  if (!has_word(ends[[1L]]$words, "start|begin") || has_word(ends[[1L]]$words, "interval|inspection")) {
    return(invisible())
  }
  lower <- response$lower
  upper <- response$upper
  # Inspections follow a schedule, which several units share. A meter is read at every start.
  chained <- any(lower[lower < upper] %in% upper)
  shared <- !is.null(response$count) || max(upper) == Inf || anyDuplicated(upper) > 0L
  exact <- any(lower == upper)
  if (!(any(is_blank(ends[[1L]]$text)) || exact || chained && shared)) {
    warn("accelife_suspect_input", two_times_doubt(ends), " They are read as inspections.")
  }
}

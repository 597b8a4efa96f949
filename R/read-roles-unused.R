# Every column is a role, a stress or a label. A header in another language cannot say which, so a
# column without a role is judged by its cells too: could it be a status, or counts?

#' Speak up about the columns without a role that could change the fit
#' @param given A `list` of columns, named by role.
#' @param others A `list` of the columns without a role.
#' @param request `list`: the arguments of `read_alt()`.
#' @param response `list`: what the layout has read.
#' @noRd
check_unused_columns <- function(given, others, request, response) {
  lacks <- function(role, rivals) is.null(request[[role]]) & !any(c(role, rivals) %in% names(given))
  statuses <- logical(length(others))
  if (lacks("status", c("mode", "rejects", "level"))) {
    statuses <- check_unused_statuses(given, others, response)
  }
  if (lacks("count", c("level", "rejects"))) {
    known <- c(given[names(given) == "status"], Filter(names_stress, others))
    counts <- Filter(function(x) could_be_counts(x, known), others[!statuses])
    warn_of_role(counts, "one unit", "hold counts", "count")
  }
  if ("time" %in% names(given)) {
    if (is.null(request$time)) check_unused_start(given$time, others)
  } else if ("rejects" %in% names(given)) {
    check_unused_readouts(others)
  } else if (lacks("status", "rejects") && "level" %in% names(given) && !has_survivors(response)) {
    check_tied_end(response)
  }
}

#' Speak up about signs of survivors, in a table without a column of statuses
#' @inheritParams check_unused_columns
#' @return `logical`: which of `others` could be the status.
#' @noRd
check_unused_statuses <- function(given, others, response) {
  if (has_survivors(response)) {
    # Marks or open ends show them, though perhaps not all.
    failed <- is_failure(response)
    for (column in Filter(function(x) !has_known_header(x), others)) {
      hinted <- failed & by_row(column, hints_at_survival(column$text))
      if (any(hinted)) warn_of_hints(column, hinted, "Mark it as one, or give `status = FALSE`")
    }
    return(logical(length(others)))
  }
  statuses <- vapply(others, could_be_status, NA, intervals = "lower" %in% names(given))
  warn_of_role(others[statuses], "a failure", "be a status", "status")
  if (!any(statuses)) check_tied_end(response, given[["end"]])
  statuses
}

#' Which rows of a response are failures?
#' @inheritParams check_unused_columns
#' @noRd
is_failure <- function(response) {
  if (is.null(response$upper)) response$status == 1L else response$upper < Inf
}

#' Did any unit survive?
#' @inheritParams check_unused_columns
#' @noRd
has_survivors <- function(response) {
  if (is.null(response$upper)) min(response$status) == 0L else max(response$upper) == Inf
}

#' Warn that some columns could have a role, if there are any
#' @param columns A `list` of columns.
#' @param reading,could `character(1)`: what a row is read as, and what a column could do.
#' @param role `character(1)`: the argument that settles it.
#' @noRd
warn_of_role <- function(columns, reading, could, role) {
  if (length(columns) > 0L) {
    warn(
      "accelife_suspect_input", "Every row is read as ", reading, ", but ",
      show_columns(columns, "or"), " could ", could, ". If so, name it with ", code(role),
      ". If not, give `", role, " = FALSE`."
    )
  }
}

#' Refuse a column that very likely has a role
#' @param column A column.
#' @param what `character(1)`: what it may hold.
#' @inheritParams warn_of_role
#' @param remedy `character(1)` or `NULL`: a further sentence.
#' @noRd
abort_doubtful <- function(column, what, role, remedy = NULL) {
  abort_input(
    "It is unclear whether ", show_column(column), " holds ", what, ". If so, name it with ",
    code(role), ". If not, give `", role, " = FALSE`.", remedy
  )
}

#' Does a column's header say what it is: a stress, a group of units, a label or another time?
#' @param column A column.
#' @noRd
has_known_header <- function(column) {
  label <- is_label_name(column$words) & !is_note_name(column$name) & !has_role(column, "mode")
  doubts <- paste0(
    "size|count|qty|quantity|units|samples|(n|no|num|number)_(in|of|per)|",
    "result|check|outcome|verdict|state|description|at_end"
  )
  lives <- vapply(c("time", interval_roles, log_roles), has_role, NA, headers = column)
  timed <- any(lives, is_time_unit(column$unit))
  (label | timed | names_stress(column) | names_group(column)) & !has_word(column$words, doubts)
}

#' Could a column be a status? Refuses one whose header or words say that it is
#' @param column A column.
#' @param intervals `logical(1)`: do the rows hold intervals, which need no status?
#' @noRd
could_be_status <- function(column, intervals) {
  # Identifiers, numbers and dates have digits, and at most one word. Codes are few, and repeat.
  few <- length(column$text) <= min(3L, length(column$rows) - 1L)
  prose <- !grepl("[0-9]", column$text, perl = TRUE) | is_note_name(column$name) |
    grepl(if (few) "^\\pL" else "\\pL{2}.* \\pL{2}", column$text, perl = TRUE)
  words <- setdiff(status_key(column$text[prose]), "")
  says_so <- grepl("(^|_)(cens|susp|surviv|status|failed|failures)", column$name) ||
    any(words %in% setdiff(survivor_words, c("s", "c", "p", "ok", "right", "ro"))) ||
    any(grepl("\\b(censored|suspended|survived|still running|no failure)\\b", words))
  if (says_so && !intervals) abort_doubtful(column, "the status", "status")
  says_so || !column$as_text && is.null(column$number) && sorts_rows_as_status(column, words)
}

#' Do a column's cells sort the rows as a status would, with no header to say otherwise?
#' @param column A column.
#' @param words `character`: those of its texts that are words.
#' @noRd
sorts_rows_as_status <- function(column, words) {
  text <- column$text
  codes <- if (length(text) <= 20L) unique(status_key(text))
  # A date of failure, for example, is empty for a survivor.
  gaps <- any(is_blank(text)) && length(text) > 1L && !holds_measurements(column)
  if (has_known_header(column)) {
    answers <- length(codes) == 2L & !anyNA(yes_or_no(codes)) | setequal(codes, c("f", "s"))
    arms <- has_word(column$words, "accel[a-z]*|stress|group|treat[a-z]*")
    return(answers & !arms | gaps & has_word(column$words, "fail[a-z]*"))
  }
  small <- length(codes) > 0L & all(grepl("^(-?[0-9])?$", codes))
  coded <- small & (any(c("0", "") %in% codes) | all(codes %in% c(-1, 1, 2)) & length(codes) > 1L)
  # Letters that never repeat are labels, and one word throughout tells no rows apart.
  lettered <- length(text) == length(column$rows) & length(text) > 2L & all(nchar(words) == 1L)
  worded <- length(words) > 0L & length(text) > 1L & !lettered
  gaps || worded || coded && !numbers_rows(column, NULL)
}

#' A column's values, if all are whole numbers from 0 up; or else `NULL`
#' @param column A column.
#' @noRd
whole_numbers <- function(column) {
  digits <- "^(?!0[0-9])[0-9]{1,3}([,.' ]?[0-9]{3})*([.,]0{1,2})?$"
  fractional <- any(utils::head(column$number, 100L) %% 1 != 0, na.rm = TRUE)
  if (fractional || !all(grepl(digits, column$text, perl = TRUE))) {
    return(NULL)
  }
  value <- rough_numbers(column)
  if (isTRUE(all(value >= 0 & value == round(value)))) value
}

#' Refuse a column of numbers whose header may mean counts, and may not
#' @param column A column.
#' @noRd
check_count_header <- function(column) {
  pattern <- paste0(
    "^(freq|frequency|weights?|wt|units|num|number|cnt|failures|tested|multiplicity|",
    "(group|sample)_size|(n|no|num|number)_?(of_)?(fail[a-z]*|tested))$"
  )
  named <- grepl(pattern, column$name) && !is_stress_unit(column$unit)
  if (named && all(grepl("^[0-9., ]*$", column$text)) && !numbers_rows(column)) {
    tallied <- grepl("fail|tested|size", column$name)
    abort_doubtful(column, "counts of identical units", "count", if (tallied) readout_remedy)
  }
}

#' Could a column hold counts?
#' @param column A column.
#' @param known A `list` of columns: the status and the stresses.
#' @noRd
could_be_counts <- function(column, known) {
  size <- length(column$rows)
  # "Sample" may be its size, if it does not tell the rows apart.
  sized <- column$name %in% c("sample", "dut") & length(column$text) %in% seq_len(size %/% 2L)
  accounted <- column$as_text | has_known_header(column) & !sized | has_role(column, "mode")
  # Three counts may run 1, 2, 3 by chance.
  may_number <- column$position == 1L | size > 4L
  if (accounted || may_number && numbers_rows(column, NULL)) {
    return(FALSE)
  }
  # Some labs leave the count empty where it is 1.
  value <- whole_numbers(with_text(column, replace(column$text, is_blank(column$text), "1")))
  # Numbers that are all large are serial numbers, or measurements.
  sizes <- !is.null(value) && all(max(value) > 1, min(value) < 1e4, !sized | !1 %in% value)
  sizes && !are_set_points(value, known)
}

#' Do whole numbers look like the levels of a stress that no other column gives?
#' @param value `numeric`.
#' @inheritParams could_be_counts
#' @noRd
are_set_points <- function(value, known) {
  levels <- unique(value)
  shared <- all(tabulate(match(value, levels)) > 1L)
  follows <- function(column) {
    is.null(column$number) && length(column$text) < length(value) &&
      all(value == value[match(column$index, column$index)])
  }
  # Among counts, some are small.
  min(levels) >= 20 && length(levels) > 1L && (shared || all(levels %% 5 == 0)) &&
    !any(vapply(known, follows, NA))
}

#' Warn of a column that says when units joined the test or left it, beside the one read as life
#' @param time The column of lives.
#' @inheritParams check_unused_columns
#' @noRd
check_unused_start <- function(time, others) {
  headers <- column_headers(others)
  starts <- has_role(headers, "lower") | has_role(headers, "start") | is_last_inspection(headers)
  ends <- has_role(headers, "upper") | has_role(headers, "end")
  # With both beside it, the life is their difference.
  lone <- xor(any(starts), any(ends)) & (starts | ends & has_role(time, "start"))
  readings <- function(x) holds_any(x, looks_numeric) && any(rough_numbers(x) > 0, na.rm = TRUE)
  for (column in Filter(readings, others[lone])) {
    warn(
      "accelife_suspect_input", "Life is read from ", show_column(time), " alone, without ",
      show_column(column), ". If that is right, name it with `time`. If not, name the two with ",
      "`start` and `end`, or with `lower` and `upper`."
    )
  }
}

#' Warn if nothing marks a survivor, yet the longest time looks like the end of the test
#' @param response `list`: lives that are all read as failures.
#' @param end A column or `NULL`: in a log, survivors share their end and not their life.
#' @noRd
check_tied_end <- function(response, end = NULL) {
  last <- response$time == max(response$time, -Inf)
  if (!is.null(end)) last <- last | cell_text(end) == cell_text(end, which(last)[1L])
  units <- if (is.null(response$count)) sum(last) else sum(response$count[last])
  sign <- if (units > 2L) {
    shared <- if (is.null(end)) "longest time" else "end of the longest life"
    paste(format_count(units), "units share the", shared)
  } else if (any(response$time[last] %in% outer(c(1, 2, 5), 10^(6:9)))) {
    "the longest life is a round number, at which fatigue tests are stopped"
  }
  if (!is.null(sign)) {
    warn(
      "accelife_suspect_input", "Every row is read as a failure, but ", sign, ". To mark ",
      "survivors, name a column with `status` or write + after their time. If all failed, give ",
      "`status = FALSE`."
    )
  }
}

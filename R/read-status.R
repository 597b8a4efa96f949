# Which statuses mean a failure.

# Headers under which "yes" is a failure; a survivor; and either.
failure_header_pattern <- "status|state|event|delta|fail|failed|failure|dead|broken|uncensored"
survivor_header_pattern <- paste0(
  "(right_?)?(cens|censor|censored|censoring)|susp|suspended|suspension|survived|survivor|",
  "running|alive|run_?out|passed|pass"
)
status_header_pattern <- paste(
  failure_header_pattern, survivor_header_pattern, "result|outcome|[fsp]_(or_)?[fscp]",
  sep = "|"
)

failure_words <- c(
  "f", "fail", "failed", "failure", "dead", "died", "broken", "broke", "event", "exact",
  "uncensored", "not censored"
)
survivor_words <- c(
  "s", "c", "p", "+", "susp", "suspend", "suspended", "suspension", "cens", "censor", "censored",
  "right censored", "survived", "surviving", "survivor", "running", "still running", "alive",
  "working", "ok", "pass", "passed", "runout", "run out", "removed", "withdrawn", "unfailed",
  "no failure", "not failed", "did not fail", "right"
)

#' Reduce statuses to a form that can be compared
#' @param text `character`.
#' @noRd
status_key <- function(text) {
  key <- gsub("(?<=[a-z])[-_ ]+(?=[a-z])", " ", tolower(trimws(text)), perl = TRUE)
  key <- sub("^(-?[0-9]+)[.,]0*(e[+]?0+)?$", "\\1", key)
  replace(sub("(?<=[a-z])[.]$", "", key, perl = TRUE), is_blank(key), "")
}

#' Does a column hold nothing but words for failures and survivors?
#' @param column `list`: from `grid_columns()`.
#' @noRd
holds_status_words <- function(column) {
  keys <- setdiff(status_key(unique(column$text)), "")
  # Single letters alone could be anything, except for the usual pairs.
  usual <- any(nchar(keys) > 2L & keys != "right") ||
    setequal(keys, c("f", "s")) || setequal(keys, c("f", "c"))
  usual && all(keys %in% c(failure_words, survivor_words))
}

#' Speak up about a column that may be a status, before every row is taken for a failure
#' @param column `list`: from `grid_columns()`.
#' @param unknown `logical(1)`: the result of [has_unknown_headers()].
#' @noRd
check_unused_status <- function(column, unknown) {
  written <- status_key(unique(column$text))
  keys <- setdiff(written, "")
  by_name <- grepl("(^|_)(cens|susp|surviv|status|failed|failures)", column$name)
  by_words <- any(keys %in% setdiff(survivor_words, c("s", "c", "p", "ok", "right"))) ||
    any(grepl("\\b(censored|suspended|survived|still running|no failure)\\b", keys))
  if (by_name || by_words) abort_doubtful(column, "the status", "status")
  hints <- c(
    answers = length(keys) == 2L && !anyNA(yes_or_no(keys)),
    words = unknown && length(keys) == 2L && !any(looks_numeric(keys)),
    letters = length(keys) %in% 1:3 && any(keys %in% c("f", "s")),
    no_mode = grepl("mode|cause|mechanism", column$name) && any(written %in% c("", "none")),
    remark = any(grepl("\\b(stopped|removed|terminated|intact|not fail|no fail)", keys))
  )
  if (any(hints) && !grepl("accel|stress|group|treat", column$name)) {
    warn(
      "accelife_suspect_input", "Every row is read as a failure, but ", show_column(column),
      " could be a status. If it is, name it with `status`. If not, give `status = FALSE`."
    )
  }
}

#' Read answers as `TRUE`, `FALSE` or `NA`
#' @param keys `character`: from `status_key()`.
#' @noRd
yes_or_no <- function(keys) {
  answers <- c("1", "yes", "y", "true", "t", "0", "no", "n", "false", "f")
  rep(c(TRUE, FALSE), each = 5L)[match(keys, answers)]
}

#' Read a column of statuses
#' @param column `list`: from `grid_columns()`.
#' @param failed An atomic vector or `NULL`: the statuses that mean a failure.
#' @param settled `logical`: rows whose times show their status, so that the cell may be empty.
#' @param intervals `logical(1)`: do the rows hold inspection intervals?
#' @return `logical`: `TRUE` for a failure, and `NA` for an empty cell in a settled row.
#' @noRd
read_status <- function(column, failed, settled, intervals = FALSE) {
  values <- unique(column$text)
  index <- match(column$text, values)
  keys <- status_key(values)
  refuse_cells(column, is_error_value(values)[index], "the spreadsheet has no value. Mend it.")
  if (is.null(failed)) {
    meaning <- usual_status(keys, column, intervals)
  } else {
    meaning <- given_status(keys, column, failed)
  }
  unknown <- is.na(meaning)[index]
  empty <- !nzchar(keys)[index]
  refuse_cells(
    column, unknown & !empty, "a status is F/S, failed/suspended, yes/no or 1/0, in one style. ",
    "Correct it, or list the statuses that mean a failure in `failed`.",
    if (all(grepl("^[0-9]*$", keys)) && length(keys) > 2L) readout_remedy
  )
  refuse_cells(
    column, unknown & !settled, "every row needs a status. Fill it in or, if empty cells have a ",
    "meaning, list the statuses that mean a failure in `failed`."
  )
  readings <- vapply(intersect(c(TRUE, FALSE), meaning), function(is_failure) {
    same <- meaning %in% is_failure
    paste0(
      enumerate(show_cells(values[same]), "or"), " is a ",
      if (is_failure) "failure" else "survivor", " (", count_of(sum(same[index]), "row"), ")"
    )
  }, "")
  if (length(readings) > 0L) {
    note_reading("`status` is ", show_column(column), ": ", paste(readings, collapse = "; "), ".")
  }
  meaning[index]
}

#' The meaning of statuses, where the caller has listed the failures
#' @param keys `character`: from `status_key()`.
#' @inheritParams read_status
#' @noRd
given_status <- function(keys, column, failed) {
  meaning <- keys %in% status_key(as.character(failed))
  if (!any(meaning)) {
    abort_input(
      "`failed` matches nothing in ", show_column(column), ", which holds ",
      enumerate(show_cells(unique(column$text))), ". Give the statuses that mean a failure."
    )
  }
  # Where survivors have a word of their own, an empty cell is an omission.
  if (any(!meaning & nzchar(keys))) meaning[!meaning & !nzchar(keys)] <- NA
  meaning
}

#' The usual meaning of statuses, or `NA`
#' @param keys `character`: from `status_key()`.
#' @inheritParams read_status
#' @noRd
usual_status <- function(keys, column, intervals) {
  kinds <- if (intervals) c("interval", "interval censored", "left", "left censored")
  words <- rep(NA, length(keys))
  words[keys %in% c(failure_words, kinds)] <- TRUE
  words[keys %in% survivor_words] <- FALSE
  answers <- yes_or_no(keys)
  if (sum(!is.na(words)) >= sum(!is.na(answers))) {
    return(words)
  }
  yes <- if (anyNA(answers[nzchar(keys)])) TRUE else yes_means_failure(keys, column)
  if (is.na(yes)) {
    shown <- unique(column$text)[nzchar(keys)]
    abort_input(
      "It is unclear which status in ", show_column(column), " means a failure, since programs ",
      "differ. Say so with ", enumerate(code(paste("failed =", show_cells(shown))), "or"), "."
    )
  }
  answers == yes
}

#' Does 1, yes or true mean a failure under a column's header? `NA` if that is unclear
#' @inheritParams usual_status
#' @noRd
yes_means_failure <- function(keys, column) {
  says <- function(words, text = column$name) {
    grepl(paste0("(^|_)(", words, ")(_|$)"), text, perl = TRUE)
  }
  # A legend, as in "Status (0 = failed)", overrules convention. So does a negation.
  legend <- grepl("[01] ?[=:]|[=:] ?[01]", column$header)
  if (legend) {
    one_fails <- "(?i)1 ?[=:] ?(fail|event|dead)|fail[a-z]* ?[=:] ?1"
    return(if (grepl(one_fails, column$header, perl = TRUE)) TRUE else NA)
  }
  survival <- says(survivor_header_pattern)
  unclear <- c(
    says("no|not|ok|result|outcome"),
    says(survivor_header_pattern, snake_case(column$unit)),
    survival & (any(keys %in% c("0", "1")) | says("fail|failed|failure")),
    # F is "false" beside T, but "failed" beside "terminated".
    "f" %in% keys & says("status|state")
  )
  if (any(unclear)) NA else !survival
}

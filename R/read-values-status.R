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
  "no failure", "not failed", "did not fail", "right", "still working", "no fail", "unbroken",
  "not broken", "no fracture", "no break", "runouts", "ro", "dnf"
)
# Causes that name no failure mode, without their spaces. An initial or a side may well name one.
non_mode_keys <- c(
  "?", "-", "na", "n/a", "none", "unknown", "notknown", "notfound", "undetermined",
  gsub(" ", "", setdiff(survivor_words[nchar(survivor_words) > 2L], "right"), fixed = TRUE)
)
# Failures too, but beside no survivor they are only remarks.
damage_words <- c("fracture", "fractured", "rupture", "ruptured", "crack", "cracked", "break")
left_words <- c("left", "left censored", "left censoring")
inspection_words <- c(left_words, "interval", "interval censored")

#' Reduce statuses to a form that can be compared
#' @param text `character`.
#' @noRd
status_key <- function(text) {
  key <- gsub("(?<=[a-z])[-_ ]+(?=[a-z])", " ", tolower(trimws(text)), perl = TRUE)
  key <- sub("^(-?[0-9]+)[.,]0*(e[+]?0+)?$", "\\1", key)
  replace(sub("(?<=[a-z])[.]$", "", key, perl = TRUE), is_blank(key), "")
}

#' Does a column hold nothing but words for failures and survivors?
#' @param column A column.
#' @noRd
holds_status_words <- function(column) {
  if (length(column$text) > 100L || !is.null(column$number)) {
    return(FALSE)
  }
  keys <- setdiff(status_key(column$text), "")
  # Single letters could be anything, except for the usual pairs. Left and right could be sides.
  usual <- any(nchar(keys) > 2L & !keys %in% c("left", "right")) ||
    setequal(keys, c("f", "s")) || setequal(keys, c("f", "c"))
  beside_survivors <- if (any(keys %in% survivor_words)) c(damage_words, left_words)
  usual && all(keys %in% c(failure_words, survivor_words, beside_survivors))
}

#' The keys of a column of statuses, with the initials of the kinds of censoring written out
#' @param column A column.
#' @noRd
column_keys <- function(column) {
  keys <- status_key(column$text)
  kinds <- c(l = "left", r = "right", i = "interval", e = "exact", f = "failed")
  if ("l" %in% keys && all(keys %in% names(kinds))) unname(kinds[keys]) else keys
}

#' Read answers as `TRUE`, `FALSE` or `NA`
#' @param keys `character`: from `status_key()`.
#' @noRd
yes_or_no <- function(keys) {
  answers <- c("1", "yes", "y", "true", "t", "0", "no", "n", "false", "f")
  rep(c(TRUE, FALSE), each = 5L)[match(keys, answers)]
}

#' Read a column of statuses
#' @param column A column of text.
#' @param failed An atomic vector or `NULL`: the statuses that mean a failure.
#' @param settled `logical`: rows whose times show their status, so that the cell may be empty.
#' @param intervals `logical(1)`: do the rows hold inspection intervals?
#' @return `integer`: 1 for a failure, 0 for a survivor, `NA` for an empty cell in a settled row.
#' @noRd
read_status <- function(column, failed, settled, intervals = FALSE) {
  keys <- column_keys(column)
  refuse_text(column, is_error_value(column$text), "the spreadsheet has no value. Mend it.")
  meaning <- if (is.null(failed)) usual_status(keys, column) else given_status(column, failed)
  refuse_text(
    column, is.na(meaning) & nzchar(keys), "a status is F/S, failed/suspended, yes/no or 1/0, in ",
    "one style. Correct it, or list the statuses that mean a failure in `failed`.",
    if (all(grepl("^[0-9 /]*$", keys))) readout_remedy else " Name failure modes with `mode`."
  )
  refuse_text(
    column, !intervals & startsWith(keys, "interval") & meaning,
    "an interval has two ends. Name their columns with `lower` and `upper`."
  )
  if (anyNA(meaning)) {
    refuse_cells(
      column, by_row(column, is.na(meaning)) & !settled, "every row needs a status. Fill it in ",
      "or, if empty cells have a meaning, list the statuses that mean a failure in `failed`."
    )
  }
  note_status(column, meaning)
  by_row(column, as.integer(meaning))
}

#' Report which statuses are read as failures
#' @param column A column of text.
#' @param meaning `logical`: is each of its texts a failure?
#' @noRd
note_status <- function(column, meaning) {
  rows <- text_counts(column)
  readings <- vapply(intersect(c(TRUE, FALSE), meaning), function(failure) {
    same <- meaning %in% failure
    paste0(
      enumerate(show_cells(column$text[same]), "or"), " is a ",
      if (failure) "failure" else "survivor", " (", count_of(sum(rows[same]), "row"), ")"
    )
  }, "")
  if (length(readings) > 0L) {
    note_reading("`status` is ", show_column(column), ": ", paste(readings, collapse = "; "), ".")
  }
}

#' Which failure modes are words for a survivor?
#' @param text `character`: distinct modes.
#' @param surely `logical(1)`: leave out those that say only that there is no mode.
#' @noRd
is_survivor_mode <- function(text, surely = FALSE) {
  keys <- status_key(text)
  words <- keys %in% c(setdiff(survivor_words, "right"), if (!surely) c("none", "0"))
  short <- nchar(keys) %in% 1:2 & !keys %in% c("0", "ok")
  # Beside modes A and B, or beside "Suspended", C is a mode and not "censored".
  initial <- !surely & sum(short) == 1L & !any(words & !short)
  words & (!short | initial)
}

#' Which texts hint that a unit had not failed?
#' @param text `character`.
#' @noRd
hints_at_survival <- function(text) {
  grepl(paste0(
    "(?i)\\b(susp|censor|surviv|still\\b|intact|unfailed|run.?out|(not?|before) (yet )?fail|ok\\b|",
    "good\\b|stopped|terminated|removed|withdrawn|end of test|test end|complete)"
  ), text, perl = TRUE)
}

#' Warn of failures whose cells hint that they are none
#' @param column A column.
#' @param hinted `logical`: one for each row.
#' @param remedy `character(1)`: a sentence without its point.
#' @noRd
warn_of_hints <- function(column, hinted, remedy) {
  warn(
    "accelife_suspect_input", "A unit is read as a failure despite ",
    name_cells(column, which(hinted)), ", which may mean a survivor. ", remedy, "."
  )
}

#' Read the status from a column of failure modes
#' @inheritParams read_status
#' @noRd
read_mode_status <- function(column, failed, settled) {
  if (!is.null(failed)) {
    return(read_status(column, failed, settled, intervals = TRUE))
  }
  refuse_text(column, is_error_value(column$text), "the spreadsheet has no value. Mend it.")
  blank <- is_blank(column$text)
  meaning <- !is_survivor_mode(column$text)
  remedy <- "list the modes that are failures in `failed`"
  if (any(settled)) {
    meaning[blank] <- NA
  } else if (!all(meaning)) {
    refuse_text(
      column, blank, "it may be a survivor, or a failure of unknown cause. Fill it in, or ",
      remedy, ", with \"\" for an unknown cause."
    )
  } else {
    meaning <- !blank
    warn(
      "accelife_suspect_input", "No word in ", show_column(column), " is known to mean a ",
      "survivor, so ",
      if (any(blank)) "only rows without a mode are survivors" else "every row is a failure",
      ". To settle it, ", remedy, ", or give `status = FALSE` if all failed."
    )
  }
  hinted <- meaning %in% TRUE & hints_at_survival(column$text) & !all(meaning %in% TRUE | blank)
  if (any(hinted)) {
    warn_of_hints(column, by_row(column, hinted), paste("To settle it,", remedy))
  }
  note_status(column, meaning)
  by_row(column, as.integer(meaning))
}

#' The meaning of statuses, where the caller has listed the failures
#' @inheritParams read_status
#' @noRd
given_status <- function(column, failed) {
  keys <- status_key(column$text)
  meaning <- keys %in% status_key(as.character(failed))
  if (!any(meaning)) {
    abort_input(
      "`failed` matches nothing in ", show_column(column), ", which holds ",
      enumerate(show_cells(column$text)), ". Give the statuses that mean a failure."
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
usual_status <- function(keys, column) {
  words <- rep(NA, length(keys))
  words[keys %in% c(failure_words, damage_words, inspection_words)] <- TRUE
  words[keys %in% survivor_words] <- FALSE
  # A fatigue table marks only its run-outs.
  if (all(grepl("^(run ?outs?)?$", keys)) && any(nzchar(keys))) words[!nzchar(keys)] <- TRUE
  answers <- yes_or_no(keys)
  if (sum(!is.na(words)) >= sum(!is.na(answers))) {
    return(words)
  }
  yes <- if (anyNA(answers[nzchar(keys)])) TRUE else yes_means_failure(keys, column)
  if (is.na(yes)) {
    shown <- column$text[nzchar(keys)]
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
  says <- function(words, text = column$words) has_word(text, words)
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
    # Programs differ on a censoring code, but not on what a run-out is.
    survival & (any(keys %in% c("0", "1")) & !says("run_?out") | says("fail|failed|failure")),
    # F is "false" beside T, but "failed" beside "terminated".
    "f" %in% keys & says("status|state")
  )
  if (any(unclear)) NA else !survival
}

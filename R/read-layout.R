# The last stage of read_alt(): from columns with roles to the lives of units.
#
# A layout returns a *reading*: a list of `response` (`time` and `status`, or `lower` and `upper`;
# then any `count`), the `unit` of its times, and, unless each row gives one of the response's, the
# positions `from` which they come.

#' Read a table in the layout that its roles describe
#' @param given A `list` of columns, named by role.
#' @param others A `list` of the columns without a role.
#' @param request `list`: the arguments of `read_alt()`, with the file's decimal `marks`.
#' @return A reading.
#' @noRd
read_layout <- function(given, others, request) {
  check_merged_rows(given, others)
  worded <- names(given) %in% c("status", "mode")
  given[worded] <- lapply(given[worded], as_text_column)
  reading <- if (!is.null(given[["level"]])) {
    read_levels(given, request)
  } else if (!is.null(given[["rejects"]])) {
    read_readouts(given, others, request)
  } else {
    read_units(given, request)
  }
  if (!is.null(given[["mode"]])) reading$response$mode <- read_modes(given, reading)
  reading
}

#' Read a table with a row for each unit, or each group of identical units
#' @inheritParams read_layout
#' @noRd
read_units <- function(given, request) {
  lives <- intersect(c("time", interval_roles, log_roles), names(given))
  time <- given[["time"]]
  ranged <- !is.null(time) && any(is_range(time$text))
  if (ranged) {
    note_reading("`lower` and `upper` come from the ranges in ", show_column(time), ".")
  } else if (is.null(time$stacked)) {
    note_reading(enumerate(paste(code(lives), "is", vapply(given[lives], show_column, ""))), ".")
  }
  reading <- switch(if (ranged) "ranges" else lives[1L],
    ranges = read_intervals(split_ranges(time), given, request),
    lower = read_intervals(given[lives], given, request),
    start = add_status(read_spans(given, request), given$end, given, request),
    time = add_status(read_all_lives(list(time), request), time, given, request)
  )
  if (!is.null(given[["count"]])) {
    remedy <- "Correct it or, if the column holds something else, give `count = FALSE`."
    reading$response$count <- read_counts(given$count, request$marks, remedy)
    note_reading(
      "`count` is ", show_column(given$count), ": ", format_count(sum(reading$response$count)),
      " units in all. Fit with `weights = count`."
    )
  }
  guessed <- is.null(c(request$lower, request$upper, given[["status"]]))
  if (lives[1L] == "lower" && guessed) check_meter_readings(given[lives], reading$response)
  reading
}

#' The status that a table states for each row, or `NULL`
#' @inheritParams read_layout
#' @inheritParams read_status
#' @noRd
stated_status <- function(given, request, settled, intervals = FALSE) {
  if (!is.null(given[["status"]])) {
    read_status(given$status, request$failed, settled, intervals)
  } else if (!is.null(given[["mode"]]) && !isFALSE(request$status)) {
    read_mode_status(given$mode, request$failed, settled)
  }
}

#' Which rows say that the unit had failed by their time? `FALSE` if none does
#' @inheritParams read_layout
#' @param stated `integer` or `NULL`: from `stated_status()`.
#' @noRd
left_censored <- function(given, stated) {
  left <- if (!is.null(given[["status"]])) column_keys(given$status) %in% left_words
  if (any(left)) by_row(given$status, left) & stated %in% 1L else FALSE
}

#' Give times their statuses
#' @param lives `list`: from `read_lives()`, of one column.
#' @param column The column in which a time may be marked as a survivor's.
#' @inheritParams read_layout
#' @return A reading.
#' @noRd
add_status <- function(lives, column, given, request) {
  time <- lives[[1L]]
  marks <- marks_survivor(column$text)
  marked <- if (any(marks)) by_row(column, marks) else FALSE
  status <- stated_status(given, request, settled = marked)
  if (any(marks)) {
    refuse_cells(column, marked & status %in% 1L, "the status says failed. Make the two agree.")
    note_reading("A time marked + or > is a survivor's (", count_of(sum(marked), "row"), ").")
  }
  if (is.null(status)) {
    note_reading("No column is the status: every ", if (any(marks)) "other ", "row is a failure.")
    status <- rep(1L, length(time))
  }
  if (any(marks)) status <- as.integer(!marked & !status %in% 0L)
  response <- list(time = time, status = status)
  left <- left_censored(given, status)
  if (any(left)) {
    note_reading("A unit found failed has `lower = 0` (", count_of(sum(left), "row"), ").")
    response <- list(lower = replace(time, left, 0), upper = replace(time, status == 0L, Inf))
  }
  list(response = response, unit = attr(lives, "unit"))
}

#' Read lives as the differences of dates, or of a meter's readings
#' @inheritParams read_layout
#' @return As `read_lives()`, for one column.
#' @noRd
read_spans <- function(given, request) {
  ends <- log_ends(given)
  # A workbook's date that has lost its format is a number of days.
  dated <- function(x) has_word(x$words, "date") || holds_any(x, looks_like_date)
  if (any(vapply(ends, dated, NA))) {
    life <- seconds_between(ends)
    unit <- plain_unit(request$time_unit %||% "")
    if (!unit %in% names(unit_seconds)) {
      abort_input(
        "Life is the time between ", show_columns(ends), ". Give its unit, as in ",
        "`time_unit = \"hours\"` or `time_unit = \"days\"`."
      )
    }
    life <- life / unit_seconds[[unit]]
  } else {
    readings <- read_all_lives(ends, request)
    # Subtraction leaves noise in the last digits, which would part equal lives.
    digits <- 14 - ceiling(log10(max(readings[[2L]], 1e-300)))
    life <- round(readings[[2L]] - readings[[1L]], digits)
    unit <- attr(readings, "unit")
    check_date_serials(ends, unlist(readings), unit)
  }
  refuse_cells(ends[[2L]], life < 0, "the life ends before it starts. Correct it.")
  note_reading("`time` is their difference", if (!is.null(unit)) paste(", in", unit), ".")
  structure(list(life), unit = unit)
}

#' Read inspection intervals
#' @param ends A `list` of two columns.
#' @inheritParams read_layout
#' @return A reading.
#' @noRd
read_intervals <- function(ends, given, request) {
  open <- list("-inf", c("inf", "+inf", "infinity", "\u221e", "+"))
  blanked <- function(end, open) with_text(end, replace(end$text, tolower(end$text) %in% open, ""))
  ends <- Map(blanked, ends, open)
  lives <- read_lives(ends, request)
  from <- lives[[1L]]
  to <- lives[[2L]]
  refuse_cells(ends[[1L]], is.na(from) & is.na(to), "the interval has neither end. Give one.")
  refuse_cells(ends[[2L]], to < from, "the interval ends before it starts. Correct it.")

  stated <- stated_status(given, request, settled = TRUE, intervals = TRUE)
  # A unit that had failed by some time may have it at either end, or at both.
  left <- which(left_censored(given, stated) & (is.na(to) | to == from))
  to[left] <- from[left]
  from[left] <- 0
  survived <- is.na(to)
  for (end in ends) survived <- survived | by_row(end, marks_survivor(end$text))
  if (!is.null(stated)) {
    refuse_cells(
      given[["status"]] %||% given$mode, survived & stated == 1L,
      "the interval is a survivor's. Make the two agree."
    )
    survived <- survived | stated %in% 0L
  }
  # Weibull++ gives a survivor its last inspection too.
  refuse_cells(
    ends[[2L]], survived & to > from & !(is_last_inspection(ends[[1L]]) && !is.null(stated)),
    "a survivor has one time, when it was last seen working. Put that at the lower end and leave ",
    "the upper end empty. If these units failed between the two, give `status = FALSE`. If life ",
    "is the difference of the two, name them with `start` and `end`."
  )
  from[survived] <- pmax(from, to, na.rm = TRUE)[survived]
  note_reading(
    "Survivors have `upper = Inf` (", count_of(sum(survived), "row"),
    "); the other rows are failures."
  )
  response <- list(lower = replace(from, is.na(from), 0), upper = replace(to, survived, Inf))
  list(response = response, unit = attr(lives, "unit"))
}

#' The mode of each failure; `NA` for a survivor or an unknown cause
#' @inheritParams read_layout
#' @param reading A reading.
#' @noRd
read_modes <- function(given, reading) {
  column <- given$mode
  if (!is.null(reading$from)) column <- take_cells(column, reading$from)
  failed <- is_failure(reading$response)
  refuse_text(column, is_sheet_error(column$text), "the spreadsheet has no value. Mend it.")
  if (!is.null(given[["status"]])) {
    refuse_cells(
      column, failed & by_row(column, is_survivor_mode(column$text, surely = TRUE)),
      "the status says failed. Make the two agree."
    )
  }
  note_reading("`mode` is ", show_column(column), "; survivors have none.")
  replace(by_row(column, replace(column$text, is_blank(column$text), NA)), !failed, NA)
}

#' Refuse merged cells that, copied down their rows, would count units twice
#' @inheritParams read_layout
#' @noRd
check_merged_rows <- function(given, others) {
  remedy <- "the cell is merged with the one above. Give each unit or lot one row of its own."
  for (column in given[names(given) %in% c("count", "rejects", "level")]) {
    if (length(column$copied) > 0L) refuse_cells(column, column$rows %in% column$copied, remedy)
  }
  # Several units may share a time, but then something other than a note tells them apart.
  life <- c(given[names(given) %in% c("time", "lower", "start")], given)[[1L]]
  if (length(life$copied) > 0L) {
    repeats <- life$rows %in% life$copied
    for (column in Filter(function(x) !is_note_name(x$name), c(given, others))) {
      repeats <- repeats & (column$rows %in% column$copied | by_row(column, column$text == ""))
    }
    refuse_cells(life, repeats, remedy)
  }
}

# Dates, with or without a time of day. The locale and the machine's time zone play no part.

date_pattern <- paste0(
  "(?i)^(?<a>[0-9]{1,4}|[a-z]{3,9})(?<mark>[-/. ]) ?(?<b>[0-9]{1,2}|[a-z]{3,9})[-/., ]+",
  "(?<c>[0-9]{1,4})(?:[t ,]+(?<hour>[01]?[0-9]|2[0-4]):(?<minute>[0-5][0-9])",
  "(?::(?<second>[0-5][0-9](?:[.,][0-9]+)?))? ?(?<half>[ap]m)? ?",
  "(?:z|utc|gmt|(?<ahead>[+-][01][0-9]):?(?<ahead_minutes>[0-5][0-9])?)?)?$"
)

#' Which cells look like dates?
#' @param text `character`.
#' @noRd
looks_like_date <- function(text) {
  grepl(date_pattern, text, perl = TRUE) & grepl("[0-9].*[^0-9][0-9]", text, perl = TRUE)
}

#' Which cells could be times of day?
#' @param text `character`.
#' @noRd
looks_like_clock <- function(text) {
  grepl("(?i)^([01]?[0-9]|2[0-4])(:[0-5][0-9]){1,2}([.,][0-9]+)? ?([ap]m)?$", text, perl = TRUE)
}

#' The two ends of a log, each with its time of day, and with dates such as 20260131 taken apart
#' @inheritParams read_layout
#' @noRd
log_ends <- function(given) {
  compact <- "^((?:19|20)[0-9]{2})(0[1-9]|1[0-2])([0-3][0-9])$"
  ends <- lapply(log_roles, function(role) {
    end <- given[[role]]
    if (!holds_any(end, function(text) !grepl(compact, text, perl = TRUE))) {
      end <- as_text_column(end)
      end <- with_text(end, sub(compact, "\\1-\\2-\\3", end$text, perl = TRUE))
    }
    clock <- given[[paste0(role, "_clock")]]
    if (is.null(clock)) {
      return(end)
    }
    note_reading("The time of day at the ", role, " is ", show_column(clock), ".")
    refuse_text(clock, is_blank(clock$text), "every row needs a time of day. Fill it in.")
    with_cells(end, paste(cell_text(end), cell_text(clock)), end$rows)
  })
  clocks <- given[endsWith(names(given), "_clock")]
  if (length(clocks) == 1L && !all(vapply(ends, holds_any, NA, function(x) grepl(":", x)))) {
    abort_input(
      "Only one of the dates has a time of day, in ", show_column(clocks[[1L]]), ". Put the ",
      "other's just to the right of its date or, for whole days, name that column in `text`."
    )
  }
  ends
}

#' Warn of readings that look like a workbook's dates, which are days, but are given another unit
#' @param ends A `list` of two columns.
#' @param readings `numeric`: their values.
#' @param unit `character(1)` or `NULL`.
#' @noRd
check_date_serials <- function(ends, readings, unit) {
  named <- !is.null(unit) && unit != "days" && is.null(unlist(lapply(ends, written_unit)))
  # The years 2000 to 2050.
  if (named && min(readings) > 36526 && max(readings) < 55153) {
    warn(
      "accelife_suspect_input", "The numbers in ", show_columns(ends), " are read as ", unit,
      ", but could be dates that have lost their format. Format them as dates, or put the unit in ",
      "their headers."
    )
  }
}

#' The seconds from midnight in UTC, by the parts of `date_pattern`
#' @param parts A `data.frame`: from `captures()`.
#' @noRd
clock_seconds <- function(parts) {
  hour <- part_number(parts$hour)
  of_half <- ifelse(hour > 12, NA, hour %% 12 + 12 * (parts$half == "pm"))
  sign <- ifelse(startsWith(parts$ahead, "-"), -1, 1)
  hour <- ifelse(nzchar(parts$half), of_half, hour) - part_number(parts$ahead)
  minute <- part_number(parts$minute) - sign * part_number(parts$ahead_minutes)
  3600 * hour + 60 * minute + part_number(parts$second)
}

#' The seconds from 1970 to the start of some days, or `NA`
#' @param year,month,day `character`: in lower case.
#' @noRd
day_seconds <- function(year, month, day) {
  months <- c(tolower(c(month.name, month.abb)), 1:12, sprintf("%02d", 1:12))
  month <- (match(sub("^sept$", "sep", month), months) - 1L) %% 12L + 1L
  year <- sub("^([0-9]{2})$", "20\\1", sub("^([7-9][0-9])$", "19\\1", year))
  written <- paste(year, month, day)
  distinct <- unique(written)
  valid <- ifelse(grepl("^[0-9]{4} [0-9]+ [0-9]{1,2}$", distinct), distinct, NA_character_)
  86400 * as.numeric(as.Date(valid, "%Y %m %d"))[match(written, distinct)]
}

#' The seconds from 1970 that a column's dates give under each order of their parts
#' @param column A column.
#' @return A `list` of three vectors by row, with `NA` where a cell is no date in that order.
#' @noRd
date_readings <- function(column) {
  refuse_text(
    column, is_blank(column$text), "every row needs both dates. For a survivor, give the date on ",
    "which it was last seen working."
  )
  parts <- captures(tolower(column$text), date_pattern)
  plain <- grepl("^[0-9]{4}$|[a-z]", parts$a) | grepl("[a-z]", parts$b)
  readings <- list(
    "day, month, year" = day_seconds(parts$c, parts$b, parts$a),
    "month, day, year" = day_seconds(parts$c, parts$a, parts$b),
    "year, month, day" = day_seconds(parts$a, parts$b, parts$c)
  )
  first <- Reduce(function(x, y) ifelse(is.na(x), y, x), readings)
  clock <- clock_seconds(parts)
  refuse_cells(
    column, by_row(column, is.na(first + clock), TRUE), "it is not a date. Write it as ",
    "2026-01-31 or 2026-01-31 08:00, or give the cell the format of a date."
  )
  # Between points the day comes first. A full year in front or a month's name also settles a
  # cell, whatever the order of the others.
  readings[-1L] <- lapply(readings[-1L], replace, parts$mark == ".", NA)
  lapply(readings, function(day) by_row(column, ifelse(plain, first, day) + clock))
}

#' The seconds from each start to its end
#' @param ends A `list` of two columns of dates.
#' @noRd
seconds_between <- function(ends) {
  spans <- Map(`-`, date_readings(ends[[2L]]), date_readings(ends[[1L]]))
  possible <- Filter(Negate(anyNA), spans)
  forwards <- Filter(function(span) all(span >= 0), possible)
  if (length(forwards) > 0L) possible <- forwards
  if (length(unique(possible)) != 1L) {
    abort_input(
      "The dates in ", show_columns(ends), ", such as ", show_cells(ends[[1L]]$text[1L]), ", do ",
      "not show one order of day, month and year. Write them as 2026-01-31, or save the file as ",
      "xlsx with cells that hold dates."
    )
  }
  if (length(unique(spans)) > 1L) note_reading("Dates are read as ", names(possible)[1L], ".")
  possible[[1L]]
}

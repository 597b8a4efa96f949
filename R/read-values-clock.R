# Durations, dates, and the units of life.

# A year is 365.25 days. A month has no one length.
unit_seconds <- c(
  milliseconds = 1e-3, seconds = 1, minutes = 60, hours = 3600, days = 86400, weeks = 604800,
  years = 31557600
)

# Amounts with their units, a clock, or both: "2 d 4 h", "100:30:00", "1 day, 2:03:04".
duration_pattern <- gsub("#", "[0-9]+(?:[.,](?![0-9]{3}(?![0-9]))[0-9]+)?", fixed = TRUE, paste0(
  "(?i)^(?=[0-9])(?:(?<weeks>#) ?(?:weeks?|wks?),? *)?(?:(?<days>#) ?(?:days?|d),? *)?(?:",
  "(?<first>[0-9]+):(?<second>[0-5][0-9])(?::(?<third>[0-5][0-9](?:[.,][0-9]+)?))?|",
  "(?:(?<hours>#) ?(?:hours?|hrs?|h),? *)?(?:(?<minutes>#) ?(?:minutes?|mins?|m),? *)?",
  "(?:(?<seconds>#) ?(?:seconds?|secs?|s))?)$"
))

#' Which cells are durations in several parts, and so not one number with its unit?
#' @param text `character`.
#' @noRd
looks_like_duration <- function(text) {
  found <- grepl("^[>= ]*[0-9].*(:|[A-Za-z],? *[0-9])", text, perl = TRUE, useBytes = TRUE)
  unmarked <- sub(survivor_mark_pattern, "", text[found], perl = TRUE)
  replace(found, found, grepl(duration_pattern, unmarked, perl = TRUE))
}

#' Durations in seconds, or `NA`
#' @param text `character`.
#' @param minutes_first `logical(1)`: is a clock of two parts mm:ss, and not h:mm?
#' @noRd
duration_seconds <- function(text, minutes_first = FALSE) {
  parts <- captures(text, duration_pattern)
  amount <- function(part) {
    digits <- parts[[part]]
    as.numeric(replace(chartr(",", ".", digits), digits %in% "", "0"))
  }
  clock <- 3600 * amount("first") + 60 * amount("second") + amount("third")
  seconds <- clock / ifelse(minutes_first & !nzchar(parts$third), 60, 1)
  for (unit in intersect(names(parts), names(unit_seconds))) {
    seconds <- seconds + unit_seconds[[unit]] * amount(unit)
  }
  replace(seconds, text == "0", 0)
}

#' Read a column's texts as durations
#' @param column A column.
#' @param text `character`: what to read for each text.
#' @param time_unit `character(1)` or `NULL`: the unit that the caller gave.
#' @return `numeric`: seconds, with `NA` for a blank.
#' @noRd
read_durations <- function(column, text, time_unit) {
  minutes_first <- grepl("(?i)^m+(in)?:s|^min", column$unit, perl = TRUE) ||
    has_word(column$words, "mm_ss|minutes|mins?") && !has_word(column$words, "h|hh|hours|hrs")
  seconds <- duration_seconds(text, minutes_first)
  refuse_cells(
    column, by_row(column, is.na(seconds) & !is_blank(text), TRUE),
    "other cells are durations, such as 100:30:00 or 4 d 2 h. Write all the times in one way."
  )
  short <- grepl("^[0-9]+:[0-9]+$", text)
  if (any(short)) {
    note_reading("In ", show_column(column), ", a clock is ", if (minutes_first) "mm:ss." else "h:mm.")
  }
  explained <- nzchar(column$unit) || has_word(column$words, "hours|hrs|h|hh|mm|minutes|mins?")
  of_day <- grepl("^([01]?[0-9]|2[0-3]):", text) & !has_word(column$words, "duration|elapsed|life|ttf|to")
  of_hour <- grepl("^[0-5]?[0-9]:[0-9]+$", text)
  if (is.null(time_unit) && !explained && any(!is.na(seconds)) && all(of_day | of_hour | is.na(seconds))) {
    warn(
      "accelife_suspect_input", "The cells of ", show_column(column), " are read as hours and ",
      "minutes on test, but could be times of day or minutes and seconds. If they are read ",
      "rightly, give `time_unit`. For minutes and seconds, add (mm:ss) to the header."
    )
  }
  seconds
}

#' The unit of life that a column's cells or header give, or `NULL`
#' @param column A column.
#' @noRd
written_unit <- function(column) {
  cells <- sub(survivor_mark_pattern, "", utils::head(column$text, 100L), perl = TRUE)
  # The S of "Time to F or S" is no second. "Cycles (millions)" has a unit that is not known.
  words <- strsplit(sub("(^|_)f_(or_)?s(_|$)", "_", column$words), "_", fixed = TRUE)[[1L]]
  in_name <- if (column$unit %in% c("", "-") && !grepl("[0-9]|thousand|million|^k_", column$words)) rev(words)
  units <- c(split_number(cells)$unit, column$unit, in_name)
  units <- units[is_time_unit(units)]
  if (length(units) > 0L) plain_unit(units[1L])
}

#' The factor that converts one unit of life to another
#' @param from,to `character(1)`: from `plain_unit()`.
#' @param column The column that is in `from`.
#' @noRd
unit_factor <- function(from, to, column) {
  if (from == to) {
    return(1)
  }
  if (!all(c(from, to) %in% names(unit_seconds))) {
    abort_input(
      "The times in ", show_column(column), " cannot be converted from ", from, " to ", to, ". ",
      "Leave `time_unit` out, or give one that they convert to."
    )
  }
  unit_seconds[[from]] / unit_seconds[[to]]
}

date_pattern <- paste0(
  "(?i)^(?<a>[0-9]{1,4}|[a-z]{3,9})(?<mark>[-/. ]) ?(?<b>[0-9]{1,2}|[a-z]{3,9})[-/., ]+",
  "(?<c>[0-9]{1,4})(?:[t ,]+(?<hour>[01]?[0-9]|2[0-4]):(?<minute>[0-5][0-9])",
  "(?::(?<second>[0-5][0-9](?:[.,][0-9]+)?))? ?(?<half>[ap]m)? ?",
  "(?:z|utc|gmt|(?<ahead>[+-][01][0-9]):?(?<ahead_minutes>[0-5][0-9])?)?)?$"
)

#' Which cells look like dates, with or without a time of day?
#' @param text `character`.
#' @noRd
looks_like_date <- function(text) {
  grepl(date_pattern, text, perl = TRUE) & grepl("[0-9].*[^0-9][0-9]", text, perl = TRUE)
}

#' The seconds since 1970 that dates give under each order of their parts
#' @param text `character`.
#' @return A `list` of three vectors, with `NA` where a text is no date in that order.
#' @noRd
date_readings <- function(text) {
  parts <- captures(tolower(text), date_pattern)
  number <- function(x) as.numeric(replace(chartr(",", ".", x), x %in% "", "0"))
  hour <- number(parts$hour)
  hour <- ifelse(nzchar(parts$half), ifelse(hour > 12, NA, hour %% 12 + 12 * (parts$half == "pm")), hour)
  ahead <- number(parts$ahead) + ifelse(startsWith(parts$ahead, "-"), -1, 1) * number(parts$ahead_minutes) / 60
  clock <- 3600 * (hour - ahead) + 60 * number(parts$minute) + number(parts$second)
  months <- c(tolower(c(month.name, month.abb)), 1:12, sprintf("%02d", 1:12))
  reading <- function(year, month, day, possible) {
    full <- ifelse(nchar(year) == 2L, paste0(ifelse(year < "69", "20", "19"), year), year)
    written <- paste(full, (match(sub("^sept$", "sep", month), months) - 1L) %% 12L + 1L, day)
    written[!(possible & grepl("^[0-9]{4} [0-9]+ [0-9]{1,2}$", written)) %in% TRUE] <- NA
    distinct <- unique(written)
    86400 * as.numeric(as.Date(distinct, "%Y %m %d"))[match(written, distinct)] + clock
  }
  # Nobody puts the month first between points, or a short year before a month's name.
  worded <- grepl("[a-z]", parts$b)
  list(
    "year, month, day" = reading(parts$a, parts$b, parts$c, nchar(parts$a) == 4L | !worded & parts$mark != "."),
    "day, month, year" = reading(parts$c, parts$b, parts$a, TRUE),
    "month, day, year" = reading(parts$c, parts$a, parts$b, parts$mark != "." | grepl("[a-z]", parts$a))
  )
}

#' The seconds from each start to its end
#' @param start,end Columns of dates.
#' @noRd
seconds_between <- function(start, end) {
  ends <- lapply(list(start, end), function(column) {
    refuse_cells(
      column, by_row(column, is_blank(column$text)), "every row needs both dates. For a ",
      "survivor, give the date on which it was last seen working."
    )
    readings <- date_readings(column$text)
    any_reading <- Reduce(function(x, y) ifelse(is.na(x), y, x), readings)
    refuse_cells(
      column, by_row(column, is.na(any_reading), TRUE),
      "it is not a date. Write it as 2026-01-31 or 2026-01-31 08:00."
    )
    # Such a date reads one way only, whatever the order of the others.
    plain <- grepl("^[0-9]{4}|^.{0,3}[A-Za-z]{3}", column$text)
    lapply(readings, function(x) by_row(column, ifelse(plain, any_reading, x)))
  })
  spans <- Filter(Negate(anyNA), Map(`-`, ends[[2L]], ends[[1L]]))
  forwards <- Filter(function(x) all(x >= 0), spans)
  if (length(unique(if (length(forwards) > 0L) forwards else spans)) != 1L) {
    abort_input(
      "The dates in ", show_column(start), " and ", show_column(end), ", such as ",
      show_cells(start$text[1L]), ", do not show one order of day, month and year. Write them as ",
      "2026-01-31, or save the file as xlsx with cells that hold dates."
    )
  }
  if (length(spans) < 3L || length(unique(spans)) > 1L) {
    note_reading("Dates are read as ", names(c(forwards, spans))[1L], ".")
  }
  c(forwards, spans)[[1L]]
}

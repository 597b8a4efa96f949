# Durations, and the units of life.

# A year is 365.25 days. A month has no one length.
unit_seconds <- c(
  milliseconds = 1e-3, seconds = 1, minutes = 60, hours = 3600, days = 86400, weeks = 604800,
  years = 31557600
)

# Amounts with their units, a clock, or both: "2 d 4 h", "100:30:00", "1 day, 2:03:04". An amount
# such as 1,200, whose mark is in doubt, does not match.
duration_pattern <- local({
  amount <- function(name, units) {
    sprintf("(?:(?<%s>[0-9]+(?:[.,](?![0-9]{3}(?![0-9]))[0-9]+)?) ?(?:%s),? *)?", name, units)
  }
  paste0(
    "(?i)^(?=[0-9])", amount("weeks", "weeks?|wks?"), amount("days", "days?|d"), "(?:",
    "(?<first>[0-9]+):(?<second>[0-5][0-9](?:[.,][0-9]+$)?)",
    "(?::(?<third>[0-5][0-9](?:[.,][0-9]+)?))?|",
    amount("hours", "hours?|hrs?|h"), amount("minutes", "minutes?|mins?|m"),
    amount("seconds", "seconds?|secs?|s"), ")$"
  )
})

#' Which cells are durations in several parts, and so not one number with its unit?
#' @param text `character`.
#' @noRd
looks_like_duration <- function(text) {
  found <- grepl("^[>= ]*[0-9].*(:|[A-Za-z],? *[0-9])", text, perl = TRUE, useBytes = TRUE)
  unmarked <- sub(survivor_mark_pattern, "", text[found], perl = TRUE)
  replace(found, found, grepl(duration_pattern, unmarked, perl = TRUE))
}

#' The number in one part of a date or a duration, or 0 where that part is left out
#' @param digits `character`: from `captures()`.
#' @noRd
part_number <- function(digits) as.numeric(replace(chartr(",", ".", digits), digits %in% "", "0"))

#' Durations in seconds, or `NA`
#' @param text `character`.
#' @param first `character(1)`: the unit of a clock's first part, `"hours"` or `"days"`; or
#'   `"minutes"`, if the clock has two parts.
#' @noRd
duration_seconds <- function(text, first = "hours") {
  parts <- captures(text, duration_pattern)
  amounts <- lapply(parts, part_number)
  steps <- if (first == "days") c(86400, 3600, 60) else c(3600, 60, 1)
  clock <- steps[1L] * amounts$first + steps[2L] * amounts$second + steps[3L] * amounts$third
  seconds <- clock / ifelse(first == "minutes" & !nzchar(parts$third), 60, 1)
  for (unit in intersect(names(parts), names(unit_seconds))) {
    seconds <- seconds + unit_seconds[[unit]] * amounts[[unit]]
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
  header <- snake_case(paste(column$words, column$unit))
  forms <- c(days = "d+_h+", hours = "h+|hrs?|hours?", minutes = "m+_s+|mins?|minutes")
  stated <- names(Filter(function(words) has_word(header, words), forms))
  # Only seconds have decimals on a clock.
  first <- c(stated, if (any(grepl("^[0-9]+:[0-9]+[.,]", text))) "minutes", "hours")[1L]
  seconds <- duration_seconds(text, first)
  refuse_cells(
    column, by_row(column, is.na(seconds) & !is_blank(text), TRUE),
    "other cells are durations, such as 100:30:00 or 4 d 2 h. Write all the times in one way."
  )
  clocks <- text[!is.na(seconds)]
  if (any(grepl("^[0-9]+:[^:]+$", clocks))) {
    note_reading("A clock of two parts in ", show_column(column), " starts with ", first, ".")
  }
  of_day <- grepl("^([01]?[0-9]|2[0-3]):", clocks) & !has_word(header, "duration|elapsed|life|ttf")
  unclear <- length(clocks) > 0L & all(of_day | grepl("^[0-5]?[0-9]:[0-9]+$", clocks))
  if (unclear && is.null(time_unit) && length(stated) == 0L && first == "hours") {
    warn(
      "accelife_suspect_input", "The cells of ", show_column(column), " are read as hours and ",
      "minutes on test, but could be times of day or minutes and seconds. If they are read ",
      "rightly, give `time_unit`. For minutes and seconds, add (mm:ss) to the header."
    )
  }
  seconds
}

#' The unit of life that a header gives, or `NULL`
#' @param column A column, or a `list` of its `words` and `unit`.
#' @noRd
header_unit <- function(column) {
  # The S of "Time to F or S" is no second, and "Cycles (millions)" are not in cycles.
  words <- strsplit(sub("(^|_)f_(or_)?s(_|$)", "_", column$words), "_", fixed = TRUE)[[1L]]
  scaled <- !column$unit %in% c("", "-") || any(grepl("[0-9]|thousand|million|^k$", words))
  units <- c(column$unit, if (!scaled) rev(words))
  units <- units[is_time_unit(units)]
  if (length(units) > 0L) plain_unit(units[1L])
}

#' The unit of life that a column's cells or header give, or `NULL`
#' @param column A column.
#' @noRd
written_unit <- function(column) {
  units <- c(cell_units(utils::head(column$text, 100L)), header_unit(column))
  if (length(units) > 0L) units[1L]
}

#' Warn that times keep a unit which their header gives, and which is not known
#' @param column A column.
#' @param wanted `character(1)`: the unit that the caller gave.
#' @noRd
check_unknown_unit <- function(column, wanted) {
  if (!is_blank(column$unit)) {
    warn(
      "accelife_suspect_input", "The unit of ", show_column(column), " is not known, so its times ",
      "are called ", wanted, " as they stand. Leave `time_unit` out, or write the header's ",
      "unit in English."
    )
  }
}

#' Refuse to convert between units that have no fixed ratio
#' @param from,to `character(1)`: from `plain_unit()`.
#' @param columns A `list` of the columns that are in `from`.
#' @noRd
check_convertible <- function(from, to, columns) {
  if (!all(c(from, to) %in% names(unit_seconds))) {
    abort_input(
      "The times in ", show_columns(columns), " cannot be converted from ", from, " to ", to, ". ",
      "Leave `time_unit` out, or give one that they convert to."
    )
  }
}

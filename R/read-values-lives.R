# Lives as labs write them: numbers or durations, survivors' marks, and ranges.

survivor_mark_pattern <- "^>=? *| *[+]$"
range_pattern <- "^([0-9][0-9.,' ]*?) *(?:-|\u2013|to) *([0-9][0-9.,' ]*[a-z]*)$"

#' Which times are marked as survivors', as `5000+` and `>5000` are?
#' @param text `character`.
#' @noRd
marks_survivor <- function(text) endsWith(text, "+") | startsWith(text, ">")

#' Which cells are ranges, as `100-200` and `<100` are?
#' @param text `character`.
#' @noRd
is_range <- function(text) startsWith(text, "<") | grepl(range_pattern, text, perl = TRUE)

#' Which cells could be lives in numbers?
#' @param text `character`.
#' @noRd
looks_like_life <- function(text) {
  text <- as.vector(text)
  is_range(text) | looks_numeric(sub(survivor_mark_pattern, "", text, perl = TRUE))
}

#' Which cells are lives without a unit?
#' @param text `character`.
#' @noRd
is_plain_life <- function(text) looks_like_life(text) & !grepl("\\pL", text, perl = TRUE)

#' Split a column of ranges into two columns
#' @param column A column.
#' @noRd
split_ranges <- function(column) {
  text <- column$text
  lower <- replace(sub(range_pattern, "\\1", text, perl = TRUE), startsWith(text, "<"), "")
  upper <- sub("^<=? *", "", sub(range_pattern, "\\2", text, perl = TRUE))
  list(with_text(column, lower), with_text(column, upper))
}

#' Read columns of lives in one unit, without their survivors' marks
#' @param columns A `list` of columns.
#' @param request `list`: the arguments of `read_alt()`, with the file's decimal `marks`.
#' @return A `list` with a `numeric` for each column, `NA` where it is blank, and with the
#'   attribute `unit` if that is known.
#' @noRd
read_lives <- function(columns, request) {
  wanted <- if (!is.null(request$time_unit)) plain_unit(request$time_unit)
  durations <- any(vapply(columns, holds_durations, NA, wanted))
  written <- if (durations) "seconds" else unique(unlist(lapply(columns, written_unit)))
  if (length(written) > 1L) {
    abort_input("The units of ", show_columns(columns), " differ. Use one for both.")
  }
  if (is.null(written) && !is.null(wanted)) check_unknown_unit(columns[[1L]], wanted)
  unit <- wanted %||% if (durations) "hours" else written
  converted <- !is.null(written) && written != unit
  if (converted) check_convertible(written, unit, columns)
  if (converted) note_reading("Times are converted to ", unit, ".")
  lives <- lapply(columns, function(column) {
    life <- read_life_column(column, durations, request)
    if (converted) life * unit_seconds[[written]] / unit_seconds[[unit]] else life
  })
  structure(unname(lives), unit = unit)
}

#' Does a column hold durations, or times in several units that are to be converted?
#' @param column A column.
#' @param wanted `character(1)` or `NULL`: the unit to convert to.
#' @noRd
holds_durations <- function(column, wanted) {
  text <- column$text
  clocked <- looks_like_duration(text)
  if (any(clocked)) {
    # One clock among numbers is the cell at fault, and not all the numbers.
    numbers <- by_row(column, is_plain_life(text) & text != "0", TRUE)
    return(sum(text_counts(column)[clocked]) > sum(numbers))
  }
  !is.null(wanted) && length(intersect(cell_units(text), names(unit_seconds))) > 1L
}

#' The units of life that some cells hold
#' @param text `character`.
#' @noRd
cell_units <- function(text) {
  units <- unique(split_number(sub(survivor_mark_pattern, "", text, perl = TRUE))$unit)
  plain_unit(units[is_time_unit(units)])
}

#' Read one column of lives, in seconds if they are durations
#' @param column A column.
#' @param durations `logical(1)`.
#' @inheritParams read_lives
#' @noRd
read_life_column <- function(column, durations, request) {
  remedy <- "Write the time on test, such as 1800, or 5000+ for a survivor; delete other rows."
  text <- column$text
  marked <- marks_survivor(text)
  text[marked] <- sub(survivor_mark_pattern, "", text[marked], perl = TRUE)
  # Some programs mark survivors with a sign in front, so it cannot be passed over.
  refuse_text(column, startsWith(text, "+") | marked & is_blank(text), "it is not a time. ", remedy)
  life <- cell_values(column, if (durations) {
    read_durations(column, text, request$time_unit)
  } else {
    read_numbers(column, request$marks, is_time_unit, remedy, text)
  })
  if (min(life, 0, na.rm = TRUE) < 0) {
    refuse_cells(column, life < 0, "a time cannot be negative. ", remedy)
  }
  life
}

#' Read columns in which every row needs a time
#' @inheritParams read_lives
#' @noRd
read_all_lives <- function(columns, request) {
  lives <- read_lives(columns, request)
  for (i in which(vapply(lives, anyNA, NA))) refuse_cells(columns[[i]], is.na(lives[[i]]), no_time)
  lives
}

no_time <- "every row needs a time. Fill it in, or delete the row."

#' Read counts of units
#' @param column A column.
#' @param marks `list`: from `decimal_marks()`.
#' @param remedy `character(1)`: a sentence for the error.
#' @noRd
read_counts <- function(column, marks, remedy) {
  is_unit <- function(unit) unit %in% c("pcs", "units")
  value <- cell_values(column, read_numbers(column, marks, is_unit, remedy))
  refuse_cells(
    column, is.na(value) | value < 0 | value != round(value),
    "a count is a whole number, 0 or more. ", remedy
  )
  value
}

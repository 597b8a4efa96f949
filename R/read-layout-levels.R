# A column of lives for each level of a stress.

#' Read the columns end to end, with their level as a `stress`
#' @inheritParams read_layout
#' @return A reading.
#' @noRd
read_levels <- function(given, request) {
  levels <- given[names(given) == "level"]
  statuses <- given[names(given) == "status"]
  filled <- lapply(levels, function(x) which(!by_row(x, is_blank(x$text))))
  if (sum(lengths(filled)) == 0L) abort_input("There are no times under the levels. Add them.")
  for (i in seq_along(statuses)) {
    stated <- !by_row(statuses[[i]], is_blank(statuses[[i]]$text))
    refuse_cells(levels[[i]], replace(stated, filled[[i]], FALSE), no_time)
  }
  units <- lapply(levels, function(column) {
    # The number and its unit belong to the level, and not to the lives below it.
    words <- gsub("_?[0-9]+(_?[a-z]{1,2}(?![a-z]))?", "", column$words, perl = TRUE)
    header_unit(list(words = words, unit = if (is_time_unit(column$unit)) column$unit else ""))
  })
  if (length(unique(units)) > 1L) {
    abort_input("The units of ", show_columns(levels), " differ. Use one for all.")
  }
  stacked <- list(time = stack_columns(levels, filled))
  stacked$time[c("words", "unit")] <- list("time", units[[1L]] %||% "")
  if (length(statuses) > 0L) stacked$status <- stack_columns(statuses, filled)
  note_reading("`time` is ", show_columns(levels), "; the headers give ", code(request$across), ".")
  reading <- read_units(stacked, request)
  stress <- rep(level_values(levels, request$marks), lengths(filled))
  c(reading, list(from = unlist(filled, use.names = FALSE), stress = stress))
}

#' Put some cells of several columns end to end
#' @param columns A `list` of columns.
#' @param kept A `list` of positions for each.
#' @return A column, with the header that each cell was `stacked` from.
#' @noRd
stack_columns <- function(columns, kept) {
  gather <- function(part) unlist(Map(part, columns, kept), use.names = FALSE)
  number <- gather(function(x, at) x$number[at] %||% rep(NA_real_, length(at)))
  column <- with_cells(
    columns[[1L]], gather(function(x, at) by_row(x, x$text, NA_character_)[at]),
    gather(function(x, at) x$rows[at]), if (!all(is.na(number))) number
  )
  column$stacked <- gather(function(x, at) rep(x$header, length(at)))
  column
}

#' The numbers in some headers, as a column of their own
#' @param columns A `list` of columns.
#' @param label `character`: what to read for each header.
#' @noRd
headers_as_column <- function(columns, label) {
  header <- column_headers(columns)$header
  text <- trimws(paste(header_numbers(label), header_number_units(label)))
  column <- with_cells(columns[[1L]], text, rep(columns[[1L]]$header_row, length(text)))
  column[c("name", "words", "unit", "stacked")] <- list("", "", "", header)
  column$example <- NULL
  column
}

#' The level above each column: numbers if every header holds one, and otherwise text
#' @param levels A `list` of columns.
#' @param marks `list`: from `decimal_marks()`.
#' @noRd
level_values <- function(levels, marks) {
  header <- column_headers(levels)$header
  numbered <- grepl("[0-9]", header)
  if (!any(numbered) && anyDuplicated(header) > 0L) {
    abort_input("The headers of ", show_columns(levels), " give no levels. Head each with its own.")
  }
  if (any(numbered) && !all(numbered)) {
    abort_input(
      "The header of ", show_column(levels[!numbered][[1L]]), " gives no level, as the others do. ",
      "Write its level or, if it holds no lives, name it in `text`."
    )
  }
  if (anyNA(header_numbers(header))) {
    note_reading("The levels are kept as text, since the headers do not hold one number each.")
    return(header)
  }
  column <- headers_as_column(levels, header)
  is_unit <- function(unit) is_stress_unit(unit) | is_time_unit(unit)
  value <- by_row(column, read_numbers(column, marks, is_unit, "Correct the header."))
  if (length(unique(header_frames(header))) > 1L) {
    warn(
      "accelife_suspect_input", "The headers ", enumerate(show_cells(header)), " differ in more ",
      "than their numbers, which alone are kept. Write them alike, or name other columns in `text`."
    )
  }
  value
}

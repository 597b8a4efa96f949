# Lots and read-outs: how many units were tested, and how many of them were found failed.
#
# Both layouts become *read-outs*: a list of each one's `lot`, `time`, `tested` and `rejects`, and
# the position of the row that it comes `from`.

fraction_pattern <- "^(?<rejects>[0-9]+) */ *(?<tested>[0-9]+)$"

#' Which cells give the rejects and the units tested together, as `1/77` does?
#' @param text `character`.
#' @noRd
is_fraction <- function(text) grepl(fraction_pattern, text, perl = TRUE)

#' Read a table of lots or read-outs as intervals with counts
#' @inheritParams read_layout
#' @return A reading.
#' @noRd
read_readouts <- function(given, others, request) {
  columns <- given[names(given) == "rejects"]
  wide <- is.null(given[["time"]])
  if (!wide && length(columns) > 1L) {
    abort_input("With a column of `rejects` for each read-out, their headers give the times. Leave `time` out.")
  }
  # Under a read-out's own column, an empty cell says that the lot was not read then.
  kept <- lapply(columns, function(x) which(!wide | !by_row(x, is_blank(x$text))))
  rejects <- stack_columns(columns, kept)
  from <- unlist(kept, use.names = FALSE)
  refuse_cells(columns[[1L]], !seq_along(columns[[1L]]$rows) %in% from, "the lot has no read-out. Fill one in, or delete the row.")
  timed <- if (wide) readout_headers(columns) else given$time
  lives <- read_lives(c(list(timed), given[names(given) == "lower"]), request)
  check_lives_given(timed, lives[[1L]])
  time <- if (wide) rep(lives[[1L]], lengths(kept)) else lives[[1L]]
  found <- c(
    list(lot = if (wide) from else lot_numbers(others, length(time)), time = time, from = from),
    read_tallies(rejects, given[["tested"]], from, request$marks)
  )
  if (!wide) check_parted_lots(found, others, timed)
  order <- order(found$lot, found$time)
  found <- lapply(found, `[`, order)
  rejects <- take_cells(rejects, order)
  rejects$stacked <- rejects$stacked[order]
  if (wide && !any(is_fraction(rejects$text))) {
    found$tested <- found$tested - stats::ave(found$rejects, found$lot, FUN = cumsum) + found$rejects
  }
  found$lot <- part_single_readouts(found, rejects)
  reading <- readout_intervals(found, rejects, if (length(lives) > 1L) lives[[2L]][found$from])
  failed <- reading$response$upper < Inf
  note_reading(
    "`rejects` is ", enumerate(vapply(columns, show_column, "")), ": the new failures at each read-out. ",
    "Of ", count_of(sum(reading$response$count), "unit"), " in ", count_of(length(unique(found$lot)), "lot"),
    ", ", format_count(sum(reading$response$count[failed])), " failed. Fit with `weights = count`."
  )
  c(reading, list(unit = attr(lives, "unit")))
}

#' The times in the headers of read-outs, as a column
#' @param columns A `list` of columns.
#' @noRd
readout_headers <- function(columns) {
  header <- column_headers(columns)$header
  untimed <- is.na(header_numbers(header)) | is_stress_unit(header_number_units(header))
  if (any(untimed)) {
    abort_input(
      "The header of ", show_column(columns[untimed][[1L]]), " gives no time. With a column of ",
      "`rejects` for each read-out, head each with its time, as in \"168 h\"."
    )
  }
  headers_as_column(columns)
}

#' Read the rejects and the units tested
#' @param rejects A column.
#' @param tested A column, or `NULL` if the rejects are fractions.
#' @param from `integer`: the position in `tested` of each cell of `rejects`.
#' @param marks `list`: from `decimal_marks()`.
#' @return A `list` of `tested` and `rejects`.
#' @noRd
read_tallies <- function(rejects, tested, from, marks) {
  if (any(grepl("(?i)\\bcum|to date", unique(rejects$stacked), perl = TRUE))) {
    abort_input(
      "The rejects in ", show_column(rejects), " seem to be cumulative. Give the new failures ",
      "found at each read-out."
    )
  }
  if (any(is_fraction(rejects$text))) {
    refuse_cells(rejects, !by_row(rejects, is_fraction(rejects$text)), "other cells are rejects/tested, as 1/77 is. Write all in one way.")
    return(lapply(captures(rejects$text, fraction_pattern), function(x) by_row(rejects, as.numeric(x))))
  }
  list(
    tested = read_counts(tested, marks, "Give the units on test at this read-out.")[from],
    rejects = read_counts(rejects, marks, "Give the new failures found at this read-out.")
  )
}

#' Does a column tell lots apart? Notes, dates, modes and the units that passed change within one
#' @param column A column.
#' @noRd
identifies_lot <- function(column) {
  outcome <- has_role(column, "status") || has_role(column, "mode") || has_role(column, "rejects")
  dated <- holds_any(column, looks_like_date) && !names_group(column)
  !(outcome || dated || is_note_name(column$name))
}

#' Number the lots: rows that agree in every column that tells lots apart follow the same units
#' @param others A `list` of columns.
#' @param size `integer(1)`: the number of rows.
#' @noRd
lot_numbers <- function(others, size) {
  lot <- rep(1L, size)
  for (column in lapply(Filter(identifies_lot, others), as_text_column)) {
    if (names_group(column) || names_stress(column)) {
      blank <- is_blank(column$text)
      refuse_text(column, blank & !all(blank), "it does not say which lot is read out. Fill in every row.")
    }
    # "85" and "85.0" are one level.
    level <- if (holds_measurements(column) && names_stress(column)) rough_numbers(column) else column$index
    pair <- paste(lot, level)
    lot <- match(pair, pair)
  }
  lot
}

#' Warn of a column that parts rows which otherwise follow one lot, and so counts its units twice
#' @param found Read-outs, in the order of the file.
#' @param others A `list` of columns.
#' @param timed The column of times.
#' @noRd
check_parted_lots <- function(found, others, timed) {
  known <- vapply(others, function(x) names_stress(x) || names_group(x), NA)
  group <- lot_numbers(others[known], length(found$lot))
  order <- order(group)
  this <- order[-1L]
  last <- order[-length(order)]
  continues <- group[this] == group[last] & !duplicated(found$lot)[this] &
    found$time[this] > found$time[last] & found$tested[this] <= (found$tested - found$rejects)[last]
  if (any(continues)) {
    pair <- c(last[continues][1L], this[continues][1L])
    parting <- Filter(function(x) identifies_lot(x) && anyDuplicated(cell_text(x, pair)) == 0L, others)
    warn(
      "accelife_suspect_input", "The read-outs in ", name_rows(timed$rows[pair]), " are taken for ",
      "different units, since they differ in ", enumerate(vapply(parting, show_column, "")), ". If ",
      "they follow the same units, delete that column. If not, put \"Lot\" in its header."
    )
  }
}

#' Make separate lots of rows that agree in everything and have one time between them
#' @param found Read-outs, sorted by lot and time.
#' @param rejects The column of their rejects.
#' @noRd
part_single_readouts <- function(found, rejects) {
  same_lot <- c(FALSE, diff(found$lot) == 0)
  again <- same_lot & c(FALSE, diff(found$time) == 0)
  refuse_cells(
    rejects, again & found$lot %in% found$lot[same_lot & !again], "another row has the same time ",
    "and agrees in every other column. Add a column that names each lot."
  )
  cumsum(!same_lot | again)
}

#' Turn read-outs into the failures in each interval, and the survivors that left at its end
#' @inheritParams part_single_readouts
#' @param start `numeric` or `NULL`: when each interval began, if the table says.
#' @return A reading, without its unit.
#' @noRd
readout_intervals <- function(found, rejects, start) {
  first <- !duplicated(found$lot)
  last <- c(first[-1L], TRUE)
  working <- found$tested - found$rejects
  refuse_cells(
    rejects, working < 0, "there are more rejects than units tested. Give the new failures found ",
    "at each read-out."
  )
  withdrawn <- working - replace(c(found$tested[-1L], 0), last, 0)
  refuse_cells(
    rejects, c(FALSE, withdrawn[-length(last)] < 0), "more units are tested here than worked at the read-out ",
    "before. `tested` is the number still on test. If these are other units, add a column that ",
    "names each lot."
  )
  previous <- replace(c(0, found$time[-length(last)]), first, 0)
  if (!is.null(start)) previous <- ifelse(is.na(start), previous, start)
  refuse_cells(
    rejects, found$rejects > 0 & found$time <= previous, "these units failed before any time on ",
    "test. Leave them out of the rejects and of the units tested."
  )
  interleave <- function(failures, survivors) c(rbind(failures, survivors))
  count <- interleave(found$rejects, withdrawn)
  if (sum(count) == 0) abort_input("No units were tested. Check the column named by `tested`.")
  response <- list(
    lower = interleave(previous, found$time), upper = interleave(found$time, Inf), count = count
  )
  list(response = lapply(response, `[`, count > 0), from = rep(found$from, each = 2L)[count > 0])
}

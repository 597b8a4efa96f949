# Lots and read-outs: how many units were tested, and how many of them were found failed.
#
# A row or a column for each read-out both become *read-outs*: a list of each one's `lot`, `time`,
# `tested` and `rejects`, the position of the row that it comes `from`, and any `start`.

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
    abort_input("The headers of several `rejects` give the times. Leave `time` out.")
  }
  # Under a read-out's own column, an empty cell says that the lot was not read then.
  kept <- lapply(columns, function(x) which(!wide | !by_row(x, is_blank(x$text))))
  from <- unlist(kept, use.names = FALSE)
  unread <- !seq_along(columns[[1L]]$rows) %in% from
  refuse_cells(columns[[1L]], unread, "the lot has no read-out. Fill one in, or delete the row.")
  rejects <- stack_columns(columns, kept)
  timed <- if (wide) readout_headers(columns) else given$time
  refuse_text(timed, marks_survivor(timed$text), "a read-out has no survivor's mark. Remove it.")
  lives <- read_all_lives(c(list(timed), given[names(given) == "lower"]), request)
  found <- c(list(from = from), read_tallies(rejects, given[["tested"]], from, request$marks))
  if (length(lives) > 1L) found$start <- lives[[2L]]
  if (wide) {
    found[c("lot", "time")] <- list(from, rep(lives[[1L]], lengths(kept)))
  } else {
    note_reading("The read-outs' times are ", show_column(timed), ".")
    found[c("lot", "time")] <- list(lot_numbers(others, length(from)), lives[[1L]])
    check_parted_lots(found, others, timed)
  }
  order <- order(found$lot, found$time)
  found <- lapply(found, `[`, order)
  rejects <- take_cells(rejects, order)
  rejects$stacked <- rejects$stacked[order]
  if (wide && !any(is_fraction(rejects$text))) {
    # The row gives only the units at the start.
    earlier <- cumsum(found$rejects) - found$rejects
    found$tested <- found$tested - (earlier - earlier[match(found$lot, found$lot)])
  }
  found$lot <- part_single_readouts(found, rejects, wide)
  if (!is.null(given[["tested"]])) check_tested_column(given$tested, found)
  reading <- readout_intervals(found, rejects)
  note_reading(
    "`rejects` is ", show_columns(columns), ", the new failures at each read-out: ",
    format_count(sum(found$rejects)), " of ", count_of(sum(reading$response$count), "unit"), " in ",
    count_of(max(found$lot), "lot"), ". Fit with `weights = count`."
  )
  c(reading, list(unit = attr(lives, "unit")))
}

#' The times in the headers of read-outs, as a column
#' @param columns A `list` of columns.
#' @noRd
readout_headers <- function(columns) {
  label <- readout_labels(columns)
  frames <- header_frames(label)
  untimed <- is.na(header_numbers(label)) | is_stress_unit(header_number_units(label))
  if (!any(untimed)) untimed <- frames != frames[1L]
  if (any(untimed)) {
    abort_input(
      "The header of ", show_column(columns[untimed][[1L]]), " gives no time like the others. ",
      "With a column of `rejects` for each read-out, head each with its time, as in \"168 h\"."
    )
  }
  headers_as_column(columns, label)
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
    parts <- lapply(captures(rejects$text, fraction_pattern), as.numeric)
    parts <- lapply(parts, by_row, column = rejects, number = NA)
    refuse_cells(rejects, is.na(parts$tested), "other cells are rejects/tested. Write all alike.")
    if (!is.null(tested)) {
      more <- parts$tested > read_counts(tested, marks, "Give the units tested.")[from]
      refuse_cells(rejects, more, "that is more units than ", show_column(tested), " gives.")
    }
    return(parts)
  }
  list(
    tested = read_counts(tested, marks, "Give the units on test at this read-out.")[from],
    rejects = read_counts(rejects, marks, "Give the new failures found at this read-out.")
  )
}

#' Does a column tell lots apart? Notes, dates and results change within one
#' @param column A column.
#' @noRd
identifies_lot <- function(column) {
  results <- "withdrawn|removed|survivors|remaining|good|cum[a-z]*|yield|ppm"
  changes <- c(
    has_role(column, "status"), has_role(column, "rejects"), has_word(column$words, results),
    is_note_name(column$name), column$as_text, holds_any(column, looks_like_date)
  )
  names_lot(column) || !any(changes)
}

#' Number the lots: rows that agree in every column that tells lots apart follow the same units
#' @param others A `list` of columns.
#' @param size `integer(1)`: the number of rows.
#' @param margin `numeric(1)`: the relative difference within which stresses agree.
#' @noRd
lot_numbers <- function(others, size, margin = 0) {
  lot <- rep(1L, size)
  for (column in lapply(Filter(identifies_lot, others), as_text_column)) {
    stress <- names_stress_in_words(column)
    blank <- is_blank(column$text) & (stress | names_lot(column))
    refuse_text(column, blank & !all(blank), "it does not say which lot it is. Fill in every row.")
    level <- column$index
    if (stress && all(looks_numeric(column$text))) {
      value <- rough_numbers(column)
      sorted <- sort(unique(value))
      level <- cumsum(c(TRUE, diff(sorted) > margin * abs(sorted[-1L])))[match(value, sorted)]
    }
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
  # Stresses within a few per cent may be readings of one set point.
  known <- Filter(function(x) names_stress_in_words(x) || names_lot(x), others)
  group <- lot_numbers(known, length(found$lot), margin = 0.03)
  order <- order(group)
  this <- order[-1L]
  last <- order[-length(order)]
  continues <- group[this] == group[last] & !duplicated(found$lot)[this] &
    found$time[this] > found$time[last] & found$tested[this] <= found$tested[last]
  if (any(continues)) {
    pair <- c(last[continues][1L], this[continues][1L])
    parts <- function(x) identifies_lot(x) && anyDuplicated(cell_text(x, pair)) == 0L
    warn(
      "accelife_suspect_input", "The read-outs in ", name_rows(timed$rows[pair]), " are taken for ",
      "different units, since they differ in ", show_columns(Filter(parts, others)), ". If they ",
      "follow the same units, name that column in `text`. If not, put \"Lot\" in its header."
    )
  }
}

#' Speak up about units tested that may be those of several lots together
#' @param tested A column.
#' @param found Read-outs, sorted by lot and time.
#' @noRd
check_tested_column <- function(tested, found) {
  opens_lot <- seq_along(tested$rows) %in% found$from[!duplicated(found$lot)]
  refuse_cells(
    tested, opens_lot & tested$rows %in% tested$copied,
    "the cell is merged with that of another lot. Give each lot its own number."
  )
  check_unlabelled_summaries(rough_numbers(tested), tested$rows, list(), limit = 0.02)
}

#' Make separate lots of rows that agree in everything and have one time between them
#' @param found Read-outs, sorted by lot and time.
#' @param rejects The column of their rejects.
#' @param wide `logical(1)`: is each row a lot of its own already?
#' @noRd
part_single_readouts <- function(found, rejects, wide) {
  same_lot <- c(FALSE, diff(found$lot) == 0)
  again <- same_lot & c(FALSE, diff(found$time) == 0)
  refuse_cells(rejects, again & wide, "another column has the same time. Keep one of them.")
  refuse_cells(
    rejects, again & found$lot %in% found$lot[same_lot & !again], "another row has the same time ",
    "and agrees in every other column. Add a column that names each lot."
  )
  cumsum(!same_lot | again)
}

#' Turn read-outs into the failures in each interval, and the survivors that left at its end
#' @inheritParams part_single_readouts
#' @return A reading, without its unit.
#' @noRd
readout_intervals <- function(found, rejects) {
  first <- !duplicated(found$lot)
  last <- c(first[-1L], TRUE)
  working <- found$tested - found$rejects
  refuse_cells(
    rejects, working < 0, "there are more rejects than units tested. Give the new failures found ",
    "at each read-out."
  )
  withdrawn <- working - replace(c(found$tested[-1L], 0), last, 0)
  refuse_cells(
    rejects, c(FALSE, withdrawn[-length(last)] < 0), "more units are tested here than worked at ",
    "the read-out before. `tested` is the number still on test. If these are other units, add a ",
    "column that names each lot."
  )
  previous <- found$start %||% replace(c(0, found$time[-length(last)]), first, 0)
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

# The second stage of read_alt(): from a grid to columns under a header.

#' Find the header: the last row that names the lives before a number appears under that name
#' @param top A character matrix: the first rows of a grid.
#' @param request `list`: the arguments of `read_alt()`.
#' @return The row's position, or `NA`.
#' @noRd
find_header <- function(top, request) {
  top <- utils::head(top, header_rows)
  kinds <- function(test) array(test(as.vector(top)), dim(top))
  numeric <- kinds(looks_numeric)
  lives <- kinds(looks_like_life)
  clocked <- kinds(function(text) looks_like_date(text) | looks_like_duration(text))
  # Levels and read-outs head their columns with numbers.
  numbered <- !is.null(c(request$across, request$tested, request$rejects))
  header <- NA_integer_
  timed <- FALSE
  for (i in seq_len(nrow(top))) {
    if (any(lives[i, timed] & !is_stress_unit(split_number(top[i, timed])$unit))) break
    data <- any(clocked[i, timed]) || (!numbered && mean(numeric[i, nzchar(top[i, ])]) >= 0.5)
    if (data || (identical(header, i - 1L) && is_units_row(top, i, timed))) next
    named <- names_response(top[i, ], request)
    if (any(named)) {
      header <- i
      timed <- named
    }
  }
  header
}

#' The cells of a row that do not repeat those above, as a header merged over two rows does
#' @inheritParams find_header
#' @param i `integer(1)`: the row's position.
#' @noRd
own_cells <- function(top, i) replace(top[i, ], top[i, ] == top[i - 1L, ], "")

#' Does the row under the header give units?
#' @inheritParams own_cells
#' @param timed `logical`: which columns hold lives.
#' @noRd
is_units_row <- function(top, i, timed) {
  row <- own_cells(top, i)
  blank <- is_blank(row)
  bracketed <- grepl("^[[(][^0-9].*[])]$", row)
  of_time <- bracketed | is_time_unit(row) | is_clock_unit(row)
  unit <- of_time | is_stress_unit(row) | (!blank & grepl("^\\pL+/\\pL+", row, perl = TRUE))
  # A lone F, C or S beside an empty time is a status, not a unit.
  sure <- any(of_time[timed]) || any(unit & nchar(row) > 1L)
  # "Hours, Status" under the title "Life" is the header itself, so most cells must be units.
  mostly <- sure && mean(unit[!blank]) > 0.5 || all(blank) && sum(row == "-") > 1L
  mostly && all((of_time | blank)[timed]) && !any(looks_numeric(row))
}

#' Cut a grid into columns under its header, with only the rows of units
#' @param grid A grid.
#' @param request `list`: the arguments of `read_alt()`.
#' @return A list of columns. Each has its `position`, its `header_row` and the parts of its header
#'   (see `parse_headers()`), and says whether it is `timed`, and wanted `as_text`.
#' @noRd
table_columns <- function(grid, request) {
  top <- grid$top
  header <- find_header(top, request)
  if (is.na(header)) abort_no_header(top, request)
  if (!is.null(request$across)) grid$top <- top <- join_level_row(top, header)
  headers <- parse_headers(top[header, ])
  headers$timed <- names_response(top[header, ], request)
  headers$as_text <- is_requested(headers, request$text)
  check_rows_above(grid, header, headers$timed)
  above <- header
  if (header < nrow(top) && is_units_row(top, header + 1L, headers$timed)) {
    above <- header + 1L
    units <- gsub("^[[(]|[])]$", "", own_cells(top, above))
    headers$unit <- ifelse(nzchar(headers$unit) | is_blank(units), headers$unit, units)
    note_reading("Row ", grid$rows[above], " holds units.")
  }
  body <- if (above < nrow(top)) grid$body(above, headers)
  columns <- drop_empty_rows(Map(function(column, j) {
    # Rows far below the header may be wider than it.
    heading <- lapply(headers, function(x) if (j <= length(x)) x[j] else vector(typeof(x), 1L))
    c(heading, column, position = j, header_row = grid$rows[header])
  }, body$columns, seq_along(body$columns)))
  if (!is.null(body$fields)) {
    check_long_rows(columns, body$fields, grid$rows[above], grid$fields[header], grid$separator)
    check_split_cells(columns, grid$fields[header], grid$separator)
  }
  columns <- drop_summary_rows(columns, request)
  if (length(columns) == 0L || length(columns[[1L]]$rows) == 0L) {
    abort_input("There are no data under the header in row ", grid$rows[header], ". Add them.")
  }
  with_unit_column(drop_empty_columns(columns, request))
}

#' Move stress levels down into the header, from the row above it
#' @inheritParams find_header
#' @param header `integer(1)`: the header's position.
#' @noRd
join_level_row <- function(top, header) {
  levels <- if (header > 1L) which(!is.na(header_numbers(top[header - 1L, ])))
  if (length(levels) > 1L && !any(grepl("[0-9]", top[header, ]))) {
    top[header, levels] <- paste(top[header, levels], top[header - 1L, levels])
    top[header - 1L, levels] <- ""
  }
  top
}

#' Give the lives the unit that a column of its own states, and refuse one that states several
#' @inheritParams column_headers
#' @noRd
with_unit_column <- function(columns) {
  states_unit <- function(column) {
    text <- column$text
    length(text) %in% 1:20 && all(is_time_unit(text)) &&
      (has_word(column$words, "units?|uom") | !column$as_text & all(nchar(text) > 2L))
  }
  for (column in Filter(states_unit, columns)) {
    units <- plain_unit(column$text)
    refuse_text(column, units != units[1L], "the first row has another unit. Use one throughout.")
    bare <- vapply(columns, function(x) x$timed & !nzchar(x$unit) & is.null(header_unit(x)), NA)
    columns[bare] <- lapply(columns[bare], replace, "unit", units[1L])
  }
  columns
}

#' Leave out the empty columns. One with a role stays, since the others' meaning depends on it
#' @inheritParams column_headers
#' @param request `list`: the arguments of `read_alt()`.
#' @noRd
drop_empty_columns <- function(columns, request) {
  headers <- column_headers(columns)
  needed <- headers$timed | headers$as_text | has_role(headers, "status") |
    has_role(headers, "count") | is_requested(headers, unlist(requested_headers(request)))
  columns[needed | vapply(columns, function(x) !is.null(x$number) || any(nzchar(x$text)), NA)]
}

#' The headers of columns, with each part as a vector
#' @param columns `list`: from `table_columns()`.
#' @noRd
column_headers <- function(columns) {
  parts <- list(header = "", name = "", words = "", unit = "", timed = NA, as_text = NA)
  Map(function(part, type) unname(vapply(columns, `[[`, type, part)), names(parts), parts)
}

#' Leave out the rows in which every cell is empty
#' @inheritParams column_headers
#' @noRd
drop_empty_rows <- function(columns) {
  if (length(columns) == 0L || !all(vapply(columns, function(x) "" %in% x$text, NA))) {
    return(columns)
  }
  filled <- FALSE
  for (column in columns) filled <- filled | by_row(column, nzchar(column$text), TRUE)
  if (all(filled)) columns else lapply(columns, take_cells, which(filled))
}

#' Explain that no header was found, and show the row most like one
#' @inheritParams find_header
#' @noRd
abort_no_header <- function(top, request) {
  if (nrow(top) == 0L) abort_input("The file or sheet holds no data. Check that it was saved.")
  top <- utils::head(top, header_rows)
  row <- top[which.max(rowSums(top != "")), ]
  wanted <- unlist(request[c("time", interval_roles, log_roles, "tested", "rejects")])
  abort_input(
    if (is.null(wanted)) "No header names a time" else "No header is ",
    if (!is.null(wanted)) enumerate(quoted(wanted), "or"),
    ". The row most like a header holds ", enumerate(show_cells(row[nzchar(row)])), ". ",
    if (sum(!is.na(header_numbers(row))) > 1L && is.null(request$across)) {
      paste(
        "If stress levels head the columns, name the stress with `across`. If read-outs do, give",
        "`tested` and `rejects`. "
      )
    },
    "Name the column of lives with `time`, or two with `lower` and `upper` or with `start` and ",
    "`end`. The table needs a header, and commas, semicolons or tabs between its columns."
  )
}

#' Report the rows above the header, and refuse them if they are data
#' @param grid A grid.
#' @param header `integer(1)`: the header's position.
#' @param timed `logical`: which columns hold lives.
#' @noRd
check_rows_above <- function(grid, header, timed) {
  above <- seq_len(header - 1L)
  # A number in the header suggests a row of data that happens to hold a word such as "time".
  telling <- timed | looks_numeric(grid$top[header, ])
  # Details such as "Oven, 85" start with a word and are narrower than most tables.
  is_data <- vapply(above, function(i) {
    row <- grid$top[i, ]
    filled <- row[nzchar(row)]
    any(looks_numeric(row[telling])) && length(filled) >= sum(nzchar(grid$top[header, ])) &&
      (length(filled) > 2L || looks_numeric(filled[1L]))
  }, NA)
  if (any(is_data)) {
    abort_input(
      "There seem to be data in ", name_rows(grid$rows[above[is_data]]), ", above the header in ",
      "row ", grid$rows[header], ". Keep one table, with its header on top."
    )
  }
  if (header > 1L) {
    note_reading("The header is row ", grid$rows[header], "; the rows above it are left out.")
  }
}

#' Refuse rows of a text file that have more cells than its header
#' @inheritParams column_headers
#' @param fields `integer`: how many each line of the body has.
#' @param skipped `integer(1)`: the rows of the file before the body.
#' @param width `integer(1)`: how many the header has.
#' @param separator `character(1)`.
#' @noRd
check_long_rows <- function(columns, fields, skipped, width, separator) {
  if (max(fields) <= width) {
    return(invisible())
  }
  rows <- columns[[1L]]$rows
  fields <- fields[rows - skipped]
  # Some instruments end every row with a separator. That is harmless unless a comma inside each
  # row's number has pushed its digits into a last column of notes.
  padded <- all(fields == fields[1L]) && !is_label_name(columns[[width]]$name)
  long <- which(fields > width)
  if (padded || separator != ",") {
    long <- rows_where(columns[-seq_len(width)], function(x) nzchar(x$text))
  }
  if (length(long) > 0L) {
    abort_input(
      "There are more cells than headers in ", name_rows(rows[long]), ". Give every ",
      "column a header, and put quotation marks round any cell that holds the separator",
      if (width == 1L) ". If commas are part of the numbers, give `decimal`", "."
    )
  }
}

#' Refuse cells that a quotation mark has joined, or a comma has split
#' @inheritParams check_long_rows
#' @noRd
check_split_cells <- function(columns, width, separator) {
  holds_row <- function(x) length(x) >= width && any(looks_numeric(trimws(x)))
  joined <- rows_where(columns, function(column) {
    spans <- grepl("\n", column$text, fixed = TRUE, useBytes = TRUE)
    pieces <- strsplit(column$text[spans], paste0("[\n", separator, "]"))
    replace(spans, spans, vapply(pieces, holds_row, NA))
  })
  if (length(joined) > 0L) {
    abort_input(
      "A quotation mark in ", name_rows(columns[[1L]]$rows[joined]), " opens a cell that takes in ",
      "the next row. Remove the mark, or save the file as xlsx."
    )
  }
  last <- Find(function(x) nzchar(x$header), columns, right = TRUE)
  if (separator == ",") check_spilled_digits(last)
}

#' Refuse numbers in a last column of notes, where a comma inside a number would have pushed them
#' @param last The last column that has a header.
#' @noRd
check_spilled_digits <- function(last) {
  if (is_note_name(last$name) && !last$as_text) {
    spilled <- by_row(last, grepl("^[0-9.]+[+]?$", last$text), TRUE)
    if (any(spilled)) {
      abort_input(
        "There is a number under ", show_cells(last$header), " in ", name_rows(last$rows[spilled]),
        ". If a comma has split a number, put quotation marks round it. If not, name the column ",
        "in `text`."
      )
    }
  }
}

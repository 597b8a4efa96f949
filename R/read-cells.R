# The first stage of read_alt(): what a text file and a workbook both become.
#
# A *grid* is a list of `top` (a character matrix of the first rows that are not empty), `rows`
# (their numbers in the file), `separator` (NULL for a workbook) and `body`, a function that gives
# the columns below the header.
#
# A *column* keeps each distinct `text` once, so that it is judged and converted once. Each of its
# `rows` has an `index` into that text or, where the cell needs no reading, a `number`. Either
# vector is NULL if no row uses it.

# The header is looked for in so many rows.
header_rows <- 100L

#' Make a column
#' @param cells `character` or `integer`, with `NA` where there is a `number`; `NULL` if all are.
#' @param rows `integer`: the cells' rows in the file.
#' @param number `numeric` or `NULL`.
#' @noRd
new_column <- function(cells, rows, number = NULL) {
  column <- list(text = character(), index = NULL, number = number, rows = rows)
  if (is.null(cells)) {
    return(column)
  }
  # Most columns show all their values in a sample, which spares a hash table of every row.
  sampled <- cells[seq.int(1L, length(cells), length.out = min(length(cells), 1000L))]
  distinct <- unique(sampled[!is.na(sampled)])
  find <- if (is.character(cells)) data.table::chmatch else match
  index <- find(cells, distinct)
  if (anyNA(index)) {
    missed <- which(is.na(index) & !is.na(cells))
    more <- unique(cells[missed])
    places <- if (length(more) < length(missed)) find(cells[missed], more) else seq_along(more)
    index[missed] <- length(distinct) + places
    distinct <- c(distinct, more)
  }
  column[c("text", "index")] <- list(as.character(distinct), index)
  column
}

#' Rewrite a column's text, and join the values that have become the same
#' @param column A column.
#' @param text `character`: one for each of its own.
#' @noRd
with_text <- function(column, text) {
  if (!identical(text, column$text)) {
    column$text <- unique(text)
    if (length(column$text) < length(text)) column$index <- match(text, column$text)[column$index]
  }
  column
}

#' Spread what is known of each distinct text over a column's rows
#' @param column A column.
#' @param known An atomic vector: one for each of its texts.
#' @param number An atomic value: what holds for a row with a number.
#' @noRd
by_row <- function(column, known, number = FALSE) {
  if (is.null(column$index)) {
    return(rep(number, length(column$rows)))
  }
  spread <- known[column$index]
  if (is.null(column$number)) spread else replace(spread, is.na(column$index), number)
}

#' How many rows hold each of a column's texts
#' @param column A column.
#' @noRd
text_counts <- function(column) tabulate(column$index %||% integer(), length(column$text))

#' The value in each row, given that of each distinct text
#' @param column A column.
#' @param value `numeric`: one for each of its texts.
#' @noRd
cell_values <- function(column, value) {
  if (is.null(column$number)) {
    return(value[column$index])
  }
  if (is.null(column$index)) {
    return(column$number)
  }
  typed <- which(!is.na(column$index))
  replace(column$number, typed, value[column$index[typed]])
}

#' The text of some of a column's cells, numbers included
#' @param column A column.
#' @param at `integer`: positions among its rows.
#' @noRd
cell_text <- function(column, at = seq_along(column$rows)) {
  text <- column$text[column$index[at] %||% rep(NA_integer_, length(at))]
  replace(text, is.na(text), sprintf("%.15g", column$number[at[is.na(text)]]))
}

#' Give a column other cells
#' @param column A column.
#' @param ... Arguments of `new_column()`.
#' @noRd
with_cells <- function(column, ...) {
  cells <- new_column(...)
  column[names(cells)] <- cells
  column
}

#' A column with its numbers as text too
#' @param column A column.
#' @noRd
as_text_column <- function(column) {
  if (is.null(column$number)) column else with_cells(column, cell_text(column), column$rows)
}

#' Keep some of a column's cells
#' @inheritParams cell_text
#' @noRd
take_cells <- function(column, at) {
  index <- column$index[at]
  number <- column$number[at]
  used <- tabulate(index %||% integer(), length(column$text)) > 0L
  column[c("text", "index", "number", "rows")] <- list(
    column$text[used], if (any(used) || length(at) == 0L) cumsum(used)[index],
    if (!all(is.na(number))) number, column$rows[at]
  )
  column
}

#' Does a column hold a cell of some kind, among its first?
#' @param column A column.
#' @param test A `function` of text.
#' @noRd
holds_any <- function(column, test) {
  any(test(unique(cell_text(column, seq_len(min(length(column$rows), 1000L))))))
}

#' The positions of the rows in which some column's text passes a test
#' @param columns A `list` of columns.
#' @param test A `function` of a column, which gives a `logical` for each of its texts.
#' @noRd
rows_where <- function(columns, test) {
  found <- lapply(columns, function(column) {
    passed <- test(column)
    if (any(passed)) which(by_row(column, passed))
  })
  sort(unique(as.integer(unlist(found))))
}

#' Refuse a small file whose stray cells would span a huge grid
#' @param rows,columns,cells `numeric(1)`: the grid's extent, and the cells that the file holds.
#' @noRd
check_grid_size <- function(rows, columns, cells) {
  check_limit(rows, "rows", "Put identical units on one row with a count.")
  if (as.double(rows) * columns > 1e7 + 10 * cells) {
    abort_input(
      "The cells spread over ", format_count(rows), " rows and ", format_count(columns),
      " columns, nearly all empty. Delete the stray cells outside the table."
    )
  }
}

#' Trim cells, and make their typographic spaces plain
#' @param values `character`.
#' @param masked `character(1)`: the two characters that `core_unquote()` hid, if it was used.
#' @noRd
tidy_cells <- function(values, masked = "\001\002") {
  untidy <- grep("^ | $|[^ -~]", values, perl = TRUE, useBytes = TRUE)
  if (length(untidy) > 0L) {
    plain <- gsub("[\u200b\ufeff]", "", chartr("\001\002", masked, values[untidy]), perl = TRUE)
    values[untidy] <- trimws(gsub("[\u00a0\u2007\u2009\u202f\u3000]", " ", plain, perl = TRUE))
  }
  values
}

#' Which cells are empty, or say that they are? Minitab writes `*`, and JMP a point
#' @param text `character`.
#' @noRd
is_blank <- function(text) {
  blanks <- c("", "-", "--", "*", ".", "\u2013", "\u2014", "NA", "na", "N/A", "n/a", "NULL", "null")
  text %in% blanks
}

#' Which cells hold a spreadsheet's error?
#' @param text `character`.
#' @noRd
is_sheet_error <- function(text) {
  grepl("(?i)^(#[a-z/0]+[!?]|#n/a|##+|err:[0-9]+)$", text, perl = TRUE, useBytes = TRUE)
}

#' Which cells hold an error, or a number that is none?
#' @param text `character`.
#' @noRd
is_error_value <- function(text) is_sheet_error(text) | text %in% c("NaN", "nan", "NAN", "?")

#' What the groups of a pattern capture
#' @param text `character`.
#' @param pattern `character(1)`: a Perl regular expression with named groups.
#' @return A `data.frame` with a column for each group: `NA` where the text does not match.
#' @noRd
captures <- function(text, pattern) {
  found <- regexpr(pattern, text, perl = TRUE)
  first <- attr(found, "capture.start")
  last <- first + attr(found, "capture.length") - 1L
  text[found < 0L] <- NA
  groups <- stats::setNames(nm = setdiff(colnames(first), ""))
  list2DF(lapply(groups, function(group) substr(text, first[, group], last[, group])))
}

#' Quote cells for a message, shortened and with control characters escaped
#' @param text `character`.
#' @noRd
show_cells <- function(text) {
  long <- nchar(text) > 40L
  text[long] <- paste0(substr(text[long], 1L, 37L), "...")
  encodeString(text, quote = "\"")
}

#' Name a column in a message
#' @param column A column.
#' @noRd
show_column <- function(column) {
  paste("column", if (nzchar(column$header)) show_cells(column$header) else column$position)
}

#' Name several columns in a message
#' @param columns A `list` of columns.
#' @param last `character(1)`: the word before the last.
#' @noRd
show_columns <- function(columns, last = "and") enumerate(vapply(columns, show_column, ""), last)

#' Name some cells in a message, by their content and rows
#' @inheritParams cell_text
#' @noRd
name_cells <- function(column, at) {
  if (!is.null(column$stacked)) {
    # Of columns that were put end to end, name the first at fault.
    at <- at[column$stacked[at] == column$stacked[at[1L]]]
    column$header <- column$stacked[at[1L]]
  }
  text <- unique(cell_text(column, at))
  shown <- ifelse(nzchar(text), show_cells(text), "an empty cell")
  paste(enumerate(shown, most = 4L), "in", name_rows(column$rows[at]), "of", show_column(column))
}

#' Refuse some cells of a column, if there are any
#' @param column A column.
#' @param bad `logical`: one for each row.
#' @param ... `character(1)` pieces that give the cause and the remedy.
#' @noRd
refuse_cells <- function(column, bad, ...) {
  if (any(bad, na.rm = TRUE)) abort_input("Cannot read ", name_cells(column, which(bad)), ": ", ...)
}

#' Refuse the cells that hold some of a column's texts
#' @inheritParams refuse_cells
#' @param bad `logical`: one for each text.
#' @noRd
refuse_text <- function(column, bad, ...) {
  if (any(bad)) refuse_cells(column, by_row(column, bad), ...)
}

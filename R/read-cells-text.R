# From a delimited text file to a grid. data.table splits the text and converts long columns of
# numbers. It guesses where a file is irregular, so it gets text whose quotation marks are settled,
# and converts only a column whose every cell has been shown to be a plain number.

#' Read a text file as a grid
#' @param path `character(1)`.
#' @param encoding `character(1)` or `NULL`.
#' @param request `list`: the arguments of `read_alt()`.
#' @noRd
read_text_grid <- function(path, encoding, request) {
  bytes <- decode_text(path, encoding)
  size <- opening_size(bytes)
  separator <- find_separator(bytes, size, request)
  grid <- split_opening(bytes, size, separator)
  grid$body <- function(above, headers) {
    # A short column is read as text, like one with few values.
    varied <- apply(grid$top, 2L, function(cells) length(unique(cells)) > header_rows)
    wanted <- size < length(bytes) & (headers$timed | varied) & !headers$as_text
    staged <- stage_text(bytes, separator, grid$line_ends[above], length(bytes), ncol(grid$top))
    bytes <<- NULL
    # Otherwise the text would stay in memory beside the columns.
    if (any(wanted)) gc(full = FALSE)
    numeric <- plain_columns(staged, wanted, is_label_name(headers$words), request$decimal)
    list(columns = split_text(staged, grid$rows[above], numeric), fields = staged$fields)
  }
  grid
}

#' How many bytes hold the header and a sample of the data
#' @param bytes `raw`.
#' @noRd
opening_size <- function(bytes) {
  size <- 16384
  while (size < length(bytes)) {
    opening <- rawToChar(bytes[seq_len(size)])
    filled <- gregexpr("[^\\s,;|\"][^\r\n]*+", opening, perl = TRUE, useBytes = TRUE)[[1L]]
    if (length(filled) > 2L * header_rows) {
      return(filled[length(filled)] - 1)
    }
    size <- 4 * size
  }
  length(bytes)
}

#' Find the separator under which the text has a header
#' @param bytes `raw`.
#' @param size `numeric(1)`: from `opening_size()`.
#' @param request `list`: the arguments of `read_alt()`.
#' @noRd
find_separator <- function(bytes, size, request) {
  # The comma comes last, since it also appears in numbers and headers.
  separators <- c("\t", ";", "|", ",")
  lines <- vapply(separators, function(separator) {
    sum(core_survey_text(core_unquote(bytes, separator, 0, size), separator, 0L)$fields > 1L)
  }, 1L)
  one_column <- FALSE
  for (separator in c(separators[lines > 0L], utils::head(separators[lines == 0L], 1L))) {
    grid <- split_opening(bytes, size, separator)
    width <- grid$fields[find_header(grid$top, request)]
    if (isTRUE(width > 1L)) {
      return(separator)
    }
    one_column <- one_column || !is.na(width)
  }
  if (one_column) {
    # Its commas are taken to be part of numbers only if `decimal` is given.
    return(if (is.null(request$decimal)) "," else ";")
  }
  # No header was found. The likeliest separator lets the error list the columns.
  separators[which.max(lines)]
}

#' Split the first lines of a text
#' @inheritParams find_separator
#' @param separator `character(1)`.
#' @return A grid without its `body`, but with the `fields` and the `line_ends` of its rows.
#' @noRd
split_opening <- function(bytes, size, separator) {
  staged <- stage_text(bytes, separator, 0, size, 1L)
  columns <- split_text(staged)
  top <- matrix(unlist(lapply(columns, cell_text)), ncol = length(columns))
  rows <- which(rowSums(top != "") > 0)
  line_ends <- which(core_unquote(bytes, separator, 0, size) == charToRaw("\n"))
  list(
    top = top[rows, , drop = FALSE], rows = rows, separator = separator,
    fields = staged$fields[rows], line_ends = c(line_ends, size)[rows]
  )
}

#' Survey part of a text, and write it to a file for `split_text()`
#' @inheritParams split_opening
#' @param skip,size `numeric(1)`: the bytes before the part, and the most that it takes.
#' @param width `integer(1)`: the least number of columns.
#' @return The `list` of `core_survey_text()`, with the `path`, the `separator` and the `width`.
#' @noRd
stage_text <- function(bytes, separator, skip, size, width) {
  text <- core_unquote(bytes, separator, skip, size)
  staged <- core_survey_text(text, separator, width)
  width <- max(staged$fields, width)
  check_grid_size(length(staged$fields), width, sum(staged$fields))
  path <- tempfile()
  connection <- file(path, "wb")
  on.exit(close(connection))
  # A first line wider than any other leaves fread() nothing to guess about the table's shape.
  header <- charToRaw(paste0(paste0("V", 0:width, collapse = separator), "\n"))
  for (part in list(header, text, charToRaw("\n"))) writeBin(part, connection)
  c(staged, path = path, separator = separator, width = width)
}

#' The columns that hold nothing but plain numbers, whose decimal mark is beyond doubt
#' @param staged `list`: from `stage_text()`.
#' @param wanted,labels `logical`: which columns are worth converting, and which hold labels.
#' @param decimal `character(1)` or `NULL`: the mark that the caller gave.
#' @return Their positions, with the attribute `mark`.
#' @noRd
plain_columns <- function(staged, wanted, labels, decimal) {
  plain <- wanted & staged$plain & (staged$whole | !labels)
  marks <- gsub("[-0-9]", "", staged$example)
  mark <- c(setdiff(c(decimal, marks[plain]), c("", staged$separator)), ".")[1L]
  agrees <- marks == mark & mark == (decimal %||% mark)
  structure(which(plain & (!staged$marked | agrees)), mark = mark)
}

#' Split staged text into columns, and remove its file
#' @inheritParams plain_columns
#' @param skipped `integer(1)`: the rows of the file before this text.
#' @param numeric `integer`: from `plain_columns()`.
#' @noRd
split_text <- function(staged, skipped = 0L, numeric = integer()) {
  on.exit(unlink(staged$path))
  # Whole numbers give back their text exactly, and are quicker to read.
  types <- replace(rep("character", staged$width), which(staged$plain & staged$whole), "integer")
  table <- data.table::fread(
    file = staged$path, sep = staged$separator, dec = attr(numeric, "mark") %||% ".", quote = "",
    header = TRUE, skip = 0L, nrows = length(staged$fields), fill = TRUE, blank.lines.skip = FALSE,
    colClasses = c(replace(types, numeric, "numeric"), "NULL"),
    na.strings = NULL, encoding = "UTF-8", data.table = FALSE, nThread = 1L, showProgress = FALSE,
    verbose = FALSE
  )
  size <- nrow(table)
  # Only empty lines at the end may be missing.
  if (any(utils::tail(staged$fields, length(staged$fields) - size) > 1L)) {
    abort_input("The file cannot be read past row ", skipped + size, ". Save it again as CSV.")
  }
  rows <- if (size > 0L) (skipped + 1L):(skipped + size) else integer()
  lapply(seq_len(staged$width), function(j) {
    cells <- table[[j]]
    if (is.double(cells)) {
      blanks <- if (anyNA(cells)) replace(rep(NA_character_, size), is.na(cells), "")
      return(c(new_column(blanks, rows, cells), example = staged$example[j]))
    }
    column <- new_column(if (anyNA(cells)) replace(cells, is.na(cells), "") else cells, rows)
    with_text(column, tidy_cells(column$text, masked = paste0(staged$separator, "\n")))
  })
}

# From a delimited text file to a grid. data.table splits the text and converts long columns of
# numbers. It guesses where a file is irregular, so quotation marks are settled before it reads,
# and it converts only a column whose every cell is shown to be a plain number.

#' Read a text file as a grid
#' @param path `character(1)`.
#' @param encoding `character(1)` or `NULL`.
#' @param request `list`: the arguments of `read_alt()`.
#' @noRd
read_text_grid <- function(path, encoding, request) {
  content <- decode_text(path, encoding)
  separator <- find_separator(text_opening(content), request)
  content <- mask_quoted(content, separator)
  opening <- text_opening(content)
  grid <- split_opening(opening, separator)
  long <- nchar(opening, "bytes") < nchar(content, "bytes")
  grid$body <- function(above, headers) {
    line_ends <- gregexpr("\n|$", opening, perl = TRUE, useBytes = TRUE)[[1L]]
    text <- byte_range(content, line_ends[grid$rows[above]] + 1L, nchar(content, "bytes"))
    content <<- NULL
    varied <- apply(grid$top, 2L, function(cells) length(unique(cells)) > header_rows)
    wanted <- which(long & (headers$timed | varied) & !headers$as_text)
    plain <- plain_columns(text, separator, wanted, is_label_name(headers$words), request$decimal)
    split_text(text, separator, grid$rows[above], plain, ncol(grid$top))
  }
  grid
}

#' Part of a text, by the positions of its bytes
#' @param content `character(1)`.
#' @param first,last `numeric(1)`.
#' @noRd
byte_range <- function(content, first, last) {
  if (grepl("[\\x80-\\xff]", content, perl = TRUE, useBytes = TRUE)) Encoding(content) <- "bytes"
  substr(content, first, last)
}

#' The first lines of a text: enough to hold the header and a sample of the data
#' @param content `character(1)`.
#' @noRd
text_opening <- function(content) {
  size <- 32768
  while (size < nchar(content, "bytes")) {
    opening <- sub("\n[^\n]*+\\z", "", byte_range(content, 1L, size), perl = TRUE, useBytes = TRUE)
    filled <- gregexpr("[^\\s,;|\"][^\n]*+\n", opening, perl = TRUE, useBytes = TRUE)[[1L]]
    if (length(filled) > 2L * header_rows) {
      return(opening)
    }
    size <- 4 * size
  }
  content
}

#' Find the separator under which the text has a header
#' @param opening `character(1)`: from `text_opening()`.
#' @param request `list`: the arguments of `read_alt()`.
#' @noRd
find_separator <- function(opening, request) {
  # The comma comes last, since it also appears in numbers and headers.
  separators <- c("\t", ";", "|", ",")
  lines <- vapply(separators, function(s) sum(core_count_fields(opening, s) > 1L), 1L)
  one_column <- FALSE
  for (separator in c(separators[lines > 0L], utils::head(separators[lines == 0L], 1L))) {
    grid <- split_opening(mask_quoted(opening, separator), separator)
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

#' Hide the separators and line ends within quoted cells, as control characters
#'
#' Only marks that enclose a whole cell quote it, so the inch mark in `5" pipe` swallows no rows.
#' @param content,separator `character(1)`.
#' @noRd
mask_quoted <- function(content, separator) {
  if (!grepl("\"", content, perl = TRUE, useBytes = TRUE)) {
    return(content)
  }
  inside <- paste0("[^\n", separator, "]")
  cell_without <- function(excluded) {
    sprintf("(?<!%1$s) *+\"(?:[^\"%2$s]++|\"\")*+\" *+\r?+(?!%1$s)", inside, excluded)
  }
  pattern <- paste0(cell_without(paste0("\n", separator)), "(*SKIP)(*FAIL)|", cell_without(""))
  found <- gregexpr(pattern, content, perl = TRUE, useBytes = TRUE)[[1L]]
  if (found[1L] < 0L) {
    return(content)
  }
  bytes <- charToRaw(content)
  quoted_at <- sequence(attr(found, "match.length"), found)
  bytes[quoted_at[bytes[quoted_at] == charToRaw(separator)]] <- as.raw(1L)
  bytes[quoted_at[bytes[quoted_at] == charToRaw("\n")]] <- as.raw(2L)
  rawToChar(bytes)
}

#' The content of cells, without their quotation marks and masks
#' @param cells `character`.
#' @param separator `character(1)`.
#' @noRd
unquote_cells <- function(cells, separator) {
  at <- which(startsWith(cells, "\""))
  at <- at[grepl("^\"(?:[^\"]++|\"\")*+\"$", cells[at], perl = TRUE)]
  inner <- gsub("\"\"", "\"", substr(cells[at], 2L, nchar(cells[at]) - 1L), fixed = TRUE)
  cells[at] <- gsub("\r?\002", "\n", gsub("\001", separator, inner, fixed = TRUE), perl = TRUE)
  tidy_cells(cells)
}

#' Split the first lines of a text into a grid's `top`, with the number of `fields` in each row
#' @param opening,separator `character(1)`: the text must be masked.
#' @noRd
split_opening <- function(opening, separator) {
  split <- split_text(opening, separator)
  top <- matrix(unlist(lapply(split$columns, cell_text)), ncol = length(split$columns))
  rows <- which(rowSums(top != "") > 0)
  list(
    top = top[rows, , drop = FALSE], rows = rows, fields = split$fields[rows], separator = separator
  )
}

#' Which columns hold nothing but plain numbers, whose decimal mark is beyond doubt?
#' @param text,separator `character(1)`: the masked rows under the header.
#' @param wanted `integer`: the columns to try.
#' @param whole `logical`: for each column, must its numbers be whole, as a label's are?
#' @param decimal `character(1)` or `NULL`: the mark that the caller gave.
#' @return A `list` of their `positions`, their `mark`, and `examples` of it, or `NA`.
#' @noRd
plain_columns <- function(text, separator, wanted, whole, decimal) {
  cell_end <- paste0(" *+(?:[", separator, "]|\r?$)")
  find_cell <- function(position, pattern) {
    before <- sprintf("(*LF)(?m)^(?:[^\n%1$s]*+[%1$s]){%2$d} *+\\K", separator, position - 1L)
    found <- regexpr(paste0(before, pattern), text, perl = TRUE, useBytes = TRUE)
    if (found > 0L) byte_range(text, found, found + attr(found, "match.length") - 1L) else NA
  }
  # Further to the right, the pattern would outgrow what PCRE compiles.
  wanted <- wanted[wanted <= 200L]
  marks <- paste(setdiff(decimal %||% c(".", ","), separator), collapse = "")
  sure <- paste0("(?!", doubtful_number, cell_end, ")-?[0-9]++[", marks, "][0-9]++")
  examples <- vapply(wanted, function(j) {
    as.character(if (whole[j] || !nzchar(marks)) NA else find_cell(j, sure))
  }, "")
  mark <- c(gsub("[-0-9]", "", examples[!is.na(examples)]), ".")[1L]
  digits <- "(?:0|[1-9][0-9]{0,14})"
  real <- paste0("-?", digits, "(?:[", mark, "][0-9]{1,17})?(?:[eE][-+]?[0-9]{1,2})?")
  other <- paste0("(?!(?:", ifelse(is.na(examples), digits, real), ")?", cell_end, ")")
  plain <- vapply(seq_along(wanted), function(i) is.na(find_cell(wanted[i], other[i])), NA)
  list(positions = wanted[plain], mark = mark, examples = examples[plain])
}

#' Split masked text into columns
#' @param text,separator `character(1)`.
#' @param skipped `integer(1)`: the rows of the file before this text.
#' @param plain `list` or `NULL`: from `plain_columns()`.
#' @param width `integer(1)`: the least number of columns.
#' @return A `list` of `columns`, and the number of `fields` in each row.
#' @noRd
split_text <- function(text, separator, skipped = 0L, plain = NULL, width = 1L) {
  fields <- core_count_fields(text, separator)
  width <- max(fields, width)
  check_grid_size(length(fields), width, sum(fields))
  path <- tempfile()
  on.exit(unlink(path))
  # A first line wider than any other leaves fread() nothing to guess about the table's shape.
  connection <- file(path, "wb")
  writeLines(c(paste0("V", 0:width, collapse = separator), text), connection, useBytes = TRUE)
  close(connection)
  table <- data.table::fread(
    file = path, sep = separator, dec = plain$mark %||% ".", quote = "", header = TRUE, skip = 0L,
    colClasses = c(replace(rep("character", width), plain$positions, "numeric"), "NULL"),
    na.strings = NULL, fill = TRUE, blank.lines.skip = FALSE, encoding = "UTF-8",
    data.table = FALSE, nThread = 1L, showProgress = FALSE, verbose = FALSE
  )
  size <- nrow(table)
  if (size < length(fields) && any(fields[(size + 1L):length(fields)] > 1L)) {
    abort_input("The file cannot be read past row ", skipped + size, ". Save it again as CSV.")
  }
  rows <- if (size > 0L) (skipped + 1L):(skipped + size) else integer()
  columns <- lapply(seq_len(width), function(j) {
    cells <- table[[j]]
    if (is.numeric(cells)) {
      column <- new_column(if (anyNA(cells)) ifelse(is.na(cells), "", NA), rows, cells)
      return(c(column, example = plain$examples[plain$positions == j]))
    }
    column <- new_column(if (anyNA(cells)) replace(cells, is.na(cells), "") else cells, rows)
    with_text(column, unquote_cells(column$text, separator))
  })
  list(columns = columns, fields = fields)
}

# Numbers as people write them: either decimal mark, thousands set off, a unit alongside.

#' Split cells into a number's characters and whatever follows
#' @param text `character`.
#' @return A list of `digits` (empty where a cell does not start with a number) and `unit`.
#' @noRd
split_number <- function(text) {
  wide <- grep("[^ -~]", text, perl = TRUE, useBytes = TRUE)
  typographic <- intToUtf8(c(0xff10:0xff19, 0xff0e, 0x2019, 0x2212))
  text[wide] <- gsub("^\u2013", "-", chartr(typographic, "0123456789.'-", text[wide]))
  number <- "^[+-]?[.,]?[0-9]++([.,' ][0-9]++)*+[.]?([eE][+-]?[0-9]++)?"
  size <- pmax(attr(regexpr(number, text, perl = TRUE), "match.length"), 0L)
  list(digits = substr(text, 1L, size), unit = sub("^ +", "", substring(text, size + 1L)))
}

#' Read numbers under one decimal mark
#' @param digits `character`: from `split_number()`.
#' @param mark `character(1)`: `"."` or `","`.
#' @return `numeric`, with `NA` where the characters are not a number under that mark.
#' @noRd
parse_number <- function(digits, mark) {
  # Swap the marks so that one grammar serves both. Its third form is the Indian 12,34,567.
  if (mark == ",") digits <- chartr(".,", ",.", digits)
  whole <- "[0-9]*|[1-9][0-9]{0,2}([,' ])[0-9]{3}(\\2[0-9]{3})*|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}"
  pattern <- paste0("^(?=.*[0-9])[+-]?(", whole, ")([.][0-9]*)?([eE][+-]?[0-9]+)?$")
  valid <- grepl(pattern, digits, perl = TRUE)
  value <- rep(NA_real_, length(digits))
  value[valid] <- as.numeric(gsub("[,' ]", "", digits[valid], perl = TRUE))
  value
}

#' Which cells are numbers under either mark, with or without a usual unit?
#' @param text `character`.
#' @noRd
looks_numeric <- function(text) {
  possible <- grep("^[^A-Za-z]", text, perl = TRUE, useBytes = TRUE)
  parts <- split_number(text[possible])
  numeric <- !is.na(parse_number(parts$digits, "."))
  numeric[!numeric] <- !is.na(parse_number(parts$digits[!numeric], ","))
  suffixed <- which(numeric & nzchar(parts$unit))
  numeric[suffixed] <- is_time_unit(parts$unit[suffixed]) | is_stress_unit(parts$unit[suffixed])
  replace(logical(length(text)), possible, numeric)
}

#' The decimal marks that some columns' unambiguous numbers use
#' @param columns A `list` of columns.
#' @noRd
marks_in_use <- function(columns) {
  typed <- lapply(columns, function(column) {
    grep("[.,]", c(column$example, column$text), perl = TRUE, useBytes = TRUE, value = TRUE)
  })
  # Only the shape of a number shows its mark, and there are few shapes.
  shapes <- unique(chartr("23456789", "11111111", as.character(unlist(typed, use.names = FALSE))))
  digits <- split_number(sub("^[<>]=? *", "", shapes))$digits
  point <- !is.na(parse_number(digits, "."))
  comma <- !is.na(parse_number(digits, ","))
  c(".", ",")[c(any(point & !comma), any(comma & !point))]
}

#' What is known of a file's decimal mark
#' @param columns `list`: the columns of numbers.
#' @param decimal `character(1)` or `NULL`: the mark that the caller gave.
#' @param separator `character(1)`, or `NULL` for a workbook.
#' @return A list of `given`, `seen` (the marks in use) and `comma_separated`.
#' @noRd
decimal_marks <- function(columns, decimal, separator) {
  # A label such as version 1.2 says nothing of how numbers are written.
  columns <- Filter(function(column) !is_label_name(column$name), columns)
  list(
    given = decimal, seen = if (is.null(decimal)) marks_in_use(columns),
    comma_separated = identical(separator, ",")
  )
}

#' Choose a column's decimal mark from its own numbers, or else from the file's
#' @param column A column.
#' @param digits `character`: the number in each of its texts.
#' @param marks `list`: from `decimal_marks()`.
#' @noRd
choose_mark <- function(column, digits, marks) {
  doubtful <- grepl("^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$", digits, perl = TRUE)
  own <- if (length(marks$seen) == 1L) marks$seen else marks_in_use(list(column))
  if (length(own) > 1L) {
    refuse_text(
      column, nzchar(digits) & is.na(parse_number(digits, ".")), "other numbers there have a ",
      "decimal point. Use one decimal mark throughout."
    )
  }
  # Between commas a point is a decimal point, unless the file shows otherwise.
  usual <- marks$comma_separated && !any(grepl(",", digits[doubtful], fixed = TRUE))
  if (length(own) == 0L && !usual) {
    refuse_text(
      column, doubtful, "the mark could set off decimals or thousands. ",
      "Give the decimal mark: `decimal = \".\"` or `decimal = \",\"`."
    )
  }
  mark <- c(own, ".")[1L]
  grouped <- digits[doubtful][!grepl(mark, digits[doubtful], fixed = TRUE)]
  commas <- if (mark == ",") grep(",", c(column$example, digits), fixed = TRUE, value = TRUE)
  for (example in utils::head(c(grouped, commas), 1L)) {
    value <- format(parse_number(example, mark), digits = 15L, decimal.mark = ".")
    note_reading("In ", show_column(column), ", ", quoted(example), " is ", value, ".")
  }
  mark
}

#' Read the numbers in a column's texts, and refuse any that is neither a number nor blank
#' @param column A column.
#' @param marks `list`: from `decimal_marks()`.
#' @param is_unit `function`: which strings are units that may follow these numbers.
#' @param remedy `character(1)`: a sentence for the error.
#' @param text `character`: what to read for each text, if not the text itself.
#' @return `numeric`, with `NA` for a blank: one for each text. See `cell_values()`.
#' @noRd
read_numbers <- function(column, marks, is_unit, remedy, text = column$text) {
  blank <- is_blank(text)
  parts <- split_number(replace(text, blank, ""))
  mark <- marks$given %||% choose_mark(column, parts$digits, marks)
  value <- parse_number(parts$digits, mark)
  suffixed <- which(nzchar(parts$unit))
  value[suffixed[!is_unit(parts$unit[suffixed])]] <- NA
  refuse_text(
    column, !blank & !is.finite(value), "it is not a number",
    if (!is.null(marks$given)) paste(" with the decimal mark", quoted(mark)), ". ", remedy
  )
  if (length(suffixed) > 0L) check_cell_units(column, parts$unit, blank)
  value
}

#' A column's values by row, read leniently to judge it or its rows; `NA` where there is no number
#' @param column A column.
#' @param decimal `character(1)` or `NULL`: the mark that the caller gave.
#' @noRd
rough_numbers <- function(column, decimal = NULL) {
  text <- sub(survivor_mark_pattern, "", column$text, perl = TRUE)
  value <- parse_number(split_number(text)$digits, c(decimal, marks_in_use(list(column)), ".")[1L])
  value[!looks_numeric(text)] <- NA
  clocked <- is.na(value) & looks_like_duration(text)
  value[clocked] <- duration_seconds(text[clocked])
  cell_values(column, value)
}

#' Refuse a column whose cells differ in their unit from each other or from the header
#' @param column A column.
#' @param units `character`: the unit in each of its texts, or `""`.
#' @param blank `logical`: which texts are blank.
#' @noRd
check_cell_units <- function(column, units, blank) {
  declared <- plain_unit(column$unit)
  written <- by_row(column, replace(plain_unit(units), !nzchar(units), declared), declared)
  filled <- by_row(column, !blank, TRUE)
  expected <- if (nzchar(declared)) declared else names(which.max(table(written[filled])))
  refuse_cells(
    column, filled & written != expected,
    "the unit differs from that of the header or the other cells. Use one unit throughout",
    if (all(is_time_unit(written[filled]))) ", or give `time_unit`", "."
  )
  cells <- paste("cells of", show_column(column))
  if (column$rows[1L] == column$header_row) cells <- "headers"
  note_reading("The unit in the ", cells, " is ", expected, ".")
}

#' Reduce the spellings of a unit to one, which for a unit of life is its full name
#' @param unit `character`.
#' @noRd
plain_unit <- function(unit) {
  unit <- gsub("[\u00b0\u00ba .]|^deg", "", unit, perl = TRUE)
  timed <- is_time_unit(unit)
  plural <- sub("(?<=..)s?$", "s", tolower(unit[timed]), perl = TRUE)
  full <- c(
    h = "hours", hrs = "hours", s = "seconds", secs = "seconds", mss = "milliseconds",
    mins = "minutes", d = "days", wks = "weeks", y = "years", yrs = "years", kms = "km",
    kcycles = "kilocycles", revs = "revolutions"
  )
  unit[timed] <- ifelse(plural %in% names(full), full[plural], plural)
  unit
}

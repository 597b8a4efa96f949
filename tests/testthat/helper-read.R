#' The made-up insulation data, as `read_alt()` should return them
#' @noRd
insulation <- function() {
  data.frame(
    time = c(1800, 2600, 3400, 4100, 5000, 620, 900, 1150, 1500, 1900, 210, 330, 400, 520, 700),
    status = replace(rep(1L, 15), 5, 0L),
    temp = rep(c(85, 105, 125), each = 5)
  )
}

#' Data without the attributes that carry their unit of time
#' @param data A `data.frame`.
#' @noRd
without_unit <- function(data) structure(data, time_unit = NULL, time_range = NULL)

#' Save bytes in a temporary file, and read it without the message or the unit
#' @param bytes `raw`.
#' @param ... Arguments of `read_alt()`.
#' @param quietly `function`: applied to the call.
#' @param unit `logical(1)`: keep the unit?
#' @noRd
read_bytes <- function(bytes, ..., quietly = suppressMessages, unit = FALSE) {
  file <- withr::local_tempfile(fileext = ".csv")
  writeBin(bytes, file)
  data <- quietly(read_alt(file, ...))
  if (unit) data else without_unit(data)
}

#' Save lines in a temporary file, and read it
#' @param lines `character`.
#' @param ... Arguments of `read_bytes()`.
#' @noRd
read_lines <- function(lines, ...) {
  read_bytes(charToRaw(enc2utf8(paste0(lines, "\n", collapse = ""))), ...)
}

#' Expect bad input to be refused
#' @param object Code.
#' @param pattern `character(1)`: a regular expression for the message.
#' @noRd
expect_unreadable <- function(object, pattern) {
  testthat::expect_error(object, pattern, class = "accelife_bad_input")
}

#' The bytes of a workbook among the fixtures
#' @param name `character(1)`: its name without the extension.
#' @noRd
workbook_bytes <- function(name) {
  path <- testthat::test_path("fixtures", "read", paste0(name, ".xlsx"))
  readBin(path, "raw", file.size(path))
}

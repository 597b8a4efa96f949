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

#' Expect a warning about the input
#' @inheritParams expect_unreadable
#' @noRd
expect_suspect <- function(object, pattern) {
  testthat::expect_warning(object, pattern, class = "accelife_suspect_input")
}

#' Read lines, and expect no warning
#' @inheritParams read_lines
#' @noRd
read_quietly <- function(lines, ...) testthat::expect_silent(read_lines(lines, ...))

#' A sample of each layout: its `lines`, the `arguments` that read it, and the `data` that it holds
#' @noRd
layout_samples <- function() {
  sample <- function(lines, data, ...) list(lines = lines, data = data, arguments = list(...))
  intervals <- data.frame(lower = c(0, 168, 500), upper = c(168, 500, Inf), count = c(2, 4, 17))
  lots <- data.frame(
    lower = c(168, 500, 0, 500), upper = c(500, Inf, 168, Inf), count = c(1, 76, 2, 43),
    lot = c("A", "A", "B", "B")
  )
  lives <- data.frame(time = c(100.5, 1000), status = 1:0)
  list(
    rows = sample(
      c("Lot,Hours,Qty,Failed", "A,168,77,0", "B,168,45,2", "B,500,43,0", "A,500,77,1"), lots,
      tested = "Qty", rejects = "Failed"
    ),
    columns = sample(c("Lot,Qty,168 h,500 h", "A,77,0,1", "B,45,2,0"), lots, tested = "Qty"),
    fractions = sample(
      c("Lot,168,500", "A,0/77,1/77", "B,2/45,0/43"), lots,
      rejects = c("168", "500")
    ),
    jmp = sample(c("Start Hours,End Hours,Freq", ".,168,2", "168,500,4", "500,.,17"), intervals),
    minitab = sample(c("StartTime,EndTime,Count", "*,168,2", "168,500,4", "500,*,17"), intervals),
    weibull = sample(c(
      "Number in State,Last Inspected,State F or S,Time to F or S (hr)", "2,0,F,168",
      "4,168,F,500", "17,168,S,500"
    ), intervals),
    sides = sample(
      c("Hours,Censoring", "168,Left", "500,Right", "300,Exact"),
      data.frame(lower = c(0, 500, 300), upper = c(168, Inf, 300))
    ),
    dates = sample(c(
      "Date in,Date out,Status", "2026-01-05 08:00,2026-01-09 12:30,F",
      "2026-01-05 08:00,2026-02-16,S"
    ), lives, time_unit = "hours"),
    meter = sample(
      c("Start hours,End hours", "310.1,410.6", "0,1000+"), lives,
      start = "Start hours", end = "End hours"
    ),
    durations = sample(c("Time,Status", "100:30:00,F", "41 d 16 h,S"), lives),
    levels = sample(
      c("85C,125C", "1800,210", "5000+,"),
      data.frame(time = c(1800, 5000, 210), status = c(1L, 0L, 1L), temp = c(85, 85, 125)),
      across = "temp"
    ),
    modes = sample(
      c("Kilocycles,Failure mode", "100.5,Wearout", "1000,Suspended"),
      cbind(lives, mode = c("Wearout", NA))
    ),
    fatigue = sample(
      c("Sa [MPa],N,Comment", "320,410000,", "290,1e7,Run-out"),
      data.frame(time = c(410000, 1e7), status = 1:0, sa = c(320, 290))
    ),
    averages = sample(
      c("Unit,Time,Status", "1,100.5,F", "2,1000,S", "Average,550.25,"),
      cbind(lives, unit = c(1, 2))
    )
  )
}

skip_if_not_installed("readxl")
skip_if_not_installed("xml2")

read_sheet_named <- function(sheet) read_bytes(workbook_bytes("sheets"), sheet = sheet)

test_that("the sheet and the table are found, whatever the extension", {
  path <- test_path("fixtures", "read", "insulation.xlsx")
  expect_message(data <- read_alt(path), "sheet is \"Results\"", class = "accelife_reading")
  expect_identical(without_unit(data), insulation())
  expect_identical(read_bytes(workbook_bytes("insulation")), insulation())
})

test_that("`sheet` chooses among several", {
  expect_unreadable(read_sheet_named(NULL), "\"Marked\", \"Logical\".*`sheet`")
  expect_identical(read_sheet_named("logical"), data.frame(time = c(10, 20), status = 1:0))
  expect_identical(read_sheet_named(2), read_sheet_named("Logical"))
  expect_unreadable(read_sheet_named(99), "`sheet`.*\"Marked\"")
  expect_unreadable(read_sheet_named("Empty"), "no data")
})

test_that("stored numbers are read as stored, beside typed ones", {
  expect_identical(
    read_sheet_named("Marked"),
    data.frame(time = c(1.234, 5000, 0.3), status = c(1L, 0L, 1L), volts = c(3.3, 3.3, 5))
  )
})

test_that("errors, uncalculated formulas and dates do not pass as values", {
  for (sheet in c("Error", "Uncalculated", "Date")) {
    expect_unreadable(read_sheet_named(sheet), "row 3")
  }
  for (references in c(TRUE, FALSE)) {
    read <- function(...) read_workbook(c("From,To,Lot", "0,5,A", ...), references = references)
    expect_unreadable(read("5,#"), "row 3 of column \"To\"")
    expect_unreadable(read("5,="), "row 3 of column \"To\"")
    expect_unreadable(read(",,#"), "row 3")
    expect_suspect(read("5,,#"), "row 3 of column \"Lot\"")
  }
})

test_that("every layout is read from a workbook too, past a chart's tab", {
  for (sample in layout_samples()) {
    lines <- gsub("(^|,)[.](,|$)", "\\1'.\\2", sample$lines)
    expect_identical(do.call(read_workbook, c(list(lines), sample$arguments)), sample$data)
  }
  expect_unreadable(read_workbook(c("Time", "1"), sheet = "Chart"), "chart")
})

test_that("a merged cell fills its rows, unless that would count units twice", {
  expect_false(anyNA(expect_silent(read_sheet_named("Merged"))))
  lines <- c("Life test", "From,To,Temp", "168,500,85", ",500,125", "500,,")
  expect_identical(
    expect_silent(read_workbook(lines, merged = c("A1:C1", "A3:A4", "C4:C5"))),
    data.frame(lower = c(168, 168, 500), upper = c(500, 500, Inf), temp = c(85, 125, 125))
  )
  expect_unreadable(read_workbook(lines, merged = "A5:B5"), "MERGED.*row 5")
  tall <- c("Time,Status,Notes", "10,F,leak", ",,", "20,S,")
  expect_identical(read_workbook(tall, merged = c("A2:A3", "B2:B3", "C2:C3"))$time, c(10, 20))
  tall[3] <- ",,and a crack"
  expect_unreadable(read_workbook(tall, merged = c("A2:A3", "B2:B3")), "row 3.*merged")
  expect_unreadable(read_workbook(c("Time,Count", "1,5", "2,"), merged = "B2:B3"), "row 3.*merged")
  lots <- c("Lot,Hours,Qty,Failed", "A,1000,154,0", "B,1000,,1")
  expect_unreadable(read_workbook(lots, merged = "C2:C3", tested = "Qty"), "another lot")
  headed <- c("Time,Status", "h,", "10,F")
  expect_identical(read_workbook(headed, merged = "B1:B2"), data.frame(time = 10, status = 1L))
})

test_that("elapsed times come out in hours, and other formats leave a number as it is", {
  lines <- c("Time", "60.25@1", "0.125@1", "1.5@1")
  read <- function(format) expect_silent(read_workbook(lines, formats = list(format)))$time
  for (format in list(46, "[h]", "[hh]:mm;@", "[mm]:ss.0", "d hh:mm", 21, "[Red][h] \"h\"")) {
    expect_identical(read(format), c(1446, 3, 36), info = format)
  }
  for (format in list(2, "0.0 \"hours\"", "0.0\\ \\h", "[Red]General", "0.00E+00")) {
    expect_identical(read(format), c(60.25, 0.125, 1.5), info = format)
  }
})

test_that("dates count from 1900 or from 1904", {
  # 2026-01-05 is day 46027 from 1900, and 1462 days fewer from 1904.
  for (from_1904 in c(FALSE, TRUE)) {
    day <- 46027 - 1462 * from_1904
    lines <- c("Start,End,Date", sprintf("%1$s@1,2026-01-07 06:00,%1$s@2", day + c(0, 0.5)))
    expect_identical(
      read_workbook(
        lines,
        formats = list(14, "dd/mm/yyyy hh:mm"), from_1904 = from_1904, time_unit = "hours"
      ),
      data.frame(time = c(54, 42), status = 1L, date = c("2026-01-05", "2026-01-05 12:00:00"))
    )
  }
})

test_that("a workbook that would take too much memory is refused", {
  expect_unreadable(read_bytes(workbook_bytes("stray")), "\"Stray\".*stray cells.*`sheet`")
  # Make the archive's directory declare 2^30 bytes for its first part.
  bytes <- workbook_bytes("insulation")
  bytes[grepRaw("PK\001\002", bytes, fixed = TRUE) + 24:27] <- as.raw(c(0, 0, 0, 0x40))
  expect_unreadable(read_bytes(bytes), "Unpacked.*1 GB")
})

test_that("a damaged workbook gives the right data or a classed error", {
  withr::local_seed(1)
  bytes <- workbook_bytes("insulation")
  expect_unreadable(read_bytes(head(bytes, -100)), "damaged")
  for (position in sample(length(bytes), 40)) {
    damaged <- replace(bytes, position, xor(bytes[position], as.raw(sample(255, 1))))
    data <- tryCatch(read_bytes(damaged), accelife_bad_input = function(e) insulation())
    expect_identical(data, insulation(), info = position)
  }
})

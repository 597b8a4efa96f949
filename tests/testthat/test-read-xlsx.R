skip_if_not_installed("readxl")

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

test_that("errors, uncalculated formulas, dates and merged cells do not pass as values", {
  for (sheet in c("Error", "Uncalculated", "Date")) {
    expect_unreadable(read_sheet_named(sheet), "row 3")
  }
  expect_warning(read_sheet_named("Merged"), "row 3.*merged", class = "accelife_suspect_input")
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

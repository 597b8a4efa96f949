# Beyond the first few thousand bytes, data.table converts the columns of plain numbers.
long <- withr::with_seed(1, data.frame(
  time = sample(1e7, 3000) / 100, status = rbinom(3000, 1, 0.7), unit = as.double(1:3000),
  volts = signif(rnorm(3000) / 1e3, 5)
))
long_lines <- function(write = write.csv) capture.output(write(long, row.names = FALSE))
with_time <- function(row, cell) {
  lines <- long_lines()
  replace(lines, row, sub("^[^,]*", cell, lines[row]))
}

test_that("a long file gives the numbers that were written", {
  lines <- long_lines()
  forms <- list(
    lines, long_lines(write.csv2), paste0(lines, "\r"), gsub(",", " , ", lines),
    gsub("([-0-9.e]+)(,|$)", "\"\\1\"\\2", lines[-1]) |> append(lines[1], 0),
    c("Title", "", lines[1:2000], "", ",,,", lines[-(1:2000)], "", ""),
    c(lines, paste0(sum(long$time), ",,Total,"))
  )
  for (form in forms) expect_equal(read_quietly(form), long, tolerance = 1e-15)
})

test_that("a cell far down a long file is judged as one at its top", {
  for (cell in c("Inf", "NaN", "#N/A", "0x10", "+5", "1e999", "1d3", "1.2.3", "-1", "", "1,5")) {
    expect_unreadable(read_lines(with_time(2900, cell)), "row 2900")
  }
  expect_unreadable(read_lines(long_lines(), decimal = ","), "decimal mark")
  expect_unreadable(read_lines(replace(long_lines(write.csv2), 2900, "1.5;1;1;1")), "one decimal")
  expect_identical(read_quietly(with_time(2900, "\"1,234.5\""))$time[2899], 1234.5)
  padded <- replace(long_lines(), 2900, "5,1,007,1")
  expect_identical(read_quietly(padded)$unit[2898:2899], c("2898", "007"))
  expect_suspect(read_lines(replace(long_lines(), 2900, "5,1,7,")), "row 2900 of column \"volts\"")
})

test_that("a long column's mark is taken from its numbers only where they show it", {
  thousands <- c("Hours;Temp", paste0(sprintf("%.3f", 1 + 1:3000 / 1000), ";85"))
  expect_unreadable(read_lines(thousands), "`decimal = ")
  expect_identical(read_quietly(thousands, decimal = ",")$time, 1000 + 1:3000)
  lines <- c("Hours;Volts", paste0(1:3000, ",5;1,250"))
  expect_identical(unique(read_quietly(lines)$volts), 1.25)
})

test_that("empty lines of every kind keep their place in the count of rows", {
  for (end in c("\n", "\r\n", "\r")) {
    for (empty in list("", c("", ""), " ", "\t", ",", c(" ", ""))) {
      lines <- c(empty, "time,status", empty, "10,F", empty, "20,S", empty)
      read <- function(lines) read_bytes(charToRaw(paste(lines, collapse = end)))
      expect_identical(read(lines), data.frame(time = c(10, 20), status = 1:0))
      expect_unreadable(read(c(lines, "x,F")), paste("row", length(lines) + 1))
    }
  }
})

test_that("quoted text comes back as it was written", {
  withr::local_seed(2)
  pieces <- c("a", "b c", ",", ";", "\"", "\"\"", "\n", "\\", "\u00e9", "'", "\t")
  notes <- replicate(2000, paste0("x", paste(sample(pieces, 4, TRUE), collapse = ""), "y"))
  for (separator in c(",", ";", "\t")) {
    rows <- paste(1:2000, paste0("\"", gsub("\"", "\"\"", notes), "\""), "F", sep = separator)
    data <- read_quietly(c(paste("time", "part", "status", sep = separator), rows))
    expect_identical(data$part, notes)
  }
})

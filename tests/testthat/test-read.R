sample_file <- system.file("extdata", "insulation.csv", package = "accelife")
sample_lines <- readLines(sample_file)

test_that("the sample file is read, with a message that says how", {
  expect_message(
    data <- read_alt(sample_file),
    "\"F\" is a failure \\(14 rows\\); \"S\" is a survivor \\(1 row\\)",
    class = "accelife_reading"
  )
  expect_identical(without_unit(data), insulation())
  first <- tryCatch(read_alt(sample_file), condition = identity)
  expect_s3_class(first, "accelife_reading")
})

test_that("separators, line ends and encodings do not matter", {
  lines <- sub("(C)", "(\u00b0C)", sample_lines, fixed = TRUE)
  for (separator in c(",", ";", "\t", "|", ", ")) {
    for (end in c("\n", "\r\n", "\r")) {
      expect_identical(read_lines(paste(gsub(",", separator, lines), collapse = end)), insulation())
    }
  }
  encode <- function(text, encoding) iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]
  text <- paste(lines[-(1:2)], collapse = "\r\n")
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE")) {
    expect_identical(read_bytes(encode(text, encoding)), insulation())
    expect_identical(read_bytes(encode(paste0("\ufeff", text), encoding)), insulation())
  }
  expect_identical(read_bytes(encode("time,site\n1,\u20ac\u00e9", "CP1252"))$site, "\u20ac\u00e9")
  polish <- encode("time,site\n1,\u0141", "CP1250")
  expect_identical(read_bytes(polish, encoding = "CP1250")$site, "\u0141")
})

test_that("what surrounds the table is left out", {
  table <- sample_lines[-(1:2)]
  layouts <- list(
    details = c("sep=,", "Test duration,5000", "Operator,A", "", table),
    gaps = paste0(",", c(table[1:4], "", ",,", table[-(1:4)], ",,"), ","),
    capitals = toupper(table),
    quoted = paste0("\"", gsub(",", "\",\"", table), "\""),
    units_row = c("Temp,Time,Status", "\u00b0C,h,", table[-1]),
    no_units = c(table[1], "-,-,-", table[-1]),
    group_names = c("Stress,Life,", table),
    total = c(table, "Total,25130,"),
    units_in_cells = sub("^([0-9]+),([0-9]+)", "\\1 \u00b0C,\\2 h", table)
  )
  for (name in names(layouts)) {
    expect_identical(read_lines(layouts[[name]]), insulation(), info = name)
  }
})

test_that("no row of data is dropped or invented", {
  expect_unreadable(read_lines(c("time", "#DIV/0!", "5")), "row 2")
  expect_unreadable(read_lines(c("time", "n/a", "5")), "row 2")
  expect_unreadable(read_lines(c("time", "(12)", "5")), "row 2")
  expect_unreadable(read_lines(c("time,status", ",F", "5,F")), "row 2.*needs a time")
  expect_unreadable(read_lines(c("10,F", "time,status", "5,F")), "data in row 1")
  expect_unreadable(read_lines(c("a,b,c", "1,x,y", "2,time,y", "3,4,y")), "data in row 2")
  expect_unreadable(read_lines(c("time,temp", "5,85", "time,temp", "2,105")), "row 3")
  expect_suspect(read_lines(c("unit,time", "A,10", "B,20", "Max,20")), "row 4")
  expect_warning(read_lines(c("time", 1:6, 21)), "row 8", class = "accelife_suspect_input")
})

test_that("quotation marks do not swallow rows", {
  data <- read_lines(c("time,part", "1,5\" pipe", "2,\"a, \"\"b\"\"\"", "3,6\" pipe"))
  expect_identical(data$part, c("5\" pipe", "a, \"b\"", "6\" pipe"))
  expect_unreadable(read_lines(c("time,note", "1,\"a", "2,b\"")), "quotation mark in row 2")
  expect_unreadable(read_lines(c("time,note", "1,\"a", "b\"", "x,c")), "row 3")
})

test_that("columns are found by header, or named by arguments", {
  expect_identical(
    read_lines(c("Number in State,State F or S,State End Time,Subset ID", "1,F,24,A", "3,S,50,B")),
    data.frame(time = c(24, 50), status = 1:0, count = c(1, 3), subset_id = c("A", "B"))
  )
  german <- c("Dauer (h);Zustand;Anzahl", "10;defekt;1", "20;intakt;4")
  expect_unreadable(read_lines(german), "Dauer.*`time`")
  expect_identical(
    read_lines(german, time = "dauer", status = "Zustand", failed = "defekt", count = "Anzahl"),
    data.frame(time = c(10, 20), status = 1:0, count = c(1, 4))
  )
  expect_unreadable(read_lines(c("Hours,Cycles", "1,2")), "Choose one with `time`")
  expect_unreadable(read_lines(c("Time,Status,Time,Status", "1,F,2,S")), "side by side")
  expect_identical(read_lines(c("Time,Hours", "10:30,7"))$time, 7)
})

test_that("a column that may hold counts is not passed over", {
  lines <- c("Hours,Frequency", "10,50", "20+,60")
  expect_unreadable(read_lines(lines), "`count = FALSE`")
  expect_identical(read_lines(lines, count = "Frequency")$count, c(50, 60))
  expect_named(read_lines(lines, count = FALSE), c("time", "status", "frequency"))
  expect_unreadable(read_lines(c("Hours,Failed,Tested", "10,1,20")), "\"Tested\"")
  expect_unreadable(read_lines(c("Hours,Qty", "10,1", "20,1.5")), "row 3.*whole number")
})

test_that("other columns get distinct syntactic names, and their text stays text", {
  data <- read_lines(c("time,Temp (C),Temp (K),2nd Load,Serial,{x}", "1,85,358,3,007,<script>"))
  expect_named(data, c("time", "status", "temp_c", "temp_k", "X2nd_load", "serial", "x"))
  expect_identical(c(data$serial, data$x), c("007", "<script>"))
  expect_unreadable(read_lines(c("time", "{x}%s")), "\"\\{x\\}%s\"")
})

test_that("bad arguments and files are refused by name", {
  expect_unreadable(read_alt(), "`file`")
  expect_unreadable(read_alt(1), "`file`")
  expect_unreadable(read_alt(tempfile()), "no file")
  expect_unreadable(read_alt(tempdir()), "no file")
  expect_unreadable(read_bytes(raw()), "empty")
  expect_unreadable(read_lines("time,status"), "no data")
  expect_unreadable(read_bytes(as.raw(c(0xd0, 0xcf, 0x11, 0xe0))), "xls")
  bad <- list(
    sheet = 1, time = 2, status = "none", failed = NA, count = TRUE, decimal = ";", text = 1,
    encoding = "none", tested = 1, rejects = c("a", NA), start = "", end = 1, time_unit = "ages",
    mode = TRUE, across = "time"
  )
  for (name in names(bad)) {
    expect_unreadable(do.call(read_alt, c(sample_file, bad[name])), paste0("`", name, "`"))
  }
  expect_unreadable(read_alt(sample_file, time = "time", lower = "temp"), "not both")
  expect_unreadable(read_alt(sample_file, time = "time", count = "time"), "same column")
})

test_that("a file over 1 GB is refused", {
  # Only a file system with sparse files makes one without writing it.
  skip_on_cran()
  skip_on_os("windows")
  path <- withr::local_tempfile()
  connection <- file(path, "wb")
  seek(connection, 1e9, rw = "write")
  writeBin(as.raw(10), connection)
  close(connection)
  expect_unreadable(read_alt(path), "1,000,000,001 bytes.*1 GB")
})

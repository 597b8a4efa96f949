# A header, then a failure's status and a survivor's.
status_lines <- function(cells) paste0(c("time", 10, 20), ",", cells)

test_that("the usual statuses are read", {
  styles <- list(
    c("Status", "F", "S"), c("state", "f", "c"), c("STATUS", "Failed", "SUSPENDED"),
    c("Censoring", "failed", "right-censored"), c("Censoring indicator", "Failed", "Right"),
    c("Failed?", "Yes", "No"), c("Event", "1", "0"), c("status", "1.0", "0.0"),
    c("Censored", "no", "yes"), c("Suspended", "FALSE", "TRUE"), c("Result", "Fail", "Pass"),
    c("P/F", "F", "P"), c("Uncensored", "1", "0"), c("Status (1 = failed)", "1", "0"),
    c("Anything", "F", "S"), c("Remark", "fracture", "run-out"), c("Runout", "0", "1")
  )
  for (cells in styles) {
    expect_identical(
      read_lines(status_lines(cells)), data.frame(time = c(10, 20), status = 1:0),
      info = cells[1]
    )
  }
})

test_that("a status that could go either way needs `failed`", {
  styles <- list(
    c("censored", "0", "1"), c("Censor", "1", "0"), c("Pass/Fail", "0", "1"),
    c("Status (0 = failed)", "0", "1"), c("status", "2", "1"), c("Status", "F", "T"),
    c("Failed", "x", "")
  )
  for (cells in styles) {
    expect_unreadable(read_lines(status_lines(cells)), "`failed")
    expect_identical(read_lines(status_lines(cells), failed = cells[2])$status, 1:0)
  }
  expect_identical(read_lines(status_lines(styles[[1]]), failed = 0)$status, 1:0)
  expect_unreadable(read_lines(status_lines(styles[[1]]), failed = "F"), "matches nothing")
  expect_unreadable(read_lines(c("time", "1"), failed = "F"), "`status`")
})

test_that("an unknown, empty or contradictory status is an error with its row", {
  expect_unreadable(read_lines(status_lines(c("status", "F", "lost"))), "\"lost\" in row 3")
  expect_unreadable(read_lines(status_lines(c("status", "F", ""))), "row 3.*needs a status")
  expect_unreadable(read_lines(c("time,status", "10+,F")), "row 2.*says failed")
})

test_that("a mark on the time makes a survivor", {
  expect_identical(
    read_lines(c("hours", "10", "5000+", ">20", "30 +")),
    data.frame(time = c(10, 5000, 20, 30), status = c(1L, 0L, 0L, 0L))
  )
})

test_that("survivors are not taken for failures without a word", {
  expect_message(read_lines(c("time", 1), quietly = identity), "every row is a failure")
  expect_unreadable(read_lines(status_lines(c("Note", "leaking", "still running"))), "`status`")
  hints <- list(
    c("d", "1", "0"), c("Code", "F", "R"), c("Failure mode", "short", ""),
    c("Comment", "", "test stopped")
  )
  for (lines in c(lapply(hints, status_lines), list(c("time", 10, 50, 50, 50)))) {
    expect_warning(read_lines(lines), "`status = FALSE`", class = "accelife_suspect_input")
    expect_silent(read_lines(lines, status = FALSE))
  }
  expect_silent(read_lines(status_lines(c("Side", "Right", "Left"))))
})

test_that("inspection intervals go straight into Surv()", {
  expected <- data.frame(lower = c(0, 10, 15, 20), upper = c(10, 20, 15, Inf))
  layouts <- list(
    c("lower,upper", "0,10", "10,20", "15,15", "20,Inf"),
    c("Left (h),Right (h)", ",10", "10,20", "15,15", "20,"),
    c("Start,End", "*,10", "10,20", "15,15", "20,*"),
    c("Last Inspected,State F or S,State End Time", "0,F,10", "10,F,20", "15,F,15", "20,S,20"),
    c("Hours", "<10", "10-20", "15", "20+")
  )
  for (lines in layouts) expect_identical(read_lines(lines), expected, info = lines[1])
  data <- read_lines(c("a,b", layouts[[2]][-1]), lower = "a", upper = "b")
  expect_identical(
    as.character(survival::Surv(data$lower, data$upper, type = "interval2")),
    c("[ 0, 10]", "[10, 20]", "15", "20+")
  )
})

test_that("impossible or doubtful intervals are refused", {
  expect_unreadable(read_lines(c("lower,upper", "1,2", "5,3")), "row 3.*ends before")
  expect_unreadable(read_lines(c("lower,upper,temp", ",,85")), "row 2.*neither end")
  expect_unreadable(read_lines(c("lower,upper,status", "1,,F")), "row 2.*survivor")
  expect_unreadable(read_lines(c("start,end,status", "1,5,F")), "`lower` and `upper`")
})

test_that("counts and statuses under unknown headers are not passed over without a word", {
  german <- c("Zeit;Zustand;Menge", "168;Ausfall;1", "300;Ausfall;2", "1000;intakt;9")
  said <- capture_warnings(read_lines(german, time = "Zeit"))
  expect_match(said[1], "\"Zustand\" could be a status")
  expect_match(said[2], "\"Menge\" could hold counts")
  expect_identical(
    read_lines(german, time = "Zeit", status = "Zustand", failed = "Ausfall", count = "Menge"),
    data.frame(time = c(168, 300, 1000), status = c(1L, 1L, 0L), count = c(1, 2, 9))
  )
  column_of <- function(header, cells) paste0(c("time", 1:4), ",", c(header, cells))
  mostly_ones <- column_of("pieces", c(1, 1, 1, 7))
  expect_warning(read_lines(mostly_ones), "`count = FALSE`", class = "accelife_suspect_input")
  expect_silent(read_lines(mostly_ones, count = FALSE))
  expect_silent(read_lines(column_of("lot", c(1, 1, 1, 7))))
  expect_silent(read_lines(column_of("design", c(1, 1, 2, 2))))
})

test_that("a table of failures at each read-out is pointed to the layout that it needs", {
  rows <- c("168,77,0", "500,77,1", "1000,76,12")
  expect_unreadable(read_lines(c("Hours,Sample size,Failures", rows)), "Read-outs")
  expect_unreadable(read_lines(c("Hours,Qty,Failed", rows)), "Read-outs")
})

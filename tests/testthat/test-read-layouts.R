test_that("every layout is read without a warning, however its cells are separated", {
  for (sample in layout_samples()) {
    for (separator in c(",", ";", "\t")) {
      lines <- c("Life test", "", gsub(",", separator, sample$lines))
      data <- do.call(read_quietly, c(list(lines), sample$arguments))
      expect_identical(data, sample$data, info = lines[3])
    }
  }
})

test_that("a layout that needs arguments is never misread in silence without them", {
  for (sample in Filter(function(x) length(x$arguments) > 0, layout_samples())) {
    said <- tryCatch(
      read_lines(sample$lines),
      accelife_bad_input = conditionMessage, accelife_suspect_input = conditionMessage
    )
    expect_match(said, paste0("`", names(sample$arguments)[1]), info = sample$lines[1])
  }
})

test_that("arguments of different layouts are refused together", {
  lines <- layout_samples()$rows$lines
  pairs <- list(
    list(tested = "Qty", count = "Qty"), list(rejects = "Failed", failed = 1),
    list(start = "Hours", time = "Qty"), list(across = "temp", mode = "Lot")
  )
  for (pair in pairs) expect_unreadable(do.call(read_lines, c(list(lines), pair)), "not both")
})

read_lots <- function(lines, ...) read_lines(lines, tested = "Qty", rejects = "Failed", ...)

test_that("read-outs give the likelihood of their binomial trials", {
  data <- read_lots(c("Hours,Qty,Failed", "168,77,2", "500,75,10", "1000,60,18"))
  expect_identical(data, data.frame(
    lower = c(0, 168, 500, 500, 1000), upper = c(168, 500, Inf, 1000, Inf),
    count = c(2, 10, 5, 18, 42)
  ))
  fit <- alt_fit(Surv(lower, upper, type = "interval2") ~ 1, data, "exponential", weights = count)
  trials <- glm(
    cbind(c(2, 10, 18), c(75, 65, 42)) ~ offset(log(c(168, 332, 500))), binomial("cloglog")
  )
  expect_equal(unname(coef(fit)), exp(unname(coef(trials))), tolerance = 1e-6)
})

test_that("lots are told apart by their stresses and labels, and not by notes or dates", {
  expect_identical(
    read_lots(c("Hours,Qty,Failed", "1000,77,0", "1000,77,1"))$count, c(77, 1, 76)
  )
  dated <- c("Hours,Qty,Failed,Pass,Date,Notes", "168,77,1,76,2026-01-08,short")
  expect_silent(data <- read_lots(c(dated, "500,76,0,76,2026-01-22,")))
  expect_identical(data$count, c(1, 76))
  lines <- c("Hours,Qty,Failed,Tester", "168,77,1,Ann", "500,76,0,Bob")
  expect_suspect(read_lots(lines), "rows 2 and 3.*\"Tester\"")
  expect_identical(expect_silent(read_lots(lines, text = "Tester"))$count, c(1, 76))
  drifting <- c("Hours,Qty,Failed,Temp", "168,77,1,125.1", "500,76,0,124.8")
  expect_suspect(read_lots(drifting), "differ in column \"Temp\"")
  expect_identical(expect_silent(read_lots(sub("Tester", "Lot", lines)))$count, c(1, 76, 76))
  expect_unreadable(read_lots(c("Lot,Hours,Qty,Failed", "A,168,77,1", ",500,76,0")), "row 3")
})

test_that("read-outs that do not add up are refused", {
  bad <- list(
    "more rejects" = "168,5,6", "more units are tested" = c("168,77,1", "500,77,0"),
    "names each lot" = c("168,77,0", "168,77,0", "500,77,0"), "before any time" = "0,77,1",
    "whole number" = "168,77,", "No units" = "168,0,0"
  )
  for (says in names(bad)) expect_unreadable(read_lots(c("Hours,Qty,Failed", bad[[says]])), says)
  expect_unreadable(
    read_lines(c("Hours,Qty,Cum. fails", "168,77,1"), tested = "Qty", rejects = "Cum. fails"),
    "cumulative"
  )
  expect_unreadable(read_lines(c("Qty,168 h,500 h", "3,2,2"), tested = "Qty"), "\"500 h\"")
  expect_unreadable(read_lines(c("Qty,168 h,7 days", "3,1,1"), tested = "Qty"), "unit")
  expect_unreadable(read_lines(c("a,b", "1/3,1/2"), rejects = c("a", "b")), "gives no time")
})

test_that("a lot that misses a read-out has a wider interval, or survives its last", {
  data <- read_quietly(c("Qty,168 h,500 h,1000 h", "10,1,,2", "5,0,0,"), tested = "Qty")
  expect_identical(data, data.frame(
    lower = c(0, 168, 1000, 500), upper = c(168, 1000, Inf, Inf), count = c(1, 2, 7, 5)
  ))
  cycles <- read_quietly(c("Qty,500 cycles,1.5K cycles,2K cycles", "9,1,1,1"), tested = "Qty")
  expect_identical(cycles$upper, c(500, 1500, 2000, Inf))
  expect_suspect(read_lines(c("Qty,168 h,Final", "9,1,2"), tested = "Qty"), "\"Final\".*`rejects`")
  table <- c("From,To,At risk,Failed,Withdrawn", "100,168,77,1,0", "168,500,76,3,73")
  expect_identical(read_quietly(table, tested = "At risk")$lower, c(100, 168, 500))
})

test_that("a status with counts is told from the rejects of lots", {
  lots <- c("Hours,Qty,Failed", "1000,77,0", "1000,77,1")
  expect_suspect(read_lines(lots), "`tested = \"Qty\", rejects = \"Failed\"`")
  expect_identical(read_quietly(lots, status = "Failed", count = "Qty")$status, 0:1)
  expect_identical(read_quietly(c("Hours,Qty,Failed", "120,2,1", "1000,17,0"))$count, c(2, 17))
  expect_suspect(read_lines(c("Hours,Count,Failed", "1000,50,0", "1000,10,1")), "`tested")
  judged <- c("Hours,Qty,Rejects,Result", "1000,77,0,Pass", "1000,77,2,Fail")
  expect_suspect(read_lines(judged), "rejects = \"Rejects\"")
})

test_that("dates are read in each usual form, in any time zone", {
  withr::local_timezone("America/New_York")
  days <- function(...) read_quietly(c("Start;End", ...), time_unit = "days")$time
  forms <- c(
    "2026-02-27;2026-03-14 12:00", "2026/02/27 06:00;2026-03-14T20:30:00+02:30",
    "27.02.26;14.03.26 12:00", "27/2/2026;14/3/2026 12:00", "2/27/2026 12:00 AM;3/14/2026 12:00 PM",
    "27-Feb-26;March 14, 2026 12:00", "2026-02-27T00:00Z;2026-03-14 06:30-05:30"
  )
  for (form in forms) expect_identical(days(form), 15.5, info = form)
  expect_identical(days("01/02/2026;03/02/2026", "01/02/2026;13/02/2026"), c(2, 12))
  compact <- c("Von,Bis", "20260105,20260206")
  expect_identical(read_quietly(compact, start = "Von", end = "Bis", time_unit = "days")$time, 32)
})

test_that("a time of day is joined to its date", {
  row <- "2026-01-05,8:00 AM,2026-01-06,20:30"
  headers <- c("Start date,Start time,Failure date,Failure time", "Date in,Time,Date out,Time")
  for (header in headers) {
    expect_identical(read_quietly(c(header, row), time_unit = "hours")$time, 36.5)
  }
  german <- function(...) read_quietly(c(...), start = "Von", end = "Bis", time_unit = "hours")
  expect_identical(german("Von,Uhr,Bis,Uhr", row)$time, 36.5)
  expect_unreadable(german("Von,Uhr,Bis", "2026-01-05,8:00,2026-01-06"), "Only one")
})

test_that("dates that could be misread are refused", {
  bad <- c(
    "one order" = "01/02/2026;03/02/2026", "not a date" = "2026-01-05;2026-02-30",
    "both dates" = "2026-01-05;", "before it starts" = "2026-01-05;2026-01-04",
    "not a date" = "2026-01-05;2026-01-06 08:00 CET", "format of a date" = "46027;46030"
  )
  for (i in seq_along(bad)) {
    lines <- c("Start date;End date", bad[i])
    expect_unreadable(
      read_lines(lines, start = "Start date", end = "End date", time_unit = "days"), names(bad)[i]
    )
  }
})

test_that("a meter's readings are not taken for inspections or for a life without a word", {
  lines <- c("Start,End", "0,1200", "100,1500")
  expect_suspect(read_lines(lines), "`start` and `end`")
  expect_identical(read_quietly(lines, lower = "Start", upper = "End")$upper, c(1200, 1500))
  serials <- c("Start,End", "46027,46030.5")
  expect_suspect(read_lines(serials, start = "Start", end = "End", time_unit = "h"), "be dates")
  expect_suspect(read_lines(c("Hours in,Hours out", "100,1200")), "\"Hours out\"")
  for (start in c("Start hours", "Hours at start", "Initial hours")) {
    expect_suspect(read_lines(c(paste0(start, ",Hours"), "100,1200")), start)
  }
  expect_identical(read_quietly(c("Hours,Last inspection", "120,2026-01-05"))$time, 120)
  expect_unreadable(read_lines(c("Meter start,Meter end", "100,1200")), "`start` and `end`")
})

test_that("durations and known units are converted", {
  time <- function(lines, ...) read_quietly(lines, ...)$time
  expect_identical(time(c("Time", "100:30", "1 day 2:15:00", "90 min 1800 s")), c(100.5, 26.25, 2))
  expect_identical(time(c("Time (mm:ss)", "10:30"), time_unit = "s"), 630)
  expect_identical(time(c("Time (dd:hh:mm)", "04:12:30")), 108.5)
  expect_identical(time(c("Time", "12:30.5"), time_unit = "s"), 750.5)
  expect_identical(time(c("Time,UoM", "2,days"), time_unit = "hours"), 48)
  expect_suspect(read_lines(c("Time (Tage)", "2"), time_unit = "hours"), "not known")
  expect_identical(time(c("Time (h)", "36"), time_unit = "days"), 1.5)
  expect_identical(time(c("Time", "36 h", "2 days"), time_unit = "days"), c(1.5, 2))
  expect_identical(time(c("Time", "36"), time_unit = "days"), 36)
  expect_suspect(read_lines(c("Time", "10:30", "14:00")), "times of day.*`time_unit`")
  expect_identical(time(c("Time", "10:30"), time_unit = "hours"), 10.5)
  expect_unreadable(read_lines(c("Time", "100:30", "50:00", "12")), "row 4")
  expect_unreadable(read_lines(c("Cycles", "36"), time_unit = "days"), "from cycles to days")
})

test_that("columns of levels keep their statuses, labels and signs", {
  minitab <- c("Temp80,Cens80,Temp100,Cens100", "50,1,20,1", "60,0,,")
  expect_identical(
    read_quietly(minitab, across = "temp", failed = 1),
    data.frame(time = c(50, 60, 20), status = c(1L, 0L, 1L), temp = c(80, 80, 100))
  )
  data <- read_quietly(c("Unit;-40 C;3,5 C", "A;100;20", "B;;30"), across = "temp")
  expect_identical(data[3:4], data.frame(temp = c(-40, 3.5, 3.5), unit = c("A", "A", "B")))
  headed <- c("80C,,100C,", "Time,Failed,Time,Failed", minitab[-1])
  expect_identical(read_quietly(headed, across = "temp")$temp, c(80, 80, 100))
  expect_identical(read_quietly(c("Low,High", "9,2"), across = "load")$load, c("Low", "High"))
  expect_unreadable(read_lines(c("RT,85C", "100,20"), across = "temp"), "\"RT\" gives no level")
  expect_unreadable(read_lines(c("85C,125C", "1,2", "3,x"), across = "t"), "row 3.*\"125C\"")
  expect_unreadable(read_lines(c(minitab, "70,1,,0"), across = "t", failed = 1), "needs a time")
  expect_suspect(read_lines(c("Oven 85,Rack 2", "9,2"), across = "temp"), "differ in more")
})

test_that("modes give the status only where their words are known", {
  german <- c("Zeit,Ursache", "275,Riss", "300,zensiert")
  expect_suspect(read_lines(german, time = "Zeit", mode = "Ursache"), "`failed`")
  expect_identical(
    read_quietly(german, time = "Zeit", mode = "Ursache", failed = "Riss"),
    data.frame(time = c(275, 300), status = 1:0, mode = c("Riss", NA))
  )
  lettered <- c("Hours,Mode", "1,A", "2,B", "4,C")
  expect_identical(read_quietly(lettered, mode = "Mode", status = FALSE)$mode, LETTERS[1:3])
  expect_identical(read_quietly(c(lettered, "9,Suspended"))$mode, c(LETTERS[1:3], NA))
  expect_suspect(read_lines(c(lettered, "9,Suspended", "9,End of test")), "row 6.*`failed`")
  stated <- c("Hours,Status,Cause", "1,F,Open", "2,S,none", "4,F,")
  expect_identical(read_quietly(stated, mode = "Cause")$mode, c("Open", NA, NA))
  expect_unreadable(read_lines(c(stated, "5,F,Censored"), mode = "Cause"), "row 5.*says failed")
  expect_unreadable(read_lines(c("Hours,Mode", "1,Open", "2,Censored", "4,")), "unknown cause")
})

test_that("a left-censored unit failed before its time, whichever end holds that", {
  lines <- c("Lower,Upper,Status", "10,10,Left", "10,,Left", ",10,Left", "5,10,Interval")
  expect_identical(read_quietly(lines), data.frame(lower = c(0, 0, 0, 5), upper = 10))
  expect_identical(read_quietly(c("Hours,Censor", "10,L", "20,R"))$upper, c(10, Inf))
  expect_unreadable(read_lines(c("Hours,Status", "10,Interval")), "two ends")
})

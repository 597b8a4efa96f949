lives <- c("1,120", "2,200", "3,45")

test_that("a total or an average is left out quietly when its word and its value agree", {
  for (row in c("Total,365", "Mean,121.7", "MTBF,182.5", "Average life:,122", "Sum,")) {
    expect_identical(read_quietly(c("Unit,Time", lives, row))$time, c(120, 200, 45), info = row)
  }
  expect_identical(read_quietly(c("Lot,Time", lives, "Lot 1 Total,365"))$lot, c(1, 2, 3))
  expect_identical(read_quietly(c("Unit,Time", "Mean,121.7", lives))$unit, c(1, 2, 3))
  grouped <- c(
    "Temp,Time,Status", "85,100,F", "85,310,S", "85 Average,205,", "125,20,F", "125,31,F",
    "125 Average,25.5,", "Grand Average,115.25,"
  )
  expect_identical(read_quietly(grouped)$temp, c(85, 85, 125, 125))
  expect_message(read_lines(grouped, quietly = identity), "rows 4, 7 and 8")
  lots <- c("Lot,Hours,Qty,Failed", "A,1000,77,0", "B,1000,45,1", "Total,1000,122,1")
  expect_identical(sum(read_quietly(lots, tested = "Qty", rejects = "Failed")$count), 122)
})

test_that("on two weaker signs it is left out with a warning, in any language", {
  for (row in c("Mittelwert,121.7", "\u5408\u8a08,365", "Std dev,77.5", "Total,999")) {
    expect_suspect(data <- read_lines(c("Unit,Time", lives, row)), "Left out.*row 5.*`text`")
    expect_identical(data$time, c(120, 200, 45), info = row)
  }
  expect_length(read_quietly(c("Unit,Time", lives, "Max,77"), text = "Unit")$time, 4)
})

test_that("on one sign it stays, with a warning", {
  tables <- list(
    c("Unit,Time", lives, "spare,77"), c("Time", 120, 200, 45, 365),
    c("Time", 120, 200, 45, 333, 174.5), c("Unit,Time", lives, "B10,80"),
    c("Device,Time", "Pump,120", "Valve,200", "Motor,310", "Promedio,210"),
    c("Temp,Time", "85,1200", "85,1800", "85,1500", "125,200", "125,320", "125,260")
  )
  for (lines in tables) {
    expect_suspect(data <- read_lines(lines), paste0("rows? .*", length(lines)))
    expect_identical(nrow(data), length(lines) - 1L)
  }
})

test_that("a mean is noticed above other statistics, and a total among lots", {
  named <- c("Name,Time", "alpha,123", "beta,201", "gamma,412", "Mittelwert,245", "Streuung,150")
  expect_suspect(read_lines(named), "row 5")
  lots <- c("Lot,Hours,Qty,Failed", "Nord,1000,77,0", "Ost,1000,77,1", "Summe,1000,154,1")
  expect_suspect(read_lines(lots, tested = "Qty", rejects = "Failed"), "row 4")
})

test_that("a word alone on its row is not left out, since a value may follow it", {
  expect_unreadable(suppressWarnings(read_lines(c("Time", 120, 200, "Mean", 160))), "row 4")
})

test_that("units that only resemble a summary stay, without a word", {
  tables <- list(
    c("Time,Status,Damage", "120,F,partial", "200,F,partial", "45,F,total"),
    c("Grade,Time", "good,120", "average,200", "average,45", "good,33"),
    c("Unit,Time,Event", "U1,120,1", "U2,200,0", "U3,45,1", "spare,77,1"),
    c("Time,Status,Notes", "120,F,total loss", "200,S,"), c("Time", 10, 20, 30, 60),
    c("Time,Temp", "10 min,85", "25 min+,85"), c("Time,Unit", "10,min"),
    c("Design,Time", paste0(rep(c("Control", "A", "B"), each = 2), ",", c(31, 50, 40, 63, 28, 71))),
    c("Unit,Time,Status,Site", "1,120,F,pin", "2,200,F,pad", "3,160,S,", "4,300,F,pad"),
    c("Unit,Time", "A1,120", "A2,200", "B-7,45", "A3b,77")
  )
  for (lines in tables) expect_identical(nrow(read_quietly(lines)), length(lines) - 1L)
})

beside_times <- function(header, cells) paste0(c("Hours", 120, 950, 45, 710), ",", c(header, cells))

test_that("words under an unknown header could be a status, until an argument settles it", {
  columns <- list(
    Rupture = c("oui", "non", "oui", "non"), Ausfall = c("J", "N", "J", "J"), Kod = c(1, 2, 1, 1),
    Stato = c("rotto", "", "rotto", ""), Notes = c("", "2 left going", "", ""),
    Ursache = c("Riss", "Bruch", "Rost", "keine"), Kind = c("Left", "Right", "Left", "Right"),
    "Board result" = c("NG", "OK", "NG", "NG"), Ausfalltag = c("2026-01-05", "", "2026-01-09", "")
  )
  for (header in names(columns)) {
    lines <- beside_times(header, columns[[header]])
    expect_suspect(read_lines(lines), paste0(header, "\" could be a status.*`status = FALSE`"))
    expect_identical(read_quietly(lines, status = FALSE, count = FALSE)$status, rep(1L, 4))
  }
})

test_that("whole numbers under an unknown header could be counts", {
  columns <- list(
    Nombre = c(3, 7, 4, 12), Stueck = rep(77, 4), n_events = c(1, 3, 2, 1), Sample = rep(45, 4),
    Menge = c(5, 10, 35, 5), "No. in group" = c(2, 20, 2, 3)
  )
  for (header in names(columns)) {
    lines <- beside_times(header, columns[[header]])
    expect_suspect(read_lines(lines, status = FALSE), paste0(header, "\" could hold counts"))
    expect_silent(read_lines(lines, status = FALSE, count = FALSE))
  }
  by_status <- beside_times("Status,Cantidad", c("F,5", "S,20", "F,5", "S,20"))
  expect_suspect(read_lines(by_status), "could hold counts")
})

test_that("stresses, labels and groups are accounted for without a word", {
  columns <- list(
    Contrainte = c(85, 85, 125, 125), Spannung = c(290, 320, 350, 400), kV = c(1, 3, 7, 2),
    Supplier = c("Acme", "Bolt", "Acme", "Bolt"), Probe = paste0("P", 1:4), Muster = LETTERS[1:4],
    Dicke = c(1.5, 2, 1.1, 3), Datum = paste0("2026-01-0", 1:4), Ort = rep("Ulm", 4)
  )
  for (header in names(columns)) expect_silent(read_lines(beside_times(header, columns[[header]])))
})

test_that("signs of survivors are not passed over beside marks, or in a log or a fatigue test", {
  expect_suspect(read_lines(c("Hours,Notes", "1000+,", "800,intact when sold")), "row 3")
  expect_suspect(read_lines(c("Stress,Nf", "300,125000", "250,1e7")), "round number")
  log <- c("Start,End", paste0("2026-01-0", 1:3, ",2026-03-01"))
  expect_suspect(read_lines(log, time_unit = "days"), "3 units share the end")
})

test_that("a spreadsheet's error is no label", {
  lines <- beside_times("Lot", c("A", "#N/A", "B", "B"))
  expect_suspect(data <- read_lines(lines), "\"#N/A\" in row 3 of column \"Lot\"")
  expect_identical(data$lot, c("A", NA, "B", "B"))
  expect_identical(read_quietly(lines, text = "Lot")$lot[2], "#N/A")
})

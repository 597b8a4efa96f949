# read_alt() has four stages, each in the files named after it:
#
#   cells   a text file or a workbook -> a grid
#   table   the header, and the rows that are units -> columns
#   roles   which columns hold lives, statuses and counts, and whether any other could
#   layout  those columns -> the response, with the help of read-values-*.R
#
# Each reports what it decided through `note_reading()`.

#' Read life-test data from a CSV, TSV or xlsx file
#'
#' Reads a table as a lab keeps it, and returns a data frame for [alt_fit()]. A message says how it
#' read the file.
#'
#' Every row and column is accounted for. A cell that cannot be read is an error that names its row,
#' numbered as a spreadsheet shows it. Where a row or a column could change the fit and its meaning
#' is in doubt, a warning (`accelife_suspect_input`) or an error (`accelife_bad_input`) names it and
#' the argument that settles it.
#'
#' @section Columns:
#' Letter case and units, as in `Time (h)`, play no part in finding a column. Only English headers
#' are recognised: in another language, name the columns with the arguments.
#'
#' | Argument | Headers recognised include |
#' |---|---|
#' | `time` | time, life, hours, cycles, days, duration, TTF; Nf, and N beside a stress |
#' | `status` | status, state, event, failed, result, censored, suspended, runout |
#' | `count` | count, n, quantity, qty, number in state; freq, if its values look like counts |
#' | `lower`, `upper` | lower and upper, left and right, from and to; last inspected |
#' | `start`, `end` | above dates: start and end, in and out, installed and removed |
#'
#' The other columns are stresses or labels. One in which most cells are numbers must hold only
#' numbers; its empty cells become `NA` with a warning. Labels, such as serial numbers, may mix
#' numbers and text. Under an unknown header, words get a warning if no status was found, and so do
#' whole numbers if no count was, unless they number the rows or look like a stress's levels.
#'
#' @section A row for each unit:
#' ```
#' Temp (C),Time (h),Status,Count
#' 125,210,F,1
#' 85,5000,S,4
#' ```
#' A status may be F/S, words such as failed, suspended, censored, running or run-out, yes/no,
#' true/false or 1/0. A time written `5000+` or `>5000` is a survivor. Without either, every row is
#' a failure. Under a header such as `censored`, yes is a survivor, but 0/1 needs `failed`, since
#' programs differ on which is which.
#'
#' @section Inspection intervals:
#' ```
#' From,To,Count      Hours,Count      Hours,Censoring,Count
#' ,168,2             <168,2           168,Left,2
#' 168,500,4          168-500,4        500,Right,17
#' 500,,17            500+,17
#' ```
#' Each of these gives `lower` and `upper`, for `Surv(lower, upper, type = "interval2")`. An open
#' end may be empty, `*` as in Minitab or `.` as in JMP. `Last Inspected`, in an export of
#' Weibull++, is a lower end.
#'
#' @section Read-outs:
#' ```
#' Lot,Hours,Qty,Failed      Lot,Qty,168 h,500 h      Lot,168 h,500 h
#' A,168,77,0                A,77,0,1                 A,0/77,1/77
#' A,500,77,1                B,77,2,0                 B,2/77,0/70
#' ```
#' Give `tested = "Qty", rejects = "Failed"` for the first, `tested = "Qty"` for the second and
#' `rejects = c("168 h", "500 h")` for the third. The result is intervals with counts. Rejects are
#' the new failures at each read-out, not a running total.
#'
#' With a row for each read-out, `tested` is the number still on test: units missing from the next
#' read-out were withdrawn. Rows follow the same units if they agree in every other column, apart
#' from notes, dates, results and those named in `text`.
#' A table of lots is the same with one read-out each.
#'
#' @section Dates, meters and durations:
#' ```
#' Start date,End date,Status          Start hours,End hours      Time,Status
#' 2026-01-05 08:00,2026-02-04,F       310,1510                   100:30:00,F
#' 2026-01-05 08:00,2026-03-01,S       0,1500+                    41 d 16 h,S
#' ```
#' Dates need `time_unit`. They are in UTC unless they have an offset such as `+01:00`, and their
#' time of day may stand in a column of its own. `01/02/2026` is read only if the dates allow one
#' order of day and month. A meter's readings need `start` and `end`. Durations, and a workbook's
#' elapsed times, come out in hours. A year is 365.25 days.
#'
#' @section A column for each level:
#' ```
#' 85C,105C,125C
#' 1800,620,210
#' 5000+,1150,
#' ```
#' `across = "temp"` stacks the columns and puts the numbers in their headers in `temp`. Each may
#' have a column of statuses just to its right, and the levels may stand above a row of headers.
#'
#' @section Failure modes:
#' ```
#' Kilocycles,Mode
#' 275,Wearout
#' 300,Suspended
#' ```
#' `mode = "Mode"` returns the modes, with `NA` for a survivor or an empty cell. Without a column of
#' statuses, the words for a survivor give the status; for others, list the modes in `failed`.
#'
#' @section Rows that are no units:
#' The header must be among the first 100 rows that are not empty. Titles above it, a row of units
#' below it, and empty rows and columns are left out. So is a total or an average, on two signs of
#' three: a word such as "Mean", a label or a gap that breaks its column's pattern, and a value
#' that adds up other rows. The message or a warning names each such row. One sign alone gets a
#' warning, and the row stays.
#'
#' @section Files:
#' The content decides the format, whatever the extension. Text may be separated by commas,
#' semicolons, tabs or `|`, and encoded as UTF-8, UTF-16 or Windows-1252. A file may hold up to
#' 1 GB, and so may a workbook once unpacked.
#'
#' A workbook needs the packages readxl and xml2. Its hidden rows are read too, and its numbers are
#' read as stored, so a cell shown as 85% is 0.85. A cell merged down several rows fills them all.
#'
#' @section Numbers:
#' The decimal mark may be a point or a comma, and thousands may be set off by the other mark, a
#' space or an apostrophe. `1,234` could be either, so it is read only if other numbers in the file
#' show which mark is in use, or `decimal` says so. The same holds for `1.234`, except in a
#' comma-separated file, where it has a decimal point.
#'
#' @section Sample file:
#' `insulation.csv`, in the package's `extdata` folder, holds made-up data: five specimens at each
#' of three temperatures, of which one was still working when the test stopped.
#'
#' @param file `character(1)`: the path of a local file.
#' @param sheet `character(1)` or `numeric(1)`: a workbook's sheet, by name or position. Needed
#'   when several sheets hold life data.
#' @param time,lower,upper `character(1)`: the header of the column of times, or of the two ends of
#'   inspection intervals. `NULL` finds them by name.
#' @param status,count `character(1)`: the header of the column of statuses, or of counts of
#'   identical units. `NULL` finds it by name, and `FALSE` says that the file has none.
#' @param failed A `character`, `numeric` or `logical` vector: the statuses that mean a failure.
#'   All others then mean a survivor. `""` stands for an empty cell.
#' @param decimal `character(1)`: the decimal mark, `"."` or `","`. `NULL` takes it from the file.
#' @param text `character`: headers of further columns to keep as text, and to take for labels.
#' @param encoding `character(1)`: the encoding of a text file without a byte-order mark, as
#'   [iconv()] names it. `NULL` tries UTF-16, UTF-8 and Windows-1252.
#' @param tested `character(1)`: in a table of lots or read-outs, the header of the units tested.
#' @param rejects `character`: the header of the failures among them, or one for each read-out.
#' @param start,end `character(1)`: the headers of two dates or readings, whose difference is life.
#' @param time_unit `character(1)`: the unit of the result's times, such as `"hours"` or `"days"`.
#'   Dates, durations and times in another known unit are converted to it. For plain numbers it is
#'   only their name.
#' @param mode `character(1)`: the header of the column of failure modes.
#' @param across `character(1)`: a name for the stress whose levels head the columns.
#' @return A data frame of `time` and `status` (1 for a failure, 0 for a survivor), or of `lower`
#'   and `upper`; then `count` and `mode`, if there are such; then the other columns, under
#'   syntactic names in lower case and without their units. Pass `count` to `alt_fit()` as
#'   `weights = count`.
#'
#'   If the unit of time is known, the attribute `time_unit` takes it to a fit's plots and report.
#'   It holds while the times are those that were read, as the attribute `time_range` shows.
#'   [subset()] and [transform()] drop both.
#'
#'   The message has the class `accelife_reading`; [suppressMessages()] hides it.
#' @examples
#' # The data in this file are made up.
#' file <- system.file("extdata", "insulation.csv", package = "accelife")
#' writeLines(readLines(file, 6))
#' head(read_alt(file))
#'
#' # Here 0 marks a failure, which the file alone cannot tell.
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("Volts;Cycles;Censored", "3,3;12.500;0", "3,3;20.000;1", "5;950;0"), file)
#' try(read_alt(file))
#' read_alt(file, failed = 0)
#'
#' # Of 77 units read out three times, 30 failed and 5 were withdrawn.
#' writeLines(c("Hours,Qty,Failed", "168,77,2", "500,75,10", "1000,60,18"), file)
#' (found <- read_alt(file, tested = "Qty", rejects = "Failed"))
#' alt_fit(Surv(lower, upper, type = "interval2") ~ 1, found, "weibull", weights = count)
#'
#' # A log of dates, and a column for each temperature.
#' writeLines(c("Date in,Date out,Status", "2026-01-05 08:00,2026-02-04 20:00,F"), file)
#' read_alt(file, time_unit = "days")
#' writeLines(c("85C,125C", "1800,210", "5000+,330"), file)
#' read_alt(file, across = "temp")
#' unlink(file)
#' @export
read_alt <- function(file, sheet = NULL, time = NULL, status = NULL, failed = NULL, count = NULL,
                     lower = NULL, upper = NULL, decimal = NULL, text = NULL, encoding = NULL,
                     tested = NULL, rejects = NULL, start = NULL, end = NULL, time_unit = NULL,
                     mode = NULL, across = NULL) {
  if (missing(file)) abort_input("`file` is missing. Give the path of a CSV, TSV or xlsx file.")
  request <- check_read_request(list(
    time = time, status = status, count = count, lower = lower, upper = upper,
    failed = failed, decimal = decimal, text = text, tested = tested, rejects = rejects,
    start = start, end = end, time_unit = time_unit, mode = mode, across = across
  ))
  path <- check_data_file(file)

  notes <- character()
  data <- withCallingHandlers(
    read_life_data(path, sheet, encoding, request),
    accelife_reading_note = function(note) {
      notes <<- union(notes, conditionMessage(note))
      invokeRestart("muffleMessage")
    }
  )
  inform(
    "accelife_reading", "Read ", count_of(nrow(data), "row"), " from ", basename(file), ".",
    paste0("\n* ", notes, collapse = "")
  )
  data
}

#' Run the steps from a file to a data frame
#' @param path `character(1)`: an existing file.
#' @param sheet,encoding As in `read_alt()`.
#' @param request `list`: the other arguments of `read_alt()`.
#' @noRd
read_life_data <- function(path, sheet, encoding, request) {
  if (is_workbook(path)) {
    grid <- read_workbook_grid(path, sheet, request)
  } else if (is.null(sheet)) {
    grid <- read_text_grid(path, encoding, request)
  } else {
    abort_input("`sheet` is for xlsx workbooks, and this is a text file. Leave `sheet` out.")
  }
  columns <- table_columns(grid, request)
  roles <- assign_roles(columns, request)
  given <- stats::setNames(columns[roles], names(roles))
  others <- columns[-roles]
  measured <- vapply(others, holds_measurements, NA)
  numeric <- c(given[!names(given) %in% c("status", "mode")], others[measured])
  request$marks <- decimal_marks(numeric, request$decimal, grid$separator)

  reading <- read_layout(given, others, request)
  check_unused_columns(given, others, request, reading$response)
  response <- reading$response
  stress <- if (!is.null(request$across)) stats::setNames(list(reading$stress), request$across)
  variables <- read_variables(others, measured, request$marks, names(c(response, stress)))
  rows <- columns[[1L]]$rows
  if (!is.null(reading$from)) {
    variables <- c(stress, lapply(variables, `[`, reading$from))
    rows <- rows[reading$from]
  }
  # A row with a status or a unit's number is far less likely to be a summary.
  numbered <- is_identifier_name(column_headers(others)$words) & measured
  limit <- if (any(c("status", "mode") %in% names(roles), numbered)) 1e-4 else 0.06
  if (!is.null(response$time)) check_unlabelled_summaries(response$time, rows, variables, limit)
  with_time_unit(list2DF(c(response, variables)), reading$unit)
}

#' Record a decision for the message of `read_alt()`
#' @param ... `character(1)` pieces of a sentence.
#' @noRd
note_reading <- function(...) {
  message(new_condition("accelife_reading_note", "message", paste0(...)))
}

#' Check the arguments that say how to read the columns
#' @param request `list`: the arguments of `read_alt()`, by name.
#' @noRd
check_read_request <- function(request) {
  for (role in setdiff(role_arguments, "rejects")) check_header_argument(request[[role]], role)
  for (header in request$text) check_header_argument(header, "text")
  # There may be a column of rejects for each read-out.
  rejects <- if (length(request$rejects) > 1L) request$rejects else list(request$rejects)
  for (header in rejects) check_header_argument(header, "rejects")
  if (!is.null(request$decimal)) check_choice(request$decimal, c(".", ","), "decimal")
  if (!is.null(request$failed)) check_failed_values(request$failed)
  if (!is.null(request$across)) check_across(request$across)
  if (!is.null(request$time_unit)) check_time_unit(request$time_unit)
  check_one_layout(request)
  request
}

#' Check the name of the stress whose levels head the columns
#' @param across Any object.
#' @noRd
check_across <- function(across) {
  taken <- c(life_columns, "status", "count")
  if (!is_single_text(across) || across != make.names(across) || across %in% taken) {
    abort_input("`across` must be a name for the stress that heads the columns, such as \"temp\".")
  }
}

#' Check the unit to read times in
#' @param unit Any object.
#' @noRd
check_time_unit <- function(unit) {
  if (!is_single_text(unit) || !is_time_unit(unit)) {
    abort_input("`time_unit` must be a unit of life, such as \"hours\", \"days\" or \"cycles\".")
  }
}

#' Refuse arguments that describe different layouts
#' @inheritParams check_read_request
#' @noRd
check_one_layout <- function(request) {
  layouts <- list(
    c("time", "status", "failed", "count", "mode"),
    c("lower", "upper", "status", "failed", "count", "mode"),
    c("start", "end", "status", "failed", "count", "mode"),
    c("tested", "rejects", "time", "mode"), c("across", "failed")
  )
  given <- intersect(unlist(layouts), names(Filter(Negate(is.null), request)))
  given <- given[given == "failed" | !vapply(request[given], isFALSE, NA)]
  for (name in given) {
    together <- unlist(Filter(function(layout) name %in% layout, layouts))
    for (other in setdiff(given, together)) {
      abort_input(
        "Give either ", code(name), " or ", code(other), ", but not both: they belong to ",
        "different layouts. See ?read_alt."
      )
    }
  }
}

#' Check an argument that names a column
#' @param value Any object.
#' @param name `character(1)`: the argument's name.
#' @noRd
check_header_argument <- function(value, name) {
  optional <- name %in% c("status", "count")
  if (!is.null(value) && !is_single_text(value) && !(optional && isFALSE(value))) {
    abort_input(
      code(name), " must be a column's header, in quotes",
      if (optional) ", or FALSE if the file has no such column", "."
    )
  }
}

#' Check the statuses given as failures
#' @param failed Any object.
#' @noRd
check_failed_values <- function(failed) {
  if (!is.atomic(failed) || length(failed) == 0L || anyNA(failed)) {
    abort_input("`failed` must be the statuses that mean a failure, such as \"F\" or 0.")
  }
}

#' Check that a path is a file that can be read, and return it in full
#' @param file Any object.
#' @noRd
check_data_file <- function(file) {
  if (!is_single_text(file)) abort_input("`file` must be the path of one CSV, TSV or xlsx file.")
  if (!utils::file_test("-f", file)) {
    abort_input("There is no file ", quoted(file), ". Check the path, and the folder in getwd().")
  }
  if (file.access(file, 4L) != 0L) {
    abort_input("The file ", quoted(file), " cannot be opened. Check its permissions.")
  }
  if (file.size(file) == 0) abort_input("The file ", quoted(file), " is empty. Save it again.")
  check_file_size(file.size(file), "The file")
  # A full path keeps file() from taking a name such as "stdin" for something else.
  normalizePath(file)
}

#' Refuse more than 1 GB
#' @param bytes `numeric(1)`.
#' @param what `character(1)`: the subject of the message.
#' @noRd
check_file_size <- function(bytes, what) {
  if (bytes > 1e9) {
    abort_input(
      what, " holds ", format_count(bytes), " bytes, and the limit is 1 GB. ",
      "Split it, or put identical units on one row with a count."
    )
  }
}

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
#' Reads a table with a row for each unit, or each group of identical units, as a lab would save
#' it, and returns a data frame for [alt_fit()]. A message says how it read the file. A cell that it
#' cannot read is an error that names the row, numbered as a spreadsheet shows it. Where the file
#' could mean two things, the error names the argument that settles it.
#'
#' @section Files:
#' The content decides the format, whatever the extension. Text may be separated by commas,
#' semicolons, tabs or `|`, and encoded as UTF-8, UTF-16 or Windows-1252. A workbook needs the
#' package readxl; its hidden rows are read too, and its numbers are read as stored, so a cell shown
#' as 85% is 0.85. A file may hold up to 1 GB, and so may a workbook once unpacked. Reading
#' takes about 25 times a text file's size in memory, so use [utils::read.csv()] for a huge one.
#'
#' The header must be among the first 100 rows that are not empty. Titles above it, a row of units
#' below it, empty rows and columns, and a last row marked "Total" are left out.
#'
#' @section Columns:
#' Letter case and units, as in `Time (h)`, are ignored. Units are reported and never converted.
#' Only English words are recognised: in another language, give `time`, `status`, `failed` and
#' `count`.
#'
#' | Result | Headers recognised include |
#' |---|---|
#' | `time` | time, life, hours, cycles, days, duration, TTF, time to failure |
#' | `status` | status, state, event, failed, result, censored, suspended |
#' | `count` | count, n, quantity, qty, number of units |
#' | `lower`, `upper` | lower and upper, left and right, from and to, start and end |
#'
#' A status may be F/S, words such as failed, suspended, censored or running, yes/no, true/false or
#' 1/0. A time written `5000+` or `>5000` is a survivor. Without either, every row is a failure.
#' Under a header such as `censored`, yes is a survivor, but 0/1 needs `failed`, since programs
#' differ on which is which.
#'
#' Any other column in which most cells are numbers must hold only numbers; its empty cells become
#' `NA` with a warning. Labels, such as serial numbers and notes, may mix numbers and text.
#'
#' @section Read-outs:
#' Where failures are found at inspections, give each interval a row, with the `count` of units that
#' failed within it. The survivors get a row with no upper end. A table of the sample size and the
#' failures at each read-out must be written this way first, as in the last example.
#'
#' Intervals take two columns, or one with cells such as `100-200` and `<100`. An empty `lower`
#' becomes 0 and an empty `upper` becomes `Inf`, ready for `Surv(lower, upper, type = "interval2")`.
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
#' @param text `character`: headers of further columns to keep as text.
#' @param encoding `character(1)`: the encoding of a text file without a byte-order mark, as
#'   [iconv()] names it. `NULL` tries UTF-16, UTF-8 and Windows-1252.
#' @return A data frame of `time` and `status` (1 for a failure, 0 for a survivor), or of `lower`
#'   and `upper`; then `count`, if the file has one; then the other columns, under syntactic names
#'   in lower case and without their units. Pass `count` to `alt_fit()` as `weights = count`.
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
#' # Of 77 units read out at 168, 500 and 1000 hours, 2, 10 and 18 were found failed.
#' writeLines(c("From,To,Count", "0,168,2", "168,500,10", "500,1000,18", "1000,,47"), file)
#' found <- read_alt(file)
#' alt_fit(Surv(lower, upper, type = "interval2") ~ 1, found, "weibull", weights = count)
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
  if (!is.null(response$time)) check_unlabelled_summaries(response$time, rows, variables)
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

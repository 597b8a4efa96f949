# The columns without a role: stresses, labels and notes.

#' Is a column one of numbers? One stray word must not turn a stress into a factor
#' @param column A column.
#' @noRd
holds_measurements <- function(column) {
  filled <- !is_blank(column$text)
  text <- column$text[filled]
  rows <- text_counts(column)
  numbers <- length(column$rows) - sum(rows)
  if (column$as_text || length(text) + numbers == 0L) {
    return(FALSE)
  }
  if (is_label_name(column$name)) {
    # Leading zeros, and digits beyond a double's fifteen, are part of a label.
    whole <- all(grepl("^(0|[1-9][0-9]{0,14})$", text, perl = TRUE))
    return(whole && all(column$number %% 1 == 0, na.rm = TRUE))
  }
  numeric <- looks_numeric(text) | is_error_value(text)
  share <- (numbers + sum(rows[filled][numeric])) / (numbers + sum(rows[filled]))
  stress <- is_stress_unit(column$unit) ||
    grepl("^(temp|temperature|volts|voltage|stress|load|humidity|rh)$", column$name)
  share >= 0.5 || (share > 0 && stress)
}

#' Read the columns without a role
#' @param columns `list`: from `table_columns()`.
#' @param measured `logical`: which of them hold numbers.
#' @param marks `list`: from `decimal_marks()`.
#' @param taken `character`: names that the result already has.
#' @return A named list of vectors.
#' @noRd
read_variables <- function(columns, measured, marks, taken) {
  values <- Map(function(column, numeric) {
    if (numeric) read_measurements(column, marks) else read_labels(column)
  }, columns, measured)
  names(values) <- variable_names(columns, taken)
  # A first column without a header is usually the row names of R or pandas.
  for (column in Filter(function(x) !nzchar(x$header) && x$position > 1L, columns)) {
    warn(
      "accelife_suspect_input", "There is no header above ", show_column(column), ", so it is ",
      "not used as a status or a count. Give it a header."
    )
  }
  if (length(columns) > 0L) {
    units <- column_headers(columns)$unit
    details <- ifelse(measured, ifelse(nzchar(units), paste0(" (", units, ")"), ""), " (text)")
    listed <- enumerate(paste0(code(names(values)), details), most = 20L)
    note_reading("Other columns: ", listed, ".")
  }
  values
}

#' Read a column of numbers that has no role
#' @param column A column.
#' @param marks `list`: from `decimal_marks()`.
#' @noRd
read_measurements <- function(column, marks) {
  value <- cell_values(column, read_numbers(
    column, marks, function(unit) is_stress_unit(unit) | is_time_unit(unit),
    "Correct it or, to keep the column as text, name it in `text`."
  ))
  if (anyNA(value) && !is_label_name(column$name)) {
    warn(
      "accelife_suspect_input", "There is no value in ", name_rows(column$rows[is.na(value)]),
      " of ", show_column(column), ", which gives NA. Fill in every row."
    )
  }
  value
}

#' Read a column of text
#' @param column A column.
#' @noRd
read_labels <- function(column) {
  column <- as_text_column(column)
  broken <- is_sheet_error(column$text) & !column$as_text
  if (any(broken)) {
    warn(
      "accelife_suspect_input", "The spreadsheet's error ",
      name_cells(column, which(by_row(column, broken))), " gives NA. Mend it or, to keep it, ",
      "name the column in `text`."
    )
  }
  by_row(column, replace(column$text, broken | column$text == "", NA))
}

#' Syntactic and distinct names for columns
#' @inheritParams read_variables
#' @noRd
variable_names <- function(columns, taken) {
  headers <- column_headers(columns)
  name <- headers$name
  unnamed <- !nzchar(name)
  name[unnamed] <- paste0("column_", vapply(columns[unnamed], `[[`, 1L, "position"))
  # The unit tells "Temp (C)" from "Temp (K)".
  reserved <- union(taken, "count")
  clash <- nzchar(headers$unit) & name %in% c(reserved, name[duplicated(name)])
  name[clash] <- snake_case(paste(name[clash], headers$unit[clash]))
  make.unique(c(reserved, make.names(name)), sep = "_")[-seq_along(reserved)]
}

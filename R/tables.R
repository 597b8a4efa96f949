# Plain data frames, built without the cost or the renaming of data.frame().

#' Make a data frame of columns of equal length
#' @param columns A named `list`.
#' @param rows `integer(1)`.
#' @noRd
new_table <- function(columns, rows = length(columns[[1L]])) {
  force(rows)
  attributes(columns) <- list(
    names = names(columns) %||% character(), class = "data.frame", row.names = .set_row_names(rows)
  )
  columns
}

#' Put results beside their stresses. A stress with a result's name gains the suffix `_stress`.
#' @param stress A named `list` or a `data.frame`.
#' @param results A named `list` of columns.
#' @noRd
beside_stresses <- function(stress, results) {
  stress <- as.list(stress)
  clash <- names(stress) %in% names(results)
  if (any(clash)) names(stress)[clash] <- paste0(names(stress)[clash], "_stress")
  new_table(c(stress, results), length(results[[1L]]))
}

#' Some rows of a table, without the cost of row names
#' @param table A `data.frame`.
#' @param rows `integer` or `logical`.
#' @noRd
take_rows <- function(table, rows) {
  if (is.logical(rows)) rows <- which(rows)
  new_table(lapply(table, `[`, rows), length(rows))
}

#' Put tables one below another
#' @param tables A `list` of lists with the same columns, none of them a factor.
#' @noRd
stack_tables <- function(tables) new_table(do.call(Map, c(list(c), unname(tables))))

#' Write what the core could not compute as R's missing value
#' @param x `numeric`.
#' @noRd
nan_to_na <- function(x) replace(x, is.na(x), NA)

#' A table as `as.data.frame()` returns it
#' @param table A `data.frame`.
#' @param ... The generic's other arguments, of which `row.names` has an effect.
#' @noRd
as_users_table <- function(table, ...) {
  warn_of_dots(..., .harmless = c("row.names", "optional", "stringsAsFactors"))
  as_input_error("`row.names` cannot be used", as.data.frame(table, ...))
}

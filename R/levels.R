# A *level* is a distinct combination of the stresses of a test.

#' Group a test's rows into levels, in order of their stresses
#' @param test A test.
#' @return A `list` of `index` (each row's level), `table` (a `data.frame` of the levels' stresses)
#'   and `rows` (the number in the user's data of a row at each).
#' @noRd
test_levels <- function(test) {
  levels <- row_groups(test$stress, length(test$response$time))
  if (!is.null(test$rows)) levels$rows <- test$rows[levels$rows]
  levels
}

#' Group rows by the values of some columns, in their order
#' @param columns A `list` of atomic vectors.
#' @param size `integer(1)`: the number of rows, if there are no columns.
#' @return As [test_levels()].
#' @noRd
row_groups <- function(columns, size = 1L) {
  index <- NULL
  for (column in columns) {
    own <- distinct_ranks(column)
    index <- if (is.null(index)) own else distinct_ranks((index - 1) * max(own, 0L) + own)
  }
  if (is.null(index)) index <- rep.int(1L, size)
  first <- match(seq_len(max(index)), index)
  table <- c(list(), columns)
  for (i in seq_along(table)) table[[i]] <- table[[i]][first]
  list(index = index, table = new_table(table, length(first)), rows = first)
}

#' Each value's rank among the distinct ones
#' @param column An atomic vector.
#' @noRd
distinct_ranks <- function(column) {
  ranks <- core_few_ranks(column)
  if (!is.null(ranks)) {
    return(ranks)
  }
  values <- unique(column)
  # The radix sort refuses text beyond ASCII unless its encoding is marked.
  keys <- if (is.character(values)) enc2utf8(values) else values
  match(column, values[order(keys, method = "radix")])
}

#' The distinct rows of some stresses, in order
#' @param stress A named `list` of columns. Without any, there is one row.
#' @noRd
distinct_stresses <- function(stress) row_groups(stress)$table

#' The stresses, units and failures at each level
#' @param test A test.
#' @param levels The result of [test_levels()].
#' @noRd
level_counts <- function(test, levels = test_levels(test)) {
  sums <- lapply(row_units(test$response), function(x) as.vector(rowsum(x, levels$index)))
  beside_stresses(levels$table, sums[c("units", "failures")])
}

#' The stresses that units met: those of the rows, or of every step
#' @param test A test.
#' @noRd
tested_stress <- function(test) {
  if (is.null(test$steps)) {
    return(test$stress)
  }
  levels <- test_levels(test)
  history_pieces(levels$table, nrow(levels$table), test$steps, rows = levels$rows)$stress
}

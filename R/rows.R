# Choosing among the rows of a test, and writing them out.

#' Keep some rows of a test
#' @param test A test.
#' @param keep `integer`: their positions.
#' @noRd
keep_rows <- function(test, keep) {
  by_row <- names(test$response) != "k"
  test$rows <- row_numbers(test)[keep]
  test$response[by_row] <- lapply(test$response[by_row], `[`, keep)
  test$stress <- lapply(test$stress, `[`, keep)
  test$shots <- NULL # They hold the positions of rows.
  test
}

#' A test with `rows`, `status` and `count`, and a progressive sample's survivors as rows
#' @param test A test.
#' @noRd
written_out <- function(test) {
  response <- test$response
  rows <- seq_along(response$time)
  if (is.null(response$removed)) {
    test$response$status <- response$status %||% rep.int(1L, length(rows))
    test$response$count <- response$count %||% rep.int(1, length(rows))
  } else {
    written <- with_survivors(c(response, list(level = rows)))
    test <- keep_rows(test, written$level)
    test$response <- written[names(written) != "level"]
  }
  keep_rows(test, which(test$response$count > 0))
}

#' A fit without its rows of count 0, which must not pass for a level or a kind of censoring
#' @param fit An `alt_fit`.
#' @noRd
without_empty_rows <- function(fit) {
  count <- fit$test$response$count
  if (!any(count == 0)) {
    return(fit)
  }
  fit$test <- keep_rows(fit$test, which(count > 0))
  sealed(fit)
}

#' The number of each of a test's rows in the user's data
#' @param test A test.
#' @noRd
row_numbers <- function(test) test$rows %||% seq_along(test$response$time)

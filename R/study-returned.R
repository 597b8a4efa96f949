# What a user's estimator may return to a study: coefficients, or a table of terms with bounds.

estimate_parts <- c("estimate", "se", "lower", "upper")

#' Check a vector of coefficients
#' @param found Any object.
#' @param about The result of [about_coefficients()].
#' @return `numeric`: every coefficient, `NA` if it was not given.
#' @noRd
returned_coefficients <- function(found, about) {
  if (is.list(found) && all(lengths(found) == 1L)) found <- unlist(found)
  if (is.atomic(found) && all(is.na(found))) {
    return(NA_real_)
  }
  if (!is.numeric(found) || is.null(names(found))) {
    abort_input(
      "A function in `method` must return a named vector of the coefficients ",
      enumerate(code(about$names), most = 50L), ", as `coef()` does, or a data frame of `term`, ",
      "`estimate`, `lower` and `upper`."
    )
  }
  read_coefficients(found[!is.na(found)], about, "method")
}

#' Is an answer meant as a table of terms?
#' @param found Any object.
#' @noRd
is_table_of_terms <- function(found) is.data.frame(found) && "term" %in% names(found)

#' Check a table of terms
#' @param found A `data.frame`.
#' @param analysis An analysis.
#' @return A `matrix` with a row for each of the study's terms, and `estimate_parts` as columns.
#' @noRd
returned_terms <- function(found, analysis) {
  found <- returned_columns(found)
  refuse_rows(
    (found$lower > found$upper) %in% TRUE, NULL,
    "A function in `method` gave `lower` above `upper`", "Exchange them."
  )
  values <- matrix(NA_real_, length(analysis$true), length(estimate_parts))
  given <- estimate_parts %in% names(found)
  values[term_positions(found, analysis), given] <- unlist(found[estimate_parts[given]])
  values
}

#' Check the columns of a table of terms
#' @inheritParams returned_terms
#' @return A `list` of them, under the study's names.
#' @noRd
returned_columns <- function(found) {
  found <- .subset(found, !names(found) %in% c("statistic", "p.value"))
  tidied <- match(names(found), c("estimate", "std.error", "conf.low", "conf.high"))
  names(found) <- ifelse(is.na(tidied), names(found), estimate_parts[tidied])
  numbers <- c(estimate_parts, "use", "p", "time")
  holds_numbers <- function(x) is.null(dim(x)) && (is.numeric(x) || all(is.na(x)))
  usable <- names(found) %in% numbers & vapply(found, holds_numbers, NA) | names(found) == "term"
  unusable <- names(found)[!usable | duplicated(names(found))]
  bounds <- c("lower", "upper")
  lacking <- setdiff(c("estimate", if (any(bounds %in% names(found))) bounds), names(found))
  faults <- c(sprintf("lacks `%s`", lacking), sprintf("has a `%s` that cannot be used", unusable))
  if (length(faults) > 0L) {
    abort_input(
      "The table from a function in `method` ", enumerate(faults), ". Beside `term`, it takes ",
      "numbers in ", enumerate(code(numbers)), ". Give a one-sided bound an infinite other end."
    )
  }
  found
}

#' The position among a study's terms of each row of a table
#' @param found The result of [returned_columns()].
#' @inheritParams returned_terms
#' @noRd
term_positions <- function(found, analysis) {
  terms <- analysis$terms
  names <- as.character(found$term)
  full <- match(names, analysis$about$full)
  names[!is.na(full)] <- analysis$about$names[full[!is.na(full)]]
  keys <- intersect(c("use", "p", "time"), names(found))
  positions <- vapply(seq_along(names), function(i) {
    fits <- terms$term == names[i]
    for (key in keys) {
      value <- found[[key]][i]
      if (!is.na(value)) fits <- fits & abs(terms[[key]] - value) <= 1e-12 * abs(value)
    }
    if (sum(fits, na.rm = TRUE) == 1L) which(fits) else NA_integer_
  }, 0L)
  unclear <- is.na(positions) | duplicated(positions)
  if (any(unclear)) {
    abort_input(
      "A function in `method` returned the term ", quoted(names[unclear][1L]), ", which must be ",
      "exactly one of the study's, given once. They are ",
      enumerate(quoted(unique(terms$term)), most = 50L), "; the columns `use`, `p` and `time` ",
      "tell apart those of one name."
    )
  }
  positions
}

#' Put what a user's estimator returned in the place of what was computed from its coefficients
#' @param replicates Replicates, with all their terms.
#' @noRd
with_returned_values <- function(replicates) {
  returned <- replicates$returned
  if (is.null(returned)) {
    return(replicates)
  }
  replicates$returned <- NULL
  for (k in seq_along(estimate_parts)) {
    values <- matrix(returned[, , k], nrow(returned))
    given <- !is.na(values)
    if (k == 1L) {
      replicates$estimate[given] <- values[given]
    } else if (any(given)) {
      replicates[[estimate_parts[k]]] <- values
    }
  }
  replicates
}

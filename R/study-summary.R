# From replicates to a study's summary. A *cell* is one estimator with one interval in one
# scenario.
#
# *Replicates* are a list of `estimate`, a double matrix with a row for each replicate and a column
# for each term, NA where there is none; `se`, `lower` and `upper`, like it or NULL; `problem`, NA
# or the reason for each replicate; and `at_bound`, a logical for each.

#' Make a study's result
#'
#' Any kind of study can end here, and so gain `summary()`, `print()` and `as.data.frame()`:
#' `new_study(list(list(keys = list(term = "R"), true = 0.4, replicates = found)), reps, seed)`.
#' @param cells A `list` with a `list` for each cell, of `keys`, the summary's labels with a
#'   value for each term; `true`, a `numeric` for each term; and `replicates`, or their `tally`, or
#'   both. All cells have the same keys.
#' @param reps,seed `numeric(1)`.
#' @param ... Named plain data to store as well.
#' @noRd
new_study <- function(cells, reps, seed, ...) {
  tables <- lapply(cells, function(cell) {
    tally <- cell$tally %||% tally_replicates(cell$replicates, cell$true)
    interval_keys_last(c(cell$keys, summarise_tally(tally, cell$true, reps)))
  })
  replicates <- lapply(cells, `[[`, "replicates")
  sealed(structure(
    list(
      format = format_version, summary = stack_tables(tables), keys = names(cells[[1L]]$keys),
      replicates = if (!is.null(replicates[[1L]])) replicates, reps = reps, seed = seed, ...
    ),
    class = "alt_study"
  ))
}

# The keys that only a study of several intervals has.
interval_keys <- c("interval", "level")

#' Put those keys after the other columns, whose positions scripts may rely on
#' @param columns A named `list`.
#' @noRd
interval_keys_last <- function(columns) columns[order(names(columns) %in% interval_keys)]

#' Which rows of a study's summary are the first to show their estimates?
#' @param study An `alt_study`.
#' @noRd
first_of_intervals <- function(study) !duplicated(study$summary[setdiff(study$keys, interval_keys)])

tally_columns <- c(
  "estimate", "squared_error", "variance", "covered", "lower", "upper", "at_bound"
)

#' Reduce replicates to the sums that a summary needs
#' @param replicates Replicates.
#' @param true `numeric`: each term's true value, or `NA`.
#' @return A *tally*: a `list` of `count`, `sum` and `squares` (of deviations from the mean), each a
#'   `matrix` with a row for each term and a column for each of `tally_columns`.
#' @noRd
tally_replicates <- function(replicates, true) {
  sums <- matrix(core_tally(replicates, true), ncol = 3L)
  layer <- function(k) matrix(sums[, k], length(true), dimnames = list(NULL, tally_columns))
  list(count = layer(1L), sum = layer(2L), squares = layer(3L))
}

#' The tally of two sets of replicates, as in Chan, Golub and LeVeque (1979)
#' @param x A tally, or `NULL` for none.
#' @param y A tally.
#' @noRd
merge_tallies <- function(x, y) {
  if (is.null(x)) {
    return(y)
  }
  count <- x$count + y$count
  between <- (x$sum / x$count - y$sum / y$count)^2 * x$count * y$count / count
  between[x$count == 0 | y$count == 0] <- 0
  list(count = count, sum = x$sum + y$sum, squares = x$squares + y$squares + between)
}

#' The columns of a summary, from `true` on
#' @param tally A tally.
#' @inheritParams tally_replicates
#' @param reps `numeric(1)`: the replicates that were run.
#' @noRd
summarise_tally <- function(tally, true, reps) {
  by_column <- function(x) stats::setNames(split(nan_to_na(c(x)), col(x)), tally_columns)
  variances <- tally$squares / pmax(tally$count - 1, 0)
  variances[tally$count < 2] <- NA
  count <- by_column(tally$count)
  mean <- by_column(tally$sum / tally$count)
  error <- by_column(sqrt(variances / tally$count))
  list(
    true = true, mean = mean$estimate, bias = nan_to_na(mean$estimate - true),
    variance = nan_to_na(as.vector(variances[, "estimate"])), mse = mean$squared_error,
    mean_mcse = error$estimate, mse_mcse = error$squared_error, mean_avar = mean$variance,
    coverage = mean$covered, coverage_mcse = error$covered, mean_lower = mean$lower,
    mean_upper = mean$upper, length = mean$upper - mean$lower, n_ok = count$estimate,
    n_bound = round(as.vector(tally$sum[, "at_bound"])), n_failed = reps - count$estimate,
    n_interval = count$lower
  )
}

#' Put the replicates of successive chunks together
#' @param chunks A `list` of replicates.
#' @noRd
stack_replicates <- function(chunks) {
  if (length(chunks) == 1L) {
    return(chunks[[1L]])
  }
  # A user's function may have given bounds in only some chunks.
  lapply(stats::setNames(nm = unique(unlist(lapply(chunks, names)))), function(part) {
    pieces <- lapply(chunks, `[[`, part)
    if (!any(vapply(pieces, is.matrix, NA))) {
      return(unlist(pieces))
    }
    do.call(rbind, Map(function(piece, chunk) piece %||% (chunk$estimate * NA), pieces, chunks))
  })
}

#' The results of a simulation study
#'
#' The bias, error and coverage of each estimate in an [alt_study()], or the replicates themselves.
#'
#' @param object,x An `alt_study`.
#' @param digits `integer(1)`: the significant digits to print.
#' @param ... Unused.
#' @return `summary()` is a `data.frame` with a row for each `truth`, `design` and `fit_as` (their
#'   names in the lists given, or else their positions), `method` and `term`. The terms are the
#'   coefficients; the rates `eta_1`, `eta_2`, ... at the design's levels, each step counting as
#'   one, unless it has ramps; `eta_use` at constant stress, `quantile` and `reliability`, told
#'   apart by `use` (the row of that argument), `p` and `time`; and those of `derived`. A study of
#'   several intervals or levels has a row for each, and ends with the columns `interval` and
#'   `level`.
#'
#' | Column | Meaning |
#' |---|---|
#' | `true` | `NA` for the coefficients of a form other than the truth's |
#' | `mean`, `bias`, `variance`, `mse` | of the estimates; the variance divides by `n_ok - 1` |
#' | `mean_mcse`, `mse_mcse`, `coverage_mcse` | Monte Carlo standard errors |
#' | `mean_avar` | the mean squared standard error, if there are intervals |
#' | `coverage`, `mean_lower`, `mean_upper`, `length` | over the `n_interval` intervals found |
#' | `n_ok`, `n_failed` | replicates with and without an estimate; the latter are left out |
#' | `n_bound` | those of `n_ok` whose fit lies on a bound |
#'
#' `as.data.frame()` has a row for each of those rows and each replicate: the same keys, `sim`,
#' `estimate`, `se`, `lower`, `upper`, `problem` (`NA`, or why there is no estimate) and `at_bound`.
#' A linear law whose rate is not positive at a stress has the problem `"out_of_range"` there.
#' @seealso [alt_table()] and [plot.alt_study()].
#' @examples
#' model <- alt_model(~1, "weibull", coef = c(a = 0.1, shape = 2))
#' study <- alt_study(model, alt_design(n = 15), reps = 200, interval = "wald", seed = 1)
#' summary(study)[c("term", "bias", "mse", "coverage")]
#' head(as.data.frame(study))
#' @export
summary.alt_study <- function(object, ...) {
  check_no_dots(...)
  check_stored(object, "alt_study", "object")$summary
}

#' @rdname summary.alt_study
#' @export
as.data.frame.alt_study <- function(x, ...) {
  x <- check_stored(x, "alt_study", "x")
  table <- x$summary
  if (is.null(x$replicates)) {
    abort_input("This study kept no replicates. Run it with `keep = TRUE` and the same `seed`.")
  }
  values <- stack_tables(lapply(x$replicates, long_replicates))
  keys <- lapply(table[x$keys], rep, each = x$reps)
  sims <- list(sim = rep_len(seq_len(x$reps), nrow(values)))
  as_users_table(new_table(interval_keys_last(c(keys, sims, values))), ...)
}

#' A cell's replicates as columns, one term after another
#' @inheritParams tally_replicates
#' @noRd
long_replicates <- function(replicates) {
  size <- length(replicates$estimate)
  parts <- stats::setNames(nm = estimate_parts)
  values <- lapply(parts, function(part) nan_to_na(rep_len(replicates[[part]] %||% NA_real_, size)))
  problem <- rep_len(as.character(replicates$problem), size)
  problem[is.na(problem) & is.na(values$estimate)] <- "out_of_range"
  c(values, list(problem = problem, at_bound = rep_len(replicates$at_bound, size)))
}

#' @rdname summary.alt_study
#' @export
print.alt_study <- function(x, digits = 3L, ...) {
  x <- check_stored(x, "alt_study", "x")
  warn_of_dots(..., .harmless = printing_arguments)
  table <- x$summary
  cat(
    "Simulation study: ", format_count(x$reps), " replicates, seed ",
    format(x$seed, scientific = FALSE), "\n\n",
    sep = ""
  )
  varies <- function(key) key == "term" || length(unique(table[[key]])) > 1L
  columns <- c(
    Filter(varies, x$keys), "true", "mean", "bias", "mse",
    if (any(table$n_interval > 0)) c("coverage", "length"), "n_bound", "n_failed"
  )
  shown <- utils::head(table[columns], 60L)
  print(shown, digits = digits, row.names = FALSE)
  if (nrow(shown) < nrow(table)) {
    cat("... and ", format_count(nrow(table) - nrow(shown)), " more rows in summary()\n", sep = "")
  }
  last_rows <- cumsum(vapply(x$replicates, function(cell) ncol(cell$estimate), 0L))
  fits <- x$replicates[first_of_intervals(x)[last_rows]]
  reasons <- sort(base::table(unlist(lapply(fits, `[[`, "problem"))), decreasing = TRUE)
  if (length(reasons) > 0L) {
    counted <- paste(format_count(as.vector(reasons)), names(reasons))
    writeLines(c("", paste("Fits without an estimate:", enumerate(counted))))
  }
  invisible(x)
}

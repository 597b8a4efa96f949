# Rows of Surv(start, stop, status) that follow units through their histories.

# The variable that holds `unit` while rows are chosen. No formula can have it without backticks.
unit_variable <- "(unit)"

#' Evaluate `unit`
#' @param unit An unevaluated expression.
#' @param response A response.
#' @inheritParams read_test
#' @return A column, or `NULL` if that is its value.
#' @noRd
unit_column <- function(unit, response, steps, data, caller) {
  id <- evaluate_argument(unit, data, caller)
  size <- length(response$time)
  if (is.null(id)) {
    return(NULL)
  }
  if (is.null(response$entry)) {
    abort_input(
      "`unit` joins rows of `Surv(start, stop, status)` into histories. Write the left side so, ",
      "or leave `unit` out."
    )
  }
  if (!is.null(steps)) {
    abort_input("With `unit` the rows give each unit's stresses, so leave `steps` out.")
  }
  if (is.character(id) && length(id) == 1L && size > 1L) {
    abort_input("`unit` must name the column that tells units apart, without quotes.")
  }
  refuse_rows(
    is.na(check_column(id, "unit", size)), NULL, "`unit` is missing",
    "Fill it in: a history is wrong without one of its rows."
  )
  id
}

#' Was a fit given `unit`?
#' @param fit An `alt_fit`, or `NULL`.
#' @noRd
has_units <- function(fit) isTRUE(fit$test$by_unit)

#' Join the rows of a test with entry times, or note that they look as if they should be
#' @param read A `list` of `law` and `test`.
#' @param given `logical(1)`: was `unit` given?
#' @param id,entry The result of [unit_column()] and the entry times, before any row was left out.
#' @noRd
with_units_joined <- function(read, given, id, entry) {
  if (!is.null(id)) {
    if (!is.null(read$test$rows)) check_starts_kept(id, entry, read$test$rows)
    read$test <- joined_units(read$test, read$law)
  } else if (!given && is.null(read$test$steps)) {
    read$notes <- c(read$notes, chained_rows_note(read$test))
  }
  read
}

#' Refuse a `subset` that keeps a unit and drops the start of its history
#' @param rows `integer`: the rows that were kept.
#' @inheritParams with_units_joined
#' @noRd
check_starts_kept <- function(id, entry, rows) {
  sorted <- order(entry)
  lost <- setdiff(sorted[!duplicated(id[sorted])], rows)
  cut <- intersect(id[lost], id[rows])
  if (length(cut) > 0L) {
    abort_input(
      "`subset` leaves out the first rows of ", if (length(cut) > 1L) "units " else "unit ",
      enumerate(quoted(as.character(cut))), ", whose later life depends on them. Keep or drop ",
      "whole units."
    )
  }
}

#' Turn start-stop rows into a row for each unit, and their stresses into steps
#' @param test A test whose stresses have the [unit_variable].
#' @param law A law that has seen data.
#' @noRd
joined_units <- function(test, law) {
  id <- test$stress[[unit_variable]]
  test$stress[[unit_variable]] <- NULL
  check_stresses(law, test$stress, test$rows)
  names <- unique(id)
  unit <- match(id, names)
  sorted <- order(unit, test$response$entry, method = "radix")
  if (is.unsorted(sorted)) test <- keep_rows(test, sorted)
  last <- cumsum(tabulate(unit))
  first <- c(1L, last[-length(last)] + 1L)
  check_chains(test, first, names)
  joined <- c(keep_rows(test, last), by_unit = TRUE)
  joined$response$entry <- if (any(test$response$entry[first] > 0)) test$response$entry[first]
  if (!is.null(joined$omitted)) class(joined$omitted) <- "omit" # Results are for units, not rows.
  changes <- lapply(test$stress, function(x) changes_within(x, first))
  varying <- lengths(changes) > 0L
  if (!is.null(law[["batch"]]) && varying[[law$batch$name]]) {
    refuse_rows(
      seq_along(unit) %in% changes[[law$batch$name]], test$rows,
      paste("A unit changes its batch", code(law$batch$name)), "Give all its rows the same one."
    )
  }
  if (!any(varying)) {
    return(joined)
  }
  if ("profile" %in% law$variables) {
    abort_input("`profile` names the histories of units. Give the stress another name.")
  }
  stepped_variables(test$stress, law)
  steps <- unit_steps(test, first, sort(unique(c(first, unlist(changes, use.names = FALSE)))))
  shared <- core_shared_histories(c(steps, list(end = joined$response$time)))
  kept <- sort(unique(shared))
  counts <- diff(steps$first)[kept]
  chosen <- sequence(counts, steps$first[kept] + 1L)
  several <- length(kept) > 1L
  joined$stress <- c(if (several) list(profile = names[shared]), joined$stress[!varying])
  joined$steps <- new_table(c(
    if (several) list(profile = rep.int(names[kept], counts)), list(start = steps$start[chosen]),
    lapply(test$stress[varying], `[`, steps$row[chosen])
  ))
  joined
}

#' The rows at which a column differs from the row before, in the same unit
#' @param x An atomic vector.
#' @param first `integer`: each unit's first row.
#' @noRd
changes_within <- function(x, first) {
  differs <- c(FALSE, x[-1L] != x[-length(x)])
  differs[first] <- FALSE
  which(differs)
}

#' Each unit's own steps, as src/core/data/unit_histories.h has them
#' @param test A test whose rows are sorted by unit and time.
#' @param row `integer`: the rows at which a step starts.
#' @inheritParams changes_within
#' @noRd
unit_steps <- function(test, first, row) {
  first <- findInterval(first, row)
  stress <- lapply(test$stress, `[`, row)
  list(
    row = row, first = c(first - 1L, length(row)),
    start = replace(test$response$entry[row], first, 0),
    stress = row_groups(stress)$index
  )
}

#' Refuse rows that are not one life for each unit
#' @inheritParams unit_steps
#' @param names An atomic vector: each unit's name.
#' @noRd
check_chains <- function(test, first, names) {
  response <- test$response
  refuse <- function(earlier, fault, remedy) {
    if (length(earlier) > 0L) {
      units <- unique(findInterval(earlier, first))
      rows <- sort(unique(c(earlier, earlier + 1L)))
      abort_input(
        if (length(units) > 1L) "The rows of units " else "The rows of unit ",
        enumerate(quoted(as.character(names[units]))), " ", fault, ": see ",
        name_rows(sort(test$rows[rows] %||% rows)), ". ", remedy
      )
    }
  }
  followed <- function(rows) setdiff(rows, c(first - 1L, length(response$time)))
  failed <- which(response$status != 0L)
  again <- failed[c(diff(findInterval(failed, first)) == 0L, FALSE)]
  one_life <- "A unit has one life, so give a repaired or replaced one another name."
  refuse(again, "fail twice", one_life)
  refuse(followed(failed), "go on after a failure", one_life)
  apart <- followed(which(response$entry[-1L] != response$time[-length(response$time)]))
  # Times that were added up may differ by rounding.
  gap <- (response$entry[apart + 1L] - response$time[apart]) / response$time[apart]
  refuse(apart[gap < -1e-12], "overlap", "Each must start when the one before it stops.")
  refuse(apart[gap > 1e-12], "leave a gap", "Give the stress for every moment.")
  if (!is.null(response$count)) {
    refuse(
      changes_within(response$count, first) - 1L, "differ in `weights`", "Give them one count."
    )
  }
}

#' Refuse to rank units that hardly share their histories
#' @param method `character(1)`: the estimator.
#' @param test A test whose rows were joined.
#' @param units `numeric(1)`: their number.
#' @noRd
check_histories_to_rank <- function(method, test, units) {
  histories <- nrow(test_levels(test)$table)
  if (method %in% ranking_estimators && histories > 1L && units < 3 * histories) {
    abort_input(
      "`method = ", quoted(method), "` ranks the units of each history, and these ",
      format_count(units), " units have ", format_count(histories), " histories. Use ",
      "`method = \"mle\"`."
    )
  }
}

#' The warning that rows look like histories, and are fitted as separate units
#' @param test A test that was read without `unit`.
#' @noRd
chained_rows_note <- function(test) {
  response <- test$response
  late <- response$entry[response$entry > 0]
  times <- unique(late)
  count <- function(x) tabulate(match(x, times), length(times))
  chained <- sum(pmin(count(late), count(response$time[response$status == 0L])))
  if (chained > 0 && chained >= 0.75 * length(late)) {
    c(accelife_suspect_input = paste0(
      count_of(chained, "row"), if (chained == 1) " starts" else " start", " when another stops ",
      "without a failure, as the rows of one unit do. Each is fitted as a new unit that had its ",
      "own stress from time 0. Give the column that tells units apart as `unit`, even if every ",
      "row is its own."
    ))
  }
}

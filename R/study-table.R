#' Lay out a study as papers print it
#'
#' Turns the long summary of a study into a wide table of text, such as one with a column for each
#' estimator and "mean (MSE)" in each cell.
#'
#' In `cell`, a column's name in braces stands for its value; `{{` and `}}` are plain braces.
#' Nothing in it is run as code. Numbers get `digits` decimals, or an exponent if they would round
#' to 0 or reach a million. Counts and labels are written as they are, and what is missing is `-`.
#'
#' @param study An `alt_study`, or a `data.frame`: its [summary][summary.alt_study] cut down to some
#'   rows, for example, or merged with a paper's own figures.
#' @param cell `character`: the text of each cell. Several, with names, get a column each.
#' @param columns `character` or `NULL`: the summary's columns whose values go across.
#' @param digits `numeric`: the decimals, for all of `cell` or for each.
#' @param rows `character` or `NULL`: the columns whose values go down. By default, `term` and the
#'   study's other labels that vary; `interval` and `level` only if `cell` depends on them.
#' @param term `character` or `NULL`: the terms to keep. By default, all.
#' @return A `data.frame` of text, ready for `knitr::kable()`: the `rows`, and then a column for
#'   each value of `columns`. Both come in the order of their first appearance.
#' @examples
#' model <- alt_model(~1, "weibull", coef = c(a = 0.1, shape = 2))
#' designs <- list("n = 10" = alt_design(n = 10), "n = 30" = alt_design(n = 30))
#' study <- alt_study(model, designs, reps = 200, method = c("mle", "mps"), seed = 1)
#' alt_table(study)
#' alt_table(study, c(bias = "{bias}", MSE = "{mse}"), "design", digits = 3, term = "shape")
#' @export
alt_table <- function(study, cell = "{mean} ({mse})", columns = "method", digits = 4, rows = NULL,
                      term = NULL) {
  long <- long_table(if (!missing(study)) study, term)
  if (!is.null(columns)) columns <- check_choices(columns, names(long), "columns")
  if (!is.null(rows)) rows <- check_choices(rows, names(long), "rows")
  templates <- read_templates(cell, digits, names(long))
  shown <- unlist(lapply(templates, function(template) template$pieces[template$is_column]))
  if (!any(c(rows, columns, shown) %in% interval_columns)) long <- without_intervals(long)
  rows <- setdiff(rows %||% varying_labels(long), columns)
  texts <- lapply(templates, fill_template, long)
  down <- combinations(long[rows])
  across <- combinations(long[columns])
  check_one_for_each_cell(long, paste(down$index, across$index))
  check_limit(as.double(down$count) * across$count, "cells", "Put more of the labels in `rows`.")
  cells <- lapply(texts, function(text) {
    wide <- matrix("-", down$count, across$count)
    wide[cbind(down$index, across$index)] <- text
    split(wide, col(wide))
  })
  headings <- lapply(names(texts), function(name) {
    do.call(join_labels, c(unname(across$labels), list(rep_len(name, across$count))))
  })
  body <- stats::setNames(unlist(cells, recursive = FALSE), unlist(headings))
  names(body)[!nzchar(names(body))] <- "value"
  new_table(c(down$labels, body), down$count)
}

study_keys <- c("truth", "design", "fit_as", "method", "term", "use", "p", "time")
interval_columns <- c(
  "interval", "level", "mean_avar", "coverage", "coverage_mcse", "mean_lower", "mean_upper",
  "length", "n_interval"
)

#' The rows that a table is made from
#' @inheritParams alt_table
#' @noRd
long_table <- function(study, term) {
  if (inherits(study, "alt_study")) study <- check_stored(study, "alt_study", "study")$summary
  if (!is.data.frame(study) || nrow(study) == 0L) {
    abort_input("`study` must come from `alt_study()`, or be a data frame with some rows.")
  }
  is_plain <- function(column) is.atomic(column) && length(column) == nrow(study)
  long <- new_table(Filter(is_plain, as.list(study)), nrow(study))
  if (is.null(term)) {
    return(long)
  }
  if (is.null(long[["term"]])) abort_input("`study` has no column `term`. Leave `term` out.")
  take_rows(long, long$term %in% check_choices(term, unique(as.character(long$term)), "term"))
}

#' A summary without the rows that repeat an estimate for another interval
#' @param long A `data.frame`.
#' @noRd
without_intervals <- function(long) {
  if (!all(interval_columns %in% names(long))) {
    return(long)
  }
  long <- long[!names(long) %in% interval_columns]
  take_rows(long, !duplicated(long))
}

#' The labels that tell the rows of a summary apart
#' @param long A `data.frame`.
#' @noRd
varying_labels <- function(long) {
  needed <- function(key) key == "term" || length(unique(long[[key]])) > 1L
  Filter(needed, intersect(c(study_keys, interval_keys), names(long)))
}

#' The distinct rows of some labels, in the order in which they appear
#' @param labels A `data.frame`, perhaps without columns.
#' @return A `list` of their `count`, their `labels` as text, and the `index` of each row in them.
#' @noRd
combinations <- function(labels) {
  codes <- lapply(unname(labels), function(x) match(x, x))
  key <- do.call(paste, c(list(character(nrow(labels))), codes))
  first <- which(!duplicated(key))
  list(
    count = length(first), index = match(key, key[first]),
    labels = lapply(labels, function(x) label_text(x[first], missing = ""))
  )
}

#' Write labels or counts
#' @param x An atomic vector.
#' @param missing `character(1)`: the text for `NA`.
#' @noRd
label_text <- function(x, missing) {
  text <- if (is.numeric(x)) vapply(x, format, "", digits = 10L, scientific = 8L) else paste(x)
  replace(text, is.na(x), missing)
}

#' Join the parts of headings, leaving out those that are empty
#' @param ... `character` vectors of one length.
#' @noRd
join_labels <- function(...) {
  Reduce(function(x, y) paste0(x, ifelse(nzchar(x) & nzchar(y), " ", ""), y), list(...))
}

#' Refuse rows that would share a cell
#' @inheritParams varying_labels
#' @param place `character`: each row's cell.
#' @noRd
check_one_for_each_cell <- function(long, place) {
  if (anyDuplicated(place) > 0L) {
    shared <- take_rows(long, place == place[anyDuplicated(place)])
    apart <- names(Filter(function(x) length(unique(x)) > 1L, shared))
    abort_input(
      "Several rows would share a cell of the table. ",
      if (length(apart) > 0L) {
        paste0(
          "They differ in ", enumerate(code(apart), most = 3L), ": put what tells them apart in ",
          "`rows` or `columns`."
        )
      } else {
        "They are the same in every column: keep one of each."
      }
    )
  }
}

#' Check the cells' templates
#' @inheritParams alt_table
#' @param known `character`: the names of the columns.
#' @return A named `list` with, for each, its `pieces`, whether each `is_column`, and its `digits`.
#' @noRd
read_templates <- function(cell, digits, known) {
  if (!is.character(cell) || length(cell) == 0L || !all(vapply(cell, is_single_text, NA))) {
    abort_input("`cell` must be text with columns in braces, such as \"{mean} ({mse})\".")
  }
  decimals <- function(x) x %in% 0:15 & length(x) %in% c(1L, length(cell))
  digits <- check_numbers(digits, "digits", decimals, "from 0 to 15, for all cells or each", FALSE)
  labels <- study_labels(names(cell), if (length(cell) > 1L) cell else "", "cell")
  parts <- regmatches(cell, gregexpr("[{][{]|[}][}]|[{][^{}]*[}]|[^{}]+|.", cell))
  stats::setNames(Map(function(pieces, digits) {
    doubled <- pieces %in% c("{{", "}}")
    is_column <- grepl("^[{}]", pieces) & !doubled
    inside <- trimws(substring(pieces, 2L, nchar(pieces) - 1L))
    if (any(unknown <- is_column & !inside %in% known)) {
      abort_input(
        "`cell` has ", enumerate(code(pieces[unknown])), ", but braces must hold the name of a ",
        "column, or be doubled. The columns are ", enumerate(code(known), most = 40L), "."
      )
    }
    pieces <- ifelse(is_column, inside, ifelse(doubled, substring(pieces, 2L), pieces))
    list(pieces = pieces, is_column = is_column, digits = digits)
  }, parts, digits), labels)
}

#' Put each row's values into a template
#' @param template One of the results of [read_templates()].
#' @inheritParams varying_labels
#' @noRd
fill_template <- function(template, long) {
  exact <- c(study_keys, interval_keys, "n_ok", "n_bound", "n_failed", "n_interval")
  filled <- as.list(template$pieces)
  filled[template$is_column] <- lapply(template$pieces[template$is_column], function(name) {
    x <- long[[name]]
    rounded <- is.double(x) && !is.object(x) && !name %in% exact
    if (rounded) format_decimals(x, template$digits) else label_text(x, "-")
  })
  rep_len(do.call(paste0, filled), nrow(long))
}

#' Plot a simulation study
#'
#' A panel for each term, a row for each scenario and a colour for each method. Coverage also
#' has a row for each level and a colour for each interval. It needs the package ggplot2.
#'
#' @param x An `alt_study`.
#' @param type `character(1)`. `"estimates"` shows the median, the quartiles and the central 95% of
#'   the replicates beside the truth; if none were kept, the mean and one and two standard
#'   deviations. `"bias"`, `"mse"` and `"coverage"` show that column of [summary.alt_study()] with
#'   two Monte Carlo standard errors.
#' @param term `character` or `NULL`: the terms to show. By default, up to sixteen, without the
#'   rates at the design's levels.
#' @param ... Unused.
#' @return A `ggplot`, whose `data` holds its numbers.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' model <- alt_model(~1, "weibull", coef = c(a = 0.1, shape = 2))
#' designs <- list("n = 10" = alt_design(n = 10), "n = 30" = alt_design(n = 30))
#' study <- alt_study(model, designs, reps = 200, method = c("mle", "mps"), seed = 1)
#' plot(study)
#' plot(study, "mse")
#' @rawNamespace S3method(ggplot2::autoplot, alt_study, autoplot_by_plot)
#' @export
plot.alt_study <- function(x, type = "estimates", term = NULL, ...) {
  x <- check_stored(x, "alt_study", "x")
  table <- x$summary
  check_no_dots(...)
  check_choice(type, c("estimates", "bias", "mse", "coverage"), "type")
  terms <- unique(table$term)
  usual <- if (is.null(term)) first_panels(terms[!grepl("^eta_[0-9]+$", terms)], "term")
  term <- check_choices(term %||% usual$shown, terms, "term")
  need_ggplot()
  measure <- study_measure(x, table, type)
  of_intervals <- type == "coverage"
  keys <- if (of_intervals) x$keys else setdiff(x$keys, interval_keys)
  rows <- new_table(c(summary_labels(table, keys), measure$columns))
  shown <- table$term %in% term & is.finite(rows$value) & (of_intervals | first_of_intervals(x))
  rows <- take_rows(rows, shown)
  if (nrow(rows) == 0L) {
    abort_input(
      "The study has no ", type, " of these terms. ",
      if (type == "coverage") "Run it with an `interval`." else "See its `summary()`."
    )
  }
  with_notes(study_plot(rows, measure), usual$note)
}

#' The numbers that a type of plot shows for each row of a study's summary
#' @param study An `alt_study`.
#' @param table Its summary.
#' @inheritParams plot.alt_study
#' @return A `list` of `title`, `note` and `columns`: `value`, its bar `from` and `to`, a thicker
#'   one `inner_from` and `inner_to`, and the `target`.
#' @noRd
study_measure <- function(study, table, type) {
  around <- function(value, step, target, inner = 0) {
    list(
      value = value, from = value - 2 * step, to = value + 2 * step,
      inner_from = value - inner * step, inner_to = value + inner * step,
      target = rep_len(as.double(target), length(value))
    )
  }
  errors <- "Bars: two Monte Carlo standard errors."
  if (type == "estimates" && !is.null(study$replicates)) {
    found <- do.call(cbind, lapply(study$replicates, function(replicates) {
      apply(replicates$estimate, 2L, stats::quantile, c(20, 1, 39, 10, 30) / 40, na.rm = TRUE)
    }))
    columns <- stats::setNames(split(c(found), row(found)), names(around(0, 0, 0))[1:5])
    return(list(
      title = "Estimate", columns = c(columns, list(target = table$true)),
      note = "Medians, quartiles and the central 95% of the replicates. Dashed: the truth."
    ))
  }
  switch(type,
    estimates = list(
      title = "Estimate", columns = around(table$mean, sqrt(table$variance), table$true, 1),
      note = "Means with one and two standard deviations. Dashed: the truth."
    ),
    bias = list(title = "Bias", columns = around(table$bias, table$mean_mcse, 0), note = errors),
    mse = list(
      title = "Mean squared error", columns = around(table$mse, table$mse_mcse, NA), note = errors
    ),
    coverage = list(
      title = "Coverage", note = c(errors, if (!is.null(study$level)) "Dashed: the confidence."),
      columns = around(table$coverage, table$coverage_mcse, table$level %||% study$level %||% NA)
    )
  )
}

#' Name each row's `scenario`, `method` and `term` by the keys that tell it from the others
#' @inheritParams study_measure
#' @param keys `character`: the summary's columns that identify a row.
#' @noRd
summary_labels <- function(table, keys) {
  describe <- function(names, separator) {
    parts <- lapply(names, function(name) {
      value <- table[[name]]
      shown <- if (is.numeric(value)) {
        paste(name, format_number(value, 7L), sep = separator)
      } else {
        value
      }
      ifelse(is.na(value), "", paste0(", ", shown))
    })
    do.call(paste0, c(list(character(nrow(table))), parts))
  }
  varies <- function(names) {
    Filter(function(name) length(unique(stats::na.omit(table[[name]]))) > 1L, names)
  }
  within <- intersect(c("use", "p", "time"), keys)
  method <- table[["method"]] %||% character(nrow(table))
  method <- paste0(method, describe(varies(intersect("interval", keys)), " "))
  others <- setdiff(keys, c(within, "method", "interval", "term"))
  scenario <- substring(describe(varies(others), " "), 3L)
  list(
    scenario = if (any(nzchar(scenario))) scenario else method, method = method,
    term = paste0(table$term, describe(c(varies("use"), setdiff(within, "use")), " = "))
  )
}

#' Draw a study
#' @param rows A `data.frame` of labels and of the measure's columns.
#' @param measure The result of [study_measure()].
#' @noRd
study_plot <- function(rows, measure) {
  scenarios <- unique(rows$scenario)
  methods <- unique(rows$method)
  apart <- !identical(rows$scenario, rows$method)
  rows$term <- factor(rows$term, unique(rows$term))
  rows$row <- -match(rows$scenario, scenarios)
  offset <- (match(rows$method, methods) - 0.5) / length(methods) - 0.5
  rows$place <- rows$row - if (apart) 0.7 * offset else 0
  targets <- unique(take_rows(rows[c("term", "row", "target")], is.finite(rows$target)))
  targets[c("top", "bottom")] <- list(targets$row + 0.5, targets$row - 0.5)
  bar <- function(from, to, width) {
    mapping <- columns(y = "place", xmin = from, xmax = to, colour = "method")
    ggplot2::geom_linerange(
      mapping, take_rows(rows, is.finite(rows[[from]] + rows[[to]])), linewidth = width,
      show.legend = FALSE
    )
  }
  shown <- shown_labels(
    scenarios, numbered_aliases("Scenario", scenarios), 26L, if (length(scenarios) > 8L) 1L else 2L
  )
  plot <- new_plot(rows, measure$title, NULL, c(measure$note, shown$note)) +
    ggplot2::geom_linerange(
      columns(x = "target", ymin = "bottom", ymax = "top"), targets,
      linetype = "22", colour = "grey30", linewidth = 0.4
    ) +
    bar("from", "to", 0.45) +
    bar("inner_from", "inner_to", 1.3) +
    ggplot2::geom_point(
      columns(x = "value", y = "place", colour = "method", shape = "method"), size = 2.3
    ) +
    ggplot2::scale_y_continuous(
      breaks = -seq_along(scenarios), labels = shown$text, minor_breaks = NULL, expand = c(0, 0),
      limits = c(-length(scenarios) - 0.5, -0.5), guide = sparing_guide()
    )
  room <- 1 - max(nchar(unlist(strsplit(c(shown$text, " "), "\n")), "width")) / 100
  scales <- if (measure$title == "Coverage") "fixed" else "free_x"
  plot <- with_term_panels(plot, scales, "top", room)
  with_series(plot, list(labels = methods), stem = "Method", wide = TRUE) +
    if (!apart) ggplot2::theme(legend.position = "none")
}

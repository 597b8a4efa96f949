# Each level's own line on probability paper.

#' Refuse a fit whose levels cannot be fitted alone
#' @param fit An `alt_fit`.
#' @return `TRUE`.
#' @noRd
check_separable <- function(fit) {
  check_has_failures(fit, "no level to fit alone")
  check_of_lives(fit, "`separate`", "`anova()` tests the stress law against a rate for each level.")
  if (is_stepped(fit$law, fit$test)) {
    abort_input(
      "Under steps a unit meets several levels, so none can be fitted alone. Leave out `separate`."
    )
  }
  TRUE
}

#' Fit each series alone, without batches
#' @param fit An `alt_fit`.
#' @param tested The result of [tested_series()].
#' @param shares `numeric`: the shares failed at which to draw.
#' @return A `list` of `lines` and `note`.
#' @noRd
separate_lines <- function(fit, tested, shares) {
  mode <- acting_mode(fit)
  fits <- lapply(seq_along(tested$labels), function(k) {
    lives <- take_rows(tested$lives, tested$lives$series == k)
    own <- if (nrow(lives) > 0L) fit_alone(mode, response_of_lives(lives))
    if (isTRUE(own$converged) && !lacks_failures(own)) own
  })
  found <- lengths(fits) > 0L
  lines <- do.call(rbind, lapply(which(found), function(k) {
    own <- fits[[k]]
    seen <- with_hazard_times(shares, tested[["known"]][k])
    wanted <- quantities("quantile", rep.int(1L, length(shares)), seen)
    time <- point_estimates(own, law_columns(own$law, NULL, 1L), wanted)
    series <- rep.int(tested$labels[k], length(shares))
    line <- new_table(list(series = series, at = shares, estimate = time))
    take_rows(line, time > 0 & time < Inf)
  }))
  limits <- level_limits(mode)
  held <- limits$names[limits$lower == limits$upper]
  list(
    lines = lines,
    note = c(
      if (any(found)) {
        paste0(
          "Dashed, in colour: each ", if (tested$adjusted) "group" else "level",
          " fitted alone", if (length(held) > 0L) paste(", but with", enumerate(held), "fixed"), "."
        )
      },
      if (!all(found)) paste0("No estimate alone: ", enumerate(legend_names(tested)[!found]), ".")
    )
  )
}

#' Draw the lines of the series that were fitted alone
#' @param lines Those of [separate_lines()], or `NULL`.
#' @noRd
separate_layer <- function(lines) {
  if (!is.null(lines)) {
    ggplot2::geom_path(
      columns(x = "estimate", y = "at", colour = "series"), lines,
      linetype = "22", linewidth = 0.45, show.legend = FALSE
    )
  }
}

#' Lives as a response
#' @param lives Lives.
#' @noRd
response_of_lives <- function(lives) {
  status <- c(1L, 3L, 2L, 0L)[unit_marks(lives)$kind]
  time <- replace(lives$lower, status == 2L, lives$upper[status == 2L])
  list(
    time = time, status = status, upper = ifelse(status == 3L, lives$upper, time),
    entry = lives$entry, count = lives$count
  )
}

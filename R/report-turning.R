# A law with a square or an interaction can turn round, so that more stress gives a longer life.

#' The logarithm of the rate at constant stresses
#' @param fit An `alt_fit` in which one mode acts.
#' @param stress A `data.frame` of the law's variables.
#' @param accelerated `numeric(1)`: 0 or 1, for a law with a change time.
#' @noRd
log_rates <- function(fit, stress, accelerated = 0) {
  stresses <- law_columns(fit$law, stress, nrow(stress), accelerated = accelerated)
  acting_estimates(fit, stresses, "eta", seq_len(nrow(stress)), scale = "link")
}

#' Sentences, if on the way to a use condition life follows a stress against its trend in the test
#' @inheritParams report_answer
#' @param tested A `data.frame` of the distinct stresses of the test.
#' @noRd
turning_caution <- function(fit, brief, tested) {
  spans <- lapply(Filter(is.numeric, tested), range)
  outside <- Map(function(span, x) x < span[1L] | x > span[2L], spans, brief$use[names(spans)])
  extrapolated <- which(Reduce(`|`, outside, FALSE))
  tested <- take_rows(tested, unique(round(seq(1, nrow(tested), length.out = 100L))))
  sentences <- unlist(lapply(names(spans), function(name) {
    trend <- rate_trend(fit, tested, name, spans[[name]])
    turned <- Filter(function(row) {
      turns_round(fit, take_rows(brief$use, row), name, spans[[name]], trend)
    }, extrapolated)
    if (length(turned) > 0L) {
      paste0(
        "The stress law has a turning point on the way to ",
        enumerate(brief$names[turned], most = 4L), ": past it life ",
        if (trend$sign > 0) "rises" else "falls", " with ", name,
        ", against its trend in the test. Use a law that cannot turn, or test nearer to use."
      )
    }
  }))
  if (length(sentences) > 0L) paste(sentences, collapse = " ")
}

#' The changes in the log rate as one stress takes some values, while the others are held
#' @inheritParams log_rates
#' @param name `character(1)`: the stress that moves.
#' @param values `numeric`, increasing.
#' @return A `matrix` with a column for each row of `stress`. A change that could be rounding is 0,
#'   as are all if the law has no value between levels, as with `factor(temp)`.
#' @noRd
rate_changes <- function(fit, stress, name, values) {
  path <- take_rows(stress, rep(seq_len(nrow(stress)), each = length(values)))
  path[[name]] <- rep_len(values, nrow(path))
  rates <- or_refusal(log_rates(fit, path))
  changes <- diff(matrix(if (is.numeric(rates)) rates else 0, length(values), nrow(stress)))
  replace(changes, !is.finite(changes) | abs(changes) < 1e-9, 0)
}

#' How the rate follows one stress in the test
#' @inheritParams rate_changes
#' @inheritParams turning_caution
#' @param span `numeric(2)`: the tested range of that stress.
#' @return A `list` of the `sign` of the change across that range, and whether it is `steady`.
#' @noRd
rate_trend <- function(fit, tested, name, span) {
  changes <- rate_changes(fit, tested, name, seq(span[1L], span[2L], length.out = 33L))
  sign <- sign(sum(changes))
  list(sign = sign, steady = all(sign * changes >= 0))
}

#' Does the rate go against its trend between the tested range of a stress and a use condition?
#' @inheritParams rate_trend
#' @param use A `data.frame` with one row.
#' @param trend The result of [rate_trend()].
#' @noRd
turns_round <- function(fit, use, name, span, trend) {
  value <- use[[name]]
  nearest <- min(max(value, span[1L]), span[2L])
  # Within its range a stress can be turned by the others, unless the test itself shows the turn.
  if (value == nearest && !trend$steady) {
    return(FALSE)
  }
  ends <- if (value == nearest) span else range(nearest, value)
  any(trend$sign * rate_changes(fit, use, name, seq(ends[1L], ends[2L], length.out = 33L)) < 0)
}

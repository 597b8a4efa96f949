# The unit of life travels from a file to a fit, as the data frame's attribute `time_unit`.

life_columns <- c("time", "lower", "upper")

#' Mark data with the unit of their times
#'
#' An attribute outlives `data$time <- data$time / 24`. So the range of the times goes with it, and
#' shows whether they are still those that were read.
#' @param data A `data.frame`.
#' @param unit `character(1)` or `NULL`.
#' @noRd
with_time_unit <- function(data, unit) {
  if (!is.null(unit)) {
    attr(data, "time_unit") <- unit
    attr(data, "time_range") <- life_range(.subset(data, 1:2))
  }
  data
}

#' The least and the greatest time that are neither 0 nor infinite
#' @param columns A `list`, of which `time`, or else `lower` and `upper`, are used.
#' @noRd
life_range <- function(columns) {
  time <- columns[["time"]] %||% c(columns[["lower"]], columns[["upper"]])
  ends <- core_range(time)
  if (isTRUE(ends[1L] > 0 && ends[2L] < Inf)) ends else core_range(time[time > 0 & is.finite(time)])
}

#' The unit of the times on a formula's left, or `NULL` if it is not known
#' @param side A `call` or a `name`.
#' @param data A `list` or `NULL`.
#' @noRd
life_unit <- function(side, data) {
  unit <- attr(data, "time_unit", exact = TRUE)
  if (!is_single_text(unit)) {
    return(NULL)
  }
  used <- if (is_censored_side(side)) as.list(side)[-1L] else list(side)
  used <- vapply(Filter(is.language, used), deparse1, "")
  columns <- Filter(is.numeric, .subset(data, names(data) %in% intersect(used, life_columns)))
  if (used[1L] %in% names(columns) && has_times_read(columns, attr(data, "time_range"))) unit
}

#' Are times those that were read, or some of them? A change of unit moves both ends of the range
#' @inheritParams life_range
#' @param read `numeric(2)`: their range when they were read; `NULL` if the user gave the unit.
#' @noRd
has_times_read <- function(columns, read) {
  now <- life_range(columns)
  is.null(read) || isTRUE(all(now[1L] >= read[1L], now[2L] <= read[2L], any(now == read)))
}

#' The FIT rate, in failures in 1e9 hours, of a hazard of 1
#' @param unit `character(1)`: the unit of time, or `NULL` for hours.
#' @noRd
fit_per_hazard <- function(unit) {
  seconds <- unname(unit_seconds[plain_unit(unit %||% "hours")])
  if (is.na(seconds)) {
    abort_input(
      "A FIT rate counts failures in 1e9 hours, and the data's unit, ", quoted(unit), ", does not ",
      "convert to hours. Give the times in hours, or predict `type = \"average-hazard\"`."
    )
  }
  1e9 * (3600 / seconds)
}

#' The same, with a message if time is converted
#' @inheritParams fit_per_hazard
#' @noRd
announced_fit_factor <- function(unit) {
  factor <- fit_per_hazard(unit)
  if (factor != 1e9) {
    inform(
      "accelife_time_unit", "The data's times are in ", unit, ", which the FIT rate converts to ",
      "hours. Data that do not carry their unit are taken to be in hours."
    )
  }
  factor
}

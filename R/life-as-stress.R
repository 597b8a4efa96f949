# A stress computed from a unit's own life, as `power(rate * time)` is for a ramp, was not the
# stress that it lived under. The fit would explain life by itself.

#' Refuse stresses that are computed from the response
#' @param side The formula's left side.
#' @param response Its response.
#' @param stress A named `list` of the columns that the right side uses.
#' @inheritParams evaluate
#' @noRd
check_life_is_no_stress <- function(side, response, stress, data, env) {
  if (is.name(side) && !is.null(response$status)) {
    # Names cannot show what is in a `Surv` object that was made earlier.
    is_time <- function(x) is.numeric(x) && identical(as.double(x), response$time)
    return(refuse_life_as_stress(names(Filter(is_time, stress))))
  }
  if (!any(match(all.names(side), c(names(stress), "[[", "["), 0L) > 0L)) {
    return(invisible())
  }
  # With another column beside it, as in `cycles / frequency`, a stress may only convert a unit.
  made_of_stresses <- function(expressions) {
    columns <- lapply(expressions, columns_in, data, env)
    unique(unlist(Filter(function(names) all(names %in% names(stress)), columns)))
  }
  outcomes <- outcomes_of(side)
  refuse_life_as_stress(made_of_stresses(outcomes))
  leading <- made_of_stresses(lapply(outcomes, leading_operand))
  if (length(leading) > 0L) {
    warn(
      "accelife_suspect_input", "Life is computed from ", enumerate(code(leading)), ", which is ",
      "also a stress. If that was read when each unit failed, the slope means nothing: give a ",
      "stress that changes with time as `steps`."
    )
  }
}

#' Refuse variables that are on both sides, if there are any
#' @param names `character` or `NULL`.
#' @noRd
refuse_life_as_stress <- function(names) {
  if (length(names) > 0L) {
    abort_input(
      "The formula has ", enumerate(code(names)), " on both sides, so it would explain life by ",
      "itself. Give a stress that changes with time as `steps`, or use `accelerated(after =)`."
    )
  }
}

#' The names of the columns in an expression. `d$x`, `d[["x"]]` and `d[, "x"]` count as `x`.
#' @param x Any language object or constant.
#' @inheritParams evaluate
#' @noRd
columns_in <- function(x, data, env) {
  if (is.name(x)) {
    return(Filter(function(name) is_column(name, data, env), as.character(x)))
  }
  if (!is.call(x)) {
    return(NULL)
  }
  extracts <- deparse1(x[[1L]]) %in% c("[[", "[") && is.character(x[[length(x)]])
  if (extracts || identical(x[[1L]], quote(`$`))) {
    return(as.character(x[[length(x)]]))
  }
  unlist(lapply(as.list(x)[-1L], columns_in, data, env))
}

#' Does a name stand for a column, of the data or outside them, and not for a constant?
#' @param name `character(1)`, empty for an argument that was left out.
#' @inheritParams evaluate
#' @noRd
is_column <- function(name, data, env) {
  name %in% names(data) || (nzchar(name) && length(get0(name, env)) > 1L)
}

#' What an expression divides or subtracts from: `cycles` of `cycles / rate`, `end` of `end - start`
#' @inheritParams columns_in
#' @noRd
leading_operand <- function(x) {
  while (is.call(x) && deparse1(x[[1L]]) %in% c("/", "-", "(", "I", "as.numeric")) x <- x[[2L]]
  x
}

#' The parts of a left side that say how each unit's test ended
#' @inheritParams check_life_is_no_stress
#' @return A `list` of expressions. A time of entry is not among them, nor a computed status, which
#'   may well mention a stress.
#' @noRd
outcomes_of <- function(side) {
  word <- if (is.call(side)) sub("^survival::", "", deparse1(side[[1L]])) else ""
  if (word %in% names(side_words)) {
    given <- side_arguments(side, word)
    return(given[names(given) %in% c("time", "failed")])
  }
  if (word != "Surv") {
    return(list(side))
  }
  given <- as.list(match.call(function(time, time2, event, type, origin) NULL, side))
  interval <- isTRUE(startsWith(as.character(given[["type"]]), "interval"))
  parts <- given[intersect(c("time", "time2", "event"), names(given))]
  if (interval) {
    return(parts[1:2])
  }
  parts <- utils::tail(parts, 2L)
  c(parts[1L], Filter(is.name, parts[-1L]))
}

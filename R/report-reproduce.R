# The code that makes a report again.

#' The calls and the versions
#' @inheritParams report_answer
#' @param file `character(1)`: the report's name.
#' @noRd
reproduction_section <- function(fit, brief, file) {
  report <- c(
    list(quote(alt_report), quote(fit), file, use = conditions_call(brief$use)),
    Filter(length, brief[c("p", "times", "requirement")]), brief$bounds,
    Filter(length, brief[c("title", "time_unit", "about")])
  )
  making <- if (is.call(fit[["call"]])) {
    paste("fit <-", deparse_call(fit$call))
  } else {
    "# The fit does not hold the call that made it."
  }
  html_section(
    "reproduce", "To reproduce this report",
    html_lines(c("library(accelife)", making, deparse_call(as.call(report)))),
    html_aside(paste0(
      "Made on ", format(Sys.Date()), " with accelife ", getNamespaceVersion("accelife"), " and ",
      R.version.string, " on ", R.version$platform, "."
    ))
  )
}

#' A call as lines of code, an argument to a line, cut short where it holds whole data
#' @param call A `call`.
#' @noRd
deparse_call <- function(call) {
  most <- 25L
  arguments <- vapply(as.list(call)[-1L], function(argument) {
    argument <- as_typed(argument)
    lines <- trimws(deparse(argument, width.cutoff = 70L, backtick = TRUE, nlines = most + 1L))
    if (length(lines) > most) "... # too long to show\n" else paste(lines, collapse = "\n    ")
  }, "")
  names <- sub("(.+)", "\\1 = ", names(call)[-1L] %||% "")
  paste0(deparse1(call[[1L]]), "(\n", paste0("  ", names, arguments, collapse = ",\n"), "\n)")
}

#' An argument as a user would type it, where a fit's call holds the object itself
#' @param value Any object.
#' @noRd
as_typed <- function(value) {
  switch(class(value)[1L],
    alt_profile = conditions_call(value),
    alt_family = family_call(value),
    alt_control = control_call(value),
    list = lapply(value, as_typed),
    value
  )
}

#' The call that makes a family
#' @param dist A dist.
#' @noRd
family_call <- function(dist) {
  if (is.character(dist)) {
    return(dist)
  }
  recipe <- dist$recipe
  if (!is.null(dist[["base"]])) {
    return(call(paste0("alt_", recipe$kind), family_call(dist$base)))
  }
  curve <- list(call("~", str2lang(sub("^[^=]*= ", "", dist$formula))))
  given <- list(
    start = TRUE, lower = !recipe$logged | recipe$lower > 0, upper = is.finite(recipe$upper)
  )
  values <- Map(function(x, own) {
    stats::setNames(x, recipe$shapes)[rep_len(own, length(x))]
  }, recipe[names(given)], given)
  as.call(c(
    quote(alt_family), dist$name, stats::setNames(curve, recipe$curve), Filter(length, values)
  ))
}

#' The call that makes some settings, without those that are the default
#' @param control An `alt_control`.
#' @noRd
control_call <- function(control) {
  default <- alt_control()
  changed <- !mapply(identical, control[names(default)], default)
  as.call(c(quote(alt_control), unclass(control)[names(default)[changed]], control[["sampler"]]))
}

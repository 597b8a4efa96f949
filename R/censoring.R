#' Rules for ending a test
#'
#' Each rule of an [alt_design()] applies to one stress level at a time.
#'
#' * `censor_time()` stops at a fixed time (type I censoring).
#' * `censor_failures()` stops at the `r`th failure (type II).
#' * `censor_progressive()` tests groups of `k` units. At failure `i`, its group and `removed[i]`
#'   other groups leave, so it needs `k * sum(removed + 1)` units. With `k = 1` this is progressive
#'   type II censoring, and otherwise progressive first-failure censoring.
#' * `censor_inspections()` finds failures only at the given times, and stops at the last.
#'
#' @param time `numeric(1)`.
#' @param r `numeric(1)`: a number of failures.
#' @param removed `numeric`: the groups withdrawn at each failure.
#' @param k `numeric(1)`: the units in a group.
#' @param times `numeric`, increasing.
#' @return An object of class `alt_censoring`.
#' @examples
#' censor_time(1000)
#' censor_failures(15)
#' censor_progressive(c(5, 0, 0, 0, 5), k = 2)
#' censor_inspections(c(24, 48, 168, 500, 1000))
#' @export
censor_time <- function(time) {
  new_rule("time", time = check_positive(if (!missing(time)) time, "time"))
}

#' @rdname censor_time
#' @export
censor_failures <- function(r) {
  r <- check_count(if (!missing(r)) r, "r")
  check_limit(r, "failures", "Stop the test sooner.")
  new_rule("failures", r = r)
}

#' @rdname censor_time
#' @export
censor_progressive <- function(removed, k = 1) {
  removed <- check_count(if (!missing(removed)) removed, "removed", least = 0, single = FALSE)
  new_rule("progressive", removed = removed, k = check_count(k, "k"))
}

#' @rdname censor_time
#' @export
censor_inspections <- function(times) {
  increasing <- function(x) diff(c(0, x)) > 0 & x < Inf
  wanted <- "that are above 0, finite and increasing"
  times <- check_numbers(if (!missing(times)) times, "times", increasing, wanted, single = FALSE)
  new_rule("inspections", times = times)
}

#' Make a rule of censoring
#' @param type `character(1)`: `"none"`, `"time"`, `"failures"`, `"progressive"` or `"inspections"`.
#' @param ... The rule's checked `numeric` arguments.
#' @noRd
new_rule <- function(type, ...) structure(list(type = type, ...), class = "alt_censoring")

#' Spread the user's `censoring` over the levels
#' @param censoring Any object.
#' @param levels `integer(1)`.
#' @noRd
rule_for_each <- function(censoring, levels) {
  is_rule <- function(x) is.null(x) || inherits(x, "alt_censoring")
  if (is_rule(censoring)) censoring <- rep(list(censoring), levels)
  if (!is.list(censoring) || length(censoring) != levels || !all(vapply(censoring, is_rule, NA))) {
    abort_input(
      "`censoring` must be a rule such as `censor_time(1000)`, or a list with a rule or NULL for ",
      "each of the ", levels, " levels."
    )
  }
  lapply(unname(censoring), `%||%`, new_rule("none"))
}

#' One level of a design, as the core takes it
#' @param units `numeric(1)`.
#' @param rule An `alt_censoring`.
#' @noRd
core_cohort <- function(units, rule) {
  c(list(units = units), switch(rule$type,
    time = list(end = rule$time),
    failures = list(removed = c(numeric(rule$r - 1), units - rule$r), k = 1),
    progressive = rule[c("removed", "k")],
    inspections = list(inspections = rule$times)
  ))
}

#' The failures that each rule waits for, or 0
#' @param rules A `list` of rules.
#' @noRd
failures_awaited <- function(rules) {
  vapply(rules, function(rule) rule[["r"]] %||% as.double(length(rule[["removed"]])), 0)
}

#' @export
format.alt_censoring <- function(x, ...) {
  warn_of_dots(..., .harmless = names(formals(format.default)))
  switch(x$type,
    none = "run until all fail",
    time = paste("stop at time", list_values(x$time)),
    failures = paste("stop at failure", format_count(x$r)),
    progressive = paste0(
      "at ", count_of(length(x$removed), "failure"), ", remove ", list_values(x$removed),
      if (x$k > 1) paste(" groups of", format_count(x$k)) else " units"
    ),
    inspections = paste("inspect at", list_values(x$times))
  )
}

#' @export
print.alt_censoring <- function(x, ...) {
  warn_of_dots(..., .harmless = printing_arguments)
  writeLines(paste("Censoring:", format(x)))
  invisible(x)
}

#' List numbers briefly: a long run is given by its length, and a long list by its two ends
#' @param values `numeric`.
#' @noRd
list_values <- function(values) {
  runs <- rle(values)
  long <- runs$lengths > 3L
  shown <- as.character(signif(runs$values, 7L))
  shown[long] <- paste0(shown[long], " (", format_count(runs$lengths[long]), " times)")
  shown <- rep.int(shown, replace(runs$lengths, long, 1L))
  if (length(shown) > 9L) shown <- c(utils::head(shown, 5L), "...", utils::tail(shown, 3L))
  enumerate(shown, most = 9L)
}

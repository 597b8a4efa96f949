#' Rules for ending a test
#'
#' Each rule of an [alt_design()] applies to one stress level at a time. Data from any of them are
#' fitted as ordinary censored data. Give the rule to [alt_fit()] as `design`, so that simulated
#' bounds and tests of fit repeat it.
#'
#' * `censor_time()` stops at a fixed time (type I censoring).
#' * `censor_failures()` stops at the `r`th failure (type II).
#' * `censor_hybrid()` stops at the first of those two (type I hybrid), or at the last (type II
#'   hybrid).
#' * `censor_progressive()` tests groups of `k` units. At failure `i`, its group and `removed[i]`
#'   other groups leave, so it needs `k * sum(removed + 1)` units. With `k = 1` this is progressive
#'   type II censoring, and otherwise progressive first-failure censoring. Given a `time`:
#'   * the `"adaptive"` scheme withdraws no other group after it, until all leave at the last
#'     failure (adaptive type II progressive censoring);
#'   * the `"hybrid"` scheme stops then, if it has not stopped before (type I progressive hybrid).
#' * `censor_binomial()` stops at the `r`th failure of groups of `k` units. At each failure before
#'   it, every group that can be spared leaves with the chance `p` (binomial removals).
#' * `censor_inspections()` finds failures only at the given times, and stops at the last. With
#'   `removed`, that many survivors leave at each, or all if there are fewer (progressive type I
#'   interval censoring).
#' * `censor_by()` leaves it to your function. That is for any other scheme: see [censor_by()].
#'
#' @param time `numeric(1)`, or `NULL` for a progressive scheme without one.
#' @param r `numeric(1)`: a number of failures.
#' @param stop `character(1)`: `"first"` or `"last"`.
#' @param removed `numeric`: the groups withdrawn at each failure. For inspections, `NULL` or the
#'   units withdrawn at each, or one number for all. The last may be left out, since all leave then.
#' @param k `numeric(1)`: the units in a group.
#' @param type `character(1)`: `"adaptive"` or `"hybrid"`.
#' @param p `numeric(1)`, from 0 to 1.
#' @param times `numeric`, increasing.
#' @return An object of class `alt_censoring`.
#' @examples
#' censor_time(1000)
#' censor_failures(15)
#' censor_hybrid(1000, r = 15, stop = "last")
#' censor_progressive(c(5, 0, 0, 0, 5), k = 2)
#' censor_progressive(rep(1, 10), time = 500)
#' censor_binomial(15, p = 0.1)
#' censor_inspections(c(24, 48, 168, 500, 1000), removed = c(0, 0, 5, 5))
#' @export
censor_time <- function(time) {
  new_rule("time", time = check_positive(if (!missing(time)) time, "time"))
}

#' @rdname censor_time
#' @export
censor_failures <- function(r) new_rule("failures", r = check_awaited(if (!missing(r)) r))

#' @rdname censor_time
#' @export
censor_hybrid <- function(time, r, stop = "first") {
  stop <- check_choice(stop, c("first", "last"), "stop")
  time <- check_rule_time(if (!missing(time)) time, ends_test = stop == "first")
  r <- check_awaited(if (!missing(r)) r)
  if (time == Inf && stop == "last") {
    return(new_rule("none"))
  }
  if (time == Inf) censor_failures(r) else new_rule("hybrid", time = time, r = r, stop = stop)
}

#' @rdname censor_time
#' @export
censor_progressive <- function(removed, k = 1, time = NULL, type = "adaptive") {
  removed <- check_count(if (!missing(removed)) removed, "removed", least = 0, single = FALSE)
  k <- check_count(k, "k")
  warn_of_idle_arguments(c(type = !missing(type) && is.null(time)), list(time = NULL))
  type <- check_choice(type, c("adaptive", "hybrid"), "type")
  time <- check_rule_time(time %||% Inf, ends_test = type == "hybrid")
  if (time == Inf) {
    return(new_rule("progressive", removed = removed, k = k))
  }
  new_rule(paste(type, "progressive"), removed = removed, k = k, time = time)
}

#' @rdname censor_time
#' @export
censor_binomial <- function(r, p, k = 1) {
  r <- check_awaited(if (!missing(r)) r)
  p <- check_numbers(if (!missing(p)) p, "p", function(x) x >= 0 & x <= 1, "from 0 to 1")
  new_rule("binomial", r = r, p = p, k = check_count(k, "k"))
}

#' @rdname censor_time
#' @export
censor_inspections <- function(times, removed = NULL) {
  increasing <- function(x) diff(c(0, x)) > 0 & x < Inf
  wanted <- "that are above 0, finite and increasing"
  times <- check_numbers(if (!missing(times)) times, "times", increasing, wanted, single = FALSE)
  removed <- check_count(removed %||% 0, "removed", least = 0, single = FALSE)
  early <- length(times) - 1L
  if (!length(removed) %in% c(1L, early, length(times))) {
    abort_input(
      "`removed` has ", length(removed), " numbers for ", count_of(length(times), "inspection"),
      ". Give one for each, or one for all."
    )
  }
  rule <- new_rule("inspections", times = times)
  leaving <- rep_len(removed, early)
  if (any(leaving > 0)) rule$leaving <- leaving
  rule
}

#' Check the number of failures that a rule waits for
#' @param r Any object.
#' @noRd
check_awaited <- function(r) {
  r <- check_count(r, "r")
  check_limit(r, "failures", "Stop the test sooner.")
  r
}

#' Check the time of a rule that also counts failures, which may be infinite
#' @param time Any object.
#' @param ends_test `logical(1)`: does the test stop then, so that 0 would leave none?
#' @noRd
check_rule_time <- function(time, ends_test) {
  allowed <- function(x) x > 0 | (x == 0 & !ends_test)
  check_numbers(time, "time", allowed, if (ends_test) "above 0" else "of 0 or more")
}

#' Make a rule of censoring
#' @param type `character(1)`: one of those in [core_cohort()], or `"none"`.
#' @param ... The rule's checked arguments.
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

#' One level of a design, as the core takes it: see src/core/data/stopping_rule.h
#' @param units `numeric(1)`.
#' @param rule An `alt_censoring`.
#' @noRd
core_cohort <- function(units, rule) {
  at_failure <- function(k = 1) list(removed = c(numeric(rule$r - 1), units / k - rule$r), k = k)
  c(list(units = units), switch(rule$type,
    time = list(end = rule$time),
    failures = at_failure(),
    hybrid = c(at_failure(), stats::setNames(rule$time, hybrid_fields[[rule$stop]])),
    progressive = rule[c("removed", "k")],
    "adaptive progressive" = c(rule[c("removed", "k")], adapt_after = rule$time),
    "hybrid progressive" = c(rule[c("removed", "k")], end = rule$time),
    binomial = c(at_failure(rule$k), leave_chance = rule$p),
    inspections = c(
      list(inspections = rule$times),
      if (!is.null(rule$leaving)) list(at_inspections = c(rule$leaving, 0))
    ),
    users = list(users = rule$fun)
  ))
}

hybrid_fields <- c(first = "end", last = "least_time")

#' The time beyond which no unit of a cohort is watched
#' @param cohort The result of [core_cohort()].
#' @noRd
latest_end <- function(cohort) cohort[["end"]] %||% max(cohort[["inspections"]] %||% Inf)

#' Does a cohort always stop at the last failure that it waits for?
#' @inheritParams latest_end
#' @noRd
ends_at_failure <- function(cohort) {
  !is.null(cohort[["removed"]]) && is.null(cohort[["end"]] %||% cohort[["least_time"]])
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
  time <- if (!is.null(x[["time"]])) paste("time", list_values(x$time))
  failure <- if (!is.null(x[["r"]])) paste("failure", format_count(x$r))
  leavers <- if (isTRUE(x$k > 1)) paste("groups of", format_count(x$k)) else "units"
  scheme <- function() {
    paste0("at ", count_of(length(x$removed), "failure"), ", remove ", list_values(x$removed))
  }
  switch(x$type,
    none = "run until all fail",
    time = paste("stop at", time),
    failures = paste("stop at", failure),
    hybrid = paste0("stop at ", time, " or ", failure, ", whichever comes ", x$stop),
    progressive = paste(scheme(), leavers),
    "adaptive progressive" = paste0(scheme(), " ", leavers, "; after ", time, ", only at the last"),
    "hybrid progressive" = paste0(scheme(), " ", leavers, "; stop by ", time),
    binomial = paste0(
      "stop at ", failure, "; at each before, spare ", leavers, " leave with chance ",
      list_values(x$p)
    ),
    inspections = paste0(
      "inspect at ", list_values(x$times),
      if (!is.null(x$leaving)) paste("; remove", list_values(x$leaving), "units, then the rest")
    ),
    users = "censor by a function"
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

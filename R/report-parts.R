# One report serves both kinds of response: lives, and readings of wear.

#' The parts of a report that depend on the kind of response
#' @param fit An `alt_fit`.
#' @return A `list` of words and `function`s:
#' * `title`, the default; `kind` and `kinds`, what `dist` names; and `rivals`, their heading.
#' * `data(brief, levels)` gives `sentences` on the data, and a `function` that makes their `table`.
#' * `check(fit)` gives the tests of fit, and `on_checks` says how to read them.
#' * `compare(use, p, ...)` is like [compare_families()], and `on_rivals(brief)` describes it.
#' * `caution(brief, answer)` gives the cautions about how much the data show.
#' @noRd
report_parts <- function(fit) response_parts(fit)$report()

#' @rdname report_parts
#' @noRd
life_parts <- function(fit) {
  list(
    title = "Accelerated life test", kind = "family", kinds = "families", rivals = "Other families",
    data = function(brief, levels) {
      lives <- observed_lives(fit$test, levels)
      marks <- c(unit_marks(lives), lives[c("level", "entry")])
      list(
        sentences = describe_life_test(fit, marks),
        table = function() levels_table(fit, levels, marks)
      )
    },
    check = test_lives,
    on_checks = "A larger one does not prove it, least of all with few failures.",
    compare = function(...) {
      dist <- union(setdiff(usual_dists(), spared_dists(fit)), by_mode_text(fit))
      compare_families(fit, ..., dist = dist)
    },
    on_rivals = function(brief) describe_families(fit, brief),
    caution = function(brief, answer) c(data = few_failures_caution(fit))
  )
}

#' @rdname report_parts
#' @noRd
wear_parts <- function(fit) {
  list(
    title = "Accelerated degradation test", kind = "process", kinds = "processes",
    rivals = "Other processes",
    data = function(brief, levels) {
      list(
        sentences = describe_wear_test(fit, brief), table = function() readings_table(fit, levels)
      )
    },
    check = test_readings, on_checks = on_wear_checks(fit),
    compare = function(...) compare_processes(fit, ...),
    on_rivals = function(brief) describe_processes(fit),
    caution = function(brief, answer) {
      c(
        data = few_readings_caution(fit), data = far_threshold_caution(fit),
        data = far_time_caution(fit, brief, answer)
      )
    }
  )
}

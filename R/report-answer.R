# The opening of a report: the verdict, and the figures behind it.

#' The section with the answer
#' @inheritParams report_answer
#' @param answer The result of [report_answer()].
#' @param cautions The result of [report_cautions()].
#' @noRd
answer_section <- function(fit, brief, answer, cautions) {
  bounds <- brief$bounds
  small <- fit$units < 30 * nrow(test_levels(fit$test)$table)
  table <- function(id, caption, rows, first, labels, format) {
    if (is.null(rows)) {
      return(NULL)
    }
    numbers <- lapply(rows[c("estimate", "bound", "lower", "upper")], function(x) {
      replace(format(x), is.na(x), NA)
    })
    two_sided <- c(paste("Two-sided", format_percent(bounds$level), "from"), "to")
    names(numbers) <- c("Estimate", lower_bound_heading(brief), two_sided)
    words <- stats::setNames(list(rows$use, labels(rows$at)), c("Use conditions", first))
    html_table(id, caption, words, numbers, most = nrow(rows))
  }
  reliability <- function(id, caption, rows) {
    table(id, caption, rows, "Time", format_time, format_reliability)
  }
  html_section(
    "answer", "Answer", verdict_box(brief, answer), cautions_list(cautions),
    reliability("required", "Reliability at the required time", answer$required),
    table("life", "Life", answer$life, "Life", life_name, format_time),
    reliability("reliability", "Reliability", answer$reliability),
    html_aside(
      paste0(
        life_name(brief$p[1L]), " is the time by which ", format_percent(brief$p[1L]), " fail."
      ),
      paste0("Times are in ", brief$time_unit %||% "the unit of the data", "."),
      paste0(
        "These are ", interval_names[[bounds$interval]], " bounds",
        if (!is.null(bounds$reps)) paste(" from", format_count(bounds$reps), "replicates"), "."
      ),
      "They assume that the family and the stress law hold at use conditions.",
      if (startsWith(bounds$interval, "wald") && small) {
        "With under 30 units a level, profile-likelihood bounds keep their confidence better."
      }
    )
  )
}

#' The box that states the answer in a sentence
#' @inheritParams answer_section
#' @noRd
verdict_box <- function(brief, answer) {
  rows <- answer$required %||% answer$life[answer$life$at == brief$p[1L], ]
  worst <- rows[order(rows$bound, na.last = FALSE)[1L], ]
  where <- paste0(worst$use, if (nrow(brief$use) > 1L) ", the worst of the use conditions")
  needed <- brief$requirement
  unit <- brief$time_unit
  show <- if (is.null(needed)) {
    function(x) paste(c(format_time(x), unit), collapse = " ")
  } else {
    function(x) paste0(format_reliability(x, needed$reliability, 100), "%")
  }
  what <- if (is.null(needed)) paste(life_name(worst$at), "life") else "reliability"
  finding <- if (is.na(worst$estimate)) {
    paste0("At ", where, ", the model gives no ", what, ": see the warnings.")
  } else {
    paste0(
      "At ", where, ", the ", what, " is estimated at ", show(worst$estimate),
      if (is.na(worst$bound)) {
        ", and no lower bound could be found: see the warnings."
      } else {
        paste0(
          ", and is at least ", show(worst$bound), " with ", format_percent(brief$bounds$level),
          " confidence."
        )
      }
    )
  }
  if (is.null(needed)) {
    heading <- paste0(
      what, ": ", if (is.na(worst$estimate)) "no estimate" else show(worst$estimate)
    )
    return(html("div", class = "verdict", html("strong", heading), html_text(finding)))
  }
  html(
    "div", class = paste("verdict", if (answer$met) "met" else "unmet"),
    html("strong", if (answer$met) "The requirement is met." else "The requirement is not met."),
    html_text(
      paste0(
        "It asks for a reliability of ", format_percent(needed$reliability), " at ",
        paste(c(if (is.null(unit)) "time", format_number(needed$time, 15L), unit), collapse = " "),
        "."
      ),
      finding,
      if (!answer$met && isTRUE(all(rows$estimate >= needed$reliability))) {
        "The estimate reaches the requirement, but the data do not show it with that confidence."
      }
    )
  )
}

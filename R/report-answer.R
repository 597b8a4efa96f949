# The opening of a report: the verdict, and the figures behind it.

#' The section with the answer
#' @inheritParams report_answer
#' @param answer The result of [report_answer()].
#' @param modes The result of [report_modes()].
#' @param cautions The result of [report_cautions()].
#' @noRd
answer_section <- function(fit, brief, answer, modes, cautions) {
  bounds <- brief$bounds
  table <- function(id, caption, rows, first, labels, format, side = "lower") {
    if (is.null(rows)) {
      return(NULL)
    }
    numbers <- lapply(rows[c("estimate", "bound", "lower", "upper")], function(x) {
      replace(format(x), is.na(x), NA)
    })
    two_sided <- c(paste("Two-sided", format_percent(bounds$level), "from"), "to")
    names(numbers) <- c("Estimate", one_sided_heading(brief, side), two_sided)
    words <- stats::setNames(list(rows$use, labels(rows$at)), c("Use conditions", first))
    html_table(id, caption, words, numbers, most = nrow(rows))
  }
  required <- if (!is.null(brief$requirement)) {
    measure <- required_measure(brief)
    table(
      "required", required_caption(brief), answer$required, "Time", format_time, measure$format,
      measure$side
    )
  }
  scope <- html_text(describe_limiting(fit, brief, modes), describe_new_batch(fit))
  html_section(
    "answer", "Answer", htmltools::tagAppendChild(verdict_box(fit, brief, answer), scope),
    cautions_list(fit, cautions), required,
    table("life", "Life", answer$life, "Life", life_name, format_figure),
    table("reliability", "Reliability", answer$reliability, "Time", format_time, format_capped),
    if (is_profile(brief$use)) profile_table("use", "Use conditions. ", fit$law, brief$use),
    html_aside(
      paste0(
        life_name(brief$p[1L]), " is the time by which ", format_percent(brief$p[1L]), " fail."
      ),
      if (is.null(brief$time_unit) && !is.null(brief$requirement[["fit"]])) {
        "The data's times are taken to be in hours."
      } else {
        paste0("Times are in ", brief$time_unit %||% "the unit of the data", ".")
      },
      describe_effort(brief),
      "They assume that the", report_parts(fit)$kind,
      if (has_stress(fit$law)) "and the stress law hold at use conditions." else "holds.",
      if (is_bayes(fit)) "They rest on the priors too, and each estimate is a posterior median.",
      if (claims_too_much(fit, bounds$interval)) {
        "In a test this small they may have less confidence than they claim: calibrate them."
      }
    )
  )
}

#' The box that states the answer in a sentence
#' @inheritParams answer_section
#' @noRd
verdict_box <- function(fit, brief, answer) {
  if (is.null(brief$requirement)) {
    return(life_box(fit, brief, answer$life[answer$life$at == brief$p[1L], ]))
  }
  measure <- required_measure(brief)
  rows <- answer$required
  html(
    "div", class = paste("verdict", if (answer$met) "met" else "unmet"),
    html("strong", if (answer$met) "The requirement is met." else "The requirement is not met."),
    html_text(
      describe_requirement(brief), describe_finding(fit, brief, worst_row(rows, measure), measure),
      if (is_bayes(fit)) describe_chance(fit, answer),
      if (!answer$met && isTRUE(all(measure$meets(rows$estimate)))) {
        if (lacks_failures(fit)) {
          "It takes more units or more time to show it."
        } else {
          "The estimate reaches the requirement, but the data do not show it with that confidence."
        }
      }
    )
  )
}

#' The same, where nothing is required
#' @inheritParams answer_section
#' @param rows A `data.frame`: the leading life at each of the use conditions.
#' @noRd
life_box <- function(fit, brief, rows) {
  show <- function(x, bound = FALSE) if (x == Inf) "infinite" else time_in_words(x, brief)
  measure <- list(name = paste(life_name(brief$p[1L]), "life"), side = "lower", show = show)
  worst <- worst_row(rows, measure)
  headline <- if (lacks_failures(fit) && !is.na(worst$bound)) {
    paste("at least", show(worst$bound))
  } else if (is.na(worst$estimate)) {
    "no estimate"
  } else {
    show(worst$estimate)
  }
  html(
    "div", class = "verdict", html("strong", paste0(measure$name, ": ", headline)),
    html_text(describe_finding(fit, brief, worst, measure))
  )
}

#' The row whose one-sided bound is missing, or else worst
#' @param rows A `data.frame` with `bound`.
#' @param measure A `list` with `name`, `side` and `show`, as [required_measure()] gives.
#' @noRd
worst_row <- function(rows, measure) {
  rows[order(rows$bound, na.last = FALSE, decreasing = measure$side == "upper")[1L], ]
}

#' The sentence with an estimate and its one-sided bound
#' @inheritParams answer_section
#' @inheritParams worst_row
#' @param worst Its result.
#' @noRd
describe_finding <- function(fit, brief, worst, measure) {
  several <- length(brief$names) > 1L
  where <- paste0("At ", worst$use, if (several) ", the worst of the use conditions")
  if (is.na(worst$estimate)) {
    return(paste0(where, ", the model gives no ", measure$name, ": see the warnings."))
  }
  bound <- if (is.na(worst$bound)) {
    paste0("no ", measure$side, " bound could be found: see the warnings.")
  } else {
    paste0(
      if (measure$side == "lower") "is at least " else "is at most ",
      measure$show(worst$bound, bound = TRUE), " with ", format_percent(brief$bounds$level),
      if (is_bayes(fit)) " probability." else " confidence."
    )
  }
  paste0(where, ", the ", measure$name, " ", describe_estimate(fit, worst, measure), bound)
}

#' The part of that sentence on the estimate, which a test without failures lacks
#' @inheritParams describe_finding
#' @noRd
describe_estimate <- function(fit, worst, measure) {
  if (lacks_failures(fit)) {
    NULL
  } else if (worst$estimate == Inf && measure$side == "lower") {
    "is estimated to be infinite, since fewer units than that ever fail, and "
  } else {
    paste0("is estimated at ", measure$show(worst$estimate), ", and ")
  }
}

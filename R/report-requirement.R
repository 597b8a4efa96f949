# A report's requirement: a reliability to reach by a time, or a FIT rate to stay under.

#' Check a requirement
#' @param requirement Any object.
#' @param unit `character(1)` or `NULL`: the data's unit of time.
#' @return A `list` of `time`, and of `reliability` or `fit`.
#' @noRd
check_requirement <- function(requirement, unit) {
  measure <- setdiff(names(requirement), "time")
  if (length(requirement) != 2L || length(measure) != 1L || !"time" %in% names(requirement) ||
    !measure %in% c("reliability", "fit")) {
    abort_input(
      "`requirement` must be like `list(time = 10000, reliability = 0.9)` or ",
      "`list(time = 10000, fit = 100)`."
    )
  }
  time <- check_positive(requirement[["time"]], "requirement$time")
  if (measure == "fit") {
    fit_per_hazard(unit)
    return(list(time = time, fit = check_positive(requirement[["fit"]], "requirement$fit")))
  }
  list(
    time = time,
    reliability = check_probability(requirement[["reliability"]], "requirement$reliability")
  )
}

#' What a requirement measures
#' @param brief The result of [report_brief()], with a requirement.
#' @return A `list` of its `name`; the `type` of prediction, the `factor` on that and the `side` of
#'   its bound; and `function`s that say if a bound `meets` the requirement, pick the `worst` of
#'   several, `format` numbers for a table and `show` one in a sentence, which may be as a `bound`.
#' @noRd
required_measure <- function(brief) {
  needed <- brief$requirement
  if (is.null(needed[["fit"]])) {
    value <- needed$reliability
    return(list(
      name = "reliability", type = "reliability", factor = 1, side = "lower",
      meets = function(x) x >= value, worst = min,
      format = function(x) format_capped(x, value),
      show = function(x, bound = FALSE) {
        # A lower bound follows "at least", so it is rounded down.
        if (bound && startsWith(format_capped(x, value), "<")) {
          return("0%")
        }
        paste0(format_capped(x, value, 100, c("under ", if (bound) "" else "over ")), "%")
      }
    ))
  }
  value <- needed$fit
  # With enough digits to tell a rate from the one that is needed.
  format <- function(x) {
    digits <- pmax(4, 1 + ceiling(log10(value / abs(x - value))))
    format_figure(x, replace(pmin(digits, 15), is.na(digits), 4))
  }
  list(
    name = "average failure rate", type = "average-hazard",
    factor = fit_per_hazard(brief$time_unit), side = "upper",
    meets = function(x) x <= value, worst = max, format = format,
    show = function(x, bound = FALSE) paste(format(x), "FIT")
  )
}

#' The required measure at use conditions
#' @param fit An `alt_fit`.
#' @inheritParams required_measure
#' @param side `character(1)`: that of the bounds.
#' @return A `list` of `estimate`, `lower` and `upper`.
#' @noRd
predict_required <- function(fit, brief, side) {
  measure <- required_measure(brief)
  found <- with_bounds(
    predict, brief, fit, brief$use, measure$type, times = brief$requirement$time, side = side
  )
  lapply(found[c("estimate", "lower", "upper")], `*`, measure$factor)
}

#' The sentence that states a requirement
#' @inheritParams required_measure
#' @noRd
describe_requirement <- function(brief) {
  needed <- brief$requirement
  unit <- brief$time_unit %||% if (!is.null(needed[["fit"]])) "hours"
  time <- paste(c(if (is.null(unit)) "time", format_figure(needed$time, 15L), unit), collapse = " ")
  if (is.null(needed[["fit"]])) {
    share <- format_percent(needed$reliability)
    return(paste0("It asks for a reliability of ", share, " at ", time, "."))
  }
  paste0(
    "It asks for at most ", format_figure(needed$fit, 15L), " FIT (failures in a billion hours), ",
    "on average over ", time, "."
  )
}

#' The caption of a table of the required measure
#' @inheritParams required_measure
#' @noRd
required_caption <- function(brief) {
  if (is.null(brief$requirement[["fit"]])) {
    "Reliability at the required time"
  } else {
    "Average failure rate up to the required time, in FIT"
  }
}

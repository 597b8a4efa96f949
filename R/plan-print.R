# A plan in words.

#' @export
print.alt_plan <- function(x, digits = 4L, ...) {
  x <- check_design(check_stored(x, "alt_plan", "x"), "x")
  warn_of_dots(..., .harmless = printing_arguments)
  writeLines(c(strwrap(plan_heading(x)), "", strwrap(plan_orders(x, digits)), ""))
  print(plan_table(x, digits), row.names = FALSE)
  writeLines(c("", strwrap(plan_outlook(x, digits))))
  print_notes(x$notes)
  invisible(x)
}

#' Name the quantile that a plan aims at: "the B10 life at temp = 40"
#' @param plan An `alt_plan`.
#' @noRd
describe_target <- function(plan) {
  life <- if (plan$p == 0.5) "median" else life_name(plan$p)
  if (is_profile(plan$use)) {
    return(paste("the", life, "life at", use_names(NULL, plan$use)))
  }
  switched <- plan$kind == "share" && length(plan$use) == 1L && plan$use[[1L]] == 0
  where <- if (switched || length(plan$use) == 0L) "use conditions" else describe_stresses(plan$use)
  paste("the", life, "life at", where)
}

#' What a plan is for
#' @inheritParams describe_target
#' @noRd
plan_heading <- function(plan) {
  paste0("Test plan for ", count_of(sum(plan$n), "unit"), ", to estimate ", switch(plan$criterion,
    quantile = describe_target(plan),
    D = "the coefficients jointly (D criterion)",
    A = "the coefficients with the least total variance (A criterion)"
  ))
}

#' What to do
#' @inheritParams describe_target
#' @param digits `integer(1)`.
#' @noRd
plan_orders <- function(plan, digits) {
  units <- vapply(plan$levels$n, count_of, "", "unit")
  placing <- switch(plan$kind,
    share = paste("Run", units[1L], "at use conditions, and accelerate", units[2L]),
    change = if (plan$change_time == 0) {
      "Accelerate every unit from the start"
    } else if (plan$change_time >= max(plan$curve$x)) {
      "Run every unit at use conditions, and never accelerate"
    } else {
      time <- format_number(plan$change_time, digits)
      paste("Start every unit at use conditions, and accelerate the survivors at time", time)
    },
    stress = paste("Run", enumerate(paste(
      units, "at", plan$varied, "=", format_number(plan$stress[[plan$varied]], digits)
    ))),
    region = region_orders(plan)
  )
  rules <- vapply(plan$censoring, format, "")
  ending <- if (length(unique(rules)) > 1L) {
    paste0("At level ", seq_along(rules), ", ", rules, ".", collapse = " ")
  } else {
    paste0(if (length(rules) > 1L) "At each level, " else "Censoring: ", rules[1L], ".")
  }
  paste0(placing, ". ", ending)
}

#' Where to put the units of a plan for several stresses
#' @inheritParams describe_target
#' @noRd
region_orders <- function(plan) {
  paste0(
    "Run ", count_of(length(plan$n), "level"), " of ", enumerate(plan$varied), ", as below",
    if (any(plan$levels[["check"]])) {
      ". Those marked as checks let the test show an interaction or a curved law"
    }
  )
}

#' What to expect at each level, or in each phase
#' @inheritParams plan_orders
#' @noRd
plan_table <- function(plan, digits) {
  rows <- plan$phases %||% plan$levels
  outcome <- list(
    "expected failures" = format_number(rows$failures_rounded %||% rows$expected_failures, 3L),
    "risk of no failure" = format_chance(rows$p_no_failure)
  )
  if (plan$kind == "change") {
    return(new_table(c(list(phase = paste(rows$phase, "the change")), outcome)))
  }
  stress <- lapply(rows[seq_along(plan$stress)], format, digits = digits)
  share <- sprintf("%.1f%%", 100 * rows$proportion)
  if (plan$kind == "region" && any(rows$check)) outcome$check <- ifelse(rows$check, "yes", "")
  beside_stresses(stress, c(list(share = share, units = format_count(rows$n)), outcome))
}

#' How precise the estimates will be
#' @inheritParams plan_orders
#' @noRd
plan_outlook <- function(plan, digits) {
  figure <- switch(plan$criterion,
    quantile = "Variance of the log of that life",
    D = "Generalised asymptotic variance",
    A = "Sum of the coefficients' variances"
  )
  c(
    if (isTRUE(plan$precision < Inf)) {
      paste0(
        "If the model is right, ", describe_target(plan), " is ",
        format_number(plan$quantile, digits), ", and its ", format_percent(plan$level),
        " bounds will lie within a factor of about ", format_number(plan$precision, 3L),
        " of the estimate."
      )
    },
    paste0(figure, ": ", format_number(plan$value, digits), ".")
  )
}

#' Describe an optimum at an edge
#' @inheritParams whole_units
#' @param information `numeric`: the plan's working information.
#' @return `character(1)`, or `NULL` for a plan inside.
#' @noRd
edge_of_plan <- function(task, best, information) {
  empty <- best$proportion == 0
  edge <- switch(task$kind,
    share = c("accelerate every unit", "never accelerate")[empty],
    change = c("accelerate from the start", "never accelerate")[best$after == c(0, best$end)],
    stress = if (any(empty)) paste("test only at", enumerate(describe_stresses(
      lapply(best$stress[task$variable], `[`, !empty)
    )))
  )
  notes <- c(
    if (length(edge) > 0L) paste0("The best plan lies at an edge: ", edge, "."),
    if (log_criterion(task, information, "D") == Inf) {
      paste(
        "The test cannot estimate every coefficient, so analyse it with a simpler model or with",
        "`fixed`.", if (length(task$held) > 0L) {
          paste0("It holds ", enumerate(code(names(task$held))), " constant.")
        } else {
          "To estimate them all, use `criterion = \"D\"`."
        }
      )
    }
  )
  if (length(notes) > 0L) paste(notes, collapse = " ")
}

#' Explain the levels that are there only for the sake of the fit
#' @inheritParams describe_target
#' @noRd
token_note <- function(plan) {
  token <- plan$kind == "region" & plan$levels$proportion < 1e-6
  if (any(token)) {
    paste0(
      "The criterion alone would leave out ", enumerate(plan_level_labels(plan)[token]), ", but ",
      "the model could not then be fitted. `type = \"compromise\"` rests less on single units."
    )
  }
}

#' Point out a real risk that a level or a phase sees no failure
#' @inheritParams describe_target
#' @noRd
risk_note <- function(plan) {
  risk <- max((plan$phases %||% plan$levels)$p_no_failure)
  if (!plan$at_edge && risk > 0.05) {
    paste(
      "The risk that one", if (plan$kind == "change") "phase" else "level", "sees no failure is",
      paste0(format_chance(risk), ","), "and the fit may then have no estimate. Use more units or",
      "a longer test, and check the plan with `alt_study()`."
    )
  }
}

# What alt_plan() is asked to do: the plans that it may choose from, and what it aims at.

#' The plans to choose from
#' @inheritParams alt_plan
#' @return A task: a `list` of the `law`; the `kind` of plan; each `variable` that differs between
#'   its levels, with their `ranges`; the stresses `held`; and the `middle` share.
#' @noRd
plan_layout <- function(model, range, type, middle) {
  law <- model$law
  compromise <- check_choice(type, c("optimum", "compromise"), "type") == "compromise"
  middle <- check_probability(middle, "middle")
  kind <- if (!law$accelerated) "stress" else if (is.null(law$after)) "share" else "change"
  if (compromise && kind != "stress") {
    abort_input("`accelerated()` has two conditions only, so there is no compromise. Drop `type`.")
  }
  switched <- accelerated_atom(law)$x
  if (is.call(switched)) {
    abort_input("A plan needs a plain variable in `accelerated()`, such as `accelerated(hot)`.")
  }
  values <- read_range(range, model, setdiff(law$variables, as.character(switched)), kind)
  if (kind == "share") values[[as.character(switched)]] <- c(0, 1)
  variable <- intersect(law$variables, names(values)[lengths(values) == 2L])
  if (kind == "stress") check_continuous(variable, law)
  raise_notes(temperature_notes(law, values, tested = FALSE))
  list(
    law = law, kind = if (length(variable) > 1L) "region" else kind, variable = variable,
    ranges = values[variable], held = values[lengths(values) == 1L], middle = if (compromise) middle
  )
}

#' Refuse to search between the levels of a factor
#' @param variables `character`: the stresses to choose.
#' @param law A law.
#' @noRd
check_continuous <- function(variables, law) {
  for (atom in all_atoms(law)) {
    variable <- intersect(variables, all.vars(atom$x))[1L]
    if (!is.null(atom$levels) && !is.na(variable)) {
      abort_input(
        code(deparse1(atom$written)), " knows only its own levels, so a plan cannot search ",
        "between them. Give ", code(variable), " a law such as `power()`, or compare designs with ",
        "`alt_precision()`."
      )
    }
  }
}

#' Read the values that each stress may take
#' @inheritParams alt_plan
#' @param variables `character`: the stresses that need values.
#' @param kind `character(1)`: the kind of plan.
#' @return A named `list`: two increasing values for each stress to choose, and one for each other.
#' @noRd
read_range <- function(range, model, variables, kind) {
  if (length(variables) == 0L) {
    if (kind == "stress") {
      abort_input("The model has no stress, so there is nothing to plan. See `alt_demonstrate()`.")
    }
    if (!is.null(range)) abort_input("The model has no stress for `range` to limit. Leave it out.")
    return(list())
  }
  if (is.null(range)) range <- tested_range(model$test, variables)
  if (!is.list(range) && length(variables) == 1L) range <- stats::setNames(list(range), variables)
  named <- is.list(range) && identical(sort(names(range)), sort(variables))
  values <- if (named && all(vapply(range, is.atomic, NA))) lapply(range, unique)
  check_range_shape(values, variables, kind)
  lapply(values, function(x) {
    if (length(x) == 1L) x else sort(check_numbers(x, "range", is.finite, "that are finite", FALSE))
  })
}

#' Refuse a range that does not give each stress one value or two numbers
#' @param values A `list` of each stress's distinct values, or `NULL`.
#' @inheritParams read_range
#' @noRd
check_range_shape <- function(values, variables, kind) {
  varies <- lengths(values) == 2L & vapply(values, is.numeric, NA)
  sized <- !is.null(values) && all(varies | lengths(values) == 1L)
  if (!sized || any(varies) != (kind == "stress")) abort_range(variables, kind)
  check_limit(sum(varies), "stresses to vary", "Hold some at one value in `range`.", most_varied)
}

#' The range of each stress in a fit's test
#' @param test A test, or `NULL`.
#' @inheritParams read_range
#' @noRd
tested_range <- function(test, variables) {
  tested <- c(test$stress, test$steps)
  if (all(variables %in% names(tested))) {
    lapply(tested[variables], function(x) if (is.numeric(x)) range(x) else x)
  }
}

#' Say what `range` must hold
#' @inheritParams read_range
#' @noRd
abort_range <- function(variables, kind) {
  stresses <- enumerate(code(variables))
  abort_input("`range` must ", if (kind != "stress") {
    paste0("be a named list with the one value at which to hold ", stresses, ".")
  } else if (length(variables) == 1L) {
    paste0("be two different numbers: the lowest and the highest value allowed for ", stresses, ".")
  } else {
    paste0(
      "be a named list of ", stresses, ": the lowest and the highest number allowed for each that ",
      "the plan may vary, and one value for each that it holds."
    )
  })
}

#' Add the rule of each level
#' @param task A task.
#' @param censoring Any object.
#' @noRd
plan_rules <- function(task, censoring) {
  if (task$kind == "region") {
    return(region_rules(task, censoring))
  }
  checks <- if (task$kind == "change") FALSE else c(FALSE, if (!is.null(task$middle)) TRUE, FALSE)
  task <- with_rules(task, rule_for_each(censoring, length(checks)), checks)
  if (task$kind == "share" && any(task$most < Inf)) {
    abort_input(
      "A progressive scheme fixes the units at each level, which leaves no allocation to choose. ",
      "Use another rule, or compare such designs with `alt_precision()`."
    )
  }
  task
}

#' Warn of a `middle` that has no effect
#' @inheritParams plan_rules
#' @noRd
warn_of_idle_middle <- function(task) {
  warn_of_idle_arguments(c(middle = is.null(task$middle)), list(type = "optimum"))
  if (any(task$checks) && !any(takes_middle(task))) {
    warn(
      "accelife_suspect_input", "`middle` is ignored, since `censoring` decides the units that it ",
      "would set. Leave it out."
    )
  }
}

#' Check use conditions, and warn of what looks mistaken in them
#' @param law A law.
#' @param use Any object.
#' @noRd
read_use <- function(law, use) {
  checked <- check_use(use, law$variables)
  warn_of_idle_stresses(use, list(law))
  if (!is_profile(use)) raise_notes(temperature_notes(law, checked, tested = FALSE))
  checked
}

#' Read the use conditions
#' @inheritParams plan_rules
#' @param use Any object.
#' @return A `data.frame` with one row, an `alt_profile` or `NULL`.
#' @noRd
plan_use <- function(task, use) {
  if (is.null(use) && task$law$accelerated) {
    return(plan_stress(task, 0))
  }
  if (is.null(use) && !task$needs_life) {
    return(NULL)
  }
  use <- read_use(task$law, use)
  if (nrow(use_table(use)) != 1L) {
    abort_input("`use` must have one row, or one profile: a plan aims at one quantile.")
  }
  use
}

#' The stresses of a plan's levels
#' @inheritParams plan_rules
#' @param values `numeric`: the task's variable at each level, or a matrix with a column for each.
#' @noRd
plan_stress <- function(task, values) {
  values <- unname(as.matrix(values))
  stress <- lapply(task$held, rep_len, nrow(values))
  for (j in seq_along(task$variable)) stress[[task$variable[j]]] <- values[, j]
  new_table(stress[task$law$variables], nrow(values))
}

#' Add what the criteria need
#' @inheritParams plan_rules
#' @inheritParams alt_plan
#' @param aim A `list` of `criterion`, `use`, `p` and `level`.
#' @noRd
with_criteria <- function(task, model, aim) {
  ends <- plan_stress(task, if (task$kind == "change") 0 else expand.grid(task$ranges))
  corners <- structure(seq_len(nrow(ends)), where = " of the combinations in `range`")
  task$ends <- law_columns(task$law, ends, nrow(ends), corners)
  task$recoded <- recode_model(model, task$ends)
  task$rate_direction <- task$recoded$jacobian[, match("a", names(model$coefficients))]
  task$aim <- aim
  # Refuses a model that cannot be evaluated at the ends of the range.
  single_units <- rep(list(list(units = 1)), nrow(ends))
  working_information(task$recoded, list(stresses = task$ends, cohorts = single_units))
  task <- with_coefficient_criteria(task, model)
  if (is.null(aim$use)) {
    return(task)
  }
  with_quantile(task, use_histories(task, aim$use), 1L, aim$p, task$needs_life)
}

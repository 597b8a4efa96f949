#' Describe how a test is run
#'
#' A design says how many units go to which stresses and how they are watched. With a model, it is
#' all that [simulate()][simulate.alt_model] and [alt_study()] need.
#'
#' @param stress A `data.frame` with a row for each level, or `NULL` for a single level. Under
#'   `steps` it holds what does not change with time, and says in `profile` which profile a level
#'   follows; without that column, every row is run under every profile. For a model with
#'   [batches][accelife-batches], a column says which batch a row's units are of.
#' @param n `numeric`: the units (not groups) at each level, or one number for all. It may be left
#'   out under [censor_progressive()], which implies it.
#' @param censoring A rule such as [censor_time()], which holds for each level separately; a `list`
#'   with a rule or `NULL` for each level; or `NULL`, to run until every unit fails.
#' @param steps A `data.frame` of steps, an [alt_profile()] or `NULL`, as in [alt_fit()].
#' @param change_time `numeric(1)` or `NULL`. It overrides the `after` of a model's
#'   `accelerated(after =)`, in simulation and in refits.
#' @return An object of class `alt_design`: a `list` of `stress`, `n` and `censoring`, each with an
#'   entry for every level, and `steps` and `change_time`.
#' @examples
#' alt_design(data.frame(s = c(0.5, 0.75, 1)), n = c(30, 20, 10), censoring = censor_time(2))
#' alt_design(censoring = censor_progressive(c(2, 0, 0, 3), k = 2), change_time = 0.5)
#' alt_design(n = 40, steps = data.frame(start = c(0, 100), volt = c(30, 40)))
#' @export
alt_design <- function(stress = NULL, n, censoring = NULL, steps = NULL, change_time = NULL) {
  if (!is.null(steps)) {
    steps <- as_steps(steps)
    varying <- setdiff(names(steps), c("start", "end", "profile"))
    steps <- check_steps(steps, list(variables = varying))
  }
  stress <- design_levels(stress, steps)
  censoring <- rule_for_each(censoring, nrow(stress))
  check_limit(
    sum(failures_awaited(censoring), lengths(lapply(censoring, `[[`, "times"))),
    "inspections and awaited failures over all levels", "Use fewer, or fewer levels."
  )
  if (!is.null(change_time)) change_time <- check_positive(change_time, "change_time")
  sealed(structure(
    list(
      format = format_version, stress = stress, n = units_for_each(if (!missing(n)) n, censoring),
      censoring = censoring, steps = steps, change_time = change_time
    ),
    class = "alt_design"
  ))
}

#' Check a design's stresses
#' @param stress Any object.
#' @param steps A checked profile, or `NULL`.
#' @return A `data.frame` with a row for each level.
#' @noRd
design_levels <- function(stress, steps) {
  stress <- stress %||% data.frame(row.names = 1L)
  needed <- union(if (!is.null(steps[["profile"]])) "profile", names(stress))
  stress <- check_conditions(stress, needed, "stress", steps)
  if (nrow(stress) == 0L) abort_input("`stress` has no rows. Give it one for each level.")
  refuse_rows(
    Reduce(`|`, lapply(stress, is.na), FALSE), NULL, "`stress` has a missing value", "Fill it in."
  )
  both <- setdiff(intersect(names(stress), names(steps)), "profile")
  if (length(both) > 0L) {
    abort_input("`stress` and `steps` both give ", enumerate(code(both)), ". Keep it in one.")
  }
  if (!is.null(steps)) checked_blocks_of(stress, nrow(stress), steps, profile_blocks(steps))
  stress
}

#' Spread the user's `n` over the levels, and check it against their rules
#' @param n Any object.
#' @param rules A `list` with each level's rule.
#' @noRd
units_for_each <- function(n, rules) {
  implied <- implied_units(rules)
  n <- check_count(n %||% implied, "n", single = FALSE)
  if (!length(n) %in% c(1L, length(rules))) {
    abort_input("`n` must be one number, or one for each of the ", length(rules), " levels.")
  }
  n <- rep_len(n, length(rules))
  check_limit(max(n), "units at a level", "Use fewer.", limit = 1e15)
  wrong <- which(n != implied)[1L]
  if (!is.na(wrong)) {
    abort_input(
      "`n` is ", format_count(n[wrong]), " at level ", wrong, ", but its progressive scheme takes ",
      "`k * sum(removed + 1)` = ", format_count(implied[wrong]), " units. Leave `n` out."
    )
  }
  refuse_rows(
    n < fewest_units(rules), NULL,
    "The rule waits for more failures than there are units, or groups of `k`,",
    "Lower `r` or raise `n`."
  )
  refuse_rows(
    n %% group_sizes(rules) != 0, NULL, "`n` is no whole number of groups of `k` units",
    "Make it a multiple of `k`."
  )
  by_function <- vapply(rules, `[[`, "", "type") == "users"
  check_limit(max(n[by_function], 0), "lives for `censor_by()`", "Use fewer units.")
  n
}

#' Check a design
#' @inheritParams check_stored
#' @noRd
check_design <- function(object, name = "design") check_stored(object, "alt_design", name)

#' A design as the core takes it, with the stress columns of one model
#' @param model An `alt_model`, whose coefficients are not used.
#' @param design A checked `alt_design`.
#' @return A `list` of `stresses` and `cohorts`, each with a history or a cohort for every level.
#' @noRd
core_design <- function(model, design) {
  law <- model$law
  absent <- setdiff(law$variables, c(names(design$stress), names(design$steps)))
  if (has_batches(model) && !law$batch$name %in% names(design$stress)) {
    abort_input(
      "The design does not say which batch each level is of. Add the column ", code(law$batch$name),
      " to `stress` in `alt_design()`, with a row for each level and batch."
    )
  }
  if (length(absent) > 0L) {
    abort_input(
      "The design does not give ", enumerate(code(absent)), ", which the model uses. ",
      "Add it to `stress` or `steps` in `alt_design()`."
    )
  }
  after <- if (!is.null(law$after)) design$change_time %||% law$after
  stress <- .subset(design$stress, history_variables(law, design$steps))
  stresses <- stress_histories(law, stress, length(design$n), design$steps, after)
  check_ramp_ends(model, stresses)
  list(
    stresses = with_batches(stresses, law, design$stress),
    cohorts = Map(core_cohort, design$n, design$censoring)
  )
}

#' @export
print.alt_design <- function(x, ...) {
  x <- check_design(x, "x")
  warn_of_dots(..., .harmless = printing_arguments)
  levels <- length(x$n)
  cat("Test design: ", format_count(sum(x$n)), " units", sep = "")
  cat(if (levels > 1L) paste(" at", levels, "levels"), "\n\n", sep = "")
  rules <- vapply(x$censoring, format, "")
  print(beside_stresses(x$stress, list(n = x$n, censoring = rules)), row.names = FALSE)
  if (!is.null(x$change_time)) writeLines(paste("\nAccelerated after time", format(x$change_time)))
  if (!is.null(x$steps)) {
    cat("\n")
    print_profile(profile_of(x$steps), Inf)
  }
  invisible(x)
}

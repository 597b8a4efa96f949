# What alt_plan() is asked to do: the plans that it may choose from, and what they are judged by.

#' The plans to choose from
#' @inheritParams alt_plan
#' @return A task: a `list` of the `law`; the `kind` of plan; its `size` in levels; the `variable`
#'   that differs between them, and its `range`; the stresses `held`; and the `middle` share.
#' @noRd
plan_layout <- function(model, range, type, middle) {
  law <- model$law
  compromise <- check_choice(type, c("optimum", "compromise"), "type") == "compromise"
  middle <- check_probability(middle, "middle")
  kind <- if (!law$accelerated) "stress" else if (is.null(law$after)) "share" else "change"
  if (compromise && kind != "stress") {
    abort_input("`accelerated()` has two conditions only, so there is no compromise. Drop `type`.")
  }
  switched <- if (kind == "share") law$atoms[[match("accelerated", law$words)]]$x
  if (is.call(switched)) {
    abort_input("A plan needs a plain variable in `accelerated()`, such as `accelerated(hot)`.")
  }
  values <- read_range(range, model, setdiff(law$variables, as.character(switched)), kind)
  if (kind == "share") values[[as.character(switched)]] <- c(0, 1)
  varies <- lengths(values) == 2L
  if (kind == "stress") check_continuous(names(values)[varies], law)
  raise_notes(temperature_notes(law, values, tested = FALSE))
  list(
    law = law, kind = kind, size = 1L + any(varies) + compromise, variable = names(values)[varies],
    range = unlist(values[varies], use.names = FALSE), held = values[!varies],
    middle = if (compromise) middle
  )
}

#' Refuse to search between the levels of a factor
#' @param variable `character(1)`: the stress to choose.
#' @param law A law.
#' @noRd
check_continuous <- function(variable, law) {
  for (atom in all_atoms(law)) {
    if (!is.null(atom$levels) && variable %in% all.vars(atom$x)) {
      abort_input(
        code(deparse1(atom$written)), " knows only its own levels, so a plan cannot search ",
        "between them. Give ", code(variable), " a law such as `power()`, or compare designs with ",
        "`alt_information()`."
      )
    }
  }
}

#' Read the values that each stress may take
#' @inheritParams alt_plan
#' @param variables `character`: the stresses that need values.
#' @param kind `character(1)`: the kind of plan.
#' @return A named `list`: two increasing values for the stress to choose, and one for each other.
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
  wanted <- c(rep.int(1L, length(variables) - 1L), 1L + (kind == "stress"))
  if (!identical(sort(unname(lengths(values))), wanted)) abort_range(variables, kind)
  lapply(values, function(x) {
    if (length(x) == 1L) x else sort(check_numbers(x, "range", is.finite, "that are finite", FALSE))
  })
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
      "be a named list of ", stresses, ": the lowest and the highest value of one, and one value ",
      "for each other. To vary several, compare designs with `alt_information()`."
    )
  })
}

#' The rule of each level
#' @param task A task.
#' @param censoring Any object.
#' @noRd
plan_rules <- function(task, censoring) {
  rules <- rule_for_each(censoring, task$size)
  if (task$size > 1L && "progressive" %in% vapply(rules, `[[`, "", "type")) {
    abort_input(
      "A progressive scheme fixes the units at each level, which leaves no allocation to choose. ",
      "Use another rule, or compare such designs with `alt_information()`."
    )
  }
  rules
}

#' The units to plan for: 1 if they are to be found from `precision`
#' @inheritParams plan_rules
#' @param n,precision Any objects.
#' @noRd
plan_size <- function(task, n, precision) {
  awaited <- failures_awaited(task$rules)
  if (!is.null(precision)) {
    check_numbers(precision, "precision", function(x) x > 1 & x < Inf, "above 1, such as 1.5")
    if (!is.null(n)) abort_input("Give `n` or `precision`, but not both: each sets the other.")
    if (any(awaited > 0)) {
      abort_input(
        "When a test stops at a set number of failures, more units do not make it more precise. ",
        "Give `n`, or use `censor_time()` or `censor_inspections()` with `precision`."
      )
    }
    return(1)
  }
  if (is.null(n) && task$rules[[1L]]$type != "progressive") {
    abort_input("Give `n`, the units in all, or the `precision` that they must reach.")
  }
  if (!is.null(n)) n <- check_count(n, "n")
  if (task$size == 1L) {
    return(units_for_each(n, task$rules))
  }
  check_limit(n, "units", "Use fewer.", limit = 1e15)
  least <- sum(pmax(awaited, 1))
  if (!is.null(task$middle)) {
    least <- max(least, awaited[2L] / task$middle, sum(awaited[-2L]) / (1 - task$middle))
  }
  if (n < least - 1e-9) {
    abort_input(
      "`n` must be at least ", format_count(ceiling(least - 1e-9)), ", to give each of the ",
      task$size, " levels ", if (any(awaited > 0)) "the failures that it waits for." else "a unit."
    )
  }
  n
}

#' Read the use conditions
#' @inheritParams plan_rules
#' @param use Any object.
#' @return A `data.frame` with one row, an `alt_profile` or `NULL`.
#' @noRd
plan_use <- function(task, use) {
  if (is.null(use) && task$kind != "stress") {
    return(plan_stress(task, 0))
  }
  if (is.null(use) && !task$needs_life) {
    return(NULL)
  }
  given <- use
  use <- (if (is_profile(use)) check_use else check_conditions)(use, task$law$variables, "use")
  warn_of_idle_stresses(given, list(task$law))
  if (nrow(use_table(use)) != 1L) {
    abort_input("`use` must have one row, or one profile: a plan aims at one quantile.")
  }
  if (!is_profile(use)) raise_notes(temperature_notes(task$law, use, tested = FALSE))
  use
}

#' The stresses of a plan's levels
#' @inheritParams plan_rules
#' @param values `numeric`: the task's variable at each level.
#' @noRd
plan_stress <- function(task, values) {
  stress <- lapply(task$held, rep_len, length(values))
  stress[task$variable] <- list(values)
  new_table(stress[task$law$variables], length(values))
}

#' Add what the criteria need
#'
#' Fixed coefficients leave a subspace of the working ones, which `basis` spans. In that basis each
#' criterion has `targets`, the gradients of what it estimates, and `offset`, which takes its
#' logarithm to the scale of `coef()` without overflow.
#' @inheritParams plan_rules
#' @inheritParams alt_plan
#' @param aim A `list` of `criterion`, `use`, `p` and `level`.
#' @noRd
with_criteria <- function(task, model, aim) {
  ends <- plan_stress(task, task$range %||% 0)
  task$ends <- law_columns(task$law, ends, nrow(ends))
  task$recoded <- recoded <- recode_model(model, task$ends)
  task$aim <- aim
  task$least <- failures_awaited(task$rules)
  # Refuses a model that cannot be evaluated at the ends of the range.
  single_units <- rep(list(list(units = 1)), nrow(ends))
  working_information(recoded, list(stresses = task$ends, cohorts = single_units))

  free <- if (inherits(model, "alt_fit")) is_free(model) else !logical(length(recoded$link))
  if (!any(free)) abort_input("Every coefficient of `model` is fixed, so no test is needed.")
  basis <- diag(length(free))
  if (!all(free)) {
    across <- qr(recoded$gradients[, !free, drop = FALSE], LAPACK = TRUE)
    task$basis <- basis <- qr.Q(across, complete = TRUE)[, -seq_len(sum(!free)), drop = FALSE]
  }
  gradients <- crossprod(basis, recoded$gradients[, free, drop = FALSE])
  slope <- recoded$log_slope[free]
  task$criteria <- list(
    D = list(
      targets = gradients[, 0L, drop = FALSE],
      offset = 2 * (sum(slope) + determinant(gradients)$modulus[[1L]])
    ),
    A = list(targets = t(t(gradients) * exp(slope - max(slope))), offset = 2 * max(slope))
  )
  life <- if (!is.null(aim$use)) life_at_use(task)
  if (!is.null(life)) {
    task$quantile <- exp(life$link)
    task$criteria$quantile <- list(targets = crossprod(basis, life$gradient), offset = 0)
  }
  task
}

#' The log quantile at use conditions, with its gradient
#' @inheritParams plan_rules
#' @return A `list` of `link` and `gradient`, or `NULL` if there is none and none is needed.
#' @noRd
life_at_use <- function(task) {
  use <- task$aim$use
  use <- if (is_profile(use)) {
    read_profile(task$recoded, use, NULL, "use")$stresses
  } else {
    law_columns(task$law, use, 1L)
  }
  life <- core_link(task$recoded, use, list(quantities("quantile", 1, task$aim$p)))
  if (all(is.finite(unlist(life)))) {
    return(life)
  }
  if (task$needs_life) {
    abort_input(if (is.na(life$link) && !is.null(why <- range_fault(task$recoded))) {
      paste(why$fault, "at `use`.", why$remedy)
    } else {
      "The model has no finite life at `use` by which a share `p` has failed. Check both."
    })
  }
}

#' The logarithm of a criterion
#' @inheritParams plan_rules
#' @param information `numeric`: the working information of a plan.
#' @param criterion `character(1)`.
#' @noRd
log_criterion <- function(task, information, criterion = task$aim$criterion) {
  basis <- task$basis
  if (!is.null(basis)) information <- crossprod(basis, matrix(information, nrow(basis)) %*% basis)
  goal <- task$criteria[[criterion]]
  found <- core_precision(information, goal$targets)
  goal$offset + if (criterion == "D") -found[1L] else log(found[2L])
}

#' The log of the quantile's upper bound over its estimate
#' @inheritParams log_criterion
#' @noRd
log_precision <- function(task, information) {
  stats::qnorm((1 + task$aim$level) / 2) * exp(log_criterion(task, information, "quantile") / 2)
}

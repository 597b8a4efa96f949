# Plans for several stresses. The core searches a unit cube, whose axes are the stresses on their
# laws' scales. Here *sites* are levels in that cube: a `list` of `position`, a matrix with a row
# for each, and their `share` and `rule`.

most_varied <- 5L

#' Add the rules of a plan for several stresses
#'
#' Where information is proportional to the units, the search decides how many levels there are, and
#' the task has one that stands for all. Otherwise each further level would add failures for
#' nothing, so their number is that of the rules, or the fewest that serve.
#' @inheritParams plan_rules
#' @noRd
region_rules <- function(task, censoring) {
  listed <- is.list(censoring) && !inherits(censoring, "alt_censoring")
  rules <- rule_for_each(censoring, if (listed) max(length(censoring), 1L) else 1L)
  if (all(is_proportional(rules))) {
    if (listed) {
      abort_input(
        "With several stresses the plan chooses how many levels there are, so give `censoring` ",
        "one rule. To end the levels differently, compare designs with `alt_precision()`."
      )
    }
    return(with_rules(task, rules, FALSE))
  }
  main <- fewest_levels(task)
  added <- if (is.null(task$middle)) 0L else max(surface_terms(task) - main, 1L)
  if (!listed) rules <- rep(rules, main + added)
  if (length(rules) < main + added) {
    abort_input(
      "`censoring` has ", count_of(length(rules), "rule"), ", but this plan needs at least ",
      main + added, " levels. Give a rule for each, or one rule for all."
    )
  }
  with_rules(task, rules, seq_along(rules) > length(rules) - added)
}

#' The fewest levels that can estimate a law and its shapes' laws
#' @inheritParams plan_rules
#' @noRd
fewest_levels <- function(task) {
  # Multiples of irrational numbers, which no law's columns line up on.
  scattered <- outer(seq_len(2L * most_coefficients), sqrt(c(2, 3, 5, 7, 11))) %% 1
  stress <- plan_stress(task, region_values(task)(scattered))
  max(vapply(c(list(task$law), task$law[["shapes"]]), function(law) {
    qr(do.call(cbind, c(
      list(rep.int(1, nrow(stress))), predictor_columns(law, stress, nrow(stress))$columns
    )), tol = 1e-10)$rank
  }, 0L))
}

#' The way from the cube to the stresses. The ends of a range are met exactly.
#' @inheritParams plan_rules
#' @return A `function` from a matrix of positions to one of values.
#' @noRd
region_values <- function(task) {
  axes <- lapply(task$variable, function(name) {
    scale <- stress_scale(task$law, name)
    ends <- task$ranges[[name]]
    scaled <- scale$to(ends)
    function(x) {
      ifelse(x == 0 | x == 1, ends[1L + (x == 1)], scale$from(scaled[1L] + x * diff(scaled)))
    }
  })
  function(position) do.call(cbind, lapply(seq_along(axes), function(j) axes[[j]](position[, j])))
}

#' Sites as the core's design
#' @inheritParams plan_rules
#' @return A `function` from sites to a design, with the `units` of its cohorts.
#' @noRd
site_runs <- function(task) {
  values <- region_values(task)
  function(sites) {
    at <- values(sites$position)
    stresses <- law_columns(task$law, plan_stress(task, at), nrow(at))
    if (task$proportional) {
      cohorts <- rep_len(list(core_cohort(1, task$rules[[1L]])), nrow(at))
      return(list(stresses = stresses, cohorts = cohorts, units = 1))
    }
    units <- pmin(pmax(task$n * sites$share, task$least[sites$rule]), task$most[sites$rule])
    cohorts <- Map(core_cohort, units, task$rules[sites$rule])
    list(stresses = stresses, cohorts = cohorts, units = units)
  }
}

#' The working information of a unit at each site
#' @inheritParams plan_rules
#' @return A `function` from sites to a matrix with a column for each.
#' @noRd
site_information <- function(task) {
  run_of <- site_runs(task)
  function(sites) {
    run <- run_of(sites)
    information <- working_information(task$recoded, run, each = TRUE)
    information / rep(run$units, each = nrow(information))
  }
}

#' The chance that a unit fails at each site
#' @inheritParams plan_rules
#' @return A `function` from sites to numbers.
#' @noRd
site_chances <- function(task) {
  run_of <- site_runs(task)
  function(sites) {
    run <- run_of(sites)
    core_yield(task$recoded, run, 0, Inf)$expected_failures / run$units
  }
}

#' Search the cube
#' @inheritParams plan_rules
#' @param inform A `function` as from [site_information()].
#' @param targets `numeric`: a matrix of gradients, without columns for the D criterion.
#' @param given Sites with the `least` and `most` of their shares, and `NA` for each position that
#'   is to be found; or `NULL`, for any number of them.
#' @param spread `numeric(1)`: the weight of the D criterion beside the targets'.
#' @return Sites.
#' @noRd
search_sites <- function(task, inform, targets, given = NULL, spread = 0) {
  aim <- list(
    targets = targets, spread = spread, stresses = as.double(length(task$variable)),
    proportional = task$proportional
  )
  found <- core_best_levels(inform, aim, given)
  if (length(found$share) == 0L) abort_no_plan(task)
  if (!found$converged) {
    warn(
      "accelife_not_converged", "The search for the levels stopped early. The plan's figures are ",
      "right, but another plan may do better. Try a narrower `range`."
    )
  }
  found[c("position", "share", "rule")]
}

#' The sites that are best by the task's criterion
#' @inheritParams search_sites
#' @noRd
best_sites <- function(task, given = NULL, spread = 0) {
  working <- site_information(task)
  inform <- working
  if (!is.null(task$basis)) {
    both_sides <- kronecker(task$basis, task$basis)
    inform <- function(sites) crossprod(both_sides, working(sites))
  }
  search_sites(task, inform, task$criteria[[task$aim$criterion]]$targets, given, spread)
}

#' Sites for the task's rules, without positions. The free ones share the spare units equally.
#' @inheritParams plan_rules
#' @noRd
unplaced_sites <- function(task) {
  set <- set_shares(task)
  free <- is.na(set)
  # The core would drop a level whose share may reach 0.
  least <- ifelse(free, pmax(task$least, 1e-6) / task$n, set)
  list(
    position = matrix(NA_real_, task$size, length(task$variable)),
    share = least + free * max(1 - sum(least), 0) / max(sum(free), 1), least = least,
    most = ifelse(free, 1, set), rule = as.double(match(task$rules, task$rules))
  )
}

#' Some sites
#' @param sites Sites.
#' @param chosen `logical` or `integer`.
#' @noRd
take_sites <- function(sites, chosen) {
  lapply(sites, function(x) if (is.matrix(x)) x[chosen, , drop = FALSE] else x[chosen])
}

#' The best levels of several stresses
#' @inheritParams plan_rules
#' @return As [best_allocation()], with the `task` as it is with the levels that were found.
#' @noRd
best_region <- function(task) {
  sites <- if (!is.null(task$middle)) {
    compromise_sites(task)
  } else {
    best_sites(task, if (!task$proportional) unplaced_sites(task))
  }
  checks <- sites$check %||% logical(length(sites$share))
  rules <- if (task$proportional) rep(task$rules, length(checks)) else task$rules
  # Rules that differ keep the user's order.
  sorted <- seq_along(checks)
  if (length(unique(rules)) == 1L) {
    sorted <- do.call(order, c(list(checks), asplit(round(sites$position, 4L), 2L)))
  }
  sites <- take_sites(sites, sorted)
  task <- with_rules(task, rules, checks[sorted])
  best <- candidate_levels(task, region_values(task)(sites$position))
  best$value <- log_criterion(task, best$information(task$n * sites$share))
  c(best, list(
    task = task, proportion = sites$share, varied = task$variable,
    curve = region_curve(task, sites), region = region_chances(task, sites)
  ))
}

#' The criterion as one level at a time moves along one stress
#' @inheritParams plan_rules
#' @inheritParams take_sites
#' @return A `list` of `x`, `value`, `stress` and `level`.
#' @noRd
region_curve <- function(task, sites) {
  inform <- site_information(task)
  values <- region_values(task)
  own <- t(t(inform(sites)) * task$n * sites$share)
  stack_tables(Map(function(level, j) {
    # Closer together near the plan, where the curve may be steep.
    at <- sites$position[level, j]
    offsets <- seq.int(-12L, 12L) / 12
    along <- unique(pmin(pmax(at + offsets * abs(offsets), 0), 1))
    moved <- take_sites(sites, rep.int(level, length(along)))
    moved$position[, j] <- along
    totals <- rowSums(own[, -level, drop = FALSE]) + inform(moved) * task$n * sites$share[level]
    list(
      x = values(moved$position)[, j], value = apply(totals, 2L, log_criterion, task = task),
      stress = rep.int(task$variable[j], length(along)), level = rep.int(level, length(along))
    )
  }, as.vector(row(sites$position)), as.vector(col(sites$position))))
}

#' The chance of failing over the first two stresses, in each plane that has a level
#' @inheritParams region_curve
#' @return A `data.frame` of the stresses and `p_fail`, which is `NA` if it depends on the units.
#' @noRd
region_chances <- function(task, sites) {
  side <- seq.int(0L, 20L) / 20
  planes <- which(!duplicated(cbind(0, sites$position[, -(1:2)])))
  position <- sites$position[rep(planes, each = length(side)^2), ]
  position[, 1L] <- side
  position[, 2L] <- rep(side, each = length(side))
  chance <- if (task$proportional) site_chances(task)(list(position = position)) else NA_real_
  stress <- plan_stress(task, region_values(task)(position))
  beside_stresses(stress[task$variable], list(p_fail = rep_len(chance, nrow(stress))))
}

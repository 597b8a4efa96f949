# The units of a plan: what its rules allow, and whole numbers of them.

#' Add each level's rule, with the `least` and the `most` units that it takes, and the size of the
#' `group`s in which they are shared out
#' @param task A task: see [plan_layout()].
#' @param rules A `list` of rules.
#' @param checks `logical`: which levels does a compromise add?
#' @noRd
with_rules <- function(task, rules, checks) {
  implied <- implied_units(rules)
  sizes <- group_sizes(rules)
  task$group <- max(sizes[is.na(implied)], 1)
  if (task$group > 1 && any(sizes != task$group)) {
    abort_input("A plan shares out groups of one size. Give every level's rule the same `k`.")
  }
  task[c("rules", "checks", "size", "least", "most", "proportional")] <- list(
    rules, checks, length(rules), fewest_units(rules), replace(implied, is.na(implied), Inf),
    all(is_proportional(rules))
  )
  task
}

#' Which levels have a part of `middle`: the added ones, unless the rules decide their units
#' @inheritParams with_rules
#' @noRd
takes_middle <- function(task) {
  free <- task$most == Inf
  task$checks & free & any(free & !task$checks)
}

#' The shares that no search may change, and `NA` for the others
#' @inheritParams with_rules
#' @noRd
set_shares <- function(task) {
  shares <- ifelse(task$most < Inf, task$most / task$n, NA_real_)
  shares[takes_middle(task)] <- task$middle / sum(task$checks)
  if (sum(is.na(shares)) == 1L) shares[is.na(shares)] <- 1 - sum(shares, na.rm = TRUE)
  shares
}

#' Bring units that rounding took past a rule's limits back to them
#' @inheritParams with_rules
#' @param units `numeric`: for each level.
#' @noRd
allowed_units <- function(task, units) pmin(pmax(units, task$least), task$most)

#' The units to plan for: 1 if they are to be found from `precision`
#' @inheritParams with_rules
#' @param n,precision Any objects.
#' @noRd
plan_size <- function(task, n, precision) {
  if (!is.null(precision)) {
    check_numbers(precision, "precision", function(x) x > 1 & x < Inf, "above 1, such as 1.5")
    if (!is.null(n)) abort_input("Give `n` or `precision`, but not both: each sets the other.")
    if (!task$proportional) {
      abort_input(
        "`precision` finds `n` only where every unit adds the same, which it does not if a test ",
        "awaits a set number of failures or withdraws units. Give `n`, or use `censor_time()` or ",
        "plain `censor_inspections()` with `precision`."
      )
    }
    return(1)
  }
  if (is.null(n) && any(task$most == Inf)) {
    abort_input("Give `n`, the units in all, or the `precision` that they must reach.")
  }
  n <- check_count(n %||% sum(task$most), "n")
  if (task$kind == "change") {
    return(units_for_each(n, task$rules))
  }
  check_limit(n, "units", "Use fewer.", limit = 1e15)
  if (n %% task$group != 0) {
    abort_input("`n` must be a multiple of `k`, the ", task$group, " units in a group.")
  }
  check_enough_units(task, n)
}

#' Refuse a rule whose information is simulated, since a search would follow its noise
#' @inheritParams with_rules
#' @noRd
check_integrable <- function(task) {
  largest <- allowed_units(task, task$n - sum(task$least) + task$least)
  run <- c(plan_run(task, task$ends, largest), list(levels = rep.int(1L, task$size)))
  if (any(core_simulated_runs(task$recoded$form, run) > 0)) {
    abort_input(
      "A plan needs information by quadrature, and under this rule it is simulated: see ",
      "`?alt_information`. Use another rule, or compare designs with `alt_precision()`."
    )
  }
}

#' Refuse a number of units that the levels' rules cannot share
#' @inheritParams with_rules
#' @param n `numeric(1)`.
#' @noRd
check_enough_units <- function(task, n) {
  if (all(task$most < Inf) && n != sum(task$most)) {
    abort_input(
      "`n` is ", format_count(n), ", but the progressive schemes of the ", task$size,
      " levels take ", format_count(sum(task$most)), " units. Leave `n` out."
    )
  }
  least <- sum(pmax(task$least, 1))
  added <- takes_middle(task)
  if (any(added)) {
    each <- task$middle / sum(task$checks)
    least <- max(least, task$least[added] / each, sum(task$least[!added]) / (1 - each * sum(added)))
  }
  if (n < least - 1e-9) {
    abort_input(
      "`n` must be at least ", format_count(ceiling(least - 1e-9)), ", to give each of the ",
      task$size, " levels ", if (any(task$least > 0)) "the units its rule needs." else "a unit."
    )
  }
  n
}

#' Round a plan to whole units, in the way that costs least
#' @inheritParams with_rules
#' @param best The result of a search: see [best_allocation()].
#' @param n `numeric(1)`: the units in all.
#' @noRd
whole_units <- function(task, best, n) {
  if (task$kind == "change") {
    return(n)
  }
  task[c("least", "most")] <- lapply(task[c("least", "most")], `/`, task$group)
  of_units <- best$information
  best$information <- function(groups) of_units(task$group * groups)
  rounded <- if (task$kind == "region") traded_units else split_units
  task$group * rounded(task, best, n / task$group)
}

#' Round the units of two levels, beside those of a middle one
#' @inheritParams whole_units
#' @noRd
split_units <- function(task, best, n) {
  share <- best$proportion
  last <- length(share)
  least <- pmax(task$least, share > 0)
  middle <- if (last == 3L) min(max(round(n * share[2L]), least[2L]), n - sum(least[-2L]))
  rest <- n - sum(middle)
  first <- if (share[last] == 0) rest else c(floor(n * share[1L]), ceiling(n * share[1L]))
  first <- pmax(first, least[1L], rest - task$most[last])
  first <- pmin(first, task$most[1L], rest - least[last])
  options <- lapply(first, function(units) c(units, middle, rest - units))
  values <- vapply(options, function(units) log_criterion(task, best$information(units)), 0)
  options[[which.min(values)]]
}

#' Round the units of many levels, and then move one at a time for as long as that helps
#' @inheritParams whole_units
#' @noRd
traded_units <- function(task, best, n) {
  least <- pmax(task$least, 1)
  set <- task$most < Inf | takes_middle(task)
  units <- task$most
  units[units == Inf] <- least[units == Inf]
  added <- takes_middle(task)
  wanted <- min(round(n * sum(best$proportion[added])), n - sum(units[!added]))
  units[added] <- apportion(max(wanted, sum(least[added])), best$proportion[added], least[added])
  units[!set] <- apportion(n - sum(units[set]), best$proportion[!set], least[!set])

  cost <- function(units) log_criterion(task, best$information(units))
  value <- cost(units)
  # The levels of a compromise stay within a unit of their shares, which keep them worth having.
  if (any(task$checks)) least <- pmax(least, pmin(units, floor(round(n * best$proportion, 3L))))
  trades <- which(outer(!set, !set) & !diag(task$size), arr.ind = TRUE)
  repeat {
    before <- value
    for (k in seq_len(nrow(trades))) {
      tried <- replace(units, trades[k, ], units[trades[k, ]] + c(1, -1))
      if (all(tried >= least) && (found <- cost(tried)) < value - 1e-9) {
        units <- tried
        value <- found
      }
    }
    if (value == before) {
      return(units)
    }
  }
}

#' Divide whole units by the largest remainders. Equal shares tie, and the first of them wins.
#' @param total `numeric(1)`: at least the sum of `least`.
#' @param shares,least `numeric`: for each level.
#' @noRd
apportion <- function(total, shares, least) {
  quota <- total * shares / sum(shares)
  units <- pmax(floor(quota), least)
  while ((short <- total - sum(units)) != 0) {
    claim <- round(sign(short) * (quota - units), 3L)
    chosen <- which.max(replace(claim, short < 0 & units == least, -Inf))
    units[chosen] <- units[chosen] + sign(short)
  }
  units
}

#' The fewest whole units that reach a precision
#' @inheritParams whole_units
#' @param precision `numeric(1)`.
#' @noRd
units_for_precision <- function(task, best, precision) {
  needed <- (log_precision(task, best$information(best$proportion)) / log(precision))^2
  if (needed == Inf) {
    abort_no_estimate("This plan cannot estimate life at `use`. Use `criterion = \"quantile\"`.")
  }
  check_limit(ceiling(needed), "units", "Ask for less `precision`, or test for longer.", 1e15)
  # Rounding may help or harm, by about a unit at each level.
  n <- max(floor(needed) - max(task$size - 1, 2), task$size)
  repeat {
    units <- whole_units(task, best, n)
    if (log_precision(task, best$information(units)) <= log(precision)) {
      return(units)
    }
    n <- n + ceiling(n * 1e-9)
  }
}

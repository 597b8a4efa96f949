# What rules of censoring ask of a level's units.

#' The units in a group, under each rule
#' @param rules A `list` of rules.
#' @noRd
group_sizes <- function(rules) vapply(rules, function(rule) rule[["k"]] %||% 1, 0)

#' The units that each rule fixes, or `NA`
#' @inheritParams group_sizes
#' @noRd
units_implied <- function(rules) {
  group_sizes(rules) * vapply(rules, function(rule) sum((rule[["removed"]] %||% NA) + 1), 0)
}

#' The fewest units that each rule can run on
#' @inheritParams group_sizes
#' @noRd
units_needed <- function(rules) group_sizes(rules) * failures_awaited(rules)

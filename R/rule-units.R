# What rules of censoring ask of a level's units.

#' The units in a group, under each rule
#' @param rules A `list` of rules.
#' @noRd
group_sizes <- function(rules) vapply(rules, function(rule) rule[["k"]] %||% 1, 0)

#' The units that each rule implies, or `NA` if they are free
#' @inheritParams group_sizes
#' @noRd
implied_units <- function(rules) {
  group_sizes(rules) * vapply(rules, function(rule) sum((rule[["removed"]] %||% NA) + 1), 0)
}

#' The fewest units with which each rule can be run, or 0 if any number will do
#' @inheritParams group_sizes
#' @noRd
fewest_units <- function(rules) {
  pmax(group_sizes(rules) * failures_awaited(rules), implied_units(rules), na.rm = TRUE)
}

#' Does every unit add the same information, under each rule?
#' @inheritParams group_sizes
#' @noRd
is_proportional <- function(rules) {
  vapply(rules, function(rule) {
    rule$type %in% c("none", "time", "inspections") && is.null(rule[["leaving"]])
  }, NA)
}

# Use conditions: a table of constant stresses with a condition in each row, or an `alt_profile`
# with one in each of its profiles.

#' Check the use conditions, which may be left out if no stress is needed
#' @param use Any object.
#' @inheritParams check_conditions
#' @noRd
check_use <- function(use, needed, name = "use") {
  if (is_profile(use)) {
    use <- check_stored(use, "alt_profile", name)
    absent <- setdiff(needed, given_variables(use))
    if (length(absent) > 0L) {
      abort_input(
        "The profile in ", code(name), " does not give ", enumerate(code(absent)),
        ", which the model uses. Add a column to its table."
      )
    }
    return(use)
  }
  use <- check_conditions(use %||% if (length(needed) == 0L) data.frame(), needed, name)
  if (nrow(use) == 0L) abort_input("`use` has no rows. Give the stresses at use conditions.")
  use
}

#' The names of the stresses that conditions give
#' @param use The user's conditions, or `NULL`.
#' @noRd
given_variables <- function(use) if (is_profile(use)) profile_variables(use$table) else names(use)

#' What tells use conditions apart, in a row for each
#' @param use The result of [check_use()].
#' @noRd
use_table <- function(use) {
  if (!is_profile(use)) {
    return(use)
  }
  names <- unique(use$table[["profile"]])
  if (is.null(names)) new_table(list(), 1L) else new_table(list(profile = names))
}

#' The first few use conditions
#' @inheritParams use_table
#' @param most `integer(1)`.
#' @noRd
first_uses <- function(use, most) {
  if (nrow(use_table(use)) <= most) {
    return(use)
  }
  if (!is_profile(use)) {
    return(take_rows(use, seq_len(most)))
  }
  use$table <- take_rows(use$table, profile_numbers(use$table) <= most)
  if (!is.null(names(use$period))) use$period <- use$period[seq_len(most)]
  sealed(use)
}

#' Name use conditions, so that they can follow "at"
#' @param otherwise `character(1)`: the name of a constant condition without stresses.
#' @inheritParams use_table
#' @inheritParams stress_labels
#' @noRd
use_names <- function(law, use, otherwise) {
  if (is_profile(use)) otherwise <- paste0("the ", profile_kind(use), "'s stresses")
  stress_labels(law, use_table(use), otherwise)
}

#' The constant stresses that use conditions are made of
#' @param law A law with variables.
#' @inheritParams use_table
#' @return A `data.frame` of those variables. Of a long profile it has a spread, with the extremes.
#' @noRd
stresses_in_use <- function(law, use) {
  if (!is_profile(use)) {
    return(use)
  }
  table <- distinct_stresses(within_domain(law, .subset(as_steps(use), law$variables)))
  extremes <- unlist(lapply(Filter(is.numeric, table), function(x) c(which.min(x), which.max(x))))
  take_rows(table, sort(unique(c(extremes, round(seq(1, nrow(table), length.out = 50L))))))
}

#' Use conditions, or steps, as the code that makes them
#' @param use A `data.frame` or an `alt_profile`.
#' @noRd
conditions_call <- function(use) {
  if (is_profile(use)) {
    settings <- use[c("between", "period")[c(use$between != "hold", !is.null(use$period))]]
    return(as.call(c(quote(alt_profile), conditions_call(use$table), settings)))
  }
  columns <- lapply(use, function(x) if (is.factor(x)) as.character(x) else x)
  if (any(make.names(names(use)) != names(use))) columns$check.names <- FALSE
  as.call(c(quote(data.frame), columns))
}

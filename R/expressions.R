# A stress that is computed, such as `log(x)` or `factor(lot)`, must mean the same in new data as it
# did in the test. So a law keeps the objects that it borrows, and its atom keeps `seen`: the
# variables with their types, and for a factor one row of the test at each level.

#' The objects outside the data that an expression needs
#' @param expression A `call`.
#' @param columns `character`: the names that are data.
#' @inheritParams find_variables
#' @noRd
borrowed_objects <- function(expression, columns, env, rows) {
  if (any(c("$", "[[", "[") %in% all.names(expression))) {
    abort_input(
      code(deparse1(expression)), " could not be found again in new data. ",
      "Make it a column of `data`, and name the column in the formula."
    )
  }
  variables <- all.vars(expression)
  if (length(variables) == 0L) {
    abort_input(code(deparse1(expression)), " has no stress variable. Name a column in it.")
  }
  values <- mget(setdiff(variables, columns), env, inherits = TRUE, ifnotfound = list(NULL))
  constants <- Filter(function(x) is_constant(x, rows), values)
  # Something must vary, whatever objects of the same names the caller has.
  c(if (length(constants) < length(variables)) constants, borrowed_functions(expression, env))
}

#' Is an object outside the data a constant, rather than a column?
#' @param x Any object.
#' @inheritParams find_variables
#' @noRd
is_constant <- function(x, rows) {
  is.atomic(x) && (length(x) == 1L || (length(x) > 1L && isTRUE(NROW(x) != rows)))
}

#' The functions that an expression calls, other than base R's
#' @inheritParams borrowed_objects
#' @noRd
borrowed_functions <- function(expression, env) {
  called <- setdiff(all.names(expression), all.vars(expression))
  nested <- intersect(called, names(law_words))
  if (length(nested) > 0L) {
    abort_input(
      code(paste0(nested[1L], "()")), " must be a term of the formula, so it cannot stand in ",
      code(deparse1(expression)), ". Put any arithmetic inside it, as in `power(volt / 12)`."
    )
  }
  functions <- mget(called, env, "function", inherits = TRUE, ifnotfound = list(NULL))
  is_borrowed <- function(name) !identical(functions[[name]], get0(name, baseenv(), "function"))
  lapply(Filter(is.function, functions[Filter(is_borrowed, called)]), detached_function)
}

#' Fix what an atom's expression takes from the test's data
#' @inheritParams atom_value
#' @param value The atom's value.
#' @noRd
settle_expression <- function(atom, law, stress, value) {
  if (!is.atomic(value) || NROW(value) != length(stress[[1L]])) {
    abort_input(code(deparse1(atom$written)), " must give one value for each row.")
  }
  atom$x <- stats::makepredictcall(value, atom$x)
  is_elementary <- is_plain_transformation(atom$x) && length(law$constants) == 0L
  in_doubt <- !is_elementary && !only_groups(atom, law)
  # relevel(), for one, needs the other levels beside a row.
  if (in_doubt) check_row_by_row(atom, law, stress, value, may_fail = is.factor(value))
  examples <- if (is.factor(value)) which(!duplicated(unclass(value))) else integer()
  atom$seen <- lapply(stress[intersect(all.vars(atom$x), names(stress))], `[`, examples)
  if (in_doubt && is.factor(value)) check_row_by_row(atom, law, stress, value)
  atom
}

#' Is an atom's expression base R's `factor()` of a column, as that of `strata()` is?
#' @inheritParams atom_value
#' @noRd
only_groups <- function(atom, law) {
  x <- atom$x
  identical(x[[1L]], quote(factor)) && length(x) == 2L && is.name(x[[2L]]) &&
    is.null(law$constants[["factor"]])
}

#' `factor()` of numbers, without the cost of writing out every row's as text
#' @param x `numeric`.
#' @noRd
groups_of <- function(x) {
  distinct <- unique(x)
  factor(distinct)[match(x, distinct)]
}

#' Evaluate an atom's expression, after the rows that it has seen
#' @inheritParams atom_value
#' @noRd
expression_value <- function(atom, law, stress) {
  seen <- atom[["seen"]]
  stress <- as.list(stress)
  for (name in names(seen)) stress[[name]] <- append_alike(seen[[name]], stress[[name]], name)
  column <- if (only_groups(atom, law)) stress[[as.character(atom$x[[2L]])]]
  value <- if (is.vector(column, "numeric")) {
    groups_of(column)
  } else {
    # A value that is not a number is refused later, with its row.
    suppressWarnings(evaluate(atom$x, c(stress, law$constants), baseenv()))
  }
  examples <- length(seen[[1L]])
  if (examples > 0L) value[-seq_len(examples)] else value
}

#' Append new values of a variable, giving them the test's levels or units
#' @param seen,new Atomic vectors.
#' @param name `character(1)`: the variable's name.
#' @noRd
append_alike <- function(seen, new, name) {
  kind <- function(x) if (is.numeric(x) || is.logical(x)) "numeric" else class(x)[1L]
  if (is.factor(seen) || is.character(seen)) {
    new <- as.character(new)
    if (is.factor(seen)) levels(seen) <- union(levels(seen), new[!is.na(new)])
  } else if (kind(new) != kind(seen)) {
    abort_input(code(name), " must be ", kind(seen), " as in the test, not ", kind(new), ".")
  } else if (inherits(seen, "difftime")) {
    units(new) <- units(seen)
  }
  seen[length(seen) + seq_along(new)] <- new
  seen
}

#' Refuse an expression such as `x - mean(x)`, which would mean something else in new data
#' @inheritParams settle_expression
#' @param may_fail `logical(1)`: may the expression be impossible to compute for a row alone?
#' @noRd
check_row_by_row <- function(atom, law, stress, value, may_fail = FALSE) {
  pick <- function(x, i) if (is.matrix(x)) as.vector(x[i, ]) else as.vector(x[i])
  # Alone, rows with different values would get the same one.
  key <- if (is.matrix(value)) value[, 1L] else unclass(value)
  if (is.character(key)) key <- match(key, key)
  for (row in unique(c(1L, length(key), which.min(key), which.max(key)))) {
    alone <- tryCatch(
      atom_value(atom, law, lapply(stress, `[`, c(row, row))),
      accelife_bad_input = function(condition) NULL
    )
    agrees <- if (is.null(alone)) may_fail else all.equal(pick(alone, 1L), pick(value, row))
    if (!isTRUE(agrees)) {
      abort_input(
        code(deparse1(atom$written)), " depends on the whole column, so it would change its ",
        "meaning in new data. Compute it first, as a column of `data`."
      )
    }
  }
}

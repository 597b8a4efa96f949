# What a law learns from the data that it first sees: its variables, levels and slopes' names.

#' Find the variables of a law, and the constants and functions that its expressions use
#' @param law A law.
#' @param data A `data.frame` or `NULL`.
#' @param env The formula's `environment`.
#' @param known `character`: variables that come from elsewhere, such as a step profile.
#' @param rows `numeric(1)`: the length of a variable found outside `data`.
#' @noRd
find_variables <- function(law, data, env, known = NULL, rows = NA) {
  variables <- character()
  constants <- list()
  for (atom in law$atoms) {
    if (is.name(atom$x)) {
      variables <- c(variables, as.character(atom$x))
    } else if (is.call(atom$x)) {
      borrowed <- borrowed_objects(atom$x, c(names(data), known), env, rows)
      constants[names(borrowed)] <- borrowed
      variables <- c(variables, setdiff(all.vars(atom$x), names(borrowed)))
    }
  }
  law$variables <- if (length(variables) > 1L) unique(variables) else variables
  law$constants <- constants
  law
}

#' Learn the levels of factors and the names of the slopes
#' @param law A law with `variables`.
#' @param stress A `list` of those variables.
#' @noRd
learn_law <- function(law, stress) {
  for (i in seq_along(law$atoms)) {
    atom <- law$atoms[[i]]
    if (atom$word == "" || is.call(atom$x)) law$atoms[[i]] <- learn_atom(atom, law, stress)
  }
  for (name in names(law[["shape_laws"]])) {
    law$shape_laws[[name]] <- learn_law(law$shape_laws[[name]], stress)
  }
  name_slopes(law)
}

#' Learn an atom's levels or columns, and fix what its expression takes from the data
#' @inheritParams atom_value
#' @noRd
learn_atom <- function(atom, law, stress) {
  value <- atom_value(atom, law, stress)
  discrete <- is.factor(value) || is.character(value) || is.logical(value)
  if (discrete && atom$word %in% c("", "strata")) {
    atom$levels <- levels_of_factor(value, atom)
    warn_of_contrasts(value, atom)
  } else if (NCOL(value) > 1L) {
    atom$parts <- colnames(value) %||% as.character(seq_len(ncol(value)))
  }
  if (is.call(atom$x)) settle_expression(atom, law, stress, value) else atom
}

#' Evaluate an atom's expression
#' @param atom One of the law's atoms.
#' @inheritParams learn_law
#' @noRd
atom_value <- function(atom, law, stress) {
  x <- atom$x
  if (is.name(x)) .subset2(stress, as.character(x)) else expression_value(atom, law, stress)
}

#' The levels that occur, the reference first
#' @param value A `factor`, or a `character` or `logical` vector.
#' @inheritParams atom_value
#' @noRd
levels_of_factor <- function(value, atom) {
  found <- if (is.logical(value)) c("FALSE", "TRUE") else levels(factor(value))
  if (length(found) < 2L) {
    abort_no_estimate(
      code(deparse1(atom$written)), " has one level only, so its effect cannot be estimated. ",
      "Leave it out of the formula."
    )
  }
  found
}

#' Warn of a factor that was given contrasts other than those against its first level
#' @inheritParams levels_of_factor
#' @noRd
warn_of_contrasts <- function(value, atom) {
  given <- attr(value, "contrasts")
  if (is.null(given) || identical(given, "contr.treatment")) {
    return(invisible())
  }
  if (!isTRUE(all.equal(as.vector(given), as.vector(stats::contr.treatment(nlevels(value)))))) {
    warn(
      "accelife_suspect_input", "The contrasts of ", code(deparse1(atom$written)), " are ignored: ",
      "each slope is against the first level. Choose that level with `relevel()`."
    )
  }
}

#' The word of each term's first atom
#' @param law A law.
#' @noRd
term_words <- function(law) law$words[vapply(law$terms, function(term) term$atoms[1L], 0L)]

#' The label of each atom in the slopes' names
#' @param law A law.
#' @noRd
atom_labels <- function(law) {
  labels <- character(length(law$atoms))
  for (i in seq_along(labels)) {
    atom <- law$atoms[[i]]
    labels[i] <- if (is.name(atom$x)) as.character(atom$x) else deparse1(atom$written)
  }
  if (length(labels) > 1L) {
    twice <- labels %in% labels[duplicated(labels)] & law$words != ""
    labels[twice] <- paste0(law$words[twice], "_", labels[twice])
  }
  labels
}

#' The suffixes of an atom's columns in a term, or `NULL` if it is one column of numbers
#' @inheritParams atom_value
#' @param contrast `logical(1)`: is a factor's first level left out?
#' @noRd
atom_parts <- function(atom, contrast) {
  if (is.null(atom$levels)) atom$parts else if (contrast) atom$levels[-1L] else atom$levels
}

slopeless_words <- c("accelerated", "strata")

#' Give a law `slopes` (their full names) and `slope_terms` (the term of each)
#' @param law A law.
#' @param labels `character`: the name of each atom.
#' @noRd
name_slopes <- function(law, labels = atom_labels(law)) {
  slopes <- character()
  owners <- integer()
  for (k in seq_along(law$terms)) {
    term <- law$terms[[k]]
    if (any(law$words[term$atoms[1L]] == slopeless_words)) next
    names <- NULL
    for (i in seq_along(term$atoms)) {
      atom <- term$atoms[i]
      own <- labels[atom]
      parts <- atom_parts(law$atoms[[atom]], term$contrasts[i])
      if (!is.null(parts)) {
        own <- paste0(own, parts)
        check_coefficient_count(length(slopes) + as.double(length(own)) * max(length(names), 1L))
      }
      names <- if (is.null(names)) own else as.vector(outer(names, own, paste, sep = ":"))
    }
    slopes <- c(slopes, names)
    owners <- c(owners, rep.int(k, length(names)))
  }
  law$slopes <- if (length(slopes) > 1L) make.unique(slopes) else slopes
  law$slope_terms <- owners
  law
}

most_coefficients <- 50L

#' Refuse too many coefficients
#' @param count `numeric(1)`.
#' @noRd
check_coefficient_count <- function(count) {
  check_limit(
    count, "coefficients or more", "Use fewer terms, or a number in place of a factor.",
    limit = most_coefficients
  )
}

#' The atom of a law's `accelerated()` term, or `NULL`
#' @param law A law.
#' @noRd
accelerated_atom <- function(law) if (law$accelerated) law$atoms[[match("accelerated", law$words)]]

# A law's stress columns, as the core takes them.

boltzmann <- 8.617333262e-5 # electronvolts per kelvin

#' Build the columns at constant stress: the rate's and then each shape's, for each mode
#' @param law A law that has seen data.
#' @param stress A `list` of the law's variables.
#' @param size `integer(1)`: their length.
#' @param rows `integer` or `NULL`: the rows to name in a message.
#' @param accelerated `numeric`: 0 or 1, for a law with a change time.
#' @return A `list` of `rows` and `columns`.
#' @noRd
law_columns <- function(law, stress, size, rows = NULL, accelerated = 0) {
  modes <- law[["modes"]]
  own <- if (is.null(modes)) predictor_columns(law, stress, size, rows, accelerated)
  columns <- c(list(), own$columns, own$offset)
  last <- NULL
  for (part in if (is.null(modes)) law[["shapes"]] else modes) {
    # Modes mostly share one law.
    if (!identical(part, last)) own <- law_columns(part, stress, size, rows, accelerated)
    columns <- c(columns, own$columns)
    last <- part
  }
  list(rows = size, columns = columns)
}

#' The columns of one predictor
#' @inheritParams law_columns
#' @return A `list` of `columns`, one for each slope and for `accel`, and `offset`: a list of one
#'   column, or `NULL`.
#' @noRd
predictor_columns <- function(law, stress, size, rows = NULL, accelerated = 0) {
  values <- law$atoms
  for (i in seq_along(values)) {
    atom <- law$atoms[[i]]
    if (atom$word == "strata") next
    values[[i]] <- if (is.null(atom$x)) {
      rep_len(as.double(accelerated), size)
    } else if (size == 0L) { # a basis such as poly() cannot be computed for no rows
      if (is.null(atom$parts)) numeric() else matrix(0, 0L, length(atom$parts))
    } else {
      atom_column(atom, atom_value(atom, law, stress), rows)
    }
  }
  columns_of_atoms(law, values)
}

#' Combine the values of a law's atoms into its terms
#' @inheritParams law_columns
#' @param values A `list` with the column or columns of each atom.
#' @inherit predictor_columns return
#' @noRd
columns_of_atoms <- function(law, values) {
  columns <- list()
  offset <- NULL
  for (term in law$terms) {
    word <- law$words[term$atoms[1L]]
    if (any(word == slopeless_words)) next
    columns <- c(columns, term_columns(term, law$atoms, values))
    if (word == "eyring" && has_offset(term, law)) {
      offset <- list((offset[[1L]] %||% 0) - log(-boltzmann * values[[term$atoms]]))
    }
  }
  if (law$accelerated) columns <- c(columns, values[law$words == "accelerated"])
  list(columns = columns, offset = offset)
}

#' Does a term have a factor without a slope, as the `T` of `eyring()` is?
#' @param term One of the law's terms.
#' @inheritParams law_columns
#' @noRd
has_offset <- function(term, law) identical(law$words[term$atoms], "eyring")

#' Check the atoms that some stresses are enough to compute
#' @inheritParams law_columns
#' @noRd
check_stresses <- function(law, stress, rows) {
  for (atom in all_atoms(law)) {
    needed <- intersect(all.vars(atom$x), law$variables)
    if (length(needed) > 0L && all(needed %in% names(stress))) {
      atom_column(atom, atom_value(atom, law, stress), rows)
    }
  }
}

#' The columns of one term
#' @param term One of a law's terms.
#' @param atoms The law's atoms.
#' @param values A `list`: each atom's column, matrix or level numbers.
#' @noRd
term_columns <- function(term, atoms, values) {
  columns <- NULL
  for (i in seq_along(term$atoms)) {
    atom <- atoms[[term$atoms[i]]]
    value <- values[[term$atoms[i]]]
    own <- if (!is.null(atom$levels)) {
      coded <- seq.int(1L + term$contrasts[i], length(atom$levels))
      lapply(coded, function(k) as.double(value == k))
    } else if (!is.null(atom$parts)) {
      lapply(seq_along(atom$parts), function(k) value[, k])
    } else {
      list(value)
    }
    columns <- if (is.null(columns)) own else Map(`*`, columns, rep(own, each = length(columns)))
  }
  columns
}

#' Check an atom's values and transform them
#' @param atom One of a law's atoms.
#' @param value Its values.
#' @inheritParams law_columns
#' @noRd
atom_column <- function(atom, value, rows) {
  if (!is.null(atom$levels)) {
    return(level_numbers(atom, value, rows))
  }
  is_switch <- atom$word == "accelerated"
  if (is.logical(value) && (is_switch || all(is.na(value)))) value <- as.double(value)
  if (!is.numeric(value) || NCOL(value) != max(length(atom$parts), 1L)) {
    wanted <- if (is_switch) "0 and 1, or of TRUE and FALSE" else "numbers"
    abort_input(
      code(deparse1(atom$x)), " must be a column of ", wanted, ", not ", class(value)[1L], "."
    )
  }
  column <- if (is.null(atom$parts)) as.double(value) else matrix(as.double(value), nrow(value))
  if (length(column) == 0L) column else transform_stress(column, atom, rows)
}

#' Check that stresses are in a word's domain, and put them on its scale
#' @param column `numeric`: a vector or a matrix, not empty.
#' @inheritParams atom_column
#' @noRd
transform_stress <- function(column, atom, rows) {
  span <- core_range(column)
  least <- span[1L]
  if (!is.finite(least) || span[2L] == Inf) {
    refuse_rows(
      rowSums(!is.finite(as.matrix(column))) > 0, rows,
      paste("The stress", code(deparse1(atom$x)), "is missing or infinite"), "Give it a value."
    )
  }
  switch(atom$word,
    power = {
      if (least <= 0) refuse_stress(column <= 0, atom, rows, "is not positive")
      core_log(column)
    },
    arrhenius = ,
    eyring = {
      if (kelvin(least, atom$unit) <= 0) {
        refuse_stress(kelvin(column, atom$unit) <= 0, atom, rows, "is not above absolute zero")
      }
      (-1 / boltzmann) / kelvin(column, atom$unit)
    },
    accelerated = {
      refuse_stress(column != 0 & column != 1, atom, rows, "is neither 0 nor 1")
      column
    },
    column
  )
}

#' Refuse values of a stress
#' @param bad `logical`.
#' @param fault `character(1)`.
#' @inheritParams atom_column
#' @noRd
refuse_stress <- function(bad, atom, rows, fault) {
  refuse_rows(
    bad, rows, paste("The stress", code(deparse1(atom$x)), fault),
    paste0("Correct it, or use a term other than ", code(deparse1(atom$written)), ".")
  )
}

#' The number of each value's level
#' @inheritParams atom_column
#' @noRd
level_numbers <- function(atom, value, rows) {
  numbers <- if (is.factor(value)) {
    match(levels(value), atom$levels)[value]
  } else {
    match(as.character(value), atom$levels)
  }
  if (anyNA(numbers)) {
    # factor() names a number by the decimal mark of the moment.
    pointed <- function(text) sub("^(-?[0-9]+),([0-9]+(e[-+][0-9]+)?)$", "\\1.\\2", text)
    lost <- is.na(numbers) & isTRUE(is.numeric(atom$seen[[1L]]))
    numbers[lost] <- match(pointed(as.character(value[lost])), pointed(atom$levels))
  }
  unknown <- is.na(numbers) | is.na(value)
  # A model made from coefficients does not know the name of its reference level.
  if (is.na(atom$levels[1L]) && length(unique(value[unknown])) == 1L && !anyNA(value)) {
    return(replace(numbers, unknown, 1L))
  }
  refuse_rows(
    unknown, rows, paste0(
      "The model knows no level ", enumerate(quoted(unique(value[unknown])), "or"), " of ",
      code(deparse1(atom$written)), ","
    ),
    paste0("Use ", enumerate(quoted(stats::na.omit(atom$levels)), "or"), ".")
  )
  numbers
}

#' Convert temperatures
#' @param x `numeric`.
#' @param unit `character(1)`: `"C"`, `"K"` or `"F"`.
#' @noRd
kelvin <- function(x, unit) switch(unit, C = x + 273.15, K = x, F = (x + 459.67) * (5 / 9))

#' Undo [kelvin()]
#' @inheritParams kelvin
#' @noRd
from_kelvin <- function(x, unit) switch(unit, C = x - 273.15, K = x, F = x * 1.8 - 459.67)

#' Warnings about temperatures that are too cold to be kelvin
#' @inheritParams law_columns
#' @param tested `logical(1)`: are these a test's stresses? Few tests stay below freezing.
#' @noRd
temperature_notes <- function(law, stress, tested) {
  notes <- NULL
  for (atom in all_atoms(law)) {
    if (is.null(atom$unit) || atom$unit != "K") next
    value <- atom_value(atom, law, stress)
    if (is_too_cold(value, tested)) {
      notes <- c(notes, accelife_suspect_input = paste0(
        code(deparse1(atom$x)), " is declared in kelvin, and ", format(min(value)), " K is ",
        format(min(value) - 273.15), " degrees Celsius. If the values are in Celsius, give the ",
        "unit as \"C\"."
      ))
    }
  }
  if (length(notes) > 1L) notes[!duplicated(notes)] else notes
}

#' Are temperatures too cold to be believed as kelvin?
#' @param value `numeric`.
#' @inheritParams temperature_notes
#' @noRd
is_too_cold <- function(value, tested) {
  is.numeric(value) && isTRUE(any(value < 200) || (tested && all(value < 273)))
}

# Checks of arguments. Each returns the value, or refuses it by name.

#' The first value, unless it is `NULL`
#' @param x,y Any objects.
#' @noRd
`%||%` <- function(x, y) if (is.null(x)) y else x

#' Check that a string is one of some choices
#' @param value Any object.
#' @param choices `character`.
#' @param name `character(1)`: the argument's name.
#' @noRd
check_choice <- function(value, choices, name) {
  value <- force_choice(value, choices, name)
  if (!is.character(value) || length(value) != 1L || !value %in% choices) {
    abort_input(code(name), " must be ", enumerate(quoted(choices), "or", most = 20L), ".")
  }
  value
}

#' Evaluate a choice, which fails if its quotes were forgotten
#' @inheritParams check_choice
#' @noRd
force_choice <- function(value, choices, name) {
  as_input_error(
    paste0(
      code(name), " must be ", enumerate(quoted(choices), "or", most = 20L), ", in quotes. It ",
      "cannot be evaluated"
    ),
    value
  )
}

#' Check numbers against a rule
#' @param value Any object.
#' @param name `character(1)`: the argument's name.
#' @param valid `function`: from the numbers to a logical vector.
#' @param wanted `character(1)`: the rule in words.
#' @param single `logical(1)`: must there be exactly one number?
#' @noRd
check_numbers <- function(value, name, valid, wanted, single = TRUE) {
  if (!single) check_limit(length(value), paste("values of", code(name)), "Give fewer.")
  sized <- if (single) length(value) == 1L else length(value) > 0L
  if (!is.numeric(value) || !sized || anyNA(value) || !all(valid(value))) {
    abort_input(code(name), " must be ", if (single) "a number " else "numbers ", wanted, ".")
  }
  as.double(value)
}

#' Check probabilities strictly between 0 and 1
#' @inheritParams check_numbers
#' @noRd
check_probability <- function(value, name, single = TRUE) {
  check_numbers(value, name, function(x) x > 0 & x < 1, "between 0 and 1, such as 0.9", single)
}

#' Check finite numbers above 0
#' @inheritParams check_numbers
#' @noRd
check_positive <- function(value, name, single = TRUE) {
  check_numbers(value, name, function(x) x > 0 & x < Inf, "above 0 and finite", single)
}

#' Check whole numbers
#' @inheritParams check_numbers
#' @param least `numeric(1)`: the smallest value allowed.
#' @noRd
check_count <- function(value, name, least = 1, single = TRUE) {
  whole <- function(x) x >= least & x < Inf & x == round(x)
  check_numbers(value, name, whole, paste("without a fraction, at least", least), single)
}

#' Check a single `TRUE` or `FALSE`
#' @inheritParams check_numbers
#' @noRd
check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) abort_input(code(name), " must be TRUE or FALSE.")
  value
}

# R's generics impose some of these names, so methods differ in which they take.
argument_synonyms <- c(use = "newdata", newdata = "use", interval = "method", method = "interval")

#' Refuse arguments that a method's `...` would swallow
#' @param ... Any objects.
#' @noRd
check_no_dots <- function(...) {
  if (...length() > 0L) {
    given <- ...names() %||% character(...length())
    meant <- intersect(argument_synonyms[given], names(formals(sys.function(sys.parent()))))
    abort_input(
      "Unknown argument: ", name_arguments(given), ". ",
      if (length(meant) > 0L) {
        paste0("This function takes that as ", name_arguments(meant), ".")
      } else {
        "Check its spelling in the help page."
      }
    )
  }
}

#' Refuse a size beyond the package's limit, before anything is allocated
#' @param size `numeric(1)`.
#' @param what `character(1)`: what is counted.
#' @param remedy `character(1)`: a sentence.
#' @param limit `numeric(1)`.
#' @noRd
check_limit <- function(size, what, remedy, limit = 1e8) {
  if (size > limit) {
    abort_input(
      "That is ", format_count(size), " ", what, ", and the limit is ", format_count(limit), ". ",
      remedy
    )
  }
}

#' A seed for the core
#' @param seed A whole number, or `NULL` to draw one from R's generator.
#' @noRd
resolve_seed <- function(seed) {
  if (is.null(seed)) {
    return(as.double(sample.int(.Machine$integer.max, 1L)))
  }
  whole <- function(x) x == round(x) & abs(x) < 2^53
  check_numbers(seed, "seed", whole, "without a fraction, or NULL")
}

#' Check one or more choices
#' @inheritParams check_choice
#' @noRd
check_choices <- function(value, choices, name) {
  if (length(force_choice(value, choices, name)) == 0L) check_choice(value, choices, name)
  unique(vapply(value, check_choice, "", choices, name, USE.NAMES = FALSE))
}

#' Is a value one piece of valid text that is not empty?
#' @param value Any object.
#' @noRd
is_single_text <- function(value) {
  is.character(value) && length(value) == 1L && !is.na(value) && nzchar(value) && validEnc(value)
}

# A family's formula and shapes as plain data. Nothing in the formula is evaluated.

most_formula_parts <- 200L
most_formula_depth <- 50L
most_own_shapes <- 4L

plain_functions <- c(
  "exp", "expm1", "log1p", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh",
  "tanh", "asinh", "acosh", "atanh", "gamma", "lgamma"
)

# The arguments of the others, by base R's names. The first `needed` have no default.
longer_functions <- list(
  log = list(arguments = c("x", "base"), needed = 1L),
  pnorm = list(arguments = c("q", "mean", "sd", "lower.tail", "log.p"), needed = 1L),
  plogis = list(arguments = c("q", "location", "scale", "lower.tail", "log.p"), needed = 1L),
  pgamma = list(arguments = c("q", "shape", "rate", "scale", "lower.tail", "log.p"), needed = 2L)
)

#' Check a family's shapes
#' @inheritParams alt_family
#' @return A `list` of `shapes`, their names, and of `start`, `lower`, `upper` and `logged`.
#' @noRd
read_shapes <- function(start, lower, upper) {
  given <- list(start = start, lower = lower, upper = upper)
  given <- Map(named_numbers, given, names(given))
  shapes <- as.character(names(given$start))
  check_own_shape_names(shapes)
  for (end in c("lower", "upper")) {
    unknown <- setdiff(names(given[[end]]), shapes)
    if (length(unknown) > 0L) {
      abort_input(code(end), " names ", enumerate(code(unknown)), ", which `start` does not have.")
    }
  }
  values <- lapply(given, function(x) as.double(x[shapes]))
  logged <- is.na(values$lower) | values$lower > 0
  values$lower[is.na(values$lower)] <- 0
  values$upper[is.na(values$upper)] <- Inf
  outside <- !is.finite(values$start) | values$start < values$lower | values$start > values$upper |
    values$lower >= values$upper | (logged & values$start == 0)
  if (any(outside)) {
    abort_input(
      "`start` for ", enumerate(code(shapes[outside])), " must be finite and within its bounds, ",
      "which must differ. A shape is above 0 unless `lower` says otherwise."
    )
  }
  c(list(shapes = shapes), values, list(logged = logged))
}

#' Check a named vector of numbers, which may be empty
#' @param values Any object.
#' @param argument `character(1)`: its name.
#' @noRd
named_numbers <- function(values, argument) {
  if (length(values) > 0L && is.null(names(values))) {
    abort_input(code(argument), " must name each shape, as in `c(k = 1)`.")
  }
  known <- list(names = unique(names(values)))
  read_coefficients(values, known, argument)
}

#' Refuse names that shapes cannot have
#' @param shapes `character`.
#' @noRd
check_own_shape_names <- function(shapes) {
  if (length(shapes) > most_own_shapes) {
    abort_input("A family can have at most ", most_own_shapes, " shapes. Put numbers for the rest.")
  }
  odd <- shapes[!grepl("^[A-Za-z][A-Za-z0-9._]*$", shapes, perl = TRUE, useBytes = TRUE)]
  if (length(odd) > 0L) {
    abort_input(
      "`start` must name each shape in plain letters and digits, as in `c(k = 1)`, not ",
      enumerate(quoted(odd)), "."
    )
  }
  reserved <- c("t", "pi", "quantile", "mean", "coefficient", "acceleration", timed_types)
  taken <- shapes %in% c(reserved, "a") | grepl("^eta(_|$)|(^|_)(c|accel)(_|$)", shapes)
  if (any(taken)) {
    abort_input(
      "A shape cannot be called ", enumerate(code(shapes[taken]), "or"), ", which a fit uses for ",
      "something else: `a` and `c` are the stress law's, and `eta` needs no start. Rename it."
    )
  }
}

#' A formula's right side as the core reads it
#' @param expression Any object.
#' @param shapes `character`.
#' @return A `list` of `words` and `numbers`, with each function after its arguments. A number has
#'   an empty word, and a function's word ends in a bracket.
#' @noRd
read_expression <- function(expression, shapes) {
  check_formula_size(expression)
  tokens <- tokens_of(expression, c("t", "eta", shapes))
  words <- names(tokens)
  unused <- setdiff(c("t", "eta", shapes), words)
  if (length(unused) > 0L) {
    abort_input(
      "The formula does not use ", enumerate(code(unused)), ". It needs the time `t`, the rate ",
      "`eta` that stress changes, and each shape in `start`."
    )
  }
  list(words = words, numbers = unname(tokens))
}

#' Refuse a formula that is too long or too deep, one level at a time
#' @inheritParams read_expression
#' @noRd
check_formula_size <- function(expression) {
  level <- list(expression)
  parts <- 0
  for (depth in seq_len(most_formula_depth)) {
    parts <- parts + length(level)
    if (parts > most_formula_parts) {
      abort_input("The formula has more than ", most_formula_parts, " parts. Simplify it.")
    }
    calls <- level[vapply(level, is.call, NA)]
    if (length(calls) == 0L) {
      return()
    }
    level <- do.call(c, lapply(calls, function(call) as.list(call)[-1L]), quote = TRUE)
  }
  abort_input("The formula is nested more than ", most_formula_depth, " deep. Simplify it.")
}

#' One token: a number, named by its word
#' @param word `character(1)`.
#' @param number `numeric(1)`.
#' @noRd
token <- function(word, number = 0) stats::setNames(as.double(number), word)

#' The tokens of a part of a formula
#' @inheritParams read_expression
#' @param variables `character`.
#' @noRd
tokens_of <- function(expression, variables) {
  if (is.call(expression)) {
    return(call_tokens(expression, variables))
  }
  if (is.numeric(expression) && length(expression) == 1L && is.finite(expression)) {
    return(token("", expression))
  }
  name <- if (is.name(expression)) as.character(expression) else ""
  if (name == "pi") {
    return(token("", pi))
  }
  if (!name %in% variables) {
    abort_input(
      "The formula has ", code(strtrim(deparse1(expression), 40L)), ", which is no finite number ",
      "and none of ", enumerate(code(variables)), ". Name each shape in `start`, and write ",
      "constants as numbers."
    )
  }
  token(name)
}

#' The tokens of an operator or a function
#' @param call A `call`.
#' @inheritParams tokens_of
#' @noRd
call_tokens <- function(call, variables) {
  name <- if (is.name(call[[1L]])) as.character(call[[1L]]) else ""
  if (name %in% c("(", "+", "-", "*", "/", "^")) {
    signs <- name %in% c("(", "+", "-") && length(call) == 2L
    operands <- if (signs || name == "(") "e1" else c("e1", "e2")
    own <- lapply(matched_arguments(call, operands, length(operands)), tokens_of, variables)
    last <- if (!signs) token(name) else if (name == "-") token("-(")
    return(c(own$e1, own$e2, last))
  }
  if (name %in% plain_functions) {
    return(c(tokens_of(matched_arguments(call, "x", 1L)$x, variables), token(paste0(name, "("))))
  }
  if (!name %in% names(longer_functions)) {
    abort_input(
      "The formula calls ", code(strtrim(deparse1(call[[1L]]), 40L)), ", which it cannot ",
      "differentiate. It may use arithmetic and ",
      enumerate(code(c(plain_functions, names(longer_functions))), most = 30L), "."
    )
  }
  signature <- longer_functions[[name]]
  longer_tokens(name, matched_arguments(call, signature$arguments, signature$needed), variables)
}

#' A call's arguments by name, as R would match them
#' @inheritParams call_tokens
#' @param arguments `character`: their names.
#' @param needed `integer(1)`: how many of the first must be given.
#' @noRd
matched_arguments <- function(call, arguments, needed) {
  empty <- stats::setNames(rep(list(NULL), length(arguments)), arguments)
  plain <- !"..." %in% all.names(call) # matching would look those up
  matched <- if (plain) {
    tryCatch(as.list(match.call(as.function(c(empty, 0)), call))[-1L], error = function(e) NULL)
  }
  if (!all(arguments[seq_len(needed)] %in% names(matched))) {
    abort_input(
      "The formula has ", code(strtrim(deparse1(call), 60L)), ", with arguments that do not fit. ",
      code(as.character(call[[1L]])), " takes ", enumerate(code(arguments)), "."
    )
  }
  matched
}

#' The tokens of a function with several arguments, in terms of its standard form
#' @param name `character(1)`: the function.
#' @param given The result of [matched_arguments()].
#' @inheritParams tokens_of
#' @noRd
longer_tokens <- function(name, given, variables) {
  with_any <- function(argument, ...) {
    if (argument %in% names(given)) c(tokens_of(given[[argument]], variables), ...)
  }
  if (name == "log") {
    return(c(with_any("x", token("log(")), with_any("base", token("log("), token("/"))))
  }
  shape <- with_any("shape")
  if ("t" %in% names(shape) || all(c("rate", "scale") %in% names(given))) {
    abort_input("`pgamma()` in a formula takes `rate` or `scale`, and a `shape` without `t`.")
  }
  lower <- c(
    with_any("q"), with_any("mean", token("-")), with_any("location", token("-")),
    with_any("sd", token("/")), with_any("scale", token("/")), with_any("rate", token("*")),
    shape, token(paste0(name, "("))
  )
  c(
    if (written_flag(given, "lower.tail", TRUE)) lower else c(token("", 1), lower, token("-")),
    if (written_flag(given, "log.p", FALSE)) token("log(")
  )
}

#' An argument that must be written as `TRUE` or `FALSE`
#' @inheritParams longer_tokens
#' @param argument `character(1)`.
#' @param default `logical(1)`.
#' @noRd
written_flag <- function(given, argument, default) {
  value <- if (argument %in% names(given)) given[[argument]] else default
  if (!isTRUE(value) && !isFALSE(value)) {
    abort_input(code(argument), " in a formula must be written as `TRUE` or `FALSE`.")
  }
  value
}

#' Does `t` occur only in a product with `eta`?
#' @param expression A formula's right side that has been read, or a part of it.
#' @noRd
only_scales_time <- function(expression) {
  factors <- factors_of(expression)
  is_named <- function(name) vapply(factors, identical, NA, as.name(name))
  inner <- unlist(lapply(Filter(is.call, factors), function(call) as.list(call)[-1L]))
  sum(is_named("t")) <= sum(is_named("eta")) && all(vapply(inner, only_scales_time, NA))
}

#' The factors of a product. A divisor is left within a call.
#' @inheritParams only_scales_time
#' @noRd
factors_of <- function(expression) {
  name <- if (is.call(expression)) as.character(expression[[1L]]) else ""
  if (name == "/") {
    return(c(factors_of(expression[[2L]]), call("reciprocal", expression[[3L]])))
  }
  if (name %in% c("*", "(") || (name == "-" && length(expression) == 2L)) {
    return(do.call(c, lapply(as.list(expression)[-1L], factors_of), quote = TRUE))
  }
  list(expression)
}

# The right side of a formula as a *law*: plain data, from which stress columns can be built.
#
# A law has `atoms` (a formula's variables: each a word, an expression and perhaps a unit), `terms`
# (which atoms each one multiplies), and the flags `linear`, `accelerated` and `after`. Once it has
# seen data it also has `variables`, `constants` and `slopes`: see learn_law(). shapes.R has what it
# holds for the shapes, modes.R for failure modes, and batches.R for a batch.

# The words and their arguments.
law_words <- list(
  power = function(x) NULL,
  arrhenius = function(x, unit) NULL,
  eyring = function(x, unit) NULL,
  linear = function(x) NULL,
  accelerated = function(x, after) NULL
)
law_positions <- lapply(law_words, function(word) c("", names(formals(word))))

#' Parse the right side of a formula
#' @param formula A `formula`, with or without a left side.
#' @param data A `list` of the columns that give `.` its meaning, or `NULL`.
#' @noRd
parse_law <- function(formula, data = NULL) {
  sides <- unclass(formula)
  side <- sides[[length(sides)]]
  layout <- if (is_lone_atom(side)) {
    list(atoms = list(side), terms = list(list(atoms = 1L, contrasts = TRUE)))
  } else {
    with_batch_apart(expand_terms(formula, data))
  }
  atoms <- layout$atoms
  words <- rep.int("", length(atoms))
  for (i in seq_along(atoms)) {
    atoms[[i]] <- parse_atom(atoms[[i]], environment(formula))
    if (is.call(atoms[[i]]$x)) check_not_foreign(atoms[[i]], environment(formula), data)
    words[i] <- atoms[[i]]$word
  }
  law <- list(
    atoms = atoms, terms = layout$terms, words = words,
    linear = any(words == "linear"), accelerated = any(words == "accelerated")
  )
  # The terms of a joint formula belong to several modes, and need not mix.
  if (length(atoms) > 1L && is.null(attr(formula, "joint"))) check_mixture(law)
  if (law$accelerated) law$after <- unique(unlist(lapply(atoms, `[[`, "after")))
  if (length(law[["after"]]) > 1L) {
    abort_input("A test has one change time. Give every mode the same.")
  }
  if (!is.null(layout$batch)) law$batch <- layout$batch
  law
}

#' Is a right side a single word, which needs no expanding?
#' @param side A `call` or a `name`.
#' @noRd
is_lone_atom <- function(side) {
  is.call(side) && is.name(side[[1L]]) && !is.null(law_words[[as.character(side[[1L]])]])
}

#' Expand a formula's operators into atoms and terms
#' @inheritParams parse_law
#' @noRd
expand_terms <- function(formula, data) {
  if (!"." %in% all.vars(formula)) data <- NULL
  terms <- as_input_error("The formula cannot be read", stats::terms(formula, data = data))
  if (attr(terms, "intercept") == 0L || !is.null(attr(terms, "offset"))) {
    abort_input(
      "The formula cannot drop the intercept `a` or hold an `offset()`. ",
      "Give a coefficient a known value with `fixed` instead."
    )
  }
  factors <- attr(terms, "factors")
  if (length(factors) == 0L) {
    return(list(atoms = list(), terms = list()))
  }
  used <- which(.rowSums(factors, nrow(factors), ncol(factors)) > 0)
  list(
    atoms = as.list(attr(terms, "variables"))[used + 1L],
    terms = lapply(seq_len(ncol(factors)), function(term) {
      coding <- as.vector(factors[used, term])
      list(atoms = which(coding > 0L), contrasts = coding[coding > 0L] == 1L)
    })
  )
}

#' Parse one variable of a formula
#' @param expression A `call` or a `name`.
#' @param env The formula's `environment`.
#' @noRd
parse_atom <- function(expression, env) {
  if (!is_lone_atom(expression)) {
    return(parse_wordless_atom(expression, env))
  }
  word <- as.character(expression[[1L]])
  given <- expression
  positions <- law_positions[[word]]
  if (is.null(names(given)) && length(given) == length(positions)) {
    names(given) <- positions
  } else {
    given <- as_input_error(
      paste(code(deparse1(expression)), "cannot be read"), match.call(law_words[[word]], expression)
    )
  }
  atom <- list(word = word, x = given[["x"]], written = expression)
  if (is.null(atom$x) == is.null(given[["after"]])) {
    abort_input(
      code(deparse1(expression)), " needs a stress variable",
      if (word == "accelerated") " or a change time, such as `after = 100`, but not both", "."
    )
  }
  if (word == "arrhenius" || word == "eyring") {
    atom$unit <- check_unit(setting_value(given[["unit"]], env), expression)
  } else if (is.null(atom$x)) {
    atom$after <- check_positive(setting_value(given[["after"]], env), "after")
  }
  atom
}

#' Parse a variable that is in none of the law's words: `strata()`, or one taken as it is
#' @inheritParams parse_atom
#' @noRd
parse_wordless_atom <- function(expression, env) {
  if (is.call(expression) && identical(packaged_name(expression[[1L]], env), "strata")) {
    return(parse_strata(expression))
  }
  list(word = "", x = expression, written = expression)
}

#' Evaluate `unit` or `after`. An unknown name is no column, so it is left to their own checks.
#' @inheritParams evaluate
#' @noRd
setting_value <- function(expression, env) {
  if (is.name(expression)) get0(as.character(expression), env) else evaluate(expression, NULL, env)
}

#' Check a temperature's unit
#' @param unit Any object.
#' @param expression The `call` that it belongs to.
#' @noRd
check_unit <- function(unit, expression) {
  if (!is.character(unit) || length(unit) != 1L || !unit %in% c("C", "K", "F")) {
    abort_input(
      code(deparse1(expression)), " needs the temperature's `unit`: \"C\", \"K\" or \"F\", as in ",
      "`", as.character(expression[[1L]]), "(temp, \"C\")`."
    )
  }
  unit
}

#' Refuse terms that cannot be combined
#' @param law A law.
#' @noRd
check_mixture <- function(law) {
  crossed <- law$words[unlist(lapply(law$terms, function(term) {
    if (length(term$atoms) > 1L) term$atoms
  }))]
  if (sum(law$words == "strata") > 1L || "strata" %in% crossed) {
    abort_input(
      "A formula takes one `strata()` term, outside any interaction. For groups by several ",
      "variables, write `strata(a, b)`."
    )
  }
  if (law$linear && (!all(law$words %in% c("linear", "strata")) || length(crossed) > 0L)) {
    abort_input(
      "`linear()` adds to the rate and other terms multiply it, so they do not mix. ",
      "Use `linear()` for every stress and no interaction, or not at all."
    )
  }
  if (sum(law$words == "accelerated") > 1L || "accelerated" %in% crossed) {
    abort_input("A formula takes one `accelerated()` term, outside any interaction.")
  }
}

#' Evaluate part of a formula
#' @param expression Any language object or constant.
#' @param data A `list`, a `data.frame` or `NULL`.
#' @param env The `environment` in which to look after that.
#' @noRd
evaluate <- function(expression, data, env) {
  if (is.name(expression)) {
    name <- as.character(expression)
    value <- .subset2(data, name)
    if (is.null(value)) value <- get0(name, env, ifnotfound = identity)
    if (is.function(value)) abort_unknown_column(name, data)
    return(value)
  }
  if (!is.call(expression)) {
    return(expression)
  }
  withCallingHandlers(eval(expression, data, env), error = function(condition) {
    if (inherits(condition, "accelife_condition")) return()
    for (name in all.vars(expression)) evaluate(as.name(name), data, env)
    abort_input(code(deparse1(expression)), " cannot be computed: ", conditionMessage(condition))
  })
}

#' Refuse a name that is not a column
#' @param name `character(1)`.
#' @param data A `list`, a `data.frame` or `NULL`.
#' @noRd
abort_unknown_column <- function(name, data) {
  abort_input(
    "There is no column ", code(name), ".",
    if (length(data) > 0L) paste0(" The columns are ", enumerate(code(names(data))), "."),
    " Check the spelling", if (is.null(data)) ", and give the table that holds it as `data`", "."
  )
}

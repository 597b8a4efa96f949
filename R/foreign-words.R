# Terms that mean something special in other packages' formulas. Most return their argument, so here
# they would pass for a stress and get a slope.

foreign_remedies <- c(
  batch = "For batches that differ in their rate, write `(1 | lot)` as a term of its own.",
  stratum = "For a shape in each group, write `strata()` as a term of its own.",
  offset = "Make it a term, and give its coefficient a known value with `fixed`.",
  penalty = "There are no penalties. For a curve, use `poly()` or `splines::ns()`.",
  time = "Give a stress that changes with time as `steps`."
)
foreign_words <- c(
  cluster = "batch", subcluster = "batch", frailty = "batch", frailty.gamma = "batch",
  frailty.gaussian = "batch", frailty.t = "batch", random = "batch", re = "batch", Error = "batch",
  strata = "stratum", strat = "stratum", offset = "offset", ridge = "penalty", pspline = "penalty",
  s = "penalty", te = "penalty", ti = "penalty", t2 = "penalty", lo = "penalty", pb = "penalty",
  cs = "penalty", tt = "time"
)

#' Refuse an atom that is another package's special term
#' @param atom One of a law's atoms.
#' @param env The formula's `environment`.
#' @param data A `list` of columns, or `NULL`.
#' @noRd
check_not_foreign <- function(atom, env, data) {
  x <- without_brackets(atom$x)
  if (!is.call(x)) {
    return(invisible())
  }
  bar <- identical(x[[1L]], quote(`|`)) || identical(x[[1L]], quote(`||`))
  kind <- if (!bar) {
    foreign_words[packaged_name(x[[1L]], env)]
  } else if (atom$word == "" && !is_condition(x[[2L]], env, data)) {
    "batch"
  }
  if (length(kind) == 1L && !is.na(kind)) {
    abort_input(
      code(deparse1(atom$written)), " is a term of another package, and has no meaning here. ",
      foreign_remedies[[kind]], if (bar) " For a logical \"or\", put it in `I()`."
    )
  }
}

#' An expression without the brackets round it
#' @param x Any language object or constant.
#' @noRd
without_brackets <- function(x) {
  while (is.call(x) && identical(x[[1L]], quote(`(`))) x <- x[[2L]]
  x
}

#' Is the left side of a bar logical? Without data, any call but a formula's operators may be.
#' @inheritParams without_brackets
#' @inheritParams check_not_foreign
#' @noRd
is_condition <- function(x, env, data) {
  x <- without_brackets(x)
  tryCatch(is.logical(suppressWarnings(eval(x, data, env))), error = function(condition) {
    is.call(x) && !deparse1(x[[1L]]) %in% c("+", "-", "*", ":", names(law_words))
  })
}

#' The name that a called function has in its package, or `NA` for a user's own
#' @param callee The first element of a `call`.
#' @inheritParams check_not_foreign
#' @noRd
packaged_name <- function(callee, env) {
  if (is.call(callee) && deparse1(callee[[1L]]) %in% c("::", ":::")) {
    return(as.character(callee[[3L]]))
  }
  name <- deparse1(callee)
  fun <- if (is.name(callee)) get0(name, env, "function")
  if (is.null(fun) || is.primitive(fun)) {
    return(name)
  }
  home <- environment(fun)
  if (!isNamespace(home)) {
    return(NA_character_)
  }
  # It may have been given another name.
  is_it <- function(word) identical(home[[word]], fun)
  Find(is_it, names(foreign_words), nomatch = name)
}

# A fit's call: arguments that are looked up in the data, and what update() needs to repeat it.

# A stored call keeps these as they were written, and the values of the others.
data_arguments <- c("data", "weights", "subset", "na.action", "unit", "mode", "time")

#' Did an argument come through `...`? A matched call then shows it as `..2` or the like.
#' @inheritParams as_written
#' @noRd
is_forwarded <- function(expression) {
  is.name(expression) && startsWith(as.character(expression), "..") &&
    grepl("^..[0-9]+$", as.character(expression))
}

#' Trace an argument that came through `...` to where it was written
#' @param expression Any part of a matched call.
#' @param env The `environment` that the call was made in.
#' @return A `list` of `expression` and `env`.
#' @noRd
as_written <- function(expression, env) {
  while (is_forwarded(expression)) {
    while (!exists("...", env, inherits = FALSE)) env <- parent.env(env)
    frame <- Position(function(candidate) identical(candidate, env), sys.frames())
    parent <- sys.parents()[frame]
    if (!isTRUE(parent < frame)) {
      # Its origin has left the stack, so only its value can be had.
      return(list(expression = call("(", expression), env = env))
    }
    env <- sys.frame(parent)
    dots <- match.call(sys.function(frame), sys.call(frame), expand.dots = FALSE, envir = env)$...
    expression <- dots[[as.integer(substring(as.character(expression), 3L))]]
  }
  list(expression = expression, env = env)
}

#' Evaluate an argument such as `weights`: in the data, then where it was written
#' @inheritParams as_written
#' @param data A `data.frame` or `NULL`.
#' @noRd
evaluate_argument <- function(expression, data, env) {
  if (!is_forwarded(expression)) {
    return(evaluate(expression, data, env))
  }
  written <- as_written(expression, env)
  evaluate(written$expression, data, written$env)
}

#' A fit's call, holding no environment
#' @param call A `call`.
#' @param formula The `formula` that it was given.
#' @noRd
plain_call <- function(call, formula) {
  attributes(formula) <- NULL
  call$formula <- formula
  call
}

#' A fit's call that means the same later and elsewhere, given the same data
#' @param call The matched `call`.
#' @param frame The `environment` that holds its arguments.
#' @param caller The `environment` that it was made in.
#' @param fitter A `call`: the function's name with its package.
#' @noRd
repeatable_call <- function(call, frame, caller, fitter) {
  call[[1L]] <- fitter
  for (name in names(call)[-(1:2)]) { # `formula` comes first, and is plain already
    given <- call[[name]]
    if (!is.language(given) || name == "shapes" || name == "prior") next
    if (!any(name == data_arguments)) {
      call[name] <- list(frame[[name]])
    } else if (is_forwarded(given)) {
      call[name] <- list(as_written(given, caller)$expression)
    }
  }
  call
}

#' A fit's formula with `.` written out, and with the values that `unit`, `after` and `k` had
#' @param fit An `alt_fit`.
#' @noRd
settled_formula <- function(fit) {
  formula <- fit$formula
  k <- fit$test$response[["k"]]
  if (!is.null(k)) {
    side <- side_arguments(formula[[2L]], "progressive")
    if (is.language(side[["k"]])) {
      formula[[2L]] <- call("progressive", side[["time"]], side[["removed"]], k = k)
    }
  }
  formula[[3L]] <- settled_side(fit$law, formula[[3L]])
  formula
}

#' The same for the right side of one law
#' @param law A law.
#' @param side A `call` or a `name`: the side as it was written.
#' @noRd
settled_side <- function(law, side) {
  atoms <- lapply(law$atoms, settled_atom)
  if (!"." %in% all.vars(side) && identical(atoms, lapply(law$atoms, `[[`, "written"))) {
    return(side)
  }
  side <- join_terms(law$terms, atoms)
  if (is.null(law[["batch"]])) side else call("+", side, batch_term(law))
}

#' Terms as the right side of a formula
#' @param terms A law's terms.
#' @param atoms A `list` of the expression of each of its atoms.
#' @noRd
join_terms <- function(terms, atoms) {
  join <- function(parts, operator) Reduce(function(x, y) call(operator, x, y), parts)
  join(lapply(terms, function(term) join(atoms[term$atoms], ":")), "+") %||% 1
}

#' An atom as it was written, but with the value of its `unit` or `after`
#' @param atom One of a law's atoms.
#' @noRd
settled_atom <- function(atom) {
  if (!is.null(atom[["after"]])) {
    return(call(atom$word, after = atom$after))
  }
  if (is.null(atom[["unit"]])) {
    return(atom$written)
  }
  call(atom$word, match.call(law_words[[atom$word]], atom$written)[["x"]], atom$unit)
}

# From the scale of a formula's left side back to that of its variable.

#' Undo a fit's left side
#' @inheritParams expected_readings
#' @param readings `numeric`, on the scale of that side.
#' @return Values of the variable, or `NULL` if the side has no known inverse.
#' @noRd
on_own_scale <- function(fit, readings) {
  own <- fit$test$degradation
  response <- fit$test$response
  undo <- function(y) undone(fit$formula[[2L]], y, own$labels[["variable"]], own$constants)
  # The data show whether the functions mean what they usually do, and which root is meant.
  back <- tryCatch(suppressWarnings(undo(response$reading)), error = function(condition) NULL)
  if (isTRUE(all.equal(back, response$value, tolerance = 1e-6))) suppressWarnings(undo(readings))
}

# For each function of one argument, its inverse. A root below 0 keeps its sign, and so its order.
inverses <- list(
  "(" = identity, I = identity, "-" = `-`, "+" = identity, log = exp, exp = log, log1p = expm1,
  expm1 = log1p, log2 = function(y) 2^y, log10 = function(y) 10^y, sqrt = function(y) y * abs(y),
  qlogis = function(y) stats::plogis(y), qnorm = function(y) stats::pnorm(y)
)

#' Solve an expression for its variable. It is an error if that cannot be done.
#' @param side A `call` or a `name`.
#' @param y `numeric`: the expression's values.
#' @param variable `character(1)`.
#' @param constants A `list`: the other names in it.
#' @noRd
undone <- function(side, y, variable, constants) {
  if (is.name(side)) {
    return(y)
  }
  word <- sub("^(base|stats)::", "", deparse1(side[[1L]]))
  if (length(side) == 2L) {
    return(undone(side[[2L]], inverses[[word]](y), variable, constants))
  }
  left <- variable %in% all.vars(side[[2L]])
  k <- eval(side[[if (left) 3L else 2L]], constants, baseenv())
  inner <- switch(word,
    "+" = y - k, "*" = y / k, log = k^y,
    "-" = if (left) y + k else k - y,
    "/" = if (left) y * k else k / y,
    "^" = if (left) sign(y) * abs(y)^(1 / k) else log(y, k)
  )
  undone(side[[if (left) 2L else 3L]], inner, variable, constants)
}

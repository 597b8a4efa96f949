# Formulas and functions without the caller's environment, which saveRDS() would store whole.

#' A formula without the caller's environment
#' @param formula A `formula`.
#' @noRd
detached <- function(formula) {
  attributes(formula) <- list(class = "formula", .Environment = globalenv())
  formula
}

#' A user's function with only those variables of its surroundings that it uses
#' @param fun A `function`.
#' @param copies A list of the functions that are being copied, each a list of `from` and `to`.
#' @noRd
detached_function <- function(fun, copies = list()) {
  home <- environment(fun)
  if (is.null(home) || isNamespace(home)) {
    return(fun)
  }
  begun <- Find(function(copy) identical(copy$from, fun), copies)
  if (!is.null(begun)) {
    return(begun$to)
  }
  result <- utils::removeSource(fun)
  own <- environment(result) <- new.env(parent = topenv(home))
  copies <- c(copies, list(list(from = fun, to = result)))
  for (name in users_variables(fun)) {
    value <- get0(name, home)
    own[[name]] <- if (is.function(value)) detached_function(value, copies) else value
  }
  result
}

#' The names that a function takes from its surroundings, other than from packages
#' @inheritParams detached_function
#' @noRd
users_variables <- function(fun) {
  home <- environment(fun)
  is_local <- function(name) !identical(get0(name, home), get0(name, topenv(home)))
  names <- codetools::findGlobals(fun)
  union(intersect(names, names(globalenv())), Filter(is_local, names))
}

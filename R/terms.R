# A fit's law as R's modelling functions know one: terms, and a model matrix.

#' @rdname alt_fit-methods
#' @export
terms.alt_fit <- function(x, ...) {
  x <- check_fit(x, "x")
  warn_of_dots(...)
  structure(stats::terms(settled_formula(x)), written = x$formula)
}

#' @rdname alt_fit-methods
#' @export
formula.alt_fit <- function(x, ...) {
  x <- check_fit(x, "x")
  warn_of_dots(..., .harmless = "env")
  if ("." %in% all.vars(x$formula)) settled_formula(x) else given_formulas(x$formula, x$law)
}

#' Undo what `step()` does to a fit: it puts the terms in the place of the formula
#' @param object A `list` whose `formula` is of class `terms`.
#' @noRd
with_written_formula <- function(object) {
  written <- attr(object$formula, "written")
  if (inherits(written, "formula")) {
    environment(written) <- environment(object$formula)
    object$formula <- written
  }
  object
}

#' Refuse a fit whose modes have formulas of their own
#' @param fit An `alt_fit`.
#' @param what `character(1)`: what needs one formula.
#' @noRd
check_common_law <- function(fit, what) {
  if (isTRUE(fit$law[["own_laws"]])) {
    abort_input(
      what, " needs one formula for all modes. To try another for one, give `update()` a list, as ",
      "in `list(", deparse1(as.name(mode_names(fit)[1L]), backtick = TRUE), " = . ~ . + x)`."
    )
  }
}

#' The term of each coefficient: 0 for `a`, and `NA` for a shape and the slopes of its own law
#' @param model An `alt_model`.
#' @noRd
coefficient_terms <- function(model) {
  if (is_compound(model)) {
    terms <- unlist(each_mode(model, coefficient_terms), use.names = FALSE)
    batch <- model$law[["batch"]]$term
    return(c(terms + (terms >= (batch %||% Inf)), batch))
  }
  law <- model$law
  about <- about_coefficients(model)
  of_rate <- function(role) about$parameter == "eta" & about$role == role
  terms <- replace(rep.int(NA_integer_, length(about$names)), of_rate("intercept"), 0L)
  terms[of_rate("slope")] <- law$slope_terms
  terms[of_rate("accel")] <- which(term_words(law) == "accelerated")
  for (name in names(law[["shapes"]])[any(law$words == "strata")]) {
    own <- law$shapes[[name]]
    slopes <- which(about$parameter == name & about$role == "slope")
    terms[slopes[own$slope_terms == length(own$terms)]] <- which(term_words(law) == "strata")
  }
  terms
}

#' @rdname alt_fit-methods
#' @export
model.matrix.alt_fit <- function(object, data = NULL, ...) {
  object <- check_fit(object, "object")
  warn_of_dots(...)
  check_common_law(object, "`model.matrix()`")
  law <- object$law
  test <- as_given(object$test)
  if (is.null(data) && is_stepped(law, test)) {
    abort_input("Under steps a unit has no single row of stresses. Give constant ones as `data`.")
  }
  table <- if (is.null(data)) {
    new_table(test$stress, length(test$response$time))
  } else {
    read_conditions(object, data, name = "data")$table
  }
  size <- nrow(table)
  stresses <- predictor_columns(law, table, size)
  written <- vapply(lapply(law$atoms, settled_atom), deparse1, "", backtick = TRUE)
  names <- c("(Intercept)", name_slopes(law, written)$slopes, written[law$words == "accelerated"])
  values <- c(rep.int(1, size), unlist(stresses$columns))
  rows <- if (is.null(data)) test$rows else row.names(data)
  about <- about_coefficients(object)
  structure(
    matrix(values, ncol = length(names), dimnames = list(rows %||% seq_len(size), names)),
    assign = coefficient_terms(object)[about$parameter == "eta" & about$mode == 1L],
    offset = stresses$offset[[1L]]
  )
}

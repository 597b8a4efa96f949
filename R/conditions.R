# Classed base conditions. Messages are pasted, never interpolated, so users' text stays text.

#' Build a condition of the package
#' @param class `character`: the specific classes.
#' @param kind `character(1)`: `"error"`, `"warning"` or `"message"`.
#' @param message `character(1)`.
#' @noRd
new_condition <- function(class, kind, message) {
  structure(
    list(message = message, call = NULL),
    class = c(class, "accelife_condition", kind, "condition")
  )
}

#' Refuse bad input
#' @param ... `character(1)` pieces that name the cause and the remedy.
#' @noRd
abort_input <- function(...) {
  stop(new_condition("accelife_bad_input", "error", paste0(...)))
}

#' Report that the data admit no estimate
#' @param ... `character(1)` pieces that say which coefficient and why.
#' @noRd
abort_no_estimate <- function(...) {
  stop(new_condition("accelife_no_estimate", "error", paste0(...)))
}

#' Raise a classed warning
#' @param class `character(1)`: the class, such as `"accelife_at_bound"`.
#' @param ... `character(1)` pieces of the message.
#' @noRd
warn <- function(class, ...) {
  warning(new_condition(class, "warning", paste0(...)))
}

#' Raise notes as warnings
#' @param notes `character`, named by class, or `NULL`.
#' @noRd
raise_notes <- function(notes) {
  for (i in seq_along(notes)) warn(names(notes)[i], notes[[i]])
}

#' Sentences as notes of one class
#' @param sentences `character` or `NULL`.
#' @inheritParams warn
#' @noRd
notes_of_class <- function(class, sentences) {
  if (!is.null(sentences)) stats::setNames(sentences, rep.int(class, length(sentences)))
}

#' Send a classed message
#' @inheritParams warn
#' @noRd
inform <- function(class, ...) {
  message(new_condition(class, "message", paste0(..., "\n")))
}

#' Keep a warning or a message from going further, within a calling handler
#' @param condition A `condition`.
#' @noRd
muffle <- function(condition) {
  tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
}

#' Stop unless a suggested package is installed
#' @param package `character(1)`: its name.
#' @param purpose `character(1)`: completes "... is needed to".
#' @noRd
need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    stop(new_condition("accelife_missing_package", "error", paste0(
      "The package ", package, " is needed to ", purpose, ". ",
      "Install it with install.packages(\"", package, "\")."
    )))
  }
}

#' Turn any error in an expression into a refusal of the input
#' @param context `character(1)`: what could not be done.
#' @param expression Any expression.
#' @noRd
as_input_error <- function(context, expression) {
  withCallingHandlers(expression, error = function(condition) {
    if (!inherits(condition, "accelife_condition")) {
      abort_input(context, ": ", conditionMessage(condition))
    }
  })
}

#' Refuse the rows where something holds, if there are any
#' @param bad `logical`.
#' @param rows `integer` or `NULL`: the rows' numbers in the user's data, if they differ. An
#'   attribute `where` names another table.
#' @param what `character(1)`: the fault, which " in row 3." completes.
#' @param remedy `character(1)`: a sentence.
#' @noRd
refuse_rows <- function(bad, rows, what, remedy) {
  if (any(bad)) {
    named <- name_rows(sort(unique(if (is.null(rows)) which(bad) else rows[bad])))
    abort_input(what, " in ", named, attr(rows, "where"), ". ", remedy)
  }
}

#' Evaluate an expression, keeping the package's errors and warnings as text
#' @param expression Any expression.
#' @return A `list` of `value`, which is `NULL` after an error, and `problems`.
#' @noRd
attempt <- function(expression) {
  problems <- character()
  keep <- function(condition) {
    if (!inherits(condition, c("accelife_bootstrap", "accelife_posterior"))) {
      problems <<- c(problems, trimws(conditionMessage(condition)))
    }
    muffle(condition)
  }
  value <- tryCatch(
    withCallingHandlers(expression, accelife_condition = keep),
    accelife_bad_input = function(condition) NULL, accelife_no_estimate = function(condition) NULL
  )
  list(value = value, problems = problems)
}

#' The value of an expression, or the package's reason for refusing it
#' @param expression Any expression.
#' @return The value, or a `character(1)` of class `refusal`.
#' @noRd
or_refusal <- function(expression) {
  refuse <- function(condition) new_refusal(conditionMessage(condition))
  tryCatch(expression, accelife_bad_input = refuse, accelife_no_estimate = refuse)
}

#' A reason that stands in place of a result
#' @param reason `character(1)`.
#' @noRd
new_refusal <- function(reason) structure(reason, class = "refusal")

# A status, a count or withdrawals that the data hold and a fit leaves out change every estimate.

#' Warnings about columns that would change the fit and are not used
#' @param test A test.
#' @param data A `data.frame` or `NULL`.
#' @param call The `call` of the fit, whose `formula` has two sides.
#' @noRd
unused_column_notes <- function(test, data, call) {
  test <- as_given(test)
  response <- test$response
  # Held data no longer have the columns that their fit warned of.
  notes <- attr(data, "held_by")$notes
  if (!is.null(notes)) notes <- notes[grepl("^The column .* is not used", notes)]
  columns <- attr(data, "names")
  for (name in columns[match(columns, names(column_roles), 0L) > 0L]) {
    role <- column_roles[[name]]
    column <- .subset2(data, name)
    if (has_part(response, role)) next
    if (!is.null(test$rows)) column <- column[test$rows]
    neutral <- has_only(column, neutral_values[[role]])
    if (!neutral && !name %in% columns_in_use(role, response, call)) {
      notes <- c(notes, accelife_suspect_input = paste0(
        "The column ", code(name), " is not used, and would change the fit. If it belongs, write ",
        sprintf(role_usage[[role]], name), "."
      ))
    }
  }
  notes
}

column_roles <- c(
  count = "count", Count = "count", COUNT = "count", status = "status", Status = "status",
  STATUS = "status", removed = "removed", Removed = "removed", REMOVED = "removed"
)
neutral_values <- list(
  count = 1, status = c(1, "TRUE", "F", "failed", "Failed", "FAILED"), removed = 0
)
role_usage <- c(
  count = "`weights = %s`", status = "`Surv(time, %s)` on the formula's left",
  removed = "`progressive(time, %s)` on the formula's left"
)

#' Does a column hold only some values? `%in%` alone would turn every number into text.
#' @param column Any vector.
#' @param values An atomic vector.
#' @noRd
has_only <- function(column, values) {
  change <- core_first_change(column)
  all(column[c(1, change)] %in% values) && (change == 0 || all(unique(column) %in% values))
}

#' The columns that a call puts to some use
#' @param role `character(1)`: `"count"`, `"status"` or `"removed"`.
#' @param response A response.
#' @inheritParams unused_column_notes
#' @noRd
columns_in_use <- function(role, response, call) {
  formula <- call[["formula"]]
  # Arithmetic on the left, as in `time + status`, does not make a status of it.
  if (role == "status" && is.null(response$status)) formula <- formula[[3L]]
  # Choosing rows by their status is a use of it. Choosing them by their counts is not.
  subset <- if (role == "status") call[["subset"]]
  parts <- list(formula, call[["weights"]], subset, call[["shapes"]], call[["mode"]])
  all.vars(as.expression(parts))
}

#' Does a response have counts, survivors or withdrawals from elsewhere?
#' @inheritParams columns_in_use
#' @noRd
has_part <- function(response, role) {
  part <- response[[role]]
  !is.null(part) && (role != "status" || part[1L] != 1L || core_first_change(part) > 0)
}

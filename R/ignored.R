# Warnings about input that has no effect. Released scripts may give it, so it is no error.

#' Warn of arguments that a method's `...` takes and does not use
#' @param ... Any objects.
#' @param .harmless `character`: arguments that R's own functions pass to every such method, and
#'   that could not change this one's result.
#' @noRd
warn_of_dots <- function(..., .harmless = NULL) {
  if (...length() == 0L) {
    return(invisible())
  }
  given <- ...names() %||% character(...length())
  given <- given[!given %in% .harmless]
  if (length(given) > 0L) {
    warn(
      "accelife_suspect_input", "Ignored argument: ", name_arguments(given), ". The help page ",
      "lists those that have an effect."
    )
  }
}

# What print() of a list hands on to each element.
printing_arguments <- c("quote", "na.print", "print.gap", "right", "max", "width", "useSource")

#' Warn of arguments that were given beside a setting that leaves no use for them
#' @param given A named `logical` vector: which of them were given?
#' @param setting A named `list` of one: the other argument and its value.
#' @noRd
warn_of_idle_arguments <- function(given, setting) {
  if (any(given)) {
    warn(
      "accelife_suspect_input", code(paste(names(setting), "=", deparse1(setting[[1L]]))),
      " ignores ", enumerate(code(names(given)[given])), ". Choose another ", code(names(setting)),
      ", or leave that out."
    )
  }
}

#' Warn of use conditions that no model depends on
#' @param conditions The user's table or profile, or `NULL`.
#' @param laws A `list` of laws.
#' @param name `character(1)`: the argument's name.
#' @noRd
warn_of_idle_stresses <- function(conditions, laws, name = "use") {
  idle <- setdiff(given_variables(conditions), unlist(lapply(laws, `[[`, "variables")))
  batch <- intersect(idle, unlist(lapply(laws, function(law) law[["batch"]]$name)))
  if (length(batch) > 0L) {
    warn(
      "accelife_suspect_input", code(name), " has ", enumerate(code(batch)), ", which is ignored: ",
      "this is about a new batch. For a tested one, use `predict()` with `batch = \"own\"`."
    )
  }
  idle <- setdiff(idle, batch)
  if (length(idle) > 0L) {
    warn(
      "accelife_suspect_input", code(name), " has ", enumerate(code(idle)), ", which the model ",
      "lacks and so ignores. Add it to the formula, or leave it out of ", code(name), "."
    )
  }
}

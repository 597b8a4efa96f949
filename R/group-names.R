# The names of a test's modes and batches, which users type into a column.

#' A text for each value that depends on no other value, and is shared by no different one
#' @param values An atomic vector.
#' @noRd
group_names <- function(values) {
  if (inherits(values, "POSIXct")) {
    return(sub("( 00:00:00)?[.]0+$", "", format(values, "%Y-%m-%d %H:%M:%OS6")))
  }
  if (is.object(values) || !is.numeric(values)) {
    return(as.character(values))
  }
  names <- sprintf("%.15g", values + 0) # The sum has no sign at 0.
  rounded <- is.finite(values)
  rounded[rounded] <- as.numeric(names[rounded]) != values[rounded]
  names[rounded] <- sprintf("%.17g", values[rounded])
  replace(names, is.na(values), NA)
}

#' Make an empty name a missing value
#' @param column An atomic vector.
#' @noRd
with_blanks_missing <- function(column) {
  if (is.character(column) || is.factor(column)) {
    names <- if (is.factor(column)) levels(column) else column
    is.na(column) <- !column %in% core_distinct_names(names)
  }
  column
}

#' The warnings about names that may not mean a mode or a batch of their own
#' @param read A `list` of `law` and `test`.
#' @noRd
group_name_notes <- function(read) {
  batch <- batch_variable(read)
  modes <- read$test[["modes"]]
  c(
    if (!is.null(modes)) {
      keys <- name_keys(modes)
      c(twin_names_note(modes, "modes", keys), non_modes_note(modes, keys))
    },
    if (!is.null(batch) && !is.numeric(read$test$stress[[batch]])) {
      twin_names_note(group_names(unique(read$test$stress[[batch]])), "batches")
    }
  )
}

#' Names without their case and spaces
#' @param names `character`.
#' @noRd
name_keys <- function(names) gsub(" ", "", tolower(valid_text(names)), fixed = TRUE)

#' The warning that names differ only in their case or spaces
#' @param names `character`: distinct ones.
#' @param what `character(1)`: what they name.
#' @param keys The result of [name_keys()].
#' @noRd
twin_names_note <- function(names, what, keys = name_keys(names)) {
  repeated <- match(keys, keys) != seq_along(keys)
  if (any(repeated)) {
    twins <- names[keys %in% keys[repeated]]
    c(accelife_suspect_input = paste0(
      "The ", what, " ", enumerate(quoted(twins)), " are fitted apart, though their names differ ",
      "only in case or spaces. Spell each in one way."
    ))
  }
}

#' The warning that a mode's name says that a unit survived, or that its cause was not found
#' @param modes `character`.
#' @param keys The result of [name_keys()].
#' @noRd
non_modes_note <- function(modes, keys) {
  doubtful <- keys %in% non_mode_keys
  if (any(doubtful)) {
    c(accelife_suspect_input = paste0(
      "`mode` has ", enumerate(quoted(modes[doubtful])), ", which is fitted as a way to fail. ",
      "Write `NA` for a cause that was not found, and for a survivor, whose status must say so."
    ))
  }
}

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
    distinct <- unique(column)
    is.na(column) <- column %in% distinct[!grepl("\\S", distinct, useBytes = TRUE)]
  }
  column
}

#' The warnings about names that may not mean a mode or a batch of their own
#' @param read A `list` of `law` and `test`.
#' @noRd
group_name_notes <- function(read) {
  batch <- batch_variable(read)
  c(
    if (!is.null(read$test[["modes"]])) {
      c(twin_names_note(read$test$modes, "modes"), non_modes_note(read$test$modes))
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
#' @noRd
twin_names_note <- function(names, what) {
  keys <- name_keys(names)
  twins <- names[keys %in% keys[duplicated(keys)]]
  if (length(twins) > 0L) {
    c(accelife_suspect_input = paste0(
      "The ", what, " ", enumerate(quoted(twins)), " are fitted apart, though their names differ ",
      "only in case or spaces. Spell each in one way."
    ))
  }
}

#' The warning that a mode's name says that a unit survived, or that its cause was not found
#' @param modes `character`.
#' @noRd
non_modes_note <- function(modes) {
  unknown <- c("?", "-", "na", "n/a", "none", "unknown", "notknown", "notfound", "undetermined")
  # An initial or a side may well name a mode.
  survived <- survivor_words[nchar(survivor_words) > 2L & survivor_words != "right"]
  doubtful <- name_keys(modes) %in% c(unknown, gsub(" ", "", survived, fixed = TRUE))
  if (any(doubtful)) {
    c(accelife_suspect_input = paste0(
      "`mode` has ", enumerate(quoted(modes[doubtful])), ", which is fitted as a way to fail. ",
      "Write `NA` for a cause that was not found, and for a survivor, whose status must say so."
    ))
  }
}

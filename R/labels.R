# The names of quantiles and of stresses, in messages, plots and reports.

#' Name a quantile as engineers do: "B10"
#' @param p `numeric`.
#' @noRd
life_name <- function(p) paste0("B", sub("%", "", format_percent(p), fixed = TRUE))

#' Name rows of stresses, each differently and with the units of temperatures
#' @param law A law.
#' @param table A `data.frame` of stresses.
#' @param otherwise `character(1)`: the name if there are no stresses.
#' @param digits `integer(1)`.
#' @noRd
stress_labels <- function(law, table, otherwise, digits = 7L) {
  parts <- lapply(names(table), function(name) {
    value <- table[[name]]
    shown <- if (is.numeric(value)) format_number(value, digits) else as.character(value)
    paste(name, "=", paste0(shown, sub("^(.)", " \\1", stress_unit(law, name))))
  })
  labels <- if (length(parts) > 0L) do.call(paste, c(parts, sep = ", ")) else otherwise
  make.unique(rep_len(labels, nrow(table)), sep = " #")
}

#' The unit of a variable, or `""` if the law does not state one
#' @param law A law.
#' @param name `character(1)`.
#' @noRd
stress_unit <- function(law, name) {
  for (atom in all_atoms(law)) {
    if (!is.null(atom$unit) && identical(atom$x, as.name(name))) {
      return(c(C = "\u00b0C", F = "\u00b0F", K = "K")[[atom$unit]])
    }
  }
  ""
}

#' Describe each row of stresses: "temp = 85, volt = 3"
#' @param stress A named `list` or a `data.frame`.
#' @noRd
describe_stresses <- function(stress) {
  if (length(stress) == 0L) {
    return("the only level")
  }
  shown <- lapply(stress, function(x) if (is.numeric(x)) as.character(signif(x, 7L)) else x)
  do.call(paste, c(unname(Map(paste, names(stress), "=", shown)), sep = ", "))
}

#' The full names of families
#' @param dist `character`.
#' @noRd
family_labels <- function(dist) {
  vapply(dist, function(name) {
    process <- session$passages[[name]]$label
    if (!is.null(process)) process <- sub("-process$", "", process)
    session$families[[name]]$label %||% process %||% name
  }, "")
}

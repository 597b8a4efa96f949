# Numbers and tables as printed results, plots and reports write them.

#' Write each number with its own significant digits
#' @param x `numeric`.
#' @param digits `integer(1)`.
#' @noRd
format_number <- function(x, digits = 4L) {
  vapply(as.vector(x), format, "", digits = digits, scientific = 2L)
}

#' Write numbers with fixed decimals, or with an exponent where those would hide or stretch them
#' @param x `numeric`.
#' @param digits `integer(1)`.
#' @noRd
format_decimals <- function(x, digits) {
  fixed <- x == 0 | (abs(x) >= 0.5 * 10^-digits & abs(x) < 1e6) | (digits == 0 & abs(x) < 1)
  text <- ifelse(fixed, sprintf("%.*f", as.integer(digits), x), sprintf("%.1e", x))
  text <- sub(".", getOption("OutDec"), sub("^-([0.]+)$", "\\1", text), fixed = TRUE)
  replace(text, is.na(x), "-")
}

#' Write counts with thousands separators
#' @param count `numeric`.
#' @noRd
format_count <- function(count) {
  format(count, big.mark = thousands_mark(), scientific = FALSE, trim = TRUE)
}

#' The separator of thousands, which must not be the user's decimal mark
#' @noRd
thousands_mark <- function() if (identical(getOption("OutDec"), ",")) " " else ","

#' Write shares as percentages
#' @param p `numeric`.
#' @param digits `integer(1)`.
#' @noRd
format_percent <- function(p, digits = 10L) {
  paste0(vapply(100 * p, format, "", digits = digits, scientific = 4L), "%")
}

#' Write chances as percentages
#' @param chance `numeric`.
#' @noRd
format_chance <- function(chance) {
  ifelse(chance < 1e-4, "< 0.01%", paste0(format_number(100 * chance, 3L), "%"))
}

#' Write times
#' @param x `numeric`.
#' @noRd
format_time <- function(x) format_number(x, 5L)

#' Write reliabilities with enough digits to tell them from 1, and from a target
#' @param x `numeric`.
#' @param target `numeric(1)`.
#' @param scale `numeric(1)`: 100 for a percentage.
#' @noRd
format_reliability <- function(x, target = 1, scale = 1) {
  digits <- pmax(4, 2 - floor(log10(1 - x)), 1 - floor(log10(abs(x - target))))
  mapply(format_number, scale * x, replace(pmin(digits, 15), is.na(digits), 4))
}

#' A table of estimates as text, each number with its own digits
#' @param table A `data.frame` whose first column names the rows.
#' @param digits `integer(1)`.
#' @noRd
format_estimates <- function(table, digits) {
  columns <- lapply(table[-1L], format_number, digits)
  data.frame(columns, row.names = table[[1L]], check.names = FALSE)
}

#' Print named numbers in a row, each with its own digits
#' @param values A named `numeric` vector.
#' @param digits `integer(1)`.
#' @noRd
print_numbers <- function(values, digits) {
  print(noquote(stats::setNames(format_number(values, digits), names(values))), right = TRUE)
}

#' Print notes as wrapped paragraphs
#' @param notes `character`.
#' @noRd
print_notes <- function(notes) {
  if (length(notes) > 0L) writeLines(c("", strwrap(paste("Note:", notes), exdent = 2L)))
}

# Numbers and tables as printed results, plots and reports write them.

#' Write each number with its own significant digits
#' @param x `numeric`.
#' @param digits `integer(1)`.
#' @noRd
format_number <- function(x, digits = 4L) {
  x <- as.vector(x)
  text <- vapply(x, format, "", digits = digits, scientific = 2L)
  # format() keeps every digit before the point, which suits a whole number and no estimate.
  long <- if (is.double(x)) which(abs(x) >= max(1e6, 10^digits) & x != round(x))
  replace(text, long, vapply(x[long], format, "", digits = digits, scientific = TRUE))
}

#' Write figures for a sentence or a table: rounded, and with thousands separators
#' @param x `numeric`.
#' @param digits `integer`: one for all, or one for each.
#' @noRd
format_figure <- function(x, digits = 5L) {
  digits <- rep_len(digits, length(x))
  vapply(seq_along(x), function(i) {
    own <- signif(x[[i]], digits[i])
    fixed <- isTRUE(own == 0 || (abs(own) >= 1e-4 && abs(own) < 1e10))
    format(own, digits = digits[i], scientific = !fixed, big.mark = thousands_mark())
  }, "")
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
#' @param digits `integer(1)`, or `NULL` for all of a share that was typed. One that was computed,
#'   such as `1 - exp(-1)`, then has four beyond any nines.
#' @noRd
format_percent <- function(p, digits = NULL) {
  text <- vapply(p, function(share) {
    typed <- !isTRUE(abs(signif(share, 10L) - share) > 1e-13 * share)
    own <- if (typed) 10L else min(4 + max(floor(-log10(abs(1 - share))), 0), 15)
    format(100 * share, digits = digits %||% own, scientific = 4L)
  }, "")
  paste0(text, "%")
}

#' Write chances as percentages
#' @param chance `numeric`.
#' @noRd
format_chance <- function(chance) {
  ifelse(chance < 1e-4, "< 0.01%", paste0(format_number(100 * chance, 3L), "%"))
}

#' Write times that were given or observed, which keep every digit before the point
#' @param x `numeric`.
#' @noRd
format_time <- function(x) {
  x <- as.double(x)
  format_figure(x, pmin(pmax(5, 1 + floor(log10(abs(x))), na.rm = TRUE), 10))
}

#' Write reliabilities with enough digits to tell them from 1, and from a target
#' @param x `numeric`.
#' @param target `numeric(1)`.
#' @param scale `numeric(1)`: 100 for a percentage.
#' @noRd
format_reliability <- function(x, target = 1, scale = 1) {
  digits <- pmax(4, 2 - floor(log10(1 - x)), 1 - floor(log10(abs(x - target))))
  mapply(format_number, scale * x, replace(pmin(digits, 15), is.na(digits), 4))
}

#' The same for a report. No test can vouch for a long run of nines, so beyond six of them, or one
#' more than the target has, it says only that the figure is greater. Likewise near 0.
#' @inheritParams format_reliability
#' @param marks `character(2)`: what goes before the limit, for a figure below it and one above it.
#' @noRd
format_capped <- function(x, target = 1, scale = 1, marks = c("< ", "> ")) {
  gaps <- c(target, if (target < 1) 1 - target else 1)
  gaps <- 10^pmin(floor(log10(gaps) + 1e-6) - 1, -6)
  limits <- c(gaps[1L], 1 - gaps[2L])
  text <- format_reliability(x, target, scale)
  text[which(x < limits[1L])] <- paste0(marks[1L], format(scale * limits[1L], scientific = 4L))
  text[which(x > limits[2L])] <- paste0(marks[2L], format_number(scale * limits[2L], 15L))
  text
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

# The pieces that messages are made of.

#' Join items as a sentence would: "a, b and c"
#' @param items An atomic vector.
#' @param last `character(1)`: the word before the last item.
#' @param most `integer(1)`: how many items to show.
#' @noRd
enumerate <- function(items, last = "and", most = 8L) {
  if (length(items) > most) {
    items <- c(items[seq_len(most)], paste(length(items) - most, "more"))
  }
  n <- length(items)
  if (n < 2L) {
    return(paste(items, collapse = ""))
  }
  paste(paste(items[-n], collapse = ", "), last, items[n])
}

#' Name rows in a message: "row 3", "rows 3 and 7"
#' @param rows `integer`: row numbers.
#' @noRd
name_rows <- function(rows) {
  paste(if (length(rows) == 1L) "row" else "rows", enumerate(rows))
}

#' Name arguments in a message
#' @param names `character`: empty or `NA` for one without a name.
#' @noRd
name_arguments <- function(names) {
  enumerate(ifelse(is.na(names) | !nzchar(names), "one without a name", code(names)))
}

#' Write a count with its noun: "1 unit", "2,000 units"
#' @param count `numeric(1)`.
#' @param noun `character(1)`: the singular.
#' @noRd
count_of <- function(count, noun) paste0(format_count(count), " ", noun, if (count != 1) "s")

#' Words with a capital first letter
#' @param words `character`.
#' @noRd
capitalised <- function(words) paste0(toupper(substr(words, 1L, 1L)), substring(words, 2L))

#' Text as valid UTF-8, with any other byte written as its number
#' @param text `character`.
#' @noRd
valid_text <- function(text) iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")

#' Mark names as code in a message
#' @param names `character`.
#' @noRd
code <- function(names) paste0("`", names, "`")

#' Mark values as strings in a message
#' @param values `character`.
#' @noRd
quoted <- function(values) paste0("\"", values, "\"")

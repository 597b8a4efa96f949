# From a text file's bytes to those of UTF-8.

#' Decode a file, with spaces for the marks at its ends
#' @param path `character(1)`.
#' @param encoding `character(1)` or `NULL`: used unless there is a byte-order mark.
#' @return `raw`.
#' @noRd
decode_text <- function(path, encoding) {
  if (!is.null(encoding) && !is_known_encoding(encoding)) {
    abort_input("`encoding` must be one of iconvlist(), such as \"windows-1250\".")
  }
  bytes <- readBin(path, "raw", file.size(path))
  candidates <- marked_encoding(bytes) %||% encoding %||% likely_encodings(bytes)
  for (candidate in candidates) {
    text <- if (candidate == "UTF-8") bytes else as_utf8(bytes, candidate)
    if (is_plain_text(text)) {
      if (candidate != "UTF-8") note_reading("The text is read as ", candidate, ".")
      # DOS programs mark the end of a file.
      last <- max(length(text) - 7L, 1L):length(text)
      marks <- c(if (identical(marked_encoding(text), "UTF-8")) 1:3, last[text[last] == 0x1a])
      rm(bytes)
      text[marks] <- charToRaw(" ")
      return(text)
    }
  }
  abort_input(
    "The file is not an xlsx workbook, or text in ", enumerate(candidates, "or"), ": it may be ",
    "damaged or compressed. Save it again as CSV or xlsx, or give its `encoding`."
  )
}

#' Convert bytes to UTF-8; none if they are not in the encoding
#' @param bytes `raw`.
#' @param encoding `character(1)`.
#' @noRd
as_utf8 <- function(bytes, encoding) {
  # iconv() stops at a NUL, which no string can hold.
  text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(e) NA)
  if (is.na(text)) raw() else charToRaw(text)
}

#' Can `iconv()` read an encoding?
#' @param encoding Any object.
#' @noRd
is_known_encoding <- function(encoding) {
  is_single_text(encoding) && !inherits(try(iconv("", encoding, "UTF-8"), TRUE), "try-error")
}

#' Are bytes valid UTF-8, and free of the control characters that only binary files hold?
#' @param bytes `raw`.
#' @noRd
is_plain_text <- function(bytes) {
  seen <- which(core_bytes_seen(bytes)) - 1L
  length(seen) > 0L && all(seen > 8L) && (all(seen < 128L) || validUTF8(rawToChar(bytes)))
}

#' The encoding that a byte-order mark declares, or `NULL`
#' @param bytes `raw`.
#' @noRd
marked_encoding <- function(bytes) {
  marks <- c(
    "UTF-8" = "efbbbf", "UTF-32LE" = "fffe0000", "UTF-32BE" = "0000feff",
    "UTF-16LE" = "fffe", "UTF-16BE" = "feff"
  )
  found <- startsWith(paste(utils::head(bytes, 4L), collapse = ""), marks)
  if (any(found)) names(marks)[found][1L]
}

#' Encodings to try, in order, for text without a byte-order mark
#' @param bytes `raw`.
#' @noRd
likely_encodings <- function(bytes) {
  # In UTF-16 every other byte of a digit or Latin letter is zero.
  zeros <- which(utils::head(bytes, 1000L) == 0)
  if (length(zeros) < min(length(bytes), 1000L) / 4) {
    return(c("UTF-8", "windows-1252"))
  }
  if (mean(zeros %% 2L == 0L) > 0.5) "UTF-16LE" else "UTF-16BE"
}

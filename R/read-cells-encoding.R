# From a text file's bytes to one string in UTF-8.

#' Decode a file, without its byte-order mark
#' @param path `character(1)`.
#' @param encoding `character(1)` or `NULL`: used unless there is a byte-order mark.
#' @noRd
decode_text <- function(path, encoding) {
  if (!is.null(encoding) && !is_known_encoding(encoding)) {
    abort_input("`encoding` must be one of iconvlist(), such as \"windows-1250\".")
  }
  bytes <- readBin(path, "raw", file.size(path))
  candidates <- marked_encoding(bytes) %||% encoding %||% likely_encodings(bytes)
  for (candidate in candidates) {
    # Both stop at a NUL, which no string can hold.
    content <- tryCatch(
      if (candidate == "UTF-8") rawToChar(bytes) else iconv(list(bytes), candidate, "UTF-8"),
      error = function(e) NA_character_
    )
    # rawToChar() drops NULs at the end, where a write that was cut short leaves them.
    if (is_plain_text(content) && (candidate != "UTF-8" || bytes[length(bytes)] != 0)) {
      if (candidate != "UTF-8") note_reading("The text is read as ", candidate, ".")
      content <- replace_bytes(content, "^\\xef\\xbb\\xbf", "")
      # DOS programs mark the end of the file, and old Macs end lines with a return alone.
      return(replace_bytes(replace_bytes(content, "\\x1a\\s*$", ""), "\r(?!\n)", "\n"))
    }
  }
  abort_input(
    "The file is not an xlsx workbook, or text in ", enumerate(candidates, "or"), ": it may be ",
    "damaged or compressed. Save it again as CSV or xlsx, or give its `encoding`."
  )
}

#' Replace a pattern in a long text, which is copied only if it holds one
#' @param content,pattern,replacement `character(1)`.
#' @noRd
replace_bytes <- function(content, pattern, replacement) {
  if (!grepl(pattern, content, perl = TRUE, useBytes = TRUE)) {
    return(content)
  }
  gsub(pattern, replacement, content, perl = TRUE, useBytes = TRUE)
}

#' Can `iconv()` read an encoding?
#' @param encoding Any object.
#' @noRd
is_known_encoding <- function(encoding) {
  is_single_text(encoding) && !inherits(try(iconv("", encoding, "UTF-8"), TRUE), "try-error")
}

#' Is a string valid, and free of the control characters that only binary files hold?
#' @param content `character(1)`.
#' @noRd
is_plain_text <- function(content) {
  !is.na(content) && validUTF8(content) &&
    !grepl("[\\x01-\\x08]", content, perl = TRUE, useBytes = TRUE)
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

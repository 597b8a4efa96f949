# Where a report may go.

#' Check that a report can be written, before the work of making it
#' @param file Any object.
#' @return The path, with any link followed.
#' @noRd
check_report_path <- function(file) {
  if (!is.character(file) || length(file) != 1L || is.na(file) || !nzchar(file)) {
    abort_input("`file` must be one path, such as \"report.html\".")
  }
  path <- normalizePath(file, mustWork = FALSE)
  fault <- path_fault(path, file)
  if (!is.null(fault)) abort_input("The report cannot go to ", quoted(file), ": ", fault, ".")
  path
}

#' Why a report cannot go to a path, or `NULL`
#' @param path,file `character(1)`: the path in full, and as the user gave it.
#' @noRd
path_fault <- function(path, file) {
  if (dir.exists(path) || grepl("[/\\\\]$", file)) {
    "it is a folder. Add a name such as \"report.html\""
  } else if (!dir.exists(dirname(path))) {
    "its folder does not exist. Create it first"
  } else if (!can_write(path)) {
    "writing there is not permitted. Choose another place"
  } else if (grepl("[.](pdf|docx?)$", path, ignore.case = TRUE)) {
    "the report is HTML. End the name in \".html\", and print the page from a browser"
  } else if (file.exists(path) && !is_html_file(path)) {
    "that would replace a file that is not HTML. Choose a name that ends in \".html\""
  }
}

#' Is an existing file named or written as HTML?
#' @param path `character(1)`.
#' @noRd
is_html_file <- function(path) {
  start <- charToRaw(html_doctype)
  grepl("[.]html?$", path, ignore.case = TRUE) ||
    (file.size(path) > 0 && identical(readBin(path, "raw", length(start)), start))
}

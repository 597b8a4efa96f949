# An xlsx workbook: its archive, its tabs, and which of them holds the data.

#' Is a file an xlsx workbook? Refuses the older binary format
#' @param path `character(1)`.
#' @noRd
is_workbook <- function(path) {
  signature <- paste(readBin(path, "raw", 4L), collapse = "")
  if (signature == "d0cf11e0") {
    abort_input(
      "The file is an old xls workbook, or has a password. Save it as CSV, or as xlsx without one."
    )
  }
  signature == "504b0304"
}

#' Read the sheet that holds the data as a grid
#' @param path `character(1)`.
#' @param sheet As in `read_alt()`.
#' @param request `list`: the arguments of `read_alt()`.
#' @noRd
read_workbook_grid <- function(path, sheet, request) {
  for (package in c("readxl", "xml2")) need_package(package, "read an xlsx workbook")
  book <- unless_damaged(open_workbook(path))
  sheets <- book$tabs$name
  chosen <- if (is.null(sheet)) which(book$tabs$has_cells) else match_sheet(sheet, sheets)
  if (length(chosen) == 0L) abort_input("The workbook has no sheet of cells. Save it again.")
  grids <- lapply(chosen, function(i) {
    tryCatch(unless_damaged(read_sheet(book, i)), accelife_bad_input = function(e) {
      abort_input(
        "Cannot read the sheet ", quoted(sheets[i]), ". ", conditionMessage(e),
        if (length(chosen) > 1L) " If the data are on another sheet, name it with `sheet`."
      )
    })
  })
  usable <- which(vapply(grids, function(grid) !is.na(find_header(grid$top, request)), NA))
  if (length(usable) > 1L) {
    abort_input(
      "The sheets ", enumerate(quoted(sheets[chosen[usable]])), " all hold life data. ",
      "Choose one with `sheet`."
    )
  }
  # With no header anywhere, the fullest sheet gives the most helpful error.
  best <- c(usable, which.max(vapply(grids, function(grid) length(grid$top), 1)))[1L]
  if (length(sheets) > 1L) {
    note_reading("The sheet is ", quoted(sheets[chosen[best]]), ", one of ", length(sheets), ".")
  }
  grids[[best]]
}

#' Evaluate code that reads a workbook, and report its failure as bad input
#' @param expression Code.
#' @noRd
unless_damaged <- function(expression) {
  result <- tryCatch(expression, error = identity, warning = identity)
  if (inherits(result, "accelife_condition")) stop(result)
  if (inherits(result, "condition")) {
    abort_input(
      "The file is damaged, or is not an xlsx workbook (", conditionMessage(result), "). ",
      "Open it in a spreadsheet and save it again as xlsx or CSV."
    )
  }
  result
}

#' The position of the sheet asked for
#' @param sheet Any object.
#' @param sheets `character`: the workbook's sheets.
#' @noRd
match_sheet <- function(sheet, sheets) {
  position <- NA
  if (is_single_text(sheet)) position <- match(tolower(sheet), tolower(sheets))
  if (is.numeric(sheet) && length(sheet) == 1L) position <- match(sheet, seq_along(sheets))
  if (is.na(position)) {
    abort_input(
      "`sheet` must be the name or position of one of the workbook's sheets: ",
      enumerate(quoted(sheets), "or", most = 20L), "."
    )
  }
  position
}

#' What a workbook says about itself
#' @param path `character(1)`.
#' @return A `list` of `path`, `parts`, `tabs` (each one's `name`, `part`, and whether it
#'   `has_cells`, which a chart has not), `styles` (from `style_kinds()`) and `from_1904`.
#' @noRd
open_workbook <- function(path) {
  parts <- read_workbook_parts(path)
  workbook <- parse_part(parts, "workbook.xml")
  links <- find_elements(parse_part(parts, "workbook.xml.rels"), "Relationship")
  types <- basename(xml2::xml_attr(links, "Type"))
  targets <- xml2::xml_attr(links, "Target")
  tabs <- find_elements(workbook, "sheets/sheet")
  link <- match(xml2::xml_attr(tabs, "id"), xml2::xml_attr(links, "Id"))
  if (anyNA(link)) stop("a sheet is missing")
  from_1904 <- xml2::xml_attr(find_elements(workbook, "workbookPr"), "date1904") %in% c("1", "true")
  list(
    path = path, parts = parts, from_1904 = any(from_1904),
    tabs = list(
      name = xml2::xml_attr(tabs, "name"), part = targets[link],
      has_cells = types[link] == "worksheet"
    ),
    styles = if ("styles" %in% types) style_kinds(parse_part(parts, targets[types == "styles"][1L]))
  )
}

#' Parse one part of a workbook
#' @param parts `list`: from `read_workbook_parts()`.
#' @param name `character(1)`: the end of its path.
#' @noRd
parse_part <- function(parts, name) {
  found <- which(endsWith(paste0("/", names(parts)), sub("^/?", "/", name)))
  if (length(found) == 0L) stop("a part is missing")
  xml2::read_xml(parts[[found[1L]]], options = c("NOBLANKS", "NONET"))
}

#' Find elements, whichever namespace the writing program has put them in
#' @param xml An `xml_document`.
#' @param path `character(1)`: names from below the root, joined by `/`.
#' @param filter `character(1)`: XPath predicates on the last of them.
#' @noRd
find_elements <- function(xml, path, filter = "") {
  steps <- paste0("/*[local-name()='", strsplit(path, "/", fixed = TRUE)[[1L]], "']", collapse = "")
  xml2::xml_find_all(xml, paste0("/*", steps, filter), ns = character())
}

#' Unpack a workbook's XML, checking its size first and its checksums after
#' @param path `character(1)`.
#' @return A named `list`: the bytes of each part.
#' @noRd
read_workbook_parts <- function(path) {
  listing <- utils::unzip(path, list = TRUE, unzip = "internal")
  check_file_size(sum(listing$Length), "Unpacked, the workbook")
  listing <- listing[grepl("[.](xml|rels)$", listing$Name, useBytes = TRUE), ]
  # R's unzip ignores checksums, so a damaged archive could give other digits without a word.
  archive <- readBin(path, "raw", file.size(path))
  entries <- grepRaw("PK\001\002", archive, fixed = TRUE, all = TRUE)
  checksums <- lapply(entries, function(start) archive[start + 16:19])
  Map(function(name, size) {
    connection <- unz(path, name)
    on.exit(close(connection))
    open(connection, "rb")
    bytes <- readBin(connection, "raw", size)
    if (!list(crc32(bytes)) %in% checksums) stop("a checksum is wrong")
    bytes
  }, listing$Name, listing$Length)
}

#' The CRC-32 of some bytes, which base R offers only as the trailer of a gzip file
#' @param bytes `raw`.
#' @noRd
crc32 <- function(bytes) {
  path <- tempfile()
  on.exit(unlink(path))
  connection <- gzfile(path, "wb", compression = 1L)
  writeBin(bytes, connection)
  close(connection)
  readBin(path, "raw", file.size(path))[file.size(path) - 7:4]
}

#' The bytes of a zip archive, without compression
#' @param parts A named `character`: the content of each file.
#' @noRd
zip_bytes <- function(parts) {
  int <- function(x, size) writeBin(as.integer(x), raw(), size = size, endian = "little")
  files <- directory <- raw()
  for (name in names(parts)) {
    content <- charToRaw(parts[[name]])
    common <- c(
      int(c(20, 0, 0, 0, 33), 2), crc32(content), int(rep(length(content), 2), 4),
      int(c(nchar(name), 0), 2)
    )
    directory <- c(
      directory, charToRaw("PK\001\002"), int(20, 2), common, raw(10), int(length(files), 4),
      charToRaw(name)
    )
    files <- c(files, charToRaw("PK\003\004"), common, charToRaw(name), content)
  }
  c(
    files, directory, charToRaw("PK\005\006"), int(c(0, 0, rep(length(parts), 2)), 2),
    int(c(length(directory), length(files)), 4), raw(2)
  )
}

#' The XML of a sheet's rows
#' @param lines `character`: cells between commas. A number may have its style, as in `1.5@2`; a
#'   cell that starts with `#` is an error, with `=` a formula without a result, and with `'` text.
#' @param references `logical(1)`: do rows and cells say where they are?
#' @noRd
sheet_rows <- function(lines, references) {
  rows <- vapply(seq_along(lines), function(i) {
    cells <- strsplit(lines[i], ",", fixed = TRUE)[[1]]
    xml <- paste0(' t="inlineStr"><is><t>', sub("^'", "", cells), "</t></is>")
    number <- grepl("^-?[0-9.]+(@[0-9]+)?$", cells)
    style <- ifelse(grepl("@", cells), sub(".*@", "", cells), "0")
    xml[number] <- paste0(' s="', style, '"><v>', sub("@.*", "", cells), "</v>")[number]
    xml[startsWith(cells, "#")] <- ' t="e"><v>#REF!</v>'
    xml[startsWith(cells, "=")] <- "><f>1+1</f>"
    xml[cells == ""] <- ">"
    places <- if (references) paste0(' r="', LETTERS[seq_along(cells)], i, '"')
    row <- if (references) paste0(' r="', i, '"')
    paste0("<row", row, ">", paste0("<c", places, xml, "</c>", collapse = ""), "</row>")
  }, "")
  paste(rows, collapse = "")
}

#' Read a workbook of one sheet, after a tab that holds a chart
#' @inheritParams sheet_rows
#' @param ... Arguments of `read_bytes()`.
#' @param formats A `list`: for each style from 1, a format's code or the number of one built in.
#' @param merged `character`: ranges.
#' @param from_1904 `logical(1)`.
#' @noRd
read_workbook <- function(lines, ..., formats = list(), merged = character(), from_1904 = FALSE,
                          references = TRUE) {
  schemas <- "http://schemas.openxmlformats.org/"
  kinds <- paste0(schemas, "officeDocument/2006/relationships")
  part <- function(name, ...) {
    spaces <- sprintf(' xmlns="%sspreadsheetml/2006/main" xmlns:r="%s">', schemas, kinds)
    paste0("<", name, spaces, paste(c(...), collapse = ""), "</", name, ">")
  }
  links <- function(type, target) {
    each <- sprintf('<Relationship Id="%s" Type="%s/%s" Target="%s"/>', type, kinds, type, target)
    opening <- sprintf('<Relationships xmlns="%spackage/2006/relationships">', schemas)
    paste(c(opening, each, "</Relationships>"), collapse = "")
  }
  custom <- vapply(formats, is.character, NA)
  ids <- as.integer(replace(formats, custom, 163 + which(custom)))
  codes <- gsub("\"", "&quot;", as.character(formats[custom]), fixed = TRUE)
  read_bytes(..., bytes = zip_bytes(c(
    "_rels/.rels" = links("officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels" = links(
      c("chartsheet", "worksheet", "styles"), c("chart.xml", "data.xml", "styles.xml")
    ),
    "xl/workbook.xml" = part(
      "workbook", sprintf('<workbookPr date1904="%d"/><sheets>', from_1904),
      '<sheet name="Chart" sheetId="1" r:id="chartsheet"/>',
      '<sheet name="Data" sheetId="2" r:id="worksheet"/></sheets>'
    ),
    "xl/chart.xml" = part("chartsheet"),
    "xl/styles.xml" = part(
      "styleSheet", "<numFmts>",
      sprintf('<numFmt numFmtId="%d" formatCode="%s"/>', ids[custom], codes),
      "</numFmts><cellXfs>", sprintf('<xf numFmtId="%d"/>', c(0L, ids)), "</cellXfs>"
    ),
    "xl/data.xml" = part(
      "worksheet", "<sheetData>", sheet_rows(lines, references), "</sheetData><mergeCells>",
      sprintf('<mergeCell ref="%s"/>', merged), "</mergeCells>"
    )
  )))
}

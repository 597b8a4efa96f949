# From a workbook's sheet to a grid. readxl reads the values. The XML supplies what it leaves out:
# errors, formulas without a result, merged cells, and which numbers are dates or elapsed times.

#' Read one sheet as a grid
#' @param book `list`: from `open_workbook()`.
#' @param position `integer(1)`: the sheet's position.
#' @noRd
read_sheet <- function(book, position) {
  if (!book$tabs$has_cells[position]) abort_input("It is a chart. Choose another with `sheet`.")
  xml <- parse_part(book$parts, book$tabs$part[position])
  find_cells <- function(filter) find_elements(xml, "sheetData/row/c", filter)
  row_ends <- cell_places(find_cells("[*][last()]"))
  size <- c(max(row_ends[, 1L], 0), max(row_ends[, 2L], 0))
  check_grid_size(size[1L], size[2L], xml2::xml_find_num(xml, "count(/*/*/*/*[*])", character()))
  sheet <- sheet_values(book$path, position, size)

  for (kind in setdiff(book$styles, "number")) {
    styles <- paste0(" ", which(book$styles == kind) - 1L, " ", collapse = "")
    at <- cell_places(find_cells(sprintf("[*][contains('%s', concat(' ', @s, ' '))]", styles)))
    at <- at[!is.na(sheet$number[at]), , drop = FALSE]
    sheet$text[at] <- serial_text(sheet$number[at], kind, book$from_1904)
    sheet$number[at] <- NA
  }
  # readxl gives these as empty cells, and an empty upper limit would mean a survivor.
  unsaved <- "[*[local-name()='f']][not(@t='str' or *[local-name()!='f'][string()])]"
  sheet$text[cell_places(find_cells(unsaved))] <- "#UNCALCULATED!"
  sheet$text[cell_places(find_cells("[@t='e'][*]"))] <- "#ERROR!"

  rows <- which(rowSums(sheet$text != "") > 0)
  sheet <- lapply(sheet, function(cells) cells[rows, , drop = FALSE])
  merged <- xml2::xml_attr(find_elements(xml, "mergeCells/mergeCell"), "ref")
  sheet_grid(fill_merged(sheet, rows, merged), rows)
}

#' Make a grid of a sheet's cells
#' @param sheet `list`: from `fill_merged()`.
#' @param rows `integer`: the numbers of its rows.
#' @noRd
sheet_grid <- function(sheet, rows) {
  body <- function(above, headers) {
    below <- seq_along(rows) > above
    columns <- lapply(seq_len(ncol(sheet$text)), function(j) {
      text <- sheet$text[below, j]
      number <- sheet$number[below, j]
      # Whether a time that spans two columns fills both or one is anyone's guess.
      if (headers$timed[j]) text[sheet$spanned[below, j]] <- "#MERGED!"
      # The text of a whole number is exact, and has no decimal mark to doubt.
      number[number == round(number) & abs(number) < 1e15] <- NA
      stored <- !is.na(number)
      column <- new_column(replace(text, stored, NA), rows[below], if (any(stored)) number)
      c(column, list(copied = rows[below & sheet$copied[, j]]))
    })
    list(columns = columns)
  }
  top <- utils::head(seq_along(rows), 2L * header_rows)
  list(top = sheet$text[top, , drop = FALSE], rows = rows[top], body = body)
}

#' The values of a sheet's cells
#' @param path `character(1)`.
#' @param position `integer(1)`: the sheet's position.
#' @param size `numeric(2)`: its rows and columns.
#' @return A `list` of two matrices: `text`, and the `number` of each cell that holds one.
#' @noRd
sheet_values <- function(path, position, size) {
  read <- function(type) {
    table <- readxl::read_xlsx(
      path, position,
      range = readxl::cell_limits(c(1L, 1L), size), col_names = FALSE, col_types = type,
      progress = FALSE, .name_repair = "minimal"
    )
    unlist(table, recursive = FALSE, use.names = FALSE)
  }
  text <- matrix("", size[1L], size[2L])
  number <- matrix(NA_real_, size[1L], size[2L])
  # readxl warns of 60 days, which it takes for 29 February 1900. Its dates are not used.
  cells <- if (all(size > 0)) suppressWarnings(read("list"))
  if (length(cells) > 0L) {
    numeric <- vapply(cells, is.double, NA)
    dated <- vapply(cells, is.object, NA)
    number[numeric] <- unlist(cells[numeric])
    if (any(dated)) number[dated] <- as.numeric(read("text")[dated])
    text[numeric] <- sprintf("%.15g", number[numeric])
    words <- vapply(cells[!numeric], as.character, "")
    text[!numeric] <- tidy_cells(replace(words, is.na(words), ""))
  }
  list(text = text, number = number)
}

#' Rows and columns of references such as "B7", as a matrix
#' @param references `character`.
#' @noRd
reference_places <- function(references) {
  parts <- captures(toupper(references), "^[$]?(?<column>[A-Z]{1,3})[$]?(?<row>[0-9]+)$")
  distinct <- unique(parts$column)
  columns <- vapply(distinct, function(x) Reduce(function(a, b) 26 * a + b, utf8ToInt(x) - 64), 1)
  cbind(as.numeric(parts$row), unname(columns)[match(parts$column, distinct)])
}

#' Rows and columns of cells, as a matrix. One without a reference follows the one before it
#' @param cells An `xml_nodeset`.
#' @noRd
cell_places <- function(cells) {
  places <- reference_places(xml2::xml_attr(cells, "r"))
  unplaced <- which(is.na(places[, 1L]))
  if (length(unplaced) > 0L) {
    ask <- function(find, query) find(cells[unplaced], query, ns = character())
    # The reference of the nearest sibling that has one, and the steps from there.
    locate <- function(node, position_of) {
      anchor <- paste0("(", node, " | ", node, "/preceding-sibling::*[@r][1])[@r][last()]")
      steps <- paste0("count(", c(node, anchor), "/preceding-sibling::*)", collapse = " - ")
      known <- position_of(ask(xml2::xml_find_chr, paste0("string(", anchor, "/@r)")))
      replace(known, is.na(known), 1) + ask(xml2::xml_find_num, steps)
    }
    places[unplaced, 1L] <- locate("..", as.numeric)
    places[unplaced, 2L] <- locate(".", function(reference) reference_places(reference)[, 2L])
  }
  places
}

#' What each style shows a number as: a `"date"`, a `"clock"`, `"elapsed"` time or a `"number"`
#' @param xml An `xml_document`: a workbook's styles.
#' @noRd
style_kinds <- function(xml) {
  # The formats that are built in: ECMA-376, part 1, section 18.8.30.
  built_in <- character(59L)
  built_in[c(14:17, 22L, 27:31, 34:36, 50:58)] <- "y"
  built_in[c(18:21, 32:33, 45L, 47L)] <- "h"
  built_in[46L] <- "[h]"
  formats <- find_elements(xml, "numFmts/numFmt")
  ids <- c(xml2::xml_attr(formats, "numFmtId"), seq_along(built_in))
  used <- xml2::xml_attr(find_elements(xml, "cellXfs/xf"), "numFmtId")
  format <- tolower(c(xml2::xml_attr(formats, "formatCode"), built_in)[match(used, ids)])
  # Literal text, padding, colours, locales and fractions of a second say nothing of the kind.
  idle <- "\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^]]*\\]|(?<=[]s])[.,]0+"
  format <- gsub(idle, "", format, perl = TRUE)
  shows <- function(pattern) grepl(pattern, format, perl = TRUE)
  kinds <- ifelse(shows("[hs]") & !shows("y|mmm|m[-/.]?d|d[-/.]m"), "clock", "date")
  kinds[shows("\\[")] <- "elapsed"
  replace(kinds, !shows("[ymdhs]") | shows("[0#?]|general|standard"), "number")
}

#' Write a workbook's dates and times, which it counts in days, as a lab would type them
#' @param days `numeric`.
#' @param kind `character(1)`: from `style_kinds()`.
#' @param from_1904 `logical(1)`: does the workbook count from 1904, and not from 1900?
#' @noRd
serial_text <- function(days, kind, from_1904) {
  seconds <- round(abs(days) * 86400, 3L)
  clock <- function(seconds) {
    text <- sprintf("%02.0f:%02.0f:%06.3f", seconds %/% 3600, seconds %/% 60 %% 60, seconds %% 60)
    sub("[.]000$", "", text)
  }
  sign <- ifelse(days < 0, "-", "")
  if (kind != "date") {
    # The days tell a short elapsed time from a time of day.
    return(paste0(sign, ifelse(kind == "elapsed" & seconds < 86400, "0d ", ""), clock(seconds)))
  }
  # The 1900 system counts a 29 February that never was.
  origin <- if (from_1904) as.Date("1904-01-01") else as.Date("1899-12-30") + (days < 60)
  date <- format(origin + seconds %/% 86400)
  paste0(sign, ifelse(seconds %% 86400 == 0, date, paste(date, clock(seconds %% 86400))))
}

#' Copy each merged cell down its rows
#'
#' Rows with nothing of their own are gone by now, so a record two rows tall stays one row.
#' @param sheet `list`: the matrices `text` and `number`.
#' @param rows `integer`: the numbers of their rows.
#' @param ranges `character`: such as `"A2:A5"`.
#' @return `sheet` with two logical matrices: the cells `copied`, and those `spanned` from the left.
#' @noRd
fill_merged <- function(sheet, rows, ranges) {
  first <- reference_places(sub(":.*", "", ranges))
  last <- reference_places(sub(".*:", "", ranges))
  top <- match(first[, 1L], rows)
  height <- findInterval(last[, 1L], rows) - top + 1
  width <- pmin(last[, 2L], ncol(sheet$text)) - first[, 2L] + 1
  used <- which(height > 0 & width > 0)
  used <- used[nzchar(sheet$text[cbind(top[used], first[used, 2L])])]
  areas <- height[used] * width[used]
  if (sum(areas) > length(sheet$text)) stop("merged cells overlap")
  range <- rep(used, areas)
  offset <- sequence(areas) - 1
  from <- cbind(top[range], first[range, 2L])
  to <- from + cbind(offset %% height[range], offset %/% height[range])
  below <- offset > 0 & offset < height[range]
  sheet$copied <- sheet$spanned <- array(FALSE, dim(sheet$text))
  sheet$copied[to[below, , drop = FALSE]] <- TRUE
  sheet$spanned[to[offset >= height[range], , drop = FALSE]] <- TRUE
  for (part in c("text", "number")) {
    sheet[[part]][to[below, , drop = FALSE]] <- sheet[[part]][from[below, , drop = FALSE]]
  }
  sheet
}

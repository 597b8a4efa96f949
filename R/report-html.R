# The pieces of a page. htmltools escapes all text and attributes; only the style sheet is raw.

html_doctype <- "<!DOCTYPE html>"
most_rows <- 30L
# The characters that fit across a printed page, in the usual type and in the smaller one.
table_widths <- c(wide = 76L, cramped = 115L)

#' Make an element
#' @param .tag `character(1)`.
#' @param ... Children, and attributes by name.
#' @noRd
html <- function(.tag, ...) {
  # Text that is not valid in its encoding is shown byte by byte.
  valid <- function(x) {
    if (is.character(x) && !is.object(x)) valid_text(x) else x
  }
  tight <- c("inside", if (.tag %in% c("a", "code")) "outside")
  htmltools::tag(.tag, lapply(list(...), valid), .noWS = tight)
}

#' A whole page as one string in UTF-8
#' @param title `character(1)`.
#' @param body A `list` of elements.
#' @noRd
html_page <- function(title, body) {
  style <- readLines(system.file("report", "report.css", package = "accelife", mustWork = TRUE))
  head <- html(
    "head", html("meta", charset = "utf-8"),
    html(
      "meta",
      "http-equiv" = "Content-Security-Policy",
      content = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    ),
    html("meta", name = "viewport", content = "width=device-width, initial-scale=1"),
    html("link", rel = "icon", href = "data:,"), html("title", title),
    html("style", htmltools::HTML(paste(style, collapse = "\n")))
  )
  page <- html("html", lang = "en-GB", head, html("body", html("main", html("h1", title), body)))
  enc2utf8(paste0(html_doctype, "\n", htmltools::doRenderTags(page, indent = FALSE), "\n"))
}

#' A section with a heading
#' @param id,heading `character(1)`.
#' @param ... Its elements.
#' @noRd
html_section <- function(id, heading, ...) html("section", id = id, html("h2", heading), ...)

#' A paragraph, or nothing if there are no sentences
#' @param ... `character`: sentences.
#' @param class `character(1)` or `NULL`.
#' @noRd
html_text <- function(..., class = NULL) {
  if (length(c(...)) > 0L) html("p", class = class, paste(c(...), collapse = " "))
}

#' A paragraph in small print
#' @inheritParams html_text
#' @noRd
html_aside <- function(...) html_text(..., class = "aside")

#' Lines of code or of equations
#' @param lines `character`.
#' @noRd
html_lines <- function(lines) html("pre", paste(lines, collapse = "\n"))

#' A table
#' @param id,caption `character(1)`.
#' @param words A named `list` of columns to set on the left.
#' @param numbers A named `list` of columns to set on the right. Numbers are rounded.
#' @param most `integer(1)`: the most rows to show.
#' @noRd
html_table <- function(id, caption, words, numbers, most = most_rows) {
  cells <- c(as.list(words), as.list(numbers))
  size <- length(cells[[1L]])
  shown <- seq_len(min(size, most))
  cells <- Map(function(x, figures) {
    x <- x[shown]
    write <- if (figures) format_figure else format_number
    replace(if (is.numeric(x)) write(x, 5L) else as.character(x), is.na(x), "\u2013")
  }, cells, seq_along(cells) > length(words))
  if (table_width(cells) > table_widths[["cramped"]]) cells <- folded(cells, length(words))
  row <- function(name, texts) {
    html("tr", lapply(seq_along(texts), function(j) {
      html(name, class = if (j > length(texts) - length(numbers)) "number", texts[[j]])
    }))
  }
  html(
    "div", class = paste(c("table", table_classes(cells)), collapse = " "),
    html(
      "table", id = id, html("caption", caption), html("thead", row("th", names(cells))),
      html("tbody", lapply(shown, function(i) row("td", vapply(cells, `[`, "", i))))
    ),
    if (size > most) html_aside(paste("The first", most, "of", format_count(size), "rows."))
  )
}

#' The least width of a table, in characters
#' @param cells A named `list` of `character` columns.
#' @noRd
table_width <- function(cells) {
  longest_word <- function(name, texts) {
    max(nchar(unlist(strsplit(valid_text(c(name, texts)), " ", fixed = TRUE))), 0L)
  }
  sum(mapply(longest_word, names(cells), cells) + 2L)
}

#' The classes of a table that is too wide for a page, or too long to be kept on one
#' @inheritParams table_width
#' @noRd
table_classes <- function(cells) {
  c(names(table_widths)[table_width(cells) > table_widths], if (length(cells[[1L]]) > 16L) "long")
}

#' Join the first columns of a table into one, whose text can wrap
#' @inheritParams table_width
#' @param count `integer(1)`: how many.
#' @noRd
folded <- function(cells, count) {
  if (count < 2L) {
    return(cells)
  }
  first <- seq_len(count)
  joined <- vapply(seq_along(cells[[1L]]), function(i) {
    texts <- vapply(cells[first], `[`, "", i)
    toString(paste0(names(texts), "\u00a0=\u00a0", texts)[nzchar(texts)])
  }, "")
  c(list(Conditions = joined), cells[-first])
}

#' A plot as a picture within the page, with its caption as text
#' @param plot A `ggplot`, or a refusal.
#' @param title `character(1)`.
#' @param height `numeric(1)`, in inches.
#' @noRd
html_figure <- function(plot, title, height = 4.3) {
  if (inherits(plot, "refusal")) {
    return(html_aside(paste0(title, ": not drawn."), plot))
  }
  caption <- chartr("\n", " ", plot$labels$caption %||% "")
  picture <- png_bytes(plot + ggplot2::labs(caption = NULL), 7.5, height)
  html(
    "figure",
    html(
      "img", alt = title, src = paste0("data:image/png;base64,", base64enc::base64encode(picture))
    ),
    html("figcaption", html("strong", paste0(title, ".")), paste0(" ", caption))
  )
}

#' Draw a plot at the resolution of print, leaving the user's device as it was
#' @param plot A `ggplot`.
#' @param width,height `numeric(1)`, in inches.
#' @noRd
png_bytes <- function(plot, width, height) {
  path <- tempfile(fileext = ".png")
  before <- grDevices::dev.cur()
  on.exit({
    unlink(path)
    if (before > 1L) grDevices::dev.set(before)
  })
  grDevices::png(gsub("%", "%%", path, fixed = TRUE), width, height, units = "in", res = 220)
  device <- grDevices::dev.cur()
  tryCatch(print(plot), finally = grDevices::dev.off(device))
  readBin(path, "raw", file.size(path))
}

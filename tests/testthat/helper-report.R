# Reading the pages of reports.

find_all <- function(page, path) xml2::xml_find_all(page, path)
text_of <- function(page, path) xml2::xml_text(find_all(page, path))
table_numbers <- function(page, id) {
  cells <- text_of(page, sprintf("//table[@id='%s']//td[@class='number']", id))
  matrix(
    as_figures(cells), nrow = length(find_all(page, sprintf("//table[@id='%s']/tbody/tr", id))),
    byrow = TRUE
  )
}
as_figures <- function(text) as.numeric(gsub("[,<>]", "", text))

# Drawing takes most of a report's time, so few tests do it. The result also has the `labels` of
# each plot, and the page's `html`.
undrawn_report <- function(fit, ...) {
  for (package in c("ggplot2", "htmltools")) skip_if_not_installed(package)
  file <- withr::local_tempfile(fileext = ".html")
  namespace <- asNamespace("accelife")
  draw <- namespace$png_bytes
  labels <- list()
  utils::assignInNamespace("png_bytes", function(plot, ...) {
    labels <<- c(labels, list(plot$labels))
    raw(1)
  }, namespace)
  withr::defer(utils::assignInNamespace("png_bytes", draw, namespace))
  report <- alt_report(fit, file, ...)
  c(report, list(html = readBin(file, raw(), file.size(file)), labels = labels))
}

# The same with the `page` parsed.
report_without_pictures <- function(fit, ...) {
  report <- undrawn_report(fit, ...)
  c(report, list(page = xml2::read_html(report$html)))
}

report_html <- function(fit, ...) gsub("\n", " ", rawToChar(undrawn_report(fit, ...)$html))

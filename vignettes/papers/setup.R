# Settings and table layout shared by the vignettes on the papers.

knitr::opts_chunk$set(
  collapse = TRUE, comment = "#>", fig.width = 7.5, fig.height = 4.2, dpi = 84
)
options(accelife.progress = FALSE, width = 100, knitr.kable.NA = "")

# A paper's figures, read as text so that they keep their printed digits.
read_printed <- function(name) {
  read.csv(file.path("papers", paste0(name, ".csv")), colClasses = "character")
}

# The printed rows in their own order, with the computed columns that share their keys.
with_computed <- function(printed, computed, keys) {
  key <- function(table) do.call(paste, table[keys])
  rows <- match(key(printed), key(computed))
  stopifnot(!anyNA(rows))
  cbind(printed, computed[rows, setdiff(names(computed), names(printed)), drop = FALSE])
}

# Numbers as text. Huge ones would stretch a column, and so get an exponent.
decimals <- function(x, digits = 3) {
  text <- ifelse(abs(x) < 1e4, sprintf("%.*f", as.integer(digits), x), sprintf("%.1e", x))
  ifelse(is.na(x), "-", text)
}

# Cells of a computed number and then the printed text, by default to the same decimals.
beside <- function(computed, printed, digits = nchar(sub(".*[.]", "", printed))) {
  if (is.numeric(computed)) {
    digits <- ifelse(is.na(digits), 3, digits)
    computed <- ifelse(is.na(computed), "none", decimals(computed, digits))
  }
  paste0(computed, " [", ifelse(is.na(printed), "-", printed), "]")
}

# A wide table: a row for each distinct row of `keys`, and a column for each value of `across`.
spread <- function(keys, across, cells) {
  id <- do.call(paste, keys)
  wide <- tapply(cells, list(factor(id, unique(id)), factor(across, unique(across))), identity)
  cbind(keys[!duplicated(id), , drop = FALSE], wide)
}

# Prints a table in a chunk with `results = "asis"`. Its first `labels` columns name the rows,
# and what stands in square brackets is coloured as a printed figure.
show_table <- function(table, caption, labels = 1, folded = FALSE) {
  table <- as.data.frame(table)
  for (j in rev(seq_len(labels - 1))) {
    table[[j]] <- ifelse(duplicated(table[seq_len(j)]), "", as.character(table[[j]]))
  }
  html <- knitr::kable(table, "html",
    caption = if (!folded) caption, row.names = FALSE, escape = FALSE,
    align = rep(c("l", "r"), c(labels, ncol(table) - labels))
  )
  html <- gsub("(\\[[^][<>]*\\])", "<span class='printed'>\\1</span>", html)
  # Pandoc passes a raw block on unread, which is much the fastest way for long tables.
  html <- c("<div class='wide'>", gsub(">\\s+<t", "><t", html), "</div>")
  if (folded) html <- c("<details><summary>", caption, "</summary>", html, "</details>")
  cat("\n```{=html}", html, "```\n", sep = "\n")
}

percent <- function(share) paste0(round(100 * share), "%")

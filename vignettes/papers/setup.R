# Settings and table layout shared by the vignettes on the papers.

knitr::opts_chunk$set(
  collapse = TRUE, comment = "#>", fig.width = 7.5, fig.height = 4.2, dpi = 84
)
options(accelife.progress = FALSE, width = 100, knitr.kable.NA = "")

# A paper's figures, read as text so that they keep their printed digits.
read_printed <- function(name) {
  read.csv(file.path("papers", paste0(name, ".csv")), colClasses = "character")
}

# `merge()` that keeps the paper's order, and stops unless every printed row has one partner.
joined <- function(printed, computed) {
  rows <- merge(cbind(printed, line = seq_len(nrow(printed))), computed)
  rows <- rows[order(rows$line), ]
  stopifnot(identical(rows$line, seq_len(nrow(printed))))
  rows[names(rows) != "line"]
}

# Numbers as text. Huge ones would stretch a column, and so get an exponent.
decimals <- function(x, digits = 3) {
  text <- ifelse(abs(x) < 1e4, sprintf("%.*f", as.integer(digits), x), sprintf("%.1e", x))
  ifelse(is.na(x), "-", text)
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

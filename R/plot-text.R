# Text of any length in a plot of fixed size. A label is wrapped to the room that it has. If that is
# not enough an *alias* stands in for it, which the caption explains. Widths are in characters.

caption_width <- 112L

#' Break labels into lines: between stresses if that will do, else between words or within one
#' @param labels `character`.
#' @param width `numeric(1)`.
#' @param between `character`: patterns for the places to break at, in order of preference.
#' @return A `list` of each label's lines.
#' @noRd
label_lines <- function(labels, width, between = c("(?<=[,:+] )", "(?<= )", "(?<=_)")) {
  fits <- function(text) nchar(trimws(text, "right"), "width") <= width
  pieces_of <- function(text, between) {
    if (fits(text)) {
      return(text)
    }
    if (length(between) == 0L) {
      return(strsplit(text, "")[[1L]])
    }
    unlist(lapply(strsplit(text, between[1L], perl = TRUE)[[1L]], pieces_of, between[-1L]))
  }
  lapply(gsub("[\t\r\n]", " ", valid_text(labels)), function(label) {
    lines <- ""
    for (piece in pieces_of(label, between)) {
      last <- length(lines)
      joined <- paste0(lines[last], piece)
      if (fits(joined)) lines[last] <- joined else lines[last + 1L] <- piece
    }
    trimws(lines, "right")
  })
}

#' Wrap labels, and cut them short if they run on
#' @param most `numeric(1)`: the lines that one may have.
#' @inheritParams label_lines
#' @param ... Further arguments of [label_lines()].
#' @noRd
wrap_labels <- function(labels, width, most = Inf, ...) {
  vapply(label_lines(labels, width, ...), function(lines) {
    if (length(lines) > most) lines <- c(lines[seq_len(most - 1L)], paste0(lines[most], "..."))
    paste(lines, collapse = "\n")
  }, "")
}

#' Do all labels fit their room?
#' @inheritParams wrap_labels
#' @noRd
labels_fit <- function(labels, width, most) all(lengths(label_lines(labels, width)) <= most)

#' Labels as they are shown
#' @param aliases `character`: a short name for each.
#' @param fit `logical(1)`: is there room for the labels themselves?
#' @inheritParams wrap_labels
#' @return A `list` of the `text` to show, and of a `note` on any aliases in it.
#' @noRd
shown_labels <- function(labels, aliases, width, most, fit = labels_fit(labels, width, most)) {
  if (fit) {
    return(list(text = wrap_labels(labels, width)))
  }
  key <- unique(unlist(Map(explain_alias, aliases, valid_text(labels))))
  told <- cumsum(nchar(key, "width")) <= 9L * caption_width
  list(
    text = wrap_labels(aliases, width, most),
    note = c(key[told], if (!all(told)) "There is no room for the other names.")
  )
}

#' The sentence that says what an alias stands for, without the words that it shares with its label
#' @param alias,label `character(1)`.
#' @noRd
explain_alias <- function(alias, label) {
  if (valid_text(alias) == label) {
    return(character())
  }
  shared <- sub("[^ ]+( [0-9]+)?$", "", alias)
  if (startsWith(label, shared)) {
    alias <- substring(alias, nchar(shared) + 1L)
    label <- substring(label, nchar(shared) + 1L)
  }
  paste0(capitalised(alias), ": ", label, ".")
}

#' Aliases such as "Use 1" and "Use 2", or "Use" if there is one
#' @param stem `character(1)`.
#' @param labels A vector: what they stand for.
#' @noRd
numbered_aliases <- function(stem, labels) {
  if (length(labels) == 1L) stem else sprintf("%s %d", stem, seq_along(labels))
}

#' Add sentences to a plot's caption
#' @param plot A `ggplot`.
#' @param notes,first `character`: those to put after what it has, and before.
#' @noRd
with_notes <- function(plot, notes = NULL, first = NULL) {
  all <- c(first, plot$labels$caption, notes)
  if (length(all) == 0L) {
    return(plot)
  }
  caption <- wrap_labels(paste(all, collapse = " "), caption_width, between = "(?<= )")
  plot + ggplot2::labs(caption = caption)
}

#' Say above a plot which condition it shows, where that stays if the caption is removed
#' @param heading `character(1)` or `NULL`.
#' @noRd
condition_heading <- function(heading) {
  if (!is.null(heading)) ggplot2::labs(subtitle = wrap_labels(heading, 100L, 4L))
}

#' The title of a stress's axis, with its unit
#' @param law A law.
#' @param name `character(1)`: a variable.
#' @param about `character(1)` or `NULL`: more to say in the brackets.
#' @noRd
stress_title <- function(law, name, about = NULL) {
  about <- c(setdiff(stress_unit(law, name), ""), about)
  paste0(name, if (length(about) > 0L) paste0(" (", toString(about), ")"))
}

#' The titles of panels about lives at use conditions
#' @param p `numeric`: the shares failed.
#' @param conditions `character`: the name of each one's condition, or none.
#' @return A `list` of `titles` and their `aliases`.
#' @noRd
life_titles <- function(p, conditions) {
  life <- paste(life_name(p), "life")
  if (length(conditions) == 0L) {
    return(list(titles = life, aliases = life))
  }
  uses <- numbered_aliases("use", unique(conditions))[match(conditions, unique(conditions))]
  list(titles = paste(life, "at", conditions), aliases = paste(life, "at", uses))
}

# The package's sentences mark code with backticks, which a page sets as code. A backtick in the
# user's own words marks nothing.

#' The user's words that a report's sentences may repeat
#' @inheritParams data_section
#' @return A `list` of `text`, those with a backtick in them, and `names`: the variables that R
#'   itself writes in backticks, which may then stand within longer code.
#' @noRd
users_words <- function(fit, brief, levels) {
  tables <- c(levels$table, fit$test$steps, use_table(brief$use))
  tables <- c(tables, fit$test$stress[batch_variable(fit)])
  variables <- c(all.vars(fit$formula), fit$law$variables, fit$test[["degradation"]]$labels)
  text <- valid_text(c(
    variables, brief$time_unit, mode_names(fit), fit$dist,
    unlist(lapply(Filter(Negate(is.numeric), tables), function(x) as.character(unique(x))))
  ))
  list(
    text = unique(grep("`", text, fixed = TRUE, value = TRUE)),
    names = code(valid_text(unique(variables[make.names(variables) != variables])))
  )
}

#' Set the code in every paragraph, item and caption of a picture. Tables and headings have none.
#' @param node An element, a `list` of them, or text.
#' @param words The result of [users_words()].
#' @param prose `logical(1)`: is it within such an element?
#' @noRd
with_code_set <- function(node, words, prose = FALSE) {
  if (inherits(node, "shiny.tag")) {
    prose <- node$name %in% c("p", "li", "figcaption")
    if (node$name != "table") node$children <- with_code_set(node$children, words, prose)
  } else if (is.list(node)) {
    node <- lapply(node, with_code_set, words, prose)
  } else if (prose && is.character(node) && length(node) == 1L) {
    node <- split_at_code(valid_text(node), words)
  }
  node
}

#' Text as a `list` of its plain pieces and of elements for its code
#' @param text `character(1)`.
#' @inheritParams with_code_set
#' @noRd
split_at_code <- function(text, words) {
  # Code is looked for in a copy of the same length, in which other backticks are hidden.
  hide <- function(copy, phrases, by = " ") {
    for (phrase in phrases[order(-nchar(phrases))]) {
      copy <- gsub(phrase, chartr("`\\", paste0(by, " "), phrase), copy, fixed = TRUE)
    }
    copy
  }
  copy <- hide(hide(text, words$text), words$names, "\001")
  found <- gregexpr("`[^`]+`|\001[^\001]+\001", copy)[[1L]]
  if (found[1L] < 0L) {
    return(list(text))
  }
  last <- found + attr(found, "match.length") - 1L
  plain <- substring(text, c(1L, last + 1L), c(found - 1L, nchar(text)))
  marked <- lapply(substring(text, found + 1L, last - 1L), function(own) html("code", own))
  pieces <- c(rbind(as.list(plain), c(marked, "")))
  pieces[!vapply(pieces, identical, NA, "")]
}

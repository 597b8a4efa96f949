# What the user says about a report, and the lines to sign on that come with it.

#' Check `about`
#' @param about Any object.
#' @return A named `character` vector, or `NULL`.
#' @noRd
check_about <- function(about) {
  if (length(about) == 0L) {
    return(NULL)
  }
  names <- names(about)
  if (!(is.atomic(about) || is.list(about)) || is.null(names) || any(is.na(names) | names == "")) {
    abort_input(
      "`about` must be text with a name for each entry, such as ",
      "`c(Part = \"M-12\", Author = \"R. Okafor\")`."
    )
  }
  stats::setNames(unlist(Map(about_text, as.list(about), names), use.names = FALSE), names)
}

#' One entry of `about` as text
#' @param value Any object.
#' @param name `character(1)`.
#' @noRd
about_text <- function(value, name) {
  is_value <- is.atomic(value) || inherits(value, c("POSIXlt", "numeric_version"))
  if (!is_value || length(value) != 1L || is.na(value)) {
    abort_input(
      "The entry ", quoted(name), " of `about` must be one piece of text, one number or one date, ",
      "and not missing. Join several with `toString()`."
    )
  }
  is_figure <- is.numeric(value) || inherits(value, "difftime")
  if (is_figure) format(value, digits = 15L, scientific = FALSE) else as.character(value)
}

#' The entries, for the head of the page
#' @param about The result of [check_about()].
#' @noRd
about_table <- function(about) {
  entry <- function(name, text) list(html("dt", name), html("dd", text))
  if (!is.null(about)) html("dl", id = "about", unname(Map(entry, names(about), about)))
}

#' The lines to sign on
#' @inheritParams about_table
#' @noRd
signing_section <- function(about) {
  line <- function(role) {
    html("div", class = "signing", html("strong", role), lapply(
      c("Name", "Signature", "Date"), function(field) html("span", field)
    ))
  }
  if (!is.null(about)) {
    html_section("signatures", "Signatures", lapply(c("Prepared", "Checked", "Approved"), line))
  }
}

# Objects that users store carry a format version and a *seal*: an attribute with a fingerprint of
# each element. Both are checked before an object is used. Most elements restate each other (a
# model's `coefficients` and `coded`; a fit's data and its estimates), so one that was lost or
# edited would give a wrong number. Each check returns the object in today's format, and callers
# must go on with that.

format_version <- 3L

# These restate nothing, and no number depends on them.
unsealed_elements <- c("call", "iterations", "groups")

#' Seal an object that is complete, or that the package has changed
#' @param object A list with its class.
#' @noRd
sealed <- function(object) {
  covered <- match(attr(object, "names"), unsealed_elements, 0L) == 0L
  attr(object, "seal") <- core_fingerprints(.subset(object, covered))
  object
}

#' Check a stored object's class, format and seal, and upgrade it
#' @param object Any object.
#' @param class `character(1)`: the class that it must have.
#' @param name `character(1)`: the argument's name.
#' @return The object in today's format.
#' @noRd
check_stored <- function(object, class, name) {
  if (!inherits(object, class)) {
    abort_input(code(name), " must come from ", code(paste0(class, "()")), ".")
  }
  version <- if (typeof(object) == "list") .subset2(object, "format")
  if (!is.numeric(version) || !isTRUE(version >= 1)) abort_damaged("format")
  if (version > format_version) {
    abort_input(
      code(name), " was saved in format ", version, " by a newer accelife, and this one reads ",
      "formats up to ", format_version, ". Update the package."
    )
  }
  if (inherits(.subset2(object, "formula"), "terms")) object <- with_written_formula(object)
  check_seal(object, if (version == 1) core_fingerprints_format_1 else core_fingerprints)
  if (version < format_version) upgraded(object) else object
}

#' Refuse an object that has changed since it was sealed. Elements that were added do no harm.
#' @param object A `list`.
#' @param fingerprints `function`: the rule of the object's format.
#' @noRd
check_seal <- function(object, fingerprints) {
  seal <- attr(object, "seal", exact = TRUE)
  found <- fingerprints(.subset(object, names(seal)))
  if (length(seal) == 0L || !identical(found, seal)) {
    if (!is.integer(seal) || !"format" %in% names(seal)) abort_damaged("seal")
    changed <- !((found[names(seal)] == seal) %in% TRUE)
    if (any(changed)) abort_damaged(names(seal)[changed][1L])
  }
}

#' Refuse a damaged object. The core calls this too.
#' @param part `character(1)`: what is wrong.
#' @noRd
abort_damaged <- function(part) {
  abort_input(
    "The object is damaged: its ", code(part), " is missing or was changed. Make it again."
  )
}

#' Check a model that has coefficients, or a fit
#' @inheritParams check_stored
#' @noRd
check_model <- function(object, name = "object") {
  object <- check_form(object, name)
  if (is.null(.subset2(object, "coded"))) {
    abort_input(code(name), " has no coefficients. Give `coef` to `alt_model()`.")
  }
  object
}

#' Check a model that may lack coefficients, or a fit
#' @inheritParams check_stored
#' @noRd
check_form <- function(object, name = "object") check_stored(object, "alt_model", name)

#' Check a fit
#' @inheritParams check_stored
#' @noRd
check_fit <- function(object, name = "fit") check_stored(object, "alt_fit", name)

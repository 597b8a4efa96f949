# Objects that users store carry a format version and a *seal*: an attribute with a fingerprint of
# each element. Both are checked before an object is used. Many elements restate each other (a
# model's `coefficients` and `coded`), so one that was lost or edited would give a wrong number.

format_version <- 1L

#' Seal an object that is complete, or that the package has changed
#' @param object A list with its class.
#' @noRd
sealed <- function(object) {
  attr(object, "seal") <- core_fingerprints(object)
  object
}

#' Check a stored object's class, format and seal. Elements that were added do no harm.
#' @param object Any object.
#' @param class `character(1)`: the class that it must have.
#' @param name `character(1)`: the argument's name.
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
  seal <- attr(object, "seal", exact = TRUE)
  found <- core_fingerprints(object)
  if (!identical(found, seal)) {
    if (!is.integer(seal) || !"format" %in% names(seal)) abort_damaged("seal")
    changed <- !((found[names(seal)] == seal) %in% TRUE)
    if (any(changed)) abort_damaged(names(seal)[changed][1L])
  }
  object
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
  if (inherits(object, "alt_fit")) {
    return(check_fit(object, name))
  }
  if (is.null(check_form(object, name)$coded)) {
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
check_fit <- function(object, name = "fit") {
  test <- check_stored(object, "alt_fit", name)$test
  # The seal only samples a long column.
  if (anyNA(test$response, TRUE) || anyNA(test$stress, TRUE)) abort_damaged("test")
  object
}

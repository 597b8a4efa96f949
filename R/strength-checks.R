# The likelihood and the tests of fit of the samples behind a stress-strength estimate.

#' The maximum-likelihood fits of the samples, named by what each is of
#'
#' A `b` that was plugged in is free again, since it was estimated from these data.
#' @param x Any object.
#' @param name `character(1)`: the argument's name.
#' @noRd
sample_fits <- function(x, name) {
  x <- check_strength(x, name)
  settings <- x$settings
  sampled <- !is.na(settings$families)
  if (!any(sampled)) {
    abort_input(
      code(name), " compares models or fits, and was not fitted to samples. Check each fit by ",
      "itself."
    )
  }
  if (!settings$joint) {
    return(x$models[sampled])
  }
  fit <- x$models$strength
  list(both = if (settings$plug_in) fit_samples(fit$test, "gompertz", settings) else fit)
}

#' @rdname stress_strength-methods
#' @export
logLik.stress_strength <- function(object, ...) {
  parts <- lapply(sample_fits(object, "object"), logLik)
  warn_of_dots(...)
  total <- function(name) sum(unlist(lapply(parts, attr, name)))
  structure(sum(unlist(parts)), df = total("df"), nobs = total("nobs"), class = "logLik")
}

# nolint start: object_name_linter. lintr knows only the generics of the same file.

#' @export
alt_ks.stress_strength <- function(fit, reps = 999, seed = 1, ...) {
  table <- test_samples(alt_ks, fit, reps, seed, ...)
  if (is.null(table[["stress"]])) {
    return(table)
  }
  table$sample <- side_names[table$stress + 1L]
  table[names(table) != "stress"]
}

#' @export
alt_gof.stress_strength <- function(fit, reps = 999, seed = 1, ...) {
  test_samples(alt_gof, fit, reps, seed, ...)
}
# nolint end

#' Test each fit of the samples, and stack the results under the column `sample`
#' @param test `function`: [alt_ks()] or [alt_gof()].
#' @param x A `stress_strength`.
#' @param ... The test's other arguments.
#' @noRd
test_samples <- function(test, x, ...) {
  tables <- lapply(sample_fits(x, "fit"), test, ...)
  sample <- rep(names(tables), vapply(tables, nrow, 0L))
  new_table(c(list(sample = sample), stack_tables(tables)))
}

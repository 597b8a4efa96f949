#' Likelihood-ratio tests of a fit's assumptions, or of nested fits
#'
#' With one fit, tests its common shape and its stress law. With several, tests whether each larger
#' model fits better than the one within it. A small p-value speaks against the simpler model.
#'
#' @section One fit:
#' An extrapolation rests on two assumptions, and each gets a test.
#' * `"common shape"` compares a fit of each level alone with a free rate at each level and one
#'   shape. Where stress acts on time, a Gompertz family's common shape is `b / eta`. A level that
#'   gives no estimate alone is left out of this test. Under steps it is not defined. If it rejects
#'   at the 5% level, a note gives the call to try.
#' * `"stress law"` compares those free rates with the fit. A level without failures counts, with
#'   its best rate of 0. But if the law can match any rates at the levels with failures, the test is
#'   made only where the other levels' survivors contradict it, at the 5% level. Under steps, each
#'   stress that a unit reached has a free rate.
#'
#' If the fit's [shapes follow stress][accelife-shapes], `"common shape"` tests the simpler model
#' within it, whose shapes have no slopes: a small p-value then speaks for the fit. The free rates
#' keep the shapes' laws, and a third test, `"shape law"`, compares them with each level alone.
#'
#' Fixed shapes stay fixed in the larger models. Fixed coefficients of the law are part of what
#' `"stress law"` tests. A test that cannot be made is `NA`, with the reason in `problem`.
#'
#' With [batches][accelife-batches], the larger models keep them, and `"batches"` tests that they do
#' not differ. With [modes][accelife-modes], each has its own tests, in which other failures are
#' survivors. That needs known times, all but a few causes known, and no batches.
#'
#' @section Several fits:
#' The fits are put in order of size, and each is tested against the next. They must be of the same
#' data, and each must be a special case of the next: by its terms, batches and `shapes`, by
#' `fixed`, or by its family, mode by mode. The exponential is a case of the Weibull, the Gompertz
#' and both gammas; it and the Gompertz of the exponentiated Gompertz; the lognormal of the
#' generalised gamma; and any family of its [alt_limited()]. For any other, fit the larger family
#' with `fixed`, as with `q = 1` for the Weibull within the generalised gamma. Where the smaller
#' model puts one coefficient on the larger's bound, as the exponential does with `b = 0`, the
#' p-value is the mean of those on `df` and `df - 1` degrees of freedom.
#'
#' The p-values are large-sample ones, and tend to be too small with few failures at a level.
#'
#' @param object An `alt_fit` by maximum likelihood.
#' @param ... More such fits, or nothing.
#' @param test `character(1)`: `"Chisq"` or `"LRT"`, which are the same, or `"none"` for no
#'   p-values.
#' @param x The result of `anova()`.
#' @return A `data.frame` of class `alt_anova`, with a named row for each `test`: `statistic`, `df`,
#'   `p_value` and `problem`. Its attribute `levels` has each level's own coefficients, and `notes`
#'   what to bear in mind. `print()` shows both. `tidy()` gives `term`, `statistic`, `df`,
#'   `p.value` and `problem`.
#' @seealso [alt_compare()] for models that are not nested.
#' @examples
#' fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor, dist = "weibull")
#' anova(fit)
#' anova(update(fit, dist = "exponential"), fit)
#' @importFrom stats anova
#' @export
anova.alt_fit <- function(object, ..., test = "Chisq") {
  name <- if (is.name(substitute(object))) as.character(substitute(object)) else "fit"
  check_choice(test, c("Chisq", "LRT", "none"), "test")
  others <- list(...)
  if (!all(vapply(others, inherits, NA, "alt_fit"))) {
    abort_input("`anova()` takes fits from `alt_fit()`, and no other argument but `test`.")
  }
  fits <- lapply(unname(c(list(object), others)), function(fit) {
    without_empty_rows(check_at_maximum(check_checkable(check_fit(fit, "object"))))
  })
  test_one <- if (is_compound(fits[[1L]])) test_compound else test_assumptions
  if (is_degradation(fits[[1L]])) test_one <- test_wear_assumptions
  table <- if (length(fits) > 1L) test_nested_fits(fits) else test_one(fits[[1L]], name)
  if (test == "none") table$p_value <- NULL
  table
}

#' @rdname anova.alt_fit
#' @method tidy alt_anova
#' @export
tidy.alt_anova <- function(x, ...) {
  warn_of_dots(...)
  table <- new_table(.subset(x, TRUE), nrow(x))
  names(table) <- sub("^test$", "term", sub("^p_value$", "p.value", names(table)))
  table
}

#' Refuse a fit whose log-likelihood is not meant to be the greatest
#' @param fit An `alt_fit`.
#' @noRd
check_at_maximum <- function(fit) {
  remedy <- if (fit$method != "mle") {
    paste0(
      "Refit with `update(fit, method = \"mle\")`",
      if (!is_degradation(fit)) ", or use `alt_gof()`", "."
    )
  } else if (!is.null(fit$options$gridded)) {
    "A grid only comes near it: refit with `update(fit, control = alt_control())`."
  } else if (!fit$converged) {
    "The fit did not converge: refit with a larger `max_iter` in `alt_control()`."
  }
  if (!is.null(remedy)) {
    abort_input("A likelihood-ratio test needs the maximum of the likelihood. ", remedy)
  }
  fit
}

#' A test that cannot be made
#' @param ... `character(1)` pieces of the reason.
#' @noRd
no_test <- function(...) {
  list(statistic = NA_real_, df = NA_real_, p_value = NA_real_, problem = paste0(...))
}

#' The maximum of a likelihood
#' @param fit An `alt_fit`, or `NULL` if there is no estimate.
#' @param lack `character(1)`: the problem in that case.
#' @return A `list` of `loglik`, `df`, `at_bound` and, if it is not the maximum, `problem`.
#' @noRd
maximum_of <- function(fit, lack) {
  if (is.null(fit)) {
    return(list(problem = lack))
  }
  problem <- if (!fit$converged) {
    "the search did not converge"
  } else if (isTRUE(fit$limit_fits_better)) {
    "a limit of the family fits better than any member"
  }
  list(loglik = fit$loglik, df = sum(is_free(fit)), at_bound = fit$at_bound, problem = problem)
}

#' Test one model within another
#' @param small,large Results of [maximum_of()].
#' @param on_edge `logical(1)`: does `small` put one coefficient on a bound of `large`? The
#'   statistic then follows an even mixture of two chi-squares (Self and Liang, 1987).
#' @noRd
ratio_test <- function(small, large, on_edge = FALSE) {
  if (!is.null(problem <- small$problem %||% large$problem)) {
    return(no_test("A model has no maximum of its likelihood: ", problem, "."))
  }
  statistic <- 2 * (large$loglik - small$loglik)
  if (statistic < -1e-6 - 1e-10 * abs(small$loglik)) {
    return(no_test("The larger model fits worse, so its search found only a local optimum."))
  }
  df <- as.double(large$df - small$df)
  statistic <- max(statistic, 0)
  tails <- stats::pchisq(statistic, df - c(0, on_edge), lower.tail = FALSE)
  list(statistic = statistic, df = df, p_value = mean(tails), problem = NA_character_)
}

#' Gather tests into the result of `anova()`
#' @param tests A named `list` of results of [ratio_test()] or [no_test()].
#' @param ... Attributes: `models` or `levels`, and `notes`.
#' @noRd
new_anova <- function(tests, ...) {
  table <- new_table(c(list(test = names(tests)), stack_tables(tests)))
  structure(table, row.names = names(tests), ..., class = c("alt_anova", "data.frame"))
}

#' The note that an estimate is on a bound, if one is
#' @param maxima A `list` of results of [maximum_of()].
#' @noRd
bound_caveat <- function(maxima) {
  if (any(vapply(maxima, function(maximum) isTRUE(maximum$at_bound), NA))) {
    "An estimate lies on a bound, where the chi-square distribution is only a rough guide."
  }
}

#' @export
print.alt_anova <- function(x, digits = 4L, ...) {
  warn_of_dots(..., .harmless = printing_arguments)
  table <- as.data.frame(x)
  writeLines(c("Likelihood-ratio tests", attr(x, "models"), ""))
  print(table[setdiff(names(table), c("test", "problem"))], digits = digits)
  if (!is.null(attr(x, "levels"))) {
    cat("\nEach level alone:\n")
    print(attr(x, "levels"), digits = digits, row.names = FALSE)
  }
  reasons <- paste0("No test of ", quoted(row.names(table)), ". ", table$problem)
  print_notes(c(reasons[!is.na(table$problem)], attr(x, "notes")))
  invisible(x)
}

# Priors. A *statement* is one of the user's formulas as plain data: the `name` of a coefficient,
# a `kind` and its two `values`. A *prior* is what a coefficient gets: a `kind` and `values` as the
# core takes them, and the statement that it was `stated` by, if any.

# For each word: its arguments, the stem of R's functions, its rule in words, and that rule.
prior_words <- list(
  normal = list(c("mean", "sd"), "norm", "`sd` above 0", function(x) x[2L] > 0),
  lognormal = list(c("meanlog", "sdlog"), "lnorm", "`sdlog` above 0", function(x) x[2L] > 0),
  gamma = list(c("shape", "rate"), "gamma", "both above 0", function(x) all(x > 0)),
  beta = list(c("a", "b"), "beta", "both above 0", function(x) all(x > 0)),
  uniform = list(c("min", "max"), "unif", "`min` below `max`", function(x) x[1L] < x[2L]),
  between = list(c("low", "high"), NA, "`low` below `high`", function(x) x[1L] < x[2L])
)

#' Read the user's `prior`
#' @param prior Any object.
#' @param methods `character`: the estimators that it is given to.
#' @return A `list` of statements.
#' @noRd
read_statements <- function(prior, methods = "bayes") {
  prior <- as_input_error("`prior` cannot be evaluated", prior)
  check_needs_bayes(list(prior = prior), methods)
  if (inherits(prior, "formula")) prior <- list(prior)
  if (!is.null(prior) && (!is.list(prior) || !all(vapply(prior, is_two_sided, NA)))) {
    abort_input(
      "`prior` must be a list of formulas, each with a coefficient on its left: ",
      "`list(c ~ normal(0.7, 0.05), shape ~ gamma(4, 2))`."
    )
  }
  lapply(unname(prior), read_statement)
}

#' Read one of its formulas
#' @param formula A two-sided `formula`.
#' @noRd
read_statement <- function(formula) {
  left <- formula[[2L]]
  right <- formula[[3L]]
  name <- if (is.call(left)) deparse1(left, backtick = FALSE) else as.character(left)
  kind <- if (is.call(right) && is.name(right[[1L]])) as.character(right[[1L]]) else ""
  what <- paste("The prior for", code(name))
  if (!kind %in% names(prior_words)) {
    abort_input(
      what, " must be ", enumerate(code(paste0(names(prior_words), "()")), "or"),
      ". A known value goes in `fixed`."
    )
  }
  word <- prior_words[[kind]]
  usage <- code(paste0(kind, "(", toString(word[[1L]]), ")"))
  template <- as.function(c(stats::setNames(list(NULL, NULL), word[[1L]]), list(NULL)))
  values <- as_input_error(paste(what, "cannot be read as", usage), {
    lapply(as.list(match.call(template, right))[word[[1L]]], eval, environment(formula))
  })
  is_number <- function(x) is.numeric(x) && length(x) == 1L && is.finite(x)
  values <- if (all(vapply(values, is_number, NA))) as.double(values)
  if (is.null(values) || !word[[4L]](values)) {
    abort_input(what, " must be ", usage, ", with two finite numbers and ", word[[3L]], ".")
  }
  list(name = name, kind = kind, values = values)
}

#' Statements as a call that gives them again, or `NULL` if there are none
#' @param statements A `list` of them.
#' @noRd
statements_call <- function(statements) {
  formulas <- lapply(statements, function(one) {
    call("~", as.name(one$name), as.call(c(as.name(one$kind), as.list(one$values))))
  })
  if (length(formulas) > 0L) as.call(c(quote(list), formulas))
}

#' The coefficients that statements name
#' @inheritParams statements_call
#' @noRd
stated_names <- function(statements) vapply(statements, `[[`, "", "name")

#' Of statements that are meant for several models, those about one model's coefficients
#' @inheritParams statements_call
#' @param about The result of [about_coefficients()].
#' @noRd
own_statements <- function(statements, about) {
  statements[stated_names(statements) %in% c(about$names, about$full)]
}

#' The prior of each of a model's coefficients
#' @inheritParams own_statements
#' @param model An `alt_model`.
#' @param limits The result of [coefficient_limits()].
#' @noRd
priors_of <- function(statements, model, about, limits) {
  positions <- match_coefficients(stated_names(statements), about, "prior")
  if (anyDuplicated(positions) > 0L) abort_input("`prior` names a coefficient twice.")
  needs <- core_needs_prior(model$form)
  # The 0 below a positive coefficient is no bound that anyone chose. To be uniform where a stress
  # is 0 would tilt the slopes, however loose the bounds.
  uniform <- is.finite(limits$upper - limits$lower) & limits$lower < limits$upper &
    (needs | ((limits$lower > 0 | !about$logged) & !are_multiplied(model, about)))
  lapply(seq_along(about$names), function(i) {
    ends <- c(limits$lower[i], limits$upper[i])
    if (i %in% positions) {
      positive <- about$logged[i] || about$deviation[i]
      return(stated_prior(statements[[match(i, positions)]], positive, ends))
    }
    if (uniform[i]) list(kind = "uniform", values = ends) else flat_prior
  })
}

flat_prior <- list(kind = "flat", values = numeric())

#' Which coefficients are intercepts that a stress multiplies?
#' @inheritParams priors_of
#' @noRd
are_multiplied <- function(model, about) {
  if (is_compound(model)) {
    own <- each_mode(model, function(mode) are_multiplied(mode, about_coefficients(mode)))
    return(c(unlist(own, use.names = FALSE), if (has_batches(model)) FALSE))
  }
  parameters <- c(
    if (moves_rate(model$law) && !model$law$linear) "eta", names(model$law[["shapes"]]),
    if (scales_shape(model)) family_in(model)$timed_shapes
  )
  about$role == "intercept" & about$parameter %in% parameters
}

#' The prior that a statement gives
#' @param statement A statement.
#' @param logged `logical(1)`: is the coefficient positive, with `between()` on its logarithm?
#' @param ends `numeric(2)`: its bounds.
#' @noRd
stated_prior <- function(statement, logged, ends) {
  name <- code(statement$name)
  if (ends[1L] == ends[2L]) abort_input(name, " is `fixed` and has a prior. Leave one of them out.")
  prior <- c(statement[c("kind", "values")], list(stated = statement))
  if (prior$kind == "between") {
    if (logged && prior$values[1L] <= 0) {
      abort_input(name, " is positive, so `between()` needs a `low` above 0. Or use `uniform()`.")
    }
    links <- if (logged) log(prior$values) else prior$values
    prior$kind <- if (logged) "lognormal" else "normal"
    prior$values <- c(sum(links / 2), diff(links / 2) / stats::qnorm(0.975))
  }
  if (!isTRUE(prior_mass(prior, ends) > 1e-9)) {
    abort_input(
      "The prior for ", name, " lies outside its bounds, ", enumerate(format_number(ends)),
      ". Change it, or `lower` and `upper`."
    )
  }
  prior
}

#' One of R's functions for a proper prior, without regard to the coefficient's bounds
#' @param prior A prior.
#' @param letter `character(1)`: `"d"`, `"p"` or `"q"`.
#' @param x `numeric`.
#' @param ... Its further arguments.
#' @noRd
prior_at <- function(prior, letter, x, ...) {
  own <- getExportedValue("stats", paste0(letter, prior_words[[prior$kind]][[2L]]))
  own(x, prior$values[1L], prior$values[2L], ...)
}

#' The share of a proper prior that lies within bounds
#' @inheritParams prior_at
#' @inheritParams stated_prior
#' @noRd
prior_mass <- function(prior, ends) diff(prior_at(prior, "p", ends))

#' The distribution function and the quantiles of a fit's proper prior, as its bounds cut it
#' @param fit An `alt_bayes`.
#' @param i `integer(1)`: the coefficient's position.
#' @return A `list` of the `function`s `cdf` and `quantile`.
#' @noRd
bounded_prior <- function(fit, i) {
  prior <- fit$options$priors[[i]]
  cut <- prior_at(prior, "p", c(fit$limits$lower[i], fit$limits$upper[i]))
  list(
    cdf = function(x) pmin(pmax((prior_at(prior, "p", x) - cut[1L]) / diff(cut), 0), 1),
    quantile = function(p) prior_at(prior, "q", cut[1L] + p * diff(cut))
  )
}

#' The positions of the coefficients whose priors the user stated
#' @inheritParams bounded_prior
#' @noRd
stated_positions <- function(fit) which(lengths(lapply(fit$options$priors, `[[`, "stated")) > 0L)

#' A fit's priors in words
#' @inheritParams bounded_prior
#' @return A `data.frame` of `term`, `prior` and `default`, for the free coefficients.
#' @noRd
prior_table <- function(fit) {
  about <- about_coefficients(fit)
  free <- which(is_free(fit))
  words <- vapply(free, function(i) {
    prior <- fit$options$priors[[i]]
    ends <- c(fit$limits$lower[i], fit$limits$upper[i])
    if (prior$kind == "flat") {
      cut <- ends != c(if (about$logged[i]) 0 else -Inf, Inf)
      return(paste0(flat_words(fit, about, i), range_words(ends, cut)))
    }
    shown <- prior$stated %||% prior
    cut <- abs(prior_at(prior, "p", ends) - 0:1) > 1e-3
    paste0(shown$kind, "(", toString(format_number(shown$values, 6L)), ")", range_words(ends, cut))
  }, "")
  new_table(list(
    term = about$names[free], prior = words, default = !free %in% stated_positions(fit)
  ))
}

#' Each row of that table as a phrase
#' @param priors The result of [prior_table()].
#' @noRd
describe_priors <- function(priors) paste0(priors$prior, ifelse(priors$default, " (default)", ""))

#' What a flat prior is flat in
#' @inheritParams bounded_prior
#' @inheritParams own_statements
#' @noRd
flat_words <- function(fit, about, i) {
  if (about$parameter[i] == "eta" && one_mode(fit, about$mode[i])$law$linear) {
    intercept <- about$role[i] == "intercept"
    return(if (intercept) "flat in the log of the central rate" else "flat over the central rate")
  }
  if (about$logged[i]) {
    return("flat in its logarithm")
  }
  if (are_multiplied(fit, about)[i]) "flat at the central stress" else "flat"
}

#' The bounds that cut a prior, as the end of a phrase
#' @inheritParams stated_prior
#' @param cut `logical(2)`.
#' @noRd
range_words <- function(ends, cut) {
  if (any(cut)) paste(",", enumerate(paste(c("above", "below"), format_number(ends))[cut]))
}

# The posterior of R, and what it shares with the F intervals.

bayes_computations <- c(
  exact = "quadrature", lindley = "Lindley's approximation", mc = "Monte Carlo",
  mh = "Metropolis-Hastings"
)

#' Check the settings of `method = "bayes"`
#' @param settings The other settings: see [strength_settings()].
#' @inheritParams stress_strength
#' @noRd
bayes_settings <- function(settings, prior, compute, draws, seed) {
  check_proportional(settings, "`method = \"bayes\"`")
  if (length(settings$lower) > 0L) {
    abort_input("`method = \"bayes\"` keeps `b` above 0 and takes no `lower`. Leave it out.")
  }
  prior <- read_prior(prior)
  check_choice(compute, names(bayes_computations), "compute")
  needing <- c(
    if (prior$kind == "empirical") "`prior = \"empirical\"`",
    if (compute == "lindley") "`compute = \"lindley\"`"
  )
  if (is.null(settings$b) && settings$families[1L] == "gompertz" && length(needing) > 0L) {
    abort_input(needing[1L], " needs a known `b`. Give a number, or `b = \"plug-in\"`.")
  }
  draws <- check_count(draws, "draws", least = 2)
  check_limit(draws, "draws", "Use fewer, or `compute = \"exact\"`.")
  seed <- if (compute %in% c("mc", "mh") || !is.null(seed)) resolve_seed(seed) else 0
  list(prior = prior, compute = compute, draws = draws, seed = seed)
}

#' Check a prior
#' @param prior Any object.
#' @return A `list` of `kind`, and of `shape` and `rate` with two numbers each.
#' @noRd
read_prior <- function(prior) {
  if (identical(prior, "jeffreys") || identical(prior, "empirical")) {
    return(list(kind = prior, shape = c(0, 0), rate = c(0, 0)))
  }
  if (!is.list(prior) || !identical(sort(names(prior)), c("rate", "shape")) ||
    !all(lengths(prior) %in% 1:2)) {
    abort_input(
      "`prior` must be \"jeffreys\", \"empirical\" or `list(shape =, rate =)`, with one value ",
      "each or two (strength, stress)."
    )
  }
  part <- function(name, most) {
    values <- prior[[name]]
    if (setequal(names(values), side_names)) values <- values[side_names]
    valid <- function(x) x > 0 & x <= most
    wanted <- paste("above 0 and at most", most)
    rep_len(check_numbers(values, paste0("prior$", name), valid, wanted, single = FALSE), 2L)
  }
  list(kind = "gamma", shape = part("shape", 1e12), rate = part("rate", 1e300))
}

#' Refuse a method that needs `R = a2 / (a1 + a2)`, where that does not hold
#' @param settings The result of [strength_settings()].
#' @param what `character(1)`: the method.
#' @param b `numeric(1)`: the least value of `b` that matters, if it is not a known one.
#' @noRd
check_proportional <- function(settings, what, b = 0) {
  remedy <- "Use maximum likelihood, with \"wald\" or \"bootstrap\" bounds."
  if (!settings$joint) {
    abort_input(what, " needs two Gompertz or two exponential samples. ", remedy)
  }
  if (min(b, if (is.numeric(settings$b)) settings$b) < 0) {
    abort_input(what, " needs `b >= 0`, so that every unit fails in the end. ", remedy)
  }
}

#' Refuse censoring under which a rate's likelihood is not a gamma density
#' @param tests A `list` of tests.
#' @inheritParams check_proportional
#' @noRd
check_conjugate <- function(tests, what) {
  for (test in tests) {
    if (any(test$response$status > 1L)) abort_inexact(what, unranked_censoring(test$response))
  }
}

#' Refuse failures whose times are not known
#' @param censoring `character(1)`: the kind of censoring.
#' @inheritParams check_proportional
#' @noRd
abort_inexact <- function(what, censoring) {
  abort_input(
    what, " has no definition under ", censoring, ". Use maximum likelihood, with \"wald\" or ",
    "\"bootstrap\" bounds."
  )
}

#' Add the posterior of `R`
#' @param x A `stress_strength` with its fit.
#' @noRd
with_posterior <- function(x) {
  request <- strength_request(x$settings, "none")
  found <- within_memory(core_strength(strength_sources(x, sample = TRUE), x$settings, request))
  posterior <- found$posterior %||% abort_no_estimate(
    "No estimate exists: the posterior of `b` is too wide to integrate. Give `b` a value."
  )
  if (is.na(found$estimate)) {
    abort_no_estimate(
      "Lindley's approximation leaves the range from 0 to 1, since the prior outweighs the data. ",
      "Use `compute = \"exact\"`."
    )
  }
  x$coefficients <- c(R = found$estimate)
  x$p_fail <- posterior$p_fail
  x$posterior <- list(
    median = posterior$median, sd = found$se,
    density = new_table(list(
      R = stats::plogis(posterior$logit),
      density = posterior$density / stats::dlogis(posterior$logit)
    ))
  )
  if (length(posterior$draws) > 0L) {
    x$posterior <- c(x$posterior, list(
      draws = stats::plogis(posterior$draws), ess = posterior$ess,
      mcse = found$se / sqrt(posterior$ess), acceptance = posterior$acceptance
    ))
  }
  x
}

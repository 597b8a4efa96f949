#' Stress-strength reliability
#'
#' Estimates `R`, the chance that a strength exceeds an independent stress, from two samples,
#' models or fits. The samples may have any censoring that [alt_fit()] takes.
#'
#' @section The model:
#' Two Gompertz samples share `b`. With rates `a1` (strength) and `a2` (stress),
#' `R = a2 / (a1 + a2)`, as it is for two exponential samples. To give each its own `b`, fit them
#' with [alt_fit()] and pass the fits.
#'
#' Otherwise each sample is fitted by itself, and `R` and `1 - R` are integrated adaptively, each to
#' about ten digits however small it is. Under a negative `b` some units never fail. Where both the
#' strength and the stress are infinite, the strength does not exceed the stress.
#'
#' Two fits are taken to be independent. One fit given on both sides, at two conditions, carries the
#' covariance between them. A model from [alt_model()] has no uncertainty.
#'
#' @section Bayes:
#' `method = "bayes"` takes two Gompertz or two exponential samples without left or interval
#' censoring, and gives the posterior mean. A sample with `r` failures has the total
#' `B = sum((exp(b t) - 1) / b)` over all its units, less the same at their times of entry.
#'
#' | `prior` | Prior of each rate | Posterior, given `b` |
#' |---|---|---|
#' | `"jeffreys"` | `1 / a` | Gamma(`r`, `B`) |
#' | `"empirical"` | Gamma(1, `B / r`) | Gamma(`1 + r`, `B + B / r`) |
#' | `list(shape =, rate =)` | Gamma(`shape`, `rate`) | Gamma(`shape + r`, `B + rate`) |
#'
#' With `b = NULL`, `b` is integrated out under a flat prior above 0. `"empirical"` and `"lindley"`
#' need `b` known or `"plug-in"`. Quadrature leaves out about 1e-20 of the posterior, so judge a
#' smaller chance of failure by its bounds, not by its mean.
#'
#' | `compute` | Method |
#' |---|---|
#' | `"exact"` | quadrature |
#' | `"lindley"` | Lindley's approximation to the mean; the rest is by quadrature |
#' | `"mc"` | independent draws |
#' | `"mh"` | a random-walk Metropolis-Hastings chain, after a burn-in of 1,000 steps |
#'
#' @param strength,stress Each a sample (`numeric` or [survival::Surv()]), an `alt_fit` or an
#'   `alt_model`. With a formula, `strength` is the level of the grouping variable that is the
#'   strength.
#' @param dist `character`, an `alt_family` or a `list`: the samples' family, as in [alt_fit()], or
#'   two: the strength's and the stress's.
#' @param b The common `b` of two Gompertz samples: `NULL` to estimate it and carry its uncertainty,
#'   a known `numeric(1)`, or `"plug-in"` to estimate it and then treat it as known, as Karimi
#'   Ezmareh and Yari (2022) do. That makes intervals too short: see [stress_strength_study()].
#' @param method `character(1)`: `"mle"` or `"bayes"`.
#' @param prior `character(1)`, or a `list` of `shape` and `rate`, each one number or two (strength,
#'   stress). See Bayes.
#' @param compute `character(1)`: see Bayes.
#' @param draws `numeric(1)`: the number of draws for `"mc"` and `"mh"`.
#' @param seed `numeric(1)`, or `NULL` to take one from R's generator.
#' @param at For models or fits with stresses, the constant conditions at which to compare them: a
#'   `data.frame` with one row for both, or two (strength, stress); or
#'   `list(strength =, stress =)` with a row in each.
#' @param lower A named `numeric` vector or `NULL`: lower bounds of the samples' shapes.
#'   `lower = c(b = -Inf)` allows a falling Gompertz hazard.
#' @param formula A `formula` with any left side of [alt_fit()], and on its right a grouping
#'   variable with two levels.
#' @param ... With a formula, the arguments from `b` to `lower`.
#' @inheritParams alt_fit
#' @return An object of class `stress_strength`, with the [methods][stress_strength-methods] of a
#'   fit. It is plain data, and its elements include:
#'   * `p_fail`: `1 - R`, computed directly so that a tiny one keeps its digits.
#'   * `models` and `at`: for `strength` and for `stress`, the model or fit and its conditions, as
#'     [predict()][predict.alt_model] takes them.
#'   * `posterior`, for Bayes: the `median` and `sd` of `R`; `density`, a `data.frame` of `R` and
#'     `density`; and after sampling the `draws` of `R`, their effective sample size `ess`, the
#'     Monte Carlo error `mcse` of their mean, and the chain's `acceptance` rate.
#' @references Karimi Ezmareh, Z. and Yari, G. (2022). Statistical inference of stress-strength
#'   reliability of Gompertz distribution under type II censoring. *Advances in Mathematical
#'   Physics*, 2022, 2129677. \doi{10.1155/2022/2129677}
#' @examples
#' fit <- stress_strength(time ~ stress_amplitude, steel, strength = 35.5, dist = "gompertz")
#' summary(fit)
#'
#' lives <- split(steel$time, steel$stress_amplitude)
#' bayes <- stress_strength(lives[["35.5"]], lives[["35"]], "gompertz", method = "bayes")
#' confint(bayes, method = "hpd")
#'
#' stress_strength(
#'   alt_model(~1, "weibull", coef = c(a = 1 / 900, shape = 25)),
#'   alt_model(~1, "lognormal", coef = c(a = 1 / 300, sigma = 0.1))
#' )$p_fail
#' @export
stress_strength <- function(...) {
  # `strength` may name a level, so it is the formula or the first unnamed argument that decides.
  named <- ...names() %||% character(...length())
  first <- c(which(named == "formula"), which(named %in% c(NA, "")), which(named != "dist"))[1L]
  UseMethod("stress_strength", if (!is.na(first)) ...elt(first))
}

#' @rdname stress_strength
#' @export
stress_strength.default <- function(strength, stress, dist, b = NULL, method = "mle",
                                    prior = "jeffreys", compute = "exact", draws = 10000,
                                    seed = NULL, at = NULL, lower = NULL, ...) {
  check_no_dots(...)
  if (missing(strength) || missing(stress)) {
    abort_input("Give `strength` and `stress`: two samples, models or fits. Or give a formula.")
  }
  sides <- Map(read_side, list(strength = strength, stress = stress), side_names)
  sampled <- !vapply(sides, inherits, NA, "alt_model")
  dists <- side_dists(if (!missing(dist)) dist, sampled)
  settings <- strength_settings(dists, b, method, prior, compute, draws, seed, lower)
  if (settings$method == "bayes") check_conjugate(sides, "`method = \"bayes\"`")
  at <- if (settings$joint && is.null(at)) joint_conditions else side_conditions(sides, at)
  result <- c(
    list(format = format_version, settings = settings, at = at),
    if (settings$joint) fit_jointly(sides, settings) else fit_apart(sides, settings)
  )
  class(result) <- "stress_strength"
  result <- if (settings$method == "bayes") with_posterior(result) else with_estimates(result)
  raise_notes(result$notes)
  sealed(result)
}

#' @rdname stress_strength
#' @export
stress_strength.formula <- function(formula, data, strength, dist, ..., weights, subset,
                                    na.action) { # nolint: object_name_linter. The name is base R's.
  call <- match.call()
  data <- if (!missing(data)) check_data(data)
  test <- read_grouped_test(
    formula, data, call[["weights"]], call[["subset"]], if (!missing(na.action)) na.action,
    parent.frame()
  )
  sides <- split_by_group(test, if (!missing(strength)) strength, deparse1(formula[[3L]]))
  grouping <- .subset(data, intersect(all.vars(formula[[3L]]), names(data)))
  check_life_is_no_stress(formula[[2L]], test$response, grouping, data, environment(formula))
  unused <- unused_column_notes(test, data, plain_call(call, formula))
  raise_notes(unused)
  result <- stress_strength.default(sides[[1L]], sides[[2L]], if (!missing(dist)) dist, ...)
  result$groups <- vapply(sides, `[[`, "", "group")
  result$omitted <- test$omitted
  result$notes <- c(unused, result$notes)
  sealed(result)
}

side_names <- c("strength", "stress")

#' The family to fit to each side
#' @param dist The user's choice, or `NULL`.
#' @param sampled `logical(2)`: which sides are samples.
#' @return A `list` of two dists, with `NULL` for a model or a fit.
#' @noRd
side_dists <- function(dist, sampled) {
  dists <- list_of_dists(dist)
  if (!any(sampled) && !is.null(dist)) {
    abort_input("Models and fits have their own families. Leave `dist` out.")
  }
  if (length(dists) != 2L) dists <- rep(if (length(dists) == 1L) dists else list(dist), 2L)
  lapply(1:2, function(i) if (sampled[i]) as_dist(family_of(dists[[i]])))
}

#' The dist that is fitted to one side
#' @param settings The result of [strength_settings()].
#' @param k `integer(1)`: the side.
#' @noRd
side_dist <- function(settings, k) settings[["dists"]][[k]] %||% settings$families[k]

#' Check how `R` is to be estimated
#' @param dists The result of [side_dists()].
#' @inheritParams stress_strength
#' @noRd
strength_settings <- function(dists, b, method, prior, compute, draws, seed, lower) {
  fitted <- lapply(dists, function(dist) if (!is.null(dist)) family_of(dist))
  families <- vapply(fitted, function(family) family$name %||% NA_character_, "")
  joint <- is.character(dists[[1L]]) && identical(dists[[1L]], dists[[2L]]) &&
    families[1L] %in% c("gompertz", "exponential")
  check_common_b(b, joint && families[1L] == "gompertz")
  check_strength_lower(lower, unlist(lapply(fitted, `[[`, "shapes")))
  settings <- list(
    families = families, joint = joint, b = b, plug_in = identical(b, "plug-in"), lower = lower,
    method = check_choice(method, c("mle", "bayes"), "method")
  )
  if (any(vapply(dists, is.list, NA))) settings$dists <- dists
  if (method == "bayes") {
    return(c(settings, bayes_settings(settings, prior, compute, draws, seed)))
  }
  force_choice(compute, names(bayes_computations), "compute")
  if (!identical(prior, "jeffreys") || !identical(compute, "exact")) {
    abort_input("`prior` and `compute` go with `method = \"bayes\"`. Add it, or leave them out.")
  }
  settings
}

#' Check `lower`
#' @param lower Any object.
#' @param shapes `character`: those of the samples' families.
#' @noRd
check_strength_lower <- function(lower, shapes) {
  if (length(lower) > 0L && (is.null(names(lower)) || !all(names(lower) %in% shapes))) {
    abort_input("`lower` must name shapes of the samples' families, as in `c(b = -Inf)`.")
  }
}

#' Check `b`
#' @param b Any object.
#' @param shared `logical(1)`: are there two Gompertz samples?
#' @noRd
check_common_b <- function(b, shared) {
  if (!is.null(b) && !shared) {
    abort_input("`b` is the common shape of two Gompertz samples. Leave it out here.")
  }
  if (!is.null(b) && !identical(b, "plug-in")) {
    check_numbers(b, "b", is.finite, "that is finite, NULL or \"plug-in\"")
  }
}

#' The sources of an estimate, as src/bind_strength.cpp takes them
#' @param x A `stress_strength`.
#' @param sample,design `logical(1)`: are the fits' samples wanted, and their designs?
#' @noRd
strength_sources <- function(x, sample = FALSE, design = FALSE) {
  lapply(if (x$shared) 1L else 1:2, function(k) {
    model <- check_model(x$models[[k]], side_names[k])
    at <- if (x$shared) rbind(x$at[[1L]], x$at[[2L]]) else x$at[[k]]
    known <- !inherits(model, "alt_fit")
    if (!known && (sample || design)) model <- with_sample(model, test_levels(model$test), design)
    if (!design) model$posterior <- NULL # estimates are those of the one model that `coef()` gives
    as_source(model, at, x$settings$joint, x$shared, known)
  })
}

#' Add to a model what the core needs to compare it
#' @param model An `alt_model`.
#' @param at A `data.frame` of its conditions.
#' @param joint `logical(1)`: is it the joint fit of two samples?
#' @param shared `logical(1)`: is it on both sides?
#' @param known `logical(1)`: is it free of uncertainty?
#' @noRd
as_source <- function(model, at, joint, shared, known = FALSE) {
  model$conditions <- stress_histories(model$law, at, 1L + shared)
  model$known <- known
  about <- about_coefficients(model)
  all <- seq_along(about$names)
  model$terms <- if (joint) {
    list(quantities("eta", 1:2), quantities("coefficient", all[about$parameter != "eta"]))
  } else {
    list(quantities("coefficient", if (known) integer() else all))
  }
  model
}

#' The names of `R` and of the terms that the core reports after it
#' @param sources A `list` of results of [as_source()].
#' @param joint `logical(1)`: is there a joint fit of two samples?
#' @noRd
strength_terms <- function(sources, joint) {
  names <- lapply(sources, function(model) if (!model$known) about_coefficients(model)$names)
  if (length(sources) == 2L) names <- Map(sprintf, "%s%d", lapply(names, as.character), 1:2)
  c("R", if (joint) c("a1", "a2", names[[1L]][-(1:2)]) else unlist(names, use.names = FALSE))
}

#' Add the estimates of `R` and of the coefficients
#' @param x A `stress_strength` with its fits.
#' @noRd
with_estimates <- function(x) {
  sources <- strength_sources(x)
  logit <- check_logit(core_strength_logit(sources), sources)
  found <- core_strength(sources, x$settings, strength_request(x$settings, "none"))
  x$coefficients <- stats::setNames(found$estimate, strength_terms(sources, x$settings$joint))
  if (is.numeric(x$settings$b)) x$coefficients[["b"]] <- x$settings$b
  x$p_fail <- stats::plogis(-logit)
  x
}

#' Say why there is no `R`, if there is none
#' @param logit `numeric(1)`: the core's logit of `R`.
#' @param sources A `list` of results of [as_source()].
#' @noRd
check_logit <- function(logit, sources) {
  if (!is.na(logit)) {
    return(logit)
  }
  for (model in sources) {
    rates <- quantities("eta", seq_len(model$conditions$rows))
    if (anyNA(point_estimates(model, model$conditions, rates))) {
      why <- range_fault(model)
      abort_input(why$fault, " at these conditions. Change them. ", why$remedy)
    }
  }
  abort_no_estimate(
    "R cannot be computed: the two distributions are too wide or too narrow for the range and the ",
    "digits of a number. Check their shapes."
  )
}

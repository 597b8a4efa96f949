# The refusal of an improper posterior, with a prior that would mend it.

#' Refuse flat priors on coefficients whose likelihood levels off whatever the data are
#' @inheritParams abort_improper
#' @noRd
check_priors_given <- function(model, priors, limits, test = NULL) {
  lacking <- which(core_needs_prior(model$form) & are_flat(priors, limits))
  if (length(lacking) > 0L) {
    reason <- "in this model the likelihood levels off, whatever the data are"
    abort_improper(lacking, reason, model, priors, limits, test)
  }
}

#' Which coefficients are free, with a flat prior?
#' @inheritParams abort_improper
#' @noRd
are_flat <- function(priors, limits) {
  vapply(priors, `[[`, "", "kind") == "flat" & limits$lower < limits$upper
}

#' Raise the error for what the core found
#' @inheritParams explain_no_estimate
#' @inheritParams abort_improper
#' @noRd
explain_no_posterior <- function(found, model, priors, limits, test) {
  if (found$problem == "no_distribution") {
    abort_flaw(found$flaw, family_in(one_mode(model, max(found$mode, 1L)))$label)
  }
  raise_notes(temperature_notes(model$law, tested_stress(test), tested = TRUE))
  if (found$culprit == 0) {
    abort_no_estimate(
      "No posterior exists: the data are impossible under the values that `prior`, `fixed`, ",
      "`lower` and `upper` allow. Relax them."
    )
  }
  reason <- switch(found$problem,
    no_failures = "there are no failures",
    collinear = "the tested stresses do not identify it",
    one_sided = "too few levels have failures at known times",
    too_few_points = paste0(
      "there are too few failures at known times",
      if (any(test$response[["entry"]] > 0)) " where a unit was seen from the start"
    ),
    no_scatter = "the model can pass through every failure, which leaves no scatter",
    shape_unseen = if (found$row > 0) {
      "it rests on stresses at which nothing failed"
    } else {
      "the units at each stress were all examined at the same time"
    },
    "the data do not identify it, as the likelihood levels off"
  )
  if (is_degradation(model) && found$problem != "collinear") {
    reason <- "the readings do not identify it, as the likelihood levels off"
  }
  own <- about_coefficients(model)$mode == max(found$mode, 1L)
  lacking <- found$culprit
  if (found$problem == "no_failures") lacking <- which(own & are_flat(priors, limits))
  if (length(model$form) > 1L && found$mode > 0L) {
    reason <- paste0("for the mode ", quoted(mode_names(model)[found$mode]), ", ", reason)
  }
  abort_improper(lacking, reason, model, priors, limits, test)
}

#' Refuse an improper posterior
#' @param lacking `numeric`: the positions of the coefficients that need a prior.
#' @param reason `character(1)`.
#' @param model An `alt_model`.
#' @param priors A `list` with each coefficient's.
#' @param limits The result of [coefficient_limits()].
#' @param test A test, or `NULL` if there are no data yet.
#' @noRd
abort_improper <- function(lacking, reason, model, priors, limits, test) {
  about <- about_coefficients(model)
  names <- about$names[lacking]
  examples <- paste(
    vapply(lapply(names, as.name), deparse1, "", backtick = TRUE), "~",
    example_priors(model, about, priors, limits, test)[lacking]
  )
  classes <- c("accelife_improper_posterior", "accelife_no_estimate", "accelife_bad_input")
  condition <- new_condition(classes, "error", paste0(
    "The posterior is improper without a ", if (!all(are_flat(priors, limits)[lacking])) "firmer ",
    "prior for ", enumerate(code(names), most = 50L), ": ", reason, ". Add what you know to ",
    "`prior`, in a form such as `list(", toString(examples), ")` with your own numbers, or give a ",
    "known value with `fixed`.",
    if (any(are_multiplied(model, about)[lacking])) {
      " An intercept is the value where every factor of the law is 1, not that in the test."
    }
  ))
  condition$coefficients <- names
  stop(condition)
}

#' For each coefficient, the text of a wide prior that has the right order of size
#' @inheritParams abort_improper
#' @param about The result of [about_coefficients()].
#' @noRd
example_priors <- function(model, about, priors, limits, test) {
  if (is_compound(model)) {
    examples <- lapply(seq_along(model$form), function(position) {
      mode <- one_mode(model, position)
      own <- about$mode == position
      seen <- if (!is.null(test)) cause_specific(test, position)
      example_priors(mode, about_coefficients(mode), priors[own], lapply(limits, `[`, own), seen)
    })
    return(c(unlist(examples), if (has_batches(model)) "normal(0, 0.5)"))
  }
  written <- function(word, first, second) {
    numbers <- lapply(list(first, second), function(x) as.character(signif(x, 2L)))
    paste0(word, "(", numbers[[1L]], ", ", numbers[[2L]], ")")
  }
  family <- family_in(model)
  times <- c(test$response$time, test$response$upper)
  times <- times[times > 0 & times < Inf]
  life <- if (length(times) > 0L) stats::median(times) else 1
  timed <- match(about$parameter, c("eta", family$timed_shapes), 0L) * (about$role == "intercept")
  power <- c(0, -1, family$time_powers)[timed + 1L]
  # These are stated where the law's factor is 1, which may be far from any tested stress.
  moved <- power != 0 & are_multiplied(model, about) & (about$names == "a" | scales_shape(model))
  shift <- if (!is.null(test) && any(moved)) log_factor_in_test(model, about, priors, limits, test)
  shift <- moved * (shift %||% 0)
  size <- exp(power * (log(life) + shift))
  doubt <- if (any(about$role == "slope" & limits$lower < limits$upper)) exp(abs(shift) / 2) else 1
  reach <- doubt * ifelse(about$names == "a", 100, 10)
  low <- ifelse(about$logged, size / reach, pmax(-2 * size, limits$lower))
  high <- ifelse(about$logged, size * reach, 2 * size)
  if (identical(model$law$words, "arrhenius")) {
    low[about$names == "c"] <- 0.3
    high[about$names == "c"] <- 1.2
  }
  examples <- written("between", low, high)
  examples[about$names == "threshold"] <- written("uniform", 0, min(times, life))
  if (is_degradation(model)) examples <- wear_priors(examples, about, test)
  # A prior that is even in such an intercept would tilt the slopes.
  ifelse(moved & !about$logged, written("lognormal", round(log(size)), log(reach) / 2), examples)
}

#' The logarithm of the law's factor at a tested stress, with slopes as the priors or `fixed` have
#' them, or else the data
#' @inheritParams example_priors
#' @noRd
log_factor_in_test <- function(model, about, priors, limits, test) {
  slope <- about$role == "slope"
  for (i in which(slope & vapply(priors, `[[`, "", "kind") != "flat")) {
    limits$lower[i] <- limits$upper[i] <- prior_at(priors[[i]], "q", 0.5)
  }
  options <- mle_options(about, limits)
  usual <- if (identical(model$law$words, "arrhenius")) 0.75 else 0
  slopes <- attempt(fit_test(model, test, limits, options, about))$value$coefficients %||%
    ifelse(limits$lower == limits$upper, limits$lower, usual)
  guess <- list(form = model$form, coded = core_code_model(model$form, ifelse(slope, slopes, 0)))
  stresses <- core_sample(model$law, test)$stresses
  point_estimates(guess, stresses, quantities("eta", 1), scale = "link")
}

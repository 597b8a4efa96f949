#' A simulation study of stress-strength estimates
#'
#' Draws pairs of samples from two models and estimates `R` from each as [stress_strength()] does,
#' on all threads. Replicate `i` has as its strength `sim` `i` of `simulate()` with `seed`, and as
#' its stress that with the seed `-1 - seed`.
#'
#' @section Measured coverage:
#' The share of 95% intervals that hold `R`, for two complete Gompertz samples of 10 units with
#' `b = 1` and a strength of rate 1. Each figure is the `coverage` of this function with
#' `reps = 20000` and `seed = 1`, and has a Monte Carlo error of 0.002 to 0.003.
#'
#' | `interval` | `b` | Stress rate 1 (`R` = 1/2) | 2 (`R` = 2/3) | 4 (`R` = 4/5) |
#' |---|---|---|---|---|
#' | `"f"` | `1`, known | 0.950 | 0.950 | 0.950 |
#' | `"f"` | `"plug-in"` | 0.903 | 0.887 | 0.851 |
#' | `"wald"`, the default | `NULL` | 0.925 | 0.930 | 0.937 |
#' | `"wald-plain"` | `"plug-in"` | 0.859 | 0.834 | 0.784 |
#'
#' Plugging `b` in ignores its error, which matters more the further `R` is from 1/2.
#'
#' @param strength,stress Each an `alt_model` with coefficients, or an `alt_fit`: the truth.
#' @param design An [alt_design()] with one level and no steps, which holds for each sample; one
#'   with two levels (strength, stress); or a `list` of two with one level each.
#' @param reps `numeric(1)`: the number of replicates.
#' @param interval `character`: `"none"`, methods of [confint.stress_strength()], or `NULL` for
#'   its default.
#' @param level `numeric`: the confidences. Several intervals or levels see the same samples, and
#'   add the columns `interval` and `level` to the summary.
#' @param dist `character`, an `alt_family` or a `list`: one family to fit, or two. `NULL` means the
#'   models' own.
#' @param boot_reps `numeric(1)`: the size of each bootstrap or calibration.
#' @param ... Unused.
#' @inheritParams stress_strength
#' @inheritParams confint.alt_fit
#' @return An object of class `alt_study`: see [summary.alt_study()]. The terms are `R` and, for
#'   maximum likelihood, the coefficients of [stress_strength()]. These have no bounds under an F
#'   interval, and nor has a `b` that is known or plugged in.
#' @examples
#' strength <- alt_model(~1, "gompertz", coef = c(a = 1, b = 1))
#' stress <- alt_model(~1, "gompertz", coef = c(a = 2, b = 1))
#' design <- alt_design(n = 10)
#' stress_strength_study(strength, stress, design, interval = "f", b = 1, seed = 1)
#' stress_strength_study(strength, stress, design, interval = "f", b = "plug-in", seed = 1)
#' @export
stress_strength_study <- function(strength, stress, design, reps = 1000, interval = NULL,
                                  level = 0.95, seed = NULL, ..., dist = NULL, b = NULL,
                                  method = "mle", prior = "jeffreys", compute = "exact",
                                  draws = 10000, lower = NULL, side = "two", boot_reps = 2000) {
  check_no_dots(...)
  if (missing(strength) || missing(stress) || missing(design)) {
    abort_input("Give the models `strength` and `stress`, and a `design` from `alt_design()`.")
  }
  truths <- Map(strength_truth, list(strength, stress), side_designs(design), side_names)
  dists <- side_dists(dist %||% lapply(truths, dist_in), c(TRUE, TRUE))
  settings <- strength_settings(dists, b, method, prior, compute, draws, 0, lower)
  offered <- strength_intervals_for(settings)
  intervals <- study_intervals(interval %||% offered[1L], level, c(offered, "none"))
  requests <- Map(function(interval, level) {
    strength_request(settings, interval, level, side, boot_reps, 0)
  }, intervals$interval, intervals$level, USE.NAMES = FALSE)
  cohorts <- lapply(truths, function(truth) truth$design$cohorts[[1L]])
  for (request in requests) check_strength_study(settings, request, cohorts)
  forms <- replicate_forms(settings, cohorts)
  terms <- strength_terms(forms, settings$joint)
  true <- strength_true_values(truths, forms, terms, settings$joint)
  if (method == "bayes") terms <- "R"
  reps <- check_reps(reps, length(terms) * length(requests))
  seed <- resolve_seed(seed)

  given <- distinct_intervals(cbind(intervals, request = seq_along(requests)))
  warn_of_idle_levels(intervals, list(given))
  keys <- list(
    truth = 1L, design = 1L, fit_as = 1L, method = method, term = terms, use = NA_real_,
    p = NA_real_, time = NA_real_
  )
  cells <- lapply(seq_len(nrow(given)), function(k) {
    request <- requests[[given$request[k]]]
    found <- within_memory(core_strength_study(
      truths[[1L]], truths[[2L]], forms, settings, request, length(terms), reps, seed
    ))
    labels <- c(keys, if (length(requests) > 1L) take_rows(given[interval_keys], k))
    list(
      keys = lapply(labels, rep_len, length(terms)), true = true[seq_along(terms)],
      replicates = strength_replicates(found, terms, settings)
    )
  })
  new_study(cells, reps, seed, level = level)
}

#' The design of each sample
#' @param design The user's `design`.
#' @return A `list` of two `alt_design`s with one level each.
#' @noRd
side_designs <- function(design) {
  designs <- if (is.list(design) && !is.object(design)) design else list(design)
  if (length(designs) == 2L && setequal(names(designs), side_names)) designs <- designs[side_names]
  levels <- unlist(recursive = FALSE, lapply(unname(designs), function(design) {
    design <- check_design(design)
    lapply(seq_along(design$n), function(i) {
      design$stress <- design$stress[i, , drop = FALSE]
      design[c("n", "censoring")] <- list(design$n[i], design$censoring[i])
      design
    })
  }))
  if (!length(levels) %in% 1:2) {
    abort_input(
      "`design` has ", length(levels), " levels in all. Give one for both samples, or two ",
      "(strength, stress)."
    )
  }
  rep_len(levels, 2L)
}

#' A true model with its design, as a known source
#' @param model Any object.
#' @param design An `alt_design` with one level.
#' @param name `character(1)`: `"strength"` or `"stress"`.
#' @noRd
strength_truth <- function(model, design, name) {
  model <- check_has_failures(check_model(model, name), "no rate to simulate from")
  check_plain(model, "Stress against strength")
  model <- model[c("dist", "law", "form", "coded", "coefficients")]
  model$design <- core_design(model, design)
  if (!is.null(model$design$stresses$first)) {
    abort_input(
      "The ", name, " must be tested at constant stress. Leave out `steps` and ",
      "`accelerated(after =)`."
    )
  }
  cohort <- model$design$cohorts[[1L]]
  check_limit(failure_limits(cohort)[2L], "simulated rows in each sample", "Use fewer units.")
  c(model, list(conditions = model$design$stresses, known = TRUE, terms = list()))
}

#' Refuse a method that has no definition for the families or the designs
#' @param settings The result of [strength_settings()].
#' @param request The result of [strength_request()].
#' @param cohorts A `list` of two results of [core_cohort()].
#' @noRd
check_strength_study <- function(settings, request, cohorts) {
  check_reps_resolve(request, "boot_reps")
  if (settings$method == "mle" && request$exact == "none") {
    return(invisible())
  }
  what <- "`method = \"bayes\"`"
  if (settings$method == "mle") what <- paste("The", quoted(request$exact), "interval")
  check_proportional(settings, what, min(settings$lower, 0))
  if (any(lengths(lapply(cohorts, `[[`, "inspections")) > 0L)) {
    abort_inexact(what, "interval censoring")
  }
}

#' The forms that each replicate is fitted with, as sources with designs for a bootstrap
#' @inheritParams check_strength_study
#' @noRd
replicate_forms <- function(settings, cohorts) {
  joint <- settings$joint
  at <- if (joint) do.call(rbind, joint_conditions) else data.frame()
  lapply(if (joint) 1L else 1:2, function(k) {
    form <- as_source(strength_form(side_dist(settings, k), settings), at, joint, joint)
    form$coded <- core_code_model(form$form, numeric(length(form$bounds$lower)))
    form$design <- list(stresses = form$conditions, cohorts = if (joint) cohorts else cohorts[k])
    form
  })
}

#' The true value of each term, where the form that is fitted holds the truth
#' @param truths A `list` of two results of [strength_truth()].
#' @param forms The result of [replicate_forms()].
#' @param terms `character`.
#' @param joint `logical(1)`: is there a joint fit?
#' @noRd
strength_true_values <- function(truths, forms, terms, joint) {
  reliability <- stats::plogis(check_logit(core_strength_logit(truths), truths))
  own <- Map(function(truth, form) {
    family <- family_in(form)
    if (!identical(dist_in(truth), dist_in(form))) {
      return(rep_len(NA_real_, 1L + length(family$shapes)))
    }
    at_design <- function(name) point_estimates(truth, truth$conditions, quantities(name, 1))
    vapply(c("eta", family$shapes), at_design, 0, USE.NAMES = FALSE)
  }, truths, forms)
  if (!joint) {
    return(c(reliability, unlist(own)))
  }
  common <- !anyNA(unlist(own)) && isTRUE(all.equal(own[[1L]][-1L], own[[2L]][-1L]))
  values <- if (common) c(own[[1L]][1L], own[[2L]]) else NA_real_
  c(reliability, rep_len(values, length(terms) - 1L))
}

#' The core's results as replicates (see [new_study()])
#' @param found A `list` from the core.
#' @param terms `character`.
#' @inheritParams check_strength_study
#' @noRd
strength_replicates <- function(found, terms, settings) {
  held <- terms == "b" & !is.null(settings[["b"]])
  # A posterior that integrates b out does not rest on its estimate.
  if (settings$method == "bayes" && is.null(settings[["b"]])) found$at_bound[] <- FALSE
  parts <- lapply(found[estimate_parts], function(values) {
    matrix(values, ncol = length(held), byrow = TRUE)
  })
  for (part in c("se", "lower", "upper")) parts[[part]][, held] <- NA
  c(parts, list(
    problem = replace(found$problem, found$problem == "none", NA), at_bound = found$at_bound
  ))
}

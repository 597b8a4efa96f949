# The other processes, which a report on readings has in place of other families.

#' Compare the processes that follow a unit through time, on a fit's own readings
#' @param fit An `alt_degradation`.
#' @inheritParams compare_families
#' @param ... `interval`, `level`, `reps` and `seed`.
#' @return What [compare_families()] does, or `NULL` for a destructive test. The criteria are those
#'   of [criteria_after_start()].
#' @noRd
compare_processes <- function(fit, use, p, ..., more = NULL) {
  own <- fit$test$degradation$process
  if (own == "destructive") {
    return(NULL)
  }
  target <- life_target(use, p, ..., side = "two", method = fit$method)
  rank_candidates(lapply(union(own, setdiff(processes, "destructive")), function(process) {
    found <- if (process == own) list(value = fit) else attempt(refit_process(fit, process))
    row <- list(
      formula = fit$formula, family = list(name = paste(process, "degradation")),
      method = fit$method, acts_on = "time"
    )
    reading <- list(value = found$value[c("law", "test")], problems = found$problems)
    rows <- assess_candidate(row, reading, NULL, target, found$value, more)
    if (!is.na(rows$df[1L])) {
      criteria <- criteria_after_start(found$value)
      rows[names(criteria)] <- as.list(criteria)
    }
    rows
  }))
}

#' The information criteria of the readings after time 0, given those at time 0
#'
#' The likelihood of increments is that already. On a path a reading at time 0 has no wear, and so
#' is independent of its unit's effect and of the later ones: its density divides out.
#' @inheritParams compare_processes
#' @noRd
criteria_after_start <- function(fit) {
  if (!has_increments(fit$test)) {
    first <- fit$test$response$reading[fit$test$response$time == 0]
    start <- fit$coefficients[c("initial", "sigma")]
    fit$loglik <- fit$loglik - sum(stats::dnorm(first, start[[1L]], start[[2L]], log = TRUE))
    fit$units <- fit$units - length(first)
  }
  information_criteria(fit)
}

#' Fit the same readings by another process, with what the user said of the mean path
#' @inheritParams compare_processes
#' @inheritParams alt_degradation
#' @noRd
refit_process <- function(fit, process) {
  test <- fit$test
  test$degradation[c("initial", "assumed", "rising", "drift")] <- NULL
  test$degradation$process <- process
  shared <- about_coefficients(fit)$parameter %in% c("eta", "power")
  fixed <- fit$coefficients[is_assumed(fit) & (shared | names(fit$coefficients) == "initial")]
  ends <- lapply(fit$limits, stats::setNames, names(fit$coefficients))
  given <- Filter(length, c(list(fixed = fixed), lapply(ends, `[`, shared & is_free(fit))))
  options_for <- function(model, about, limits, test) {
    options <- fit_options(fit$method, alt_control(), about, limits)
    if (!is_bayes(fit)) {
      return(options)
    }
    options$sampler <- fit$options$sampler
    priors <- fit$options$priors[intersect(stated_positions(fit), which(shared))]
    with_priors(options, lapply(priors, `[[`, "stated"), model, about, limits, test)
  }
  sealed(fit_readings(
    fit$formula, fit$law, test, given$fixed, given$lower, given$upper, options_for
  ))
}

#' Sentences on how the processes are compared
#' @inheritParams compare_processes
#' @noRd
describe_processes <- function(fit) {
  if (fit$test$degradation$process == "destructive") {
    return("None applies: they follow a unit through time, and here each unit was read once.")
  }
  c(
    "The same readings, law and estimator under each process, best first. Those within about 2 of",
    "the best AICc fit about as well, however far apart their answers are.",
    if (any(fit$test$response$time == 0)) {
      c(
        "Increments take the readings at time 0 as given. To be comparable, the AICc of random",
        "paths does so too here, and is not that of their own fit."
      )
    },
    if (is_bayes(fit)) "They share the priors on the stress law and on the power, and no others."
  )
}

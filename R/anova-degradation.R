# The tests that anova() makes of one fit of readings.

#' Test a degradation fit's assumptions
#' @inheritParams test_assumptions
#' @noRd
test_wear_assumptions <- function(fit, name) {
  tests <- list("stress law" = test_wear_law(fit))
  at <- match(c("power", "sd_unit"), names(fit$coefficients))
  if (!is_free(fit)[at[1L]]) {
    freed <- refit_with_limits(fit, at[1L], c(0, Inf))
    tests$power <- ratio_test(maximum_of(fit), maximum_of(freed, "a free `power` has no estimate"))
  }
  if (isTRUE(is_free(fit)[at[2L]] && fit$limits$lower[at[2L]] == 0)) {
    alike <- maximum_of(refit_with_limits(fit, at[2L], c(0, 0)), "like units have no estimate")
    tests$units <- ratio_test(alike, maximum_of(fit), on_edge = TRUE)
  }
  new_anova(tests, notes = if (!is.null(tests$units)) {
    "Units that do not differ are on a bound, and that p-value allows for it."
  })
}

#' Test a degradation fit's law against a free rate at each level that was read after time 0
#' @inheritParams expected_readings
#' @noRd
test_wear_law <- function(fit) {
  test <- fit$test
  level <- test_levels(test)$index
  aged <- sort(unique(level[test$response$time > 0]))
  held <- shape_limits(fit)
  df <- length(aged) + count_free(held)
  if (df <= sum(is_free(fit))) {
    return(saturated_law_test())
  }
  if (length(aged) > most_coefficients - length(held$names)) {
    return(too_many_levels_test(length(aged), most_coefficients - length(held$names)))
  }
  test$stress <- stats::setNames(list(replace(level, !level %in% aged, aged[1L])), level_variable)
  model <- degradation_model(~., free_rates_law(aged), test)
  about <- about_coefficients(model)
  limits <- limits_holding(about, held)
  found <- search_likelihood(model, core_sample(model$law, test), limits, about)
  # A level without wear has no best rate but 0, and the search ends as near to that as matters.
  reached <- found$problem == "none" ||
    (found$problem %in% c("flat", "runaway") && about$parameter[found$culprit] == "eta")
  problem <- if (!reached) "there are too few readings for a free rate at every level"
  ratio_test(maximum_of(fit), list(loglik = -found$objective, df = df, problem = problem))
}

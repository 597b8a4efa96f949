# The larger models that a fit is held against: a free rate at each level, and each level alone.
# Both are ordinary fits by maximum likelihood, with a factor for the rate's law.

# The variable that numbers the levels. No formula can have it without backticks.
level_variable <- "(level)"

#' Fit a free rate at some levels, with the fit's batches and its laws for its shapes
#' @param fit An `alt_fit`.
#' @param test A test whose stresses or steps have the [level_variable].
#' @param chosen `integer`: the levels. Under steps, all.
#' @inheritParams refit_with_law
#' @return An `alt_fit`, or `NULL` if there is no estimate.
#' @noRd
fit_free_rates <- function(fit, test, chosen, held = shape_limits(fit)) {
  if (is.null(test$steps)) test <- keep_rows(test, which(test$stress[[level_variable]] %in% chosen))
  law <- free_rates_law(chosen)
  law$batch <- fit$law[["batch"]]
  law$shape_laws <- fit$law[["shapes"]]
  law$after <- if (!is.null(law$shape_laws)) fit$law[["after"]]
  refit_with_law(fit, ~., law, test, held)
}

#' The law that gives each of some levels a value of its own
#' @inheritParams fit_free_rates
#' @noRd
free_rates_law <- function(chosen) {
  side <- if (length(chosen) > 1L) call("factor", as.name(level_variable)) else 1
  formula <- stats::as.formula(call("~", side), baseenv())
  law <- find_variables(parse_law(formula), NULL, baseenv(), known = level_variable)
  learn_law(law, stats::setNames(list(chosen), level_variable))
}

#' Fit the units of one level alone
#' @inheritParams fit_free_rates
#' @param response Their response.
#' @inherit fit_free_rates return
#' @noRd
fit_alone <- function(fit, response) {
  test <- list(response = response, stress = list())
  refit_with_law(fit, ~1, constant_law, test, level_limits(fit))
}

#' Fit a fit's family under another law
#' @param formula A `formula`.
#' @param law A law that has seen data.
#' @param held A `list` of the `lower` and `upper` limits of the coefficients with some `names`.
#' @inheritParams fit_free_rates
#' @inherit fit_free_rates return
#' @noRd
refit_with_law <- function(fit, formula, law, test, held) {
  model <- new_model(formula, law, family_in(fit), fit$acts_on)
  about <- about_coefficients(model)
  limits <- limits_holding(about, held)
  tryCatch(
    sealed(fit_test(model, test, limits, mle_options(about, limits), about)),
    accelife_no_estimate = function(condition) NULL
  )
}

#' Refit with other limits for one coefficient
#' @param i `integer(1)`: its position.
#' @param range `numeric(2)`.
#' @inheritParams fit_free_rates
#' @inherit fit_free_rates return
#' @noRd
refit_with_limits <- function(fit, i, range) {
  limits <- Map(replace, fit$limits, i, range)
  attempt(fit_test(fit, fit$test, limits, mle_options(about_coefficients(fit), limits)))$value
}

#' The core's verdict on a likelihood, as it is: no fit is made of it, and nothing is raised
#' @inheritParams fit_test
#' @noRd
search_likelihood <- function(model, sample, limits, about) {
  core_fit(model$form, sample, link_bounds(limits, about), mle_options(about, limits))
}

#' A model's default limits, but for those that are held
#' @param about The result of [about_coefficients()].
#' @inheritParams refit_with_law
#' @noRd
limits_holding <- function(about, held) {
  limits <- about[c("lower", "upper")]
  for (end in names(limits)) limits[[end]][match(held$names, about$names)] <- held[[end]]
  limits
}

#' Does the rate's law multiply a fit's `b`?
#' @inheritParams fit_free_rates
#' @noRd
scales_shape <- function(fit) {
  family_in(fit)$per_time && fit$acts_on == "time" && moves_rate(fit$law)
}

#' The limits that a fit puts on its shapes' coefficients, whatever the rates are
#' @inheritParams fit_free_rates
#' @return A `list` of `names`, `lower` and `upper`.
#' @noRd
shape_limits <- function(fit) {
  about <- about_coefficients(fit)
  limits <- lapply(c(about["names"], fit$limits), `[`, about$parameter != "eta")
  with_sign_only(limits, if (scales_shape(fit)) family_in(fit)$timed_shapes)
}

#' The limits that it puts on the shapes themselves at any one level
#' @inheritParams fit_free_rates
#' @inherit shape_limits return
#' @noRd
level_limits <- function(fit) {
  family <- family_in(fit)
  limits <- shape_limits(fit)
  limits <- lapply(limits, `[`, match(family$shapes, limits$names))
  follows <- family$shapes %in% names(fit$law[["shapes"]])
  timed <- family$shapes %in% family$timed_shapes
  plain <- follows & !timed
  for (end in c("lower", "upper")) limits[[end]][plain] <- family[[end]][plain]
  with_sign_only(limits, family$shapes[follows & timed])
}

#' Lift the limits that a fit's shapes do not reach. Set on a value where every factor is 1, they
#' say nothing of a common shape.
#' @inheritParams with_sign_only
#' @inheritParams fit_free_rates
#' @inherit shape_limits return
#' @noRd
without_idle_limits <- function(limits, fit) {
  own <- level_limits(fit)
  rows <- match(own$names, limits$names)
  value <- fit$coefficients[rows]
  idle <- own$names %in% names(fit$law[["shapes"]]) &
    value > limits$lower[rows] & value < limits$upper[rows]
  for (end in c("lower", "upper")) limits[[end]][rows[idle]] <- own[[end]][idle]
  limits
}

#' Of a bound on a coefficient that a factor multiplies, only the sign is left
#' @param limits A `list` of `names`, `lower` and `upper`.
#' @param names `character` or `NULL`: those coefficients.
#' @noRd
with_sign_only <- function(limits, names) {
  own <- limits$names %in% names
  limits$lower[own] <- ifelse(limits$lower[own] < 0, -Inf, 0)
  limits$upper[own] <- ifelse(limits$upper[own] > 0, Inf, 0)
  limits
}

#' The number of coefficients that some limits leave free
#' @inheritParams with_sign_only
#' @noRd
count_free <- function(limits) sum(limits$lower < limits$upper)

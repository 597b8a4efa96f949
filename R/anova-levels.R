# The tests that anova() makes of one fit, against the models of level-fits.R.

#' Test a fit's shapes and its stress law
#' @param fit An `alt_fit` without empty rows.
#' @param name `character(1)`: what the user calls it, or `NULL` if it is one mode of that.
#' @noRd
test_assumptions <- function(fit, name) {
  levels <- test_levels(pooled_test(fit))
  stepped <- is_stepped(fit$law, fit$test)
  layout <- if (stepped) step_layout(fit, levels) else level_layout(fit$test, levels)
  most <- most_coefficients - length(shape_limits(fit)$names)
  if (has_ramps(fit$test$steps) || is_mixed(fit$test$steps)) {
    law <- shape <- list(test = no_test(
      "A ramp or a mission has no levels that could each have a free rate. Add a term to the law, ",
      "and compare the two fits with `anova()`."
    ))
  } else if (length(layout$fitted) > most) {
    law <- shape <- list(test = too_many_levels_test(layout$size, most))
  } else {
    law <- test_stress_law(fit, layout)
    shape <- if (stepped) {
      list(test = no_test("Under steps a unit meets several levels, so none can be fitted alone."))
    } else if (has_batches(fit)) {
      test_shapes_in_batches(fit, layout)
    } else {
      test_shapes_by_level(fit, layout, levels)
    }
  }
  parts <- if (is.null(fit$law[["shapes"]])) {
    if (isTRUE(shape$test$p_value < 0.05)) shape$notes <- c(shape$notes, shapes_advice(fit, name))
    list("common shape" = shape, "stress law" = law)
  } else {
    list("common shape" = test_shape_slopes(fit), "stress law" = law, "shape law" = shape)
  }
  notes <- unique(unlist(lapply(parts, `[[`, "notes"), use.names = FALSE))
  new_anova(lapply(parts, `[[`, "test"), levels = shape$levels, notes = notes)
}

#' No test of a law, since there are too many levels or too few
#' @param levels,most `numeric(1)`: their number, and its limit.
#' @noRd
too_many_levels_test <- function(levels, most) {
  no_test(
    "There are ", format_count(levels), " levels, and at most ", most, " can have a free rate. ",
    "Add a term to the law, and compare the two fits with `anova()`."
  )
}

#' @rdname too_many_levels_test
#' @noRd
saturated_law_test <- function() {
  no_test(
    "The law can give every level its own rate, which leaves no degree of freedom. Test at more ",
    "levels."
  )
}

#' The call to try where the data reject a common shape: its law has the rate's terms
#' @inheritParams test_assumptions
#' @noRd
shapes_advice <- function(fit, name) {
  if (is.null(name)) {
    return("The data reject a common shape. Let it follow stress: see `?\"accelife-modes\"`.")
  }
  atoms <- lapply(fit$law$atoms, function(atom) {
    written <- settled_atom(atom)
    switch(atom$word, linear = atom$x, eyring = replace(written, 1L, c(quote(arrhenius))), written)
  })
  limits <- level_limits(fit)
  shapes <- list(call("~", join_terms(fit$law$terms, atoms)))
  names(shapes) <- limits$names[limits$lower < limits$upper][1L]
  call <- call("update", as.name(name), shapes = as.call(c(quote(list), shapes)))
  # Under a law the coefficient is the shape where every factor is 1, so only a sign still applies.
  for (setting in intersect(c("lower", "upper", "start"), names(fit$call))) {
    values <- fit$call[[setting]]
    outdated <- names(values) == names(shapes) & !values %in% c(-Inf, 0, Inf)
    if (any(outdated)) call[setting] <- list(if (!all(outdated)) values[!outdated])
  }
  paste0("The data reject a common shape. Let it follow stress: ", code(deparse1(call)), ".")
}

#' Test a fit whose shapes follow stress against the same with their slopes at 0
#' @inheritParams test_assumptions
#' @return A `list` of `test` and `notes`.
#' @noRd
test_shape_slopes <- function(fit) {
  about <- about_coefficients(fit)
  slopes <- about$parameter != "eta" & about$role != "intercept"
  neutral <- as.double(about$role == "accel")
  held <- c(about["names"], fit$limits)
  offsets <- unlist(lapply(fit$law$shapes, function(law) lapply(law$terms, has_offset, law)))
  if (any(offsets, slopes & (held$lower > neutral | held$upper < neutral))) {
    return(list(test = no_test("The model's limits or terms leave no slopes that make it common.")))
  }
  if (!any(slopes & is_free(fit))) {
    return(list(test = no_test("The shapes' slopes are fixed.")))
  }
  edges <- sum(slopes & is_free(fit) & (held$lower == neutral | held$upper == neutral))
  held$lower[slopes] <- held$upper[slopes] <- neutral[slopes]
  common <- refit_with_law(fit, fit$formula, fit$law, fit$test, without_idle_limits(held, fit))
  maxima <- list(maximum_of(common, "it has no estimate with common shapes"), maximum_of(fit))
  list(test = ratio_test(maxima[[1L]], maxima[[2L]], edges == 1L), notes = c(
    "This fit's shapes are not common, so a small p-value for \"common shape\" speaks for it.",
    bound_caveat(maxima)
  ))
}

#' A test at constant stress, with its levels' numbers among its stresses
#' @param test A test.
#' @param levels The result of [test_levels()].
#' @return A `list` of `test`, the levels' `table`, their number as `size`, and `fitted`, those that
#'   need a fit. At the others no unit failed, or all had at the first look: a rate of 0 or infinity
#'   makes that certain, so they add nothing to the greatest log-likelihood.
#' @noRd
level_layout <- function(test, levels) {
  status <- test$response$status %||% 1L
  fitted <- sort(intersect(levels$index[status != 0L], levels$index[status != 2L]))
  test <- list(response = test$response, stress = test$stress)
  test$stress[[level_variable]] <- levels$index
  list(test = test, size = nrow(levels$table), fitted = fitted, table = levels$table)
}

#' The same for a test under steps, whose levels are the stresses that some unit reached
#' @param fit An `alt_fit`.
#' @inheritParams level_layout
#' @noRd
step_layout <- function(fit, levels) {
  response <- fit$test$response
  after <- fit$law$after
  pieces <- history_pieces(levels$table, nrow(levels$table), fit$test$steps, after)
  last_seen <- as.vector(tapply(response$upper %||% response$time, levels$index, max))
  reached <- pieces$start == 0 | pieces$start < last_seen[pieces$history]
  stress <- c(pieces$stress[fit$law$variables], list(pieces$start >= (after %||% Inf)))
  level <- row_groups(lapply(stress, `[`, reached))$index
  steps <- c(list(profile = pieces$history, start = pieces$start), pieces$stress[fit$law$variables])
  steps <- lapply(steps, `[`, reached)
  steps[[level_variable]] <- level
  steps <- new_table(steps)
  if (is_repeated(fit$test$steps)) {
    period <- history_periods(levels$table, nrow(levels$table), fit$test$steps)
    names(period) <- seq_along(period)
    attr(steps, "course") <- list(ramps = FALSE, period = period)
  }
  stress <- c(list(profile = levels$index), fit$test$stress[batch_variable(fit)])
  test <- list(response = response, stress = stress, steps = steps)
  list(test = test, size = max(level), fitted = seq_len(max(level)))
}

#' The maximum of the likelihood with a free rate at some levels
#' @inheritParams test_stress_law
#' @inheritParams fit_free_rates
#' @noRd
maximum_of_free_rates <- function(fit, layout, chosen) {
  maximum_of(
    fit_free_rates(fit, layout$test, chosen),
    "too few failures to estimate a free rate at every level, and the shape"
  )
}

#' Test a fit's law against free rates
#' @inheritParams step_layout
#' @param layout The result of [level_layout()] or [step_layout()].
#' @return A `list` of `test` and `notes`.
#' @noRd
test_stress_law <- function(fit, layout) {
  law <- maximum_of(fit)
  df <- layout$size + count_free(shape_limits(fit))
  if (df <= law$df) {
    return(list(test = saturated_law_test()))
  }
  free <- if (length(layout$fitted) > 0L) {
    maximum_of_free_rates(fit, layout, layout$fitted)
  } else {
    list(loglik = 0)
  }
  free$df <- df
  notes <- c(
    bound_caveat(list(law, free)),
    if (length(layout$fitted) < layout$size) {
      paste(
        "A level without failures, or with every unit failed at the first look, counts as a degree",
        "of freedom of \"stress law\". That tends to make its p-value too large."
      )
    }
  )
  test <- ratio_test(law, free)
  # Half the statistic is about minus the log of the chance that the other levels end as they did.
  contradicted <- test$p_value < 0.05 || exp(-test$statistic / 2) < 0.05
  if (isFALSE(contradicted) && matches_any_rates(fit, layout)) {
    return(list(test = no_test(
      "The law can give its own rate to every level that shows one, and the other levels do not ",
      "contradict it, so it could hardly fail. Test until there are failures at more levels."
    )))
  }
  list(test = test, notes = notes)
}

#' Is a fit's law as free as free rates are, at the levels that need a fit?
#' @inheritParams test_stress_law
#' @noRd
matches_any_rates <- function(fit, layout) {
  rows <- length(layout$fitted)
  if (rows == layout$size) {
    return(FALSE)
  }
  stresses <- predictor_columns(fit$law, take_rows(layout$table, layout$fitted), rows)
  is_shape <- about_coefficients(fit)$parameter != "eta"
  columns <- matrix(c(rep_len(1, rows), unlist(stresses$columns)), rows, sum(!is_shape))
  free <- is_free(fit)
  rank <- qr(columns[, free[!is_shape], drop = FALSE], tol = 1e-10)$rank
  rank + sum(free[is_shape]) >= rows + count_free(shape_limits(fit))
}

#' Test a fit's shapes, common or under their laws, against each level's own
#' @inheritParams test_stress_law
#' @inheritParams level_layout
#' @return A `list` of `test`, `levels` and `notes`.
#' @noRd
test_shapes_by_level <- function(fit, layout, levels) {
  if (count_free(level_limits(fit)) == 0L) {
    return(list(test = no_test("The model has no shape to estimate.")))
  }
  alone <- vector("list", layout$size)
  alone[layout$fitted] <- lapply(layout$fitted, function(level) {
    fit_alone(fit, keep_rows(layout$test, which(levels$index == level))$response)
  })
  maxima <- lapply(alone, maximum_of, "no estimate")
  usable <- vapply(maxima, function(own) is.null(own$problem), NA)
  table <- own_coefficients(fit, levels, replace(alone, !usable, list(NULL)))
  if (sum(usable) < 2L) {
    return(list(levels = table, test = no_test("Fewer than two levels give an estimate alone.")))
  }
  total <- function(part) sum(vapply(maxima[usable], `[[`, 0, part))
  if (total("df") <= sum(usable) + count_free(shape_limits(fit))) {
    return(list(levels = table, test = no_test(
      "The shapes' laws can give every level its own, which leaves no degree of freedom."
    )))
  }
  joint <- maximum_of_free_rates(fit, layout, which(usable))
  notes <- c(
    bound_caveat(c(maxima[usable], list(joint))),
    if (!all(usable)) {
      paste0(
        if (is.null(fit$law[["shapes"]])) "\"common shape\"" else "\"shape law\"",
        " leaves out what gives no estimate alone: ",
        enumerate(describe_stresses(levels$table)[!usable]), "."
      )
    }
  )
  test <- ratio_test(joint, list(loglik = total("loglik"), df = total("df")))
  list(test = test, levels = table, notes = notes)
}

#' A table of each level's own coefficients
#' @inheritParams test_shapes_by_level
#' @param alone A `list`: each level's result of [fit_free_rates()], or `NULL`.
#' @noRd
own_coefficients <- function(fit, levels, alone) {
  shapes <- family_in(fit)$shapes
  own <- lapply(c(eta = "a", stats::setNames(nm = shapes)), function(name) {
    vapply(alone, function(level) level$coefficients[[name]] %||% NA_real_, 0)
  })
  if (scales_shape(fit)) own[["b / eta"]] <- own$b / own$eta
  counts <- level_counts(fit$test, levels)
  beside_stresses(levels$table, c(counts[c("units", "failures")], own))
}

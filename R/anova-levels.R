# The larger models that anova() holds one fit against: a free rate at each level, and each level
# alone. Both are ordinary fits, with a factor for a law.

#' Test a fit's common shape and its stress law
#' @param fit An `alt_fit` without empty rows.
#' @noRd
test_assumptions <- function(fit) {
  levels <- test_levels(fit$test)
  stepped <- is_stepped(fit$law, fit$test)
  layout <- if (stepped) step_layout(fit, levels) else level_layout(fit$test, levels)
  most <- most_coefficients - length(family_of(fit$dist)$shapes)
  if (length(layout$fitted) > most) {
    refusal <- no_test(
      "There are ", format_count(layout$size), " levels, and at most ", most, " can have a free ",
      "rate. Add a term to the law, and compare the two fits with `anova()`."
    )
    return(new_anova(list("common shape" = refusal, "stress law" = refusal)))
  }
  law <- test_stress_law(fit, layout)
  shape <- if (stepped) {
    list(test = no_test("Under steps a unit meets several levels, so none can be fitted alone."))
  } else {
    test_common_shape(fit, layout, levels)
  }
  new_anova(
    list("common shape" = shape$test, "stress law" = law$test),
    levels = shape$levels, notes = unique(c(shape$notes, law$notes))
  )
}

#' A test at constant stress, with its levels' numbers for stresses
#' @param test A test.
#' @param levels The result of [test_levels()].
#' @return A `list` of `test`, the levels' `table`, their number as `size`, and `fitted`, those that
#'   need a fit. At the others no unit failed, or all had at the first look: a rate of 0 or infinity
#'   makes that certain, so they add nothing to the greatest log-likelihood.
#' @noRd
level_layout <- function(test, levels) {
  status <- test$response$status %||% 1L
  fitted <- sort(intersect(levels$index[status != 0L], levels$index[status != 2L]))
  test <- list(response = test$response, stress = list(level = levels$index))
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
  level <- test_levels(list(stress = lapply(stress, `[`, reached)))$index
  steps <- list(profile = pieces$history[reached], start = pieces$start[reached], level = level)
  test <- list(response = response, stress = list(profile = levels$index), steps = new_table(steps))
  list(test = test, size = max(level), fitted = seq_len(max(level)))
}

#' Fit a free rate at some levels, with common shapes
#' @param chosen `integer`: the levels. Under steps, all.
#' @inheritParams step_layout
#' @param test The `test` of a layout.
#' @return What [maximum_of()] gives, and the `coefficients`.
#' @noRd
fit_free_rates <- function(chosen, fit, test) {
  if (is.null(test$steps)) test <- keep_rows(test, which(test$stress$level %in% chosen))
  formula <- if (length(chosen) > 1L) ~ factor(level) else ~1
  law <- find_variables(parse_law(formula), NULL, baseenv(), known = "level")
  law <- learn_law(law, list(level = chosen))
  model <- new_model(formula, law, family_of(fit$dist), fit$acts_on)
  about <- about_coefficients(model)
  limits <- about[c("lower", "upper")]
  shapes <- shape_limits(fit)
  for (end in names(limits)) limits[[end]][match(shapes$names, about$names)] <- shapes[[end]]
  options <- fit_options("mle", alt_control(), about, limits)
  tryCatch(
    {
      free <- sealed(fit_test(model, test, limits, options, about))
      c(maximum_of(free), free["coefficients"])
    },
    accelife_no_estimate = function(condition) {
      list(problem = "too few failures to estimate a free rate at every level, and the shape")
    }
  )
}

#' Does stress multiply a fit's `b`?
#' @inheritParams step_layout
#' @noRd
scales_shape <- function(fit) {
  family_of(fit$dist)$per_time && fit$acts_on == "time" && length(fit$law$terms) > 0L
}

#' The bounds that a fit puts on its shapes at any one level
#' @inheritParams step_layout
#' @return A `list` of `names`, `lower` and `upper`.
#' @noRd
shape_limits <- function(fit) {
  names <- family_of(fit$dist)$shapes
  limits <- lapply(fit$limits, `[`, match(names, names(fit$coefficients)))
  # Of a bound on a `b` that stress multiplies, only the sign is left.
  if (scales_shape(fit)) {
    timed <- names %in% family_of(fit$dist)$timed_shapes
    limits$lower[timed] <- ifelse(limits$lower[timed] < 0, -Inf, 0)
    limits$upper[timed] <- ifelse(limits$upper[timed] > 0, Inf, 0)
  }
  c(list(names = names), limits)
}

#' The number of shapes that are free at any one level
#' @inheritParams step_layout
#' @noRd
count_free_shapes <- function(fit) {
  shapes <- shape_limits(fit)
  sum(shapes$lower < shapes$upper)
}

#' Test a fit's law against free rates
#' @inheritParams step_layout
#' @param layout The result of [level_layout()] or [step_layout()].
#' @return A `list` of `test` and `notes`.
#' @noRd
test_stress_law <- function(fit, layout) {
  law <- maximum_of(fit)
  df <- layout$size + count_free_shapes(fit)
  if (df <= law$df) {
    return(list(test = no_test(
      "The law can give every level its own rate, which leaves no degree of freedom. Test at more ",
      "levels."
    )))
  }
  free <- if (length(layout$fitted) > 0L) {
    fit_free_rates(layout$fitted, fit, layout$test)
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
  rank + sum(free[is_shape]) >= rows + count_free_shapes(fit)
}

#' Test common shapes against each level's own
#' @inheritParams test_stress_law
#' @inheritParams level_layout
#' @return A `list` of `test`, `levels` and `notes`.
#' @noRd
test_common_shape <- function(fit, layout, levels) {
  if (count_free_shapes(fit) == 0L) {
    return(list(test = no_test("The model has no shape to estimate.")))
  }
  alone <- vector("list", layout$size)
  alone[layout$fitted] <- lapply(layout$fitted, fit_free_rates, fit, layout$test)
  usable <- vapply(alone, function(own) !is.null(own) && is.null(own$problem), NA)
  table <- own_coefficients(fit, levels, replace(alone, !usable, list(NULL)))
  if (sum(usable) < 2L) {
    return(list(levels = table, test = no_test("Fewer than two levels give an estimate alone.")))
  }
  total <- function(part) sum(vapply(alone[usable], `[[`, 0, part))
  common <- fit_free_rates(which(usable), fit, layout$test)
  notes <- c(
    bound_caveat(c(alone[usable], list(common))),
    if (!all(usable)) {
      paste0(
        "\"common shape\" leaves out what gives no estimate alone: ",
        enumerate(describe_stresses(levels$table)[!usable]), "."
      )
    }
  )
  test <- ratio_test(common, list(loglik = total("loglik"), df = total("df")))
  list(test = test, levels = table, notes = notes)
}

#' A table of each level's own coefficients
#' @inheritParams test_common_shape
#' @param alone A `list`: each level's result of [fit_free_rates()], or `NULL`.
#' @noRd
own_coefficients <- function(fit, levels, alone) {
  names <- c("eta", family_of(fit$dist)$shapes)
  own <- lapply(stats::setNames(seq_along(names), names), function(i) {
    vapply(alone, function(level) level$coefficients[[i]] %||% NA_real_, 0)
  })
  if (scales_shape(fit)) own[["b / eta"]] <- own$b / own$eta
  counts <- level_counts(fit$test, levels)
  beside_stresses(levels$table, c(counts[c("units", "failures")], own))
}

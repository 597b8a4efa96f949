#' What a degradation fit answers
#'
#' The methods in which the result of [alt_degradation()] differs from [other
#' fits][alt_fit-methods]. Readings are on the scale of the formula's left side, except those that
#' are simulated.
#'
#' * `fitted()` is each row's expected reading. For `"path"` it is on the unit's own path, as its
#'   readings show that. For `"wiener"` and `"gamma"` it is the unit's last reading plus the mean
#'   increment, and at time 0 the reading itself.
#' * `residuals()` are the readings less those, or on a scale that is the same in every row.
#' * `simulate()` reads the same units at the same times, with new effects and errors.
#' * `anova()` of one fit tests the `"stress law"` against a free rate at each level. If `power` is
#'   `fixed`, `"power"` tests that value. For `"path"`, `"units"` tests that they do not differ.
#'   With several fits of one process and one left side, it is as [anova.alt_fit()].
#'
#' @param object An `alt_degradation`.
#' @param type `character(1)`. `"response"` is the reading less its fitted value. `"quantile"` is
#'   standard normal if the model holds, and positive where wear is less than fitted, as a long life
#'   is. `"cox-snell"` is the same as a standard exponential. These two are `NA` where an increment
#'   starts, at time 0. About a unit's own path they scatter a little less than the errors do.
#' @param design An [alt_design()], to draw lives from the fitted distribution in place of readings.
#' @inheritParams simulate.alt_model
#' @return `fitted()` and `residuals()` give a `numeric` vector with a value for each row of the
#'   data. `simulate()` gives a `data.frame` of `sim`, the stresses, any unit, the time and the
#'   reading, on the variable's own scale. They have their columns' names, or `unit` and `time` if
#'   those were computed. Noise can put a root below 0, and the variable is then negative. If the
#'   left side has no inverse among arithmetic, logarithms, roots, `qlogis()` and `qnorm()`, the
#'   last column is that side.
#' @name alt_degradation-methods
NULL

#' @rdname alt_degradation-methods
#' @export
fitted.alt_degradation <- function(object, ...) {
  object <- check_fit(object, "object")
  check_no_dots(...)
  stats::napredict(object$test$omitted, expected_readings(object)$fitted)
}

#' What a fit expects of each row of its test
#' @param fit An `alt_degradation`.
#' @param sample The result of [readings_sample()], if it is at hand.
#' @return A `list` of the `fitted` reading; the mean `increment`, which is `NA` where there is
#'   none; and the `effect` of the row's unit on its log rate.
#' @noRd
expected_readings <- function(fit, sample = core_sample(fit$law, fit$test)) {
  fit$sample <- sample
  found <- core_expected_readings(fit)
  row <- fit$sample$row
  readings <- fit$test$response$reading
  unknown <- rep_len(NA_real_, length(readings))
  list(
    fitted = replace(readings, row, readings[row] - (fit$sample$reading - found$reading)),
    increment = if (has_increments(fit$test)) replace(unknown, row, found$reading) else unknown,
    effect = replace(numeric(length(readings)), row, found$effect)
  )
}

#' @rdname alt_degradation-methods
#' @export
residuals.alt_degradation <- function(object, type = "response", ...) {
  object <- check_fit(object, "object")
  check_no_dots(...)
  check_choice(type, c("response", "quantile", "cox-snell"), "type")
  expected <- expected_readings(object)
  values <- object$test$response$reading - expected$fitted
  if (type != "response") values <- reading_scores(object, values, abs(expected$increment))
  if (type == "cox-snell") values <- -stats::pnorm(values, lower.tail = FALSE, log.p = TRUE)
  stats::naresid(object$test$omitted, values)
}

#' Residuals of readings as standard normal quantiles, which fall with wear
#' @inheritParams expected_readings
#' @param residuals `numeric`: the readings less their fitted values.
#' @param wear `numeric`: the size of each mean increment.
#' @noRd
reading_scores <- function(fit, residuals, wear) {
  own <- fit$test$degradation
  excess <- if (own$rising) residuals else -residuals
  sigma <- fit$coefficients[["sigma"]]
  if (own$process != "gamma") {
    return(-excess / sigma / if (own$process == "wiener") sqrt(wear) else 1)
  }
  moved <- (wear + excess) / sigma^2
  # Each tail keeps its own digits.
  score <- function(lower) {
    share <- stats::pgamma(moved, wear / sigma^2, lower.tail = lower, log.p = TRUE)
    stats::qnorm(share, lower.tail = !lower, log.p = TRUE)
  }
  ifelse(excess < 0, score(TRUE), score(FALSE))
}

#' @rdname alt_degradation-methods
#' @export
simulate.alt_degradation <- function(object, nsim = 1, seed = NULL, design = NULL, first = 1, ...) {
  if (!is.null(design)) {
    return(NextMethod())
  }
  fit <- with_sample(check_fit(object, "object"))
  check_no_dots(...)
  nsim <- check_count(nsim, "nsim")
  first <- check_first_test(first)
  test <- fit$test
  size <- length(test$response$time)
  check_simulated_rows(list(rows = size), nsim)
  seed <- resolve_seed(seed)
  drawn <- within_memory(core_simulate_readings(fit, seed, first, nsim))
  readings <- matrix(test$response$reading, size, nsim)
  readings[fit$sample$row, ] <- if (has_increments(test)) added_up(drawn, fit) else drawn
  own_scale <- on_own_scale(fit, as.vector(readings))
  columns <- list(test$response[["unit"]], test$response$time, own_scale %||% as.vector(readings))
  names(columns) <- simulated_names(fit, inverted = !is.null(own_scale))
  # The unit may be a stress too.
  kept <- lengths(columns) > 0L & !names(columns) %in% names(test$stress)
  columns <- c(test$stress, columns[kept])
  columns <- lapply(columns, function(column) column[rep_len(seq_along(column), size * nsim)])
  table <- beside_stresses(columns, list(sim = rep(seq.int(first, length.out = nsim), each = size)))
  structure(new_table(.subset(table, c(length(table), seq_along(columns)))), seed = seed)
}

#' The names of the simulated unit, time and reading
#' @inheritParams expected_readings
#' @param inverted `logical(1)`: are the readings on their variable's own scale?
#' @noRd
simulated_names <- function(fit, inverted) {
  side <- fit$formula[[2L]]
  reading <- if (inverted) fit$test$degradation$labels[["variable"]] else deparse1(side)
  roles <- c("unit", "time")
  columns <- Filter(is.name, as.list(fit$call)[roles])
  taken <- unique(c(names(fit$test$stress), reading, as.character(columns)))
  usual <- utils::tail(make.unique(c(taken, roles)), 2L)
  c(replace(usual, match(names(columns), roles), as.character(columns)), reading)
}

#' Simulated increments as readings, from each unit's own start
#' @param increments A `matrix` with a row for each of the sample's.
#' @param fit An `alt_degradation` with its sample.
#' @noRd
added_up <- function(increments, fit) {
  sample <- fit$sample
  place <- sequence(rle(sample$unit)$lengths)
  first <- place == 1L
  start <- fit$test$response$reading[sample$row[first]] - sample$reading[first]
  increments[first, ] <- increments[first, ] + start
  for (rows in split(which(!first), place[!first])) {
    increments[rows, ] <- increments[rows, ] + increments[rows - 1L, ]
  }
  increments
}

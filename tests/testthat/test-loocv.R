test_that("the pump fits give the independent metrics", {
  for_each_pump_fit(function(fit, row, info) {
    metrics <- c("mae", "mse", "rmse", "cv")
    expect_close(alt_loocv(fit)$metrics[metrics], row[metrics], 1e-6, info)
  })
})

test_that("the exponential's folds are those of the closed form", {
  time <- data_falling$time
  status <- data_falling$status
  rate <- (sum(status) - status) / (sum(time) - time)
  error <- ifelse(status == 1, time - log(2) / rate, NA)
  found <- alt_loocv(alt_fit(Surv(time, status) ~ 1, data_falling, "exponential"))
  expect_equal(found$predictions$error, error)
  e <- na.omit(error)
  expect_named(found$metrics, c("mae", "mse", "rmse", "cv", "log_score"))
  expect_close(found$metrics, c(
    mean(abs(e)), mean(e^2), sqrt(mean(e^2)), sd(e^2) / mean(e^2),
    mean(status * log(rate) - rate * time)
  ))
  expect_match(printed(found), "10 units, 7 with an error")
})

# Compares some folds with a refit to the other rows, judged in plain R.
expect_refits <- function(formula, data, dist, method = "mle", steps = NULL, rows = c(3, 50, 90)) {
  refit <- function(data) ignoring_bounds(alt_fit(formula, data, dist, method, steps = steps))
  found <- suppressWarnings(alt_loocv(refit(data)))$predictions
  for (i in rows) {
    coef <- coef(refit(data[-i, ]))
    unit <- plain_problem(formula, data[i, ], dist, steps = steps)
    expected <- c(plain_quantile(unit$model, coef, 0.5), -unit$objective(coef))
    expect_close(found[i, c("predicted", "log_score")], expected, 1e-5, paste(dist, method, i), 0.1)
  }
}

test_that("a fold is a refit without the unit, for every family and method", {
  for_each_fit(function(dist, method, info) {
    expect_refits(formula_s, life_test(dist), dist, method, rows = 50)
  })
})

test_that("every kind of censoring and steps are scored by their likelihood", {
  for (formula in response_formulas) {
    expect_refits(formula, every_way_test("weibull"), "weibull", rows = c(1:4, 171:174))
  }
  expect_refits(formula_s, step_test("gompertz", "rate"), "gompertz", steps = three_steps)
})

test_that("counts, row order and the way of writing withdrawals change nothing", {
  for (method in c("mle", "mps", "cvm")) {
    metrics <- function(...) alt_loocv(alt_fit(..., dist = "weibull", method = method))$metrics
    counted <- alt_fit(formula_a, counted_a, "weibull", method, weights = n)
    expect_close(alt_loocv(counted)$metrics, metrics(formula_a, repeated_a))
    expect_close(metrics(formula_progressive, progressive_a), metrics(formula_a, written_a))
  }
})

test_that("a unit that the others cannot predict is counted and named", {
  fit <- alt_fit(formula_a, data_a[1:6, ], "weibull")
  found <- expect_warned(alt_loocv(fit), "accelife_failed_replicates", "1 of 6 units.*row 6")
  expect_identical(found$predictions$problem, c(rep(NA, 5), "collinear"))
  expect_identical(found$n_failed, 1)
  expect_close(found$metrics[["log_score"]], mean(found$predictions$log_score[1:5]))
  expect_match(printed(found), "collinear")
})

test_that("a linear law gives no prediction where the others leave it no rate", {
  data <- data.frame(s = c(1, 2, 2, 2, 3, 3, 3), time = c(50, 9, 10, 11, 0.9, 1, 1.1))
  found <- suppressWarnings(alt_loocv(alt_fit(time ~ linear(s), data, "exponential")))
  expect_identical(found$predictions$problem[1], "out_of_range")
})

test_that("a long sample's folds are those of refits, within the stated tolerance", {
  data <- withr::with_seed(3, {
    censor_randomly(draw_lives(~ power(s), data.frame(s = runif(3000, 1, 4)), "weibull",
      true_coef("weibull")
    ))
  })
  data$time[1] <- 3 * max(data$time)
  rows <- c(1:4, which.min(data$time), order(-data$time)[2:4], which.max(data$s))
  expect_refits <- function(dist, formula = formula_s, ...) {
    found <- alt_loocv(ignoring_bounds(alt_fit(formula, data, dist, ...)))$predictions
    for (row in rows) {
      others <- ignoring_bounds(alt_fit(formula, data[-row, ], dist, ...))
      unit <- plain_problem(formula, data[row, ], dist)
      expect_close(found$predicted[row], plain_quantile(unit$model, coef(others), 0.5), 1e-6, dist)
      expect_close(found$log_score[row], -unit$objective(coef(others)), 1e-6, dist, floor = 1)
    }
  }
  for (dist in all_dists) expect_refits(dist)
  expect_refits("weibull", upper = c(c = 1))
  expect_refits("weibull", Surv(time, status) ~ linear(s), fixed = c(a = 0.01))
})

test_that("in a long sample, a unit that an estimate rests on alone has no prediction", {
  data <- data.frame(time = qexp(ppoints(2000)), lot = rep(c("y", "x"), c(1, 1999)))
  fit <- alt_fit(time ~ lot, data, "exponential")
  found <- expect_warned(alt_loocv(fit), "accelife_failed_replicates", "row 1")$predictions
  others <- (sum(data$time[-1]) - data$time[-1]) / 1998
  expect_close(found$predicted[-1], log(2) * others, 1e-7)
})

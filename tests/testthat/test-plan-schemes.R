oven_model <- function() alt_model(~ power(s), "weibull", c(a = 0.25, c = 2, shape = 2))
oven_use <- data.frame(s = 0.5)

test_that("no design on a grid beats a plan under the other schemes", {
  rules <- every_scheme()[c("first", "last", "binomial_groups", "inspections")]
  for (rule in rules) {
    plan <- alt_plan(oven_model(), 36, rule, use = oven_use, range = c(1, 3))
    variance <- function(low, units) {
      design <- alt_design(data.frame(s = c(low, 3)), c(units, 36 - units), rule)
      alt_precision(oven_model(), design, oven_use)$se^2
    }
    grid <- expand.grid(low = seq(1, 2.2, 0.2), units = seq(8, 28, 4))
    expect_gte(min(mapply(variance, grid$low, grid$units)), plan$value_rounded * (1 - 1e-3))
    expect_close(alt_precision(oven_model(), plan, oven_use)$se^2, plan$value_rounded)
  }
})

test_that("a plan expects the failures that its simulated tests have, in each phase", {
  model <- alt_model(~ accelerated(after = 1), "weibull", c(a = 0.7, shape = 1.5, accel = 2))
  rules <- every_scheme()
  for (rule in rules[names(rules) != "users"]) {
    plan <- alt_plan(model, 12, rule, "D")
    runs <- simulate(model, 10000, 1, plan)
    if (is.null(runs[["upper"]])) {
      runs <- as_outcomes(runs)
      runs$upper <- ifelse(runs$status == 1, runs$time, NA)
    } else {
      # Only then do the inspections show the phase of a failure.
      expect_lt(min(abs(plan$change_time - rule$times)), 1e-9)
    }
    phases <- cut(runs$upper, c(0, plan$change_time + 1e-9, Inf))
    counts <- unclass(table(runs$sim, phases))
    expect_averages(counts, plan$phases$expected_failures, format(rule))
    risk <- plan$phases$p_no_failure
    expect_true(all(abs(colMeans(counts == 0) - risk) < 4 * sqrt(risk / 10000) + 1e-4))
  }
})

test_that("a plan for two stresses shares out whole groups", {
  model <- alt_model(~ power(s) + v, "weibull", c(a = 0.25, c_s = 2, c_v = 1, shape = 2))
  plan <- alt_plan(model, 45, censor_binomial(3, 0.2, k = 3), "D", range = list(s = 1:2, v = 0:1))
  expect_identical(c(sum(plan$n), sum(plan$n %% 3)), c(45, 0))
  expect_close(1 / det(alt_information(model, plan)), plan$value_rounded)
})

test_that("a plan refuses what it cannot share out or integrate", {
  plan <- function(n, rule, ...) alt_plan(oven_model(), n, rule, "D", range = c(1, 3), ...)
  expect_bad_input(plan(37, censor_binomial(4, 0.2, k = 2)), "multiple of `k`")
  expect_bad_input(plan(36, list(censor_binomial(4, 0.2, k = 2), censor_time(1))), "same `k`")
  expect_bad_input(plan(36, stop_at_time(1)), "simulated")
  expect_bad_input(plan(2000, censor_binomial(4, 0.2)), "simulated")
  expect_bad_input(plan(NULL, censor_inspections(1:2, 3), precision = 2), "withdraws units")
  design <- alt_design(data.frame(s = 1:2), 600, censor_binomial(4, 0.2))
  expect_message(alt_precision(oven_model(), design, oven_use), class = "accelife_simulated")
})

test_that("figures for a test that may never end come with a warning", {
  coef <- c(coef(oven_model()), fraction = 0.5)
  model <- alt_model(~ power(s), alt_limited("weibull"), coef)
  plan <- function(stop) {
    alt_plan(model, 60, censor_hybrid(2, 25, stop), use = oven_use, range = c(1, 3))
  }
  endless <- expect_warned(plan("last"), "accelife_suspect_input", "may never end")
  expect_warned(alt_precision(model, endless, oven_use), "accelife_suspect_input", "may never end")
  expect_silent(alt_precision(model, plan("first"), oven_use))
})

test_that("a linear law with a coefficient fixed or bounded reaches plain R's optimum", {
  verdicts <- vapply(1:70, function(seed) judge_linear_case(linear_case(seed), starts = 3), "")
  expect_identical(setdiff(verdicts, c("optimum", "limit fits better")), character())
})

test_that("a fixed intercept that makes the usual start impossible still gives the estimate", {
  data <- data.frame(s = rep(1:3, each = 3), time = c(4, 9, 15, 0.8, 1.5, 2.9, 0.4, 0.9, 1.6))
  fit <- expect_silent(alt_fit(time ~ linear(s), data, "exponential", fixed = c(a = -0.9)))
  score <- function(c) sum(data$s / (c * data$s - 0.9) - data$s * data$time)
  slope <- uniroot(score, c(0.91, 2), tol = 1e-12)$root
  expect_close(c(coef(fit), logLik(fit)), c(-0.9, slope, -18.9313), 1e-5)
  expect_close(slope, 0.980983)
})

test_that("two stresses get a possible start, and limits that allow none are named", {
  data <- wide_test("weibull")
  formula <- Surv(time, status) ~ linear(s) + linear(volt)
  fit <- alt_fit(formula, data, "weibull", fixed = c(a = -3, c_volt = -0.1))
  expect_minimum(fit, plain_problem(formula, data, "weibull"), held = c("a", "c_volt"))
  limits <- c(a = -3, c_s = 1, c_volt = 0.1)
  expect_no_estimate(alt_fit(formula, data, "weibull", upper = limits), "impossible")
})

test_that("the better optimum is found on a bound that the free search crosses", {
  data <- data.frame(
    time = c(0.765, 0.802, 0.843, 0.919, 0.976, 1.003, 1.303, 1.418, 1.698, 1.798),
    n = c(3, 1, 1, 1, 2, 3, 2, 2, 2, 2)
  )
  steps <- data.frame(start = c(0, 0.7, 1.2), s = 1:3)
  fit <- expect_warned(
    alt_fit(time ~ linear(s), data, "lognormal", weights = n, steps = steps, lower = c(a = -2)),
    "accelife_at_bound", "`a` is on its lower bound"
  )
  problem <- plain_problem(time ~ linear(s), data, "lognormal", count = data$n, steps = steps)
  expect_close(c(logLik(fit), -plain_linear_edge(problem, "a", -2, 4)), rep(-4.70403, 2))
})

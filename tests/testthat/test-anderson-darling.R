# The estimators "ade" and "rtade".

anderson_methods <- c("ade", "rtade")

test_that("both minimise their plain formulas, for every family", {
  for_each_fit(methods = anderson_methods, function(dist, method, info) {
    data <- life_test(dist)
    fit <- ignoring_bounds(alt_fit(formula_s, data, dist, method))
    expect_minimum(fit, plain_problem(formula_s, data, dist, method), info)
  })
})

test_that("with their constants they are the statistics, as integrals define them", {
  coef <- c(a = 0.02, shape = 2.5)
  u <- c(0, pweibull(data_g$time, 2.5, 50), 1)
  statistic <- function(weight) {
    part <- function(k) {
      integrate(function(x) (k / 10 - x)^2 * weight(x), u[k + 1], u[k + 2], rel.tol = 1e-11)$value
    }
    10 * sum(vapply(0:10, part, 0))
  }
  value <- function(method) c(alt_objective(alt_fit(time ~ 1, data_g, "weibull", method))(coef))
  expect_close(value("ade") - 10, statistic(function(x) 1 / (x * (1 - x))), 1e-8)
  expect_close(value("rtade") + 5, statistic(function(x) 1 / (1 - x)), 1e-8)
})

test_that("ties, weights, steps, a shape's law and bounds keep the formulas and derivatives", {
  tied <- transform(life_test("weibull"), time = ceiling(8 * time) / 8, n = rep_len(1:3, 90))
  shapes <- list(shape = ~ power(s))
  for (method in anderson_methods) {
    fit <- alt_fit(formula_s, tied, "weibull", method, weights = n, shapes = shapes)
    problem <- plain_problem(formula_s, tied, "weibull", method, tied$n, shapes = shapes)
    expect_minimum(fit, problem, method)
    expect_exact_derivatives(fit, problem, 1.1 * coef(fit), method)

    data <- step_test("gompertz", "time")
    fit <- expect_warned(
      alt_fit(formula_s, data, "gompertz", method,
        acts_on = "time", steps = three_steps, fixed = c(b = 0.8), upper = c(c = 0.5)
      ),
      "accelife_at_bound"
    )
    problem <- plain_problem(formula_s, data, "gompertz", method, 1, "time", three_steps)
    expect_minimum(fit, problem, method, held = c("b", "c"))
  }
})

test_that("heavy censoring leaves both consistent", {
  truth <- true_coef("weibull")
  lives <- data.frame(s = rep(c(1, 2, 4), each = 20000))
  lives$time <- qweibull(ppoints(20000), truth[["shape"]]) / (truth[["a"]] * lives$s^truth[["c"]])
  for (data in list(censor_at(lives, 0.8), withr::with_seed(2, censor_randomly(lives, 2)))) {
    expect_lt(mean(data$status), 0.4)
    for (method in anderson_methods) {
      expect_close(coef(alt_fit(formula_s, data, "weibull", method)), truth, 0.03, method)
    }
  }
})

test_that("a failure at time 0 is refused only where its term is infinite", {
  data <- data.frame(time = c(0, data_g$time))
  expect_bad_input(alt_fit(time ~ 1, data, "gompertz", "ade"), "time 0 in row 1")
  fit <- alt_fit(time ~ 1, data, "gompertz", "rtade")
  expect_minimum(fit, plain_problem(time ~ 1, data, "gompertz", "rtade"))

  i <- 1:11
  for (method in anderson_methods) {
    fit <- expect_warned(alt_fit(time ~ 1, data, "normal", method), "accelife_suspect_input")
    p <- pnorm(data$time, 1 / coef(fit)[["a"]], coef(fit)[["sigma"]])
    below <- if (method == "ade") (2 * i - 1) * log(p) / 11 else 2 * p
    expect_close(fit$objective, -sum(below + (23 - 2 * i) * log(1 - p) / 11), 1e-9, method)
  }
})

test_that("their residuals are taken from the positions at which the terms are least", {
  for (method in anderson_methods) {
    fit <- alt_fit(time ~ 1, data_g, "exponential", method)
    expect_close(residuals(fit, "probability"), pexp(data_g$time, coef(fit)) - (1:10 - 0.5) / 10)
  }
})

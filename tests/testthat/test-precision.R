square <- alt_design(expand.grid(temp = c(110, 150), volt = c(6, 10)), 25, censor_time(2000))

test_that("a design's precision is that of plain R, at each condition and share", {
  use <- data.frame(temp = c(40, 60), volt = c(4, 3))
  found <- alt_precision(volt_model(), square, use, p = c(0.01, 0.5), level = 0.9)
  expect_named(found, c("temp", "volt", "p", "estimate", "se", "precision"))
  expect_equal(found[1:4], predict(volt_model(), use, p = c(0.01, 0.5))[1:4], ignore_attr = TRUE)
  test <- plain_weibull_test(volt_coef, 2000, volt_columns)
  variance <- function(i) plain_variance(test, square$stress, 25, found[i, ], found$p[i])
  se <- sqrt(vapply(1:4, variance, 0))
  expect_close(found$se, se, 1e-6)
  expect_close(found$precision, exp(qnorm(0.95) * se), 1e-6)
})

test_that("a model without stress needs no use conditions, and nor does a switch", {
  plain <- alt_model(~1, "exponential", c(a = 2))
  expect_close(alt_precision(plain, alt_design(NULL, 50, censor_failures(16)))$se, 1 / 4, 1e-8)
  switched <- alt_model(~ accelerated(x), "exponential", c(a = 1, accel = 3))
  found <- alt_precision(switched, alt_design(data.frame(x = 0:1), c(25, 9)))
  expect_close(found[c("x", "se")], c(0, 1 / 5), 1e-8)
})

test_that("a plan has the precision that it states, also at an edge and over a mission", {
  mission <- alt_profile(data.frame(share = c(0.8, 0.2), temp = c(30, 60), volt = c(4, 5)))
  plan <- volt_plan(use = mission, p = 0.05, level = 0.9)
  found <- alt_precision(volt_model(), plan, mission, 0.05, 0.9)
  expect_close(found[c("estimate", "precision")], plan[c("quantile", "precision")], 1e-8)
  log_life <- function(at) {
    log(predict(alt_model(formula(volt_model()), "weibull", at), mission, p = 0.05)$estimate)
  }
  slope <- plain_jacobian(log_life, volt_coef)
  covariance <- plain_covariance(
    plain_weibull_test(volt_coef, 2000, volt_columns), plan$stress, plan$n
  )
  expect_close(found$se^2, slope %*% covariance %*% t(slope), 1e-5)

  never <- ignoring_bounds(alt_plan(stepped_palt(), 1, censor_time(3), p = 0.5))
  expect_close(alt_precision(stepped_palt(), never, p = 0.5)$se^2, 1.411738125, 1e-8)
})

test_that("a design with steps is judged by the failures at each step", {
  model <- alt_model(~s, "exponential", c(a = 0.1, c = 1))
  design <- alt_design(NULL, 80, censor_time(3), data.frame(start = c(0, 2), s = 1:2))
  failures <- -80 * diff(exp(-cumsum(c(0, 0.1 * exp(1:2) * c(2, 1)))))
  expect_close(alt_precision(model, design, list(s = 0))$se^2, sum(c(4, 1) / failures), 1e-8)
})

test_that("a fit's fixed coefficients count as known", {
  data <- simulate(volt_model(), seed = 1, design = square)
  formula <- Surv(time, status) ~ arrhenius(temp, "C") + power(volt)
  fit <- alt_fit(formula, data, "weibull", fixed = c(c_volt = 2.5))
  one_voltage <- alt_design(data.frame(temp = c(110, 150), volt = 10), 50, censor_time(2000))
  test <- plain_weibull_test(coef(fit), 2000, volt_columns, free = -3)
  expected <- plain_variance(test, one_voltage$stress, 50)
  expect_close(alt_precision(fit, one_voltage, volt_use)$se^2, expected, 1e-6)
})

test_that("a design that cannot estimate a life says so, and gives those that it can", {
  at <- function(temp, volt, use, rule = censor_time(2000)) {
    alt_precision(volt_model(), alt_design(data.frame(temp, volt), 50, rule), use)
  }
  both <- data.frame(temp = 40, volt = c(10, 4))
  expect_no_estimate(at(c(110, 150), 10, both), "B10 life at temp = 40, volt = 4")
  expect_no_estimate(at(c(110, 150), c(7, 10), volt_use), "separately")
  expect_no_estimate(at(150, 10, volt_use))
  expect_no_estimate(at(c(110, 150), 10, both[1, ], censor_inspections(200)), "inspections")
  known <- plain_weibull_test(volt_coef, 2000, volt_columns, free = -3)
  expected <- plain_variance(known, data.frame(temp = c(110, 150), volt = 10), 50, both[1, ])
  expect_close(at(c(110, 150), 10, both[1, ])$se^2, expected, 1e-6)
})

test_that("bad input to alt_precision() is refused", {
  model <- volt_model()
  expect_bad_input(alt_precision(design = square), "`model`")
  expect_bad_input(alt_precision(model, use = volt_use), "`design`")
  expect_bad_input(alt_precision(model, square), "`use`")
  expect_bad_input(alt_precision(model, square, volt_use[0, ]), "no rows")
  expect_bad_input(alt_precision(model, square, list(temp = NA, volt = 4)), "missing")
  expect_bad_input(alt_precision(model, square, volt_use, p = c(0.1, 1)), "`p`")
  expect_bad_input(alt_precision(model, square, volt_use, level = c(0.9, 0.95)), "`level`")
  expect_bad_input(alt_precision(model, alt_design(n = 5), volt_use), "does not give")
  modes <- alt_model(~1, c(x = "exponential", y = "exponential"), c(x.a = 1, y.a = 2))
  expect_bad_input(alt_precision(modes, alt_design(n = 5)), "modes")
  cured <- shared_palt(c(a = 0.05, b = -1, accel = 2))
  design <- alt_design(data.frame(x = 0:1), 20, censor_time(3))
  expect_bad_input(alt_precision(cured, design), "no finite life")
  expect_warned(alt_precision(model, square, c(volt_use, rh = 3)), "accelife_suspect_input", "`rh`")
})

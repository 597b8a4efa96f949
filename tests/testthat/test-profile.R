motors <- survival::imotor
profiled <- function(...) predict(..., interval = "profile")

test_that("bounds on a quantile and on the reliability there invert each other", {
  checked <- character()
  for (seed in 1:210) {
    case <- inversion_case(seed)
    found <- inverted_bounds(case)
    expect_false(anyNA(found$life), info = seed)
    closed <- found$life > 0 & found$life < Inf
    if (!any(closed)) next
    expect_close(qlogis(found$share[closed]), rep(qlogis(case$p), sum(closed)), 1e-4, seed, 1)
    checked <- c(checked, rep(case$fit$dist, sum(closed)))
  }
  expect_gte(min(table(factor(checked, all_dists))), 40)
})

# Twice the drop of the best model in plain R that has a share `p` failed by `time` at `use`.
plain_deviance <- function(fit, formula, data, use, time, p) {
  tie <- plain_tie(plain_model(formula, use, fit$dist, fit$acts_on), time, p)
  problem <- plain_problem(formula, data, fit$dist, acts_on = fit$acts_on)
  2 * (plain_search(problem, 8, tie = tie)$value - fit$objective)
}

test_that("the SMPoG's bound on the reliability far below the test is the likelihood ratio's", {
  fit <- ignoring_bounds(alt_fit(formula_a, motors, "smpog"))
  use <- data.frame(temp = 55)
  expect_close(profiled(fit, use, p = 0.001, side = "lower")$lower, 46059, 1e-5)
  bound <- expect_silent(profiled(fit, use, "reliability", times = 1e4, side = "lower"))$lower
  expect_gt(bound, 0.999)
  expect_close(plain_deviance(fit, formula_a, motors, use, 1e4, 1 - bound), qnorm(0.95)^2, 1e-5)
})

test_that("a bound is found where the estimate of the reliability underflows", {
  data <- data.frame(s = rep(c(1, 2, 4), each = 4), status = 1, time = c(
    0.6, 1.4, 2.3, 3.9, 0.3, 0.9, 1.3, 2.2, 0.1, 0.4, 0.7, 1.1
  ))
  fit <- alt_fit(formula_s, data, "gompertz")
  use <- data.frame(s = 0.01)
  found <- profiled(fit, use, "reliability", times = 100)
  expect_identical(found$estimate, 0)
  deviance <- plain_deviance(fit, formula_s, data, use, 100, 1 - found$upper)
  expect_close(deviance, qchisq(0.95, 1), 1e-5)
})

test_that("where the region holds a family's limit, the bounds are the limit's", {
  fit <- alt_fit(formula_a, motors, "expgompertz")
  near_limit <- alt_fit(formula_a, motors, "expgompertz", fixed = c(theta = 0.001))
  expect_lt(2 * (logLik(fit) - logLik(near_limit)), qnorm(0.95)^2)
  ends <- expect_silent(confint(fit, c("b", "theta"), method = "profile"))
  expect_identical(c(ends["b", 2], ends["theta", 1]), c(Inf, 0))
  use <- data.frame(temp = 55)
  bound <- expect_silent(profiled(fit, use, "reliability", times = 1e4, side = "lower"))$lower
  expect_lt(bound, predict(near_limit, use, "reliability", times = 1e4)$estimate)
  expect_close(profiled(fit, use, p = 1 - bound, side = "lower")$lower, 1e4, 0.01)
})

test_that("what the fixed coefficients settle has its own value for both bounds", {
  factor <- exp(0.7 * (plain_arrhenius(190, "C") - plain_arrhenius(130, "C")))
  for (dist in all_dists) {
    one_level <- motors[motors$temp == 190, ]
    fit <- ignoring_bounds(alt_fit(formula_a, one_level, dist, fixed = c(c = 0.7)))
    rate <- ignoring_bounds(alt_fit(formula_s, life_test(dist), dist, fixed = c(a = 0.3)))
    for (interval in c("profile", "wald")) {
      found <- expect_silent(alt_acceleration(fit, data.frame(temp = 130), interval = interval))
      expect_close(bounds_of(found), rep(factor, 3), 1e-12, dist)
      found <- expect_silent(predict(rate, data.frame(s = 1), "eta", interval = interval))
      expect_close(bounds_of(found), rep(0.3, 3), 1e-12, dist)
    }
  }
})

test_that("life is unbounded above where a linear law's rate can reach zero, and only there", {
  data <- data.frame(s = rep(1:2, each = 5), time = c(1:5, 1:5 / 3), status = 1)
  fit <- alt_fit(Surv(time, status) ~ linear(s), data, "exponential")
  # The two levels' rates are free, and the rate at s is (2 - s) times one plus (s - 1) the other.
  drop <- function(rates) sum(5 * (rates * c(3, 1) - 1 - log(rates * c(3, 1))))
  deviance_of_zero <- function(s) {
    2 * optimize(function(r) drop(r * c(1 - s, 2 - s)), c(0.01, 10), tol = 1e-10)$objective
  }
  edge <- uniroot(function(s) deviance_of_zero(s) - qchisq(0.95, 1), c(0.6, 0.99))$root
  upper <- expect_silent(profiled(fit, data.frame(s = edge + c(-0.01, 0.01)), "mean"))$upper
  expect_identical(is.finite(upper), c(FALSE, TRUE))
})

test_that("a coefficient that a rate multiplies has a finite bound, however many errors away", {
  data <- data.frame(temp = rep(c(100, 105), each = 5), status = 1, time = c(
    310, 620, 800, 1010, 1240, 240, 450, 610, 790, 930
  ))
  fit <- alt_fit(formula_a, data, "gompertz")
  upper <- confint(fit, "b", method = "profile")[2]
  expect_gt(upper, coef(fit)[["b"]] + 1e6 * sqrt(vcov(fit)["b", "b"]))
  held <- alt_fit(formula_a, data, "gompertz", fixed = c(b = upper))
  drop <- plain_problem(formula_a, data, "gompertz")$objective(coef(held)) - fit$objective
  expect_close(2 * drop, qchisq(0.95, 1), 1e-5)
})

test_that("an infinite mean has a finite lower bound if the region holds a finite one", {
  data <- data.frame(time = (ppoints(12) / (1 - ppoints(12)))^1.2)
  fit <- alt_fit(time ~ 1, data, "loglogistic")
  found <- expect_silent(profiled(fit, type = "mean"))
  expect_identical(found$estimate, Inf)
  with_mean <- function(coef) {
    angle <- pi / coef[["shape"]]
    replace(coef, "a", if (angle < pi) angle / sin(angle) / found$lower else NA)
  }
  problem <- plain_problem(time ~ 1, data, "loglogistic")
  best <- optimize(function(shape) problem$objective(with_mean(c(a = 1, shape = shape))), c(1, 3))
  expect_close(2 * (best$objective - fit$objective), qchisq(0.95, 1), 1e-5)
  expect_identical(profiled(alt_fit(time^4 ~ 1, data, "loglogistic"), type = "mean")$lower, Inf)
})

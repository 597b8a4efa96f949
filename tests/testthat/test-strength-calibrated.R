strong <- data_g$time
weak <- c(9, 14, 21, 30, 33, 41)
logit_bounds <- function(x, method, ...) qlogis(ignoring_failed(confint(x, "R", 0.9, method, ...)))

test_that("two exponential samples have the exact F bounds", {
  x <- stress_strength(strong, weak, "exponential")
  for (method in c("calibrated", "bootstrap-t")) {
    ratio <- exp(logit_bounds(x, method, reps = 50000)) * mean(weak) / mean(strong)
    expect_close(pf(ratio, 12, 20), c(0.05, 0.95), 0.004, method, floor = 1)
  }
})

test_that("profile bounds from two fits are those of a search in plain R", {
  x <- stress_strength(strong, weak, "lognormal")
  loglik <- function(mu, sigma) {
    sum(dlnorm(strong, mu[1], sigma[1], log = TRUE), dlnorm(weak, mu[2], sigma[2], log = TRUE))
  }
  drop <- function(reliability) {
    tied <- function(u) {
      sigma <- exp(u[2:3])
      loglik(u[1] + c(qnorm(reliability) * sqrt(sum(sigma^2)), 0), sigma)
    }
    best <- optim(c(3, -1, -1), tied, control = list(fnscale = -1, reltol = 1e-13, maxit = 5000))
    c(logLik(x)) - best$value
  }
  expect_close(vapply(plogis(logit_bounds(x, "profile")), drop, 0), rep(qnorm(0.95)^2 / 2, 2), 1e-4)
})

test_that("against a known stress, R has the bounds of the strength's reliability", {
  fit <- alt_fit(time ~ 1, data_g, "weibull")
  load <- alt_model(~1, "lognormal", c(a = 1 / 20, sigma = 1e-4))
  for (method in c("profile", "calibrated")) {
    life <- predict(
      fit, type = "reliability", times = 20, interval = method, level = 0.9, reps = 199
    )
    expected <- qlogis(c(life$lower, life$upper))
    expect_close(
      logit_bounds(stress_strength(fit, load), method, reps = 199), expected, 1e-2, method
    )
    swapped <- logit_bounds(stress_strength(load, fit), method, reps = 199)
    expect_close(swapped, -rev(expected), 1e-2, method)
  }
})

test_that("a fixed a in one of two fits holds in their joint search", {
  fit <- alt_fit(formula_s, life_test("weibull"), "weibull", fixed = c(a = 0.25))
  load <- alt_fit(time ~ 1, data.frame(time = 1), "lognormal", fixed = c(a = 2, sigma = 1e-4))
  at <- data.frame(s = 2)
  life <- predict(fit, at, "reliability", times = 0.5, interval = "profile", level = 0.9)
  found <- logit_bounds(stress_strength(fit, load, at = at), "profile")
  expect_close(found, qlogis(c(life$lower, life$upper)), 2e-3)
})

test_that("calibrated bounds reach p_fail, the coefficients and studies", {
  x <- stress_strength(strong, weak, "gompertz")
  table <- ignoring_failed(summary(x, interval = "calibrated", reps = 199))$coefficients
  expect_close(table$lower[2], 1 - table$upper[1], 1e-12)
  expect_true(all(table$lower <= table$estimate & table$estimate < table$upper))
  expect_identical(
    c(confint(x, "R", method = "calibrated", reps = 199)), c(table$lower[1], table$upper[1])
  )
  expect_bad_input(confint(x, method = "calibrated", reps = 9), "at least 39")
  ranked <- stress_strength(alt_fit(time ~ 1, data_g, "weibull", "mps"), weak, "weibull")
  expect_message(
    confint(ranked, "R", method = "calibrated", reps = 19), class = "accelife_bootstrap"
  )

  models <- lapply(c(1, 4), function(a) alt_model(~1, "gompertz", c(a = a, b = 1)))
  study <- stress_strength_study(
    models[[1]], models[[2]], alt_design(n = 4), 1000, c("calibrated", "profile"), 0.9, 1,
    boot_reps = 39
  )
  covered <- with(summary(study), coverage[term == "R"])
  expect_close(covered[1], 0.9, 0.029, floor = 1)
  expect_lt(covered[2], 0.871)
})

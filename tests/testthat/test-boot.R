# Tolerances are about four Monte Carlo standard errors of the limits compared.
quartiles <- function(fit) confint(alt_boot(fit, 20000, seed = 1), level = 0.5)

test_that("an exponential rate's replicates have their exact distribution", {
  fit <- alt_fit(time ~ 1, data_g, "exponential")
  expect_close(quartiles(fit), 10 / qgamma(c(0.75, 0.25), 10, 1 / 44), 0.015)
})

test_that("a progressive scheme is repeated, so the number of failures is fixed", {
  data <- data.frame(time = c(3, 8, 14, 30), removed = c(2, 0, 1, 5))
  fit <- alt_fit(progressive(time, removed, k = 2) ~ 1, data, "exponential")
  rate <- 4 / sum(2 * (data$removed + 1) * data$time)
  expect_close(quartiles(fit), 4 / qgamma(c(0.75, 0.25), 4, rate), 0.025)
})

test_that("a test that ends at a set time is repeated to that time", {
  data <- censor_at(data.frame(time = qexp(ppoints(60))), 0.3)
  fit <- alt_fit(Surv(time, status) ~ 1, data, "exponential")
  lives <- withr::with_seed(1, matrix(rexp(60 * 20000, coef(fit)), 60))
  rates <- colSums(lives <= 0.3) / colSums(pmin(lives, 0.3))
  expect_close(quartiles(fit), quantile(rates, c(0.25, 0.75)), 0.02)
})

test_that("the same inspections are repeated", {
  data <- data.frame(lower = c(NA, 5), upper = c(5, NA), count = c(12, 28))
  formula <- Surv(lower, upper, type = "interval2") ~ 1
  fit <- alt_fit(formula, data, "exponential", weights = count)
  expect_close(quartiles(fit), -log1p(-qbinom(c(0.25, 0.75), 40, 0.3) / 40) / 5)
})

test_that("late entry is repeated", {
  data <- transform(data_g, entry = 100, time = time + 100, status = 1)
  fit <- alt_fit(Surv(entry, time, status) ~ 1, data, "exponential")
  expect_close(quartiles(fit), 10 / qgamma(c(0.75, 0.25), 10, 1 / 44), 0.015)
})

test_that("replicates are refitted by the fit's own method", {
  fit <- alt_fit(time ~ 1, data.frame(time = qexp(ppoints(30))), "exponential", "pce")
  rates <- withr::with_seed(1, replicate(3000, {
    time <- sort(rexp(30, coef(fit)))
    distance <- function(x) sum((pexp(time, exp(x), log.p = TRUE) - log(1:30 / 31))^2)
    exp(optimize(distance, c(-2, 1.5) - log(mean(time)))$minimum)
  }))
  expect_close(quartiles(fit), quantile(rates, c(0.25, 0.75)), 0.03)
  expect_close(sqrt(vcov(fit)), sd(rates), 0.12)
})

test_that("in a large test the bootstrap agrees with the information", {
  stepped <- step_test("weibull", "time")[rep(1:120, 3), ]
  fits <- list(
    alt_fit(formula_s, life_test("gompertz")[rep(1:90, 4), ], "gompertz"),
    alt_fit(formula_s, stepped, "weibull", steps = three_steps),
    alt_fit(Surv(time, status) ~ accelerated(after = 1.2), stepped, "weibull")
  )
  for (fit in fits) {
    width <- function(method) confint(fit, level = 0.8, method = method) %*% c(-1, 1)
    expect_close(width("bootstrap"), width("wald"), 0.15)
  }
})

test_that("a seed gives the same replicates on any number of threads", {
  withr::local_seed(1)
  before <- .Random.seed
  for (method in c("mle", "mps", "wls")) {
    fit <- alt_fit(formula_a, data_a, "weibull", method)
    limits <- function(seed) confint(alt_boot(fit, 500, seed))
    expect_identical(with_threads(2, limits(7)), with_threads(1, limits(7)))
    expect_false(identical(limits(7), limits(8)))
    expect_close(confint(fit, method = "bootstrap", reps = 500, seed = 7), limits(7), 1e-12)
  }
  expect_identical(.Random.seed, before)
})

test_that("without a seed, set.seed() decides", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  limits <- function(seed) withr::with_seed(seed, confint(alt_boot(fit, 200)))
  expect_identical(limits(1), limits(1))
  expect_false(identical(limits(1), limits(2)))
})

test_that("replicates keep the fit's constraints", {
  fit <- alt_fit(formula_a, data_a, "weibull", fixed = c(shape = 3), upper = c(c = 0.66))
  limits <- confint(alt_boot(fit, 500, seed = 1))
  expect_true(all(limits["shape", ] %in% c(3, NA)))
  expect_close(limits["c", 2], 0.66, 1e-12)
})

test_that("replicates without an estimate are counted and shown", {
  # No unit fails in about 36% of the replicates.
  data <- data.frame(time = c(4, rep(10, 19)), status = rep(1:0, c(1, 19)))
  fit <- alt_fit(Surv(time, status) ~ 1, data, "exponential")
  boot <- suppressWarnings(alt_boot(fit, 1000, seed = 1))
  for (text in c(printed(boot), printed(summary(boot)))) {
    expect_match(text, "fail|no estimate")
    expect_match(text, "\\b(3[0-9]{2}|4[01][0-9])\\b")
  }
})

test_that("other methods take their uncertainty from the bootstrap, and say so", {
  for (method in setdiff(all_methods, "mle")) {
    fit <- alt_fit(formula_a, data_a, "lognormal", method)
    covariance <- vcov(fit)
    bounds <- confint(fit)
    expect_identical(vcov(fit), covariance)
    expect_true(all(diag(covariance) > 0), info = method)
    expect_true(all(bounds[, 1] < coef(fit) & coef(fit) < bounds[, 2]), info = method)
    expect_match(printed(summary(fit)), "bootstrap", ignore.case = TRUE, info = method)
  }
})

test_that("bad requests are refused by name", {
  fit <- alt_fit(time ~ 1, data_g, "gompertz")
  for (reps in list(0, 2.5, NA, "9")) expect_bad_input(alt_boot(fit, reps), "reps")
  for (seed in list(NA, "1", 1:2)) expect_bad_input(alt_boot(fit, 10, seed), "seed")
  expect_bad_input(alt_boot(fit, 1e9), "limit")
  expect_bad_input(alt_boot(data_g), "fit")
})

test_that("the bootstrap of huge inspection counts has the spread of their information", {
  formula <- Surv(from, to, type = "interval2") ~ 1
  # The last two rows were withdrawn at the first inspection, and at the last.
  table <- data.frame(from = c(0, 1, 2, 1, 3), to = c(1, 2, 3, NA, NA))
  shares <- c(20, 18, 14, 20, 28)
  for (rows in list(-4, 1:5)) {
    for (units in c(1e5, 1e12)) {
      fit <- alt_fit(formula, table[rows, ], "weibull", weights = units / 100 * shares[rows])
      draws <- alt_boot(fit, 4000, seed = 1)$coefficients
      errors <- sqrt(diag(vcov(fit)))
      expect_close(apply(draws, 2, sd), errors, 0.04)
      expect_lt(max(abs(colMeans(draws) - coef(fit)) / errors), 4 / sqrt(4000))
    }
  }
})

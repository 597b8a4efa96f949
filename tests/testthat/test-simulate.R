unit_life <- alt_model(~1, "exponential", coef = c(a = 1))
draw <- function(..., model = unit_life, nsim = 4000) simulate(model, nsim, 1, alt_design(...))

test_that("complete samples follow every family", {
  for (dist in all_dists) {
    model <- alt_model(~ power(s), dist, true_coef(dist))
    tests <- simulate(model, 1, 1, study_design(1500))
    expect_named(tests, c("sim", "s", "time", "status"))
    chances <- exp(plain_life(plain_model(~ power(s), tests, dist), coef(model), tests$time)$cdf)
    expect_gt(ks.test(chances, "punif")$p.value, 0.001)
  }
})

test_that("lives are the quantiles at a seed's cumulative hazards, however far out they lie", {
  lives <- function(dist, ...) {
    draw(n = 131, censoring = censor_time(1e300), model = alt_model(~1, dist, c(...)), nsim = 1)
  }
  cumhaz <- lives("exponential", a = 1)$time
  expect_close(lives("exponential", a = 1e-200)$time, cumhaz * 1e200, 1e-12)
  for (shape in c(0.015, 3)) {
    expect_close(lives("weibull", a = 2, shape = shape)$time, cumhaz^(1 / shape) / 2, 1e-12)
  }
  expect_close(lives("gompertz", a = 2, b = 0)$time, cumhaz / 2, 1e-12)
  for (a in c(1e-250, 2, 1e250)) {
    expect_close(lives("gompertz", a = a, b = 3)$time, log1p(3 * cumhaz / a) / 3, 1e-12)
  }
  falling <- lives("gompertz", a = 2, b = -3)
  expect_close(falling$time[falling$status == 1], log1p(-1.5 * cumhaz[cumhaz < 2 / 3]) / -3, 1e-12)
})

test_that("a cohort takes up its level's random numbers where the one before left them", {
  waits <- diff(c(0, draw(n = 100, nsim = 1)$time)) * 100:1
  for (end in c(0.1, 1.5, 100)) {
    data <- data.frame(entry = rep(c(0, 0.01), c(40, 30)), time = end, status = 0)
    data[c(1, 41), -1] <- list(0.05, 1)
    fit <- alt_fit(Surv(entry, time, status) ~ 1, data, "exponential", fixed = c(a = 1))
    taken <- min(sum(cumsum(waits[1:40] / 40:1) <= end) + 1, 40)
    expect_close(
      simulate(fit, 1, 1)$time[41:70], pmin(0.01 + cumsum(waits[taken + 1:30] / 30:1), end), 1e-9
    )
  }
})

test_that("type I censoring gives binomial failures and truncated lives", {
  tests <- draw(n = 10, censoring = censor_time(0.7))
  failures <- rowSums(by_test(tests, tests$status))
  expect_means(outer(failures, 2:8, "=="), dbinom(2:8, 10, pexp(0.7)))
  expect_means(rowMeans(by_test(tests, tests$time)), pexp(0.7))
  expect_identical(unique(tests$time[tests$status == 0]), 0.7)
})

test_that("type II censoring gives the first order statistics", {
  tests <- draw(n = 6, censoring = censor_failures(4))
  expect_identical(tests$status, rep(rep(1:0, c(4, 2)), 4000))
  expect_means(by_test(tests, tests$time), cumsum(1 / 6:3)[c(1:4, 4, 4)])
})

test_that("progressive order statistics have their known means and variances", {
  removed <- c(2, 0, 3, 1)
  for (k in c(1, 3)) {
    tests <- draw(censoring = censor_progressive(removed, k))
    expect_identical(tests$removed, rep(removed, 4000))
    at_risk <- k * c(10, 7, 6, 2)
    times <- by_test(tests, tests$time)
    expect_means(times, cumsum(1 / at_risk))
    expect_means(sweep(times, 2, cumsum(1 / at_risk))^2, cumsum(1 / at_risk^2))
  }
})

test_that("inspections give multinomial counts", {
  tests <- draw(n = 5, censoring = censor_inspections(c(0.3, 1, 2)))
  cells <- outer(paste(tests$lower, tests$upper), c("NA 0.3", "0.3 1", "1 2", "2 NA"), "==")
  expect_true(all(rowSums(cells) == 1))
  expect_means(cells, diff(pexp(c(0, 0.3, 1, 2, Inf))))
})

test_that("levels may have different rules", {
  rules <- list(censor_progressive(c(1, 0), 2), censor_inspections(1), NULL)
  tests <- simulate(study_truth(), 1, 1, study_design(6, rules))
  expect_identical(as.vector(table(tests$s)), rep(6L, 3))
  expect_identical(tests$s[which(tests$lower == tests$upper)], rep(c(1, 4), c(2, 6)))
})

test_that("steps and change times move the distribution as they should", {
  steps <- data.frame(start = c(0, 100), s = c(1, 4))
  expected <- c(time = 0.430217, rate = 0.730854)
  for (acts_on in names(expected)) {
    model <- alt_model(~ power(s), "weibull", c(a = 1 / 400, c = 1, shape = 2), acts_on)
    expect_means(draw(n = 5, steps = steps, model = model)$time <= 150, expected[[acts_on]])
  }
  model <- alt_model(~ accelerated(after = 9), "exponential", c(a = 1, accel = 3))
  expect_means(draw(n = 5, change_time = 0.5, model = model)$time > 1, exp(-2))
})

test_that("seeds repeat tests and leave R's generator alone", {
  withr::local_seed(1)
  before <- .Random.seed
  tests <- simulate(study_truth(), 3, 7, study_design())
  expect_identical(.Random.seed, before)
  third <- simulate(study_truth(), 1, 7, study_design(), first = 3)
  expect_identical(third$time, tests$time[tests$sim == 3])
  unseeded <- function() simulate(study_truth(), design = study_design())
  expect_identical(withr::with_seed(2, unseeded()), withr::with_seed(2, unseeded()))
  expect_false(identical(unseeded()$time, unseeded()$time))
})

test_that("a fit repeats its type I, type II, progressive or inspected test", {
  cases <- list(
    list(Surv(time, status) ~ power(s), censor_time(0.4)),
    list(Surv(time, status) ~ power(s), censor_failures(50)),
    list(progressive(time, removed, k = 2) ~ power(s), censor_progressive(rep(c(2, 0), 25), 2)),
    list(Surv(lower, upper, type = "interval2") ~ power(s), censor_inspections(c(0.2, 0.3, 0.5)))
  )
  for (case in cases) {
    design <- study_design(200, case[[2]])
    fit <- alt_fit(case[[1]], simulate(study_truth(), 1, 1, design), "weibull")
    expect_identical(simulate(fit, 3, 2), simulate(fit, 3, 2, design))
    again <- alt_fit(case[[1]], simulate(fit, 1, 2, first = 3), "weibull")
    expect_close(coef(again), alt_boot(fit, 3, 2)$coefficients[3, ])
  }
})

test_that("a fit repeats random censoring by Kaplan-Meier, and late entry", {
  data <- data.frame(time = 1:5, status = c(1, 0, 1, 0, 1))
  fit <- alt_fit(Surv(time, status) ~ 1, data, "exponential")
  tests <- simulate(fit, 8000, 1)
  ended_at <- function(end) rowSums(by_test(tests, tests$time == end & tests$status == 0))
  # Censoring has mass 1/4 at 2 and 3/8 at 4. The failure at 3 draws 4 with chance 1/2.
  expected <- c(1 + 1 / 4, 1 + 3 / 8 + 1 / 2) * exp(-0.2 * c(2, 4))
  expect_means(cbind(ended_at(2), ended_at(4)), expected)

  data <- data.frame(entry = c(0, 0, 3, 3), time = c(1, 2, 4, 7), status = 1)
  tests <- simulate(alt_fit(Surv(entry, time, status) ~ 1, data, "exponential"), 4000, 1)
  expect_identical(tests$entry, rep(data$entry, 4000))
  expect_means(by_test(tests, tests$time - tests$entry)[, 3:4], c(1, 3))
})

test_that("a fit to units that were each looked at once repeats those looks", {
  data <- data.frame(lower = c(NA, 1, 3), upper = c(1, NA, NA), count = c(4, 6, 1))
  fit <- alt_fit(Surv(lower, upper, type = "interval2") ~ 1, data, "exponential", weights = count)
  tests <- simulate(fit, 4000, 1)
  expect_true(all(is.na(tests$lower) != is.na(tests$upper)))
  found <- function(time) rowSums(by_test(tests, tests$upper %in% time))
  expect_means(cbind(found(1), found(3)), c(10, 1) * pexp(c(1, 3), coef(fit)))
})

test_that("what cannot be simulated is refused", {
  expect_bad_input(simulate(study_truth()), "alt_design")
  expect_bad_input(simulate(alt_model(~1, "weibull"), design = study_design()), "no coefficients")
  expect_bad_input(simulate(study_truth(), design = alt_design(n = 3)), "does not give `s`")
  expect_bad_input(simulate(study_truth(), 1e7, design = study_design()), "simulated rows")
  falling <- alt_model(~ linear(s), "gompertz", c(a = 3, c = -1, b = 1))
  expect_bad_input(simulate(falling, design = study_design()), "not positive")
  immortal <- alt_model(~1, "gompertz", c(a = 1, b = -1))
  expect_bad_input(draw(n = 5, model = immortal), "never fail")
  tests <- draw(n = 99, censoring = censor_failures(2), model = immortal, nsim = 10)
  expect_identical(sum(tests$status), 20L)
})

test_that("huge inspection counts are multinomial", {
  model <- alt_model(~1, "exponential", c(a = 0.5))
  times <- c(1e-4, 1, 2.5)
  design <- alt_design(n = 15000, censoring = censor_inspections(times))
  drawn <- simulate(model, 200, seed = 1, design = design)
  counts <- table(drawn$sim, factor(drawn$upper, exclude = NULL))
  expected <- 15000 * diff(pexp(c(0, times, Inf), 0.5))
  variances <- expected * (1 - expected / 15000)
  expect_identical(unname(rowSums(counts)), rep(15000, 200))
  expect_lt(max(abs(colMeans(counts) - expected) / sqrt(variances / 200)), 3.5)
  expect_close(apply(counts, 2, var), variances, 0.35)
  huge <- alt_design(n = 1e12, censoring = censor_inspections(times))
  expect_close(summary(alt_study(model, huge, 5, seed = 1))$mean[1], 0.5, 1e-5)
})

declared_truth <- function() alt_model(~ power(s), "weibull", c(a = 1, c = 0.5, shape = 1.5))
three_levels <- function(rule) alt_design(data.frame(s = c(3, 1, 2)), 12, rule)
drawn_under <- function(rule, seed = 1) simulate(declared_truth(), 1, seed, three_levels(rule))[-1]
fit_under <- function(rule, design = three_levels(rule), data = drawn_under(rule), ...) {
  alt_fit(formula_for(data, rule), data, "weibull", design = design, ...)
}

test_that("a fit repeats its declared design, which changes no estimate", {
  for (rule in c(every_scheme(), list(censor_time(1), censor_failures(5), NULL))) {
    fit <- fit_under(rule)
    expect_identical(coef(fit), coef(fit_under(rule, NULL)))
    sorted <- alt_design(data.frame(s = c(1, 2, 3)), 12, rule)
    expect_equal(simulate(fit, 5, 2), simulate(fit, 5, 2, sorted), info = format(rule))
    study <- as.data.frame(alt_study(fit, sorted, 20, seed = 2))
    boot <- ignoring_failed(alt_boot(fit, 20, 2))
    expect_equal(boot$coefficients[, "c"], study$estimate[study$term == "c"], tolerance = 1e-5)
    if (!is.null(rule)) expect_identical(simulate(fit_under(rule, rule), 5, 2), simulate(fit, 5, 2))
  }
})

test_that("every test that a scheme draws is accepted, in any order of its rows", {
  for (rule in every_scheme()) {
    for (seed in 1:12) {
      data <- drawn_under(rule, seed)
      fit <- fit_under(rule, data = data[rev(seq_len(nrow(data))), ], fixed = c(c = 1, shape = 1))
      expect_equal(nobs(fit), 36)
    }
  }
})

test_that("calibrated bounds, tests of fit, forecasts and comparisons run the declared rule", {
  calls <- 0
  rule <- censor_by(function(lives) {
    calls <<- calls + 1
    list(time = pmin(lives, 0.8), status = lives <= 0.8)
  })
  fit <- fit_under(rule)
  timed <- fit_under(censor_time(0.8))
  use <- data.frame(s = 0.5)
  uses <- list(
    function(x) calibrated(x, use, p = 0.1, reps = 59, side = "lower")$lower,
    function(x) alt_gof(x, reps = 40, seed = 1)$p_boot,
    function(x) alt_ks(x, reps = 40, seed = 1)$p_boot,
    function(x) alt_forecast(x, 1, reps = 40)$upper,
    function(x) confint(update(x, dist = "lognormal"), method = "bootstrap", reps = 40),
    function(x) {
      alt_compare(Surv(time, status) ~ power(s), drawn_under(censor_time(0.8)), "weibull",
        use = use, interval = "bootstrap", reps = 40, design = x$call$design
      )$lower
    }
  )
  for (answer in uses) {
    calls <- 0
    expect_close(with_threads(2, answer(fit)), answer(timed), 1e-6)
    expect_gte(calls, 120)
  }
})

test_that("an exponential's bounds are exact where the design always ends at a failure", {
  bounds <- function(data, design) {
    fit <- alt_fit(Surv(time, status) ~ 1, data, "exponential", design = design)
    confint(fit, method = "calibrated")
  }
  data <- data.frame(time = c(1, 1, 2, 3, 3, 3), status = c(1, 0, 1, 1, 0, 0))
  exact <- qgamma(c(0.025, 0.975), 3, 13)
  expect_close(bounds(data, censor_progressive(c(1, 1, 1), time = 1.5)), exact)
  expect_close(bounds(data, censor_binomial(3, 0.2)), exact)
  open_ended <- qgamma(c(0.025, 0.975), 3:4, 13)
  expect_close(bounds(data, censor_progressive(c(1, 0, 2), time = 5, type = "hybrid")), open_ended)
})

test_that("a design that could not have given the data is refused, with the reason", {
  refused <- function(data, design, reason, formula = Surv(time, status) ~ 1) {
    expect_bad_input(alt_fit(formula, data, "exponential", design = design), reason)
  }
  accepted <- function(data, design, formula = Surv(time, status) ~ 1) {
    expect_s3_class(alt_fit(formula, data, "exponential", design = design), "alt_fit")
  }
  at_third <- data.frame(time = c(1, 2, 3, 3, 3), status = c(1, 1, 1, 0, 0))
  accepted(at_third, censor_hybrid(4, 3))
  accepted(at_third, censor_hybrid(2, 3, "last"))
  accepted(at_third, censor_hybrid(3, 4))
  accepted(at_third, censor_time(0.1 * 3 * 10))
  refused(at_third, alt_design(n = 6, censoring = censor_failures(3)), "6 units and the data 5")
  refused(at_third, alt_design(n = 5), "stops after 5 failures, and the data have 3")
  refused(at_third, censor_failures(2), "stops after 2 failures")
  refused(at_third, censor_failures(6), "do not suit levels of 5 units")
  refused(at_third, censor_hybrid(2.5, 3), "failed at 3, when none was being watched")
  refused(at_third, censor_hybrid(4, 4), "takes out 0 survivors at time 3, and the data have 2")
  refused(at_third, censor_hybrid(4, 3, "last"), "takes out 0 survivors at time 3")
  refused(at_third, censor_hybrid(1.5, 2, "last"), "failed at 3, after the test had stopped")
  refused(at_third, censor_time(4), "a survivor left at 3")
  refused(at_third, censor_inspections(1:3), "when none was being watched")
  refused(at_third, censor_progressive(c(1, 1, 0), time = 1.5), "takes out 1 survivor at time 1")
  accepted(at_third, censor_progressive(c(1, 1, 0), time = 0.5))
  accepted(at_third, censor_binomial(3, 0.9))
  refused(at_third, censor_binomial(3, 1), "takes out 2 survivors at time 1")
  refused(at_third, "hybrid", "must come from `alt_design\\(\\)`")

  pairs <- data.frame(time = rep(1:2, each = 3), status = c(1, 0, 0))
  accepted(pairs, censor_binomial(2, 0.5, k = 3))
  refused(pairs, censor_binomial(2, 0.5, k = 2), "takes out 1 survivor at time 1")
  refused(pairs, censor_binomial(2, 0), "takes out 0 survivors at time 1")

  found <- data.frame(lower = c(NA, 1, 1, 1, 2, 3), upper = c(1, NA, NA, 2, 3, NA))
  between <- Surv(lower, upper, type = "interval2") ~ 1
  accepted(found, censor_inspections(1:3, c(2, 0)), between)
  refused(found, censor_inspections(1:3, 2), "takes out 2 survivors at time 2", between)
  refused(found, censor_inspections(1:3), "takes out 0 survivors at time 1", between)
  refused(found, censor_inspections(c(1, 3), 2), "between 1 and 2 and those are not", between)
  refused(found, stop_at_time(3), "not two inspections", between)
  refused(cbind(at_third, from = 0.5), censor_time(3), "enters late", Surv(from, time, status) ~ 1)
})

test_that("a design's levels must be the test's", {
  rule <- censor_hybrid(0.8, 6)
  at <- function(stress, n = 12) alt_design(stress, n, rule)
  expect_bad_input(fit_under(rule, at(data.frame(s = c(1, 2, 4)))), "at s = 3, it has no level")
  expect_bad_input(fit_under(rule, at(data.frame(s = 1:4))), "at s = 4, it has 12 units and the")
  expect_bad_input(fit_under(rule, at(data.frame(volt = 1:3))), "does not give `s`")
  expect_bad_input(update(fit_under(rule), subset = s > 1), "at s = 1")
  expect_bad_input(fit_under(rule, list(rule, rule)), "of which there are 3")

  data <- data.frame(time = c(1, 2, 3, 4, 6))
  design <- alt_design(n = 5, change_time = 2)
  expect_bad_input(
    alt_fit(time ~ accelerated(after = 3), data, "exponential", design = design), "at time 2"
  )
  steps <- data.frame(start = c(0, 2.5), s = 1:2)
  stepped <- function(own) {
    alt_fit(time ~ s, data, "exponential", steps = steps, design = alt_design(n = 5, steps = own))
  }
  expect_identical(dim(simulate(stepped(steps))), c(5L, 3L))
  expect_bad_input(stepped(transform(steps, s = 2:3)), "`steps`")
})

test_that("a formula without a stress still repeats each level of the design by itself", {
  rule <- censor_hybrid(0.8, 6)
  data <- drawn_under(rule)
  fit <- alt_fit(Surv(time, status) ~ power(s), data, "weibull", design = rule)
  held <- fit_under(rule)
  for (pooled in list(update(fit, . ~ 1), update(held, . ~ 1))) {
    runs <- simulate(pooled, 200, 1)
    level <- rep(seq_len(600), each = 12)
    expect_identical(max(tapply(runs$status, level, sum)), 6L)
    expect_identical(anyDuplicated(runs$time[runs$status == 1]), 0L)
  }
  expect_identical(drop1(fit)$AIC, drop1(update(fit, design = NULL))$AIC)
  data$status[which(data$status == 0)[1]] <- 1
  expect_bad_input(
    alt_fit(Surv(time, status) ~ 1, data, "weibull", design = three_levels(rule)), "at s = 3"
  )
})

test_that("a design serves counts, modes and batches, and the report names it", {
  model <- alt_model(~ power(s) + (1 | lot), c(x = "exponential", y = "exponential"), c(
    x.a = 0.5, x.c = 1, y.a = 0.5, y.c = 1, sd_lot = 0.6
  ))
  design <- alt_design(expand.grid(s = 1:2, lot = letters[1:4]), 12, censor_hybrid(0.8, 6, "last"))
  data <- simulate(model, 1, 3, design)
  data <- aggregate(list(count = data$sim), transform(data, mode = paste(mode))[-1], sum)
  data$mode[data$status == 0] <- NA
  fit <- ignoring_bounds(alt_fit(Surv(time, status) ~ power(s) + (1 | lot), data, "exponential",
    weights = count, mode = mode, design = design
  ))
  runs <- simulate(fit, 50, 1)
  expect_identical(min(tapply(runs$status, runs[c("sim", "s", "lot")], sum)), 6L)

  html <- report_html(fit_under(censor_hybrid(0.8, 6)), data.frame(s = 0.5), interval = "wald")
  expect_match(html, "stop at time 0.8 or failure 6")
})

test_that("a plan that was run as it prints is accepted", {
  use <- data.frame(s = 0.5)
  plan <- alt_plan(declared_truth(), 40, censor_hybrid(1 / 3, 10), use = use, range = c(2 / 3, 9))
  data <- simulate(declared_truth(), seed = 1, design = plan)
  rounded <- function(digits) transform(data, s = signif(s, digits), time = signif(time, 7))
  fit <- alt_fit(Surv(time, status) ~ power(s), rounded(4), "weibull", design = plan)
  expect_identical(unique(simulate(fit, seed = 1)$s), signif(plan$stress$s, 4))
  expect_match(printed(fit), "failure 10")
  expect_bad_input(update(fit, data = rounded(2)), "`\\$censoring` alone")
  expect_silent(update(fit, data = rounded(2), design = plan$censoring))

  late <- alt_design(n = 5, change_time = 2.00041)
  data <- data.frame(time = c(1, 2, 3, 4, 6))
  expect_silent(alt_fit(time ~ accelerated(after = 2), data, "exponential", design = late))
})

test_that("terms can be tried beside a rule that ran across them", {
  rule <- censor_failures(6)
  data <- transform(drawn_under(rule), x = rep(0:1, 18))
  fit <- alt_fit(Surv(time, status) ~ power(s), data, "weibull", design = three_levels(rule))
  expect_identical(add1(fit, ~ . + x)$AIC, add1(update(fit, design = NULL), ~ . + x)$AIC)
  expect_bad_input(update(fit, . ~ . + x), "If it ran across them, use `design = NULL`")
  expect_equal(nobs(update(update(fit, design = rule), . ~ ., subset = s > 1)), 24)
})

rate_bounds <- function(fit, level = 0.9, ...) {
  found <- predict(fit, use_55, "eta", interval = "calibrated", level = level, ...)
  c(found$lower, found$upper)
}

test_that("one failure in 231 gives the FIT rate that chip makers quote", {
  fit <- fit_lots(one_in_231)
  found <- calibrated(fit, use_55, "fit", times = 1000, level = 0.6, side = "upper")
  hours <- 231000 * faster_than_55(125)
  expect_close(bounds_of(found), c(1, 0, qchisq(0.6, 4) / 2) * 1e9 / hours, 1e-9)
  expect_close(found$upper, 112.751107, 1e-7)
})

test_that("chi-squared bounds pool lots, temperatures and late entries", {
  lots <- data.frame(
    temp = c(125, 125, 150, 150), entry = c(0, 0, 100, 100), time = c(400, 1000, 300, 500),
    status = c(1, 0, 1, 0), count = c(1, 76, 2, 43)
  )
  formula <- Surv(entry, time, status) ~ arrhenius(temp, "C")
  for (shape in c(0.5, 1, 3)) {
    total <- with(lots, sum(count * faster_than_55(temp)^shape * (time^shape - entry^shape)))
    fit <- fit_lots(lots, "weibull", c(shape = shape), formula)
    for (level in c(0.2, 0.9, 1 - 1e-9)) {
      tail <- (1 - level) / 2
      expected <- c(qchisq(tail, 6), qchisq(tail, 8, lower.tail = FALSE)) / (2 * total)
      expect_close(rate_bounds(fit, level)^shape, expected, 1e-8, paste(shape, level))
    }
  }
  # Under a confidence of one half, a bound is on the other side of the estimate.
  expect_close(rate_bounds(fit, 0.1, side = "lower")[1]^3, qchisq(0.9, 6) / (2 * total), 1e-9)
})

test_that("they hold for any number of failures, and under steps", {
  for (failures in c(2, 30, 5000, 3e6)) {
    lots <- transform(one_in_231, count = failures * c(1, 9))
    hours <- 1e4 * failures * faster_than_55(125)
    expected <- qchisq(c(0.05, 0.95), 2 * failures + c(0, 2)) / (2 * hours)
    expect_close(rate_bounds(fit_lots(lots)), expected, 1e-9, failures)
  }
  steps <- data.frame(start = c(0, 600), temp = c(125, 150))
  fit <- fit_lots(one_in_231[-1], "weibull", c(shape = 2), steps = steps)
  total <- 231 * sum(c(600, 400) * faster_than_55(steps$temp))^2
  expect_close(rate_bounds(fit)^2, qchisq(c(0.05, 0.95), c(2, 4)) / (2 * total), 1e-9)
})

test_that("a test that is declared to end at a failure has 2 f degrees of freedom on both sides", {
  data <- data.frame(temp = 55, time = c(10, 25, 40), removed = c(2, 0, 4), count = 1)
  fit <- fit_lots(data, formula = progressive(time, removed) ~ arrhenius(temp, "C"))
  expect_close(rate_bounds(fit), qchisq(c(0.05, 0.95), 6) / (2 * 255), 1e-9)

  truth <- alt_model(~1, "exponential", c(a = 2))
  upper_over_estimate <- function(censoring, degrees) {
    design <- alt_design(n = 8, censoring = censoring)
    study <- alt_study(truth, design, 1, interval = "calibrated", side = "upper", seed = 1)
    failures <- sum(simulate(truth, seed = 1, design = design)$status)
    found <- as.data.frame(study)[1, ]
    expect_close(
      found$upper / found$estimate, qchisq(0.95, 2 * failures + degrees) / (2 * failures)
    )
  }
  upper_over_estimate(censor_failures(3), 0)
  upper_over_estimate(censor_time(0.4), 2)
})

test_that("a failure found at a read-out counts its time up to it, while that is harmless", {
  read_out <- function(failed, units) {
    lots <- data.frame(
      temp = 55, lower = c(NA, 1000), upper = c(1000, NA), count = c(failed, units - failed)
    )
    fit_lots(lots, formula = Surv(lower, upper, type = "interval2") ~ arrhenius(temp, "C"))
  }
  expect_close(rate_bounds(read_out(3, 77)), qchisq(c(0.05, 0.95), c(6, 8)) / (2 * 77000), 1e-9)
  # Just above its 95% upper bound, a share gives so few failures at most 6.5% of the time.
  for (case in list(c(1, 9), c(2, 5), c(3, 10), c(5, 77), c(10, 100), c(11, 231))) {
    rate <- ignoring_failed(rate_bounds(read_out(case[1], case[2])))[2]
    expect_lt(pbinom(case[1], case[2], -expm1(-1000 * rate)), 0.065)
  }
  # Here the chi-squared upper bound would be below the estimate.
  most <- read_out(18, 30)
  expect_lt(qchisq(0.95, 38) / (2 * 30000), predict(most, use_55, "eta")$estimate)
  failing <- -expm1(-1000 * ignoring_failed(rate_bounds(most, reps = 20000)))
  expect_close(failing, binom.test(18, 30, conf.level = 0.9)$conf.int, 0.015)
})

test_that("a test without failures has a fit if only a is free", {
  expect_warning(
    fit <- alt_fit(
      formula_a, none_failed, "weibull", weights = count, fixed = c(c = 0.7, shape = 2)
    ),
    "no failures", class = "accelife_at_bound"
  )
  expect_identical(coef(fit), c(a = 0, c = 0.7, shape = 2))
  expect_true(fit$at_bound && fit$converged)
  expect_identical(c(logLik(fit)), 0)
  total <- with(none_failed, sum(count * (faster_than_55(temp) * time)^2))
  expected <- c(Inf, sqrt(log(0.9) / log(0.1) * total), Inf)
  for (interval in c("wald", "wald-plain", "profile", "bootstrap", "bootstrap-t", "calibrated")) {
    found <- predict(fit, use_55, p = 0.1, interval = interval, level = 0.9, side = "lower")
    expect_close(bounds_of(found), expected, 1e-9, interval)
    expect_identical(attr(found, "interval"), "calibrated")
  }
  expect_close(bounds_of(alt_acceleration(fit, use_55)), rep(faster_than_55(c(125, 150)), 3), 1e-9)
  # The density is greatest at a rate within the bounds.
  expect_close(predict(fit, use_55, "density", times = 1e7)$upper, 2 / 1e7 * exp(-1), 1e-9)
  expect_match(printed(summary(fit)), "from the chance of no failure")

  file <- withr::local_tempfile()
  saveRDS(fit, file)
  expect_identical(predict(readRDS(file), use_55), predict(fit, use_55))
  expect_no_estimate(fit_lots(none_failed, "weibull"), "every coefficient but `a`")
  expect_no_estimate(fit_lots(none_failed, method = "mps"), "no failures")
  expect_no_estimate(
    fit_lots(none_failed, formula = Surv(time, status) ~ linear(temp)), "no failures"
  )
})

test_that("in any family, its bound is where the chance of no failure is 1 - level", {
  lots <- data.frame(s = c(1, 4), time = c(2, 0.3), status = 0, count = c(40, 7))
  for (dist in all_dists) {
    known <- true_coef(dist)[-1]
    fit <- ignoring_bounds(alt_fit(formula_s, lots, dist, weights = count, fixed = known))
    a <- confint(fit, "a", 0.8, side = "upper")
    expect_identical(a[1], 0)
    survival <- plain_predict(
      plain_model(formula_s, lots, dist), c(a = a[2], known), "reliability", lots$time
    )
    expect_close(prod(survival^lots$count), 0.2, 1e-8, dist)
  }
})

test_that("limits on a hold its estimate and its bounds", {
  fit <- fit_lots(none_failed, lower = c(a = 10), upper = c(a = 1000))
  expect_identical(c(coef(fit)[[1]], confint(fit, "a")), c(10, 10, 1000))
  expect_close(rate_bounds(fit), c(10, 1000) * exp(-0.7 / (8.617333262e-5 * 328.15)), 1e-9)
})

test_that("with one failure, another family's upper bound lies between the chi-squared ones", {
  fit <- fit_lots(one_in_231[2:1, ] |> transform(time = c(1000, 800)), "lognormal", c(sigma = 1))
  expect_silent(
    found <- predict(
      fit, data.frame(temp = 125), "cumhaz", times = 1000, interval = "calibrated", side = "upper"
    )
  )
  expect_gt(231 * found$upper, qchisq(0.95, 2) / 2)
  expect_lt(231 * found$upper, qchisq(0.95, 4) / 2)
})

test_that("what needs failures refuses such a fit, and simulations count one as failed", {
  fit <- fit_lots(none_failed)
  design <- alt_design(use_55, 5)
  uses <- alist(
    alt_boot(fit), simulate(fit), alt_study(fit, design), anova(fit), alt_gof(fit), alt_ks(fit),
    alt_loocv(fit), residuals(fit), alt_objective(fit), alt_information(fit, design),
    alt_plan(fit, 9, use = use_55, range = c(100, 150)), stress_strength(fit, fit, at = use_55),
    stress_strength_study(fit, fit, design), plot(fit, "residuals"), plot(fit, "profile")
  )
  for (use in uses) expect_no_estimate(eval(use), "had no failures", info = deparse(use))
  boot <- ignoring_failed(alt_boot(fit_lots(transform(one_in_231, time = c(800, 1000))), seed = 1))
  expect_close(mean(boot$problem %in% "no_failures"), exp(-1), 0.1)
})

test_that("its plots show the shortest lives that it allows", {
  skip_if_not_installed("ggplot2")
  fit <- fit_lots(none_failed)
  plot <- plot(fit, "reliability", use_55, level = 0.9)
  curve <- plot$data[plot$data$use, ]
  hours <- with(none_failed, sum(count * time * faster_than_55(temp)))
  expect_close(curve$estimate, 0.1^(curve$time / hours), 1e-9)
  expect_match(plot$labels$caption, "not estimates.*90%")
  for (type in c("probability", "life-stress", "hazard")) {
    expect_draws(plot(fit, type, use_55), type)
  }
})

test_that("a FIT rate is in hours whatever the data's unit, or is refused", {
  in_unit <- function(unit, per_hour = 1) {
    fit_lots(structure(transform(one_in_231, time = time * per_hour), time_unit = unit))
  }
  expected <- 1e9 / (231000 * faster_than_55(125))
  expect_message(found <- predict(in_unit("days", 1 / 24), use_55, "fit", times = 1), "in days")
  expect_close(found$estimate, expected)
  expect_close(predict(in_unit("hours"), use_55, "fit", times = 1)$estimate, expected)
  expect_bad_input(
    predict(in_unit("cycles"), use_55, "fit", times = 1), "\"cycles\".*average-hazard"
  )
  model <- alt_model(~1, "weibull", c(a = 1e-6, shape = 2))
  expect_close(predict(model, type = "fit", times = 3000, age = 1000)$estimate, 1e-3 * 4000)
  expect_bad_input(predict(model, type = "fit"), "needs `times`")
})

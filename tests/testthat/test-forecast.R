fit_a <- alt_fit(formula_a, data_a, "weibull")
forecast <- function(...) ignoring_failed(alt_forecast(...))
ends <- function(table) c(table$lower, table$upper)

test_that("the estimate sums the units' chances, each given its age", {
  fleet <- data.frame(temp = c(60, 70, 60), age = c(0, 5000, 9000), count = c(100, 20, 3))
  chance <- function(units, horizon) {
    scale <- 1 / predict(fit_a, units, "eta")$estimate
    left <- function(time) pweibull(time, coef(fit_a)[["shape"]], scale, lower.tail = FALSE)
    1 - left(units$age + horizon) / left(units$age)
  }
  found <- forecast(fit_a, c(0, 4000, Inf), fleet, reps = 199)
  expect_s3_class(found, c("alt_forecast", "data.frame"), exact = TRUE)
  expect_named(found, c("horizon", "estimate", "lower", "upper"))
  expect_close(found$estimate, c(0, sum(fleet$count * chance(fleet, 4000)), 123), 1e-9)
  expect_identical(ends(found[-2, ]), c(0, 123, 0, 123))
  expect_identical(forecast(fit_a, c(0, 4000, Inf), fleet[3:1, ], reps = 199), found)
  expect_close(
    forecast(fit_a, 500, reps = 39)$estimate, chance(data.frame(temp = 85, age = 5000), 500)
  )
  expect_close(forecast(fit_a, 9e3, use_a, reps = 39)$estimate, chance(cbind(use_a, age = 0), 9e3))
})

test_that("a fit's own survivors include those withdrawn, and go on under their steps", {
  data <- data.frame(time = c(10, 25, 40), removed = c(2, 0, 4))
  fit <- alt_fit(progressive(time, removed, k = 2) ~ 1, data, "exponential")
  expect_close(forecast(fit, 7)$estimate, 15 * pexp(7, coef(fit)))
  steps <- data.frame(start = c(0, 1200), temp = c(125, 150))
  stepped <- fit_lots(one_in_231[-1], steps = steps)
  ahead <- sum(c(200, 300) * faster_than_55(steps$temp)) / (231000 * faster_than_55(125))
  expect_close(forecast(stepped, 500)$estimate, 230 * -expm1(-ahead))
})

test_that("with nothing estimated, the bounds are quantiles of the count's own distribution", {
  known <- alt_fit(time ~ power(s), cbind(data_g, s = 1), "exponential", fixed = c(a = 0.1, c = 1))
  for (size in c(1, 7, 60, 3000)) {
    fleet <- data.frame(s = c(0.2, 9, 30), count = size * 1:3)
    laws <- Map(function(n, p) dbinom(0:n, n, p), fleet$count, pexp(1, 0.1 * fleet$s))
    cdf <- cumsum(Reduce(function(x, y) convolve(x, rev(y), type = "open"), laws))
    for (level in c(0.5, 0.99)) {
      expected <- vapply((1 + c(-1, 1) * level) / 2, function(p) sum(cdf < p), 0)
      expect_identical(ends(forecast(known, 1, fleet, level, reps = 199)), expected, info = size)
    }
  }
})

test_that("where only a is free, they are the exact bounds of a Poisson prediction", {
  fleet <- data.frame(temp = 125, count = 1e7)
  ratio <- 1e7 * 0.2 / 231000
  expected <- qnbinom(c(0.05, 0.95), 3:4, 1 / (1 + ratio))
  three <- fit_lots(transform(one_in_231, count = c(3, 228)))
  expect_identical(ends(forecast(three, 0.2, fleet, 0.9)), expected)
  none <- fit_lots(transform(one_in_231, status = 0))
  expect_identical(
    unname(unlist(forecast(none, 0.2, fleet, 0.9))), c(0.2, 0, 0, qgeom(0.95, 1 / (1 + ratio)))
  )
})

test_that("in a huge fleet they are the calibrated bounds on the share that fails", {
  found <- forecast(fit_a, 6000, data.frame(temp = 60, age = 2000, count = 1e9), 0.9)
  share <- calibrated(fit_a, data.frame(temp = 60), "cdf", times = 8000, age = 2000, level = 0.9)
  expect_close(ends(found) / 1e9, ends(share), 0.04)
  # A few of many groups steer the models, and all are counted.
  spread <- data.frame(temp = 60, age = 2000 + seq(-1, 1, length.out = 100), count = 1e7)
  expect_close(forecast(fit_a, 6000, spread, 0.9)[-1], found[-1], 0.01)
})

test_that("they are so too where the estimate has every unit fail", {
  use <- data.frame(temp = 40)
  horizon <- predict(fit_a, use, p = 0.5)$estimate * c(3, 4, 6)
  share <- calibrated(fit_a, use, "cdf", times = horizon, level = 0.999, side = "lower")
  found <- expect_silent(forecast(fit_a, horizon, cbind(use, count = 1e9), 0.999, "lower"))
  expect_close(found$lower / 1e9, share$lower, 0.04)
  expect_lt(share$lower[2], 0.99)
})

test_that("a group that is unlikely to fail, but may, is not hidden by another", {
  cold <- data.frame(temp = 20, age = 0, count = 1e6)
  upper <- function(fleet) forecast(fit_a, 1000, fleet, side = "upper", reps = 399)
  alone <- upper(cold)
  for (rows in c(1, 20)) {
    hot <- data.frame(temp = 105, age = seq_len(rows), count = 20 / rows)
    expect_true(alone$estimate < upper(hot)$estimate / 16 && alone$upper > 2 * 20)
    expect_gt(upper(rbind(hot, cold))$upper, 0.8 * alone$upper)
  }
})

test_that("95% bounds from a small test hold 95% of futures", {
  truth <- alt_model(~1, "weibull", c(a = 1, shape = 2))
  drawn <- simulate(truth, 400, seed = 1, design = alt_design(n = 5))
  withr::local_seed(1)
  covered <- vapply(split(drawn, ~sim), function(data) {
    fit <- alt_fit(time ~ 1, data, "weibull")
    found <- forecast(fit, 0.3, data.frame(count = 5000), reps = 79, seed = data$sim[1])
    count <- rbinom(1, 5000, pweibull(0.3, 2))
    found$lower <= count && count <= found$upper
  }, NA)
  # Three Monte Carlo errors.
  expect_close(mean(covered), 0.95, 0.033, floor = 1)
})

test_that("another estimator mixes over its bootstrap", {
  fit <- alt_fit(time ~ 1, data_g, "weibull", "mps")
  draws <- coef(alt_boot(fit, 199, seed = 3))
  chances <- pweibull(30, draws[, "shape"], 1 / draws[, "a"])
  cdf <- vapply(0:80, function(count) mean(pbinom(count, 80, chances)), 0)
  expect_message(
    found <- forecast(fit, 30, data.frame(count = 80), 0.9, reps = 199, seed = 3),
    class = "accelife_bootstrap"
  )
  expect_equal(ends(found), c(sum(cdf < 0.05), sum(cdf < 0.95)))
})

test_that("every family forecasts, alike on any threads, and one side leaves the other open", {
  for (dist in all_dists) {
    fit <- alt_fit(formula_s, life_test(dist), dist)
    run <- function(...) {
      forecast(fit, 0.4, data.frame(s = 1:2, age = 0.2, count = 200), reps = 79, ...)
    }
    two <- with_threads(2, run(level = 0.8))
    expect_true(two$lower < two$estimate && two$estimate < two$upper, info = dist)
    expect_identical(with_threads(1, run(level = 0.8)), two, info = dist)
    expect_identical(ends(run(level = 0.9, side = "upper")), c(0, two$upper), info = dist)
    expect_identical(ends(run(level = 0.9, side = "lower")), c(two$lower, 400), info = dist)
  }
})

test_that("bad input is refused, and no column or row is passed over", {
  refuses <- function(newdata, pattern) expect_bad_input(alt_forecast(fit_a, 1, newdata), pattern)
  refuses(data.frame(age = 1), "`temp`")
  refuses(data.frame(temp = c(40, NA)), "missing value in row 2")
  refuses(data.frame(temp = c(40, 40, -300)), "row 3")
  refuses(data.frame(temp = 40, age = -1), "age")
  refuses(data.frame(temp = 40, count = 1.5), "count")
  refuses(data.frame(temp = numeric()), "no rows")
  expect_bad_input(alt_forecast(fit_a), "`horizon`")
  expect_bad_input(alt_forecast(fit_a, -1), "`horizon`")
  expect_bad_input(alt_forecast(fit_a, 1, reps = 20), "at least 39")
  expect_bad_input(alt_forecast(alt_fit(time ~ 1, data_g, "weibull"), 1), "none is left")
  aged <- alt_fit(time ~ age, cbind(data_g, age = 1:2), "weibull")
  expect_bad_input(alt_forecast(aged, 1, data.frame(age = 1)), "stress called `age`")
  expect_warned(
    forecast(fit_a, 1, data.frame(temp = 40, Qty = 9), reps = 39), "accelife_suspect_input",
    "`Qty`.*a row is one unit"
  )
  linear <- ignoring_bounds(alt_fit(Surv(time, status) ~ linear(temp), data_a, "weibull"))
  found <- expect_warned(forecast(linear, 1, use_a, reps = 39), "accelife_out_of_range")
  expect_true(all(is.na(found[-1])))
})

test_that("a forecast says what it counts, in print and in its plot", {
  fit <- alt_fit(formula_a, structure(data_a, time_unit = "hours"), "weibull")
  found <- forecast(fit, 1:3 * 3000, data.frame(temp = 60, count = 1200), 0.9, reps = 99)
  expect_match(printed(found), "among 1,200 units, with 90% prediction bounds")
  for (changed in list(found[1:2], rbind(found, found))) {
    expect_match(printed(changed), "^ +horizon")
  }
  skip_if_not_installed("ggplot2")
  plot <- plot(found)
  expect_identical(plot$labels$x, "Horizon (hours)")
  expect_equal(drawn(plot, "GeomLinerange")[c("ymin", "ymax")], found[3:4], ignore_attr = TRUE)
  expect_equal(drawn(plot, "GeomPoint")$y, found$estimate)
  expect_draws(autoplot(found[1, ]))
  expect_bad_input(plot(forecast(fit, Inf, reps = 39)), "nothing to plot")
})

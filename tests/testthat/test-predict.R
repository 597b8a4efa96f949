timed_types <- c("reliability", "cdf", "density", "hazard", "cumhaz", "average-hazard")

test_that("the pump fit predicts the independent figures at use", {
  fit <- alt_fit(time ~ power(density), pump_motor, "gompertz")
  at <- function(...) predict(fit, data.frame(density = 0.8), ...)$estimate
  expect_close(at(type = "eta"), 0.0184575054402)
  expect_close(at(type = "reliability", times = c(0.05, 0.3)), c(0.998476246078, 0.767006052377))
  expect_close(at(p = c(0.01, 0.1, 0.9)), c(0.129327767734, 0.250791598928, 0.415703427284))
  expect_close(at(), 0.351381853083)
  expect_close(at(type = "mean"), 0.3403969346)
})

test_that("every type is right for every family, on the rate and on time", {
  use <- data.frame(s = c(0.5, 3))
  times <- c(1e-8, 0.3, 2)
  p <- c(1e-12, 0.1, 0.999)
  for (acts_on in c("rate", "time")) {
    for (dist in all_dists) {
      fit <- ignoring_bounds(alt_fit(formula_s, life_test(dist), dist, acts_on = acts_on))
      at <- function(...) predict(fit, use, interval = "none", ...)$estimate
      plain <- function(rows) plain_model(formula_s, use[rows, , drop = FALSE], dist, acts_on)
      crossed <- plain(rep(1:2, each = 3))
      info <- paste(dist, acts_on)
      for (type in timed_types) {
        expected <- plain_predict(crossed, coef(fit), type, rep(times, 2))
        expect_close(at(type = type, times = times), expected, 1e-9, paste(info, type), 1e-305)
      }
      expect_close(at(p = p), plain_quantile(crossed, coef(fit), rep(p, 2)), 1e-9, info)
      expect_close(at(type = "eta"), plain_predict(plain(1:2), coef(fit), "eta"), 1e-10, info)
      ends <- c(0, if (dist %in% gompertz_dists) at(p = 1 - 1e-14)[1] else Inf)
      expect_close(at(type = "mean")[1], plain_mean(plain(1), coef(fit), ends), 1e-7, info)
    }
  }
})

test_that("a log-logistic of shape at most 1 has no finite mean", {
  model <- alt_model(~1, "loglogistic", c(a = 1, shape = 0.9))
  expect_identical(predict(model, type = "mean")$estimate, Inf)
})

test_that("the table has a row for each stress and p or time, which vary fastest", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  use <- data.frame(temp = c(60, 40))
  life <- predict(fit, use, p = c(0.5, 0.1))
  expect_identical(class(life), "data.frame")
  expect_identical(names(life)[1:5], c("temp", "p", "estimate", "lower", "upper"))
  expect_close(life[c("temp", "p")], list(c(60, 60, 40, 40), c(0.5, 0.1, 0.5, 0.1)), 0)
  expect_close(bounds_of(life[4, ]), c(37186, 13896, 99513), 5e-5)
  survival <- predict(fit, use, type = "reliability", times = c(0, Inf))
  expect_identical(names(survival)[1:5], c("temp", "time", "estimate", "lower", "upper"))
  expect_close(bounds_of(survival), rep(c(1, 0), 6), 0)
})

test_that("a fit without stresses needs no newdata", {
  fit <- alt_fit(time ~ 1, data_g, "exponential")
  expect_close(predict(fit)$estimate, 44 * log(2))
  expect_close(predict(fit, data.frame(row.names = 1))$estimate, 44 * log(2))
})

test_that("a factor keeps its coding, whichever levels newdata holds", {
  formula <- Surv(time, status) ~ power(s) + lot
  fit <- alt_fit(formula, wide_test("weibull"), "weibull")
  peer <- survreg_fit(formula, wide_test("weibull"), "weibull")$peer
  use <- data.frame(lot = "y", s = 0.5)
  expect_close(predict(fit, use)$estimate, predict(peer, use, type = "quantile", p = 0.5))
  expect_bad_input(predict(fit, data.frame(lot = "unseen", s = 1)), "unseen")
})

test_that("age conditions on survival so far, and times still count from 0", {
  use <- data.frame(s = 1)
  for (dist in all_dists) {
    model <- alt_model(~ power(s), dist, true_coef(dist))
    at <- function(...) predict(model, use, age = 1.5, ...)$estimate
    plain <- plain_model(~ power(s), use, dist)
    new <- function(type, at) plain_predict(plain, true_coef(dist), type, at)
    so_far <- new("reliability", 1.5)
    expect_close(at(type = "reliability", times = 2), new("reliability", 2) / so_far, 1e-9, dist)
    expect_close(at(type = "density", times = 2), new("density", 2) / so_far, 1e-9, dist)
    expect_close(at(type = "hazard", times = 2), new("hazard", 2), 1e-9, dist)
    expect_close(at(p = 0.1), new("quantile", 1 - 0.9 * so_far), 1e-8, dist)
    rest <- plain_mean(plain, true_coef(dist), c(1.5, if (dist %in% gompertz_dists) 30 else Inf))
    expect_close(at(type = "mean"), 1.5 + rest / so_far, 1e-7, dist)
    expect_bad_input(at(type = "reliability", times = 1), "age")
  }
})

test_that("a linear rate that is not positive gives NA, with a warning", {
  for (method in c("mle", "lse")) {
    fit <- alt_fit(time ~ linear(density), pump_motor, "gompertz", method)
    life <- expect_warned(predict(fit, data.frame(density = c(0.8, 1))), "accelife_out_of_range")
    expect_true(all(is.na(bounds_of(life[1, ]))))
    expect_true(all(bounds_of(life[2, ]) > 0))
  }
})

test_that("predicting twice gives the same, and leaves R's generator alone", {
  withr::local_seed(1)
  before <- .Random.seed
  for (method in all_methods) {
    life <- function() predict(alt_fit(formula_a, data_a, "weibull", method), use_a, p = 0.1)
    expect_identical(life(), life())
  }
  expect_identical(.Random.seed, before)
  rm(".Random.seed", envir = globalenv())
  predict(alt_fit(formula_a, data_a, "weibull"), use_a, interval = "bootstrap")
  expect_false(exists(".Random.seed", globalenv()))
})

test_that("bad requests are refused by name", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  at <- function(...) predict(fit, use_a, ...)
  for (type in c("quantile", "mean", "eta")) expect_bad_input(at(type = type, times = 9), "times")
  for (type in timed_types) expect_bad_input(at(type = type), "times")
  for (times in list(-1, NA, "9")) expect_bad_input(at(type = "cdf", times = times), "times")
  for (p in list(-0.1, 10, NA, "0.1", numeric())) expect_bad_input(at(p = p), "`p`")
  expect_bad_input(at(type = "median"), "type")
  expect_bad_input(at(interval = "exact"), "interval")
  expect_bad_input(at(level = 95), "level")
  expect_bad_input(at(side = "both"), "side")
  expect_bad_input(at(age = -1), "age")
  expect_bad_input(at(confidence = 0.9), "confidence")
  expect_bad_input(predict(fit, data.frame(temp = c(40, -300))), "row 2")
  temp <- 40
  expect_bad_input(predict(fit, data.frame(celsius = temp)), "temp")
})

test_that("bounds on a life stay within its support, which starts at the age", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  for (interval in c("wald", "profile")) {
    ends <- expect_silent(predict(fit, use_a, p = 0:1, interval = interval))
    expect_close(bounds_of(ends), rep(c(0, Inf), 3), info = interval)
    life <- function(...) predict(fit, use_a, age = 3e5, interval = interval, ...)
    expect_gte(life("mean")$lower, 3e5)
    expect_gte(life(p = 0.1)$lower, 3e5)
    expect_identical(life(p = 0.1, side = "upper")$lower, 3e5)
  }
})

test_that("a likely slip gets its remedy", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  expect_bad_input(predict(fit, use = data.frame(temp = 40)), "`newdata`")
  expect_bad_input(update(fit, dist = "Weibull"), "lower case")
  expect_bad_input(alt_report(fit, tempfile(fileext = ".pdf"), data.frame(temp = 40)), "HTML")
})

test_that("a missing stress in newdata gives a row of NA, as in R's other models", {
  data <- transform(data_a, lot = c("x", "y", "y"))
  fit <- alt_fit(Surv(time, status) ~ log(temp) + lot, data, "weibull")
  newdata <- data.frame(temp = c(40, NA, 60, 50), lot = c("x", "y", "y", NA))
  peer <- survreg_fit(Surv(time, status) ~ log(temp) + lot, data, "weibull")$peer
  expected <- predict(peer, newdata, type = "quantile", p = c(0.1, 0.5))
  for (interval in c("wald", "profile", "bootstrap")) {
    found <- expect_silent(predict(fit, newdata, p = c(0.1, 0.5), interval = interval, reps = 20))
    expect_equal(found$estimate, c(t(expected)), tolerance = 1e-6)
    expect_identical(is.na(found$upper), is.na(found$estimate))
    expect_identical(found$temp, rep(newdata$temp, each = 2))
  }
  expect_equal(augment(fit, newdata = newdata)$.fitted, unname(expected[, 2]), tolerance = 1e-6)
  factors <- alt_acceleration(fit, newdata[1, ], newdata)$estimate
  expect_equal(factors, unname(expected[1, 2] / expected[, 2]), tolerance = 1e-6)
  expect_identical(predict(fit, data.frame(temp = NA, lot = NA), "mean")$estimate, NA_real_)
  curved <- alt_fit(Surv(time, status) ~ poly(temp, 2), data, "weibull")
  expect_identical(predict(curved, data.frame(temp = NA))$upper, NA_real_)
  expect_identical(alt_acceleration(curved, use_a, data.frame(temp = NA))$upper, NA_real_)
  expect_bad_input(predict(fit, data.frame(temp = c(NA, Inf), lot = "x")), "infinite in row 2")
  expect_bad_input(alt_acceleration(fit, newdata[2, ]), "missing")
})

test_that("a missing stress is not taken for a linear law's lack of a rate", {
  fit <- alt_fit(Surv(time, status) ~ linear(s), life_test("weibull"), "weibull")
  expect_identical(expect_silent(predict(fit, data.frame(s = c(NA, 2))))$lower[1], NA_real_)
  expect_warning(predict(fit, data.frame(s = c(NA, -9))), "at s = -9, so")
})

test_that("levels beyond ASCII may have no marked encoding, as read.csv() leaves them", {
  skip_if_not(l10n_info()[["UTF-8"]])
  data <- data.frame(time = 1:6, lot = c("gr\u00f6\u00dfe", "klein"))
  Encoding(data$lot) <- "unknown"
  expect_close(predict(alt_fit(time ~ lot, data, "exponential"), type = "mean")$estimate, 3:4)
})

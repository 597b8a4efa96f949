# What a degradation test may not be, and what the messages say of it.

test_that("readings without a drift towards the threshold have no estimate", {
  for (process in all_processes[1:3]) {
    data <- wear_test(process)
    data$y <- 10 + c(0, 0.1, -0.1, 0.1, 0.05) * (-1)^((seq_len(75) - 1) %/% 5)
    data$y <- data$y + 1e-4 * data$t
    error <- expect_no_estimate(fit_wear(process, data), "no drift.*rows 5, 10.*Test for longer")
    expect_s3_class(error, "accelife_bad_input")
    expect_no_estimate(fit_wear(process, transform(data, y = 10)), "no drift")
  }
})

test_that("a drift that noise could explain is warned of", {
  data <- wear_test("destructive", coef = replace(wear_coef("destructive"), "sigma", 4), seed = 3)
  expect_warning(
    fit_wear("destructive", data, threshold = -20, fixed = c(c = 1.5, power = 0.7)),
    "Noise alone", class = "accelife_suspect_input"
  )
})

test_that("a threshold on the wrong side is refused", {
  for (process in all_processes) {
    error <- expect_bad_input(fit_wear(process, threshold = 13), "wrong side.*rows 1, 6.*Give")
    expect_s3_class(error, "accelife_no_estimate")
    expect_bad_input(fit_wear(process, wear_test(process, sign = 1)), "wrong side")
  }
  later <- wear_test("wiener", times = c(5, 12, 25))
  expect_bad_input(fit_wear("wiener", later), "no reading is at time 0.*initial")
})

test_that("a gamma process refuses an increment that stays or falls back, by its row", {
  data <- wear_test("gamma")
  data$y[c(8, 14)] <- data$y[c(7, 13)] + c(0, 0.01)
  expect_bad_input(fit_wear("gamma", data), "rows 8 and 14.*\"wiener\"")
  expect_bad_input(fit_wear("gamma", data[75:1, ]), "rows 62 and 68")
  expect_bad_input(
    alt_degradation(y ~ power(s), data, t, 7, "gamma", id, subset = id > 2), "row 14\\."
  )
})

test_that("a gamma process blames a wrong threshold or a missing start where those are at fault", {
  rough <- replace(wear_coef("gamma"), "sigma", 1)
  few <- wear_test("gamma", 2, rough, times = c(0, 20, 40), seed = 2)
  expect_bad_input(fit_wear("gamma", few, threshold = 12), "wrong side")
  data <- wear_test("gamma")
  data$y <- data$y + 0.6 * (data$id == 1)
  expect_bad_input(fit_wear("gamma", data[-1, ]), "without a reading at time 0.*row 1\\.")
})

test_that("a drift at one level alone is not called none", {
  steep <- replace(wear_coef("destructive"), c("power", "sigma"), c(3, 1))
  data <- wear_test("destructive", 1, steep, times = c(0, 0.01, 40), seed = 135)
  control <- alt_control(max_iter = 1e5)
  expect_no_estimate(fit_wear("destructive", data, control = control), "as good, or better")
})

test_that("units that do not start as the model has it are warned of", {
  suspect <- function(code, words) expect_warning(code, words, class = "accelife_suspect_input")
  for (process in c("wiener", "gamma")) {
    later <- wear_test(process, sign = 1, times = c(5, 12, 25, 40))
    expect_silent(fit_wear(process, transform(later, y = y - 10), threshold = 3))
    suspect(fit_wear(process, transform(later, y = y - 8), threshold = 5), "start from 0")
  }
  for (process in all_processes[-1]) {
    data <- wear_test(process, 10)
    expect_silent(fit_wear(process, data))
    data$y <- data$y + withr::with_seed(1, rnorm(30, sd = 0.5))[data$id]
    suspect(ignoring_bounds(fit_wear(process, data)), "start from different readings")
  }
  for (process in c("destructive", "path")) {
    data <- transform(wear_test(process), y = ifelse(t == 0, 10, y))
    suspect(fit_wear(process, data), "All 15 readings at time 0 are 10.*initial = 10")
    expect_silent(fit_wear(process, data[data$t > 0, ], fixed = c(initial = 10)))
  }
  prior <- initial ~ normal(10, 1)
  expect_bad_input(fit_wear("wiener", method = "bayes", prior = prior), "does not estimate")
})

test_that("a unit has one stress, and one reading at each time", {
  for (process in all_processes[-1]) {
    data <- wear_test(process)
    expect_bad_input(fit_wear(process, data[c(1:75, 8), ]), "repeated.*\"2\".*rows 8 and 76.*Keep")
    data$s[10] <- 2
    expect_bad_input(fit_wear(process, data), "stress changes.*\"2\".*rows 9 and 10.*one stress")
    expect_bad_input(alt_degradation(y ~ s, data, t, 7, process), "`unit`")
  }
  expect_bad_input(alt_degradation(y ~ s, wear_test("path"), t, 7, unit = id), "each unit once")
})

test_that("a reading or a threshold outside the transformation's domain is refused", {
  data <- wear_test("destructive")
  expect_bad_input(fit_wear("destructive", data, log(y) ~ s, -1), "`threshold`, -1")
  data$y[c(3, 9)] <- c(0, -2)
  expect_bad_input(fit_wear("destructive", data, log(y) ~ s), "log\\(y\\).*rows 3 and 9.*Correct")
  expect_bad_input(fit_wear("destructive", data, scale(y) ~ s), "that reading alone")
  expect_bad_input(fit_wear("destructive", data, I(y / id) ~ s), "one variable")
})

test_that("bad arguments are named", {
  data <- wear_test("destructive")
  fit <- function(...) alt_degradation(y ~ power(s), data, ...)
  expect_bad_input(alt_degradation(~s, data, t, 7), "`formula`")
  expect_bad_input(fit(threshold = 7), "`time`")
  expect_bad_input(fit("t", 7), "without quotes")
  expect_bad_input(fit(t), "`threshold`")
  expect_bad_input(fit(t, c(7, 8)), "`threshold`")
  expect_bad_input(fit(t, 7, "brownian"), "`process`")
  expect_bad_input(fit(t, 7, method = "lse"), "`method`")
  expect_bad_input(fit(t - 1, 7), "rows 1, 6")
  expect_bad_input(fit(0 * t, 7), "after time 0")
  expect_bad_input(fit(t, 7, fixed = c(sd_unit = 1)), "sd_unit")
  expect_bad_input(fit_wear("destructive", transform(data, y = format(y))), "numeric")
  expect_bad_input(fit_wear("destructive", transform(data, y = replace(y, 4, Inf))), "row 4")
  expect_bad_input(fit_wear("destructive", transform(data, s = replace(s, 4, 0))), "row 4")
  for (law in list(y ~ s + t, y ~ s + strata(s), y ~ (1 | s), y ~ accelerated(after = 3))) {
    expect_bad_input(fit_wear("destructive", data, law))
  }
})

test_that("a test that cannot show a coefficient says which", {
  expect_no_estimate(fit_wear("destructive", wear_test("destructive", s = 2)), "`c`")
  once <- wear_test("destructive", times = c(0, 20))
  expect_no_estimate(fit_wear("destructive", once), "read at one time.*`power`")
  exact <- wear_test("destructive", coef = replace(wear_coef("destructive"), "sigma", 0))
  expect_no_estimate(fit_wear("destructive", exact), "no scatter")
  expect_no_estimate(fit_wear("path", wear_test("destructive")), "read once")
  expect_no_estimate(fit_wear("path", wear_test("path", 1, s = 1:2)), "2 units")
})

test_that("users' names stay text in messages", {
  data <- transform(wear_test("path"), id = paste0("{stop()} %s ", id))
  expect_bad_input(fit_wear("path", data[c(1:75, 8), ]), "{stop()} %s 2", fixed = TRUE)
})

test_that("what needs failure times refuses a fit of readings", {
  fit <- fit_wear("wiener")
  design <- alt_design(data.frame(s = 1:2), 10)
  calls <- alist(
    alt_gof(fit), alt_ks(fit), alt_loocv(fit), alt_study(fit, design), alt_information(fit, design),
    alt_plan(fit, 10, censor_time(1), use = list(s = 0.5), range = 1:2),
    alt_precision(fit, design, list(s = 0.5)), alt_forecast(fit, 10),
    stress_strength(fit, fit), alt_compare(fit)
  )
  for (call in calls) expect_bad_input(eval(call), "degradation|readings", info = deparse1(call))
})

fit_inside <- function(formula, dat, ...) alt_fit(formula, dat, "weibull", ...)

test_that("update() falls back on the fit's data, for every kind of response", {
  lives <- every_way_test("weibull")
  for (name in names(response_formulas)) {
    formula <- response_formulas[[name]]
    fit <- update(fit_inside(formula, lives), dist = "lognormal")
    expect_same_fit(fit, alt_fit(formula, lives, "lognormal"), name)
    expect_identical(fit$call$data, quote(dat))
    expect_same_fit(update(fit, . ~ s), alt_fit(update(formula, . ~ s), lives, "lognormal"), name)
  }
  scheme <- data.frame(hours = data_g$time, removed = 0:1)
  formula <- progressive(hours / 10, removed, k = 2) ~ 1
  expect_same_fit(
    update(fit_inside(formula, scheme), method = "mps"), alt_fit(formula, scheme, "weibull", "mps")
  )
  lives <- step_test("weibull", "time")
  expect_same_fit(
    update(fit_inside(formula_s, lives, steps = three_steps), acts_on = "rate"),
    alt_fit(formula_s, lives, "weibull", steps = three_steps, acts_on = "rate")
  )
})

test_that("it does so after lapply(), a pipe's dot, a name that means something else, or saving", {
  expected <- alt_fit(formula_a, data_a, "lognormal")
  fits <- c(lapply(list(data_a), alt_fit, formula = formula_a, dist = "weibull"), list(
    (function(.) alt_fit(formula_a, ., "weibull"))(data_a),
    (function(data) alt_fit(formula_a, data, "weibull"))(data_a),
    (function(data_g) alt_fit(formula_a, data_g, "weibull"))(data_a),
    with(data_a, alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), dist = "weibull")),
    readRDS(test_path("fixtures", "format-1", "fit.rds"))
  ))
  for (fit in fits) expect_same_fit(expect_silent(update(fit, dist = "lognormal")), expected)
  for (fit in lapply(fits, update, dist = "lognormal")) expect_same_fit(fit, expected)
})

test_that("counts, chosen rows, missing values, constants and warnings carry over", {
  lives <- transform(data_a, n = 1:3, removed = 1, temp = replace(temp, 2, NA))
  make <- function(dist, exponent = 2, least = 300, dat = lives) {
    squash <- function(x) x / 100
    alt_fit(Surv(time, status) ~ squash(temp^exponent), dat, dist,
      weights = n, subset = time > least, na.action = na.exclude
    )
  }
  exponent <- 3
  quietly <- function(code) expect_warned(code, "accelife_suspect_input", "`removed`")
  fit <- quietly(make("weibull"))
  expected <- quietly(make("lognormal"))
  refit <- quietly(update(fit, dist = "lognormal"))
  expect_same_fit(refit, expected)
  expect_identical(refit$test, expected$test)
  expect_identical(refit$notes, expected$notes)
  expect_silent(drop1(fit))
  expect_lt(length(serialize(refit, NULL)), 1.1 * length(serialize(expected, NULL)))
})

test_that("a subset may choose among the fit's stresses, and more than it holds is refused", {
  fit <- fit_inside(formula_a, transform(data_a, lot = 1:3))
  cooler <- update(fit, subset = temp < 125)
  expect_same_fit(cooler, alt_fit(formula_a, data_a[1:10, ], "weibull"))
  expect_same_fit(update(cooler), cooler)
  expect_bad_input(update(cooler, subset = temp > 85), "`dat`.*`subset`")
  status <- lot <- rep(1:3, each = 5)
  expect_bad_input(update(fit, subset = status == 1), "`subset`")
  expect_bad_input(update(fit, . ~ . + lot), "`lot`.*as `data`")
  expect_bad_input(update(fit, time ~ .), "left side")
  expect_bad_input(update(fit, weights = lot), "`weights`")
  expect_bad_input(update(fit, dist = "cauchy"), "`dist`")
  expect_bad_input(update(fit, data = absent), "absent")
})

test_that("data that are found and are faulty are refused, not replaced", {
  dat <- data_a
  fit <- alt_fit(formula_a, dat, "weibull")
  dat$time[3] <- -1
  expect_bad_input(update(fit), "negative in row 3")
})

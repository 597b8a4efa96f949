counted <- transform(data_a, n = rep(1:3, 5))

test_that("weights and subset are found through any depth of dots", {
  expected <- alt_fit(formula_a, counted[rep(6:15, counted$n[6:15]), ], "weibull")
  inner <- function(...) lapply("weibull", alt_fit, formula = formula_a, data = counted, ...)[[1]]
  middle <- function(...) {
    least <- 1000
    lapply(1, function(i) inner(...))[[1]]
  }
  least <- 90
  fit <- middle(weights = n, subset = temp > least)
  expect_same_fit(fit, expected)
  expect_same_fit(update(fit, dist = "lognormal"), update(expected, dist = "lognormal"))
  delayed <- (function(...) function() alt_fit(formula_a, counted, "weibull", ...))
  counts <- counted$n
  expect_equal(nobs(delayed(weights = counts)()), 30)
  passing <- function(w, s) alt_fit(formula_a, data_a, "weibull", weights = w, subset = s)
  expect_equal(nobs(passing()), 15)
})

test_that("update() keeps the values that settings, units and change times had", {
  dist <- "weibull"
  unit <- "C"
  tau <- 1000
  size <- 2
  fits <- list(
    alt_fit(Surv(time, status) ~ arrhenius(temp, unit), data_a, dist),
    alt_fit(Surv(time, status) ~ temp + accelerated(after = tau), data_a, dist),
    alt_fit(progressive(time, 1, size) ~ temp, data_a[1:2], dist)
  )
  dist <- "lognormal"
  unit <- "F"
  tau <- 500
  size <- 3
  for (fit in fits) expect_same_fit(update(fit), fit)
})

test_that("update() says when the data have changed", {
  fit <- (function(mine) alt_fit(formula_a, mine, "weibull"))(data_a)
  mine <- data_a[-1, ]
  expect_warning(update(fit, dist = "lognormal"), "no longer", class = "accelife_suspect_input")
  expect_silent(update(fit, data = mine))
})

test_that("a dot stands for the other columns but the counts, and can be updated", {
  fit <- alt_fit(Surv(time, status) ~ ., counted, "weibull", weights = n)
  expect_same_fit(fit, alt_fit(Surv(time, status) ~ temp, counted, "weibull", weights = n))
  expect_named(coef(update(fit, . ~ . + I(temp^2))), c("a", "c_temp", "c_I(temp^2)", "shape"))
})

test_that("a subset that is not known is a missing value", {
  data <- transform(data_a, keep = replace(time > 250, 3, NA))
  expect_bad_input(alt_fit(formula_a, data, "weibull", subset = keep), "row 3")
  fit <- alt_fit(formula_a, data, "weibull", subset = keep, na.action = na.omit)
  expect_same_fit(fit, alt_fit(formula_a, data_a[-c(3, 11), ], "weibull"))
})

test_that("choosing rows by their counts does not pass for using the counts", {
  expect_warning(
    alt_fit(formula_a, cbind(data_a, count = 3), "weibull", subset = count > 0),
    class = "accelife_suspect_input"
  )
  expect_silent(alt_fit(time ~ temp, transform(data_a, status = status + 1), "weibull",
    subset = status == 2
  ))
})

# Some number in the text is each of `values`, as rounded for print.
expect_shows <- function(text, values, tolerance = 2e-3) {
  numbers <- regmatches(text, gregexpr("-?[0-9][0-9,]*\\.?[0-9]*(e[-+]?[0-9]+)?", text))[[1]]
  numbers <- as.numeric(gsub(",", "", numbers))
  nearest <- vapply(values, function(value) numbers[which.min(abs(numbers - value))], 1)
  expect_close(nearest, values, tolerance)
}

test_that("print shows the fitted equation with its units", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  expect_output(shown <- withVisible(print(fit)), "Weibull", ignore.case = TRUE)
  expect_identical(shown, list(value = fit, visible = FALSE))
  expect_match(printed(fit), "temp")
  expect_match(printed(fit), "eV")
  expect_shows(printed(fit), c(0.646751, 2.845794))
})

test_that("c is called an activation energy only when stress acts on time", {
  text <- function(acts_on) {
    fit <- ignoring_bounds(alt_fit(formula_a, data_a, "gompertz", acts_on = acts_on))
    paste(printed(fit), printed(summary(fit)))
  }
  expect_match(text("time"), "activation energy", ignore.case = TRUE)
  expect_false(grepl("(?<!not an |not the )activation energy", tolower(text("rate")), perl = TRUE))
})

test_that("a summary shows the levels, the estimates with limits, and the criteria", {
  text <- printed(summary(alt_fit(formula_a, data_a, "weibull")))
  expect_match(text, "85 +5 +4\\b")
  expect_match(text, "125 +5 +5\\b")
  expect_shows(text, 0.646751 + c(-1, 0, 1) * qnorm(0.975) * 0.073786)
  text <- printed(summary(ignoring_bounds(alt_fit(time ~ 1, aarset, "expgompertz"))))
  expect_match(text, "AICc")
  expect_match(text, "HQIC")
  expect_shows(text, c(-222.2440671, 450.4881343, 456.2242033, 451.0098734, 452.672462), 3e-4)
})

test_that("a summary repeats what is special about the fit", {
  text <- function(...) {
    fit <- ignoring_bounds(alt_fit(Surv(time, status) ~ 1, data_falling, "gompertz", ...))
    printed(summary(fit))
  }
  expect_match(text(), "bound")
  expect_match(text(fixed = c(b = 0.01)), "fixed", ignore.case = TRUE)
  expect_match(text(lower = c(b = -Inf)), "never fail")
  expect_shows(text(lower = c(b = -Inf)), 29.28)
})

test_that("every kind of fit prints and summarises without a gap", {
  expect_readable <- function(fit) {
    text <- expect_silent(paste(printed(fit), printed(summary(fit))))
    expect_false(grepl("NaN|NULL|character\\(0\\)", text), info = text)
  }
  for (dist in all_dists) expect_readable(alt_fit(formula_s, life_test(dist), dist))
  data <- every_way_test("weibull")
  for (formula in response_formulas) expect_readable(alt_fit(formula, data, "weibull"))
  for (law in c("1", "linear(s)", "eyring(temp, 'F') * lot", "accelerated(after = 1)")) {
    expect_readable(alt_fit(reformulate(law, formula_s[[2]]), wide_test("weibull"), "weibull"))
  }
  expect_readable(alt_fit(formula_s, step_test("weibull", "time"), "weibull", steps = three_steps))
})

test_that("users' names stay text", {
  data <- setNames(pump_motor, c("{stop()} %s", "time"))
  fit <- alt_fit(time ~ power(`{stop()} %s`), data, "gompertz")
  expect_match(printed(summary(fit)), "{stop()} %s", fixed = TRUE)
  expect_close(predict(fit, data[1, 1, drop = FALSE], type = "eta")$estimate, 0.0510244819681)
})

test_that("levels are counted in order of their stresses, whether they are few or many", {
  withr::local_seed(1)
  for (values in c(3, 64, 65, 66, 200)) {
    data <- data.frame(time = rexp(900), s = sample(values, 900, TRUE) - 2.5, v = 0:1)
    found <- level_counts(alt_fit(time ~ s + v, data, "exponential")$test)
    expected <- aggregate(time ~ v + s, data, length)
    expect_equal(as.list(found[c("v", "s", "units")]), as.list(expected), ignore_attr = TRUE)
  }
})

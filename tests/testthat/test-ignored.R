fit_a <- alt_fit(formula_a, data_a, "weibull")
ignores <- function(code, name) expect_warned(code, "accelife_suspect_input", name)

test_that("an argument under another method's name for it is told its own", {
  expect_bad_input(confint(fit_a, interval = "profile"), "takes that as `method`")
  expect_bad_input(summary(fit_a, method = "profile"), "takes that as `interval`")
  expect_bad_input(predict(fit_a, use = use_a), "takes that as `newdata`")
  expect_bad_input(plot(fit_a, newdata = use_a), "takes that as `use`")
  expect_bad_input(confint(fit_a, use = use_a), "spelling")
  expect_bad_input(alt_fit(data_a, formula_a, "weibull"), "formula first")
})

test_that("no method takes an unknown argument without a word", {
  examples <- stored_examples(data_a)
  objects <- c(
    examples[c("fit", "model", "design", "plan", "study", "boot", "strength", "loocv")],
    examples[c("posterior", "profile", "fit-path")],
    list(summary(examples$fit), summary(examples$strength), anova(fit_a), censor_time(1)),
    list(alt_forecast(fit_a, 100, reps = 39), alt_limited("weibull"))
  )
  for (x in objects) {
    for (use in method_calls(x)) {
      use$zeal <- 1
      capture.output(outcome <- attempt(eval(use)))
      said <- c(outcome$warnings, if (inherits(outcome$value, "error")) outcome$value$message)
      expect_match(toString(said), "zeal|no other argument|no variances", info = deparse(use))
    }
  }
  # print() of a comparison hands its arguments to that of a data frame.
  left <- c("default", "formula", "alt_compare")
  classes <- unlist(getNamespaceInfo("accelife", "S3methods")[, 2])
  expect_setequal(setdiff(classes, unlist(lapply(objects, class))), left)
})

test_that("an ignored argument is named, and the result is as without it", {
  expect_identical(ignores(tidy(fit_a, exponentiate = TRUE), "`exponentiate`"), tidy(fit_a))
  bounded <- ignores(tidy(fit_a, conf.int = TRUE, level = 0.5), "`level`")
  expect_identical(bounded, tidy(fit_a, conf.int = TRUE))
  ignores(tidy(fit_a, conf.level = 0.5), "`conf.int = FALSE` ignores `conf.level`")
  ignores(alt_compare(formula_a, data_a, "weibull", p = 0.3), "`use = NULL` ignores `p`")
  ignores(alt_plan(fit_a, 50, censor_time(3000), use = use_a, middle = 0.3), "`middle`")
  ignores(logLik(fit_a, TRUE), "one without a name")
  ignores(augment(fit_a, data_a, use_a), "`data` is ignored")
  ignores(predict(fit_a, use_a, "mean", p = 0.1), "`p`")
  ignores(predict(fit_a, use_a, "eta", age = 5), "`age`")
  skip_if_not_installed("ggplot2")
  ignores(plot(fit_a, "hazard", p = 0.2, stress = "temp"), "`p` and `stress`")
})

test_that("what R's own functions pass to every method is taken quietly", {
  boot <- alt_boot(fit_a, 3, seed = 1)
  expect_silent({
    nobs(fit_a, use.fallback = TRUE)
    coef(fit_a, complete = FALSE)
    vcov(fit_a, complete = FALSE)
    as.formula(fit_a)
    data.frame(boot)
    capture.output(print(list(fit_a, boot), quote = FALSE, max = 100))
    format(list(censor_time(1)))
  })
  expect_identical(row.names(as.data.frame(boot, row.names = letters[1:3])), letters[1:3])
})

test_that("a use condition that no model has is named, wherever it is given", {
  use <- data.frame(temp = 40, hours = 5000)
  design <- alt_design(data.frame(temp = c(85, 125)), 5)
  factors <- ignores(alt_acceleration(fit_a, use), "`use` has `hours`")
  expect_identical(factors, alt_acceleration(fit_a, use_a))
  ignores(alt_plan(fit_a, 50, censor_time(3000), use = use), "`hours`")
  ignores(alt_study(fit_a, design, 2, use = use, seed = 1), "`hours`")
  ignores(alt_compare(formula_a, data_a, "weibull", use = use), "`hours`")
  ignores(stress_strength(fit_a, fit_a, at = use[c(1, 1), ]), "`at` has `hours`")
  either <- list(formula_a, Surv(time, status) ~ temp + hours)
  expect_silent(alt_compare(either, transform(data_a, hours = 1:15), "weibull", use = use))
  expect_silent(predict(fit_a, data_a))
  skip_if_not_installed("ggplot2")
  ignores(plot(fit_a, use = use), "`hours`")
  answer <- ignores(undrawn_report(fit_a, use, interval = "wald"), "`hours`")
  expect_match(answer$warnings, "`hours`")
})

test_that("an unused column is judged by all its values, whatever their type", {
  lives <- data.frame(time = 1:6)
  fit_with <- function(...) alt_fit(time ~ 1, data.frame(lives, ...), "weibull")
  neutral <- list(1, 1L, TRUE, "F", factor("failed"), c("F", "failed"), I(as.list(rep(1, 6))))
  for (status in neutral) {
    expect_silent(fit_with(status = status, count = 1, removed = 0L))
  }
  odd <- list(c(1, 1, 1, 1, 1, 0), c(1, NA), 0, c(TRUE, FALSE), c("F", "failed", "S"), factor(1:2))
  for (status in odd) ignores(fit_with(status = status), "`status` is not used")
})

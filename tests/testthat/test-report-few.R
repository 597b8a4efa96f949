skip_if_not_installed("ggplot2")
skip_if_not_installed("htmltools")
skip_if_not_installed("xml2")

verdict_text <- function(report) text_of(report$page, "//div[starts-with(@class, 'verdict')]")
fit_report <- function(fit, most, use = use_55, time = 1000, ...) {
  report_without_pictures(fit, use, requirement = list(time = time, fit = most), level = 0.6, ...)
}

test_that("a FIT requirement is met only if the upper bound is within it at every use", {
  fit <- fit_lots(one_in_231)
  missed <- fit_report(fit, 80)
  expect_false(missed$met)
  expect_close(missed[c("estimate", "bound")], c(55.75353, 112.751107))
  expect_match(verdict_text(missed), "at most 80 FIT.*1,000 hours.*is at most 112.8 FIT with 60%")
  expect_match(text_of(missed$page, "//table[@id='required']/thead"), "One-sided 60% upper bound")
  expect_close(table_numbers(missed$page, "required")[1:2], c(55.75353, 112.751107), 1e-3)
  expect_match(text_of(missed$page, "//section[@id='answer']/p"), "chi-squared")
  expect_match(missed$cautions[1], "only 1 failure")
  expect_match(missed$cautions[2], "c = 0.7, which was assumed")
  call <- parse(text = text_of(missed$page, "//section[@id='reproduce']/pre"))[[3]]
  expect_identical(eval(call$requirement), list(time = 1000, fit = 80))

  expect_true(fit_report(fit, 113)$met)
  both <- fit_report(fit, 113, data.frame(temp = c(40, 56)))
  expect_false(both$met)
  expect_match(verdict_text(both), "temp = 56 \u00b0C, the worst")
})

test_that("a FIT requirement converts the unit of time, and a bad one is refused", {
  days <- fit_lots(transform(one_in_231, time = time / 24))
  expect_close(fit_report(days, 80, time = 10, time_unit = "days")$bound, 112.751107)
  expect_bad_input(fit_report(days, 80, time_unit = "km"), "does not convert to hours")
  expect_bad_input(fit_report(days, -1), "`requirement\\$fit`")
  for (wrong in list(list(time = 1, fit = 1, reliability = 0.9), list(fit = 1, fit = 2), 1:2)) {
    expect_bad_input(report_without_pictures(days, use_55, requirement = wrong), "`requirement`")
  }
})

test_that("the report of a test without failures gives bounds and no estimate", {
  fit <- fit_lots(none_failed, "weibull", c(shape = 2))
  report <- report_without_pictures(
    fit, use_55, level = 0.9, interval = "wald", time_unit = "hours"
  )
  expect_close(report$bound, 350563.428)
  expect_match(verdict_text(report), "B10 life: at least 350,560 hours")
  expect_false(grepl("estimated", verdict_text(report)))
  expect_match(report$cautions[1], "no failures")
  expect_match(report$cautions[2], "c = 0.7 and shape = 2, which were assumed")
  expect_match(text_of(report$page, "//section[@id='checks']"), "nothing to check")
  expect_match(verdict_text(fit_report(fit, 1, time = 1e5)), "not met.*more units or more time")
})

test_that("replicates without an estimate make one warning, however many bounds meet them", {
  sparse <- alt_fit(formula_a, censor_at(data_a, 700), "weibull")
  raised <- capture_warnings(report <- report_without_pictures(sparse, use_a, reps = 199))
  expect_length(grep("replicates have no estimate", raised), 1)
  expect_length(grep("replicates have no estimate", report$warnings), 1)
})

test_that("only a report whose bounds are not calibrated doubts their confidence", {
  fit <- alt_fit(time ~ 1, data_g, "exponential")
  method <- function(...) {
    text_of(report_without_pictures(fit, ...)$page, "//section[@id='answer']/p")
  }
  expect_match(method(interval = "wald"), "less confidence than they claim")
  expect_false(grepl("less confidence", method(reps = 39)))
  # The default method takes the replicates that it needs.
  report <- report_without_pictures(alt_fit(time ~ 1, data_g, "weibull"), reps = 5)
  expect_match(text_of(report$page, "//section[@id='answer']/p"), "(39 replicates)", fixed = TRUE)
})

test_that("in a larger test only the answer is calibrated, from fewer replicates if it is long", {
  data <- data.frame(time = 1:4000, status = rep(c(1, numeric(399)), 10))
  fit <- alt_fit(Surv(time, status) ~ 1, data, "weibull")
  report <- report_without_pictures(fit, requirement = list(time = 500, reliability = 0.99))
  expect_match(
    text_of(report$page, "//section[@id='answer']/p"), "500 replicates.*other sections have profile"
  )
  expected <- calibrated(fit, type = "reliability", times = 500, side = "lower", reps = 500)
  expect_identical(report$bound, expected$lower)
  own <- text_of(report$page, "//table[@id='verdicts']//tr[starts-with(td[1], 'Weibull')]/td")
  expect_close(1 - as.numeric(own[2]), 1 - expected$lower, 0.01)
  expect_close(
    table_numbers(report$page, "coefficients")[, 3:4], confint(fit, method = "profile"), 1e-3
  )
})

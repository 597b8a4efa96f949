test_that("a decimal comma changes no result and raises no warning", {
  data <- transform(life_test("weibull"), s = s / 2, time = 2000 * time, n = 20)
  file <- withr::local_tempfile(fileext = ".csv")
  write.csv(data, file, row.names = FALSE)
  work <- function() {
    read <- suppressMessages(read_alt(file, count = "n"))
    fit <- alt_fit(formula_s, read, "weibull", weights = count)
    plan <- alt_plan(fit, 2000, censor_time(1500.5), use = data.frame(s = 0.25))
    results <- list(
      read, coef(fit), unname(confint(fit, level = 0.975)), anova(fit), alt_boot(fit, 5, 1), plan$n
    )
    capture.output(fit, summary(fit), plan, results)
    results
  }
  expected <- work()
  withr::local_options(OutDec = ",")
  expect_identical(expect_silent(work()), expected)
  fit <- alt_fit(formula_s, data, "weibull", weights = n)
  expect_match(printed(fit), "1 800 units")
  for (package in c("ggplot2", "htmltools")) skip_if_not_installed(package)
  expect_silent(alt_report(fit, withr::local_tempfile(fileext = ".html"), data.frame(s = 0.25)))
})

test_that("a factor of fractions is the same under either decimal mark", {
  data <- transform(data_a, temp = temp / 2)
  fit_under <- function(mark) {
    withr::with_options(list(OutDec = mark), alt_fit(time ~ factor(temp), data[1:2], "exponential"))
  }
  for (fit in lapply(c(".", ","), fit_under)) {
    for (mark in c(".", ",")) {
      means <- withr::with_options(list(OutDec = mark), predict(fit, type = "mean")$estimate)
      expect_close(means, tapply(data$time, data$temp, mean))
    }
  }
})

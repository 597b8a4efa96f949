hours <- suppressMessages(read_alt(system.file("extdata", "insulation.csv", package = "accelife")))
fit_of <- function(data, life = quote(Surv(time, status))) {
  alt_fit(eval(bquote(.(life) ~ arrhenius(temp, "C"))), data, "weibull")
}

test_that("the unit is found in a header, a row of units or the cells", {
  unit_of <- function(...) attr(read_lines(c(...), unit = TRUE), "time_unit")
  expect_identical(unit_of("Life [hrs]", "1"), "hours")
  expect_identical(unit_of("Cycles to failure", "1"), "cycles")
  expect_identical(unit_of("Time", "(min)", "1"), "minutes")
  expect_identical(unit_of("Time", "1 d"), "days")
  for (header in c("Time", "Time to F or S", "Cycles (millions)")) expect_null(unit_of(header, "1"))
})

test_that("the unit labels the plots of a fit, and of its refits", {
  skip_if_not_installed("ggplot2")
  fit <- fit_of(hours)
  expect_identical(plot(fit)$labels$x, "Time (hours)")
  expect_identical(plot(fit, "life-stress")$labels$y, "Time (hours)")
  expect_identical(plot(update(fit, dist = "lognormal"))$labels$x, "Time (hours)")
  expect_identical(plot(fit_of(hours[-1, ]))$labels$x, "Time (hours)")
})

test_that("the unit is dropped once the times are no longer in it", {
  skip_if_not_installed("ggplot2")
  days <- hours
  days$time <- days$time / 24
  expect_identical(plot(fit_of(days))$labels$x, "Time")
  expect_identical(plot(fit_of(hours, quote(Surv(time / 24, status))))$labels$x, "Time")
  days <- structure(days, time_unit = "days", time_range = NULL)
  expect_identical(plot(fit_of(days))$labels$x, "Time (days)")
})

test_that("the report takes the unit from the data, unless it is given one", {
  page <- function(...) {
    suppressWarnings(report_html(fit_of(hours), data.frame(temp = 60), interval = "wald", ...))
  }
  expect_match(page(), "Times are in hours")
  expect_match(page(time_unit = "Stunden"), "Times are in Stunden")
})

test_that("a report's unit reaches its plots, but not an axis of shares", {
  duty <- alt_profile(data.frame(share = c(0.5, 0.5), s = 1:2))
  data <- data.frame(time = qweibull(ppoints(12), 2))
  fit <- alt_fit(time ~ power(s), data, "weibull", steps = duty, fixed = c(c = 1))
  report <- undrawn_report(
    fit, data.frame(s = 1), interval = "bootstrap", reps = 199, time_unit = "hours"
  )
  titles <- lapply(report$labels, `[[`, "x")
  expect_identical(titles[1:2], list("Share of the time", "Time (hours)"))
})

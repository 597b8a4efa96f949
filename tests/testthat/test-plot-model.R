skip_if_not_installed("ggplot2")

model_types <- c("density", "cdf", "reliability", "hazard", "probability", "life-stress")

test_that("a model's curves are the closed forms, one for each condition", {
  model <- alt_model(~ power(s), "weibull", c(a = 0.5, c = 1, shape = 2))
  use <- data.frame(s = c(2, 1))
  closed <- list(
    density = dweibull, cdf = pweibull,
    reliability = function(...) pweibull(..., lower.tail = FALSE),
    hazard = function(...) dweibull(...) / pweibull(..., lower.tail = FALSE)
  )
  for (type in names(closed)) {
    curves <- plot(model, type, use)$data
    expect_identical(unique(curves$series), c("s = 2", "s = 1"))
    scale <- ifelse(curves$series == "s = 2", 1, 2)
    expect_close(curves$estimate, closed[[type]](curves$time, 2, scale), 1e-9, type, floor = 1e-9)
    expect_close(max(curves$time), qweibull(0.99, 2, 2))
  }
  lines <- plot(model, "life-stress", use, p = 0.2)$data
  expect_close(lines$estimate, qweibull(0.2, 2, 2 / lines$stress))
  line <- drawn(plot(model, "probability", use[1, , drop = FALSE]), "GeomPath")
  expect_straight(line$x, line$y)
  expect_identical(ggplot2::autoplot(model, use = use)$data, plot(model, "density", use)$data)
})

test_that("every family and law draws, in any unit of time", {
  for (dist in all_dists) {
    model <- alt_model(~ power(s), dist, true_coef(dist))
    for (type in model_types) expect_draws(plot(model, type, data.frame(s = c(1, 4))), dist)
  }
  models <- list(
    alt_model(~1, "weibull", c(a = 1e-9, shape = 0.4)), alt_model(~1, "exponential", c(a = 1e9)),
    alt_model(~1, "gompertz", c(a = 1, b = -5))
  )
  for (model in models) {
    for (type in model_types[1:5]) expect_draws(plot(model, type), type)
    expect_gt(max(plot(model, "cdf")$data$estimate), 0.17)
  }
  lots <- alt_model(~ temp + lot, "lognormal", c(a = 1, c_temp = 0.1, c_lotB = 1, sigma = 1))
  expect_draws(plot(lots, "life-stress", expand.grid(temp = c(5, 30), lot = c("A", "B"))))
})

test_that("a change time gives the curve with it and without it", {
  model <- alt_model(~ accelerated(after = 1), "exponential", c(a = 0.5, accel = 3))
  curves <- plot(model, "cdf")$data
  age <- with(curves, time + 2 * pmax(time - 1, 0) * (series == "Accelerated after 1"))
  expect_identical(unique(curves$series), c("Not accelerated", "Accelerated after 1"))
  expect_close(curves$estimate, pexp(age, 0.5), floor = 1e-9)
  for (type in model_types) expect_draws(plot(model, type), type)
})

test_that("a fit's density has its data as ticks, and on a log axis each curve has area 1", {
  fit <- alt_fit(formula_a, data_a, "lognormal")
  plot <- plot(fit, "density", use_a)
  curve <- plot$data[plot$data$use, ]
  median <- predict(fit, use_a)$estimate
  expected <- dlnorm(curve$time, log(median), coef(fit)[["sigma"]])
  expect_close(curve$estimate, expected, floor = 1e-200)
  expect_setequal(layer_table(plot, "GeomRug")$time, data_a$time[-5])
  expect_identical(layer_table(plot, "GeomRug", 2)$time, 5000)
  line <- drawn(plot, "GeomPath")
  line <- line[plot$data$series == plot$data$series[1], ]
  expect_close(sum(diff(line$x) * (line$y[-1] + head(line$y, -1)) / 2), 1, 0.02)
})

test_that("the hazard starts by the first failure, so a bathtub has both its sides", {
  curve <- plot(alt_fit(time ~ 1, aarset, "expgompertz"), "hazard")$data
  expect_lte(min(curve$time), min(aarset$time))
  expect_gt(min(curve$estimate[c(1, nrow(curve))]), 10 * min(curve$estimate))
})

test_that("what a model cannot show is refused by name", {
  model <- alt_model(~ power(s), "exponential", c(a = 1, c = 1))
  expect_bad_input(plot(model), "`use`.*`s`")
  expect_bad_input(plot(model, "residuals"), "`type`")
  expect_bad_input(plot(model, use = data.frame(s = 1:13)), "12")
  expect_bad_input(plot(model, use = data.frame(s = 1), level = 0.9), "`level`")
  expect_bad_input(plot(alt_model(~1, "weibull")), "no coefficients")
  expect_bad_input(plot(alt_model(~1, "exponential", c(a = 1)), "life-stress"), "no stress")
  expect_warning(plot(model, use = list(s = 1), p = 0.2), "`p`", class = "accelife_suspect_input")
  expect_warning(plot(model, use = list(s = 1, v = 2)), "`v`", class = "accelife_suspect_input")
})

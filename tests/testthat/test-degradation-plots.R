skip_if_not_installed("ggplot2")

mild_use <- data.frame(s = 0.5)

# The mean reading of `wear_test()`, which falls.
plain_mean_reading <- function(coef, s, time) {
  spread <- if ("sd_unit" %in% names(coef)) coef[["power"]] * coef[["sd_unit"]] else 0
  coef[["initial"]] - (power_rate(coef, s) * time)^coef[["power"]] * exp(spread^2 / 2)
}

# The rows of every layer of mean paths.
mean_paths <- function(plot) {
  tables <- lapply(plot$layers, function(layer) layer$data)
  is_path <- function(table) "beyond" %in% names(table) && !"lower" %in% names(table)
  do.call(rbind, Filter(is_path, tables))
}

stress_of_series <- function(series) as.numeric(sub(".*s = ", "", series))

test_that("the default plot has the readings, each level's mean path, use and the threshold", {
  for (process in all_processes) {
    data <- wear_test(process)
    fit <- fit_wear(process, data)
    plot <- plot(fit, use = mild_use)
    expect_equal(plot$data$reading, data$y)
    expect_equal(plot$data$time, data$t)
    expect_equal(stress_of_series(plot$data$series), data$s)
    paths <- mean_paths(plot)
    expect_setequal(paths$series, c("s = 1", "s = 2", "s = 4", "Use: s = 0.5"))
    expect_equal(
      paths$estimate, plain_mean_reading(coef(fit), stress_of_series(paths$series), paths$time)
    )
    expect_equal(paths$beyond, !paths$use & paths$time > 40)
    expect_lt(min(paths$estimate[paths$use]), 7)
    expect_equal(layer_table(plot, "GeomHline")$yintercept, 7)
    expect_equal(grepl("joined for each unit", plot$labels$caption), process != "destructive")
  }
  expect_equal(drawn(autoplot(fit), "GeomText")$label, "Threshold: 7")
})

test_that("a unit's readings are joined in order of time, whatever the order of the rows", {
  data <- wear_test("wiener")
  joins <- layer_table(plot(fit_wear("wiener", data[rev(seq_len(nrow(data))), ])), "GeomPath")
  expect_equal(
    unname(rev(split(joins$reading, joins$unit))), unname(split(data$y, data$id))
  )
})

test_that("the band is the mean's, at the level asked for", {
  # With the power and the slope known, the mean is a straight line in wear.
  data <- wear_test("destructive")
  fit <- fit_wear("destructive", data, fixed = c(power = 0.7, c = 1.5))
  band <- layer_table(plot(fit, use = mild_use, level = 0.8), "GeomRibbon")
  band <- band[band$time < 300, ]
  line <- lm(y ~ x, data.frame(y = data$y, x = (data$s^1.5 * data$t)^0.7))
  mean <- predict(line, data.frame(x = (0.5^1.5 * band$time)^0.7), se.fit = TRUE)
  reach <- unname(qnorm(0.9) * mean$se.fit * sqrt(73 / 75))
  expect_gt(nrow(band), 10)
  expect_equal(band$upper - band$estimate, reach, tolerance = 1e-4)
  expect_equal(band$estimate - band$lower, reach, tolerance = 1e-4)
  expect_no_match(plot(fit, use = mild_use, interval = "none")$labels$caption, "Band")
})

test_that("the axis is the variable's own, unless the left side has no inverse", {
  data <- wear_test("destructive")
  known <- coef(fit_wear("destructive", data))
  data$ohms <- exp(-data$y)
  plot <- plot(fit_wear("destructive", data, -log(ohms) ~ power(s), exp(-7)), use = mild_use)
  paths <- mean_paths(plot)
  expect_equal(plot$labels$y, "ohms")
  expect_equal(plot$data$reading, data$ohms)
  expect_equal(
    -log(paths$estimate), plain_mean_reading(known, stress_of_series(paths$series), paths$time),
    tolerance = 1e-5
  )
  band <- layer_table(plot, "GeomRibbon")
  expect_true(all(band$lower <= band$upper))
  expect_equal(layer_table(plot, "GeomHline")$yintercept, exp(-7))

  plot <- plot(fit_wear("destructive", data, I(y + log(y)) ~ power(s)))
  expect_equal(plot$data$reading, data$y + log(data$y))
  expect_equal(drawn(plot, "GeomText")$y, 7 + log(7))
  expect_equal(drawn(plot, "GeomText")$label, "Threshold: y = 7")
})

test_that("readings keep their room, and time 0 its place, when life is thousands of tests long", {
  plot <- plot(fit_wear("gamma"), use = data.frame(s = 0.01))
  expect_gt(max(mean_paths(plot)$time), 40 * 1000)
  x <- drawn(plot, "GeomPoint")$x
  expect_true(all(is.finite(x)))
  expect_gt(diff(range(x)) / max(drawn(plot, "GeomRibbon")$x), 0.2)
  expect_draws(plot)
})

test_that("a mission's path is that of its mean rate, and a lone level has a band", {
  fit <- fit_wear("wiener")
  mission <- alt_profile(data.frame(s = c(0.2, 1), share = c(0.75, 0.25)))
  paths <- mean_paths(plot(fit, use = mission))
  paths <- paths[paths$use, ]
  slope <- coef(fit)[["c"]]
  steady <- (0.75 * 0.2^slope + 0.25)^(1 / slope)
  expect_equal(paths$estimate, plain_mean_reading(coef(fit), steady, paths$time))

  alone <- plot(fit_wear("gamma", wear_test("gamma", s = 4), y ~ 1))
  expect_equal(unique(layer_table(alone, "GeomRibbon")$series), "Under test")
})

test_that("many levels are pooled at equal wear, and thousands of readings are thinned", {
  data <- wear_test("wiener", n = 1, s = 1 + 0:39 / 10)
  fit <- fit_wear("wiener", data)
  points <- plot(fit)$data
  expect_length(unique(points$series), 4)
  expect_equal(
    power_rate(coef(fit), stress_of_series(points$series)) * points$time,
    power_rate(coef(fit), data$s) * data$t
  )

  data <- wear_test("wiener", n = 100, times = 0:20)
  plot <- plot(fit_wear("wiener", data))
  expect_lt(nrow(plot$data), nrow(data) / 2)
  expect_equal(range(plot$data$reading), range(data$y))
  expect_match(plot$labels$caption, "joined for 200 of the 300 units")
})

test_that("the plots of life follow the model, and take no reading for a failure", {
  for (process in all_processes) {
    fit <- fit_wear(process)
    cdf <- function(series, time) {
      plain_wear_cdf(process, coef(fit), power_rate(coef(fit), stress_of_series(series)) * time)
    }
    curves <- plot(fit, "reliability", use = mild_use)$data
    expect_equal(1 - curves$estimate, cdf(curves$series, curves$time), tolerance = 1e-6)
    lines <- plot(fit, "probability")$data
    expect_equal(lines$at, cdf(lines$series, lines$estimate), tolerance = 1e-6)
    lives <- plot(fit, "life-stress", use = mild_use, p = 0.1)$data
    expect_equal(lives$estimate, plain_wear_quantile(process, coef(fit), lives$stress))
  }
  for (type in c("probability", "life-stress", "cdf", "density", "hazard")) {
    plot <- plot(fit, type)
    marks <- Filter(function(x) inherits(x$geom, c("GeomPoint", "GeomRug")), plot$layers)
    expect_equal(sum(vapply(marks, function(layer) NROW(layer$data), 0)), 0, info = type)
    expect_no_match(plot$labels$caption, "Kaplan|survivor|failures")
  }
})

test_that("residuals are those of the increments, without the readings at time 0", {
  data <- wear_test("wiener")
  fit <- fit_wear("wiener", data)
  wear <- diff(coef(fit)[["initial"]] - plain_mean_reading(coef(fit), data$s, data$t))
  later <- data$t[-1] > 0
  scores <- (diff(data$y) + wear)[later] / (coef(fit)[["sigma"]] * sqrt(wear[later]))
  plot <- plot(fit, "residuals")
  panels <- split(plot$data, plot$data$panel)
  expect_equal(panels[[2]]$residual, scores)
  expect_equal(panels[[2]]$x, data$t[data$t > 0])
  expect_equal(panels[[1]]$x[order(scores)], qnorm((1:60 - 0.5) / 60))
  expect_draws(plot)
})

test_that("a Bayesian fit has its posterior's band and its draws, and any fit its profiles", {
  fit <- fit_wear("wiener", method = "bayes", fixed = c(power = 0.7))
  expect_match(gsub("\n", " ", plot(fit, use = mild_use)$labels$caption), "posterior bounds")
  expect_setequal(plot(fit, "posterior")$data$term, c("a", "c", "sigma"))
  expect_setequal(plot(fit, "profile")$data$term, c("a", "c", "sigma"))
})

test_that("what the data cannot show is refused, with what to use", {
  refuses <- function(plot, remedy) expect_error(plot, remedy, class = "accelife_bad_input")
  fit <- fit_wear("path")
  refuses(plot(fit, "stress"), "\"degradation\"")
  refuses(plot(fit, "probability", separate = TRUE), "anova")
  refuses(plot(fit_wear("path", fixed = c(sd_unit = 0)), "hazard"), "life-stress")
  unstressed <- fit_wear("gamma", wear_test("gamma", s = 4), y ~ 1)
  refuses(plot(unstressed, "life-stress"), "\"degradation\"")
  refuses(plot(alt_fit(time ~ power(density), pump_motor, "weibull"), "degradation"), "probability")
  expect_warning(plot(fit, p = 0.2), "ignores `p`", class = "accelife_suspect_input")
})

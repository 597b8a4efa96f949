# What a fit of degradation answers.

wear_fits <- sapply(all_processes, fit_wear, simplify = FALSE)
use_half <- data.frame(s = 0.5)

test_that("each life distribution matches simulated paths", {
  withr::local_seed(1)
  units <- 20000
  p <- c(0.02, 0.1, 0.5, 0.9)
  for (process in all_processes) {
    b <- as.list(coef(wear_fits[[process]]))
    ages <- predict(wear_fits[[process]], use_half, p = p)$estimate * b$a * 0.5^b$c
    distance <- b$initial - 7
    steps <- diff(c(0, ages^b$power))
    effect <- rnorm(units, sd = c(b$sd_unit, 0)[1])
    worn <- numeric(units)
    crossed <- logical(units)
    for (i in seq_along(p)) {
      before <- worn
      worn <- switch(process,
        destructive = rnorm(units, ages[i]^b$power, b$sigma),
        path = (ages[i] * exp(effect))^b$power,
        wiener = worn + rnorm(units, steps[i], b$sigma * sqrt(steps[i])),
        gamma = worn + rgamma(units, steps[i] / b$sigma^2, scale = b$sigma^2)
      )
      # Between two readings a Wiener path is a Brownian bridge, which may cross and come back.
      bridge <- exp(-2 * (distance - before) * (distance - worn) / (b$sigma^2 * steps[i]))
      crossed <- if (process == "wiener") crossed | runif(units) < bridge else worn > distance
      expect_lt(abs(mean(crossed) - p[i]), 4 * sqrt(p[i] * (1 - p[i]) / units))
    }
  }
})

test_that("quantiles, reliability, hazard and mean follow the closed forms into the tails", {
  for (process in all_processes) {
    fit <- wear_fits[[process]]
    cdf <- function(t) plain_wear_cdf(process, coef(fit), power_rate(coef(fit), 0.5) * t)
    p <- c(1e-12, 1e-4, 0.1, 0.5, 0.999)
    times <- predict(fit, use_half, p = p)$estimate
    expect_close(cdf(times), p, 1e-6, process)
    expect_close(predict(fit, use_half, "reliability", times = times)$estimate, 1 - p, 1e-8)
    density <- (cdf(times * (1 + 1e-6)) - cdf(times * (1 - 1e-6))) / (2e-6 * times)
    hazard <- predict(fit, use_half, "hazard", times = times)$estimate
    expect_close(hazard, density / (1 - p), 1e-5, process)
    mean <- integrate(function(t) 1 - cdf(t), 0, 5 * times[5], rel.tol = 1e-10)$value
    expect_close(predict(fit, use_half, "mean")$estimate, mean, 1e-6, process)
  }
})

test_that("the level is the mean reading, over units where those differ", {
  times <- c(0, 30, 3000)
  for (process in all_processes) {
    b <- as.list(coef(wear_fits[[process]]))
    spread <- exp((b$power * c(b$sd_unit, 0)[1])^2 / 2)
    expected <- b$initial - spread * (b$a * 0.5^b$c * times)^b$power
    expect_close(predict(wear_fits[[process]], use_half, "level", times = times)$estimate, expected)
  }
  life <- alt_fit(formula_a, data_a, "weibull")
  expect_bad_input(predict(life, use_a, "level", times = 1), "`type`")
})

test_that("Wald bounds follow the delta method, and profile bounds the plain likelihood", {
  for (process in all_processes) {
    fit <- wear_fits[[process]]
    free <- free_names(fit)
    b10 <- function(x) plain_wear_quantile(process, replace(coef(fit), free, x), 0.5)
    slope <- c(plain_jacobian(function(x) log(b10(x)), coef(fit)[free]))
    error <- sqrt(c(slope %*% vcov(fit)[free, free] %*% slope))
    wald <- predict(fit, use_half, p = 0.1, interval = "wald")
    expect_close(bounds_of(wald), b10(coef(fit)[free]) * exp(c(0, -1, 1) * qnorm(0.975) * error))

    # Life is in inverse proportion to `a`, so that is what a given B10 settles.
    bound <- predict(fit, use_half, p = 0.1, interval = "profile", side = "lower")$lower
    objective <- plain_wear_objective(process, wear_test(process))
    others <- setdiff(free, "a")
    scale <- sqrt(diag(vcov(fit)))[others]
    least <- nlminb(0 * scale, function(z) {
      at <- replace(coef(fit), others, coef(fit)[others] + scale * z)
      objective(replace(at, "a", at[["a"]] * b10(at[free]) / bound))
    }, lower = -3, upper = 3, control = list(rel.tol = 1e-7))$objective
    expect_close(2 * (least + logLik(fit)), qnorm(0.95)^2, 1e-4, process)
  }
})

test_that("Wald bounds on reliability warn where life is less certain than it is scattered", {
  alike <- fit_wear("path", fixed = c(sd_unit = 0))
  life <- predict(alike, use_half, interval = "profile")
  at <- function(fit, ...) predict(fit, use_half, "reliability", times = 1.1 * life$lower, ...)
  expect_warning(at(alike), "too narrow.*\"profile\"", class = "accelife_suspect_input")
  profile <- expect_silent(at(alike, interval = "profile"))
  expect_close(bounds_of(profile), c(1, 0, 1), floor = 1)
  expect_silent(at(wear_fits$path))
})

test_that("a calibrated bound on a linear level is Student's, where the profile's is not", {
  data <- wear_test("destructive", 1, times = c(0, 20, 40), s = c(2, 4))
  fit <- fit_wear("destructive", data, fixed = c(c = 1.5, power = 1))
  line <- predict(lm(y ~ I(s^1.5 * t), data), list(s = 2, t = 100), se.fit = TRUE)
  student <- function(interval, ...) {
    found <- predict(fit, list(s = 2), "level", times = 100, interval = interval, ...)
    pt((line$fit - found$lower) / line$se.fit, 4)
  }
  expect_lt(abs(student("calibrated", side = "lower", reps = 8000, seed = 1) - 0.95), 0.01)
  expect_lt(student("profile", side = "lower"), 0.91)
})

test_that("simulated intervals surround the estimate, on any number of threads", {
  for (process in all_processes) {
    fit <- wear_fits[[process]]
    wald <- predict(fit, use_half, p = 0.1, interval = "wald")
    for (interval in c("bootstrap", "bootstrap-t", "calibrated")) {
      found <- function() predict(fit, use_half, p = 0.1, interval = interval, reps = 200, seed = 1)
      one <- with_threads(1, found())
      expect_identical(with_threads(2, found()), one)
      widths <- log(one[c("lower", "upper")] / one$estimate)
      expect_close(widths, log(wald[c("lower", "upper")] / wald$estimate), 0.5, process)
    }
  }
})

test_that("a Bayesian fit of a linear path has Student's posterior", {
  data <- wear_test("destructive", 1)
  fit <- fit_wear("destructive", data,
    method = "bayes", fixed = c(a = 0.02, c = 1.5, power = 0.7), control = alt_control(seed = 1)
  )
  expect_s3_class(fit, c("alt_degradation", "alt_bayes", "alt_fit", "alt_model"), exact = TRUE)
  start <- data$y + (power_rate(wear_coef("destructive"), data$s) * data$t)^0.7
  draws <- as.data.frame(fit)
  expect_even(pt((draws$initial - mean(start)) / (sd(start) / sqrt(15)), 14))
  expect_even(pchisq(14 * var(start) / draws$sigma^2, 14))
})

test_that("Bayesian bounds on life are the percentiles of the draws' own lives", {
  for (process in all_processes) {
    prior <- if (process == "path") sd_unit ~ normal(0, 0.5)
    fit <- fit_wear(process,
      method = "bayes", prior = prior, control = alt_control(draws = 2000, seed = 1)
    )
    draws <- as.data.frame(fit)
    free <- free_names(wear_fits[[process]])
    errors <- sqrt(diag(vcov(wear_fits[[process]])))[free]
    shift <- (vapply(draws[free], median, 0) - coef(wear_fits[[process]])[free]) / errors
    expect_close(shift, 0 * shift, 1, process, floor = 1)
    bound <- predict(fit, use_half, p = 0.1, interval = "equal-tailed", side = "lower")$lower
    draws$initial <- draws$initial %||% 10
    failed <- plain_wear_cdf(process, draws, power_rate(draws, 0.5) * bound)
    expect_close(mean(failed > 0.1), 0.05, 0.03, process)
  }
  expect_error(fit_wear("path", method = "bayes"), "sd_unit", class = "accelife_improper_posterior")
})

test_that("between() is lognormal for the units' deviation, as for a batch's", {
  fit_with <- function(prior) {
    fit_wear("path", method = "bayes", prior = prior, control = alt_control(draws = 2000, seed = 1))
  }
  expect_bad_input(fit_with(sd_unit ~ between(0, 1)), "`low` above 0")
  # A prior this narrow is the posterior too.
  draws <- as.data.frame(fit_with(sd_unit ~ between(0.3, 0.301)))$sd_unit
  expect_close(mean(draws > 0.3 & draws < 0.301), 0.95, 0.03)
})

test_that("acceleration, missions, steps and forecasts go by the age that stress gives", {
  for (process in all_processes) {
    fit <- wear_fits[[process]]
    b <- coef(fit)
    expect_close(alt_acceleration(fit, use_half)$estimate, (c(1, 2, 4) / 0.5)^b[["c"]])
    mission <- alt_profile(data.frame(share = c(0.8, 0.2), s = c(0.5, 2)))
    rate <- sum(c(0.8, 0.2) * power_rate(b, c(0.5, 2)))
    life <- predict(fit, mission, p = 0.1)$estimate
    expect_close(plain_wear_cdf(process, b, rate * life), 0.1, 1e-6, process)

    steps <- alt_profile(data.frame(start = c(0, 100), s = c(0.5, 2)))
    same_age <- 100 + 30 * 4^b[["c"]]
    expect_close(
      predict(fit, steps, "level", times = 130)$estimate,
      predict(fit, use_half, "level", times = same_age)$estimate
    )

    fleet <- data.frame(s = 1, age = 180, count = 1000)
    failed <- plain_wear_cdf(process, b, b[["a"]] * c(180, 240))
    expected <- 1000 * diff(failed) / (1 - failed[1])
    forecast <- alt_forecast(fit, 60, fleet, reps = 100, seed = 1)
    expect_close(forecast$estimate, expected, 1e-6, process)
  }
})

test_that("anova() tests the law, a known power and like units by their likelihoods", {
  ratio <- function(small, large) 2 * c(logLik(large) - logLik(small))
  for (process in all_processes) {
    fit <- fit_wear(process, fixed = c(power = 0.6))
    table <- anova(fit)
    free <- fit_wear(process, formula = y ~ factor(s), fixed = c(power = 0.6))
    expected <- c(ratio(fit, free), ratio(fit, wear_fits[[process]]))
    if (process == "path") {
      alike <- fit_wear("destructive", wear_test("path"), fixed = c(power = 0.6))
      expected <- c(expected, ratio(alike, fit))
    }
    expect_close(table$statistic, expected, 1e-6, process, floor = 1)
    halved <- c(1, 1, 0.5)[seq_along(expected)]
    expect_close(table$p_value, halved * pchisq(expected, 1, lower.tail = FALSE), 1e-5, process)
    expect_close(na.omit(anova(fit, wear_fits[[process]])$statistic), expected[2], 1e-6, process)
  }
  expect_bad_input(anova(wear_fits$wiener, fit_wear("gamma")), "same data")
  expect_bad_input(anova(wear_fits$gamma, fit_wear("wiener", wear_test("gamma"))), "`process`")
  expect_bad_input(anova(wear_fits$destructive, fit_wear("destructive", formula = log(y) ~ s)))
})

test_that("simulate() draws the readings that the likelihood describes", {
  for (process in all_processes) {
    fit <- wear_fits[[process]]
    b <- as.list(coef(fit))
    drawn <- simulate(fit, 600, seed = 1)
    expect_named(drawn, c("sim", "s", if (process != "destructive") "id", "t", "y"))
    expect_identical(simulate(fit, 1, seed = 1, first = 3)$y, drawn$y[drawn$sim == 3])
    moved <- b$initial - drawn$y[drawn$s == 4 & drawn$t == 40]
    wear <- (b$a * 4^b$c * 40)^b$power
    effects <- exp(b$power * c(b$sd_unit, 0)[1] * qnorm(ppoints(500)))
    chances <- switch(process,
      wiener = pnorm(moved, wear, b$sigma * sqrt(wear)),
      gamma = pgamma(moved, wear / b$sigma^2, scale = b$sigma^2),
      rowMeans(pnorm(outer(moved, wear * effects, "-"), sd = b$sigma))
    )
    expect_gt(ks.test(chances, "punif")$p.value, 0.001)
  }
  data <- transform(wear_test("destructive"), y = exp(y))
  logged <- fit_wear("destructive", data, log(y) ~ power(s), exp(7))
  plain <- simulate(wear_fits$destructive, seed = 1)
  expect_close(simulate(logged, seed = 1)$y, exp(plain$y))
})

test_that("simulated readings have the names of columns, and never those of expressions", {
  data <- wear_test("wiener")
  fit <- function(formula, data, ...) alt_degradation(formula, data, ..., 7, process = "wiener")
  drawn <- simulate(fit(y ~ power(s), data, time = t / 24, unit = paste(s, id)), seed = 1)
  expect_named(drawn, c("sim", "s", "unit", "time", "y"))
  expect_identical(drawn$time, data$t / 24)
  expect_named(simulate(fit(y ~ power(s), data, t, unit = id)), c("sim", "s", "id", "t", "y"))
  expect_bad_input(fit(y ~ power(t), data, t, unit = id), "`t` is the reading or its time")
  data$time <- data$s
  drawn <- simulate(fit(y ~ power(time), data, time = t / 24, unit = id))
  expect_named(drawn, c("sim", "time", "id", "time.1", "y"))
})

test_that("residuals of increments are their normal scores", {
  for (process in c("wiener", "gamma")) {
    data <- wear_test(process)
    b <- as.list(coef(wear_fits[[process]]))
    later <- data$t[-1] > 0
    wear <- diff((b$a * data$s^b$c * data$t)^b$power)[later]
    moved <- -diff(data$y)[later]
    scores <- if (process == "wiener") {
      (moved - wear) / (b$sigma * sqrt(wear))
    } else {
      qnorm(pgamma(moved, wear / b$sigma^2, scale = b$sigma^2))
    }
    found <- residuals(wear_fits[[process]], "quantile")
    expect_identical(is.na(found), data$t == 0)
    expect_close(found[data$t > 0], -scores, floor = 1)
    expect_close(residuals(wear_fits[[process]])[data$t > 0], wear - moved, floor = 1)
  }
})

test_that("a path's fitted values are the unit's own, given its readings", {
  b <- as.list(coef(wear_fits$path))
  unit <- wear_test("path")[71:75, ]
  z <- seq(-8, 8, by = 0.002)
  paths <- b$initial - outer(b$a * 4^b$c * unit$t, exp(b$sd_unit * z))^b$power
  weight <- dnorm(z) * exp(colSums(dnorm(unit$y, paths, b$sigma, log = TRUE)))
  expect_close(fitted(wear_fits$path)[71:75], paths %*% weight / sum(weight))
})

test_that("summaries and tidiers count readings and units, and no failures", {
  fit <- wear_fits$path
  text <- paste(printed(fit), printed(summary(fit)))
  expect_match(text, "75 readings of 15 units, which fail at y = 7")
  expect_no_match(text, "failures|censored")
  expect_close(generics::tidy(fit)$estimate, coef(fit))
  expect_close(generics::glance(fit)$logLik, logLik(fit))
  expect_close(generics::augment(fit)$.fitted, fitted(fit))
})

# Fits of degradation, against nls(), closed forms and the plain likelihood.

expect_wear_minimum <- function(fit, objective, info = NULL) {
  at <- coef(fit)
  free <- free_names(fit)
  expect_close(-logLik(fit), objective(at), 1e-8, info, floor = 1)
  errors <- sqrt(diag(vcov(fit)))[free]
  on_free <- function(x) objective(replace(at, free, x))
  slope <- c(plain_jacobian(on_free, at[free], 1e-5 * errors))
  expect_close(slope * errors, 0 * errors, 1e-3, info, floor = 1)
}

test_that("the destructive model equals nls()", {
  data <- wear_test("destructive")
  peer <- nls(y ~ initial - (a * s^c * t)^power, data, wear_coef("destructive")[1:4],
    control = list(tol = 1e-7)
  )
  fit <- alt_degradation(y ~ power(s), data, t, 7)
  expect_s3_class(fit, c("alt_degradation", "alt_fit", "alt_model"), exact = TRUE)
  expect_close(coef(fit), c(coef(peer), sqrt(deviance(peer) / nrow(data))))
  expect_close(logLik(fit), logLik(peer), 1e-10)
  expect_close(AIC(fit), AIC(peer), 1e-10)
  expect_close(fitted(fit), fitted(peer))
  expect_close(residuals(fit), residuals(peer), floor = 1)
  new <- data.frame(s = 0.5, t = c(0, 100, 1000))
  level <- predict(fit, new[1, "s", drop = FALSE], "level", times = new$t)
  expect_close(level$estimate, predict(peer, new))
})

test_that("with a known law and power, the destructive model equals lm()", {
  data <- wear_test("destructive")
  fit <- fit_wear("destructive", data, fixed = c(c = 1.5, power = 1))
  peer <- lm(y ~ I(-s^1.5 * t), data)
  expect_close(coef(fit)[c("initial", "a")], coef(peer))
  shrink <- df.residual(peer) / nrow(data)
  expect_same_matrix(vcov(fit)[c(3, 1), c(3, 1)], vcov(peer) * shrink)
  # The profile of a normal regression is a function of Student's t.
  half <- sqrt(df.residual(peer) * expm1(qchisq(0.95, 1) / nrow(data)))
  line <- predict(peer, data.frame(s = 0.5, t = 300), se.fit = TRUE)
  found <- predict(fit, data.frame(s = 0.5), "level", times = 300, interval = "profile")
  expect_close(bounds_of(found), line$fit + c(0, -half, half) * line$se.fit, 1e-5)
})

test_that("the Wiener process equals its closed form at one stress", {
  data <- wear_test("wiener", 8, s = 2, times = c(0, 1, 3, 10, 30))
  fit <- fit_wear("wiener", data, y ~ 1, fixed = c(power = 1))
  change <- -diff(data$y)[data$t[-1] > 0]
  span <- diff(data$t)[data$t[-1] > 0]
  drift <- sum(change) / sum(span)
  diffusion <- mean((change - drift * span)^2 / span)
  expect_close(coef(fit), c(drift, 10, 1, sqrt(diffusion / drift)))
  expect_close(logLik(fit), sum(dnorm(change, drift * span, sqrt(diffusion * span), TRUE)), 1e-10)
  expect_equal(c(nobs(fit), attr(logLik(fit), "df")), c(32, 2))
  expect_close(vcov(fit)["a", "a"], diffusion / sum(span))
  expect_close(predict(fit, type = "mean")$estimate, 3 / drift)
  t <- c(20, 60, 200)
  density <- 3 / sqrt(2 * pi * diffusion * t^3) * exp(-(3 - drift * t)^2 / (2 * diffusion * t))
  hazard <- predict(fit, type = "hazard", times = t)$estimate
  expect_close(hazard * predict(fit, type = "reliability", times = t)$estimate, density)
})

test_that("each process reaches the maximum of its plain likelihood, rising or falling", {
  for (process in all_processes) {
    for (sign in c(-1, 1)) {
      data <- wear_test(process, sign = sign)
      # Each unit has its own times, and some were not read at the start.
      if (process != "destructive") data <- data[-c(3, 6, 9, 10, 24, 41), ]
      fit <- fit_wear(process, data, threshold = 10 + 3 * sign)
      expect_named(coef(fit), names(wear_coef(process)))
      expect_wear_minimum(fit, plain_wear_objective(process, data, sign), paste(process, sign))
    }
  }
})

test_that("derivatives are exact, and give the covariance", {
  for (process in all_processes) {
    data <- wear_test(process, 3)
    fit <- fit_wear(process, data)
    at <- replace(wear_coef(process), "initial", coef(fit)[["initial"]])
    free <- free_names(fit)
    f <- alt_objective(fit)
    expect_close(f(at), plain_wear_objective(process, data)(at), 1e-8, process)
    slope <- c(plain_jacobian(function(x) c(f(replace(at, free, x))), at[free]))
    expect_close(attr(f, "gradient")(at)[free], slope, 1e-6, process, floor = 1)
    gradient <- function(x) attr(f, "gradient")(replace(at, free, x))[free]
    curvature <- plain_jacobian(gradient, at[free], 1e-5 * at[free])
    expect_same_matrix(attr(f, "hessian")(at)[free, free], curvature, 1e-5, process)
    information <- attr(f, "hessian")(coef(fit))[free, free]
    expect_same_matrix(vcov(fit)[free, free], solve(information), 1e-5, process)
  }
})

test_that("every stress law combines with every process", {
  inverse_energy <- function(s) -1 / (8.617333262e-5 * (300 + 20 * s))
  laws <- list(
    list(y ~ s, function(b, s) b[["a"]] * exp(b[["c"]] * s)),
    list(y ~ linear(s), function(b, s) b[[1]] + b[[2]] * s),
    list(y ~ arrhenius(kelvin, "K"), function(b, s) b[["a"]] * exp(b[["c"]] * inverse_energy(s))),
    list(y ~ eyring(kelvin, "K"), function(b, s) {
      b[["a"]] * (300 + 20 * s) * exp(b[["c"]] * inverse_energy(s))
    }),
    list(y ~ factor(s), function(b, s) b[["a"]] * exp(b[[2]] * (s == 2) + b[[3]] * (s == 4))),
    list(y ~ accelerated(hot), function(b, s) b[["a"]] * b[["accel"]]^(s == 4)),
    list(y ~ power(s) + hot, function(b, s) b[["a"]] * s^b[[2]] * exp(b[[3]] * (s == 4)))
  )
  for (process in all_processes) {
    data <- wear_test(process, 4)
    data$kelvin <- 300 + 20 * data$s
    data$hot <- data$s == 4
    for (law in laws) {
      fit <- fit_wear(process, data, law[[1]])
      objective <- plain_wear_objective(process, data, rate = law[[2]])
      expect_wear_minimum(fit, objective, paste(process, deparse(law[[1]])))
    }
  }
})

test_that("the order of rows and the units of time and readings change nothing", {
  use <- data.frame(s = 0.5)
  b10 <- function(fit) bounds_of(predict(fit, use, p = 0.1, interval = "profile"))
  for (process in all_processes) {
    data <- wear_test(process)
    fit <- fit_wear(process, data)
    order <- withr::with_seed(1, sample(nrow(data)))
    shuffled <- transform(data[order, ], id = paste("unit", id))
    expect_close(residuals(fit_wear(process, shuffled)), residuals(fit)[order], floor = 1)
    for (k in c(1e-7, 3.6e9)) {
      timed <- fit_wear(process, transform(data, t = k * t))
      expect_close(b10(timed), k * b10(fit), 1e-5, process)
      expect_close(logLik(timed), logLik(fit), 1e-8, process)
      scaled <- fit_wear(process, transform(data, y = -k * (y + 50)), threshold = -57 * k)
      expect_close(b10(scaled), b10(fit), 1e-5, process)
      expect_close(logLik(scaled), logLik(fit) - nobs(fit) * log(k), 1e-8, process)
    }
  }
})

test_that("the left side transforms the readings and the threshold alike", {
  data <- transform(wear_test("path"), force = exp(y), loss = 1 / y, root = y^2)
  fit <- fit_wear("path", data)
  top <- 100
  sides <- list(log(force) ~ power(s), 1 / loss ~ power(s), sqrt(root) ~ power(s))
  for (i in seq_along(sides)) {
    other <- fit_wear("path", data, sides[[i]], c(exp(7), 1 / 7, 49)[i])
    expect_same_fit(other, fit)
    expect_close(predict(other, data.frame(s = 1))$estimate, predict(fit, list(s = 1))$estimate)
  }
  turned <- fit_wear("path", data, I(top - y) ~ power(s))
  expect_close(coef(turned), replace(coef(fit), "initial", top - coef(fit)[["initial"]]))
})

test_that("increments start from the mean at time 0, from `fixed`, or from 0", {
  data <- wear_test("wiener")
  data$y <- data$y + data$id / 100
  expect_close(coef(fit_wear("wiener", data))[["initial"]], 10.08)
  later <- wear_test("gamma", sign = 1, times = c(5, 12, 25))
  given <- fit_wear("gamma", later, threshold = 13, fixed = c(initial = 10))
  from_zero <- fit_wear("gamma", transform(later, y = y - 10), threshold = 3)
  expect_close(coef(from_zero), replace(coef(given), "initial", 0))
  expect_match(printed(summary(from_zero)), "`initial` is taken as 0")
})

test_that("`fixed`, `lower`, `upper` and `start` hold as in any fit", {
  for (process in all_processes) {
    data <- wear_test(process)
    objective <- plain_wear_objective(process, data)
    for (name in free_names(fit_wear(process, data))) {
      fit <- fit_wear(process, data, fixed = wear_coef(process)[name])
      expect_identical(coef(fit)[name], wear_coef(process)[name])
      expect_wear_minimum(fit, objective, paste(process, name))
    }
    held <- expect_warned(fit_wear(process, data, lower = c(power = 0.9)), "accelife_at_bound")
    expect_same_fit(held, fit_wear(process, data, fixed = c(power = 0.9)), process)
    started <- fit_wear(process, data, start = c(a = 0.1, power = 1))
    expect_same_fit(started, fit_wear(process, data), process)
  }
})

test_that("paths that do not differ give the destructive fit, with a warning", {
  data <- wear_test("path", coef = replace(wear_coef("path"), "sd_unit", 0))
  # Every unit of a level has the same errors.
  data$y <- data$y[rep(1:5, 15) + 25 * rep(0:2, each = 25)]
  data$y <- data$y + c(0.3, -0.3, 0, 0, 0)
  fit <- expect_warned(fit_wear("path", data), "accelife_at_bound", "no more than noise")
  expect_close(coef(fit), c(coef(fit_wear("destructive", data)), 0))
})

test_that("`subset`, `na.action` and update() take rows as they do for lives", {
  data <- wear_test("path")
  fit <- alt_degradation(y ~ power(s), data, t, 7, "path", id, subset = t < 40)
  expect_same_fit(fit, fit_wear("path", data[data$t < 40, ]))
  data$y[7] <- NA
  expect_bad_input(alt_degradation(y ~ power(s), data, t, 7, "path", id), "row 7")
  padded <- alt_degradation(y ~ power(s), data, t, 7, "path", id, na.action = na.exclude)
  expect_identical(which(is.na(residuals(padded))), 7L)
  expected <- fit_wear("wiener", data[-7, ], y ~ s, threshold = 6)
  slower <- expect_silent(update(padded, time = 2 * t))
  expect_close(coef(slower)[["a"]], coef(padded)[["a"]] / 2)
  whole <- alt_degradation(y ~ power(s), data[-7, ], t, 7, "path", id)
  rm(data)
  expect_bad_input(update(whole, subset = t < 30), "cannot be found")
  expect_same_fit(update(padded, . ~ s, process = "wiener", threshold = 6), expected)
})

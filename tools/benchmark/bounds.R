# Bounds by simulation, and forecasts.

bench_calibrated <- function() {
  use <- data.frame(s = 0.25)
  quietly <- function(expression) suppressMessages(suppressWarnings(expression))
  ratio <- function(work, bound, method = "calibrated") {
    each <- seconds_in_turn(
      lapply(c(method, "bootstrap"), function(one) function() quietly(bound(one))), 3
    )
    at_most(sprintf("%s: %s", work, show_seconds(each[1])), each[1] / each[2], 40, "bootstraps")
  }
  of_b10 <- function(dist, n) {
    data <- censored_test(rep(three_levels$s, each = n))
    fit <- quietly(alt_fit(Surv(time, status) ~ power(s), data, dist))
    function(method) predict(fit, use, p = 0.1, interval = method, side = "lower")
  }
  of_r <- function(dist) {
    x <- stress_strength(time ~ stress_amplitude, steel, strength = 35.5, dist = dist)
    function(method) confint(x, "R", method = method, side = "lower")
  }
  cases <- expand.grid(
    n = c(5, 20), dist = c("weibull", "lognormal", "gompertz", "smpog"), stringsAsFactors = FALSE
  )
  c(
    unlist(Map(function(dist, n) {
      ratio(sprintf("A calibrated bound on B10, %d units, %s", 3 * n, dist), of_b10(dist, n))
    }, cases$dist, cases$n)),
    ratio("The same on R, two Gompertz samples", of_r("gompertz")),
    ratio("The same on R, two Weibull samples", of_r("weibull")),
    ratio("A studentised bound on B10, 60 units, weibull", of_b10("weibull", 20), "bootstrap-t")
  )
}

bench_forecast <- function() {
  data <- censored_test(rep(three_levels$s, each = 20))
  fit <- alt_fit(Surv(time, status) ~ power(s), data, "weibull")
  fleet <- function(groups) data.frame(s = 0.25, age = stats::runif(groups), count = 10)
  lots <- data.frame(time = 1000, status = 1:0, count = c(1, 230))
  chips <- alt_fit(Surv(time, status) ~ 1, lots, "exponential", weights = lots$count)
  few <- fleet(10)
  many <- fleet(1e4)
  c(
    at_most("A forecast for 10 groups", seconds(function() alt_forecast(fit, 0.5, few)), 1, "s"),
    at_most("The same for 10,000", seconds(function() alt_forecast(fit, 0.5, many)), 5, "s"),
    at_most(
      "A chi-squared bound on a FIT rate",
      1000 * seconds(function() predict(chips, type = "fit", times = 1, interval = "calibrated")),
      2, "ms"
    )
  )
}

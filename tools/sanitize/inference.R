# Calibrated bounds, forecasts, posteriors and stress against strength.
# nolint start: object_usage_linter. The helpers define the samples.

stress_and_strength <- function(dist) {
  samples <- split(life_test(dist)$time, life_test(dist)$s)
  confint(stress_strength(samples[[1]], samples[[2]], dist), method = "bootstrap", reps = 10)
  for (method in c("profile", "calibrated", "bootstrap-t")) {
    confint(stress_strength(samples[[1]], samples[[2]], dist), "R", 0.8, method, reps = 19)
  }
  vcov(stress_strength(samples[[1]], samples[[3]], c(dist, "lognormal")))
  models <- lapply(1:2, function(a) alt_model(~1, dist, replace(true_coef(dist)[-2], 1, a)))
  stress_strength_study(models[[1]], models[[2]], alt_design(n = 10), 6)
  if (dist == "gompertz") {
    confint(stress_strength(samples[[1]], samples[[2]], dist, b = 0.8), "R", method = "f")
    for (compute in c("exact", "lindley", "mc", "mh")) {
      b <- if (compute %in% c("lindley", "mc")) 0.8
      found <- stress_strength(samples[[1]], samples[[2]], dist, b, "bayes", compute = compute)
      confint(found, method = "hpd")
    }
  }
}

few_failures <- function(dist) {
  for (failed in c(0, 2)) {
    lots <- data.frame(s = 2, time = c(0.2, 0.3), status = 1:0, count = c(failed, 50))
    fit <- do.call(
      alt_fit, list(formula_s, lots, dist, weights = lots$count, fixed = true_coef(dist)[-1])
    )
    for (type in c("fit", "density")) {
      predict(fit, use, type, times = c(0, 9), interval = "calibrated", reps = 39)
    }
    list(alt_acceleration(fit, use), alt_forecast(fit, c(0.1, Inf), reps = 39))
  }
}

calibration <- function(dist) {
  fit <- alt_fit(formula_s, life_test(dist), dist)
  predict(fit, use, "reliability", times = 0.5, interval = "calibrated", level = 0.8, reps = 19)
  # The families with two shapes add only time to the rest.
  if (length(plain_shapes[[dist]]) > 1) {
    return()
  }
  fleet <- data.frame(s = 1:2, age = 1:20 / 20, count = 50)
  for (method in c("mle", "mps")) {
    alt_forecast(alt_fit(formula_s, life_test(dist), dist, method), c(0.3, Inf), fleet, reps = 39)
  }
  for (formula in response_formulas) {
    confint(alt_fit(formula, every_way_test(dist), dist), 2, 0.8, "calibrated", reps = 19)
  }
  design <- alt_design(levels_of_s, 6, censor_time(2))
  intervals <- c("calibrated", "bootstrap-t")
  alt_study(true_model(dist), design, 2, interval = intervals, level = 0.8, boot_reps = 9)
}

posteriors <- function(dist) {
  needed <- if (dist == "expgompertz") c(theta ~ gamma(4, 4))
  sampled <- function(formula, data, prior = NULL, ...) {
    bayes_fit(formula, data, dist, c(needed, prior), ..., draws = 100)
  }
  fit <- sampled(formula_s, life_test(dist), c ~ uniform(0, 3))
  list(confint(fit, method = "hpd"), coef(fit, loss = "linex", k = 1), as.data.frame(fit))
  list(predict(fit, use, "mean"), alt_forecast(fit, c(0.3, Inf)), alt_boot(fit, 3))
  confint(stress_strength(fit, fit, at = data.frame(s = 1:2)), reps = 10)
  sampled(Surv(time, status) ~ linear(s), life_test(dist)[1:30 * 3, ])
  sampled(formula_s, step_test(dist, "time"), c ~ normal(1, 1),
    acts_on = "time", steps = three_steps
  )
  sampled(response_formulas[[length(response_formulas)]], every_way_test(dist))
  alt_study(true_model(dist), alt_design(levels_of_s, 6), 4, "bayes",
    prior = needed, interval = "hpd", control = alt_control(draws = 100)
  )
}
# nolint end

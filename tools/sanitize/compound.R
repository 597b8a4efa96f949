# Modes, batches and degradation, and crosses of everything.
# nolint start: object_usage_linter. The helpers define the samples.

modes_and_batches <- function(dist) {
  dists <- c(x = dist, y = "weibull")
  coef <- c(x = true_coef(dist), y = true_coef("weibull"))
  use <- data.frame(s = 0.5, lot = 1)
  for (censoring in list(censor_time(2), censor_inspections(1:3 / 2))) {
    batched <- censoring$type == "time"
    side <- if (batched) ~ power(s) + (1 | lot) else ~ power(s)
    design <- alt_design(expand.grid(s = c(1, 3), lot = 1:3), 6, censoring)
    data <- simulate(alt_model(side, dists, c(coef, sd_lot = 0.5[batched])), 1, 1, design)
    data$mode[1:4] <- NA
    life <- if (batched) Surv(time, status) ~ . else Surv(lower, upper, type = "interval2") ~ .
    fit <- if_estimable(
      alt_fit(update(side, life), data, dists, mode = mode, fixed = coef[-c(1, length(coef))])
    )
    if (is.null(fit)) next
    summary(fit)
    predict(fit, use, p = 0.1, interval = "calibrated", level = 0.8, side = "lower", reps = 4)
    predict(fit, use, "incidence", times = c(1, Inf), modes = "x")
    predict(fit, use, "hazard", times = 1, batch = if (batched) "own" else "new")
    alt_forecast(fit, 1, cbind(use, count = 9), level = 0.5, reps = 19)
  }
}

degradation <- function(process) {
  turn <- match(process, all_processes)
  sign <- (-1)^turn
  data <- wear_test(process, 3, sign = sign, seed = turn)[-c(1, 8), ]
  fit <- fit_wear(process, data, threshold = 10 + 3 * sign)
  for (interval in c(quick_intervals, "calibrated")) {
    predict(fit, use, p = 0.1, interval = interval, level = 0.8, reps = 19)
    predict(fit, use, "level", times = c(0, 99), interval = interval, level = 0.8, reps = 19)
  }
  predict(fit, type = "hazard", times = c(0, 1, Inf), steps = three_steps)
  list(anova(fit), residuals(fit, "quantile"), simulate(fit, 2), predict(fit, use, "mean"))
  prior <- if (process == "path") sd_unit ~ normal(0, 0.5)
  predict(update(fit, method = "bayes", prior = prior, control = alt_control(draws = 100)), use)
  for (rows in list(1:2, 1:6, seq(2, 40, 5))) {
    tryCatch(update(fit, subset = rows), accelife_condition = identity)
  }
}

# The most burdened are cut short, which takes the paths of an interrupt too.
crosses <- function(seed) {
  case <- cross_case(seed)
  seconds <- if (burdens_of(case) > 2) 0.1 else Inf
  outcome <- cross_outcome(case, search = FALSE, seconds = seconds)
  if (!all(outcome %in% c(sound_crosses, rare_crosses, slow_crosses))) {
    stop("cross ", seed, ": ", toString(outcome))
  }
}
# nolint end

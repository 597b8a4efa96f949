# Fits of plain models: families, laws, estimators and sizes.
# nolint start: object_usage_linter. The helpers define the samples.

every_answer <- function(fit) {
  for (interval in if (fit$method == "mle") quick_intervals else "bootstrap") {
    confint(fit, method = interval, reps = 20)
    predict(fit, model.frame(fit)[1, -1, drop = FALSE], interval = interval, reps = 20)
  }
  list(residuals(fit), fitted(fit), simulate(fit, 2), alt_objective(fit)(coef(fit)))
}

families_and_methods <- function(dist) {
  for (method in all_methods) {
    fit <- alt_fit(formula_s, life_test(dist), dist, method)
    every_answer(fit)
    list(alt_ks(fit, 10), alt_gof(fit, 10), alt_loocv(fit))
  }
  fit <- alt_fit(formula_s, life_test(dist), dist)
  for (type in c("reliability", "cdf", "density", "hazard", "cumhaz", "average-hazard")) {
    predict(fit, use, type, times = c(0.5, 3, 1e6), age = 0.1)
    predict(fit, type = type, times = c(0.5, 3), steps = three_steps)
  }
  predict(fit, use, "reliability", times = c(1e-9, 0.5, 1e6), interval = "profile")
  long <- simulate(true_model(dist), design = alt_design(levels_of_s, 200))
  alt_loocv(alt_fit(formula_s, long, dist))
  inspected <- alt_design(levels_of_s, 1e6, censor_inspections(1:4 / 2))
  alt_study(true_model(dist), inspected, 4)
  alt_fit(Surv(time, status) ~ linear(s), life_test(dist), dist, upper = c(a = -0.5))
  list(predict(fit, use, "mean"), predict(fit, use, "eta"), alt_acceleration(fit, use), anova(fit))
  alt_fit(formula_s, life_test(dist), dist, control = alt_control("nelder-mead"))
  alt_fit(formula_s, life_test(dist), dist, control = alt_control(grid = list(c = 1:9 / 4)))
  confint(alt_fit(formula_s, life_test(dist), dist, fixed = c(c = 1), upper = c(a = 0.2)))
}

shapes_following_stress <- function(dist) {
  shapes <- law_for(plain_shapes[[dist]])
  if (length(shapes) == 0) {
    return(NULL)
  }
  data <- tilted_test(dist, names(shapes), 25)
  wide <- transform(data, lot = rep_len(1:6, 75), temp = 80 + 10 * s, x = rep_len(0:1, 75))
  for (acts_on in c("rate", "time")) {
    for (method in c("mle", "mps", "cvm")) {
      if_estimable(every_answer(
        alt_fit(formula_s, data, dist, method, acts_on = acts_on, shapes = shapes)
      ))
    }
    if_estimable(alt_fit(
      Surv(time, status) ~ eyring(temp, "C") + accelerated(x) + strata(lot), wide, dist,
      acts_on = acts_on, shapes = law_for(names(shapes), ~ eyring(temp, "C") + accelerated(x))
    ))
  }
  if_estimable(alt_fit(
    formula_s, step_test(dist, "rate"), dist, acts_on = "rate", steps = three_steps, shapes = shapes
  ))
  model <- alt_model(~ power(s), dist, tilted_coef(dist, names(shapes)), shapes = shapes)
  design <- alt_design(levels_of_s, 4)
  alt_study(model, design, 12, use = use, p = 0.1, interval = "profile")
  alt_information(model, design)
}

laws_and_steps <- function(dist) {
  data <- transform(wide_test(dist), x = as.numeric(s > 1))
  laws <- c(
    "1", "arrhenius(temp, 'C')", "eyring(temp, 'C') + volt * lot", "linear(s) + linear(volt)",
    "accelerated(x)", "accelerated(after = 0.7)"
  )
  for (law in laws) {
    for (method in c("mle", "mps", "pce")) {
      tryCatch(
        alt_fit(as.formula(paste("Surv(time, status) ~", law)), data, dist, method),
        accelife_no_estimate = identity
      )
    }
  }
  for (acts_on in c("rate", "time")) {
    for (method in all_methods) {
      data <- step_test(dist, acts_on)
      fit <- alt_fit(formula_s, data, dist, method, acts_on = acts_on, steps = three_steps)
      list(alt_boot(fit, 6), predict(fit, steps = "test", interval = "none"))
    }
  }
}

more_distances <- function(dist) {
  tied <- transform(life_test(dist), time = ceiling(8 * time) / 8, n = 20)
  ramp <- alt_profile(three_steps, "linear")
  for (method in c("ade", "rtade", if (dist %in% survreg_dists) "rank")) {
    every_answer(alt_fit(formula_s, life_test(dist), dist, method))
    alt_fit(formula_s, tied, dist, method, weights = n)
    for (acts_on in c("rate", "time")) {
      data <- step_test(dist, acts_on)[1:40, ]
      for (steps in list(three_steps, ramp)) {
        alt_boot(alt_fit(formula_s, data, dist, method,
          acts_on = acts_on, steps = steps, fixed = c(c = 1)
        ), 2)
      }
    }
    alt_fit(formula_s, tied[-1], dist, method, weights = n, steps = three_steps, fixed = c(c = 1))
  }
}

# The most coefficients, on the paths that take the most scratch rows. Fixed slopes shorten the
# search, and take as many rows.
fifty_coefficients <- function(dist) {
  names <- paste0("x", seq_len(49 - length(plain_shapes[[dist]])))
  data <- data.frame(time = rweibull(24, 2), profile = 1:4)
  steps <- data.frame(profile = rep(1:4, each = 3), start = c(0, 0.5, 1))
  steps[names] <- runif(12 * length(names))
  constant <- cbind(data["time"], steps[rep_len(1:12, 24), names])
  fixed <- c(setNames(rep(0.01, length(names)), paste0("c_", names)), true_coef(dist)[-(1:2)])
  for (terms in list(names, sprintf("linear(%s)", names))) {
    on_time <- identical(terms, names) || !dist %in% gompertz_dists
    for (acts_on in c("rate", if (on_time) "time")) {
      fit <- function(data, ...) {
        alt_fit(reformulate(terms, "time"), data, dist, ..., acts_on = acts_on, fixed = fixed)
      }
      list(fit(constant), fit(data, "mps", steps = steps))
    }
  }
  wide <- data.frame(time = rweibull(500, 2), matrix(runif(500 * length(names)), 500))
  if (dist == "weibull") confint(alt_fit(time ~ ., wide, dist), 2, method = "profile")
}

# Long samples are thinned for a start and evaluated in pieces.
long_samples <- function(dist) {
  data <- simulate(true_model(dist), design = alt_design(levels_of_s, 11111, censor_time(2)))
  alt_fit(formula_s, data, dist, "cvm")
  alt_boot(alt_fit(formula_s, data, dist), 3)
  data$s <- data$s * runif(nrow(data), 1, 1.1)
  confint(alt_fit(formula_s, data, dist), "c", method = "profile")
}

hard_samples <- function(dist) {
  for (seed in sample(1e4, 40) * 7 + match(dist, all_dists) - 1) {
    outcome <- hard_outcome(hard_case(seed))
    if (!outcome %in% sound_outcomes) stop("hard case ", seed, ": ", outcome)
  }
}

distributions <- function(dist) {
  shapes <- list(gomp = list(), smpog = list(c(0.5, 1, 9)), expgomp = list(c(0.1, 1, 9)))
  for (name in names(shapes)[gompertz_dists == dist]) {
    for (letter in c("d", "p", "q", "h", "H")) {
      at <- c(0, 1e-300, 0.3, 1, NA, if (letter != "q") c(-1, 1e300, Inf))
      do.call(paste0(letter, name), c(list(at, 2, c(0, 0.5, -0.5)), shapes[[name]]))
    }
  }
}
# nolint end

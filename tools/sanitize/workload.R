# What tools/sanitize.R runs: every path through the core, briefly, on two threads. The sanitizers
# judge it, and the tests judge the numbers. An error ends the run too.
library(accelife)
for (name in c("plain", "data", "verdict", "hard", "shapes", "families", "bayes", "profiles")) {
  source(sprintf("tests/testthat/helper-%s.R", name))
}
for (name in c("schemes", "degradation")) source(sprintf("tests/testthat/helper-%s.R", name))
# Programs that R starts should not inherit the sanitizer.
Sys.unsetenv("LD_PRELOAD")
RcppParallel::setThreadOptions(numThreads = 2)
options(accelife.progress = FALSE)
set.seed(1)

use <- data.frame(s = 0.5)
levels_of_s <- data.frame(s = c(1, 2, 4))
true_model <- function(dist) alt_model(~ power(s), dist, true_coef(dist))

quick_intervals <- c("wald", "wald-plain", "profile", "bootstrap", "bootstrap-t")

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
  tried <- function(code) tryCatch(code, accelife_no_estimate = identity)
  data <- tilted_test(dist, names(shapes), 25)
  wide <- transform(data, lot = rep_len(1:6, 75), temp = 80 + 10 * s, x = rep_len(0:1, 75))
  for (acts_on in c("rate", "time")) {
    for (method in c("mle", "mps", "cvm")) {
      tried(every_answer(
        alt_fit(formula_s, data, dist, method, acts_on = acts_on, shapes = shapes)
      ))
    }
    tried(alt_fit(
      Surv(time, status) ~ eyring(temp, "C") + accelerated(x) + strata(lot), wide, dist,
      acts_on = acts_on, shapes = law_for(names(shapes), ~ eyring(temp, "C") + accelerated(x))
    ))
  }
  tried(alt_fit(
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

tested_once <- function(dist) {
  shots <- expand.grid(s = c(1, 2, 4), time = c(0.5, 1, 2))
  shots$failed <- c(1, 2, 10, 2, 9, 24, 8, 22, 30)
  fit <- alt_fit(one_shot(time, failed, 30) ~ power(s), shots, dist)
  every_answer(fit)
  tryCatch(update(fit, subset = time == 1), accelife_no_estimate = identity)
}

censoring <- function(dist) {
  for (formula in response_formulas) every_answer(alt_fit(formula, every_way_test(dist), dist))
  rules <- list(
    NULL, censor_time(2), censor_failures(9), censor_inspections(1:4 / 2),
    censor_progressive(c(2, 0, 1, 0, 2, 1))
  )
  designs <- lapply(rules, alt_design, stress = levels_of_s, n = 12)
  designs[[6]] <- alt_design(n = 30, censoring = censor_time(2.4), steps = three_steps)
  designs[[7]] <- alt_design(levels_of_s, censoring = censor_progressive(c(1, 0, 0, 2, 0), k = 2))
  model <- true_model(dist)
  lapply(designs, alt_information, model = model)
  for (interval in c("wald", "profile", "bootstrap")) {
    alt_study(model, designs, 6, use = use, p = 0.1, interval = interval, boot_reps = 5)
  }
  alt_study(model, designs[-4], 10, all_methods, fit_as = alt_model(~ power(s), "weibull"))
  data <- simulate(model, design = designs[[7]])
  every_answer(alt_fit(progressive(time, removed, k = 2) ~ power(s), data, dist))
  alt_plan(model, 60, censor_time(2), use = use, range = c(1, 4))
  plane <- alt_model(~ x + y, "weibull", c(a = 0.05, c_x = 2, c_y = 1, shape = 2))
  for (rule in list(censor_time(2), censor_failures(4))) {
    alt_plan(plane, 90, rule, "A", range = list(x = 0:1, y = 0:1), type = "compromise")
  }
}

stopping_rules <- function(dist) {
  model <- true_model(dist)
  for (rule in every_scheme()) {
    design <- alt_design(levels_of_s, 12, rule)
    if (rule$type != "users" || dist == "weibull") alt_information(model, design)
    alt_study(model, design, 6, interval = "bootstrap", boot_reps = 5)
    data <- simulate(model, seed = 1, design = design)
    simulate(alt_fit(formula_for(data, rule), data, "exponential", design = design), 3)
  }
  alt_information(model, alt_design(data.frame(s = 1), 2000, censor_binomial(3, 0.3)))
  failing <- alt_design(levels_of_s, 12, censor_by(function(lives) stop("no")))
  tryCatch(alt_study(model, failing, 6), accelife_bad_input = identity)
}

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

random_formula <- function(seed) {
  family <- random_family(seed)$family
  model <- alt_model(~ power(s), family, c(a = 0.3, c = 0.7, k = 1.2, m = 0.8, b = 0.15),
    c("rate", "time")[1 + seed %% 2]
  )
  data <- simulate(model, design = alt_design(levels_of_s, 47, censor_time(5)))
  fixed <- coef(model)[c("m", "b")]
  predict(model, use, "hazard", times = c(0, 1e-300, 1, 1e300))
  predict(model, use, "mean")
  fit <- alt_fit(formula_s, data, family, sample(all_methods, 1), acts_on = model$acts_on,
    fixed = fixed
  )
  alt_boot(fit, 4)
}

# The last case has the most parameters, and a clock.
taped_family <- function(case) {
  dist <- case[[1]]
  model <- alt_model(~ power(s), dist, c(a = 0.25, c = 1.2, case[[2]]), "time")
  design <- alt_design(levels_of_s, 45, censor_time(6))
  data <- simulate(model, design = design)
  held <- case[[2]][-1]
  alt_study(model, design, 3, c("mle", "mps", "cvm"))
  every_answer(alt_fit(formula_s, data, dist, acts_on = "time", fixed = held))
  stepped <- alt_design(n = 40, censoring = censor_time(6), steps = three_steps)
  stepped <- simulate(model, design = stepped)
  following <- law_for(names(case[[2]])[1])
  alt_fit(formula_s, data, dist, acts_on = "time", shapes = following, fixed = held)
  alt_information(model, design)
  for (acts_on in c("time", "rate")) {
    fit <- alt_fit(formula_s, stepped, dist, acts_on = acts_on, steps = three_steps, fixed = held)
    predict(fit, steps = "test", type = "mean", interval = "none")
  }
}
widest <- alt_family("widest", ~ eta * t^k + m * t^(1 + n) * exp(o * t),
  start = c(k = 1, m = 1, n = 1, o = 1)
)
taped_cases <- list(
  list("gamma", c(shape = 2.5)), list("gengamma", c(sigma = 0.5, q = 0.05)),
  list("birnbaum", c(shape = 0.5)), list("invgauss", c(shape = 3)), list("normal", c(sigma = 1)),
  list(alt_limited("gompertz"), c(b = 1, fraction = 0.7)),
  list(alt_shifted("weibull"), c(shape = 4, threshold = 1)),
  list(
    alt_limited(alt_shifted(widest)),
    c(k = 3, m = 0.1, n = 4, o = 0.1, threshold = 0.5, fraction = 0.8)
  )
)

changing_stress <- function(dist) {
  profiles <- c(lapply(some_profiles(), `[[`, "profile"), list(
    alt_profile(data.frame(start = c(0, 1e-5), s = c(1, 3)), period = 3e-5),
    data.frame(start = 0:1199 / 1000, s = 1:3)
  ))
  for (acts_on in c("time", "rate")) {
    model <- power_model(dist, acts_on)
    held <- true_coef(dist)[-1]
    # Each family takes two of the seven.
    for (steps in profiles[(match(dist, all_dists) + c(0, 3)) %% 7 + 1]) {
      design <- alt_design(n = 12, censoring = censor_time(2), steps = steps)
      data <- simulate(model, design = design)
      fit <- alt_fit(formula_s, data, dist, acts_on = acts_on, steps = steps, fixed = held)
      predict(fit, type = "hazard", times = c(0, 1, Inf), steps = "test")
      predict(fit, type = "mean", steps = "test")
      predict(fit, p = c(0, 0.1, 1), steps = "test", interval = "bootstrap", reps = 9)
      alt_information(model, design)
    }
    fit <- alt_fit(formula_s, life_test(dist), dist, acts_on = acts_on, fixed = held[-1])
    for (interval in c("wald", "profile")) {
      predict(fit, profiles$cycle, p = 1:2 / 4, interval = interval)
      alt_acceleration(fit, profiles$waves, two_ramps(), interval = interval)
    }
  }
  alt_fit(
    formula_s, ramp_test(), "weibull", "bayes", steps = two_ramps(),
    control = alt_control(draws = 100)
  )
  rows <- as_start_stop(step_test(dist, "time"), three_steps)
  alt_fit(formula_rows, rows, "weibull", unit = id)
}

modes_and_batches <- function(dist) {
  tried <- function(code) tryCatch(code, accelife_no_estimate = function(condition) NULL)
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
    fit <- tried(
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

# Each family's turn stands for a process and a direction.
degradation <- function(dist) {
  turn <- match(dist, all_dists)
  process <- all_processes[turn %% 4 + 1]
  sign <- if (turn > 4) 1 else -1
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

# nolint end

parts <- c(
  "families_and_methods", "laws_and_steps", "censoring", "stress_and_strength", "few_failures",
  "calibration", "shapes_following_stress", "fifty_coefficients", "long_samples", "hard_samples",
  "distributions", "posteriors", "changing_stress", "modes_and_batches", "more_distances",
  "tested_once", "stopping_rules", "degradation"
)
kernels <- accelife:::core_kernels()
# Kernels take turns, so each meets every part and every family.
for (i in seq_along(parts)) {
  message(parts[i])
  for (j in seq_along(all_dists)) {
    options(accelife.kernel = kernels[(i + j) %% length(kernels) + 1])
    suppressMessages(suppressWarnings(match.fun(parts[i])(all_dists[j]), "accelife_condition"))
  }
}

message("tapes")
for (i in 1:120) {
  options(accelife.kernel = kernels[i %% length(kernels) + 1])
  tried <- function(code) {
    tryCatch(suppressMessages(suppressWarnings(code)), accelife_no_estimate = identity)
  }
  tried(random_formula(i))
  if (i <= length(taped_cases)) tried(taped_family(taped_cases[[i]]))
}

# Text files, cut short and with stray quotation marks, separators and line ends.
text_file <- tempfile()
for (i in 1:200) {
  pieces <- c("\"", "\"\"", ",", "\n", "\r", " ", "1", "0.5", "-", "e", "x")
  cat("time,note\n", sample(pieces, sample(30, 1), TRUE), sep = "", file = text_file)
  try(suppressWarnings(suppressMessages(read_alt(text_file))), silent = TRUE)
}

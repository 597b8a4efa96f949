# Censoring, rules, stress that changes, studies and plans.
# nolint start: object_usage_linter. The helpers define the samples.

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

changing_stress <- function(dist) {
  profiles <- c(lapply(some_profiles(), `[[`, "profile"), list(
    alt_profile(data.frame(start = c(0, 1e-5), s = c(1, 3)), period = 3e-5),
    data.frame(start = 0:1199 / 1000, s = 1:3)
  ))
  for (acts_on in c("time", "rate")) {
    model <- power_model(dist, acts_on)
    held <- true_coef(dist)[-1]
    # The families of this part take every second one in turn.
    for (steps in profiles[seq(1 + (dist == "weibull"), 7, 2)]) {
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
# nolint end

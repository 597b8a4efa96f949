# One of each kind of object that users store. tools/save-fixtures.R saves them. These functions
# need only the package and their arguments, so that they can be sent to another process.

# `data` is `data_a`. Everything is made beside a large object, which nothing may keep.
stored_examples <- function(data) {
  # nolint start: object_usage_linter. One is bait, and the other is used in a formula.
  large <- numeric(1e6)
  boltzmann <- 8.617333262e-5
  inverse_energy <- function(celsius) -1 / (boltzmann * (celsius + 273.15))
  # nolint end
  formula <- Surv(time, status) ~ arrhenius(temp, "C")
  data$lot <- rep_len(c("x", "y"), nrow(data))
  data$last_seen <- 0.8 * data$time
  data$removed <- rep_len(c(1, 0, 2), nrow(data))
  steps <- data.frame(start = c(0, 1000), s = 1:2)
  model <- alt_model(~ power(s), "exponential", c(a = 0.5, c = 2))
  design <- alt_design(data.frame(s = 1:2), 10, censor_failures(8))
  strong <- data$time[1:4]
  weak <- data$time[6:10]
  fit <- alt_fit(formula, data[1:3], "weibull")
  data$hot <- data$temp > 85
  shaped <- data.frame(s = rep(1:2, each = 30), time = qexpgomp(ppoints(30), 0.5, 0.8, 1.5))
  shaped$time <- shaped$time / shaped$s
  hastened <- alt_model(~ accelerated(after = 1), "gompertz", c(a = 0.3, b = 0.5, accel = 2))
  plain <- alt_model(~1, "exponential", c(a = 1))
  chen <- alt_family("Chen", ~ eta * (exp(t^k) - 1), start = c(k = 0.5))
  waves <- alt_profile(data.frame(start = c(0, 2000), s = c(0, 2)), "linear", period = 6000)
  mission <- alt_profile(data.frame(share = c(0.8, 0.2), s = c(0.3, 0.6)))
  logged <- data.frame(id = rep(1:2, each = 2), from = 0:1, to = 1:2, status = 0:1, s = 1:4)
  shots <- data.frame(s = rep(1:2, each = 3), time = 1:3, failed = c(0, 2, 5, 3, 8, 10))
  worn <- expand.grid(t = c(0, 4, 9, 16), id = 1:6)
  worn$s <- 1 + (worn$id > 3)
  worn$y <- 50 * exp(-0.05 * worn$s * sqrt(worn$t) * (1 + sin(worn$id) / 5) + cos(1:24 * 2) / 200)
  wear <- function(process, ...) {
    unit <- if (process != "destructive") quote(id)
    do.call(alt_degradation, list(log(y) ~ power(s), worn, quote(t), 30, process, unit, ...))
  }
  list(
    fit = fit,
    "fit-function" = alt_fit(Surv(time, status) ~ inverse_energy(temp), data[1:3], "weibull"),
    "fit-interval" = do.call(alt_fit, list(
      Surv(last_seen, time, type = "interval2") ~ temp + lot, data[-c(3, 6)], "lognormal"
    )),
    "fit-progressive" = alt_fit(progressive(time, removed, k = 2) ~ 1, data[-3], "exponential"),
    "fit-steps" = alt_fit(time ~ power(s), data[2], "exponential", steps = steps, fixed = c(c = 1)),
    "fit-mps" = alt_fit(time ~ arrhenius(temp, "C"), data[1:2], "gompertz", "mps"),
    "fit-linear" = alt_fit(time ~ linear(s), shaped, "exponential"),
    "fit-accelerated" = alt_fit(Surv(time, status) ~ accelerated(hot), data[c(2, 3, 7)], "weibull"),
    "fit-after" = alt_fit(time ~ accelerated(after = 1000), data[2], "exponential"),
    "fit-eyring" = alt_fit(Surv(time, status) ~ eyring(temp, "C"), data[1:3], "gompertz"),
    "fit-expgompertz" = alt_fit(time ~ power(s), shaped, "expgompertz", acts_on = "time"),
    "fit-smpog" = alt_fit(time ~ power(s), shaped, "smpog", acts_on = "time"),
    "fit-rate" = alt_fit(formula, data[1:3], "gompertz", acts_on = "rate"),
    "fit-rate-steps" = alt_fit(time ~ power(s), data[2], "weibull",
      acts_on = "rate", steps = steps
    ),
    "fit-long" = alt_fit(time ~ 1, data.frame(time = rep(1:50 / 2, 100)), "exponential"),
    "fit-shapes" = alt_fit(
      Surv(time, status) ~ arrhenius(temp, "C") + strata(lot), data[1:4], "weibull",
      shapes = list(shape = ~ inverse_energy(temp))
    ),
    "fit-family" = alt_fit(time ~ power(s), shaped, chen, acts_on = "time"),
    "fit-wrapped" = alt_fit(time ~ power(s), shaped, alt_shifted("gamma"),
      fixed = c(threshold = 0.01)
    ),
    posterior = alt_fit(formula, data[1:3], "weibull", "bayes",
      prior = c ~ between(0.3, 1.2), control = alt_control(draws = 800)
    ),
    "fit-ramp" = alt_fit(time ~ power(s), data[2], "exponential", steps = waves),
    "fit-units" = do.call(alt_fit, list(
      Surv(from, to, status) ~ s, logged, "exponential", fixed = c(c = 0.1), unit = quote(id)
    )),
    "fit-modes" = do.call(alt_fit, list(
      list(x = formula, y = ~1), data[1:3], c(x = "weibull", y = "exponential"),
      mode = replace(data$lot, c(1, 5), NA)
    )),
    "fit-one-shot" = alt_fit(one_shot(time, failed, 10) ~ power(s), shots, "weibull"),
    "fit-rank" = alt_fit(formula, data[1:3], "weibull", "rank"),
    "fit-destructive" = wear("destructive"), "fit-path" = wear("path"),
    "fit-wiener" = wear("wiener", fixed = c(power = 0.5)), "fit-gamma" = wear("gamma"),
    "fit-batches" = alt_fit(time ~ (1 | temp), data[1:2], "lognormal"),
    "model-compound" = alt_model(~ power(s) + (1 | lot), c(x = "exponential", y = "exponential"), c(
      x.a = 0.5, x.c = 2, y.a = 1, y.c = 1, sd_lot = 0.3
    )),
    profile = waves,
    "plan-mission" = alt_plan(model, 100, censor_time(1), use = mission, range = c(1, 2)),
    "plan-stresses" = alt_plan(
      alt_model(~ power(s) + v, "exponential", c(a = 0.1, c_s = 2, c_v = 1)), 100, censor_time(1),
      use = data.frame(s = 0.5, v = 0), range = list(s = c(1, 2), v = c(1, 2)), type = "compromise"
    ),
    family = alt_limited(chen),
    model = model,
    form = alt_model(~ power(s), "weibull"),
    design = design,
    "design-schemes" = alt_design(data.frame(s = 1:6), 6, list(
      censor_hybrid(1, 3, "last"), censor_progressive(c(1, 1, 1), time = 0.2),
      censor_progressive(c(1, 0), 2, 0.1, "hybrid"), censor_binomial(3, 0.4),
      censor_inspections(1:2 / 20, 1),
      censor_by(function(lives) list(time = pmin(lives, boltzmann), status = lives <= boltzmann))
    )),
    "fit-design" = alt_fit(time ~ power(s), shaped, "weibull", design = censor_hybrid(9, 30)),
    study = alt_study(model, design, 20, derived = function(x) data.frame(z = x$c), seed = 1),
    plan = alt_plan(model, 100, censor_time(50), "D", range = c(1, 2)),
    "plan-change" = alt_plan(hastened, 100, censor_time(2), "D"),
    loocv = alt_loocv(fit),
    boot = alt_boot(fit, 50, seed = 1),
    strength = stress_strength(strong, weak, "exponential"),
    "strength-bayes" = stress_strength(strong, weak, "exponential", method = "bayes"),
    "strength-apart" = stress_strength(strong, weak, "lognormal"),
    "strength-models" = stress_strength(plain, alt_fit(weak ~ 1, dist = "exponential")),
    "strength-study" = stress_strength_study(plain, plain, alt_design(n = 5), 20, seed = 1)
  )
}

# Further kinds, from format 3 on, each of which stores several features at once. Only
# test-upgrade.R goes through these.
combined_examples <- function() {
  power <- Surv(time, status) ~ power(s)
  levels <- data.frame(s = c(1, 3))
  # Lives at even chances, in an order that is the same on every kernel.
  data <- data.frame(s = rep(c(1, 3), each = 24), lot = c(1, 2, 3), mode = c("x", "y"))
  data$time <- qweibull(ppoints(24), 2, 4) / data$s * c(0.6, 1, 1.7)
  data <- censor_at(data, 5)
  data$mode[data$status == 0 | seq_len(48) == 5] <- NA
  ended <- censor_by(function(lives) list(time = pmin(lives, 5), status = lives <= 5))
  mission <- alt_profile(data.frame(profile = c(1, 1, 3, 3), share = 1:2, s = c(1, 2, 3, 5)))
  cycle <- alt_profile(data.frame(start = 0:1, s = 1:2), period = 1.5)
  missions <- data.frame(profile = data$s, data[c("time", "status")])
  both <- c(x = "weibull", y = "exponential")
  sampler <- alt_control(chains = 2, draws = 200)
  fit <- function(...) suppressWarnings(do.call(alt_fit, list(...)), classes = "accelife_condition")
  compound <- fit(update(power, ~ . + (1 | lot)), data, both, mode = quote(mode))
  shaped <- alt_model(~ power(s), alt_limited(alt_shifted("birnbaum")), c(
    a = 0.25, c = 1, shape = 0.5, shape_c = 0.2, threshold = 0.1, fraction = 0.9
  ), shapes = list(shape = ~ power(s)))
  design <- alt_design(levels, 20, ended)
  plain <- fit(power, data, "weibull")
  list(
    "fit-ade" = fit(power, data, "gengamma", "ade", fixed = c(q = -0.5)),
    "fit-rtade" = fit(power, missions, "invgauss", "rtade", steps = mission),
    "fit-limited" = fit(power, data, alt_limited("normal"), upper = c(fraction = 0.95)),
    "fit-cycle" = fit(power, data[-1], "gompertz", steps = cycle, fixed = c(c = 1)),
    "fit-no-failures" = fit(power, transform(data, status = 0), "exponential", fixed = c(c = 1)),
    "fit-users-rule" = fit(power, data, "weibull", design = ended),
    "fit-modes-batches" = compound,
    "fit-one-shot-modes" = fit(
      one_shot(ceiling(time), status, 3) ~ power(s), data, "exponential", mode = quote(mode)
    ),
    "posterior-modes" = fit(power, data, both, "bayes", mode = quote(mode), control = sampler),
    "posterior-degradation" = fit_wear("wiener", method = "bayes", control = sampler),
    "model-shapes" = shaped, "profile-mission" = mission,
    "design-profile" = alt_design(n = 9, censoring = censor_hybrid(4, 5), steps = cycle),
    "plan-hybrid" = alt_plan(plain, 40, censor_hybrid(3, 5), "D", range = c(1, 3)),
    "boot-compound" = alt_boot(compound, 3, seed = 1),
    "study-intervals" = alt_study(plain, design, 5, c("mle", "rank"),
      interval = c("wald", "profile"), level = c(0.5, 0.8), boot_reps = 19, seed = 1
    ),
    forecast = alt_forecast(plain, 1:2, cbind(levels, count = 9), level = 0.8, reps = 19),
    rule = ended, control = sampler
  )
}

# The formats that an example has fixtures of: all since it could first be made.
formats_of <- function(name) {
  newer <- c(
    "fit-shapes", "fit-family", "fit-wrapped", "posterior", "fit-ramp", "fit-units", "profile",
    "plan-mission", "family", "checkpoint-bayes", "fit-modes", "fit-batches", "model-compound",
    "plan-stresses", "fit-one-shot", "fit-rank", "design-schemes", "fit-design", "fit-destructive",
    "fit-path", "fit-wiener", "fit-gamma", "checkpoint-modes"
  )
  seq(if (name %in% newer) 3L else 1L, getFromNamespace("format_version", "accelife"))
}

# A study of two scenarios. With `interrupted`, it stops in the second.
checkpointed_study <- function(checkpoint, interrupted = FALSE) {
  model <- alt_model(~ power(s), "gompertz", c(a = 1, c = 0.6, b = 0.5))
  designs <- lapply(c(10, 20), alt_design, stress = data.frame(s = c(0.5, 1)))
  chunks <- 0
  ratio <- function(x) {
    chunks <<- chunks + (nrow(x) > 2)
    if (interrupted && chunks == 2) signalCondition(simpleCondition("stop"))
    data.frame(ratio = x$b / x$a)
  }
  tryCatch(
    alt_study(model, designs, 30, derived = ratio, seed = 1, checkpoint = checkpoint),
    simpleCondition = function(condition) NULL
  )
}

# A study with a user's estimator, another form, intervals and a fit for its truth. With
# `interrupted`, it stops in the second scenario.
checkpointed_comparison <- function(checkpoint, interrupted = FALSE) {
  data <- data.frame(s = rep(1:2, each = 4), time = c(3, 5, 6, 9, 1, 2, 4, 5))
  truth <- alt_fit(time ~ linear(s), data, "weibull")
  designs <- lapply(c(10, 20), alt_design, stress = data.frame(s = 1:2), censoring = censor_time(8))
  rough <- function(data) {
    if (interrupted && nrow(data) == 40) signalCondition(simpleCondition("stop"))
    c(a = 1 / mean(data$time))
  }
  tryCatch(
    alt_study(truth, designs, 10, list("mle", rough = rough), alt_model(~ power(s), "lognormal"),
      use = data.frame(s = 1), p = 0.1, interval = "wald", seed = 1, checkpoint = checkpoint
    ),
    simpleCondition = function(condition) NULL
  )
}

# A study whose laws have an offset and a change time. With `interrupted`, it stops in the second
# scenario.
checkpointed_eyring <- function(checkpoint, interrupted = FALSE) {
  formula <- ~ eyring(temp, "C") + accelerated(after = 1)
  model <- alt_model(formula, "weibull", c(a = 40, c = 0.3, shape = 2, accel = 2))
  designs <- lapply(c(20, 30), alt_design, stress = data.frame(temp = c(85, 105)))
  rough <- function(data) {
    if (interrupted && nrow(data) == 60) signalCondition(simpleCondition("stop"))
    c(a = 1 / mean(data$time))
  }
  tryCatch(
    alt_study(model, designs, 10, list("mle", rough = rough),
      use = data.frame(temp = 40), p = 0.1, seed = 1, checkpoint = checkpoint
    ),
    simpleCondition = function(condition) NULL
  )
}

# A study of Bayes estimates. With `interrupted`, it stops in the second scenario.
checkpointed_bayes <- function(checkpoint, interrupted = FALSE) {
  model <- alt_model(~ power(s), "weibull", c(a = 1, c = 0.6, shape = 2))
  designs <- lapply(c(10, 20), alt_design, stress = data.frame(s = 1:2))
  rough <- function(data) {
    if (interrupted && nrow(data) == 40) signalCondition(simpleCondition("stop"))
    c(a = 1 / mean(data$time))
  }
  tryCatch(
    alt_study(model, designs, 5, list("bayes", rough = rough),
      prior = c ~ normal(0.5, 0.2), loss = "linex", k = 1, interval = "hpd", seed = 1,
      checkpoint = checkpoint
    ),
    simpleCondition = function(condition) NULL
  )
}

# A study of modes and batches under a cycle, a user's rule and several intervals. With
# `interrupted`, it stops in the second scenario.
checkpointed_modes <- function(checkpoint, interrupted = FALSE) {
  model <- alt_model(~ power(s) + (1 | lot), c(x = "exponential", y = "exponential"), c(
    x.a = 0.5, x.c = 1, y.a = 0.5, y.c = 1, sd_lot = 0.5
  ))
  cycle <- alt_profile(data.frame(start = 0:1 / 4, s = c(1, 3)), period = 0.5)
  ended <- censor_by(function(lives) list(time = pmin(lives, 2), status = lives <= 2))
  designs <- lapply(c(8, 10), alt_design, stress = data.frame(lot = 1:4), ended, cycle)
  rough <- function(data) {
    if (interrupted && nrow(data) == 40) signalCondition(simpleCondition("stop"))
    c(x.a = 1 / mean(data$time))
  }
  tryCatch(
    alt_study(model, designs, 3, list("mle", rough = rough), fixed = c(x.c = 1, y.c = 1),
      interval = "wald", level = c(0.5, 0.8), seed = 1, checkpoint = checkpoint
    ),
    simpleCondition = function(condition) NULL
  )
}

environment(stored_examples) <- environment(checkpointed_eyring) <- globalenv()
environment(checkpointed_study) <- environment(checkpointed_comparison) <- globalenv()
checkpointed <- list(
  checkpoint = checkpointed_study, "checkpoint-methods" = checkpointed_comparison,
  "checkpoint-eyring" = checkpointed_eyring, "checkpoint-bayes" = checkpointed_bayes,
  "checkpoint-modes" = checkpointed_modes
)

# A call on `x` of each generic that has a method for the object. autoplot() only calls plot().
method_calls <- function(object) {
  registered <- getNamespaceInfo("accelife", "S3methods")
  generics <- unique(unlist(registered[unlist(registered[, 2]) %in% class(object), 1]))
  homes <- c(addterm = "MASS", dropterm = "MASS", as_draws = "posterior")
  homes <- homes[names(homes) %in% generics]
  left_out <- c("autoplot", names(homes)[!vapply(homes, requireNamespace, NA, quietly = TRUE)])
  lapply(setdiff(generics, left_out), function(name) {
    scope <- if (name %in% c("add1", "addterm")) ", ~ . + I(temp^2)"
    home <- if (name %in% names(homes)) paste0(homes[[name]], "::")
    str2lang(paste0(home, "`", name, "`(x", scope, ")"))
  })
}

# Calls of everything that takes the object: its methods, and the functions for its class.
uses_of <- function(object) {
  # nolint start: object_usage_linter. The calls are evaluated beside `x` and `examples`.
  others <- list(
    alt_fit = alist(
      alt_boot(x), alt_objective(x), alt_report(x, tempfile(), use_a), AIC(x),
      anova(examples$fit, x)
    ),
    alt_model = alist(
      alt_acceleration(x, use_a), alt_information(x, examples$design), stress_strength(x, x),
      alt_precision(x, examples$design, use_a), alt_plan(x, 10, censor_time(1)),
      alt_study(x, examples$design),
      alt_study(examples$model, examples$design, fit_as = x),
      stress_strength_study(x, x, alt_design(n = 5))
    ),
    alt_design = alist(
      simulate(examples$model, design = x), alt_information(examples$model, x),
      alt_precision(examples$model, x, list(s = 1)),
      alt_study(examples$model, x), stress_strength_study(examples$model, examples$model, x)
    ),
    alt_family = alist(alt_model(~1, x), alt_shifted(x), alt_compare(time ~ 1, data_g, x)),
    alt_profile = alist(predict(examples$model, x), alt_design(n = 5, steps = x)),
    stress_strength = alist(tidy(x))
  )
  # nolint end
  c(method_calls(object), unlist(others[class(object)]))
}

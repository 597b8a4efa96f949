# What the record of the release holds: fixtures/release-record.tsv has its answers to these cases,
# and tools/save-record.R writes it. A case gives a named list of entries, each numbers or text.

# Samples are rounded, so that they are the same on every machine.
record_sample <- function(formula, levels, dist, acts_on = NULL, steps = NULL, extra = NULL) {
  truth <- c(true_coef(dist), extra)
  withr::with_seed(7, {
    data <- draw_lives(formula, levels, dist, truth, acts_on, steps)
    data$time <- signif(data$time, 5)
    data$removed <- rep_len(c(0, 2, 1), nrow(data))
    data$count <- rep_len(c(1, 1, 3, 2), nrow(data))
    observe_every_way(data)
  })
}

record_test <- function(dist) {
  data <- record_sample(~ power(s), data.frame(s = rep(c(1, 2, 4), each = 24)), dist)
  data$temp <- c(85, 105, 125)[match(data$s, c(1, 2, 4))]
  data$volt <- rep_len(c(10, 20, 35), nrow(data))
  data$lot <- rep_len(c("x", "y"), nrow(data))
  data$fast <- data$s > 1
  data
}

record_use <- data.frame(s = 0.8, temp = 70, volt = 12, lot = "y", fast = FALSE)

# An entry's numbers, then the classes of its warnings; or the class of its error.
record_entry <- function(code) {
  outcome <- attempt(suppressMessages(code))
  value <- if (inherits(outcome$value, "error")) class(outcome$value)[1] else outcome$value
  value <- unlist(value, use.names = FALSE)
  if (is.numeric(value)) value <- sprintf("%.10g", value)
  paste(c(value, unique(names(outcome$warnings))), collapse = " ")
}

record_entries <- function(...) {
  vapply(eval(substitute(alist(...))), function(code, env) record_entry(eval(code, env)), "",
    env = parent.frame()
  )
}

# `arguments` are those of alt_fit().
record_fit <- function(arguments) {
  fit <- NULL
  verdict <- record_entry((fit <- do.call(accelife::alt_fit, arguments))$at_bound)
  if (is.null(fit)) {
    return(c(verdict = verdict))
  }
  use <- record_use[intersect(names(record_use), all.vars(arguments$formula[[3]]))]
  life <- function(...) bounds_of(predict(fit, use, ..., reps = 19))
  entries <- record_entries(
    coef = coef(fit), objective = c(fit$objective, logLik(fit)),
    boot = accelife::alt_boot(fit, 2, seed = 3)$coefficients,
    quantile = life(p = 0.1), reliability = life("reliability", times = 0.5)
  )
  if (fit$method != "mle") {
    return(c(verdict = verdict, entries))
  }
  c(verdict = verdict, entries, record_entries(
    se = sqrt(diag(vcov(fit))), correlation = record_correlations(vcov(fit)),
    profile = confint(fit, method = "profile"),
    quantile_profile = life(p = 0.1, interval = "profile"),
    reliability_profile = life("reliability", times = 0.5, interval = "profile")
  ))
}

# Shifted from 0, so that a relative tolerance suits them.
record_correlations <- function(covariance) {
  free <- which(diag(covariance) > 0)
  correlation <- cov2cor(covariance[free, free, drop = FALSE])
  2 + correlation[lower.tri(correlation, diag = TRUE)]
}

record_laws <- list(
  none = ~1, power = ~ power(s), bare = ~s, linear = ~ linear(s),
  linear2 = ~ linear(s) + linear(volt), arrhenius = ~ arrhenius(temp, "C"),
  eyring = ~ eyring(temp, "C"), factor = ~ power(s) + lot, crossed = ~ power(s) * power(volt),
  accelerated = ~ accelerated(fast)
)

# The arguments of every recorded fit of one family, by name.
record_fits <- function(dist) {
  data <- record_test(dist)
  fits <- list()
  add <- function(name, formula = formula_s, sample = data, ...) {
    columns <- intersect(names(sample), c(all.vars(formula), "profile"))
    fits[[name]] <<- list(formula = formula, data = sample[columns], dist = dist, ...)
  }
  with_law <- function(law) as.formula(call("~", formula_s[[2]], law[[2]]), globalenv())
  for (acts_on in c("rate", "time")) {
    for (law in names(record_laws)) {
      add(paste(law, acts_on), with_law(record_laws[[law]]), acts_on = acts_on)
    }
    units <- data.frame(unit = 1:72)
    stepped <- record_sample(~ power(s), units, dist, acts_on, three_steps)
    after <- ~ accelerated(after = 1.2)
    hastened <- record_sample(after, units, dist, acts_on, extra = c(accel = 3))
    for (method in c("mle", "mps", "cvm")) {
      name <- paste(acts_on, method)
      add(paste("steps", name), formula_s, stepped, method = method, acts_on = acts_on,
        steps = three_steps
      )
      add(paste("after", name), with_law(after), hastened, method = method, acts_on = acts_on)
    }
  }
  for (kind in names(response_formulas)[-1]) add(kind, response_formulas[[kind]])
  for (method in all_methods) {
    add(paste("right", method), method = method)
    add(paste("progressive", method), progressive(time, removed, k = 2) ~ power(s), method = method)
    add(paste("fixed", method), method = method, fixed = c(c = 1))
  }
  add("counts", weights = data$count)
  add("fixed a", fixed = c(a = 0.3))
  add("fixed linear", with_law(record_laws$linear), fixed = c(a = 0.05))
  add("bounded", upper = c(c = 0.5))
  add("bounded a", lower = c(a = 0.6))
  for (shape in plain_shapes[[dist]]) add(paste("fixed", shape), fixed = true_coef(dist)[shape])
  add("simplex", control = accelife::alt_control(optimizer = "nelder-mead"))
  add("grid", control = accelife::alt_control(grid = list(c = seq(0.5, 2, by = 0.1))))
  add("no failures", sample = transform(data, status = 0))
  add("one level", sample = data[data$s == 2, ])
  add("one end", sample = replace(data, "status", data$status * (data$s == 4)))
  add("tied", time ~ 1, data.frame(time = rep(7, 6)))
  add("negative", sample = transform(data, time = -time))
  add("intervals ranked", response_formulas$interval2, method = "lse")
  fits
}

record_rules <- function() {
  list(
    none = NULL, time = accelife::censor_time(2), failures = accelife::censor_failures(3),
    progressive = accelife::censor_progressive(c(1, 0, 1)),
    inspections = accelife::censor_inspections(c(0.5, 1, 2, 4))
  )
}

record_numbers <- function(table) Filter(is.numeric, as.data.frame(table))

# Everything else that one family does.
# nolint start: object_usage_linter. The variables are used in the entries.
record_uses <- function(dist) {
  fit <- ignoring_bounds(alt_fit(formula_s, record_test(dist)[c("time", "status", "s")], dist))
  model <- alt_model(~ power(s), dist, true_coef(dist))
  use <- record_use["s"]
  design <- function(n, rule) alt_design(data.frame(s = c(1, 4)), n, rule)
  life <- function(...) bounds_of(predict(fit, use, ...))
  by_rule <- lapply(record_rules(), function(rule) {
    record_entries(
      draws = simulate(model, seed = 5, design = design(5, rule)),
      information = alt_information(model, design(5, rule))
    )
  })
  by_type <- lapply(setNames(nm = c("cdf", "density", "hazard", "average-hazard")), function(type) {
    record_entries(
      plain = life(type, times = 1, interval = "wald-plain", side = "upper"),
      aged = life(type, times = 1, age = 0.4, interval = "profile", level = 0.9)
    )
  })
  c(unlist(by_rule), unlist(by_type), record_entries(
    mean = life("mean", interval = "profile"), eta = life("eta", interval = "bootstrap", reps = 19),
    acceleration = bounds_of(alt_acceleration(fit, use, interval = "profile")),
    stepped = bounds_of(predict(fit, steps = three_steps)),
    redrawn = simulate(fit, seed = 5)[c(1, 30, 60), ], residuals = residuals(fit)[1:5],
    anova = anova(fit)[c("statistic", "df")], gof = alt_gof(fit, 19)[c("statistic", "p_boot")],
    ks = record_numbers(alt_ks(fit, 19)), loocv = alt_loocv(fit)$metrics,
    study = summary(alt_study(
      model, design(25, censor_time(5)), 5, c("mle", "mps"),
      use = use, p = 0.1, interval = "wald", boot_reps = 5, seed = 2
    ))[c("mean", "mean_upper", "n_failed")],
    plan = alt_plan(model, 50, censor_time(1), use = use, range = c(1, 4))[c("value", "n")],
    strength = confint(stress_strength(record_test(dist)$time[1:24], data_g$time / 40, dist), "R")
  ))
}
# nolint end

# The installed package's answers for one family, named by case and entry.
record_answers <- function(dist) {
  answers <- c(unlist(lapply(record_fits(dist), record_fit)), uses = record_uses(dist))
  setNames(answers, paste(dist, names(answers)))
}

read_record <- function(file) {
  lines <- readLines(file)
  setNames(sub("^[^\t]*\t", "", lines), sub("\t.*", "", lines))
}

use <- data.frame(s = c(0.5, 0.25))
refit <- function(data, ...) alt_fit(Surv(time, status) ~ power(s), data, "weibull", ...)

test_that("replicates are the fits of the simulated tests", {
  design <- study_design(10, censor_time(1.5))
  no_tail <- alt_control(spacings = "no-tail")
  methods <- c(as.list(all_methods), list(short = list(method = "mps", control = no_tail)))
  long <- as.data.frame(alt_study(study_truth(), design, 4, methods, seed = 5))
  data <- simulate(study_truth(), 1, 5, design, first = 4)
  of <- function(method) long$estimate[long$sim == 4 & long$method == method][1:3]
  for (method in all_methods) expect_close(of(method), coef(refit(data, method)))
  expect_close(of("short"), coef(refit(data, "mps", control = no_tail)))
})

test_that("predictions and bounds are those of a fit", {
  data <- simulate(study_truth(), 1, 5, study_design(), first = 2)
  fit <- refit(data)
  for (interval in c("wald", "wald-plain", "profile")) {
    long <- as.data.frame(alt_study(
      study_truth(), study_design(), 2,
      use = use, p = c(0.1, 0.5), times = 2, interval = interval, level = 0.9, seed = 5
    ))
    of <- function(term) long[long$sim == 2 & long$term %in% term, c("lower", "upper")]
    expect_close(of(names(coef(fit))), confint(fit, level = 0.9, method = interval))
    bounds <- function(...) predict(fit, ..., interval = interval, level = 0.9)[c("lower", "upper")]
    expect_close(of("quantile"), bounds(use, p = c(0.1, 0.5)))
    expect_close(of("reliability"), bounds(use, "reliability", times = 2))
    expect_close(of(paste0("eta_", 1:3)), bounds(type = "eta"))
  }
  expect_identical(long$use[long$sim == 2 & long$term == "quantile"], c(1L, 1L, 2L, 2L))
  expect_close(long$se[long$sim == 2][1:3], sqrt(diag(vcov(fit))))
})

test_that("a summary is the plain summary of the replicates, over chunks and failures", {
  run <- function(keep) {
    alt_study(
      study_truth(), study_design(3, censor_time(0.6)), 9000,
      interval = "wald", upper = c(shape = 4), seed = 1, keep = keep
    )
  }
  study <- run(TRUE)
  long <- as.data.frame(study)
  long <- long[long$term == "c", ]
  ok <- long[is.na(long$problem), ]
  row <- summary(study)[2, ]
  error <- ok$estimate - 1.2
  expect_true(row$n_failed > 0 && row$n_bound > 0)
  counts <- c(n_ok = nrow(ok), n_bound = sum(ok$at_bound), n_failed = 9000 - nrow(ok))
  expect_identical(unlist(row[names(counts)]), counts)
  expect_close(
    row[c("true", "bias", "variance", "mse", "mean_mcse", "mse_mcse")],
    c(1.2, mean(error), var(error), mean(error^2), c(sd(error), sd(error^2)) / sqrt(nrow(ok))),
    1e-10
  )
  ok <- ok[!is.na(ok$lower), ]
  expect_close(
    row[c("mean_avar", "coverage", "mean_lower", "length")],
    with(ok, colMeans(cbind(se^2, lower <= 1.2 & 1.2 <= upper, lower, upper - lower))), 1e-10
  )
  expect_identical(summary(run(FALSE)), summary(study))
  expect_bad_input(as.data.frame(run(FALSE)), "keep = TRUE")
  expect_output(print(study), "9,000 replicates.*coverage")
})

test_that("the exponential rate has its exact bias and bootstrap coverage", {
  truth <- alt_model(~1, "exponential", c(a = 2))
  design <- alt_design(n = 12, censoring = censor_failures(8))
  study <- alt_study(truth, design, 1500, interval = "bootstrap", boot_reps = 199, seed = 1)
  row <- summary(study)[1, ]
  expect_lt(abs(row$mean - 2 * 8 / 7), 4 * row$mean_mcse)
  # The estimate over the rate is 8 / G for a gamma G, so the percentiles are the estimate times
  # order statistics of that, whose ranks are those of type 7.
  chances <- (1 + 198 * c(0.025, 0.975)) / 200
  coverage <- diff(pgamma(64 / qgamma(rev(chances), 8), 8))
  expect_lt(abs(row$coverage - coverage), 4 * row$coverage_mcse)
})

test_that("scenarios are crossed, labelled, and do not disturb each other", {
  other <- alt_model(~ power(s), "lognormal", c(a = 1, c = 1, sigma = 1))
  forms <- list(alt_model(~ power(s), "weibull"), alt_model(~s, "lognormal"))
  study <- alt_study(
    list(first = other, second = study_truth()), list(study_design(5), study_design()), 20,
    c("lse", "mle"), forms,
    use = use, p = 0.1, seed = 3
  )
  table <- summary(study)
  expect_identical(nrow(unique(table[c("truth", "design", "fit_as", "method")])), 16L)
  chosen <- table[table$truth == "second" & table$design == 2 & table$method == "mle", ]
  alone <- summary(alt_study(study_truth(), study_design(), 20, use = use, p = 0.1, seed = 3))
  expect_identical(chosen$mean[chosen$fit_as == 1], alone$mean)
  expect_close(alone$true[4:10], c(0.5 * c(1, 2, 4, use$s)^1.2, qweibull(0.1, 2, 2 / use$s^1.2)))
  expect_identical(chosen$true[chosen$fit_as == 2], c(rep(NA, 8), alone$true[9:10]))
})

test_that("fixed values and grids reach the forms that have them", {
  forms <- list(alt_model(~ power(s), "weibull"), alt_model(~ power(s), "exponential"))
  table <- summary(alt_study(
    study_truth(), study_design(), 10,
    fit_as = forms, fixed = c(shape = 1), seed = 1
  ))
  expect_close(table$mean[1:2], table$mean[7:8])
  control <- alt_control(grid = list(shape = c(1.5, 2.5)))
  long <- as.data.frame(alt_study(study_truth(), study_design(), 20, control = control, seed = 1))
  expect_setequal(round(long$estimate[long$term == "shape"], 10), c(1.5, 2.5))
})

test_that("bounds hold in every replicate, as they do in a fit", {
  truth <- alt_model(~1, "gompertz", c(a = 1, b = 0))
  design <- alt_design(n = 30)
  growth <- function(...) {
    long <- as.data.frame(alt_study(truth, design, 20, seed = 1, ...))
    long$estimate[long$term == "b"]
  }
  free <- growth(lower = c(b = -Inf))
  expect_true(any(free < 0) && any(free > 0.1))
  refits <- vapply(split(simulate(truth, 20, 1, design), ~sim), function(data) {
    coef(alt_fit(time ~ 1, data, "gompertz", lower = c(b = -Inf)))[["b"]]
  }, 0)
  expect_close(free, refits)
  # The likelihood has one peak, so a bound only cuts the estimate off.
  expect_close(growth(upper = c(b = 0.1)), pmin(pmax(free, 0), 0.1))
})

test_that("partially accelerated, stepped and factor studies refit as a user would", {
  agrees <- function(truth, design, formula, ..., fit_as = NULL) {
    long <- as.data.frame(alt_study(truth, design, 1, fit_as = fit_as, seed = 2))
    fit <- alt_fit(formula, simulate(truth, 1, 2, design), truth$dist, ...)
    expect_close(long$estimate[match(names(coef(fit)), long$term)], coef(fit))
  }
  coef <- c(a = 0.3, b = 0.9, accel = 1.6)
  agrees(
    alt_model(~ accelerated(x), "gompertz", coef),
    alt_design(data.frame(x = 0:1), 40, censor_time(2)),
    Surv(time, status) ~ accelerated(x)
  )
  agrees(
    alt_model(~ accelerated(after = 50), "gompertz", coef),
    alt_design(censoring = censor_progressive(rep(1:0, 100), 2), change_time = 0.7),
    progressive(time, removed, k = 2) ~ accelerated(after = 0.7)
  )
  agrees(
    study_truth(), alt_design(n = 90, steps = three_steps), time ~ power(s),
    steps = three_steps
  )
  agrees(
    alt_model(~lot, "weibull", c(a = 1, c_loty = 0.5, c_lotz = 1, shape = 2)),
    alt_design(data.frame(lot = c("x", "y", "z")), 10), time ~ lot,
    fit_as = alt_model(~lot, "weibull")
  )
})

test_that("users' estimators and derived terms stand beside the built-in ones", {
  withr::local_seed(1)
  before <- .Random.seed
  methods <- list(
    "mle",
    mine = function(data, model) coef(alt_fit(time ~ power(s), data, model$dist)),
    shaky = function(data) if (data$sim[1] == 2) stop("no {luck}") else c(c = runif(1))
  )
  study <- alt_study(
    study_truth(), study_design(), 5, methods,
    use = use, times = 3, derived = function(x) data.frame(scale = 1 / x$a), seed = 1
  )
  expect_identical(.Random.seed, before)
  long <- split(as.data.frame(study), ~method)
  expect_close(long$mine$estimate, long$mle$estimate)
  expect_identical(long$mle$estimate[long$mle$term == "scale"], 1 / long$mle$estimate[1:5])
  expect_identical(long$shaky$problem[1:2], c("not_returned", "error: no {luck}"))
  table <- summary(study)
  expect_identical(table$true[table$term == "scale"], rep(2, 3))
  expect_identical(table$n_ok[table$method == "shaky"][1:3], c(0, 4, 0))
  expect_lt(length(serialize(study, NULL)), 3e4)
})

test_that("other estimators' bounds come from a bootstrap, and say so", {
  run <- function(interval) {
    alt_study(
      study_truth(), study_design(), 3, "lse",
      interval = interval, boot_reps = 50, seed = 1
    )
  }
  expect_message(study <- run("wald"), class = "accelife_bootstrap")
  expect_identical(study, run("bootstrap"))
})

test_that("a study that cannot be run is refused at once", {
  run <- function(..., design = study_design()) alt_study(study_truth(), design, ...)
  expect_bad_input(alt_study(study_truth()), "alt_design")
  expect_bad_input(alt_study(list(study_truth(), 1), study_design()), "`truth`")
  expect_bad_input(run(reps = 1e8), "keep = FALSE")
  expect_bad_input(run(design = study_design(1e8)), "simulated rows")
  expect_bad_input(run(method = "lse", design = study_design(1e9, censor_failures(5))), "to rank")
  expect_bad_input(run(method = "lse", design = study_design(5, censor_inspections(1))), "interval")
  expect_bad_input(run(method = "ols"), "`method`")
  expect_bad_input(run(method = list(identity)), "name of its own")
  expect_bad_input(run(method = c("mle", "mle")), "name of its own")
  expect_bad_input(run(method = list(mine = function(data) 1)), "named vector")
  expect_bad_input(run(method = list(mine = function(data) c(b = 1))), "`b`")
  expect_bad_input(run(p = 0.1), "`use`")
  expect_bad_input(run(fixed = c(b = 1)), "`b`")
  expect_bad_input(run(derived = function(x) x$a), "data frame")
  expect_bad_input(run(derived = function(x) x), "names of their own")
  expect_identical(summary(run(2, design = study_design(1e9, censor_time(1e-3))))$n_ok[1], 2)
})

test_that("a simplex ends where rounding keeps the product of spacings from settling", {
  truth <- alt_model(~ power(s), "smpog", c(a = 0.8, c = 0.6, b = 0.7, alpha = 1.8))
  design <- alt_design(data.frame(s = c(0.5, 0.75, 1)), 50)
  control <- alt_control(grid = list(alpha = c(1, 2.6)))
  table <- summary(alt_study(truth, design, 150, "mps", seed = 1, control = control))
  expect_identical(table$n_failed[1], 0)
})

test_that("a study sums up one-sided bounds on the rate at use conditions", {
  study <- alt_study(study_truth(), study_design(), 20,
    use = data.frame(s = 0.5), interval = "wald", side = "upper", seed = 1
  )
  row <- subset(summary(study), term == "eta_use")
  each <- subset(as.data.frame(study), term == "eta_use")
  expect_close(row$true, 0.5 * 0.5^1.2)
  expect_close(row$mean_upper, mean(each$estimate * exp(qnorm(0.95) * each$se / each$estimate)))
  expect_identical(row$mean_lower, 0)
})

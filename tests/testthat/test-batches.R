formula_b <- Surv(time, status) ~ power(s) + (1 | lot)
without_lots <- Surv(time, status) ~ power(s)
data_b <- compound_test(batch_truth(), 3, censor_time(3), lots = 6)
fit_b <- alt_fit(formula_b, data_b, "weibull")
use_b <- data.frame(s = 0.5, lot = 2)

test_that("an uncensored lognormal with batches equals lme() by maximum likelihood", {
  skip_if_not_installed("nlme")
  data <- compound_test(batch_truth("lognormal"), 4, lots = 12)[-c(1:7, 30:33, 90), ]
  fit <- alt_fit(time ~ power(s) + (1 | lot), data, "lognormal")
  tight <- nlme::lmeControl(niterEM = 500, msTol = 1e-14, tolerance = 1e-12, returnObject = TRUE)
  peer <- nlme::lme(log(time) ~ log(s), data, ~ 1 | lot, method = "ML", control = tight)
  slopes <- nlme::fixef(peer)
  sd <- sqrt(c(nlme::getVarCov(peer)))
  expect_close(coef(fit), c(exp(-slopes[[1]]), -slopes[[2]], peer$sigma, sd), 1e-6)
  expect_close(logLik(fit), logLik(peer) - sum(log(data$time)), 1e-9)
  expect_close(summary(fit)$batches$factor, exp(-nlme::ranef(peer)[[1]]), 1e-6)
  expect_close(fitted(fit), exp(fitted(peer)), 1e-6)
  expect_close(predict(fit, use_b, batch = "own")$estimate, exp(predict(peer, use_b)), 1e-6)

  # A new batch's lives are lognormal too, with both variances.
  p <- c(1e-12, 0.1, 0.5, 1 - 1e-9)
  centre <- sum(slopes * c(1, log(0.5)))
  spread <- sqrt(peer$sigma^2 + sd^2)
  expect_close(predict(fit, use_b, p = p)$estimate, qlnorm(p, centre, spread), 1e-5)
  expect_close(predict(fit, use_b, "mean")$estimate, exp(centre + spread^2 / 2), 1e-6)

  # The error of a batch's own median is that of Henderson's mixed-model equations, and more only by
  # what the variances' doubt adds.
  x <- cbind(1, log(data$s), outer(data$lot, 1:12, `==`))
  precision <- crossprod(x) / peer$sigma^2 + diag(c(0, 0, rep(1 / sd^2, 12)))
  wanted <- c(1, log(0.5), 1:12 == 2)
  known <- update(fit, fixed = coef(fit)[c("sigma", "sd_lot")])
  own <- predict(known, use_b, batch = "own")
  expect_close(
    log(own$upper / own$estimate), qnorm(0.975) * sqrt(wanted %*% solve(precision, wanted)), 1e-5
  )
  expect_close(
    bounds_of(predict(known, use_b, batch = "own", interval = "profile")), bounds_of(own), 1e-5
  )
  drawn <- predict(update(known, method = "bayes"), use_b, batch = "own")
  expect_close(bounds_of(drawn), bounds_of(own), 0.03)
})

test_that("the quadrature holds for one unit a batch and for a thousand", {
  at <- function(data, dist, coef) logLik(alt_fit(formula_b, data, dist, fixed = coef))
  singles <- data.frame(
    s = 1, time = rep(c(0.02, 1, 4, 30), 2), status = rep(0:1, each = 4), lot = 1:8
  )
  for (dist in c("weibull", "loglogistic")) {
    for (case in list(c(2, 0.01), c(0.5, 3), c(4, 1), c(25, 1))) {
      coef <- c(a = 0.25, c = 1, shape = case[1], sd_lot = case[2])
      expected <- plain_batches_loglik(without_lots, singles, dist, coef)
      expect_close(at(singles, dist, coef), expected, 1e-8, paste(dist, toString(case)))
    }
  }
  large <- compound_test(batch_truth(sd = 1), 334, censor_time(1.5), lots = 3)
  fit <- alt_fit(formula_b, large, "weibull")
  expect_close(logLik(fit), plain_batches_loglik(without_lots, large, "weibull", coef(fit)), 1e-11)
  expect_consistent_jets(fit)

  # A Weibull's skew tells the two scatters apart, even with a unit to a batch.
  design <- alt_design(data.frame(s = 1:2, lot = 1:1500), n = 1)
  many <- alt_fit(formula_b, simulate(batch_truth(), design = design, seed = 1), "weibull")
  expect_close(coef(many), coef(batch_truth()), 0.15)
})

test_that("batches combine with families, laws, steps and censoring", {
  few <- subset(data_b, lot <= 3)
  for (acts_on in c("time", "rate")) {
    coef <- c(true_coef("gompertz"), sd_lot = 0.4)
    fit <- alt_fit(formula_b, few, "gompertz", acts_on = acts_on, fixed = coef)
    expected <- plain_batches_loglik(without_lots, few, "gompertz", coef, acts_on = acts_on)
    expect_close(logLik(fit), expected, 1e-9, acts_on)
    expect_consistent_jets(fit, info = acts_on)

    steps <- data.frame(start = c(0, 1), s = c(1, 3))
    design <- alt_design(data.frame(lot = 1:3), 8, censor_inspections(1:5 / 2), steps)
    read <- simulate(batch_truth(acts_on = acts_on), design = design, seed = 1)
    side <- Surv(lower, upper, type = "interval2") ~ power(s)
    coef <- coef(batch_truth())
    fit <- alt_fit(
      update(side, ~ . + (1 | lot)), read, "weibull", acts_on = acts_on, steps = steps, fixed = coef
    )
    expected <- plain_batches_loglik(side, read, "weibull", coef, acts_on = acts_on, steps = steps)
    expect_close(logLik(fit), expected, 1e-9, acts_on)
    expect_consistent_jets(fit, info = acts_on)
  }

  linear <- alt_fit(
    Surv(time, status) ~ linear(s) + (1 | lot), few, "weibull", fixed = c(sd_lot = 0.4)
  )
  expected <- sum(vapply(split(few, few$lot), function(rows) {
    problem <- plain_problem(Surv(time, status) ~ linear(s), rows, "weibull")
    plain_log_mean(function(u) -problem$objective(coef(linear)[1:3] * exp(c(u, u, 0))), 0.4)
  }, 0))
  expect_close(logLik(linear), expected, 1e-9)

  # A formula with a clock has its time speeded up.
  chen <- alt_family("Chen", ~ eta * (exp(t^k) - 1), start = c(k = 0.5))
  model <- alt_model(~ (1 | lot), chen, c(a = 0.3, k = 0.8, sd_lot = 0.6), acts_on = "time")
  expected <- plain_log_mean(function(u) -0.3 * expm1((2 * exp(u))^0.8), 0.6)
  expect_close(predict(model, type = "cumhaz", times = 2)$estimate, -expected, 1e-8)
})

test_that("a new batch's life is the mean over batches, with its delta method", {
  coef <- coef(fit_b)
  tails <- function(time, u) plain_modes("weibull", coef, use_b)[[1]](time, u)
  mixed <- function(time, part) {
    exp(plain_log_mean(function(u) tails(time, u)[[part]], coef[["sd_lot"]]))
  }
  at <- function(...) predict(fit_b, use_b, ...)$estimate
  expect_close(mixed(at(p = 0.1), "cdf"), 0.1, 1e-8)
  expect_close(at("cdf", times = 1e-5), mixed(1e-5, "cdf"), 1e-8)
  expect_close(at("hazard", times = 30), mixed(30, "pdf") / mixed(30, "sf"), 1e-8)
  expect_close(at("reliability", times = c(0, 9, Inf), age = 0), c(1, mixed(9, "sf"), 0), 1e-8)
  rate <- coef[["a"]] * 0.5^coef[["c"]]
  expect_close(
    at("mean"), gamma(1 + 1 / coef[["shape"]]) / rate * exp(coef[["sd_lot"]]^2 / 2), 1e-7
  )
  expect_close(at("eta"), rate)
  expect_close(
    alt_acceleration(fit_b, use_b["s"], data.frame(s = 4), p = 0.1)$estimate, 8^coef[["c"]], 1e-7
  )

  expect_delta_method(fit_b, log, use_b, p = 0.1, age = 2)
  expect_delta_method(fit_b, log, use_b, "density", times = 9)
  factor <- alt_acceleration(fit_b, use_b["s"], data.frame(s = 4))
  expect_close(factor[c("lower", "upper")], 8^confint(fit_b, "c"), 1e-5)
  b10 <- function(x) {
    predict(alt_model(formula_b[-2], "weibull", setNames(x, names(coef))), use_b, p = 0.1)$estimate
  }
  lower <- predict(fit_b, use_b, p = 0.1, interval = "profile")$lower
  expect_close(plain_drop_at(fit_b, b10, lower), qchisq(0.95, 1) / 2, 1e-3)
  for (end in confint(fit_b, "sd_lot", method = "profile")) {
    held <- update(fit_b, fixed = c(sd_lot = end))
    expect_close(logLik(fit_b) - logLik(held), qchisq(0.95, 1) / 2, 1e-4)
  }
  error <- sqrt(vcov(fit_b)[4, 4]) / coef[["sd_lot"]]
  expect_close(confint(fit_b, "sd_lot"), coef[["sd_lot"]] * exp(qnorm(c(0.025, 0.975)) * error))
})

test_that("batches that do not differ give the plain fit, and a test on the bound", {
  plain <- alt_fit(without_lots, data_b, "weibull")
  statistic <- 2 * c(logLik(fit_b) - logLik(plain))
  p_value <- pchisq(statistic, 1, lower.tail = FALSE) / 2
  expect_close(anova(plain, fit_b)[c("statistic", "df", "p_value")], c(statistic, 1, p_value))
  expect_close(anova(fit_b)["batches", "p_value"], p_value)
  expect_close(summary(fit_b)$batch_test$p_value, p_value)

  alike <- transform(data_a[rep(1:15, 3), ], lot = rep(1:3, each = 15))
  fit <- expect_warned(
    alt_fit(
      update(formula_a, ~ . + (1 | lot)), alike, "weibull"
    ), "accelife_at_bound", "`sd_lot`.*chance"
  )
  plain <- alt_fit(formula_a, alike, "weibull")
  expect_close(coef(fit), c(coef(plain), 0), 1e-8)
  expect_close(predict(fit, use_a, p = 0.1), predict(plain, use_a, p = 0.1), 1e-6)
  expect_true(all(is.na(vcov(fit)[4, ])))
  expect_identical(anova(plain, fit)$p_value, 1)
  profile <- function(x) predict(x, use_a, p = 0.1, interval = "profile")$lower
  expect_lt(profile(fit), profile(plain) * (1 + 1e-6))
  upper <- confint(fit, "sd_lot", method = "profile")[[2]]
  expect_close(
    logLik(fit) - logLik(update(fit, fixed = c(sd_lot = upper))), qchisq(0.95, 1) / 2, 1e-4
  )

  # The likelihood is smooth through the variances at which its quadrature gives way to a series.
  for (sd in c(1e-6, 5e-4, 2e-3, 4e-3)) {
    coef <- replace(coef(fit_b), 4, sd)
    expected <- plain_batches_loglik(without_lots, subset(data_b, lot <= 2), "weibull", coef)
    expect_close(logLik(update(fit_b, subset = lot <= 2, fixed = coef)), expected, 1e-10)
  }
})

test_that("simulated tests and the bootstrap draw new batches", {
  design <- alt_design(expand.grid(s = 1:2, lot = 1:2), 5)
  drawn <- simulate(batch_truth("lognormal"), 2000, design = design, seed = 1)
  means <- with(drawn, tapply(log(time * 0.25 * s^1.2), list(sim, paste(lot, s)), mean))
  expected <- kronecker(diag(2), matrix(0.25, 2, 2)) + diag(0.36 / 5, 4)
  expect_same_matrix(cov(means), expected, 0.08)

  again <- simulate(fit_b, 2, seed = 3)
  boot <- alt_boot(fit_b, 2, seed = 3)
  expect_close(
    boot$coefficients[2, ], coef(ignoring_bounds(update(fit_b, data = subset(again, sim == 2))))
  )
  bound <- function() calibrated(fit_b, use_b, p = 0.1, reps = 39, side = "lower")
  expect_identical(with_threads(1, bound()), with_threads(2, bound()))

  design <- alt_design(expand.grid(s = c(1, 2, 4), lot = 1:6), 3, censor_time(3))
  study <- as.data.frame(alt_study(batch_truth(), design, 1, seed = 1))
  expect_close(study$estimate[1:4], coef(fit_b))
  expect_bad_input(simulate(batch_truth(), design = alt_design(use_b["s"], 5)), "column `lot`")
})

test_that("the posterior of the batches' scatter is that of a grid", {
  data <- compound_test(batch_truth("lognormal"), 1, lots = 5)
  prior <- list(sd_lot ~ normal(0, 1))
  known <- c(c = 1.2, sigma = 0.6)
  fit <- bayes_fit(time ~ power(s) + (1 | lot), data, "lognormal", prior, fixed = known)
  means <- tapply(-log(data$time * data$s^1.2), data$lot, mean)
  grid <- expand.grid(sd_lot = (1:600 - 0.5) / 150)
  variance <- grid$sd_lot^2 + 0.36 / 3
  grid$weight <- variance^-2 * exp(-4 * var(means) / variance / 2) * dnorm(grid$sd_lot)
  grid$weight <- grid$weight / sum(grid$weight)
  expect_like_grid(draws_of(fit)$sd_lot, grid, "sd_lot")
  expect_close(coef(fit)[["sd_lot"]], mean(draws_of(fit)$sd_lot))
  expect_error(update(fit, prior = NULL), "sd_lot ~ normal", class = "accelife_improper_posterior")
})

test_that("a forecast allows for units that fail together", {
  known <- update(fit_b, fixed = coef(fit_b))
  forecast <- function(...) suppressMessages(alt_forecast(known, 6, ...))
  one_lot <- forecast(data.frame(s = 0.5, count = 1e6))
  expect_close(one_lot$estimate, 1e6 * predict(fit_b, use_b, "cdf", times = 6)$estimate)
  coef <- coef(fit_b)
  effects <- qnorm(c(0.025, 0.975)) * coef[["sd_lot"]]
  ends <- pweibull(6 * coef[["a"]] * 0.5^coef[["c"]] * exp(effects), coef[["shape"]])
  expect_close(one_lot[c("lower", "upper")], 1e6 * ends, 0.15)
  many_lots <- forecast(data.frame(s = 0.5, count = 1e4, lot = 101:200), reps = 200)
  expect_lt(many_lots$upper - many_lots$lower, (one_lot$upper - one_lot$lower) / 5)

  rows <- subset(data_b, lot == 2)
  batch <- plain_batch(without_lots, rows, "weibull", coef)
  cdf <- function(u) plain_modes("weibull", coef, use_b)[[1]](6, u)$cdf
  chance <- plain_log_mean(
    function(u) batch(u) + cdf(u), coef[[4]]
  ) - plain_log_mean(batch, coef[[4]])
  expect_close(forecast(transform(use_b, count = 50), reps = 39)$estimate, 50 * exp(chance), 1e-7)
})

test_that("the checks take each unit in its own batch", {
  factors <- summary(fit_b)$batches$factor[data_b$lot]
  coef <- coef(fit_b)
  cumhaz <- (coef[["a"]] * data_b$s^coef[["c"]] * factors * data_b$time)^coef[["shape"]]
  expect_close(residuals(fit_b), cumhaz, 1e-8)
  expect_gt(min(alt_gof(fit_b, reps = 49)$p_boot), 0.05)
  expect_lt(
    max(alt_gof(update(fit_b, dist = "exponential", fixed = c(sd_lot = 0.3)), reps = 49)$p_boot),
    0.05
  )

  without <- update(fit_b, subset = -5)
  fold <- alt_loocv(fit_b)$predictions[5, ]
  expect_close(fold$predicted, predict(without, data_b[5, ], batch = "own")$estimate, 1e-5)
  expect_close(fold$log_score, logLik(update(fit_b, fixed = coef(without))) - logLik(without), 1e-5)

  free <- update(fit_b, . ~ factor(s) + (1 | lot))
  own <- update(free, shapes = list(shape = ~ factor(s)))
  expect_close(
    anova(fit_b)$statistic[1:2], 2 * c(logLik(own) - logLik(free), logLik(free) - logLik(fit_b)),
    1e-5
  )
  expect_close(drop1(fit_b)$AIC[2], AIC(ignoring_bounds(update(fit_b, . ~ (1 | lot)))))
  expect_identical(nrow(summary(fit_b)$levels), 3L)
})

test_that("modes and batches combine in one model", {
  data <- compound_test(modes_truth(0.5), 3, censor_time(2.5), lots = 4)
  data$mode[c(3, 20)] <- NA
  fit <- alt_fit(formula_b, data, two_modes, mode = mode)
  expect_named(coef(fit), c(names(mode_coef), "sd_lot"))
  expect_consistent_jets(fit)
  given <- function(rows) {
    modes <- plain_modes(two_modes, coef(fit), rows)
    function(u) {
      tails <- lapply(modes, function(mode) mode(rows$time, u))
      hazards <- sapply(
        names(tails), function(m) with(tails[[m]], exp(pdf - sf)) * rows$mode %in% c(m, NA)
      )
      sum(log(rowSums(hazards))[rows$status == 1], tails$seal$sf, tails$wire$sf)
    }
  }
  each <- vapply(
    split(data, data$lot), function(rows) plain_log_mean(given(rows), coef(fit)[[7]]), 0
  )
  expect_close(logLik(fit), sum(each), 1e-9)

  # One effect on time moves both modes alike, and so leaves their shares as they are.
  share <- function(x) predict(x, use_b, "incidence", times = Inf, modes = "seal")$estimate
  expect_close(share(fit), share(alt_model(~ power(s), two_modes, coef(fit)[1:6])), 1e-7)
  expect_delta_method(fit, log, use_b, p = 0.1)
  expect_delta_method(fit, log, use_b, "hazard", times = 2, modes = "wire")
  ends <- calibrated(fit, use_b, p = 0.1, side = "lower", reps = 39)
  expect_lt(ends$lower, ends$estimate)
  expect_identical(rownames(anova(fit))[5], "batches")
})

test_that("batches that show nothing are refused by name", {
  refit <- function(data, formula = formula_b, dist = "weibull", ...) {
    alt_fit(formula, data, dist, ...)
  }
  expect_no_estimate(
    refit(transform(data_b, lot = "{A}")), "`lot` has the single batch \"{A}\"", fixed = TRUE
  )
  expect_s3_class(refit(transform(data_b, lot = "A"), fixed = c(sd_lot = 0.3)), "alt_fit")
  by_level <- transform(data_b, lot = s)
  expect_no_estimate(
    refit(subset(by_level, s < 4)), "\"1\" and \"2\" of `lot` are confounded with stress"
  )
  expect_no_estimate(refit(data_b, update(formula_b, ~ . + factor(lot))), "confounded")
  expect_warning(
    ignoring_bounds(refit(by_level)), "`lot` are confounded", class = "accelife_suspect_input"
  )
  expect_no_estimate(
    refit(transform(data_b, lot = 1:54), dist = "lognormal"), "each batch of `lot` has one unit"
  )
  expect_bad_input(refit(transform(data_b, lot = replace(lot, 7, NA))), "missing in row 7")
  for (side in c("(1 | lot / s)", "(1 | lot) + (1 | s)", "s:(1 | lot)")) {
    expect_bad_input(refit(data_b, reformulate(side, "time")), "one term such as")
  }
  expect_bad_input(refit(data_b, shapes = list(shape = ~ (1 | lot))), "acts on the rate")
  expect_bad_input(
    predict(fit_b, data.frame(s = 1, lot = 9), batch = "own"), "no batch \"9\" in row 1"
  )
  expect_bad_input(predict(fit_b, use_b["s"], batch = "own"), "`lot`")
  expect_bad_input(predict(batch_truth(), use_b, batch = "own"), "needs a fit with batches")
  expect_bad_input(alt_plan(fit_b, 10, censor_time(1)), "with batches")
})

test_that("bounds are calibrated where batches are few, however many units failed", {
  lower <- function(lots, interval) {
    data <- compound_test(batch_truth("lognormal"), 360 / lots, lots = lots)
    fit <- alt_fit(formula_b, data, "lognormal")
    predict(fit, use_b, p = 0.1, interval = interval, side = "lower", reps = 39)$lower
  }
  expect_lt(lower(3, "calibrated"), 0.95 * lower(3, "profile"))
  expect_identical(lower(120, "calibrated"), lower(120, "profile"))
})

test_that("a new batch's mean life is finite wherever each batch's is", {
  for (shape in c(1.01, 1.2, 3)) {
    model <- alt_model(~ (1 | lot), "loglogistic", c(a = 0.01, shape = shape, sd_lot = 0.5))
    expect_close(
      predict(model, type = "mean")$estimate, 100 * pi / shape / sin(pi / shape) * exp(0.5^2 / 2)
    )
  }
})

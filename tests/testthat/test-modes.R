formula_m <- Surv(time, status) ~ power(s)
data_m <- compound_test(modes_truth(), 20, censor_time(2.5))
fit_m <- alt_fit(formula_m, data_m, two_modes, mode = mode)
use_m <- data.frame(s = 0.5)

as_intervals <- function(data) transform(data, lower = time, upper = ifelse(status == 1, time, Inf))
fit_intervals <- function(data, dist = two_modes, ...) {
  data$lower[data$lower == 0] <- NA
  alt_fit(Surv(lower, upper, type = "interval2") ~ power(s), data, dist, mode = mode, ...)
}

test_that("modes with known causes equal separate fits", {
  peers <- lapply(names(two_modes), function(cause) {
    own <- transform(data_m, status = as.integer(mode %in% cause))
    survreg_fit(Surv(time, status) ~ power(s), own, two_modes[[cause]])
  })
  expect_named(coef(fit_m), names(mode_coef))
  expect_close(coef(fit_m), lapply(peers, `[[`, "coef"))
  expect_close(logLik(fit_m), peers[[1]]$loglik + peers[[2]]$loglik, 1e-9)
  expect_same_matrix(vcov(fit_m)[1:3, 1:3], peers[[1]]$vcov, 2e-6)
  expect_same_matrix(vcov(fit_m)[4:6, 4:6], peers[[2]]$vcov, 2e-6)
  expect_true(all(vcov(fit_m)[1:3, 4:6] == 0))
  expect_identical(attr(logLik(fit_m), "df"), 6L)

  for (dist in list("gompertz", "smpog", "gamma", "normal", alt_limited("weibull"))) {
    both <- suppressWarnings(
      alt_fit(formula_m, data_m, list(seal = "weibull", wire = dist), mode = mode)
    )
    alone <- suppressWarnings(alt_fit(Surv(time, mode %in% "wire") ~ power(s), data_m[-4], dist))
    expect_close(coef(both)[-(1:3)], coef(alone), 1e-9)
    for (interval in c("wald", "profile")) {
      life <- function(...) suppressWarnings(predict(..., use_m, p = 0.1, interval = interval))
      expect_equal(life(both, modes = "wire"), life(alone), tolerance = 1e-4)
    }
  }
})

test_that("a mode's threshold has its interior maximum, although causes are unknown", {
  withr::local_seed(1)
  lives <- list(A = 0.3 + rweibull(40, 1.6), B = rweibull(40, 1.2, 1.5))
  time <- do.call(pmin, lives)
  cause <- ifelse(runif(40) < 0.3, NA, ifelse(time == lives$A, "A", "B"))
  fit <- alt_fit(
    time ~ 1, data.frame(time, cause), list(A = alt_shifted("weibull"), B = "weibull"),
    mode = cause
  )
  loss <- function(x) {
    cumhaz <- cbind((x[1] * pmax(time - x[3], 0))^x[2], (x[4] * time)^x[5])
    hazard <- cumhaz * cbind(x[2] / (time - x[3]), x[5] / time)
    sum(cumhaz) - sum(log(rowSums(hazard * (is.na(cause) | outer(cause, c("A", "B"), `==`)))))
  }
  expect_close(-logLik(fit), loss(coef(fit)), 1e-9)
  expect_close(optim(coef(fit), loss)$value, loss(coef(fit)), 1e-7)
  expect_gt(coef(fit)[["A.shape"]], 1)
})

test_that("a refusal says if its reason holds for the known causes alone", {
  data <- transform(data_m, status = ifelse(mode %in% "wire" & s < max(s), 0, status))
  data$mode[data$status == 0] <- NA
  refusal <- function(data, words) {
    fitted <- function() alt_fit(formula_m, data, two_modes, mode = mode)
    expect_error(fitted(), words, class = "accelife_no_estimate")
  }
  refusal(data, "of known cause: the fit improves")
  data$status[which(data$status == 0)[1]] <- 1
  refusal(data, "of known cause: on those alone, the fit improves")
})

test_that("one mode equals the plain fit", {
  data <- transform(data_m, mode = ifelse(status == 1 & time > 0.3, "only", NA))
  one <- alt_fit(formula_m, data, "weibull", mode = mode)
  plain <- alt_fit(formula_m, data, "weibull")
  expect_identical(coef(one), setNames(coef(plain), c("only.a", "only.c", "only.shape")))
  expect_identical(logLik(one), logLik(plain))
  expect_identical(calibrated(one, use_m, reps = 99), calibrated(plain, use_m, reps = 99))
  expect_identical(anova(one)$p_value, anova(plain)$p_value)
  expect_identical(
    unname(coef(update(one, method = "mps"))), unname(coef(update(plain, method = "mps")))
  )
  expect_identical(is.na(simulate(one, seed = 1)$mode), simulate(plain, seed = 1)$status == 0)
})

test_that("unknown causes, intervals and late entry have their likelihood and its derivatives", {
  data <- as_intervals(data_m)
  data$mode[seq(1, 60, 5)] <- NA
  read <- which(data$status == 1)[c(TRUE, FALSE)]
  data$lower[read] <- floor(data$time[read] / 0.4) * 0.4
  data$upper[read] <- data$lower[read] + 0.4
  expect_gt(sum(data$lower == 0 & !is.na(data$mode)), 0)
  for (dists in list(two_modes, c(seal = "loglogistic", wire = "gompertz"))) {
    fit <- fit_intervals(data, dists)
    expect_close(logLik(fit), plain_modes_loglik(data, dists, coef(fit)), 1e-9)
    expect_consistent_jets(fit)
    expect_lt(max(abs(attr(alt_objective(fit)(coef(fit)), "gradient") * coef(fit))), 1e-6)
  }

  late <- transform(as_intervals(data_m), entry = time * rep(c(0, 0.5), 30))
  late$mode[c(2, 30, 45)] <- NA
  fit <- alt_fit(Surv(entry, time, status) ~ power(s), late, two_modes, mode = mode, unit = 1:60)
  expect_close(logLik(fit), plain_modes_loglik(late, two_modes, coef(fit)), 1e-10)
})

test_that("a cause within an interval is integrated however sharp or slow its mode is", {
  data <- data.frame(
    s = 1, lower = c(0, 0, 0.2, 1e-4, 0.9), upper = c(1, 30, 5, 1.02, 0.9 + 1e-7),
    mode = c("seal", "wire", "wire", "wire", "seal")
  )
  dists <- c(seal = "weibull", wire = "weibull")
  for (shapes in list(c(0.3, 1), c(0.5, 40), c(6, 0.4))) {
    coef <- c(
      seal.a = 0.7, seal.c = 1, seal.shape = shapes[1], wire.a = 1, wire.c = 1,
      wire.shape = shapes[2]
    )
    expected <- plain_modes_loglik(data, dists, coef, kinks = c(1e-9, 1e-3, 0.8, 1, 1.2, 3))
    expect_close(logLik(fit_intervals(data, dists, fixed = coef)), expected, 1e-8)
  }
})

test_that("modes take steps, on time and on the rate, and logged units", {
  steps <- data.frame(start = c(0, 0.6, 1.1), s = c(1, 2, 4))
  for (acts_on in c("time", "rate")) {
    truth <- alt_model(~ power(s), two_modes, mode_coef, acts_on)
    design <- alt_design(n = 150, censoring = censor_inspections(1:8 / 4), steps = steps)
    data <- simulate(truth, design = design, seed = 2)
    data$mode[1:150 %% 9 == 0] <- NA
    fit <- fit_intervals(data, steps = steps, acts_on = acts_on, fixed = mode_coef[c(2, 5)])
    data <- transform(
      data, lower = ifelse(is.na(lower), 0, lower), upper = ifelse(is.na(upper), Inf, upper)
    )
    kinds <- paste(data$lower, data$mode)
    each <- vapply(split(data, kinds), function(rows) {
      nrow(rows) * plain_modes_loglik(
        rows[1, ], two_modes, coef(fit), acts_on, steps, kinks = steps$start
      )
    }, 0)
    expect_close(logLik(fit), sum(each), 1e-9, acts_on)
    expect_consistent_jets(fit, info = acts_on)
  }

  whole <- simulate(truth, design = alt_design(n = 400, steps = steps[1:2, ]), seed = 3)
  whole$id <- 1:400
  later <- whole$time > 0.6
  logged <- rbind(
    transform(
      whole, from = 0, time = pmin(time, 0.6), s = 1, status = 1 - later,
      mode = ifelse(later, NA, mode)
    ),
    transform(whole[later, ], from = 0.6, s = 2)
  )
  expect_same_fit(
    alt_fit(Surv(from, time, status) ~ power(s), logged, "exponential", mode = mode, unit = id),
    alt_fit(time ~ power(s), whole, "exponential", mode = mode, steps = steps[1:2, ])
  )
})

test_that("counts and progressive schemes stand for their units", {
  scheme <- simulate(modes_truth(), seed = 1, design = alt_design(
    data.frame(s = c(1, 3)), censoring = censor_progressive(rep(0:1, 10))
  ))
  units <- rbind(
    transform(scheme, status = 1, n = 1), transform(scheme, status = 0, n = removed, mode = NA)
  )
  units$removed <- NULL
  fit <- alt_fit(progressive(time, removed) ~ power(s), scheme, two_modes, mode = mode)
  expect_same_fit(fit, alt_fit(formula_m, units, two_modes, weights = n, mode = mode))
  expect_named(simulate(fit, seed = 1), c("sim", "s", "time", "removed", "mode"))
  expect_identical(anova(fit)$df[1], 1)
})

test_that("each mode can have its own law, shapes and limits", {
  data <- transform(data_m, x = rep(0:1, 30))
  fit <- alt_fit(
    list(wire = Surv(time, status) ~ power(s) + x, seal = ~ linear(s)), data,
    c(seal = "lognormal", wire = "weibull"), mode = mode, fixed = c(wire.c_x = 0.1),
    shapes = list(wire.shape = ~ power(s)), upper = c(seal.a = 5)
  )
  seal <- alt_fit(Surv(time, mode %in% "seal") ~ linear(s), data[-4], "lognormal")
  wire <- alt_fit(Surv(time, mode %in% "wire") ~ power(s) + x, data[-4], "weibull",
    fixed = c(c_x = 0.1), shapes = list(shape = ~ power(s))
  )
  expect_close(coef(fit), c(coef(seal), coef(wire)))
  expect_identical(names(coef(fit))[-(1:3)], paste0("wire.", names(coef(wire))))
  expect_same_fit(update(fit), fit)
  smaller <- update(fit, list(wire = . ~ . - x), fixed = NULL)
  expect_false("wire.c_x" %in% names(coef(smaller)))
  expect_bad_input(drop1(fit), "one formula for all modes")

  # Where a linear law has no rate, its mode gives no life, and the other still does.
  known <- alt_model(list(a = ~ linear(s), b = ~1), "exponential", c(a.a = -1, a.c = 1, b.a = 2))
  expect_true(is.na(expect_warned(predict(known, use_m), "accelife_out_of_range")$estimate))
  expect_close(predict(known, use_m, "mean", modes = "b")$estimate, 0.5)
  expect_close(predict(known, data.frame(s = 4), "mean")$estimate, 0.2)
})

test_that("predictions are the product's, those of some modes, or an incidence", {
  modes <- plain_modes(two_modes, coef(fit_m), use_m)
  survival <- function(time) plain_survival(modes, time)
  at <- function(...) predict(fit_m, use_m, ...)$estimate
  expect_close(survival(at(p = c(1e-6, 0.1, 0.99))), 1 - c(1e-6, 0.1, 0.99), 1e-10)
  expect_close(at("density", times = 2), plain_cause_density(modes, 1:2, 2), 1e-10)
  expect_close(at("mean"), plain_integral(survival, c(0, 5, 200)), 1e-8)
  expect_close(at("reliability", times = 3, modes = "wire"), plain_survival(modes[2], 3), 1e-10)
  expect_close(at("sigma", modes = "seal"), coef(fit_m)[["seal.sigma"]])

  by_wire <- function(from, to) {
    plain_integral(function(t) plain_cause_density(modes, 2, t), c(from, to))
  }
  expect_close(at("incidence", times = c(0, 0.01, 3, Inf), modes = "wire"), c(
    0, by_wire(0, 0.01), by_wire(0, 3), by_wire(0, 200)
  ), 1e-8)
  expect_close(
    at("incidence", times = 4, age = 2, modes = "wire"), by_wire(2, 4) / survival(2), 1e-8
  )
  expect_identical(at("incidence", times = 3), at("cdf", times = 3))

  log_cumhaz <- function(p) log(-log1p(-p))
  expect_delta_method(fit_m, log, use_m, p = 0.1)
  expect_delta_method(fit_m, log, use_m, "hazard", times = 2)
  expect_delta_method(fit_m, log, use_m, "mean", age = 1)
  expect_delta_method(fit_m, log_cumhaz, use_m, "incidence", times = 4, age = 1, modes = "seal")
  of_wire <- alt_acceleration(fit_m, use_m, data.frame(s = 4), modes = "wire")
  expect_close(of_wire$estimate, 8^coef(fit_m)[["wire.c"]])
})

test_that("a lower profile bound allows for a mode that hardly acts at the estimate", {
  data <- expand.grid(p = ppoints(30), s = c(1, 1.2, 1.4))
  data <- transform(data, time = qweibull(p, 4) / s^3, mode = "x")
  data$mode[c(10, 45, 70, 80)] <- "y"
  fit <- alt_fit(time ~ power(s), data, "weibull", mode = mode)
  use <- data.frame(s = 0.05)
  lower <- function(...) predict(fit, use, p = 0.1, interval = "profile", ...)
  expect_gt(lower(modes = "y")$estimate, 3 * lower(modes = "x")$estimate)
  expect_lt(lower(modes = "y")$lower, lower(modes = "x")$lower / 1.5)
  expect_lte(lower()$lower, lower(modes = "y")$lower * (1 + 1e-6))

  b10 <- function(coef) {
    gap <- function(t) sum((coef[c(1, 4)] * 0.5^coef[c(2, 5)] * exp(t))^coef[c(3, 6)]) + log(0.9)
    exp(uniroot(gap, c(-9, 9), tol = 1e-12)$root)
  }
  ends <- predict(fit, use_m, p = 0.1, interval = "profile")
  expect_close(plain_drop_at(fit, b10, ends$upper), qchisq(0.95, 1) / 2, 1e-3)
})

test_that("simulated causes follow the hazards, and repeats lose them as the test did", {
  rates <- alt_model(~1, c(x = "exponential", y = "exponential"), c(x.a = 1, y.a = 3))
  for (censoring in list(NULL, censor_failures(15000), censor_inspections(c(0.1, 0.3)))) {
    drawn <- simulate(rates, design = alt_design(n = 20000, censoring = censoring), seed = 1)
    expect_close(mean(drawn$mode == "x", na.rm = TRUE), 0.25, 0.05)
  }
  expect_identical(is.na(drawn$mode), is.na(drawn$upper))

  drawn <- simulate(modes_truth(), design = alt_design(use_m, n = 4000), seed = 1)
  modes <- plain_modes(two_modes, mode_coef, use_m)
  expect_even(plain_survival(modes, drawn$time))
  early <- plain_integral(function(t) plain_cause_density(modes, 1, t), c(0, 3))
  expect_close(mean(drawn$mode == "seal" & drawn$time < 3), early, 0.06)

  masked <- transform(data_m, mode = replace(mode, 1:60 %% 4 == 0, NA))
  again <- simulate(alt_fit(formula_m, masked, two_modes, mode = mode), 200, seed = 1)
  lost <- function(data) mean(is.na(data$mode[data$status == 1]))
  expect_close(lost(again), lost(masked), 0.06)
})

test_that("competing exponentials have their exact posterior, bounds and forecast", {
  data <- data.frame(time = qexp(ppoints(30), 2), mode = rep(c("x", "y", "y"), 10))
  total <- sum(data$time)
  posterior <- bayes_fit(time ~ 1, data, "exponential", mode = data$mode)
  expect_even(pgamma(draws_of(posterior)$x.a, 10, total))
  share <- predict(posterior, type = "incidence", times = Inf, modes = "x")
  expect_close(bounds_of(share), qbeta(c(0.5, 0.025, 0.975), 10, 20), 0.05)

  fit <- alt_fit(time ~ 1, data, "exponential", mode = mode)
  exact <- total / qgamma(c(0.95, 0.05), 30)
  for (interval in c("calibrated", "bootstrap-t")) {
    found <- predict(fit, p = 1 - exp(-1), interval = interval, level = 0.9)
    expect_close(found[c("lower", "upper")], exact, 0.03, interval)
  }
  units <- data.frame(count = 1000)
  forecast <- ignoring_failed(alt_forecast(fit, 0.2, units, reps = 199, modes = "y"))
  expect_close(forecast$estimate, 1000 * pexp(0.2, 20 / total))
  expect_close(
    forecast[c("lower", "upper")], 1000 * pexp(0.2, qgamma(c(0.025, 0.975), 20.3, total)), 0.1
  )
})

test_that("studies, checks and comparisons take modes", {
  design <- alt_design(data.frame(s = c(1, 2, 4)), 20, censor_time(2.5))
  forms <- list(own = modes_truth(), pooled = alt_model(~ power(s), "weibull"))
  study <- alt_study(modes_truth(), design, 2, fit_as = forms, use = use_m, p = 0.1, seed = 1)
  first <- subset(as.data.frame(study), sim == 1)
  expect_close(
    first$estimate[first$fit_as == "own"], c(coef(fit_m), predict(fit_m, use_m, p = 0.1)$estimate)
  )
  pooled <- alt_fit(formula_m, data_m, "weibull")
  expect_close(first$estimate[first$fit_as == "pooled"][1:3], coef(pooled))
  table <- summary(study)
  expect_close(
    table$true[table$term == "quantile"], rep(predict(modes_truth(), use_m, p = 0.1)$estimate, 2)
  )
  expect_bad_input(
    alt_study(modes_truth(), design, fit_as = alt_model(~ power(s), rev(two_modes))), "same order"
  )

  cumhaz <- -log(vapply(1:60, function(i) {
    plain_survival(plain_modes(two_modes, coef(fit_m), data_m[i, ]), data_m$time[i])
  }, 0))
  expect_close(residuals(fit_m), cumhaz, 1e-9)
  expect_gt(min(alt_gof(fit_m, reps = 99)$p_boot), 0.05)
  expect_lt(max(alt_gof(update(fit_m, dist = "exponential"), reps = 99)$p_boot), 0.05)
  wire <- alt_fit(Surv(time, mode %in% "wire") ~ power(s), data_m[-4], "weibull")
  expect_close(anova(fit_m)$statistic[3:4], anova(wire)$statistic)
  simpler <- update(fit_m, dist = c(wire = "exponential", seal = "lognormal"))
  expect_close(
    anova(simpler, fit_m)$statistic, anova(update(wire, dist = "exponential"), wire)$statistic
  )
  expect_bad_input(anova(pooled, fit_m), "same `mode`")
  ranked <- alt_compare(formula_m, data_m, c("weibull", "lognormal"), mode = mode, use = use_m)
  expect_close(ranked$logLik[ranked$dist == "weibull"], logLik(update(fit_m, dist = "weibull")))
  expect_close(drop1(fit_m)$AIC[2], AIC(update(fit_m, . ~ 1)))
  expect_identical(summary(fit_m)$modes$failures, as.numeric(table(data_m$mode)))
  held <- (function(local) alt_fit(formula_m, local, two_modes, mode = mode))(data_m)
  expect_same_fit(update(held, dist = "weibull"), update(fit_m, dist = "weibull"))
})

test_that("what modes cannot support is refused by name", {
  refit <- function(data, dist = two_modes, ...) alt_fit(formula_m, data, dist, mode = mode, ...)
  hot <- transform(data_m, mode = ifelse(mode == "wire" & s < 4, "seal", mode))
  expect_no_estimate(refit(hot), "mode \"wire\".*`wire.c`.*merge it")
  expect_s3_class(refit(hot, fixed = c(wire.c = 1)), "alt_fit")
  expect_no_estimate(
    refit(data_m, c(two_modes, burst = "weibull")), "mode \"burst\", with 0 failures"
  )
  expect_error(
    refit(hot, method = "bayes"), "`wire.c`: for the mode \"wire\"",
    class = "accelife_improper_posterior"
  )
  survivor <- which(data_m$status == 0)[1]
  expect_bad_input(
    refit(transform(data_m, mode = replace(mode, survivor, "{seal}"))),
    paste0("survivor has the failure mode \"{seal}\" in row ", survivor), fixed = TRUE
  )
  expect_same_fit(refit(transform(data_m, mode = replace(mode, is.na(mode), ""))), fit_m)
  expect_no_estimate(
    refit(transform(data_m, mode = NA), "weibull"), "no failure has a known `mode`"
  )
  expect_bad_input(refit(data_m, c(seal = "weibull", other = "weibull")), "failures by \"wire\"")
  expect_bad_input(refit(data_m, unname(two_modes)), "name of its own failure mode")
  expect_bad_input(
    refit(transform(data_m, mode = ifelse(status == 1, 1:60, NA)), "weibull"), "limit is 20"
  )
  expect_bad_input(alt_fit(formula_m, data_m, two_modes), "as `mode`")
  expect_bad_input(alt_fit(formula_m, data_m, two_modes, mode = "mode"), "without quotes")
  expect_bad_input(
    alt_fit(list(seal = formula_m, wire = time ~ 1), data_m, "weibull", mode = mode),
    "one left side"
  )
  expect_bad_input(predict(fit_m, use_m, modes = "burst"), "\"seal\" or \"wire\"")
  expect_bad_input(predict(fit_m, use_m, "eta"), "belongs to one failure mode")
  expect_bad_input(predict(alt_fit(formula_a, data_a, "weibull"), modes = "x"), "Give `mode`")
  expect_bad_input(alt_information(fit_m, alt_design(use_m, 5)), "alt_study")
  expect_bad_input(stress_strength(fit_m, fit_m), "with modes")
})

test_that("the modes' shares under a changing stress add up to the chance of failing", {
  steps <- data.frame(start = c(0, 0.3, 0.8), s = c(1, 2, 4))
  profiles <- list(
    steps, transform(steps, s = c(60, 0.1, 2)), alt_profile(steps, "linear"),
    alt_profile(steps, period = 1)
  )
  limited <- list(seal = "lognormal", wire = alt_limited("weibull"))
  limited <- alt_model(~ power(s), limited, c(mode_coef, wire.fraction = 0.5))
  for (model in list(modes_truth(0.6), limited)) {
    for (profile in profiles) {
      at <- function(...) predict(model, steps = profile, times = c(0.5, 3, 500, Inf), ...)$estimate
      shares <- lapply(names(two_modes), function(mode) at(type = "incidence", modes = mode))
      expect_close(shares[[1]] + shares[[2]], 1 - at(type = "reliability"), 1e-7)
    }
  }
})

test_that("causes that one level lost are lost there in repeats, and are not taken for survivors", {
  data <- compound_test(modes_truth(), 100, censor_time(2.5))
  data$mode[which(data$s == 2 & data$status == 1)[1:20]] <- NA
  fit <- alt_fit(formula_m, data, two_modes, mode = mode)
  failed <- subset(simulate(fit, 20, seed = 1), status == 1)
  lost <- c(tapply(is.na(failed$mode), failed$s, mean))
  expect_identical(unname(lost[c(1, 3)]), c(0, 0))
  expect_lt(abs(lost[[2]] - 20 / sum(data$status[data$s == 2])), 0.03)
  expect_false(anyNA(simulate(fit, seed = 1, design = alt_design(use_m, 50))$mode))
  expect_true(all(is.na(anova(fit)$p_value)))
})

test_that("bounds are calibrated where a mode is rare, however many units failed", {
  basis <- function(a) {
    truth <- alt_model(~ power(s), two_modes, replace(mode_coef, "wire.a", a))
    fit <- alt_fit(formula_m, compound_test(truth, 400), two_modes, mode = mode)
    accelife:::calibration_basis(fit)
  }
  expect_identical(c(basis(0.015), basis(0.15)), c("simulation", "profile"))
})

test_that("a mode with few known failures finds the better of its two maxima", {
  data <- data.frame(s = rep(1:3, each = 8), status = 1, time = c(
    0.024, 0.36, 0.36, 0.97, 1, 1.2, 1.7, 2.8, 0.00074, 0.044, 0.21, 0.46, 0.52, 0.68, 1.3, 1.6,
    0.11, 0.23, 0.26, 0.38, 0.41, 0.46, 0.51, 0.9
  ))
  data$mode <- c(A = "A", B = "B")[strsplit("??ABAA?A??A?AA????B?A??A", "")[[1]]]
  dists <- c(A = "gompertz", B = "loglogistic")
  fit <- expect_warned(alt_fit(formula_m, data, dists, mode = mode), "accelife_suspect_input")
  plain <- function(coef) {
    plain_modes_loglik(as_intervals(data), dists, setNames(coef, names(coef(fit))))
  }
  late <- plain(c(0.5, 1.08, 0.48, 0.244, 1.25, 1.66))
  early <- plain(c(0.24, 1.65, 0.89, 0.134, -0.03, 0.5))
  expect_gt(early, late + 1)
  expect_gte(plain(coef(fit)), early)
})

test_that("a mode says that its family's limit fits better, though a cause is not known", {
  levels <- data.frame(s = rep(c(1, 2, 4), each = 6))
  truth <- true_coef("expgompertz")
  data <- withr::with_seed(10, draw_lives(~ power(s), levels, "expgompertz", truth))
  data <- transform(data, status = 1, mode = replace(rep(c("A", "A", "B"), 6), 5, NA))
  dists <- c(B = "weibull", A = "expgompertz")
  fit <- expect_warned(
    alt_fit(formula_m, data, dists, mode = mode), "accelife_at_bound", "Mode \"A\". A limit of"
  )
  towards <- coef(alt_fit(formula_m, data, dists, mode = mode, fixed = c(A.theta = 0.01)))
  expect_gt(plain_modes_loglik(as_intervals(data), dists, towards), logLik(fit) + 0.01)
})

test_that("only the mode whose limit fits better is said to have one", {
  fit_to <- function(seed, n, dist, ...) {
    data <- data.frame(s = rep(c(1, 2, 4), each = n), status = 1)
    data$time <- withr::with_seed(seed, rweibull(3 * n, 2.5)) / data$s
    data$mode <- replace(rep_len(c("A", "B"), 3 * n), 5, NA)
    attempt(alt_fit(formula_m, data, dist, mode = mode, ...))
  }
  # With a tiny `theta` for A the log-likelihood rises by 2, and with one for B it falls by 3.7.
  both <- c(A = "expgompertz", B = "expgompertz")
  for (dist in list(both, rev(both))) {
    expect_match(grep("limit", fit_to(30, 6, dist)$warnings, value = TRUE), "Mode \"A\"")
  }
  # A likelihood without bound at B's first failure is no gain of A's.
  shifted <- fit_to(15, 8, list(A = "expgompertz", B = alt_shifted("weibull")))
  expect_false(shifted$value$limit_fits_better)
  # A small `theta` does not excuse a search that B's `q` leads away.
  held <- fit_to(5, 6, c(A = "expgompertz", B = "gengamma"), fixed = c(A.theta = 0.1))
  expect_match(held$warnings, "Mode \"B\". A limit", all = FALSE)
})

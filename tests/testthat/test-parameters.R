figures_of <- function(table, parameter, condition = table$condition) {
  rows <- table$parameter == parameter & table$condition == condition
  unname(as.matrix(table[rows, c("estimate", "lower", "upper")]))
}
wald_figures <- function(link, se) unname(exp(link + outer(se, qnorm(c(0.5, 0.025, 0.975)))))
survreg_scales <- function(peer, newdata) {
  found <- predict(peer, newdata, type = "lp", se.fit = TRUE)
  wald_figures(found$fit, found$se.fit)
}
parameters_at <- function(fit, ...) summary(fit, ...)$parameters

test_that("the quoted parameters and their bounds are survreg's, in use and as tested", {
  names <- list(
    weibull = c("characteristic life", "slope"), lognormal = c("median life", "sigma"),
    loglogistic = c("median life", "slope"), exponential = c("mean life", "failure rate")
  )
  at <- data.frame(s = c(0.5, 0.25, 1, 2, 4))
  for (dist in names(names)) {
    data <- life_test(dist)
    table <- parameters_at(alt_fit(formula_s, data, dist), use = at[1:2, , drop = FALSE])
    peer <- survival::survreg(survival::Surv(time, status) ~ log(s), data, dist = dist)
    scales <- survreg_scales(peer, at)
    expect_identical(unique(table$parameter), names[[dist]])
    expect_equal(table[1:5, 2:3], data.frame(condition = rep(c("use", "tested"), 2:3), at))
    expect_close(figures_of(table, names[[dist]][1]), scales, 1e-5)
    expected <- if (dist == "exponential") 1 / scales[, c(1, 3, 2)] else
      wald_figures(log(peer$scale) * if (dist == "lognormal") 1 else -1, sqrt(vcov(peer)[3, 3]))
    expect_close(figures_of(table, names[[dist]][2]), expected, 1e-5)
  }
})

test_that("a Weibull without stress prints its characteristic life", {
  data <- transform(data_g, time = 1e5 * time)
  fit <- alt_fit(time ~ 1, data, "weibull")
  life <- exp(coef(survival::survreg(survival::Surv(time) ~ 1, data))[[1]])
  expect_match(
    printed(summary(fit)), paste("characteristic life +", format(signif(life, 5), big.mark = ","))
  )
  expect_identical(parameters_at(fit)$condition, c("all", "all"))
})

test_that("each parameter is given at the stresses that it depends on", {
  data <- wide_test("weibull")
  fit <- alt_fit(Surv(time, status) ~ power(s) + strata(lot), data, "weibull")
  table <- parameters_at(fit, use = data.frame(s = 0.5, lot = factor("y")))
  strata <- survival::strata
  peer <- survival::survreg(survival::Surv(time, status) ~ log(s) + strata(lot), data)
  expect_equal(table$s, c(0.5, 1, 2, 4, NA, NA, NA))
  expect_equal(table$lot, c(NA, NA, NA, NA, "y", "x", "y"))
  slopes <- wald_figures(-log(peer$scale), sqrt(diag(vcov(peer))[3:4]))
  expect_close(figures_of(table, "slope"), slopes[c(2, 1, 2), ], 1e-5)

  fit <- alt_fit(Surv(time, status) ~ 1, data, "lognormal", shapes = list(sigma = ~ power(s)))
  b <- coef(fit)
  expect_close(parameters_at(fit)$estimate, c(1 / b[[1]], b[[2]] * c(1, 2, 4)^b[[3]]))

  # Stress that acts on time shortens a shape that is a time.
  fit <- suppressWarnings(alt_fit(formula_a, data_a, "normal", acts_on = "time"))
  ends <- matrix(predict(fit, p = pnorm(0:1))$estimate, 2)
  expect_close(parameters_at(fit)$estimate, c(ends[1, ], ends[2, ] - ends[1, ]))
})

test_that("what is called a median or a mean is one, in every family", {
  chen <- alt_family("weibull", cumhaz = ~ eta * (exp(t^k) - 1), start = c(k = 0.5))
  for (dist in list("gompertz", "gamma", "gengamma", "birnbaum", "invgauss", chen)) {
    fit <- suppressWarnings(alt_fit(formula_s, life_test("weibull"), dist))
    table <- parameters_at(fit)
    mean <- identical(dist, "invgauss")
    life <- if (mean) predict(fit, type = "mean") else predict(fit, p = 0.5)
    expect_close(figures_of(table, if (mean) "mean life" else "median life"), life[-(1:2) + mean],
      1e-5
    )
    expect_true(all(names(coef(fit))[-(1:2)] %in% table$parameter))
  }
})

test_that("with a threshold, survivors or batches, the name says whose life it is", {
  truth <- alt_model(
    ~1, alt_limited(alt_shifted("weibull")), c(a = 0.1, shape = 3, threshold = 10, fraction = 0.4)
  )
  data <- simulate(truth, design = alt_design(n = 300, censoring = censor_time(60)), seed = 1)
  fit <- alt_fit(Surv(time, status) ~ 1, data, family(truth))
  table <- parameters_at(fit)
  expect_identical(table$parameter, c(
    "characteristic life past the threshold of those that can fail", "slope", "threshold",
    "fraction"
  ))
  failed <- predict(fit, type = "cdf", times = table$estimate[1] + table$estimate[3])$estimate
  expect_close(failed, table$estimate[4] * (1 - exp(-1)))
  expect_close(table[-1, c("lower", "upper")], confint(fit)[-1, ])

  data <- transform(life_test("weibull"), lot = rep_len(1:5, 90))
  data$time <- data$time * data$lot
  fit <- alt_fit(Surv(time, status) ~ power(s) + (1 | lot), data, "weibull")
  lives <- figures_of(parameters_at(fit), "characteristic life in the median batch")
  expect_close(lives[, 1], 1 / (coef(fit)[["a"]] * c(1, 2, 4)^coef(fit)[["c"]]))
})

test_that("each mode has the parameters of its own family", {
  data <- transform(life_test("weibull"), cause = ifelse(status == 1, c("seal", "wire"), NA))
  dists <- c(seal = "lognormal", wire = "weibull")
  table <- parameters_at(alt_fit(formula_s, data, dists, mode = cause))
  for (mode in names(dists)) {
    response <- survival::Surv(data$time, data$cause %in% mode)
    peer <- survival::survreg(response ~ log(s), data, dist = dists[[mode]])
    own <- table[table$mode == mode, ]
    expect_close(own[1:3, 5:7], survreg_scales(peer, data.frame(s = c(1, 2, 4))), 1e-5)
    expect_close(own$estimate[4], peer$scale^if (mode == "seal") 1 else -1, 1e-5)
  }
})

test_that("changing stress counts as the constant stresses that units reached", {
  data <- data.frame(time = c(12, 25, 31, 38, 41, 42, 44, 45, 47, 50))
  tested <- function(steps, ...) {
    fit <- alt_fit(time ~ power(s), data, "weibull", steps = steps, fixed = c(c = 2))
    table <- parameters_at(fit, ...)
    table <- table[table$parameter != "slope", ]
    expect_close(table$estimate, 1 / (coef(fit)[["a"]] * table$s^2))
    table$s
  }
  expect_equal(tested(data.frame(start = c(0, 30, 60), s = 1:3)), 1:2)
  expect_equal(tested(alt_profile(data.frame(start = c(0, 100), s = c(0, 8)), "linear")), 4)
  mission <- alt_profile(data.frame(share = c(0.9, 0.1), s = c(0.5, 2)))
  expect_equal(tested(mission, use = mission), c(0.5, 2, 0.5, 2))

  fit <- alt_fit(time ~ accelerated(after = 40), data, "weibull")
  table <- parameters_at(fit)
  expect_identical(table$phase, c("Not accelerated", "Accelerated", NA))
  expect_close(table$estimate[1:2], 1 / (coef(fit)[["a"]] * c(1, coef(fit)[["accel"]])))
})

test_that("every method gives the characteristic life the bounds of its quantile", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  bayes <- update(fit, method = "bayes", control = alt_control(draws = 2000))
  check <- function(fit, asked, used = asked, tolerance = 1e-4) {
    found <- summary(fit, 0.8, asked, reps = 101, use = use_a)
    life <- predict(fit, use_a, p = 1 - exp(-1), interval = used, level = 0.8, reps = 101)
    expect_identical(found$parameter_interval, used)
    expect_close(found$parameters[1, 4:6], life[3:5], tolerance)
  }
  for (interval in c("profile", "bootstrap", "bootstrap-t")) check(fit, interval)
  check(fit, "calibrated", tolerance = 0.01)
  check(fit, "wald-plain", "wald")
  check(bayes, "hpd", "equal-tailed")
  slope <- figures_of(parameters_at(bayes), "slope")
  expect_close(slope, quantile(as.data.frame(bayes)$shape, c(0.5, 0.025, 0.975)), 1e-4)
})

test_that("readings give the median life at the stresses under which units aged", {
  data <- wear_test("path")
  fit <- fit_wear("path", data)
  table <- parameters_at(fit)
  b <- coef(fit)
  distance <- abs(fit$test$degradation$limit - b[["initial"]])
  expect_close(table$estimate[1:3], distance^(1 / b[["power"]]) / power_rate(b, c(1, 2, 4)))
  expect_close(figures_of(table, "sigma of log life"), c(b[["sd_unit"]], confint(fit, "sd_unit")))

  data <- transform(wear_test("destructive"), s = ifelse(t == 0, 0.1, s))
  expect_equal(parameters_at(fit_wear("destructive", data))$s, rep(c(1, 2, 4), 2))
})

test_that("many levels are thinned, a stress may have any name, and bad use is refused", {
  data <- data.frame(time = qexp(ppoints(201)), parameter = c(101:201, 1:100))
  fit <- alt_fit(time ~ parameter, data, "weibull")
  expect_equal(parameters_at(fit)$parameter_stress, c(1, 51, 101, 151, 201, NA))
  expect_match(printed(summary(fit)), "the extremes and a few between")
  expect_bad_input(summary(fit, use = data.frame(s = 1)), "`use`.*`parameter`")
  expect_bad_input(summary(fit, use = data), "rows of `use`")
  expect_warned(summary(fit, use = data[1, ]), "accelife_suspect_input", "`time`")
})

test_that("a median beyond where a formula is a distribution is left out, with the reason", {
  data <- data.frame(time = c(1:8 / 10, rep(1, 40)), status = rep(1:0, c(8, 40)))
  found <- summary(alt_fit(Surv(time, status) ~ 1, data, alt_family("hump", ~ eta * sin(t))))
  expect_close(found$parameters$estimate, 8 / sum(sin(data$time)))
  expect_match(found$notes, "median life is left out.*no distribution", all = FALSE)
})

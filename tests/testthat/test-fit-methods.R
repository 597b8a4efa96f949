test_that("the pump fit's covariance is the inverse observed information", {
  fit <- alt_fit(time ~ power(density), pump_motor, "gompertz")
  expected <- matrix(c(
    0.00295305221433, -0.0509547707449, -0.190240265824,
    -0.0509547707449, 2.24228082031, 2.52859063171,
    -0.190240265824, 2.52859063171, 13.4405340248
  ), 3)
  expect_close(vcov(fit), expected)
  expect_identical(dimnames(vcov(fit)), rep(list(c("a", "c", "b")), 2))
  linear <- alt_fit(time ~ linear(density), pump_motor, "gompertz")
  expect_close(sqrt(diag(vcov(linear))), c(0.34322650959, 0.38500806419, 3.6661333888))
})

test_that("the covariance follows the coefficients when stress acts on time", {
  for (dist in gompertz_dists) {
    data <- step_test(dist, "time")
    fit <- alt_fit(formula_s, data, dist, acts_on = "time", steps = three_steps)
    problem <- plain_problem(formula_s, data, dist, acts_on = "time", steps = three_steps)
    expect_same_matrix(solve(vcov(fit)), plain_hessian(problem$objective, coef(fit)), 1e-5, dist)
  }
})

test_that("an estimate on a bound keeps its information only if that is positive definite", {
  mild <- data.frame(time = c(1, 2, 4, 6, 9, 13, 20, 55), status = 1)
  fit <- ignoring_bounds(alt_fit(Surv(time, status) ~ 1, mild, "gompertz"))
  a <- 8 / sum(mild$time)
  expect_close(coef(fit), c(a, 0), 1e-8)
  information <- c(8 / a^2, rep(sum(mild$time^2) / 2, 2), a * sum(mild$time^3) / 3)
  expect_close(vcov(fit), solve(matrix(information, 2)))

  fit <- ignoring_bounds(alt_fit(formula_s, life_test("weibull"), "weibull", upper = c(a = 0.02)))
  problem <- plain_problem(formula_s, life_test("weibull"), "weibull")
  information <- plain_hessian(problem$objective, coef(fit))
  expect_identical(is.na(vcov(fit)["a", "a"]), min(eigen(information)$values) <= 0)
})

test_that("a fit answers the usual generics", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  expect_s3_class(fit, "alt_fit")
  expect_s3_class(fit, "alt_model")
  expect_s3_class(logLik(fit), "logLik")
  expect_equal(c(nobs(fit), attr(logLik(fit), "nobs"), attr(logLik(fit), "df")), c(15, 15, 3))
  expect_close(c(AIC(fit), BIC(fit)), 2 * 105.590875 + 3 * c(2, log(15)), 1e-8)
  expect_identical(deparse(formula(fit)), deparse(formula_a))
  expect_s3_class(model.frame(fit), "data.frame")
  expect_equal(nrow(model.frame(fit)), 15)
})

test_that("update() refits with another family, method, law or data", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  expect_same_fit(update(fit, dist = "lognormal"), alt_fit(formula_a, data_a, "lognormal"))
  expect_same_fit(update(fit, method = "mps"), alt_fit(formula_a, data_a, "weibull", "mps"))
  expect_same_fit(update(fit, data = data_a[-1, ]), alt_fit(formula_a, data_a[-1, ], "weibull"))
  expect_close(coef(update(fit, . ~ temp))[["c"]], 0.0525394)
})

test_that("fitted values are each row's median life under test", {
  for (dist in all_dists) {
    data <- life_test(dist)[90:1, ]
    fit <- alt_fit(formula_s, data, dist)
    medians <- plain_quantile(plain_model(formula_s, data, dist), coef(fit), 0.5)
    expect_close(fitted(fit), medians, 1e-9, dist)
  }
  data <- step_test("weibull", "time")
  fit <- alt_fit(formula_s, data, "weibull", steps = three_steps)
  model <- plain_model(formula_s, data, "weibull", steps = three_steps)
  expect_close(fitted(fit), plain_quantile(model, coef(fit), 0.5), 1e-8)
})

test_that("a saved fit leaves its caller's environment behind and works in a new process", {
  caller <- list2env(list(ballast = numeric(1e6)))
  fit <- evalq(alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), data_a, "weibull"), caller)
  expect_lt(length(serialize(fit, NULL)), 2e5)
  skip_if_not_installed("callr")
  life <- callr::r(function(fit) {
    library(accelife)
    predict(fit, data.frame(temp = 40), p = 0.1)
  }, list(fit))
  expect_close(bounds_of(life), c(37186, 13896, 99513), 5e-5)
})

test_that("fits work in forked processes after threads were used", {
  skip_on_os("windows")
  fit <- alt_fit(formula_a, data_a, "weibull")
  limits <- function(seed) confint(alt_boot(update(fit), 200, seed))
  with_threads(2, {
    expected <- lapply(1:2, limits)
    expect_identical(parallel::mclapply(1:2, limits, mc.cores = 2), expected)
  })
})

test_that("sigma() is the scatter that holds at every stress, where there is one", {
  fit <- alt_fit(time ~ power(density), pump_motor, "lognormal")
  expect_close(sigma(fit), sqrt(mean(residuals(lm(log(time) ~ log(density), pump_motor))^2)))
  data <- wear_test("destructive")
  wear <- fit_wear("destructive", data, fixed = c(c = 1, power = 1))
  expect_close(sigma(wear), sqrt(mean(residuals(lm(y ~ I(s * t), data))^2)))
  expect_identical(sigma(alt_model(~1, "lognormal", c(a = 1, sigma = 0.3))), 0.3)
  expect_bad_input(sigma(update(fit, dist = "weibull")), "no single `sigma`")
  expect_bad_input(sigma(update(fit, shapes = list(sigma = ~ power(density)))), "no single")
  expect_bad_input(sigma(update(fit, dist = "normal", acts_on = "time")), "no single")
})

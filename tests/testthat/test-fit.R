test_that("the pump fits match independent 50-digit ones", {
  rows <- read_fixture("pump_fits")
  for (row in split(rows, seq_len(nrow(rows)))) {
    info <- paste(row$law, row$method, row$spacings)
    formula <- reformulate(paste0(row$law, "(density)"), "time")
    control <- alt_control(spacings = row$spacings)
    fit <- expect_silent(alt_fit(formula, pump_motor, "gompertz", row$method, control = control))
    expect_named(coef(fit), c("a", "c", "b"))
    expect_close(coef(fit), row[c("a", "c", "b")], 1e-6, info)
    expect_close(fit$objective, row$objective, 1e-9, info)
    expect_close(logLik(fit), row$loglik, 1e-6, info)
    expect_true(fit$converged, info = info)
    expect_false(any(fit$at_bound), info = info)
  }
})

test_that("the SMPoG pump fit passes over the local maximum at alpha = 1/e", {
  expected <- list(
    power = c(0.049874590044, 4.1059935079, 0.093442821093, 1.720611151),
    linear = c(-0.32182560828, 0.37170019832, 0.41821918046, 0.50427018585)
  )
  for (law in names(expected)) {
    formula <- reformulate(paste0(law, "(density)"), "time")
    fit <- expect_silent(alt_fit(formula, pump_motor, "smpog"))
    expect_close(coef(fit), c(expected[[law]][1:2], 17.0712494859, 1.2051043305), 1e-6, law)
    se <- c(expected[[law]][3:4], 4.9239881175, 1.2559252482)
    expect_close(sqrt(diag(vcov(fit))), se, 1e-5, law)
    expect_close(logLik(fit), 27.4471556166, 1e-9, law)
  }
})

test_that("the Aarset fits match for the exponentiated Gompertz and its special cases", {
  rows <- read_fixture("aarset_fits")
  for (row in split(rows, seq_len(nrow(rows)))) {
    info <- paste(row$model, row$method)
    fit <- ignoring_bounds(switch(row$model,
      generalised_exponential = {
        alt_fit(time ~ 1, aarset, "expgompertz", row$method, fixed = c(b = 0))
      },
      alt_fit(time ~ 1, aarset, row$model, row$method)
    ))
    expected <- unlist(row[c("a", "b", "theta")])
    expected <- expected[!is.na(expected)]
    expect_close(coef(fit)[names(expected)], expected, 1e-5, info)
    expect_close(fit$objective, row$objective, 1e-8, info)
    if (!is.na(row$logLik)) {
      expect_close(c(logLik(fit), AIC(fit), BIC(fit)), row[c("logLik", "AIC", "BIC")], 1e-6, info)
    }
  }
})

test_that("small samples give their known estimates", {
  fit <- alt_fit(time ~ 1, data_g, "gompertz")
  expect_close(coef(fit), c(0.00262424, 0.0621662), 2e-6)
  expect_close(logLik(fit), -42.076542, 2e-8)
  fit <- alt_fit(formula_a, data_a, "weibull")
  expect_close(coef(fit)[c("c", "shape")], c(0.646751, 2.845794))
  expect_close(sqrt(vcov(fit)["c", "c"]), 0.073786, 1e-5)
  expect_close(logLik(fit), -105.590875, 1e-8)
})

test_that("every family and method ends at the minimum of its objective", {
  for_each_fit(function(dist, method, info) {
    fit <- expect_silent(alt_fit(formula_s, life_test(dist), dist, method))
    expect_minimum(fit, plain_problem(formula_s, life_test(dist), dist, method), info)
    likelihood <- plain_problem(formula_s, life_test(dist), dist)
    expect_close(logLik(fit), -likelihood$objective(coef(fit)), 1e-10, info)
  })
})

test_that("families with two shapes end at the best of their minima", {
  for_each_fit(dists = c("smpog", "expgompertz"), function(dist, method, info) {
    best <- plain_search(plain_problem(formula_s, life_test(dist), dist, method), 6)
    fit <- alt_fit(formula_s, life_test(dist), dist, method)
    expect_lte(fit$objective, best$value + 1e-9 * abs(best$value), label = info)
  })
})

test_that("the time unit scales a and b and moves nothing else", {
  for_each_fit(function(dist, method, info) {
    data <- life_test(dist)
    fit <- alt_fit(formula_s, data, dist, method)
    for (unit in c(1e-12, 1e-6, 1e5, 1e12)) {
      scaled <- alt_fit(formula_s, transform(data, time = time * unit), dist, method)
      factor <- ifelse(names(coef(fit)) %in% c("a", "b"), unit, 1)
      expect_close(coef(scaled) * factor, coef(fit), 1e-6, info)
      expect_close(logLik(scaled) + sum(data$status) * log(unit), logLik(fit), 1e-6, info)
      if (method == "mle") {
        expect_same_matrix(vcov(scaled) * outer(factor, factor), vcov(fit), 1e-5, info)
      }
    }
  })
  fit <- alt_fit(time ~ 1, data_g * 1e5, "gompertz")
  expect_close(coef(fit), c(0.00262424, 0.0621662) / 1e5, 2e-6)
  fit <- alt_fit(formula_a, transform(data_a, time = time * 1e-6), "weibull")
  expect_close(c(coef(fit)[-1], sqrt(vcov(fit)["c", "c"])), c(0.646751, 2.845794, 0.073786), 1e-5)
})

test_that("the order of the rows does not matter, even with ties", {
  for_each_fit(function(dist, method, info) {
    data <- transform(life_test(dist), time = ceiling(time * 20) / 20)
    shuffled <- data[order(sin(seq_len(nrow(data)))), ]
    fit <- ignoring_bounds(alt_fit(formula_s, data, dist, method))
    expect_same_fit(ignoring_bounds(alt_fit(formula_s, shuffled, dist, method)), fit, info)
    expect_minimum(fit, plain_problem(formula_s, data, dist, method), info)
  })
})

test_that("a tie's spacing is replaced by the density", {
  tied <- data.frame(time = c(10, 20, 20, 20, 30, 40, 40, 55))
  expect_close(coef(alt_fit(time ~ 1, tied, "weibull", "mps")), c(1 / 34.2958, 1.75078), 5e-6)
})

test_that("special cases of the families are the simpler families", {
  cases <- list(
    list(dist = "gompertz", fixed = c(b = 0), simple = "exponential"),
    list(dist = "weibull", fixed = c(shape = 1), simple = "exponential"),
    list(dist = "expgompertz", fixed = c(b = 0, theta = 1), simple = "exponential"),
    list(dist = "expgompertz", fixed = c(theta = 1), simple = "gompertz")
  )
  for (case in cases) {
    for_each_fit(dists = case$dist, function(dist, method, info) {
      data <- life_test(case$simple)
      fit <- expect_silent(alt_fit(formula_s, data, dist, method, fixed = case$fixed))
      simple <- alt_fit(formula_s, data, case$simple, method)
      expect_close(coef(fit)[names(coef(simple))], coef(simple), 1e-6, info)
      expect_close(c(fit$objective, AIC(fit)), c(simple$objective, AIC(simple)), 1e-6, info)
    })
  }
})

test_that("a large sample reaches the same optimum as survreg", {
  data <- withr::with_seed(1, {
    s <- runif(30000, 1, 4)
    censor_at(data.frame(s, time = rweibull(30000, 2.2, 4 / s^1.2)), 2)
  })
  expect_like_survreg(alt_fit(formula_s, data, "weibull"), survreg_fit(formula_s, data, "weibull"))
})

test_that("bad arguments are refused by name", {
  expect_bad_input(alt_fit(time ~ 1, data_g), "alt_compare")
  expect_bad_input(alt_fit(time ~ 1, data_g), "loglogistic")
  expect_bad_input(alt_fit(time ~ 1, data_g, "cauchy"), "dist")
  expect_bad_input(alt_fit(time ~ 1, data_g, c("weibull", "gompertz")), "dist")
  expect_bad_input(alt_fit(time ~ 1, data_g, "weibull", "moments"), "method")
  expect_bad_input(alt_fit(time ~ 1, data_g, "weibull", acts_on = "life"), "acts_on")
  expect_bad_input(alt_fit(time ~ 1, data_g, "weibull", control = "newton"), "control")
  expect_bad_input(alt_fit(time ~ 1, data_g[0, , drop = FALSE], "weibull"), "rows")
  expect_bad_input(alt_fit(time ~ 1, 1:10, "weibull"), "data")
  expect_bad_input(alt_fit(42, data_g, "weibull"), "formula")
  expect_bad_input(alt_fit(~1, data_g, "weibull"))
})

# The draws of Bayesian fits, against closed forms, against grids, and by calibration.

small_test <- function(dist, each = 5, end = 2.5) {
  withr::with_seed(3, {
    levels <- data.frame(s = rep(c(1, 2, 4), each = each))
    censor_at(draw_lives(~ power(s), levels, dist, true_coef(dist)), end)
  })
}

test_that("an exponential rate has its gamma posterior, with or without failures", {
  for (lots in list(one_in_231, none_failed)) {
    hours <- sum(lots$count * lots$time)
    failures <- sum(lots$count * lots$status)
    fit <- bayes_fit(Surv(time, status) ~ 1, lots, "exponential", a ~ gamma(0.8, 1e5),
      weights = lots$count, draws = 20000
    )
    expect_even(pgamma(draws_of(fit)$a, 0.8 + failures, 1e5 + hours))
  }
  flat <- bayes_fit(time ~ 1, data_g, "exponential", draws = 20000)
  expect_even(pgamma(draws_of(flat)$a, 10, sum(data_g$time)))
})

test_that("with a known activation energy, the rate in use pools the lots", {
  lots <- rbind(one_in_231, none_failed)
  fit <- bayes_fit(formula_a, lots, "exponential",
    weights = lots$count, fixed = c(c = 0.7), draws = 20000
  )
  hours <- sum(lots$count * lots$time * faster_than_55(lots$temp))
  found <- predict(fit, use_55, "eta", level = 0.9, side = "upper")
  expect_close(pgamma(c(found$estimate, found$upper), 1, hours), c(0.5, 0.9), 0.03, floor = 1)
  expect_identical(unique(draws_of(fit)$c), 0.7)
})

test_that("a complete lognormal test has the t and chi-squared posteriors of a regression", {
  data <- small_test("lognormal", 3, Inf)
  line <- summary(lm(log(time) ~ log(s), data))
  table <- coef(line)
  x <- draws_of(bayes_fit(time ~ power(s), data, "lognormal", draws = 20000))
  expect_even(pt((-log(x$a) - table[1, 1]) / table[1, 2], 7))
  expect_even(pt((-x$c - table[2, 1]) / table[2, 2], 7))
  expect_even(pchisq(7 * line$sigma^2 / x$sigma^2, 7))
})

test_that("every prior is drawn as R defines it, and is cut at the bounds", {
  # At a stress of 1 the data say nothing of `c`, and at time 1 / a nothing of `shape`.
  data <- data.frame(s = 1, time = 1, status = 0)
  draw <- function(prior, ...) {
    draws_of(bayes_fit(formula_s, data, "weibull", prior, fixed = c(a = 1), draws = 12000, ...))
  }
  x <- draw(list(c ~ normal(1, 2), shape ~ lognormal(0.5, 0.3)))
  expect_even(pnorm(x$c, 1, 2))
  expect_even(plnorm(x$shape, 0.5, 0.3))
  x <- draw(list(c ~ gamma(rate = 3, shape = 2), shape ~ uniform(0.5, 4)))
  expect_even(pgamma(x$c, 2, 3))
  expect_even(punif(x$shape, 0.5, 4))
  x <- draw(list(c ~ beta(0.7, 3), shape ~ normal(1, 1)))
  expect_even(pbeta(x$c, 0.7, 3))
  expect_even((pnorm(x$shape, 1) - pnorm(-1)) / pnorm(1))
  x <- draw(list(c ~ between(-1, 3), shape ~ between(1, 4)))
  expect_even(pnorm(x$c, 1, 2 / qnorm(0.975)))
  expect_even(plnorm(x$shape, log(2), log(2) / qnorm(0.975)))
  x <- draw(list(c ~ normal(0, 1)), lower = c(c = 1, shape = 1), upper = c(shape = 3))
  expect_even(pnorm(-x$c) / pnorm(-1))
  expect_even(punif(x$shape, 1, 3))
})

test_that("a Gompertz whose b is on its bound has the posterior of a grid", {
  data <- transform(data_falling, s = 1)
  grid <- grid_posterior(function(g) {
    grid_loglik(
      data, function(t, s) g$log_a + g$b * t, function(t, s) exp(g$log_a) * expm1(g$b * t) / g$b
    )
  }, list(log_a = c(-8, -2), b = c(0, 0.06)), 300)
  x <- draws_of(bayes_fit(Surv(time, status) ~ 1, data, "gompertz", draws = 20000))
  expect_like_grid(log(x$a), grid, "log_a")
  expect_like_grid(x$b, grid, "b")
})

test_that("a b that stress multiplies is flat at the central stress, in any unit of stress", {
  data <- small_test("gompertz")
  grid <- grid_posterior(function(g) {
    r <- function(s) (s / 2)^g$c
    grid_loglik(
      data, function(t, s) g$log_rate + log(r(s)) + g$b * r(s) * t,
      function(t, s) exp(g$log_rate) * expm1(g$b * r(s) * t) / g$b
    )
  }, list(log_rate = c(-6, 2), c = c(-0.5, 3), b = c(0, 6)), 60)
  for (unit in c(1, 1000)) {
    scaled <- transform(data, s = s * unit)
    x <- draws_of(bayes_fit(formula_s, scaled, "gompertz", acts_on = "time", draws = 12000))
    expect_like_grid(x$c, grid, "c", unit)
    expect_like_grid(x$b * (2 * unit)^x$c, grid, "b", unit)
  }
})

test_that("a linear law keeps its rate positive at every tested stress", {
  data <- small_test("exponential", 3)
  grid <- grid_posterior(function(g) {
    rate <- function(s) pmax(g$a + g$c * s, 0)
    dnorm(g$a, 0, 0.5, log = TRUE) + dnorm(g$c, 0, 0.5, log = TRUE) + log(rate(1) * rate(4) > 0) +
      grid_loglik(data, function(t, s) log(rate(s)), function(t, s) rate(s) * t)
  }, list(a = c(-2, 2), c = c(-0.6, 2)), 400)
  x <- draws_of(bayes_fit(
    Surv(time, status) ~ linear(s), data, "exponential", c(a ~ normal(0, 0.5), c ~ normal(0, 0.5)),
    draws = 20000
  ))
  expect_gt(min(x$a + x$c, x$a + 4 * x$c), 0)
  expect_like_grid(x$a, grid, "a")
  expect_like_grid(x$c, grid, "c")
})

test_that("a threshold stays below the first failure", {
  data <- transform(data_g, s = 1, status = 1)
  grid <- grid_posterior(function(g) {
    grid_loglik(data, function(t, s) g$log_a, function(t, s) exp(g$log_a) * (t - g$threshold))
  }, list(log_a = c(-6, -2), threshold = c(0, 12)))
  x <- draws_of(bayes_fit(time ~ 1, data, alt_shifted("exponential"), threshold ~ uniform(0, 50),
    draws = 12000
  ))
  expect_lt(max(x$threshold), 12)
  expect_like_grid(x$threshold, grid, "threshold")
  expect_like_grid(log(x$a), grid, "log_a")
})

test_that("every family, kind of censoring and step has the likelihood of plain R", {
  # The slope alone is free, with a flat prior.
  check <- function(formula, data, dist, info, ...) {
    held <- true_coef(dist)
    fit <- bayes_fit(formula, data, dist, fixed = held[-2], ...)
    objective <- plain_problem(formula, data, dist, ...)$objective
    grid <- grid_posterior(
      function(g) -vapply(g$c, function(slope) objective(replace(held, 2, slope)), 0),
      list(c = c(0.4, 2)), 100
    )
    expect_like_grid(draws_of(fit)$c, grid, "c", info)
  }
  for (dist in all_dists) check(formula_s, life_test(dist), dist, dist)
  for (name in names(response_formulas)) {
    check(response_formulas[[name]], every_way_test("weibull"), "weibull", name)
  }
  for (acts_on in c("time", "rate")) {
    check(formula_s, step_test("gompertz", acts_on), "gompertz", acts_on,
      acts_on = acts_on, steps = three_steps
    )
  }
})

test_that("a step-stress test, whose posterior is a bent ridge, mixes with little thinning", {
  model <- alt_model(~ power(s), "weibull", c(a = 0.25, c = 1.2, shape = 2))
  design <- alt_design(n = 40, censoring = censor_time(4), steps = three_steps)
  data <- transform(simulate(model, design = design, seed = 2), s = 1)
  fit <- bayes_fit(formula_s, data[c("time", "status")], "weibull", steps = three_steps)
  expect_lte(fit$posterior$thinning, 2)
  age <- function(t, c) {
    pmin(t, 0.9) + 2^c * pmin(pmax(t - 0.9, 0), 0.6) + 4^c * pmax(t - 1.5, 0)
  }
  # `a` is integrated out, as a^shape has a gamma posterior.
  grid <- grid_posterior(function(g) {
    shape <- exp(g$log_shape)
    log_hazard <- function(t, s) {
      g$log_shape + (shape - 1) * log(age(t, g$c)) + g$c * log(2) * findInterval(t, c(0.9, 1.5))
    }
    total <- -grid_loglik(data, function(t, s) 0, function(t, s) age(t, g$c)^shape)
    grid_loglik(data, log_hazard, function(t, s) 0) - sum(data$status) * log(total) - g$log_shape
  }, list(c = c(-3.5, 5), log_shape = c(-1, 4.5)), 200)
  expect_like_grid(draws_of(fit)$c, grid, "c")
  expect_like_grid(log(draws_of(fit)$shape), grid, "log_shape")
})

test_that("in a large test of any family, the posterior is the likelihood's normal", {
  wide <- function(name) eval(bquote(.(as.name(name)) ~ lognormal(0, 2)))
  cases <- list(
    list("gamma", c(shape = 2.5)), list("birnbaum", c(shape = 0.5), wide("shape")),
    list("invgauss", c(shape = 3), wide("shape")), list("normal", c(sigma = 0.8), wide("a")),
    list("gengamma", c(sigma = 0.5, q = 0.5), q ~ normal(0, 3)),
    list("expgompertz", c(b = 0.8, theta = 1.5), wide("theta")),
    list(alt_limited("weibull"), c(shape = 2, fraction = 0.7))
  )
  design <- alt_design(data.frame(s = c(1, 2, 4)), 2e4, censor_inspections(c(0.5, 1, 2, 3, 5)))
  formula <- Surv(lower, upper, type = "interval2") ~ power(s)
  for (case in cases) {
    model <- alt_model(~ power(s), case[[1]], c(a = 0.25, c = 1.2, case[[2]]), "time")
    data <- aggregate(count ~ s + lower + upper, FUN = sum, transform(
      simulate(model, design = design, seed = 1),
      count = 1, lower = pmax(lower, 0, na.rm = TRUE), upper = pmin(upper, Inf, na.rm = TRUE)
    ))
    likeliest <- alt_fit(formula, data, case[[1]], weights = count, acts_on = "time")
    fit <- bayes_fit(formula, data, case[[1]], case[-(1:2)], weights = data$count, acts_on = "time")
    expect_true(fit$converged)
    for (name in names(coef(fit))) {
      spread <- sqrt(vcov(likeliest)[name, name])
      expect_even(pnorm(draws_of(fit)[[name]], coef(likeliest)[[name]], spread), name)
    }
  }
})

test_that("shapes that follow stress have the posterior of a grid", {
  data <- small_test("weibull", 8)
  grid <- grid_posterior(function(g) {
    shape <- function(s) exp(g$log_shape) * s^g$shape_c
    cumhaz <- function(t, s) (0.25 * s^1.2 * t)^shape(s)
    grid_loglik(data, function(t, s) log(shape(s) * cumhaz(t, s) / t), cumhaz)
  }, list(log_shape = c(-1.5, 3), shape_c = c(-2.5, 2.5)))
  x <- draws_of(bayes_fit(formula_s, data, "weibull",
    shapes = list(shape = ~ power(s)), fixed = c(a = 0.25, c = 1.2), draws = 12000
  ))
  expect_like_grid(log(x$shape), grid, "log_shape")
  expect_like_grid(x$shape_c, grid, "shape_c")
})

test_that("the truth ranks evenly among the draws, and does not under a wrong prior", {
  withr::local_preserve_seed()
  cases <- calibration_cases()
  for (name in names(cases)) {
    expect_gt(min(evenness(calibration_ranks(cases[[name]], 200))), 1e-4, label = name)
  }
  wrong <- calibration_ranks(cases$Weibull, 200, c(rate_priors, shape ~ gamma(12, 4)))
  expect_lt(evenness(wrong)[["shape"]], 1e-6)
})

test_that("a seed gives the same draws on any number of threads, and leaves R's alone", {
  withr::local_seed(1)
  before <- .Random.seed
  draw <- function(threads, seed = 1) {
    with_threads(threads, as.data.frame(bayes_fit(formula_a, data_a, "gompertz", seed = seed)))
  }
  expect_identical(draw(2), draw(1))
  expect_false(any(draw(1, 2)$c == draw(1)$c))
  expect_identical(.Random.seed, before)
})

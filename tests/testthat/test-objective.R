test_that("derivatives are exact for every family and method", {
  for_each_fit(function(dist, method, info) {
    data <- transform(life_test(dist), time = signif(time, 2))
    fit <- ignoring_bounds(alt_fit(formula_s, data, dist, method))
    problem <- plain_problem(formula_s, data, dist, method)
    expect_exact_derivatives(fit, problem, true_coef(dist), info)
  })
})

test_that("derivatives are exact for every kind of censoring", {
  for (dist in all_dists) {
    data <- every_way_test(dist)
    for (type in names(response_formulas)) {
      fit <- ignoring_bounds(alt_fit(response_formulas[[type]], data, dist))
      problem <- plain_problem(response_formulas[[type]], data, dist)
      expect_exact_derivatives(fit, problem, true_coef(dist), paste(dist, type))
    }
  }
})

test_that("derivatives are exact under steps", {
  for (acts_on in c("rate", "time")) {
    for (dist in all_dists) {
      data <- step_test(dist, acts_on)
      for (method in c("mle", "mps", "pce")) {
        fit <- ignoring_bounds(
          alt_fit(formula_s, data, dist, method, acts_on = acts_on, steps = three_steps)
        )
        problem <- plain_problem(formula_s, data, dist, method, 1, acts_on, three_steps)
        expect_exact_derivatives(fit, problem, true_coef(dist), paste(dist, method, acts_on))
      }
    }
  }
})

test_that("derivatives are exact under every law", {
  laws <- c("linear(s)", "eyring(temp, 'C')", "power(s) + volt", "accelerated(after = 1)")
  for (dist in c("gompertz", "weibull")) {
    for (law in laws) {
      formula <- reformulate(law, formula_s[[2]])
      fit <- ignoring_bounds(alt_fit(formula, wide_test(dist), dist))
      at <- ifelse(coef(fit) == 0, 0.1, 1.02 * coef(fit))
      problem <- plain_problem(formula, wide_test(dist), dist)
      expect_exact_derivatives(fit, problem, at, paste(dist, law))
    }
  }
})

test_that("derivatives pass smoothly through b = 0 and alpha = 1", {
  fit <- alt_fit(formula_s, life_test("gompertz"), "gompertz", lower = c(b = -Inf))
  problem <- plain_problem(formula_s, life_test("gompertz"), "gompertz")
  for (b in c(-0.3, -1e-9, 0, 1e-300, 1e-9, 1e-4, 0.02)) {
    expect_exact_derivatives(fit, problem, c(a = 0.25, c = 1.2, b = b), b, size = rep(1, 3))
  }
  fit <- alt_fit(formula_s, life_test("smpog"), "smpog")
  problem <- plain_problem(formula_s, life_test("smpog"), "smpog")
  for (alpha in c(0.37, 1 - 1e-9, 1, 19)) {
    expect_exact_derivatives(fit, problem, replace(true_coef("smpog"), "alpha", alpha), alpha)
  }
})

test_that("the value carries its derivatives, and R's optimisers can use them", {
  fit <- alt_fit(time ~ power(density), pump_motor, "gompertz")
  f <- alt_objective(fit)
  at <- c(a = 0.1, c = 4, b = 15)
  expect_close(attr(f(at), "gradient"), attr(f, "gradient")(at), 1e-14)
  expect_close(attr(f(at), "hessian"), attr(f, "hessian")(at), 1e-14)
  expect_close(f(unname(at)), f(at), 0)
  expect_close(f(coef(fit)), fit$objective, 1e-12)
  found <- nlminb(at, f, attr(f, "gradient"), attr(f, "hessian"), lower = c(1e-6, -Inf, 0))
  expect_close(found$par, c(0.0510244819681, 4.55686244775, 18.6492366446), 1e-5)
})

test_that("the objective refuses what is not a set of coefficients", {
  f <- alt_objective(alt_fit(time ~ 1, data_g, "gompertz"))
  for (bad in list(1, c(1, 2, 3), "a", NULL, c(a = 1, shape = 1))) expect_bad_input(f(bad))
  expect_bad_input(alt_objective(data_g), "fit")
})

test_that("it is infinite where a law takes a shape out of its range at a tested stress", {
  data <- life_test("weibull")
  coef <- c(a = 0.25, c = 1.2, shape = 2, fraction = 0.25, fraction_c = 0.5)
  objective <- alt_objective(alt_fit(
    formula_s, data, alt_limited("weibull"), shapes = law_for("fraction"), fixed = coef[-1]
  ))
  # With a slope of 1, every unit can fail at the highest stress, 4.
  scale <- 1 / (0.25 * data$s^1.2)
  chances <- ifelse(
    data$status == 1, data$s / 4 * dweibull(data$time, 2, scale),
    1 - data$s / 4 * pweibull(data$time, 2, scale)
  )
  expect_close(objective(replace(coef, "fraction_c", 1)), -sum(log(chances)))
  expect_identical(c(objective(replace(coef, "fraction_c", 1.001))), Inf)
})

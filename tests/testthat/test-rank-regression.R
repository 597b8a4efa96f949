# The estimator "rank".

standard_variates <- list(
  weibull = function(p) log(-log(1 - p)), lognormal = qnorm, loglogistic = qlogis,
  exponential = function(p) log(-log(1 - p))
)

# The coefficients of lm() on points with `time`, `position` and `s`, under a power law.
regressed_coef <- function(points, dist) {
  points$z <- standard_variates[[dist]](points$position)
  formula <- if (dist == "exponential") log(time) - z ~ log(s) else log(time) ~ log(s) + z
  line <- lm(formula, points)
  beta <- unname(coef(line))
  shape <- switch(dist, exponential = NULL, lognormal = beta[3], 1 / beta[3])
  list(coef = c(exp(-beta[1]), -beta[2], shape), squares = deviance(line))
}

test_that("it equals lm() on the plotted points, with censoring, ties and weights", {
  skip_if_not_installed("ggplot2")
  for (dist in survreg_dists) {
    data <- life_test(dist)
    tied <- transform(data, time = ceiling(8 * time) / 8, n = rep_len(c(2, 0, 1, 3), 90))
    for (case in list(transform(data, status = 1, n = 1), transform(data, n = 1), tied)) {
      fit <- alt_fit(formula_s, case, dist, "rank", weights = n)
      points <- plot(fit)$data
      points$s <- as.numeric(gsub("[^0-9]", "", points$series))
      expected <- regressed_coef(points, dist)
      expect_close(coef(fit), expected$coef, 1e-8, dist)
      expect_close(fit$objective, expected$squares, 1e-9, dist)

      units <- subset(plain_problem(formula_s, case, dist, "rank", case$n)$units, upper < Inf)
      expect_close(points$time, units$lower, 1e-12, dist)
      expect_close(points$position, (units$rank - 0.3) / (units$n + 0.4), 1e-12, dist)
    }
  }
})

test_that("a progressive sample's points have Johnson's ranks", {
  skip_if_not_installed("ggplot2")
  data <- data.frame(time = c(9, 2, 5), removed = c(1, 2, 0))
  drawn <- plot(alt_fit(progressive(time, removed) ~ 1, data, "weibull", "rank"))
  # Of six units, three are left after the first failure, so each later one adds (7 - 1) / 4.
  expect_close(drawn$data$position, (c(1, 2.5, 4) - 0.3) / 6.4)
  expect_identical(drawn$data$time, c(2, 5, 9))
  expect_match(drawn$labels$caption, "median\\sranks")
})

test_that("any law, a shape's law and bounds keep the formula and its derivatives", {
  data <- wide_test("lognormal")
  laws <- list(
    list(Surv(time, status) ~ linear(s)), list(Surv(time, status) ~ eyring(temp, "C") + lot),
    list(formula_s, shapes = list(sigma = ~ power(s)))
  )
  for (law in laws) {
    fit <- alt_fit(law[[1]], data, "lognormal", "rank", shapes = law$shapes)
    problem <- plain_problem(law[[1]], data, "lognormal", "rank", shapes = law$shapes)
    expect_minimum(fit, problem)
    expect_exact_derivatives(fit, problem, 1.05 * coef(fit), deparse1(law))
  }
  fit <- expect_warned(
    alt_fit(formula_s, data, "lognormal", "rank", fixed = c(sigma = 0.5), upper = c(c = 0.5)),
    "accelife_at_bound"
  )
  units <- subset(plain_problem(formula_s, data, "lognormal", "rank")$units, upper < Inf)
  z <- qnorm((units$rank - 0.3) / (units$n + 0.4))
  log_a <- mean(0.5 * z - log(units$lower * sqrt(data$s[units$row])))
  expect_close(coef(fit), c(exp(log_a), 0.5, 0.5))
})

test_that("under steps the quantile is that of the history", {
  for (acts_on in c("time", "rate")) {
    data <- step_test("weibull", acts_on)[1:40, ]
    fit <- alt_fit(formula_s, data, "weibull", "rank", acts_on = acts_on, steps = three_steps)
    problem <- plain_problem(formula_s, data, "weibull", "rank", 1, acts_on, three_steps)
    expect_true(fit$converged)
    expect_close(fit$objective, problem$objective(coef(fit)), 1e-9, acts_on)
    expect_exact_derivatives(fit, problem, true_coef("weibull"), acts_on)
  }
})

test_that("under a ramp it is too", {
  # With s = t, the age at t is t^(c + 1) / (c + 1).
  ramp <- alt_profile(data.frame(start = c(0, 1000), s = c(0, 1000)), "linear")
  fit <- alt_fit(time ~ power(s), data_g, "weibull", "rank", steps = ramp, fixed = c(c = 1))
  z <- standard_variates$weibull((1:10 - 0.3) / 10.4)
  beta <- unname(coef(lm(log(data_g$time^2 / 2) ~ z)))
  expect_close(coef(fit), c(exp(-beta[1]), 1, 1 / beta[2]))
  objective <- function(x) {
    sum((log(data_g$time) - (z / x[[3]] + log((x[[2]] + 1) / x[[1]])) / (x[[2]] + 1))^2)
  }
  expect_exact_derivatives(fit, list(objective = objective), c(a = 0.01, c = 0.7, shape = 1.2), "")
})

test_that("the least sum is found among corners, and on one", {
  steps <- data.frame(start = c(0, 1), s = c(1, 4))
  cumhaz <- -log(1 - (1:6 - 0.3) / 6.4)
  on_corner <- 0
  # Three samples have their least sum on a corner, and the rest have two minima.
  for (seed in c(12, 18, 63, 46, 53, 56, 77, 113, 122)) {
    age <- withr::with_seed(seed, sort(rexp(6, 0.6)))
    time <- pmin(age, 1) + pmax(age - 1, 0) / 4
    sum_at <- function(a) {
      ages <- outer(cumhaz, 1 / a)
      colSums(log(time / (pmin(ages, 1) + pmax(ages - 1, 0) / 4))^2)
    }
    fit <- alt_fit(time ~ power(s), NULL, "exponential", "rank", steps = steps, fixed = c(c = 1))
    expect_true(fit$converged)
    expect_lte(fit$objective, min(sum_at(c(cumhaz, exp(seq(-4, 2, 1e-3))))) + 1e-7)
    on_corner <- on_corner + any(abs(coef(fit)[["a"]] / cumhaz - 1) < 1e-6)
  }
  expect_equal(on_corner, 3)
})

test_that("data without a line have no estimate", {
  alone <- data.frame(s = 1:8, time = c(9, 7, 8, 4, 5, 2, 3, 1))
  for (dist in c("weibull", "lognormal")) {
    expect_no_estimate(alt_fit(time ~ power(s), alone, dist, "rank"))
  }
  expect_no_estimate(alt_fit(time ~ 1, data.frame(time = c(3, 3, 3)), "weibull", "rank"))
})

test_that("only the four families have it, in a fit, a study or a comparison", {
  data <- life_test("weibull")
  own <- alt_family("Own", ~ (eta * t)^k, start = c(k = 1))
  for (dist in list("gamma", "gengamma", "normal", alt_limited("exponential"), own)) {
    expect_identical(
      expect_bad_input(alt_fit(formula_s, data, dist, "rank"))$conflict, "regression_family"
    )
  }
  model <- alt_model(~ power(s), "gompertz", true_coef("gompertz"))
  expect_bad_input(alt_study(model, alt_design(data.frame(s = 1:2), 9), 2, "rank"), "log-logistic")
})

test_that("a study under a cycle is refused as a fit is", {
  model <- alt_model(~ power(s), "weibull", true_coef("weibull"))
  design <- alt_design(n = 9, steps = alt_profile(three_steps, period = 2))
  refusal <- expect_bad_input(alt_study(model, design, 2, "rank"))
  expect_identical(refusal$conflict, "regression_cycles")
})

test_that("replicates are refitted as a fit is, by it and by Anderson-Darling", {
  for (method in c("ade", "rtade", "rank")) {
    fit <- alt_fit(formula_a, data_a, "weibull", method)
    second <- simulate(fit, seed = 1, first = 2)
    expected <- coef(alt_fit(formula_a, second, "weibull", method))
    expect_close(coef(alt_boot(fit, 2, seed = 1))[2, ], expected, info = method)
  }
  design <- alt_design(data.frame(temp = c(85, 125)), 10, censor_failures(7))
  methods <- c("rank", "ade", "mle", "rtade")
  study <- as.data.frame(alt_study(fit, design, 1, methods, seed = 1))
  data <- simulate(fit, seed = 1, design = design)
  for (method in methods) {
    found <- study[study$method == method, ]
    expected <- coef(alt_fit(formula_a, data, "weibull", method))
    expect_close(found$estimate[match(names(expected), found$term)], expected, info = method)
  }
})

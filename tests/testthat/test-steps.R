two_steps <- data.frame(start = c(0, 1.2), fast = 0:1)
formula_after <- Surv(time, status) ~ accelerated(after = 1.2)

test_that("Lone's step-stress test matches an independent fit", {
  formula <- progressive(time, removed, k = 2) ~ accelerated(after = 2)
  fit <- alt_fit(formula, read_fixture("step_palt"), "gompertz")
  expect_named(coef(fit), c("a", "b", "accel"))
  expect_close(coef(fit), c(0.06314806621, 0.6293556422, 1.511279898))
  expect_close(logLik(fit), -137.0253643, 1e-9)
  expect_equal(nobs(fit), 160)
  limits <- c(0.02221575443, 0.133274809, 0.5130231404, 0.104080378, 1.125436475, 2.509536655)
  expect_close(confint(fit, method = "wald-plain"), limits, 1e-5)
})

test_that("Anwar and Islam's constant-stress test matches an independent fit", {
  data <- read_fixture("constant_palt")
  fit <- alt_fit(Surv(time, status) ~ accelerated(accelerated), data, "gompertz")
  expect_close(coef(fit), c(0.05785612975, 0.4428468868, 2.097352205))
  expect_close(logLik(fit), -109.6793438, 1e-9)
  expect_close(sqrt(diag(vcov(fit))), c(0.01631650767, 0.1354640629, 0.3529291788))
  logical <- alt_fit(Surv(time, status) ~ accelerated(accelerated == 1), data, "gompertz")
  expect_same_fit(logical, fit)
})

test_that("every family and method fits steps, on the rate and on time", {
  for (acts_on in c("rate", "time")) {
    for (dist in all_dists) {
      data <- step_test(dist, acts_on)
      for (method in all_methods) {
        fit <- ignoring_bounds(
          alt_fit(formula_s, data, dist, method, acts_on = acts_on, steps = three_steps)
        )
        problem <- plain_problem(formula_s, data, dist, method, 1, acts_on, three_steps)
        expect_minimum(fit, problem, paste(dist, method, acts_on))
      }
    }
  }
})

test_that("several profiles work with every kind of censoring", {
  steps <- rbind(
    cbind(profile = "up", three_steps),
    data.frame(profile = c("down", "down", "flat"), start = c(0, 0.5, 0), s = c(3, 1.5, 1))
  )
  units <- data.frame(profile = rep_len(c("flat", "up", "down"), 150))
  for (acts_on in c("rate", "time")) {
    for (dist in c("gompertz", "weibull", "lognormal")) {
      data <- withr::with_seed(1, {
        observe_every_way(draw_lives(formula_s, units, dist, true_coef(dist), acts_on, steps))
      })
      for (formula in response_formulas[c("right", "interval2", "counting")]) {
        fit <- ignoring_bounds(alt_fit(formula, data, dist, acts_on = acts_on, steps = steps))
        problem <- plain_problem(formula, data, dist, acts_on = acts_on, steps = steps)
        expect_minimum(fit, problem, paste(dist, acts_on, deparse(formula[[2]])))
      }
    }
  }
})

test_that("profiles of one step equal constant stress", {
  steps <- data.frame(profile = c(1, 2, 4), start = 0, s = c(1, 2, 4))
  for (acts_on in c("rate", "time")) {
    for_each_fit(function(dist, method, info) {
      fit <- function(data, ...) {
        ignoring_bounds(alt_fit(formula_s, data, dist, method, acts_on = acts_on, ...))
      }
      profiled <- setNames(life_test(dist), c("profile", "time", "status"))
      expect_same_fit(fit(profiled, steps = steps), fit(life_test(dist)), paste(info, acts_on))
    })
  }
})

test_that("accelerated() equals a variable that is 0 or 1, in time or in groups", {
  expect_same_model <- function(fit, bare, info) {
    expected <- c(coef(bare)[-2], accel = exp(coef(bare)[["c"]]))
    expect_named(coef(fit), names(expected))
    expect_close(c(coef(fit), fit$objective), c(expected, bare$objective), 1e-6, info)
  }
  for (dist in all_dists) {
    stepped <- step_test(dist, "time")
    grouped <- transform(life_test(dist), fast = as.numeric(s > 1))
    for (method in all_methods) {
      fit <- function(formula, data, ...) {
        ignoring_bounds(alt_fit(formula, data, dist, method, acts_on = "time", ...))
      }
      bare <- Surv(time, status) ~ fast
      info <- paste(dist, method)
      expect_same_model(fit(formula_after, stepped), fit(bare, stepped, steps = two_steps), info)
      groups <- fit(Surv(time, status) ~ accelerated(fast), grouped)
      expect_same_model(groups, fit(bare, grouped), info)
    }
  }
})

test_that("a failure at the change time belongs to the earlier step", {
  data <- data.frame(time = c(0.4, 0.9, 1.2, 1.3, 1.5, 2), status = 1)
  before <- 3 / sum(pmin(data$time, 1.2))
  after <- 3 / sum(pmax(data$time - 1.2, 0))
  for (acts_on in c("rate", "time")) {
    fit <- alt_fit(formula_after, data, "exponential", acts_on = acts_on)
    expect_close(coef(fit), c(before, after / before), 1e-7, acts_on)
  }
})

test_that("cumulative exposure and a change of hazard are different models", {
  steps <- data.frame(start = c(0, 100), s = c(1, 4))
  cdf <- vapply(c("time", "rate"), function(acts_on) {
    model <- alt_model(~ power(s), "weibull", c(a = 1 / 400, c = 1, shape = 2), acts_on)
    predict(model, type = "cdf", times = 150, steps = steps)$estimate
  }, 1)
  expect_close(cdf, c(0.430217, 0.730854))
})

test_that("every prediction follows a profile", {
  times <- c(0.5, 0.9, 1.2, 2)
  p <- c(0.01, 0.3, 0.6, 0.99)
  for (acts_on in c("rate", "time")) {
    for (dist in all_dists) {
      at <- true_coef(dist)
      model <- alt_model(~ power(s), dist, at, acts_on)
      plain <- plain_model(~ power(s), data.frame(times), dist, acts_on, three_steps)
      under_steps <- function(...) predict(model, steps = three_steps, ...)$estimate
      for (type in c("reliability", "density", "hazard", "average-hazard")) {
        expected <- plain_predict(plain, at, type, times)
        expect_close(under_steps(type = type, times = times), expected, 1e-9, paste(dist, type))
      }
      expect_close(under_steps(p = p), plain_quantile(plain, at, p), 1e-8, paste(dist, acts_on))
      one <- plain_model(~ power(s), data.frame(unit = 1), dist, acts_on, three_steps)
      mean <- plain_mean(one, at, c(three_steps$start, if (dist %in% gompertz_dists) 30 else Inf))
      expect_close(under_steps(type = "mean"), mean, 1e-6, paste(dist, acts_on))
    }
  }
})

test_that("a prediction is accelerated only when asked, at the change time that was fitted", {
  tau <- 1.2
  data <- step_test("weibull", "time")
  fit <- alt_fit(Surv(time, status) ~ accelerated(after = tau), data, "weibull")
  tau <- 99
  at <- as.list(coef(fit))
  cdf <- function(...) predict(fit, type = "cdf", times = 2, ...)$estimate
  expect_close(cdf(), pweibull(2, at$shape, 1 / at$a), 1e-9)
  expect_close(cdf(steps = "test"), pweibull(1.2 + 0.8 * at$accel, at$shape, 1 / at$a), 1e-9)
})

test_that("acceleration has no estimate without failures on both sides", {
  for_each_fit(function(dist, method, info) {
    refused <- function(formula, data, word) {
      expect_no_estimate(suppressWarnings(alt_fit(formula, data, dist, method)), word, info = info)
    }
    data <- life_test(dist)
    refused(formula_after, transform(data, status = status * (time <= 1.2)), "after|change")
    refused(formula_after, censor_at(data, 1), "after|change")
    for (spared in c(TRUE, FALSE)) {
      grouped <- transform(data, fast = s > 1, status = status * ((s > 1) != spared))
      refused(Surv(time, status) ~ accelerated(fast), grouped, "fail")
    }
  })
})

test_that("bad profiles and change times are refused", {
  data <- step_test("weibull", "time")
  fit <- function(steps, units = data) alt_fit(formula_s, units, "weibull", steps = steps)
  expect_bad_input(fit(three_steps[c(1, 3, 2), ]), "start")
  expect_bad_input(fit(three_steps[c(1, 2, 2), ]), "start")
  expect_bad_input(fit(three_steps[-1, ]), "start")
  expect_bad_input(fit(three_steps["s"]), "start")
  expect_bad_input(fit(three_steps["start"]), "`s`")
  expect_bad_input(fit(three_steps[0, ]), "steps")
  expect_bad_input(fit(transform(three_steps, start = c(0, NA, 2))), "start")
  expect_bad_input(fit(transform(three_steps, s = c(1, NA, 4))))
  expect_bad_input(fit(transform(three_steps, s = c(1, 0, 4))))
  both <- rbind(cbind(three_steps, profile = "A"), cbind(three_steps, profile = "B"))
  expect_bad_input(fit(both), "profile")
  expect_bad_input(fit(both, cbind(data, profile = c("A", "stray"))), "profile")
  for (tau in list(-1, NA, Inf, c(1, 2), "1")) {
    formula <- Surv(time, status) ~ accelerated(after = tau)
    expect_bad_input(alt_fit(formula, data, "weibull"), "after")
  }
  expect_bad_input(alt_fit(Surv(time, status) ~ accelerated(unit), data, "weibull"), "accelerated")
})

test_that("a bad stress is named by its row in the data or in the profile", {
  data <- transform(step_test("weibull", "time"), v = 1:2)
  fit <- function(data, steps) {
    alt_fit(Surv(time, status) ~ power(s) + power(v), data, "weibull", steps = steps)
  }
  expect_bad_input(fit(transform(data, v = replace(v, c(17, 40), 0)), three_steps), "17 and 40\\.")
  expect_bad_input(fit(data, transform(three_steps, s = c(1, 0, 2))), "row 2 of `steps`")
  expect_bad_input(predict(fit(data, three_steps), list(v = 1:0), steps = "test"), "row 2\\.")
  mixed <- data.frame(profile = c(1, 2, 1, 2), start = c(0, 0, 1, 1), s = c(1, 0, 2, 4))
  data$profile <- 1:2
  expect_bad_input(fit(data, mixed), "row 2 of `steps`")
  data$profile[c(5, 9)] <- 3
  expect_bad_input(fit(data, mixed), "rows 5 and 9")
})

test_that("`profile` is an ordinary column unless it names profiles of the rows fitted", {
  data <- transform(step_test("weibull", "time"), profile = 1:2, v = 1:2)
  expect_same_fit(
    alt_fit(Surv(time, status) ~ profile + accelerated(after = 1), data, "weibull"),
    alt_fit(Surv(time, status) ~ v + accelerated(after = 1), data, "weibull")
  )
  fit <- alt_fit(formula_s, data, "weibull", steps = three_steps, subset = profile == 1)
  expect_equal(nobs(fit), 60)
  expect_equal(predict(fit), predict(fit, three_steps["s"]))
})

test_that("a search that creeps towards no scatter under steps does not pass for a fit", {
  # The objective falls without end as `shape` grows and `accel` shrinks.
  for (seed in c(4210, 23740)) {
    expect_no_estimate(do.call(alt_fit, hard_case(seed)), "`shape` runs away|identify `accel`")
  }
})

# Warnings that come before a refusal do not matter here.
refuses <- function(formula, data, dist, method = "mle", reason = NULL, ...) {
  expect_no_estimate(
    suppressWarnings(alt_fit(formula, data, dist, method, ...)), reason,
    info = paste(dist, method)
  )
}

test_that("a level without failures counts", {
  data <- rbind(data_a, data.frame(temp = 65, time = rep(12000, 5), status = 0))
  fit <- expect_silent(alt_fit(formula_a, data, "weibull"))
  expect_close(coef(fit)[["c"]], 0.723830)
  expect_close(predict(fit, use_a, p = 0.1)$estimate, 65253, 1e-5)
  for_each_fit(function(dist, method, info) {
    data <- rbind(life_test(dist), data.frame(s = 0.5, time = rep(2, 5), status = 0))
    outcome <- attempt(alt_fit(formula_s, data, dist, method))
    expect_minimum(outcome$value, plain_problem(formula_s, data, dist, method), info)
    if (method %in% distance_methods) {
      said <- paste(toString(outcome$warnings), printed(outcome$value))
      expect_match(said, "(no|without) failure", info = info)
    }
  })
})

test_that("survivors on both sides of the only level that failed hold the slope", {
  data <- data_a
  data[data$temp != 105, c("time", "status")] <- list(rep(c(5000, 200), each = 5), 0)
  fit <- expect_silent(alt_fit(formula_a, data, "weibull"))
  expect_close(coef(fit)[["c"]], 0.9968, 1e-4)
  expect_close(sqrt(vcov(fit)["c", "c"]), 0.136, 4e-3)
  for (dist in c("gompertz", survreg_dists)) {
    for (method in c("mle", "mps")) {
      fit <- ignoring_bounds(alt_fit(formula_a, data, dist, method))
      expect_minimum(fit, plain_problem(formula_a, data, dist, method), paste(dist, method))
    }
    for (method in distance_methods) refuses(formula_a, data, dist, method)
  }
})

test_that("no estimate exists without failures, or with all of them at one end", {
  for_each_fit(function(dist, method, info) {
    refuses(formula_a, transform(data_a, status = 0), dist, method, "fail")
    refuses(formula_a, transform(data_a, status = as.numeric(temp == 125)), dist, method, "fail")
    refuses(formula_a, transform(data_a, status = status * (temp == 85)), dist, method, "fail")
    spared <- transform(wide_test(dist), status = status * (lot == "x"))
    refuses(Surv(time, status) ~ power(s) + lot, spared, dist, method, "lot")
  })
})

test_that("no estimate exists for a law on one level, or for collinear stresses", {
  for_each_fit(function(dist, method, info) {
    data <- transform(life_test(dist), twice = 2 * s)
    refuses(formula_s, subset(data, s == 2), dist, method, "level")
    refuses(Surv(time, status) ~ linear(s), subset(data, s == 2), dist, method, "level")
    refuses(Surv(time, status) ~ power(s) + power(twice), data, dist, method, "c_twice|c_s")
  })
})

test_that("no estimate exists when the law can pass through every failure", {
  exact <- data.frame(s = c(1, 2, 4), time = c(400, 200, 100), status = 1)
  early <- rbind(exact, data.frame(s = 1, time = 300, status = 0))
  tied <- data.frame(time = rep(7, 6))
  for_each_fit(dists = setdiff(all_dists, "exponential"), function(dist, method, info) {
    refuses(formula_s, exact, dist, method, acts_on = "time")
    refuses(formula_s, exact[rep(1:3, 4), ], dist, method, acts_on = "time")
    refuses(formula_s, early, dist, method, acts_on = "time")
    refuses(time ~ 1, tied, dist, method)
    refuses(time ~ 1, tied[1, , drop = FALSE], dist, method)
  })
  for (dist in gompertz_dists) refuses(formula_s, transform(exact, time = 3:1 * 100), dist)
  expect_close(coef(alt_fit(formula_s, exact, "exponential")), c(1 / 400, 1))
  outlasted <- rbind(exact, data.frame(s = 1, time = 900, status = 0))
  for (dist in survreg_dists) {
    peer <- survreg_fit(formula_s, outlasted, dist)
    expect_like_survreg(alt_fit(formula_s, outlasted, dist), peer, dist)
  }
})

test_that("methods that rank need as many distinct failures as coefficients", {
  data <- data.frame(s = rep(1:2, each = 3), time = c(5, 5, 9, 2, 2, 4), status = c(1, 1, 0))
  for (method in setdiff(all_methods, "mle")) refuses(formula_s, data, "weibull", method)
  expect_like_survreg(alt_fit(formula_s, data, "weibull"), survreg_fit(formula_s, data, "weibull"))
})

test_that("inspections that cannot place or shape the distribution give no estimate", {
  formula <- Surv(lower, upper, type = "interval2") ~ 1
  for (dist in all_dists) refuses(formula, data.frame(lower = 0, upper = 1:6), dist)
  for (dist in setdiff(all_dists, "exponential")) {
    refuses(formula, data.frame(lower = rep(2, 6), upper = 3), dist)
    refuses(formula, data.frame(lower = rep(c(NA, 5), 4), upper = c(5, NA)), dist)
  }
})

test_that("rows at one stress count as one point, as a row with their count does", {
  formula <- Surv(lower, upper, type = "interval2") ~ power(s)
  found <- data.frame(s = rep(1:2, each = 6), lower = c(NA, 5, 5, NA, NA, NA), upper = 5)
  found$upper[!is.na(found$lower)] <- NA
  found[12, c("lower", "upper")] <- c(5, NA)
  for (dist in setdiff(all_dists, "exponential")) {
    refuses(formula, found, dist, reason = "fewer distinct pairs")
  }
  rates <- -log(c(2, 3) / 6) / 5
  expect_close(coef(alt_fit(formula, found, "exponential")), c(rates[1], log2(rates[2] / rates[1])))
})

test_that("a linear rate that reaches zero at a level without failures is returned and named", {
  data <- data.frame(
    s = rep(c(17, 27, 37), each = 5), time = c(rep(20, 5), 4:8, 1, 2, 2, 3, 4),
    status = rep(0:1, c(5, 10))
  )
  formula <- Surv(time, status) ~ linear(s)
  fit <- expect_warned(alt_fit(formula, data, "exponential"), "accelife_at_bound", "17")
  slope <- 10 / sum((data$s - 17) * data$time)
  expect_close(coef(fit), c(-17 * slope, slope))
  expect_true(any(fit$at_bound))
  fit <- expect_warned(alt_fit(formula, data, "gompertz"), "accelife_at_bound", "17")
  expect_close(coef(fit)[["a"]], -17 * coef(fit)[["c"]])
  proportional <- plain_problem(formula_s, transform(data[-(1:5), ], s = s - 17), "gompertz")
  expect_close(fit$objective, plain_search(proportional, 2, fixed = c(c = 1))$value, 1e-8)
})

test_that("the exponentiated Gompertz says when its limit fits better, and only then", {
  verdicts <- vapply(1:8, function(seed) {
    levels <- data.frame(s = rep(c(1, 2, 4), each = c(3, 8)[seed %% 2 + 1]))
    truth <- true_coef("expgompertz")
    data <- withr::with_seed(seed, draw_lives(~ power(s), levels, "expgompertz", truth))
    judge_fit(time ~ power(s), data, "expgompertz", starts = 3)
  }, "")
  expect_identical(setdiff(verdicts, right_verdicts), character())
  expect_identical(verdicts[c(1, 2, 8)], c("optimum", rep("limit fits better", 2)))
})

test_that("the SMPoG finds its best alpha, and says when that is a bound", {
  alphas <- vapply(1:8, function(seed) {
    truth <- c(a = 0.5, b = 0.8, alpha = c(0.4, 15)[seed %% 2 + 1])
    data <- withr::with_seed(seed, draw_lives(~1, data.frame(unit = 1:25), "smpog", truth))
    best <- plain_search(plain_problem(time ~ 1, data, "smpog"), 5)
    outcome <- attempt(alt_fit(time ~ 1, data, "smpog"))
    expect_lte(outcome$value$objective, best$value + 1e-8)
    alpha <- coef(outcome$value)[["alpha"]]
    on_bound <- min(abs(alpha - c(exp(-1), 20))) < 1e-9
    said <- outcome$warnings[names(outcome$warnings) == "accelife_at_bound"]
    expect_identical(any(grepl("alpha", said)), on_bound, info = seed)
    alpha
  }, 1)
  expect_close(max(alphas), 20, 1e-12)
})

test_that("the SMPoG's narrow optimum on its upper bound is found, where lives start late", {
  for (seed in 1:6) {
    data <- data.frame(time = 0.6 + withr::with_seed(seed, rgomp(45, 0.5, 0.8)) / 2)
    best <- plain_search(plain_problem(time ~ 1, data, "smpog"), 3, fixed = c(alpha = 20))
    expect_lte(ignoring_bounds(alt_fit(time ~ 1, data, "smpog"))$objective, best$value + 1e-8)
  }
})

test_that("a distance's lower minimum is found, away from the likelihood's and from an outlier", {
  data <- data.frame(s = rep(c(0.5, 0.75, 1), each = 10), time = c(
    0.381, 0.655, 0.657, 0.926, 0.955, 0.993, 1.01, 1.84, 2.15, 2.61, 0.0541, 0.433, 0.557,
    0.924, 0.979, 1.15, 1.3, 1.42, 1.45, 1.66, 0.556, 0.584, 0.757, 0.805, 1.11, 1.14, 2.89,
    3.16, 3.23, 3.83
  ))
  expect_identical(judge_fit(time ~ power(s), data, "gompertz", "cvm"), "optimum")
  outlier <- data.frame(time = c(qexp(ppoints(99)), 1e9))
  for (method in c("lse", "wls", "cvm", "pce")) {
    expect_close(coef(alt_fit(time ~ 1, outlier, "exponential", method)), 1, 0.05, method)
  }
})

test_that("b = 0 is not said to flatten a hazard that another shape makes rise", {
  data <- data.frame(time = qlnorm(ppoints(30), 0, 0.6))
  fit <- expect_warned(alt_fit(time ~ 1, data, "expgompertz"), "accelife_at_bound", "exponentially")
  expect_identical(coef(fit)[["b"]], 0)
  hazards <- predict(fit, type = "hazard", times = c(0.2, 2), interval = "none")$estimate
  expect_gt(hazards[2], 5 * hazards[1])
})

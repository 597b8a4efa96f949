fit_a <- alt_fit(formula_a, data_a, "weibull")
sample_g <- log(data_g$time)

test_that("a complete lognormal sample has the exact t, tolerance and chi-squared bounds", {
  fit <- alt_fit(time ~ 1, data_g, "lognormal")
  n <- 10
  spread <- sd(sample_g)
  # Each bound is turned back into the chance that the exact law leaves above it. The simulation's
  # own error in that is 0.001.
  expect_tails <- function(chances) expect_close(chances, c(0.95, 0.05), 0.004, floor = 1)
  for (method in c("calibrated", "bootstrap-t")) {
    for (p in c(0.5, 0.1)) {
      found <- predict(fit, p = p, interval = method, level = 0.9, reps = 50000)
      t <- sqrt(n) * (mean(sample_g) - log(c(found$lower, found$upper))) / spread
      expect_tails(pt(t, n - 1, ncp = -qnorm(p) * sqrt(n)))
    }
    sigma <- confint(fit, "sigma", 0.9, method, reps = 50000)
    expect_tails(pchisq((n - 1) * spread^2 / sigma^2, n - 1))
  }
})

test_that("a lognormal slope has the bounds of least squares", {
  data <- transform(data_a[1:2], x = 1 / (8.617333262e-5 * (temp + 273.15)))
  exact <- summary(lm(log(time) ~ x, data))$coefficients["x", ]
  fit <- alt_fit(time ~ arrhenius(temp, "C"), data, "lognormal")
  found <- confint(fit, "c", 0.9, "calibrated", reps = 50000)
  expect_close(pt((exact[[1]] - found) / exact[[2]], 13), c(0.95, 0.05), 0.004, floor = 1)
})

test_that("a censored test's bound is where a simulation by survreg() begins to reject", {
  data <- censor_at(transform(data_a, time = time * c(1, 1.6, 0.7)), 2000)
  fit <- alt_fit(formula_a, data, "weibull")
  x <- 1 / (8.617333262e-5 * (data$temp + 273.15))
  bound <- ignoring_failed(confint(fit, "c", 0.8, "calibrated", "lower", reps = 20000))[1]
  fits <- function(time) {
    life <- survival::Surv(pmin(time, 2000), time < 2000)
    list(
      free = survival::survreg(life ~ x),
      held = survival::survreg(life ~ 1 + offset(bound * (x - mean(x))))
    )
  }
  root <- function(both) {
    sign(coef(both$free)[[2]] - bound) * sqrt(2 * max(both$free$loglik[2] - both$held$loglik[2], 0))
  }
  observed <- fits(data$time)
  scale <- exp(coef(observed$held) + bound * (x - mean(x)))
  withr::local_seed(1)
  roots <- suppressWarnings(
    replicate(1000, root(fits(rweibull(15, 1 / observed$held$scale, scale))))
  )
  # Three Monte Carlo errors. The normal quantile would leave more than this outside.
  expect_close(mean(roots >= root(observed)), 0.2, 0.038, floor = 1)
  expect_gt(root(observed), qnorm(0.8) + 0.05)
})

test_that("the constrained fit has the likelihood of a search in plain R", {
  for (dist in c("weibull", "lognormal", "gompertz")) {
    fit <- alt_fit(formula_s, life_test(dist), dist)
    use <- data.frame(s = 0.5)
    value <- 0.7 * predict(fit, use, p = 0.1)$estimate
    problem <- plain_problem(formula_s, life_test(dist), dist)
    at_use <- plain_model(~ power(s), use, dist)
    tied <- function(rest) {
      coef <- setNames(c(1, rest[1], exp(rest[2])), names(coef(fit)))
      gap <- function(x) log(plain_quantile(at_use, replace(coef, 1, exp(x)), 0.1) / value)
      problem$objective(replace(coef, 1, exp(uniroot(gap, c(-8, 4), tol = 1e-12)$root)))
    }
    best <- optim(c(coef(fit)[[2]], log(coef(fit)[[3]])), tied, control = list(reltol = 1e-12))
    found <- accelife:::core_calibrated_test(
      accelife:::with_sample(fit, design = TRUE), accelife:::read_conditions(fit, use)$stresses,
      list(accelife:::quantities("quantile", 1, 0.1)),
      accelife:::interval_request(fit, "calibrated", reps = 19), log(value)
    )
    expect_close(found$root, -sqrt(2 * (best$value - fit$objective)), 1e-5, dist)
  }
})

test_that("with five units a level, each side misses 5% of the time", {
  truth <- alt_model(~1, "weibull", c(a = 1, shape = 2))
  design <- alt_design(n = 5, censoring = censor_failures(4))
  study <- alt_study(
    truth, design, 1500, p = 0.1, interval = c("calibrated", "profile"), level = 0.9,
    boot_reps = 39, seed = 1
  )
  table <- summary(study)
  covered <- split(table$coverage, table$interval)
  # Three Monte Carlo errors.
  expect_close(covered$calibrated, rep(0.9, 5), 0.024, floor = 1)
  expect_lt(max(covered$profile), 0.876)
})

test_that("a bound on a quantile and one on the reliability there invert each other", {
  use <- data.frame(s = 0.5)
  for (dist in setdiff(all_dists, "expgompertz")) {
    data <- censor_at(life_test(dist)[seq(1, 90, by = 5), ], 3)
    fit <- ignoring_bounds(alt_fit(formula_s, data, dist))
    reps <- if (dist == "smpog") 399 else 2000
    for (side in c("lower", "upper")) {
      life <- calibrated(fit, use, p = 0.1, side = side, age = 0.2, reps = reps)[[side]]
      back <- calibrated(fit, use, "reliability", times = life, side = side, age = 0.2, reps = reps)
      expect_close(back[[side]], 0.9, 0.1 / sqrt(reps), paste(dist, side))
    }
  }
})

test_that("they do so even where the estimate of the share underflows", {
  fit <- alt_fit(time ~ 1, data.frame(time = c(391, 655)), "lognormal")
  life <- calibrated(fit, p = 0.1, level = 0.99, side = "lower")$lower
  back <- calibrated(fit, type = "cdf", times = life, level = 0.99, side = "upper")
  expect_identical(back$estimate, 0)
  expect_close(back$upper, 0.1, 0.05)
})

test_that("the seed decides the bound, and threads, row order and other rows do not", {
  use <- data.frame(temp = c(40, 60))
  withr::local_seed(1)
  state <- .Random.seed
  one <- with_threads(1, calibrated(fit_a, use))
  expect_identical(with_threads(2, calibrated(fit_a, use)), one)
  expect_identical(.Random.seed, state)
  expect_identical(calibrated(fit_a, use[2, , drop = FALSE])$lower, one$lower[2])
  expect_close(calibrated(fit_a, use, level = 0.975, side = "lower")$lower, one$lower, 1e-9)
  expect_close(
    bounds_of(calibrated(update(fit_a, data = data_a[15:1, ]), use)), bounds_of(one), 1e-4
  )
  other <- calibrated(fit_a, use, seed = 2)
  expect_true(all(other$lower != one$lower))
  expect_close(other$lower, one$lower, 0.15)
})

test_that("every kind of quantity, censoring and law is bounded, near its profile bounds", {
  expect_near_profile <- function(find, info) {
    profile <- find(interval = "profile")
    found <- ignoring_failed(find(interval = "calibrated", reps = 399))
    way <- function(x) log(as.matrix(x[c("lower", "upper")]) / x$estimate)
    expect_close(way(found), way(profile), 0.35, info)
  }
  fit <- alt_fit(formula_s, life_test("gompertz"), "gompertz")
  use <- data.frame(s = 0.5)
  for (type in c("cdf", "density", "hazard", "cumhaz", "average-hazard", "fit", "mean", "eta")) {
    times <- if (!type %in% c("mean", "eta")) 0.5
    expect_near_profile(function(...) predict(fit, use, type, times = times, ...), type)
  }
  expect_near_profile(function(...) alt_acceleration(fit, use, ...), "acceleration")
  data <- life_test("weibull")
  fits <- c(
    lapply(response_formulas, alt_fit, data = every_way_test("weibull"), dist = "weibull"),
    list(
      alt_fit(formula_s, step_test("weibull", "time"), "weibull", steps = three_steps),
      alt_fit(Surv(time, status) ~ linear(s), data, "weibull"),
      alt_fit(formula_s, data, "weibull", fixed = c(a = 0.25))
    )
  )
  for (own in fits) {
    expect_near_profile(function(...) predict(own, data.frame(s = 1.5), ...), deparse(formula(own)))
  }
})

test_that("limits hold a bound, and what is known has none", {
  flat <- ignoring_bounds(alt_fit(Surv(time, status) ~ 1, data_falling, "gompertz"))
  b <- ignoring_failed(confint(flat, "b", method = "calibrated"))
  expect_identical(b[1], 0)
  expect_true(b[2] > 0 && b[2] < Inf)
  capped <- update(fit_a, upper = c(shape = 3))
  expect_identical(ignoring_failed(confint(capped, "shape", method = "calibrated"))[2], 3)
  known <- update(fit_a, fixed = c(c = 0.7))
  for (method in c("calibrated", "bootstrap-t")) {
    factor <- alt_acceleration(known, use_55, data.frame(temp = 125), interval = method)
    expect_close(bounds_of(factor), rep(faster_than_55(125), 3), 1e-9, method)
    expect_identical(c(confint(known, "c", method = method)), c(0.7, 0.7))
    ends <- predict(known, use_55, "reliability", times = c(0, Inf), interval = method)
    expect_identical(c(ends$lower, ends$upper), c(1, 0, 1, 0))
  }
})

test_that("a tie counts as extreme, so one-shot data get the bounds of Clopper and Pearson", {
  data <- data.frame(lower = c(NA, 5), upper = c(5, NA), count = c(7, 13))
  fit <- alt_fit(
    Surv(lower, upper, type = "interval2") ~ 1, data, "lognormal", weights = count,
    fixed = c(sigma = 1)
  )
  found <- calibrated(fit, type = "cdf", times = 5, level = 0.9, reps = 20000)
  tails <- c(pbinom(6, 20, found$lower, lower.tail = FALSE), pbinom(7, 20, found$upper))
  expect_close(tails, c(0.05, 0.05), 0.006, floor = 1)
})

test_that("beyond 1,000 failures the profile bound stands in", {
  fit_of <- function(count) alt_fit(time ~ 1, cbind(data_g, count), "weibull", weights = count)
  same <- function(fit) {
    identical(confint(fit, method = "calibrated", reps = 39), confint(fit, method = "profile"))
  }
  expect_false(same(fit_of(100)))
  expect_true(same(fit_of(101)))
  expect_true(same(fit_of(1e8)))
  expect_match(printed(summary(fit_of(101), interval = "calibrated")), "those of the profile")
})

test_that("replicates without an estimate are counted, and too few replicates are refused", {
  sparse <- update(fit_a, data = censor_at(data_a, 700))
  expect_warned(
    predict(sparse, use_a, interval = "calibrated"), "accelife_failed_replicates",
    "^[0-9,]+ of 2,000 replicates have no estimate"
  )
  expect_bad_input(confint(fit_a, method = "calibrated", reps = 38), "at least 39 replicates")
  expect_true(all(is.finite(ignoring_failed(confint(fit_a, method = "calibrated", reps = 39)))))
  expect_bad_input(
    alt_study(fit_a, alt_design(use_a, 9), interval = "calibrated", boot_reps = 9), "`boot_reps`"
  )
})

test_that("other estimators turn to the bootstrap, and comparisons and tidy() take the methods", {
  ranked <- update(fit_a, method = "mps")
  for (method in c("calibrated", "bootstrap-t")) {
    expect_message(
      found <- confint(ranked, method = method, reps = 99), class = "accelife_bootstrap"
    )
    expect_identical(found, confint(ranked, method = "bootstrap", reps = 99))
    ignoring_failed({
      compared <- alt_compare(formula_a, data_a, "weibull", use = use_a, interval = method)
      expect_identical(compared$lower, predict(fit_a, use_a, p = 0.1, interval = method)$lower)
      expect_identical(compared$interval, method)
      tidied <- tidy(fit_a, conf.int = TRUE, conf.method = method)
      expect_identical(tidied$conf.high, unname(confint(fit_a, method = method)[, 2]))
    })
  }
})

test_that("the studentised bootstrap is that of the simulated tests", {
  refits <- lapply(
    split(simulate(fit_a, 99, seed = 4), ~sim), alt_fit, formula = formula_a, dist = "weibull"
  )
  error <- function(fit) sqrt(vcov(fit)[3, 3]) / coef(fit)[[3]]
  pivots <- vapply(refits, function(fit) log(coef(fit)[[3]] / coef(fit_a)[[3]]) / error(fit), 0)
  expect_close(
    confint(fit_a, "shape", 0.9, "bootstrap-t", reps = 99, seed = 4),
    coef(fit_a)[[3]] * exp(-quantile(pivots, c(0.95, 0.05)) * error(fit_a))
  )
})

test_that("a studentised bound is NA where a limit has cut off its tail", {
  for (limit in c(2.5, 2.9)) {
    capped <- ignoring_bounds(update(fit_a, upper = c(shape = limit)))
    found <- expect_warned(
      confint(capped, "shape", method = "bootstrap-t"), "accelife_at_bound", "studentised"
    )
    expect_identical(c(found), c(NA, limit))
  }
})

test_that("a study's two bootstraps share their refits without changing each other", {
  run <- function(interval) {
    design <- alt_design(data.frame(temp = c(85, 125)), 6)
    table <- summary(alt_study(fit_a, design, 20, interval = interval, boot_reps = 39, seed = 1))
    table$length
  }
  expect_identical(run(c("bootstrap", "bootstrap-t")), c(run("bootstrap"), run("bootstrap-t")))
})

test_that("the summary of a small test says what to ask for", {
  advice <- "ask for `interval = \"calibrated\"`"
  expect_match(printed(summary(fit_a)), advice, fixed = TRUE)
  expect_match(
    printed(summary(fit_a, interval = "calibrated")), "calibrated bounds (2,000", fixed = TRUE
  )
  large <- alt_fit(time ~ 1, cbind(data_g, count = 10), "weibull", weights = count)
  quiet <- list(
    summary(large), summary(fit_a, interval = "calibrated"),
    summary(update(fit_a, method = "lse"), reps = 9)
  )
  for (one in quiet) expect_null(one$advice)
})

# Seeded random tests. A failure names its seed, which is all that is needed to repeat it.

# Families and methods take turns, so 42 seeds in a row cover every pair.
random_case <- function(seed, sizes) {
  withr::local_seed(seed)
  dist <- all_dists[seed %% length(all_dists) + 1]
  law <- sample(c("1", "power(s)", "s", if (dist != "expgompertz") "linear(s)"), 1)
  levels <- data.frame(s = rep(c(1, 2, 4), sample(sizes, 3, replace = TRUE)))
  data <- draw_lives(~ power(s), levels, dist, true_coef(dist))
  data <- switch(sample(3, 1),
    censor_at(data, Inf),
    censor_randomly(data),
    censor_at(data, quantile(data$time, 0.9))
  )
  data$time <- data$time * 10^runif(1, -9, 9)
  formula <- reformulate(law, formula_s[[2]])
  list(formula = formula, data = data, dist = dist, method = all_methods[seed %% 6 + 1])
}

test_that("no default fit is worse than a search in plain R", {
  for (seed in 1:42) {
    verdict <- do.call(judge_fit, c(random_case(seed, 8:25), starts = 2))
    expect_true(verdict %in% right_verdicts, info = paste("seed", seed, verdict))
  }
})

test_that("a hard sample gives a sound fit or a classed refusal", {
  outcomes <- vapply(1:630, function(seed) hard_outcome(hard_case(seed)), "")
  expect_identical(which(!outcomes %in% sound_outcomes), integer())
  expect_gt(sum(startsWith(outcomes, "fit")), 200)
  expect_lt(sum(outcomes == "not converged"), 4)
})

test_that("a cross of any features ends at the optimum or in a true refusal, with sound bounds", {
  cases <- Filter(function(case) burdens_of(case) < 2, lapply(1:50, cross_case))
  outcomes <- lapply(cases, cross_outcome)
  expect_identical(setdiff(unlist(outcomes), c(sound_crosses, rare_crosses)), character())
  expect_gt(sum(unlist(outcomes) == "optimum"), 15)
  verdicts <- vapply(cases[1:12], predictions_verdict, "")
  expect_identical(setdiff(verdicts, "no estimate"), "agree")
})

test_that("the search of a cross finds a fit that stopped short, and an optimum that was denied", {
  case <- list(
    traits = list(family = "weibull", method = "mle"), fun = "alt_fit",
    arguments = list(formula = formula_s, data = life_test("weibull"), dist = "weibull"),
    nominal = true_coef("weibull")
  )
  best <- coef(fit_cross(case))
  held <- case
  held$arguments$fixed <- best[2] + 0.1
  expect_identical(searched_verdict(fit_cross(held), case), "beaten")
  expect_identical(searched_refusal(case), "refused, but there is an optimum")
})

test_that("no fit has a higher likelihood than the likelihood's, or than a freer model's", {
  for (seed in 101:142) {
    case <- random_case(seed, 25:40)
    loglik <- function(...) {
      fit <- ignoring_bounds(alt_fit(case$formula, case$data, case$dist, ...))
      as.numeric(logLik(fit))
    }
    last <- tail(true_coef(case$dist), 1)
    rivals <- c(loglik(case$method), if (!names(last) %in% c("b", "c")) loglik(fixed = last))
    expect_lte(max(rivals), loglik() + 1e-7, label = paste("seed", seed))
  }
})

test_that("predictions agree with each other", {
  p <- c(1e-9, 0.05, 0.5, 0.999)
  for (seed in 201:242) {
    fit <- ignoring_bounds(do.call(alt_fit, random_case(seed, 25:40)))
    at <- function(...) predict(fit, data.frame(s = 3), interval = "none", ...)$estimate
    info <- paste("seed", seed)
    times <- at(p = p)
    expect_close(at("cdf", times = times), p, 1e-8, info)
    expect_close(at("cumhaz", times = times), -log1p(-p), 1e-8, info)
    hazard <- at("hazard", times = times)
    expect_close(at("density", times = times), hazard * (1 - p), 1e-8, info)
  }
})

test_that("every family and method recovers the truth from a large test", {
  levels <- data.frame(s = rep(c(1, 2, 4), each = 500))
  use <- data.frame(s = c(1, 4))
  for (dist in all_dists) {
    # Lives at evenly spread probabilities leave no sampling error to allow for.
    life <- plain_quantile(plain_model(formula_s, levels, dist), true_coef(dist), 1:500 / 501)
    data <- censor_at(cbind(levels, time = life), quantile(life, 0.9))
    medians <- plain_quantile(plain_model(formula_s, use, dist), true_coef(dist), 0.5)
    for (method in all_methods) {
      fit <- alt_fit(formula_s, data, dist, method)
      found <- c(coef(fit)[["c"]], predict(fit, use, interval = "none")$estimate)
      expect_close(found, c(1.2, medians), 0.02, paste(dist, method))
    }
  }
})

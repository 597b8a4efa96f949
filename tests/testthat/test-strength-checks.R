lives <- split(steel$time, steel$stress_amplitude)[c("35.5", "35")]
estimate <- function(...) stress_strength(lives[[1]], lives[[2]], ...)
distance <- function(...) unname(suppressWarnings(ks.test(..., exact = FALSE))$statistic)

test_that("samples with their own fits have the closed-form likelihood and distances", {
  fit <- estimate("lognormal")
  logs <- lapply(lives, log)
  spread <- function(x) sqrt(mean((x - mean(x))^2))
  loglik <- sum(vapply(logs, function(x) sum(dnorm(x, mean(x), spread(x), log = TRUE) - x), 0))
  expect_close(c(logLik(fit), AIC(fit), BIC(fit)), c(loglik, c(8, 4 * log(40)) - 2 * loglik))
  expected <- vapply(logs, function(x) distance(x, pnorm, mean(x), spread(x)), 0)
  ks <- alt_ks(fit, reps = 0)
  expect_identical(ks$sample, c("strength", "stress"))
  expect_close(ks$statistic, expected)
  gof <- alt_gof(fit, reps = 99)
  expect_identical(gof$sample, rep(c("strength", "stress"), each = 3))
  expect_close(gof$statistic[gof$test == "ks"], expected)
})

test_that("samples with a common b are checked as one fit, whether or not it was plugged in", {
  fit <- estimate("gompertz")
  with(as.list(coef(fit)), {
    log_density <- function(t, a) log(a) + b * t - a / b * expm1(b * t)
    expect_close(logLik(fit), sum(log_density(lives[[1]], a1), log_density(lives[[2]], a2)))
    u <- Map(function(t, a) -expm1(-a / b * expm1(b * t)), lives, c(a1, a2))
    expect_close(alt_ks(fit, 0)$statistic, vapply(u, distance, 0, punif))
    expect_close(alt_gof(fit, 0)$statistic[1], distance(unlist(u), punif))
  })
  expect_identical(names(alt_ks(fit, 0))[1:2], c("sample", "n"))
  expect_identical(alt_ks(fit, 0)$sample, c("strength", "stress"))
  expect_lt(max(alt_gof(fit)$p_boot), 0.01)
  for (other in list(estimate("gompertz", "plug-in"), estimate("gompertz", method = "bayes"))) {
    expect_identical(alt_gof(other, 99), alt_gof(fit, 99))
    expect_identical(logLik(other), logLik(fit))
  }
  expect_identical(attr(logLik(fit), "df"), 3L)
  expect_identical(attr(logLik(estimate("gompertz", b = 0.002)), "df"), 2L)
})

test_that("only samples are checked", {
  known <- alt_model(~1, "exponential", c(a = 0.01))
  expect_identical(alt_ks(stress_strength(known, lives[[2]], "weibull"), 0)$sample, "stress")
  for (check in c(logLik, alt_ks, alt_gof)) {
    expect_bad_input(check(stress_strength(known, known)), "not fitted to samples")
  }
  expect_bad_input(alt_ks(estimate("weibull"), replicates = 9), "`replicates`")
  inspected <- survival::Surv(1:5, 2:6, type = "interval2")
  expect_bad_input(alt_gof(stress_strength(inspected, 1:5, "weibull")), "interval censoring")
})

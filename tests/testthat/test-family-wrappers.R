# alt_limited() and alt_shifted().

levels_design <- function(n, end) alt_design(data.frame(s = c(1, 2, 4)), n, censor_time(end))
weibull_cdf <- function(t, eta, x) pweibull(t, x[["shape"]], 1 / eta)
chen_cdf <- function(t, eta, x) -expm1(-eta * expm1(t^x[["k"]]))
limited_cdf <- function(cdf) function(t, eta, x) x[["fraction"]] * cdf(t, eta, x)
shifted_cdf <- function(cdf) function(t, eta, x) cdf(pmax(t - x[["threshold"]], 0), eta, x)

wrapped_cases <- list(
  list(alt_limited("weibull"), limited_cdf(weibull_cdf), c(shape = 2.5, fraction = 0.7)),
  list(alt_shifted("weibull"), shifted_cdf(weibull_cdf), c(shape = 3, threshold = 1.5)),
  list(alt_limited(paper_family("chen")), limited_cdf(chen_cdf), c(k = 0.8, fraction = 0.7)),
  list(alt_shifted(paper_family("chen")), shifted_cdf(chen_cdf), c(k = 3, threshold = 0.5)),
  list(
    alt_limited(alt_shifted("weibull")), limited_cdf(shifted_cdf(weibull_cdf)),
    c(shape = 3, threshold = 1.5, fraction = 0.8)
  )
)

test_that("wrapped families follow their definitions, with exact derivatives and a true maximum", {
  for (case in wrapped_cases) {
    for (acts_on in c("rate", "time")) {
      info <- paste(case[[1]]$name, acts_on)
      truth <- c(a = 0.25, c = 0.6, case[[3]])
      model <- alt_model(~ power(s), case[[1]], truth, acts_on)
      times <- c(0.4, 1.6, 3)
      cdf <- predict(model, data.frame(s = 1), "cdf", times = times)$estimate
      expect_close(cdf, case[[2]](times, 0.25, truth), 1e-11, info)
      median <- predict(model, data.frame(s = 1))$estimate
      expect_close(case[[2]](median, 0.25, truth), 0.5, 1e-10, info)

      data <- simulate(model, design = levels_design(50, 5), seed = 3)
      fit <- alt_fit(formula_s, data, case[[1]], acts_on = acts_on)
      objective <- formula_objective(function(...) -log1p(-case[[2]](...)), data, acts_on)
      expect_exact_jets(fit, objective, truth, info)
      best <- suppressWarnings(optim(truth, objective, control = list(reltol = 1e-12, maxit = 5e3)))
      expect_close(fit$objective, best$value, 1e-5, info, floor = 1)
    }
  }
})

test_that("a fraction of 1 or a threshold of 0 gives the plain fit, for every family and method", {
  for_each_fit(function(dist, method, info) {
    fit <- function(...) ignoring_bounds(alt_fit(formula_s, life_test(dist), ..., method = method))
    plain <- coef(fit(dist))
    expect_close(coef(fit(alt_limited(dist), fixed = c(fraction = 1))), c(plain, 1), 1e-6, info)
    expect_close(coef(fit(alt_shifted(dist), fixed = c(threshold = 0))), c(plain, 0), 1e-6, info)
  })
})

test_that("a known threshold is a shift of the data", {
  shifted <- alt_fit(time ~ 1, data_g, alt_shifted("lognormal"), fixed = c(threshold = 10))
  logs <- log(data_g$time - 10)
  expect_close(coef(shifted), c(exp(-mean(logs)), sqrt(mean((logs - mean(logs))^2)), 10))
})

test_that("the fraction is the share that failed, once the rest have long outlived them", {
  data <- rbind(transform(data_g, status = 1), data.frame(time = rep(1e4, 30), status = 0))
  fit <- alt_fit(Surv(time, status) ~ 1, data, alt_limited("weibull"))
  expect_close(coef(fit), c(coef(alt_fit(time ~ 1, data_g, "weibull")), 0.25))
  expect_close(vcov(fit)["fraction", "fraction"], 0.25 * 0.75 / 40)
  expect_identical(predict(fit, p = 0.3, interval = "none")$estimate, Inf)
  expect_identical(predict(fit, type = "mean", interval = "none")$estimate, Inf)
  expect_close(predict(fit, type = "reliability", times = 1e9)$estimate, 0.75)

  # The plain family is on the edge of the limited one, which halves the p-value.
  plain <- alt_fit(Surv(time, status) ~ 1, data, "weibull")
  ratio <- 2 * (fit$loglik - plain$loglik)
  expect_close(anova(plain, fit)$p_value, pchisq(ratio, 1, lower.tail = FALSE) / 2)
})

test_that("each says when its best fit is at an edge", {
  at_bound <- function(dist, pattern) {
    expect_warned(alt_fit(time ~ 1, data_g, dist), "accelife_at_bound", pattern)
  }
  at_bound(alt_limited("weibull"), "`fraction` is on its upper bound, 1.*`alt_limited\\(\\)` out")
  at_bound(alt_shifted("lognormal"), "`threshold` is on its lower bound, 0")

  steep <- data.frame(time = 5 + qweibull(ppoints(20), 0.6))
  expect_no_estimate(alt_fit(time ~ 1, steep, alt_shifted("weibull")), "first failure.*\"mps\"")
  spacings <- function(x) {
    -sum(log(diff(c(0, pweibull(steep$time - x[3], x[2], 1 / x[1]), 1))))
  }
  best <- suppressWarnings(optim(c(1, 0.6, 4.99), spacings, control = list(reltol = 1e-14)))
  expect_close(coef(alt_fit(time ~ 1, steep, alt_shifted("weibull"), "mps")), best$par, 1e-4)
})

test_that("a hazard that dies away does not flatten its plot", {
  skip_if_not_installed("ggplot2")
  data <- rbind(transform(data_g, status = 1), data.frame(time = rep(300, 30), status = 0))
  fit <- alt_fit(Surv(time, status) ~ 1, data, alt_limited("weibull"))
  limits <- plot(fit, "hazard")$coordinates$limits$y
  expect_lt(log10(limits[2] / limits[1]), 7)
})

test_that("a wrapper takes a family once", {
  expect_bad_input(alt_limited(), "`dist`")
  expect_bad_input(alt_shifted("cauchy"), "`dist`")
  expect_bad_input(alt_limited(alt_shifted(alt_limited("gamma"))), "`fraction` already")
})

test_that("expected information is the mean of the observed", {
  for (case in wrapped_cases[1:2]) {
    truth <- c(a = 0.25, c = 0.6, replace(case[[3]], "shape", 6))
    model <- alt_model(~ power(s), case[[1]], truth)
    design <- levels_design(3e4, 5)
    fit <- alt_fit(formula_s, simulate(model, design = design, seed = 1), case[[1]], fixed = truth)
    observed <- attr(alt_objective(fit), "hessian")(truth)
    expect_same_matrix(alt_information(model, design), observed, 0.03)
  }
})

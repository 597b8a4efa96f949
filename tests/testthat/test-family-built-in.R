# The built-in families that run on tapes.

curve_at <- function(dist, coef, type, times) {
  predict(alt_model(~1, dist, coef), type = type, times = times)$estimate
}

# `exact` has `time`, `cdf`, `reliability` and `density`.
expect_tails <- function(dist, coef, exact) {
  info <- paste(dist, toString(coef))
  exact <- exact[exact$time > 1e-300 & pmin(exact$cdf, exact$reliability) > 1e-290, ]
  for (type in c("cdf", "reliability", "density")) {
    expect_close(curve_at(dist, coef, type, exact$time), exact[[type]], 1e-9, info)
  }
  early <- exact[exact$cdf < 0.999, ]
  expect_close(predict(alt_model(~1, dist, coef), p = early$cdf)$estimate, early$time, 1e-9, info)
}

shares <- c(1e-250, 1e-60, 1e-12, 1e-3, 0.2, 0.45)
gamma_points <- function(shape) c(qgamma(shares, shape), qgamma(shares, shape, lower.tail = FALSE))

test_that("the gamma is base R's in both tails", {
  for (shape in c(0.01, 0.5, 1, 3, 17.5, 99, 101, 1e4, 1e7)) {
    time <- gamma_points(shape) / 2
    expect_tails("gamma", c(a = 2, shape = shape), data.frame(
      time, cdf = pgamma(time, shape, 2), reliability = pgamma(time, shape, 2, lower.tail = FALSE),
      density = dgamma(time, shape, 2)
    ))
  }
})

test_that("the generalised gamma is base R's in both tails, and the lognormal at q = 0", {
  for (q in c(-4, -1, -0.11, -0.09, -1e-3, 1e-3, 0.09, 0.11, 0.6, 1, 4)) {
    x <- gamma_points(1 / q^2)
    x <- x[x > 1e-250]
    time <- (x * q^2)^(0.5 / q) / 2
    expect_tails("gengamma", c(a = 2, sigma = 0.5, q = q), data.frame(
      time, cdf = pgamma(x, 1 / q^2, lower.tail = q > 0),
      reliability = pgamma(x, 1 / q^2, lower.tail = q < 0),
      density = dgamma(x, 1 / q^2) * x * abs(q) / (0.5 * time)
    ))
  }
  z <- c(-33, -8, -1, 0, 0.3, 5, 33)
  for (q in c(0, 1e-15, -1e-200)) {
    expect_tails("gengamma", c(a = 1, sigma = 0.5, q = q), data.frame(
      time = exp(z / 2), cdf = pnorm(z), reliability = pnorm(-z),
      density = dlnorm(exp(z / 2), 0, 0.5)
    ))
  }
})

test_that("the Birnbaum-Saunders and the normal are base R's in both tails", {
  z <- c(-35, -12, -3, -0.1, 0, 1, 8, 35)
  tails <- data.frame(cdf = pnorm(z), reliability = pnorm(-z))
  for (shape in c(0.01, 0.5, 20)) {
    root <- exp(asinh(shape * z / 2))
    density <- dnorm(z) * (root + 1 / root) / (shape * root^2)
    expect_tails("birnbaum", c(a = 2, shape = shape), cbind(tails, time = root^2 / 2, density))
  }
  expect_tails("normal", c(a = 0.01, sigma = 2), cbind(tails, time = 100 + 2 * z,
    density = dnorm(z) / 2
  ))
})

test_that("the inverse Gaussian is Rmpfr's in both tails", {
  exact <- read_fixture("inverse_gaussian")
  for (rows in split(exact, exact$shape)) {
    expect_tails("invgauss", c(a = 1, shape = rows$shape[1]), rows)
  }
})

taped_shapes <- list(
  gamma = c(shape = 2.5), gengamma = c(sigma = 0.5, q = 0.6), birnbaum = c(shape = 0.5),
  invgauss = c(shape = 3), normal = c(sigma = 0.15)
)

test_that("their means have closed forms", {
  means <- c(
    gamma = 2.5, gengamma = 0.36^(0.5 / 0.6) * gamma(1 / 0.36 + 0.5 / 0.6) / gamma(1 / 0.36),
    birnbaum = 1 + 0.5^2 / 2, invgauss = 1, normal = 1
  )
  for (dist in names(means)) {
    model <- alt_model(~1, dist, c(a = 0.25, taped_shapes[[dist]]))
    expect_close(predict(model, type = "mean")$estimate, 4 * means[[dist]], 1e-9, dist)
  }
})

test_that("their fits are maxima of base R's likelihood, with exact derivatives", {
  for (dist in names(taped_shapes)) {
    truth <- c(a = 0.25, c = 1.2, taped_shapes[[dist]])
    design <- alt_design(data.frame(s = c(1, 2, 4)), 30, censor_failures(25))
    data <- simulate(alt_model(~ power(s), dist, truth), design = design, seed = 3)
    fit <- alt_fit(formula_s, data, dist)
    objective <- formula_objective(base_cumhaz(dist), data, fit$acts_on)
    expect_exact_jets(fit, objective, coef(fit) * 1.01, dist)
    best <- suppressWarnings(optim(truth, objective, control = list(reltol = 1e-12, maxit = 5000)))
    expect_close(fit$objective, best$value, 1e-6, dist, floor = 1)
    for (method in all_methods[-1]) {
      other <- coef(alt_fit(formula_s, data, dist, method))
      expect_lt(max(abs(other - truth) / sqrt(diag(vcov(fit)))), 5)
    }
  }
})

test_that("complete samples give the textbook estimates", {
  x <- data_g$time
  expect_close(
    coef(alt_fit(time ~ 1, data_g, "invgauss")), c(1 / mean(x), 1 / (mean(x) * mean(1 / x) - 1))
  )
  normal <- expect_warned(alt_fit(time ~ 1, data_g, "normal"), "accelife_suspect_input", "below 0")
  expect_close(coef(normal), c(1 / mean(x), sqrt(mean((x - mean(x))^2))))
  shape <- coef(alt_fit(time ~ 1, data_g, "gamma"))[["shape"]]
  expect_close(log(shape) - digamma(shape), log(mean(x)) - mean(log(x)))
})

test_that("the generalised gamma holds the Weibull and the lognormal", {
  data <- life_test("weibull")
  for (q in 0:1) {
    peer <- survreg_fit(Surv(time, status) ~ log(s), data, c("lognormal", "weibull")[q + 1])
    expect_close(logLik(alt_fit(formula_s, data, "gengamma", fixed = c(q = q))), peer$loglik, 1e-9)
  }
  fits <- lapply(c("lognormal", "gengamma"), alt_fit, formula = formula_s, data = data)
  ratio <- 2 * (fits[[2]]$loglik - fits[[1]]$loglik)
  expect_close(anova(fits[[1]], fits[[2]])$p_value, pchisq(ratio, 1, lower.tail = FALSE))
})

test_that("each says when its best fit is at an edge", {
  for (dist in names(taped_shapes)) {
    expect_no_estimate(alt_fit(time ~ 1, data.frame(time = rep(3, 6)), dist), info = dist)
  }
  # As q grows, the generalised gamma becomes a power of the time with a last life.
  expect_no_estimate(alt_fit(time ~ 1, data.frame(time = sqrt(1:12)), "gengamma"), "`q`|`sigma`")
  expect_warned(alt_fit(formula_a, data_a, "gengamma"), "accelife_at_bound", "limit of the family")
})

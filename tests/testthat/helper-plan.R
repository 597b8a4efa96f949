# Partially accelerated Gompertz tests, whose plans were computed independently at 30 digits.
palt_coef <- c(a = 0.05, b = 0.5, accel = 2)
shared_palt <- function(coef = palt_coef) alt_model(~ accelerated(x), "gompertz", coef)
stepped_palt <- function(coef = palt_coef) alt_model(~ accelerated(after = 2), "gompertz", coef)

# A Weibull life of about 100,000 hours at 40 C.
heated_model <- function() {
  alt_model(~ arrhenius(temp, "C"), "weibull", coef = c(a = 3e5, c = 0.65, shape = 2.8))
}

# The inverse of an information matrix whose coefficients differ widely in size.
scaled_inverse <- function(information) {
  size <- sqrt(diag(information))
  solve(stats::cov2cor(information)) / outer(size, size)
}

# A capacitor that is tested with heat and voltage, and the same with an interaction.
volt_coef <- c(a = 800, c_temp = 0.65, c_volt = 2.5, shape = 2)
volt_use <- data.frame(temp = 40, volt = 4)
volt_range <- list(temp = c(50, 150), volt = c(5, 10))
volt_model <- function() alt_model(~ arrhenius(temp, "C") + power(volt), "weibull", volt_coef)
volt_plan <- function(n = 100, censoring = censor_time(2000), ..., model = volt_model(),
                      use = volt_use, range = volt_range) {
  alt_plan(model, n, censoring, ..., use = use, range = range)
}
volt_columns <- function(stress) {
  cbind(-1 / (8.617333262e-5 * (stress$temp + 273.15)), log(stress$volt))
}

# A Weibull test that stops at `end`, in plain R. `coef` has `a`, the slopes of the columns that
# `rate` makes of some stresses, `shape`, and the slopes of those from `shape`. The score of the log
# hazard is u + (1 + z) v, where z is the log cumulative hazard.
plain_weibull_test <- function(coef, end, rate, shape = function(stress) NULL, free = TRUE) {
  parts <- function(stress) {
    x <- cbind(1, rate(stress))
    y <- cbind(rep(1, nrow(x)), shape(stress))
    firsts <- c(1, ncol(x) + 1)
    link <- replace(coef, firsts, log(coef[firsts]))
    k <- c(exp(y %*% link[-seq_len(ncol(x))]))
    sizes <- replace(1 + 0 * coef, firsts, coef[firsts])
    scaled <- function(m) t(t(m) / sizes)[, free, drop = FALSE]
    list(
      u = scaled(cbind(k * x, 0 * y)), v = scaled(cbind(0 * x, y)), k = k,
      z = k * (c(x %*% link[seq_len(ncol(x))]) + log(end))
    )
  }
  # Simpson's rule, over the 24 units of z below its last value.
  moments <- function(last) {
    z <- outer(pmin(last, 3.5), seq(-24, 0, 0.025), `+`)
    density <- exp(z - exp(z))
    weights <- c(1, rep_len(c(4, 2), 959), 1) * 0.025 / 3
    lapply(0:2, function(power) c(((1 + z)^power * density) %*% weights))
  }
  list(
    # A row for each stress, with the entries of one unit's information.
    units = function(stress) {
      at <- parts(stress)
      f <- moments(at$z)
      i <- seq_len(ncol(at$u))
      pairs <- function(a, b) a[, rep(i, length(i)), drop = FALSE] * b[, rep(i, each = length(i))]
      f[[1]] * pairs(at$u, at$u) + f[[2]] * (pairs(at$u, at$v) + pairs(at$v, at$u)) +
        f[[3]] * pairs(at$v, at$v)
    },
    # Of the log quantile.
    gradient = function(use, p = 0.1) {
      at <- parts(use)
      -c(at$u + log(-log1p(-p)) * at$v) / at$k
    },
    failing = function(stress) -expm1(-exp(parts(stress)$z))
  )
}

# The covariance of the estimates from units at some stresses.
plain_covariance <- function(test, stress, units) {
  total <- colSums(test$units(stress) * units)
  scaled_inverse(matrix(total, sqrt(length(total))))
}

plain_variance <- function(test, stress, units, use = volt_use, p = 0.1) {
  gradient <- test$gradient(use, p)
  c(gradient %*% plain_covariance(test, stress, units) %*% gradient)
}

# The plan's value is right, and no design on a grid beats it. By the equivalence theorem, none has
# a criterion (for D, its root) below the plan's over the greatest sensitivity on the grid.
expect_best_plan <- function(plan, test, range, side, info = NULL) {
  n <- sum(plan$n)
  covariance <- plain_covariance(test, plan$stress, n * plan$levels$proportion)
  targets <- switch(plan$criterion,
    quantile = test$gradient(plan$use, plan$p), A = diag(nrow(covariance))
  )
  if (is.null(targets)) {
    value <- det(cov2cor(covariance)) * prod(diag(covariance))
    pull <- covariance / nrow(covariance)
  } else {
    value <- sum(targets * (covariance %*% targets))
    pull <- tcrossprod(covariance %*% targets) / value
  }
  expect_close(plan$value, value, 1e-6, info)
  grid <- expand.grid(lapply(range, function(x) unique(seq(min(x), max(x), length.out = side))))
  expect_close(max(n * test$units(rbind(grid, plan$stress)) %*% c(pull)), 1, 1e-4, info)
}

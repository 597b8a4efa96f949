# Degradation in plain R: simulated readings, their likelihood, and the lives that they give.

all_processes <- c("destructive", "path", "wiener", "gamma")

wear_coef <- function(process) {
  coef <- c(a = 0.02, c = 1.5, initial = 10, power = 0.7, sigma = 0.2, sd_unit = 0.3)
  if (process == "path") coef else coef[-6]
}

# `n` units at each stress `s`, each read at `times`; in a destructive test, `n` at each time.
wear_test <- function(process, n = 5, coef = wear_coef(process), sign = -1, seed = 1,
                      times = c(0, 5, 12, 25, 40), s = c(1, 2, 4), rate = power_rate) {
  withr::local_seed(seed)
  data <- expand.grid(t = times, id = seq_len(n), s = s)
  first <- data$t == times[1]
  data$id <- if (process == "destructive") seq_along(first) else cumsum(first)
  effect <- if (process == "path") rnorm(max(data$id), sd = coef[["sd_unit"]])[data$id] else 0
  wear <- (rate(coef, data$s) * exp(effect) * data$t)^coef[["power"]]
  step <- ifelse(first, wear, c(0, diff(wear)))
  sigma <- coef[["sigma"]]
  moved <- switch(process,
    wiener = ave(rnorm(length(step), step, sigma * sqrt(step)), data$id, FUN = cumsum),
    gamma = ave(rgamma(length(step), step / sigma^2, scale = sigma^2), data$id, FUN = cumsum),
    wear + rnorm(length(wear), sd = sigma)
  )
  data$y <- coef[["initial"]] + sign * moved
  data
}

power_rate <- function(coef, s) coef[["a"]] * s^coef[["c"]]

# The call holds its data, so update() finds them from anywhere.
fit_wear <- function(process, data = wear_test(process), formula = y ~ power(s), threshold = 7,
                     ...) {
  do.call(alt_degradation, list(
    formula, data, quote(t), threshold, process, if (process != "destructive") quote(id), ...
  ))
}

# Minus the log-likelihood of rows in order of unit and time, as a function of the coefficients.
plain_wear_objective <- function(process, data, sign = -1, rate = power_rate) {
  first <- !duplicated(data$id)
  function(coef) {
    sigma <- coef[["sigma"]]
    moved <- sign * (data$y - coef[["initial"]])
    wear <- (rate(coef, data$s) * data$t)^coef[["power"]]
    if (process == "path") {
      z <- seq(-9, 9, by = 0.005)
      paths <- outer(wear, exp(coef[["power"]] * coef[["sd_unit"]] * z))
      given <- t(rowsum(dnorm(moved, paths, sigma, log = TRUE), data$id)) + dnorm(z, log = TRUE)
      top <- apply(given, 2, max)
      return(-sum(top + log(0.005 * rowSums(exp(t(given) - top)))))
    }
    step <- ifelse(first, wear, c(0, diff(wear)))[data$t > 0]
    change <- ifelse(first, moved, c(0, diff(moved)))[data$t > 0]
    -sum(switch(process,
      destructive = dnorm(moved, wear, sigma, log = TRUE),
      wiener = dnorm(change, step, sigma * sqrt(step), log = TRUE),
      gamma = dgamma(change, step / sigma^2, scale = sigma^2, log = TRUE)
    ))
  }
}

# The share failed once eta t has reached `age`.
plain_wear_cdf <- function(process, coef, age, threshold = 7) {
  distance <- abs(threshold - coef[["initial"]])
  wear <- age^coef[["power"]]
  sigma <- coef[["sigma"]]
  switch(process,
    destructive = pnorm(wear, distance, sigma),
    path = plnorm(age, log(distance) / coef[["power"]], coef[["sd_unit"]]),
    wiener = pnorm(wear, distance, sigma * sqrt(wear)) +
      exp(2 * distance / sigma^2 + pnorm(-wear, distance, sigma * sqrt(wear), log.p = TRUE)),
    gamma = pgamma(distance, wear / sigma^2, scale = sigma^2, lower.tail = FALSE)
  )
}

plain_wear_quantile <- function(process, coef, s, p = 0.1, threshold = 7) {
  miss <- function(x) plain_wear_cdf(process, coef, exp(x), threshold) - p
  exp(uniroot(miss, c(-40, 40), tol = 1e-13)$root) / power_rate(coef, s)
}

# The names of a fit's coefficients that are estimated.
free_names <- function(fit) names(coef(fit))[diag(vcov(fit)) > 0]

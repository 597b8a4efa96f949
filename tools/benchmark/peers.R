# The estimators as the papers compute them: optim's Nelder-Mead on objectives in plain R.

# The cumulative hazard and the log hazard where the rate is 1.
plain_gompertz <- list(cumhaz = function(t, b) expm1(b * t) / b, log_hazard = function(t, b) b * t)
plain_chen <- list(
  cumhaz = function(t, k) expm1(t^k), log_hazard = function(t, k) log(k) + (k - 1) * log(t) + t^k
)

# `data` has `s` and `time`, sorted by time within equal levels of `s`.
plain_objectives <- function(data, law = "power", family = plain_gompertz) {
  s <- data$s
  time <- data$time
  levels <- length(unique(s))
  n <- length(time) / levels
  rank <- rep(seq_len(n), levels)
  rate <- if (law == "power") function(x) x[1] * s^x[2] else function(x) x[1] + x[2] * s
  cumhaz <- function(x) rate(x) * family$cumhaz(time, x[3])
  guarded <- function(f) function(x) if (x[3] <= 0 || any(rate(x) <= 0)) 1e10 else f(x)
  lapply(FUN = guarded, list(
    mle = function(x) sum(cumhaz(x) - log(rate(x)) - family$log_hazard(time, x[3])),
    lse = function(x) sum((1 - exp(-cumhaz(x)) - rank / (n + 1))^2),
    mps = function(x) -sum(log(diff(rbind(0, matrix(1 - exp(-cumhaz(x)), n), 1)))),
    cvm = function(x) sum((1 - exp(-cumhaz(x)) - (rank - 0.5) / n)^2)
  ))
}

# Draws and fits `reps` samples. Starting from the truth flatters the peer.
plain_study <- function(truth, law, n, reps) {
  s <- rep(c(0.5, 0.75, 1), each = n)
  rate <- if (law == "power") truth[1] * s^truth[2] else truth[1] + truth[2] * s
  for (i in seq_len(reps)) {
    time <- log1p(truth[3] * rexp(3 * n) / rate) / truth[3]
    plain_estimates(list(s = s, time = time[order(s, time)]), law, truth)
  }
}

plain_estimates <- function(data, law, start, ...) {
  vapply(plain_objectives(data, law, ...), function(f) optim(start, f)$par, start)
}

# Du and Gui's Algorithm 1 for the SMPoG under a power law: the least objective at each alpha.
plain_grid <- function(data, alphas, start) {
  s <- data$s
  time <- data$time
  vapply(alphas, function(alpha) {
    optim(start, function(x) {
      if (x[1] <= 0 || x[3] <= 0) {
        return(1e10)
      }
      rate <- x[1] * s^x[2]
      g <- 1 - exp(-rate / x[3] * expm1(x[3] * time))
      density <- pi / 2 * rate * exp(x[3] * time) * (1 - g) * alpha^(g - 1) *
        (1 + g * log(alpha)) * cos(pi / 2 * g * alpha^(g - 1))
      if (all(density > 0)) -sum(log(density)) else 1e10
    })$value
  }, 1)
}

# The slope in `reps` type I censored samples drawn from a survreg fit.
survreg_bootstrap <- function(fit, data, end, reps) {
  scale <- exp(predict(fit, type = "lp"))
  replicate(reps, {
    life <- rweibull(nrow(data), 1 / fit$scale, scale)
    data$time <- pmin(life, end)
    data$status <- life <= end
    -coef(survival::survreg(survival::Surv(time, status) ~ log(s), data))[[2]]
  })
}

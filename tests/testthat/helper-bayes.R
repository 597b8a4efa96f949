# Posteriors in plain R, and simulation-based calibration. Scripts in tools/ source this file too.

bayes_fit <- function(formula, data, dist, prior = NULL, ..., draws = 4000, seed = 1) {
  do.call(accelife::alt_fit, list(
    formula, data, dist, "bayes", prior = prior, ...,
    control = accelife::alt_control(draws = draws, seed = seed)
  ))
}

draws_of <- function(fit) as.data.frame(fit)[names(coef(fit))]

# Only two units failed, at one temperature.
two_failures <- data.frame(
  temp = 125, time = c(610, 890, 1000), status = c(1, 1, 0), count = c(1, 1, 28)
)
rough_priors <- list(c ~ between(0.6, 0.9), shape ~ between(1, 3))

# The posterior on the midpoints of a grid. `axes` has each variable's range, and `log_density`
# takes a data frame of them. The result has the points and their `weight`.
grid_posterior <- function(log_density, axes, size = 150) {
  grid <- expand.grid(lapply(axes, function(ends) ends[1] + diff(ends) * (1:size - 0.5) / size))
  height <- log_density(grid)
  grid$weight <- proportions(exp(height - max(height)))
  grid
}

# The log-likelihood at each point of a grid, from functions of a unit's `time` and `s`.
grid_loglik <- function(data, log_hazard, cumhaz) {
  Reduce(`+`, Map(function(time, status, s) {
    (if (status == 1) log_hazard(time, s) else 0) - cumhaz(time, s)
  }, data$time, data$status, data$s))
}

# Simulation-based calibration (Talts and others, 2018) -------------------------------------------

# Each has its `prior`, the same prior as a generator, and its life in closed form. All have the
# rate `a s^c`, with the priors in `rate_priors`.
calibration_cases <- function() {
  list(
    Weibull = list(
      dist = "weibull", prior = shape ~ gamma(8, 4), draw = function() c(shape = rgamma(1, 8, 4)),
      life = function(cumhaz, eta, k) cumhaz^(1 / k) / eta,
      cumhaz = function(t, eta, k) (eta * t)^k,
      hazard = function(t, eta, k) k * eta * (eta * t)^(k - 1)
    ),
    "Gompertz, b near 0" = list(
      dist = "gompertz", prior = b ~ normal(0, 0.3), draw = function() c(b = abs(rnorm(1, 0, 0.3))),
      life = function(cumhaz, eta, k) log1p(k * cumhaz / eta) / k,
      cumhaz = function(t, eta, k) eta * expm1(k * t) / k,
      hazard = function(t, eta, k) eta * exp(k * t)
    ),
    "Chen, as a user's family" = list(
      dist = accelife::alt_family("Chen", ~ eta * (exp(t^k) - 1), start = c(k = 0.5)),
      prior = k ~ beta(6, 3), draw = function() c(k = rbeta(1, 6, 3)),
      life = function(cumhaz, eta, k) log1p(cumhaz / eta)^(1 / k),
      cumhaz = function(t, eta, k) eta * expm1(t^k),
      hazard = function(t, eta, k) eta * k * t^(k - 1) * exp(t^k)
    )
  )
}
rate_priors <- list(a ~ lognormal(-1, 0.5), c ~ normal(1, 0.4))

# Draws coefficients from the prior and a test of 12 units from them, and ranks the truth among 99
# of the fit's draws. The prior itself would rank each coefficient evenly, but not the likelihood.
calibration_ranks <- function(case, tests, prior = c(rate_priors, case$prior)) {
  s <- rep(c(1, 2, 4), each = 4)
  t(vapply(seq_len(tests), function(seed) {
    set.seed(seed)
    truth <- c(a = rlnorm(1, -1, 0.5), c = rnorm(1, 1, 0.4), case$draw())
    life <- case$life(rexp(12), truth[["a"]] * s^truth[["c"]], truth[[3]])
    data <- data.frame(s = s, time = pmin(life, 2), status = as.numeric(life <= 2))
    fit <- bayes_fit(Surv(time, status) ~ power(s), data, case$dist, prior,
      acts_on = "rate", draws = 1000, seed = seed
    )
    points <- rbind(truth, as.matrix(draws_of(fit))[1:99 * 10, ])
    eta <- function(s) points[, 1] * s^points[, 2]
    points <- cbind(points, loglik = grid_loglik(
      data, function(t, s) log(case$hazard(t, eta(s), points[, 3])),
      function(t, s) case$cumhaz(t, eta(s), points[, 3])
    ))
    rowSums(t(points[-1, ]) < points[1, ])
  }, numeric(4)))
}

# The p-value of each column's being even over 0 to 99.
evenness <- function(ranks, bins = 10) {
  apply(ranks, 2, function(x) chisq.test(tabulate(x %/% (100 / bins) + 1, bins))$p.value)
}

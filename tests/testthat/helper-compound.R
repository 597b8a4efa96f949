# Models with failure modes or batches, and their likelihoods by integrate().

two_modes <- c(seal = "lognormal", wire = "weibull")
mode_coef <- c(
  seal.a = 0.4, seal.c = 0.5, seal.sigma = 0.7, wire.a = 0.15, wire.c = 1.6, wire.shape = 2
)

# A test at the stresses 1, 2 and 4, with `n` units for each of those and each of some `lots`.
compound_test <- function(truth, n, censoring = NULL, lots = NULL, seed = 1) {
  levels <- expand.grid(c(list(s = c(1, 2, 4)), if (!is.null(lots)) list(lot = seq_len(lots))))
  simulate(truth, design = alt_design(levels, n, censoring), seed = seed)
}

modes_truth <- function(sd = NULL) {
  formula <- if (is.null(sd)) ~ power(s) else ~ power(s) + (1 | lot)
  alt_model(formula, two_modes, c(mode_coef, sd_lot = sd))
}

batch_truth <- function(dist = "weibull", sd = 0.5, ...) {
  alt_model(~ power(s) + (1 | lot), dist, c(true_coef(dist), sd_lot = sd), ...)
}

plain_in_batch <- function(model, coef, effect) {
  coef * exp(effect * (names(coef) == "a" | (names(coef) == "b" & model$acts_on == "time")))
}

# Each mode's log tails at some times, for one row of stresses in a batch with this `effect`.
plain_modes <- function(dists, coef, row, acts_on = NULL, steps = NULL, formula = ~ power(s)) {
  prefixes <- if (is.null(names(dists))) "" else paste0(names(dists), ".")
  Map(dists, prefixes, f = function(dist, prefix) {
    model <- plain_model(formula, row, dist, acts_on, steps)
    own <- setNames(coef[paste0(prefix, model$names)], model$names)
    function(time, effect = 0) {
      if (!is.null(steps)) {
        model <- plain_model(formula, row[rep(1, length(time)), ], dist, acts_on, steps)
      }
      plain_life(model, plain_in_batch(model, own, effect), time)
    }
  })
}

plain_survival <- function(modes, time, effect = 0) {
  exp(Reduce(`+`, lapply(modes, function(mode) mode(time, effect)$sf)))
}

# The density of a failure by one of some `causes`.
plain_cause_density <- function(modes, causes, time, effect = 0) {
  hazards <- lapply(modes[causes], function(mode) {
    tails <- mode(time, effect)
    exp(tails$pdf - tails$sf)
  })
  density <- Reduce(`+`, hazards) * plain_survival(modes, time, effect)
  replace(density, is.na(density), 0)
}

plain_integral <- function(f, cuts) {
  part <- function(from, to) integrate(f, from, to, rel.tol = 1e-11, abs.tol = 0)$value
  sum(mapply(part, head(cuts, -1), cuts[-1]))
}

# The log-likelihood of rows with `lower`, `upper` (`Inf` for a survivor), `mode` and `entry`.
plain_modes_loglik <- function(data, dists, coef, ..., effect = 0, kinks = NULL) {
  sum(vapply(seq_len(nrow(data)), function(i) {
    row <- data[i, ]
    modes <- plain_modes(dists, coef, row, ...)
    causes <- if (is.na(row$mode)) names(dists) else row$mode
    density <- function(time) plain_cause_density(modes, causes, time, effect)
    chance <- if (row$upper == Inf) {
      plain_survival(modes, row$lower, effect)
    } else if (row$upper == row$lower) {
      density(row$lower)
    } else {
      plain_integral(density, c(row$lower, kinks[kinks > row$lower & kinks < row$upper], row$upper))
    }
    log(chance) - if (isTRUE(row$entry > 0)) log(plain_survival(modes, row$entry, effect)) else 0
  }, 0))
}

# The logarithm of the mean of exp(f(effect)) over a normal effect, where `f` takes one at a time.
plain_log_mean <- function(f, sd) {
  height <- function(effects) vapply(effects, f, 0) + dnorm(effects, 0, sd, log = TRUE)
  top <- optimize(function(u) max(height(u), -1e300), c(-8, 8) * sd, maximum = TRUE, tol = 1e-6)
  cuts <- top$maximum + sd * c(-12, -1, -0.1, 0, 0.1, 1, 12)
  integrand <- function(u) pmax(exp(height(u) - top$objective), 0, na.rm = TRUE)
  part <- function(from, to) integrate(integrand, from, to, rel.tol = 1e-10, abs.tol = 1e-14)$value
  top$objective + log(sum(mapply(part, head(cuts, -1), cuts[-1])))
}

# The log-likelihood of one batch's rows, as a function of its effect.
plain_batch <- function(formula, rows, dist, coef, ...) {
  problem <- plain_problem(formula, rows, dist, ...)
  function(effect) -problem$objective(plain_in_batch(problem$model, coef, effect))
}

plain_batches_loglik <- function(formula, data, dist, coef, ...) {
  sum(vapply(split(data, data$lot), function(rows) {
    plain_log_mean(plain_batch(formula, rows, dist, coef, ...), coef[["sd_lot"]])
  }, 0))
}

# The objective's derivatives are those of its value.
expect_consistent_jets <- function(fit, at = coef(fit) * 1.03, info = NULL) {
  f <- alt_objective(fit)
  slope <- c(plain_jacobian(function(x) c(f(x)), at, 1e-3 * at)) * at
  expect_close(attr(f, "gradient")(at) * at, slope, 1e-6, info, floor = max(abs(slope)))
  curvature <- plain_jacobian(attr(f, "gradient"), at, 1e-3 * at)
  expect_same_matrix(attr(f, "hessian")(at), curvature, 1e-5, info)
}

# Wald bounds on a prediction come from the differences of that of a model with known coefficients.
expect_delta_method <- function(fit, link, ..., info = NULL) {
  at <- function(coef) {
    model <- alt_model(formula(fit)[-2], family(fit), coef, fit$acts_on)
    link(predict(model, ...)$estimate)
  }
  slope <- c(plain_jacobian(at, coef(fit), 1e-3 * coef(fit)))
  found <- predict(fit, ...)
  width <- abs(link(found$upper) - link(found$lower))
  expect_close(width, 2 * qnorm(0.975) * sqrt(slope %*% vcov(fit) %*% slope), 1e-5, info)
}

# A profile bound's extreme by a penalty on the quantity, from several starts, in plain R.
plain_drop_at <- function(fit, quantity, value, starts = list(coef(fit))) {
  f <- alt_objective(fit)
  penalised <- function(u) c(f(exp(u))) + 1e5 * log(quantity(exp(u)) / value)^2
  ends <- lapply(starts, function(start) nlminb(log(start), penalised)$par)
  min(vapply(ends, penalised, 0)) + c(logLik(fit))
}

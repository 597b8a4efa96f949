# Families as formulas, and the same in plain R. Scripts in tools/ source this file too.

# The compiled families as a user would type them.
typed_family <- function(dist) {
  growth <- quote(eta * (exp(b * t) - 1) / b)
  g <- bquote(1 - exp(-.(growth)))
  as_formula <- function(expression) eval(call("~", expression))
  arguments <- switch(dist,
    gompertz = list(cumhaz = as_formula(growth), start = c(b = 1), lower = c(b = 0)),
    smpog = list(
      cdf = as_formula(bquote(sin(pi / 2 * .(g) * alpha^(.(g) - 1)))), start = c(b = 1, alpha = 1),
      lower = c(b = 0, alpha = exp(-1)), upper = c(alpha = 20)
    ),
    expgompertz = list(
      cdf = as_formula(bquote(.(g)^theta)), start = c(b = 1, theta = 1), lower = c(b = 0)
    ),
    weibull = list(survival = ~ exp(-(eta * t)^shape), start = c(shape = 1)),
    lognormal = list(cdf = ~ pnorm(log(eta * t) / sigma), start = c(sigma = 1)),
    loglogistic = list(cdf = ~ 1 / (1 + (eta * t)^-shape), start = c(shape = 1)),
    exponential = list(cdf = ~ 1 - exp(-eta * t))
  )
  do.call(accelife::alt_family, c(paste("typed", dist), arguments))
}

# Families as papers print them. Beside each are its log survival and log hazard, written by hand
# so that they keep their digits, and a rule for true shapes. `u` is log(eta).
softplus <- function(x) pmax(x, 0) + log1p(exp(-abs(x)))
paper_families <- list(
  chen = list(
    typed = list(cdf = ~ 1 - exp(eta * (1 - exp(t^k))), start = c(k = 0.5)),
    tails = function(t, u, k) {
      list(-exp(u) * expm1(t^k), u + log(k) + (k - 1) * log(t) + t^k)
    },
    shapes = function() c(k = runif(1, 0.3, 1.5))
  ),
  burr = list(
    typed = list(cdf = ~ 1 - (1 + (eta * t)^k)^-m, start = c(k = 1, m = 1)),
    tails = function(t, u, k, m) {
      z <- k * (u + log(t))
      list(-m * softplus(z), log(m * k / t) - softplus(-z))
    },
    shapes = function() c(k = runif(1, 0.7, 4), m = exp(runif(1, -1, 1.5)))
  ),
  lomax = list(
    typed = list(cdf = ~ 1 - (1 + eta * t)^-m, start = c(m = 1)),
    tails = function(t, u, m) list(-m * softplus(u + log(t)), log(m) + u - softplus(u + log(t))),
    shapes = function() c(m = runif(1, 0.7, 4))
  ),
  nadarajah = list(
    typed = list(cdf = ~ 1 - exp(1 - (1 + eta * t)^k), start = c(k = 1)),
    tails = function(t, u, k) {
      z <- softplus(u + log(t))
      list(-expm1(k * z), log(k) + u + (k - 1) * z)
    },
    shapes = function() c(k = exp(runif(1, -1, 1)))
  ),
  lindley = list(
    typed = list(cdf = ~ 1 - (1 + eta * t^k / (eta + 1)) * exp(-eta * t^k), start = c(k = 1)),
    tails = function(t, u, k) {
      x <- exp(u + k * log(t))
      share <- log1p(x / (1 + exp(u)))
      list(share - x, log(k * x / t) + log(exp(u) + x) - softplus(u) - share)
    },
    shapes = function() c(k = runif(1, 0.5, 3))
  ),
  expweibull = list(
    typed = list(cdf = ~ (1 - exp(-(eta * t)^k))^m, start = c(k = 1, m = 1)),
    tails = function(t, u, k, m) {
      z <- k * (u + log(t))
      log_g <- ifelse(z < -40, z, plain_log1mexp(exp(z)))
      log_s <- ifelse(exp(z) > 60 + abs(log(m)), log(m) - exp(z), plain_log1mexp(-m * log_g))
      list(log_s, log(m * k / t) + m * log_g + (z - log_g) - exp(z) - log_s)
    },
    shapes = function() c(k = runif(1, 0.7, 3), m = exp(runif(1, -1, 1.2)))
  )
)

paper_family <- function(name) {
  do.call(accelife::alt_family, c(name, paper_families[[name]]$typed))
}

# Minus the log-likelihood under `power(s)` on the rate, in log(a), c and the log shapes.
paper_objective <- function(name, data) {
  function(x) {
    tails <- suppressWarnings(do.call(paper_families[[name]]$tails, c(
      list(data$time, x[1] + x[2] * log(data$s)), as.list(exp(unname(x[-(1:2)])))
    )))
    value <- -sum(tails[[1]]) - sum(tails[[2]][data$status == 1])
    if (is.finite(value)) value else 1e10
  }
}

# A test of 15 to 150 units, censored or not, with lives of any size that the family allows.
paper_sample <- function(name, seed) {
  withr::with_seed(seed, {
    family <- paper_families[[name]]
    shapes <- family$shapes()
    log_a <- if (name %in% c("chen", "lindley")) runif(1, -6, 1) else runif(1, -15, 5)
    truth <- c(log_a, runif(1, 0.5, 2), log(shapes))
    data <- data.frame(s = rep(c(1, 2, 4), each = sample(c(5, 10, 20, 50), 1)))
    data$time <- vapply(log_a + truth[2] * log(data$s), function(u) {
      goal <- rexp(1)
      miss <- function(x) min(-do.call(family$tails, c(list(exp(x), u), shapes))[[1]], 1e9) - goal
      exp(uniroot(miss, c(-60, 60), tol = 1e-10)$root)
    }, 0)
    end <- if (runif(1) < 0.5) Inf else quantile(data$time, runif(1, 0.6, 0.95), names = FALSE)
    list(data = censor_at(data, end), truth = unname(truth))
  })
}

# The lowest point that searches from many starts reach.
many_starts <- function(objective, truth, starts) {
  ends <- lapply(seq_len(starts), function(i) {
    start <- truth + if (i > 1) rnorm(length(truth), 0, 1.2) else 0
    rough <- optim(start, objective, control = list(maxit = 600))
    nlminb(rough$par, objective, control = list(eval.max = 2000, iter.max = 1000))
  })
  ends[[which.min(vapply(ends, `[[`, 0, "objective"))]]
}

# The lowest objective near the limit in which `k` is infinite and `m` is 0. Life then has a first
# time (the Burr) or a last one, which the search is kept just clear of.
near_sharp_limit <- function(objective, data, slope) {
  clear_of_edge <- function(x, side) {
    edge <- max(side * (log(data$time) + x[2] * log(data$s)))
    objective(c(-side * (edge + exp(x[1])), x[2], 16, x[3] - 16))
  }
  starts <- expand.grid(side = c(-1, 1), clearance = c(-13, -3), slope = slope + c(-0.7, 0, 0.7))
  min(apply(starts, 1, function(x) optim(c(x[2:3], 0), clear_of_edge, side = x[1])$value))
}

# The verdicts that stand up to plain R. A refusal is true if the best point is no minimum: far out,
# with the objective flat or falling. So is a warning of a better limit if plain R finds that.
sound_verdicts <- c("optimum", "refused", "limit fits better")

judge_paper_sample <- function(name, seed, starts = 12, family = paper_family(name)) {
  drawn <- paper_sample(name, seed)
  objective <- paper_objective(name, drawn$data)
  best <- withr::with_seed(seed, many_starts(objective, drawn$truth, starts))
  curvature <- eigen(optimHess(best$par, objective), symmetric = TRUE, only.values = TRUE)$values
  best$far <- max(abs(best$par[-(1:2)])) > 4 || min(curvature) < 1e-3
  fit <- tryCatch(
    suppressWarnings(accelife::alt_fit(formula_s, drawn$data, family, acts_on = "rate")),
    accelife_no_estimate = function(e) NULL
  )
  if (is.null(fit)) {
    beaten <- function() near_sharp_limit(objective, drawn$data, best$par[2]) < best$objective
    true <- best$far || (length(best$par) == 4 && beaten())
    return(if (true) "refused" else "refused wrongly")
  }
  judge_paper_fit(fit, best, objective, drawn$data)
}

judge_paper_fit <- function(fit, best, objective, data) {
  at <- unname(c(log(coef(fit)[1]), coef(fit)[2], log(coef(fit)[-(1:2)])))
  if (!fit$converged) {
    return("not converged")
  }
  if (abs(objective(at) - fit$objective) > 1e-6) {
    return("another likelihood")
  }
  beaten <- fit$objective > best$objective + 1e-6
  if (!fit$limit_fits_better) {
    return(if (beaten) "worse" else "optimum")
  }
  is_minimum <- nlminb(at, objective)$objective > fit$objective - 1e-6
  true <- if (beaten) best$far else near_sharp_limit(objective, data, at[2]) < fit$objective
  if (is_minimum && true) "limit fits better" else "warned wrongly"
}

positive_parts <- alist(
  k, m, 0.7, k + m, 1 / m, sqrt(k), exp(b), gamma(1 + k), cosh(b), acosh(1 + m),
  1 + cos(k)^2, lgamma(3 + m), acos(tanh(b)), plogis(b, k), log(2 + k, 3)
)
clocks <- alist(t, eta * t)
# x and y stand for parts that rise from 0, and p for a positive one.
rising_parts <- alist(
  p * x, x / p, x + y, x * y, x^sqrt(p), expm1(x / (1 + x)), exp(tanh(x)) - 1, log(1 + x),
  log1p(x), sqrt(x), sinh(atan(x)), asinh(x), tan(atan(x) / 2), sin(atan(x)), x + sin(x) / 2,
  asin(x / (1 + x)), atanh(x / (2 + x)), 1 - exp(-x / 4), (exp(b * log1p(x)) - 1) / b,
  log(1 + b^2 * x) / b^2, pnorm(log(x), b, p), -pnorm(-log(x) / 2, log.p = TRUE),
  plogis(log(x)), pgamma(x, p), -log(pgamma(x, p, scale = 3, lower.tail = FALSE)),
  lgamma(2 + x), (1 + x)^p - 1, 1 - (1 + x)^-p
)
whole_cumhaz <- alist(eta * x + t * (k + m) * exp(b) / 20)

# A random formula for a cumulative hazard. Its shapes are k and m, which are positive, and b, which
# is signed.
random_cumhaz <- function(depth = 3) {
  draw <- function(parts) sample(parts, 1)[[1]]
  rising <- function(depth) {
    if (depth == 0) {
      return(draw(clocks))
    }
    form <- draw(rising_parts)
    parts <- list(x = rising(depth - 1), y = rising(0), p = draw(positive_parts))
    do.call(substitute, list(form, parts))
  }
  do.call(substitute, c(whole_cumhaz, list(list(x = rising(depth)))))
}

random_family <- function(seed) {
  cumhaz <- withr::with_seed(seed, random_cumhaz())
  stated <- list(cumhaz = cumhaz, survival = bquote(exp(-.(cumhaz))))
  stated$cdf <- bquote(1 - .(stated$survival))
  arguments <- lapply(stated[1 + seed %% 3], function(expression) eval(call("~", expression)))
  shapes <- list(start = c(k = 1, m = 1, b = 0.1), lower = c(b = -Inf))
  list(cumhaz = cumhaz, family = do.call(accelife::alt_family, c("random", arguments, shapes)))
}

# Minus the log-likelihood of right-censored `data` under `power(s)`, from a function `cumhaz` of
# the time, eta and the coefficients. The hazard is a numerical derivative.
formula_objective <- function(cumhaz, data, acts_on) {
  function(coef) {
    r <- data$s^coef[["c"]]
    at <- function(factor) {
      if (acts_on == "time") {
        return(cumhaz(r * data$time * factor, coef[["a"]], coef))
      }
      cumhaz(data$time * factor, coef[["a"]] * r, coef)
    }
    h <- 1e-3
    hazard <- (8 * (at(1 + h) - at(1 - h)) - at(1 + 2 * h) + at(1 - 2 * h)) / (12 * h * data$time)
    sum(at(1)) - sum(log(hazard[data$status == 1]))
  }
}

# H for the built-in families on tapes, from base R.
base_cumhaz <- function(dist) {
  switch(dist,
    gamma = function(t, eta, x) -pgamma(eta * t, x[["shape"]], lower.tail = FALSE, log.p = TRUE),
    gengamma = function(t, eta, x) {
      q <- x[["q"]]
      -pgamma((eta * t)^(q / x[["sigma"]]) / q^2, 1 / q^2, lower.tail = q < 0, log.p = TRUE)
    },
    birnbaum = function(t, eta, x) {
      -pnorm((1 / sqrt(eta * t) - sqrt(eta * t)) / x[["shape"]], log.p = TRUE)
    },
    invgauss = function(t, eta, x) {
      z <- sqrt(x[["shape"]] / (eta * t))
      -log(pnorm(z * (1 - eta * t)) - exp(2 * x[["shape"]]) * pnorm(-z * (1 + eta * t)))
    },
    normal = function(t, eta, x) -pnorm(t, 1 / eta, x[["sigma"]], FALSE, TRUE)
  )
}

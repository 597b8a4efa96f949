# Tests under a linear law with `a` or `c` held or bounded, and their optimum in plain R.
# tools/properties.R sources this file too, so it must not use testthat.

# The arguments of alt_fit(). Families take turns, and the limit is often far from the truth.
linear_case <- function(seed) {
  withr::local_seed(seed)
  dist <- all_dists[seed %% length(all_dists) + 1]
  truth <- replace(true_coef(dist), c("a", "c"), c(runif(1, -0.4, 0.5), runif(1, 0.5, 1)))
  steps <- if (runif(1) < 0.5) data.frame(start = c(0, 0.7, 1.2), s = 1:3)
  units <- data.frame(s = rep(1:3, each = sample(c(3, 6, 15), 1)))
  data <- draw_lives(~ linear(s), units, dist, truth, steps = steps)
  if (runif(1) < 0.3) data$time <- 0.6 + data$time / 2
  data$time[1] <- max(data$time[1], 1.3) # so that some unit reaches every step
  data <- censor_at(data, max(quantile(data$time, sample(c(0.8, 1), 1), names = FALSE), 1.4))
  if (!is.null(steps)) data$s <- NULL
  case <- list(formula = Surv(time, status) ~ linear(s), data = data, dist = dist, steps = steps)
  name <- sample(c("a", "c"), 1)
  case[[sample(c("fixed", "lower", "upper"), 1)]] <- truth[name] + rnorm(1, 0, 1.2)
  case
}

# The least objective with one coefficient at `value`. The other keeps the least rate positive.
plain_linear_edge <- function(problem, name, value, starts) {
  s <- range(unlist(lapply(problem$model$pieces, `[[`, "x")))
  coding <- plain_coding(problem, NULL, FALSE)
  coef_at <- function(u) {
    least <- exp(u[1])
    law <- if (name == "a") c(value, max((least - value) / s)) else c(least - min(value * s), value)
    replace(coding(c(0, 0, u[-1])), c("a", "c"), law)
  }
  shapes <- problem$model$names[-(1:2)]
  centre <- c(-1, ifelse(shapes == "b", 1.1, ifelse(shapes == "alpha", pi / 4, 0)))
  width <- c(2, ifelse(shapes == "b", 1, ifelse(shapes == "alpha", 0.75, 1.5)))
  f <- function(u) problem$objective(coef_at(u))
  plain_minimise(f, plain_starts(starts, centre, width), "nlminb")$value
}

# The optimum lies on the limit, or else it is one without the limit that happens to obey it.
plain_linear_optimum <- function(case, starts = 4) {
  problem <- plain_problem(case$formula, case$data, case$dist, steps = case$steps)
  limit <- c(case$fixed, case$lower, case$upper)
  best <- plain_linear_edge(problem, names(limit), limit[[1]], starts)
  if (!is.null(case$fixed)) {
    return(best)
  }
  side <- if (is.null(case$lower)) -1 else 1
  inside <- function(coef) if (side * (coef[names(limit)] - limit) >= 0) coef else NA * coef
  within <- tryCatch(plain_search(problem, starts, tie = inside)$value, error = function(e) Inf)
  min(best, within)
}

# "optimum", "limit fits better", or what is wrong with the package's fit.
judge_linear_case <- function(case, starts = 4) {
  fit <- attempt(do.call(accelife::alt_fit, case))$value
  if (inherits(fit, "error")) {
    return(paste("refused:", substr(conditionMessage(fit), 21, 60)))
  }
  best <- plain_linear_optimum(case, starts)
  problem <- plain_problem(case$formula, case$data, case$dist, steps = case$steps)
  at <- coef(fit)
  holds <- c(
    "not converged" = !fit$converged,
    "outside its limit" = any(
      at[names(case$fixed)] != case$fixed, at[names(case$lower)] < case$lower,
      at[names(case$upper)] > case$upper
    ),
    "wrong objective" = !isTRUE(abs(problem$objective(at) - fit$objective) < 1e-6),
    "limit fits better" = fit$limit_fits_better,
    "worse than plain R" = best < fit$objective - 1e-6,
    "optimum" = TRUE
  )
  names(which(holds))[1]
}

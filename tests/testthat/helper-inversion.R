# Profile bounds on a quantile and on a reliability describe one region, so each must invert the
# other. tools/properties.R sources this file too, so it must not use testthat.

# A small test, often of another family, and a use condition that may lie far from it.
inversion_case <- function(seed) {
  withr::local_seed(seed)
  dist <- all_dists[seed %% length(all_dists) + 1]
  source <- sample(c(dist, dist, "weibull", "lognormal"), 1)
  truth <- replace(true_coef(source), "c", sample(c(1.2, 3), 1))
  steps <- if (runif(1) < 0.15) three_steps
  data <- data.frame(s = rep(c(1, 2, 4), each = sample(c(4, 10, 30), 1)))
  data <- draw_lives(~ power(s), data, source, truth, "time", steps)
  data <- censor_at(data, quantile(data$time, sample(c(0.5, 0.8, 1), 1), names = FALSE))
  if (!is.null(steps)) data$s <- NULL
  list(
    fit = list(
      formula = formula_s, data = data, dist = dist, acts_on = sample(c("rate", "time"), 1),
      steps = steps
    ),
    use = data.frame(s = sample(c(2, 0.5, 0.1, 0.01), 1)),
    p = sample(c(1e-4, 0.01, 0.1, 0.5, 0.9), 1), level = sample(c(0.8, 0.95, 0.99), 1)
  )
}

# The quantile's two bounds, and at each the matching bound on the share failed, which should be p.
# NULL if there is no estimate, or none at the likelihood's maximum.
inverted_bounds <- function(case, fit = attempt(do.call(accelife::alt_fit, case$fit))$value) {
  if (inherits(fit, "error") || !fit$converged || fit$limit_fits_better) {
    return(NULL)
  }
  bounds <- function(...) predict(fit, case$use, ..., interval = "profile", level = case$level)
  life <- unlist(suppressWarnings(bounds(p = case$p))[c("lower", "upper")])
  share <- function(time, end) {
    if (isTRUE(time > 0 && time < Inf)) suppressWarnings(bounds("cdf", times = time))[[end]] else NA
  }
  data.frame(life = life, share = unlist(Map(share, life, c("upper", "lower"))))
}

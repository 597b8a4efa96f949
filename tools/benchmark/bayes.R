# Bayesian fits. Stan is timed only where rstan is installed, and never for its compiling.

# The motors' Weibull model as a careful user would write it: vectorised, with a centred stress.
stan_motors <- "
data {
  int failures; int survivors;
  vector[failures] failed_at; vector[failures] x_failed;
  vector[survivors] seen_at; vector[survivors] x_seen;
}
parameters { real log_life; real slope; real log_shape; }
model {
  real shape = exp(log_shape);
  target += weibull_lpdf(failed_at | shape, exp(log_life - slope * x_failed));
  target += weibull_lccdf(seen_at | shape, exp(log_life - slope * x_seen));
}"

least_effective <- function(draws) {
  min(vapply(seq_len(dim(draws)[3]), function(j) posterior::ess_bulk(draws[, , j]), 0))
}

# Stan's seconds for an effective draw, by its own clock of the sampling after warm-up.
time_stan <- function(motors) {
  x <- -1 / (8.617333262e-5 * (motors$temp + 273.15))
  x <- x - mean(x)
  failed <- motors$status == 1
  data <- list(
    failures = sum(failed), survivors = sum(!failed), failed_at = motors$time[failed] / 1000,
    x_failed = x[failed], seen_at = motors$time[!failed] / 1000, x_seen = x[!failed]
  )
  # Debian's BH package leaves the headers to the system.
  boost <- if (!nzchar(system.file("include", package = "BH"))) "/usr/include"
  model <- rstan::stan_model(model_code = stan_motors, boost_lib = boost)
  function(seed) {
    fit <- rstan::sampling(model, data, chains = 4, cores = 1, refresh = 0, seed = seed)
    draws <- as.array(fit)[, , 1:3]
    c(
      each = sum(rstan::get_elapsed_time(fit)[, "sample"]) / least_effective(draws),
      slope = mean(draws[, , "slope"])
    )
  }
}

bench_bayes <- function() {
  motors <- survival::imotor
  fit_by <- function(dist, seed = 1) {
    alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), motors, dist, "bayes",
      control = alt_control(seed = seed)
    )
  }
  # The whole call counts here: the modes, the warm-up and the diagnostics.
  time_ours <- function(seed) {
    fit <- fit_by("weibull", seed)
    spent <- seconds(function() fit_by("weibull", seed), batches = 1)
    c(each = spent / least_effective(posterior::as_draws(fit)), slope = coef(fit)[["c"]])
  }
  milliseconds <- function(dist) 1000 * seconds(function() fit_by(dist))
  model <- alt_model(~ power(s), "weibull", c(a = 1, c = 0.6, shape = 2))
  study <- function() alt_study(model, alt_design(three_levels, 20), 20, "bayes", seed = 1)
  met <- c(
    at_most("A Bayesian Weibull fit of the motors, 4,000 draws", milliseconds("weibull"), 50, "ms"),
    at_most("The same, Gompertz", milliseconds("gompertz"), 100, "ms"),
    at_most("The same, gamma", milliseconds("gamma"), 1000, "ms"),
    at_most("A study's replicate by Bayes, 60 units", 1000 * seconds(study) / 20, 50, "ms")
  )
  if (!requireNamespace("rstan", quietly = TRUE)) {
    cat("rstan is not installed, so Stan is not timed.\n")
    return(met)
  }
  time_peer <- time_stan(motors)
  runs <- vapply(1:9, function(seed) c(time_ours(seed), time_peer(seed)), numeric(4))
  typical <- apply(runs, 1, median)
  c(met, compare(
    "An effective draw on the motors; Stan's sampling", typical[1], typical[3], 5,
    close_to(typical[2], typical[4], 0.005)
  ))
}

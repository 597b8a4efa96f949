# The package's side of the benchmark, for tools/against.R, in calls that every release has. Each
# entry prepares its data, and returns the work to be timed.

sixty_units <- function() censored_test(rep(three_levels$s, each = 20))

fit_of <- function(data, dist, ...) {
  force(data)
  function() suppressWarnings(alt_fit(Surv(time, status) ~ power(s), data, dist, ...))
}

study_of <- function(model, design, reps, ...) {
  function() alt_study(model, design, reps, ..., seed = 1)
}

stepped_study <- function(acts_on) {
  model <- alt_model(~ power(s), "weibull", c(a = 0.5, c = 1.5, shape = 2), acts_on)
  design <- alt_design(n = 60, steps = data.frame(start = c(0, 1, 1.4), s = 1:3))
  study_of(model, design, 1000)
}

profile_of <- function(dist) {
  fit <- fit_of(sixty_units(), dist)()
  use <- data.frame(s = seq(0.2, 0.5, length.out = 50))
  function() predict(fit, use, p = 0.1, interval = "profile")
}

own_work <- list(
  "Study of four estimators" = function() function() run_study(5000),
  "Study under a linear law" = function() {
    model <- alt_model(~ linear(s), "gompertz", gompertz_truth)
    study_of(model, alt_design(three_levels, 20), 2000, four_methods)
  },
  "Study with stress on a Gompertz's time" = function() {
    model <- alt_model(~ power(s), "gompertz", gompertz_truth, "time")
    study_of(model, alt_design(three_levels, 20), 10000)
  },
  "Study of a lognormal" = function() {
    model <- alt_model(~ power(s), "lognormal", c(a = 1, c = 1, sigma = 0.5))
    study_of(model, alt_design(three_levels, 20, censor_time(1.5)), 10000)
  },
  "Study of coverage" = function() {
    model <- alt_model(~ power(s), "weibull", c(a = 1, c = 1, shape = 2))
    study_of(model, alt_design(three_levels, 20, censor_time(1.5)), 10000, interval = "wald")
  },
  "Study under steps, on time" = function() stepped_study("time"),
  "Study under steps, on the rate" = function() stepped_study("rate"),
  "Algorithm 1" = function() {
    model <- alt_model(~ power(s), "smpog", c(a = 0.6, c = 0.8, b = 0.5, alpha = 1.2))
    data <- simulate(model, seed = 1, design = alt_design(three_levels, 50))
    fit_of(data, "smpog", control = alt_control("grid", list(alpha = seq(0.4, 2.6, 0.1))))
  },
  "One Weibull fit" = function() fit_of(sixty_units(), "weibull"),
  "One Gompertz fit" = function() fit_of(sixty_units(), "gompertz"),
  "Bootstrap" = function() {
    fit <- fit_of(sixty_units(), "weibull")()
    function() alt_boot(fit, 2000, seed = 1)
  },
  "A million rows, 3 levels, Weibull" = function() {
    fit_of(censored_test(sample(three_levels$s, 1e6, TRUE)), "weibull")
  },
  "A million rows, continuous, Gompertz" = function() {
    fit_of(censored_test(runif(1e6, 0.5, 1)), "gompertz")
  },
  "Leave one out, 1,000 rows" = function() {
    fit <- fit_of(censored_test(runif(1000, 0.5, 1)), "weibull")()
    function() alt_loocv(fit)
  },
  "Profile bounds, Weibull" = function() profile_of("weibull"),
  "Profile bounds, SMPoG" = function() profile_of("smpog"),
  "An optimum plan" = function() {
    model <- alt_model(~ arrhenius(temp, "C"), "weibull", c(a = 2e5, c = 0.65, shape = 2))
    function() {
      alt_plan(model, 100, censor_time(3000), use = data.frame(temp = 40), range = c(40, 125))
    }
  }
)

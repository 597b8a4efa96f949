# Stress that changes: long logs, many repeats, ramps and memory.

bench_histories <- function() c(long_log_rows(), repeats_row(), ramp_row(), hourly_memory_rows())

long_log_rows <- function() {
  time <- pmin(rweibull(3000, 2, 2000), 2999)
  data <- data.frame(time, status = as.integer(time < 2999))
  vapply(c("time", "rate"), function(acts_on) {
    fit_under <- function(count) {
      steps <- data.frame(
        start = 3000 * (seq_len(count) - 1) / count, s = seq(1, 2, length.out = count)
      )
      formula <- Surv(time, status) ~ power(s)
      function() alt_fit(formula, data, "weibull", acts_on = acts_on, steps = steps)
    }
    taken <- seconds_in_turn(list(fit_under(3000), fit_under(3)))
    work <- paste0("3,000 units, 3,000 steps (", show_seconds(taken[1]), ") over 3, on ", acts_on)
    at_most(work, taken[1] / taken[2], 8, "times")
  }, NA)
}

repeats_row <- function() {
  model <- alt_model(~ power(s), "weibull", c(a = 0.25, c = 1.2, shape = 2))
  fit_with <- function(period) {
    table <- data.frame(profile = rep(1:2, each = 2), start = c(0, 0.4) * period, s = c(1, 2, 2, 5))
    cycle <- alt_profile(table, "linear", period)
    design <- alt_design(n = 500, censoring = censor_time(2), steps = cycle)
    data <- simulate(model, seed = 1, design = design)
    function() alt_fit(Surv(time, status) ~ power(s), data, "weibull", steps = cycle)
  }
  taken <- seconds_in_turn(list(fit_with(2e-6), fit_with(2)))
  work <- paste0("1,000 units, a cycle a million times (", show_seconds(taken[1]), ") over once")
  at_most(work, taken[1] / taken[2], 1.25, "times")
}

# The peer integrates the law along the ramp, as it must where there is no closed form.
ramp_row <- function() {
  table <- data.frame(profile = rep(1:2, each = 2), start = c(0, 1000), temp = c(50, 150, 50, 300))
  ramps <- alt_profile(table, "linear")
  model <- alt_model(~ arrhenius(temp, "C"), "weibull", c(a = 1e5, c = 0.6, shape = 2))
  design <- alt_design(n = 30, censoring = censor_time(1000), steps = ramps)
  data <- simulate(model, seed = 1, design = design)
  formula <- Surv(time, status) ~ arrhenius(temp, "C")
  ours <- function() alt_fit(formula, data, "weibull", steps = ramps)
  speed <- c(0.1, 0.25)[data$profile]
  objective <- function(x) {
    rate <- function(t, speed) {
      exp(x[1] + x[2] * (1 / 400 - 1 / (323.15 + speed * t)) / 8.617333262e-5)
    }
    age <- mapply(function(t, speed) integrate(rate, 0, t, speed)$value, data$time, speed)
    shape <- exp(x[3])
    sum(age^shape - data$status * log(shape * age^(shape - 1) * rate(data$time, speed)))
  }
  peer <- function() optim(c(-5.9, 0.6, log(2)), objective)
  taken <- seconds_in_turn(list(ours, peer))
  agree <- close_to(ours()$objective, peer()$value, 1e-6)
  compare("60 units on two ramps; optim() with integrate()", taken[1], taken[2], 15, agree)
}

# A year of hourly readings for each of 100 units: as `steps`, and as start-stop rows.
hourly_steps <- function() {
  hour <- rep(0:8759, 100)
  unit <- rep(1:100, each = 8760)
  temp <- 60 + unit / 5 + 10 * sin(hour * pi / 12) + rnorm(length(hour))
  data.frame(profile = unit, start = as.double(hour), temp)
}

hourly_rows <- function() {
  rows <- setNames(hourly_steps(), c("id", "start", "temp"))
  last <- rows$start == 8759
  rows$stop <- rows$start + ifelse(last, runif(nrow(rows)), 1)
  rows$status <- as.integer(last & runif(nrow(rows)) < rows$id / 120)
  rows
}

hourly_memory_rows <- function() {
  unlist(lapply(c("time", "rate"), function(acts_on) {
    as_steps <- peak_memory(hourly_steps, function(data) {
      early <- c(rexp(90, 1 / 900), numeric(10))
      units <- data.frame(profile = 1:100, time = 8760 - early, status = as.integer(early > 0))
      formula <- Surv(time, status) ~ arrhenius(temp, "C")
      accelife::alt_fit(formula, units, "weibull", acts_on = acts_on, steps = data)
    })
    as_rows <- peak_memory(hourly_rows, function(data) {
      formula <- Surv(start, stop, status) ~ arrhenius(temp, "C")
      accelife::alt_fit(formula, data, "exponential", acts_on = acts_on, unit = data$id)
    })
    ratios <- c(steps = as_steps, rows = as_rows)
    work <- sprintf("Peak memory, 876,000 hourly %s, on %s, data included", names(ratios), acts_on)
    Map(at_most, work, ratios, 10, "times its data")
  }))
}

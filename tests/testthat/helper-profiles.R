# Ramps, cycles and missions in plain R, by integrate() between the corners of the stress.

# A profile of `s` and its plain twin: `at` gives the stress, and `corners` those up to a time.
twin_profiles <- function(start, s, between = "hold", period = NULL) {
  knots <- c(start, period)
  values <- c(s, if (!is.null(period)) s[1])
  phase <- function(time) {
    if (is.null(period)) time else time - pmax(ceiling(time / period) - 1, 0) * period
  }
  list(
    profile = alt_profile(data.frame(start, s), between, period),
    at = function(time) {
      if (between == "linear") {
        return(approx(knots, values, phase(time), rule = 2)$y)
      }
      s[pmax(findInterval(phase(time), start, left.open = TRUE), 1)]
    },
    corners = function(until) {
      all <- if (is.null(period)) start else outer(start, period * 0:floor(until / period), "+")
      all[all < until]
    }
  )
}

twin_mission <- function(share, s) {
  list(profile = alt_profile(data.frame(share, s)), share = share, s = s)
}

some_profiles <- function() {
  list(
    ramp = twin_profiles(c(0, 0.6, 1.7), c(1, 1.5, 4), "linear"),
    from_zero = twin_profiles(c(0, 2), c(0, 6), "linear"),
    cycle = twin_profiles(c(0, 0.17, 0.3), c(1, 4, 2), period = 0.47),
    waves = twin_profiles(c(0, 0.2), c(1, 4), "linear", period = 0.53),
    mission = twin_mission(c(0.5, 0.3, 0.2), c(1, 2, 5))
  )
}

# The log survival and log hazard at constant stresses, under a power law.
twin_tails <- function(dist, coef, acts_on, time, r) {
  b <- if ("b" %in% names(coef)) coef[["b"]] * if (acts_on == "time") r else 1 else 0
  shape <- unname(coef[setdiff(plain_shapes[[dist]], "b")])
  tails <- plain_tails(dist, time, log(coef[["a"]] * r), b, shape)
  list(sf = tails$sf, hazard = tails$pdf - tails$sf)
}

# The integral of f from 0 to each time.
twin_integral <- function(twin, f, time) {
  cuts <- sort(unique(c(twin$corners(max(time)), time)))
  part <- function(from, to) integrate(f, from, to, rel.tol = 1e-12, abs.tol = 0)$value
  cumsum(c(0, mapply(part, head(cuts, -1), cuts[-1])))[match(time, cuts)]
}

# The log survival and log hazard under a profile.
twin_life <- function(twin, dist, coef, acts_on, time) {
  r <- function(time) twin$at(time)^coef[["c"]]
  tails <- function(time, r) twin_tails(dist, coef, acts_on, time, r)
  if (!is.null(twin$share)) {
    r <- twin$s^coef[["c"]]
    if (acts_on == "time") {
      return(tails(time, sum(twin$share * r)))
    }
    rows <- lapply(r, tails, time = time)
    mix <- function(f) Reduce(`+`, Map(function(row, share) share * f(row), rows, twin$share))
    return(list(sf = mix(function(row) row$sf), hazard = log(mix(function(row) exp(row$hazard)))))
  }
  if (acts_on == "rate") {
    hazard <- function(time) tails(time, r(time))$hazard
    return(list(sf = -twin_integral(twin, function(x) exp(hazard(x)), time), hazard = hazard(time)))
  }
  mean <- twin_integral(twin, r, time) / time
  found <- tails(time, mean)
  list(sf = found$sf, hazard = found$hazard + log(r(time) / mean))
}

twin_objective <- function(twin, dist, acts_on, data) {
  function(coef) {
    life <- twin_life(twin, dist, coef, acts_on, data$time)
    -sum(life$sf + data$status * life$hazard)
  }
}

power_model <- function(dist, acts_on = NULL, coef = true_coef(dist)) {
  alt_model(~ power(s), dist, coef, acts_on)
}

value_under <- function(model, use, ...) predict(model, use, ..., interval = "none")$estimate

# Two ramps from 0, which between them show the slope, and a test under them.
two_ramps <- function() {
  table <- data.frame(
    profile = rep(c("slow", "fast"), each = 2), start = c(0, 4), s = c(0, 4, 0, 24)
  )
  alt_profile(table, "linear")
}

ramp_test <- function(dist = "weibull", acts_on = "time", n = 30) {
  design <- alt_design(n = n, censoring = censor_time(3), steps = two_ramps())
  simulate(power_model(dist, acts_on), seed = 1, design = design)
}

# Each unit of a test under steps, as a row for each step that it reached.
as_start_stop <- function(data, steps) {
  ends <- c(steps$start[-1], Inf)
  do.call(rbind, lapply(seq_len(nrow(data)), function(i) {
    k <- which(steps$start < data$time[i])
    data.frame(
      id = paste0("u", i), from = steps$start[k], to = pmin(ends[k], data$time[i]),
      status = data$status[i] * (k == max(k)), s = steps$s[k]
    )
  }))
}
formula_rows <- Surv(from, to, status) ~ power(s)

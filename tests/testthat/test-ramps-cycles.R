test_that("a ramp from 0 under a power law equals its closed form", {
  ramp <- alt_profile(data.frame(start = c(0, 100), s = c(0, 50)), "linear")
  times <- c(0.01, 0.7, 12, 50, 99.9, 100)
  for (power in c(0, 0.1, 1 / 3, 0.5, 1, 2, 2.62, 7.5, 20, 40)) {
    a <- 0.05 / 25^power
    model <- power_model("weibull", "time", c(a = a, c = power, shape = 1.8))
    age <- a * 0.5^power * times^(power + 1) / (power + 1)
    expect_close(value_under(model, ramp, "cumhaz", times = times), age^1.8, 1e-8, power)
    hazard <- 1.8 * age^0.8 * a * (0.5 * times)^power
    expect_close(value_under(model, ramp, "hazard", times = times), hazard, 1e-8, power)
    p <- c(1e-4, 0.1, 0.9)
    life <- ((-log1p(-p))^(1 / 1.8) * (power + 1) / (a * 0.5^power))^(1 / (power + 1))
    expect_close(value_under(model, ramp, p = p), life, 1e-8, power)
    # On the rate the hazard is a power of time too.
    rate <- power_model("weibull", "rate", c(a = a, c = power / 2, shape = 0.6))
    cumhaz <- (a * 0.5^(power / 2))^0.6 * times^(0.6 * (power / 2 + 1)) / (power / 2 + 1)
    expect_close(
      value_under(rate, ramp, "cumhaz", times = times[-(1:2)]), cumhaz[-(1:2)], 1e-8, power
    )
  }
})

test_that("ramps from 0 are fitted as the Weibull regression that they are", {
  data <- ramp_test()
  fit <- alt_fit(formula_s, data, "weibull", steps = two_ramps())
  data$speed <- c(slow = 1, fast = 6)[data$profile]
  peer <- survreg_fit(Surv(time, status) ~ power(speed), data, "weibull")
  power <- peer$coef[2] / (1 - peer$coef[2])
  expected <- c((power + 1) * peer$coef[1]^(power + 1), power, peer$coef[3] / (power + 1))
  expect_close(coef(fit), expected, 1e-7)
  expect_close(logLik(fit), peer$loglik, 1e-9)
  scale <- predict(peer$peer, data.frame(speed = c(6, 1)))
  expect_close(
    predict(fit, type = "mean", steps = "test")$estimate[2], scale[1] * gamma(1 + peer$peer$scale),
    1e-7
  )
})

test_that("a ramp far longer than life, or back down to 0, keeps its digits", {
  model <- alt_model(~s, "exponential", c(a = 1e-20, c = 0.5))
  long <- alt_profile(data.frame(start = c(0, 1e4), s = c(0, 1e4)), "linear")
  expect_close(value_under(model, long, "cumhaz", times = 90), 2e-20 * expm1(45), 1e-8)
  expect_close(value_under(model, long, p = 0.5), 2 * log1p(log(2) / 2e-20), 1e-8)
  teeth <- alt_profile(data.frame(start = c(0, 1), s = c(0, 2)), "linear", period = 4)
  for (power in c(0.5, 30)) {
    model <- power_model("exponential", "time", c(a = 2^-power, c = power))
    found <- value_under(model, teeth, "cumhaz", times = c(4, 401))
    expect_close(found, c(4, 401) / (power + 1), 1e-8, power)
  }
  saw <- alt_profile(data.frame(start = c(0, 4), s = c(0, 2)), "linear", period = 4)
  expect_close(value_under(model, saw, "cumhaz", times = 12), 12 / 31, 1e-8)
})

test_that("any law, and several stresses, follow a ramp", {
  table <- data.frame(start = c(0, 2), temp = c(25, 300), volt = c(5, 9), lot = c("x", "y"))
  ramp <- alt_profile(table, "linear")
  temp <- function(t) 298.15 + 137.5 * pmin(t, 2)
  volt <- function(t) 5 + 2 * pmin(t, 2)
  heat <- function(t) exp(-0.9 / 8.617333262e-5 / temp(t))
  cases <- list(
    list(
      ~ eyring(temp, "C") + power(volt), c(a = 1e3, c_temp = 0.9, c_volt = 2),
      function(t) 1e3 * temp(t) * heat(t) * volt(t)^2
    ),
    list(~ linear(volt), c(a = -0.9, c = 0.2), function(t) 0.2 * volt(t) - 0.9),
    list(~ power(volt - 5), c(a = 0.3, c = 0.7), function(t) 0.3 * (volt(t) - 5)^0.7),
    list(~ pmax(volt, 6.3), c(a = 0.01, c = 0.5), function(t) 0.01 * exp(0.5 * pmax(volt(t), 6.3))),
    list(
      ~ volt + lot, c(a = 0.1, c_volt = 0.2, c_loty = 1),
      function(t) 0.1 * exp(0.2 * volt(t) + (t > 2))
    ),
    list(
      ~ power(volt) + accelerated(after = 0.65), c(a = 0.1, c = 1, accel = 3),
      function(t) 0.1 * volt(t) * 3^(t > 0.65)
    )
  )
  times <- c(0.3, 1.1, 2, 2.5)
  twin <- list(corners = function(until) c(0, 0.65, 2))
  for (case in cases) {
    model <- alt_model(case[[1]], "exponential", case[[2]])
    found <- function(type) predict(model, type = type, times = times, steps = ramp)$estimate
    expect_close(found("cumhaz"), twin_integral(twin, case[[3]], times), 1e-8, format(case[[1]]))
    expect_close(found("hazard"), case[[3]](times), 1e-8, format(case[[1]]))
  }
})

test_that("predictions under every kind of profile match plain integrals", {
  times <- c(0.05, 0.47, 0.9, 1.7, 2.3)
  for (dist in all_dists) {
    for (acts_on in c("time", "rate")) {
      model <- power_model(dist, acts_on)
      for (name in names(profiles <- some_profiles())) {
        info <- paste(dist, acts_on, name)
        profile <- profiles[[name]]$profile
        life <- twin_life(profiles[[name]], dist, true_coef(dist), acts_on, times)
        expect_close(value_under(model, profile, "cumhaz", times = times), -life$sf, 1e-7, info)
        expect_close(
          value_under(model, profile, "hazard", times = times), exp(life$hazard), 1e-7, info
        )
        expect_close(value_under(model, profile, p = -expm1(life$sf[1:3])), times[1:3], 1e-7, info)
      }
    }
  }
})

test_that("the likelihood and its derivatives are right under every kind of profile", {
  data <- data.frame(
    time = c(0.05, 0.47, 0.3, 0.9, 0.9, 1.7, 1.21, 2.3), status = c(1, 1, 0, 1, 1, 1, 1, 0)
  )
  for (dist in c("weibull", "lognormal", "gompertz")) {
    for (acts_on in c("time", "rate")) {
      for (name in names(profiles <- some_profiles())) {
        twin <- profiles[[name]]
        held <- true_coef(dist)[-1]
        fit <- alt_fit(formula_s, data, dist, acts_on = acts_on, steps = twin$profile, fixed = held)
        objective <- twin_objective(twin, dist, acts_on, data)
        expect_exact_jets(fit, objective, true_coef(dist), paste(dist, acts_on, name))
      }
    }
  }
})

test_that("a flat ramp equals constant stress", {
  flat <- alt_profile(
    data.frame(profile = rep(c(1, 2, 4), each = 2), start = c(0, 1), s = rep(c(1, 2, 4), each = 2)),
    "linear"
  )
  # Here another stress does ramp, without an effect.
  beside <- alt_profile(cbind(as.data.frame(flat), idle = c(1, 3)), "linear")
  for (acts_on in c("rate", "time")) {
    for_each_fit(dists = c("gompertz", "weibull"), function(dist, method, info) {
      fit <- function(formula, data, ...) {
        ignoring_bounds(alt_fit(formula, data, dist, method, acts_on = acts_on, ...))
      }
      constant <- fit(formula_s, life_test(dist))
      data <- setNames(life_test(dist), c("profile", "time", "status"))
      expect_same_fit(fit(formula_s, data, steps = flat), constant, paste(info, acts_on))
      wider <- fit(update(formula_s, ~ . + idle), data, steps = beside, fixed = c(c_idle = 0))
      expect_close(
        c(coef(wider)[-3], wider$objective), c(coef(constant), constant$objective), 1e-6, info
      )
    })
  }
})

test_that("a cycle equals its steps written out", {
  cycle <- some_profiles()$cycle$profile
  written <- data.frame(start = c(outer(c(0, 0.17, 0.3), 0.47 * 0:99, "+")), s = c(1, 4, 2))
  for (acts_on in c("rate", "time")) {
    design <- function(steps) alt_design(n = 60, censoring = censor_time(2.5), steps = steps)
    for (dist in c("gompertz", "weibull", "loglogistic")) {
      model <- power_model(dist, acts_on)
      data <- simulate(model, seed = 1, design = design(cycle))
      expect_close(data$time, simulate(model, seed = 1, design = design(written))$time, 1e-10)
      expect_same_matrix(
        alt_information(model, design(cycle)), alt_information(model, design(written)), 1e-8
      )
      data$time[1:2] <- written$start[c(7, 11)] # failures at change times
      data$status[1:2] <- 1
      for (method in all_methods) {
        fit <- function(steps) {
          ignoring_bounds(alt_fit(formula_s, data, dist, method, acts_on = acts_on, steps = steps))
        }
        expect_same_fit(fit(cycle), fit(written), paste(dist, method, acts_on))
      }
    }
    fits <- lapply(list(cycle, written), function(steps) {
      alt_fit(formula_s, data, "weibull", acts_on = acts_on, steps = steps)
    })
    expect_equal(anova(fits[[1]])$statistic, anova(fits[[2]])$statistic, tolerance = 1e-5)
    for (type in c("mean", "quantile")) {
      found <- lapply(fits, function(fit) {
        bounds_of(predict(fit, type = type, steps = "test", age = 0.6))
      })
      expect_close(found[[1]], found[[2]], 1e-6, paste(type, acts_on))
    }
  }
})

test_that("the few cycles that stand for thousands give what all of them do", {
  cycle <- alt_profile(data.frame(start = c(0, 3e-4), s = c(1, 4)), period = 1e-3)
  written <- data.frame(start = c(outer(c(0, 3e-4), 1e-3 * 0:7999, "+")), s = c(1, 4))
  data <- data.frame(time = c(0.21345, 0.5001, 0.93377, 1.62), status = c(1, 1, 1, 0))
  for (acts_on in c("rate", "time")) {
    model <- power_model("weibull", acts_on)
    both <- function(f) lapply(list(cycle, written), f)
    for (type in c("mean", "quantile")) {
      found <- both(function(steps) predict(model, type = type, steps = steps)$estimate)
      expect_close(found[[1]], found[[2]], 1e-9, paste(type, acts_on))
    }
    found <- both(function(steps) {
      fit <- alt_fit(formula_s, data, "weibull", acts_on = acts_on, steps = steps, fixed = c(c = 1))
      c(coef(fit), logLik(fit), vcov(fit)[1])
    })
    expect_close(found[[1]], found[[2]], 1e-7, acts_on)
    found <- both(function(steps) {
      alt_information(model, alt_design(n = 9, censoring = censor_failures(4), steps = steps))
    })
    expect_same_matrix(found[[1]], found[[2]], 1e-7, acts_on)
  }
})

test_that("a short period tends to the mission", {
  mission <- some_profiles()$mission$profile
  for (acts_on in c("rate", "time")) {
    for (dist in c("gompertz", "lognormal", "loglogistic")) {
      model <- power_model(dist, acts_on)
      lives <- function(profile) {
        c(value_under(model, profile, p = c(0.1, 0.9)), value_under(model, profile, "mean"))
      }
      for (period in c(1e-2, 1e-4, 1e-6, 1e-14)) {
        cycle <- alt_profile(
          data.frame(start = c(0, 0.5, 0.8) * period, s = c(1, 2, 5)), period = period
        )
        expect_close(
          lives(cycle), lives(mission), period + 1e-9, paste(dist, acts_on, period), floor = 1
        )
      }
    }
  }
})

test_that("on time, a mission is the constant stress with its mean factor", {
  fit <- alt_fit(formula_s, life_test("weibull"), "weibull", fixed = c(c = 1.2))
  same <- data.frame(s = sum(c(0.5, 0.3, 0.2) * c(1, 2, 5)^1.2)^(1 / 1.2))
  mission <- some_profiles()$mission$profile
  for (interval in c("wald", "profile", "bootstrap", "bootstrap-t", "calibrated")) {
    found <- function(use) bounds_of(predict(fit, use, p = 0.1, interval = interval, reps = 99))
    expect_close(found(mission), found(same), 1e-5, interval)
  }
  hours <- alt_profile(data.frame(share = c(12, 7.2, 0, 4.8), s = c(1, 2, 9, 5)))
  expect_close(value_under(fit, hours, "mean"), value_under(fit, same, "mean"), 1e-9)
})

test_that("Wald bounds under a profile follow the plain gradient", {
  for (acts_on in c("rate", "time")) {
    fit <- alt_fit(formula_s, life_test("gompertz"), "gompertz", acts_on = acts_on)
    for (name in names(profiles <- some_profiles())) {
      for (type in c("cumhaz", "hazard")) {
        link <- function(coef) {
          life <- twin_life(profiles[[name]], "gompertz", coef, acts_on, 1.1)
          if (type == "cumhaz") log(-life$sf) else life$hazard
        }
        slope <- plain_jacobian(link, coef(fit))
        reach <- qnorm(0.975) * sqrt(c(slope %*% vcov(fit) %*% t(slope)))
        found <- predict(fit, profiles[[name]]$profile, type, times = 1.1)
        expect_close(
          bounds_of(found), exp(link(coef(fit)) + c(0, -reach, reach)), 1e-6,
          paste(acts_on, name, type)
        )
      }
    }
  }
})

test_that("bounds on a quantile under a short cycle are the mission's, wherever it lands", {
  mission <- alt_profile(data.frame(share = c(2, 1), s = c(0.2, 1)))
  cycle <- alt_profile(data.frame(start = c(0, 0.002), s = c(0.2, 1)), period = 0.003)
  p <- 0.1 + 0:4 * 1e-4
  for (acts_on in c("rate", "time")) {
    fit <- alt_fit(formula_s, life_test("gompertz"), "gompertz", acts_on = acts_on)
    both <- function(f, tolerance, info) {
      expect_close(f(cycle), f(mission), tolerance, paste(acts_on, info))
    }
    for (interval in c("wald", "wald-plain", "profile", "bootstrap-t", "calibrated")) {
      at <- if (interval %in% c("wald", "wald-plain")) p else 0.1
      bounds <- function(use) bounds_of(predict(fit, use, p = at, interval = interval, reps = 39))
      both(bounds, 0.02, interval)
      factors <- function(use) {
        bounds_of(alt_acceleration(fit, use, two_ramps(), p = at, interval = interval, reps = 39))
      }
      both(factors, 0.02, paste("factor", interval))
    }
    both(function(use) alt_plan(fit, 100, censor_time(1), use = use)$value, 0.01, "plan")
  }
})

test_that("under a long cycle, bounds on a quantile are where the bounds on age or on F say", {
  fit <- alt_fit(formula_s, life_test("weibull"), "weibull")
  cycle <- alt_profile(data.frame(start = c(0, 0.9), s = c(0.2, 2)), period = 1.2)
  for (p in c(0.1, 0.3)) {
    life <- predict(fit, cycle, p = p)
    cumhaz <- predict(fit, cycle, "cumhaz", times = life$estimate)
    expect_close(
      value_under(fit, cycle, "cumhaz", times = c(life$lower, life$upper)),
      cumhaz[c("lower", "upper")], 1e-8
    )
    life <- predict(fit, cycle, p = p, interval = "profile")
    share <- predict(fit, cycle, "cdf", times = c(life$lower, life$upper), interval = "profile")
    expect_close(c(share$upper[1], share$lower[2]), c(p, p), 1e-4)
  }
})

test_that("every estimator fits ramps at the minimum of its plain objective", {
  data <- ramp_test()
  data$speed <- c(slow = 1, fast = 6)[data$profile]
  for (method in all_methods) {
    fit <- alt_fit(formula_s, data, "weibull", method, steps = two_ramps())
    power <- coef(fit)[["c"]] + 1
    same <- c(
      a = (
        coef(fit)[["a"]] / power
      )^(1 / power), c = 1 - 1 / power, shape = coef(fit)[["shape"]] * power
    )
    problem <- plain_problem(Surv(time, status) ~ power(speed), data, "weibull", method)
    expect_close(fit$objective, problem$objective(same), 1e-8, method)
    expect_close(plain_curvature(problem, same, names(same))$gain, 0, 1e-8, method, floor = 1)
  }
})

test_that("a posterior under ramps or a cycle is the one that is known", {
  # With only an exponential's rate free, that is gamma.
  cycle <- some_profiles()$cycle
  data <- simulate(
    power_model("exponential"), seed = 1, design = alt_design(n = 12, steps = cycle$profile)
  )
  for (twin in some_profiles()[c("from_zero", "cycle", "mission")]) {
    fit <- alt_fit(
      formula_s, data, "exponential", "bayes", steps = twin$profile, fixed = c(c = 1.2)
    )
    exposure <- -sum(twin_life(twin, "exponential", c(a = 1, c = 1.2), "time", data$time)$sf)
    expect_even(pgamma(as.data.frame(fit)$a, 12, exposure))
  }
  free <- alt_fit(formula_s, ramp_test(), "weibull", "bayes", steps = two_ramps())
  expect_true(free$converged)
  likeliest <- alt_fit(formula_s, ramp_test(), "weibull", steps = two_ramps())
  expect_lt(abs(coef(free)[["c"]] - coef(likeliest)[["c"]]), sqrt(vcov(likeliest)[2, 2]) / 2)
})

test_that("simulated lives follow the plain distribution", {
  for (acts_on in c("rate", "time")) {
    for (name in names(profiles <- some_profiles())) {
      design <- alt_design(n = 40, steps = profiles[[name]]$profile)
      drawn <- simulate(power_model("gompertz", acts_on), seed = 3, design = design)$time
      # The same seed gives the same cumulative hazards.
      unit <- simulate(
        alt_model(~1, "exponential", c(a = 1)), seed = 3, design = alt_design(n = 40)
      )
      life <- twin_life(profiles[[name]], "gompertz", true_coef("gompertz"), acts_on, drawn)
      expect_close(-life$sf, unit$time, 1e-7, paste(acts_on, name))
    }
  }
})

test_that("expected information is the integral of the plain scores", {
  for (acts_on in c("rate", "time")) {
    for (name in names(profiles <- some_profiles())) {
      twin <- profiles[[name]]
      cuts <- c(if (is.null(twin$share)) twin$corners(1.5) else 0, 1.5)
      cuts <- sort(c(cuts, cuts[2] * 2^-(1:12)))
      # Two-point Gauss rules on forty parts of each stretch.
      offsets <- c(outer(0.5 + c(-1, 1) / sqrt(12), 0:39, "+")) / 40
      times <- c(outer(offsets, diff(cuts)) + rep(head(cuts, -1), each = 80))
      hazard <- function(coef) {
        if (acts_on == "rate" && is.null(twin$share)) {
          return(twin_tails("gompertz", coef, "rate", times, twin$at(times)^coef[["c"]])$hazard)
        }
        twin_life(twin, "gompertz", coef, acts_on, times)$hazard
      }
      coef <- true_coef("gompertz")
      at <- twin_life(twin, "gompertz", coef, acts_on, times)
      weights <- rep(diff(cuts) / 80, each = 80) * exp(at$sf + at$hazard)
      expected <- 10 * crossprod(plain_jacobian(hazard, coef) * sqrt(weights))
      design <- alt_design(n = 10, censoring = censor_time(1.5), steps = twin$profile)
      found <- alt_information(power_model("gompertz", acts_on), design)
      expect_same_matrix(unname(found), unname(expected), 1e-5, paste(acts_on, name))
    }
  }
})

test_that("a study under ramps refits the tests that simulate() draws", {
  model <- power_model("weibull")
  design <- alt_design(n = 30, censoring = censor_time(3), steps = two_ramps())
  mission <- some_profiles()$mission$profile
  study <- alt_study(model, design, reps = 4, use = mission, p = 0.1, seed = 1)
  terms <- summary(study)
  expect_equal(terms$term, c("a", "c", "shape", "quantile"))
  expect_close(terms$true[4], value_under(model, mission, p = 0.1), 1e-12)
  fit <- alt_fit(formula_s, ramp_test(), "weibull", steps = two_ramps())
  first <- subset(as.data.frame(study), sim == 1)
  expect_close(first$estimate, c(coef(fit), value_under(fit, mission, p = 0.1)))
  other <- alt_study(model, design, reps = 2, fit_as = alt_model(~s, "lognormal"), seed = 1)
  expect_equal(summary(other)$term, c("a", "c", "sigma"))
})

test_that("families from formulas, wrappers and shapes' laws take profiles", {
  twins <- some_profiles()[c("ramp", "waves", "mission")]
  times <- c(0.4, 1.3)
  for (name in names(twins)) {
    twin <- twins[[name]]
    age <- -twin_life(twin, "exponential", c(a = 1, c = 1.2), "time", times)$sf
    cdf <- function(dist, coef, acts_on = "time") {
      value_under(
        power_model(dist, acts_on, c(a = 0.5, c = 1.2, coef)), twin$profile, "cdf", times = times
      )
    }
    expect_close(cdf("gamma", c(shape = 2.5)), pgamma(0.5 * age, 2.5), 1e-8, name)
    expect_close(cdf("normal", c(sigma = 0.9)), pnorm(age, 2, 0.9), 1e-8, name)
    expect_close(
      cdf(alt_limited("exponential"), c(fraction = 0.3)), 0.3 * pexp(0.5 * age), 1e-8, name
    )
    expect_close(
      cdf(alt_shifted("exponential"), c(threshold = 0.2)), pexp(0.5 * (age - 0.2)), 1e-8, name
    )
  }
  ramp <- twins$ramp
  model <- alt_model(
    ~ power(s), "weibull", c(a = 0.5, c = 1.2, shape = 2, shape_c = 0.3), "rate",
    list(shape = ~ power(s))
  )
  hazard <- function(t) {
    shape <- 2 * ramp$at(t)^0.3
    shape / t * (0.5 * ramp$at(t)^1.2 * t)^shape
  }
  expect_close(
    value_under(model, ramp$profile, "cumhaz", times = times), twin_integral(ramp, hazard, times),
    1e-8
  )
})

test_that("what cannot be computed is refused by name", {
  profiles <- some_profiles()
  conflict <- function(code) expect_bad_input(code)$conflict
  shifted <- power_model(alt_shifted("exponential"), "rate", c(a = 1, c = 1, threshold = 0.2))
  expect_equal(conflict(predict(shifted, profiles$ramp$profile)), "threshold_rate_profile")
  expect_equal(conflict(predict(shifted, profiles$cycle$profile)), "threshold_rate_profile")
  expect_close(value_under(shifted, profiles$mission$profile), 0.2 + log(2) / 2.1)
  shaped <- alt_model(
    ~ power(s), "weibull", c(a = 1, c = 1, shape = 2, shape_c = 1), shapes = list(shape = ~s)
  )
  expect_equal(conflict(predict(shaped, profiles$mission$profile)), "exposure_stepped_shape")
  long <- alt_profile(data.frame(start = 0:19999 / 1e9, s = 1:2), period = 2e-5)
  fit <- function(acts_on) {
    alt_fit(
      formula_s, life_test("weibull")[-1], "weibull", acts_on = acts_on, steps = long,
      fixed = c(c = 1)
    )
  }
  expect_equal(conflict(fit("rate")), "rate_long_cycles")
  expect_true(fit("time")$converged)
  switched <- alt_model(
    ~ power(s) + accelerated(after = 1), "exponential", c(a = 1, c = 1, accel = 2)
  )
  expect_bad_input(predict(switched, steps = profiles$cycle$profile), "takes no cycle or mission")
  expect_close(value_under(switched, profiles$mission$profile), log(2) / 2.1)
  expect_bad_input(predict(power_model("weibull"), profiles$ramp$profile, "eta"), "constant stress")
  falling <- function(power) power_model("exponential", coef = c(a = 1, c = power))
  down <- alt_profile(data.frame(start = 0:1, s = c(2, 0)), "linear", period = 1)
  for (ramp in list(profiles$from_zero$profile, down)) {
    expect_bad_input(predict(falling(-0.5), ramp), "grows without bound")
    expect_bad_input(
      simulate(falling(-1.2), design = alt_design(n = 2, steps = ramp)), "grows without"
    )
  }
  expect_close(value_under(falling(-0.3), down, "cumhaz", times = 1), 2^-0.3 / 0.7, 1e-8)
  expect_no_estimate(
    alt_fit(formula_s, ramp_test(), "weibull", steps = two_ramps(), upper = c(c = -0.6))
  )
  expect_bad_input(
    alt_fit(Surv(time, status) ~ factor(s), ramp_test(), "weibull", steps = two_ramps()),
    "cannot ramp"
  )
})

test_that("a slope that one ramp from 0, or one mission, cannot show has no estimate", {
  data <- subset(ramp_test(), profile == "slow", c(time, status))
  profiles <- some_profiles()
  expect_no_estimate(
    alt_fit(
      formula_s, data, "weibull",
      steps = alt_profile(data.frame(start = c(0, 4), s = c(0, 4)), "linear")
    )
  )
  expect_no_estimate(alt_fit(formula_s, data, "weibull", steps = profiles$mission$profile))
})

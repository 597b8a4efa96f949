fit_a <- alt_fit(formula_a, data_a, "weibull")
duty <- data.frame(share = c(0.7, 0.2, 0.1), temp = c(30, 50, 70))
mission <- alt_profile(duty)
# The constant temperature at which the fit ages as fast.
energy <- coef(fit_a)[["c"]] / 8.617333262e-5
same <- data.frame(
  temp = -energy / log(sum(duty$share * exp(-energy / (duty$temp + 273.15)))) - 273.15
)
days <- data.frame(
  profile = rep(c("town", "desert"), each = 2), start = c(0, 8), temp = c(20, 40, 30, 75)
)
days <- alt_profile(days, "linear", period = c(desert = 12, town = 24))

test_that("a profile's table and settings are checked", {
  steps <- data.frame(start = 0:1, s = 1:2)
  expect_bad_input(alt_profile(data.frame(time = 0, s = 1)), "`start`.*`share`")
  expect_bad_input(alt_profile(steps["start"]), "no stress")
  expect_bad_input(alt_profile(steps[2:1, ]), "`table` is not sorted.*row 2")
  expect_bad_input(alt_profile(steps[2, ]), "does not start at time 0")
  expect_bad_input(alt_profile(steps, "spline"), "`between`")
  expect_bad_input(alt_profile(steps, period = 1), "after the last `start`")
  expect_bad_input(alt_profile(steps, period = Inf), "`period`")
  expect_bad_input(alt_profile(steps, period = 2:3), "one number")
  expect_bad_input(alt_profile(days$table, period = c(town = 24)), "each `profile`")
  expect_bad_input(alt_profile(cbind(steps, end = c(1, 3)), period = 4), "last `end`")
  expect_bad_input(alt_profile(cbind(steps, steps["s"])), "more than one column `s`")
  expect_bad_input(alt_profile(duty, "linear"), "no order")
  expect_bad_input(alt_profile(duty, period = 24), "no order")
  expect_bad_input(alt_profile(transform(duty, share = c(1, -1, NA))), "rows 2 and 3")
  expect_bad_input(alt_profile(transform(duty, share = 0)), "Every `share` is 0")
  expect_warned(alt_profile(duty[1:2, ]), "accelife_suspect_input", "add up to 0.9")
  expect_bad_input(predict(fit_a, replace(mission, "period", 3)), "damaged")
})

test_that("stresses that a law cannot take are refused by their row", {
  model <- power_model("weibull")
  ramp <- function(s) alt_profile(data.frame(start = seq_along(s) - 1, s), "linear")
  expect_bad_input(
    predict(model, ramp(c(1, 2, -1, 3))), "not positive in rows 2 and 3 of the profile"
  )
  expect_bad_input(predict(model, ramp(c(0, 2, 0))), "not positive in row 3")
  expect_bad_input(predict(model, ramp(c(1, NA))), "missing in row 2")
  expect_bad_input(predict(model, mission), "does not give `s`")
  expect_bad_input(predict(fit_a, mission, steps = mission), "Leave `steps` out")
  expect_bad_input(predict(fit_a, steps = duty), "alt_profile")
  expect_bad_input(stress_strength(fit_a, fit_a, at = mission), "constant|`at`")
  data <- transform(ramp_test(), s = ifelse(profile == "slow", 1, 6) * time)
  expect_silent(alt_fit(formula_s, data, "weibull", steps = two_ramps()))
  data$s[3] <- 50
  expect_bad_input(
    alt_fit(formula_s, data, "weibull", steps = two_ramps()), "does not match.*row 3"
  )
})

test_that("a profile of plain steps is those steps", {
  data <- step_test("weibull", "time")
  fit <- function(steps) alt_fit(formula_s, data, "weibull", steps = steps)
  expect_identical(
    fit(alt_profile(three_steps))[c("test", "coefficients")],
    fit(three_steps)[c("test", "coefficients")]
  )
})

test_that("profiles print as what they are, alone and in designs and summaries", {
  expect_match(printed(mission), "^Mission.*\n *share temp\n *0.7 +30")
  expect_match(
    printed(days), "Ramps from row to row, repeating every 24 (town) and 12 (desert)", fixed = TRUE
  )
  expect_match(printed(alt_design(n = 5, steps = mission)), printed(mission), fixed = TRUE)
  fit <- alt_fit(formula_s, ramp_test(), "weibull", steps = two_ramps())
  expect_match(printed(summary(fit)), printed(two_ramps()), fixed = TRUE)
  expect_identical(as.data.frame(mission), duty)
})

test_that("a mission is a use condition of factors, comparisons, plans and forecasts", {
  expect_close(
    alt_acceleration(fit_a, mission)$estimate, alt_acceleration(fit_a, same)$estimate, 1e-9
  )
  reverse <- alt_acceleration(fit_a, data.frame(temp = 85), mission)
  expect_close(
    bounds_of(reverse), 1 / bounds_of(alt_acceleration(fit_a, mission))[1, c(1, 3, 2)], 1e-9
  )
  compared <- alt_compare(list(formula_a, update(formula_a, ~1)), data_a, "weibull", use = days)
  expect_equal(compared$profile, rep(c("town", "desert"), 2))
  expect_close(compared$estimate[1:2], predict(fit_a, steps = days, p = 0.1)$estimate)
  expect_close(compared$estimate[3], compared$estimate[4])

  plan <- alt_plan(fit_a, 60, censor_time(3000), use = mission, range = c(60, 125))
  life <- function(coef) {
    rate <- coef[["a"]] * sum(duty$share * exp(coef[["c"]] * plain_arrhenius(duty$temp, "C")))
    log(-log(0.9)) / coef[["shape"]] - log(rate)
  }
  slope <- plain_jacobian(life, coef(fit_a)) * coef(fit_a)
  information <- alt_information(fit_a, plan) * outer(coef(fit_a), coef(fit_a))
  expect_close(plan$value_rounded, slope %*% solve(information, t(slope)), 1e-5)
  expect_match(printed(plan), "B10 life at the mission's stresses")
  expect_bad_input(alt_plan(fit_a, 60, censor_time(3000), use = days), "one profile")

  fleet <- data.frame(age = c(2e4, 0), count = 100)
  forecast <- alt_forecast(fit_a, 3e4, fleet, reps = 99, steps = mission)
  expect_close(forecast$estimate, alt_forecast(fit_a, 3e4, cbind(same, fleet), reps = 99)$estimate)
  expect_bad_input(alt_forecast(fit_a, 3e4, steps = mission), "`newdata`")
  wider <- alt_profile(cbind(duty, volt = 5))
  expect_warned(alt_acceleration(fit_a, wider), "accelife_suspect_input", "`use` has `volt`")
})

test_that("fits under ramps are checked, compared and refitted", {
  data <- ramp_test()
  fit <- alt_fit(formula_s, data, "weibull", steps = two_ramps())
  expect_match(anova(fit)$problem, "no levels")
  expect_equal(predict(fit)$s, c(4, 24))
  wider <- update(fit, ~ . + s)
  expect_close(na.omit(anova(fit, wider)$statistic), 2 * c(logLik(wider) - logLik(fit)))
  expect_bad_input(anova(update(fit, ~s), update(fit, ~ power(s) + I(s^2))), "nested")
  stairs <- alt_fit(
    time ~ s, data[2:3], "weibull", steps = as.data.frame(two_ramps()), fixed = c(c = 0)
  )
  expect_bad_input(
    anova(stairs, update(stairs, steps = two_ramps(), fixed = NULL)), "differ in their steps"
  )
  data$speed <- c(slow = 1, fast = 6)[data$profile]
  peer <- alt_fit(Surv(time, status) ~ power(speed), data, "weibull")
  expect_close(residuals(fit), residuals(peer), 1e-6)
  expect_close(alt_gof(fit, 0)$statistic, alt_gof(peer, 0)$statistic, 1e-6)
  for (interval in c("profile", "bootstrap")) {
    found <- predict(fit, p = 0.1, steps = "test", interval = interval, reps = 49)
    expected <- predict(peer, data.frame(speed = c(1, 6)), p = 0.1, interval = interval, reps = 49)
    expect_close(found$estimate, expected$estimate, 1e-6)
    if (interval == "profile") expect_close(bounds_of(found), bounds_of(expected), 1e-4)
    expect_true(all(found$lower < found$estimate & found$estimate < found$upper))
  }
})

test_that("a profile is drawn through its corners, with a fit's failures on it", {
  skip_if_not_installed("ggplot2")
  town <- subset(plot(days)$data, series == "town")
  expect_equal(
    unique(town[c("time", "stress")]),
    data.frame(time = c(0, 8, 24, 32, 48), stress = c(20, 40, 20, 40, 20)), ignore_attr = TRUE
  )
  expect_equal(plot(mission)$data$time, c(0, 0.7, 0.7, 0.9, 0.9, 1))
  expect_draws(
    plot(alt_profile(data.frame(start = 0:1, on = c(TRUE, FALSE), gas = c("air", "salt"))))
  )
  data <- ramp_test()
  plot <- plot(alt_fit(formula_s, data, "weibull", steps = two_ramps()), "stress")
  failed <- subset(data, status == 1)
  marks <- layer_table(plot, "GeomPoint")
  expect_close(
    marks[c("time", "stress")], c(failed$time, failed$time * ifelse(failed$profile == "slow", 1, 6))
  )
  expect_draws(plot)
  fast <- twin_profiles(c(0, 0.004), c(1, 4), "linear", period = 0.01)
  data <- life_test("weibull")[-1]
  fit <- alt_fit(formula_s, data, "weibull", steps = fast$profile, fixed = c(c = 1))
  marks <- layer_table(plot(fit, "stress"), "GeomPoint")
  time <- data$time[data$status == 1]
  expect_close(marks[c("time", "stress")], c(time %% 0.01, fast$at(time)))
  expect_bad_input(plot(fit_a, "stress"), "no `steps`")
})

test_that("every plot takes a profile, in the test and in use", {
  skip_if_not_installed("ggplot2")
  profiles <- some_profiles()
  ramps <- alt_fit(formula_s, ramp_test(), "weibull", steps = two_ramps())
  for (type in c("probability", "life-stress", "hazard", "residuals", "profile")) {
    expect_draws(plot(ramps, type, use = profiles$waves$profile), type)
  }
  mixed <- alt_fit(
    formula_s, life_test("weibull")[-1], "weibull", steps = profiles$mission$profile,
    fixed = c(c = 1)
  )
  for (type in c("life-stress", "stress")) expect_draws(plot(mixed, type), type)
  bar <- layer_table(plot(fit_a, "life-stress", use = mission), "GeomSegment")
  expect_close(bar[c("from", "to", "estimate")], c(30, 70, predict(fit_a, same, p = 0.1)$estimate))
  model <- alt_model(~ arrhenius(temp, "C"), "weibull", coef(fit_a))
  for (type in c("density", "life-stress")) expect_draws(plot(model, type, use = days), type)
})

test_that("a report answers for a mission, and shows how to make it again", {
  for (package in c("ggplot2", "htmltools", "xml2")) skip_if_not_installed(package)
  requirement <- list(time = 2e4, reliability = 0.9)
  answer <- report_without_pictures(fit_a, mission, requirement = requirement, interval = "wald")
  expected <- predict(fit_a, mission, "reliability", times = 2e4, side = "lower")
  expect_close(answer[c("estimate", "bound")], expected[c("estimate", "lower")])
  expect_close(answer$estimate, predict(fit_a, same, "reliability", times = 2e4)$estimate)
  expect_match(
    text_of(answer$page, "//div[contains(@class, 'verdict')]"), "At the mission's stresses"
  )
  expect_equal(text_of(answer$page, "//table[@id='use']//td"), as.character(t(duty)))
  code <- parse(text = text_of(answer$page, "//section[@id='reproduce']/pre"))
  expect_identical(eval(code[[3]]$use), mission)

  ramps <- alt_fit(formula_s, ramp_test(), "weibull", steps = two_ramps())
  peaks <- alt_profile(
    data.frame(profile = rep(1:5, each = 2), start = 0:1, s = c(0, 1, 0, 2, 0, 3, 0, 4, 0, 30)),
    "linear", 2
  )
  answer <- report_without_pictures(ramps, peaks, interval = "wald")
  expect_close(answer$estimate, predict(ramps, peaks, p = 0.1)$estimate)
  expect_match(toString(answer$cautions), "shorter life at s = 30 than")
  tested <- predict(ramps, p = 0.1, steps = "test")$estimate
  expect_close(
    sort(table_numbers(answer$page, "acceleration")[, 1]), sort(answer$estimate[1] / tested), 1e-4
  )
  code <- parse(text = text_of(answer$page, "//section[@id='reproduce']/pre"))
  expect_identical(eval(code[[2]][[3]]$steps), two_ramps())
})

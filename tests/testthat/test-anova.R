peer_loglik <- function(formula, data, dist = "weibull") survreg_fit(formula, data, dist)$loglik
own_loglik <- function(...) as.numeric(logLik(ignoring_bounds(alt_fit(...))))
figures <- function(tests) tests[c("statistic", "df", "p_value")]
chi_square <- function(gain, df) c(2 * gain, df, pchisq(2 * gain, df, lower.tail = FALSE))

test_that("both tests are survreg's, for every kind of response that it takes", {
  for (dist in survreg_dists[1:3]) {
    data <- every_way_test(dist)
    for (formula in response_formulas[1:4]) {
      free <- peer_loglik(update(formula, . ~ factor(s)), data, dist)
      alone <- lapply(split(data, data$s), survreg_fit, formula = update(formula, . ~ 1), dist)
      gain <- c(sum(sapply(alone, `[[`, "loglik")) - free, free - peer_loglik(formula, data, dist))
      found <- anova(alt_fit(formula, data, dist))
      expect_close(figures(found), chi_square(gain, 2:1), 1e-5, dist)
      expect_close(attr(found, "levels")[[5]], sapply(alone, function(x) x$coef[2]), 1e-5, dist)
    }
  }
  expect_identical(row.names(found), c("common shape", "stress law"))
  expect_match(printed(found), "Each level alone.*shape")
})

test_that("the Gompertz families' larger models follow acts_on", {
  for (dist in gompertz_dists) {
    data <- life_test(dist)
    alone <- sum(sapply(split(data, data$s), own_loglik, formula = Surv(time, status) ~ 1, dist))
    for (acts_on in c("rate", "time")) {
      fit <- ignoring_bounds(alt_fit(formula_s, data, dist, acts_on = acts_on))
      free <- own_loglik(Surv(time, status) ~ factor(s), data, dist, acts_on = acts_on)
      expected <- chi_square(c(alone - free, free - logLik(fit)), c(2 * (length(coef(fit)) - 2), 1))
      expect_close(figures(anova(fit)), expected, 1e-6, paste(dist, acts_on))
    }
  }
})

test_that("a level without failures counts for the law, and not for the shape", {
  fit <- alt_fit(formula_a, survival::imotor, "weibull")
  failing <- subset(survival::imotor, temp > 150)
  free <- peer_loglik(Surv(time, status) ~ factor(temp), failing)
  alone <- sum(sapply(split(failing, failing$temp), peer_loglik, formula = Surv(time, status) ~ 1))
  expect_close(figures(anova(fit)), chi_square(c(alone - free, free - logLik(fit)), c(2, 2)))
  expect_match(printed(anova(fit)), "leaves out.*150")
})

test_that("fixed shapes stay fixed, and a fixed slope is tested", {
  exponential <- anova(alt_fit(formula_a, data_a, "exponential"))
  held <- anova(alt_fit(formula_a, data_a, "weibull", fixed = c(shape = 1)))
  expect_equal(figures(held), figures(exponential), tolerance = 1e-6)
  held <- anova(alt_fit(formula_a, data_a, "gompertz", fixed = c(b = 0)))
  expect_equal(figures(held), figures(exponential), tolerance = 1e-6)
  expect_match(held$problem[1], "no shape")
  fit <- alt_fit(formula_a, data_a, "weibull", fixed = c(c = 0.7))
  free <- peer_loglik(Surv(time, status) ~ factor(temp), data_a)
  expect_close(figures(anova(fit))[2, ], chi_square(free - logLik(fit), 2))
})

test_that("under steps the law is tested against a rate for each step that was reached", {
  data <- step_test("exponential", "time")
  steps <- rbind(three_steps, data.frame(start = 5, s = 8))
  fit <- alt_fit(formula_s, data, "exponential", steps = steps)
  exposure <- diff(sapply(steps$start, function(start) sum(pmin(data$time, start))))
  failures <- tabulate(findInterval(data$time[data$status == 1], steps$start))
  free <- sum(failures * (log(failures / exposure) - 1))
  expect_close(figures(anova(fit))[2, ], chi_square(free - logLik(fit), 1))
  expect_match(anova(fit)$problem[1], "steps")
  fit <- alt_fit(Surv(time, status) ~ accelerated(after = 1), data, "weibull")
  expect_match(anova(fit)$problem[2], "no degree of freedom")
})

test_that("a test that cannot be made is NA with its reason", {
  found <- anova(alt_fit(time ~ power(density), pump_motor, "gompertz"))
  expect_identical(is.na(found$p_value), c(FALSE, TRUE))
  expect_match(printed(found), "no degree of\\s+freedom")
  expect_match(anova(alt_fit(time ~ 1, data_g, "gompertz"))$problem[1], "Fewer than two")
  data <- cbind(life_test("weibull"), x = 1:90, y = 1:9)
  expect_match(anova(alt_fit(Surv(time, status) ~ x, data, "weibull"))$problem, "90 levels")
  found <- anova(alt_fit(time ~ x, data[1:9, c("time", "x")], "weibull"))
  expect_match(found$problem[2], "too few failures")
  expect_bad_input(anova(alt_fit(formula_a, data_a, "weibull", "lse")), "mle")
  grid <- alt_control(grid = list(shape = 1:5))
  expect_bad_input(anova(alt_fit(formula_a, data_a, "weibull", control = grid)), "grid")
  expect_bad_input(anova(alt_fit(formula_a, data_a, "weibull"), test = "F"), "`test` must be")
  expect_bad_input(anova(alt_fit(formula_a, data_a, "weibull"), scale = 1), "no other")
})

test_that("counts, row order and the way of writing withdrawals change nothing", {
  counted <- alt_fit(formula_a, counted_a, "weibull", weights = n)
  repeated <- alt_fit(formula_a, repeated_a, "weibull")
  expect_equal(anova(counted), anova(repeated), tolerance = 1e-6)
  expect_equal(
    anova(alt_fit(formula_progressive, progressive_a, "weibull")),
    anova(alt_fit(formula_a, written_a, "weibull")),
    tolerance = 1e-6
  )
  small <- alt_fit(formula_a, repeated_a, "exponential")
  expect_equal(anova(small, counted), anova(small, repeated), tolerance = 1e-6)
})

test_that("nested fits give survreg's tests, in any order", {
  data <- wide_test("weibull")
  formulas <- c(
    Surv(time, status) ~ 1, formula_s, Surv(time, status) ~ power(s) + lot,
    Surv(time, status) ~ factor(temp) * lot
  )
  fits <- lapply(formulas, alt_fit, data, "weibull")
  expected <- chi_square(diff(sapply(formulas, peer_loglik, data)), c(1, 1, 3))
  expect_close(figures(do.call(anova, fits)), expected, 1e-5)
  expect_close(figures(do.call(anova, rev(fits))), expected, 1e-5)
  expect_match(printed(anova(fits[[1]], fits[[2]])), "Model 2: weibull")
})

test_that("nesting is seen through families, fixed values and kinds of law", {
  data <- wide_test("gompertz")
  fit <- function(side, dist = "gompertz", ...) {
    ignoring_bounds(alt_fit(update(formula_s, side), data, dist, ...))
  }
  expect_nested <- function(small, large, df = 1) {
    expected <- chi_square(logLik(large) - logLik(small), df)
    expect_close(figures(anova(small, large)), expected)
  }
  expect_nested(fit(~., "exponential"), fit(~., "weibull"))
  expect_nested(fit(~.), fit(~., "expgompertz"))
  expect_nested(fit(~., fixed = c(c = 1)), fit(~.))
  expect_nested(fit(~1), fit(~ linear(s)))
  expect_nested(fit(~ linear(s)), fit(~ factor(s)))
  expect_nested(fit(~ eyring(temp, "C"), "weibull"), fit(~ factor(s), "weibull"))
  edge <- anova(fit(~., "exponential"), fit(~.))
  expect_close(edge$p_value, pnorm(-sqrt(edge$statistic)))

  expect_bad_input(anova(fit(~1, "lognormal"), fit(~., "weibull")), "no special case")
  expect_bad_input(anova(fit(~.), fit(~., "smpog")), "no special case")
  expect_bad_input(anova(fit(~.), fit(~ linear(s))), "same size")
  expect_bad_input(anova(fit(~.), fit(~ s + lot)), "stress law")
  expect_bad_input(anova(fit(~ linear(s)), fit(~ . + lot)), "stress law")
  expect_bad_input(anova(fit(~., acts_on = "time"), fit(~ . + lot)), "acts_on")
  expect_bad_input(anova(fit(~1), fit(~., lower = c(c = 0.5))), "restricts")
  expect_bad_input(anova(fit(~1), fit(~ . + lot, fixed = c(c_s = 1))), "stress law")
  other <- function(data) alt_fit(formula_s, data, "exponential")
  expect_bad_input(anova(other(data[-1, ]), fit(~.)), "same data")
  expect_bad_input(anova(other(transform(data, s = rev(s))), fit(~.)), "same data")
})

test_that("fits under steps are nested only on one profile", {
  data <- step_test("weibull", "time")
  stepped <- function(dist, steps) alt_fit(formula_s, data, dist, steps = steps)
  large <- stepped("weibull", three_steps)
  flat <- alt_fit(Surv(time, status) ~ 1, data, "weibull")
  expect_close(anova(flat, large)$statistic, 2 * (logLik(large) - logLik(flat)))
  later <- transform(three_steps, start = 1.1 * start)
  expect_bad_input(anova(stepped("exponential", later), large), "steps")
})

test_that("a law that matches every level with failures is tested only against survivors", {
  with_survivors <- function(temp, time) {
    rbind(data_a[data_a$temp > 85, ], data.frame(temp, time = rep(time, 6), status = 0))
  }
  law_test <- function(data, formula = formula_a, ...) {
    anova(alt_fit(formula, data, "weibull", ...))["stress law", ]
  }
  quiet <- with_survivors(c(60, 70), 2000)
  untested <- law_test(quiet)
  expect_identical(c(untested$statistic, untested$p_value), c(NA_real_, NA_real_))
  expect_match(untested$problem, "could hardly fail")

  loud <- with_survivors(c(60, 115), 5000)
  free <- survreg_fit(Surv(time, status) ~ factor(temp), loud[1:10, ], "weibull")$loglik
  statistic <- 2 * (free - survreg_fit(formula_a, loud, "weibull")$loglik)
  expected <- c(statistic, 2, pchisq(statistic, 2, lower.tail = FALSE))
  expect_close(law_test(loud)[c("statistic", "df", "p_value")], expected)

  # With its slope fixed the law can miss, as it can where three levels lie along one stress.
  expect_identical(law_test(quiet, fixed = c(c = 0.7))$df, 3)
  spared <- data.frame(temp = 60, time = 2000, status = 0, volt = c(1, 3))
  lined <- rbind(transform(data_a, volt = 2), spared)
  expect_identical(law_test(lined, Surv(time, status) ~ temp + volt)$df, 2)
})

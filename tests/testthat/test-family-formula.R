# alt_family(): what it reads, what it refuses, and the derivatives of what it accepts.

as_family <- function(expression, ...) alt_family("own", eval(call("~", expression)), ...)

test_that("a formula is never evaluated, and what it may not hold is named", {
  ran <- FALSE
  exp <- function(x) ran <<- TRUE
  expect_s3_class(alt_family("own", ~ eta * (exp(t) - 1)), "alt_family")
  expect_bad_input(alt_family("own", ~ eta * t * (ran <<- TRUE)), "calls `<<-`")
  expect_bad_input(alt_family("own", ~ pnorm(eta * t, log.p = exp(1))), "`log.p`.*`TRUE`")
  expect_false(ran)
  expect_bad_input(alt_family("own", ~ eta * besselJ(t, 1)), "calls `besselJ`")
  expect_bad_input(alt_family("own", ~ eta * base::exp(t)), "calls `base::exp`")
  expect_bad_input(alt_family("own", ~ eta * t^k), "`k`.*`start`")
  expect_bad_input(alt_family("own", ~ eta * t + "1"), "no finite number")
  expect_bad_input(alt_family("own", ~ eta * exp(t, 2)), "arguments that do not fit")
  expect_bad_input(alt_family("own", ~ eta * exp(...)), "arguments that do not fit")
  expect_bad_input(alt_family("own", ~ t^2), "does not use `eta`")
  expect_bad_input(alt_family("own", ~ eta * t, start = c(k = 1)), "does not use `k`")
  expect_bad_input(alt_family("own", cdf = ~ pgamma(eta, t)), "`shape` without `t`")
})

test_that("a formula has a stated size and depth", {
  nested <- function(depth) Reduce(function(x, i) call("(", x), seq_len(depth), quote(eta * t))
  expect_s3_class(as_family(nested(48)), "alt_family")
  expect_bad_input(as_family(nested(49)), "nested more than 50 deep")
  expect_bad_input(as_family(nested(3000)), "nested more than 50 deep")
  doubled <- function(times) Reduce(function(x, i) call("+", x, x), seq_len(times), quote(eta * t))
  expect_s3_class(as_family(doubled(5)), "alt_family")
  expect_bad_input(as_family(doubled(6)), "more than 200 parts")
})

test_that("the other arguments are checked", {
  own <- function(...) alt_family("own", ~ (eta * t)^k, ...)
  expect_bad_input(alt_family(cumhaz = ~ eta * t), "`name`")
  expect_bad_input(alt_family("own"), "one of `cumhaz`")
  expect_bad_input(alt_family("own", ~ eta * t, ~ eta * t), "one of `cumhaz`")
  expect_bad_input(alt_family("own", y ~ eta * t), "nothing on its left")
  expect_bad_input(own(start = 1), "must name each shape")
  expect_bad_input(own(start = c(k = -1)), "within its bounds")
  expect_bad_input(own(start = c(k = 1), upper = c(k = 0.5)), "within its bounds")
  expect_bad_input(own(start = c(k = 1), lower = c(m = 0)), "`lower` names `m`")
  expect_bad_input(own(start = c(k = 1, c = 1)), "cannot be called `c`")
  expect_bad_input(own(start = c(k = 1, l = 1, m = 1, n = 1, o = 1)), "at most 4 shapes")
})

test_that("a formula that is no distribution is refused with the cause", {
  expect_bad_input(alt_family("own", cdf = ~ exp(-eta * t)), "falling")
  expect_bad_input(alt_family("own", survival = ~ 1 - exp(-eta * t)), "falling")
  expect_bad_input(alt_family("own", cdf = ~ 2 + eta * t), "leaves its range")
  expect_bad_input(alt_family("own", ~ -eta * t), "leaves its range")
  expect_bad_input(alt_family("own", ~ sqrt(-eta * t)), "has no value")
  expect_bad_input(alt_family("{1 + 1}", ~ -eta * t), "The {1 + 1} family", fixed = TRUE)
})

test_that("a formula is judged where it is used", {
  wave <- alt_family("own", ~ eta * t + k * sin(5 * eta * t)^2, start = c(k = 0.1))
  at <- function(k, times) {
    predict(alt_model(~1, wave, c(a = 1, k = k)), type = "cumhaz", times = times)$estimate
  }
  expect_close(at(0.1, 1), 1 + 0.1 * sin(5)^2, 1e-12)
  expect_close(at(3, 0.2), 0.2 + 3 * sin(1)^2, 1e-12)
  # The slope 1 + 15 sin(10 t) first turns negative at 0.3208, and is positive again at 0.7.
  expect_bad_input(at(3, 0.7), "Near the time 0.32.*falling")
  falling <- alt_model(~1, wave, c(a = 1, k = 3))
  expect_bad_input(simulate(falling, design = alt_design(n = 5)), "falling")
  expect_bad_input(alt_study(falling, alt_design(n = 5), 5), "falling")
  expect_bad_input(alt_fit(time ~ 1, data_g, wave, fixed = c(a = 0.1, k = 3)), "falling")

  uniform <- alt_family("own", cdf = ~ eta * t)
  expect_bad_input(alt_fit(time ~ 1, data_g, uniform), "Near the time 70.*leaves its range")
  # Seven of ten units fail before 100, which estimates F(100).
  fit <- alt_fit(Surv(time, status) ~ 1, data_falling, uniform)
  expect_close(coef(fit), 0.7 / 100)
  expect_bad_input(predict(fit, type = "reliability", times = 150), "leaves its range")
})

test_that("each function has base R's value and arguments", {
  times <- c(0.05, 0.4, 1.3)
  formulas <- alist(
    -pnorm(log(eta * t), 1, sd = 2, lower.tail = FALSE, log.p = TRUE),
    -log(1 - plogis(log(eta * t), scale = 3, location = 1), base = 2),
    -log1p(-pgamma(eta * t, 2.5, 3)), pgamma(t, shape = 0.5, scale = 1 / eta),
    eta * (cosh(t) - 1) + acosh(1 + t) + tan(t / (1 + t)), pi / 2 - acos(tanh(eta * t)),
    eta * (gamma(2 + t) - 1), +eta * t^-(-3)
  )
  for (formula in formulas) {
    model <- alt_model(~1, as_family(formula), c(a = 0.7))
    found <- predict(model, type = "cumhaz", times = times)$estimate
    expect_close(found, eval(formula, list(t = times, eta = 0.7)), 1e-11, deparse1(formula))
  }
})

test_that("random formulas have the values of R and the derivatives of differences", {
  data <- life_test("weibull")[c(1:6, 31:36, 61:66), ]
  at <- c(a = 0.3, c = 0.7, k = 1.2, m = 0.8, b = 0.15)
  for (seed in 1:60) {
    random <- random_family(seed)
    acts_on <- c("rate", "time")[1 + seed %% 2]
    cumhaz <- function(t, eta, coef) eval(random$cumhaz, c(list(t = t, eta = eta), coef))
    fit <- alt_fit(formula_s, data, random$family, acts_on = acts_on, fixed = at)
    expect_exact_jets(fit, formula_objective(cumhaz, data, acts_on), at, seed)
  }
})

test_that("stress acts on time by default only if eta scales it", {
  acts_on <- function(expression, law = ~ power(s)) alt_model(law, as_family(expression))$acts_on
  expect_identical(acts_on(quote((t * eta)^2 + 3 * eta * t / 2)), "time")
  expect_identical(acts_on(quote(eta * t^2)), "rate")
  expect_identical(acts_on(quote(eta * t + t^2)), "rate")
  expect_identical(acts_on(quote(eta * t^2), ~ arrhenius(temp, "C")), "time")
})

test_that("a family prints its formula, and a shape `k` is kept apart from Boltzmann's constant", {
  chen <- paper_family("chen")
  expect_match(printed(chen), "F(t) = 1 - exp(eta * (1 - exp(t^k)))\n  k in (0, Inf)", fixed = TRUE)
  fit <- alt_fit(formula_a, data_a, chen)
  expect_match(printed(fit), "/ \\(k_B \\* \\(temp.*and k_B = 8.617")
  expect_identical(family(fit), chen)
})

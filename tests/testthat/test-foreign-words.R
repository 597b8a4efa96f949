ovens <- transform(data_a, oven = rep(1:3, 5), lot = c("x", "y", "y"), hot = temp > 100)
ovens$wet <- ovens$oven == 2
with_term <- function(term, env = parent.frame()) {
  as.formula(paste("Surv(time, status) ~ temp +", term), env)
}

test_that("another package's special term is refused by name, attached or not", {
  terms <- c(
    "cluster(oven)", "strat(oven)", "frailty(oven)", "frailty.gaussian(oven)", "ridge(oven)",
    "pspline(oven)", "tt(oven)", "survival::cluster(oven)", "power(strata(oven))",
    "stats::offset(oven)", "s(oven)", "power(offset(oven))", "power((cluster(oven)))"
  )
  for (env in list(globalenv(), asNamespace("survival"))) {
    for (term in terms) {
      expect_bad_input(alt_fit(with_term(term, env), ovens, "weibull"), term, fixed = TRUE)
      expect_bad_input(alt_model(with_term(term, env), "weibull"), term, fixed = TRUE)
    }
  }
  for (term in c("(1 || oven)", "(temp | oven)", "(1 + temp || oven)")) {
    expect_bad_input(alt_fit(with_term(term), ovens, "weibull"), "For batches that differ")
  }
  expect_bad_input(alt_fit(with_term("offset(oven)"), ovens, "weibull"), "`offset\\(\\)`")
  expect_bad_input(
    alt_fit(with_term("temp:strata(lot)"), ovens, "weibull"), "outside any interaction"
  )
  expect_bad_input(alt_compare(with_term("cluster(oven)"), ovens), "another package")
  group <- survival::cluster # nolint: object_usage_linter. The formula uses it.
  expect_bad_input(alt_fit(with_term("group(oven)"), ovens, "weibull"), "another package")
})

test_that("a user's own function of such a name, and a logical or, are still terms", {
  peer <- function(term) survreg_fit(with_term(term), ovens, "weibull")
  cluster <- function(x) x^2 # nolint: object_usage_linter. The formula uses it.
  expect_like_survreg(alt_fit(with_term("cluster(oven)"), ovens, "weibull"), peer("I(oven^2)"))
  for (term in c("I(hot | wet)", "(hot | wet)", "(temp > 100 | wet)", "(as.logical(hot) | wet)")) {
    expect_like_survreg(alt_fit(with_term(term), ovens, "weibull"), peer("I(hot | wet)"), term)
  }
})

test_that("a stress that is computed from the response is refused", {
  ramp <- transform(data_a, rate = temp / 100, entry = 10, upper = 2 * time, removed = 1)
  life <- with(ramp, survival::Surv(time, status)) # nolint: object_usage_linter. In a formula.
  hours <- 24 # nolint: object_usage_linter. Likewise.
  formulas <- list(
    time ~ power(rate * time), time ~ temp + time, I(time / hours) ~ power(rate * time),
    Surv(time, status) ~ accelerated(time > 900), Surv(time, status) ~ temp + status,
    survival::Surv(event = status, time = time) ~ log(time), Surv(entry, time, status) ~ time,
    Surv(time, upper, type = "interval2") ~ power(upper), progressive(time, removed) ~ power(time),
    life ~ power(rate * time), ramp$time ~ power(rate * time),
    ramp[["time"]] ~ power(rate * time), log(ramp[, "time"]) ~ power(rate * time)
  )
  for (formula in formulas) {
    expect_bad_input(alt_fit(formula, ramp, "weibull"), "`steps`", info = deparse1(formula))
  }
  ramp$volt <- ramp$rate * ramp$time
  for (formula in c(I(volt / rate) ~ power(volt), Surv(upper - time, status) ~ temp + upper)) {
    outcome <- attempt(alt_fit(formula, ramp[all.vars(formula)], "exponential"))
    expect_match(outcome$warnings[["accelife_suspect_input"]], "also a stress")
  }
  expect_bad_input(stress_strength(time ~ I(time > 900), ramp, TRUE, "weibull"), "both sides")
})

test_that("a stress may convert the unit of life, say who survived, or be the age at entry", {
  data <- transform(data_a, cycles = time * temp, entry = time * (1:15) / 20)
  peer <- survreg_fit(formula_a, data, "weibull")
  converted <- Surv(cycles / temp, status) ~ arrhenius(temp, "C")
  expect_like_survreg(expect_silent(alt_fit(converted, data, "weibull")), peer)
  converted <- Surv(data[["cycles"]] / temp, status) ~ arrhenius(temp, "C")
  expect_like_survreg(expect_silent(alt_fit(converted, data, "weibull")), peer)
  computed <- Surv(time, time < 5000 | temp > 85) ~ arrhenius(temp, "C")
  expect_like_survreg(alt_fit(computed, data[1:2], "weibull"), peer)
  aged <- alt_fit(Surv(entry, time, status) ~ entry, data, "exponential")
  counts <- glm(status ~ entry + offset(log(time - entry)), poisson, data)
  expect_close(coef(aged)[["c"]], coef(counts)[["entry"]], 1e-5)
})

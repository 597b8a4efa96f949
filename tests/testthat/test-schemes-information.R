weibull_life <- function() alt_model(~1, "weibull", c(a = 1, shape = 2))

information_under <- function(rule, n = 12, model = weibull_life()) {
  alt_information(model, alt_design(n = n, censoring = rule))
}

# Minus the Hessian of each run's log-likelihood at that model, by differences: aa, ab and bb.
observed_information <- function(runs, k) {
  if (is.null(runs[["lower"]])) runs <- as_outcomes(runs, k)
  loglik <- function(a, b) {
    survival <- function(t, open) replace(exp(-(a * t)^b), is.na(t), open)
    each <- if (is.null(runs[["lower"]])) {
      runs$count * (runs$status * (log(a * b) + (b - 1) * log(a * runs$time)) - (a * runs$time)^b)
    } else {
      log(survival(runs$lower, 1) - survival(runs$upper, 0))
    }
    rowsum(each, runs$sim)
  }
  h <- 1e-3
  at <- function(i, j) loglik(1 + i * h, 2 + j * h)
  -cbind(
    at(1, 0) - 2 * at(0, 0) + at(-1, 0), (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / 4,
    at(0, 1) - 2 * at(0, 0) + at(0, -1)
  ) / h^2
}

test_that("expected information is the mean observed information of simulated tests", {
  rules <- every_scheme()
  for (rule in rules[names(rules) != "users"]) {
    expect_silent(expected <- information_under(rule))
    observed <- observed_information(runs_of(rule, 12, 10000, weibull_life()), rule[["k"]])
    expect_averages(observed, expected[-2], format(rule))
  }
})

test_that("binomial removals give the mean information of the schemes that they may follow", {
  schemes <- expand.grid(0:4, 0:4, 0:4)
  schemes <- as.matrix(schemes[rowSums(schemes) <= 4, ])
  schemes <- cbind(schemes, 4 - rowSums(schemes))
  chances <- apply(schemes, 1, dmultinom, prob = c(dgeom(0:2, 0.3), 0.7^3))
  each <- apply(schemes, 1, function(removed) information_under(censor_progressive(removed, 2), 16))
  expect_close(information_under(censor_binomial(4, 0.3, 2), 16), each %*% chances, 1e-8)
})

test_that("an adaptive scheme of two failures has the information of its integral", {
  # Three of five leave at the first failure if its cumulative hazard is under 0.2.
  at_risk <- function(h) {
    early <- 5 / 4 * exp(-h) * pexp(pmin(h, 0.2), 4)
    5 * exp(-5 * h) + early + 4 * 5 * exp(-4 * h) * pmax(exp(-0.2) - exp(-h), 0)
  }
  moment <- function(power) {
    f <- function(h) at_risk(h) * ((1 + log(h)) / 2)^power * 2^(2 - power)
    integrate(f, 0, 0.2, rel.tol = 1e-11)$value + integrate(f, 0.2, Inf, rel.tol = 1e-11)$value
  }
  found <- information_under(censor_progressive(c(3, 0), time = sqrt(0.2)), 5)
  expect_close(found[-2], vapply(0:2, moment, 0), 1e-8)
})

test_that("at its limits each scheme has the information of the simpler rule, under steps too", {
  stepped <- alt_model(~ accelerated(after = 0.5), "gompertz", c(a = 0.8, b = 0.5, accel = 2))
  removed <- c(1, 0, 1, 0)
  pairs <- list(
    list(censor_hybrid(1e9, 6), censor_failures(6)),
    list(censor_hybrid(0.7, 12), censor_time(0.7)),
    list(censor_hybrid(1e-9, 6, "last"), censor_failures(6)),
    list(censor_hybrid(1e9, 6, "last"), NULL),
    list(censor_progressive(removed, 2, 1e9), censor_progressive(removed, 2)),
    list(censor_progressive(removed, 2, 0), censor_progressive(c(0, 0, 0, 2), 2)),
    list(censor_progressive(numeric(12), 1, 0.7, "hybrid"), censor_time(0.7)),
    list(censor_binomial(6, 1e-14), censor_failures(6)),
    list(censor_binomial(4, 1, k = 2), censor_progressive(c(2, 0, 0, 0), 2)),
    list(censor_inspections(1:4 / 3, c(0, 0, 12)), censor_inspections(1:3 / 3))
  )
  for (model in list(weibull_life(), stepped)) {
    under <- function(rule) information_under(rule, model = model)
    for (pair in pairs) {
      expect_same_matrix(under(pair[[1]]), under(pair[[2]]), 1e-8, format(pair[[1]]))
    }
    # The first and the last of two moments are those two.
    expect_same_matrix(
      under(censor_hybrid(0.7, 6)) + under(censor_hybrid(0.7, 6, "last")),
      under(censor_time(0.7)) + under(censor_failures(6)), 1e-8
    )
  }
})

test_that("an exponential's information counts the failures, at any size", {
  failures <- function(rule, n) information_under(rule, n, unit_exponential())[[1]]
  expect_close(failures(censor_progressive(rep(2, 300), time = 0.3), 900), 300, 1e-8)
  expect_close(failures(censor_binomial(100, 0.02), 300), 100, 1e-8)
  chances <- dbinom(0:5000, 5000, pexp(0.1))
  expect_close(failures(censor_hybrid(0.1, 480), 5000), sum(pmin(0:5000, 480) * chances), 1e-8)
  expect_close(
    failures(censor_hybrid(0.1, 480, "last"), 5000), sum(pmax(0:5000, 480) * chances), 1e-8
  )
  for (n in c(5000, 1e9)) {
    trials <- n + (n * exp(-1) - 100)
    expect_close(failures(censor_inspections(1:2, 100), n), trials / expm1(1), 1e-8)
  }
})

test_that("where information is simulated it says so, and is the same each time", {
  rule <- stop_at_time(0.8)
  expect_message(own <- information_under(rule), "10,000", class = "accelife_simulated")
  expect_same_matrix(own, information_under(censor_time(0.8)), 0.02)
  large <- function() information_under(censor_binomial(300, 1), 600)
  expect_message(found <- large(), class = "accelife_simulated")
  expect_same_matrix(found, information_under(censor_progressive(c(300, numeric(299))), 600), 0.01)
  expect_identical(suppressMessages(large()), found)
})

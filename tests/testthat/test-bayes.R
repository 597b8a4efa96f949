# What a Bayesian fit answers, against plain R on its own draws.

fit <- bayes_fit(formula_a, data_a, "weibull", c ~ normal(0.7, 0.2))
x <- draws_of(fit)
rate_at <- function(temp, draws = x) draws$a * exp(draws$c * plain_arrhenius(temp, "C"))
b10 <- (-log(0.9))^(1 / x$shape) / rate_at(40)
few <- function(dist, prior, ...) {
  bayes_fit(formula_a, two_failures, dist, prior, weights = two_failures$count, ...)
}

test_that("the coefficients are means of the links, and the errors are the posterior's", {
  expect_s3_class(fit, c("alt_bayes", "alt_fit", "alt_model"), exact = TRUE)
  expect_close(coef(fit), c(exp(mean(log(x$a))), mean(x$c), exp(mean(log(x$shape)))), 1e-9)
  expect_close(vcov(fit), cov(x), 1e-9)
  expect_close(tidy(fit)$std.error, vapply(x, sd, 0), 1e-9)
  expect_close(-logLik(fit), plain_problem(formula_a, data_a, "weibull")$objective(coef(fit)), 1e-9)
})

test_that("bounds are quantiles of the draws, or their shortest stretch", {
  expect_close(t(confint(fit, level = 0.9)), vapply(x, quantile, numeric(2), c(0.05, 0.95)), 1e-3)
  expect_close(bounds_of(predict(fit, use_a, p = 0.1)), quantile(b10, c(0.5, 0.025, 0.975)), 1e-3)
  for (interval in c("equal-tailed", "hpd")) {
    found <- predict(fit, use_a, p = 0.1, side = "lower", interval = interval)
    expect_close(found$lower, quantile(b10, 0.05), 1e-3)
  }
  shortest <- predict(fit, use_a, p = 0.1, interval = "hpd", level = 0.9)
  expect_close(mean(b10 >= shortest$lower & b10 <= shortest$upper), 0.9, 1e-3)
  expect_close(shortest$upper - shortest$lower, min(diff(sort(b10), lag = 3600)), 5e-3)
  factors <- alt_acceleration(fit, use_a, data.frame(temp = 125))
  expected <- quantile(rate_at(125) / rate_at(40), c(0.5, 0.025, 0.975))
  expect_close(bounds_of(factors), expected, 1e-3)
})

test_that("an interval of the other kind is announced or refused", {
  expect_message(found <- confint(fit, method = "profile"), class = "accelife_posterior")
  expect_close(found, confint(fit), 0)
  expect_bad_input(confint(update(fit, method = "mle"), method = "hpd"), "\"bayes\"")
})

test_that("each loss gives its estimate of a coefficient and of a prediction", {
  alive <- exp(-(rate_at(85) * 2000)^x$shape)
  check <- function(estimate, ...) {
    expect_close(suppressWarnings(coef(fit, ...))[["shape"]], estimate(x$shape), 1e-6)
    found <- predict(fit, data.frame(temp = 85), "reliability", times = 2000, ...)
    expect_close(found$estimate, estimate(alive), 1e-6)
  }
  check(mean, loss = "squared")
  check(median, loss = "absolute")
  for (k in c(-1, 1.5)) {
    check(function(x) -log(mean(exp(-k * x))) / k, loss = "linex", k = k)
    check(function(x) mean(x^-k)^(-1 / k), loss = "entropy", k = k)
  }
  rates <- 1e9 * (rate_at(40) * 1e4)^x$shape / 1e4
  found <- suppressMessages(predict(fit, use_a, "fit", times = 1e4, loss = "linex", k = 1e-3))
  expect_close(found$estimate, -log(mean(exp(-1e-3 * rates))) / 1e-3, 1e-6)
})

test_that("a loss that the draws cannot support is said to be so", {
  expect_warned(coef(fit, loss = "squared"), "accelife_not_converged", "extreme draws")
  level <- bayes_fit(time ~ lot, transform(data_g, lot = rep(0:1, 5)), "exponential")
  found <- expect_warned(coef(level, loss = "entropy", k = 1), "accelife_out_of_range", "negative")
  expect_identical(is.na(unname(found)), c(FALSE, TRUE))
  expect_bad_input(coef(fit, loss = "linex"), "`k`")
  expect_bad_input(coef(fit, loss = "squared", k = 1), "`k`")
  expect_bad_input(coef(fit, loss = "linex", k = 0), "other than 0")
  expect_bad_input(coef(fit, loss = "cubic"), "`loss`")
  expect_bad_input(predict(alt_fit(formula_a, data_a, "weibull"), loss = "squared"), "\"bayes\"")
})

test_that("a prior that cannot be read, or cannot apply, is refused", {
  refused <- function(prior, regexp, ...) {
    expect_bad_input(bayes_fit(formula_a, data_a, "weibull", prior, ...), regexp)
  }
  refused(c(c = 0.7), "list of formulas")
  refused(~ normal(0, 1), "list of formulas")
  refused(c ~ 0.7, "`fixed`")
  refused(c ~ cauchy(0, 1), "`normal\\(\\)`")
  refused(c ~ normal(0.7), "two finite numbers")
  refused(c ~ normal(0.7, 0), "`sd` above 0")
  refused(c ~ normal(0.7, scale = 1), "cannot be read")
  refused(c ~ between(2, 1), "`low` below `high`")
  refused(shape ~ between(0, 2), "`low` above 0")
  refused(shape ~ uniform(-2, -1), "outside its bounds")
  refused(beta ~ normal(1, 1), "`beta`")
  refused(c(c ~ normal(1, 1), c ~ normal(0, 1)), "twice")
  refused(c ~ normal(1, 1), "`fixed` and has a prior", fixed = c(c = 1))
  expect_bad_input(alt_fit(formula_a, data_a, "weibull", prior = c ~ normal(1, 1)), "\"bayes\"")
  expect_warned(
    alt_fit(formula_a, data_a, "weibull", control = alt_control(draws = 100)),
    "accelife_suspect_input", "`draws`"
  )
})

test_that("an improper posterior is refused by name, and the suggested prior mends it", {
  improper <- function(names, ...) {
    error <- expect_error(bayes_fit(...), class = "accelife_improper_posterior")
    expect_s3_class(error, "accelife_no_estimate")
    expect_identical(error$coefficients, names)
    prior <- eval(str2lang(sub(".*`(list\\(.*\\))`.*", "\\1", conditionMessage(error))))
    expect_s3_class(suppressWarnings(bayes_fit(..., prior = prior, draws = 200)), "alt_bayes")
  }
  improper("theta", formula_a, data_a, "expgompertz")
  improper("q", formula_a, data_a, "gengamma")
  improper("shape", formula_a, data_a, "birnbaum")
  improper("a", time ~ 1, data_g, "normal")
  improper("threshold", formula_a, data_a, alt_shifted("exponential"))
  improper("k", time ~ 1, data_g / 50, calibration_cases()[[3]]$dist)
  improper("c", formula_a, data_a[1:5, ], "weibull")
  improper("c", formula_a, transform(data_a, status = status * (temp == 125)), "exponential")
  improper(c("a", "c"), formula_a, none_failed, "exponential")
  improper("shape", Surv(time, status) ~ 1, data.frame(time = 1:3, status = c(1, 0, 0)), "weibull")
  improper("sigma", time ~ 1, data.frame(time = c(5, 5, 5)), "lognormal")
})

test_that("late entry, and a prior with weight at a shape of 0, can leave it improper", {
  refused <- function(name, regexp, ...) {
    error <- expect_error(bayes_fit(...), regexp, class = "accelife_improper_posterior")
    expect_identical(error$coefficients, name)
  }
  late <- Surv(0.1 * time, time, status) ~ arrhenius(temp, "C")
  refused("shape", "seen from the start", late, data_a, "weibull")
  refused("sigma", "seen from the start", late, data_a, "lognormal")
  refused("shape", "firmer prior", late, data_a, "weibull", shape ~ gamma(2, 1))
  expect_true(bayes_fit(late, data_a, "weibull", shape ~ between(1, 4))$converged)
  # A log-logistic's tail is a Pareto's at any shape.
  tail <- Surv(0.5 * time, time, status) ~ 1
  refused("a", "levels off", tail, data_a, "loglogistic", shape ~ between(1, 4))
})

test_that("bounds make a flat prior proper, and loose ones leave the answer alone", {
  clean <- bayes_fit(Surv(time, status) ~ 1, data.frame(time = 3e4, status = 0), "exponential",
    lower = c(a = 1e-7), draws = 12000
  )
  grid <- grid_posterior(function(g) -3e4 * exp(g$log_a), list(log_a = log(c(1e-7, 1e-3))))
  expect_like_grid(log(draws_of(clean)$a), grid, "log_a")
  loose <- bayes_fit(formula_a, data_a, "weibull", c ~ normal(0.7, 0.2),
    lower = c(a = 1e-6), upper = c(a = 1e20)
  )
  expect_even(ecdf(draws_of(update(fit, control = alt_control(draws = 4e4)))$c)(draws_of(loose)$c))
})

test_that("a suggested prior covers an intercept that lies far from the tested stresses", {
  data <- data.frame(v = rep(c(10, 20, 40), each = 15))
  data$time <- (100 + qweibull(ppoints(15), 2, 300)) / (data$v / 40)^2
  error <- expect_error(bayes_fit(time ~ power(v), data, alt_shifted("weibull")), "factor")
  words <- str2lang(sub(".*threshold ~ (.*\\))\\)`.*", "\\1", conditionMessage(error)))
  expect_close(plnorm(100 * 40^2, words[[2]], words[[3]]), 0.5, 0.5)
})

test_that("a bound with hardly any draws beyond it has a warning", {
  expect_silent(confint(fit, level = 0.995))
  expect_warned(confint(fit, level = 0.9999), "accelife_not_converged", "100,000")
})

test_that("stress-strength bounds carry the doubt that a prior states", {
  strength <- few("exponential", rough_priors[1])
  stress <- alt_model(~1, "exponential", c(a = 1e-5))
  found <- stress_strength(strength, stress, at = use_55)
  expect_message(ends <- confint(found, "R", 0.8, reps = 4000), "posterior")
  chances <- 1e-5 / (1e-5 + rate_at(55, draws_of(strength)))
  expect_close(ecdf(chances)(ends), c(0.1, 0.9), 0.02, floor = 1)
  named <- suppressMessages(summary(found, 0.8, "equal-tailed", reps = 4000))
  expect_identical(named$coefficients$lower[1], ends[[1]])
  expect_output(print(suppressMessages(summary(found, reps = 50))), "equal-tailed posterior bounds")
  expect_null(attr(vcov(found, reps = 50), "interval"))
  mixed <- stress_strength(strength, c(3e4, 9e4, 2e5), "exponential", at = use_55)
  expect_match(summary(mixed, interval = "bootstrap", reps = 50)$notes, "posterior's draws")
})

test_that("at one stress level, the slope keeps its prior", {
  found <- expect_silent(few("weibull", rough_priors, draws = 12000))
  expect_even(pnorm(draws_of(found)$c, 0.75, 0.15 / qnorm(0.975)))
})

test_that("medians stand in for a mean that does not exist", {
  found <- expect_warned(few("lognormal", rough_priors[1]), "accelife_skewed_posterior", "medians")
  draws <- draws_of(found)
  expect_close(coef(found)[-1], vapply(draws[-1], median, 0), 1e-5)
  expect_close(rate_at(125, as.list(coef(found))), median(rate_at(125, draws)), 1e-4)
  rows <- alt_compare(formula_a, two_failures, "lognormal", "bayes", count, prior = rough_priors[1])
  expect_match(rows$problem, "medians")
})

test_that("the summary states every prior, and the diagnostics of the posterior package", {
  about <- summary(fit)
  expect_identical(about$priors$prior, c(
    "flat in its logarithm", "normal(0.7, 0.2)", "flat in its logarithm"
  ))
  expect_identical(about$priors$default, c(TRUE, FALSE, TRUE))
  expect_match(printed(about), "shape +flat in its logarithm \\(default\\)")
  expect_match(printed(about), "4,000 draws from 4 chains, with 0 divergences")
  expect_match(printed(fit), "normal(0.7, 0.2)", fixed = TRUE)
  skip_if_not_installed("posterior")
  draws <- posterior::as_draws(fit)
  expect_identical(dim(draws), c(1000L, 4L, 3L))
  expect_close(draws[, 2, "c"], subset(as.data.frame(fit), .chain == 2)$c, 0)
  peer <- posterior::summarise_draws(draws[, , "c"], "rhat", "ess_bulk", "ess_tail")
  expect_close(about$coefficients[2, names(peer)[-1]], peer[-1], 1e-4)
})

test_that("chains that have not mixed give no number without a warning", {
  unmixed <- function(code) {
    suppressWarnings(expect_warned(code, "accelife_not_converged", "not mixed"))
  }
  short <- unmixed(bayes_fit(formula_a, data_a, "weibull", draws = 40))
  expect_false(short$converged)
  unmixed(confint(short))
  unmixed(vcov(short))
  unmixed(predict(short, use_a, interval = "none"))
  unmixed(coef(short, loss = "absolute"))
  unmixed(alt_acceleration(short, use_a))
  expect_warned(alt_forecast(short, 100), "accelife_not_converged")
  expect_match(printed(summary(short)), "have not mixed")
})

test_that("an exponential forecast is a binomial mixed over the gamma posterior", {
  one <- bayes_fit(time ~ 1, data_g, "exponential", draws = 40000)
  found <- alt_forecast(one, 20, data.frame(count = 60), level = 0.9)
  total <- sum(data_g$time)
  expect_close(found$estimate, 60 * (1 - (total / (total + 20))^10), 0.01)
  rates <- qgamma(ppoints(2000), 10, total)
  cdf <- vapply(0:60, function(y) mean(pbinom(y, 60, pexp(20, rates))), 0)
  expect_close(found[c("lower", "upper")], c(sum(cdf < 0.05), sum(cdf < 0.95)), 0)
})

test_that("an update keeps the priors of the terms and the method that stay", {
  expect_identical(draws_of(update(fit)), x)
  expect_identical(summary(update(fit, . ~ 1))$priors$default, c(TRUE, TRUE))
  expect_same_fit(expect_silent(update(fit, method = "mle")), alt_fit(formula_a, data_a, "weibull"))
  expect_bad_input(anova(fit), "maximum of the likelihood")
  sd <- 0.05
  own <- alt_fit(formula_a, data_a, "weibull", "bayes", prior = c ~ normal(0.7, sd))
  rm(sd)
  expect_identical(coef(update(own)), coef(own))
})

test_that("a comparison gives each prior to the candidates that have its coefficient", {
  prior <- list(c ~ normal(0.7, 0.2), sigma ~ gamma(2, 4))
  rows <- alt_compare(formula_a, data_a, c("weibull", "lognormal"), "bayes",
    prior = prior, use = use_a
  )
  rows <- rows[order(rows$dist), ]
  other <- bayes_fit(formula_a, data_a, "lognormal", prior)
  expect_close(rows$logLik, c(logLik(other), logLik(fit)), 1e-9)
  expect_bad_input(alt_compare(formula_a, data_a, "weibull", "bayes", prior = prior), "`sigma`")
})

test_that("a bootstrap refits under the same priors", {
  pinned <- bayes_fit(formula_a, data_a, "weibull", c ~ normal(0.7, 0.001))
  expect_message(boot <- alt_boot(pinned, 10, seed = 1), class = "accelife_posterior")
  slopes <- as.data.frame(boot)$c
  expect_close(slopes, rep(0.7, 10), 1e-3)
  expect_gt(sd(slopes), 0)
})

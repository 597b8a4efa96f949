test_that("tidy() gives survreg's estimates, errors and tests", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  peer <- survreg_fit(formula_a, data_a, "weibull")
  table <- tidy(fit, conf.int = TRUE, conf.level = 0.9)
  expect_named(
    table, c("term", "estimate", "std.error", "statistic", "p.value", "conf.low", "conf.high")
  )
  expect_close(table$estimate, peer$coef)
  expect_close(table$std.error, sqrt(diag(peer$vcov)))
  expect_close(table$p.value[2], summary(peer$peer)$table[2, "p"], 1e-4)
  expect_identical(is.na(table$statistic), c(TRUE, FALSE, TRUE))
  expect_close(table[c("conf.low", "conf.high")], confint(fit, level = 0.9))
  expect_named(tidy(fit), names(table)[1:5])
  expect_bad_input(tidy(fit, conf.level = 95), "conf.level")
})

test_that("tidy() tests no fixed coefficient, and labels a bootstrap", {
  expect_true(is.na(tidy(alt_fit(formula_a, data_a, "weibull", fixed = c(c = 0.7)))$p.value[2]))
  fit <- alt_fit(formula_a, data_a, "weibull", "mps")
  expect_message(table <- tidy(fit, reps = 100), class = "accelife_bootstrap")
  expect_close(table$std.error, sqrt(diag(vcov(fit, reps = 100))))
})

test_that("glance() is one row of criteria that count units", {
  row <- glance(alt_fit(time ~ 1, data_g, "exponential", weights = rep(2, 10)))
  deviance <- 40 * (log(mean(data_g$time)) + 1)
  expect_close(
    row[c("logLik", "AIC", "AICc", "BIC", "HQIC", "nobs")],
    c(-deviance / 2, deviance + c(2, 2 + 4 / 18, log(20), 2 * log(log(20))), 20)
  )
  expect_identical(unlist(row[c("converged", "at_bound")]), c(converged = TRUE, at_bound = FALSE))
})

test_that("augment() keeps each value beside its row", {
  data <- data_g
  data$time[3] <- NA
  rate <- 1 / mean(data$time, na.rm = TRUE)
  for (action in list(na.omit, na.exclude)) {
    fit <- alt_fit(time ~ 1, data, "exponential", na.action = action)
    expect_close(augment(fit)$.resid, rate * data$time[-3])
    expect_equal(augment(fit, data)$.resid, rate * data$time)
    expect_equal(augment(fit, data[-3, , drop = FALSE])$.fitted, rep(log(2) / rate, 9))
  }
  fit <- alt_fit(formula_a, data_a, "weibull")
  peer <- survreg_fit(formula_a, data_a, "weibull")$peer
  expect_close(augment(fit, newdata = use_a)$.fitted, predict(peer, use_a, "quantile", p = 0.5))
  expect_bad_input(augment(fit, data_a[15:1, ]), "newdata")
  expect_bad_input(augment(fit, data_a[1:3, ]), "newdata")
})

test_that("the methods are found from outside the package", {
  outside <- list2env(list(fit = alt_fit(time ~ 1, data_g, "gompertz")), parent = emptyenv())
  for (generic in list(generics::tidy, generics::glance, generics::augment, stats::anova)) {
    expect_s3_class(eval(as.call(list(generic, quote(fit))), outside), "data.frame")
  }
})

test_that("augment() gives the type of residual that is asked for", {
  fit <- alt_fit(time ~ 1, aarset, "exponential")
  expected <- qnorm(pexp(aarset$time, 1 / mean(aarset$time)))
  expect_close(augment(fit, type.residuals = "quantile")$.resid, expected)
})

test_that("a bound on a coefficient's limit is that limit in every table", {
  fit <- alt_fit(time ~ power(density), pump_motor, "smpog")
  limits <- c(exp(-1), 20)
  expect_identical(unname(confint(fit, "alpha", 0.999)[1, ]), limits)
  expect_identical(with(tidy(fit, TRUE, 0.999)[4, ], c(conf.low, conf.high)), limits)
  expect_identical(with(summary(fit, 0.999)$coefficients[4, ], c(lower, upper)), limits)
})

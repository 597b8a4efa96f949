test_that("each kind of censoring agrees with survreg", {
  for (dist in survreg_dists) {
    data <- every_way_test(dist)
    for (type in c("right", "left", "interval", "interval2")) {
      formula <- response_formulas[[type]]
      peer <- survreg_fit(formula, data, dist)
      expect_like_survreg(alt_fit(formula, data, dist), peer, paste(dist, type))
    }
  }
})

test_that("each kind of censoring gives the plain likelihood's maximum and information", {
  for (dist in all_dists) {
    data <- every_way_test(dist)
    for (type in names(response_formulas)) {
      fit <- ignoring_bounds(alt_fit(response_formulas[[type]], data, dist))
      problem <- plain_problem(response_formulas[[type]], data, dist)
      expect_minimum(fit, problem, paste(dist, type))
      information <- plain_hessian(problem$objective, coef(fit))
      expect_same_matrix(solve(vcov(fit)), information, 1e-5, paste(dist, type))
    }
  }
})

test_that("equivalent responses give the same fit", {
  data <- every_way_test("weibull")
  fit <- function(formula) alt_fit(formula, data, "weibull")
  right <- fit(formula_s)
  expect_same_fit(fit(Surv(time, status == 1) ~ power(s)), right)
  expect_same_fit(fit(Surv(time, status + 1) ~ power(s)), right)
  expect_same_fit(fit(survival::Surv(time, status) ~ power(s)), right)
  expect_same_fit(fit(Surv(0 * time, time, status) ~ power(s)), right)
  complete <- function(formula) alt_fit(formula, data[c("time", "s")], "weibull")
  expect_same_fit(complete(Surv(time) ~ power(s)), complete(time ~ power(s)))
  data$from_zero <- replace(data$lower, is.na(data$lower), 0)
  data$to_infinity <- replace(data$upper, is.na(data$upper), Inf)
  open_ended <- fit(Surv(from_zero, to_infinity, type = "interval2") ~ power(s))
  expect_same_fit(open_ended, fit(response_formulas$interval2))
})

test_that("only the likelihood takes left censoring, intervals and late entry", {
  data <- every_way_test("weibull")
  for (formula in response_formulas[-1]) {
    for (method in setdiff(all_methods, "mle")) {
      expect_bad_input(alt_fit(formula, data, "weibull", method), method)
    }
  }
})

test_that("a progressive sample equals its survivors written out", {
  for_each_fit(function(dist, method, info) {
    data <- life_test(dist)[c("s", "time")]
    data$removed <- rep_len(c(0, 0, 1, 0, 2), nrow(data))
    for (k in 1:2) {
      survivors <- data[rep(seq_len(nrow(data)), k * (data$removed + 1) - 1), c("s", "time")]
      long <- rbind(cbind(data[c("s", "time")], status = 1), cbind(survivors, status = 0))
      fit <- ignoring_bounds(alt_fit(progressive(time, removed, k) ~ power(s), data, dist, method))
      expect_same_fit(fit, ignoring_bounds(alt_fit(formula_s, long, dist, method)), info)
      expect_equal(nobs(fit), nrow(long), info = info)
    }
  })
})

test_that("a count equals repeated rows", {
  for_each_fit(function(dist, method, info) {
    data <- life_test(dist)
    long <- data[rep(1:90, rep_len(c(1, 3, 0, 2), 90)), ]
    data$units <- rep_len(c(1, 3, 0, 2), 90)
    fit <- ignoring_bounds(alt_fit(formula_s, data, dist, method, weights = units))
    repeated <- ignoring_bounds(alt_fit(formula_s, long, dist, method))
    expect_same_fit(fit, repeated, info)
    expect_close(c(nobs(fit), BIC(fit)), c(nrow(long), BIC(repeated)), 1e-6, info)
  })
})

test_that("counts reach the uncertainty too", {
  fit <- alt_fit(formula_a, cbind(data_a, count = 3), "weibull", weights = count)
  expect_close(sqrt(vcov(fit)["c", "c"]), 0.042601, 2e-5)
  expect_close(BIC(fit), 644.965)
  repeated <- alt_fit(formula_a, data_a[rep(1:15, each = 3), ], "weibull")
  for (method in c("wald", "profile", "bootstrap")) {
    expect_close(confint(fit, method = method), confint(repeated, method = method), 1e-5, method)
  }
})

test_that("the likelihood takes any count, and ranking methods refuse one too large", {
  data <- cbind(data_a, count = 1e9)
  fit <- alt_fit(formula_a, data, "weibull", weights = count)
  expect_close(coef(fit)[-1], c(0.646751, 2.845794))
  expect_equal(nobs(fit), 1.5e10)
  for (method in setdiff(all_methods, "mle")) {
    expect_bad_input(alt_fit(formula_a, data, "weibull", method, weights = count), "limit")
  }
})

test_that("a column that would change the fit must not go unused", {
  expect_suspect <- function(formula, data, column) {
    expect_warning(alt_fit(formula, data, "weibull"), column, class = "accelife_suspect_input")
  }
  expect_suspect(formula_a, cbind(data_a, count = 3), "count")
  expect_suspect(time ~ arrhenius(temp, "C"), data_a, "status")
  expect_suspect(Surv(time) ~ 1, data_a, "status")
  expect_suspect(time + status ~ 1, data_a, "status")
  expect_suspect(time ~ 1, cbind(data_g, Status = c("F", "S")), "Status")
  expect_suspect(time ~ 1, cbind(data_g, removed = 0:1), "removed")
  expect_silent(alt_fit(Surv(time, status) ~ 1, cbind(data_a, Status = "S"), "weibull"))
  expect_silent(alt_fit(time ~ 1, cbind(data_g, count = 1, status = 1, removed = 0), "weibull"))
})

test_that("a newcomer's slips are answered with the call that was meant", {
  found <- data.frame(lower = c(0, 168, 500), upper = c(168, 500, NA))
  for (formula in c(Surv(lower, upper) ~ 1, Surv(lower, upper, type = "interval") ~ 1)) {
    expect_bad_input(alt_fit(formula, found, "weibull"), "interval2")
  }
  expect_bad_input(alt_fit(time ~ arrhenius(temp, C), data_a, "weibull"), "`unit`: \"C\"")
  expect_bad_input(alt_fit(time ~ accelerated(after = unknown), data_g, "weibull"), "`after`")
  expect_bad_input(alt_fit(hours ~ 1, dist = "weibull"), "as `data`")
  expect_no_estimate(alt_fit(Surv(time, status == "F") ~ 1, data_a, "weibull"), "status is 1")
  fit <- alt_fit(formula_a, data_a, "weibull")
  expect_bad_input(predict(fit, data.frame(oven = 40)), "`temp`. It has `oven`")
  expect_bad_input(plot(fit, newdata = use_a), "as `use`")
  expect_bad_input(alt_compare(fit), "formula\\(fit\\)")
})

test_that("subset and na.action choose rows", {
  fewer <- alt_fit(formula_a, data_a[-(1:5), ], "weibull")
  expect_same_fit(alt_fit(formula_a, data_a, "weibull", subset = temp > 85), fewer)
  expect_same_fit(alt_fit(formula_a, data_a, "weibull", subset = 6:15), fewer)
  for (column in names(data_a)) {
    data <- data_a
    data[7, column] <- NA
    fit <- alt_fit(formula_a, data, "weibull", na.action = na.omit)
    expect_same_fit(fit, alt_fit(formula_a, data_a[-7, ], "weibull"), column)
    expect_equal(nobs(fit), 14)
    expect_error(alt_fit(formula_a, data, "weibull", na.action = na.fail), "missing")
    default <- attempt(alt_fit(formula_a, data, "weibull"))
    said <- paste(printed(default$value), toString(default$warnings))
    expect_match(said, "missing", info = column)
  }
})

test_that("a failure at time zero is refused where its density is not finite and positive", {
  data <- transform(data_a, time = replace(time, 11, 0))
  for (dist in c("weibull", "lognormal", "loglogistic", "expgompertz")) {
    expect_bad_input(alt_fit(formula_a, data, dist), "row 11")
    expect_bad_input(alt_fit(formula_a, data, dist), "left")
  }
  for (dist in c("gompertz", "exponential", "smpog")) {
    data <- life_test(dist)
    data[11, c("time", "status")] <- c(0, 1)
    fit <- ignoring_bounds(alt_fit(formula_s, data, dist))
    expect_minimum(fit, plain_problem(formula_s, data, dist), dist)
    expect_bad_input(alt_fit(formula_s, data, dist, "pce"), "row 11")
  }
  zero <- transform(data_a, time = replace(time, 11, 0))
  expect_true(ignoring_bounds(alt_fit(formula_a, zero, "gompertz"))$converged)
})

test_that("a survivor at time zero adds nothing to the likelihood", {
  for (dist in all_dists) {
    data <- rbind(life_test(dist), data.frame(s = 2, time = 0, status = 0))
    expect_same_fit(alt_fit(formula_s, data, dist), alt_fit(formula_s, life_test(dist), dist), dist)
  }
})

test_that("bad responses are refused by row", {
  spoil <- function(data, column, value) {
    data[7, column] <- value
    data
  }
  refused <- function(formula, data) {
    expect_bad_input(suppressWarnings(alt_fit(formula, data, "gompertz")), "row 7")
  }
  for (bad in c(-1, Inf)) {
    refused(time ~ 1, spoil(data_g, "time", bad))
    refused(formula_a, spoil(data_a, "time", bad))
  }
  data <- transform(data_g, lower = time - 5, status = 1, removed = 1)
  refused(Surv(lower, time, type = "interval2") ~ 1, spoil(data[1:2], "lower", 99))
  refused(Surv(lower, time, status) ~ 1, spoil(data[1:3], "lower", 99))
  refused(Surv(time, status) ~ 1, spoil(data[1:3], "status", 5))
  for (bad in c(-1, 0.5, Inf)) {
    refused(progressive(time, removed) ~ 1, spoil(data, "removed", bad))
    counted <- spoil(cbind(data_g, n = 1), "n", bad)
    expect_bad_input(alt_fit(time ~ 1, counted, "gompertz", weights = n), "row 7")
  }
  expect_bad_input(suppressWarnings(alt_fit(formula_a, spoil(data_a, "status", 2), "weibull")))
  expect_bad_input(alt_fit(progressive(time, removed, k = 0) ~ 1, data, "gompertz"), "`k`")
  expect_bad_input(alt_fit(time ~ 1, data.frame(time = letters), "gompertz"))
  expect_bad_input(alt_fit(hours ~ 1, data_g, "gompertz"), "hours")
})

test_that("a message counts rows as the data do, whatever the subset", {
  data <- transform(data_a, time = replace(time, 12, -1))
  expect_bad_input(alt_fit(formula_a, data, "weibull", subset = temp > 85), "row 12")
})

test_that("times in several units, and a status in words, are refused", {
  data <- transform(data_a,
    entry = as.difftime(rep(1, 15), units = "days"), time = as.difftime(time, units = "hours")
  )
  expect_bad_input(alt_fit(Surv(entry, time, status) ~ temp, data, "weibull"), "days and hours")
  for (words in list(c("no", "yes")[data_a$status + 1], factor(data_a$status))) {
    expect_bad_input(alt_fit(formula_a, transform(data_a, status = words), "weibull"), "==")
  }
})

test_that("candidates are ranked by AICc, with survreg's likelihoods and lives", {
  table <- alt_compare(formula_a, data_a, survreg_dists, use = use_a)
  expect_s3_class(table, c("alt_compare", "data.frame"), exact = TRUE)
  expect_setequal(table$dist, survreg_dists)
  expect_false(is.unsorted(table$AICc))
  for (i in 1:4) {
    peer <- survreg_fit(formula_a, data_a, table$dist[i])
    k <- length(peer$coef)
    life <- predict(peer$peer, use_a, "uquantile", p = 0.1, se.fit = TRUE)
    expect_close(table[i, c("logLik", "AICc", "estimate", "lower", "upper")], c(
      peer$loglik, -2 * peer$loglik + 2 * k * 15 / (14 - k),
      exp(life$fit + c(0, -1, 1) * qnorm(0.975) * life$se.fit)
    ), 1e-5)
  }
  expect_identical(table$problem, rep(NA_character_, 4))
  expect_match(printed(table), "temp: 40.*weibull")
  expect_match(printed(table[1, c("dist", "AIC")]), table$dist[1])
})

test_that("every combination has a row for each condition and share", {
  formulas <- list(time ~ power(density), time ~ linear(density))
  table <- expect_silent(alt_compare(
    formulas, pump_motor, c("gompertz", "weibull"), c("mle", "mps"),
    acts_on = c("rate", "time"), use = data.frame(density = c(0.8, 1)), p = c(0.1, 0.5), reps = 20
  ))
  keys <- c("formula", "dist", "method", "acts_on", "density", "p")
  expect_identical(c(nrow(table), nrow(unique(table[keys]))), c(64L, 64L))
  expect_identical(unique(table$interval[table$method == "mps" & !is.na(table$AIC)]), "bootstrap")
  linear <- table[table$dist == "gompertz" & grepl("linear", table$formula), ]
  expect_match(linear$problem[linear$acts_on == "time"], "no meaning")
  expect_match(linear$problem[linear$acts_on == "rate"], "not positive")
  expect_identical(is.na(table$AICc), rep(c(FALSE, TRUE), c(56, 8)))
})

test_that("errors and warnings stay in their candidate's row", {
  table <- expect_silent(
    alt_compare(c(Surv(time, status) ~ 1, Surv(time, status) ~ volt), data_falling, "gompertz")
  )
  expect_match(table$problem[1], "lower bound")
  expect_match(table$problem[2], "no column `volt`")
  expect_match(printed(table), "\\[2\\] There is no column")
  expect_match(alt_compare(time ~ 1, data_falling, "weibull")$problem, "`status` is not used")
  expect_setequal(alt_compare(time ~ 1, data_g)$dist, all_dists)
  hasty <- alt_control("nelder-mead", max_iter = 1)
  table <- alt_compare(formula_a, data_a, "gompertz", use = use_a, control = hasty)
  expect_match(table$problem, "did not converge")
  expect_true(all(is.na(table[c("AICc", "estimate")])))
})

test_that("weights, subset, steps and coefficients' settings reach the fits", {
  least <- 90
  expect_equal(
    alt_compare(formula_a, counted_a, survreg_dists, weights = n, subset = temp > least),
    alt_compare(formula_a, repeated_a[repeated_a$temp > 90, ], survreg_dists)
  )
  formula <- Surv(time, status) ~ 1
  table <- alt_compare(formula, data_falling, c("gompertz", "weibull"), lower = c(b = -Inf))
  expect_identical(table$problem, rep(NA_character_, 2))
  data <- step_test("weibull", "time")
  expect_close(
    alt_compare(formula_s, data, "weibull", steps = three_steps, fixed = c(c = 1))$AIC,
    AIC(alt_fit(formula_s, data, "weibull", steps = three_steps, fixed = c(c = 1)))
  )
})

test_that("a fault of the call is an error", {
  compare <- function(...) alt_compare(formula_a, data_a, ...)
  expect_bad_input(compare(c("weibull", "cauchy")), "dist")
  expect_bad_input(compare(method = character()), "method")
  expect_bad_input(compare(use = data.frame(volt = 1)), "`use`.*temp")
  expect_bad_input(compare(use = 40), "`use`")
  expect_bad_input(compare(use = use_a, level = 95), "level")
  expect_bad_input(compare(fixed = c(slope = 1)), "slope")
  expect_bad_input(compare("weibull", fixed = c(b = 1)), "`b`")
  expect_bad_input(compare(control = list()), "control")
  expect_bad_input(compare(stepz = 1), "stepz")
  expect_bad_input(alt_compare("time ~ 1", data_g), "formula")
  expect_bad_input(alt_compare(life ~ 1, data_g), "life")
  expect_bad_input(alt_compare(c(time ~ 1, log(time) ~ 1), data_g), "same lives")
})

test_that("a stored fit is compared with other families without its data", {
  fit <- alt_fit(formula_a, data_a, "weibull", fixed = c(c = 0.7))
  expect_equal(
    compare_families(fit, use_a), alt_compare(formula_a, data_a, use = use_a, fixed = c(c = 0.7))
  )
})

test_that("a comparison's bounds follow `interval`, `level` and `side`", {
  use <- data.frame(temp = 40)
  found <- alt_compare(formula_a, data_a, "weibull",
    use = use, interval = "profile", level = 0.8, side = "lower"
  )
  fit <- alt_fit(formula_a, data_a, "weibull")
  expected <- predict(fit, use, p = 0.1, interval = "profile", level = 0.8, side = "lower")
  expect_close(bounds_of(found), bounds_of(expected))
})

# What users type for modes and batches, and how the two meet the rest of a call.

lives <- Surv(time, status) ~ power(s)
in_lots <- Surv(time, status) ~ power(s) + (1 | lot)
opened <- compound_test(modes_truth(), 20, censor_time(2.5))
racked <- compound_test(batch_truth(), 3, censor_time(3), lots = 4)
fit_modes <- function(data, dist = "weibull", ...) alt_fit(lives, data, dist, mode = mode, ...)
renamed <- function(rows, name) {
  opened$mode[which(opened$mode == "seal")[rows]] <- name
  opened
}

test_that("a batch is found by its value, however that prints", {
  own <- function(lots, lot) {
    racked$lot <- lots[racked$lot]
    fit <- alt_fit(in_lots, racked, "weibull")
    at <- data.frame(s = 1, lot = lot)
    forecast <- suppressMessages(alt_forecast(fit, 1, cbind(at, count = 100), reps = 39))
    c(predict(fit, at, batch = "own")$estimate, forecast$estimate)
  }
  expected <- own(letters[1:4], "d")
  midnight <- as.POSIXct("2020-01-04", "UTC")
  expect_close(own(1:4 * 100000L, 4e5), expected)
  expect_close(own(1:4 * 1e5, "400000"), expected)
  expect_close(own(1e15 + 1:4, 1e15 + 4), expected)
  expect_close(own(midnight - 3:0 * 3600, midnight), expected)
})

test_that("a forecast names the batches that it takes as new", {
  fit <- alt_fit(in_lots, racked, "weibull")
  fleet <- data.frame(s = 1, lot = c(2, 22), count = 10)
  expect_message(
    suppressMessages(alt_forecast(fit, 1, fleet, reps = 39), "accelife_bootstrap"),
    "new: \"22\"\\.", class = "accelife_new_batch"
  )
  expect_suspect(alt_acceleration(fit, data.frame(s = 0.5, lot = 2)), "`lot`.*a new batch")
})

test_that("a batch without a name is a missing value", {
  for (lot in list(c("a", " ", "c", "d"), addNA(factor(c("a", NA, "c", "d"))))) {
    data <- racked
    data$lot <- lot[racked$lot]
    expect_bad_input(alt_fit(in_lots, data, "weibull"), "missing in rows 10, 11")
    expect_close(
      coef(alt_fit(in_lots, data, "weibull", na.action = na.omit)),
      coef(alt_fit(in_lots, racked[racked$lot != 2, ], "weibull"))
    )
  }
})

test_that("names that look like slips get a warning", {
  thirds <- c(FALSE, FALSE, TRUE)
  expect_suspect(fit_modes(renamed(thirds, "Seal ")), "modes \"Seal \" and \"seal\" are fitted")
  for (name in c("Unknown", "?", "NA", "censored")) {
    expect_suspect(fit_modes(renamed(thirds, name)), "is fitted as a way to fail")
  }
  expect_silent(fit_modes(renamed(thirds, "C")))
  racked$lot <- c("a", "A", "b", "c")[racked$lot]
  expect_suspect(alt_fit(in_lots, racked, "weibull"), "batches \"a\" and \"A\"")
})

test_that("a mode with fewer failures than coefficients is named", {
  middle <- which(opened$s[which(opened$mode == "seal")] == 2)[1]
  expect_suspect(fit_modes(renamed(middle, "burst")), "mode \"burst\" \\(1, for 3 coefficients\\)")
  expect_silent(fit_modes(renamed(middle, "burst"), fixed = c(burst.c = 1, burst.shape = 2)))
})

test_that("an entry that is named for one mode does not go to all", {
  expect_bad_input(fit_modes(opened, acts_on = c(wire = "time")), "failures by \"seal\"")
  expect_bad_input(fit_modes(opened, c(wire = "weibull")), "failures by \"seal\"")
  expect_bad_input(alt_model(~s, two_modes, acts_on = c(wire = "time")), "the same modes")
  expect_named(coef(alt_fit(lives, opened, c(best = "weibull"))), c("a", "c", "shape"))
  expect_bad_input(alt_compare(lives, opened, two_modes, mode = mode), "named for the mode")
  expect_bad_input(
    alt_compare(list(wire = lives), opened, "weibull", mode = mode), "named for the mode"
  )
})

test_that("a formula for each mode keeps its own meaning, and comes back as it was given", {
  shifted <- function(by) Surv(time, status) ~ power(s + by)
  expect_bad_input(
    alt_fit(list(seal = shifted(0), wire = shifted(3)), opened, two_modes, mode = mode), "`by`"
  )
  laws <- list(seal = Surv(time, status) ~ s, wire = lives)
  fit <- alt_fit(laws, opened, two_modes, mode = mode)
  expect_equal(formula(fit), laws, ignore_formula_env = TRUE)
  model <- alt_model(formula(fit), family(fit), coef(fit))
  at <- data.frame(s = 0.5)
  expect_close(predict(model, at)$estimate, predict(fit, at)$estimate)
})

test_that("no remedy names an estimator that the test cannot take", {
  early <- data.frame(time = 5 + qweibull(ppoints(20), 0.5), mode = c("x", "y"))
  shifted <- alt_shifted("weibull")
  expect_no_estimate(alt_fit(time ~ 1, early, shifted), "\"mps\"")
  expect_no_estimate(alt_fit(time ~ 1, early, shifted, mode = mode), "Leave `alt_shifted")
})

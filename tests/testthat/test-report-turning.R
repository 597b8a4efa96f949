# Lives whose log rate is a given function of the stresses.
cautions_at <- function(use, formula, stress, log_rate) {
  data <- stress[rep(seq_len(nrow(stress)), each = 10), , drop = FALSE]
  data$time <- qweibull(ppoints(10), 3) * exp(-eval(substitute(log_rate), data))
  cautions <- undrawn_report(alt_fit(formula, data, "weibull"), use, interval = "wald")$cautions
  grep("turning point", cautions, value = TRUE)
}

test_that("a report cautions past the turning point of a square, and not before it", {
  bent <- function(s) {
    law <- time ~ power(s) + I(log(s)^2)
    cautions_at(data.frame(s), law, data.frame(s = 1:4), -(log(s) - log(8))^2)
  }
  expect_match(bent(c(0.2, 7, 9, 30)), "to s = 9 and s = 30: past it life rises with s,")
  expect_length(bent(c(0.2, 2, 7)), 0)
})

test_that("a report cautions where an interaction turns a stress round", {
  crossed <- function(volt) {
    stress <- expand.grid(temp = 1:2, volt = 3:4)
    cautions_at(data.frame(temp = 1.5, volt), time ~ temp * volt, stress, temp * (volt - 2))
  }
  expect_match(crossed(1), "life rises with temp,")
  expect_length(crossed(2.5), 0)
})

test_that("a law that cannot turn gets no such caution, whichever way it runs", {
  stress <- expand.grid(s = 1:3, lot = 1:2)
  use <- data.frame(s = c(0.1, 50), lot = 2)
  expect_length(cautions_at(use, time ~ power(s) + factor(lot), stress, lot - log(s)), 0)
})

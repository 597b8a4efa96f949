# Studies of Bayes estimates. Ten exponential lives under a gamma prior have closed forms.

model <- alt_model(~1, "exponential", c(a = 1))
design <- alt_design(n = 10)
prior <- a ~ gamma(4, 2)
study <- function(reps, method = "bayes", ...) alt_study(model, design, reps, method, ..., seed = 1)

test_that("each replicate has the estimate and both intervals of its gamma posterior", {
  found <- suppressMessages(study(40, c("mle", "bayes"),
    prior = prior, loss = "squared", interval = c("equal-tailed", "hpd"), level = 0.9
  ))
  rows <- subset(as.data.frame(found), term == "a")
  rate <- 2 + 10 / subset(rows, method == "mle")$estimate
  equal <- subset(rows, method == "bayes" & interval == "equal-tailed")
  expect_close(equal$estimate, 14 / rate, 0.04)
  expect_close(mean(equal$estimate * rate), 14, 0.005)
  expect_close(colMeans(equal[c("lower", "upper")] * rate), qgamma(c(0.05, 0.95), 14), 0.01)
  span <- function(p) qgamma(c(p, p + 0.9), 14)
  shortest <- span(optimize(function(p) diff(span(p)), c(0, 0.1))$minimum)
  hpd <- subset(rows, interval == "hpd")
  expect_close(colMeans(hpd[c("lower", "upper")] * rate), shortest, 0.02)

  table <- subset(summary(found), term == "a")
  expect_identical(table$interval, c("wald", "equal-tailed", "hpd"))
  expected <- with(hpd, c(
    mean(estimate - 1), mean((estimate - 1)^2), mean(upper - lower), mean(lower < 1 & upper > 1)
  ))
  expect_close(table[3, c("bias", "mse", "length", "coverage")], expected, 1e-9)
})

test_that("methods may have priors and losses of their own", {
  rows <- as.data.frame(study(40, prior = prior, list(
    mle = "mle", linex = list(method = "bayes", loss = "linex", k = 2),
    entropy = list(method = "bayes", prior = NULL, loss = "entropy", k = 1)
  )))
  rows <- subset(rows, term == "a")
  estimates <- split(rows$estimate, rows$method)
  total <- 10 / estimates$mle
  expect_close(mean(estimates$linex / (7 * log1p(2 / (2 + total)))), 1, 0.005)
  expect_close(mean(estimates$entropy * total), 9, 0.005)
})

test_that("a replicate without a posterior has no estimate, and a prior gives it one", {
  brief <- alt_design(n = 3, censoring = censor_time(0.2))
  count <- function(...) {
    summary(suppressWarnings(alt_study(model, brief, 30, ..., seed = 1)))$n_ok[1]
  }
  expect_lt(count("mle"), 25)
  expect_identical(count("bayes"), count("mle"))
  expect_close(count("bayes", prior = prior), 30, 0)
})

test_that("a study is the same on any number of threads", {
  run <- function(threads) with_threads(threads, as.data.frame(study(9, interval = "hpd")))
  expect_identical(run(2), run(1))
})

test_that("a checkpoint resumes only under its own priors", {
  file <- withr::local_tempfile()
  checkpointed_bayes(file, interrupted = TRUE)
  expect_identical(summary(checkpointed_bayes(file)), summary(checkpointed_bayes(NULL)))
  unlink(file)
  study(2, prior = prior, checkpoint = file)
  expect_bad_input(study(2, prior = a ~ gamma(4, 3), checkpoint = file), "checkpoint")
})

test_that("a study refuses at the start what no replicate could use", {
  expect_bad_input(study(2, "mle", prior = prior), "\"bayes\"")
  expect_bad_input(study(2, "mle", interval = "hpd"), "\"bayes\"")
  expect_bad_input(study(2, prior = shape ~ gamma(1, 1)), "`shape`")
  expect_error(study(2, fit_as = alt_model(~1, "gengamma")), class = "accelife_improper_posterior")
})

model <- study_truth()
design <- study_design()
use <- data.frame(s = 0.5)
run <- function(...) suppressMessages(alt_study(model, design, 30, ..., seed = 1, boot_reps = 40))

# The interval of an exponential rate that holds its level exactly.
exact <- function(data, level) {
  ends <- qgamma(c(1 - level, 1 + level) / 2, nrow(data), sum(data$time))
  data.frame(term = "a", estimate = 1 / mean(data$time), lower = ends[1], upper = ends[2])
}
run_exact <- function(fun, reps = 20, ...) {
  alt_study(alt_model(~1, "exponential", c(a = 2)), alt_design(n = 4), reps, fun, ..., seed = 1)
}

test_that("several intervals and levels give what each gives alone", {
  intervals <- c("wald", "wald-plain", "profile", "bootstrap")
  ratio <- function(x) data.frame(ratio = x$c / x$shape)
  ask <- function(...) run(..., use = use, p = 0.1, derived = ratio)
  study <- ask(c("mle", "lse"), interval = intervals, level = c(0.8, 0.99))
  table <- summary(study)
  long <- as.data.frame(study)
  asked <- unique(table[c("method", "interval", "level")])
  expect_identical(asked$interval, rep(c(intervals, "bootstrap"), each = 2))
  for (i in seq_len(nrow(asked))) {
    alone <- ask(asked$method[i], interval = asked$interval[i], level = asked$level[i])
    own <- function(rows) {
      chosen <- do.call(paste, rows[names(asked)]) == do.call(paste, asked[i, ])
      as.list(rows[chosen, head(names(rows), -2)])
    }
    expect_equal(own(table), as.list(summary(alone)), tolerance = 1e-12)
    expect_identical(own(long), as.list(as.data.frame(alone)))
  }
  expect_identical(tail(names(table), 2), c("interval", "level"))
})

test_that("each level's bounds are those of confint() on the same sample", {
  long <- as.data.frame(run(interval = c("none", "profile"), level = c(0.9, 0.99)))
  expect_identical(unique(long$level), c(NA, 0.9, 0.99))
  fit <- alt_fit(time ~ power(s), subset(simulate(model, 3, 1, design), sim == 3), "weibull")
  for (asked in c(0.9, 0.99)) {
    rows <- subset(long, sim == 3 & level == asked & term %in% names(coef(fit)))
    expect_close(rows[c("lower", "upper")], confint(fit, level = asked, method = "profile"), 1e-5)
  }
})

test_that("a user's exact interval covers at each level that it is given", {
  table <- subset(summary(run_exact(exact, 2000, level = c(0.5, 0.9))), term == "a")
  expect_identical(table$interval, c("custom", "custom"))
  expect_lt(max(abs(table$coverage - c(0.5, 0.9)) / table$coverage_mcse), 3)
  expected <- summary(run_exact(exact, level = 0.5))
  expect_identical(summary(run_exact(function(data, level = 0.9) exact(data, level), level = 0.5)),
    expected
  )
  expect_identical(summary(run_exact(function(data) exact(data, 0.5))), expected)
  expect_identical(expected$n_interval, c(20, 0))
  expect_identical(expected$mean[1], expected$mean[2])
})

test_that("a function without bounds keeps its own meaning of `level`", {
  expect_identical(summary(run_exact(function(data, level = 3) c(a = level)))$mean[1], 3)
})

test_that("a function may bound any term, or return what tidy() gives", {
  own <- function(data, level) {
    fit <- alt_fit(time ~ power(s), data, "weibull")
    life <- predict(fit, use, p = c(0.5, 0.1), level = level)
    data.frame(term = "quantile", life[c("p", "estimate", "lower", "upper")])
  }
  tidied <- function(data) tidy(alt_fit(time ~ power(s), data, "weibull"), TRUE, 0.8)
  methods <- list("mle", own = own, tidied = tidied)
  table <- summary(run(methods, use = use, p = c(0.1, 0.5), interval = "wald", level = 0.8))
  part <- function(name, terms, columns = c("mean", "coverage", "length")) {
    table[table$method == name & table$term %in% terms, columns]
  }
  expect_close(part("own", "quantile"), part("mle", "quantile"))
  expect_close(part("tidied", c("a", "c", "shape")), part("mle", c("a", "c", "shape")))
  expect_close(part("tidied", "c", "mean_avar"), part("mle", "c", "mean_avar"))
  expect_close(part("tidied", "quantile", "mean"), part("mle", "quantile", "mean"))

  life <- function(data) {
    rate <- exact(data, 0.9)
    life <- data.frame(term = "life", estimate = 1, lower = 1 / rate$upper, upper = 1 / rate$lower)
    rbind(rate, life)
  }
  table <- summary(run_exact(life, derived = function(x) data.frame(life = 1 / x$a)))
  expect_identical(table$coverage[3], table$coverage[1])
})

test_that("bounds that come only in later chunks stay with their replicates", {
  calls <- 0
  late <- function(data) if ((calls <<- calls + 1) <= 4000) c(a = 1) else exact(data, 0.9)
  long <- subset(as.data.frame(run_exact(late, 4005)), term == "a")
  expect_identical(which(!is.na(long$lower)), 4001:4005)
})

test_that("a table that cannot be used is refused with its fault", {
  giving <- function(...) run(function(data) data.frame(...), use = use, p = c(0.1, 0.5))
  expect_bad_input(giving(term = "z", estimate = 1), "\"z\"")
  expect_bad_input(giving(term = c("c", "c_s"), estimate = 1), "given once")
  expect_bad_input(giving(term = "quantile", estimate = 1), "`p`")
  expect_bad_input(giving(term = "a", estimate = 1, lower = 0), "lacks `upper`")
  expect_bad_input(giving(term = "a", value = 1), "lacks `estimate`.*`value`")
  expect_bad_input(giving(term = "a", estimate = "1"), "`estimate` that")
  expect_bad_input(giving(term = "a", estimate = 1, lower = 2, upper = 1), "above")
  expect_bad_input(run(interval = c("wald", "exact")), "`interval`")
  expect_bad_input(run(interval = "wald", level = c(0.9, 95)), "`level`")
  expect_warning(run(level = c(0.9, 0.95)), "`level`", class = "accelife_suspect_input")
})

test_that("a checkpoint resumes several intervals, and knows a function's level", {
  file <- withr::local_tempfile()
  ask <- function(level, ...) {
    run_exact(list("mle", own = exact), interval = "wald", level = level, ...)
  }
  expected <- ask(c(0.8, 0.9), checkpoint = file)
  expect_identical(ask(c(0.8, 0.9), checkpoint = file), expected)
  expect_identical(summary(ask(c(0.8, 0.9), keep = FALSE)), summary(expected))
  expect_bad_input(ask(c(0.8, 0.95), checkpoint = file), "different study")
  unlink(file)
  run_exact(exact, level = 0.8, checkpoint = file)
  expect_bad_input(run_exact(exact, level = 0.9, checkpoint = file), "different study")
})

test_that("a fit is printed and plotted once, and its coverage for each interval", {
  early <- study_design(2, censor_time(0.4))
  ask <- function(...) alt_study(model, early, 50, ..., seed = 1)
  study <- ask(interval = c("wald", "wald-plain"), level = c(0.8, 0.9))
  last_line <- function(x) tail(capture.output(x), 1)
  expect_match(last_line(study), "without an estimate")
  expect_identical(last_line(study), last_line(ask()))
  skip_if_not_installed("ggplot2")
  expect_equal(plot(study)$data, plot(ask())$data)
  coverage <- plot(study, "coverage", "c")
  expect_identical(coverage$data$target, c(0.8, 0.9, 0.8, 0.9))
  expect_identical(unique(coverage$data$method), c("mle, wald", "mle, wald-plain"))
  expect_draws(coverage)
})

test_that("a stress-strength study takes several intervals too", {
  truth <- alt_model(~1, "exponential", c(a = 1))
  ask <- function(...) {
    summary(stress_strength_study(truth, truth, alt_design(n = 6), 50, ..., seed = 1))
  }
  table <- ask(interval = c("wald", "f"), level = c(0.8, 0.9))
  expect_identical(as.list(table[10:12, head(names(table), -2)]), as.list(ask("f", 0.9)))
  expect_identical(table$level, rep(c(0.8, 0.9, 0.8, 0.9), each = 3))
})

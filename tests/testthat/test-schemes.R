# With exponential lives of rate 1, the wait for the next failure among n units has the mean 1 / n.

test_that("hybrid tests have the counts and the lengths of their closed forms", {
  n <- 12
  r <- 6
  end <- 0.7
  failed <- dbinom(0:n, n, pexp(end))
  before_r <- function(t) pbinom(r - 1, n, pexp(t))
  outcome <- function(stop) {
    runs <- runs_of(censor_hybrid(end, r, stop), n)
    cbind(tapply(runs$status, runs$sim, sum), tapply(runs$time, runs$sim, max))
  }
  first <- outcome("first")
  expect_averages(first, c(sum(pmin(0:n, r) * failed), integrate(before_r, 0, end)$value))
  expect_averages(outer(first[, 1], 0:r, `==`), c(failed[1:r], 1 - before_r(end)))
  # The last unit is seen at `end`, unless all have failed by then.
  until_end <- integrate(function(t) 1 - pexp(t)^n, 0, end)$value
  last <- outcome("last")
  beyond <- integrate(before_r, end, Inf)$value
  expect_averages(last, c(sum(pmax(0:n, r) * failed), until_end + beyond))
  expect_gte(min(last[, 1]), r)
})

# The chance that the sum of exponentials with these distinct rates is at most `end`.
chance_by <- function(end, rates) {
  weights <- vapply(seq_along(rates), function(i) prod(rates[-i] / (rates[-i] - rates[i])), 0)
  1 - sum(weights * exp(-rates * end))
}

test_that("progressive schemes with a time have the counts and times of their closed forms", {
  removed <- c(2, 0, 3, 1, 2)
  end <- 0.2
  for (k in 1:2) {
    rates <- k * rev(cumsum(rev(removed + 1)))
    early <- vapply(1:5, function(i) chance_by(end, rates[1:i]), 0)
    hybrid <- runs_of(censor_progressive(removed, k, end, "hybrid"))
    expect_averages(outer(tapply(hybrid$status, hybrid$sim, sum), 1:5, `>=`), early, k)
    expect_lte(max(hybrid$time), end)

    adaptive <- runs_of(censor_progressive(removed, k, end))
    times <- matrix(adaptive$time, ncol = 5, byrow = TRUE)
    left <- matrix(adaptive$removed, ncol = 5, byrow = TRUE)
    expect_averages(times <= end, early, k)
    expect_equal(left[, -5], t(t(times <= end) * removed)[, -5])
    expect_true(all(rowSums(left) == sum(removed)))
    # Wait i has the groups that the first j failures left, where j of them came in time.
    in_time <- function(i) -diff(c(1, early[seq_len(i - 1)], 0))
    at_risk <- function(i) k * (sum(removed + 1) - (i - 1) - cumsum(c(0, removed))[1:i])
    waits <- vapply(1:5, function(i) sum(in_time(i) / at_risk(i)), 0)
    expect_averages(times, cumsum(waits), k)
  }
})

test_that("binomial removals have the counts and times of their closed forms", {
  r <- 5
  for (case in list(c(12, 0.3, 1), c(24, 0.1, 3), c(2000, 0.2, 1))) {
    p <- case[2]
    k <- case[3]
    spare <- case[1] / k - r
    runs <- runs_of(censor_binomial(r, p, k), case[1])
    left <- matrix(runs$removed, ncol = r, byrow = TRUE)
    shares <- c(dgeom(0:(r - 2), p), (1 - p)^(r - 1))
    expect_averages(left, spare * shares, case[1])
    expect_averages(t(t(left) - spare * shares)^2, spare * shares * (1 - shares), case[1])
    waits <- vapply(seq_len(r), function(i) {
      sum(dbinom(0:spare, spare, (1 - p)^(i - 1)) / (k * (r - i + 1 + 0:spare)))
    }, 0)
    expect_averages(matrix(runs$time, ncol = r, byrow = TRUE), cumsum(waits), case[1])
  }
})

test_that("withdrawals at inspections have the counts of their closed forms", {
  times <- c(0.2, 0.5, 1)
  found <- function(runs) table(runs$sim, factor(runs$upper, times))
  withdrawn <- function(runs) table(runs$sim, factor(ifelse(is.na(runs$upper), runs$lower, NA)))
  # Four leave at the first, and up to six at the second.
  runs <- runs_of(censor_inspections(times, c(4, 6)), 14)
  start <- pmax(0:14 - 4, 0)
  joint <- dbinom(0:14, 14, exp(-0.2)) * outer(start, 0:10, function(n, s) dbinom(s, n, exp(-0.3)))
  at_risk <- c(14, sum(rowSums(joint) * start), sum(colSums(joint) * pmax(0:10 - 6, 0)))
  expect_averages(found(runs), at_risk * pexp(diff(c(0, times))))
  expect_averages(withdrawn(runs)[, 2], sum(colSums(joint) * pmin(0:10, 6)))

  many <- runs_of(censor_inspections(times, 5000), 40000, nsim = 30)
  at_risk <- Reduce(function(n, gap) n * exp(-gap) - 5000, c(0.2, 0.3), 40000, accumulate = TRUE)
  expect_averages(found(many), at_risk * pexp(diff(c(0, times))))
  expect_true(all(withdrawn(many)[, 1:2] == 5000))
})

test_that("at its limits each scheme draws what the simpler rule does", {
  model <- alt_model(~ power(s), "weibull", c(a = 1, c = 1, shape = 1.5))
  drawn <- function(rule) {
    runs <- simulate(model, 40, 1, alt_design(data.frame(s = 1:2), 12, rule))
    if (!is.null(runs[["lower"]])) {
      return(runs[order(runs$sim, runs$s, runs$upper), ])
    }
    aggregate(count ~ time + status + s + sim, as_outcomes(runs, c(rule[["k"]], 1)[1]), sum)
  }
  removed <- c(1, 0, 1, 0)
  by_six <- function(lives) list(time = pmin(lives, sort(lives)[6]), status = rank(lives) <= 6)
  pairs <- list(
    list(censor_hybrid(1e9, 6), censor_failures(6)),
    list(censor_hybrid(Inf, 6), censor_failures(6)),
    list(censor_hybrid(0.7, 12), censor_time(0.7)),
    list(censor_hybrid(0, 6, "last"), censor_failures(6)),
    list(censor_hybrid(1.5, 1, "last"), censor_time(1.5)),
    list(censor_hybrid(1e9, 6, "last"), NULL),
    list(censor_hybrid(Inf, 6, "last"), NULL),
    list(censor_progressive(removed, 2, 1e9), censor_progressive(removed, 2)),
    list(censor_progressive(rep(1, 6), time = 0), censor_failures(6)),
    list(censor_progressive(removed, 2, 1e9, "hybrid"), censor_progressive(removed, 2)),
    list(censor_progressive(numeric(12), 1, 0.7, "hybrid"), censor_time(0.7)),
    list(censor_binomial(6, 0), censor_failures(6)),
    list(censor_binomial(6, 1e-14), censor_failures(6)),
    list(censor_binomial(4, 1, k = 2), censor_progressive(c(2, 0, 0, 0), 2)),
    list(censor_inspections(1:3 / 3, 0), censor_inspections(1:3 / 3)),
    list(censor_inspections(1:3 / 3, c(0, 12)), censor_inspections(1:2 / 3)),
    list(stop_at_time(0.7), censor_time(0.7)),
    list(censor_by(by_six), censor_failures(6))
  )
  for (pair in pairs) {
    expect_equal(drawn(pair[[1]]), drawn(pair[[2]]), ignore_attr = TRUE, info = format(pair[[1]]))
  }
})

test_that("every scheme draws modes, batches and steps, and accounts for each unit", {
  model <- alt_model(~ power(s) + (1 | lot), c(x = "exponential", y = "exponential"), c(
    x.a = 0.25, x.c = 1, y.a = 0.75, y.c = 1, sd_lot = 0.3
  ))
  steps <- data.frame(start = c(0, 0.3), s = 1:2)
  for (rule in every_scheme()) {
    runs <- simulate(model, 300, 1, alt_design(data.frame(lot = 1:2), 12, rule, steps))
    units <- if (is.null(runs[["removed"]])) rep(1, nrow(runs)) else rule$k * (runs$removed + 1)
    expect_true(all(tapply(units, runs[c("sim", "lot")], sum) == 12), info = format(rule))
    expect_averages(na.omit(runs$mode) == "x", 0.25, format(rule))
  }
})

test_that("a study fits the tests that simulate() draws, on any number of threads", {
  model <- alt_model(~ power(s), "weibull", c(a = 1, c = 0.5, shape = 1.5))
  for (rule in every_scheme()) {
    design <- alt_design(data.frame(s = 1:3), 12, rule)
    study <- function() as.data.frame(alt_study(model, design, 200, seed = 4))
    found <- with_threads(2, study())
    expect_identical(found, with_threads(1, study()))
    data <- simulate(model, seed = 4, design = design, first = 7)
    fit <- alt_fit(formula_for(data, rule), data, "weibull")
    expect_close(found$estimate[found$sim == 7][1:3], coef(fit), 1e-5, format(rule))
  }
})

test_that("a rule is refused where units that never fail could keep it waiting", {
  immortal <- alt_model(~1, alt_limited("exponential"), c(a = 1, fraction = 0.5))
  waiting <- c("last", "adaptive", "adaptive_groups", "binomial", "binomial_groups")
  for (name in names(every_scheme())) {
    run <- function() runs_of(every_scheme()[[name]], 12, 20, immortal)
    if (name %in% waiting) expect_bad_input(run(), "never fail") else expect_equal(nrow(run()), 240)
  }
  expect_bad_input(
    runs_of(censor_by(function(x) list(time = x, status = x > 0)), 12, 20, immortal), "infinite"
  )
})

test_that("a user's rule gets lives in a random order, and random numbers of its own", {
  lost <- censor_by(function(lives) {
    ends <- rexp(length(lives), 3)
    data.frame(time = pmin(lives, ends), status = lives <= ends)
  })
  set.seed(1)
  before <- .Random.seed
  runs <- runs_of(lost, 10, 1000)
  expect_identical(.Random.seed, before)
  expect_averages(runs[c("time", "status")], c(1 / 4, 1 / 4))
  expect_identical(anyDuplicated(runs$time), 0L)
  set.seed(2)
  expect_identical(runs_of(lost, 10, 5)$time, runs$time[1:50])

  only_first <- censor_by(function(lives) list(time = lives, status = seq_along(lives) == 1))
  expect_averages(subset(runs_of(only_first, 10, 1000), status == 1)$time, 1)
})

test_that("a user's rule keeps what it uses, and nothing else", {
  rule <- local({
    large <- numeric(1e6)
    end <- length(large) / 1e6
    censor_by(function(lives) list(time = pmin(lives, end), status = lives <= end))
  })
  file <- withr::local_tempfile()
  saveRDS(alt_design(n = 5, censoring = rule), file, compress = FALSE)
  expect_lt(file.size(file), 1e5)
  expect_identical(
    simulate(unit_exponential(), 9, 1, readRDS(file)), runs_of(censor_time(1), 5, 9)
  )
})

test_that("a checkpoint knows a user's rule by its code and its variables", {
  file <- withr::local_tempfile()
  study <- function(end) {
    design <- alt_design(n = 9, censoring = stop_at_time(end))
    summary(alt_study(unit_exponential(), design, 20, seed = 1, checkpoint = file))
  }
  expect_identical(study(2), study(2))
  expect_bad_input(study(3), "different study")
})

test_that("a user's rule that fails or returns no test is refused, in a study too", {
  answers <- list(
    "failed: no \\{oven\\}" = function(x) stop("no {oven}"),
    "a row for each of the 4 units" = function(x) data.frame(time = x[-1], status = 1),
    "a row for each" = function(x) x,
    "status" = function(x) data.frame(time = x, status = 2),
    "`status`" = function(x) data.frame(time = x, status = NA),
    "numeric `time`" = function(x) data.frame(time = "soon", status = x > 0),
    "negative" = function(x) data.frame(time = -x, status = 0),
    "missing" = function(x) data.frame(time = x * NA, status = 0),
    "round them up" = function(x) data.frame(time = floor(x / 100), status = 1)
  )
  for (k in seq_along(answers)) {
    design <- alt_design(n = 4, censoring = censor_by(answers[[k]]))
    expect_bad_input(simulate(unit_exponential(), design = design), names(answers)[k])
    expect_bad_input(alt_study(unit_exponential(), design, 5), names(answers)[k])
  }
  own <- list(own = function(data) c(a = nrow(data)))
  expect_bad_input(alt_study(unit_exponential(), design, 5, own), "round them up")
})

test_that("the arguments of the schemes are checked", {
  expect_bad_input(censor_hybrid(0, 3), "`time`")
  expect_bad_input(censor_hybrid(r = 3), "`time`")
  expect_bad_input(censor_hybrid(5), "`r`")
  expect_bad_input(censor_hybrid(5, 3, "both"), "`stop`")
  expect_bad_input(censor_progressive(1:3, time = -1), "`time`")
  expect_bad_input(censor_progressive(1:3, time = 1, type = "late"), "`type`")
  expect_warning(censor_progressive(1:3, type = "hybrid"), class = "accelife_suspect_input")
  expect_bad_input(censor_binomial(3, 1.5), "`p`")
  expect_bad_input(censor_binomial(3), "`p`")
  expect_bad_input(censor_inspections(1:4, 1:2), "2 numbers for 4 inspections")
  expect_bad_input(censor_inspections(1:4, 0.5), "`removed`")
  expect_bad_input(censor_by(3), "function")
  expect_bad_input(censor_by(function() 1), "function")
  expect_bad_input(alt_design(n = 5, censoring = censor_hybrid(1, 6)), "more failures")
  expect_bad_input(alt_design(n = 10, censoring = censor_binomial(6, 0.1, 2)), "more failures")
  expect_bad_input(alt_design(n = 13, censoring = censor_binomial(6, 0.1, 2)), "multiple of `k`")
  expect_bad_input(alt_design(censoring = censor_binomial(6, 0.1)), "`n`")
  expect_bad_input(alt_design(n = 1e9, censoring = stop_at_time(1)), "censor_by")
  expect_identical(alt_design(censoring = censor_progressive(1:3, 2, time = 1))$n, 18)
})

test_that("each scheme says what it does", {
  expect_snapshot(writeLines(vapply(every_scheme(), format, "")))
})

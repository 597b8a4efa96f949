# A criterion as a function of an information matrix, with the quantile's gradient by differences.
judge_for <- function(formula, dist, coef, criterion, use, free = names(coef)) {
  log_life <- function(at) log(predict(alt_model(formula, dist, at), use, p = 0.1)$estimate)
  gradient <- plain_jacobian(log_life, coef)[names(coef) %in% free]
  function(information) {
    covariance <- scaled_inverse(information[free, free])
    switch(criterion,
      quantile = c(gradient %*% covariance %*% gradient),
      D = det(cov2cor(covariance)) * prod(diag(covariance)),
      A = sum(diag(covariance))
    )
  }
}

unit_information <- function(model, stress, rule) {
  alt_information(model, alt_design(stress, 1, rule))
}

test_that("the share to accelerate is the reference one", {
  plan <- alt_plan(shared_palt(), 100, censor_time(3), "D")
  expect_s3_class(plan, c("alt_plan", "alt_design"), exact = TRUE)
  expect_close(plan$levels$proportion[2], 0.6275334178, 1e-7)
  expect_close(plan$value, 3.184000695e-08, 1e-8)
  expect_close(plan$levels$expected_failures, c(10.95127656, 53.44735307), 1e-7)
  expect_identical(plan$levels$n, c(37, 63))
  expect_close(plan$levels$p_no_failure, (1 - c(0.2940203788, 0.8517052887))^c(37, 63), 1e-7)
  expect_close(plan$value_rounded, 1 / det(alt_information(shared_palt(), plan)), 1e-9)
  expect_null(plan$change_time)

  uncensored <- alt_plan(shared_palt(c(a = 5, b = 0.6, accel = 1.2)), 300, censor_time(55), "D")
  expect_close(uncensored$levels$proportion, c(0.5, 0.5), 1e-8)
  expect_close(uncensored$value, 0.0001591221691, 1e-8)
})

test_that("the change time is the reference one", {
  plan <- alt_plan(stepped_palt(), 10, censor_time(3), "D")
  expect_close(c(plan$change_time, plan$value), c(0.6103575578, 0.4630788311 / 1000), 1e-7)
  failing <- c(0.03505749146, 0.7134362004)
  expect_close(plan$phases$expected_failures, 10 * failing, 1e-7)
  expect_close(plan$phases$p_no_failure, (1 - failing)^10, 1e-6)
  expect_match(plan$notes, "risk that one phase sees no failure")

  plan <- alt_plan(stepped_palt(), 10, censor_time(3))
  expected <- c(1.829576567, 0.3432519214, 1.439193723)
  expect_close(plan[c("change_time", "value", "quantile")], expected, 1e-7)
  expect_false(plan$at_edge)
})

test_that("an optimum at an edge is reported as such", {
  at_edge <- function(code, words) expect_warned(code, "accelife_at_bound", words)
  for (case in list(c(0.5, 1.411738125), c(0.9, 3.952017467))) {
    plan <- at_edge(alt_plan(stepped_palt(), 1, censor_time(3), p = case[1]), "never accelerate")
    expect_close(c(plan$change_time, plan$value), c(3, case[2]), 1e-8)
    expect_true(plan$at_edge)
  }
  expect_output(print(plan), "never accelerate")
  plan <- at_edge(alt_plan(stepped_palt(), 50, censor_failures(20)), "never accelerate")
  expect_identical(plan$change_time, Inf)
  expect_identical(alt_information(stepped_palt(), plan)[["accel", "accel"]], 0)

  memoryless <- alt_model(~ accelerated(x), "exponential", c(a = 1, accel = 3))
  plan <- at_edge(alt_plan(memoryless, 20, NULL), "never accelerate")
  expect_identical(plan$levels$n, c(20, 0))
  expect_close(plan$value, 1 / 20, 1e-9)

  inside <- list(temp = 110)
  plan <- at_edge(
    alt_plan(heated_model(), 20, censor_time(3000), use = inside, range = c(40, 125)), "temp = 110"
  )
  expect_identical(plan$stress, data.frame(temp = 110))
})

test_that("no change time on a fine grid does better, under any rule", {
  rules <- list(
    NULL, censor_failures(20), censor_progressive(c(10, rep(0, 9)), k = 2),
    censor_inspections(c(0.7, 1.3, 2, 2.4, 3))
  )
  for (rule in rules) {
    for (criterion in c("D", "A")) {
      judge <- judge_for(~ accelerated(after = 2), "gompertz", palt_coef, criterion, data.frame())
      value_at <- function(time) {
        judge(alt_information(stepped_palt(), alt_design(NULL, 40, rule, change_time = time)))
      }
      plan <- alt_plan(stepped_palt(), 40, rule, criterion)
      expect_close(plan$value, value_at(plan$change_time), 1e-7, format(rule))
      grid <- c(seq(0.1, 2.35, 0.05), plan$change_time * c(0.999, 1.001))
      expect_gte(min(vapply(grid, value_at, 0)) / plan$value, 1 - 1e-8)
    }
  }
})

test_that("no pair of levels on a fine grid does better, in any family", {
  grid <- seq(1, 4, 0.1)
  rule <- censor_time(1.2)
  for (dist in all_dists) {
    model <- alt_model(~ power(s), dist, true_coef(dist))
    unit_at <- function(s) unit_information(model, data.frame(s), rule)
    units <- lapply(grid, unit_at)
    for (criterion in c("quantile", "D", "A")) {
      judge <- judge_for(~ power(s), dist, true_coef(dist), criterion, list(s = 0.5))
      plan <- alt_plan(model, 50, rule, criterion, list(s = 0.5), range = c(1, 4))
      own <- Map(`*`, 50 * plan$levels$proportion, lapply(plan$levels$s, unit_at))
      expect_close(plan$value, judge(Reduce(`+`, own)), 1e-6, paste(dist, criterion))
      best <- vapply(units[-31], function(low) {
        optimize(function(x) judge(50 * (x * low + (1 - x) * units[[31]])), 0:1)$objective
      }, 0)
      expect_gte(min(best) / plan$value, 1 - 1e-6)
    }
  }
})

test_that("both levels leave the ends where inspections would learn little there", {
  coef <- c(a = 0.24, c = 2.2, shape = 3.1)
  model <- alt_model(~ power(s), "loglogistic", coef)
  rule <- censor_inspections(c(0.4, 0.9, 1.2, 1.8))
  plan <- alt_plan(model, 60, rule, "A", range = c(1, 4))
  expect_true(all(plan$levels$s > 1.1 & plan$levels$s < 3))
  judge <- judge_for(~ power(s), "loglogistic", coef, "A", list(s = 1))
  units <- lapply(seq(1, 4, 0.15), function(s) 60 * unit_information(model, data.frame(s), rule))
  best <- combn(units, 2, function(pair) {
    optimize(function(x) judge(x * pair[[1]] + (1 - x) * pair[[2]]), 0:1)$objective
  })
  expect_gte(min(best), plan$value)
})

test_that("a plan goes straight into a simulation", {
  plan <- alt_plan(stepped_palt(), 4000, censor_time(3), "D")
  drawn <- simulate(stepped_palt(), seed = 1, design = plan)
  failures <- tapply(drawn$status, drawn$time > plan$change_time, sum)
  expected <- plan$phases$expected_failures
  expect_lt(max(abs(failures - expected) / sqrt(expected * (1 - expected / 4000))), 4)
})

test_that("without censoring the levels are the ends, with the textbook allocation", {
  model <- alt_model(~s, "exponential", c(a = 1, c = -0.3))
  for (use in c(0, 7)) {
    plan <- alt_plan(model, 100, NULL, use = list(s = use), range = c(5, 2))
    distance <- abs(use - c(5, 2))
    expect_identical(plan$levels$s, c(2, 5))
    expect_close(plan$levels$proportion, distance / sum(distance), 1e-7)
    expect_close(plan$value, (sum(distance) / 3)^2 / 100, 1e-9)
    expect_match(plan$notes, "both ends")
  }
  # A linear law's levels are weighted by their rates as well.
  model <- alt_model(~ linear(s), "exponential", c(a = -1, c = 2))
  plan <- alt_plan(model, 100, NULL, use = list(s = 1), range = c(2, 5))
  expect_close(plan$levels$proportion, c(4 * 3, 1 * 9) / 21, 1e-7)
  expect_close(plan$value, (21 / 3)^2 / 100, 1e-9)
})

test_that("a compromise has a middle level, halfway on the law's scale", {
  model <- heated_model()
  rule <- censor_time(3000)
  plan <- alt_plan(model, 61, rule, use = use_a, range = c(40, 125), type = "compromise")
  coldness <- 1 / (plan$levels$temp + 273.15)
  expect_close(coldness[2], mean(coldness[-2]), 1e-12)
  expect_identical(c(plan$levels$proportion[2], plan$n[2], sum(plan$n)), c(0.2, 12, 61))
  judge <- judge_for(formula(model), "weibull", coef(model), "quantile", use_a)
  expect_close(plan$value_rounded, judge(alt_information(model, plan)), 1e-6)
  for (low in seq(70, 110, 2)) {
    temp <- c(low, 2 / (1 / (low + 273.15) + 1 / 398.15) - 273.15, 125)
    each <- lapply(temp, function(temp) 61 * unit_information(model, data.frame(temp), rule))
    mixed <- function(x) judge(x * each[[1]] + 0.2 * each[[2]] + (0.8 - x) * each[[3]])
    expect_gte(optimize(mixed, c(0, 0.8))$objective / plan$value, 1 - 1e-6)
  }
  expect_identical(min(plan$curve$relative), 1)
  expect_identical(plan$curve$x[which.min(plan$curve$value)], plan$levels$temp[1])
})

test_that("units are divided among levels that each stop at a failure", {
  model <- heated_model()
  rules <- list(censor_failures(8), censor_failures(5))
  judge <- judge_for(formula(model), "weibull", coef(model), "quantile", use_a)
  plan <- alt_plan(model, 30, rules, use = use_a, range = c(60, 125))
  values <- vapply(8:25, function(n) {
    judge(alt_information(model, alt_design(plan$stress, c(n, 30 - n), rules)))
  }, 0)
  expect_close(plan$value_rounded, min(values), 1e-6)
  expect_close(plan$levels$expected_failures, c(8, 5), 1e-10)
  tight <- alt_plan(model, 13, rules, use = use_a, range = c(60, 125))
  expect_identical(tight$n, c(8, 5))
})

test_that("progressive schemes leave the levels to choose, and no pair on a grid does better", {
  model <- heated_model()
  rules <- list(censor_progressive(c(6, 0, 0, 0, 2)), censor_progressive(c(1, 1, 1), k = 2))
  grid <- subset(expand.grid(low = seq(60, 120, 5), high = seq(65, 125, 5)), low < high)
  for (use in list(use_a, list(temp = 80))) {
    judge <- judge_for(formula(model), "weibull", coef(model), "quantile", use)
    value_at <- function(temp) {
      judge(alt_information(model, alt_design(data.frame(temp), censoring = rules)))
    }
    plan <- alt_plan(model, censoring = rules, use = use, range = c(60, 125))
    expect_identical(plan$n, c(13, 12))
    expect_close(plan[c("value", "value_rounded")], rep(value_at(plan$stress$temp), 2), 1e-6)
    expect_gte(min(apply(grid, 1, value_at)) / plan$value, 1 - 1e-6)
  }
})

test_that("levels without a progressive scheme take the other units", {
  scheme <- censor_progressive(c(2, 0, 2))
  units <- function(...) alt_plan(heated_model(), ..., use = use_a, range = c(60, 125))$n
  timed <- censor_time(3000)
  expect_identical(units(30, list(timed, scheme)), c(23, 7))
  expect_identical(units(30, list(scheme, timed)), c(7, 23))
  expect_identical(units(30, list(scheme, timed, timed), type = "compromise"), c(7, 6, 17))
  expect_identical(units(30, list(scheme, timed, scheme), type = "compromise"), c(7, 16, 7))
  expect_identical(units(30, list(timed, scheme, timed), type = "compromise")[2], 7)
  expect_identical(units(censoring = scheme, type = "compromise"), c(7, 7, 7))
  expect_warned(
    units(21, scheme, type = "compromise", middle = 0.5), "accelife_suspect_input", "`middle`"
  )
  expect_bad_input(units(7, list(timed, scheme)), "at least 8")
  expect_bad_input(units(censoring = list(timed, scheme)), "Give `n`")
  expect_bad_input(alt_plan(shared_palt(), 14, scheme), "no allocation")
})

test_that("the phases of a test that stops at a failure have their chances", {
  plan <- alt_plan(stepped_palt(), 12, censor_failures(4), "D")
  early <- 1 - exp(-0.1 * expm1(0.5 * plan$change_time))
  expect_close(plan$phases$p_no_failure, c((1 - early)^12, 1 - pbinom(3, 12, early)), 1e-9)
  before <- sum(pmin(0:12, 4) * dbinom(0:12, 12, early))
  expect_close(plan$phases$expected_failures, c(before, 4 - before), 1e-9)

  plan <- alt_plan(stepped_palt(), censoring = censor_progressive(c(2, 0, 1), 2), criterion = "D")
  rates <- c(12, 6, 4)
  weights <- vapply(1:3, function(i) prod(rates[-i] / (rates[-i] - rates[i])), 0)
  running <- sum(weights * exp(-rates * 0.1 * expm1(0.5 * plan$change_time)))
  expect_close(plan$phases$p_no_failure[2], 1 - running, 1e-9)
})

test_that("a precision gives the fewest units that reach it", {
  plan_for <- function(...) {
    alt_plan(heated_model(), censoring = censor_time(3000), use = use_a, range = c(40, 125), ...)
  }
  for (criterion in c("quantile", "D")) {
    plan <- plan_for(precision = 1.5, level = 0.9, criterion = criterion)
    judge <- judge_for(formula(heated_model()), "weibull", coef(heated_model()), "quantile", use_a)
    variance <- judge(alt_information(heated_model(), plan))
    expect_close(plan$precision, exp(qnorm(0.95) * sqrt(variance)), 1e-6)
    expect_lte(plan$precision, 1.5)
    expect_gt(plan_for(n = sum(plan$n) - 1, level = 0.9, criterion = criterion)$precision, 1.5)
  }
  expect_identical(plan_for(precision = 1e9)$n, c(1, 1))
  stepped <- alt_plan(stepped_palt(), censoring = censor_time(3), precision = 1.2)
  expect_identical(stepped$n, ceiling(3.432519214 * (qnorm(0.975) / log(1.2))^2))
})

test_that("a fit's fixed coefficients count as known, and its test gives the range", {
  for (fixed in list(c(shape = 3), c(a = 3e5))) {
    fit <- alt_fit(formula_a, data_a, "weibull", fixed = fixed)
    free <- setdiff(names(coef(fit)), names(fixed))
    for (criterion in c("quantile", "D", "A")) {
      plan <- ignoring_bounds(alt_plan(fit, 40, censor_time(2000), criterion, use_a))
      judge <- judge_for(~ arrhenius(temp, "C"), "weibull", coef(fit), criterion, use_a, free)
      expect_close(plan$value_rounded, judge(alt_information(fit, plan)), 1e-6, criterion)
      expect_true(all(plan$stress$temp >= 85 & plan$stress$temp <= 125))
    }
  }
  known_slope <- alt_fit(formula_a, data_a, "weibull", fixed = c(c = 0.65))
  plan <- expect_warned(alt_plan(known_slope, 9, censor_time(500), "D"), "accelife_at_bound")
  expect_identical(plan$stress$temp, 125)
})

test_that("other stresses are held where the range says", {
  coef <- c(a = 3e5, c_temp = 0.65, c_volt = 1, shape = 2.8)
  model <- alt_model(~ arrhenius(temp, "C") + power(volt), "weibull", coef)
  plan_at <- function(volt) {
    range <- list(volt = 1, temp = c(40, 125))
    alt_plan(model, 60, censor_time(3000), use = list(temp = 40, volt = volt), range = range)
  }
  plan <- expect_warned(plan_at(1), "accelife_at_bound", "cannot estimate every coefficient")
  simple <- alt_plan(heated_model(), 60, censor_time(3000), use = use_a, range = c(40, 125))
  expect_close(plan$levels[names(simple$levels)][1:4], simple$levels[1:4], 1e-5)
  expect_no_estimate(plan_at(2), "life at `use`")
})

test_that("a plan prints in words, and is plain data", {
  plan <- alt_plan(heated_model(), 60, censor_time(3000), use = use_a, range = c(40, 125))
  shown <- paste(capture.output(print(plan)), collapse = " ")
  expect_match(shown, "60 units, to estimate the B10 life at temp = 40")
  expect_match(shown, "19 units at temp = 125.*stop at time 3000.*risk of no failure")
  expect_output(print(alt_plan(shared_palt(), 100, censor_time(3), "D")), "accelerate 63 units")
  expect_output(print(alt_plan(stepped_palt(), 100, censor_time(3), "D")), "time 0.6104")
  expect_true(all(rapply(unclass(plan), is.atomic)))
  plan$format <- 99L
  expect_bad_input(print(plan), "newer")
})

test_that("a plan that cannot be made is refused", {
  refused <- function(words, ..., model = heated_model()) {
    given <- list(n = 30, censoring = censor_time(3000), use = use_a, range = c(40, 125))
    given[...names()] <- list(...)
    expect_bad_input(do.call(alt_plan, c(list(model), given)), words)
  }
  refused("`model`", model = 1)
  refused("nothing to plan", model = alt_model(~1, "exponential", c(a = 1)))
  refused("Give `n`", n = NULL)
  refused("`n`", n = 2.5)
  refused("at least 3", n = 2, type = "compromise")
  refused("at least 40", censoring = censor_failures(20))
  refused("`censoring`", censoring = 3000)
  refused("progressive", censoring = censor_progressive(1:3))
  refused("`criterion`", criterion = "E")
  refused("`type`", type = "best")
  refused("`p`", p = 10)
  refused("`middle`", middle = 1)
  refused("`use`", use = NULL)
  refused("one row", use = data.frame(temp = c(20, 40)))
  for (range in list(NULL, 125, c(40, 40), c(40, NA), c("a", "b"), list(volt = 1:2), sum)) {
    refused("`range`", range = range)
  }
  refused("absolute zero", range = c(-300, 125))
  refused("not both", precision = 2)
  refused("`precision`", n = NULL, precision = 0.5)
  refused("set number of failures", n = NULL, precision = 2, censoring = censor_failures(3))
  refused("limit", n = NULL, precision = 1 + 1e-12)
  refused("Leave it out", model = shared_palt())
  refused("no compromise", model = shared_palt(), type = "compromise")
  linear <- alt_model(~ linear(temp), "exponential", c(a = -0.5, c = 0.01))
  refused("not positive at some stress", model = linear)
  refused("not positive at `use`", model = linear, range = c(60, 125))
  cured <- shared_palt(c(a = 0.05, b = -1, accel = 2))
  expect_bad_input(alt_plan(cured, 50, censor_time(3)), "no finite life")
  expect_null(alt_plan(cured, 50, censor_time(3), "D")$precision)
  expect_no_estimate(alt_plan(stepped_palt(), 50, censor_inspections(3), "D"), "inspections")
})

test_that("a plan that holds a stress constant names it, and a study of it says why it fails", {
  model <- alt_model(~ power(s) + lot, "weibull", c(a = 0.1, c_s = 2, c_lotB = 0.3, shape = 2))
  plan <- expect_warned(
    alt_plan(model, 30, censor_time(3),
      use = data.frame(s = 0.5, lot = "B"), range = list(s = c(1, 3), lot = "B")
    ),
    "accelife_at_bound", "holds `lot` constant"
  )
  expect_output(print(alt_study(model, plan, 5, seed = 1)), "Fits without an estimate: 5 collinear")
  known <- alt_study(model, plan, 5, fixed = c(c_lotB = 0.3), seed = 1)
  expect_identical(unique(summary(known)$n_ok), 5)
})

test_that("a compromise plan gives its middle level the share that is asked for", {
  plan <- alt_plan(study_truth(), 40, censor_time(1),
    use = data.frame(s = 0.2), range = c(0.5, 4), type = "compromise", middle = 0.35
  )
  expect_close(plan$levels$proportion[2], 0.35)
  expect_identical(plan$n[2], 14)
})

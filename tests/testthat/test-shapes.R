# Fits whose shapes follow stress. test-shapes-uses.R has what is done with them.

for_each_shape <- function(check) {
  Map(check, family_shapes$dist, family_shapes$shape, do.call(paste, family_shapes))
}
tilted <- function(dist, shape, n = 60, ...) withr::with_seed(3, tilted_test(dist, shape, n, ...))

# A fit that is kept near some coefficients, so that it has an estimate whatever the data.
fit_near <- function(at, ...) {
  room <- 0.1 * abs(at)
  suppressWarnings(alt_fit(..., lower = at - room, upper = at + room), "accelife_condition")
}

test_that("strata() equals survreg's, for any kind of group and of censoring", {
  env <- list2env(list(Surv = survival::Surv, strata = survival::strata))
  for (dist in c("weibull", "lognormal", "loglogistic")) {
    data <- transform(every_way_test(dist), lot = rep_len(c("x", "y", "z"), 180), wet = s > 1)
    for (type in c("right", "left", "interval2")) {
      for (groups in c("lot", "s", "s > 1", "lot, wet")) {
        side <- sprintf("log(s) + strata(%s)", groups)
        formula <- as.formula(paste(deparse1(response_formulas[[type]][[2]]), "~", side), env)
        control <- survival::survreg.control(rel.tolerance = 1e-13, maxiter = 200)
        peer <- survival::survreg(formula, data, dist = dist, control = control)
        fit <- alt_fit(formula, data, dist)
        info <- paste(dist, type, groups)
        expect_close(logLik(fit), peer$loglik[2], 1e-9, info)
        expect_identical(attr(logLik(fit), "df"), nrow(vcov(peer)), info = info)
        expect_close(coef(fit)[["c"]], -coef(peer)[[2]], 1e-6, info)
        expect_close(vcov(fit)["c", "c"], vcov(peer)[2, 2], 1e-5, info)
        shapes <- coef(fit)[[3]] * exp(c(0, coef(fit)[-(1:3)]))
        expect_close(if (dist == "lognormal") shapes else 1 / shapes, peer$scale, 1e-6, info)
      }
    }
  }
})

test_that("a factor on the rate and on every shape equals separate fits", {
  for_each_fit(dists = unique(family_shapes$dist), function(dist, method, info) {
    data <- subset(tilted(dist, plain_shapes[[dist]], 150, slope = 0.2), s < 4)
    parts <- lapply(split(data, data$s), function(part) {
      ignoring_bounds(alt_fit(Surv(time, status) ~ 1, part, dist, method))
    })
    for (acts_on in c("rate", "time")) {
      joint <- ignoring_bounds(
        alt_fit(Surv(time, status) ~ factor(s) + strata(s), data, dist, method, acts_on = acts_on)
      )
      expect_close(joint$objective, parts[[1]]$objective + parts[[2]]$objective, 1e-7, info)
      for (name in c("eta", plain_shapes[[dist]])) {
        own <- vapply(parts, function(part) coef(part)[[sub("^eta$", "a", name)]], 0)
        expect_close(predict(joint, type = name, interval = "none")$estimate, own, 1e-4, info)
      }
    }
  })
})

test_that("a shape's slope fixed at 0 gives the fit with a common shape", {
  for_each_shape(function(dist, shape, info) {
    for (method in all_methods) {
      common <- ignoring_bounds(alt_fit(formula_s, life_test(dist), dist, method))
      fixed <- setNames(0, paste0(shape, "_c"))
      held <- ignoring_bounds(update(common, shapes = law_for(shape), fixed = fixed))
      kept <- names(coef(common))
      expect_close(coef(held)[kept], coef(common), 1e-6, info)
      expect_close(held$objective, common$objective, 1e-9, info)
      expect_identical(held$at_bound, common$at_bound, info = info)
      if (method != "mle") next
      expect_same_matrix(vcov(held)[kept, kept], vcov(common), 1e-5, info)
      expect_close(
        predict(held, p = 0.1, interval = "profile"),
        predict(common, p = 0.1, interval = "profile"), 1e-5, info
      )
    }
  })
})

test_that("derivatives are exact for every pair of predictors", {
  laws <- list(~ power(s) + volt, ~ lot + power(s))
  for_each_fit(dists = unique(family_shapes$dist), function(dist, method, info) {
    data <- transform(wide_test(dist), volt = volt / 30, s = 1.5 * s)
    shapes <- setNames(laws[seq_along(plain_shapes[[dist]])], plain_shapes[[dist]])
    for (acts_on in c("rate", "time")) {
      for (rate in c("power(s) + lot", if (acts_on == "rate") "linear(s) + linear(volt)")) {
        formula <- as.formula(paste("Surv(time, status) ~", rate))
        problem <- plain_problem(formula, data, dist, method, 1, acts_on, shapes = shapes)
        at <- setNames(rep(c(0.2, 0.3, 0.15), 4), problem$model$names)[problem$model$names]
        at[plain_shapes[[dist]]] <- true_coef(dist)[plain_shapes[[dist]]]
        fit <- fit_near(at, formula, data, dist, method, acts_on = acts_on, shapes = shapes)
        expect_named(coef(fit), problem$model$names)
        expect_exact_derivatives(fit, problem, at, paste(info, acts_on, rate))
      }
    }
  })
})

test_that("derivatives are exact for every word of a shape's law, and every kind of censoring", {
  for_each_shape(function(dist, shape, info) {
    data <- transform(every_way_test(dist), temp = 0.3 + s / 10, hot = as.numeric(s > 1))
    shapes <- law_for(shape, ~ eyring(temp, "K") + accelerated(hot))
    at <- c(true_coef(dist), setNames(c(1e-5, 1.3), paste0(shape, c("_c", "_accel"))))
    for (type in names(response_formulas)) {
      formula <- response_formulas[[type]]
      problem <- plain_problem(formula, data, dist, acts_on = "time", shapes = shapes)
      fit <- fit_near(at, formula, data, dist, acts_on = "time", shapes = shapes)
      expect_exact_derivatives(fit, problem, at[problem$model$names], paste(info, type))
    }
  })
})

test_that("derivatives are exact under steps, and a shape changes with them only on the rate", {
  for_each_shape(function(dist, shape, info) {
    at <- tilted_coef(dist, shape, 0.2)
    for (acts_on in c("rate", "time")) {
      data <- transform(step_test(dist, acts_on), volt = rep_len(1:3, 120))
      shapes <- law_for(shape, if (acts_on == "rate") ~ power(s) else ~ power(volt))
      for (method in c("mle", "mps")) {
        fit <- fit_near(
          at, formula_s, data, dist, method, acts_on = acts_on, steps = three_steps, shapes = shapes
        )
        problem <- plain_problem(
          formula_s, data, dist, method, 1, acts_on, three_steps, shapes = shapes
        )
        expect_exact_derivatives(fit, problem, at[problem$model$names], paste(info, acts_on))
      }
    }
    refusal <- expect_bad_input(
      alt_fit(
        formula_s, data, dist, acts_on = "time", steps = three_steps, shapes = law_for(shape)
      ),
      "Cumulative exposure .* no definition under a shape that changes"
    )
    expect_identical(refusal$conflict, "exposure_stepped_shape")
  })
})

test_that("small tests reach the optimum that many starts find, or are rightly refused", {
  for (seed in 1:16) {
    expect_true(judge_shapes(shapes_case(seed), 3) %in% c("optimum", "refused"), info = seed)
  }
})

test_that("the units of time and of stress change only the intercepts", {
  for_each_shape(function(dist, shape, info) {
    data <- tilted(dist, shape)
    fit <- ignoring_bounds(alt_fit(formula_s, data, dist, shapes = law_for(shape)))
    other <- ignoring_bounds(update(fit, data = transform(data, time = 1e7 * time, s = 1e5 * s)))
    slopes <- c("c", paste0(shape, "_c"))
    expect_close(coef(other)[slopes], coef(fit)[slopes], 1e-5, info)
    expect_close(
      bounds_of(predict(other, p = 0.1)), 1e7 * bounds_of(predict(fit, p = 0.1)), 1e-5, info
    )
  })
})

test_that("a shape's intercept and slopes take `fixed`, `lower`, `upper` and `start`", {
  data <- transform(tilted("weibull", "shape"), s = 2 * s)
  shapes <- law_for("shape")
  problem <- plain_problem(formula_s, data, "weibull", shapes = shapes)
  free <- alt_fit(formula_s, data, "weibull", shapes = shapes)
  expect_minimum(free, problem)
  expect_minimum(update(free, fixed = c(shape = 1)), problem, held = "shape")
  expect_minimum(update(free, fixed = c(shape_c_s = -0.3)), problem, held = "shape_c")
  expect_same_fit(update(free, start = c(shape = 20, shape_c = -2)), free)
  for (name in c("shape", "shape_c")) {
    limit <- coef(free)[name] / 2
    held <- expect_warned(update(free, upper = limit), "accelife_at_bound", name)
    expect_same_fit(held, update(free, fixed = limit))
  }
})

test_that("a shape that the data do not identify, or that runs away at a level, is named", {
  data <- transform(life_test("weibull"), lot = rep(c("x", "y", "z"), 30), volt = 5)
  fit <- function(data, ..., formula = update(formula_s, . ~ . + strata(lot)), dist = "weibull") {
    alt_fit(formula, data, dist, ...)
  }
  expect_no_estimate(
    fit(data, formula = formula_s, shapes = list(shape = ~volt)), "do not identify `shape_c`"
  )
  expect_no_estimate(
    fit(transform(data, status = status * (lot != "z"))), "none at s = 1, lot = z.*`shape_c_lotz`"
  )
  expect_no_estimate(
    fit(transform(data, status = status * (lot != "x"))), "lot = x, so .* not identify `shape`\\."
  )
  lone <- function(time, status = 1) {
    rbind(data, data.frame(s = 2, time, status, lot = "zz", volt = 5))
  }
  for (dist in c("weibull", "lognormal", "loglogistic")) {
    shape <- paste0("lot = zz .* `", plain_shapes[[dist]], "` runs away")
    for (method in c("mle", "mps")) {
      expect_no_estimate(fit(lone(3), method = method, dist = dist), shape)
      expect_no_estimate(fit(lone(c(3, 3, 2), c(1, 1, 0)), method = method, dist = dist), shape)
    }
    expect_true(fit(lone(c(1, 3), c(1, 0)), dist = dist)$converged)
  }

  # The hazard rises at one level and falls at the other.
  rising <- data.frame(s = 1, time = qgomp(ppoints(40), 0.2, 2), status = 1)
  falling <- data.frame(s = 2, time = qweibull(ppoints(40), 0.6), status = 1)
  by_level <- function(data) alt_fit(formula_s, data, "gompertz", shapes = law_for("b"))
  expect_no_estimate(by_level(rbind(rising, falling)), "`b` runs away to 0 at s = 2, and `b_c`")
  expect_no_estimate(by_level(rbind(falling, transform(falling, s = 1))), "`b` is 0 at best")
})

test_that("alpha keeps to its bounds at the tested stresses, and beyond its domain gives no life", {
  shares <- ppoints(300)
  data <- data.frame(
    s = rep(1:2, each = 300), status = 1,
    time = c(qsmpog(shares, 0.5, 1, 0.5), qsmpog(shares, 1, 1, 200))
  )
  fit <- expect_warned(
    alt_fit(formula_s, data, "smpog", shapes = law_for("alpha")), "accelife_at_bound",
    "`alpha` is on its upper bound, 20, at s = 2"
  )
  best <- plain_search(plain_problem(formula_s, data, "smpog", shapes = law_for("alpha")), 4)
  expect_close(fit$objective, best$value, 1e-8)
  expect_close(predict(fit, data.frame(s = 2), "alpha", interval = "none")$estimate, 20, 1e-7)

  wider <- alt_fit(formula_s, data, "smpog", upper = c(alpha = 1e4))
  expect_bad_input(anova(wider, fit), "not nested: only the larger one restricts `alpha`")
  expect_no_estimate(update(fit, fixed = c(alpha_c = 9)), "take `alpha` beyond its bounds")

  use <- data.frame(s = c(0.2, 1.5))
  life <- expect_warned(
    predict(fit, use, interval = "none"), "accelife_out_of_range", "`alpha` .* range.* at s = 0.2"
  )
  expect_identical(is.na(life$estimate), c(TRUE, FALSE))
  design <- alt_design(use, 5)
  expect_bad_input(simulate(fit, design = design), "`alpha`")
  expect_bad_input(alt_information(fit, design), "`alpha`")
  expect_bad_input(stress_strength(fit, fit, at = use), "`alpha`")
})

test_that("`shapes` and strata() are refused where they mean nothing", {
  data <- wide_test("weibull")
  refused <- function(pattern, shapes = NULL, side = "power(s)", dist = "weibull") {
    formula <- as.formula(paste("Surv(time, status) ~", side))
    expect_bad_input(alt_fit(formula, data, dist, shapes = shapes), pattern)
    expect_bad_input(alt_model(formula[-2], dist, shapes = shapes), pattern)
  }
  faulty <- list(
    ~s, "s", list(~s), list(shape = "s"), list(shape = time ~ s), list(shape = ~.),
    list(shape = ~s, shape = ~volt), setNames(list(~s), NA)
  )
  for (shapes in faulty) refused("must be a list with a one-sided formula", shapes)
  refused("names `sigma`, but the Weibull family has only `shape`", list(sigma = ~s))
  refused("The rate's law is the right side", list(eta = ~s))
  refused("no shape for `shapes`", list(shape = ~s), dist = "exponential")
  refused("no shape for `strata", side = "s + strata(lot)", dist = "exponential")
  refused("`linear\\(\\)` has no meaning in `shapes`", list(shape = ~ linear(s)))
  refused("belongs in the model's formula", list(shape = ~ strata(lot)))
  refused("one change time", list(shape = ~ accelerated(after = 1)))
  refused("cannot drop the intercept", list(shape = ~ s - 1))
  refused("write `strata\\(a, b\\)`", side = "s + strata(lot) + strata(volt)")
  refused("must name the grouping variables", side = "s + strata(lot, na.group = TRUE)")
  expect_bad_input(
    alt_fit(formula_s, data, "weibull", shapes = list(shape = ~sx)), "no column `sx`"
  )
  expect_bad_input(alt_fit(formula_s, data, "weibull", shapes = list(shape = ~time)), "both sides")
  expect_same_fit(
    alt_fit(formula_s, data, "weibull", shapes = list(shape = ~1)),
    alt_fit(formula_s, data, "weibull")
  )
})

test_that("the core's table of conflicts is the one that has words, and each is refused by name", {
  expect_identical(core_conflicts(), names(conflicts))
  data <- every_way_test("weibull")
  at_zero <- transform(data, time = replace(time, which(status == 1)[1], 0))
  cycle <- function(rows) alt_profile(data.frame(start = 0:(rows - 1) / 1e9, v = 1:2), period = 1)
  calls <- alist(
    alt_fit(response_formulas$interval2, data, "weibull", "mps"),
    alt_fit(response_formulas$left, data, "weibull", "lse"),
    alt_fit(response_formulas$counting, data, "weibull", "cvm"),
    alt_fit(formula_s, at_zero, "weibull"),
    alt_fit(formula_s, at_zero, "gompertz", "pce"),
    alt_model(~ linear(s), "gompertz", acts_on = "time"),
    alt_model(~s, "weibull", shapes = list(shape = ~ linear(s))),
    alt_model(~s, alt_family("x", ~ (eta * t)^(2 + k), start = c(k = 0), lower = c(k = -1)),
      shapes = list(k = ~s)
    ),
    predict(
      alt_model(~ power(s), "weibull", tilted_coef("weibull", "shape"), shapes = law_for("shape")),
      steps = three_steps
    ),
    alt_fit(time ~ v, data["time"], alt_shifted("weibull"), acts_on = "rate", steps = cycle(2)),
    alt_fit(1e4 * time ~ v, data["time"], "weibull", acts_on = "rate", steps = cycle(20000)),
    alt_fit(time ~ 1, data_g, "weibull", "mps", mode = rep(1:2, 5)),
    alt_fit(time ~ (1 | temp), data_a[1:2], "weibull", "lse"),
    alt_model(~ (1 | lot), alt_shifted("weibull")),
    alt_fit(Surv(time, time + 1, type = "interval2") ~ 1, data_g, alt_shifted("weibull"),
      mode = rep(1:2, 5)
    ),
    alt_fit(formula_s, at_zero, "gompertz", "ade"),
    alt_fit(formula_s, data, "gompertz", "rank"),
    alt_fit(formula_s, at_zero, "exponential", "rank"),
    alt_fit(time ~ v, data["time"], "weibull", "rank", steps = cycle(2)),
    alt_information(fit_wear("wiener"), alt_design(data.frame(s = 1:2), 10))
  )
  found <- vapply(calls, function(call) expect_bad_input(eval(call))$conflict, "")
  expect_identical(found, names(conflicts))
})

test_that("the life of a model with several modes is that of the first to fail", {
  steps <- data.frame(start = c(0, 0.5), s = c(1, 3))
  coefs <- list(weibull = c(a = 0.5, c = 1, shape = 0.7), gompertz = c(a = 0.1, c = 2, b = 1.5))
  modes <- Map(alt_model, list(~ power(s)), names(coefs), coefs)
  both <- list(form = c(modes[[1]]$form, modes[[2]]$form))
  both$coded <- core_code_model(both$form, c(log(0.5), 1, log(0.7), log(0.1), 2, 1.5))
  stresses <- stress_histories(modes[[1]]$law, list(), 1L, steps)
  stresses$columns <- rep(stresses$columns, 2)
  at <- function(type, x) point_estimates(both, stresses, quantities(type, rep(1, length(x)), x))

  times <- c(1e-200, 1e-3, 0.5, 0.6, 2.5)
  plain <- function(type) {
    Reduce(`+`, Map(function(dist, coef) {
      model <- plain_model(~ power(s), data.frame(unit = seq_along(times)), dist, steps = steps)
      plain_predict(model, coef, type, times)
    }, names(coefs), coefs))
  }
  expect_close(at("cumhaz", times), plain("cumhaz"), 1e-11)
  expect_close(at("hazard", times), plain("hazard"), 1e-11)
  expect_close(at("quantile", -expm1(-plain("cumhaz")[1:4])), times[1:4], 1e-11)
  expect_identical(at("quantile", c(0, 1)), c(0, Inf))
})

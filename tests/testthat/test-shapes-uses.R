# What is done with a fit or a model whose shapes follow stress.

shaped <- withr::with_seed(4, tilted_test("weibull", "shape", 40, slope = 0.6))
shaped$lot <- rep_len(c("x", "y"), nrow(shaped))
common <- alt_fit(formula_s, shaped, "weibull")
own <- alt_fit(formula_s, shaped, "weibull", shapes = list(shape = ~ power(s)))
use <- data.frame(s = 0.5)

tilted_model <- function(dist, shape, ...) {
  alt_model(~ power(s), dist, tilted_coef(dist, shape), ..., shapes = law_for(shape))
}

test_that("a model's predictions and draws are those of its shapes at each stress", {
  levels <- data.frame(s = c(0.5, 3))
  for (row in split(family_shapes, seq_len(nrow(family_shapes)))) {
    for (acts_on in c("rate", "time")) {
      info <- paste(row$dist, row$shape, acts_on)
      model <- tilted_model(row$dist, row$shape, acts_on)
      plain <- plain_model(~ power(s), levels, row$dist, acts_on, shapes = law_for(row$shape))
      expected <- function(type, at) plain_predict(plain, coef(model), type, at)
      expect_close(predict(model, levels, p = 0.1)$estimate, expected("quantile", 0.1), 1e-9, info)
      expect_close(
        predict(model, levels, "hazard", times = 0.7)$estimate, expected("hazard", 0.7), 1e-9, info
      )
      drawn <- simulate(model, seed = 1, design = alt_design(levels, 2000))
      plain <- plain_model(~ power(s), drawn, row$dist, acts_on, shapes = law_for(row$shape))
      shares <- plain_predict(plain, coef(model), "cdf", drawn$time)
      expect_gt(ks.test(shares, "punif")$p.value, 0.01)
    }
  }
})

test_that("a shape is predicted at any stress, in the user's time", {
  model <- tilted_model("gompertz", "b", "time")
  expect_close(predict(model, use, "b")$estimate, 0.8 * 0.5^(1.2 + 0.4), 1e-12)
  slopes <- c(1, log(0.5))
  link <- diag(1 / c(coef(own)[["shape"]], 1))
  error <- sqrt(c(slopes %*% link %*% vcov(own)[3:4, 3:4] %*% link %*% slopes))
  at_use <- coef(own)[["shape"]] * 0.5^coef(own)[["shape_c"]]
  expected <- at_use * exp(c(0, -1, 1) * qnorm(0.975) * error)
  expect_close(bounds_of(predict(own, use, "shape")), expected, 1e-8)
  expect_close(
    bounds_of(predict(common, use, "shape", interval = "profile"))[-1],
    confint(common, "shape", method = "profile"), 1e-6
  )
  expect_bad_input(predict(own, use, "sigma"), "\"eta\" or \"shape\"")
})

test_that("profile bounds are where the constrained likelihood has dropped by enough", {
  for (k in which(family_shapes$shape != "b" | family_shapes$dist == "gompertz")) {
    dist <- family_shapes$dist[k]
    shape <- family_shapes$shape[k]
    data <- withr::with_seed(3, tilted_test(dist, shape, 100))
    fit <- ignoring_bounds(alt_fit(formula_s, data, dist, shapes = law_for(shape)))
    drop_at <- function(name, value) {
      logLik(fit) - logLik(ignoring_bounds(update(fit, fixed = setNames(value, name))))
    }
    bounds <- confint(fit, paste0(shape, "_c"), level = 0.8, method = "profile")
    expect_close(
      lapply(bounds, drop_at, name = rownames(bounds)), rep(qchisq(0.8, 1) / 2, 2), 1e-4, dist
    )
    # At s = 1 the shape is its intercept.
    bounds <- predict(fit, data.frame(s = 1), shape, level = 0.5, interval = "profile")
    expect_close(
      bounds[c("lower", "upper")], confint(fit, shape, 0.5, method = "profile"), 1e-4, dist
    )
  }
  bounds <- unlist(predict(own, use, p = 0.1, interval = "profile")[c("lower", "upper")])
  problem <- plain_problem(formula_s, shaped, "weibull", shapes = law_for("shape"))
  drops <- vapply(bounds, function(time) {
    tie <- function(x) {
      replace(x, "a", (-log(0.9))^(1 / (x[["shape"]] * 0.5^x[["shape_c"]])) / time / 0.5^x[["c"]])
    }
    plain_search(problem, 2, tie = tie)$value - own$objective
  }, 0)
  expect_close(drops, rep(qchisq(0.95, 1) / 2, 2), 1e-5)
})

test_that("a slope that b = 0 within the likelihood region leaves open has infinite bounds", {
  data <- withr::with_seed(1, tilted_test("gompertz", "b", 5))
  fit <- alt_fit(formula_s, data, "gompertz", shapes = law_for("b"))
  flat <- alt_fit(formula_s, data, "exponential")
  level <- pchisq(2.2 * c(logLik(fit) - logLik(flat)), 1)
  expect_identical(c(confint(fit, "b_c", level, method = "profile")), c(-Inf, Inf))
})

test_that("calibrated bounds on a ratio of two lognormal sigmas are those of the F distribution", {
  data <- withr::with_seed(1, data.frame(lot = rep(c("x", "y"), c(5, 7)), time = rlnorm(12)))
  fit <- alt_fit(time ~ lot + strata(lot), data, "lognormal")
  bounds <- confint(fit, "sigma_c", 0.9, method = "calibrated", reps = 20000)
  variances <- tapply(log(data$time), data$lot, var)
  tails <- pf(variances[["y"]] / variances[["x"]] / exp(2 * c(bounds)), 6, 4)
  expect_close(tails, c(0.95, 0.05), 0.005, floor = 1)
})

test_that("the bootstraps agree with Wald's bounds in a large test", {
  model <- tilted_model("lognormal", "sigma")
  data <- simulate(model, seed = 1, design = alt_design(data.frame(s = c(1, 2, 4)), 300))
  fit <- alt_fit(formula_s, data, "lognormal", shapes = law_for("sigma"))
  wald <- confint(fit, "sigma_c")
  for (method in c("bootstrap", "bootstrap-t")) {
    expect_close(
      confint(fit, "sigma_c", method = method) - wald, c(0, 0), 0.1, floor = diff(c(wald))
    )
  }
})

test_that("shapes that differ leave only `a` free without the chi-squared bounds", {
  known <- update(own, fixed = coef(own)[-1])
  expect_identical(calibration_basis(known), "simulation")
  none <- ignoring_bounds(update(known, data = transform(shaped, status = 0)))
  at_bound <- replace(coef(own), "a", confint(none, "a", 0.9, side = "upper")[2])
  plain <- plain_model(formula_s, shaped, "weibull", shapes = law_for("shape"))
  expect_close(sum(plain_predict(plain, at_bound, "cumhaz", shaped$time)), -log(0.1), 1e-8)
})

test_that("anova() names the call to try, and tests the fit that it gives", {
  note <- grep("reject a common shape", attr(anova(common), "notes"), value = TRUE)
  expect_match(note, "`update(common, shapes = list(shape = ~power(s)))`", fixed = TRUE)
  expect_same_fit(eval(str2lang(sub(".*`(.*)`.*", "\\1", note))), own)
  expect_null(attr(anova(alt_fit(formula_s, life_test("weibull"), "weibull")), "notes"))
  warm <- transform(shaped, temp = 20 * s)
  for (side in c("linear(s)", "eyring(temp, 'C')", "factor(s)")) {
    fit <- alt_fit(as.formula(paste("Surv(time, status) ~", side)), warm, "weibull")
    advised <- eval(str2lang(sub(".*`(.*)`.*", "\\1", attr(anova(fit), "notes")[1])))
    expect_lt(anova(fit, advised)$p_value, 0.05)
  }

  rates <- update(own, . ~ factor(s))
  alone <- sum(vapply(split(shaped, shaped$s), function(part) {
    survreg_fit(Surv(time, status) ~ 1, part, "weibull")$loglik
  }, 0))
  ladder <- c(logLik(common), logLik(own), logLik(rates), alone)
  tests <- anova(own)
  expect_identical(tests$test, c("common shape", "stress law", "shape law"))
  expect_close(tests$statistic, 2 * diff(ladder), 1e-6)
  expect_identical(tests$df, c(1, 1, 1))
  expect_close(anova(rates, common, own)$statistic, tests$statistic[1:2], 1e-6)
  expect_match(
    anova(update(common, . ~ . + strata(s)))["shape law", "problem"], "no degree of freedom"
  )
})

test_that("a bound on a common shape is not mistaken for one on its law's coefficient", {
  shaped$s <- shaped$s * 1000
  free <- alt_fit(formula_s, shaped, "weibull", shapes = law_for("shape"))
  expect_lt(coef(free)[["shape"]], 0.2)
  bounded <- alt_fit(formula_s, shaped, "weibull", lower = c(shape = 0.5, c = 0))
  advice <- sub(".*`(update.*)`.*", "\\1", attr(anova(bounded), "notes"))
  expect_close(coef(eval(str2lang(advice))), coef(free), 1e-6)
  expect_warned(
    update(bounded, shapes = law_for("shape")), "accelife_at_bound", "where every factor .* is 1"
  )
  tests <- anova(update(free, upper = c(shape = 0.2)))
  expect_close(tests["common shape", "statistic"], 2 * (own$loglik - common$loglik), 1e-6)
  expect_match(attr(tests, "notes"), "small p-value for \"common shape\" speaks for it")
})

test_that("a constant has one value in all of a model's laws", {
  law <- function(k) list(shape = ~ power(s + k))
  k <- 10
  fit <- function(shapes) alt_fit(time ~ power(s + k), shaped[1:2], "weibull", shapes = shapes)
  expect_bad_input(fit(law(0)), "`k` has one value in the law of `shape`, and another")
  expect_close(fit(law(10))$loglik, fit(list(shape = ~ power(s + 10)))$loglik, 1e-12)
})

test_that("step() leaves the change time that a shape shares", {
  law <- ~ accelerated(after = 1) + power(s)
  shapes <- list(shape = ~ accelerated(after = 1))
  truth <- c(a = 0.5, shape = 2, shape_accel = 1.5, c = 0, accel = 2)
  model <- alt_model(law, "weibull", truth, "rate", shapes = shapes)
  lives <- simulate(model, seed = 2, design = alt_design(data.frame(s = 1:2), 100))
  fit <- alt_fit(update(law, time ~ .), lives, "weibull", acts_on = "rate", shapes = shapes)
  expect_identical(drop1(fit)[c("power(s)", "accelerated(after = 1)"), "Df"], c(1, NA))
  expect_identical(rownames(drop1(fit, ~ power(s))), c("<none>", "power(s)"))
  expect_named(coef(step(fit, trace = 0, k = 10)), c("a", "shape", "shape_accel", "accel"))
})

test_that("a plan does not search between groups, and an unknown one is named as it was written", {
  grouped <- update(common, . ~ . + strata(s))
  expect_bad_input(
    alt_plan(grouped, use = use, n = 50), "`strata\\(s\\)` knows only its own levels"
  )
  expect_bad_input(predict(grouped, use), "no level \"0.5\" of `s`")
})

test_that("anova() knows which laws of a shape hold which", {
  groups <- update(common, . ~ . + strata(s))
  expect_identical(anova(update(common, dist = "exponential"), own)$df, 2)
  expect_identical(anova(own, groups)$df, 1)
  expect_identical(anova(update(own, fixed = c(shape_c = 0.5)), own)$df, 1)
  not_nested <- function(...) expect_bad_input(anova(...), "not nested")
  not_nested(own, update(common, . ~ . + lot + strata(lot)))
  not_nested(own, update(common, . ~ factor(s) + lot))
  not_nested(common, update(own, . ~ . + lot, fixed = c(shape_c = 0.5)))
  growing <- update(common, dist = "gompertz", shapes = law_for("b"))
  expect_bad_input(anova(update(common, dist = "exponential"), growing), "not chi-squared")
})

test_that("refits keep the shapes' laws, without the data or the caller's variables", {
  fit <- local({
    large <- numeric(1e6)
    lives <- transform(shaped, temp = 20 * s)
    unit <- "C"
    laws <- list(shape = ~ arrhenius(temp, unit))
    alt_fit(Surv(time, status) ~ power(s) + strata(lot), lives, "weibull", shapes = laws)
  })
  expect_lt(length(serialize(fit, NULL)), 5e4)
  stored <- unserialize(serialize(fit, NULL))
  expect_same_fit(update(stored), fit)
  expect_named(coef(fit), c("a", "c", "shape", "shape_c_temp", "shape_c_loty"))
  expect_same_fit(update(stored, . ~ power(s), shapes = NULL), common)
  expect_bad_input(update(stored, shapes = list(shape = ~volt)), "does not serve for `volt`")

  held <- update(stored, fixed = c(shape_c_loty = 0.1))
  expect_named(coef(update(held, . ~ . - strata(lot))), c("a", "c", "shape", "shape_c"))
  without <- update(stored, . ~ . - strata(lot))
  expect_close(drop1(stored)["strata(lot)", "AIC"], AIC(without), 1e-9)
  expect_identical(colnames(model.matrix(stored)), c("(Intercept)", "power(s)"))
})

test_that("a model names its groups in `coef`, and prints its shapes' laws", {
  coef <- c(a = 1, c = 1, shape = 2, shape_c_s = 0.5, shape_c_lotB = log(3))
  model <- alt_model(~ power(s) + strata(lot), "weibull", coef, shapes = law_for("shape"))
  stresses <- data.frame(s = 4, lot = c("A", "B"))
  expect_close(predict(model, stresses, "shape")$estimate, c(4, 12), 1e-12)
  expect_match(printed(model), "shape = 2 * s^0.5 * exp(1.099 * [lot = B])", fixed = TRUE)
  expect_match(printed(own), "power(s), shapes = list(shape = ~power(s))", fixed = TRUE)
  switched <- alt_model(~ strata(hot), "lognormal", c(a = 1, sigma = 1, sigma_c = log(2)))
  expect_close(predict(switched, data.frame(hot = TRUE), "sigma")$estimate, 2, 1e-12)
  expect_bad_input(predict(switched, data.frame(hot = "yes")), "knows no level \"yes\"")
})

test_that("alt_compare() gives each law to the families that have its shape", {
  dists <- c("weibull", "lognormal", "exponential")
  table <- alt_compare(formula_s, shaped, dists, shapes = list(shape = ~ power(s)))
  expect_identical(table$dist, dists)
  expect_identical(table$shapes, c("shape ~power(s)", "", ""))
  expect_close(table$logLik[1:2], c(logLik(own), logLik(update(common, dist = "lognormal"))), 1e-9)
  expect_bad_input(alt_compare(formula_s, shaped, dists, shapes = list(b = ~s)), "names `b`")
})

test_that("a study's replicates are the fits of its samples, and spread as the information says", {
  model <- tilted_model("weibull", "shape")
  design <- alt_design(data.frame(s = c(1, 2, 4)), 150, censor_time(3))
  forms <- list(own = model, common = alt_model(~ power(s), "weibull"))
  study <- alt_study(model, design, 1500, c("mle", "mps"), forms, seed = 1)
  first <- subset(as.data.frame(study), sim == 1 & fit_as == "own" & method == "mps")
  lives <- simulate(model, 1, 1, design)
  fit <- alt_fit(formula_s, lives, "weibull", "mps", shapes = law_for("shape"))
  expect_close(first$estimate[1:4], coef(fit), 1e-6)
  rows <- subset(summary(study), fit_as == "own" & method == "mle")[1:4, ]
  expect_identical(rows$true, unname(coef(model)))
  expect_close(rows$variance, diag(solve(alt_information(model, design))), 0.12)
})

test_that("a plan allows for the shape's slope, and no other two levels beat it", {
  model <- tilted_model("weibull", "shape")
  plan <- alt_plan(model, 100, censor_time(2), use = use, range = c(0.8, 4))
  log_life <- function(x) log(-log(0.9)) / (x[3] * 0.5^x[4]) - log(x[1] * 0.5^x[2])
  gradient <- c(plain_jacobian(log_life, coef(model)))
  variance <- function(low, share) {
    units <- round(1e6 * c(share, 1 - share))
    design <- alt_design(data.frame(s = c(low, 4)), units, censor_time(2))
    1e4 * c(gradient %*% solve(alt_information(model, design), gradient))
  }
  grid <- expand.grid(low = seq(0.8, 2, 0.1), share = seq(0.5, 0.95, 0.05))
  best <- min(mapply(variance, grid$low, grid$share))
  expect_lte(plan$value, best)
  expect_close(plan$value, best, 0.01)
})

test_that("probability paper shows each level's own line beside the model's", {
  skip_if_not_installed("ggplot2")
  dashed <- function(plot) {
    Find(function(layer) identical(layer$aes_params$linetype, "22"), plot$layers)$data
  }
  expect_null(dashed(plot(common)))
  for (formula in response_formulas[c("right", "interval2")]) {
    data <- every_way_test("weibull")
    lines <- dashed(plot(alt_fit(formula, data, "weibull"), separate = TRUE))
    for (level in c(1, 2, 4)) {
      alone <- survreg_fit(update(formula, . ~ 1), subset(data, s == level), "weibull")$coef
      line <- lines[lines$series == paste("s =", level), ]
      expect_close(line$estimate, qweibull(line$at, alone[2], 1 / alone[1]), 1e-5)
    }
  }
  motors <- alt_fit(formula_a, survival::imotor, "weibull")
  caption <- gsub("\n", " ", plot(motors, separate = TRUE)$labels$caption)
  expect_match(caption, "No estimate alone: temp = 150")
  held <- plot(update(common, fixed = c(shape = 2)), separate = TRUE)$labels$caption
  expect_match(gsub("\n", " ", held), "fitted alone, but with shape fixed")
  expect_warning(plot(common, "cdf", separate = TRUE), "separate", class = "accelife_suspect_input")
  expect_bad_input(plot(common, separate = "yes"), "separate")
  stepped <- alt_fit(formula_s, step_test("weibull", "time"), "weibull", steps = three_steps)
  expect_bad_input(plot(stepped, separate = TRUE), "none can be fitted alone")
})

test_that("every plot draws a shape that follows stress", {
  skip_if_not_installed("ggplot2")
  fits <- list(own, update(common, dist = "gompertz", acts_on = "time", shapes = law_for("b")))
  for (fit in fits) {
    layers <- plot(fit, use = use)$layers[-1]
    curves <- Find(function(layer) "use" %in% names(layer$data), layers)$data
    line <- curves[curves$use, ]
    expect_close(line$estimate, predict(fit, use, p = line$at)$estimate, 1e-9)
    for (type in c("life-stress", "cdf", "density", "hazard", "residuals", "profile")) {
      expect_no_warning(ggplot2::ggplot_build(plot(fit, type, use)))
    }
  }
})

test_that("a report cautions where a shape is extrapolated, and not of a common one", {
  report <- undrawn_report(own, data.frame(s = c(0.5, 3)), interval = "wald")
  cautions <- report$cautions
  at_use <- signif(coef(own)[["shape"]] * 0.5^coef(own)[["shape_c"]], 3)
  expect_match(
    cautions, paste0("`shape` .* extrapolated.* and ", at_use, " at s = 0.5\\. "), all = FALSE
  )
  expect_no_match(cautions, "common shape")
  expect_match(rawToChar(report$html), "shapes = list(shape = ~power(s))", fixed = TRUE)

  brief <- function(s) list(use = data.frame(s = s), names = "use")
  tested <- data.frame(s = c(1, 2, 4))
  expect_null(shape_caution(own, brief(4), tested))
  expect_null(shape_caution(update(own, fixed = c(shape_c = 0)), brief(0.5), tested))
})

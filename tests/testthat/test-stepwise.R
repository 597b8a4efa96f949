# The same model by alt_fit() and by survreg(), whose terms are written alike.
wide <- wide_test("weibull")
wide$oven <- rep_len(c("p", "q", "r", "r", "q"), nrow(wide))
full <- survival::Surv(time, status) ~ log(s) * lot + log(volt) + oven

expect_same_table <- function(ours, theirs) {
  expect_identical(class(ours), class(theirs))
  expect_identical(attr(ours, "heading"), attr(theirs, "heading"))
  expect_equal(data.frame(ours), data.frame(theirs), tolerance = 1e-6)
}
labels_of <- function(fit) attr(terms(fit), "term.labels")

test_that("terms, the model matrix and extractAIC() are survreg's", {
  for (dist in survreg_dists) {
    ours <- alt_fit(full, wide, dist)
    theirs <- survival::survreg(full, wide, dist = dist)
    for (k in c(2, log(90))) expect_close(extractAIC(ours, k = k), extractAIC(theirs, k = k), 1e-9)
  }
  expect_identical(attr(terms(ours), "factors"), attr(terms(theirs), "factors"))
  expect_equal(model.matrix(ours), structure(model.matrix(theirs), contrasts = NULL))
  expect_equal(model.matrix(ours, wide[5:4, ]), model.matrix(theirs)[5:4, ], ignore_attr = "assign")
  expect_bad_input(extractAIC(ours, k = -1), "`k`")
  expect_warning(extractAIC(ours, 3), "`scale`", class = "accelife_suspect_input")
})

test_that("the model matrix holds each word's column, in the order of the coefficients", {
  formula <- Surv(time, status) ~ accelerated(lot == "x") + eyring(temp, "C") + power(volt)
  fit <- alt_fit(formula, wide, "weibull", subset = oven != "p")
  rows <- wide[wide$oven != "p", ]
  x <- model.matrix(fit)
  kelvin <- rows$temp + 273.15
  expect_close(x[, -1], cbind(-1 / (8.617333262e-5 * kelvin), log(rows$volt), rows$lot == "x"))
  expect_identical(dimnames(x), list(rownames(rows), c("(Intercept)", labels_of(fit)[c(2, 3, 1)])))
  expect_identical(attr(x, "assign"), c(0L, 2L, 3L, 1L))
  link <- with(as.list(coef(fit)), c(log(a), c_temp, c_volt, log(accel)))
  expect_close(exp(x %*% link + attr(x, "offset")), predict(fit, rows, "eta")$estimate)

  stepped <- alt_fit(formula_s, step_test("weibull", "time"), "weibull", steps = three_steps)
  expect_bad_input(model.matrix(stepped), "steps")
  expect_close(model.matrix(stepped, three_steps)[, 2], log(three_steps$s))
  expect_identical(dim(model.matrix(alt_fit(time ~ 1, data_g, "weibull"))), c(10L, 1L))
})

test_that("drop1() and add1() are survreg's", {
  environment(full) <- environment()
  for (dist in survreg_dists) {
    ours <- alt_fit(full, wide, dist)
    theirs <- survival::survreg(full, wide, dist = dist)
    expect_same_table(drop1(ours), drop1(theirs))
    expect_same_table(drop1(ours, test = "Chisq", k = 3), drop1(theirs, test = "Chisq", k = 3))
    expect_same_table(drop1(ours, ~oven), drop1(theirs, ~oven))
    expect_same_table(add1(ours, ~ .^2, test = "Chisq"), add1(theirs, ~ .^2, test = "Chisq"))
    small <- update(full, . ~ log(s))
    expect_same_table(
      add1(alt_fit(small, wide, dist), c("oven", "lot")),
      add1(survival::survreg(small, wide, dist = dist), c("oven", "lot"))
    )
  }
})

test_that("step() takes survreg's path in every direction, and ends in a sound fit", {
  expect_same_search <- function(search, start, ...) {
    local_data <- wide
    environment(start) <- environment()
    ours <- search(alt_fit(start, local_data, "weibull"), ..., trace = 0)
    theirs <- search(survival::survreg(start, local_data, dist = "weibull"), ..., trace = 0)
    expect_identical(labels_of(ours), labels_of(theirs))
    expect_identical(as.character(ours$anova$Step), as.character(theirs$anova$Step))
    expect_close(ours$anova$AIC, theirs$anova$AIC, 1e-9)
    expect_close(predict(ours, wide[1, ])$estimate, predict(theirs, wide[1, ], "quantile", p = 0.5))
    expect_close(
      logLik(update(ours, dist = "lognormal")), logLik(update(theirs, dist = "lognormal"))
    )
    labels_of(ours)
  }
  for (search in c(step, if (requireNamespace("MASS", quietly = TRUE)) MASS::stepAIC)) {
    expect_lt(length(expect_same_search(search, full)), 4)
    chosen <- expect_same_search(search, update(full, . ~ 1), formula(full), direction = "forward")
    expect_identical(chosen[1], "log(s)")
    expect_same_search(search, update(full, . ~ oven), formula(full), k = log(90))
    expect_identical(expect_same_search(search, update(full, . ~ log(s))), "log(s)")
  }
})

test_that("a search starts from a dot, a unit in a variable, or a fit of format 1", {
  columns <- wide[c("time", "status", "s", "volt")]
  dotted <- alt_fit(Surv(time, status) ~ ., columns, "weibull")
  expect_identical(formula(dotted)[[3]], quote(s + volt))
  theirs <- survival::survreg(survival::Surv(time, status) ~ s + volt, columns)
  expect_close(AIC(step(dotted, ~ .^2, trace = 0)), AIC(step(theirs, ~ .^2, trace = 0)))
  unit <- "C"
  fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, unit) + volt, wide, "weibull")
  expect_identical(labels_of(step(fit, trace = 0)), "arrhenius(temp, \"C\")")

  old <- readRDS(test_path("fixtures", "format-1", "fit.rds"))
  null <- survreg_fit(Surv(time, status) ~ 1, data_a, "weibull")
  expect_close(drop1(old)$AIC[2], 4 - 2 * null$loglik)
  expect_same_fit(step(old, trace = 0), old)
  dotted$formula <- terms(fit)
  expect_bad_input(print(dotted), "damaged")
})

test_that("lrtest() drops a term by name", {
  skip_if_not_installed("lmtest")
  ours <- (function(dat) alt_fit(full, dat, "weibull"))(wide)
  theirs <- anova(
    survival::survreg(update(full, . ~ . - oven), wide), survival::survreg(full, wide)
  )
  expect_close(lmtest::lrtest(ours, "oven")[2, 4:5], theirs[2, c("Deviance", "Pr(>Chi)")])
})

test_that("each model keeps the fit's rows, known slopes, steps and acts_on", {
  gaps <- transform(wide, volt = replace(volt, 1:7, NA), n = rep_len(1:3, 90))
  formula <- Surv(time, status) ~ power(s) + power(volt)
  fit <- alt_fit(formula, gaps, "weibull", weights = n, na.action = na.omit)
  expected <- alt_fit(formula_s, gaps[-(1:7), ], "weibull", weights = n)
  expect_close(drop1(fit)["power(volt)", "AIC"], AIC(expected))
  smaller <- alt_fit(formula_s, gaps, "weibull", na.action = na.omit)
  expect_bad_input(add1(smaller, "volt"), "number of rows")

  known <- alt_fit(formula_s, wide, "weibull", fixed = c(c = 0.01))
  expect_identical(drop1(known)$AIC[2], NA_real_)
  larger <- alt_fit(update(formula_s, . ~ . + lot), wide, "weibull", fixed = c(c_s = 0.01))
  expect_close(add1(known, "lot")$AIC[2], AIC(larger))
  expect_identical(coef(step(larger, k = 50, trace = 0))[["c"]], 0.01)

  lives <- step_test("weibull", "time")
  stepped <- alt_fit(formula_s, lives, "weibull", steps = three_steps)
  expect_close(drop1(stepped)$AIC[2], AIC(alt_fit(Surv(time, status) ~ 1, lives, "weibull")))
  expect_same_fit(update(update(stepped, . ~ 1), . ~ power(s)), stepped)

  # Without arrhenius(), the default would be "rate".
  heated <- Surv(time, status) ~ arrhenius(volt, "C") + power(s)
  lives <- wide_test("gompertz")
  fit <- alt_fit(heated, lives, "gompertz")
  nested <- alt_fit(formula_s, lives, "gompertz", acts_on = "time")
  expect_close(drop1(fit, test = "Chisq")$LRT[2], 2 * (logLik(fit) - logLik(nested)))
  expect_same_fit(step(fit, k = 10, trace = 0), nested)
})

test_that("what cannot be tried is refused by name", {
  fit <- (function(dat) alt_fit(formula_s, dat, "weibull"))(wide)
  expect_bad_input(add1(fit, ~ . + lot), "`dat`.*`lot`")
  dat <- transform(wide, time = 2 * time)
  expect_bad_input(add1(fit, ~ . + lot), "`dat`.*`lot`")
  expect_identical(nrow(add1(fit, ~ . + I(log(s)^2))), 2L)
  expect_bad_input(add1(fit), "scope")
  expect_bad_input(drop1(fit, "lot"), "scope")
  expect_bad_input(drop1(fit, test = "F"), "`test`")
  expect_bad_input(drop1(alt_fit(formula_s, wide, "weibull", "mps"), test = "Chisq"), "maximum")
})

test_that("anova() takes `test`, and has a tidy table", {
  formulas <- list(update(full, . ~ log(s)), full)
  ours <- lapply(formulas, alt_fit, wide, "weibull")
  theirs <- anova(survival::survreg(formulas[[1]], wide), survival::survreg(formulas[[2]], wide))
  table <- tidy(anova(ours[[1]], ours[[2]], test = "Chisq"))
  expect_named(table, c("term", "statistic", "df", "p.value", "problem"))
  expect_identical(class(table), "data.frame")
  expect_close(table[2:4], theirs[2, c("Deviance", "Df", "Pr(>Chi)")])
  expect_identical(tidy(anova(ours[[1]]))$term, c("common shape", "stress law"))
  expect_output(print(plain <- anova(ours[[1]], ours[[2]], test = "none")), "statistic")
  expect_null(plain$p_value)
  expect_bad_input(anova(ours[[1]], test = "F"), "`test`")
})

test_that("factors are always against their first level, and other contrasts get a warning", {
  formula <- Surv(time, status) ~ oven
  expected <- survreg_fit(formula, wide, "weibull")$coef
  withr::local_options(contrasts = c("contr.sum", "contr.poly"))
  wide$oven <- ordered(wide$oven)
  expect_close(coef(expect_silent(alt_fit(formula, wide, "weibull"))), expected)
  contrasts(wide$oven) <- contr.treatment(3)
  expect_silent(alt_fit(formula, wide, "weibull"))
  for (other in list(contr.sum(3), contr.treatment(3, base = 2), "contr.helmert")) {
    contrasts(wide$oven) <- other
    fit <- expect_warned(alt_fit(formula, wide, "weibull"), "accelife_suspect_input", "contrasts")
    expect_close(coef(fit), expected)
  }
})

test_that("a choice without its quotes gets the list of choices", {
  fit <- alt_fit(formula_a, data_a, "weibull")
  design <- alt_design(data.frame(temp = c(85, 125)), 5)
  families <- alist(
    alt_fit(formula_a, data_a, weibull), alt_model(~1, weibull), update(fit, dist = weibull),
    alt_compare(formula_a, data_a, weibull), stress_strength(1:5, 2:6, weibull),
    stress_strength(dist = weibull, strength = 1:5, stress = 2:6)
  )
  for (call in families) expect_bad_input(eval(call), "\"lognormal\".*in quotes")
  others <- alist(
    alt_fit(formula_a, data_a, "weibull", mps), update(fit, acts_on = rate),
    predict(fit, interval = wald), alt_study(fit, design, method = mps),
    alt_control(optimizer = newton), alt_control(positions = blom),
    confint(stress_strength(1:5, 2:6, "weibull"), method = wald),
    tidy(stress_strength(1:5, 2:6, "weibull"), TRUE, conf.method = wald),
    stress_strength(1:5, 2:6, "weibull", compute = mc), alt_study(fit, design, loss = linex),
    alt_compare(formula_a, data_a, acts_on = rate),
    alt_compare(formula_a, data_a, method = "bayes", use = list(temp = 55), interval = hpd)
  )
  for (call in others) expect_bad_input(eval(call), "must be .*in quotes")
})

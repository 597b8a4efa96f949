# What users read. After a deliberate change, testthat::snapshot_accept() records the new text.
motors <- survival::imotor
fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), motors, "weibull")
use <- data.frame(temp = 130)

# Each call, then the class and text of every condition that it raises.
transcript <- function(...) {
  env <- parent.frame()
  show <- function(condition) {
    text <- paste0("<", class(condition)[1], "> ", trimws(conditionMessage(condition)))
    writeLines(strwrap(text, 96, indent = 2, exdent = 4))
    muffle(condition)
  }
  for (call in eval(substitute(alist(...)))) {
    writeLines(deparse1(call))
    tryCatch(withCallingHandlers(eval(call, env), warning = show, message = show), error = show)
  }
}

test_that("refusals of a formula and its data", {
  expect_snapshot_output(transcript(
    alt_fit(time ~ temp, motors),
    alt_fit(time ~ tmp, motors, "weibull"),
    alt_fit(time ~ arrhenius(temp), motors, "weibull"),
    alt_fit(time ~ linear(temp) + power(temp), motors, "weibull"),
    alt_fit(time ~ temp + cluster(status), motors, "weibull"),
    alt_fit(time ~ temp + strata(status), motors, "exponential"),
    alt_fit(time ~ temp + (temp | status), motors, "weibull"),
    alt_fit(time ~ power(temp * time), motors, "weibull"),
    alt_fit(time ~ power(temp - 150), motors, "weibull"),
    alt_fit(time ~ I(temp - mean(temp)), motors, "weibull"),
    alt_fit(time ~ 1, data.frame(time = c(1, NA, 3)), "weibull"),
    alt_fit(time ~ 1, data.frame(time = c(1, -2, 3)), "weibull"),
    alt_fit(time ~ 1, data_g, "weibull", fixed = c(sigma = 1)),
    alt_fit(Surv(time, 2 * time, type = "interval2") ~ 1, data_g, "weibull", "mps")
  ))
})

test_that("reasons why no estimate exists", {
  expect_snapshot_output(transcript(
    alt_fit(formula_a, transform(motors, status = 0), "weibull"),
    alt_fit(formula_a, subset(motors, temp == 190), "weibull"),
    alt_fit(formula_a, subset(motors, temp < 180), "weibull"),
    alt_fit(time ~ 1, data.frame(time = c(7, 7, 7)), "weibull"),
    alt_fit(time ~ 1, data.frame(time = c(7, 7, 7)), "weibull", "lse"),
    alt_fit(time ~ accelerated(after = 100), data_g, "weibull")
  ))
})

test_that("warnings and messages", {
  expect_snapshot_output(transcript(
    alt_fit(time ~ arrhenius(temp, "K"), motors, "weibull"),
    alt_fit(Surv(time, status) ~ 1, data_falling, "gompertz"),
    alt_fit(formula_a, motors, "weibull", upper = c(c = 0.5)),
    confint(alt_fit(formula_a, motors, "weibull", "lse"), reps = 20),
    predict(alt_model(~ linear(s), "exponential", c(a = -1, c = 1)), data.frame(s = 0.5)),
    tidy(fit, exponentiate = TRUE),
    predict(fit, use, "mean", p = 0.1),
    alt_acceleration(fit, data.frame(temp = 130, hours = 5000))
  ))
})

test_that("refusals of arguments and of stored objects", {
  expect_snapshot_output(transcript(
    predict(fit, use, levle = 0.9),
    predict(fit, use, level = 95),
    predict(fit, use, "reliability"),
    predict(fit, data.frame(volt = 1)),
    anova(alt_fit(time ~ 1, data_g, "weibull", "mps")),
    alt_boot(fit, 1e9),
    print(replace(fit, "loglik", 0)),
    print(replace(fit, "format", 99L))
  ))
})

test_that("printed fits and their checks", {
  expect_snapshot_output(print(fit))
  expect_snapshot_output(print(summary(fit, interval = "profile")))
  expect_snapshot_output(print(anova(fit)))
  expect_snapshot_output(print(alt_boot(fit, 50, seed = 1)))
  expect_snapshot_output(print(alt_loocv(fit)))
  expect_snapshot_output(print(alt_compare(formula_a, motors, survreg_dists, use = use)))
})

test_that("printed models, designs, plans, studies and strengths", {
  model <- alt_model(~ power(s), "gompertz", c(a = 1, c = 0.6, b = 0.5))
  design <- alt_design(data.frame(s = c(0.5, 1)), 20, censor_time(2))
  expect_snapshot_output(print(model))
  expect_snapshot_output(print(design))
  expect_snapshot_output(print(alt_plan(fit, 40, censor_time(5000), use = use)))
  expect_snapshot_output(print(alt_study(model, design, 50, interval = "wald", seed = 1)))
  expect_snapshot_output(print(summary(stress_strength(data_g$time, data_g$time / 2, "gompertz"))))
})

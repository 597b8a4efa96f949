# Users' families in fits, and in all that follows a fit.

chen <- paper_family("chen")
chen_truth <- alt_model(~ power(s), chen, c(a = 0.25, c = 1.2, k = 0.8))
chen_design <- alt_design(data.frame(s = c(1, 2, 4)), 15, censor_time(2))
chen_test <- simulate(chen_truth, design = chen_design, seed = 1)

test_that("the compiled families, typed as formulas, give the same fits by every method", {
  for (dist in all_dists) {
    typed <- typed_family(dist)
    for (method in all_methods) {
      info <- paste(dist, method)
      fits <- lapply(list(typed, dist), function(family) {
        ignoring_bounds(alt_fit(formula_s, life_test(dist), family, method))
      })
      expect_same_fit(fits[[1]], fits[[2]], info)
      errors <- lapply(fits, function(fit) {
        sqrt(diag(suppressMessages(ignoring_failed(vcov(fit, reps = 8)))))
      })
      expect_close(errors[[1]], errors[[2]], 1e-6, info)
    }
  }
})

test_that("they do so under steps, every censoring, other laws and shapes that follow stress", {
  same <- function(dist, formula, data, ...) {
    fits <- lapply(list(typed_family(dist), dist), alt_fit, formula = formula, data = data, ...)
    expect_same_fit(fits[[1]], fits[[2]], dist)
    expect_same_matrix(vcov(fits[[1]]), vcov(fits[[2]]), 1e-6, dist)
  }
  for (dist in c("gompertz", "weibull", "lognormal")) {
    for (formula in response_formulas) same(dist, formula, every_way_test(dist))
    for (acts_on in c("rate", "time")) {
      same(dist, formula_s, step_test(dist, acts_on), acts_on = acts_on, steps = three_steps)
    }
    same(dist, Surv(time, status) ~ linear(s), life_test(dist))
    same(dist, Surv(time, status) ~ eyring(temp, "C") + lot, wide_test(dist))
    same(dist, formula_s, life_test(dist), shapes = law_for(plain_shapes[[dist]]))
  }
})

test_that("a Gompertz as papers print it keeps its digits at and near b = 0", {
  typed <- alt_family("own", ~ eta * (exp(b * t) - 1) / b, start = c(b = 1), lower = c(b = -Inf))
  data <- life_test("exponential")
  for (b in c(0, 1e-300, 1e-12, -1e-9, 1e-6, 1e-3)) {
    at <- c(a = 0.3, c = 1, b = b)
    expansions <- lapply(list(typed, "gompertz"), function(dist) {
      alt_objective(alt_fit(formula_s, data, dist, lower = c(b = -Inf), fixed = at))(at)
    })
    expect_close(expansions[[1]], sum(
      0.3 * data$s * data$time * (1 + b * data$time / 2 + (b * data$time)^2 / 6) -
        data$status * (log(0.3 * data$s) + b * data$time)
    ), 1e-7)
    expect_close(attributes(expansions[[1]]), attributes(expansions[[2]]), 1e-11)
  }
  # The score in b at 0 vanishes if the mean square is twice the squared mean.
  balanced <- data.frame(time = c(1, 1, 4 + sqrt(18)))
  for (method in all_methods) {
    fits <- lapply(list(typed, "gompertz"), function(dist) {
      alt_fit(time ~ 1, balanced, dist, method, lower = c(b = -Inf))
    })
    expect_close(coef(fits[[1]]), coef(fits[[2]]), 1e-6, method, floor = 1e-3)
    if (method != "mle") next
    expect_lt(abs(coef(fits[[1]])[["b"]]), 1e-8)
    expect_same_matrix(vcov(fits[[1]]), vcov(fits[[2]]), 1e-6)
  }
  expect_warned(
    alt_fit(Surv(time, status) ~ 1, data_falling, typed_family("gompertz")),
    "accelife_at_bound", "`b` is on its lower bound, 0"
  )
})

test_that("rough starting values serve in any unit of time", {
  for (dist in c("gompertz", "expgompertz", "weibull")) {
    for (unit in c(1e-9, 1e9)) {
      data <- transform(life_test(dist), time = time * unit)
      expect_same_fit(alt_fit(formula_s, data, typed_family(dist)), alt_fit(formula_s, data, dist))
    }
  }
})

test_that("families from papers reach the optimum of plain R, or say truly why not", {
  for (name in names(paper_families)) {
    verdicts <- vapply(1:5, judge_paper_sample, "", name = name, starts = 5)
    expect_identical(setdiff(verdicts, sound_verdicts), character(), info = name)
    expect_true("optimum" %in% verdicts, info = name)
  }
  # Rounding in the derivatives could stop these on their way to a last time of life.
  for (seed in c(19, 25)) expect_identical(judge_paper_sample("expweibull", seed), "refused")
  expect_identical(judge_paper_sample("burr", 32), "limit fits better")
})

test_that("an optimum is found where eta drives a small part of the hazard, or only its shape", {
  cases <- list(
    list(~ eta * t + (k * t)^2, c(a = 0.05, c = 1, k = 0.25)),
    list(~ eta * (exp(b * t) - 1) / b + m * t, c(a = 0.02, c = 1, b = 0.6, m = 0.2)),
    list(~ (eta * t)^k + m * t, c(a = 0.15, c = 0.6, k = 3, m = 0.2)),
    list(~ (eta * t)^k + m * t, c(a = 0.08, c = 0.6, k = 2, m = 0.2), fixed = c("k", "m")),
    list(~ (t / eta)^k + t / m, c(a = 5, c = -0.6, k = 3, m = 6)),
    list(~ (m * t / 300)^eta, c(a = 4, c = 1, m = 60), acts_on = "time")
  )
  design <- alt_design(data.frame(s = c(1, 2, 4)), 80, censor_time(5))
  for (case in cases) {
    truth <- case[[2]]
    acts_on <- c(case$acts_on, "rate")[1]
    family <- alt_family("partial", case[[1]], start = truth[-(1:2)] * 0 + 1)
    model <- alt_model(~ power(s), family, truth, acts_on)
    free <- setdiff(names(truth), case$fixed)
    for (seed in 1:4) {
      data <- simulate(model, seed = seed, design = design)
      # The likelihood is from base R's derivative of the formula.
      objective <- function(x) {
        values <- as.list(replace(truth, free, truth[free] * exp(x)))
        factor <- data$s^values$c
        speed <- if (acts_on == "time") factor else 1
        values <- c(values, list(t = data$time * speed, eta = values$a * factor / speed))
        cumhaz <- eval(deriv(case[[1]], "t"), values)
        sum(cumhaz) - sum(log(attr(cumhaz, "gradient") * speed)[data$status == 1])
      }
      fit <- alt_fit(formula_s, data, family, acts_on = acts_on, fixed = truth[case$fixed])
      expect_close(fit$objective, nlminb(rep(0, length(free)), objective)$objective, 1e-7)
    }
  }
})

test_that("quantiles, the mean and random lives follow the formula", {
  quantile_at <- function(p, s = 1) log1p(-log1p(-p) / (0.25 * s^1.2))^(1 / 0.8)
  p <- c(1e-200, 1e-9, 0.1, 0.9, 1 - 1e-12)
  expect_close(predict(chen_truth, data.frame(s = 2), p = p)$estimate, quantile_at(p, 2), 1e-10)
  mean <- integrate(function(t) exp(-0.25 * expm1(t^0.8)), 0, 30, rel.tol = 1e-12)$value
  expect_close(predict(chen_truth, data.frame(s = 1), "mean")$estimate, mean, 1e-9)
  design <- alt_design(data.frame(s = 1), 50)
  unit <- alt_model(~ power(s), "exponential", c(a = 1, c = 0))
  expect_close(
    simulate(chen_truth, design = design, seed = 1)$time,
    quantile_at(pexp(simulate(unit, design = design, seed = 1)$time)), 1e-10
  )
  heavy <- function(m) alt_model(~1, paper_family("lomax"), c(a = 2, m = m))
  expect_close(predict(heavy(1.5), type = "mean")$estimate, 1, 1e-8)
  expect_identical(predict(heavy(0.9), type = "mean")$estimate, Inf)
})

test_that("bounds, studies, plans and forecasts of a typed family are those of the compiled one", {
  use <- data.frame(s = 0.5)
  answers <- lapply(list(typed_family("weibull"), "weibull"), function(dist) {
    fit <- alt_fit(formula_s, life_test("weibull"), dist)
    bounds <- lapply(c("wald", "profile", "calibrated", "bootstrap", "bootstrap-t"), function(way) {
      bounds_of(predict(fit, use, p = 0.1, interval = way, reps = 99))
    })
    list(
      bounds, bounds_of(predict(fit, use, "mean")), bounds_of(alt_acceleration(fit, use)),
      summary(alt_study(fit, chen_design, 10, all_methods, seed = 1))$mean,
      alt_information(fit, chen_design), residuals(fit), anova(fit)$statistic,
      alt_plan(fit, 100, censor_time(2), use = use, range = c(0.5, 4))$design$n,
      bounds_of(alt_forecast(fit, 1, reps = 39)), alt_loocv(fit)$predictions$predicted
    )
  })
  expect_close(answers[[1]], answers[[2]], 1e-5)
})

test_that("family objects are compared beside names", {
  dists <- list("weibull", chen, alt_shifted("lognormal"))
  table <- alt_compare(formula_s, chen_test, dists)
  expect_setequal(table$dist, c("weibull", "chen", "shifted lognormal"))
  expect_close(table$AIC[table$dist == "chen"], AIC(alt_fit(formula_s, chen_test, chen)))
  expect_bad_input(
    alt_compare(formula_s, chen_test, list(chen, alt_family("chen", ~ eta * t))), "Rename one"
  )
})

test_that("stress and strength take family objects", {
  side <- function(a) alt_model(~1, chen, c(a = a, k = 0.8))
  expect_close(coef(stress_strength(side(1), side(3)))[["R"]], 0.75, 1e-8)
  samples <- split(life_test("weibull")$time, life_test("weibull")$s)
  found <- lapply(list(typed_family("weibull"), "weibull"), function(dist) {
    confint(stress_strength(samples[[1]], samples[[2]], list(dist, "gamma")), "R")
  })
  expect_close(found[[1]], found[[2]])
})

test_that("a saved fit opens in a new process, and a study runs on workers and threads", {
  study <- function() alt_study(chen_truth, chen_design, 300, c("mle", "mps"), seed = 1)
  expected <- with_threads(1, study())
  expect_identical(with_threads(2, study()), expected)
  skip_on_cran()
  skip_if_not_installed("future")
  future::plan(future::multisession, workers = 2)
  withr::defer(future::plan("sequential"))
  expect_identical(study(), expected)

  skip_if_not_installed("callr")
  file <- withr::local_tempfile()
  fit <- alt_fit(formula_s, chen_test, chen)
  saveRDS(fit, file)
  reopen <- function(file) {
    library(accelife)
    predict(readRDS(file), data.frame(s = 0.5), interval = "profile")
  }
  here <- predict(fit, data.frame(s = 0.5), interval = "profile")
  expect_equal(callr::r(reopen, list(file)), here)
})

test_that("plots and the report take every kind of family, and keep its name as text", {
  for (package in c("ggplot2", "htmltools", "xml2")) skip_if_not_installed(package)
  marked <- alt_family("<b>{Chen}</b>", ~ eta * (exp(t^k) - 1), start = c(k = 0.5))
  for (dist in list(marked, "gamma", "normal", alt_limited("weibull"), alt_shifted("lognormal"))) {
    fit <- ignoring_bounds(alt_fit(formula_s, transform(chen_test, time = time + 3), dist))
    for (type in c("probability", "life-stress", "hazard")) expect_draws(plot(fit, type), fit$dist)
  }
  file <- withr::local_tempfile(fileext = ".html")
  alt_report(alt_fit(formula_s, chen_test, marked), file, data.frame(s = 0.5), interval = "wald")
  expect_match(xml2::xml_text(xml2::read_html(file)), "<b>{Chen}</b>", fixed = TRUE)
})

skip_if_not_installed("ggplot2")

test_that("a bootstrap's bars count its replicates, between its percentile bounds", {
  boot <- alt_boot(alt_fit(formula_a, data_a, "weibull", fixed = c(shape = 3)), 400, seed = 1)
  plot <- autoplot(boot, level = 0.9)
  expect_equal(levels(plot$data$term), c("log10 of a", "c"))
  bars <- subset(plot$data, term == "c")
  slopes <- boot$coefficients[, "c"]
  expect_equal(bars$count, hist(slopes, c(bars$from[1], bars$to), plot = FALSE)$counts)
  marks <- subset(layer_table(plot, "GeomVline"), term == "c")$value
  expect_close(marks, c(0.644864, quantile(slopes, c(0.05, 0.95))), 1e-5)
  expect_draws(plot)
  expect_bad_input(plot(boot, "sigma"), "`parm`")
})

test_that("a comparison shows each candidate's life, or its criterion", {
  compared <- alt_compare(formula_a, data_a, c("lognormal", "weibull"), use = use_a)
  plot <- autoplot(compared)
  weibull <- plot$data[startsWith(as.character(plot$data$candidate), "Weibull"), ]
  expect_close(bounds_of(weibull), c(37186, 13896, 99513), 1e-4)
  expect_draws(plot)
  ranked <- alt_compare(formula_a, data_a, "weibull", c("mle", "lse"))
  expect_equal(plot(ranked)$data$behind, ranked$AICc - ranked$AICc[1])
  expect_equal(levels(plot(ranked)$data$candidate), c("Weibull, lse", "Weibull, mle"))
  expect_bad_input(plot(compared["dist"]), "all its columns")
})

test_that("a study shows its replicates and its summary", {
  model <- alt_model(~1, "weibull", coef = c(a = 0.1, shape = 2))
  designs <- list(small = alt_design(n = 10), large = alt_design(n = 30))
  run <- function(...) alt_study(model, designs, 100, seed = 1, ...)
  study <- run(interval = "wald", level = 0.9)
  shapes <- subset(as.data.frame(study), term == "shape" & design == "large")
  row <- function(...) subset(autoplot(..., term = "shape")$data, scenario == "large")
  expect_close(
    row(study)[c("from", "inner_from", "value", "inner_to", "to", "target")],
    c(quantile(shapes$estimate, c(0.025, 0.25, 0.5, 0.75, 0.975)), 2)
  )
  expect_close(row(study, "bias")$to, mean(shapes$estimate) - 2 + 2 * sd(shapes$estimate) / 10)
  expect_close(row(study, "mse")$value, mean((shapes$estimate - 2)^2))
  covered <- mean(shapes$lower <= 2 & shapes$upper >= 2)
  expect_close(row(study, "coverage")[c("value", "target")], c(covered, 0.9))
  lean <- run(keep = FALSE)
  expect_close(row(lean)$inner_to, mean(shapes$estimate) + sd(shapes$estimate))
  expect_draws(plot(study))
  expect_bad_input(plot(lean, "coverage"), "`interval`")
  expect_bad_input(plot(study, term = "b"), "`term`")
})

test_that("a plan shows the cost of departing from it, and what becomes of its units", {
  model <- alt_model(~ accelerated(x), "exponential", coef = c(a = 0.1, accel = 3))
  plan <- alt_plan(model, 100, censor_time(2), criterion = "D")
  plot <- autoplot(plan)
  expect_close(plot$data$relative, 1 / (4 * plot$data$x * (1 - plot$data$x)), 1e-5)
  expect_close(layer_table(plot, "GeomPoint")$x, 0.5, 1e-4)
  expect_draws(plot)
  expect_close(plot(plan, "units")$data$units, 50 * c(exp(-c(0.2, 0.6)), pexp(2, c(0.1, 0.3))))
})

test_that("the shaded area of a stress-strength plot is the chance of failure", {
  result <- stress_strength(
    alt_model(~1, "weibull", coef = c(a = 1 / 250, shape = 3)),
    alt_model(~1, "weibull", coef = c(a = 1 / 125, shape = 3))
  )
  plot <- autoplot(result)
  strength <- subset(plot$data, series == "Strength")
  expect_close(strength$density, dweibull(strength$value, 3, 250))
  area <- function(x, y) sum(diff(x) * (head(y, -1) + y[-1]) / 2)
  expect_close(with(layer_table(plot, "GeomRibbon"), area(value, density)), 1 / 9, 1e-3)
  expect_draws(plot)
  expect_bad_input(plot(result, "posterior"), "no posterior")

  bayes <- stress_strength(data_g$time, data_g$time / 2, "exponential", method = "bayes")
  shaded <- layer_table(plot(bayes, "posterior", level = 0.9), "GeomRibbon")
  expect_close(area(shaded$R, shaded$density), 0.9, 5e-3)
})

test_that("a histogram takes logarithms once", {
  values <- 10^(10^seq(-2, 0.3, length.out = 200))
  marks <- accelife:::histogram_panel("k", values, 2, c(1.1, 50))$marks
  expect_identical(unique(marks$term), "log10 of k")
  expect_close(marks$value, log10(c(2, 1.1, 50)))
})

# The plots and the report of a Bayesian fit.
skip_if_not_installed("ggplot2")

fit <- bayes_fit(formula_a, two_failures, "weibull", rough_priors, weights = two_failures$count)
x <- draws_of(fit)
alive <- function(temp, time) exp(-(x$a * exp(x$c * plain_arrhenius(temp, "C")) * time)^x$shape)

test_that("the trace has each chain's draws in their order", {
  plot <- plot(fit, "trace")
  expect_draws(plot)
  expect_identical(levels(plot$data$term), c("log10 of a", "c", "shape"))
  expect_close(plot$data$value, c(log10(x$a), x$c, x$shape), 1e-9)
  expect_identical(as.integer(plot$data$chain), rep(1:4, each = 1000, times = 3))
  expect_bad_input(plot(alt_fit(formula_a, data_a, "weibull"), "trace"), "\"bayes\"")
  expect_warned(plot(fit, "trace", use_55), "accelife_suspect_input", "`use`")
})

test_that("the posterior is drawn with each proper prior, on the scale of its bars", {
  plot <- plot(fit, "posterior")
  expect_draws(plot)
  curve <- layer_table(plot, "GeomLine")
  expect_setequal(as.character(curve$term), c("c", "shape"))
  curve <- curve[curve$term == "c", ]
  bars <- plot$data[plot$data$term == "c", ]
  density <- dnorm(curve$value, 0.75, 0.15 / qnorm(0.975))
  expect_close(curve$count, 4000 * (bars$to[1] - bars$from[1]) * density, 1e-3)
  for (type in c("probability", "life-stress", "reliability", "hazard")) {
    expect_draws(plot(fit, type, use_55), type)
  }
})

skip_if_not_installed("htmltools")
skip_if_not_installed("xml2")

test_that("the report gives the chance that a requirement is met, and states the priors", {
  use <- data.frame(temp = c(45, 55))
  found <- report_without_pictures(fit, use, requirement = list(time = 87600, reliability = 0.9))
  expect_close(found$chance, mean(alive(55, 87600) >= 0.9), 1e-9)
  expect_close(found$bound[2], quantile(alive(55, 87600), 0.05), 1e-3)
  expect_identical(found$met, found$chance >= 0.95)
  text <- text_of(found$page, "//body")
  expect_match(text, paste0("chance that it holds is ", 100 * round(found$chance, 3), "%"))
  expect_identical(
    text_of(found$page, "//table[@id='priors']/tbody/tr/*[2]"),
    c("flat in its logarithm (default)", "between(0.6, 0.9)", "between(1, 3)")
  )
  expect_match(found$cautions, "priors and on only 2 failures", all = FALSE)
  expect_no_match(found$cautions, "conflicts")
  expect_length(found$warnings, 0)
})

test_that("the report cautions where a prior conflicts with the data, and only there", {
  cautions <- function(prior) {
    fit <- bayes_fit(formula_a, survival::imotor, "weibull", prior)
    toString(report_without_pictures(fit, data.frame(temp = 130))$cautions)
  }
  # The motors alone put `c` at 0.84, with a standard error of 0.06.
  expect_match(cautions(c ~ normal(0.4, 0.03)), "prior for `c` conflicts with the data")
  expect_no_match(cautions(c(c ~ normal(0.8, 0.05), a ~ lognormal(-60, 30))), "conflicts")
})

test_that("a test without failures has a report", {
  prior <- a ~ gamma(1, 1e5)
  clean <- bayes_fit(Surv(time, status) ~ 1, none_failed, "exponential", prior,
    weights = none_failed$count, draws = 20000
  )
  found <- report_without_pictures(clean, requirement = list(time = 1e4, reliability = 0.95))
  hours <- sum(none_failed$time * none_failed$count)
  expect_close(found$chance, pgamma(-log(0.95) / 1e4, 1, 1e5 + hours), 0.03)
  expect_match(found$cautions, "rests on the priors", all = FALSE)
})

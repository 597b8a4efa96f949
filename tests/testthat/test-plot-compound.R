skip_if_not_installed("ggplot2")

odd <- "<b>&{x}\u00e9"
dists <- stats::setNames(c("lognormal", "weibull"), c(odd, "wire"))
values <- stats::setNames(
  c(2e-4, 1, 0.5, 6e-6, 4, 2),
  c(paste0(odd, c(".a", ".c", ".sigma")), "wire.a", "wire.c", "wire.shape")
)
truth <- alt_model(~ power(s), dists, values, acts_on = "time")
units <- simulate(
  truth, design = alt_design(data.frame(s = 2:4), n = 24, censor_time(3000)), seed = 1
)
units$lot <- rep_len(c("A", "B", "C", odd), nrow(units))
fit_modes <- function(data, formula = Surv(time, status) ~ power(s)) {
  alt_fit(formula, data, dists, mode = mode, acts_on = "time")
}
fit <- fit_modes(units)
use <- data.frame(s = 1)
alone <- function(mode) {
  units$own <- units$mode %in% mode
  survival::survreg(survival::Surv(time, own) ~ log(s), units, dist = dists[[mode]])
}

lots <- transform(units, time = time * c(0.5, 1, 2, 1.2))
fit_lots <- alt_fit(Surv(time, status) ~ power(s) + (1 | lot), lots, "lognormal", acts_on = "time")

test_that("each mode has its own paper, with survreg's lines and bounds and Kaplan-Meier points", {
  plot <- plot(fit, use = use)
  expect_draws(plot)
  curves <- layer_table(plot, "GeomPath")
  lines <- drawn(plot, "GeomPath")
  papers <- list(stats::qnorm, function(p) log(-log1p(-p)))
  for (k in 1:2) {
    mode <- names(dists)[k]
    own <- curves[curves$mode == mode & curves$use, ]
    expected <- predict(alone(mode), use, "uquantile", p = own$at, se.fit = TRUE)
    expect_equal(log(own$estimate), expected$fit, tolerance = 1e-5)
    expect_equal(log(own$lower), expected$fit - qnorm(0.975) * expected$se.fit, tolerance = 1e-4)
    line <- lines[lines$PANEL == k & lines$colour == "grey15", ]
    expect_equal(line$x, expected$fit, tolerance = 1e-5)
    expect_straight(line$y, papers[[k]](own$at))

    level <- data.frame(units, own = units$mode %in% mode)[units$s == 3, ]
    steps <- summary(survival::survfit(survival::Surv(time, own) ~ 1, level))
    points <- plot$data[plot$data$mode == mode & plot$data$series == "s = 3", ]
    expect_equal(points$cdf, 1 - steps$surv)
  }
  strips <- ggplot2::ggplot_build(plot)$layout
  expect_equal(
    strips$facet_params$labeller(strips$layout["mode"])[[1]],
    paste(names(dists), c("(Lognormal paper)", "(Weibull paper)"))
  )
})

test_that("a mode's points allow for unknown causes, and for other failures within intervals", {
  first <- function(fit) {
    points <- plot(fit)$data
    points$cdf[points$mode == "wire"][1]
  }
  few <- data.frame(time = 1:8, mode = c("wire", NA, odd, "wire", odd, NA, "wire", odd))
  expect_equal(first(alt_fit(time ~ 1, few, dists, mode = mode)), 1 - (7 / 8)^(8 / 6))
  found <- data.frame(
    from = c(1, 1, 2, 2, 3), to = c(2, 2, 3, 3, NA), mode = c("wire", odd, "wire", odd, NA),
    n = c(3, 4, 2, 5, 6)
  )
  inspected <- alt_fit(
    Surv(from, to, type = "interval2") ~ 1, found, "exponential", weights = n, mode = mode
  )
  expect_equal(first(inspected), 3 / (20 - 4 / 2), tolerance = 1e-4)
})

test_that("life against stress has a line for each mode and for the product", {
  plot <- plot(truth, "life-stress", use = data.frame(s = c(1, 4)), p = 0.1)
  lines <- split(plot$data, addNA(plot$data$mode))
  expect_equal(lines[[1]]$estimate, qlnorm(0.1, 0, 0.5) / (2e-4 * lines[[1]]$stress))
  expect_equal(lines[[2]]$estimate, qweibull(0.1, 2) / (6e-6 * lines[[2]]$stress^4))
  surviving <- with(lines[[3]], {
    plnorm(2e-4 * stress * estimate, 0, 0.5, FALSE) * exp(-(6e-6 * stress^4 * estimate)^2)
  })
  expect_equal(surviving, rep(0.9, 40))
  expect_draws(plot)

  plot <- plot(fit_modes(transform(units, mode = replace(mode, 70, NA))), "life-stress", use = use)
  expect_draws(plot)
  marks <- layer_table(plot, "GeomPoint", 2)
  expect_equal(sum(marks$units[marks$key == "Unknown cause"]), 1)
  expect_equal(sum(marks$units[marks$key == odd]), sum(units$mode[-70] %in% odd))
})

test_that("levels pool the batches, curves are a new batch's, and residuals their own batch's", {
  b <- coef(fit_lots)
  plot <- plot(fit_lots, "cdf")
  expect_equal(unique(plot$data$series), paste("s =", 2:4))
  curve <- plot$data[plot$data$series == "s = 3", ]
  spread <- sqrt(b[["sigma"]]^2 + b[["sd_lot"]]^2)
  expect_equal(curve$estimate, plnorm(b[["a"]] * 3^b[["c"]] * curve$time, 0, spread))
  expect_match(plot$labels$caption, "new\\sbatch")

  marks <- plot(fit_lots, "residuals")$data
  expected <- residuals(fit_lots, "quantile")[lots$status == 1]
  expect_equal(marks$residual[as.integer(marks$panel) == 1], sort(unname(expected)))
})

test_that("the batches' deviation is drawn on its own scale", {
  held <- coef(fit_lots)[c("a", "c", "sigma")]
  free <- update(fit_lots, fixed = held)
  curves <- plot(free, "profile")$data
  point <- curves[curves$term == "sd_lot", ][100, ]
  there <- update(fit_lots, fixed = c(held, sd_lot = point$value))
  expect_equal(point$likelihood, exp(c(logLik(there)) - c(logLik(free))), tolerance = 1e-3)

  bayes <- suppressWarnings(update(
    free, method = "bayes", prior = list(sd_lot ~ normal(0, 1)),
    control = alt_control(draws = 200, chains = 2)
  ))
  paths <- plot(bayes, "trace")$data
  expect_equal(paths$value[paths$term == "sd_lot"], as.data.frame(bayes)$sd_lot)
})

test_that("modes and batches together draw under a cycle, and with a law for each mode", {
  laws <- list(Surv(time, status) ~ (1 | lot), Surv(time, status) ~ power(s) + (1 | lot))
  both <- fit_modes(lots, stats::setNames(laws, names(dists)))
  expect_draws(plot(both, separate = TRUE))
  for (type in c("life-stress", "hazard", "residuals")) expect_s3_class(plot(both, type), "ggplot")

  cycle <- alt_profile(data.frame(start = c(0, 50), s = c(1, 3)), period = 100)
  cycled <- alt_fit(
    Surv(time, status) ~ power(s) + (1 | lot), lots[c("time", "status", "mode", "lot")], dists,
    mode = mode, acts_on = "time", steps = cycle, fixed = values[c(2, 5)]
  )
  expect_equal(unique(layer_table(plot(cycled, "life-stress"), "GeomPoint", 2)$stress), 3)
  expect_s3_class(plot(cycled, "stress"), "ggplot")
})

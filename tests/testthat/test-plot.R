skip_if_not_installed("ggplot2")

fit_a <- alt_fit(formula_a, data_a, "weibull")
plot_types <- c(
  "probability", "life-stress", "cdf", "reliability", "density", "hazard", "residuals", "profile"
)
points_of <- function(formula, data, ...) plot(alt_fit(formula, data, "weibull", ...))$data

test_that("failures sit at the midpoints of the Kaplan-Meier steps, on Weibull paper", {
  plot <- plot(fit_a)
  expect_equal(plot$data$time, data_a$time[-5])
  expect_close(plot$data$position, c(1:4 - 0.5, 1:5 - 0.5, 1:5 - 0.5) / 5)
  expect_equal(unique(plot$data$series), paste("temp =", c(85, 105, 125), "\u00b0C"))
  points <- drawn(plot, "GeomPoint")
  expect_close(points$x, log(data_a$time[-5]))
  expect_straight(log(-log1p(-plot$data$position)), points$y)
  expect_equal(layer_table(plot, "GeomRug")$time, 5000)

  data <- life_test("weibull")
  peer <- summary(survival::survfit(survival::Surv(time, status) ~ 1, data[data$s == 2, ]))
  points <- subset(points_of(formula_s, data), series == "s = 2")
  expect_close(points$cdf, 1 - peer$surv)
  expect_close(points$position, 1 - (peer$surv + c(1, head(peer$surv, -1))) / 2)
})

test_that("counts and progressive schemes plot as the units that they stand for", {
  counted <- transform(data_a, n = rep(c(3, 0, 1), 5))
  fit <- alt_fit(formula_a, counted, "weibull", weights = n)
  rows <- alt_fit(formula_a, counted[rep(1:15, counted$n), ], "weibull")
  for (type in c("probability", "residuals")) {
    expect_equal(plot(fit, type)$data, plot(rows, type)$data, tolerance = 1e-6)
  }
  scheme <- data.frame(time = c(1, 2, 4), removed = c(1, 0, 1))
  points <- points_of(progressive(time, removed, k = 2) ~ 1, scheme)
  expect_close(points$cdf, 1 - cumprod(c(9 / 10, 5 / 6, 3 / 4)))
})

test_that("inspection data sit at Turnbull's estimate", {
  formula <- Surv(lower, upper, type = "interval2") ~ 1
  grouped <- data.frame(lower = c(NA, 10, 20, 40), upper = c(10, 20, 40, NA), n = c(2, 3, 4, 11))
  points <- plot(alt_fit(formula, grouped, "weibull", weights = n))$data
  expect_equal(points$time, c(10, 20, 40))
  expect_close(points$position, c(2, 5, 9) / 20)

  # Units inspected once each: the estimate is the isotonic regression of their status on time.
  once <- withr::with_seed(1, data.frame(at = sort(runif(300, 0.1, 2)), life = rweibull(300, 2)))
  once <- transform(once, lower = ifelse(life > at, at, NA), upper = ifelse(life > at, NA, at))
  isotonic <- isoreg(once$at, as.numeric(once$life <= once$at))$yf
  jumps <- diff(c(0, isotonic)) > 1e-9 & isotonic < 1 - 1e-9
  points <- points_of(formula, once)
  expect_equal(points$time, once$at[jumps])
  expect_close(points$position, isotonic[jumps], 1e-5)

  # Failures at 1 and 3, one before 2 and a survivor at 2: the chances are 1/2 and 1/2.
  mixed <- data.frame(lower = c(1, 3, NA, 2), upper = c(1, 3, 2, NA))
  expect_close(points_of(formula, mixed)$position, c(0.25, 0.75), 1e-5)
})

test_that("late entry shrinks the risk set, and the model covers the time before it", {
  data <- subset(every_way_test("weibull"), s == 1 & time > 0.6)
  data$entry <- rep_len(c(0.5, 0.6), nrow(data))
  fit <- alt_fit(Surv(entry, time, status) ~ 1, data, "weibull")
  peer <- summary(survival::survfit(survival::Surv(entry, time, status) ~ 1, data))
  before <- pweibull(0.5, coef(fit)[["shape"]], 1 / coef(fit)[["a"]], lower.tail = FALSE)
  expect_close(plot(fit)$data$cdf, 1 - before * peer$surv)

  staggered <- data.frame(entry = c(0, 0, 0, 1.5, 2.5), time = c(1, 2, 3, 4, 5), status = 1)
  points <- points_of(Surv(entry, time, status) ~ 1, staggered)
  expect_close(points$cdf, 1 - cumprod(c(2 / 3, 2 / 3, 2 / 3, 1 / 2, 0)))
  emptied <- transform(staggered, entry = c(0, 1.5, 1.5, 1.5, 1.5))
  expect_false(is.unsorted(points_of(Surv(entry, time, status) ~ 1, emptied)$cdf, strictly = TRUE))
})

test_that("every family is straight on its own paper", {
  for (dist in all_dists) {
    for (acts_on in if (dist %in% gompertz_dists) c("rate", "time") else "time") {
      fit <- ignoring_bounds(alt_fit(formula_s, life_test(dist), dist, acts_on = acts_on))
      lines <- drawn(plot(fit), "GeomPath")
      for (line in split(lines, lines$group)) expect_straight(line$x, line$y, paste(dist, acts_on))
    }
  }
})

test_that("lines and bands are those of predict()", {
  band <- layer_table(plot(fit_a, use = use_a, level = 0.9), "GeomRibbon")
  expected <- predict(fit_a, use_a, p = band$at, level = 0.9)
  expect_close(band[c("estimate", "lower", "upper")], bounds_of(expected))
  for (type in c("cdf", "reliability", "hazard")) {
    curve <- subset(plot(fit_a, type, use_a)$data, use & estimate > 1e-12)
    expect_close(bounds_of(curve), bounds_of(predict(fit_a, use_a, type, times = curve$time)))
  }
  other <- update(fit_a, method = "mps")
  curve <- subset(plot(other, "hazard", use_a, reps = 50)$data, use)
  expected <- predict(other, use_a, "hazard", times = curve$time, interval = "bootstrap", reps = 50)
  expect_close(bounds_of(curve), bounds_of(expected))
  expect_close(layer_table(plot(fit_a, "reliability"), "GeomPoint")$share[1:4], 1 - (1:4 - 0.5) / 5)
})

test_that("life against stress is straight on the law's axis, in the user's units", {
  plot <- plot(fit_a, "life-stress", use_a)
  b10 <- subset(plot$data, p == 0.1)
  expect_close(bounds_of(b10[1, ]), c(37186, 13896, 99513), 1e-4)
  expect_equal(range(b10$stress), c(40, 125))
  line <- drawn(plot, "GeomLine")
  line <- line[line$group == 1, ]
  expect_straight(line$x, line$y)
  expect_straight(line$x, 1 / (b10$stress + 273.15))
  ticks <- ggplot2::ggplot_build(plot)$layout$panel_params[[1]]$x$get_labels()
  expect_equal(ticks, c("40", "85", "105", "125"))
  marks <- layer_table(plot, "GeomPoint", 2)
  expect_equal(sort(marks$time), sort(data_a$time))
  expect_equal(marks$time[marks$kind == "Survived"], 5000)

  fit <- alt_fit(Surv(time, status) ~ lot + power(s), wide_test("weibull"), "weibull")
  lines <- plot(fit, "life-stress", p = 0.5)$data
  at <- data.frame(s = lines$stress, lot = sub("lot = ", "", lines$panel))
  expect_close(bounds_of(lines), bounds_of(predict(fit, at)))
  expect_equal(unique(plot(fit, "life-stress", stress = "lot")$data$stress), 1:2)
})

test_that("under steps, lines follow the profile and units go to their equivalent times", {
  data <- step_test("weibull", "time")
  fit <- alt_fit(formula_s, data, "weibull", steps = three_steps)
  k <- coef(fit)
  exposure <- function(time) {
    vapply(time, function(t) sum(c(1, 2, 4)^k[["c"]] * diff(pmin(c(0, 0.9, 1.5, Inf), t))), 0)
  }
  line <- layer_table(plot(fit), "GeomPath")
  expect_close(line$at, pweibull(exposure(line$estimate), k[["shape"]], 1 / k[["a"]]))
  marks <- subset(layer_table(plot(fit, "life-stress"), "GeomPoint", 2), kind == "Failed")
  time <- data$time[data$status == 1]
  stress <- c(1, 2, 4)[findInterval(time, three_steps$start)]
  expect_close(sort(marks$time), sort(exposure(time) / stress^k[["c"]]))
  expect_equal(sort(marks$stress), sort(stress))

  partial <- alt_fit(Surv(time, status) ~ accelerated(after = 1.5), data, "weibull")
  medians <- subset(plot(partial, "life-stress")$data, p == 0.5)$estimate
  expect_close(medians[1] / medians[2], coef(partial)[["accel"]])
})

test_that("a continuous stress is pooled without losing a unit", {
  data <- withr::with_seed(1, {
    draw_lives(
      ~ power(s), data.frame(s = seq(1, 4, length.out = 40)), "weibull", true_coef("weibull")
    )
  })
  fit <- alt_fit(time ~ power(s), data, "weibull")
  points <- plot(fit)$data
  expect_equal(as.vector(table(points$series)), rep(10, 4))
  moved <- data$time[1:10] * (data$s[1:10] / data$s[5])^coef(fit)[["c"]]
  expect_close(points$time[1:10], sort(moved))
})

test_that("residuals are the normal quantiles of the fitted probabilities", {
  data <- data_a[-5, ]
  fit <- alt_fit(time ~ arrhenius(temp, "C"), data, "lognormal")
  peer <- lm(log(time) ~ I(1 / (temp + 273.15)), data)
  standard <- residuals(peer) / sqrt(mean(residuals(peer)^2))
  panels <- split(plot(fit, "residuals")$data, ~panel)
  expect_close(panels[[1]][c("x", "residual")], c(qnorm((1:14 - 0.5) / 14), sort(standard)), 1e-5)
  expect_close(sort(panels[[2]]$x), sort(fitted(peer)) / log(10))
})

test_that("a profile is the likelihood with its coefficient fixed", {
  curves <- split(plot(fit_a, "profile", use_a)$data, ~term)
  expect_length(curves, 4)
  slope <- curves$c[c(20, 120, 300), ]
  fixed <- vapply(slope$value, function(value) update(fit_a, fixed = c(c = value))$loglik, 0)
  expect_close(slope$likelihood, exp(fixed - fit_a$loglik), 2e-3)
  inside <- subset(curves[[4]], likelihood > exp(-qchisq(0.95, 1) / 2))
  bounds <- predict(fit_a, use_a, p = 0.1, interval = "profile")
  expect_close(10^range(inside$value), bounds[c("lower", "upper")], 0.02)

  other <- update(fit_a, method = "lse", fixed = c(shape = 3))
  plot <- plot(other, "profile")
  expect_equal(levels(plot$data$term), c("log10 of a", "c"))
  expect_close(layer_table(plot, "GeomVline")$value[2], coef(other)[["c"]])
  expect_close(with(subset(plot$data, term == "c"), value[which.max(likelihood)]), 0.644864, 1e-5)
})

test_that("many rows are thinned, and the tails stay", {
  n <- 50000
  data <- data.frame(time = qweibull((seq_len(n) - 0.5) / n, 2), s = rep(1:2, n / 2))
  points <- points_of(time ~ 1, data)
  expect_lt(nrow(points), 1000)
  expect_equal(head(points$time, 10), head(data$time, 10))
  expect_equal(tail(points$time, 5), tail(data$time, 5))
  expect_close(points$position, pweibull(points$time, 2))
  marks <- layer_table(plot(alt_fit(time ~ s, data, "weibull"), "life-stress"), "GeomPoint", 2)
  expect_lt(nrow(marks), 1000)
  expect_equal(range(marks$time), range(data$time))
})

test_that("every type draws without a warning, and users' text stays text", {
  data <- every_way_test("weibull")
  data$`<b>{x}` <- rep_len(c("<script>", "{y} %s"), nrow(data))
  fit <- alt_fit(Surv(lower, upper, type = "interval2") ~ power(s) + `<b>{x}`, data, "weibull")
  use <- data.frame(s = 0.5, `<b>{x}` = "<script>", check.names = FALSE)
  for (type in plot_types) expect_draws(plot(fit, type, use), type)
  expect_true("s = 1, <b>{x} = {y} %s" %in% plot(fit)$data$series)
  falling <- alt_fit(Surv(time, status) ~ 1, data_falling, "gompertz", lower = c(b = -Inf))
  expect_draws(plot(falling))
  expect_draws(plot(alt_fit(time ~ 1, rbind(0, data_g), "gompertz")))
})

test_that("bad arguments are refused by name", {
  expect_bad_input(plot(fit_a, "qq"), "`type`")
  expect_bad_input(plot(fit_a, use = data.frame(volt = 1)), "`use`.*`temp`")
  expect_bad_input(plot(fit_a, use = data.frame(temp = 1:13)), "`use`")
  expect_bad_input(plot(fit_a, level = 95), "`level`")
  expect_bad_input(plot(fit_a, "life-stress", stress = "volt"), "`stress`")
  expect_bad_input(plot(fit_a, main = "x"), "`main`")
  expect_bad_input(plot(alt_fit(time ~ 1, data_g, "weibull"), "life-stress"), "no stress")
})

test_that("autoplot is ggplot2's own generic, which is not loaded before it is used", {
  expect_identical(accelife::autoplot, ggplot2::autoplot)
  expect_equal(autoplot(fit_a, "cdf")$data, plot(fit_a, "cdf")$data)
  skip_if_not_installed("callr")
  found <- callr::r(function() {
    library(accelife)
    fit <- alt_fit(time ~ power(density), pump_motor, dist = "weibull")
    heavy <- intersect(loadedNamespaces(), c("ggplot2", "htmltools", "scales"))
    said <- utils::capture.output(library(ggplot2), type = "message")
    list(
      heavy = heavy, masked = grep("autoplot", said, value = TRUE), rows = nrow(autoplot(fit)$data)
    )
  })
  expect_equal(found[c("heavy", "masked")], list(heavy = character(), masked = character()))
  expect_equal(found$rows, nrow(unique(pump_motor)))
})

test_that("levels whose survivors left together each keep a visible tick", {
  data <- rbind(data_a, data.frame(temp = 65, time = rep(5000, 3), status = 0))
  rugs <- Filter(
    function(layer) inherits(layer$geom, "GeomRug"),
    plot(alt_fit(formula_a, data, "weibull"))$layers
  )
  expect_setequal(
    vapply(rugs, function(rug) rug$data$series, ""), paste("temp =", c(65, 85), "\u00b0C")
  )
  expect_lt(diff(vapply(rugs, function(rug) as.numeric(rug$geom_params$length), 0)), 0)
})

skip_if_not_installed("ggplot2")

# The inches that a page leaves to a plot's panels.
page_room <- function(plot, width = 7, height = 5) {
  withr::local_pdf(NULL, width = width, height = height)
  table <- ggplot2::ggplotGrob(plot)
  c(
    width = width - sum(grid::convertWidth(table$widths, "in", TRUE)),
    height = height - sum(grid::convertHeight(table$heights, "in", TRUE))
  )
}

expect_roomy <- function(plot, info = NULL) {
  room <- page_room(plot)
  expect_gt(room[["width"]], 3.5, label = info)
  expect_gt(room[["height"]], 2.2, label = info)
}

panel_titles <- function(plot) {
  layout <- ggplot2::ggplot_build(plot)$layout
  layout$facet_params$labeller(layout$layout[names(layout$facet_params$facets)])[[1]]
}

legend_text <- function(plot) plot$scales$get_scales("colour")$labels
words_of <- function(text) gsub("\n", " ", text)

settings <- paste0("process_setting_", 1:8)
eight <- withr::with_seed(1, {
  x <- stats::setNames(as.data.frame(matrix(round(runif(8 * 60), 2), 60)), settings)
  transform(x, time = exp(x[[1]] - 2 * x[[2]] + rnorm(60, 5, 0.3)))
})
fit_eight <- alt_fit(reformulate(settings, "time"), eight, "lognormal")
peer_eight <- lm(reformulate(settings, "log(time)"), eight)

# The settings that a heading names.
named_settings <- function(plot) {
  heading <- words_of(plot$labels$subtitle)
  pairs <- strsplit(sub("^Data adjusted by the model to ", "", heading), ", ")
  values <- as.numeric(sub(".* = ", "", pairs[[1]]))
  as.data.frame(stats::setNames(as.list(values), sub(" = .*", "", pairs[[1]])))
}

test_that("eight stresses are adjusted to the one tested condition that the plot names", {
  for (type in c("probability", "reliability")) {
    plot <- plot(fit_eight, type, eight[1, settings])
    at <- named_settings(plot)
    expect_equal(nrow(merge(at, eight)), 1)
    adjusted <- exp(predict(peer_eight, at) + residuals(peer_eight))
    expect_close(layer_table(plot, "GeomPoint")$time, sort(adjusted), 1e-5)
    expect_identical(legend_text(plot), c("Adjusted data", "Use"))
    expect_match(words_of(plot$labels$caption), "Use: process_setting_1 = .*process_setting_8 = ")
    expect_roomy(plot, type)
  }
  plot <- plot(fit_eight, "life-stress", eight[1, settings])
  expect_equal(named_settings(plot), eight[1, settings[-1]])
  at <- data.frame(eight[1], named_settings(plot))
  adjusted <- exp(predict(peer_eight, at) + residuals(peer_eight))
  expect_close(sort(layer_table(plot, "GeomPoint", 2)$time), sort(adjusted), 1e-5)
  expect_named(named_settings(plot(fit_eight, "life-stress")), settings[-1])
  expect_roomy(plot(fit_eight, "profile", eight[1, settings]), "profile")
})

test_that("readings under eight stresses are adjusted to the same wear", {
  readings <- transform(eight, age = 100, wear = 100 / time)
  fit <- alt_degradation(
    reformulate(settings, "wear"), readings, time = age, threshold = 5, process = "destructive",
    fixed = c(power = 1, initial = 0)
  )
  plot <- plot(fit)
  slopes <- coef(fit)[paste0("c_", settings)]
  faster <- exp(as.matrix(eight[settings]) %*% slopes - sum(named_settings(plot) * slopes))
  expect_close(plot$data$time, 100 * faster)
  expect_roomy(plot)
  expect_match(plot(fit, "cdf")$labels$subtitle, "^Drawn at process_setting_1")
  expect_null(plot(fit, "residuals")$labels$subtitle)
})

test_that("three stresses keep their levels and panels while their names fit, and no longer", {
  three <- function(suppliers) {
    data <- expand.grid(temp = c(85, 125), volt = c(4, 6), supplier = suppliers, unit = 1:4)
    data$time <- qweibull(ppoints(4), 2)[data$unit] * 1e6 / data$temp / data$volt
    alt_fit(time ~ arrhenius(temp, "C") + power(volt) + supplier, data, "weibull")
  }
  short <- three(c("A", "B"))
  expect_length(unique(legend_text(plot(short))), 8)
  expect_roomy(plot(short))
  expect_identical(
    panel_titles(plot(short, "life-stress")),
    paste0("volt = ", c(4, 4, 6, 6), ", supplier = ", c("A", "B"))
  )
  long <- three(c("Northern Components", "Acme Semiconductor", "Zenith"))
  for (type in c("probability", "life-stress")) {
    expect_match(plot(long, type)$labels$subtitle, "adjusted.*volt = .*supplier = ")
    expect_roomy(plot(long, type), type)
  }
  apart <- plot(long, separate = TRUE)
  expect_identical(legend_text(apart), paste("Condition", 1:12))
  expect_match(words_of(apart$labels$caption), "Condition 12: temp = 125 .*supplier = Zenith")
  expect_roomy(apart)
})

test_that("long names are wrapped without loss, or numbered and explained", {
  labels <- c("temp = 85, volt = 3", strrep("x", 25), "a\nb {y} %s", "")
  expect_identical(
    wrap_labels(labels, 10),
    c("temp = 85,\nvolt = 3", "xxxxxxxxxx\nxxxxxxxxxx\nxxxxx", "a b {y} %s", "")
  )
  model <- alt_model(reformulate(settings), "lognormal", coef(fit_eight))
  plot <- plot(model, "life-stress", eight[1:3, settings])
  expect_identical(panel_titles(plot), paste("Panel", 1:3))
  expect_match(words_of(plot$labels$caption), paste("Panel 2:", levels(plot$data$panel)[2]))
  laws <- list(reformulate(settings, "time"), time ~ process_setting_1)
  compared <- plot(alt_compare(laws, eight, "lognormal"))
  expect_setequal(levels(compared$data$candidate), paste("Lognormal, Law", 1:2))
  expect_match(words_of(compared$labels$caption), "Law 2: process_setting_1.", fixed = TRUE)
})

test_that("a comparison gives a temperature the unit that its formula does", {
  title <- function(law) panel_titles(plot(alt_compare(law, data_a, "weibull", use = use_a)))
  expect_identical(title(formula_a), "B10 life at temp = 40 \u00b0C")
  expect_identical(title(time ~ eyring(unit = "F", temp)), "B10 life at temp = 40 \u00b0F")
  expect_identical(title(time ~ power(temp)), "B10 life at temp = 40")
})

test_that("sixteen coefficients get a panel, and `parm` picks others", {
  lots <- data.frame(lot = rep(letters[1:18], 4), time = rep(1:4, each = 18) + 1:18)
  fit <- alt_fit(time ~ lot, lots, "weibull", fixed = c(shape = 5))
  plot <- plot(alt_boot(fit, 50, seed = 1))
  expect_identical(levels(plot$data$term), names(coef(fit))[1:16])
  expect_match(words_of(plot$labels$caption), "16 of 18")
  expect_identical(levels(plot(fit, "profile", parm = "c_lotr")$data$term), "c_lotr")
  expect_bad_input(plot(fit, "profile", parm = "shape"), "fixed `shape`")
  expect_warning(plot(fit, parm = "a"), "`parm`", class = "accelife_suspect_input")
  expect_roomy(plot(fit, "life-stress"))
})

weak <- data.frame(
  time = c(10^seq(-1, 2.5, length.out = 20), 1370), status = rep(1:0, c(20, 1)),
  n = rep(c(1, 4000), c(20, 1))
)

test_that("where few fail, the axes keep to what the test saw", {
  fit <- alt_fit(Surv(time, status) ~ 1, weak, "weibull", weights = n)
  expect_gt(qweibull(0.5, coef(fit)[["shape"]], 1 / coef(fit)[["a"]]), 1e10)
  for (type in c("probability", "cdf", "reliability", "density", "hazard")) {
    limits <- plot(fit, type)$coordinates$limits
    expect_close(limits$x[1], 0.1 / 10, 1e-6, type)
    expect_gt(limits$x[2], 1370)
    expect_lte(limits$x[2], 1370 * 10)
    if (type %in% c("probability", "cdf", "reliability")) expect_lt(diff(limits$y), 0.03)
  }
})

test_that("a line that levels off passes all the data, with bounds on its share", {
  fit <- alt_fit(Surv(time, status) ~ 1, weak, alt_limited("weibull"), weights = n)
  plot <- plot(fit)
  line <- layer_table(plot, "GeomPath")
  k <- coef(fit)
  expect_close(line$at, k[["fraction"]] * pweibull(line$estimate, k[["shape"]], 1 / k[["a"]]))
  expect_gt(max(line$estimate), 1370)
  band <- layer_table(plot, "GeomRibbon")
  band <- band[band$estimate > 1, ]
  expected <- predict(fit, type = "cdf", times = band$estimate)
  expect_close(band[c("lower", "upper")], unlist(expected[c("lower", "upper")]))
})

test_that("a life that no unit has at the new condition is not drawn as a failure", {
  lives <- data.frame(lower = c(1, 2, Inf), upper = c(1, 2, Inf), entry = 0, count = 1)
  expect_equal(estimate_cdf(lives, identity)$cdf, 1:2 / 3)
})

test_that("a hazard's axis leaves out the times before anything fails", {
  model <- alt_model(~1, "lognormal", c(a = 0.01, sigma = 0.1))
  plot <- plot(model, "hazard")
  last <- qlnorm(0.99, log(100), 0.1)
  expect_close(plot$coordinates$limits$y, c(0, dlnorm(last, log(100), 0.1) / 0.01), floor = 1e-9)
})

test_that("crowded intervals are joined into wider ones that hold the same units", {
  found <- expand.grid(upper = 101:160, s = c(1, 2))
  found <- transform(found, lower = (upper - 1) / s^8, upper = upper / s^8)
  fit <- alt_fit(Surv(lower, upper, type = "interval2") ~ power(s), found, "weibull")
  plot <- plot(fit, "life-stress")
  marks <- layer_table(plot, "GeomPoint", 2)
  expect_lt(nrow(marks), 10)
  inside <- with(marks, mapply(function(stress, from, time) {
    sum(found$s == stress & found$lower >= from & found$upper <= time)
  }, stress, from, time))
  expect_equal(marks$units, inside)
  expect_equal(sum(marks$units), 120)
  expect_match(words_of(plot$labels$caption), "intervals are joined")
})

test_that("the failed and the working of one examination stand side by side", {
  shots <- data.frame(t = c(10, 20), temp = rep(c(35, 55), each = 2), f = c(0, 4, 5, 8), n = 10)
  fit <- alt_fit(one_shot(t, f, n) ~ temp, shots, "weibull")
  marks <- layer_table(plot(fit, "life-stress"), "GeomPoint", 2)
  alone <- marks$stress == 35 & marks$time == 10
  expect_equal(sign(marks$place - marks$stress), ifelse(marks$kind == "Survived", 1, -1) * !alone)
})

pump_fit <- function(..., dist = "gompertz", method = "mle") {
  alt_fit(time ~ power(density), pump_motor, dist, method, control = alt_control(...))
}

test_that("Newton and Nelder-Mead reach the pump estimates", {
  rows <- subset(read_fixture("pump_fits"), law == "power" & spacings == "standard")
  for (optimizer in c("newton", "nelder-mead")) {
    for (row in split(rows, rows$method)) {
      fit <- expect_silent(pump_fit(optimizer, method = row$method))
      expect_close(coef(fit), row[c("a", "c", "b")], 1e-5, paste(optimizer, row$method))
    }
  }
})

test_that("Nelder-Mead works for every family, and keeps to the bounds", {
  simplex <- alt_control("nelder-mead")
  for (dist in all_dists) {
    fit <- function(...) alt_fit(formula_s, life_test(dist), dist, ...)
    expect_close(fit(control = simplex)$objective, fit()$objective, 1e-8, dist)
  }
  fit <- expect_warned(
    alt_fit(Surv(time, status) ~ 1, data_falling, "gompertz", control = simplex),
    "accelife_at_bound"
  )
  expect_close(coef(fit), c(7 / 374, 0), 1e-5)
})

test_that("a grid traces the profile and keeps its best node", {
  nodes <- c(10, 14, 18, 22, 26)
  fit <- pump_fit("grid", list(b = nodes))
  # Given b, each level's rate has a closed form.
  profile <- vapply(nodes, function(b) {
    eta <- 10 / tapply(expm1(b * pump_motor$time) / b, pump_motor$density, sum)
    20 - 10 * sum(log(eta)) - b * sum(pump_motor$time)
  }, 1)
  expect_named(fit$grid, c("b", "objective"))
  expect_close(fit$grid, list(nodes, profile), 1e-8)
  expect_close(coef(fit)[["b"]], 18, 1e-12)
  expect_close(fit$objective, min(profile), 1e-8)
  expect_equal(attr(logLik(fit), "df"), 3)
})

test_that("among a threshold's corners, a node takes the lower of its neighbours' minima", {
  withr::local_seed(13)
  data <- data.frame(x = rep(1:3, each = 6))
  data$time <- rgomp(18, 0.1 * data$x^2, 0.5)
  control <- alt_control(grid = list(shape = seq(6, 0.6, -0.1)))
  fit <- alt_fit(time ~ power(x), data, alt_shifted("weibull"), "cvm", control = control)
  distance <- function(p) {
    chance <- pweibull(p[1] * (data$x^p[2] * data$time - p[3]), 0.9)
    sum((chance - (ave(data$time, data$x, FUN = rank) - 0.5) / 6)^2)
  }
  ends <- vapply(1:4 / 20, function(from) optim(c(0.2, 1.5, from), distance)$value, 0)
  expect_close(c(coef(fit)[["shape"]], fit$objective), c(0.9, min(ends)), 1e-5)
})

test_that("the end of a grid is told from a coefficient's own bound", {
  ends <- list(lower = c(30, 25, 35), upper = c(5, 10))
  for (side in names(ends)) {
    note <- paste("best `b` is at the", side, "end of the grid")
    fit <- expect_warned(pump_fit("grid", list(b = ends[[side]])), "accelife_at_bound", note)
    expect_true(fit$at_bound)
  }
  control <- alt_control(grid = list(b = c(0, 0.01, 0.02)))
  fit <- expect_warned(
    alt_fit(Surv(time, status) ~ 1, data_falling, "gompertz", control = control),
    "accelife_at_bound", "The hazard does not rise"
  )
  expect_length(fit$notes, 1)
  expect_close(coef(fit), c(7 / 374, 0), 1e-8)
})

test_that("a fine grid over alpha comes to the global optimum, on any number of threads", {
  search <- function() pump_fit("grid", list(alpha = seq(0.4, 2.6, 0.005)), dist = "smpog")
  fit <- with_threads(1, search())
  expect_close(coef(fit)[["alpha"]], 1.205, 1e-12)
  expect_close(logLik(fit), 27.4471556166, 1e-8)
  expect_identical(with_threads(2, search())$grid, fit$grid)
  problem <- plain_problem(time ~ power(density), pump_motor, "smpog")
  for (node in c(1, 441)) {
    best <- plain_search(problem, 2, fixed = c(alpha = fit$grid$alpha[node]))
    expect_close(fit$grid$objective[node], best$value, 1e-8)
  }
})

test_that("the variants of spacings and positions follow their definitions", {
  # Levels of unequal size, or weighting them would change nothing.
  for (dist in all_dists) {
    data <- life_test(dist)[-(1:8), ]
    for (spacings in c("weighted", "no-tail")) {
      control <- alt_control(spacings = spacings)
      fit <- ignoring_bounds(alt_fit(formula_s, data, dist, "mps", control = control))
      problem <- plain_problem(formula_s, data, dist, "mps", spacings = spacings)
      expect_minimum(fit, problem, paste(dist, spacings))
    }
    for (positions in c("mean", "blom", "hazen")) {
      control <- alt_control(positions = positions)
      fit <- ignoring_bounds(alt_fit(formula_s, data, dist, "pce", control = control))
      problem <- plain_problem(formula_s, data, dist, "pce", positions = positions)
      expect_minimum(fit, problem, paste(dist, positions))
    }
  }
})

test_that("an optimiser that stops early says so, also in print", {
  for (optimizer in c("newton", "nelder-mead")) {
    fit <- expect_warned(
      pump_fit(optimizer, max_iter = 1, method = "cvm"), "accelife_not_converged"
    )
    expect_false(fit$converged)
    expect_match(printed(fit), "converge")
  }
})

test_that("bad controls are refused by name", {
  expect_bad_input(alt_control(optimizer = "bfgs"), "optimizer")
  expect_bad_input(alt_control(spacings = "none"), "spacings")
  expect_bad_input(alt_control(positions = "median"), "positions")
  expect_bad_input(alt_control(tol = -1), "tol")
  expect_bad_input(alt_control(max_iter = 0.5), "max_iter")
  expect_bad_input(pump_fit("grid"), "grid")
  for (grid in list(1:3, list(1:3), list(b = numeric()), list(b = c(1, NA)), list(alpha = 1:3))) {
    expect_bad_input(pump_fit("grid", grid), "grid")
  }
  expect_bad_input(pump_fit("grid", list(alpha = c(0.1, 1)), dist = "smpog"), "alpha")
})

test_that("rank regression says that it ignores `positions`", {
  control <- alt_control(positions = "blom")
  expect_warned(
    alt_fit(time ~ power(density), pump_motor, "weibull", "rank", control = control),
    "accelife_suspect_input", "positions"
  )
})

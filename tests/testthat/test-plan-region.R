volt_test <- plain_weibull_test(volt_coef, 2000, volt_columns)
crossed_columns <- function(stress) {
  x <- volt_columns(stress)
  cbind(x, x[, 1] * x[, 2])
}
plane_model <- function() alt_model(~ x + y, "exponential", c(a = 1, c_x = 1, c_y = 0.5))
unit_square <- list(x = c(0, 1), y = c(0, 1))

test_that("no design on a fine grid beats a two-stress plan, by any criterion", {
  for (criterion in c("quantile", "D", "A")) {
    expect_best_plan(volt_plan(criterion = criterion), volt_test, volt_range, 51, criterion)
  }
})

test_that("nor with an interaction, a law for the shape, or fixed coefficients", {
  coef <- append(volt_coef, c("c_temp:volt" = -0.01), 3)
  crossed <- alt_model(~ arrhenius(temp, "C") * power(volt), "weibull", coef)
  test <- plain_weibull_test(coef, 8000, crossed_columns)
  expect_best_plan(volt_plan(100, censor_time(8000), model = crossed), test, volt_range, 41)

  coef <- c(volt_coef, shape_c = 0.2)
  shaped <- alt_model(formula(volt_model()), "weibull", coef, shapes = list(shape = ~ power(volt)))
  test <- plain_weibull_test(coef, 2000, volt_columns, function(stress) log(stress$volt))
  expect_best_plan(volt_plan(model = shaped), test, volt_range, 41)

  pilot <- alt_design(expand.grid(temp = c(90, 150), volt = c(5, 10)), 15, censor_time(2000))
  fit <- alt_fit(
    Surv(time, status) ~ arrhenius(temp, "C") + power(volt),
    simulate(volt_model(), seed = 1, design = pilot), "weibull", fixed = c(shape = 2)
  )
  test <- plain_weibull_test(coef(fit), 2000, volt_columns, free = -4)
  tested <- list(temp = c(90, 150), volt = c(5, 10))
  expect_best_plan(volt_plan(model = fit, range = NULL), test, tested, 41)
})

test_that("an optimum that could not be fitted gains a level for that, at almost no cost", {
  coef <- append(volt_coef, c("c_temp:volt" = 0), 3)
  crossed <- alt_model(~ arrhenius(temp, "C") * power(volt), "weibull", coef)
  plan <- expect_no_warning(volt_plan(300, model = crossed))
  expect_identical(plan$n[plan$levels$proportion < 1e-6], 1)
  expect_match(plan$notes, "could not then be fitted", all = FALSE)
  expect_identical(unique(summary(alt_study(crossed, plan, 50, seed = 1))$n_ok), 50)

  # The multiplicative algorithm on a grid comes close from above.
  test <- plain_weibull_test(coef, 2000, crossed_columns)
  grid <- expand.grid(temp = seq(90, 150, 2), volt = seq(5, 10, 0.2))
  each <- test$units(grid)
  gradient <- test$gradient(volt_use)
  shares <- rep(1 / nrow(grid), nrow(grid))
  for (round in 1:1000) {
    solved <- scaled_inverse(matrix(shares %*% each, 5)) %*% gradient
    shares <- proportions(shares * sqrt(c(each %*% c(tcrossprod(solved)))))
  }
  best <- plain_variance(test, grid, 300 * shares)
  expect_lt(plan$value, best)
  expect_close(c(plan$value, plan$value_rounded), c(best, best), 0.01)
  expect_close(plan$value_rounded, plain_variance(test, plan$stress, plan$n), 1e-5)
})

test_that("three stresses have their best plan, and one of them may be held", {
  coef <- append(volt_coef, c(c_rh = 0.02), 3)
  model <- alt_model(~ arrhenius(temp, "C") + power(volt) + rh, "weibull", coef)
  columns <- function(stress) cbind(volt_columns(stress), stress$rh)
  range <- c(volt_range, list(rh = c(40, 90)))
  plan <- volt_plan(model = model, use = c(volt_use, rh = 30), range = range)
  expect_best_plan(plan, plain_weibull_test(coef, 2000, columns), range, 13)

  held <- function(rh) {
    volt_plan(model = model, use = c(volt_use, rh = rh), range = c(volt_range, rh = 0))
  }
  plan <- expect_warned(held(0), "accelife_at_bound", "holds `rh` constant")
  expect_close(c(plan$stress[1:2], plan$n), volt_plan()[c("stress", "n")], 1e-4)
  expect_no_estimate(held(30), "life at `use`")
})

test_that("the split plan is as good as the best on the line from use to the harshest corner", {
  plan <- volt_plan()
  expect_false(plan$at_edge)
  expect_identical(plan$levels$volt, c(10, 5, 10))
  expect_identical(plan$levels$temp[3], 150)
  failing <- volt_test$failing(plan$stress)
  expect_close(failing[1], failing[2], 1e-4)
  expect_close(plan$levels$failures_rounded, plan$n * failing, 1e-8)

  # Along that line there is one stress: the log of the rate's factor.
  slopes <- volt_coef[2:3]
  ends <- c(volt_columns(rbind(volt_use, c(150, 10))) %*% slopes)
  line <- alt_model(~s, "weibull", c(a = 800, c = 1, shape = 2))
  along <- alt_plan(line, 100, censor_time(2000), use = list(s = ends[1]), range = ends)
  expect_close(plan$value, along$value, 1e-7)
  expect_close(plan$levels$proportion[3], along$levels$proportion[2], 1e-4)
})

test_that("a study of a two-stress plan gives the precision that it promised", {
  for (type in c("optimum", "compromise")) {
    plan <- volt_plan(400, type = type)
    study <- alt_study(volt_model(), plan, 1500,
      use = volt_use, p = 0.1, interval = "wald", seed = 1
    )
    lives <- subset(as.data.frame(study), term == "quantile")
    # The standard deviation of 1,500 has an error of 1.8%.
    expect_close(sd(log(lives$estimate)), sqrt(plan$value_rounded), 0.06, type)
    expect_close(median(lives$upper / lives$estimate), plan$precision, 0.01, type)
  }
})

test_that("without censoring the plans are the textbook ones", {
  plan <- alt_plan(plane_model(), 40, NULL, "D", range = unit_square)
  expect_identical(plan$stress, data.frame(x = c(0, 0, 1, 1), y = c(0, 1, 0, 1)))
  expect_close(plan$levels$proportion, rep(0.25, 4), 1e-6)

  # The best plan never leaves y = 0, so two single units make the fit possible.
  crossed <- alt_model(~ x * y, "exponential", c(a = 1, c_x = 1, c_y = 0.5, "c_x:y" = 0))
  plan <- alt_plan(crossed, 32, NULL, use = list(x = -1, y = 0), range = unit_square)
  expect_identical(plan$stress, data.frame(x = c(0, 0, 1, 1), y = c(0, 1, 0, 1)))
  expect_close(c(plan$n, plan$value, plan$value_rounded), c(20, 1, 10, 1, 9 / 32, 9 / 30), 1e-6)
})

test_that("a compromise can show an interaction and curvature, with failures at every level", {
  plan <- volt_plan(120, type = "compromise", middle = 0.25)
  expect_identical(plan$levels$check, rep(c(FALSE, TRUE), each = 3))
  expect_identical(plan$n[4:6], c(10, 10, 10))
  expect_close(sum(plan$levels$proportion), 1, 1e-9)
  expect_gt(min(plan$n * volt_test$failing(plan$stress)), 5)
  expect_close(plan$value_rounded, plain_variance(volt_test, plan$stress, plan$n), 1e-6)
  # Were the check levels worthless, the variance would be the optimum's over their complement.
  expect_lt(plan$value, volt_plan(120)$value / 0.75)

  # Each further term is known to within a factor of 2 in life, from the centre to a corner.
  surface <- function(stress) {
    x <- scale(volt_columns(stress), c(-30, log(50) / 2), c(2.6, log(2) / 2))
    cbind(volt_columns(stress), x[, 1] * x[, 2], x^2)
  }
  test <- plain_weibull_test(append(volt_coef, numeric(3), 3), 2000, surface)
  expect_lt(max(sqrt(diag(plain_covariance(test, plan$stress, plan$n)))[4:6]), log(2))

  # A short test tempts the check levels towards stresses at which nothing fails.
  short <- volt_plan(120, censor_time(1000), type = "compromise")
  failing <- plain_weibull_test(volt_coef, 1000, volt_columns)$failing(short$stress)
  expect_gt(min(failing[4:6]), min(failing[1:3]) / 2)
})

test_that("whole units are the best there are, and a precision gives the fewest", {
  for (n in c(3, 7, 23)) {
    plan <- volt_plan(n)
    units <- subset(expand.grid(a = 1:n, b = 1:n), a + b < n)
    each <- volt_test$units(plan$stress)
    gradient <- volt_test$gradient(volt_use)
    values <- apply(cbind(units, n - rowSums(units)), 1, function(units) {
      gradient %*% scaled_inverse(matrix(units %*% each, 4)) %*% gradient
    })
    expect_close(c(sum(plan$n), plan$value_rounded), c(n, min(values)), 1e-6)
  }
  expect_identical(volt_plan(6, type = "compromise", middle = 0.9)$n, rep(1, 6))
  for (type in c("optimum", "compromise")) {
    plan <- volt_plan(NULL, precision = 1.5, type = type)
    expect_lte(exp(qnorm(0.975) * sqrt(plain_variance(volt_test, plan$stress, plan$n))), 1.5)
    expect_gt(volt_plan(sum(plan$n) - 1, type = type)$precision, 1.5)
  }
})

test_that("a plan depends on neither the order of the range nor the kernel", {
  symmetric <- alt_model(~ x + y, "weibull", c(a = 0.05, c_x = 2, c_y = 2, shape = 2))
  plan_of <- function(range, type) {
    use <- list(x = -0.5, y = -0.5)
    alt_plan(symmetric, 51, censor_time(2), use = use, range = range, type = type)
  }
  for (type in c("optimum", "compromise")) {
    usual <- plan_of(unit_square, type)
    other <- withr::with_options(
      list(accelife.kernel = "portable"), plan_of(lapply(rev(unit_square), rev), type)
    )
    expect_identical(other$n, usual$n)
    expect_close(other$stress, usual$stress, 1e-5, floor = 1)
  }
})

test_that("levels that stop at a failure are placed as well as any on a grid", {
  # An exponential level's information is its number of failures, whatever its units.
  rules <- list(censor_progressive(c(4, 0)), censor_failures(9), censor_progressive(rep(1, 4), 2))
  plan <- alt_plan(plane_model(), 40, rules, use = list(x = -1, y = -0.5), range = unit_square)
  expect_identical(plan$censoring, rules)
  expect_identical(plan$n, c(6, 18, 16))
  variance <- function(x) sum(solve(t(cbind(1, x)), c(1, -1, -0.5))^2 / c(2, 9, 4))
  expect_close(plan$value, variance(as.matrix(plan$stress)), 1e-7)
  side <- 0:5 / 5
  edge <- unique(rbind(cbind(side, 0), cbind(side, 1), cbind(0, side), cbind(1, side)))
  values <- apply(expand.grid(1:20, 1:20, 1:20), 1, function(i) {
    if (abs(det(cbind(1, edge[i, ]))) > 1e-9) variance(edge[i, ]) else Inf
  })
  expect_lte(plan$value, min(values) * (1 + 1e-7))

  expect_identical(expect_no_warning(volt_plan(24, censor_failures(8)))$n, c(8, 8, 8))
  plan <- volt_plan(60, censor_failures(8))
  for (moved in list(c(1, -1, 0), c(-1, 1, 0), c(-1, 0, 1), c(0, -1, 1))) {
    other <- alt_design(plan$stress, plan$n + moved, censor_failures(8))
    expect_gte(alt_precision(volt_model(), other, volt_use)$precision, plan$precision)
  }
  checked <- expect_warned(
    volt_plan(NULL, censor_progressive(c(3, 0, 3)), type = "compromise", middle = 0.3),
    "accelife_suspect_input", "`middle`"
  )
  expect_identical(checked$n, rep(9, 6))
  x <- scale(volt_columns(checked$stress))
  expect_identical(qr(cbind(1, x, x^2, x[, 1] * x[, 2]), tol = 1e-3)$rank, 6L)
})

test_that("a plan for several stresses prints and plots", {
  plan <- volt_plan(type = "compromise")
  expect_match(printed(plan), "Run 6 levels of temp and volt.*checks.*yes")
  expect_no_match(printed(volt_plan()), "check")
  expect_true(all(rapply(unclass(plan), is.atomic)))
  expect_close(plan$region$p_fail, volt_test$failing(plan$region), 1e-8)
  for (row in c(3, 40, 150)) {
    point <- plan$curve[row, ]
    stress <- plan$stress
    stress[point$level, point$stress] <- point$x
    expect_close(point$value, plain_variance(volt_test, stress, 100 * plan$levels$proportion), 1e-6)
  }

  skip_if_not_installed("ggplot2")
  picture <- plot(plan, "stresses")
  expect_close(picture$data[c("x", "y", "n")], plan$levels[c("temp", "volt", "n")])
  paths <- Find(function(layer) inherits(layer$geom, "GeomPath"), picture$layers)$data
  failing <- volt_test$failing(list(temp = paths$x, volt = paths$y))
  expect_close(100 * failing, as.numeric(sub("%", "", paths$label)), 0.01)
  cube <- alt_model(~ x + y + z, "exponential", c(a = 0.1, c_x = 1, c_y = 1, c_z = 1))
  others <- list(
    alt_plan(cube, 40, censor_time(2), "D", range = c(unit_square, list(z = 0:1))),
    alt_plan(plane_model(), 30, censor_failures(4), "D", range = unit_square)
  )
  withr::local_pdf(NULL)
  for (each in c(list(plan), others)) {
    for (type in c("criterion", "units", "stresses")) {
      expect_no_warning(ggplot2::ggplot_build(plot(each, type)))
    }
  }
  expect_identical(levels(plot(others[[1]], "stresses")$data$plane), c("z = 0", "z = 1"))
  expect_bad_input(plot(alt_plan(shared_palt(), 9, NULL, "D"), "stresses"), "two stresses")
})

test_that("a plan for several stresses that cannot be made is refused", {
  expect_bad_input(volt_plan(2), "at least 3")
  expect_bad_input(volt_plan(5, type = "compromise"), "at least 6")
  expect_bad_input(volt_plan(20, censor_failures(8)), "at least 24")
  expect_bad_input(volt_plan(20, censor_progressive(1:2)), "take 15 units")
  expect_bad_input(volt_plan(NULL, censor_failures(8), precision = 2), "set number of failures")
  expect_bad_input(volt_plan(60, list(censor_time(1), censor_time(2))), "one rule")
  expect_bad_input(volt_plan(60, list(censor_failures(5), NULL)), "at least 3 levels")
  expect_bad_input(volt_plan(60, list()), "`censoring`")
  for (volt in list(NULL, 1:3, c("a", "b"), c(5, Inf))) {
    expect_bad_input(volt_plan(range = list(temp = c(50, 150), volt = volt)), "`range`")
  }
  expect_bad_input(volt_plan(range = list(temp = c(50, 150), volt = c(0, 10))), "not positive")
  names <- letters[11:16]
  coef <- c(a = 1, setNames(rep(1, 6), paste0("c_", names)))
  many <- alt_model(reformulate(names), "exponential", coef)
  range <- setNames(rep(list(0:1), 6), names)
  expect_bad_input(alt_plan(many, 100, NULL, "D", range = range), "Hold some")
  expect_no_estimate(volt_plan(100, censor_inspections(2000)), "inspections")
})

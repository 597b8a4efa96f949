# The optimisers by themselves, on functions of x1, x2, ... whose minima are known.
minimum_of <- function(formula, start, optimizer = "newton", lower = -Inf, upper = Inf, ...) {
  expand <- deriv(formula, paste0("x", seq_along(start)), function.arg = TRUE, hessian = TRUE)
  settings <- list(
    optimizer = optimizer, lower = rep_len(lower, length(start)), plausible = 1e10,
    upper = rep_len(upper, length(start)), tol = if (optimizer == "newton") 1e-5 else 1e-7,
    max_iter = 2000
  )
  objective <- function(x) suppressWarnings(do.call(expand, as.list(x)))
  core_minimise(objective, start, modifyList(settings, list(...)))
}
optimizers <- c(newton = 1e-8, "nelder-mead" = 1e-5)
rosenbrock <- ~ 100 * (x2 - x1^2)^2 + (1 - x1)^2

# The functions and the starts are those of More, Garbow and Hillstrom (1981).
test_that("both optimisers reach the minima of standard functions", {
  standard <- list(
    rosenbrock = list(rosenbrock, c(-1.2, 1), c(1, 1)),
    beale = list(
      ~ (1.5 - x1 * (1 - x2))^2 + (2.25 - x1 * (1 - x2^2))^2 + (2.625 - x1 * (1 - x2^3))^2,
      c(1, 1), c(3, 0.5)
    ),
    wood = list(
      ~ 100 * (x2 - x1^2)^2 + (1 - x1)^2 + 90 * (x4 - x3^2)^2 + (1 - x3)^2 +
        10 * (x2 + x4 - 2)^2 + (x2 - x4)^2 / 10,
      c(-3, -1, -3, -1), rep(1, 4)
    ),
    brown = list(~ (x1 - 1e6)^2 + (x2 - 2e-6)^2 + (x1 * x2 - 2)^2, c(1, 1), c(1e6, 2e-6))
  )
  for (optimizer in names(optimizers)) {
    for (name in names(standard)) {
      found <- minimum_of(standard[[name]][[1]], standard[[name]][[2]], optimizer)
      expect_identical(found$stop, "converged", info = paste(optimizer, name))
      expect_close(found$at, standard[[name]][[3]], optimizers[[optimizer]], paste(optimizer, name))
      expect_lt(abs(found$value), 1e-10)
    }
  }
})

test_that("Newton's method solves a quadratic in one step, and leaves a saddle's slope", {
  found <- minimum_of(~ (x1 + 2 * x2 - 7)^2 + (2 * x1 + x2 - 5)^2, c(0, 0.5))
  expect_close(found$at, c(1, 3), 1e-12)
  expect_identical(found$iterations, 2L) # the second only sees that it has arrived
  expect_close(minimum_of(~ x1^2 + (x2^2 - 1)^2, c(1, 1e-3))$at, c(0, 1), 1e-9, floor = 1)
})

test_that("both optimisers keep to a box and to a domain, and leave a fixed coordinate", {
  for (optimizer in names(optimizers)) {
    tolerance <- optimizers[[optimizer]]
    at <- function(...) minimum_of(..., optimizer = optimizer)$at
    expect_close(at(rosenbrock, c(-1.2, 1), upper = c(0.5, Inf)), c(0.5, 0.25), tolerance)
    expect_close(at(rosenbrock, c(0, 0), lower = c(2, -Inf), upper = c(2, Inf)), c(2, 4), tolerance)
    expect_identical(at(~ x1 - x2, c(0, 0), lower = -1, upper = 2), c(-1, 2))
    expect_close(at(~ 50 * x1 - log(x1), 3), 0.02, tolerance)
  }
})

test_that("a search that finds no minimum says why", {
  for (optimizer in names(optimizers)) {
    expect_identical(minimum_of(~ log(x1), -1, optimizer)$stop, "not finite")
    hurried <- minimum_of(rosenbrock, c(-1.2, 1), optimizer, max_iter = 3)
    expect_identical(hurried$stop, "out of iterations")
  }
  runaway <- minimum_of(~ (x1 - 1)^2 - x2, c(0, 0))
  expect_identical(runaway[c("stop", "drift")], list(stop = "runaway", drift = c(0, 1)))
  fading <- minimum_of(~ (x1 - 1)^2 + exp(x2) + 1, c(0, 0))
  expect_identical(fading$stop, "flat")
  expect_lt(fading$drift[2], 0)
})

test_that("a ridge is flat, and so is a dent that rounding could have made", {
  for (start in list(c(1, 3), c(0.3, 0.7), c(-2, -0.1))) {
    expect_identical(minimum_of(~ 5 + (x1 * x2 - 2)^2, start)$stop, "flat")
  }
  expect_identical(minimum_of(~ 5 + (x1 - 1)^2 + 1e-12 * x2^2, c(0, 1))$stop, "flat")
  expect_identical(minimum_of(~ 5 + (x1 - 1)^2 + 1e-6 * x2^2, c(0, 1))$stop, "converged")
  expect_identical(minimum_of(~ 1e-12 * (5 + (x1 - 1)^2 + x2^2), c(0, 1))$stop, "converged")
})

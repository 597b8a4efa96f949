# Expectations and fixtures that several test files share.

read_fixture <- function(name) read.csv(test_path("fixtures", paste0(name, ".csv")))

# Every element within a relative `tolerance`. expect_equal() would compare an average, and small
# numbers absolutely. `floor` is the size below which the error counts absolutely.
expect_close <- function(actual, expected, tolerance = 1e-6, info = NULL, floor = 0) {
  label <- deparse(substitute(actual), nlines = 1L)
  actual <- as.numeric(unlist(actual))
  expected <- as.numeric(unlist(expected))
  if (length(actual) == 0 || length(actual) != length(expected)) {
    message <- sprintf("%s has %d values, not %d.", label, length(actual), length(expected))
    return(expect(FALSE, message, info = info))
  }
  error <- abs(actual - expected) / pmax(abs(expected), floor)
  error[which(actual == expected)] <- 0
  error[is.na(error)] <- Inf
  i <- which.max(error)
  message <- sprintf("%s[%d] is %.15g, not %.15g.", label, i, actual[i], expected[i])
  expect(error[i] <= tolerance, message, info = info)
}

# Compares covariances or Hessians in units of their diagonal, as an entry may be near zero.
expect_same_matrix <- function(actual, expected, tolerance = 1e-6, info = NULL) {
  size <- sqrt(abs(outer(diag(expected), diag(expected))))
  expect_close(actual / size, expected / size, tolerance, info, floor = 1)
}

expect_bad_input <- function(code, regexp = NULL, ...) {
  expect_error({{ code }}, regexp, class = "accelife_bad_input", ...)
}

expect_no_estimate <- function(code, regexp = NULL, ...) {
  expect_error({{ code }}, regexp, class = "accelife_no_estimate", ...)
}

# Expects a warning of `class`, and gives the value of `code`.
expect_warned <- function(code, class, regexp = NULL) {
  expect_warning(value <- code, regexp, class = class)
  invisible(value)
}

ignoring_bounds <- function(code) suppressWarnings(code, classes = "accelife_at_bound")

# Calls `check(dist, method, info)` for each pair.
for_each_fit <- function(check, dists = all_dists, methods = all_methods) {
  for (dist in dists) {
    for (method in methods) check(dist, method, paste(dist, method))
  }
}

# The fit's objective is the plain one, and a Newton step on that would gain nothing.
# Coefficients that are `held`, or lie on their family's bound, take no step.
expect_minimum <- function(fit, problem, info = NULL, held = NULL) {
  at <- coef(fit)
  on_bound <- c(b = at["b"] == 0, alpha = min(abs(log(at["alpha"] / c(exp(-1), 20)))) < 1e-9)
  free <- setdiff(names(at), c(held, c("b", "alpha")[which(on_bound)]))
  expect_named(at, problem$model$names, info = info)
  expect_close(fit$objective, problem$objective(at), 1e-9, info, floor = 1e-3)
  local <- plain_curvature(problem, at, free)
  expect_true(local$convex, info = info)
  expect_close(local$gain, 0, 1e-9, info, floor = max(abs(fit$objective), 1e-3))
}

# A survreg fit's coefficients, standard errors, covariances and log-likelihood.
expect_like_survreg <- function(fit, peer, info = NULL) {
  expect_close(coef(fit), peer$coef, 1e-6, info)
  expect_close(sqrt(diag(vcov(fit))), sqrt(diag(peer$vcov)), 1e-6, info)
  expect_same_matrix(vcov(fit), peer$vcov, 2e-6, info)
  expect_close(logLik(fit), peer$loglik, 1e-9, info)
}

# Compares the value with plain R's, the gradient with its differences, and the Hessian with the
# differences of the gradient.
expect_exact_derivatives <- function(fit, problem, at, info, size = abs(at)) {
  f <- alt_objective(fit)
  expect_close(f(at), problem$objective(at), 1e-10, info)
  slope <- c(plain_jacobian(problem$objective, at, 1e-4 * size)) * size
  expect_close(attr(f, "gradient")(at) * size, slope, 1e-6, info, floor = max(abs(slope)))
  curvature <- plain_jacobian(attr(f, "gradient"), at, 1e-4 * size)
  expect_same_matrix(attr(f, "hessian")(at), curvature, 1e-6, info)
}

# The same for a plain `objective` whose hazards are themselves differences.
expect_exact_jets <- function(fit, objective, at, info) {
  f <- alt_objective(fit)
  expect_close(f(at), objective(at), 1e-7, info, floor = 1)
  slope <- c(plain_jacobian(function(x) c(f(x)), at)) * at
  expect_close(attr(f, "gradient")(at) * at, slope, 1e-6, info, floor = max(abs(slope)))
  expect_same_matrix(attr(f, "hessian")(at), plain_jacobian(attr(f, "gradient"), at), 1e-6, info)
}

expect_same_fit <- function(fit, other, info = NULL) {
  expect_close(coef(fit), coef(other), 1e-6, info)
  expect_close(fit$objective, other$objective, 1e-9, info)
  expect_close(logLik(fit), logLik(other), 1e-6, info)
}

printed <- function(x) paste(capture.output(print(x)), collapse = "\n")

bounds_of <- function(table) table[c("estimate", "lower", "upper")]

with_threads <- function(count, code) {
  withr::local_envvar(RCPP_PARALLEL_NUM_THREADS = NA)
  RcppParallel::setThreadOptions(numThreads = count)
  code
}

# Predictions with calibrated bounds, without the count of replicates that have no estimate.
calibrated <- function(fit, ...) ignoring_failed(predict(fit, ..., interval = "calibrated"))

ignoring_failed <- function(code) {
  class <- "accelife_failed_replicates"
  suppressMessages(suppressWarnings(code, classes = class), classes = class)
}

# Draws, as their chances under the true distribution function, are even within Monte Carlo error:
# five standard errors, if a quarter of them are effective.
expect_even <- function(chances, info = NULL) {
  p <- c(0.025, 0.25, 0.5, 0.75, 0.975)
  error <- (ecdf(chances)(p) - p) / sqrt(p * (1 - p) / (length(chances) / 4))
  expect_close(error, 0 * p, 5, info, floor = 1)
}

# The same for draws of a variable of a grid_posterior().
expect_like_grid <- function(draws, grid, name, info = name) {
  mass <- tapply(grid$weight, grid[[name]], sum)
  middles <- sort(unique(grid[[name]]))
  edges <- c(middles - diff(middles[1:2]) / 2, max(middles) + diff(middles[1:2]) / 2)
  expect_even(approx(edges, c(0, cumsum(mass)), draws, rule = 2)$y, info)
}

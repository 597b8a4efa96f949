# The sampler and its diagnostics by themselves, on densities that have nothing to do with lives.

sample_density <- function(value, gradient, centres, length = 1000, seed = 1) {
  objective <- function(x) structure(value(x), gradient = gradient(x))
  core_sample_density(objective, centres, length, seed)
}

test_that("it learns a normal whose scales are far from its guess, and correlated", {
  spread <- c(0.05, 20)
  precision <- solve(outer(spread, spread) * matrix(c(1, 0.95, 0.95, 1), 2))
  found <- sample_density(
    function(x) sum(x * precision %*% x) / 2, function(x) c(precision %*% x), rep(list(c(0, 0)), 4)
  )
  x <- do.call(cbind, found$draws)
  expect_true(found$mixed)
  expect_identical(found$divergences, 0)
  expect_even(pnorm(x[, 1], sd = spread[1]))
  expect_even(pnorm(x[, 2], sd = spread[2]))
  expect_even(pchisq(rowSums(x %*% precision * x), 2))
})

test_that("it draws from skewed and heavy-tailed densities", {
  found <- sample_density(
    function(x) exp(x[1]) - 0.7 * x[1] + 3 * log1p(x[2]^2 / 5),
    function(x) c(exp(x[1]) - 0.7, 6 * x[2] / (5 + x[2]^2)), rep(list(c(0, 0)), 4), 2500
  )
  expect_even(pgamma(exp(found$draws[[1]]), 0.7))
  expect_even(pt(found$draws[[2]], 5))
})

test_that("the seed alone decides the draws, and each chain has its own", {
  draw <- function(seed) {
    sample_density(function(x) x^2 / 2, identity, list(0, 0), 500, seed)$draws[[1]]
  }
  first <- draw(1)
  expect_identical(draw(1), first)
  expect_lt(abs(cor(draw(2), first)), 0.2)
  expect_lt(abs(cor(first[1:500], first[501:1000])), 0.25)
})

test_that("chains on separate peaks have not mixed", {
  found <- sample_density(
    function(x) (abs(x) - 30)^2 / 2, function(x) x - 30 * sign(x), list(-30, 30), 100
  )
  expect_false(found$mixed)
  expect_gt(found$mixing$rhat, 1.5)
})

test_that("a cliff makes trajectories diverge, and no draw falls over it", {
  found <- sample_density(function(x) if (x > 0) x^2 / 2 else Inf, identity, list(1, 1), 200)
  expect_gt(found$divergences, 10)
  expect_false(found$mixed)
  expect_gt(min(found$draws[[1]]), 0)
})

test_that("R-hat and the effective sizes are those of the posterior package", {
  skip_if_not_installed("posterior")
  withr::local_seed(1)
  chains <- function(ar, length, count = 4) {
    replicate(count, c(stats::filter(rnorm(length), ar, "recursive")))
  }
  cases <- list(
    independent = chains(0, 1000), sticky = chains(0.95, 500), antithetic = chains(-0.4, 1000),
    three = chains(0.5, 300, 3), single = chains(0.5, 800, 1), heavy = exp(3 * chains(0.6, 400)),
    apart = sweep(chains(0.3, 200), 2, c(0, 0, 0, 2), "+"),
    wider = sweep(chains(0.3, 200), 2, c(1, 1, 1, 4), "*"), tied = round(chains(0.5, 500))
  )
  for (name in names(cases)) {
    x <- cases[[name]]
    expected <- c(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x))
    expect_close(core_mixing(x)[c("rhat", "ess_bulk", "ess_tail")], expected, 1e-8, name)
  }
  odd <- chains(0.5, 301)
  expect_identical(core_mixing(odd), core_mixing(odd[-151, ]))
})

# The value of `code()` under each kernel that this processor can run, the portable one first.
under_kernels <- function(code) {
  kernels <- union("portable", core_kernels())
  sapply(kernels, function(name) withr::with_options(list(accelife.kernel = name), code()),
    simplify = FALSE
  )
}

test_that("the portable kernel always runs, and an unknown one is refused", {
  expect_true("portable" %in% core_kernels())
  expect_true(all(core_kernels() %in% c("portable", "avx2", "avx512")))
  withr::local_options(accelife.kernel = "abacus")
  expect_error(alt_fit(time ~ 1, data_g, "gompertz"), "kernel")
})

test_that("all kernels give the same objectives, derivatives and fits", {
  for_each_fit(function(dist, method, info) {
    expected <- plain_problem(formula_s, life_test(dist), dist, method)$objective(true_coef(dist))
    results <- under_kernels(function() {
      fit <- alt_fit(formula_s, life_test(dist), dist, method)
      list(fit = fit, value = alt_objective(fit)(true_coef(dist)))
    })
    portable <- attributes(results$portable$value)
    for (result in results) {
      expect_close(result$value, expected, 1e-11, info)
      gradient <- attr(result$value, "gradient")
      expect_close(gradient, portable$gradient, 1e-10, info, floor = max(abs(gradient)))
      expect_same_matrix(attr(result$value, "hessian"), portable$hessian, 1e-10, info)
      expect_same_fit(result$fit, results$portable$fit, info)
    }
  })
})

test_that("all kernels give the same verdict near a limit, on a plateau and in hard samples", {
  near_limit <- lapply(1:150, function(seed) {
    data <- data.frame(s = rep(c(1, 2, 4), each = 3))
    data$time <- withr::with_seed(seed, rexpgomp(9, 0.25 * data$s^1.2, 0.8, 1.5))
    list(time ~ power(s), data, "expgompertz")
  })
  # In these, a dent that rounding made once passed for an estimate.
  plateaus <- c(1313, 5238, 6107, 8710, 11516, 14138, 15110, 19735)
  cases <- c(near_limit, lapply(c(plateaus, 1:300), hard_case))
  verdicts <- under_kernels(function() vapply(cases, verdict_of, ""))
  for (found in verdicts) expect_identical(found, verdicts$portable)
  expect_gt(sum(verdicts$portable == "limit fits better"), 20)
})

test_that("the environment chooses the kernel of a new process", {
  skip_on_cran()
  skip_if_not_installed("callr")
  chosen <- function() {
    loadNamespace("accelife")
    getOption("accelife.kernel")
  }
  environment(chosen) <- globalenv()
  expect_identical(callr::r(chosen), getOption("accelife.kernel"))
  expect_identical(callr::r(chosen, env = c(ACCELIFE_KERNEL = "portable")), "portable")
})

test_that("no unit is lost or added at the end of a vector or a block", {
  for (n in c(1:17, 63:65, 127:129, 255:257, 1025)) {
    data <- data.frame(time = qweibull(ppoints(n), 2), status = as.numeric(seq_len(n) %% 3 != 0))
    for (method in c("mle", "mps", "wls")) {
      formula <- Surv(time, status) ~ 1
      expected <- plain_problem(formula, data, "exponential", method)$objective(c(a = 0.7))
      values <- under_kernels(function() {
        c(alt_objective(alt_fit(formula, data, "exponential", method))(c(a = 0.7)))
      })
      expect_close(values, rep(expected, length(values)), 1e-11, paste(n, method))
    }
  }
})

expect_digits_kept <- function(fit, at, expected, info) {
  for (value in under_kernels(function() alt_objective(fit)(at))) {
    expect_close(value, expected, 1e-10, info)
    expect_true(all(is.finite(unlist(attributes(value)[c("gradient", "hessian")]))))
  }
}

test_that("all kernels keep their digits far from the estimate", {
  for (dist in all_dists) {
    data <- every_way_test(dist)
    for (formula in response_formulas[c("interval2", "counting")]) {
      fit <- ignoring_bounds(alt_fit(formula, data, dist))
      # At a = 1e-60 a lognormal's intervals have chances below the smallest double.
      for (a in c(if (dist != "lognormal") 1e-60, 1e-8, 40)) {
        at <- replace(true_coef(dist), "a", a)
        expected <- plain_problem(formula, data, dist)$objective(at)
        expect_digits_kept(fit, at, expected, paste(dist, a))
      }
    }
  }
})

test_that("the check at loading does not set a sound wide kernel aside", {
  skip_if_not(file.exists("/proc/cpuinfo") && R.version$arch == "x86_64")
  flags <- strsplit(grep("^flags", readLines("/proc/cpuinfo"), value = TRUE)[1], " ")[[1]]
  expect_identical("avx2" %in% core_kernels(), all(c("avx2", "fma") %in% flags))
})

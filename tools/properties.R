# Runs the tests' seeded properties on many more cases. Run it from the package's root, with the
# package installed:
#
#   Rscript tools/properties.R KIND [CASES] [FIRST]
#
#   kernels, cross-kernels       a sample gets one verdict on every kernel
#   inversion, cross-inversion   profile bounds invert each other
#   predictions                  a cross's predictions agree with each other, and after saving
#   linear                       a limited linear law reaches its optimum
#
# Each exception is shown with its seed, which hard_case(), inversion_case(), linear_case() or
# cross_case() takes after source("tools/seeded.R").
source("tools/seeded.R")

# nolint start: object_usage_linter. The helpers define the cases.
on_each_kernel <- function(verdict) {
  lapply(accelife:::core_kernels(), function(kernel) {
    withr::with_options(list(accelife.kernel = kernel), verdict())
  })
}

compare_kernels <- function(seed) {
  case <- hard_case(seed)
  verdicts <- on_each_kernel(function() verdict_of(case))
  if (length(unique(verdicts)) == 1) "same" else "verdicts differ"
}

# Draws differ between kernels, so a posterior gives way to the likelihood.
fit_without_draws <- function(case, method = sub("bayes", "mle", case$traits$method)) {
  case$arguments[c("method", "control")] <- list(method, alt_control())
  attempt(suppressMessages(fit_cross(case)))$value
}

compare_cross_kernels <- function(case) {
  fits <- on_each_kernel(function() fit_without_draws(case))
  verdicts <- lapply(fits, function(fit) list(class(fit), fit$converged, fit$limit_fits_better))
  optima <- unlist(lapply(fits, function(fit) if (isTRUE(fit$converged)) fit$objective))
  if (length(unique(verdicts)) > 1) {
    return("verdicts differ")
  }
  if (all(abs(optima - optima[1]) < 1e-5)) "same" else "optima differ"
}

check_inversion <- function(case, ...) {
  found <- inverted_bounds(case, ...)
  if (is.null(found)) {
    return("no maximum")
  }
  shares <- found$share[which(found$life > 0 & found$life < Inf)]
  if (anyNA(c(found$life, shares))) {
    return("a bound is NA")
  }
  if (all(abs(qlogis(shares) - qlogis(case$p)) < 1e-3)) "inverse" else "not inverse"
}

# Within the tested stresses, where every law has a value.
check_cross_inversion <- function(case) {
  asked <- list(use = transform(cross_use, s = 2, temp = 100), p = 0.1, level = 0.8)
  if (is_failure_free(case)) {
    return("no maximum")
  }
  check_inversion(asked, fit_without_draws(case, "mle"))
}

# A refusal is not silent, and the exponentiated Gompertz's limit often calls for one.
check_linear <- function(seed) {
  case <- linear_case(seed)
  verdict <- judge_linear_case(case)
  if (case$dist == "expgompertz" && startsWith(verdict, "refused")) "no estimate" else verdict
}

on_crosses <- function(check) {
  function(seed) {
    case <- cross_case(seed)
    within_seconds(check(case), cross_seconds) %or% "slow fit"
  }
}

alike <- list(sound = "same", rare = "verdicts differ", allowed = 1e-3)
inverse <- list(sound = c("inverse", "no maximum"), rare = c("a bound is NA", "not inverse"))
run_seeded(list(
  kernels = c(alike, check = compare_kernels, cases = 20000),
  "cross-kernels" = c(alike, check = on_crosses(compare_cross_kernels), cases = 2000),
  inversion = c(
    inverse, check = function(seed) check_inversion(inversion_case(seed)), cases = 7000,
    allowed = 3e-3
  ),
  "cross-inversion" = c(
    inverse, check = on_crosses(check_cross_inversion), cases = 2000, allowed = 0.02
  ),
  predictions = list(
    check = on_crosses(predictions_verdict), cases = 2000, sound = c("agree", "no estimate")
  ),
  linear = list(
    check = check_linear, cases = 700, sound = c("optimum", "limit fits better", "no estimate")
  )
))
# nolint end

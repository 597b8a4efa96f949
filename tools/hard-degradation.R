# Fits small, noisy and oddly scaled degradation tests by each process. Each must end in a fit or a
# classed condition. No search from the truth or near it may beat a fit, and its profile bounds on
# B10 and on the level must hold their estimates. With the package installed, from its root:
#
#   Rscript tools/hard-degradation.R [SAMPLES=2000]
#
# A fault is shown with its seed.
library(accelife)
options(accelife.progress = FALSE)
samples <- c(as.numeric(commandArgs(trailingOnly = TRUE)), 2000)[1]
plain <- new.env()
sys.source("tests/testthat/helper-degradation.R", plain)

hard_wear <- function(seed) {
  set.seed(seed)
  process <- plain$all_processes[seed %% 4 + 1]
  increments <- process %in% c("wiener", "gamma")
  scale <- 10^sample(c(-9, -2, 0, 0, 3, 9), 1)
  clock <- 10^sample(c(-4, 0, 0, 6), 1)
  times <- clock * sort(c(if (runif(1) < 0.6) 0, 1, runif(sample(c(1, 3, 8), 1), 0.05, 0.95)))
  power <- exp(runif(1, -1.2, 1))
  slope <- runif(1, 0.3, 3) / power
  noise <- sample(c(1e-4, 0.01, 0.05, 0.15, 0.4), 1)
  coef <- c(
    a = scale^(1 / power) / clock / 4^slope, c = slope,
    initial = if (increments && times[1] > 0) 0 else scale * sample(c(0, 1, -30, 1e4), 1),
    power = power, sigma = noise * if (increments) sqrt(scale) else scale,
    sd_unit = if (process == "path") sample(c(0, 0.05, 0.3, 1), 1)
  )
  sign <- sample(c(-1, 1), 1)
  data <- plain$wear_test(process, sample(c(2, 4, 10), 1), coef, sign, seed, times)
  fixed <- if (runif(1) < 0.3) coef[sample(c("power", "power", "c", "a"), 1)]
  threshold <- coef[["initial"]] + sign * scale * sample(c(0.5, 2, 30), 1)
  list(coef = coef, scale = scale, call = list(process, data, threshold = threshold, fixed = fixed))
}

# The least objective that a search finds from the truth or beside it.
searched <- function(fit, case) {
  objective <- alt_objective(fit)
  free <- names(coef(fit))[fit$limits$lower < fit$limits$upper]
  centre <- replace(case$coef, names(case$coef) == "sd_unit", 0.3)
  on_links <- function(x) {
    at <- replace(coef(fit), free, centre[free] * exp(x))
    if ("initial" %in% free) at[["initial"]] <- centre[["initial"]] + case$scale * x[["initial"]]
    shift <- log(case$scale) * (1 / at[["power"]] - 1 / centre[["power"]]) +
      log(4) * (centre[["c"]] - at[["c"]])
    if ("a" %in% free) at[["a"]] <- at[["a"]] * exp(shift)
    min(tryCatch(c(objective(at)), accelife_bad_input = function(e) NA), 1e100, na.rm = TRUE)
  }
  min(vapply(c(0, 0.5), function(spread) {
    start <- stats::setNames(rnorm(length(free), sd = spread), free)
    suppressWarnings(nlminb(start, on_links, control = list(iter.max = 60)))$objective
  }, 0))
}

outcome_of <- function(seed) {
  case <- hard_wear(seed)
  quietly <- function(x) suppressWarnings(x, classes = "accelife_condition")
  fit <- tryCatch(quietly(do.call(plain$fit_wear, case$call)), accelife_condition = identity)
  if (inherits(fit, "error")) {
    return(if (inherits(fit, "accelife_no_estimate")) "no estimate" else "refused")
  }
  use <- data.frame(s = 0.5)
  last <- max(case$call[[2]]$t)
  found <- quietly(rbind(
    predict(fit, use, p = 0.1, interval = "profile")[3:5],
    predict(fit, use, "level", times = 10 * last, interval = "profile")[3:5]
  ))
  holds <- c(
    "not converged" = !fit$converged,
    "search is lower" = searched(fit, case) < fit$objective - 1e-4, "no bound" = anyNA(found),
    "bound is wrong" = any(found$lower > found$estimate | found$upper < found$estimate),
    optimum = TRUE
  )
  names(which(holds))[1]
}

outcomes <- vapply(seq_len(samples), outcome_of, "")
print(table(outcomes, plain$all_processes[seq_len(samples) %% 4 + 1], dnn = NULL))
faults <- setdiff(outcomes, c("optimum", "no estimate", "refused"))
for (kind in faults) {
  cat(kind, ": seeds ", toString(head(which(outcomes == kind), 30)), "\n", sep = "")
}
quit(status = as.integer(any(c("search is lower", "bound is wrong") %in% faults)))

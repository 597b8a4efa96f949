# The simulated tests that all parts share.

truths <- list(
  weibull = alt_model(~ power(s), "weibull", c(a = 0.001, c = 2, shape = 2)),
  lognormal = alt_model(~ power(s), "lognormal", c(a = 0.001, c = 2, sigma = 0.6)),
  gompertz = alt_model(~ power(s), "gompertz", c(a = 0.0002, c = 2, b = 0.01))
)
tested <- data.frame(s = c(2, 3, 4))
use <- data.frame(s = 1)
censorings <- c("none", "type I", "type II", "progressive", "inspected")

# A design with `n` units at each level.
design_for <- function(truth, n, censoring) {
  life <- function(p) predict(truth, tested[1L, , drop = FALSE], p = p)$estimate
  removed <- list("3" = c(1, 0), "5" = c(1, 0, 1), "10" = c(1, 1, 0, 1, 0, 1))[[paste(n)]]
  alt_design(tested, n, switch(censoring,
    "type I" = censor_time(life(0.3)),
    "type II" = censor_failures(length(removed)),
    progressive = censor_progressive(removed),
    inspected = censor_inspections(life(0.5) * (1:8) / 8)
  ))
}

# The fit of a simulated test as a user would make it, or NULL if it has no estimate.
fit_simulated <- function(data, truth, ...) {
  life <- if (!is.null(data$removed)) {
    quote(progressive(time, removed))
  } else if (!is.null(data$upper)) {
    quote(Surv(lower, upper, type = "interval2"))
  } else {
    quote(Surv(time, status))
  }
  formula <- eval(call("~", life, truth$formula[[2L]]))
  fit <- tryCatch(quietly(alt_fit(formula, data, truth$dist, ...)), accelife_no_estimate = identity)
  if (isTRUE(fit$converged)) fit
}

quietly <- function(expression) suppressMessages(suppressWarnings(expression))

# A setting to each core.
for_each_setting <- function(count, work) {
  cores <- if (.Platform$OS.type == "unix") parallel::detectCores() else 1L
  results <- parallel::mclapply(seq_len(count), work, mc.cores = cores, mc.preschedule = FALSE)
  for (result in results) if (inherits(result, "try-error")) stop(result)
  do.call(rbind, results)
}

print_rows <- function(...) writeLines(paste("|", paste(..., sep = " | "), "|"))
percent <- function(share) sprintf("%.1f", 100 * share)

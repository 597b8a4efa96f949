# What tools/sanitize.R runs: every path through the core, briefly, on two threads. The sanitizers
# judge it, and the tests judge the numbers. An error ends the run too.
source("tools/seeded.R")
for (topic in c("fits", "designs", "inference", "tapes", "compound")) {
  source(sprintf("tools/sanitize/%s.R", topic))
}
# Programs that R starts should not inherit the sanitizer.
Sys.unsetenv("LD_PRELOAD")
RcppParallel::setThreadOptions(numThreads = 2)
set.seed(1)

use <- data.frame(s = 0.5)
levels_of_s <- data.frame(s = c(1, 2, 4))
true_model <- function(dist) power_model(dist) # nolint: object_usage_linter.
if_estimable <- function(code) tryCatch(code, accelife_no_estimate = function(condition) NULL)
quick_intervals <- c("wald", "wald-plain", "profile", "bootstrap", "bootstrap-t")

# Text that is cut short, with stray quotation marks, separators and line ends.
text_files <- function(length) {
  file <- tempfile()
  pieces <- c("\"", "\"\"", ",", "\n", "\r", " ", "1", "0.5", "-", "e", "x")
  cat("time,note\n", sample(pieces, length, TRUE), sep = "", file = file)
  try(read_alt(file), silent = TRUE)
}

# Each part, with the cases that it is called on. The crosses take the other families through them.
parts <- list(
  families_and_methods = c("smpog", "weibull", "lognormal"), laws_and_steps = "gompertz",
  shapes_following_stress = "loglogistic", more_distances = c("weibull", "expgompertz"),
  fifty_coefficients = all_dists, long_samples = c("gompertz", "lognormal"),
  hard_samples = all_dists, distributions = gompertz_dists, tested_once = all_dists,
  censoring = "gompertz", stopping_rules = c("weibull", "gompertz"),
  changing_stress = c("weibull", "gompertz"), stress_and_strength = c("gompertz", "weibull"),
  few_failures = all_dists, calibration = c("exponential", "loglogistic"), posteriors = "weibull",
  random_formula = 1:30, taped_family = taped_cases, modes_and_batches = "exponential",
  degradation = all_processes, crosses = 1:80, text_files = rep(1:30, 2)
)
kernels <- accelife:::core_kernels()
turn <- 0
for (name in names(parts)) {
  seconds <- system.time(gcFirst = FALSE, for (case in parts[[name]]) {
    options(accelife.kernel = kernels[(turn <- turn + 1) %% length(kernels) + 1])
    suppressMessages(suppressWarnings(match.fun(name)(case), "accelife_condition"))
  })
  message(sprintf("%-24s %5.1f s", name, sum(seconds[1:2])))
}

# Fits small simulated tests with failure modes, batches or both, under every kind of censoring.
# Each must end in a fit or a classed condition. No search from the truth or near it may beat a fit,
# and its profile bounds on B10 must hold its estimate. With the package installed:
#
#   Rscript tools/hard-compound.R [SAMPLES=2000]
#
# A fault is shown with its seed.
library(accelife)
options(accelife.progress = FALSE)
samples <- c(as.numeric(commandArgs(trailingOnly = TRUE)), 2000)[1]

shapes <- list(
  weibull = function() c(shape = exp(runif(1, -0.7, 2))),
  lognormal = function() c(sigma = exp(runif(1, -2, 0.5))),
  loglogistic = function() c(shape = exp(runif(1, 0, 2))),
  gompertz = function() c(b = runif(1, 0.2, 3)), exponential = function() NULL
)

hard_case <- function(seed) {
  set.seed(seed)
  modes <- sample(3, 1, prob = c(2, 3, 1))
  lots <- if (modes == 1 || runif(1) < 0.25) sample(c(2, 3, 6, 20), 1) else 1
  dist <- setNames(sample(names(shapes), modes, TRUE, c(3, 3, 1, 1, 1)), LETTERS[seq_len(modes)])
  coef <- unlist(lapply(dist, function(own) {
    c(a = exp(runif(1, -1.5, -0.5)), c = runif(1, 0.5, 2), shapes[[own]]())
  }))
  side <- if (lots > 1) quote(power(s) + (1 | lot)) else quote(power(s))
  sd <- if (lots > 1) c(sd_lot = sample(c(0, 0.1, 0.5, 2), 1))
  truth <- alt_model(eval(call("~", side)), dist, c(coef, sd))
  # Inspections with both modes and batches take minutes each, and have a test of their own.
  kind <- sample(3, 1, prob = c(2, 2, modes == 1 || lots == 1))
  censoring <- list(NULL, censor_time(runif(1, 0.7, 3)), censor_inspections(1:6 / 2))[[kind]]
  each <- ceiling(sample(c(4, 8, 20), 1) * modes / lots)
  design <- alt_design(expand.grid(s = c(1, 2, 3), lot = seq_len(lots)), each, censoring)
  data <- simulate(truth, seed = seed, design = design)
  data$mode[runif(nrow(data)) < sample(c(0, 0.1, 0.6), 1)] <- NA
  life <- quote(Surv(time, status))
  if (kind == 3) life <- quote(Surv(lower, upper, type = "interval2"))
  list(truth = truth, call = list(eval(call("~", life, side)), data, dist, mode = data$mode))
}

outcome_of <- function(seed) {
  case <- hard_case(seed)
  quietly <- function(x) suppressWarnings(x, classes = "accelife_condition")
  fit <- tryCatch(quietly(do.call(alt_fit, case$call)), accelife_no_estimate = function(e) NULL)
  if (is.null(fit)) {
    return("no estimate")
  }
  objective <- alt_objective(fit)
  positive <- !endsWith(names(coef(fit)), ".c")
  on_links <- function(x) min(c(objective(ifelse(positive, exp(x), x))), 1e100, na.rm = TRUE)
  true <- coef(case$truth)
  start <- ifelse(positive, log(pmax(true, 0.05)), true)
  search <- suppressWarnings(nlminb(start, on_links, control = list(iter.max = 40)))
  life <- quietly(predict(fit, data.frame(s = 0.5), p = 0.1, interval = "profile"))
  holds <- c(
    "not converged" = !fit$converged, "search is lower" = search$objective < fit$objective - 1e-5,
    "no bound" = anyNA(life),
    "bound is wrong" = life$lower > life$estimate | life$upper < life$estimate,
    optimum = TRUE
  )
  names(which(holds))[1]
}

outcomes <- vapply(seq_len(samples), outcome_of, "")
print(table(outcomes, dnn = NULL))
faults <- setdiff(outcomes, c("optimum", "no estimate"))
for (kind in faults) {
  cat(kind, ": seeds ", toString(head(which(outcomes == kind), 30)), "\n", sep = "")
}
quit(status = as.integer(any(c("search is lower", "bound is wrong") %in% faults)))

# Degradation. accelife has no starting values. nls() starts from a guess in round numbers, or like
# the other peers at the true values.

wear_starts <- list(
  "a guess" = c(log_a = log(0.01), c = 1, initial = 10, power = 1),
  "the truth" = c(log_a = log(0.02), c = 1.5, initial = 10, power = 0.7)
)
wear_curve <- y ~ initial - (exp(log_a) * s^c * t)^power

bench_degradation <- function() {
  plain <- new.env()
  sys.source("tests/testthat/helper-degradation.R", plain)
  tests <- lapply(c(6, 60, 6000), plain$wear_test, process = "destructive")
  c(
    unlist(lapply(tests, nls_row, "a guess", 3)), unlist(Map(nls_row, tests, "the truth", 2)),
    unlist(lapply(plain$all_processes[-1], wear_optim_row, plain)),
    unlist(lapply(plain$all_processes, wear_scaling_rows, plain))
  )
}

nls_row <- function(data, start, floor) {
  ours <- function() alt_degradation(y ~ power(s), data, t, 7)
  peer <- function() nls(wear_curve, data, wear_starts[[start]])
  taken <- seconds_in_turn(list(ours, peer))
  work <- sprintf("Destructive, %d readings; nls() from %s", nrow(data), start)
  compare(work, taken[1], taken[2], floor, close_to(logLik(ours()), logLik(peer()), 1e-8))
}

# For paths the peer is nlme(), which maximises an approximation: by the plain likelihood, its
# estimate must be no better than ours.
wear_optim_row <- function(process, plain) {
  data <- plain$wear_test(process, 10)
  ours <- function() plain$fit_wear(process, data)
  true <- plain$wear_coef(process)
  objective <- plain$plain_wear_objective(process, data)
  if (process == "path") {
    common <- log_a + c + initial + power ~ 1
    start <- wear_starts[["the truth"]]
    peer <- function() nlme::nlme(wear_curve, data, common, log_a ~ 1 | id, start = start)
    means <- nlme::fixef(peer())
    spreads <- rev(as.numeric(nlme::VarCorr(peer())[, "StdDev"]))
    theirs <- replace(true, TRUE, c(exp(means[1]), means[-1], spreads))
    least <- objective(coef(ours()))
    agree <- close_to(ours()$objective, least, 1e-8) && least <= objective(theirs)
  } else {
    at <- function(x) replace(true, -3, exp(x))
    peer <- function() optim(log(true[-3]), function(x) objective(at(x)))
    agree <- close_to(ours()$objective, peer()$value, 1e-5)
  }
  taken <- seconds_in_turn(list(ours, peer))
  work <- sprintf("%s, 30 units; %s", process, if (process == "path") "nlme::nlme()" else "optim()")
  compare(work, taken[1], taken[2], 3, agree)
}

wear_scaling_rows <- function(process, plain) {
  taken <- seconds_in_turn(lapply(c(200, 2000, 20000), function(n) {
    data <- plain$wear_test(process, n)
    # Among so many gamma increments, one may be lost in rounding.
    if (process == "gamma") data$y <- data$y - 1e-9 * data$t
    function() plain$fit_wear(process, data)
  }))
  work <- sprintf(
    "%s, %s readings (%s) over a tenth", process, c("30,000", "300,000"),
    vapply(taken[-1], show_seconds, "")
  )
  unlist(Map(at_most, work, taken[-1] / taken[-3], 12, "times"))
}

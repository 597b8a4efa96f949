# Degradation. The peers start at the true values, and accelife has no starting values.

bench_degradation <- function() {
  plain <- new.env()
  sys.source("tests/testthat/helper-degradation.R", plain)
  c(
    nls_row(plain$wear_test("destructive", 6)), nls_row(plain$wear_test("destructive", 6000)),
    unlist(lapply(plain$all_processes[-1], wear_optim_row, plain)),
    unlist(lapply(plain$all_processes, wear_scaling_rows, plain))
  )
}

nls_row <- function(data) {
  ours <- function() alt_degradation(y ~ power(s), data, t, 7)
  start <- c(log_a = log(0.02), c = 1.5, initial = 10, power = 0.7)
  peer <- function() nls(y ~ initial - (exp(log_a) * s^c * t)^power, data, start)
  taken <- seconds_in_turn(list(ours, peer))
  work <- paste0("Destructive, ", format(nrow(data), big.mark = ","), " readings; nls()")
  compare(work, taken[1], taken[2], 3, close_to(logLik(ours()), logLik(peer()), 1e-8))
}

# For paths the peer is nlme(), which maximises an approximation and so agrees only roughly.
wear_optim_row <- function(process, plain) {
  data <- plain$wear_test(process, 10)
  ours <- function() plain$fit_wear(process, data)
  true <- plain$wear_coef(process)
  if (process == "path") {
    start <- c(log_a = log(0.02), c = 1.5, initial = 10, power = 0.7)
    model <- y ~ initial - (exp(log_a) * s^c * t)^power
    peer <- function() nlme::nlme(model, data, log_a + c + initial + power ~ 1, log_a ~ 1 | id, start = start)
    agree <- close_to(coef(ours())[2:4], nlme::fixef(peer())[2:4], 0.01)
  } else {
    objective <- plain$plain_wear_objective(process, data)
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

# Batches and failure modes.

bench_compound <- function() c(lme_row(), batch_scaling_rows(), modes_row(), masked_scaling_row())

batched_test <- function(dist, batches, each) {
  coef <- c(a = 0.01, c = 2, if (dist == "weibull") c(shape = 2) else c(sigma = 0.6), sd_lot = 0.4)
  design <- alt_design(expand.grid(s = 1:2, lot = seq_len(batches)), each / 2)
  simulate(alt_model(~ power(s) + (1 | lot), dist, coef), seed = 1, design = design)
}

lme_row <- function() {
  data <- batched_test("lognormal", 20, 10)
  ours <- function() alt_fit(time ~ power(s) + (1 | lot), data, "lognormal")
  peer <- function() nlme::lme(log(time) ~ log(s), data, ~ 1 | lot, method = "ML")
  taken <- seconds_in_turn(list(ours, peer))
  agree <- close_to(logLik(ours()), logLik(peer()) - sum(log(data$time)), 1e-8)
  compare("A lognormal with 20 batches of 10; nlme::lme()", taken[1], taken[2], 3, agree)
}

batch_scaling_rows <- function() {
  unlist(lapply(c("lognormal", "weibull"), function(dist) {
    sizes <- list(c(20, 10), c(200, 10), c(2000, 10), c(20, 100), c(20, 1000))
    taken <- seconds_in_turn(lapply(sizes, function(size) {
      data <- batched_test(dist, size[1], size[2])
      function() alt_fit(time ~ power(s) + (1 | lot), data, dist)
    }))
    work <- sprintf(
      "%s, %s (%s) over a tenth", dist,
      c("200 batches", "2,000 batches", "100 units a batch", "1,000 units a batch"),
      vapply(taken[-1], show_seconds, "")
    )
    Map(at_most, work, taken[-1] / taken[c(1, 2, 1, 4)], 12, "times")
  }))
}

# A fifth of the causes are not known, so the modes cannot be fitted apart.
masked_test <- function(n) {
  coef <- c(x.a = 0.4, x.c = 0.5, x.shape = 1.5, y.a = 0.15, y.c = 1.6, y.shape = 2)
  model <- alt_model(~ power(s), c(x = "weibull", y = "weibull"), coef)
  data <- simulate(model, seed = 1, design = alt_design(data.frame(s = c(1, 2, 4)), n))
  data$mode[seq_along(data$mode) %% 5 == 0] <- NA
  data
}

modes_row <- function() {
  data <- masked_test(50)
  ours <- function() alt_fit(time ~ power(s), data, "weibull", mode = mode)
  may_be <- cbind(data$mode %in% c("x", NA), data$mode %in% c("y", NA))
  objective <- function(x) {
    x <- matrix(x, 3)
    shapes <- rep(exp(x[3, ]), each = nrow(data))
    cumhaz <- exp(shapes * (cbind(1, log(data$s)) %*% x[1:2, ] + log(data$time)))
    sum(cumhaz) - sum(log(rowSums(may_be * shapes * cumhaz) / data$time))
  }
  start <- c(log(0.4), 0.5, log(1.5), log(0.15), 1.6, log(2))
  peer <- function() optim(start, objective, method = "BFGS")
  taken <- seconds_in_turn(list(ours, peer))
  agree <- close_to(ours()$objective, peer()$value, 1e-6)
  compare("Two modes, 150 units, some causes unknown; optim()", taken[1], taken[2], 5, agree)
}

masked_scaling_row <- function() {
  taken <- seconds_in_turn(lapply(c(1e4, 1e3), function(n) {
    data <- masked_test(n)
    function() alt_fit(time ~ power(s), data, "weibull", mode = mode)
  }))
  work <- paste0("The same with 30,000 units (", show_seconds(taken[1]), ") over a tenth")
  at_most(work, taken[1] / taken[2], 12, "times")
}
